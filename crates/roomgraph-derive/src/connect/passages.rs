//! Finds the ways between spaces that have no door.
//!
//! Closure surfaces connect. So do spaces that touch in a building whose walls have thickness,
//! and circulation spaces that touch in a plan of thin walls, unless a wall, window or door is
//! drawn between them. Two rooms that only share a wall do not, and neither does a space that
//! is stated to be walled and has its door.

use super::connections::{Frontage, Layout, Way};
use super::flights;
use crate::classify::TypedSpace;
use crate::recognise::DoorwayKind;
use crate::shared::doubts::Doubts;
use roomgraph_model::Place;

use crate::spaces::{Origin, SpaceId};
use crate::topology::{Contacts, Door};

use roomgraph_geometry::contacts::contact::Contact;
use roomgraph_geometry::primitives::chain::{self, chains};
use roomgraph_geometry::primitives::vector::ordered;
use roomgraph_geometry::{Segment, Vector, Xy};
use roomgraph_model::dimensions::{PASSAGE, STOOP};
use roomgraph_model::indoor::{ConnectionKind, Evidence};
use roomgraph_model::report::remedy::Remedy;
use roomgraph_model::source::building::Entry;
use roomgraph_model::{CellKind, Code, Connection};
use rustc_hash::{FxHashMap, FxHashSet};

/// Barriers are looked for this high (m) above the floor.
const WAIST: f64 = 1.0;

pub(super) struct Passages {
    pub open: Vec<Way<Frontage>>,
    /// Those through the side of a flight, which are taken to be closed.
    pub sides: Vec<Way<Frontage>>,
    /// Whether the walls have thickness on the whole.
    pub has_thick_walls: bool,
}

/// `open` holds the pairs that are stated to lead into each other, if by no door then where they touch.
pub(super) fn find(
    layout: &Layout,
    doors: &[Door],
    mut closures: Vec<Door>,
    mut open: FxHashSet<[SpaceId; 2]>,
    doubts: &mut Doubts,
) -> Passages {
    let Layout { spaces, contacts, options, .. } = *layout;
    // A flight is open to its own room anyway, at the place where one steps on.
    closures.retain(|door| door.pair().is_none_or(|pair| access(spaces, ordered(pair)).is_none()));
    let thick = thick_sites(spaces, contacts, doors);
    let mut has_door = vec![false; spaces.len()];
    doors.iter().chain(&closures).flat_map(Door::spaces).for_each(|id| has_door[id] = true);
    let stated = |door: &Door| {
        let open = Connection::new(door.pair()?, ConnectionKind::Passage, Evidence::Stated);
        let place = Frontage { line: vec![door.aperture.centre_line()], access: None };
        Some(Way { connection: Connection { sources: door.sources.clone(), ..open }, place })
    };
    let mut passages: Vec<Way<Frontage>> = closures.iter().filter_map(stated).collect();

    doors.iter().filter_map(Door::pair).for_each(|pair| _ = open.remove(&ordered(pair)));
    let is_sealed = |id: SpaceId| match spaces[id].origin.entry() {
        Entry::ByDoors => has_door[id],
        entry => entry == Entry::AsStated,
    };
    let touching = contacts.adjacency.pairs(|contact| {
        let pair = contacts.spaces(contact);
        contact.gap() <= options.tolerance
            && (open.contains(&ordered(pair))
                || !pair.into_iter().any(is_sealed) && may_be_open(spaces, pair, &thick, &has_door))
    });
    let mut drawn: FxHashMap<[SpaceId; 2], Vec<Xy>> =
        touching.iter().map(|(pair, _)| (pair.map(SpaceId), Vec::new())).collect();
    for door in doors.iter().chain(&closures) {
        if let Some(same) = door.pair().and_then(|pair| drawn.get_mut(&ordered(pair))) {
            same.push(door.aperture.centre_line().middle());
        }
    }
    for (pair, shared) in touching {
        let pair = pair.map(SpaceId);
        let access = access(spaces, pair);
        let parts = shared.iter().flat_map(|each| open_parts(layout, each, access.is_none()));
        let free: Vec<Segment> = parts.collect();
        for line in chains(&free, 2.0 * options.tolerance) {
            let is_near = |&door: &Xy| line.iter().any(|leg| leg.distance(door) < options.max_wall);
            if chain::length(&line) >= PASSAGE && !drawn[&pair].iter().any(is_near) {
                let connection = Connection::new(pair, ConnectionKind::Passage, Evidence::Touching);
                passages.push(Way { connection, place: Frontage { line, access } });
            }
        }
    }
    keep_flights_to_their_rooms(spaces, &mut passages);
    let sides = flights::close_sides(layout, doors, &open, &mut passages);
    passages.iter().for_each(|way| report_assumed(spaces, way, doubts));
    let walled = spaces.iter().filter(|space| thick[space.site]).count();
    Passages { open: passages, sides, has_thick_walls: walled * 2 >= spaces.len() }
}

