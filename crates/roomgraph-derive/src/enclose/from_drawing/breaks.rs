//! Finds the breaks in a glass wall, where its doors are not drawn or stand open.

use super::filling::{ALIGNED, Stroke};
use crate::enclose::costs::DOORWAY;
use crate::enclose::evidence::{JAMB_REACH, SLIT};
use crate::shared::nearby::Nearby;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::{Bounds, Segment, Vector};
use roomgraph_model::source::layer_meaning::Meaning;

/// The stretches of a door's width between two panes in line, where nothing else is drawn.
pub(super) fn find(strokes: &Nearby<Stroke>) -> Vec<Segment> {
    let is_pane = |(line, stroke): &&(Segment, Stroke)| {
        line.length() >= SLIT && matches!(stroke.meaning, Some(Meaning::Window | Meaning::Swing))
    };
    let ahead = |pane: Segment| {
        let (along, ray) =
            (pane.direction(), Segment::new(pane.b, pane.along(pane.length() + DOORWAY.end)));
        let near = strokes.intersecting(Bounds::of_segment(ray).widened(JAMB_REACH));
        let parallel = near.filter(|(other, _)| other.direction().cross(along).abs() < ALIGNED);
        let in_line =
            parallel.filter(|(other, _)| (other.a - pane.b).cross(along).abs() < JAMB_REACH);
        let reached = in_line.filter_map(|next| {
            let [a, b] = [next.0.a, next.0.b].map(|end| (end - pane.b).dot(along));
            (a.max(b) > JAMB_REACH).then_some((a.min(b), next))
        });
        let (width, next) = least(reached, |(distance, _)| *distance)?;
        (DOORWAY.contains(&width) && is_pane(&next)).then(|| Segment::new(pane.b, ray.along(width)))
    };
    let panes = strokes.all().filter(is_pane).flat_map(|(line, _)| [*line, line.reversed()]);
    panes.filter_map(ahead).collect()
}

#[test]
fn only_an_empty_stretch_of_a_doors_width_is_a_break() {
    use roomgraph_geometry::xy;
    let widths = |spans: &[[f64; 2]]| {
        let stroke = Stroke { figure: 0, meaning: Some(Meaning::Window) };
        let panes = spans.iter().map(|&[a, b]| (Segment::new(xy(a, 0.), xy(b, 0.)), stroke));
        Vec::from_iter(find(&Nearby::strokes(panes)).into_iter().map(Segment::length))
    };
    assert_eq!(widths(&[[0., 3.], [4., 7.]]), [1., 1.]);
    assert!(widths(&[[0., 3.], [3., 4.], [4., 7.], [12., 15.]]).is_empty());
}
