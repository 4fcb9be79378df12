//! The XML encoding of IndoorGML 2.0.

use super::classes::{self, Class};
use super::layers::{Member, Thematic, thematic};
use crate::id::{Id, Ids};
use crate::indoorgml::gml::Gml;
use crate::indoorgml::notes;
use crate::indoorgml::reference::{Pointer, System};
use crate::indoorgml::shapes::{self, Shapes};
use crate::markup::{
    Content, DECLARATION, Element, Href, Markup, Sink, Start, Text, gml_name, put, write_each,
    write_one,
};
use roomgraph_model::options::GeometryOutput;
use roomgraph_model::{Boundary, BoundaryKind, Cell, CellKind, IndoorModel, Source};
use std::io;
use std::sync::Arc;

pub(super) const NAMESPACES: &str = concat!(
    " xmlns:core=\"http://www.opengis.net/indoorgml/2.0/core\"",
    " xmlns:navi=\"http://www.opengis.net/indoorgml/2.0/navi\"",
    " xmlns:gml=\"http://www.opengis.net/gml/3.2\"",
    " xmlns:gmd=\"http://www.isotc211.org/2005/gmd\"",
    " xmlns:xlink=\"http://www.w3.org/1999/xlink\"",
);

pub(crate) fn write(model: &IndoorModel, out: &mut Sink) -> io::Result<()> {
    let (gml, layers) = (Gml::new(&model.frame, Ids::of(model)), thematic(model));
    write_one(out, |out| {
        put!(out, DECLARATION, "<core:IndoorFeatures", NAMESPACES, " gml:id=\"model\">\n");
        gml.description(out);
        if model.geometry != GeometryOutput::None {
            gml.envelope(&model.cells, out);
        }
    })?;
    let shapes = Shapes::new(model);
    for (l, layer) in layers.iter().enumerate() {
        primal(model, &shapes, layer, &gml, out)?;
        dual(model, l, layer, &gml, out)?;
    }
    write_each(out, model.links.len(), |i, out| {
        let (ends, [relation, _]) =
            (model.links[i].ends, classes::relation(model.links[i].relation));
        put!(out, "<core:layerConnections>", Start("core:InterLayerConnection", gml.ids.link(i)));
        put!(out, Element("core:typeOfTopoExpression", relation));
        ends.iter().for_each(|(l, _)| put!(out, Href("core:connectedLayers", Id::Layer(l.0))));
        let [from, to] = ends.map(|(l, n)| Href("core:connectedCells", layers[l.0].nodes[n.0].0));
        put!(out, from, to);
        let [from, to] = ends.map(|(l, n)| Href("core:connectedNodes", gml.ids.node(l.0, n.0)));
        put!(out, from, to);
        put!(out, "</core:InterLayerConnection></core:layerConnections>\n");
    })?;
    out.write_all(b"</core:IndoorFeatures>\n")
}

fn primal(
    model: &IndoorModel,
    shapes: &Shapes,
    layer: &Thematic,
    gml: &Gml,
    out: &mut Sink,
) -> io::Result<()> {
    write_one(out, |out| {
        put!(out, "<core:layers>", Start("core:ThematicLayer", layer.id));
        labels(&layer.description(), Some(&layer.layer.name), out);
        put!(out, Element("core:semanticExtension", layer.uses_navigation()));
        put!(out, "<core:theme>", classes::theme(layer.layer.class), "</core:theme>\n");
        put!(out, "<core:primalSpace><core:PrimalSpaceLayer gml:id=\"", layer.id, "primal\">\n");
    })?;
    write_each(out, layer.cells.len(), |i, out| cell(model, shapes, &layer.cells[i], gml, out))?;
    write_each(out, layer.boundaries.len(), |i, out| {
        boundary(model, &layer.boundaries[i], gml, out)
    })?;
    out.write_all(b"</core:PrimalSpaceLayer></core:primalSpace>\n")
}

fn dual(
    model: &IndoorModel,
    l: usize,
    layer: &Thematic,
    gml: &Gml,
    out: &mut Sink,
) -> io::Result<()> {
    write_one(out, |out| {
        put!(out, "<core:dualSpace><core:DualSpaceLayer gml:id=\"", layer.id, "dual\">");
        put!(out, Element("core:isLogical", model.is_logical));
        put!(out, "<core:isDirected>", layer.is_directed, "</core:isDirected>\n");
    })?;
    write_each(out, layer.edges.len(), |i, out| {
        let edge = &layer.edges[i];
        put!(out, "<core:edgeMember>", Start("core:Edge", edge.id));
        if !model.is_logical {
            gml.line("core:geometry", edge.id, &edge.line(), out);
        }
        put!(out, Element("core:weight", edge.weight), Href("core:duality", edge.boundary));
        put!(out, Href("core:connects", edge.ends[0]), Href("core:connects", edge.ends[1]));
        put!(out, "</core:Edge></core:edgeMember>\n");
    })?;
    write_each(out, layer.nodes.len(), |i, out| {
        let (id, (cell, edges)) = (gml.ids.node(l, i), &layer.nodes[i]);
        put!(out, "<core:nodeMember>", Start("core:Node", id));
        if !model.is_logical {
            gml.point("core:geometry", id, layer.layer.nodes[i].point, out);
        }
        put!(out, Href("core:duality", *cell));
        edges.iter().for_each(|&edge| put!(out, Href("core:connects", edge)));
        put!(out, "</core:Node></core:nodeMember>\n");
    })?;
    out.write_all(b"</core:DualSpaceLayer></core:dualSpace></core:ThematicLayer></core:layers>\n")
}

