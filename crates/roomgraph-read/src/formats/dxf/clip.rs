//! Reads the clipping boundary of a block reference, which XCLIP sets.

use super::records::{Groups, Record};
use super::transform::{Transform, is_in_range};
use crate::formats::clip::Clip;
use roomgraph_geometry::Bounds;
use roomgraph_geometry::primitives::polygon::from_points;

/// From a `SPATIAL_FILTER`, and the map from its block to the plan. None if it is switched off.
pub(super) fn read(filter: &Record, to_plan: Transform) -> Option<Clip> {
    let mut corners = filter.points(10);
    if let [_, _] = corners[..] {
        corners = Bounds::flat(corners).corners().to_vec();
    }
    // Two matrices follow the front plane. The first leads to the coordinates of the block.
    let numbers = filter.numbers(40);
    let to_block = numbers.last_chunk::<24>().and_then(|both| both.first_chunk());
    let to_plan = to_block.map_or(Transform::NONE, Transform::of_matrix).then(to_plan);
    corners.iter_mut().for_each(|corner| *corner = to_plan.apply(*corner));
    let is_usable = corners.len() > 2 && corners.iter().all(|&corner| is_in_range(corner));
    (is_usable && filter.integer(71) != 0).then(|| Clip::new(from_points(corners)))
}
