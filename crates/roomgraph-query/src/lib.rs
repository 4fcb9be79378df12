//! Queries on a finished model: routes, the routing graph, distance matrices, egress analysis, locations,
//! differences between two models, the mapping to IMDF, and the validation of IndoorGML and IMDF files.

mod analyse;
pub mod check;
pub mod diff;
mod endpoints;
pub mod fingerprint_lookup;
mod imdf_mapping;
pub mod locate;
mod matrix;
mod place_sets;
mod places;
mod route;
mod routing;
#[cfg(test)]
mod samples;
mod walk;

pub use analyse::analyse;
pub use imdf_mapping::{imdf_contents, imdf_mapping, osm_mapping};
pub use matrix::Matrix;
pub use route::route;
pub use routing::{routing_graph, routing_graph_for};
