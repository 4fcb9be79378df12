//! Writes IndoorGML 1.0.3 and 1.1, with their core and navigation modules.

mod anchors;
mod codes;
mod dual;
mod namespaces;
mod primal;
pub(super) mod route;

use super::gml::Gml;
use crate::id::Ids;
use crate::markup::{DECLARATION, Markup, Sink, Start, put, write_each};
use namespaces::namespaces;
use roomgraph_model::IndoorModel;
use roomgraph_model::options::GeometryOutput;
use std::io;

pub(super) fn write(model: &IndoorModel, out: &mut Sink) -> io::Result<()> {
    let gml = Gml::new(&model.frame, Ids::of(model));
    let (head, namespaces) = (&mut Markup::new(), namespaces(model.version));
    if model.anchors.is_empty() {
        put!(head, DECLARATION, "<core:IndoorFeatures", &namespaces, " gml:id=\"model\">\n");
    } else {
        put!(head, DECLARATION, "<gml:FeatureCollection", &namespaces, anchors::NAMESPACE);
        put!(head, " gml:id=\"all\"><gml:featureMembers>\n");
        put!(head, Start("core:IndoorFeatures", "model"), "\n");
    }
    gml.description(head);
    if model.geometry != GeometryOutput::None {
        gml.envelope(&model.cells, head);
    }
    put!(head, "<core:primalSpaceFeatures><core:PrimalSpaceFeatures gml:id=\"primal\">\n");
    out.write_all(head.as_bytes())?;
    let primal = primal::Primal::new(model, &gml);
    write_each(out, model.cells.len(), |i, out| primal.cell(i, out))?;
    write_each(out, model.boundaries.len(), |i, out| primal.boundary(i, out))?;
    out.write_all(b"</core:PrimalSpaceFeatures></core:primalSpaceFeatures>\n")?;
    dual::write(model, &gml, out)?;
    let tail = &mut Markup::new();
    put!(tail, "</core:IndoorFeatures>\n");
    if !model.anchors.is_empty() {
        anchors::outdoors(&model.anchors, &gml, tail);
        put!(tail, "</gml:featureMembers></gml:FeatureCollection>\n");
    }
    out.write_all(tail.as_bytes())
}
