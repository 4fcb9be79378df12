//! Decides where people can pass from one space to another, or to the outside.
//!
//! Takes the classified spaces and their topology, and gives [`Connections`]. A door with two
//! spaces connects them. A door with one space is an exit if it opens onto free ground ([`exits`]).
//! Spaces without a door connect through a gap in their wall ([`gaps`]), where they touch
//! ([`passages`]), or by an inferred door ([`infer`]). Stairs and lifts connect floors
//! ([`vertical`]). Every guessed or rejected connection is reported, and no space changes.
//!
//! Invariant: a connection joins different spaces that have floors, and names its source features
//! unless it follows from the geometry of the spaces alone.

mod connections;
mod exits;
mod flights;
mod gaps;
mod infer;
mod one_way_spaces;
mod outside;
mod passages;
mod porches;
mod shafts;
mod stacked_doors;
mod stated;
#[cfg(test)]
mod tests;
mod vertical;

pub(crate) use connections::{Connections, Frontage, Way, Well};

use crate::classify::{Classified, TypedSpace};
use crate::recognise::{Barriers, DoorwayKind, Surroundings};
use crate::shared::doubts::Doubts;
use crate::spaces::Run;
use crate::topology::{Aperture, Contacts, Door};
use roomgraph_geometry::{Bounds, Vector};
use roomgraph_model::indoor::{ConnectionKind, Evidence, Flow};
use roomgraph_model::{Assumed, Connection, Diagnostic, Fact, Options};

/// What the earlier stages found that bears on where one can pass.
pub(crate) struct Findings<'a> {
    pub contacts: &'a Contacts,
    pub doors: Vec<Door>,
    pub barriers: Barriers,
    pub runs: Vec<Run>,
    pub hatches: Vec<Bounds>,
    pub surroundings: Surroundings,
}

pub(crate) fn connect(
    Classified { spaces, grounds }: &Classified,
    Findings { contacts, doors, barriers, runs, hatches, surroundings }: Findings,
    options: &Options,
    doubts: &mut Doubts,
    notes: &mut Vec<Diagnostic>,
) -> Connections {
    let outside = outside::Outside::new(spaces, grounds, &surroundings, &barriers);
    let layout = connections::Layout { spaces, contacts, barriers: &barriers, options };
    let gaps = gaps::find(&layout, &doors, doubts);
    let (mut doors, doubtful) = outside.keep_real(doors, doubts);
    let porches = outside.through_porches(&doors, doubts);
    // A closure surface between spaces that touch stands in no wall.
    let is_virtual = |door: &mut Door| door.kind == DoorwayKind::Closure && door.aperture.is_flush;
    let closures = doors.extract_if(.., is_virtual).collect();
    let stated = stated::Stated::of(spaces);
    let passages::Passages { open: passages, sides, has_thick_walls } =
        passages::find(&layout, &doors, closures, stated.pairs(), doubts);
    let mut doors: Vec<Way<Aperture>> = doors.into_iter().map(Way::from).chain(gaps).collect();
    for exit in doors.iter_mut().filter(|door| door.connection.other.is_none()) {
        exit.connection.assumed |= Assumed::when(doubtful.contains(&exit.place.sill()), Fact::Exit);
    }
    infer::report_assumed(spaces, &doors, doubts);
    let inferred = infer::doors(&layout, &doors, &passages, doubts);
    doors.extend(inferred.into_iter().chain(porches));
    let vertical = vertical::join(spaces, runs, hatches, &stated, doubts);
    notes.extend(shafts::breaks(spaces, &vertical));
    let mut connections = Connections { doors, passages, vertical, has_thick_walls };
    flights::reopen_sides(spaces, sides, &mut connections, doubts);
    one_way_spaces::direct(spaces, &mut connections, notes);
    stated.report(spaces, &connections, notes);
    if cfg!(debug_assertions) {
        check(&connections, spaces);
    }
    connections
}

impl From<Door> for Way<Aperture> {
    fn from(door: Door) -> Self {
        let (kind, evidence) = match door.kind {
            DoorwayKind::Door | DoorwayKind::Entrance => (ConnectionKind::Door, Evidence::Door),
            DoorwayKind::Opening => (ConnectionKind::Passage, Evidence::Opening),
            DoorwayKind::Closure => (ConnectionKind::Passage, Evidence::Stated),
        };
        let evidence = if door.sources[0].is_inferred { Evidence::Inferred } else { evidence };
        let flow = match door.heading {
            Some(heading) if heading.dot(door.aperture.faces[0].outward()) > 0.0 => Flow::Forward,
            Some(_) => Flow::Backward,
            None => Flow::Both,
        };
        let is_inferred = door.sources[0].is_inferred;
        let assumed = (door.sources[0].assumed - Assumed::when(door.other().is_some(), Fact::Exit))
            | Assumed::when(is_inferred, Fact::Door)
            | Assumed::when(door.has_default_width && door.width.is_none(), Fact::Width);
        let (other, Door { space, width, sources, aperture, .. }) = (door.other(), door);
        let kind = if other.is_some() { kind } else { ConnectionKind::Exit };
        let flight = None;
        let connection =
            Connection { space, other, kind, width, flow, sources, evidence, flight, assumed };
        Self { connection, place: aperture }
    }
}

fn check(all: &Connections, spaces: &[TypedSpace]) {
    for way in all.all() {
        let needs_source =
            matches!(way.evidence, Evidence::Stated | Evidence::Door | Evidence::Opening);
        assert!(way.spaces().all(|id| spaces[id].kind.is_space()), "{way:?} joins a void");
        assert_eq!(way.other.is_none(), way.kind == ConnectionKind::Exit, "{way:?}");
        assert_ne!(way.other, Some(way.space), "{way:?} joins a space to itself");
        assert!(!(needs_source && way.sources.is_empty()), "{way:?} has no source");
    }
}
