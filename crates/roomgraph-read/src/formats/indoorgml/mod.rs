//! Reads IndoorGML 1.0, 1.1 and 2.0, and IndoorJSON.
//!
//! Both encodings are parsed into the same elements with texts and links, which are then interpreted by
//! shared code. A faulty element never fails the whole file.

mod assemble;
mod elements;
mod features;
mod json;
mod links;
mod meaning;
mod xml;

pub(crate) use features::building;

use crate::axes::{self, Convention};
use crate::file::text::TextFile;
use crate::inputs::format::Format;
use roomgraph_geometry::{Face, Xyz};
use roomgraph_model::options::AxisOrder;
use roomgraph_model::source::document::{Document, Shape};
use roomgraph_model::{Diagnostic, Error, Options};

/// The document with its eastings first, and what was assumed for that.
pub(crate) fn read(
    file: &TextFile,
    format: Format,
    options: &Options,
) -> Result<(Document, Option<Diagnostic>), Error> {
    let is_json = format == Format::IndoorJson;
    let elements = if is_json { json::read(file)? } else { xml::read(file)? };
    let label = elements.axis_labels.as_deref().unwrap_or_default().to_lowercase();
    let mut document = assemble::document(elements, &file.name, is_json);
    let is_degrees = document.crs.as_ref().is_some_and(|crs| crs.is_geographic());
    let convention = match label.split_whitespace().next() {
        Some("n" | "north" | "northing" | "lat" | "latitude") => {
            Convention::Stated(AxisOrder::NorthingFirst)
        }
        Some("e" | "east" | "easting" | "lon" | "long" | "longitude") => {
            Convention::Stated(AxisOrder::EastingFirst)
        }
        // roomgraph's files have axis labels if the northing comes first; in format 1 it never does.
        _ if document.is_own && !is_degrees => Convention::Stated(AxisOrder::EastingFirst),
        _ if is_json && is_degrees => Convention::Plan,
        _ => Convention::Gml,
    };
    let first = document.first_point().map(Xyz::xy);
    let (order, note) = axes::order(first, document.crs.as_ref(), convention, options);
    let is_swapped = order == AxisOrder::NorthingFirst;
    let is_mirrored = document.crs.as_ref().is_some_and(|crs| crs.axes().is_mirrored());
    if is_swapped != is_mirrored && faces_outwards(&document) {
        turn_faces(&mut document);
    }
    if is_swapped {
        document.transform(axes::swapped);
    }
    Ok((document, note.map(|note| note.in_file(&file.name))))
}

/// Coordinates with the northing first draw a mirror image. Some writers wind their rings to face
/// outwards in that image, as validators expect, and some to do so on the ground.
fn faces_outwards(document: &Document) -> bool {
    let vote = |faces: &Vec<Face>| {
        let origin = faces.first().map(Face::middle).unwrap_or_default();
        let volumes = faces.iter().map(|face| face.area_vector().dot(face.middle() - origin));
        volumes.sum::<f64>().signum()
    };
    let solids = document.cells.iter().filter_map(|cell| match &cell.shape {
        Shape::Solid(faces) => Some(vote(faces)),
        _ => None,
    });
    document.is_own || solids.sum::<f64>() > 0.0
}

/// Each ring keeps its first point.
fn turn_faces(document: &mut Document) {
    let cells = document.cells.iter_mut().map(|cell| &mut cell.shape);
    for shape in cells.chain(document.boundaries.iter_mut().map(|way| &mut way.shape)) {
        if let Shape::Solid(faces) | Shape::Surface(faces) = shape {
            let rings = faces.iter_mut().flat_map(|face| &mut face.rings);
            rings.filter_map(|ring| ring.get_mut(1..)).for_each(<[Xyz]>::reverse);
        }
    }
}
