//! Chooses the points at which the routing graph crosses each opening, and makes their nodes.

use super::Draft;
use crate::walk::Network;
use roomgraph_model::answers::routing::{Node, Role};
use roomgraph_model::indoor::BoundaryId;
use roomgraph_model::{Boundary, BoundaryKind, CellId};
use rustc_hash::FxHashMap;

/// A door up to this wide (m), which includes double doors, is crossed only at its middle.
const NARROW_DOOR: f64 = 2.0;

/// The same for an open passage. It needs no single node at which it can be closed.
const NARROW_PASSAGE: f64 = 1.2;

/// A wider opening is crossed at its jambs, and at every so many points of the walking graph.
const STRIDE: usize = 3;

pub(super) struct Crossings {
    /// For each pair of opposite nodes of the walking graph, its routing node if it has one.
    nodes: Vec<Option<usize>>,
    /// The thick doors that are a single node, which stands for their faces too.
    doors: FxHashMap<CellId, usize>,
    /// The node of each boundary that leads outside.
    pub exits: FxHashMap<BoundaryId, usize>,
}

impl Crossings {
    pub fn new(network: &Network, draft: &mut Draft) -> Self {
        let access = &network.access;
        let faces = |door: CellId| access.ways[door.0].iter().map(|&way| &access.boundaries[way]);
        let is_narrow = |way: &Boundary| {
            let door = way.thick_door(access.cells);
            let is_door = door.is_some() || way.kind == BoundaryKind::Door;
            let limit = if is_door { NARROW_DOOR } else { NARROW_PASSAGE };
            let is_exit = way.other.is_none()
                || door.into_iter().flat_map(faces).any(|face| face.other.is_none());
            is_exit || way.clear_width().is_some_and(|width| width <= limit)
        };
        let mut doors = FxHashMap::default();
        for door in (0..access.cells.len()).map(CellId) {
            let is_plain = |face: &Boundary| {
                let leads_to_door =
                    face.beyond(door).is_some_and(|next| access.cells[next].kind.is_doorway());
                is_narrow(face) && !face.run().is_empty() && !leads_to_door
            };
            if access.cells[door].kind.is_doorway() && faces(door).all(is_plain) {
                // The way out is measured to the outer face.
                let outer = faces(door).find(|face| face.other.is_none());
                let point =
                    outer.map_or_else(|| access.cells[door].inner_point(), |face| face.crossing);
                doors.insert(
                    door,
                    draft.add_node(Node { role: Role::Cell, cell: Some(door), point }),
                );
            }
        }
        let (mut nodes, mut exits) = (Vec::new(), FxHashMap::default());
        for points in network.nodes.chunk_by(|a, b| a.way == b.way) {
            let (id, last) = (BoundaryId(points[0].way), points.len() / 2 - 1);
            let (way, middle) = (&access.boundaries[id], last / 2);
            let door = way.thick_door(access.cells);
            let is_spaced =
                |k: usize| k.abs_diff(middle).is_multiple_of(STRIDE) && k > 1 && k + 1 < last;
            for k in 0..=last {
                let is_kept =
                    k == middle || !is_narrow(way) && (k == 0 || k == last || is_spaced(k));
                let role =
                    if k == middle && door.is_none() { Role::Way(id) } else { Role::Waypoint };
                let node = Node { role, cell: Some(way.cell), point: points[2 * k].stand.point };
                let whole = door.and_then(|door| doors.get(&door).copied());
                let node = (is_kept && !way.run().is_empty())
                    .then(|| whole.unwrap_or_else(|| draft.add_node(node)));
                exits.extend(node.filter(|_| way.other.is_none()).map(|node| (id, node)));
                nodes.push(node);
            }
        }
        Self { nodes, doors, exits }
    }

    /// The routing node at a node of the walking graph.
    pub fn at(&self, entry: usize) -> Option<usize> {
        self.nodes[entry / 2]
    }

    /// Whether the cell is a thick door that is a single node.
    pub fn is_node(&self, cell: CellId) -> bool {
        self.doors.contains_key(&cell)
    }
}
