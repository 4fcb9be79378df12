//! Splits corridors and halls into parts.
//!
//! The parts tile their space, are no slivers, and are joined by virtual boundaries. Every way of
//! the space goes to at least one part, so which rooms reach each other does not change.

mod boundaries;
mod cuts;
mod lattice;
mod nodes;
mod tiles;

use rayon::prelude::*;
use roomgraph_geometry::planar::partition;
use roomgraph_geometry::primitives::chain;
use roomgraph_geometry::primitives::polygon::hull;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::{Segment, Shape};
use roomgraph_model::indoor::{BoundaryId, ways_of_cells};
use roomgraph_model::{Boundary, Cell, CellId, CellKind, Error, Options, Primal};

/// A room of no known use may be a hall if it is larger than this (m²), or fills less than this
/// share of its convex hull.
const HALL_AREA: f64 = 150.0;
const HALL_FILL: f64 = 0.7;

/// A way wider than this (m) is a whole side of a hall: it may be cut, and gets no spur of its own.
const WIDEST_WAY: f64 = 3.5;

/// A run may make so many parts, or so many for each cell if that is more.
const PARTS: f64 = 100_000.0;
const PARTS_EACH: f64 = 20.0;

pub(crate) struct Divided {
    /// The parts of a cell stand in its place.
    pub primal: Primal,
    /// For each cell, the original cell that it equals or is a part of.
    pub wholes: Vec<CellId>,
    /// For each boundary between whole cells, its position before.
    pub unchanged: Vec<Option<BoundaryId>>,
}

/// `whole` has only passable boundaries.
pub(super) fn divide(whole: &Primal, options: &Options) -> Result<Divided, Error> {
    let ways = ways_of_cells(whole.cells.len(), &whole.boundaries);
    let is_split = |(cell, ways): (&Cell, &Vec<usize>)| is_circulation(cell, ways.len());
    let chosen: Vec<bool> = whole.cells.par_iter().zip(&ways).map(is_split).collect();
    check_count(&whole.cells, &chosen, options.max_cell_length)?;
    let split = |i: usize| {
        let ways = || Vec::from_iter(ways[i].iter().map(|&way| &whole.boundaries[way]));
        let parts = chosen[i].then(|| parts(&whole.cells[i], &ways(), options.max_cell_length));
        parts.flatten().unwrap_or_else(|| vec![whole.cells[i].clone()])
    };
    let groups: Vec<Vec<Cell>> = (0..chosen.len()).into_par_iter().map(split).collect();
    let wholes: Vec<CellId> =
        groups.iter().enumerate().flat_map(|(i, parts)| vec![CellId(i); parts.len()]).collect();
    let mut cells = Vec::with_capacity(wholes.len());
    cells.extend(groups.into_iter().flatten());
    let (mut boundaries, unchanged): (Vec<_>, Vec<_>) =
        boundaries::assign_to_parts(&whole.boundaries, &cells, &wholes).into_par_iter().unzip();
    nodes::place(&mut cells, &boundaries, &wholes);
    nodes::straighten(&mut boundaries, &cells);
    Ok(Divided { primal: Primal { cells, boundaries }, wholes, unchanged })
}

/// Refuses at once what would take minutes, as a plan in the wrong unit does.
fn check_count(cells: &[Cell], chosen: &[bool], max_length: f64) -> Result<(), Error> {
    let count = |cell: &&Cell| {
        let floor = cell.walkable();
        floor.area() / (max_length * floor.mean_width().min(max_length))
    };
    let split =
        || cells.iter().zip(chosen).filter(|(_, is_split)| **is_split).map(|(cell, _)| cell);
    let (all, limit) =
        (split().map(|cell| count(&cell)).sum::<f64>(), PARTS.max(PARTS_EACH * cells.len() as f64));
    let Some(largest) = least(split(), |cell| -count(cell)).filter(|_| all > limit) else {
        return Ok(());
    };
    let cause = format!(
        "subdividing would make about {all:.0} cells, and the limit is {limit:.0}; {largest} has \
        {:.0} m2. Set --units if that is wrong, and else raise --max-cell-length",
        largest.walkable().area()
    );
    Err(match largest.sources.first() {
        Some(source) => Error::in_file(&source.file, source.place, cause),
        None => Error::new(cause),
    })
}

fn is_circulation(cell: &Cell, ways: usize) -> bool {
    if cell.kind != CellKind::Room || cell.purpose.is_some() || ways < 2 {
        return cell.kind == CellKind::Corridor;
    }
    let area = cell.walkable().area();
    let is_large = area > HALL_AREA;
    let is_concave = area < HALL_FILL * hull(cell.walkable().vertices()).area();
    (is_concave && (is_large || ways >= 3)) || (is_large && ways >= 4)
}

/// Nothing if the cell is best left whole.
fn parts(cell: &Cell, ways: &[&Boundary], max_length: f64) -> Option<Vec<Cell>> {
    let runs = ways.iter().map(|way| way.run()).filter(|run| chain::length(run) <= WIDEST_WAY);
    let doors: Vec<Segment> =
        runs.filter_map(|run| Some(Segment::new(run.first()?.a, run.last()?.b))).collect();
    let floor = cell.walkable();
    let cuts = cuts::choose(floor, &doors, max_length);
    let stretches = partition::pieces(floor, &cuts).into_iter();
    let (floors, nodes): (Vec<_>, Vec<_>) =
        stretches.flat_map(|piece| tiles::tile(piece, [&doors, &cuts], max_length)).unzip();
    let volumes = (floors.len() > 1).then(|| cell.volume.shared_out(&floors))??;
    let part = |((floor, part), volume): (lattice::Tile, roomgraph_geometry::Volume)| {
        let is_blocked =
            cell.free_floor.is_some() && floor.area() < volume.footprint().area() - 0.01;
        let free_floor = is_blocked.then(|| Box::new(floor));
        let sibling = cell.sibling(cell.kind, cell.sources.clone(), volume);
        Cell { free_floor, part, drawn: cell.drawn, assumed: cell.assumed, ..sibling }
    };
    Some(floors.into_iter().zip(nodes).zip(volumes).map(part).collect())
}
