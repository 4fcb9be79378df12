//! Gives a door to each space that has none: in the middle of its longest wall to a corridor.
//!
//! That is done when asked for, and for the public spaces of maps that draw no doors.
//! A space that is open to the corridor already gets none. A room gets one at most, so no
//! inferred way leads through it. Exits are never inferred.

use super::Door;
use crate::adjacency::Adjacency;
use crate::limits::{DOOR_HEIGHT, DOOR_WIDTH, PASSAGE, SAME_FLOOR, STOOP};
use crate::link::Link;
use crate::passages::Ways;
use crate::spaces::Spaces;
use petgraph::unionfind::UnionFind;
use roomgraph_geometry::Segment;
use roomgraph_geometry::contact::Contact;
use roomgraph_geometry::plane::Span;
use roomgraph_model::building::Entry;
use roomgraph_model::{Cell, CellKind, Code, Diagnostic, Feature, Options, Role, Source};
use std::sync::Arc;

pub(crate) fn add(
    ways: &mut Ways,
    spaces: &Spaces,
    features: &[Feature],
    adjacency: &Adjacency,
    options: &Options,
    notes: &mut Vec<Diagnostic>,
) {
    let cells = &spaces.cells;
    let is_wanted = |i: usize| {
        options.infer_doors || features[spaces.origins[i].feature].entry == Entry::Undrawn
    };
    if !(0..cells.len()).any(is_wanted) {
        return;
    }
    let mut joined = UnionFind::<usize>::new(cells.len());
    let pairs = ways
        .doors
        .iter()
        .filter_map(Door::rooms)
        .chain(ways.passages.iter().filter_map(Link::pair));
    pairs.for_each(|[a, b]| _ = joined.union(a, b));
    let mut is_served = vec![false; cells.len()];
    ways.doors
        .iter()
        .flat_map(|door| [Some(door.room), door.other])
        .flatten()
        .for_each(|room| is_served[room] = true);
    let is_corridor = |i: usize| cells[i].kind == CellKind::Corridor;
    for [a, b] in ways.passages.iter().filter_map(Link::pair) {
        is_served[a] |= is_corridor(b) && !is_corridor(a);
        is_served[b] |= is_corridor(a) && !is_corridor(b);
    }

    let fits = |contact: &&Contact| {
        let [room, corridor] = contact.owners(&adjacency.sides);
        !is_served[room]
            && is_wanted(room)
            && cells[room].kind.is_space()
            && is_corridor(corridor)
            && contact.length() >= PASSAGE
    };
    let mut walls: Vec<&Contact> = adjacency.contacts.iter().filter(fits).collect();
    walls.sort_by(|a, b| b.length().total_cmp(&a.length()));
    for contact in walls {
        let [room, corridor] = contact.owners(&adjacency.sides);
        if is_served[room] || joined.equiv(room, corridor) {
            continue;
        }
        let Some(door) = door(contact, cells, adjacency, options) else { continue };
        joined.union(room, corridor);
        is_served[room] = !is_corridor(room);
        let message =
            format!("{} has no door, and is given one to {}", cells[room], cells[corridor]);
        notes.push(
            Diagnostic::new(Code::DoorInferred, message).about_cell(&cells[room]).at(door.sill()),
        );
        ways.doors.push(door);
    }
}

fn door(
    contact: &Contact,
    cells: &[Cell],
    adjacency: &Adjacency,
    options: &Options,
) -> Option<Door> {
    let [near, far] = [contact.side, contact.other].map(|side| adjacency.sides.all[side]);
    let (middle, half) =
        ((contact.stretch[0] + contact.stretch[1]) / 2.0, DOOR_WIDTH.min(contact.length()) / 2.0);
    let face = Segment::new(near.segment.along(middle - half), near.segment.along(middle + half));
    let at = face.middle();
    let (floor, ceiling) = near.span.common(far.span, at).heights(at);
    let is_level = (near.span.floor.z(at) - far.span.floor.z(at)).abs() <= SAME_FLOOR;
    let of_room = cells[near.owner].sources.first()?;
    let source =
        Source::new(of_room.file.clone(), of_room.place, None, Some("inferred door".to_owned()));
    (is_level && ceiling - floor >= STOOP).then(|| Door {
        sources: vec![Arc::new(Source { is_inferred: true, ..source })],
        role: Role::Door,
        room: near.owner,
        other: Some(far.owner),
        faces: [face, Segment::new(far.segment.nearest(face.a), far.segment.nearest(face.b))],
        span: Span::flat(floor, ceiling.min(floor + DOOR_HEIGHT)),
        has_reveal: false,
        is_flush: contact.gap() <= options.tolerance,
        width: None,
        heading: None,
    })
}
