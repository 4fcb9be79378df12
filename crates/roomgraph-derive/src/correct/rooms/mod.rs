//! The rooms as they are being corrected, and what each space of the source has become.

mod additions;
mod attributes;
mod divisions;

use super::names::{Extent, Miss, Names, REACH, Thing, called};
use super::{Outcome, Plan, Uncorrected};
use crate::classify::TypedSpace;
use crate::recognise::{Doorway, Leaf, Obstacle};
use crate::spaces::{Origin, Run, Space, SpaceId, Spaces};
use crate::topology::Door;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::solid::overlap::common_area;
use roomgraph_geometry::{Shape, Xy};
use roomgraph_model::source::correction::{Correction, Fix, Settings};
use roomgraph_model::source::rules::OneWay;
use roomgraph_model::{CellKind, Level, Options, Role, Source};
use std::sync::Arc;

/// A point this near (m) to a door means the door, even in the middle of a room.
const STRAY: f64 = 0.1;

/// Stays with a space through all changes, and passes to those that are made of it. That of a space
/// of the source is its position there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Mark(usize);

pub(super) enum Step {
    Done(String),
    /// It is about doors or connections, and names these rooms.
    Deferred(Vec<Vec<Mark>>),
}

#[derive(Clone)]
struct Room {
    space: Space,
    /// As the user saw them.
    level: Level,
    kind: CellKind,
    /// The last is its own.
    marks: Vec<Mark>,
}

pub(super) struct Rooms<'a> {
    all: Vec<Room>,
    runs: Vec<Run>,
    doorways: Vec<Doorway>,
    obstacles: Vec<Obstacle>,
    /// As the user saw them, between the spaces of the source.
    doors: Vec<Door>,
    /// The parts of each room that was split.
    splits: Vec<Vec<Mark>>,
    next_mark: usize,
    names: Names<'a>,
    options: &'a Options,
}

impl<'a> Rooms<'a> {
    pub fn new(plan: Plan, seen: Uncorrected, names: Names<'a>, options: &'a Options) -> Self {
        let Plan { spaces: Spaces { all, runs }, doorways, obstacles } = plan;
        let room = |(i, (space, TypedSpace { level, kind, .. }))| Room {
            space,
            level,
            kind,
            marks: vec![Mark(i)],
        };
        let all = Vec::from_iter(all.into_iter().zip(seen.spaces).enumerate().map(room));
        Self {
            next_mark: all.len(),
            all,
            runs,
            doorways,
            obstacles,
            doors: seen.doors,
            splits: Vec::new(),
            names,
            options,
        }
    }

    pub fn apply(&mut self, entry: &Correction) -> Result<Step, String> {
        let into = match &entry.set.one_way {
            Some(Some(OneWay::Into(name))) => Some(name),
            _ => None,
        };
        let later = |rooms: &Self, names: &[Option<&String>]| {
            let marks = |name: &&String| {
                let own = |&i: &usize| rooms.all[i].marks.last().copied();
                Ok(rooms.find(name)?.iter().filter_map(own).collect())
            };
            names.iter().flatten().map(marks).collect::<Result<_, String>>().map(Step::Deferred)
        };
        let done = match &entry.fix {
            Fix::Room(name) => self.set(name, &entry.set),
            Fix::Remove(name) if self.means_room(name)? => self.remove(name),
            Fix::Merge(names) => self.merge(names, &entry.set),
            Fix::Split(name, lines) => self.split(name, lines, &entry.set),
            Fix::AddRoom(rings) => self.add(rings, entry),
            Fix::AddDoor(points) => {
                let step = later(self, &[into])?;
                return self.add_door(points, entry).map(|()| step);
            }
            Fix::Door(_) | Fix::Remove(_) => return later(self, &[into]),
            Fix::Connect(ends, _) | Fix::Disconnect(ends) | Fix::Open(ends, _) => {
                return later(self, &[Some(&ends.room), ends.other.as_ref(), into]);
            }
        };
        done.map(Step::Done)
    }

