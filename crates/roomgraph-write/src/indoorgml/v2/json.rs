//! IndoorJSON, with a feature on each line.
//!
//! Its schema allows further properties. `description`, `name` and `coordRefSys` hold what GML's
//! standard properties hold in the XML, and `furtherGeometry3D` holds the other faces of a boundary
//! that is not one polygon.

use super::classes::{self, Class};
use super::layers::{Member, Thematic, thematic};
use crate::id::{Id, Ids};
use crate::indoorgml::coordinates::{Coordinates, NORTHING_FIRST};
use crate::indoorgml::notes;
use crate::indoorgml::reference::{Pointer, System};
use crate::indoorgml::shapes::{self, Geometry, Shapes};
use crate::markup::{Json, Markup, Part, Sink, array, put, write_each, write_one};
use roomgraph_geometry::{Face, Xyz};
use roomgraph_model::{Boundary, Cell, IndoorModel, Source};
use std::io;
use std::sync::Arc;

pub(crate) fn write(model: &IndoorModel, out: &mut Sink) -> io::Result<()> {
    let (layers, coordinates) = (thematic(model), &Coordinates::new(&model.frame));
    write_one(out, |out| {
        put!(out, "{\"featureType\":\"IndoorFeatures\",\"id\":\"model\"");
        system(coordinates, out);
        put!(out, ",\"layers\":[");
    })?;
    let writer = Writer { model, shapes: Shapes::new(model), coordinates };
    for (l, layer) in layers.iter().enumerate() {
        writer.primal(l, layer, out)?;
        writer.dual(l, layer, out)?;
    }
    out.write_all(b"]")?;
    members(out, "layerConnections", model.links.len(), |i, out| {
        let (ends, [_, relation]) =
            (model.links[i].ends, classes::relation(model.links[i].relation));
        open(Ids::of(model).link(i), "InterLayerConnection", out);
        put!(out, ",\"typeOfTopoExpression\":\"", relation, "\"");
        links("connectedLayers", &ends.map(|(l, _)| Id::Layer(l.0)), out);
        links("connectedCells", &ends.map(|(l, n)| layers[l.0].nodes[n.0].0), out);
        links("connectedNodes", &ends.map(|(l, n)| Ids::of(model).node(l.0, n.0)), out);
    })?;
    out.write_all(b"}\n")
}

pub(super) fn system(coordinates: &Coordinates, out: &mut Markup) {
    coordinates.name.as_ref().inspect(|name| put!(out, ",\"coordRefSys\":", Json(name)));
    coordinates.is_northing_first.then(|| put!(out, ",\"axisLabels\":\"", NORTHING_FIRST, "\""));
    coordinates.definition().inspect(|notes| put!(out, ",\"description\":", Json(&notes.0)));
}

/// Writes a member with an array of objects. `item` writes each without its closing brace.
pub(super) fn members(
    out: &mut Sink,
    key: &'static str,
    count: usize,
    item: impl Fn(usize, &mut Markup) + Sync,
) -> io::Result<()> {
    write_one(out, |out| put!(out, ",\"", key, "\":["))?;
    write_each(out, count, |i, out| {
        put!(out, if i == 0 { "\n" } else { ",\n" });
        item(i, out);
        put!(out, "}");
    })?;
    out.write_all(b"]")
}

pub(super) fn open(id: impl Part, class: &'static str, out: &mut Markup) {
    put!(out, "{\"id\":\"", id, "\",\"featureType\":\"", class, "\"");
}

pub(super) fn dual_of(id: Option<Id>, out: &mut Markup) {
    id.inspect(|&id| put!(out, ",\"duality\":\"", id, "\""));
}

pub(super) fn links(key: &'static str, ids: &[Id], out: &mut Markup) {
    put!(out, ",\"", key, "\":");
    array(ids, out, |&id, out| put!(out, "\"", id, "\""));
}

fn position(coordinates: &Coordinates, point: Xyz, out: &mut Markup) {
    let Xyz { x, y, z } = coordinates.of(point);
    put!(out, "[", x, ",", y, ",", z, "]");
}

