//! Moves the label of a room that is too small for it to the tip of its leader.

use super::{Label, Rooms, middle_line};
use crate::linework::sheet::Sheet;
use crate::shared::nearby::Nearby;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::{Segment, Vector, Xy};
use roomgraph_model::source::drawing::Figure;
use roomgraph_model::source::layer_meaning::Meaning;
use roomgraph_rules::lexicon::room_names;

/// In letter heights: a leader starts this near to its text, and the lines of a stamp are this near
/// to each other.
const TAIL_REACH: f64 = 1.5;
const STAMP_REACH: f64 = 3.0;

/// A leader that is drawn as a polyline has at most this many vertices.
const BENDS: usize = 4;

/// No leader is longer than this (m). Its ends are this far (m) from any wall.
const LONGEST: f64 = 6.0;
const CLEARANCE: f64 = 0.1;

/// A room under this area (m²) may be too small for its label.
const CUPBOARD: f64 = 4.0;

/// A room that has space for the label of another is this many times as large.
const SPACIOUS: f64 = 5.0;

/// Follows the leaders that the file states, and the lines of a layer that has more texts than lines.
/// Once the rooms are known, so is any other line that leads from a label into a room that has none.
pub(super) fn follow(sheet: &Sheet, rooms: Option<&Rooms>, labels: &mut [Label]) {
    let drawing = &sheet.drawing;
    let mut surplus = vec![0_i64; drawing.layers.len()];
    drawing.texts.iter().for_each(|text| surplus[text.origin.layer] += 1);
    drawing.figures.iter().for_each(|figure| surplus[figure.origin.layer] -= 1);
    let both_ways = |figure: &Figure| {
        let line = Segment::new(*figure.points.first()?, *figure.points.last()?);
        Some([line, line.reversed()]).filter(|_| !figure.is_fill && line.length() > 0.0)
    };
    let among_texts = drawing
        .figures
        .iter()
        .filter(|figure| surplus[figure.origin.layer] > 0 && figure.points.len() <= BENDS);
    let drawn = among_texts.flat_map(|figure| {
        both_ways(figure).into_iter().flatten().map(|line| (line, Some(figure.origin.layer)))
    });
    let stated = drawing.leaders.iter().map(|&line| (line, None));
    move_along(stated.clone().chain(drawn), TAIL_REACH, labels, |label, layer| {
        label.text.tag.is_none() && layer.is_none_or(|layer| layer == label.text.origin.layer)
    });

    let Some(rooms) = rooms else { return };
    let shown = drawing.figures.iter().filter(|figure| {
        (!drawing.layers[figure.origin.layer].is_hidden()
            || sheet.name_of(&figure.origin) == Some(Meaning::Label))
            && !figure.pen.is_dashed
            && sheet.symbol(&figure.origin).is_none()
    });
    let lines = shown.filter_map(both_ways).flatten().chain(stated.map(|(line, _)| line));
    let leading =
        lines.filter(|line| (CLEARANCE..LONGEST).contains(&line.length())).filter_map(|line| {
            let room = rooms.inside(line.b, CLEARANCE).filter(|&room| rooms.labels[room] == 0)?;
            let start = rooms.floors.nearest(line.a, CLEARANCE);
            let is_free = start.is_none() || start == rooms.inside(line.a, CLEARANCE);
            (is_free && start != Some(room)).then_some((line, (start, room)))
        });
    move_along(leading, TAIL_REACH + STAMP_REACH, labels, |label, (start, room)| {
        let own = rooms.floors.at(label.spots[0]);
        // A room keeps its only label, unless it is a corridor or a hall that lends its space.
        let can_spare = |own: usize| {
            rooms.labels[own] > 1 || rooms.floors.area(own) > SPACIOUS * rooms.floors.area(room)
        };
        own == start && own.is_none_or(can_spare)
    });
    // A text that is wider than its room has its middle in the next.
    for label in labels.iter_mut().filter(|label| is_movable(label)) {
        let (line, height) = (label.middle_line(), label.text.height);
        if rooms.floors.at(line.middle()).is_none_or(|own| rooms.labels[own] > 1) {
            let points = [0.25, 0.75, 0.0, 1.0].map(|share| line.a.lerp(line.b, share));
            let mut points = points
                .into_iter()
                .chain([height, -height].map(|up| line.middle() + line.outward() * up));
            let is_vacant = |&point: &Xy| {
                rooms.floors.at(point).is_some_and(|room| {
                    rooms.labels[room] == 0 && rooms.floors.area(room) < CUPBOARD
                })
            };
            label.spots = points.find(is_vacant).map_or(label.spots, |point| [point; 2]);
        }
    }
}

fn is_movable(label: &Label) -> bool {
    label.number.is_some() || label.name.as_deref().is_some_and(room_names::is_room)
}

/// Each leader runs from its tail to its tip, and starts within `reach` letter heights of its label.
fn move_along<T: Copy>(
    leaders: impl Iterator<Item = (Segment, T)>,
    reach: f64,
    labels: &mut [Label],
    is_of: impl Fn(&Label, T) -> bool,
) {
    let tails = Nearby::spots(leaders.map(|(line, owner)| (line.a, (line.b, owner))));
    let texts = labels
        .iter()
        .filter(|label| is_movable(label))
        .map(|label| (middle_line(label.text, label.text.spots[0]), ()));
    let texts = Nearby::strokes(texts);
    let mut moves = Vec::new();
    for label in labels.iter() {
        let (line, height) = (label.middle_line(), label.text.height);
        let near = tails.within(reach * height + line.length(), line.middle());
        let near = near.filter(|(tail, (tip, owner))| {
            line.distance(tail.a) < reach * height
                && line.distance(*tip) > line.distance(tail.a).max(TAIL_REACH * height) + height
                && !texts.reaches(line.distance(tail.a), *tip)
                && is_of(label, *owner)
        });
        let nearest = least(near, |(tail, _)| line.distance(tail.a)).filter(|_| is_movable(label));
        moves.extend(nearest.map(|(_, (tip, _))| (line, *tip)));
    }
    let moves = Nearby::strokes(moves);
    for label in labels {
        let (spot, text) = (label.spots[0], label.text);
        let is_stacked = |(line, _): &&(Segment, _)| {
            let aside = (spot - line.middle()).dot(line.direction()).abs();
            aside < text.half_line.length().max(line.length() / 2.0)
        };
        let near = moves.within(STAMP_REACH * text.height, spot).filter(is_stacked);
        if let Some((_, tip)) = least(near, |(line, _)| line.distance(spot))
            && is_movable(label)
        {
            label.spots = [*tip; 2];
        }
    }
}