fn report_assumed(spaces: &[TypedSpace], way: &Way<Frontage>, doubts: &mut Doubts) {
    let Way { connection, place } = way;
    let Some([a, b]) = connection.pair().map(|pair| pair.map(|id| &spaces[id])) else { return };
    if connection.evidence == Evidence::Touching && place.access.is_none() {
        let length = chain::length(&place.line);
        let message =
            format!("{a} is open to {b}: they touch over {length:.1} m with no wall between");
        let remedy = Remedy::Disconnect(a.subject(), b.subject());
        let note = a.note(Code::OpenPassage, message).settled_by(remedy);
        doubts.add_way(chain::halfway(&place.line).at(a.volume.floor()), note);
    }
}

/// Whether each site's walls have thickness. Its doors show that best, as each stands in a wall.
fn thick_sites(spaces: &[TypedSpace], contacts: &Contacts, doors: &[Door]) -> Vec<bool> {
    let mut votes = vec![0i64; contacts.walled_shares.len()];
    // A doorway that is only a gap among the lines of a drawing has no place in its file.
    let is_drawn =
        |door: &Door| door.kind != DoorwayKind::Opening || door.sources[0].place != Place::File;
    for door in doors.iter().filter(|door| door.other().is_some() && is_drawn(door)) {
        votes[spaces[door.space].site] += if door.aperture.is_flush { -1 } else { 1 };
    }
    let is_thick = |(vote, &share): (i64, &f64)| match vote.signum() {
        1 => share > 0.25,
        0 => share > 0.5,
        _ => share > 0.75,
    };
    votes.into_iter().zip(&contacts.walled_shares).map(is_thick).collect()
}

/// Where one steps onto a flight, if the pair is a room and the space of a flight in it.
fn access(spaces: &[TypedSpace], [a, b]: [SpaceId; 2]) -> Option<Xy> {
    match spaces[b].origin {
        Origin::Flight { host, access } if host == a => Some(access),
        _ => None,
    }
}

fn may_be_open(
    spaces: &[TypedSpace],
    pair: [SpaceId; 2],
    thick: &[bool],
    has_door: &[bool],
) -> bool {
    let [a, b] = pair.map(|id| &spaces[id]);
    // Two buildings are open to each other only where their corridors meet.
    let is_apart = a.site != b.site && !(a.kind.is_circulation() && b.kind.is_circulation());
    if is_apart || !a.kind.is_space() || !b.kind.is_space() {
        return false;
    }
    let either =
        |test: &dyn Fn(SpaceId, SpaceId) -> bool| test(pair[0], pair[1]) || test(pair[1], pair[0]);
    let kind = |id: SpaceId| spaces[id].kind;
    // A shaft is closed but for its doors. Where none is drawn, it is on the side of the hall.
    let is_shut =
        either(&|i, j| kind(i) == CellKind::Elevator && (has_door[i] || kind(j).is_vertical()));
    let is_inset =
        either(&|i, j| kind(i).is_vertical() && spaces[i].origin.is_nested_in(spaces[j].origin));
    // A bay within a garage is open to that and to other bays, but not to the rooms beside the garage.
    let is_unwalled = |id: SpaceId| spaces[id].origin.entry() == Entry::Unwalled;
    let is_bay = either(&|i, j| {
        let is_nested = matches!(spaces[i].origin, Origin::Room { nested_in: Some(_), .. });
        is_unwalled(i)
            && !has_door[i]
            && (!is_nested || is_unwalled(j) || spaces[i].origin.is_nested_in(spaces[j].origin))
    });
    access(spaces, pair).is_some()
        || [a, b].iter().all(|space| space.origin.entry() == Entry::Enclosed)
        || !is_shut
            && (thick[a.site]
                || is_inset
                || is_bay
                || (a.kind.is_circulation() && b.kind.is_circulation()))
}

/// The parts of a contact that a person can cross.
fn open_parts(layout: &Layout, contact: &Contact, heeds_barriers: bool) -> Vec<Segment> {
    let Layout { spaces, contacts, barriers, .. } = *layout;
    let (line, [a, b]) = (contacts.centre_line(contact), contacts.sides(contact));
    let at = line.middle();
    let has_steps = contacts.spaces(contact).iter().any(|&id| spaces[id].kind.is_vertical());
    let is_level = contacts.clearance(contact, at).is_some();
    if a.span.shared(b.span, at) < STOOP || !(is_level || has_steps) {
        return Vec::new();
    }
    let waist = a.span.common(b.span, at).floor.z(at) + WAIST;
    if heeds_barriers { barriers.free_parts(line, waist) } else { vec![line] }
}

/// The space of a flight takes over part of its room's outline. What lies beyond that part is
/// reached through the room, as long as the room has a way there of its own.
fn keep_flights_to_their_rooms(spaces: &[TypedSpace], passages: &mut Vec<Way<Frontage>>) {
    let joined: FxHashSet<[SpaceId; 2]> =
        passages.iter().filter_map(|way| way.connection.pair()).map(ordered).collect();
    let bypasses = |flight: SpaceId, other: SpaceId| {
        spaces[flight].origin.host().is_some_and(|host| joined.contains(&ordered([host, other])))
    };
    passages.retain(|way| {
        way.place.access.is_some()
            || way.connection.pair().is_none_or(|[a, b]| !bypasses(a, b) && !bypasses(b, a))
    });
}
