//! Decides whether a door with one space faces the open air, or an area enclosed by spaces.

use super::door::{Aperture, Door, Side};
use crate::recognise::DoorwayKind;
use crate::shared::spatial_index::SpatialIndex;
use crate::spaces::Space;
use rayon::prelude::*;
use roomgraph_geometry::planar::offset::buffered;
use roomgraph_geometry::primitives::polygon::without_holes;
use roomgraph_geometry::{Bounds, Segment, Shape};
use roomgraph_model::Options;

/// How far (m) round a door to look for rooms that close it in.
const SURROUNDINGS: f64 = 100.0;

/// Doors with one space arrive as [`Side::OpenAir`]. An entrance always stays so.
pub(super) fn mark_enclosed(doors: &mut [Door], spaces: &[Space], options: &Options) {
    let is_open = |door: &Door| door.other().is_none() && door.kind != DoorwayKind::Entrance;
    let spaces = SpatialIndex::of_solids(if doors.iter().any(is_open) { spaces } else { &[] });
    doors.par_iter_mut().filter(|door| is_open(door)).for_each(|door| {
        if !faces_open_air(&door.aperture, &spaces, options) {
            door.behind = Side::Enclosed;
        }
    });
}

fn faces_open_air(door: &Aperture, spaces: &SpatialIndex<&[Space]>, options: &Options) -> bool {
    let (face, margin, z) = (door.faces[1], options.max_wall / 2.0, door.sill().z + 1.0);
    let step = face.middle() + face.outward() * (margin + 0.1);

    // Most doors look straight out. Two lines of sight cannot both slip along one wall.
    let is_clear = |aside: f64| {
        let start = face.middle() + face.outward() * 0.05 + face.direction() * aside;
        let sight = Segment::new(start, start + face.outward() * SURROUNDINGS);
        spaces.ray_hits(sight, z).next().is_none()
    };
    if [-margin - 0.05, 0.0, margin + 0.05].into_iter().all(is_clear) {
        return true;
    }
    // Widened by half a wall, the rooms melt into the building's outline.
    let near = spaces.near(Bounds::flat([step]).widened(SURROUNDINGS).with_heights(z, z));
    let rooms = Vec::from_iter(near.map(|space| space.footprint().clone()));
    !buffered(&rooms, margin).iter().any(|block| without_holes(block).contains_point(step))
}
