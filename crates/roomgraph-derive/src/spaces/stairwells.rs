//! Parts a stairwell that is one solid over several floors into a space on each.

use super::Space;
use crate::recognise::Doorway;
use roomgraph_geometry::planar::offset::buffered;
use roomgraph_geometry::primitives::polygon::from_points;
use roomgraph_geometry::solid::collection;
use roomgraph_geometry::solid::overlap::common_area;
use roomgraph_geometry::tolerance::{HEADROOM, STEP};
use roomgraph_geometry::{Bounds, BoxIndex, Prism, Shape, Vector};
use roomgraph_model::dimensions::SLAB;
use roomgraph_model::{CellKind, Code, Diagnostic, Options};

/// It is parted at each floor on which a room has a door into it, or is open to it.
pub(super) fn part(
    spaces: &mut Vec<Space>,
    doorways: &[Doorway],
    options: &Options,
    notes: &mut Vec<Diagnostic>,
) {
    let is_tall = |space: &Space| {
        space.kind == Some(CellKind::Stairs)
            && space.volume.bounds().size().z > 2.0 * HEADROOM + SLAB
    };
    let tall = Vec::from_iter((0..spaces.len()).filter(|&i| is_tall(&spaces[i])));
    if tall.is_empty() {
        return;
    }
    let leaves =
        doorways.iter().filter(|doorway| !doorway.is_plan).flat_map(|doorway| &doorway.leaves);
    let sills = Vec::from_iter(leaves.map(|leaf| leaf.outline.centre.at(leaf.sill)));
    let (rooms, doors) =
        (collection::index(spaces), BoxIndex::new(sills.iter().map(|&sill| Bounds::of([sill]))));
    for i in tall {
        let (plan, around) =
            (spaces[i].footprint(), spaces[i].volume.bounds().widened(options.max_wall));
        let skirt = buffered(std::slice::from_ref(plan), options.tolerance);
        let is_served = |room: &&Space| {
            let z = room.volume.floor();
            let mut near = doors
                .intersecting(around.with_heights(z - STEP, z + STEP))
                .into_iter()
                .map(|k| sills[k].xy());
            near.any(|door| plan.depth(door).min(room.footprint().depth(door)) > -options.max_wall)
                || skirt.iter().any(|skirt| common_area(skirt, room.footprint()) > 0.0)
        };
        let beside = rooms.intersecting(around).into_iter().filter(|&j| j != i).map(|j| &spaces[j]);
        let mut floors = Vec::from_iter(
            beside
                .filter(|room| room.has_floor())
                .filter(is_served)
                .map(|room| room.volume.floor()),
        );
        floors.sort_by(f64::total_cmp);
        let (mut last, mut count) = (i, 1);
        for z in floors {
            let whole = &spaces[last].volume;
            let without = |low: f64, high: f64| {
                whole
                    .without(&[Prism::flat(from_points(around.corners()), low, high)])
                    .into_iter()
                    .next()
            };
            if z - whole.floor() >= HEADROOM + SLAB
                && around.max.z - z >= HEADROOM
                && let (Some(lower), Some(volume)) =
                    (without(z, around.max.z + 1.0), without(around.min.z - 1.0, z))
            {
                spaces[last].volume = lower;
                spaces.push(Space {
                    sources: spaces[i].sources.clone(),
                    level: None,
                    volume,
                    ..spaces[i]
                });
                (last, count) = (spaces.len() - 1, count + 1);
            }
        }
        let message = format!("{} rises through {count} floors, and is a cell on each", spaces[i]);
        notes.extend(
            (count > 1)
                .then(|| Diagnostic::new(Code::Levels, message).about(&spaces[i].sources[0])),
        );
    }
}
