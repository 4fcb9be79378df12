//! Finds the spaces of each door, opening and closure surface.
//!
//! A door's spaces are those that one reaches by stepping out of each side along its normal. Every
//! door is used or reported.

use super::contacts::Contacts;
use super::door::Door;
use super::heading;
use super::wall_fit::DoorLocator;
use crate::recognise::{Doorway, DoorwayKind, Leaf};
use crate::shared::doubts::{About, Doubts};
use crate::spaces::Space;
use rayon::prelude::*;
use roomgraph_geometry::{Bounds, Vector, map_by_place};
use roomgraph_model::report::remedy::{Remedy, Subject};
use roomgraph_model::{Code, Diagnostic, Options};

pub(super) fn locate(
    spaces: &[Space],
    doorways: Vec<Doorway>,
    contacts: &Contacts,
    options: &Options,
    doubts: &mut Doubts,
    notes: &mut Vec<Diagnostic>,
) -> Vec<Door> {
    let sill = |leaf: &Leaf| leaf.outline.centre.at(leaf.sill);
    let place = |i: usize| Bounds::of(doorways[i].leaves.iter().map(sill));
    let found = map_by_place(doorways.len(), place, |i| {
        locate_one(&doorways[i], spaces, contacts, options)
    });

    let mut doors = Vec::with_capacity(found.len());
    for (doorway, (mut located, mut said, unused)) in doorways.iter().zip(found) {
        doors.append(&mut located);
        notes.append(&mut said);
        unused
            .into_iter()
            .for_each(|note| doubts.add(About::UnusedDoor(doorway.source.clone()), *note));
    }
    doorways.into_par_iter().for_each(drop);
    doors
}

/// The doors that a doorway makes, and why it makes none.
fn locate_one(
    doorway: &Doorway,
    spaces: &[Space],
    contacts: &Contacts,
    options: &Options,
) -> (Vec<Door>, Vec<Diagnostic>, Option<Box<Diagnostic>>) {
    let mut doors = Vec::with_capacity(doorway.leaves.len());
    let mut failure = ("it has no geometry".to_owned(), None);
    let (sides, walled) = (&contacts.adjacency.sides, &contacts.walled_shares);
    for leaf in &doorway.leaves {
        match (DoorLocator { doorway, leaf, spaces, sides, walled, options }).doors() {
            Ok(found) => doors.extend(found),
            Err(cause) => failure = (cause, Some(leaf.outline.centre.at(leaf.sill))),
        }
    }
    let notes = doors.iter_mut().filter_map(|door| heading::set(door, doorway, spaces)).collect();
    // Closure surfaces also close shafts, voids and the building's outer shell.
    let unused = (doors.is_empty() && doorway.kind != DoorwayKind::Closure).then(|| {
        let (cause, spot) = failure;
        let message = format!("{} {} is not used: {cause}", doorway.kind.name(), doorway.source);
        let mut note = Diagnostic::new(Code::DoorUnused, message).about(&doorway.source);
        note.position = spot.map(|spot| spot.to_array());
        let level = doorway.level.as_ref().map(|level| &level.label);
        let subject = spot.map(|spot| Subject::new(&doorway.source, spot.xy(), level));
        let note = note.settled_by(subject.map(Remedy::Remove)).on_level(level.map(|l| &**l));
        Box::new(note.doubting(doorway.kind == DoorwayKind::Entrance))
    });
    (doors, notes, unused)
}
