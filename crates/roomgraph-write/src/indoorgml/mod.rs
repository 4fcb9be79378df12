//! Writes IndoorGML in each of its versions and encodings.

mod coordinates;
mod gml;
mod losses;
mod notes;
mod reference;
mod shapes;
mod stops;
mod v1;
mod v2;

pub use losses::{losses, replaced_characters};

use crate::markup::Sink;
use roomgraph_model::IndoorModel;
use roomgraph_model::answers::route::Route;
use roomgraph_model::options::Version;
use std::io;

/// Writes the route if there is one, or else the model, as XML in the model's IndoorGML version.
pub fn write(model: &IndoorModel, route: Option<&Route>, out: &mut Sink) -> io::Result<()> {
    match (model.version, route) {
        (Version::V2_0, None) => v2::xml::write(model, out),
        (Version::V2_0, Some(route)) => v2::route::xml(model, route, out),
        (_, None) => v1::write(model, out),
        (_, Some(route)) => v1::route::write(model, route, out),
    }
}

/// Writes the route or the model as IndoorJSON, which exists only for version 2.0.
pub fn write_json(model: &IndoorModel, route: Option<&Route>, out: &mut Sink) -> io::Result<()> {
    match route {
        None => v2::json::write(model, out),
        Some(route) => v2::route::json(model, route, out),
    }
}
