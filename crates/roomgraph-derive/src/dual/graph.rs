//! Builds the dual graph of some cells.
//!
//! A node lies well inside its cell. An edge runs from node to node through their boundary, and
//! bends to stay inside its two cells.

use crate::shared::waypoints::{crossing, lift, node_point, spokes};
use rayon::prelude::*;
use roomgraph_geometry::primitives::vector::straightened;
use roomgraph_geometry::{Shape, Xyz};
use roomgraph_model::indoor::{BoundaryId, Edge, Flow, Node, NodeId};
use roomgraph_model::{Boundary, Cell, CellId, Options, Primal};

/// A node for each cell, and an edge for each boundary between two cells: for those of walls and
/// slabs only if `closed`.
pub(super) fn graph(primal: &Primal, closed: bool, options: &Options) -> (Vec<Node>, Vec<Edge>) {
    let lift = lift(options.geometry);
    let node = |(i, cell): (usize, &Cell)| Node { cell: CellId(i), point: node_point(cell, lift) };
    let nodes: Vec<Node> = primal.cells.par_iter().enumerate().map(node).collect();
    let Primal { cells, boundaries } = primal;
    let is_convex: Vec<bool> =
        cells.par_iter().map(|cell| cell.walkable().is_convex_shape()).collect();
    let is_wanted = |way: &Boundary| (closed || way.kind.is_passable()) && way.other.is_some();
    let chosen: Vec<usize> = boundaries.par_iter().positions(is_wanted).collect();
    // The ways through a cell with corners are found together.
    let ends = chosen.iter().flat_map(|&i| boundaries[i].bounded().map(move |cell| (cell.0, i)));
    let mut bent: Vec<(usize, usize)> = ends.filter(|(cell, _)| !is_convex[*cell]).collect();
    bent.par_sort_unstable();
    let of_cell = |ends: &[(usize, usize)]| {
        let targets: Vec<Xyz> = ends.iter().map(|&(_, i)| crossing(&boundaries[i], lift)).collect();
        spokes(&cells[ends[0].0], nodes[ends[0].0].point, &targets)
    };
    let spokes: Vec<Vec<Xyz>> =
        bent.par_chunk_by(|a, b| a.0 == b.0).flat_map_iter(of_cell).collect();
    let mut ranks = vec![[None; 2]; boundaries.len()];
    for (&(cell, i), rank) in bent.iter().zip(0u32..) {
        let ends = boundaries[i].bounded().zip(&mut ranks[i]);
        ends.filter(|(end, _)| end.0 == cell).for_each(|(_, place)| *place = Some(rank));
    }
    let edge = |i: usize| {
        let (boundary, target) = (&boundaries[i], crossing(&boundaries[i], lift));
        let mut ends = [boundary.cell, boundary.other.unwrap_or(boundary.cell)];
        let straight = ends.map(|cell| [nodes[cell.0].point, target]);
        let [from, to] =
            [0, 1].map(|k| ranks[i][k].map_or(&straight[k][..], |rank| &spokes[rank as usize]));
        let mut line: Vec<Xyz> = from.iter().chain(to.iter().rev()).copied().collect();
        if boundary.flow == Flow::Backward {
            ends.reverse();
            line.reverse();
        }
        let ends = ends.map(|cell| NodeId(cell.0));
        Edge::new(ends, BoundaryId(i), straightened(line))
    };
    let edges = chosen.into_par_iter().map(edge).collect();
    spokes.into_par_iter().for_each(drop);
    (nodes, edges)
}
