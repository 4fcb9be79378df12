//! Infers a door for each space that has none, in the middle of its longest wall to a corridor.
//!
//! This is done with `--infer-doors`, and for the public spaces of maps that have no doors. A space
//! that is already open to the corridor gets none. A room gets at most one, so that no inferred
//! route leads through it. Exits are never inferred here.

use super::connections::{Frontage, Layout, Way, derived_source};
use super::flights::{ends, is_at_end};
use crate::classify::TypedSpace;
use crate::shared::doubts::Doubts;
use crate::spaces::SpaceId;
use crate::topology::Aperture;
use petgraph::unionfind::UnionFind;
use roomgraph_geometry::contacts::contact::Contact;
use roomgraph_model::dimensions::{DOOR_WIDTH, PASSAGE};
use roomgraph_model::indoor::{ConnectionKind, Evidence};
use roomgraph_model::report::remedy::{Remedy, Subject};
use roomgraph_model::source::building::Entry;
use roomgraph_model::{CellKind, Code, Connection, Fact};

pub(super) fn doors(
    &Layout { spaces, contacts, options, .. }: &Layout,
    drawn: &[Way<Aperture>],
    passages: &[Way<Frontage>],
    doubts: &mut Doubts,
) -> Vec<Way<Aperture>> {
    let is_wanted =
        |space: &TypedSpace| options.infer_doors || space.origin.entry() == Entry::Undrawn;
    let mut inferred = Vec::new();
    if !spaces.iter().any(is_wanted) {
        return inferred;
    }
    let open = || passages.iter().filter_map(|way| way.connection.pair());
    let mut joined = UnionFind::<usize>::new(spaces.len());
    let pairs = drawn.iter().filter_map(|way| way.connection.pair()).chain(open());
    pairs.for_each(|[a, b]| _ = joined.union(a.0, b.0));
    let mut is_served = vec![false; spaces.len()];
    drawn.iter().flat_map(|way| way.connection.spaces()).for_each(|id| is_served[id] = true);
    let is_corridor = |id: SpaceId| spaces[id].kind == CellKind::Corridor;
    for [a, b] in open() {
        is_served[a] |= is_corridor(b) && !is_corridor(a);
        is_served[b] |= is_corridor(a) && !is_corridor(b);
    }

    // Where only its label parts a stair from the corridor, its landing serves rooms too.
    let is_enclosed = |id: SpaceId| spaces[id].origin.entry() == Entry::Enclosed;
    let is_open_stair = |id: SpaceId| spaces[id].kind == CellKind::Stairs && is_enclosed(id);
    let fits = |contact: &&Contact| {
        let [room, corridor] = contacts.spaces(contact);
        !is_served[room]
            && is_wanted(&spaces[room])
            && spaces[room].kind.is_space()
            && (is_corridor(corridor) || is_open_stair(corridor) && !is_open_stair(room))
            && contact.length() >= PASSAGE
    };
    let mut walls: Vec<&Contact> = contacts.all().iter().filter(fits).collect();
    walls.sort_by(|a, b| b.length().total_cmp(&a.length()));
    let is_side_of_flight = |contact: &Contact| {
        let has_other_ends = |id: SpaceId| {
            ends(spaces[id].kind, spaces[id].footprint()).is_some_and(|ends| {
                !is_at_end(contacts.centre_line(contact), &ends, options.max_wall)
            })
        };
        contacts.spaces(contact).into_iter().any(has_other_ends)
    };
    walls.sort_by_cached_key(|contact| {
        (!is_corridor(contacts.spaces(contact)[1]), is_side_of_flight(contact))
    });
    for contact in walls {
        let [room, corridor] = contacts.spaces(contact);
        if is_served[room] || joined.equiv(room.0, corridor.0) {
            continue;
        }
        let middle = contacts.centre_line(contact).middle();
        let Some(place) = contacts.aperture(contact, middle, DOOR_WIDTH, options) else { continue };
        joined.union(room.0, corridor.0);
        is_served[room] = !is_corridor(room);
        let space = &spaces[room];
        let message = format!("{space} has no door, and is given one to {}", spaces[corridor]);
        let remedy = Remedy::Disconnect(space.subject(), spaces[corridor].subject());
        doubts.add_way(place.sill(), space.note(Code::DoorInferred, message).settled_by(remedy));

        let sources = vec![derived_source(space, "inferred door", true)];
        let door = Connection::new([room, corridor], ConnectionKind::Door, Evidence::Inferred);
        let connection = Connection { assumed: Fact::Door | Fact::Width, sources, ..door };
        inferred.push(Way { connection, place });
    }
    inferred
}

/// Reports each way between rooms from walls that was a near tie, with the correction that removes it.
pub(super) fn report_assumed(spaces: &[TypedSpace], doors: &[Way<Aperture>], doubts: &mut Doubts) {
    for Way { connection, place } in
        doors.iter().filter(|way| way.connection.assumed.contains(Fact::Door))
    {
        let Some([a, b]) = connection.pair().map(|pair| pair.map(|id| &spaces[id])) else {
            continue;
        };
        if [a, b].iter().any(|space| space.origin.entry() == Entry::Enclosed) {
            let message = format!(
                "{a} is given a door to {b}, though the drawing may show a window or a wall"
            );
            let door =
                Subject::new(&connection.sources[0], place.sill().xy(), Some(&a.level.label));
            doubts.add_way(
                place.sill(),
                a.note(Code::DoorInferred, message)
                    .settled_by(Remedy::Remove(door.of_room(a.subject()))),
            );
        }
    }
}
