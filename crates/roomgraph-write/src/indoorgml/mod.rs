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

use crate::id::Id;
use crate::markup::{Markup, Part, put};
use roomgraph_model::IndoorModel;
use roomgraph_model::answers::route::Route;
use roomgraph_model::options::Version;
use std::io::{self, Write};

const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

/// A property of the core module that points at an id.
struct Href(&'static str, Id);

impl Part for Href {
    fn put(self, out: &mut Markup) {
        put!(out, "<core:", self.0, " xlink:href=\"#", self.1, "\"/>");
    }
}

/// Writes XML in the model's version: the route if there is one, and else the model.
pub fn write(
    model: &IndoorModel,
    route: Option<&Route>,
    out: &mut (dyn Write + Send),
) -> io::Result<()> {
    match (model.version, route) {
        (Version::V2_0, None) => v2::xml::write(model, out),
        (Version::V2_0, Some(route)) => v2::route::xml(model, route, out),
        (_, None) => v1::write(model, out),
        (_, Some(route)) => v1::route::write(model, route, out),
    }
}

/// The same as IndoorJSON, which is always 2.0.
pub fn write_json(
    model: &IndoorModel,
    route: Option<&Route>,
    out: &mut (dyn Write + Send),
) -> io::Result<()> {
    match route {
        None => v2::json::write(model, out),
        Some(route) => v2::route::json(model, route, out),
    }
}
