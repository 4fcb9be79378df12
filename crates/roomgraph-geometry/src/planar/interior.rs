//! Finds a point that is inside a polygon and well clear of its outline.
//!
//! It is the centroid if that has enough clearance. Otherwise it is a pole of inaccessibility,
//! biased towards the centroid and found by a quadtree branch and bound search (polylabel).

use crate::primitives::vector::least;
use crate::tolerance::NEGLIGIBLE;
use crate::{Locator, Polygon, Shape, Vector, Xy, xy};
use std::collections::BinaryHeap;

/// Each metre from the centroid counts as this much less clearance, which settles the tie
/// along a corridor of even width.
const PULL: f64 = 0.005;

/// The search stops after this many squares, with the best point so far.
const EFFORT: usize = 4000;

pub fn inner_point(polygon: &Polygon) -> Xy {
    let (centre, width) = (polygon.centre(), polygon.mean_width());
    if polygon.is_convex_shape() || polygon.depth(centre) >= 0.4 * width {
        return centre;
    }
    let locator = Locator::new(polygon);
    let merit = |point: Xy| {
        // Beyond half the mean width, more room is no reason to leave the middle.
        let depth = locator.depth(point).min(width / 2.0);
        depth - (PULL * point.distance(centre)).min(depth.abs() / 2.0)
    };
    let seed = across_longest_edge(polygon).unwrap_or(centre);
    let mut best = (merit(seed), seed);
    let bounds = polygon.bounds();
    let mut squares = vec![(bounds.centre().xy(), bounds.size().x.max(bounds.size().y) / 2.0)];
    let mut queue = BinaryHeap::from([(i64::MAX, 0)]);
    while let Some((promise, i)) = queue.pop()
        && promise as f64 / 1e6 > best.0 + width * 0.002
        && squares.len() < EFFORT
    {
        let (middle, half) = (squares[i].0, squares[i].1 / 2.0);
        for step in [xy(-1., -1.), xy(1., -1.), xy(1., 1.), xy(-1., 1.)] {
            let point = middle + step * half;
            let value = merit(point);
            if value > best.0 {
                best = (value, point);
            }
            let pull = (PULL * (point.distance(centre) - half * 1.42)).min(width / 4.0);
            let best_within = (value + half * 1.42).min(width / 2.0 - pull);
            queue.push(((best_within * 1e6) as i64, squares.len()));
            squares.push((point, half));
        }
    }
    best.1
}

/// Halfway from the middle of the longest edge to the outline opposite: always inside.
fn across_longest_edge(polygon: &Polygon) -> Option<Xy> {
    let edge = least(polygon.edges(), |edge| -edge.length())?;
    let start = edge.middle() - edge.outward() * NEGLIGIBLE;
    let ray = crate::Segment::new(start, start - edge.outward() * polygon.perimeter());
    let hits = polygon.edges().filter_map(|other| ray.crossing(other));
    least(hits, |hit| hit.distance(start)).map(|hit| start.lerp(hit, 0.5))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::primitives::polygon::{from_points, rectangle};

    #[test]
    fn a_convex_polygon_gives_its_centroid() {
        assert_eq!(inner_point(&rectangle(0., 0., 4., 2.)), xy(2., 1.));
    }

    #[test]
    fn an_l_shape_gives_a_point_near_the_middle_of_an_arm() {
        let ell = [(0., 0.), (9., 0.), (9., 2.), (2., 2.), (2., 9.), (0., 9.)];
        let ell = from_points(ell.map(|(x, y)| xy(x, y)));
        assert!(!ell.contains_point(ell.centre()));
        assert!(ell.depth(inner_point(&ell)) > 0.8);
    }
}