fn labels(description: &str, name: Option<&str>, out: &mut Markup) {
    put!(out, Element("gml:description", Content(description)), gml_name(name));
}

fn reference(sources: &[Arc<Source>], out: &mut Markup) {
    let Some(source) = notes::real(sources).next() else { return };
    let name = Element("core:name", Text(source.id.as_deref().unwrap_or_default()));
    let object =
        Element("core:ExternalObjectReference", (name, Element("core:uri", Pointer(source))));
    let system = Element("core:informationSystem", Element("gmd:URL", System(source)));
    let reference =
        Element("core:ExternalReference", (Element("core:externalObject", object), system));
    put!(out, Element("core:externalReference", reference));
}

/// Writes the properties that a cell has both in a model and in a route.
pub(super) fn cell_properties(cell: &Cell, out: &mut Markup) {
    reference(&cell.sources, out);
    put!(out, Element("core:level", Text(&cell.level.label)), Element("core:PoI", cell.is_poi()));
    put!(out, cell.title().as_deref().map(|name| Element("core:cellSpaceName", Text(name))));
}

fn cell(model: &IndoorModel, shapes: &Shapes, member: &Member<Cell>, gml: &Gml, out: &mut Markup) {
    let (cell, class) = (member.inner, Class::of(member.inner));
    let module = if matches!(class, Class::Plain) { "core:" } else { "navi:" };
    put!(out, "<core:cellSpaceMember><", module, class.name(), " gml:id=\"", member.id, "\">");
    labels(&member.description(model), cell.title().as_deref(), out);
    if let Some(shape) = shapes.of_cell(member.index) {
        put!(out, "<core:cellSpaceGeom><core:CellSpaceGeometry>");
        gml.shape(shape.cell_property(), member.id, &shape, out);
        put!(out, "</core:CellSpaceGeometry></core:cellSpaceGeom>\n");
    }
    cell_properties(cell, out);
    member.dual.inspect(|&node| put!(out, Href("core:duality", node)));
    member.bounded_by.iter().for_each(|&boundary| put!(out, Href("core:boundedBy", boundary)));
    if matches!(class, Class::General(_) | Class::Transfer(_)) {
        put!(out, Element("navi:locomotionType", cell.locomotion()));
    }
    match class {
        Class::General(Some(function)) => put!(out, Element("navi:function", function)),
        Class::General(None) => {
            let purpose = cell.purpose.filter(|_| cell.kind == CellKind::Room);
            let name = purpose.map_or(cell.kind.name(), |purpose| purpose.name());
            put!(out, Element("navi:function", ("other: ", name)));
        }
        Class::Transfer(function) => {
            put!(out, Element("navi:function", function), Element("navi:type", "Door"))
        }
        Class::Object => put!(out, Element("navi:containedFeatures", cell.sources.len())),
        _ => {}
    }
    put!(out, "</", module, class.name(), "></core:cellSpaceMember>\n");
}

fn boundary(model: &IndoorModel, member: &Member<Boundary>, gml: &Gml, out: &mut Markup) {
    let (boundary, class) = (member.inner, classes::boundary(member.inner.kind));
    let module = if boundary.kind == BoundaryKind::Border { "core:" } else { "navi:" };
    put!(out, "<core:cellBoundaryMember><", module, class, " gml:id=\"", member.id, "\">");
    labels(&member.description(model), notes::name(&boundary.sources), out);
    if let Some(shape) = shapes::of_boundary(model, boundary) {
        let property = if shape.is_line() { "core:Geometry1D" } else { "core:Geometry2D" };
        put!(out, "<core:cellBoundaryGeom><core:CellBoundaryGeometry>");
        gml.shape(property, member.id, &shape, out);
        put!(out, "</core:CellBoundaryGeometry></core:cellBoundaryGeom>");
    }
    reference(&boundary.sources, out);
    put!(out, Element("core:isVirtual", classes::is_virtual(boundary.kind)));
    member.dual.inspect(|&edge| put!(out, Href("core:duality", edge)));
    if let Some([function, _]) = classes::boundary_function(boundary.kind) {
        put!(out, Element("navi:NavigableBoundaryFunction", function));
    }
    put!(out, "</", module, class, "></core:cellBoundaryMember>\n");
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::{assert_contains, two_rooms, written};

    #[test]
    fn a_room_of_unknown_use_has_a_function_outside_the_code_list() {
        let text = written(|out| write(&two_rooms(), out));
        assert_contains(&text, &["function>other: room<", "uri>plan.json#b<", "Name>=&lt;b&gt;<"]);
    }
}
