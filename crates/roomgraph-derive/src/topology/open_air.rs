//! Tells whether a door with one space faces the open air, or a place that spaces close in.

use super::{Aperture, Door, Located, Side};
use crate::recognise::DoorwayKind;
use crate::spaces::Space;
use rayon::prelude::*;
use roomgraph_geometry::planar::offset::buffered;
use roomgraph_geometry::primitives::polygon::from_points;
use roomgraph_geometry::solid::collection;
use roomgraph_geometry::{Bounds, BoxIndex, Polygon, Segment, Shape};
use roomgraph_model::Options;

/// How far (m) round a door to look for rooms that close it in.
const SURROUNDINGS: f64 = 100.0;

/// An entrance is stated to face the open air.
pub(super) fn look_behind(doors: Vec<Located>, spaces: &[Space], options: &Options) -> Vec<Door> {
    let is_needed = doors.iter().any(|door| door.behind.is_none());
    let index = collection::index(if is_needed { spaces } else { &[] });
    let door = |door: Located| {
        let Door { sources, kind, space, behind, aperture, width, has_default_width, heading } =
            door;
        let behind = match behind {
            Some(other) => Side::Space(other),
            None if kind == DoorwayKind::Entrance => Side::OpenAir,
            None if faces_open_air(&aperture, spaces, &index, options) => Side::OpenAir,
            None => Side::Enclosed,
        };
        Door { sources, kind, space, behind, aperture, width, has_default_width, heading }
    };
    doors.into_par_iter().map(door).collect()
}

fn faces_open_air(door: &Aperture, spaces: &[Space], index: &BoxIndex, options: &Options) -> bool {
    let (face, margin, z) = (door.faces[1], options.max_wall / 2.0, door.sill().z + 1.0);
    let step = face.middle() + face.outward() * (margin + 0.1);
    let near = |bounds: Bounds| {
        index.intersecting(bounds.with_heights(z, z)).into_iter().map(|i| spaces[i].footprint())
    };
    // Most doors look straight out. Two lines of sight cannot both slip along one wall.
    let is_clear = |aside: f64| {
        let start = face.middle() + face.outward() * 0.05 + face.direction() * aside;
        let sight = Segment::new(start, start + face.outward() * SURROUNDINGS);
        !near(Bounds::of_segment(sight))
            .flat_map(Shape::edges)
            .any(|edge| sight.crossing(edge).is_some())
    };
    if [-margin - 0.05, 0.0, margin + 0.05].into_iter().all(is_clear) {
        return true;
    }
    // Widened by half a wall, the rooms melt into the building's outline.
    let rooms: Vec<Polygon> = near(Bounds::flat([step]).widened(SURROUNDINGS)).cloned().collect();
    !buffered(&rooms, margin)
        .iter()
        .any(|block| from_points(block.exterior().0.iter().copied()).contains_point(step))
}
