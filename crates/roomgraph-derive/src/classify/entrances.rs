//! Measures how much the outer doors of each floor look like the entrances of a building.

use super::levels::Floor;
use crate::recognise::DoorwayKind;
use crate::shared::spatial_index::SpatialIndex;
use crate::spaces::Space;
use crate::topology::{Door, Side};
use itertools::Itertools;
use roomgraph_geometry::Bounds;
use roomgraph_model::dimensions::{DOOR_WIDTH, UNDRAWN_STEPS};
use roomgraph_model::source::feature_source::rules_of;
use roomgraph_model::{CellKind, Source};
use roomgraph_rules::lexicon::room_names;

/// What an outer door is worth, by its name or its room. One of a corridor is a plain front door.
const NAMED_ENTRANCE: f64 = 3.0;
const OTHER_ROOM: f64 = 0.4;
const PRIVATE_ROOM: f64 = 0.1;
/// A room with this many inner doors counts as a corridor.
const HUB_DOORS: usize = 3;
/// A wide door counts for up to so many.
const WIDEST: f64 = 2.0;
/// The share that is left of a door over another, as on a balcony or a gallery, and of the doors of
/// all rooms but the best.
const MINOR: f64 = 0.25;
/// One door is drawn no further than this (m) off from floor to floor.
const DRIFT: f64 = 0.5;

/// For each floor of each site, the number of plain front doors that its outer doors are worth.
pub(super) fn strengths(spaces: &[Space], floors: &[Vec<Floor>], doors: &[Door]) -> Vec<Vec<f64>> {
    let is_outer = |door: &&Door| {
        door.behind == Side::OpenAir
            && door.kind != DoorwayKind::Closure
            && !rules_of(&door.sources).any(|rules| rules.is_interior)
    };
    let outer = SpatialIndex::new(Vec::from_iter(doors.iter().filter(is_outer)), |door| {
        Bounds::of([door.aperture.sill()])
    });
    let mut inner_doors = vec![0; spaces.len()];
    doors.iter().filter_map(Door::pair).flatten().for_each(|id| inner_doors[id] += 1);
    let mut of_space = vec![0.0; spaces.len()];
    for door in outer.iter() {
        let (space, sill) = (&spaces[door.space], door.aperture.sill());
        let is_named =
            |source: &Source, test: fn(&str) -> bool| source.name.as_deref().is_some_and(test);
        let names = |test: fn(&str) -> bool| {
            is_named(&door.sources[0], test) || is_named(&space.sources[0], test)
        };
        let worth = match () {
            () if names(room_names::is_private)
                || names(|name| {
                    room_names::outdoor(name) == Some(room_names::Outdoor::Balcony)
                }) =>
            {
                PRIVATE_ROOM
            }
            () if door.kind == DoorwayKind::Entrance || names(room_names::is_entrance_hall) => {
                NAMED_ENTRANCE
            }
            () if is_named(&space.sources[0], room_names::is_habitable) => OTHER_ROOM,
            () if space.kind.is_some_and(CellKind::is_circulation)
                || inner_doors[door.space] >= HUB_DOORS =>
            {
                1.0
            }
            () => OTHER_ROOM,
        };
        let below =
            Bounds::of([sill]).widened(DRIFT).with_heights(f64::MIN, sill.z - UNDRAWN_STEPS);
        let share = if outer.near(below).next().is_some() { MINOR } else { 1.0 };
        let width = door.width.unwrap_or(door.aperture.faces[0].length()) / DOOR_WIDTH;
        of_space[door.space] += worth * share * width.min(WIDEST);
    }
    let of_floor = |floor: &Floor| {
        let rooms = floor.spaces.iter().map(|&id| of_space[id]);
        let best = rooms.clone().fold(0.0, f64::max);
        // A row of balconies is worth no more than twice one of them.
        best + (MINOR * (rooms.sum::<f64>() - best)).min(best)
    };
    floors.iter().map(|stack| stack.iter().map(of_floor).collect_vec()).collect()
}
