//! Puts the geometry of a record together from its parts.

use roomgraph_geometry::primitives::polygon::{from_points, ring_area};
use roomgraph_geometry::{Bounds, BoxIndex, Polygon, Shape, Vector, Xy};
use roomgraph_model::Geometry;

/// Of a collection, the parts of the highest dimension count.
pub(crate) fn joined(a: Geometry, b: Geometry) -> Geometry {
    match (a, b) {
        (Geometry::Polygons(a), Geometry::Polygons(b)) => Geometry::Polygons(both(a, b)),
        (Geometry::Lines(a), Geometry::Lines(b)) => Geometry::Lines(both(a, b)),
        (Geometry::Points(a), Geometry::Points(b)) => Geometry::Points(both(a, b)),
        (kept @ Geometry::Polygons(_), _) | (kept, Geometry::Points(_)) | (_, kept) => kept,
    }
}

/// The polygons that some rings make, however they are ordered and wound: a ring within an odd
/// number of others is a hole.
pub(crate) fn nested(mut rings: Vec<Vec<Xy>>) -> Geometry {
    if rings.len() == 1 {
        return Geometry::Polygons(vec![rings]);
    }
    rings.sort_by_cached_key(|ring| std::cmp::Reverse(ring_area(ring).abs().to_bits()));
    let plans: Vec<Polygon> = rings.iter().map(|ring| from_points(ring.iter().copied())).collect();
    let is_sound = |plan: &Polygon| plan.vertices().all(|p| p.length() < 1e12);
    let index = BoxIndex::new(
        plans.iter().map(|plan| if is_sound(plan) { plan.bounds() } else { Bounds::EMPTY }),
    );
    // For each ring, the polygon whose exterior it is.
    let (mut polygons, mut starts) = (Vec::<Vec<Vec<Xy>>>::new(), Vec::<Option<usize>>::new());
    for (i, ring) in rings.into_iter().enumerate() {
        // A hole may touch its exterior, so most of its points decide.
        let sample = || ring.iter().step_by(ring.len() / 8 + 1);
        let contains = |&j: &usize| {
            j < i
                && 2 * sample().filter(|&&p| plans[j].contains_point(p)).count() > sample().count()
        };
        let around = index.intersecting(plans[i].bounds()).into_iter().rfind(contains);
        match around.and_then(|j| starts[j]) {
            Some(polygon) => {
                polygons[polygon].push(ring);
                starts.push(None);
            }
            None => {
                starts.push(Some(polygons.len()));
                polygons.push(vec![ring]);
            }
        }
    }
    Geometry::Polygons(polygons)
}

fn both<T>(mut a: Vec<T>, b: Vec<T>) -> Vec<T> {
    a.extend(b);
    a
}
