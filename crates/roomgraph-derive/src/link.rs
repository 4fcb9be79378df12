//! Ways from one cell to another, before they have a boundary.

use roomgraph_geometry::plane::Span;
use roomgraph_geometry::{Polygon, Segment, Xy};
use roomgraph_model::indoor::Flow;
use roomgraph_model::{BoundaryKind, CellKind, Source};
use std::sync::Arc;

/// A way through an upright face.
#[derive(Clone)]
pub(crate) struct Link {
    pub kind: BoundaryKind,
    pub cell: usize,
    /// None for the outside.
    pub other: Option<usize>,
    pub sources: Vec<Arc<Source>>,
    /// About where it is. The cells may still move a little.
    pub near: Vec<Segment>,
    /// Its heights, if it is lower than its cells.
    pub span: Option<Span>,
    /// Where people cross, if that is known.
    pub access: Option<Xy>,
    pub flow: Flow,
    /// The clear width, if it is stated.
    pub width: Option<f64>,
}

impl Link {
    pub fn open([cell, other]: [usize; 2], near: Vec<Segment>) -> Self {
        Self {
            kind: BoundaryKind::Open,
            cell,
            other: Some(other),
            sources: Vec::new(),
            near,
            span: None,
            access: None,
            flow: Flow::Both,
            width: None,
        }
    }

    pub fn cells(&self) -> impl Iterator<Item = usize> + use<> {
        std::iter::once(self.cell).chain(self.other)
    }

    /// The cells in ascending order, unless it leads outside.
    pub fn pair(&self) -> Option<[usize; 2]> {
        Some(ordered([self.cell, self.other?]))
    }
}

pub(crate) fn ordered([a, b]: [usize; 2]) -> [usize; 2] {
    [a.min(b), a.max(b)]
}

/// A way from one floor to the next.
#[derive(Clone)]
pub(crate) struct Climb {
    pub kind: CellKind,
    /// The lower, then the upper.
    pub cells: [usize; 2],
    pub sources: Vec<Arc<Source>>,
    /// The part of the two cells that it passes through, if not all that they share.
    pub within: Option<Polygon>,
}

impl Climb {
    /// Whether the lower cell has to grow to reach that part. A flight that is modelled as a body
    /// stands in its rooms already.
    pub fn is_lapped(&self) -> bool {
        self.within.is_some() && self.sources.is_empty()
    }
}
