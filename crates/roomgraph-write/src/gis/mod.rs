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

pub use tables::{Subject, losses};
