//! Assembles rings into polygons with holes.

use roomgraph_geometry::primitives::polygon::{from_points, ring_area};
use roomgraph_geometry::{Bounds, BoxIndex, Polygon, Shape, Vector, Xy};

/// At most this many vertices of a ring are tested for lying inside another.
const SAMPLE: usize = 64;

/// Groups rings into polygons, each as its exterior and then its holes. Order and winding are ignored: a
/// ring inside an odd number of others is a hole.
pub(crate) fn nested_rings(mut rings: Vec<Vec<Xy>>) -> Vec<Vec<Vec<Xy>>> {
    if rings.len() == 1 {
        return vec![rings];
    }
    rings.sort_by_cached_key(|ring| std::cmp::Reverse(ring_area(ring).abs().to_bits()));
    let plans: Vec<Polygon> = rings.iter().map(|ring| from_points(ring.iter().copied())).collect();
    let is_sound = |plan: &Polygon| plan.vertices().all(|p| p.length() < 1e12);
    let bounds = |plan: &Polygon| if is_sound(plan) { plan.bounds() } else { Bounds::EMPTY };
    let index = BoxIndex::new(plans.iter().map(bounds));
    // For each ring, the polygon whose exterior it is.
    let (mut polygons, mut starts) = (Vec::<Vec<Vec<Xy>>>::new(), Vec::<Option<usize>>::new());
    for (i, ring) in rings.into_iter().enumerate() {
        // A hole may touch its exterior, and so may a neighbour: then its centroid decides.
        let sample = || ring.iter().step_by(ring.len() / SAMPLE + 1);
        let contains = |&j: &usize| {
            let inside = sample().filter(|&&point| plans[j].contains_point(point)).count();
            let count = sample().count();
            inside == count || (2 * inside > count && plans[j].contains_point(plans[i].centre()))
        };
        let around =
            index.intersecting(plans[i].bounds()).into_iter().filter(|&j| j < i).rfind(contains);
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
    polygons
}
