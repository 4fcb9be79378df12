//! Compares a door that has one room with the doors over it.
//!
//! Floors repeat. If the door at the same place on a higher floor has a room behind it, the room
//! behind this one is probably just not modelled. If it has none on any floor, the doors may all
//! open into a shaft that is not modelled.

use crate::classify::TypedSpace;
use crate::shared::spatial_index::SpatialIndex;
use crate::topology::Door;
use roomgraph_geometry::{Bounds, Vector};
use roomgraph_model::dimensions::UNDRAWN_STEPS;
use std::cell::LazyCell;

/// One door is drawn no further than this (m) off from floor to floor.
const DRIFT: f64 = 0.5;
/// The sine of the angle up to which two doors are parallel.
const PARALLEL: f64 = 0.2;

/// What stands over a door with one room.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Above {
    Nothing,
    /// A door between two rooms.
    InnerDoor,
    /// Only doors that lead from a circulation space to no room, as this one does.
    LandingDoors,
}

/// One entry for each door. It is `Nothing` for those with two rooms.
pub(super) fn above(doors: &[Door], spaces: &[TypedSpace]) -> Vec<Above> {
    let index = LazyCell::new(|| SpatialIndex::new(doors, |d| Bounds::of([d.aperture.sill()])));
    let is_landing = |door: &Door| spaces[door.space].kind.is_circulation();
    let of_door = |door: &Door| {
        let (sill, along) = (door.aperture.sill(), door.aperture.faces[0].direction());
        let column =
            Bounds::of([sill]).widened(DRIFT).with_heights(sill.z + UNDRAWN_STEPS, f64::MAX);
        let near = index.near(column);
        let repeats =
            near.filter(|other| along.cross(other.aperture.faces[0].direction()).abs() < PARALLEL);
        match Vec::from_iter(repeats) {
            all if all.iter().any(|other| other.other().is_some()) => Above::InnerDoor,
            all if !all.is_empty() && all.iter().copied().chain([door]).all(is_landing) => {
                Above::LandingDoors
            }
            _ => Above::Nothing,
        }
    };
    let has_floors = spaces.iter().any(|space| space.level != spaces[0].level);
    let is_asked = |door: &Door| has_floors && door.other().is_none();
    doors.iter().map(|door| if is_asked(door) { of_door(door) } else { Above::Nothing }).collect()
}