pub(super) fn point(coordinates: &Coordinates, at: Xyz, out: &mut Markup) {
    put!(out, ",\"geometry\":{\"type\":\"Point\",\"coordinates\":");
    position(coordinates, at, out);
    put!(out, "}");
}

pub(super) fn line(coordinates: &Coordinates, key: &'static str, points: &[Xyz], out: &mut Markup) {
    put!(out, key, "{\"type\":\"LineString\",\"coordinates\":");
    array(points, out, |&at, out| position(coordinates, at, out));
    put!(out, "}");
}

fn rings(coordinates: &Coordinates, face: &Face, out: &mut Markup) {
    array(&face.rings, out, |ring, out| {
        array(coordinates.closed(ring), out, |at, out| position(coordinates, at, out))
    });
}

fn polygon(coordinates: &Coordinates, face: &Face, out: &mut Markup) {
    put!(out, "{\"type\":\"Polygon\",\"coordinates\":");
    rings(coordinates, face, out);
    put!(out, "}");
}

/// Writes the geometry as the member `property`. A surface is nested in the member `surface`.
fn shape(
    coordinates: &Coordinates,
    [property, surface]: [&'static str; 2],
    shape: Option<Geometry>,
    out: &mut Markup,
) {
    let Some(shape) = shape else { return };
    put!(out, ",\"", property, "\":{");
    match shape {
        Geometry::Line(points) => line(coordinates, "\"geometry2D\":", &points, out),
        Geometry::Solid(faces) => {
            put!(out, "\"geometry3D\":{\"type\":\"Polyhedron\",\"coordinates\":[");
            array(&faces, out, |face, out| rings(coordinates, face, out));
            put!(out, "]}");
        }
        Geometry::Surface(faces) => {
            put!(out, "\"", surface, "\":");
            polygon(coordinates, &faces[0], out);
            if faces.len() > 1 {
                put!(out, ",\"furtherGeometry3D\":");
                array(&faces[1..], out, |face, out| polygon(coordinates, face, out));
            }
        }
    }
    put!(out, "}");
}

/// The schema asks for whole URIs, so a file's name gets a scheme.
fn reference(sources: &[Arc<Source>], out: &mut Markup) {
    let Some(source) = notes::real(sources).next() else { return };
    let (name, scheme) =
        (source.id.as_deref().unwrap_or_default(), if source.is_remote() { "" } else { "file:" });
    put!(out, ",\"externalReference\":{\"externalObject\":{\"name\":", Json(name));
    put!(out, ",\"uri\":\"", scheme, Pointer(source));
    put!(out, "\"},\"informationSystem\":\"", scheme, System(source), "\"}");
}

struct Writer<'a> {
    model: &'a IndoorModel,
    shapes: Shapes<'a>,
    coordinates: &'a Coordinates<'a>,
}

