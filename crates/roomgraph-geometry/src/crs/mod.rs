//! Coordinate reference systems: what their names mean, and projecting between them.
//!
//! A point is held in the order that GIS software uses: the longitude or easting first, even where
//! the authority has it second. Readers and writers of formats that follow the authority swap it.

mod area;
mod datum;
mod definition;
pub mod frame;
mod grid;
mod local_grids;
mod name;
pub mod placement;
mod projection;
mod registry;
mod system;
#[cfg(test)]
mod tests;
mod wkt;

pub use area::METRES_PER_DEGREE;
pub use definition::Axes;
pub use name::NamedOrder;
pub use projection::Projection;
pub use system::{Crs, Doubt};
pub use wkt::local_unit;
