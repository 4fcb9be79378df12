//! Changes and removes doors, and makes and unmakes exits.

use super::names::{Extent, Thing};
use super::{Outcome, Ways};
use crate::connect::Way;
use crate::recognise::Doorway;
use crate::spaces::SpaceId;
use crate::topology::{Aperture, Door};
use roomgraph_geometry::tolerance::SURVEY;
use roomgraph_geometry::{Vector, Xyz, xy};
use roomgraph_model::indoor::{ConnectionKind, Evidence, Flow};
use roomgraph_model::source::correction::{Correction, Settings};
use roomgraph_model::source::rules::OneWay;
use roomgraph_model::{Code, Connection, Diagnostic, Role, Source};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// What is said at the place of a way, and is settled by whatever the user says of that.
const DOUBTS: [Code; 5] = [
    Code::DoorNotExit,
    Code::ExitDoubtful,
    Code::DoorInferred,
    Code::OpenPassage,
    Code::StairsAssumed,
];

/// A door among those that can be named.
#[derive(Clone, Copy)]
enum Found {
    Kept(usize),
    Dropped(usize),
    Passage(usize),
    Unused(usize),
}

fn is_about(note: &Diagnostic, source: &Source) -> bool {
    let own = Diagnostic::new(note.code, "").about(source);
    (&note.file, &note.place, &note.feature) == (&own.file, &own.place, &own.feature)
}

/// Sets what a door and a way between floors have alike. `into` are the spaces that it may only
/// lead into.
pub(super) fn take_on(
    way: &mut Connection<SpaceId>,
    set: &Settings,
    into: Option<&Vec<SpaceId>>,
) -> Result<(), String> {
    let is_vertical = matches!(way.kind, ConnectionKind::Vertical(_));
    let leads_into = |id: Option<SpaceId>| id.zip(into).is_some_and(|(id, all)| all.contains(&id));
    way.flow = match &set.one_way {
        None => way.flow,
        Some(None) => Flow::Both,
        Some(Some(OneWay::Out)) if way.other.is_none() => Flow::Forward,
        Some(Some(OneWay::In)) if way.other.is_none() => Flow::Backward,
        Some(Some(OneWay::Up)) if is_vertical => Flow::Forward,
        Some(Some(OneWay::Down)) if is_vertical => Flow::Backward,
        _ if leads_into(way.other) => Flow::Forward,
        _ if leads_into(Some(way.space)) => Flow::Backward,
        _ => return Err("its oneway names neither side of the way".to_owned()),
    };
    way.width = set.width.or(way.width);
    way.assumed = set.remaining(way.assumed);
    if let Some(role) = set.role.filter(|_| !is_vertical) {
        let (kind, evidence) = match role {
            Role::Opening => (ConnectionKind::Passage, Evidence::Opening),
            _ => (ConnectionKind::Door, Evidence::Door),
        };
        (way.kind, way.evidence) = (if way.other.is_some() { kind } else { way.kind }, evidence);
    }
    if let Some(source) = way.sources.first_mut() {
        *source = Arc::new(set.over(source));
    }
    Ok(())
}

