//! Closes the labelled rooms that walls leave open to the outside, along the building's envelope.

use super::closers::Closer;
use super::joinery::{Filling, Joinery};
use super::regions::{self, Region};
use crate::linework::clues::Clues;
use crate::linework::nearby::Nearby;
use crate::linework::plan::Floors;
use roomgraph_geometry::planar::enclosure::{HAIR, closing};
use roomgraph_geometry::planar::gaps::Gap;
use roomgraph_geometry::primitives::polygon::{buffer_segment, hull, without_holes};
use roomgraph_geometry::primitives::vector::{least, legs};
use roomgraph_geometry::{Polygon, Segment, Shape, Xy};
use roomgraph_model::dimensions::PASSAGE;

/// The envelope passes over openings of up to this width (m).
const WIDEST: f64 = 7.0;

/// An edge is open if no wall is within this distance (m) of its middle.
const CLEAR: f64 = 0.2;

/// At most this share of such a room's edge is open, and it fills at least this share of its hull.
const MOST_OPEN: f64 = 0.5;
const COMPACT: f64 = 0.65;

/// Adds those rooms to `regions`, and to `closers` the widest open side of each that no railing or
/// window bars.
pub(super) fn close(
    clues: &Clues,
    joinery: &Joinery,
    walls: &[Polygon],
    closers: &mut Vec<Closer>,
    regions: &mut Vec<Region>,
) {
    let floors = Floors::new(regions.iter().map(|region| &region.floor));
    let bodies = Floors::new(walls);
    let lost = clues.labels.iter().filter(|label| {
        label.is_room_name && !label.is_entrance() && floors.of_label(label).is_none()
    });
    let lost: Vec<Xy> =
        lost.map(|label| label.text.spots[0]).filter(|&spot| bodies.at(spot).is_none()).collect();
    if lost.is_empty() || regions.is_empty() {
        return;
    }
    let mut solids = walls.to_vec();
    solids.extend(closers.iter().map(|closer| closer.gap.infill(HAIR)));
    let edges = Nearby::strokes(solids.iter().flat_map(Shape::edges).map(|edge| (edge, ())));
    let is_open = |edge: &Segment| edge.length() >= PASSAGE && !edges.reaches(CLEAR, edge.middle());
    let mut bars = walls.to_vec();
    for block in closing(&[], &solids, WIDEST) {
        let envelope = without_holes(&block);
        if lost.iter().any(|&spot| envelope.contains_point(spot)) {
            bars.extend(legs(&block.exterior().0).map(|edge| buffer_segment(edge, HAIR, HAIR)));
        }
    }
    if bars.len() == walls.len() {
        return;
    }
    let mut found = regions::enclose(clues, &bars, closers);
    found.retain(|region| lost.iter().any(|&spot| region.floor.contains_point(spot)));
    found.retain(|Region { floor, .. }| {
        let open: f64 = floor.edges().filter(is_open).map(Segment::length).sum();
        open <= MOST_OPEN * floor.perimeter()
            && floor.area() >= COMPACT * hull(floor.vertices()).area()
    });
    // The street between two buildings has none of their ways in it.
    let ways = closers
        .iter()
        .filter(|closer| closer.filling != Filling::Window)
        .map(|closer| closer.gap.line);
    let ways = Vec::from_iter(ways.filter(|&line| floors.beside(line) != [None; 2]));
    found.retain(|region| {
        ways.iter().any(|&line| Floors::new([&region.floor]).beside(line) != [None; 2])
    });
    let is_free = |gap: &Gap| !matches!(joinery.filling(gap).0, Filling::Barred | Filling::Window);
    for region in &found {
        let sides = region.floor.edges().filter(is_open);
        let gaps = sides.map(|line| Gap { line, depth: 0.0, is_mutual: false });
        if let Some(gap) = least(gaps.filter(is_free), |gap| -gap.line.length()) {
            closers.push(Closer {
                gap,
                filling: Filling::Bare,
                figure: None,
                swing: None,
                is_whole: false,
            });
        }
    }
    regions.append(&mut found);
}
