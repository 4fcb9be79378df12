//! The walking graph. Routes, matrices and analyses all search it, so their results agree.
//!
//! Its nodes are points on openings, one for each direction of crossing. The nodes of a cell are
//! joined by the shortest paths across its floor, which are measured when first needed. An obstacle
//! is not removed from the graph but given a very high weight. If the best path contains obstacles,
//! there is no route, and they are the smallest set of obstacles to report.

mod assumptions;
mod dead_ends;
mod gates;
mod interior;
mod network;
mod outdoors;
mod search;

pub(crate) use assumptions::Subject;
pub(crate) use gates::{Node, Precision};
pub(crate) use interior::{Hops, Interior, Stand};
pub(crate) use network::{Cost, Network};
pub(crate) use roomgraph_rules::access::flight::{LANDING, climb_kind};
pub(crate) use search::{Direction, Ends, Seeds, Tree};
