//! Writes a route as a `Route` of 2.0. Its cells have the ids that they have in the undivided model.

use super::json::{dual_of, line, links, members, open, point, system};
use super::xml::{NAMESPACES, cell_properties};
use crate::id::{Id, Ids};
use crate::indoorgml::coordinates::Coordinates;
use crate::indoorgml::gml::Gml;
use crate::indoorgml::stops::stops;
use crate::markup::{DECLARATION, Element, Href, Sink, Start, put, write_one};
use roomgraph_geometry::primitives::vector::line_length;
use roomgraph_model::IndoorModel;
use roomgraph_model::answers::route::Route;
use std::collections::HashSet;
use std::io;

/// The cells are written in place, without geometry, so the file stands alone.
pub(crate) fn xml(model: &IndoorModel, route: &Route, out: &mut Sink) -> io::Result<()> {
    let (gml, stops, mut written) =
        (Gml::new(&model.frame, Ids::undivided(model)), stops(route), HashSet::new());
    write_one(out, |out| {
        put!(out, DECLARATION, "<navi:Route", NAMESPACES, " gml:id=\"route\">\n");
        for (i, stop) in stops.iter().enumerate() {
            put!(out, "<navi:routeNode>", Start("core:Node", Id::RouteNode(i)));
            gml.point("core:geometry", Id::RouteNode(i), stop.point(), out);
            let cell = gml.ids.cell(stop.cell.0);
            if written.insert(stop.cell) {
                put!(out, "<core:duality>", Start("core:CellSpace", cell));
                cell_properties(&model.undivided().0[stop.cell.0], out);
                put!(out, "</core:CellSpace></core:duality>");
            } else {
                put!(out, Href("core:duality", cell));
            }
            put!(out, "</core:Node></navi:routeNode>\n");
        }
        for (i, stop) in stops.iter().skip(1).enumerate() {
            put!(out, "<navi:routeEdge>", Start("core:Edge", Id::RouteSegment(i)));
            gml.line("core:geometry", Id::RouteSegment(i), &stop.path(), out);
            put!(out, Element("core:weight", line_length(&stop.line)));
            (i..i + 2).for_each(|node| put!(out, Href("core:connects", Id::RouteNode(node))));
            put!(out, "</core:Edge></navi:routeEdge>\n");
        }
        put!(out, "</navi:Route>\n");
    })
}

pub(crate) fn json(model: &IndoorModel, route: &Route, out: &mut Sink) -> io::Result<()> {
    let (stops, frame) = (stops(route), &Coordinates::new(&model.frame));
    write_one(out, |out| {
        put!(out, "{\"featureType\":\"Route\",\"id\":\"route\"");
        system(frame, out);
    })?;
    members(out, "routeNode", stops.len(), |i, out| {
        open(Id::RouteNode(i), "Node", out);
        dual_of(Some(Ids::undivided(model).cell(stops[i].cell.0)), out);
        point(frame, stops[i].point(), out);
    })?;
    members(out, "routeEdge", stops.len() - 1, |i, out| {
        open(Id::RouteSegment(i), "Edge", out);
        put!(out, ",\"weight\":", line_length(&stops[i + 1].line));
        line(frame, ",\"geometry\":", &stops[i + 1].path(), out);
        links("connects", &[Id::RouteNode(i), Id::RouteNode(i + 1)], out);
    })?;
    out.write_all(b"}\n")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::{assert_contains, route, two_rooms, written};

    #[test]
    fn both_encodings_have_the_same_edge() {
        let (model, route) = (two_rooms(), route());
        assert_contains(&written(|out| xml(&model, &route, out)), &["weight>3<", ">2 1 0 5 1 0<"]);
        assert_contains(
            &written(|out| json(&model, &route, out)),
            &["\"weight\":3,", "[[2,1,0],[5,1,0]]"],
        );
    }
}
