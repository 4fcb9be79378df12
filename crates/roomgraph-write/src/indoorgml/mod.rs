//! Writes IndoorGML 1.0.3, with its core and navigation modules.
//!
//! Every `gml:id` is made here from a position in the model, so it is valid and unique whatever
//! the input's ids are. Those go, as given, into external references.

mod anchors;
mod codes;
mod dual;
mod gml;
mod primal;
pub mod route;

use crate::markup::{Markup, Part, put, write_each};
use gml::Gml;
use roomgraph_model::IndoorModel;
use roomgraph_model::options::GeometryOutput;
use std::io::{self, Write};

const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

const NAMESPACES: &str = concat!(
    " xmlns:core=\"http://www.opengis.net/indoorgml/1.0/core\"",
    " xmlns:navi=\"http://www.opengis.net/indoorgml/1.0/navigation\"",
    " xmlns:gml=\"http://www.opengis.net/gml/3.2\"",
    " xmlns:xlink=\"http://www.w3.org/1999/xlink\"",
    " xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\"",
    " xsi:schemaLocation=\"http://www.opengis.net/indoorgml/1.0/core",
    " http://schemas.opengis.net/indoorgml/1.0/indoorgmlcore.xsd",
    " http://www.opengis.net/indoorgml/1.0/navigation",
    " http://schemas.opengis.net/indoorgml/1.0/indoorgmlnavi.xsd\"",
);

/// The `gml:id` of a part of the model, by its position.
#[derive(Clone, Copy)]
enum Id {
    Cell(usize),
    Boundary(usize),
    Layer(usize),
    Node(usize, usize),
    Edge(usize, usize),
    RouteNode(usize),
    RouteSegment(usize),
    /// An anchor's link, its state outdoors, and its reference point.
    Anchor(usize),
    Outdoors(usize),
    Reference(usize),
}

impl Part for Id {
    fn put(self, out: &mut Markup) {
        match self {
            Self::Cell(i) => put!(out, "C", i + 1),
            Self::Boundary(i) => put!(out, "B", i + 1),
            Self::Layer(i) => put!(out, "L", i + 1),
            Self::Node(layer, i) => put!(out, "L", layer + 1, "N", i + 1),
            Self::Edge(layer, i) => put!(out, "L", layer + 1, "E", i + 1),
            Self::Anchor(i) => put!(out, "AL", i + 1),
            Self::Outdoors(i) => put!(out, "EA", i + 1),
            Self::Reference(i) => put!(out, "AR", i + 1),
            Self::RouteNode(i) => put!(out, "RN", i + 1),
            Self::RouteSegment(i) => put!(out, "RS", i + 1),
        }
    }
}

/// A property of the core module that points at an id.
struct Link(&'static str, Id);

impl Part for Link {
    fn put(self, out: &mut Markup) {
        put!(out, "<core:", self.0, " xlink:href=\"#", self.1, "\"/>");
    }
}

pub fn write(model: &IndoorModel, out: &mut (dyn Write + Send)) -> io::Result<()> {
    let gml = Gml::new(&model.frame);
    let head = &mut Markup::new();
    if model.anchors.is_empty() {
        put!(head, DECLARATION, "<core:IndoorFeatures", NAMESPACES, " gml:id=\"model\">\n");
    } else {
        put!(head, DECLARATION, "<gml:FeatureCollection", NAMESPACES, anchors::NAMESPACE);
        put!(
            head,
            " gml:id=\"all\"><gml:featureMembers>\n<core:IndoorFeatures gml:id=\"model\">\n"
        );
    }
    if model.geometry != GeometryOutput::None {
        gml.envelope(model.cells.iter().map(|cell| cell.volume.bounds()), head);
    }
    put!(head, "<core:primalSpaceFeatures><core:PrimalSpaceFeatures gml:id=\"primal\">\n");
    out.write_all(head.as_bytes())?;
    let primal = primal::Primal::new(model, &gml);
    write_each(out, model.cells.len(), |i, out| primal.cell(i, out))?;
    write_each(out, model.boundaries.len(), |i, out| primal.boundary(i, out))?;
    out.write_all(b"</core:PrimalSpaceFeatures></core:primalSpaceFeatures>\n")?;
    dual::write(model, &gml, out)?;
    let tail = &mut Markup::from("</core:IndoorFeatures>\n");
    if !model.anchors.is_empty() {
        anchors::outdoors(&model.anchors, &gml, tail);
        put!(tail, "</gml:featureMembers></gml:FeatureCollection>\n");
    }
    out.write_all(tail.as_bytes())
}
