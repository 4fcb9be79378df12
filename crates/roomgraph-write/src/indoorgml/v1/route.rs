//! Writes a route as a `Route` of the navigation module.
//!
//! The states and transitions that its nodes and segments refer to are written in place, so the file
//! stands alone. They have the ids that they have in the connectivity layer of the undivided model.

use super::{DECLARATION, Href, Id, namespaces, primal};
use crate::id::Ids;
use crate::indoorgml::gml::Gml;
use crate::indoorgml::stops::stops;
use crate::markup::{Markup, Text, put};
use roomgraph_geometry::primitives::vector::line_length;
use roomgraph_model::answers::route::Route;
use roomgraph_model::{CellId, IndoorModel};
use std::collections::HashSet;
use std::io::{self, Write};

pub fn write(model: &IndoorModel, route: &Route, out: &mut dyn Write) -> io::Result<()> {
    let (gml, stops, text) =
        (Gml::new(&model.frame, Ids::undivided(model)), stops(route), &mut Markup::new());
    put!(text, DECLARATION, "<navi:Route", &namespaces(model.version), " gml:id=\"route\">\n");
    put!(text, "<navi:startRouteNode xlink:href=\"#", Id::RouteNode(0), "\"/>");
    put!(text, "<navi:endRouteNode xlink:href=\"#", Id::RouteNode(stops.len() - 1), "\"/>\n");
    put!(text, "<navi:routeNodes gml:id=\"nodes\">\n");
    let mut written = HashSet::new();
    for (i, stop) in stops.iter().enumerate() {
        put!(text, "<navi:nodeMember><navi:RouteNode gml:id=\"", Id::RouteNode(i), "\">");
        state(model, stop.cell, written.insert(stop.cell), text);
        put!(text, "<navi:geometry>");
        gml.point(Id::RouteNode(i), stop.point(), text);
        put!(text, "</navi:geometry></navi:RouteNode></navi:nodeMember>\n");
    }
    put!(text, "</navi:routeNodes>\n<navi:path gml:id=\"path\">\n");
    let mut written = HashSet::new();
    for (i, stop) in stops.iter().skip(1).enumerate() {
        put!(text, "<navi:routeMember><navi:RouteSegment gml:id=\"", Id::RouteSegment(i), "\">");
        put!(text, "<navi:weight>", line_length(&stop.line), "</navi:weight>");
        (i..i + 2).for_each(|node| {
            put!(text, "<navi:connects xlink:href=\"#", Id::RouteNode(node), "\"/>")
        });
        match stop.way {
            Some(way) => transition(model, way, written.insert(way), text),
            None => put!(text, "<navi:referencedTransition nilReason=\"inapplicable\"/>"),
        }

        put!(text, "<navi:geometry>");
        gml.line(Id::RouteSegment(i), stop.path(), text);
        put!(text, "</navi:geometry></navi:RouteSegment></navi:routeMember>\n");
    }
    put!(text, "</navi:path>\n</navi:Route>\n");
    out.write_all(text.as_bytes())
}

fn state(model: &IndoorModel, cell: CellId, is_new: bool, out: &mut Markup) {
    let (id, cell) = (Ids::undivided(model).node(0, cell.0), &model.undivided().0[cell.0]);
    if !is_new {
        return put!(out, "<navi:referencedState xlink:href=\"#", id, "\"/>");
    }
    put!(out, "<navi:referencedState><core:State gml:id=\"", id, "\">");
    put!(out, "<gml:description>storey=\"", Text(&cell.level.label), "\":</gml:description>");
    if let Some((source, id)) =
        cell.sources.first().and_then(|source| Some((source, source.id.as_ref()?)))
    {
        put!(
            out,
            "<gml:identifier codeSpace=\"",
            crate::markup::Uri(source.file_name(), ""),
            "\">",
            Text(id),
            "</gml:identifier>"
        );
    }
    primal::name(&cell.sources, out);
    put!(out, "</core:State></navi:referencedState>");
}

fn transition(model: &IndoorModel, way: usize, is_new: bool, out: &mut Markup) {
    let boundaries = model.undivided().1;
    let id = Ids::undivided(model)
        .edge(0, boundaries[..way].iter().filter(|boundary| boundary.other.is_some()).count());
    if !is_new {
        return put!(out, "<navi:referencedTransition xlink:href=\"#", id, "\"/>");
    }
    put!(out, "<navi:referencedTransition><core:Transition gml:id=\"", id, "\">");
    boundaries[way]
        .cells()
        .into_iter()
        .flatten()
        .for_each(|cell| put!(out, Href("connects", Ids::undivided(model).node(0, cell.0))));
    put!(out, "</core:Transition></navi:referencedTransition>");
}