impl Writer<'_> {
    fn primal(&self, l: usize, layer: &Thematic, out: &mut Sink) -> io::Result<()> {
        write_one(out, |out| {
            put!(out, if l == 0 { "\n" } else { ",\n" });
            open(layer.id, "ThematicLayer", out);
            put!(out, ",\"name\":", Json(&layer.layer.name));
            put!(out, ",\"description\":", Json(layer.description()));
            put!(out, ",\"semanticExtension\":", layer.uses_navigation());
            put!(out, ",\"theme\":", Json(classes::theme(layer.layer.class)), ",\"primalSpace\":");
            open((layer.id, "primal"), "PrimalSpaceLayer", out);
        })?;
        let Thematic { cells, boundaries, .. } = layer;
        members(out, "cellSpaceMember", cells.len(), |i, out| self.cell(&cells[i], out))?;
        members(out, "cellBoundaryMember", boundaries.len(), |i, out| {
            self.boundary(&boundaries[i], out)
        })
    }

    fn dual(&self, l: usize, layer: &Thematic, out: &mut Sink) -> io::Result<()> {
        write_one(out, |out| {
            put!(out, "},\n\"dualSpace\":");
            open((layer.id, "dual"), "DualSpaceLayer", out);
            put!(out, ",\"isLogical\":", self.model.is_logical);
            put!(out, ",\"isDirected\":", layer.is_directed);
        })?;
        members(out, "nodeMember", layer.nodes.len(), |i, out| {
            open(Ids::of(self.model).node(l, i), "Node", out);
            dual_of(Some(layer.nodes[i].0), out);
            if !self.model.is_logical {
                point(self.coordinates, layer.layer.nodes[i].point, out);
            }
            links("connects", &layer.nodes[i].1, out);
        })?;
        members(out, "edgeMember", layer.edges.len(), |i, out| {
            let edge = &layer.edges[i];
            open(edge.id, "Edge", out);
            dual_of(Some(edge.boundary), out);
            put!(out, ",\"weight\":", edge.weight);
            if !self.model.is_logical {
                line(self.coordinates, ",\"geometry\":", &edge.line(), out);
            }
            links("connects", &edge.ends, out);
        })?;
        out.write_all(b"}}")
    }

    fn cell(&self, member: &Member<Cell>, out: &mut Markup) {
        let (cell, class) = (member.inner, Class::of(member.inner));
        // The JSON schema's list of functions is closed, so a space with another gets the parent class.
        let name =
            if matches!(class, Class::General(None)) { "NavigableSpace" } else { class.name() };
        open(member.id, name, out);
        cell.title().inspect(|name| put!(out, ",\"cellSpaceName\":", Json(name)));
        put!(out, ",\"description\":", Json(&member.description(self.model)));
        put!(out, ",\"level\":", Json(&*cell.level.label), ",\"poi\":", cell.is_poi());
        if matches!(class, Class::General(_) | Class::Transfer(_)) {
            put!(out, ",\"locomotionType\":\"", cell.locomotion(), "\"");
        }
        match class {
            Class::General(Some(function)) => put!(out, ",\"function\":\"", function, "\""),
            Class::Transfer(function) => {
                put!(out, ",\"function\":\"", function, "\",\"category\":\"Door\"")
            }
            Class::Object => put!(out, ",\"containedFeatures\":", cell.sources.len()),
            _ => {}
        }
        dual_of(member.dual, out);
        links("boundedBy", &member.bounded_by, out);
        reference(&cell.sources, out);
        let geometry = self.shapes.of_cell(member.index);
        shape(self.coordinates, ["cellSpaceGeom", "geometry2D"], geometry, out);
    }

    fn boundary(&self, member: &Member<Boundary>, out: &mut Markup) {
        let boundary = member.inner;
        open(member.id, classes::boundary(boundary.kind), out);
        notes::name(&boundary.sources).inspect(|name| put!(out, ",\"name\":", Json(name)));
        put!(out, ",\"description\":", Json(&member.description(self.model)));
        put!(out, ",\"isVirtual\":", classes::is_virtual(boundary.kind));
        if let Some([_, function]) = classes::boundary_function(boundary.kind) {
            put!(out, ",\"navigableBoundaryFunction\":", Json(function));
        }
        dual_of(member.dual, out);
        reference(&boundary.sources, out);
        let geometry = shapes::of_boundary(self.model, boundary);
        shape(self.coordinates, ["cellBoundaryGeom", "geometry3D"], geometry, out);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::{two_rooms, written};

    #[test]
    fn cells_and_nodes_refer_to_each_other() {
        let text = written(|out| write(&two_rooms(), out));
        let layer = &serde_json::from_str::<serde_json::Value>(&text).unwrap()["layers"][0];
        let cell = &layer["primalSpace"]["cellSpaceMember"][1];
        assert_eq!([&cell["cellSpaceName"], &cell["duality"]], ["=<b>", "L1N2"]);
        assert_eq!(layer["dualSpace"]["nodeMember"][1]["duality"], "C2");
    }
}
