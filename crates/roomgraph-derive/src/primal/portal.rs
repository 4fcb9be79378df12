//! Connections between cells that may still be reshaped, and so have no boundary yet.

use crate::connect::{Frontage, Way};
use crate::spaces::SpaceId;
use roomgraph_geometry::primitives::plane::Span;
use roomgraph_geometry::primitives::vector::ordered;
use roomgraph_geometry::{Polygon, Segment, Xy};
use roomgraph_model::indoor::{Evidence, Flow};
use roomgraph_model::{Assumed, BoundaryKind, CellId, Connection, Source};
use std::sync::Arc;

/// The first cells are the spaces, in their order.
pub(super) fn cell_of(space: SpaceId) -> CellId {
    CellId(space.0)
}

/// An upright face that a connection passes through. Through a thick door there are two.
pub(super) struct Portal {
    pub kind: BoundaryKind,
    pub cell: CellId,
    /// None for the outside.
    pub other: Option<CellId>,
    /// Its approximate position.
    pub near: Vec<Segment>,
    /// Its heights, if it is lower than its cells.
    pub span: Option<Span>,
    /// Where people cross, if that is known.
    pub access: Option<Xy>,
    pub sources: Vec<Arc<Source>>,
    pub evidence: Evidence,
    pub flow: Flow,
    pub width: Option<f64>,
    pub assumed: Assumed,
}

/// A connection between floors, with the opening in the slab that it passes through.
pub(super) type Shaft = Way<Polygon>;

impl Portal {
    /// The one portal of a connection.
    pub fn new(connection: Connection<SpaceId>, kind: BoundaryKind, near: Vec<Segment>) -> Self {
        let Connection { space, other, width, flow, sources, evidence, assumed, .. } = connection;
        let (cell, other) = (cell_of(space), other.map(cell_of));
        let (span, access) = (None, None);
        Self { kind, cell, other, near, span, access, sources, evidence, flow, width, assumed }
    }

    pub fn of_passage(Way { connection, place }: Way<Frontage>) -> Self {
        Self { access: place.access, ..Self::new(connection, BoundaryKind::Open, place.line) }
    }

    pub fn cells(&self) -> impl Iterator<Item = CellId> + use<> {
        std::iter::once(self.cell).chain(self.other)
    }

    /// The cells in ascending order, unless it leads outside.
    pub fn pair(&self) -> Option<[CellId; 2]> {
        Some(ordered([self.cell, self.other?]))
    }
}
