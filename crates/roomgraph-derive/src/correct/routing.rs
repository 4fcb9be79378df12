//! Gives each entry to the building that it concerns.

use super::rooms::{Plan, Uncorrected, cause_of};
use crate::recognise::Doorway;
use itertools::Itertools;
use roomgraph_geometry::crs::frame::Frame;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::{Shape, Xy};
use roomgraph_model::Diagnostic;
use roomgraph_model::source::correction::{Correction, Fix};
use roomgraph_model::source::site::Site;
use roomgraph_rules::names::resolver::{self, Candidate, Extent, Miss};

/// A building as the user saw it.
pub(crate) struct Addressee<'a> {
    pub plan: &'a Plan,
    pub uncorrected: &'a Uncorrected,
    pub sites: &'a [Site],
}

pub(super) fn door_candidate(door: &Doorway) -> Candidate<'_> {
    Candidate {
        sources: std::slice::from_ref(&door.source),
        level: door.level.as_ref().map(|level| level.or_number(f64::MAX)),
        extent: Extent::Lines(door.leaves.iter().map(|leaf| leaf.outline.spine()).collect()),
        building: None,
    }
}

/// The rooms or the doors of all buildings.
#[derive(Default)]
struct Directory<'a> {
    candidates: Vec<Candidate<'a>>,
    buildings: Vec<usize>,
}

struct Router<'a> {
    rooms: Directory<'a>,
    doors: Directory<'a>,
    /// The names that earlier entries gave, and those that they took away, each with its building.
    given: Vec<(String, usize)>,
    taken: Vec<(String, usize)>,
    /// The input files of each building.
    files: Vec<Vec<&'a str>>,
    frame: &'a Frame,
}

/// The entries of each building, in their order. Those that fit no single building are reported.
pub(crate) fn route(
    entries: &[Correction],
    buildings: &[Addressee],
    frame: &Frame,
    notes: &mut Vec<Diagnostic>,
) -> Vec<Vec<Correction>> {
    if buildings.len() < 2 {
        return vec![entries.to_vec()];
    }
    let (mut router, mut routed) =
        (Router::new(buildings, frame), vec![Vec::new(); buildings.len()]);
    for entry in entries {
        match router.building_of(entry) {
            Ok(building) => {
                router.record(entry, building);
                routed[building].push(entry.clone());
            }
            Err(cause) => notes.push(entry.account(Err(cause))),
        }
    }
    routed
}

impl<'a> Router<'a> {
    fn new(buildings: &[Addressee<'a>], frame: &'a Frame) -> Self {
        let (mut rooms, mut doors) = (Directory::default(), Directory::default());
        for (i, &Addressee { plan, uncorrected, sites }) in buildings.iter().enumerate() {
            let first = rooms.candidates.len();
            rooms.candidates.extend(plan.spaces.all.iter().zip(&uncorrected.spaces).map(
                |(space, (level, _))| Candidate {
                    sources: &space.sources,
                    level: Some(level.clone()),
                    extent: Extent::Floor(space.footprint()),
                    building: sites[space.site].building_of(&space.sources),
                },
            ));
            let name = rooms.candidates[first..]
                .iter()
                .map(|room| &room.building)
                .all_equal_value()
                .ok()
                .cloned()
                .flatten();
            doors.candidates.extend(
                plan.doorways
                    .iter()
                    .map(|door| Candidate { building: name.clone(), ..door_candidate(door) }),
            );
            for directory in [&mut rooms, &mut doors] {
                directory.buildings.resize(directory.candidates.len(), i);
            }
        }
        let files = |building: &Addressee<'a>| {
            building.plan.spaces.all.iter().map(|space| &*space.sources[0].file).dedup().collect()
        };
        Self {
            files: buildings.iter().map(files).collect(),
            rooms,
            doors,
            given: Vec::new(),
            taken: Vec::new(),
            frame,
        }
    }

    /// The buildings of the input that the entry's file lies beside, or else all.
    fn scope(&self, entry: &Correction) -> Vec<usize> {
        let stem = entry.source.file.strip_suffix(".corrections.toml");
        let is_beside = |file: &&str| {
            stem.and_then(|stem| file.strip_prefix(stem))
                .is_some_and(|rest| rest.is_empty() || rest.starts_with(['.', '/', '\\']))
        };
        let beside =
            Vec::from_iter(self.files.iter().positions(|files| files.iter().any(is_beside)));
        if beside.is_empty() { (0..self.files.len()).collect() } else { beside }
    }

