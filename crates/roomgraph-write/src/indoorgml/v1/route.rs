//! Writes a route as a `Route` of the navigation module.
//!
//! The states and transitions that its nodes and segments refer to are written in place, so the file
//! stands alone. They have the ids that they have in the connectivity layer of the undivided model.

use super::namespaces::namespaces;
use crate::id::{Id, Ids};
use crate::indoorgml::gml::Gml;
use crate::indoorgml::stops::stops;
use crate::markup::{DECLARATION, Element, Href, Markup, Start, Text, Uri, gml_name, put};
use roomgraph_geometry::primitives::vector::line_length;
use roomgraph_model::answers::route::Route;
use roomgraph_model::{CellId, IndoorModel};
use std::collections::HashSet;
use std::io::{self, Write};

pub fn write(model: &IndoorModel, route: &Route, out: &mut dyn Write) -> io::Result<()> {
    let (gml, stops, text) =
        (Gml::new(&model.frame, Ids::undivided(model)), stops(route), &mut Markup::new());
    put!(text, DECLARATION, "<navi:Route", &namespaces(model.version), " gml:id=\"route\">\n");
    put!(text, Href("navi:startRouteNode", Id::RouteNode(0)));
    put!(text, "<navi:endRouteNode xlink:href=\"#", Id::RouteNode(stops.len() - 1), "\"/>\n");
    put!(text, "<navi:routeNodes gml:id=\"nodes\">\n");
    let mut written = HashSet::new();
    for (i, stop) in stops.iter().enumerate() {
        put!(text, "<navi:nodeMember>", Start("navi:RouteNode", Id::RouteNode(i)));
        state(model, stop.cell, written.insert(stop.cell), text);
        gml.point("navi:geometry", Id::RouteNode(i), stop.point(), text);
        put!(text, "</navi:RouteNode></navi:nodeMember>\n");
    }
    put!(text, "</navi:routeNodes>\n<navi:path gml:id=\"path\">\n");
    let mut written = HashSet::new();
    for (i, stop) in stops.iter().skip(1).enumerate() {
        put!(text, "<navi:routeMember>", Start("navi:RouteSegment", Id::RouteSegment(i)));
        put!(text, Element("navi:weight", line_length(&stop.line)));
        (i..i + 2).for_each(|node| put!(text, Href("navi:connects", Id::RouteNode(node))));
        match stop.way {
            Some(way) => transition(model, way, written.insert(way), text),
            None => put!(text, "<navi:referencedTransition nilReason=\"inapplicable\"/>"),
        }
        gml.line("navi:geometry", Id::RouteSegment(i), &stop.path(), text);
        put!(text, "</navi:RouteSegment></navi:routeMember>\n");
    }
    put!(text, "</navi:path>\n</navi:Route>\n");
    out.write_all(text.as_bytes())
}

fn state(model: &IndoorModel, cell: CellId, is_new: bool, out: &mut Markup) {
    let (id, cell) = (Ids::undivided(model).node(0, cell.0), &model.undivided().0[cell.0]);
    if !is_new {
        return put!(out, Href("navi:referencedState", id));
    }
    put!(out, "<navi:referencedState>", Start("core:State", id));
    put!(out, "<gml:description>storey=\"", Text(&cell.level.label), "\":</gml:description>");
    if let Some(source) = cell.sources.first()
        && let Some(id) = &source.id
    {
        put!(out, "<gml:identifier codeSpace=\"", Uri(source.file_name(), ""), "\">");
        put!(out, Text(id), "</gml:identifier>");
    }
    put!(out, gml_name(cell.name()));
    put!(out, "</core:State></navi:referencedState>");
}

fn transition(model: &IndoorModel, way: usize, is_new: bool, out: &mut Markup) {
    let boundaries = model.undivided().1;
    let id = Ids::undivided(model)
        .edge(0, boundaries[..way].iter().filter(|boundary| boundary.other.is_some()).count());
    if !is_new {
        return put!(out, Href("navi:referencedTransition", id));
    }
    put!(out, "<navi:referencedTransition>", Start("core:Transition", id));
    for cell in boundaries[way].cells().into_iter().flatten() {
        put!(out, Href("core:connects", Ids::undivided(model).node(0, cell.0)));
    }
    put!(out, "</core:Transition></navi:referencedTransition>");
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::{assert_contains, route, two_rooms, written};

    #[test]
    fn a_segment_holds_the_transition_that_it_passes() {
        let text = written(|out| write(&two_rooms(), &route(), out));
        assert_contains(
            &text,
            &["endRouteNode xlink:href=\"#RN2", "weight>3<", "Transition gml:id=\"L1E1"],
        );
    }
}
