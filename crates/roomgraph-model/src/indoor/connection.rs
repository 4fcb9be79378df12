//! A way between two spaces, or out of one, and why it is taken to exist.

use super::{Boundary, BoundaryKind, Cell, CellId, Flow};
use crate::{Assumed, CellKind, Source};
use rayon::prelude::*;
use roomgraph_geometry::Xyz;
use std::sync::Arc;

/// What one passes through.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ConnectionKind {
    /// A door between two spaces.
    Door,
    /// A doorway with no leaf, or a place where two spaces are open to each other.
    Passage,
    /// A door or doorway to the outside.
    Exit,
    /// A stair, lift, escalator or ramp, from one floor to the next.
    Vertical(CellKind),
}

/// Why two spaces are taken to be joined.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Evidence {
    /// The input says so: by an edge, a virtual boundary, or a flight that leads from one to the
    /// other.
    Stated,
    /// A door stands in their wall.
    Door,
    /// Their wall has an opening with no leaf.
    Opening,
    /// They touch, and nothing is drawn between them.
    Touching,
    /// One lies over the other.
    Stacked,
    /// The input shows no way, and this is the likeliest one.
    Inferred,
}

impl ConnectionKind {
    /// Such as `door` or `stairs`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Door => "door",
            Self::Passage => "passage",
            Self::Exit => "exit",
            Self::Vertical(kind) => kind.name(),
        }
    }
}

impl Evidence {
    /// The variant's name in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Stated => "stated",
            Self::Door => "door",
            Self::Opening => "opening",
            Self::Touching => "touching",
            Self::Stacked => "stacked",
            Self::Inferred => "inferred",
        }
    }
}

/// It is the same whether doors are thin or thick. `Id` names its spaces.
#[derive(Clone, Debug)]
pub struct Connection<Id = CellId> {
    pub space: Id,
    /// None for the outside.
    pub other: Option<Id>,
    pub kind: ConnectionKind,
    /// The clear width. It is a default if `assumed` says so.
    pub width: Option<f64>,
    /// With `space` as the first cell.
    pub flow: Flow,
    /// The doors, openings or flights that make it. Spaces that only touch have none.
    pub sources: Vec<Arc<Source>>,
    pub evidence: Evidence,
    /// The line up a modelled flight, from the lower floor to the upper.
    pub flight: Option<Arc<[Xyz]>>,
    pub assumed: Assumed,
}

impl<Id: Copy> Connection<Id> {
    /// One that no feature makes, and that may be passed both ways.
    pub fn new([space, other]: [Id; 2], kind: ConnectionKind, evidence: Evidence) -> Self {
        let (flow, sources, assumed) = (Flow::Both, Vec::new(), Assumed::NONE);
        let (other, width, flight) = (Some(other), None, None);
        Self { space, other, kind, width, flow, sources, evidence, flight, assumed }
    }

    /// Both spaces, unless it leads outside.
    pub fn pair(&self) -> Option<[Id; 2]> {
        Some([self.space, self.other?])
    }

    /// Its one or two spaces.
    pub fn spaces(&self) -> impl Iterator<Item = Id> + use<Id> {
        std::iter::once(self.space).chain(self.other)
    }
}

/// The connections that pass through some boundaries. Taking them from there keeps them true of
/// the final cells, whether those were derived, subdivided or imported.
pub(super) fn through(cells: &[Cell], boundaries: &[Boundary]) -> Vec<Connection> {
    let is_way = |way: &&Boundary| way.kind.is_passable() && way.kind != BoundaryKind::Virtual;
    let door_of = |way: &Boundary| way.bounded().filter(|&id| cells[id].kind.is_doorway()).last();
    let ways: Vec<_> =
        boundaries.par_iter().filter(is_way).map(|way| (way, door_of(way))).collect();
    // A thick door is entered by its first boundary, and left by each other.
    let mut entries: Vec<Option<&Boundary>> = vec![None; cells.len()];
    for &(way, door) in &ways {
        door.inspect(|&door| _ = entries[door].get_or_insert(way));
    }
    let connection = |(way, door): (&Boundary, Option<CellId>)| {
        let Some(door) = door else { return thin(way, cells) };
        let entry = entries[door].filter(|&entry| !std::ptr::eq(entry, way))?;
        thick(&cells[door], door, [entry, way])
    };
    ways.into_par_iter().filter_map(connection).collect()
}

fn width(way: &Boundary) -> Option<f64> {
    if way.has_shape() { way.clear_width() } else { way.width }
}

/// The spaces in ascending order, and the flow from the first.
fn oriented(
    [from, to]: [Option<CellId>; 2],
    [forward, backward]: [bool; 2],
) -> Option<(CellId, Option<CellId>, Flow)> {
    if from.is_none() || to.is_some_and(|to| Some(to) < from) {
        return to.and_then(|_| oriented([to, from], [backward, forward]));
    }
    let flow = match (forward, backward) {
        (true, false) => Flow::Forward,
        (false, true) => Flow::Backward,
        _ => Flow::Both,
    };
    Some((from?, to, flow))
}

fn thin(way: &Boundary, cells: &[Cell]) -> Option<Connection> {
    let ends = [Some(way.cell), way.other];
    let (space, other, flow) = oriented(ends, ends.map(|end| way.lets_out_of(end)))?;
    let kind = match (way.kind, way.evidence) {
        _ if other.is_none() => ConnectionKind::Exit,
        (BoundaryKind::Vertical(kind), _) => ConnectionKind::Vertical(kind),
        (BoundaryKind::Door, Evidence::Opening) => ConnectionKind::Passage,
        (BoundaryKind::Door | BoundaryKind::Exit, _) => ConnectionKind::Door,
        _ => ConnectionKind::Passage,
    };
    let (sources, evidence) = (way.sources.clone(), way.evidence);
    Some(Connection {
        space,
        other,
        kind,
        width: width(way),
        flow,
        sources,
        evidence,
        flight: way.flight.clone(),
        assumed: way.assumptions(cells),
    })
}

fn thick(door: &Cell, id: CellId, [entry, exit]: [&Boundary; 2]) -> Option<Connection> {
    let passes = |into: &Boundary, out: &Boundary| {
        into.lets_out_of(into.beyond(id)) && out.lets_out_of(Some(id))
    };
    let ends = [entry.beyond(id), exit.beyond(id)];
    let (space, other, flow) = oriented(ends, [passes(entry, exit), passes(exit, entry)])?;
    let kind = match door.kind {
        _ if other.is_none() => ConnectionKind::Exit,
        CellKind::Opening => ConnectionKind::Passage,
        _ => ConnectionKind::Door,
    };
    let width = [entry, exit].into_iter().filter_map(width).reduce(f64::min);
    let is_inferred = door.sources.iter().any(|source| source.is_inferred);
    let evidence = if is_inferred { Evidence::Inferred } else { entry.evidence };
    Some(Connection {
        space,
        other,
        kind,
        width,
        flow,
        sources: door.sources.clone(),
        evidence,
        flight: None,
        assumed: door.assumptions(),
    })
}
