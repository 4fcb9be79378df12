//! A way between two spaces, or out of one, and why it is taken to exist.

use super::{CellId, Flow};
use crate::{Assumed, CellKind, Source};

use roomgraph_geometry::Xyz;
use std::sync::Arc;

/// What one passes through.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ConnectionKind {
    /// A door between two spaces.
    Door,
    /// A doorway with no leaf, or a place where two spaces are open to each other.
    Passage,
    /// A door or doorway to the outside.
    Exit,
    /// A stair, lift, escalator or ramp, from one floor to the next.
    Vertical(CellKind),
}

/// Why two spaces are taken to be joined.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Evidence {
    /// The input says so: by an edge, a virtual boundary, or a flight that leads from one to the
    /// other.
    Stated,
    /// A door stands in their wall.
    Door,
    /// Their wall has an opening with no leaf.
    Opening,
    /// They touch, and nothing is drawn between them.
    Touching,
    /// One lies over the other.
    Stacked,
    /// The input shows no way, and this is the likeliest one.
    Inferred,
}

impl ConnectionKind {
    /// Such as `door` or `stairs`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Door => "door",
            Self::Passage => "passage",
            Self::Exit => "exit",
            Self::Vertical(kind) => kind.name(),
        }
    }
}

impl Evidence {
    /// The variant's name in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Stated => "stated",
            Self::Door => "door",
            Self::Opening => "opening",
            Self::Touching => "touching",
            Self::Stacked => "stacked",
            Self::Inferred => "inferred",
        }
    }
}

/// It is the same whether doors are thin or thick. `Id` names its spaces.
#[derive(Clone, Debug)]
pub struct Connection<Id = CellId> {
    pub space: Id,
    /// None for the outside.
    pub other: Option<Id>,
    pub kind: ConnectionKind,
    /// The clear width. It is a default if `assumed` says so.
    pub width: Option<f64>,
    /// With `space` as the first cell.
    pub flow: Flow,
    /// The doors, openings or flights that make it. Spaces that only touch have none.
    pub sources: Vec<Arc<Source>>,
    pub evidence: Evidence,
    /// The line up a modelled flight, from the lower floor to the upper.
    pub flight: Option<Arc<[Xyz]>>,
    pub assumed: Assumed,
}

impl<Id: Copy> Connection<Id> {
    /// One that no feature makes, and that may be passed both ways.
    pub fn new([space, other]: [Id; 2], kind: ConnectionKind, evidence: Evidence) -> Self {
        let (flow, sources, assumed) = (Flow::Both, Vec::new(), Assumed::NONE);
        let (other, width, flight) = (Some(other), None, None);
        Self { space, other, kind, width, flow, sources, evidence, flight, assumed }
    }

    /// Both spaces, unless it leads outside.
    pub fn pair(&self) -> Option<[Id; 2]> {
        Some([self.space, self.other?])
    }

    /// Its one or two spaces.
    pub fn spaces(&self) -> impl Iterator<Item = Id> + use<Id> {
        std::iter::once(self.space).chain(self.other)
    }
}