    /// An entry whose names fit nothing goes to the first building of its scope, which then says so.
    fn building_of(&self, entry: &Correction) -> Result<usize, String> {
        let scope = &self.scope(entry);
        let at = |point: Option<&Xy>| {
            Ok(point
                .map(|&point| resolver::from_source(point, self.frame))
                .transpose()?
                .and_then(|at| self.nearest(at, scope))
                .unwrap_or(scope[0]))
        };
        let (rooms, doors) = (&self.rooms, &self.doors);
        let (names, directories) = match &entry.fix {
            Fix::AddRoom(rings) => return at(rings.iter().flatten().next()),
            Fix::AddDoor(points) => return at(points.first()),
            Fix::InferDoors => return at(None),
            Fix::Room(name) | Fix::Split(name, _) => (vec![name], vec![rooms]),
            Fix::Door(name) | Fix::Move(name, _) => (vec![name], vec![doors]),
            Fix::Remove(name) => (vec![name], vec![rooms, doors]),
            Fix::Merge(names) => (names.iter().collect(), vec![rooms]),
            Fix::Connect(ends, _) | Fix::Disconnect(ends) => {
                (std::iter::once(&ends.room).chain(&ends.other).collect(), vec![rooms])
            }
        };
        let found = names.iter().map(|name| self.of_name(name, &directories, scope));
        let found = found.filter_map(Result::transpose).collect::<Result<Vec<_>, _>>()?;
        match found.into_iter().all_equal_value() {
            Err(Some(_)) => {
                Err("its rooms are in buildings that stand apart; add the room that joins them"
                    .to_owned())
            }
            only => Ok(only.unwrap_or(scope[0])),
        }
    }

    fn of_name(
        &self,
        name: &str,
        directories: &[&Directory],
        scope: &[usize],
    ) -> Result<Option<usize>, String> {
        if let [only] = scope {
            return Ok(Some(*only));
        }
        let matches = |all: &Directory| {
            let mut found = resolver::matches(name, &all.candidates, self.frame);
            found.retain(|&i| scope.binary_search(&all.buildings[i]).is_ok());
            found
        };
        let mut all = directories.iter().map(|&directory| (directory, matches(directory)));
        let (directory, found) =
            all.find(|(_, found)| !found.is_empty()).unwrap_or((directories[0], Vec::new()));
        let stated = found.iter().map(|&i| directory.buildings[i]);
        let is_shared = !stated.clone().all_equal();
        let stated = stated
            .filter(|&building| !is_shared || !self.taken.contains(&(name.to_owned(), building)));
        let word = name.rsplit_once('@').map_or(name, |(word, _)| word).to_lowercase();
        let given = self
            .given
            .iter()
            .filter(|(given, building)| *given == word && scope.contains(building))
            .map(|(_, building)| *building);
        match stated.chain(given).all_equal_value() {
            Ok(building) => Ok(Some(building)),
            Err(None) => {
                Ok(resolver::point_in(name, self.frame).and_then(|(at, _)| self.nearest(at, scope)))
            }
            Err(Some(_)) => {
                let list = resolver::list(found.iter().map(|&i| &directory.candidates[i]));
                Err(cause_of(Miss::Ambiguous(list), "room or door", name))
            }
        }
    }

    fn nearest(&self, at: Xy, scope: &[usize]) -> Option<usize> {
        let distance = |&i: &usize| match self.rooms.candidates[i].extent {
            Extent::Floor(plan) => -plan.depth(at),
            Extent::Lines(_) => f64::INFINITY,
        };
        let rooms = (0..self.rooms.candidates.len())
            .filter(|&i| scope.binary_search(&self.rooms.buildings[i]).is_ok());
        least(rooms, distance).map(|i| self.rooms.buildings[i])
    }

    fn record(&mut self, entry: &Correction, building: usize) {
        let (set, source) = (&entry.set, &entry.source);
        let names = [&set.id, &set.name, &set.number, &source.id, &source.name];
        self.given.extend(names.into_iter().flatten().map(|name| (name.to_lowercase(), building)));
        let lost = match &entry.fix {
            Fix::Remove(name) => Some(name),
            Fix::Room(name) | Fix::Door(name) if set.id.is_some() || set.name.is_some() => {
                Some(name)
            }
            _ => None,
        };
        // What is left of `BUILDING/WORD@PLACE` no longer fits that building.
        let word = lost.and_then(|name| name.split('@').next()?.rsplit('/').next());
        self.taken.extend(
            word.filter(|word| lost.is_some_and(|name| name != word))
                .map(|word| (word.to_owned(), building)),
        );
    }
}
