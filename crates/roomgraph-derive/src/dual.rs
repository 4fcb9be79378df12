//! Stage 9: builds the dual graphs.
//!
//! A node lies well inside its cell. An edge runs from node to node through their boundary, and
//! bends to stay inside its two cells.

use rayon::prelude::*;
use roomgraph_geometry::vector::{legs, straightened};
use roomgraph_geometry::walk::Floor;
use roomgraph_geometry::{Segment, Shape, Vector, Xy, Xyz};
use roomgraph_model::indoor::{BoundaryId, BoundaryShape, Edge, Flow, Node, NodeId};
use roomgraph_model::options::GeometryOutput;
use roomgraph_model::{Boundary, Cell, CellId, Options, Primal};

/// Among solids, the graph runs this high (m) above the floor, where there is room.
const WAIST: f64 = 1.0;

/// An edge keeps this far (m) from a corner that it turns round, where there is room.
const CLEARANCE: f64 = 0.5;

/// A node for each cell, and an edge for each boundary between two cells: for those of walls and
/// slabs only if `closed`.
pub(crate) fn graph(primal: &Primal, closed: bool, options: &Options) -> (Vec<Node>, Vec<Edge>) {
    let lift = lift(options.geometry);
    let node = |(i, cell): (usize, &Cell)| Node { cell: CellId(i), point: node_point(cell, lift) };
    let nodes: Vec<Node> = primal.cells.par_iter().enumerate().map(node).collect();
    let wanted = |boundary: &Boundary| closed || boundary.kind.is_passable();
    let edges = edges(&primal.cells, &primal.boundaries, &nodes, wanted, lift);
    (nodes, edges)
}

/// How high above the floor the graph runs.
pub(crate) fn lift(geometry: GeometryOutput) -> f64 {
    if geometry == GeometryOutput::Surfaces { 0.0 } else { WAIST }
}

/// The line from the node of one cell to that of another, through their boundary.
pub(crate) fn line(ends: [(&Cell, Xyz); 2], boundary: &Boundary, lift: f64) -> Vec<Xyz> {
    let [from, to] =
        ends.map(|(cell, node)| spokes(cell, node, &[crossing(boundary, lift)]).concat());
    straightened(from.into_iter().chain(to.into_iter().rev()).collect())
}

pub(crate) fn node_point(cell: &Cell, lift: f64) -> Xyz {
    let foot = cell.inner_point();
    if lift == 0.0 {
        return foot.xy().at(cell.volume.floor());
    }
    let height = cell.volume.span_at(foot.xy(), foot.z).height(foot.xy());
    foot.xy().at(foot.z + lift.min(height / 2.0))
}

/// An edge for each wanted boundary between two cells. `nodes` has the node of each cell.
fn edges(
    cells: &[Cell],
    boundaries: &[Boundary],
    nodes: &[Node],
    wanted: impl Fn(&Boundary) -> bool,
    lift: f64,
) -> Vec<Edge> {
    let is_convex: Vec<bool> =
        cells.par_iter().map(|cell| cell.walkable().is_convex_shape()).collect();
    let chosen: Vec<usize> = (0..boundaries.len())
        .filter(|&i| wanted(&boundaries[i]) && boundaries[i].other.is_some())
        .collect();
    // The ways through a cell with corners are found together.
    let ends = chosen.iter().flat_map(|&i| boundaries[i].bounded().map(move |cell| (cell.0, i)));
    let mut bent: Vec<(usize, usize)> = ends.filter(|(cell, _)| !is_convex[*cell]).collect();
    bent.par_sort_unstable();
    let of_cell = |own: &[(usize, usize)]| {
        let targets: Vec<Xyz> = own.iter().map(|&(_, i)| crossing(&boundaries[i], lift)).collect();
        spokes(&cells[own[0].0], nodes[own[0].0].point, &targets)
    };
    let spokes: Vec<Vec<Xyz>> =
        bent.par_chunk_by(|a, b| a.0 == b.0).flat_map_iter(of_cell).collect();
    let edge = |i: usize| {
        let (boundary, target) = (&boundaries[i], crossing(&boundaries[i], lift));
        let mut ends = [boundary.cell, boundary.other.unwrap_or(boundary.cell)];
        let straight = ends.map(|cell| [nodes[cell.0].point, target]);
        let [from, to] = [0, 1].map(|k| {
            bent.binary_search(&(ends[k].0, i)).map_or(&straight[k][..], |rank| &spokes[rank])
        });
        let mut line: Vec<Xyz> = from.iter().chain(to.iter().rev()).copied().collect();
        if boundary.flow == Flow::Backward {
            ends.reverse();
            line.reverse();
        }
        let ends = ends.map(|cell| NodeId(cell.0));
        Edge { ends, boundary: BoundaryId(i), line: straightened(line), stated_weight: None }
    };
    chosen.into_par_iter().map(edge).collect()
}

fn crossing(boundary: &Boundary, lift: f64) -> Xyz {
    let foot = boundary.crossing;
    match &boundary.shape {
        BoundaryShape::Upright(_, span) => {
            foot.xy().at(foot.z + lift.min(span.height(foot.xy()) / 2.0))
        }
        BoundaryShape::Flat(..) => foot,
    }
}

/// The lines from a cell's node to each target, rising evenly.
fn spokes(cell: &Cell, node: Xyz, targets: &[Xyz]) -> Vec<Vec<Xyz>> {
    if targets.is_empty() || cell.walkable().is_convex_shape() {
        return targets.iter().map(|&target| vec![node, target]).collect();
    }
    let floor = Floor::new(cell.walkable().clone());
    let paths = floor.from(node.xy());
    let spoke = |target: &Xyz| {
        let mut path: Vec<Xy> =
            paths.to(target.xy()).unwrap_or_else(|| vec![node.xy(), target.xy()]);
        floor.ease(&mut path, CLEARANCE);
        let whole: f64 = legs(&path).map(Segment::length).sum();
        let mut walked = 0.0;
        let rest = legs(&path).map(|leg| {
            walked += leg.length();
            leg.b.at(node.z + (target.z - node.z) * if whole > 0.0 { walked / whole } else { 1.0 })
        });
        std::iter::once(node).chain(rest).collect()
    };
    targets.iter().map(spoke).collect()
}
