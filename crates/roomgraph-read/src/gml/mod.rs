//! GML geometry, as CityGML and IndoorGML hold it.

pub(crate) mod geometry;
pub(crate) mod shapes;

use roomgraph_geometry::Xy;
use roomgraph_geometry::crs::Crs;

/// EPSG's systems in degrees put the latitude first, and GML follows them. Files that do not are
/// noticed where their first number could be no latitude.
pub(crate) fn has_latitude_first(first: Option<Xy>, crs: Option<&Crs>) -> bool {
    first.is_some_and(|point| point.x.abs() <= 90.0)
        && crs.is_some_and(|crs| crs.is_geographic() && !crs.name.contains("CRS84"))
}
