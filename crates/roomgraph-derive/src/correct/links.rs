//! The second step: the connections while they are being corrected.

use super::link::{Link, Location};
use super::rooms::{Deferred, Names, Outcome, Pending};
use crate::classify::TypedSpace;
use crate::connect::{Connections, Way};
use crate::recognise::Doorway;
use crate::shared::doubts::{About, Doubts};
use crate::topology::{Contacts, Door};
use roomgraph_geometry::crs::frame::Frame;
use roomgraph_geometry::primitives::vector::ordered;
use roomgraph_model::source::correction::{Correction, Fix};
use roomgraph_model::source::site::Site;
use roomgraph_model::{Diagnostic, Options, Source};
use rustc_hash::FxHashSet;
use std::sync::Arc;

pub(super) struct Links<'a> {
    pub all: Vec<Link>,
    /// The doors that stand in no wall.
    pub unused: Vec<Doorway>,
    pub spaces: &'a [TypedSpace],
    pub contacts: &'a Contacts,
    pub sites: &'a [Site],
    pub frame: &'a Frame,
    pub options: &'a Options,
    pub doubts: &'a mut Doubts,
}

/// Applies the entries that the first step left, and reports all entries. `doors` are all that were
/// found, including those that were then rejected as exits.
///
/// Returns the connections that have a shape, and those that have none.
pub(crate) fn apply(
    pending: Pending,
    (spaces, contacts): (&[TypedSpace], &Contacts),
    doors: Vec<Door>,
    derived: Connections,
    doubts: &mut Doubts,
    notes: &mut Vec<Diagnostic>,
) -> (Connections, Vec<Link>) {
    let Pending { sites, frame, options, entries, doorways, orphans, splits, stated, is_new } =
        pending;
    let all = (derived.doors.into_iter().map(|way| Link::of(way, Location::Door)))
        .chain(derived.passages.into_iter().map(|way| Link::of(way, Location::Passage)))
        .chain(derived.vertical.into_iter().map(|way| Link::of(way, Location::Vertical)));
    let mut links = Links {
        all: all.collect(),
        unused: doorways,
        spaces,
        contacts,
        sites,
        frame,
        options,
        doubts,
    };
    if let Some(stated) = stated {
        links.defer_to(stated, &is_new);
    }
    links.add_rejected(doors, &orphans);
    splits.iter().for_each(|parts| links.open_cuts(parts));
    for (entry, step) in entries {
        let outcome = match step {
            Deferred::Done(outcome) => outcome,
            // What a later entry makes void is no fault of the file.
            Deferred::Names(names) => links.apply(entry, &names).or_else(|cause| {
                let later = names.overtaken_by.ok_or(cause)?;
                Ok(format!("it has no effect, as other entries change rooms, first at {later}"))
            }),
        };
        notes.push(entry.account(outcome));
    }
    let (doors, passages, vertical) = (Vec::new(), Vec::new(), Vec::new());
    let (mut shaped, mut logical) =
        (Connections { doors, passages, vertical, ..derived }, Vec::new());
    for Link { connection, location, .. } in links.all.into_iter().filter(|link| !link.is_rejected)
    {
        match location {
            Location::Door(place) => shaped.doors.push(Way { connection, place }),
            Location::Passage(place) => shaped.passages.push(Way { connection, place }),
            Location::Vertical(place) => shaped.vertical.push(Way { connection, place }),
            Location::Logical { .. } => logical.push(Link::new(connection, location)),
        }
    }
    (shaped, logical)
}

impl Links<'_> {
    fn apply(&mut self, entry: &Correction, Names { named, recorded, .. }: &Names) -> Outcome {
        if named.iter().any(Vec::is_empty) {
            return Err("a later entry removes its room".to_owned());
        }
        match &entry.fix {
            Fix::Door(name) => self.set_door(name, recorded, entry, named.first()),
            Fix::Remove(name) => self.remove_door(name, recorded),
            Fix::Move(name, to) => self.move_door(name, recorded, *to),
            Fix::Connect(between, by) => self.connect(named, between, *by, entry),
            Fix::Disconnect(between) => self.disconnect(named, between),
            _ => self.confirm_added(entry, named.first()),
        }
    }

    /// Takes a link out, with the doubts about it, and describes it.
    pub fn remove(&mut self, i: usize) -> String {
        let link = self.all.remove(i);
        self.doubts.settle_way(link.point(self.spaces));
        link.describe(self.spaces)
    }

    /// Puts the stated links in place of the derived ones. Only the added doors stay, and the links of
    /// new spaces where none is stated.
    fn defer_to(&mut self, stated: Vec<Link>, is_new: &[bool]) {
        let joined = FxHashSet::from_iter(
            stated.iter().filter_map(|link| link.connection.pair()).map(ordered),
        );
        self.all.retain(|Link { connection, location, .. }| {
            let is_stated = connection.pair().is_some_and(|pair| joined.contains(&ordered(pair)));
            matches!(location, Location::Door(_))
                || !is_stated && connection.spaces().any(|id| is_new[id])
        });
        let kept = Vec::from_iter(self.all.iter().map(|link| link.point(self.spaces)));
        self.doubts.settle(|about| match about {
            About::Way(at) => !kept.contains(at),
            other => matches!(other, About::UnusedStairs(_)),
        });
        self.all.splice(0..0, stated);
    }

    /// Adds the doors that make no connection, so that entries can name them. `orphans` are the doors
    /// that have lost a room or their wall: they become no exits, and nothing is reported of them.
    fn add_rejected(&mut self, doors: Vec<Door>, orphans: &[Arc<Source>]) {
        let placed =
            FxHashSet::from_iter(doors.iter().flat_map(|door| &door.sources).map(Arc::as_ptr));
        self.unused.retain(|door| !placed.contains(&Arc::as_ptr(&door.source)));
        let exits = self.all.iter().filter(|link| link.connection.other.is_none());
        let exits = Vec::from_iter(exits.map(|link| link.point(self.spaces)));
        let rejected = doors
            .into_iter()
            .filter(|door| door.other().is_none() && !exits.contains(&door.aperture.sill()));
        self.all.extend(
            rejected
                .map(|door| Link { is_rejected: true, ..Link::of(door.into(), Location::Door) }),
        );
        for link in self.all.iter_mut().filter(|link| link.connection.other.is_none()) {
            if link.connection.sources.first().is_some_and(|door| orphans.contains(door)) {
                link.is_rejected = true;
                self.doubts.settle_way(link.point(self.spaces));
            }
        }
        self.doubts
            .settle(|about| matches!(about, About::UnusedDoor(door) if orphans.contains(door)));
    }
}
