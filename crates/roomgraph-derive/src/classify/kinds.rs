//! Identifies corridors among the untyped spaces, by their shape and their doors.

use super::classified::Ground;
use crate::recognise::DoorwayKind;
use crate::spaces::{Space, SpaceId};
use crate::topology::{Door, Side, Topology};
use rayon::prelude::*;
use roomgraph_geometry::Shape;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_model::dimensions::PASSAGE;
use roomgraph_model::source::building::Entry;
use roomgraph_model::{CellKind, Options};
use roomgraph_rules::lexicon::room_names::{is_garage, is_habitable, outdoor};
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;

/// A corridor is at most this wide (m) and this many times as long, and serves this many rooms.
const CORRIDOR_WIDTH: f64 = 3.5;
const CORRIDOR_RATIO: f64 = 3.5;
const CORRIDOR_ROOMS: usize = 3;

/// A space of any shape that serves this many rooms is a hall.
const HALL_ROOMS: usize = 6;

fn is_untyped(space: &Space) -> bool {
    let is_typed = |name| is_habitable(name) || is_garage(name) || outdoor(name).is_some();
    let name = space.sources[0].name.as_deref();
    space.kind.is_none() && space.purpose.is_none() && !name.is_some_and(is_typed)
}

/// The spaces that are taken for corridors, each with the reason. Where doors are to be inferred, a
/// space with none is taken to serve the rooms beside it.
pub(super) fn corridors(
    spaces: &[Space],
    topology: &Topology,
    grounds: &[Ground],
    options: &Options,
) -> Vec<(SpaceId, String)> {
    let Topology { contacts, doors } = topology;
    let mut served = vec![Vec::new(); spaces.len()];
    for [a, b] in doors.iter().filter_map(Door::pair) {
        served[a].push(b);
        served[b].push(a);
    }
    let has_doors: Vec<bool> = served.iter().map(|rooms| !rooms.is_empty()).collect();
    if options.infer_doors {
        let walls = contacts.all().iter().filter(|contact| contact.length() >= PASSAGE);
        let pairs = walls.map(|contact| contacts.spaces(contact));
        pairs.filter(|[a, _]| !has_doors[*a]).for_each(|[a, b]| served[a].push(b));
    }
    let corridor = |(i, mut rooms): (usize, Vec<SpaceId>)| {
        rooms.sort_unstable();
        rooms.dedup();
        let (plan, count) = (spaces[i].footprint(), rooms.len());
        if count < CORRIDOR_ROOMS || !is_untyped(&spaces[i]) {
            return None;
        }
        // The sides of the rectangle with the same area and perimeter.
        let (area, half) = (plan.area(), plan.perimeter() / 4.0);
        let width = half - (half * half - area).max(0.0).sqrt();
        let is_hall = has_doors[i] && count >= HALL_ROOMS;
        (is_hall || (width <= CORRIDOR_WIDTH && area >= CORRIDOR_RATIO * width * width))
            .then(|| (SpaceId(i), format!("it is {width:.1} m wide and serves {count} rooms")))
    };
    let mut found: Vec<_> = served.into_par_iter().enumerate().filter_map(corridor).collect();
    let known = found.iter().map(|(id, _)| *id).collect();
    found.extend(at_stairs(spaces, &known, topology, grounds, options));
    found
}

/// Stairs and lifts start somewhere. Of the spaces beside one that has no door and no corridor,
/// the largest is a hall, if it has neither a stated kind nor a door with a leaf.
fn at_stairs(
    spaces: &[Space],
    corridors: &FxHashSet<SpaceId>,
    Topology { contacts, doors }: &Topology,
    grounds: &[Ground],
    options: &Options,
) -> impl Iterator<Item = (SpaceId, String)> {
    // A door to a balcony or a shaft says nothing of how a space is entered.
    let leads_in = |door: &&Door| match door.behind {
        Side::Space(_) => true,
        Side::Enclosed => false,
        Side::OpenAir => {
            door.kind == DoorwayKind::Entrance
                || grounds[spaces[door.space].site].reaches(door.aperture.sill().z)
        }
    };
    let (mut has_way, mut has_leaf) = (vec![false; spaces.len()], vec![false; spaces.len()]);
    for door in doors.iter().filter(leads_in) {
        for id in door.spaces() {
            has_way[id] = true;
            has_leaf[id] |= door.kind != DoorwayKind::Opening;
        }
    }
    let is_free = |id: SpaceId| {
        let space = &spaces[id];
        let is_restricted =
            space.sources[0].rules.as_ref().is_some_and(|rules| rules.restriction.is_partial());
        let is_walled = matches!(space.origin.entry(), Entry::ByDoors | Entry::AsStated);
        is_untyped(space) && !(has_leaf[id] || is_walled || is_restricted)
    };
    let is_corridor =
        |id: SpaceId| spaces[id].kind == Some(CellKind::Corridor) || corridors.contains(&id);
    let touching =
        contacts.all().par_iter().filter(|c| c.gap() <= options.tolerance && c.length() >= PASSAGE);
    let is_drawn_flight = |space: &Space| space.is_vertical() && space.origin.host().is_none();
    let is_shut = |&[id, _]: &[SpaceId; 2]| !has_way[id] && is_drawn_flight(&spaces[id]);
    let pairs: Vec<_> = touching.map(|contact| contacts.spaces(contact)).filter(is_shut).collect();
    let hall = |beside: &[[SpaceId; 2]]| {
        let others = || beside.iter().map(|pair| pair[1]);
        let largest =
            least(others().filter(|&id| is_free(id)), |&id| -spaces[id].footprint().area());
        largest.filter(|_| !others().any(is_corridor)).map(|hall| (hall, beside[0][0]))
    };
    let halls: BTreeMap<SpaceId, SpaceId> =
        pairs.chunk_by(|a, b| a[0] == b[0]).filter_map(hall).collect();
    let reason = |stair: SpaceId| format!("{} has no door, and starts in it", spaces[stair]);
    halls.into_iter().map(move |(hall, stair)| (hall, reason(stair)))
}
