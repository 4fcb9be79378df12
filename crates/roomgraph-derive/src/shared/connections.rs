//! Derives the connections between spaces from their boundaries.

use rayon::prelude::*;
use roomgraph_model::CellKind;
use roomgraph_model::indoor::{ConnectionKind, Evidence, Flow};
use roomgraph_model::{Boundary, BoundaryKind, Cell, CellId, Connection};

/// The connections that pass through some boundaries. Taking them from there keeps them true of
/// the final cells, whether those were derived, subdivided or imported.
pub fn through(cells: &[Cell], boundaries: &[Boundary]) -> Vec<Connection> {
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
    Some((from?, to, Flow::of([forward, backward])))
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
    let Boundary { sources, evidence, flight, .. } = way;
    let (sources, flight, width) = (sources.clone(), flight.clone(), width(way));
    let (evidence, assumed) = (*evidence, way.assumptions(cells));
    Some(Connection { space, other, kind, width, flow, sources, evidence, flight, assumed })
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
    let (sources, assumed) = (door.sources.clone(), door.assumptions());
    Some(Connection { space, other, kind, width, flow, sources, evidence, flight: None, assumed })
}
