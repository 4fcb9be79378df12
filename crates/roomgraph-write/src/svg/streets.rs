//! Draws the outdoor network, as far as it lies within a panel.

use super::elements::{class, path, text};
use super::sheet::View;
use crate::markup::{Markup, put};
use roomgraph_geometry::primitives::vector::range;
use roomgraph_geometry::{Bounds, Segment, xy};
use roomgraph_model::{IndoorModel, Level};
use std::collections::BTreeMap;

/// A picture with streets shows this much (m) around its buildings and its route.
pub(super) const SURROUNDINGS: f64 = 4.0;

/// The part of a segment within a box, by the method of Liang and Barsky.
fn clipped(Segment { a, b }: Segment, Bounds { min, max }: Bounds) -> Option<Segment> {
    let (mut from, mut to) = (0.0f64, 1.0f64);
    for (start, end, low, high) in [(a.x, b.x, min.x, max.x), (a.y, b.y, min.y, max.y)] {
        if start != end {
            let (enters, leaves) = range([low, high].map(|side| (side - start) / (end - start)));
            (from, to) = (from.max(enters), to.min(leaves));
        } else if !(low..=high).contains(&start) {
            return None;
        }
    }
    (from < to).then(|| Segment::new(a + (b - a) * from, a + (b - a) * to))
}

/// The streets are shown on each level that has an exit to them. A name stands at its longest piece.
pub(super) fn draw(model: &IndoorModel, level: &Level, view: View, out: &mut Markup) {
    let ((cells, boundaries), outdoors) = (model.undivided(), &model.outdoors);
    if !outdoors.ties.iter().any(|&(exit, _)| cells[boundaries[exit].cell].level == *level) {
        return;
    }
    let (mut data, mut names) = (Markup::new(), BTreeMap::<&str, Segment>::new());
    for street in &outdoors.paths {
        let [a, b] = street.ends.map(|end| outdoors.points[end]);
        let Some(piece) = clipped(Segment::new(a, b), view.bounds) else { continue };
        put!(&mut data, &view.polyline([piece.a, piece.b]));
        if let Some(name) = street.source.name.as_deref() {
            let longest = names.entry(name).or_insert(piece);
            *longest = if piece.length() > longest.length() { piece } else { *longest };
        }
    }
    path(class("street"), &data, None, out);
    for (name, piece) in names {
        text(class("name key"), view.to_page(piece.middle()) - xy(0.0, 7.0), name, out);
    }
}

#[test]
fn a_street_ends_at_the_edge_of_the_panel() {
    let panel = Bounds::flat([xy(0., 0.), xy(4., 4.)]);
    let part = |a, b| clipped(Segment::new(a, b), panel).map(|part| [part.a, part.b]);
    assert_eq!(part(xy(-4., 1.), xy(12., 1.)), Some([xy(0., 1.), xy(4., 1.)]));
    assert_eq!([part(xy(5., 0.), xy(5., 4.)), part(xy(3., 6.), xy(6., 3.))], [None; 2]);
}
