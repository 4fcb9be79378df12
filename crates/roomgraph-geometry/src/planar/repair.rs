//! Polygon repair, by constrained triangulation and the non-zero winding rule.
//!
//! The result is correctly oriented, and has no spikes, repeated points, crossings or touching
//! rings. It covers every point that is inside the exterior ring and outside all holes.
//!
//! ```
//! use roomgraph_geometry::{Shape, planar::repair::repair, xy};
//! let bow_tie = vec![xy(0., 0.), xy(4., 4.), xy(4., 0.), xy(0., 4.)];
//! let lobes = repair(vec![bow_tie]).polygons;
//! assert_eq!(lobes.iter().map(|p| p.area()).collect::<Vec<_>>(), [4.0, 4.0]);
//! ```

use crate::planar::arrangement::Arrangement;
use crate::primitives::simplify::simplified;
use crate::tolerance::WELD;
use crate::{Bounds, BoxIndex, Locator, Polygon, Segment, Shape, Xy};

pub struct Repaired {
    pub polygons: Vec<Polygon>,
    /// A place where rings crossed or touched, so that the polygons had to be rebuilt.
    pub fault: Option<Xy>,
}

pub fn repair(rings: Vec<Vec<Xy>>) -> Repaired {
    let Some(polygon) = simplified(rings) else {
        return Repaired { polygons: Vec::new(), fault: None };
    };
    match fault(&polygon) {
        None => Repaired { polygons: vec![polygon], fault: None },
        fault => Repaired { polygons: union(&[&polygon]), fault },
    }
}

/// The connected pieces of all that the polygons cover.
pub fn union(polygons: &[&Polygon]) -> Vec<Polygon> {
    let arrangement = Arrangement::new(polygons.iter().flat_map(|p| p.edges()), WELD);
    let covers = arrangement.covers(polygons);
    let inside: Vec<usize> = (0..covers.len()).filter(|&r| !covers[r].is_empty()).collect();
    arrangement.pieces(&inside).collect()
}

/// A point at which its rings cross or touch, or a corner of a hole that has strayed.
fn fault(polygon: &Polygon) -> Option<Xy> {
    let mut edges: Vec<(Segment, usize)> = Vec::new();
    for ring in polygon.open_rings() {
        let (first, n) = (edges.len(), ring.len());
        let edge = |i: usize| (Segment::new(ring[i], ring[(i + 1) % n]), first + (i + 1) % n);
        edges.extend((0..n).map(edge));
    }
    let index = BoxIndex::new(edges.iter().map(|(edge, _)| Bounds::of_segment(*edge)));
    let meeting = edges.iter().enumerate().find_map(|(i, &(edge, after))| {
        let near = index.intersecting(Bounds::of_segment(edge).widened(WELD)).into_iter();
        near.filter(|&j| j != i && j != after).find_map(|j| match edges[j] {
            (other, _) if edge.distance(other.a) < WELD => Some(other.a),
            (other, after_other) => edge.crossing(other).filter(|_| after_other != i),
        })
    });
    let locator = Locator::new(polygon);
    let mut holes = polygon.open_rings().skip(1);
    meeting.or_else(|| holes.find(|hole| !is_proper_hole(&locator, hole)).map(|hole| hole[0]))
}

/// Whether the polygon lies just outside the hole, as it does unless the hole has strayed.
fn is_proper_hole(polygon: &Locator, hole: &[Xy]) -> bool {
    let edge = Segment::new(hole[0], hole[1]);
    polygon.contains_point(edge.middle() - edge.outward() * (WELD / 2.0))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::primitives::polygon::rectangle;
    use crate::xy;

    #[test]
    fn a_spike_and_a_repeated_point_are_dropped_from_a_clockwise_ring() {
        let ring = [(0., 0.), (0., 3.), (0., 3.), (4., 3.), (7., 3.), (4., 3.), (4., 0.)];
        let Repaired { polygons, fault } = repair(vec![ring.map(|(x, y)| xy(x, y)).to_vec()]);
        assert_eq!(
            (polygons[0].area(), polygons[0].vertices().count(), fault.is_some()),
            (12., 4, false)
        );
    }

    #[test]
    fn a_union_closes_a_gap_under_the_weld_distance() {
        let left = rectangle(0., 0., 4., 4.);
        assert_eq!([4.001, 4.01].map(|x| union(&[&left, &rectangle(x, 0., 8., 4.)]).len()), [1, 2]);
    }
}
