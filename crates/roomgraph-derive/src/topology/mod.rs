//! Finds which spaces are adjacent, and what lies on the two sides of each door.
//!
//! Takes the spaces and doorways, and gives a [`Topology`]. Spaces are adjacent if their sides face
//! each other within `--max-wall`. A door is located by casting rays across it, and its duplicates
//! are merged. Behind it lies a space, the open air, or an area enclosed by spaces. Whether people
//! can pass is decided later, in `connect`.
//!
//! Invariant: adjacency is symmetric, and no door has the same space on both sides.

mod apertures;
mod contacts;
mod door;
mod doors;
mod heading;
mod merge;
mod open_air;
#[cfg(test)]
mod tests;
mod wall_fit;

pub(crate) use contacts::Contacts;
pub(crate) use door::{Aperture, Door, Side};

use crate::recognise::Doorway;
use crate::shared::doubts::Doubts;
use crate::spaces::Space;
use roomgraph_geometry::tolerance::SURVEY;
use roomgraph_model::dimensions::{PASSAGE, STOOP};
use roomgraph_model::{Diagnostic, Options};
use rustc_hash::FxHashSet;

pub(crate) struct Topology {
    pub contacts: Contacts,
    pub doors: Vec<Door>,
}

pub(crate) fn find(
    spaces: &[Space],
    doorways: Vec<Doorway>,
    options: &Options,
    doubts: &mut Doubts,
    notes: &mut Vec<Diagnostic>,
) -> Topology {
    let contacts = Contacts::new(spaces, options);
    let doors = doors::locate(spaces, doorways, &contacts, options, doubts, notes);
    let mut doors = merge::merge(doors, options, notes);
    open_air::mark_enclosed(&mut doors, spaces, options);
    let topology = Topology { contacts, doors };
    if cfg!(debug_assertions) {
        check(&topology, spaces);
    }
    topology
}

fn check(Topology { contacts, doors }: &Topology, spaces: &[Space]) {
    let seen: FxHashSet<_> = contacts.all().iter().map(|each| contacts.spaces(each)).collect();
    for contact in contacts.all().iter().filter(|c| c.gap() <= SURVEY && c.length() >= PASSAGE) {
        let ([a, b], [near, far]) = (contacts.spaces(contact), contacts.sides(contact));
        let middle = contacts.centre_line(contact).middle();
        let is_high = near.span.shared(far.span, middle) >= STOOP;
        assert!(!is_high || seen.contains(&[b, a]), "{} does not see {}", spaces[b], spaces[a]);
    }
    for door in doors {
        assert_ne!(door.other(), Some(door.space), "{} leads nowhere", door.sources[0]);
    }
}
