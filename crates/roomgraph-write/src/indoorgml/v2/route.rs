//! Writes a route as a `Route` of 2.0. Its cells have the ids that they have in the undivided model.

use super::json::{dual_of, line, links, members, open, point, system};
use super::xml::{NAMESPACES, facts};
use crate::id::{Id, Ids};
use crate::indoorgml::coordinates::Coordinates;
use crate::indoorgml::gml::Gml;
use crate::indoorgml::stops::stops;
use crate::indoorgml::{DECLARATION, Href};
use crate::markup::{put, write_one};
use roomgraph_geometry::primitives::vector::line_length;
use roomgraph_model::IndoorModel;
use roomgraph_model::answers::route::Route;
use std::collections::HashSet;
use std::io::{self, Write};

/// The cells are written in place, without geometry, so the file stands alone.
pub(crate) fn xml(
    model: &IndoorModel,
    route: &Route,
    out: &mut (dyn Write + Send),
) -> io::Result<()> {
    let (gml, stops, mut written) =
        (Gml::new(&model.frame, Ids::undivided(model)), stops(route), HashSet::new());
    write_one(out, |out| {
        put!(out, DECLARATION, "<navi:Route", NAMESPACES, " gml:id=\"route\">\n");
        for (i, stop) in stops.iter().enumerate() {
            put!(out, "<navi:routeNode><core:Node gml:id=\"", Id::RouteNode(i), "\">");
            gml.node(Id::RouteNode(i), stop.point(), out);
            if written.insert(stop.cell) {
                put!(
                    out,
                    "<core:duality><core:CellSpace gml:id=\"",
                    Ids::undivided(model).cell(stop.cell.0),
                    "\">"
                );
                facts(&model.undivided().0[stop.cell.0], out);
                put!(out, "</core:CellSpace></core:duality>");
            } else {
                put!(out, Href("duality", Ids::undivided(model).cell(stop.cell.0)));
            }
            put!(out, "</core:Node></navi:routeNode>\n");
        }
        for (i, stop) in stops.iter().skip(1).enumerate() {
            put!(out, "<navi:routeEdge><core:Edge gml:id=\"", Id::RouteSegment(i), "\">");
            gml.edge(Id::RouteSegment(i), &stop.path(), out);
            put!(out, "<core:weight>", line_length(&stop.line), "</core:weight>");
            put!(out, Href("connects", Id::RouteNode(i)), Href("connects", Id::RouteNode(i + 1)));
            put!(out, "</core:Edge></navi:routeEdge>\n");
        }
        put!(out, "</navi:Route>\n");
    })
}

pub(crate) fn json(
    model: &IndoorModel,
    route: &Route,
    out: &mut (dyn Write + Send),
) -> io::Result<()> {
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
