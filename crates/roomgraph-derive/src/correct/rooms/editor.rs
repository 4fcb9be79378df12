//! The spaces while they are being corrected, and how an entry finds one.

use crate::correct::routing::door_candidate;
use crate::recognise::{Doorway, Leaf, Obstacle};
use crate::spaces::Space;
use itertools::Itertools;
use roomgraph_geometry::crs::frame::Frame;
use roomgraph_geometry::{Bounds, Shape, Vector, Xy};
use roomgraph_model::source::correction::OUTSIDE;
use roomgraph_model::source::correction::{Fingerprint, Settings};
use roomgraph_model::source::site::Site;
use roomgraph_model::{CellKind, Level, Options, Role, Source};
use roomgraph_rules::names::fingerprints::{self, describe, is_same_room};
use roomgraph_rules::names::resolver::{self, Candidate, Extent, Miss, REACH};
use std::sync::Arc;

/// A point this near (m) to a door means the door, even in the middle of a room.
const STRAY: f64 = 0.1;

/// What an entry did, or why it does not apply.
pub(in crate::correct) type Outcome = Result<String, String>;

/// Identifies a space through all changes, and passes to the spaces that are made of it. The tag of
/// an uncorrected space is its position in the list.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Tag(pub usize);

#[derive(Clone)]
pub(super) struct EditedSpace {
    pub space: Space,
    /// Its level and kind as the user saw them, in the uncorrected result.
    pub level: Level,
    pub kind: CellKind,
    /// Those of its ancestors, and last its own.
    pub tags: Vec<Tag>,
    /// Whether it was added or retyped, so that a stated graph does not say how it is connected.
    pub is_new: bool,
}

pub(super) struct Rooms<'a> {
    pub all: Vec<EditedSpace>,
    pub doorways: Vec<Doorway>,
    pub obstacles: Vec<Obstacle>,
    /// The parts of each room that was split.
    pub splits: Vec<Vec<Tag>>,
    /// For each tag, its space as it was when it got the tag.
    pub fingerprints: Vec<Fingerprint>,
    /// The number of the entry that is being applied.
    pub turn: usize,
    /// The spaces whose doors an entry may have changed, each with the number of that entry.
    pub disturbed: Vec<(Tag, usize)>,
    pub sites: &'a [Site],
    pub frame: &'a Frame,
    pub options: &'a Options,
}

/// Says why a name does not resolve. `what` is such as `room`.
pub(in crate::correct) fn cause_of(miss: Miss, what: &str, name: &str) -> String {
    match miss {
        Miss::Nothing if name == "exit" => {
            format!("there is no {what} \"exit\"; the outside is called {OUTSIDE:?}")
        }
        Miss::Nothing => format!("there is no {what} {name:?}"),
        Miss::Ambiguous(list) => format!("{name:?} fits more than one {what}: {list}"),
    }
}

