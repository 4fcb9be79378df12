//! Changes, moves and removes doors, and confirms or rejects exits.

use super::apertures::NEAR;
use super::link::{Link, Location, with_settings};
use super::links::Links;
use super::rooms::{Outcome, cause_of};
use super::routing::door_candidate;
use crate::shared::doubts::About;
use crate::spaces::SpaceId;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::{Shape, Xy};
use roomgraph_model::indoor::{ConnectionKind, Flow};
use roomgraph_model::source::correction::Correction;
use roomgraph_model::{Connection, Fact, Source};
use roomgraph_rules::names::resolver::{self, Candidate, Extent};
use std::sync::Arc;

impl Links<'_> {
    /// The positions, ascending, among the links and then the unused doors. `what` is for the message.
    /// The door must still belong to each of the `recorded` rooms.
    fn find(
        &self,
        name: &str,
        recorded: &[Vec<SpaceId>],
        what: &str,
    ) -> Result<Vec<usize>, String> {
        let links = self.all.iter().map(|link @ Link { connection, location, .. }| Candidate {
            // The flight of a way between floors is named as a room.
            sources: if let Location::Vertical(_) = location { &[] } else { &connection.sources },
            level: Some(self.spaces[connection.space].level.clone()),
            extent: Extent::Lines(link.lines()),
            building: self.sites[self.spaces[connection.space].site]
                .building_of(&self.spaces[connection.space].sources),
        });
        let unused = self.unused.iter().map(door_candidate);
        let candidates = Vec::from_iter(links.chain(unused));
        // A point means a door that is in use, rather than an unused one that is drawn over it. Only
        // `remove` may be meant for the latter.
        let is_in_use = name.starts_with('@') && (what == "door" || !recorded.is_empty());
        let in_use = &candidates[..self.all.len()];
        let has_one = is_in_use && !resolver::matches(name, in_use, self.frame).is_empty();
        let candidates = if has_one { in_use } else { &candidates };
        let mut found = resolver::matches(name, candidates, self.frame);
        let belongs = |&i: &usize| {
            let joins = |room: &Vec<SpaceId>| {
                self.all
                    .get(i)
                    .is_some_and(|link| link.connection.spaces().any(|id| room.contains(&id)))
            };
            recorded.iter().all(joins)
        };
        match found.first().and_then(|&i| self.all.get(i)) {
            _ if recorded.is_empty() => resolver::resolve(name, candidates, self.frame),
            Some(link) if !found.iter().any(belongs) => {
                return Err(format!(
                    "it is stale, as it was written for a door of other rooms than {}",
                    link.describe(self.spaces)
                ));
            }
            _ => {
                found.retain(belongs);
                resolver::one_feature(found, candidates)
            }
        }
        .map_err(|miss| cause_of(miss, what, name))
    }

    /// Puts a door into the wall of its level that is nearest to a point, with all its attributes.
    pub(super) fn move_door(&mut self, name: &str, recorded: &[Vec<SpaceId>], to: Xy) -> Outcome {
        let (found, to) =
            (self.find(name, recorded, "door")?, resolver::from_source(to, self.frame)?);
        let (&[i], Some(Link { connection: old, location: Location::Door(aperture), .. })) =
            (&found[..], self.all.get(found[0]))
        else {
            return Err(format!("{name:?} is not one door in a wall"));
        };
        let (width, level) = (aperture.faces[0].length(), &self.spaces[old.space].level);
        let rooms = (0..self.spaces.len()).map(SpaceId);
        let rooms = Vec::from_iter(rooms.filter(|&id| {
            let room = &self.spaces[id];
            let is_own = old.spaces().any(|own| own == id);
            room.kind.is_space()
                && (is_own || room.level == *level)
                && room.footprint().bounds().widened(2.0 * NEAR).covers(to)
        }));
        let inner = self
            .between([&rooms, &rooms], Some(to), width)
            .map(|([a, b], place)| (a, Some(b), place));
        let outer = self.outwards(&rooms, Some(to), width).map(|(id, place)| (id, None, place));
        let (space, other, place) =
            least(inner.into_iter().chain(outer), |(.., place)| place.centre_line().distance(to))
                .ok_or("no wall at that point can take a door")?;
        let flow = match old.flow {
            flow if Some(space) != old.other && other != Some(old.space) => flow,
            Flow::Forward => Flow::Backward,
            Flow::Backward => Flow::Forward,
            Flow::Both => Flow::Both,
        };
        let kind = match (other, old.kind) {
            (None, _) => ConnectionKind::Exit,
            (_, ConnectionKind::Exit) => ConnectionKind::Door,
            (_, kind) => kind,
        };
        let assumed = old.assumed - (Fact::Door | Fact::Exit);
        let link = Link::new(
            Connection { space, other, flow, kind, assumed, ..old.clone() },
            Location::Door(place),
        );
        self.doubts.settle_way(self.all[i].point(self.spaces));
        self.all[i] = link;
        Ok(format!("{} is moved there", self.all[i].describe(self.spaces)))
    }

    pub(super) fn remove_door(&mut self, name: &str, recorded: &[Vec<SpaceId>]) -> Outcome {
        let mut removed = String::new();
        for i in self.find(name, recorded, "room or door")?.into_iter().rev() {
            removed = match i.checked_sub(self.all.len()) {
                None => self.remove(i),
                Some(i) => {
                    let door = self.unused.remove(i).source;
                    self.doubts.settle(|about| *about == About::UnusedDoor(door.clone()));
                    format!("door {door}")
                }
            };
        }
        Ok(removed + " is removed")
    }

    pub(super) fn set_door(
        &mut self,
        name: &str,
        recorded: &[Vec<SpaceId>],
        entry: &Correction,
        into: Option<&Vec<SpaceId>>,
    ) -> Outcome {
        // All changes are made on copies first, so that an entry does all that it says or nothing.
        let changed = |i: usize| {
            let link = self.all.get(i).ok_or(format!("door {name:?} stands in no wall"))?;
            match (&link.location, entry.set.exit, link.connection.other) {
                (Location::Passage(_), ..) if link.connection.sources.is_empty() => {
                    Err(format!("{name:?} is an open passage, and no door"))
                }
                (_, Some(true), Some(_)) => {
                    Err(format!("{} has a room on each side", link.describe(self.spaces)))
                }
                (_, None, _) if link.is_rejected => {
                    Err(format!("door {name:?} leads nowhere; set exit = true as well"))
                }
                _ => Ok((i, with_settings(link.connection.clone(), entry, into)?)),
            }
        };
        let changes = self
            .find(name, recorded, "door")?
            .into_iter()
            .map(changed)
            .collect::<Result<Vec<_>, _>>()?;
        let (mut is_needed, mut door) = (false, String::new());
        for (i, new) in changes.into_iter().rev() {
            let link = &mut self.all[i];
            let (old, is_rejected) =
                (&link.connection, entry.set.exit == Some(false) && new.other.is_none());
            is_needed |=
                (old.flow, old.width, old.assumed, old.kind, &old.sources, link.is_rejected)
                    != (new.flow, new.width, new.assumed, new.kind, &new.sources, is_rejected);
            is_needed |=
                entry.set.exit.is_some() && self.doubts.settle_way(link.point(self.spaces));
            (link.connection, link.is_rejected) = (new, is_rejected);
            door = link.describe(self.spaces);
        }
        match (is_needed, entry.set.exit) {
            (false, _) => Err(format!("it is no longer needed, as door {name:?} is so already")),
            (_, Some(false)) => Ok(format!("{door} is no exit")),
            (_, Some(true)) => Ok(format!("{door} is confirmed")),
            (_, None) => Ok(format!("{door} is changed")),
        }
    }

    /// Finishes a door that the first step added. With one room it is an exit, on whatever floor.
    pub(super) fn confirm_added(
        &mut self,
        entry: &Correction,
        into: Option<&Vec<SpaceId>>,
    ) -> Outcome {
        let is_added = |door: &Arc<Source>| {
            (&door.file, door.place) == (&entry.source.file, entry.source.place)
        };
        let Some(i) = self.all.iter().position(|link| link.connection.sources.iter().any(is_added))
        else {
            self.doubts.settle(|about| matches!(about, About::UnusedDoor(door) if is_added(door)));
            return Err("the door stands in no wall".to_owned());
        };
        let link = &self.all[i];
        if !link.connection.sources.iter().all(is_added) {
            return Err(match link.is_rejected {
                true => "there is a door already; set exit = true on that".to_owned(),
                false => {
                    format!("it is no longer needed, as {} is there", link.describe(self.spaces))
                }
            });
        }
        self.doubts.settle_way(link.point(self.spaces));
        let connection = with_settings(link.connection.clone(), entry, into)
            .inspect_err(|_| _ = self.all.remove(i))?;
        (self.all[i].connection, self.all[i].is_rejected) = (connection, false);
        Ok(format!("{} is added", self.all[i].describe(self.spaces)))
    }
}
