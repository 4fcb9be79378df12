//! The ids in every output.
//!
//! Each is made from an index into the model, or from a stable key's number, so it is valid and unique
//! whatever the input's ids are. The input's ids are written unchanged as external references.

use crate::markup::{Markup, Part, put};
use roomgraph_model::IndoorModel;
use roomgraph_model::indoor::StableIds;

/// The `gml:id` of a part of the model: the index of a layer, and a number from [`Ids`].
#[derive(Clone, Copy)]
pub(crate) enum Id {
    Cell(u64),
    Boundary(u64),
    Layer(usize),
    Node(usize, u64),
    Edge(usize, u64),
    /// A later layer's copy of a cell or boundary, and the reverse of an edge.
    CellIn(usize, u64),
    BoundaryIn(usize, u64),
    Back(usize, u64),
    Link(u64),
    RouteNode(usize),
    RouteSegment(usize),
    /// An anchor's link, its state outdoors, and its reference point.
    Anchor(u64),
    Outdoors(u64),
    Reference(u64),
}

/// Maps an index into the model to an id.
#[derive(Clone, Copy)]
pub(crate) struct Ids<'a>(Option<&'a StableIds>);

impl<'a> Ids<'a> {
    pub fn of(model: &'a IndoorModel) -> Self {
        Self(model.stable_ids.as_ref())
    }

    /// The ids of the building before corridors were subdivided. If the parts replace the corridors,
    /// these ids are sequential, because the whole corridors have no stable keys.
    pub fn undivided(model: &'a IndoorModel) -> Self {
        Self(model.stable_ids.as_ref().filter(|_| model.replaced.is_none()))
    }

    pub fn are_stable(self) -> bool {
        self.0.is_some()
    }

    fn number(self, all: impl Fn(&StableIds) -> &[u64], i: usize) -> u64 {
        self.0.and_then(|ids| all(ids).get(i).copied()).unwrap_or(i as u64 + 1)
    }

    pub fn cell(self, i: usize) -> Id {
        Id::Cell(self.number(|ids| &ids.cells, i))
    }

    pub fn boundary(self, i: usize) -> Id {
        Id::Boundary(self.number(|ids| &ids.boundaries, i))
    }

    pub fn node(self, layer: usize, i: usize) -> Id {
        Id::Node(layer, self.number(|ids| &ids.nodes[layer], i))
    }

    pub fn edge(self, layer: usize, i: usize) -> Id {
        Id::Edge(layer, self.number(|ids| &ids.edges[layer], i))
    }

    pub fn link(self, i: usize) -> Id {
        Id::Link(self.number(|ids| &ids.links, i))
    }

    pub fn anchor(self, i: usize) -> Id {
        Id::Anchor(self.number(|ids| &ids.anchors, i))
    }
}

impl Id {
    pub fn number(self) -> u64 {
        use Id::*;
        match self {
            Cell(n) | Boundary(n) | Link(n) | Anchor(n) | Outdoors(n) | Reference(n) => n,
            Node(_, n) | Edge(_, n) | CellIn(_, n) | BoundaryIn(_, n) | Back(_, n) => n,
            Layer(i) | RouteNode(i) | RouteSegment(i) => i as u64 + 1,
        }
    }
}

impl Part for Id {
    fn put(self, out: &mut Markup) {
        match self {
            Self::Cell(n) => put!(out, "C", n),
            Self::Boundary(n) => put!(out, "B", n),
            Self::Layer(i) => put!(out, "L", i + 1),
            Self::Node(layer, n) => put!(out, "L", layer + 1, "N", n),
            Self::Edge(layer, n) => put!(out, "L", layer + 1, "E", n),
            Self::CellIn(layer, n) => put!(out, "L", layer + 1, "C", n),
            Self::BoundaryIn(layer, n) => put!(out, "L", layer + 1, "B", n),
            Self::Back(layer, n) => put!(out, Self::Edge(layer, n), "R"),
            Self::Link(n) => put!(out, "I", n),
            Self::Anchor(n) => put!(out, "AL", n),
            Self::Outdoors(n) => put!(out, "EA", n),
            Self::Reference(n) => put!(out, "AR", n),
            Self::RouteNode(i) => put!(out, "RN", i + 1),
            Self::RouteSegment(i) => put!(out, "RS", i + 1),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::markup::text_of;
    use crate::samples::two_rooms;

    #[test]
    fn ids_count_from_one() {
        let model = two_rooms();
        let ids = Ids::of(&model);
        let all = [ids.cell(1), ids.boundary(0), ids.node(0, 1), ids.edge(2, 9), Id::Back(0, 4)];
        assert_eq!(all.map(text_of), ["C2", "B1", "L1N2", "L3E10", "L1E4R"]);
    }
}