impl Rooms<'_> {
    fn candidate<'a>(&'a self, room: &'a EditedSpace) -> Candidate<'a> {
        Candidate {
            sources: &room.space.sources,
            building: self.sites[room.space.site].building_of(&room.space.sources),
            level: Some(room.level.clone()),
            extent: Extent::Floor(room.space.footprint()),
        }
    }

    pub fn candidates(&self) -> Vec<Candidate<'_>> {
        self.all.iter().map(|room| self.candidate(room)).collect()
    }

    /// The spaces among which a name resolves as it does among all. A file may have an entry for every
    /// room, and those name them by an id or a key's point.
    fn shortlist(&self, name: &str) -> Vec<usize> {
        let having =
            |test: &dyn Fn(&EditedSpace) -> bool| self.all.iter().positions(test).collect_vec();
        let is_called = |room: &EditedSpace, test: &dyn Fn(&Source) -> bool| {
            room.space.sources.iter().any(|source| test(source))
        };
        match name.starts_with('@').then(|| resolver::point_in(name, self.frame)).flatten() {
            Some((at, label)) => {
                // The resolver takes a label for a number only if no candidate has that label.
                let labelled = self.all.iter().position(|room| {
                    label.is_some_and(|label| room.level.label.eq_ignore_ascii_case(label))
                });
                let is_it = |source: &Source| {
                    [&source.id, &source.name].iter().any(|text| text.as_deref() == Some(name))
                };
                let near = having(&|room| {
                    room.space.volume.bounds().widened(REACH).covers(at) || is_called(room, &is_it)
                });
                near.into_iter().merge(labelled).dedup().collect()
            }
            None => {
                match having(&|room| is_called(room, &|source| source.lasting_id() == Some(name))) {
                    none if none.is_empty() => Vec::from_iter(0..self.all.len()),
                    some => some,
                }
            }
        }
    }

    pub fn find(&self, name: &str) -> Result<Vec<usize>, String> {
        let rooms = self.shortlist(name);
        let candidates = Vec::from_iter(rooms.iter().map(|&i| self.candidate(&self.all[i])));
        let found = resolver::resolve(name, &candidates, self.frame)
            .map_err(|miss| cause_of(miss, "room", name))?;
        Ok(found.into_iter().map(|i| rooms[i]).collect())
    }

    /// The spaces that a name means, unless they are not those that it meant when it was recorded.
    pub fn find_same(&self, name: &str, was: Option<&Fingerprint>) -> Result<Vec<usize>, String> {
        let found = self.find(name);
        let Some(was) = was else { return found };
        let stale = format!("it is stale, as it was written for {} at {name}", describe(was));
        let found = found.map_err(|cause| format!("{stale}: {cause}"))?;
        let (room, is_same) = (&self.all[found[0]], |now| is_same_room(was, now, self.frame));
        // A page with no server does not show what the entries before this one do to a room.
        let (now, mut earlier) =
            (room.fingerprint(self.frame), room.tags.iter().map(|tag| &self.fingerprints[tag.0]));
        match is_same(&now) || earlier.any(is_same) {
            true => Ok(found),
            false => Err(format!(
                "{stale}, and the room there is now {}, centred at {},{}",
                describe(&now),
                now.centre.x,
                now.centre.y
            )),
        }
    }

    pub fn disturb(&mut self, found: &[usize]) {
        let tags = found.iter().flat_map(|&i| &self.all[i].tags);
        self.disturbed.extend(tags.map(|&tag| (tag, self.turn)));
    }

    /// The spaces that come within a wall's thickness of a box.
    pub fn around(&self, bounds: Bounds) -> Vec<usize> {
        let reach = bounds.widened(self.options.max_wall);
        (0..self.all.len())
            .filter(|&i| self.all[i].space.volume.bounds().intersects(reach))
            .collect()
    }

    /// Takes points from the source's coordinates to the working frame.
    pub fn local(&self, points: &[Xy]) -> Result<Vec<Xy>, String> {
        points.iter().map(|&point| resolver::from_source(point, self.frame)).collect()
    }

    /// The spaces around the drawn doors that a name means, and around its point, where a door may be derived.
    pub fn at_door(&self, name: &str) -> Vec<usize> {
        let doors = Vec::from_iter(self.doorways.iter().map(door_candidate));
        let found = resolver::matches(name, &doors, self.frame).into_iter();
        let leaves = found.flat_map(|i| self.doorways[i].leaves.iter());
        let middles = leaves.map(|leaf| leaf.outline.centre.at((leaf.sill + leaf.head) / 2.0));
        let at_point = resolver::point_in(name, self.frame).map(|(at, level)| {
            let is_near = |&i: &usize| {
                self.all[i].space.footprint().bounds().widened(self.options.max_wall).covers(at)
            };
            resolver::on_level(
                level,
                (0..self.all.len()).filter(is_near).collect(),
                &self.candidates(),
            )
        });
        middles
            .flat_map(|middle| self.around(Bounds::of([middle])))
            .chain(at_point.into_iter().flatten())
            .collect()
    }

    /// Refuses to reshape cells that have no shape, such as those of a pedestrian network.
    pub fn require_shapes(&self, found: &[usize]) -> Result<(), String> {
        match found.iter().any(|&i| self.all[i].space.volume.is_mark()) {
            true => Err("the input has no floors to merge, split, move or add to".to_owned()),
            false => Ok(()),
        }
    }

    /// A point means the room if it is well inside that, and else a door in its wall.
    pub fn means_room(&self, name: &str) -> Result<bool, String> {
        let found = match resolver::resolve(name, &self.candidates(), self.frame) {
            Err(Miss::Nothing) => return Ok(false),
            Err(_) if resolver::point_in(name, self.frame).is_some() => return Ok(false),
            found => found.map_err(|miss| cause_of(miss, "room", name))?,
        };
        let room = &self.all[found[0]].space;
        if let Some((at, _)) = resolver::point_in(name, self.frame) {
            let is_here = |leaf: &Leaf| leaf.outline.spine().distance(at) < STRAY;
            let level = &self.all[found[0]].level;
            let is_stray = |door: &Doorway| {
                door.leaves.iter().any(is_here)
                    && door.level.as_ref().is_none_or(|stated| stated.label == level.label)
            };
            if self.doorways.iter().any(is_stray) {
                return Ok(false);
            }
            let deepest = room.footprint().depth(room.volume.inner_point().xy());
            return Ok(room.footprint().depth(at) > REACH.min(deepest / 2.0));
        }
        let candidate = |sources| Candidate {
            building: None,
            sources,
            level: None,
            extent: Extent::Lines(Vec::new()),
        };
        let doors = self.doorways.iter().map(|door| candidate(std::slice::from_ref(&door.source)));
        let both = Vec::from_iter(std::iter::once(candidate(&room.sources)).chain(doors));
        match resolver::by_word(name, &both)[..] {
            [] | [0] => Ok(true),
            [0, ..] => Err(format!("{name:?} fits both a room and a door; give x,y,level")),
            _ => Ok(false),
        }
    }

    /// The space with a new tag of its own.
    pub fn tagged(&mut self, mut room: EditedSpace) -> EditedSpace {
        room.tags.push(Tag(self.fingerprints.len()));
        self.fingerprints.push(room.fingerprint(self.frame));
        room
    }

    pub fn remove(&mut self, name: &str) -> Outcome {
        let found = self.find(name)?;
        if found.len() == self.all.len() {
            return Err("it would leave no room".to_owned());
        }
        self.disturb(&found);
        let done = format!("{} is removed, with its doors", self.all[found[0]].space);
        found.iter().rev().for_each(|&i| _ = self.all.remove(i));
        Ok(done)
    }
}

impl EditedSpace {
    pub fn fingerprint(&self, frame: &Frame) -> Fingerprint {
        let plan = self.space.footprint();
        fingerprints::of(&self.space.sources[0], plan.centre(), plan.area(), frame)
    }

    /// Sets its attributes, and returns whether that changes anything.
    pub fn set(&mut self, set: &Settings) -> bool {
        let Space { sources, kind, purpose, .. } = &mut self.space;
        let before = (sources[0].clone(), *kind, *purpose);
        sources[0] = Arc::new(set.over(&sources[0]));
        if let Some(stated) = set.role.and_then(Role::kind) {
            let kept = purpose.filter(|_| stated == CellKind::Room);
            (self.kind, *kind, *purpose) = (stated, Some(stated), set.purpose.or(kept));
        }
        self.is_new |= before.1 != *kind;
        before != (sources[0].clone(), *kind, *purpose)
    }

    /// Fixes its kind, which a new shape might otherwise change.
    pub fn keep_kind(&mut self) {
        self.space.kind = Some(self.kind);
    }
}
