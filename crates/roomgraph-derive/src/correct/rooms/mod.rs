//! The first step: the entries that change spaces.

mod additions;
mod attributes;
mod divisions;
mod editor;
mod lineage;

pub(super) use editor::{Outcome, cause_of};

use super::link::Link;

use crate::recognise::{Doorway, Obstacle};
use crate::spaces::{Space, SpaceId, Spaces};
use crate::topology::Door;
use editor::{EditedSpace, Rooms, Tag};
use lineage::Lineage;
use roomgraph_geometry::crs::frame::Frame;
use roomgraph_model::source::correction::{Correction, Fix};
use roomgraph_model::source::rules::OneWay;
use roomgraph_model::source::site::Site;
use roomgraph_model::{CellKind, Level, Options, Source};
use std::sync::Arc;

/// What the first step changes.
pub(crate) struct Plan {
    pub spaces: Spaces,
    pub doorways: Vec<Doorway>,
    pub obstacles: Vec<Obstacle>,
}

/// The result that the plan gives with no correction. It is what the user saw when writing the entries.
pub(crate) struct Uncorrected {
    /// The level and the kind of each space.
    pub spaces: Vec<(Level, CellKind)>,
    pub doors: Vec<Door>,
    /// The connections, if the input states its own graph.
    pub stated: Option<Vec<Link>>,
}

/// How far the first step has got with an entry.
pub(super) enum Deferred<Id = SpaceId> {
    Done(Outcome),
    /// It is about doors or connections.
    Names(Names<Id>),
}

pub(super) struct Names<Id = SpaceId> {
    /// The spaces that each of its names means.
    pub named: Vec<Vec<Id>>,
    /// Those that each room in its `was` means.
    pub recorded: Vec<Vec<Id>>,
    /// The spaces at its door, as far as the first step knows them.
    nearby: Vec<Id>,
    /// The place of another entry that may have made it void, by reshaping spaces.
    pub overtaken_by: Option<String>,
}

/// What the first step leaves to the second.
pub(crate) struct Pending<'a> {
    pub(super) sites: &'a [Site],
    pub(super) frame: &'a Frame,
    pub(super) options: &'a Options,
    pub(super) entries: Vec<(&'a Correction, Deferred)>,
    pub(super) doorways: Vec<Doorway>,
    /// The doors of rooms that were removed, and those between rooms that were merged.
    pub(super) orphans: Vec<Arc<Source>>,
    /// For each room that was split, the spaces of each part.
    pub(super) splits: Vec<Vec<Vec<SpaceId>>>,
    pub(super) stated: Option<Vec<Link>>,
    /// For each space, whether it was added or retyped.
    pub(super) is_new: Vec<bool>,
}

