//! The outdoor network as a graph that routes can follow from one exit to another.

use crate::indoor::BoundaryId;
use crate::{CellKind, Source};
use roomgraph_geometry::Xy;
use std::sync::Arc;

#[derive(Debug, Default)]
pub struct Outdoors {
    pub points: Vec<Xy>,
    pub paths: Vec<Path>,
    /// Each exit of the undivided building that is tied to the network, with its point there.
    pub ties: Vec<(BoundaryId, usize)>,
}

/// A straight piece of a street or a path.
#[derive(Debug)]
pub struct Path {
    pub ends: [usize; 2],
    /// A corridor if it is level.
    pub kind: CellKind,
    pub source: Arc<Source>,
}
