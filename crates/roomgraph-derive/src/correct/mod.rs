//! Applies the user's corrections, in two steps.
//!
//! [`rooms`] changes the spaces, and what lies between them is then found anew: so an added room gets
//! the door that led nowhere, and a room that is retyped as stairs joins its floors. [`ways`] changes
//! the connections, and has the last word. Entries act in their order all the same, as the first step
//! notes for the second which rooms each name meant at its turn.
//!
//! A graph with no floors has nothing to derive anew, and [`graph`] changes it as it is.
//!
//! It is the one stage that takes diagnostics back: those that a correction settles.
//!
//! Invariant: each entry is reported once, with what it did or with why it does not apply.

mod apertures;
mod doors;
mod graph;
mod joins;
mod names;
mod restore;
mod rooms;
mod shapes;
mod suggestions;
#[cfg(test)]
mod tests;

pub(crate) use graph::graph;
pub(crate) use restore::{account_for_restoring, is_restored, keep_rooms, options_like, restoring};

use crate::classify::TypedSpace;
use crate::connect::{Connections, Way};
use crate::recognise::{Doorway, Obstacle};
use crate::spaces::{SpaceId, Spaces};
use crate::topology::{Aperture, Contacts, Door};
use names::Names;
use roomgraph_geometry::crs::frame::Frame;
use roomgraph_model::source::correction::{Correction, Fix};
use roomgraph_model::{Code, Diagnostic, Options, Source};
use rooms::Rooms;
use std::sync::Arc;

/// What an entry did, or why it does not apply.
type Outcome = Result<String, String>;

/// What the first step changes.
pub(crate) struct Plan {
    pub spaces: Spaces,
    pub doorways: Vec<Doorway>,
    pub obstacles: Vec<Obstacle>,
}

/// What is derived of that plan with no correction, which is what the user saw.
pub(crate) struct Uncorrected {
    pub spaces: Vec<TypedSpace>,
    pub doors: Vec<Door>,
}

/// An entry about doors and connections, with the spaces that it names.
struct Deferred<'a, Id = SpaceId> {
    entry: &'a Correction,
    rooms: Vec<Vec<Id>>,
}

/// What the first step leaves to the second.
pub(crate) struct Pending<'a> {
    names: Names<'a>,
    entries: Vec<Deferred<'a>>,
    doorways: Vec<Doorway>,
    /// The doors of rooms that were removed, and those between rooms that were merged.
    orphans: Vec<Arc<Source>>,
    /// For each room that was split, the spaces of each part.
    splits: Vec<Vec<Vec<SpaceId>>>,
}

pub(crate) fn rooms<'a>(
    plan: Plan,
    seen: Uncorrected,
    corrections: &'a [Correction],
    frame: &'a Frame,
    options: &'a Options,
    notes: &mut Vec<Diagnostic>,
) -> (Plan, Pending<'a>) {
    let (names, said) = (Names { frame }, notes.len());
    let (mut rooms, mut deferred) = (Rooms::new(plan, seen, names, options), Vec::new());
    for entry in corrections {
        match rooms.apply(entry) {
            Ok(rooms::Step::Done(what)) => notes.push(entry.account(Ok(what))),
            Ok(rooms::Step::Deferred(rooms)) => deferred.push(Deferred { entry, rooms }),
            Err(cause) => notes.push(entry.account(Err(cause))),
        }
    }
    debug_assert_eq!(notes.len() - said + deferred.len(), corrections.len());
    let placed = |Deferred { entry, rooms: marks }: Deferred<'a, _>| Deferred {
        entry,
        rooms: marks.iter().map(|marks: &Vec<_>| rooms.heirs(marks)).collect(),
    };
    let entries = deferred.into_iter().map(placed).collect();
    let splits = rooms.parts();
    let (plan, orphans) = rooms.finish();
    let doorways = plan.doorways.clone();
    (plan, Pending { names, entries, doorways, orphans, splits })
}

/// `doors` are all that were found, also those that were then taken for no exit.
pub(crate) fn ways(
    Pending { names, entries, doorways, orphans, splits }: Pending,
    (spaces, contacts): (&[TypedSpace], &Contacts),
    doors: Vec<Door>,
    connections: Connections,
    options: &Options,
    notes: &mut Vec<Diagnostic>,
) -> Connections {
    let mut ways = Ways {
        names,
        spaces,
        contacts,
        options,
        notes,
        all: connections,
        dropped: Vec::new(),
        unused: Vec::new(),
    };
    ways.sort_out(doors, doorways, &orphans);
    splits.iter().for_each(|parts| ways.keep_open(parts));
    for Deferred { entry, rooms } in entries {
        let outcome = match &entry.fix {
            Fix::Open(_, lines) => Ok(ways.reopen([&rooms[0], &rooms[1]], lines)),
            _ if rooms.iter().any(Vec::is_empty) => {
                Err("a later entry removes its room".to_owned())
            }
            Fix::Door(name) => ways.set_door(name, entry, rooms.first()),
            Fix::Remove(name) => ways.remove_door(name),
            Fix::Connect(between, by) => ways.connect(&rooms, between, *by, entry),
            Fix::Disconnect(between) => ways.disconnect(&rooms, between),
            _ => ways.confirm_added(entry, rooms.first()),
        };
        ways.notes.push(entry.account(outcome));
    }
    ways.all
}

/// The connections as they are being corrected.
struct Ways<'a> {
    names: Names<'a>,
    spaces: &'a [TypedSpace],
    contacts: &'a Contacts,
    options: &'a Options,
    notes: &'a mut Vec<Diagnostic>,
    all: Connections,
    /// The doors with one room that are no exits.
    dropped: Vec<Way<Aperture>>,
    /// The doors that stand in no wall.
    unused: Vec<Doorway>,
}

/// Puts the remedies of the diagnostics into words, and the accounts into the order of their lines.
pub(crate) fn conclude(model: &roomgraph_model::IndoorModel, notes: &mut [Diagnostic]) {
    let mut counts = rustc_hash::FxHashMap::<String, usize>::default();
    if notes.iter().any(|note| note.remedy.is_some()) {
        let (cells, boundaries) = model.undivided();
        let thin = boundaries.iter().filter(|_| !model.thick_doors).map(|way| &way.sources);
        let kept = cells.iter().map(|cell| &cell.sources).chain(thin);
        let kept = kept.filter_map(|sources| sources.first()?.id.as_ref());
        let is_left_out =
            |note: &&Diagnostic| matches!(note.code, Code::DoorNotExit | Code::DoorUnused);
        let left_out = notes.iter().filter(is_left_out).filter_map(|note| note.feature.as_ref());
        kept.chain(left_out).for_each(|id| *counts.entry(id.clone()).or_default() += 1);
    }
    let is_shared = |id: &str| counts.get(id).is_some_and(|&count| count > 1);
    for note in notes.iter_mut() {
        note.correction =
            note.remedy.take().map(|remedy| suggestions::text(&remedy, model, is_shared));
    }
    for same in notes.chunk_by_mut(|a, b| a.code == b.code) {
        if matches!(same[0].code, Code::Corrected | Code::CorrectionUnmatched) {
            same.sort_by_key(|note| {
                (note.file.clone(), note.place.as_ref().map(String::len), note.place.clone())
            });
        }
    }
}
