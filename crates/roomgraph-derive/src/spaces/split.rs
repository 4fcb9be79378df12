//! Splits a solid horizontally.

use roomgraph_geometry::primitives::polygon::from_points;
use roomgraph_geometry::{Prism, Volume};

/// The largest part of the volume below the height `z`, and the largest above it.
pub(super) fn split_at_height(volume: &Volume, z: f64) -> Option<[Volume; 2]> {
    let around = volume.bounds().widened(1.0);
    let without = |low: f64, high: f64| {
        volume.without(&[Prism::flat(from_points(around.corners()), low, high)]).into_iter().next()
    };
    Some([without(z, around.max.z + 1.0)?, without(around.min.z - 1.0, z)?])
}
