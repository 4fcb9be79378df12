//! Gives a modelled stairwell one space on each floor that it serves.

use super::space::{Origin, Space};
use super::split::split_at_height;
use crate::recognise::Doorway;
use crate::shared::spatial_index::SpatialIndex;
use itertools::Itertools;
use roomgraph_geometry::planar::offset::buffered;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::solid::collection;
use roomgraph_geometry::solid::overlap::{common, common_area};
use roomgraph_geometry::tolerance::{HEADROOM, STEP};
use roomgraph_geometry::{Bounds, Prism, Shape, Vector, Xyz};
use roomgraph_model::dimensions::SLAB;
use roomgraph_model::{CellKind, Code, Diagnostic, Fact, Options, Source};
use std::sync::Arc;

/// Adds the part of a stairwell between two floors on which it is modelled, if doors open into the
/// empty shaft between them.
pub(super) fn fill(
    spaces: &mut Vec<Space>,
    doorways: &[Doorway],
    options: &Options,
    notes: &mut Vec<Diagnostic>,
) {
    let stairs = Vec::from_iter(spaces.iter().filter(|space| space.kind == Some(CellKind::Stairs)));
    if stairs.len() < 2 || doorways.iter().all(|doorway| doorway.is_plan) {
        return;
    }
    let (doors, all) = (sills(doorways), SpatialIndex::of_solids(spaces));
    let missing = |lower: &&Space| {
        let bounds = lower.volume.bounds();
        let column = bounds.with_heights(bounds.max.z + SLAB, f64::MAX);
        let is_over = |space: &&Space| common_area(space.footprint(), lower.footprint()) > 0.0;
        let upper = least(all.near(column).filter(is_over), |space| space.volume.floor())?;
        let plan = least(common(upper.footprint(), lower.footprint()), |plan| -plan.area())?;
        let (top, is_same_shaft) =
            (upper.volume.floor() - SLAB, 2.0 * plan.area() > lower.footprint().area());
        let near =
            doors.near(bounds.widened(options.max_wall).with_heights(bounds.max.z, top - HEADROOM));
        let floor = near
            .filter(|sill| plan.depth(sill.xy()) > -options.max_wall)
            .map(|sill| sill.z)
            .reduce(f64::min);
        let floor = floor.filter(|_| {
            is_same_shaft && upper.kind == lower.kind && top > bounds.max.z + HEADROOM
        })?;
        let Source { file, place, .. } = &*lower.sources[0];
        let source = Source::new(file.clone(), *place, None, Some("inferred stairs".to_owned()));
        let sources =
            vec![Arc::new(Source { is_inferred: true, assumed: Fact::Stairs.into(), ..source })];
        let message = format!(
            "{lower} is taken to continue up to {upper}, as doors open into the shaft between them"
        );
        let note = Diagnostic::new(Code::StairsAssumed, message).about(&lower.sources[0]);
        let volume = Prism::flat(plan, floor, top).into();
        Some((Space { sources, level: None, volume, origin: Origin::Added, ..**lower }, note))
    };
    let (added, said): (Vec<_>, Vec<_>) = stairs.iter().filter_map(missing).unzip();
    spaces.extend(added);
    notes.extend(said);
}

/// The sill of each modelled door.
fn sills(doorways: &[Doorway]) -> SpatialIndex<Vec<Xyz>> {
    let leaves =
        doorways.iter().filter(|doorway| !doorway.is_plan).flat_map(|doorway| &doorway.leaves);
    SpatialIndex::new(
        Vec::from_iter(leaves.map(|leaf| leaf.outline.centre.at(leaf.sill))),
        |&sill| Bounds::of([sill]),
    )
}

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
    let (rooms, doors) = (collection::index(spaces), sills(doorways));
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
