//! Puts a stated graph together again after it has been corrected.

use super::editable::{Editable, working_kind};
use crate::correct::{Link, Location};
use crate::recognise::RoomId;
use crate::shared::boundaries::logical_boundary;
use crate::shared::cells::new_model;
use crate::spaces::Origin;
use roomgraph_model::indoor::{Anchor, BoundaryId, ConnectionKind, Edge, Layer, Node, NodeId};
use roomgraph_model::{Boundary, BoundaryKind, Cell, CellId, Connection, IndoorModel, Primal};
use rustc_hash::FxHashMap;

impl Editable<'_> {
    /// Gives the cells that only passed as spaces their own kinds back, and adds the links that have no
    /// shape. `origins` has one entry for each of the first cells.
    pub fn restore(&mut self, primal: &mut Primal, origins: &[Origin], logical: Vec<Link>) {
        let (cells, boundaries) = self.model.building();
        for (i, (cell, origin)) in primal.cells.iter_mut().zip(origins).enumerate() {
            if let Origin::Room { room: RoomId(old), .. } = *origin {
                self.cell_ids.insert(CellId(old), CellId(i));
                if cell.kind == working_kind(cells[old].kind) {
                    cell.kind = cells[old].kind;
                }
            }
        }
        for Link { connection, location, .. } in logical {
            let Location::Logical { at, index } = location else { continue };
            let Connection {
                space, other, kind, width, flow, mut sources, evidence, assumed, ..
            } = connection;
            let mut chain = vec![Some(CellId(space.0)), other.map(|id| CellId(id.0))];
            let parts = index.map(|i| &self.connections[i]);
            if let Some(door) = parts.and_then(|parts| parts.door) {
                self.cell_ids.insert(door, CellId(primal.cells.len()));
                chain.insert(1, Some(CellId(primal.cells.len())));
                primal.cells.push(Cell {
                    sources: std::mem::take(&mut sources),
                    assumed,
                    ..cells[door].clone()
                });
            }
            let faces =
                parts.map_or(vec![None], |parts| parts.faces.iter().copied().map(Some).collect());
            for (face, ends) in faces.into_iter().zip(chain.windows(2)) {
                let Some(cell) = ends[0] else { continue };
                let kind = match kind {
                    ConnectionKind::Vertical(kind) => BoundaryKind::Vertical(kind),
                    ConnectionKind::Exit => BoundaryKind::Exit,
                    _ => BoundaryKind::Open,
                };
                let base = face.map_or_else(
                    || logical_boundary(kind, cell, None, at),
                    |face| boundaries[face].clone(),
                );
                self.boundary_ids
                    .extend(face.map(|face| (face, BoundaryId(primal.boundaries.len()))));
                let (other, sources, given) = (ends[1], sources.clone(), Some([].into()));
                primal.boundaries.push(Boundary {
                    cell,
                    other,
                    flow,
                    width,
                    sources,
                    evidence,
                    assumed,
                    given,
                    ..base
                });
            }
        }
    }

    /// The model of cells that have no shapes to derive a graph from. Nodes, edges, weights and
    /// anchors are those that were stated, and a new edge is straight.
    pub fn with_stated_graph(self, primal: Primal) -> IndoorModel {
        let (old, first) = (self.model, &self.model.layers[0]);
        let node = |(i, cell): (usize, &Cell)| Node { cell: CellId(i), point: cell.inner_point() };
        let mut nodes = Vec::from_iter(primal.cells.iter().enumerate().map(node));
        let new_node =
            |id: NodeId| self.cell_ids.get(&first.nodes[id].cell).map(|cell| NodeId(cell.0));
        for (i, stated) in first.nodes.iter().enumerate() {
            new_node(NodeId(i)).inspect(|&id| nodes[id].point = stated.point);
        }
        let stated = first.edges.iter().filter_map(|edge| {
            let (ends, boundary) = (
                [new_node(edge.ends[0])?, new_node(edge.ends[1])?],
                *self.boundary_ids.get(&edge.boundary.0)?,
            );
            Some((boundary, Edge { ends, boundary, ..edge.clone() }))
        });
        let mut stated = FxHashMap::from_iter(stated);
        let edge = |(i, way): (usize, &Boundary)| {
            let (boundary, ends) = (BoundaryId(i), way.cells()?.map(|cell| NodeId(cell.0)));
            let straight = || Edge {
                ends,
                boundary,
                line: ends.map(|end| nodes[end].point).into(),
                stated_weight: None,
                climb: None,
            };
            let mut edge = stated.remove(&boundary).unwrap_or_else(straight);
            // A one-way edge runs in the direction that it may be passed.
            if !way.lets_out_of(Some(CellId(edge.ends[0].0))) {
                edge.ends.reverse();
                edge.line.reverse();
            }
            Some(edge)
        };
        let edges = primal.boundaries.iter().enumerate().filter_map(edge).collect();
        let anchor =
            |anchor: &Anchor| Some(Anchor { node: new_node(anchor.node)?, ..anchor.clone() });
        IndoorModel {
            anchors: old.anchors.iter().filter_map(anchor).collect(),
            layers: vec![Layer { name: first.name.clone(), class: first.class, nodes, edges }],
            geometry: old.geometry,
            is_logical: old.is_logical,
            ..new_model(old.frame.clone(), primal, old.thick_doors, &old.options)
        }
    }
}
