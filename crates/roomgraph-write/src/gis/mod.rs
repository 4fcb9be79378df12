//! Writes the model for GIS and graph tools, all from the same tables.

pub mod columns;
pub mod csv;
pub mod geojson;
#[cfg(feature = "geopackage")]
pub mod geopackage;
pub mod graphml;
#[cfg(feature = "geopackage")]
mod qgis;
mod tables;

pub use tables::losses;

use roomgraph_model::Diagnostic;
use roomgraph_model::answers::analysis::Analysis;

/// What the tables are of.
#[derive(Clone, Copy)]
pub enum Subject<'a> {
    /// The whole model, with its diagnostics.
    Model(&'a [Diagnostic]),
    Analysis(&'a Analysis),
}
