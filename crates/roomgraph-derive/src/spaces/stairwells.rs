//! Splits a stairwell that is one solid over several floors into one space for each floor.

use super::space::Space;
use super::split::split_at_height;
use crate::recognise::Doorway;
use crate::shared::spatial_index::SpatialIndex;
use itertools::Itertools;
use roomgraph_geometry::planar::offset::buffered;
use roomgraph_geometry::solid::collection;
use roomgraph_geometry::solid::overlap::common_area;
use roomgraph_geometry::tolerance::{HEADROOM, STEP};
use roomgraph_geometry::{Bounds, Shape, Vector};
use roomgraph_model::dimensions::SLAB;
use roomgraph_model::{CellKind, Code, Diagnostic, Options};

/// A stairwell is split at each floor on which a room has a door into it, or is open to it.
pub(super) fn split(
    spaces: &mut Vec<Space>,
    doorways: &[Doorway],
    options: &Options,
    notes: &mut Vec<Diagnostic>,
) {
    let is_tall = |space: &Space| space.volume.bounds().size().z > 2.0 * HEADROOM + SLAB;
    let tall =
        spaces.iter().positions(|s| s.kind == Some(CellKind::Stairs) && is_tall(s)).collect_vec();
    if tall.is_empty() {
        return;
    }
    let leaves =
        doorways.iter().filter(|doorway| !doorway.is_plan).flat_map(|doorway| &doorway.leaves);
    let sills = Vec::from_iter(leaves.map(|leaf| leaf.outline.centre.at(leaf.sill)));
    let rooms = collection::index(spaces);
    let doors = SpatialIndex::new(sills, |&sill| Bounds::of([sill]));
    for i in tall {
        let (plan, around) =
            (spaces[i].footprint(), spaces[i].volume.bounds().widened(options.max_wall));
        let skirt = buffered(std::slice::from_ref(plan), options.tolerance);
        let is_served = |room: &&Space| {
            let z = room.volume.floor();
            let mut near = doors.near(around.with_heights(z - STEP, z + STEP)).map(|p| p.xy());
            near.any(|door| plan.depth(door).min(room.footprint().depth(door)) > -options.max_wall)
                || skirt.iter().any(|skirt| common_area(skirt, room.footprint()) > 0.0)
        };
        let beside = rooms.intersecting(around).into_iter().filter(|&j| j != i).map(|j| &spaces[j]);
        let served = beside.filter(|room| room.has_floor()).filter(is_served);
        let floors = served.map(|room| room.volume.floor()).sorted_by(f64::total_cmp);
        let (mut last, mut count) = (i, 1);
        for z in floors {
            let whole = &spaces[last].volume;

            if z - whole.floor() >= HEADROOM + SLAB
                && around.max.z - z >= HEADROOM
                && let Some([lower, volume]) = split_at_height(whole, z)
            {
                spaces[last].volume = lower;
                let sources = spaces[i].sources.clone();
                spaces.push(Space { sources, level: None, volume, ..spaces[i] });
                (last, count) = (spaces.len() - 1, count + 1);
            }
        }
        let message = format!("{} rises through {count} floors, and is a cell on each", spaces[i]);
        let note = Diagnostic::new(Code::Levels, message).about(&spaces[i].sources[0]);
        notes.extend((count > 1).then_some(note));
    }
}
