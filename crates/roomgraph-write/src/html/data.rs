//! The data of the full page.

use super::plan::{Floors, flat, flat_run, list, rings, write_start};
use super::routing::{self, Numbering};
use super::words::Words;
use super::{Content, findings, mending, notes};
use crate::id::Ids;
use crate::markup::{Markup, members, text_of};
use crate::overlay::{Overlay, finest_layer};
use roomgraph_geometry::Shape;
use roomgraph_model::answers::location::rounded;
use roomgraph_model::answers::route::Route;
use roomgraph_model::indoor::{Anchor, Flow, Keys, Layer, Node};
use roomgraph_model::source::feature_source::rules_of;
use roomgraph_model::source::rules::{Restriction, Wheelchair};
use roomgraph_model::{Assumed, IndoorModel, Source};
use roomgraph_rules::names::handles::Handles;
use roomgraph_rules::names::keys::{self, is_door};
use serde_json::{Value, json};
use std::borrow::Cow;
use std::sync::Arc;

struct Data<'a> {
    model: &'a IndoorModel,
    floors: &'a Floors<'a>,
    numbering: &'a Numbering,
    words: &'a Words<'a>,
    keys: &'a Keys,
    handles: Handles<'a>,
    /// Whether `roomgraph view` serves the page to its owner. A written page may be passed on.
    is_served: bool,
}

pub(super) fn write(content: Content, out: &mut Markup) {
    let Content { model, routing: graph, server, .. } = content;
    let (floors, keys, words) = (&Floors::new(model), &*keys::of(model), &Words::default());
    let numbering = &Numbering::new(model, graph);
    let data = Data {
        model,
        floors,
        numbering,
        words,
        keys,
        handles: Handles::of(model),
        is_served: server.is_some(),
    };
    write_start(&floors.labels(), model.building.0, out);
    members!(out, {"network": finest_layer(model), "words": words.table()});
    list("cells", 0..model.cells.len(), out, |i, out| data.cell(i, out));
    list("ways", 0..model.boundaries.len(), out, |i, out| data.way(i, out));
    list("layers", &model.layers, out, |layer, out| data.layer(layer, out));
    list("anchors", &model.anchors, out, |anchor, out| data.anchor(anchor, out));
    notes::write(content, floors, out);
    mending::write(model, floors, numbering, out);
    graph.inspect(|graph| routing::write(content, graph, floors, numbering, None, out));
    match content.overlay {
        Overlay::Graph => {}
        Overlay::Route(route) => members!(out, {"route": data.route(route)}),
        Overlay::Analysis(analysis) => {
            members!(out, {"analysis": findings::analysis(analysis, |path| floors.stretches(path, model))})
        }
    }
}

/// The access rules of these features, in words. The page's script looks for some of these words.
fn facts(sources: &[Arc<Source>]) -> Vec<Cow<'static, str>> {
    let mut facts = Vec::new();
    facts.extend(sources.iter().any(|source| source.is_inferred).then_some("inferred".into()));
    for rules in rules_of(sources) {
        facts.extend((rules.restriction == Restriction::Closed).then_some("out of service".into()));
        facts.extend(rules.restriction.is_partial().then_some("restricted".into()));
        facts.extend(rules.wheelchair.map(|access| match access {
            Wheelchair::Yes => "wheelchair accessible".into(),
            Wheelchair::Limited => "limited wheelchair access".into(),
            Wheelchair::No => "not wheelchair accessible".into(),
        }));
        facts.extend(rules.hours.as_ref().map(|hours| format!("open {}", hours.text).into()));
    }
    facts
}

