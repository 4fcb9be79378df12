//! Finds the keys that the rooms and doors of a model had in an earlier one.

use super::matching;
use super::side::{MergedSpace, Way, extends_beyond, sides};
use roomgraph_model::indoor::Provenance;
use roomgraph_model::{Error, IndoorModel, Source};
use roomgraph_rules::names::keys;
use roomgraph_rules::names::keys::{Carried, whole_key};
use std::collections::HashMap;

pub fn carried(old: &IndoorModel, new: &IndoorModel) -> Result<Carried, Error> {
    let [before, after] = &sides(old, new)?;
    let origins = matching::origins(&before.rooms, &after.rooms, matching::REDRAWN);
    let (keys, mut carried) = ([old, new].map(keys::of), Carried::default());
    let is_output = old.provenance != Provenance::Derived;
    let room_key = |side: usize, room: &MergedSpace| {
        whole_key(&keys[side].cells[room.index], room.cell).to_owned()
    };
    for (room, origin) in after.rooms.iter().zip(&origins) {
        let Some(old) = origin.map(|i| &before.rooms[i]) else { continue };
        // An output that stores no keys has its rooms as the doors reshaped them. Where a room is
        // as it was, its own key is the one that the tables of that run had.
        let [a, b] = [old, room].map(|room| room.source().and_then(|source| source.id.as_ref()));
        let is_made_up = is_output && old.source().is_none_or(|source| source.stored_key.is_none());
        let is_same =
            is_made_up && a == b && !extends_beyond(old, room) && !extends_beyond(room, old);
        let keeps_key = is_same || is_row_number([old.source(), room.source()]);
        let from = if keeps_key { room_key(1, room) } else { room_key(0, old) };
        carried.rooms.insert(room_key(1, room), from);
    }

    let door_key = |side: usize, way: &Way| Some(way.door?.key(&keys[side]).to_owned());
    // A door with an id is the same wherever it is moved to.
    let mut named: HashMap<&str, [Vec<&Way>; 2]> = HashMap::new();
    for (side, model) in [before, after].into_iter().enumerate() {
        for way in model.ways.iter().filter(|way| way.door.is_some()) {
            id(way).inspect(|&id| named.entry(id).or_default()[side].push(way));
        }
    }
    named.retain(|_, both| both.iter().all(|ways| ways.len() == 1));
    let is_free = |way: &Way| id(way).is_none_or(|id| !named.contains_key(id));
    let placed = matching::ways([before, after], &origins).into_iter();
    let placed = placed
        .filter_map(|([old, new], _)| Some([old?, new?]))
        .filter(|both| both.iter().all(|way| is_free(way)));
    for both @ [old, new] in named.values().map(|[old, new]| [old[0], new[0]]).chain(placed) {
        let pair = door_key(1, new).zip(door_key(0, old));
        carried.doors.extend(pair.filter(|_| !is_row_number(both.map(source))));
    }
    Ok(carried)
}

fn source<'a>(way: &Way<'a>) -> Option<&'a Source> {
    way.connection.sources.first().map(|source| &**source)
}

fn id<'a>(way: &Way<'a>) -> Option<&'a str> {
    source(way)?.lasting_id()
}

/// Whether the old id, which an output gives as it does any other, only counted the rows.
fn is_row_number(both: [Option<&Source>; 2]) -> bool {
    let [Some(old), Some(new)] = both else { return false };
    new.has_row_id
        && old.stored_key.is_none()
        && old.lasting_id().is_some_and(|id| id.parse::<u32>().is_ok())
}
