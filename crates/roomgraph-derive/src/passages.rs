//! Stage 6: finds the ways between spaces that have no door.
//!
//! Closure surfaces connect. So do spaces that touch in a building whose walls have thickness,
//! and circulation spaces that touch in a plan of thin walls, unless a wall, window or door is
//! drawn between them. Two rooms that only share a wall do not, and neither does a space that
//! is stated to be walled and has its door.

use crate::adjacency::Adjacency;
use crate::barriers::Barriers;
use crate::doors::Door;
use crate::limits::{PASSAGE, SAME_FLOOR, STOOP};
use crate::link::{Link, ordered};
use crate::spaces::Spaces;
use roomgraph_geometry::chain::{self, chains};
use roomgraph_geometry::contact::Contact;
use roomgraph_geometry::{Segment, Vector};
use roomgraph_model::building::Entry;
use roomgraph_model::{CellKind, Code, Diagnostic, Feature, Options, Role};
use rustc_hash::{FxHashMap, FxHashSet};

/// Every way through a wall or past one.
pub(crate) struct Ways {
    pub doors: Vec<Door>,
    pub passages: Vec<Link>,
    /// Whether the walls have thickness, on the whole.
    pub thick_walls: bool,
}

pub(crate) fn find(
    spaces: &Spaces,
    features: &[Feature],
    barriers: Barriers,
    adjacency: &Adjacency,
    mut doors: Vec<Door>,
    options: &Options,
    notes: &mut Vec<Diagnostic>,
) -> Ways {
    let is_virtual = |door: &mut Door| door.role == Role::Closure && door.is_flush;
    let mut closures: Vec<Door> = doors.extract_if(.., is_virtual).collect();
    // A flight is open to its own room anyway, at the place where one steps on.
    closures.retain(|door| door.rooms().is_none_or(|pair| access(spaces, ordered(pair)).is_none()));
    let (thick, mut pairs) = rayon::join(
        || thick_sites(spaces, adjacency, &doors, options),
        || adjacency.pairs(|contact| contact.gap() <= options.tolerance),
    );
    let walled = spaces.cells.iter().filter(|cell| thick[cell.site]).count();

    let mut has_door = vec![false; spaces.cells.len()];
    for door in doors.iter().chain(&closures) {
        [Some(door.room), door.other].into_iter().flatten().for_each(|room| has_door[room] = true);
    }
    let stated = |door: &Door| {
        Some(Link {
            sources: door.sources.clone(),
            ..Link::open(door.rooms()?, vec![door.centre_line()])
        })
    };
    let mut passages: Vec<Link> = closures.iter().filter_map(stated).collect();

    let is_sealed =
        |i: usize| has_door[i] && features[spaces.origins[i].feature].entry == Entry::ByDoors;
    pairs.retain(|&(pair, _)| {
        !pair.into_iter().any(is_sealed) && may_be_open(spaces, pair, &thick, &has_door)
    });

    let mut drawn: FxHashMap<[usize; 2], Vec<&Door>> =
        pairs.iter().map(|&(pair, _)| (pair, Vec::new())).collect();
    for door in doors.iter().chain(&closures) {
        if let Some(same) = door.rooms().and_then(|rooms| drawn.get_mut(&ordered(rooms))) {
            same.push(door);
        }
    }

    for (pair, contacts) in pairs {
        let access = access(spaces, pair);
        let free = |contact: &Contact| {
            open_parts(spaces, adjacency, contact, access.is_none().then_some(&barriers))
        };
        let open: Vec<Segment> = contacts.iter().flat_map(free).collect();
        let doors = &drawn[&pair];
        for run in chains(&open, 2.0 * options.tolerance) {
            let near = |door: &&Door| {
                run.iter().any(|s| s.distance(door.centre_line().middle()) < options.max_wall)
            };
            if chain::length(&run) >= PASSAGE && !doors.iter().any(near) {
                passages.push(Link { access, ..Link::open(pair, run) });
            }
        }
    }
    keep_flights_to_their_rooms(spaces, &mut passages);
    for link in passages.iter().filter(|link| link.sources.is_empty() && link.access.is_none()) {
        notes.extend(inferred(spaces, link));
    }
    Ways { doors, passages, thick_walls: walled * 2 >= spaces.cells.len() }
}