pub(crate) fn apply<'a>(
    Plan { spaces: Spaces { all, runs }, doorways, obstacles }: Plan,
    uncorrected: Uncorrected,
    corrections: &'a [Correction],
    sites: &'a [Site],
    frame: &'a Frame,
    options: &'a Options,
) -> (Plan, Pending<'a>) {
    let edited = |(i, (space, (level, kind)))| EditedSpace {
        space,
        level,
        kind,
        tags: vec![Tag(i)],
        is_new: false,
    };
    let all = Vec::from_iter(all.into_iter().zip(uncorrected.spaces).enumerate().map(edited));
    let mut rooms = Rooms {
        fingerprints: all.iter().map(|room| room.fingerprint(frame)).collect(),
        turn: 0,
        disturbed: Vec::new(),
        all,
        doorways,
        obstacles,
        splits: Vec::new(),
        sites,
        frame,
        options,
    };
    let steps = Vec::from_iter(corrections.iter().enumerate().map(|(turn, entry)| {
        rooms.turn = turn;
        step(&mut rooms, entry).unwrap_or_else(|cause| Deferred::Done(Err(cause)))
    }));

    let lineage = Lineage::of(&rooms);
    let located = |(turn, step): (usize, Deferred<Tag>)| match step {
        Deferred::Done(outcome) => Deferred::Done(outcome),
        Deferred::Names(Names { named, recorded, nearby, .. }) => {
            let concerned = [named.concat(), recorded.concat(), nearby].concat();
            // A change to any room may part two others, which are then as `disconnect` wants them.
            let is_parting =
                matches!(&corrections[turn].fix, Fix::Disconnect(ends) if ends.at.is_none());
            let later = rooms
                .disturbed
                .iter()
                .find(|(tag, by)| is_parting || *by > turn && concerned.contains(tag));
            let overtaken_by = later.and_then(|&(_, by)| corrections[by].source.place.describe());
            let [named, recorded] =
                [named, recorded].map(|all| all.iter().map(|tags| lineage.heirs(tags)).collect());
            Deferred::Names(Names { named, recorded, nearby: Vec::new(), overtaken_by })
        }
    };
    let parts = |tags: &Vec<Tag>| tags.iter().map(|&tag| lineage.heirs(&[tag])).collect();
    let pending = Pending {
        sites,
        frame,
        options,
        entries: corrections.iter().zip(steps.into_iter().enumerate().map(located)).collect(),
        doorways: rooms.doorways.clone(),
        orphans: uncorrected
            .doors
            .iter()
            .filter(|door| lineage.is_orphan(door))
            .flat_map(|door| door.sources.clone())
            .collect(),
        splits: rooms.splits.iter().map(parts).collect(),
        stated: uncorrected
            .stated
            .map(|links| links.into_iter().filter_map(|link| lineage.link(link)).collect()),
        is_new: rooms.all.iter().map(|room| room.is_new).collect(),
    };
    let runs = runs.into_iter().filter_map(|run| lineage.run(run)).collect();
    let origins = Vec::from_iter((0..rooms.all.len()).map(|i| lineage.origin(i)));
    let all = rooms
        .all
        .into_iter()
        .zip(origins)
        .map(|(room, origin)| Space { origin, ..room.space })
        .collect();
    (
        Plan { spaces: Spaces { all, runs }, doorways: rooms.doorways, obstacles: rooms.obstacles },
        pending,
    )
}

fn step(rooms: &mut Rooms, entry: &Correction) -> Result<Deferred<Tag>, String> {
    let into = match &entry.set.one_way {
        Some(Some(OneWay::Into(name))) => Some(name),
        _ => None,
    };
    let tags = |rooms: &Rooms, found: Vec<usize>| {
        Vec::from_iter(found.iter().filter_map(|&i| rooms.all[i].tags.last().copied()))
    };
    let recorded =
        entry.was.iter().map(|(name, was)| Ok(tags(rooms, rooms.find_same(name, was.as_ref())?)));
    let recorded = recorded.collect::<Result<Vec<_>, String>>()?;
    let names = |rooms: &Rooms, names: &[Option<&String>]| {
        let named = names.iter().flatten().map(|name| Ok(tags(rooms, rooms.find(name)?)));
        let named = named.collect::<Result<_, String>>()?;
        Ok::<_, String>(Names { named, recorded, nearby: Vec::new(), overtaken_by: None })
    };
    // In a stated graph, a door or exit with several links is a cell like a room.
    let is_cell =
        |name: &str| rooms.find(name).is_ok_and(|found| rooms.all[found[0]].kind.is_doorway());
    Ok(Deferred::Done(match &entry.fix {
        Fix::Room(name) => rooms.set(name, &entry.set),
        Fix::Door(name) if is_cell(name) && entry.set.exit == Some(false) => rooms.remove(name),
        Fix::Door(name) if is_cell(name) => rooms.set(name, &entry.set),
        Fix::Remove(name) if rooms.means_room(name)? => rooms.remove(name),
        Fix::Merge(names) => rooms.merge(names, &entry.set),
        Fix::Split(name, lines) => rooms.split(name, lines, &entry.set),
        Fix::AddRoom(rings) => rooms.add(rings, entry),
        Fix::InferDoors => Ok("rooms that have no door are given an inferred one".to_owned()),
        Fix::AddDoor(points) => {
            let (names, around) = (names(rooms, &[into])?, rooms.add_door(points, entry)?);
            return Ok(Deferred::Names(Names { nearby: tags(rooms, around), ..names }));
        }
        Fix::Door(name) | Fix::Remove(name) | Fix::Move(name, _) => {
            let nearby = tags(rooms, rooms.at_door(name));
            return Ok(Deferred::Names(Names { nearby, ..names(rooms, &[into])? }));
        }
        Fix::Connect(ends, _) | Fix::Disconnect(ends) => {
            return names(rooms, &[Some(&ends.room), ends.other.as_ref(), into])
                .map(Deferred::Names);
        }
    }))
}
