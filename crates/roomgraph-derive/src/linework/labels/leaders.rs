//! Moves the label of a room that is too small for it to the tip of its leader.

use super::stamp;
use crate::linework::sheet::Sheet;
use crate::shared::nearby::Nearby;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::{Segment, Vector};
use roomgraph_model::source::drawing::Text;
use roomgraph_rules::lexicon::room_names;

/// In letter heights: a leader starts this near to its text, and the lines of a stamp are this near
/// to each other.
const TAIL_REACH: f64 = 1.5;
const STAMP_REACH: f64 = 3.0;

/// A leader that is drawn as a polyline has at most this many vertices.
const BENDS: usize = 4;

/// Works in any unit.
pub(in crate::linework) fn follow(sheet: &mut Sheet) {
    let drawing = &mut sheet.drawing;
    // On a layer with more texts than lines, the lines are annotation too.
    let mut surplus = vec![0_i64; drawing.layers.len()];
    drawing.texts.iter().for_each(|text| surplus[text.origin.layer] += 1);
    drawing.figures.iter().for_each(|figure| surplus[figure.origin.layer] -= 1);
    let drawn = drawing.figures.iter().filter(|figure| surplus[figure.origin.layer] > 0);
    let drawn = drawn.flat_map(|figure| match figure.points[..] {
        [a, .., b] if figure.points.len() <= BENDS => {
            [(a, b), (b, a)].map(|(tail, tip)| (tail, (tip, Some(figure.origin.layer)))).to_vec()
        }
        _ => Vec::new(),
    });
    let tails =
        Nearby::spots(drawing.leaders.iter().map(|line| (line.a, (line.b, None))).chain(drawn));
    let is_label = |text: &Text| {
        text.tag.is_none()
            && (room_names::is_room(&text.content) || stamp::parse(&text.content).1.is_some())
    };
    let mut moves = Vec::new();
    for text in &drawing.texts {
        let (line, reach) = (middle_line(text), TAIL_REACH * text.height);
        let near =
            tails.within(reach + line.length(), text.spots[0]).filter(|(tail, (tip, layer))| {
                layer.is_none_or(|layer| layer == text.origin.layer)
                    && line.distance(tail.a) < reach
                    && line.distance(*tip) > reach + text.height
            });
        let nearest = least(near, |(tail, _)| line.distance(tail.a)).filter(|_| is_label(text));
        moves.extend(nearest.map(|(_, (tip, _))| (line, *tip)));
    }
    let moves = Nearby::strokes(moves);
    for text in &mut drawing.texts {
        let is_stacked = |(line, _): &&(Segment, _)| {
            let aside = (text.spots[0] - line.middle()).dot(line.direction()).abs();
            aside < text.half_line.length().max(line.length() / 2.0)
        };
        let near = moves.within(STAMP_REACH * text.height, text.spots[0]).filter(is_stacked);
        if let Some((_, tip)) = least(near, |(line, _)| line.distance(text.spots[0]))
            && is_label(text)
        {
            text.spots = [*tip; 2];
        }
    }
}

/// From the start to the end of a text, halfway up.
pub(super) fn middle_line(text: &Text) -> Segment {
    Segment::new(text.spots[0] - text.half_line, text.spots[0] + text.half_line)
}
