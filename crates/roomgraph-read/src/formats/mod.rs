//! One reader for each input format.

pub(crate) mod citygml;
pub(crate) mod cityjson;
#[cfg(any(feature = "dxf", feature = "pdf", feature = "svg"))]
mod clip;
pub(crate) mod csv;
#[cfg(feature = "dxf")]
pub(crate) mod dxf;
pub(crate) mod geojson;
#[cfg(feature = "geopackage")]
pub(crate) mod geopackage;
#[cfg(feature = "ifc")]
pub(crate) mod ifc;
pub(crate) mod indoorgml;
pub(crate) mod osm;
pub(crate) mod outdoor;
pub(crate) mod own_tables;
#[cfg(any(feature = "pdf", feature = "svg"))]
pub(crate) mod print;
pub(crate) mod shapefile;
