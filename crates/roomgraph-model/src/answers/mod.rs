//! The answers to questions about a finished model.

pub mod analysis;
pub mod difference;
pub mod imdf;
pub mod imdf_categories;
pub mod location;
pub mod osm;
pub mod route;
pub mod routing;
