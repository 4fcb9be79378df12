//! GML geometry, as CityGML and IndoorGML hold it.

pub(crate) mod geometry;
pub(crate) mod shapes;
