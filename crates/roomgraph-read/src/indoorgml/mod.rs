//! Reads IndoorGML 1.0, 1.1 and 2.0, and IndoorJSON.
//!
//! Either encoding is first taken apart into elements with texts and links, and these are then
//! understood in one way. A faulty element never fails the file.

mod assemble;
mod elements;
mod features;
mod json;
mod links;
mod meaning;
mod xml;

pub(crate) use features::building;

use crate::format::Format;
use crate::text::TextFile;
use roomgraph_geometry::{Vector, Xyz};
use roomgraph_model::Error;
use roomgraph_model::document::Document;

pub(crate) fn read(file: &TextFile, format: Format) -> Result<Document, Error> {
    let is_json = format == Format::IndoorJson;
    let elements = if is_json { json::read(file)? } else { xml::read(file)? };
    let mut document = assemble::document(elements, &file.name, is_json);
    let first = document.first_point().map(Xyz::xy);
    if !is_json && crate::gml::has_latitude_first(first, document.crs.as_ref()) {
        document.transform(|p| roomgraph_geometry::xy(p.y, p.x).at(p.z));
    }
    Ok(document)
}