impl Data<'_> {
    fn includes(&self, attribute: &str) -> bool {
        let chosen = &self.model.options.page_attributes;
        let names_it =
            |name: &String| name == "all" || name.to_lowercase() == attribute.to_lowercase();
        if chosen.is_empty() { self.is_served } else { chosen.iter().any(names_it) }
    }

    /// Writes what is known of the source features of a cell or a boundary.
    fn sources(&self, sources: &[Arc<Source>], assumed: Assumed, out: &mut Markup) {
        let attributes = sources.first().into_iter().flat_map(|source| source.attributes.iter());
        let attributes = attributes.filter(|(name, _)| self.includes(name));
        let attributes = Vec::from_iter(attributes.map(|(name, value)| (name, value.to_string())));
        members!(out, {
            "ref": sources.first().and_then(|source| source.id.as_deref()),
            "attributes": Some(attributes).filter(|all| !all.is_empty()),
            "assumed": (!assumed.is_empty()).then(|| assumed.to_string()),
            "facts": Some(facts(sources)).filter(|all| !all.is_empty()),
        });
    }

    fn cell(&self, i: usize, out: &mut Markup) {
        let (cell, key) = (&self.model.cells[i], &self.keys.cells[i]);
        members!(out, {
            "id": text_of(Ids::of(self.model).cell(i)),
            "kind": cell.kind.name(),
            "level": self.floors.of(cell),
            "name": cell.title(),
            "key": key,
            "handle": Some(self.handles.of_cell(cell)).filter(|handle| handle != key),
            "was": mending::fingerprint(cell, &self.model.frame),
            "number": cell.sources.first().and_then(|source| source.room_number()),
            "building": self.model.building_of(cell),
            "area": rounded(cell.footprint().area(), 2),
            "isPart": cell.part.is_some(),
            "rings": rings(cell.footprint()),
        });
        self.numbering.write_place(i, cell, self.words, out);
        self.sources(&cell.sources, cell.assumptions(), out);
    }

    fn way(&self, i: usize, out: &mut Markup) {
        let way = &self.model.boundaries[i];
        let run = if way.has_shape() && way.kind.is_passable() { way.run() } else { &[] };
        members!(out, {
            "kind": way.kind.name(),
            "isOpen": way.kind.is_passable(),
            "cells": Vec::from_iter(way.bounded().map(|cell| cell.0)),
            "evidence": way.kind.is_passable().then(|| way.evidence.name()),
            "from": (way.flow != Flow::Both).then_some(usize::from(way.flow == Flow::Backward)),
            "width": way.clear_width().filter(|_| !run.is_empty()).map(|width| rounded(width, 2)),
            "line": flat_run(run),
        });
        if is_door(way, self.model) {
            members!(out, {
                "name": way.sources.first().and_then(|source| source.name.as_deref()),
                "key": &self.keys.boundaries[i],
                "handle": self.handles.of_door(way),
                "node": self.numbering.door_nodes.get(&i),
            });
        }
        self.sources(&way.sources, way.assumptions(&self.model.cells), out);
    }

    fn layer(&self, layer: &Layer, out: &mut Markup) {
        members!(out, {"name": &layer.name});
        list(
            "nodes",
            &layer.nodes,
            out,
            |Node { cell, point, .. }, out| members!(out, {"cell": cell.0, "x": rounded(point.x, 3), "y": rounded(point.y, 3)}),
        );
        list("edges", &layer.edges, out, |edge, out| {
            members!(out, {
                "ends": edge.ends.map(|end| end.0),
                "way": edge.boundary.0,
                "isOneWay": self.model.boundary(edge.boundary).flow != Flow::Both,
                "line": flat(edge.line.iter().map(|point| point.xy())),
            })
        });
    }

    fn anchor(&self, anchor: &Anchor, out: &mut Markup) {
        let exit = self.model.cell(self.model.layers[0].nodes[anchor.node.0].cell);
        members!(out, {"level": self.floors.of(exit), "line": flat(anchor.line.iter().map(|point| point.xy()))});
    }

    fn route(&self, route: &Route) -> Value {
        json!({
            "length": route.length(),
            "seconds": route.seconds,
            "steps": route.steps,
            "unverified": findings::unverified(&route.assumes),
            "stretches": self.floors.stretches(route, self.model),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::html::Server;
    use crate::markup::put;
    use crate::samples::two_rooms;

    fn data_of(model: &IndoorModel, saved_in: Option<&str>) -> (String, Value) {
        let (out, server) = (&mut Markup::new(), saved_in.map(|file| Server { file, revision: 0 }));
        put!(out, "{");
        write(
            Content {
                model,
                diagnostics: &[],
                overlay: Overlay::Graph,
                routing: None,
                options: &model.options,
                server,
            },
            out,
        );
        put!(out, "}");
        (text_of(&*out), serde_json::from_slice(out.as_bytes()).unwrap())
    }

    #[test]
    fn the_data_has_no_markup_and_no_null_members() {
        let (text, data) = data_of(&two_rooms(), None);
        assert!(!text.contains('<'));
        assert_eq!(
            [&data["cells"][1]["name"], &data["cells"][1]["area"]],
            [&json!("=<b>"), &json!(4.0)]
        );
        assert_eq!(data["ways"][0]["line"], json!([4.0, 0.5, 4.0, 1.5]));
        assert_eq!(data["ways"][0].get("from"), None);
        assert_eq!([&data["ground"], &data["palette"]["exit"]], [&json!(0), &json!("#009e73")]);
    }

    #[test]
    fn corrections_with_remarks_are_only_in_a_served_page() {
        let mut model = two_rooms();
        for (text, is_written) in
            [("[[fix]]", true), ("# private", false), ("note = 'private'", false)]
        {
            model.corrections = text.into();
            assert_eq!(data_of(&model, None).0.contains(text), is_written);
            assert_eq!(data_of(&model, Some("a.toml")).1["pieces"], json!([text]));
        }
    }
}