impl Ways<'_> {
    /// Gathers the doors that make no connection. One that led to a room that is gone is no exit.
    pub(super) fn sort_out(
        &mut self,
        doors: Vec<Door>,
        doorways: Vec<Doorway>,
        orphans: &[Arc<Source>],
    ) {
        let placed: FxHashSet<_> =
            doors.iter().flat_map(|door| &door.sources).map(Arc::as_ptr).collect();
        self.unused = doorways;
        self.unused.retain(|door| !placed.contains(&Arc::as_ptr(&door.source)));
        let exits = Vec::from_iter(
            self.all
                .doors
                .iter()
                .filter(|way| way.connection.other.is_none())
                .map(|way| way.place.sill()),
        );
        let is_dropped =
            |door: &Door| door.other().is_none() && !exits.contains(&door.aperture.sill());
        self.dropped = doors.into_iter().filter(is_dropped).map(Way::from).collect();

        let is_orphan = |way: &Way<Aperture>| {
            way.connection.other.is_none() && orphans.contains(&way.connection.sources[0])
        };
        self.dropped.extend(self.all.doors.extract_if(.., |way| is_orphan(way)));
        for sill in Vec::from_iter(
            self.dropped.iter().filter(|way| is_orphan(way)).map(|way| way.place.sill()),
        ) {
            self.settle(sill);
        }
        orphans.iter().for_each(|source| self.settle_unused(source));
    }

    /// Takes back the doubts about the way at some place. Returns whether there were any.
    pub(super) fn settle(&mut self, at: Xyz) -> bool {
        let is_here =
            |[x, y, z]: [f64; 3]| xy(x, y).distance(at.xy()) < SURVEY && (z - at.z).abs() < SURVEY;
        let is_doubt = |note: &mut Diagnostic| {
            DOUBTS.contains(&note.code) && note.position.is_some_and(is_here)
        };
        self.notes.extract_if(.., is_doubt).count() > 0
    }

    fn settle_unused(&mut self, source: &Source) {
        self.notes.retain(|note| note.code != Code::DoorUnused || !is_about(note, source));
    }

    /// In ascending order within each kind.
    fn find(&self, name: &str, what: &str) -> Result<Vec<Found>, String> {
        let level = |way: &Connection<SpaceId>| Some(self.spaces[way.space].level.clone());
        let doors = self.all.doors.iter().chain(&self.dropped).map(|way| Thing {
            sources: &way.connection.sources,
            level: level(&way.connection),
            extent: Extent::Lines([&way.place.faces[..], &[way.place.centre_line()]].concat()),
        });
        let passages = self.all.passages.iter().map(|way| Thing {
            sources: &way.connection.sources,
            level: level(&way.connection),
            extent: Extent::Lines(way.place.line.clone()),
        });
        let unused = self.unused.iter().map(|door| Thing {
            sources: std::slice::from_ref(&door.source),
            level: door.level.as_ref().map(|level| level.or_number(f64::MAX)),
            extent: Extent::Lines(door.leaves.iter().map(|leaf| leaf.outline.spine()).collect()),
        });
        let things = Vec::from_iter(doors.chain(passages).chain(unused));
        let all = Vec::from_iter(
            ((0..self.all.doors.len()).map(Found::Kept))
                .chain((0..self.dropped.len()).map(Found::Dropped))
                .chain((0..self.all.passages.len()).map(Found::Passage))
                .chain((0..self.unused.len()).map(Found::Unused)),
        );
        let found = self.names.find(name, &things).map_err(|miss| miss.cause(what, name))?;
        Ok(found.into_iter().map(|i| all[i]).collect())
    }

    /// Such as `door "D1" between room "a" and the outside`.
    pub(super) fn describe(&self, way: &Connection<SpaceId>) -> String {
        let name = way.sources.first().filter(|own| own.id.is_some() || own.name.is_some());
        let name = name
            .map_or(format!("the {}", way.kind.name()), |own| format!("{} {own}", way.kind.name()));
        let other = way.other.map_or("the outside".to_owned(), |id| self.spaces[id].to_string());
        format!("{name} between {} and {other}", self.spaces[way.space])
    }

    pub(super) fn remove_door(&mut self, name: &str) -> Outcome {
        let mut done = String::new();
        for found in self.find(name, "room or door")?.into_iter().rev() {
            done = match found {
                Found::Kept(i) | Found::Dropped(i) => {
                    let list = if matches!(found, Found::Kept(_)) {
                        &mut self.all.doors
                    } else {
                        &mut self.dropped
                    };
                    let way = list.remove(i);
                    self.settle(way.place.sill());
                    self.describe(&way.connection)
                }
                Found::Passage(i) => self.close(i),
                Found::Unused(i) => {
                    let door = self.unused.remove(i);
                    self.settle_unused(&door.source);
                    format!("door {}", door.source)
                }
            };
        }
        Ok(done + " is removed")
    }

    /// Removes an open passage, and says which it was.
    pub(super) fn close(&mut self, passage: usize) -> String {
        let Way { connection, place } = self.all.passages.remove(passage);
        let floor = self.spaces[connection.space].volume.floor();
        self.settle(roomgraph_geometry::primitives::chain::halfway(&place.line).at(floor));
        self.describe(&connection)
    }

    pub(super) fn set_door(
        &mut self,
        name: &str,
        entry: &Correction,
        into: Option<&Vec<SpaceId>>,
    ) -> Outcome {
        let found = self.find(name, "door")?;
        // Each is changed as a copy first, so that an entry does all that it says or nothing.
        let mut changes = Vec::new();
        for found in found {
            let (way, is_kept) = match found {
                Found::Kept(i) => (&self.all.doors[i], true),
                Found::Dropped(i) => (&self.dropped[i], false),
                Found::Passage(_) => {
                    return Err(format!("{name:?} is an open passage, and no door"));
                }
                Found::Unused(_) => return Err(format!("door {name:?} stands in no wall")),
            };
            let (old, mut new) = (&way.connection, way.connection.clone());
            match (entry.set.exit, old.other) {
                (Some(true), Some(_)) => {
                    return Err(format!("{} has a room on each side", self.describe(old)));
                }
                (None, None) if !is_kept => {
                    return Err(format!("door {name:?} leads nowhere; set exit = true as well"));
                }
                _ => take_on(&mut new, &entry.set, into)?,
            }
            let is_wanted = entry.set.exit != Some(false) || old.other.is_some();
            let is_same = (old.flow, old.width, old.assumed, old.kind, &old.sources, is_kept)
                == (new.flow, new.width, new.assumed, new.kind, &new.sources, is_wanted);
            changes.push((found, new, is_wanted, is_same));
        }
        let (mut is_needed, mut done, mut moved) = (false, String::new(), Vec::new());
        for (found, connection, is_wanted, is_same) in changes.into_iter().rev() {
            let place = match found {
                Found::Kept(i) if is_wanted => self.all.doors[i].place,
                Found::Kept(i) => self.all.doors.remove(i).place,
                Found::Dropped(i) => self.dropped.remove(i).place,
                Found::Passage(_) | Found::Unused(_) => continue,
            };
            is_needed |= !is_same | (entry.set.exit.is_some() && self.settle(place.sill()));
            done = self.describe(&connection);
            match found {
                Found::Kept(i) if is_wanted => self.all.doors[i].connection = connection,
                _ => moved.push((Way { connection, place }, is_wanted)),
            }
        }
        for (way, is_wanted) in moved {
            if is_wanted { &mut self.all.doors } else { &mut self.dropped }.push(way);
        }
        match (is_needed, entry.set.exit) {
            (false, _) => Err(format!("it is no longer needed, as door {name:?} is so already")),
            (_, Some(false)) => Ok(format!("{done} is no exit")),
            (_, Some(true)) => Ok(format!("{done} is confirmed")),
            (_, None) => Ok(format!("{done} is changed")),
        }
    }

    /// A door that was added is an exit if it has one room, on whatever floor.
    pub(super) fn confirm_added(
        &mut self,
        entry: &Correction,
        into: Option<&Vec<SpaceId>>,
    ) -> Outcome {
        let is_own =
            |own: &Arc<Source>| (&own.file, own.place) == (&entry.source.file, entry.source.place);
        let has_it = |way: &Way<Aperture>| way.connection.sources.iter().any(is_own);
        let is_only_it = |way: &Way<Aperture>| way.connection.sources.iter().all(is_own);
        self.all.doors.extend(self.dropped.extract_if(.., |way| is_only_it(way)));
        let Some(i) = self.all.doors.iter().position(has_it) else {
            if self.dropped.iter().any(has_it) {
                return Err("there is a door already; set exit = true on that".to_owned());
            }
            self.settle_unused(&Source::new(
                entry.source.file.clone(),
                entry.source.place,
                None,
                None,
            ));
            return Err("the door stands in no wall".to_owned());
        };
        if !is_only_it(&self.all.doors[i]) {
            let there = self.describe(&self.all.doors[i].connection);
            return Err(format!("it is no longer needed, as {there} is there"));
        }
        self.settle(self.all.doors[i].place.sill());
        if let Err(cause) = take_on(&mut self.all.doors[i].connection, &entry.set, into) {
            self.all.doors.remove(i);
            return Err(cause);
        }
        Ok(format!("{} is added", self.describe(&self.all.doors[i].connection)))
    }
}