    fn things(&self) -> Vec<Thing<'_>> {
        Vec::from_iter(self.all.iter().map(|room| Thing {
            sources: &room.space.sources,
            level: Some(room.level.clone()),
            extent: Extent::Floor(room.space.footprint()),
        }))
    }

    fn find(&self, name: &str) -> Result<Vec<usize>, String> {
        self.names.find(name, &self.things()).map_err(|miss| miss.cause("room", name))
    }

    /// A point means the room if it is well inside that, and else a door in its wall.
    fn means_room(&self, name: &str) -> Result<bool, String> {
        let found = match self.names.find(name, &self.things()) {
            Err(Miss::Nothing) => return Ok(false),
            Err(_) if self.names.spot(name).is_some() => return Ok(false),
            found => found.map_err(|miss| miss.cause("room", name))?,
        };
        let room = &self.all[found[0]].space;
        if let Some((at, _)) = self.names.spot(name) {
            let is_here = |leaf: &Leaf| leaf.outline.spine().distance(at) < STRAY;
            let level = &self.all[found[0]].level;
            let is_stray = |door: &Doorway| {
                door.leaves.iter().any(is_here)
                    && door.level.as_ref().is_none_or(|own| own.label == level.label)
            };
            if self.doorways.iter().any(is_stray) {
                return Ok(false);
            }
            let deepest = room.footprint().depth(room.volume.inner_point().xy());
            return Ok(room.footprint().depth(at) > REACH.min(deepest / 2.0));
        }
        let thing = |sources| Thing { sources, level: None, extent: Extent::Lines(Vec::new()) };
        let doors = self.doorways.iter().map(|door| thing(std::slice::from_ref(&door.source)));
        let both = Vec::from_iter(std::iter::once(thing(&room.sources)).chain(doors));
        match called(name, &both)[..] {
            [] | [0] => Ok(true),
            [0, ..] => Err(format!("{name:?} fits both a room and a door; give x,y,level")),
            _ => Ok(false),
        }
    }

    fn marked(&mut self, mut room: Room) -> Room {
        room.marks.push(Mark(self.next_mark));
        self.next_mark += 1;
        room
    }

    /// The spaces that those with these marks have become.
    pub fn heirs(&self, marks: &[Mark]) -> Vec<SpaceId> {
        let is_heir = |&i: &usize| marks.iter().any(|mark| self.all[i].marks.contains(mark));
        (0..self.all.len()).filter(is_heir).map(SpaceId).collect()
    }

    fn remove(&mut self, name: &str) -> Outcome {
        let found = self.find(name)?;
        if found.len() == self.all.len() {
            return Err("it would leave no room".to_owned());
        }
        let done = format!("{} is removed, with its doors", self.all[found[0]].space);
        found.iter().rev().for_each(|&i| _ = self.all.remove(i));
        Ok(done)
    }

    /// For each room that was split, the spaces that each of its parts has become.
    pub fn parts(&self) -> Vec<Vec<Vec<SpaceId>>> {
        let heirs = |marks: &Vec<Mark>| marks.iter().map(|&mark| self.heirs(&[mark])).collect();
        self.splits.iter().map(heirs).collect()
    }

    /// The corrected plan, and the doors that have lost a room or their wall.
    pub fn finish(self) -> (Plan, Vec<Arc<Source>>) {
        let mut heirs = vec![Vec::new(); self.next_mark];
        for (i, room) in self.all.iter().enumerate() {
            room.marks.iter().for_each(|mark| heirs[mark.0].push(SpaceId(i)));
        }
        let plan = |id: &SpaceId| self.all[id.0].space.footprint();
        let heir =
            |old: SpaceId, at: Xy| least(heirs[old.0].iter().copied(), |id| -plan(id).depth(at));
        let is_orphan = |door: &&Door| {
            let at = door.aperture.sill().xy();
            let (near, far) = (heir(door.space, at), door.other().map(|other| heir(other, at)));
            near.is_none() || far == Some(None) || far == Some(near)
        };
        let orphans =
            self.doors.iter().filter(is_orphan).flat_map(|door| door.sources.clone()).collect();
        let run = |run: Run| {
            let [lower, upper] = run.spaces.map(|id| &heirs[id.0]);
            let pairs = lower.iter().flat_map(|a| upper.iter().map(move |b| [*a, *b]));
            let shared = |[a, b]: &[SpaceId; 2]| match &run.within {
                Some(well) => common_area(well, plan(a)) + common_area(well, plan(b)),
                None => common_area(plan(a), plan(b)),
            };
            Some(Run { spaces: least(pairs, |pair| -shared(pair))?, ..run })
        };
        let runs = self.runs.into_iter().filter_map(run).collect();
        let origin = |(i, room): (usize, &Room)| match room.space.origin {
            Origin::Flight { host, access } => match heir(host, access).filter(|host| host.0 < i) {
                Some(host) => Origin::Flight { host, access },
                None => Origin::Added,
            },
            other => other,
        };
        let origins = Vec::from_iter(self.all.iter().enumerate().map(origin));
        let all = self
            .all
            .into_iter()
            .zip(origins)
            .map(|(room, origin)| Space { origin, ..room.space })
            .collect();
        (
            Plan {
                spaces: Spaces { all, runs },
                doorways: self.doorways,
                obstacles: self.obstacles,
            },
            orphans,
        )
    }
}

impl Room {
    /// Returns whether that changes anything.
    fn take_on(&mut self, set: &Settings) -> bool {
        let Space { sources, kind, purpose, .. } = &mut self.space;
        let before = (sources[0].clone(), *kind, *purpose);
        sources[0] = Arc::new(set.over(&sources[0]));
        if let Some(stated) = set.role.and_then(Role::kind) {
            let kept = purpose.filter(|_| stated == CellKind::Room);
            (self.kind, *kind, *purpose) = (stated, Some(stated), set.purpose.or(kept));
        }
        before != (sources[0].clone(), *kind, *purpose)
    }

    /// With another shape it might not be taken for what it was.
    fn keep_kind(&mut self) {
        self.space.kind = Some(self.kind);
    }
}