fn inferred(spaces: &Spaces, link: &Link) -> Option<Diagnostic> {
    let (a, b) = (&spaces.cells[link.cell], &spaces.cells[link.other?]);
    let message = format!(
        "{a} is open to {b}: they touch over {:.1} m with no wall between",
        chain::length(&link.near)
    );
    Some(
        Diagnostic::new(Code::OpenPassage, message)
            .about_cell(a)
            .at(chain::halfway(&link.near).at(a.volume.floor())),
    )
}

/// Whether each site's walls have thickness. Its doors show that best, as each stands in a wall.
fn thick_sites(
    spaces: &Spaces,
    adjacency: &Adjacency,
    doors: &[Door],
    options: &Options,
) -> Vec<bool> {
    let sites = spaces.cells.iter().map(|cell| cell.site + 1).max().unwrap_or(0);
    let mut votes = vec![0i64; sites];
    for door in doors.iter().filter(|door| door.other.is_some()) {
        votes[spaces.cells[door.room].site] += if door.is_flush { -1 } else { 1 };
    }
    let shares = adjacency.walled_shares(spaces, sites, options.tolerance);
    let is_thick = |(vote, share): (i64, f64)| match vote.signum() {
        1 => share > 0.25,
        0 => share > 0.5,
        _ => share > 0.75,
    };
    votes.into_iter().zip(shares).map(is_thick).collect()
}

/// Where one steps onto a flight, if the pair is a flight's cell and its room.
fn access(spaces: &Spaces, [a, b]: [usize; 2]) -> Option<roomgraph_geometry::Xy> {
    spaces.origins[b].host.filter(|(host, _)| *host == a).map(|(_, access)| access)
}

fn may_be_open(spaces: &Spaces, pair: [usize; 2], thick: &[bool], has_door: &[bool]) -> bool {
    let [a, b] = pair.map(|i| &spaces.cells[i]);
    if a.site != b.site || !a.kind.is_space() || !b.kind.is_space() {
        return false;
    }
    let either =
        |test: &dyn Fn(usize, usize) -> bool| test(pair[0], pair[1]) || test(pair[1], pair[0]);
    let kind = |i: usize| spaces.cells[i].kind;
    // A shaft is closed but for its doors. Where none is drawn, it is on the side of the hall.
    let is_shut =
        either(&|i, j| kind(i) == CellKind::Elevator && (has_door[i] || kind(j).is_vertical()));
    let is_inset = either(&|i, j| {
        kind(i).is_vertical() && spaces.origins[i].nested_in == Some(spaces.origins[j].feature)
    });
    access(spaces, pair).is_some()
        || !is_shut
            && (thick[a.site] || is_inset || (a.kind.is_circulation() && b.kind.is_circulation()))
}

/// The parts of a contact that a person can cross.
fn open_parts(
    spaces: &Spaces,
    adjacency: &Adjacency,
    contact: &Contact,
    barriers: Option<&Barriers>,
) -> Vec<Segment> {
    let line = contact.centre_line(&adjacency.sides);
    let [a, b] = [contact.side, contact.other].map(|side| &adjacency.sides.all[side]);
    let at = line.middle();
    let has_steps = [a, b].iter().any(|side| spaces.cells[side.owner].kind.is_vertical());
    let is_level = (a.span.floor.z(at) - b.span.floor.z(at)).abs() <= SAME_FLOOR;
    if a.span.shared(b.span, at) < STOOP || !(is_level || has_steps) {
        return Vec::new();
    }
    let waist = a.span.common(b.span, at).floor.z(at) + 1.0;
    barriers.map_or(vec![line], |barriers| barriers.free_parts(line, waist))
}

/// The cell of a flight takes over part of its room's outline. What lies beyond that part is
/// reached through the room, as long as the room has a way there of its own.
fn keep_flights_to_their_rooms(spaces: &Spaces, passages: &mut Vec<Link>) {
    let joined: FxHashSet<[usize; 2]> = passages.iter().filter_map(Link::pair).collect();
    let bypasses = |flight: usize, other: usize| {
        spaces.origins[flight]
            .host
            .is_some_and(|(host, _)| joined.contains(&ordered([host, other])))
    };
    passages.retain(|link| {
        link.access.is_some() || link.pair().is_none_or(|[a, b]| !bypasses(a, b) && !bypasses(b, a))
    });
}
