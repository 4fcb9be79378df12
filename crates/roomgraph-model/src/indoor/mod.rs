//! The derived model, in the concepts of IndoorGML 2.0.
//!
//! Coordinates are in the model's working frame. Layers that are graphs over the same space share
//! their cells, so cells and boundaries are held once, beside the layers.

mod boundary;
mod cell;
mod connection;
mod door_site;
mod ids;
mod keys;
mod model;
pub mod outdoors;

pub use crate::source::kind::BoundaryKind;
pub use crate::source::rules::Flow;
pub use boundary::{Boundary, BoundaryShape, ways_of_cells};
pub use cell::{Cell, Described, Drawn};
pub use connection::{Connection, ConnectionKind, Evidence};
pub use door_site::DoorSite;
pub use ids::{BoundaryId, CellId, LayerId, NodeId};
pub use keys::{Keys, StableIds};
pub use model::{Anchor, Climb, Edge, IndoorModel, Layer, LayerLink, Node, Primal, Provenance};
pub use roomgraph_geometry::solid::relate::Relation;
