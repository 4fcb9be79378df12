//! Finds the gaps in walls, by casting rays from the end of each wall to the next solid.
//!
//! A wall ends where its outline turns back within one wall thickness. Gaps are collinear with
//! their wall. Two gaps may cross, and a gap between two wall ends is reported from each end.
//!
//! ```
//! use roomgraph_geometry::{planar::gaps::gaps, primitives::polygon::rectangle};
//! let found = gaps(&[rectangle(0., 0., 3., 0.25), rectangle(4., 0., 7., 0.25)], 1.0, 6.0);
//! assert_eq!(found.len(), 2);
//! assert!(found.iter().all(|gap| gap.line.length() == 1.0 && gap.depth == 0.25 && gap.is_mutual));
//! ```

use crate::primitives::polygon::buffer_segment;
use crate::primitives::vector::least;
use crate::{Bounds, BoxIndex, Polygon, Segment, Shape, Vector};

/// The faces of a wall are parallel: the cosine of the greatest angle between them.
const PARALLEL: f64 = 0.985;

/// A shorter edge (m) is no face of a wall.
const SHORTEST_FACE: f64 = 0.03;

/// The end of a wall, rounded or with the frame of a door, has no more edges than this.
const END_EDGES: usize = 12;

#[derive(Clone, Copy, Debug)]
pub struct Gap {
    /// Along the middle of the wall, from jamb to jamb.
    pub line: Segment,
    /// The thickness of the wall.
    pub depth: f64,
    /// Whether it reaches the end of another wall, and not the side of one.
    pub is_mutual: bool,
}

impl Gap {
    /// The piece of wall that would fill it, and reach `margin` further all round.
    pub fn infill(&self, margin: f64) -> Polygon {
        let half = self.depth / 2.0 + margin;
        buffer_segment(self.line.lengthened(margin), half, half)
    }
}

/// The gaps no longer than `longest`, at the ends of walls no thicker than `thickest`.
pub fn gaps(walls: &[Polygon], thickest: f64, longest: f64) -> Vec<Gap> {
    let (mut edges, mut ends) = (Vec::<(Segment, bool)>::new(), Vec::new());
    for ring in walls.iter().flat_map(Shape::open_rings) {
        let (first, n) = (edges.len(), ring.len());
        let ring_edges: Vec<Segment> =
            (0..n).map(|i| Segment::new(ring[i], ring[(i + 1) % n])).collect();
        edges.extend(ring_edges.iter().map(|&edge| (edge, false)));
        for i in 0..n {
            if let Some((end, count)) = end_after(&ring_edges, i, thickest) {
                (1..=count).for_each(|k| edges[first + (i + k) % n].1 = true);
                ends.push(end);
            }
        }
    }
    let index = BoxIndex::new(edges.iter().map(|(edge, _)| Bounds::of_segment(*edge)));
    let gap = |end: Segment| {
        let hit = |share: f64| {
            let start = end.a.lerp(end.b, share);
            let ray = Segment::new(start, start + end.outward() * longest);
            let near = index.intersecting(Bounds::of_segment(ray)).into_iter().map(|i| edges[i]);
            let facing = near.filter(|(edge, _)| edge.outward().dot(end.outward()) < 0.0);
            let hits = facing
                .filter_map(|(edge, is_end)| Some((ray.crossing(edge)?.distance(start), is_end)));
            least(hits, |(distance, _)| *distance)
        };
        let (length, is_mutual) = least([0.5, 0.1, 0.9].into_iter().filter_map(hit), |hit| hit.0)?;
        let line = Segment::new(end.middle(), end.middle() + end.outward() * length);
        Some(Gap { line, depth: end.length(), is_mutual })
    };
    ends.into_iter().filter_map(gap).collect()
}

/// The end of a wall that follows its face `i`, square to it, and the number of its edges.
fn end_after(ring: &[Segment], i: usize, thickest: f64) -> Option<(Segment, usize)> {
    let (face, along) = (ring[i], ring[i].direction());
    let (mut tip, mut length) = (0.0_f64, 0.0);
    if face.length() < SHORTEST_FACE {
        return None;
    }
    for k in 1..ring.len().min(END_EDGES + 2) {
        let edge = ring[(i + k) % ring.len()];
        let turn = edge.direction().dot(along);
        if turn < -PARALLEL && edge.length() >= SHORTEST_FACE {
            let (width, start) = ((edge.a - face.b).dot(along.left()), face.b + along * tip);
            let end = Segment::new(start, start + along.left() * width);
            return (width > 0.0 && width <= thickest).then_some((end, k - 1));
        }
        length += edge.length();
        tip = tip.max((edge.b - face.b).dot(along));
        let goes_on = turn > PARALLEL && edge.length() >= SHORTEST_FACE;
        if goes_on || length > 1.5 * thickest || along.cross(edge.direction()) < -0.1 {
            return None;
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wall_that_ends_before_another_has_a_gap_and_a_corner_has_none() {
        use crate::primitives::polygon::{from_points, rectangle};
        let corner = [(0., 0.), (4., 0.), (4., 0.2), (0.2, 0.2), (0.2, 3.), (0., 3.)];
        let corner = from_points(corner.map(|(x, y)| crate::xy(x, y)));
        let found =
            gaps(&[corner, rectangle(5., -3., 5.2, 3.), rectangle(-3., -2., 4., -1.8)], 1., 6.);
        let found = Vec::from_iter(found.iter().filter(|gap| gap.line.a.y > 0.0));
        assert_eq!((found.len(), found[0].line.length(), found[0].is_mutual), (1, 1.0, false));
    }
}
