//! Removes what shares a pen with the walls but cannot be a wall: heaps of detail, floor patterns
//! and the frames round texts.

use super::labels::middle_line;
use crate::shared::nearby::Nearby;
use itertools::Itertools;
use roomgraph_geometry::{Bounds, Segment, Vector, Xy};
use roomgraph_model::source::drawing::Text;
use std::ops::Range;

/// Lines shorter than this (m) are detail, if more than so many lie in a circle of that diameter.
const DETAIL: f64 = 0.43;
const HEAP: usize = 16;

/// The spacing (m) of tiles, boards and hatching, and the share by which it may vary.
const SPACING: Range<f64> = 0.02..0.63;
const EVEN: f64 = 0.04;

/// Lines of a pattern are parallel to within this sine.
const PARALLEL: f64 = 0.02;

/// In letter heights: a frame lies this far from the middle line of its text, and may be this much longer.
const FRAME: f64 = 1.9;
const FRAME_LENGTH: f64 = 2.5;

/// The middle line of each text, with the height of its letters.
pub(super) fn lettering(texts: &[Text]) -> Nearby<f64> {
    let single = texts.iter().filter(|text| text.is_visible && !text.content.trim().contains('\n'));
    Nearby::strokes(single.map(|text| {
        (middle_line(text, text.spots[0]).lengthened(FRAME_LENGTH * text.height), text.height)
    }))
}

/// Whether a closed line is a frame round a text.
pub(super) fn is_frame(ring: &[Xy], lettering: &Nearby<f64>) -> bool {
    let bounds = Bounds::flat(ring.iter().copied());
    ring.first() == ring.last()
        && lettering.intersecting(bounds).any(|(line, height)| {
            bounds.covers(line.middle())
                && ring.iter().all(|&point| line.distance(point) < FRAME * height)
        })
}

pub(super) fn without_clutter(mut lines: Vec<Segment>) -> Vec<Segment> {
    let short = lines.iter().filter(|line| line.length() < DETAIL);
    let short = Nearby::spots(short.map(|line| (line.middle(), ())));
    lines.retain(|line| {
        line.length() >= DETAIL || short.within(DETAIL / 2.0, line.middle()).nth(HEAP).is_none()
    });
    let all = Nearby::strokes(lines.iter().map(|&line| (line, ())));
    lines.retain(|&line| line.length() < DETAIL || !is_in_pattern(line, &all));
    lines
}

/// Whether a line is an inner one of five that are evenly spaced. The outer ones may be the faces of walls.
fn is_in_pattern(line: Segment, all: &Nearby<()>) -> bool {
    let (middle, across) = (line.middle(), line.outward());
    let ray =
        Segment::new(middle - across * (3.0 * SPACING.end), middle + across * (3.0 * SPACING.end));
    let near = all.intersecting(Bounds::of_segment(ray)).map(|(other, _)| *other);
    let parallel = near.filter(|other| other.direction().dot(across).abs() < PARALLEL);
    let offsets = parallel
        .filter_map(|other| Some((ray.crossing(other)? - middle).dot(across)))
        .collect_vec();
    let nearest =
        offsets.iter().map(|offset| offset.abs()).filter(|offset| SPACING.contains(offset));
    nearest.sorted_by(f64::total_cmp).take(3).any(|step| {
        let has =
            |&i: &f64| offsets.iter().any(|offset| (offset / step - i).abs() < EVEN * i.abs());
        [[-3., -2., -1., 1.], [-2., -1., 1., 2.], [-1., 1., 2., 3.]]
            .iter()
            .any(|run| run.iter().all(has))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linework::samples::Sample;

    use roomgraph_geometry::xy;

    #[test]
    fn tiles_go_and_the_walls_beside_them_stay() {
        let upright = |x: f64| Segment::new(xy(x, 0.), xy(x, 3.));
        let walls = [-0.2, 0., 3., 3.2].map(upright);
        let tiles = (1..10).map(|i| upright(0.3 * f64::from(i)));
        assert_eq!(without_clutter(walls.into_iter().chain(tiles).collect()), walls);
    }

    #[test]
    fn a_box_round_a_number_is_a_frame_and_a_cupboard_is_none() {
        let boxes = Sample::default()
            .rectangle("0", [-0.5, -0.2, 0.5, 0.2])
            .rectangle("0", [-0.5, -0.5, 0.5, 0.5]);
        let drawing = boxes.text("0", [0., 0.], "104").0;
        let lettering = lettering(&drawing.texts);
        assert_eq!([0, 1].map(|i| is_frame(&drawing.figures[i].points, &lettering)), [true, false]);
    }
}
