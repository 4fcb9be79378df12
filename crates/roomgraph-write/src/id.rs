//! The ids in every output.
//!
//! Each is made from a position in the model, so it is valid and unique whatever the input's ids
//! are. Those go, as given, into external references.

use crate::markup::{Markup, Part, put};

/// The `gml:id` of a part of the model, by its position.
#[derive(Clone, Copy)]
pub(crate) enum Id {
    Cell(usize),
    Boundary(usize),
    Layer(usize),
    Node(usize, usize),
    Edge(usize, usize),
    /// A cell or boundary as a later layer repeats it, and the way back along an edge.
    CellIn(usize, usize),
    BoundaryIn(usize, usize),
    Back(usize, usize),
    RouteNode(usize),
    RouteSegment(usize),
    /// An anchor's link, its state outdoors, and its reference point.
    Anchor(usize),
    Outdoors(usize),
    Reference(usize),
}

impl Part for Id {
    fn put(self, out: &mut Markup) {
        match self {
            Self::Cell(i) => put!(out, "C", i + 1),
            Self::Boundary(i) => put!(out, "B", i + 1),
            Self::Layer(i) => put!(out, "L", i + 1),
            Self::Node(layer, i) => put!(out, "L", layer + 1, "N", i + 1),
            Self::Edge(layer, i) => put!(out, "L", layer + 1, "E", i + 1),
            Self::CellIn(layer, i) => put!(out, "L", layer + 1, "C", i + 1),
            Self::BoundaryIn(layer, i) => put!(out, "L", layer + 1, "B", i + 1),
            Self::Back(layer, i) => put!(out, Self::Edge(layer, i), "R"),
            Self::Anchor(i) => put!(out, "AL", i + 1),
            Self::Outdoors(i) => put!(out, "EA", i + 1),
            Self::Reference(i) => put!(out, "AR", i + 1),
            Self::RouteNode(i) => put!(out, "RN", i + 1),
            Self::RouteSegment(i) => put!(out, "RS", i + 1),
        }
    }
}
