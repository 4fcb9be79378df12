//! Gives each space its kind and its level, and finds the ground floor of each building.
//!
//! Takes the spaces and their topology, and gives [`Classified`]. Stated kinds and levels are kept.
//! An untyped space is a corridor if it is long and narrow and serves several rooms, if it serves
//! many rooms, or if a stair without a door starts in it. Spaces without a level are grouped by
//! floor height and numbered from the ground floor. No geometry changes.
//!
//! Invariant: every space has a kind of space, a numbered level, and a site with a [`Ground`].

mod classified;
mod entrances;
mod ground;
mod kinds;
mod levels;
#[cfg(test)]
mod tests;

pub(crate) use classified::{Classified, Ground, TypedSpace};

use crate::spaces::Space;
use crate::topology::Topology;
use roomgraph_model::report::remedy::Remedy;
use roomgraph_model::source::site::Site;
use roomgraph_model::{CellKind, Code, Diagnostic, Options};

pub(crate) fn classify(
    spaces: Vec<Space>,
    topology: &Topology,
    sites: &[Site],

    options: &Options,
    notes: &mut Vec<Diagnostic>,
) -> Classified {
    let floors = levels::floors(&spaces, sites.len());
    let grounds = ground::find(&spaces, &floors, &topology.doors, sites, options, notes);
    let levels = levels::assign(&spaces, &floors, &grounds, notes);
    let corridors = kinds::corridors(&spaces, topology, &grounds, options);
    let typed = |(Space { sources, kind, purpose, site, volume, origin, .. }, level)| {
        let kind = kind.unwrap_or(CellKind::Room);
        TypedSpace { kind, purpose, level, sources, site, volume, origin }
    };
    let mut spaces: Vec<TypedSpace> = spaces.into_iter().zip(levels).map(typed).collect();
    for (id, reason) in corridors {
        let space = &mut spaces[id];
        let note = space.note(Code::Corridor, format!("{space} is taken for a corridor: {reason}"));
        notes.push(note.settled_by(Remedy::Room(space.subject())));
        space.kind = CellKind::Corridor;
    }
    let classified = Classified { spaces, grounds };
    if cfg!(debug_assertions) {
        check(&classified);
    }
    classified
}

fn check(Classified { spaces, grounds }: &Classified) {
    for space in spaces {
        assert!(space.kind.is_space() || space.kind == CellKind::Void, "{space} is not a space");
        assert!(space.level.ordinal.is_finite(), "{space} has no level number");
        assert!(space.site.0 < grounds.len(), "{space} has no ground");
    }
}
