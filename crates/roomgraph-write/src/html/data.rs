//! The model as JSON for the page's script. `viewer/model.js` has the types.
//!
//! Coordinates are in the working frame, in metres.

use super::findings;
use crate::id::Ids;
use crate::markup::{Markup, array, members, put, text_of};
use crate::overlay::{Overlay, finest_layer};
use crate::palette;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::{Shape, Vector, Xy, Xyz};
use roomgraph_model::answers::location::rounded;
use roomgraph_model::answers::route::Route;
use roomgraph_model::indoor::{Flow, Keys, Layer, Node};
use roomgraph_model::source::feature_source::rules_of;
use roomgraph_model::source::rules::{Restriction, Wheelchair};
use roomgraph_model::{Assumed, Cell, Diagnostic, IndoorModel, Level, Source};
use roomgraph_rules::access::travel_time::Pace;
use roomgraph_rules::access::traveller::Traveller;
use roomgraph_rules::level_label;
use roomgraph_rules::names::handles::Handles;
use roomgraph_rules::names::keys::{self, is_door};
use serde_json::{Value, json};
use std::borrow::Cow;
use std::sync::Arc;

struct Data<'a> {
    model: &'a IndoorModel,
    levels: Vec<&'a Level>,
    keys: Cow<'a, Keys>,
    handles: Handles<'a>,
    /// Whether `roomgraph view` serves the page to its owner. A written page may be passed on.
    is_served: bool,
}

/// A line as x, y, x, y and so on, to the millimetre.
fn flat(points: impl IntoIterator<Item = Xy>) -> Vec<f64> {
    points.into_iter().flat_map(|point| [rounded(point.x, 3), rounded(point.y, 3)]).collect()
}

fn stretch(level: usize, line: &[Xyz]) -> Value {
    json!({"level": level, "line": flat(line.iter().map(|point| point.xy()))})
}

/// Appends a member with an array of objects, one on each line. `item` writes the members of each.
fn list<T>(
    name: &'static str,
    items: impl IntoIterator<Item = T>,
    out: &mut Markup,
    item: impl Fn(T, &mut Markup),
) {
    put!(out, ",\"", name, "\":");
    array(items, out, |each, out| {
        put!(out, "\n{");
        item(each, out);
        put!(out, "}");
    });
}

/// Whether a corrections file may have notes or comments. A written page then holds none of it.
fn has_remarks(corrections: &str) -> bool {
    corrections.contains('#') || corrections.contains("note")
}

pub(super) fn write(
    model: &IndoorModel,
    diagnostics: &[Diagnostic],
    overlay: Overlay,
    saved_in: Option<&str>,
    out: &mut Markup,
) {
    let data = Data {
        model,
        levels: model.levels(),
        keys: keys::of(model),
        handles: Handles::of(model),
        is_served: saved_in.is_some(),
    };
    let labels = Vec::from_iter(data.levels.iter().map(|level| &*level.label));
    let ground = labels.iter().position(|label| level_label::parse(label).ordinal == Some(0.0));
    let is_withheld = !data.is_served && has_remarks(&model.corrections);
    let level_of = |node: usize| data.level(model.cell(model.layers[0].nodes[node].cell));
    let anchors = model.anchors.iter().map(|anchor| stretch(level_of(anchor.node.0), &anchor.line));
    let profiles = Traveller::all(&model.options);
    let profiles = profiles.iter().map(|(name, who)| findings::profile(model, name, who));
    put!(out, "{");
    members!(out, {
        "building": model.building.0,
        "network": finest_layer(model),
        "palette": Value::from_iter(palette::colours()),
        "levels": labels,
        "ground": ground,
        "corrections": if is_withheld { "" } else { &model.corrections },
        "hasEarlierCorrections": is_withheld,
        "savedIn": saved_in,
        "anchors": Vec::from_iter(anchors),
        "profiles": Vec::from_iter(profiles),
    });
    list("cells", 0..model.cells.len(), out, |i, out| data.cell(i, out));
    list("ways", 0..model.boundaries.len(), out, |i, out| data.way(i, out));
    list("layers", &model.layers, out, |layer, out| data.layer(layer, out));
    list("notes", diagnostics, out, |note, out| data.note(note, out));
    match overlay {
        Overlay::Graph => {}
        Overlay::Route(route) => members!(out, {"route": data.route(route)}),
        Overlay::Analysis(analysis) => {
            let paths = analysis.paths.iter().flat_map(|(_, path)| data.stretches(path));
            members!(out, {"analysis": findings::analysis(analysis), "paths": Vec::from_iter(paths)});
        }
    }
    put!(out, "}");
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

    /// The index of the cell's level, or of the next one above if it is between levels.
    fn level(&self, cell: &Cell) -> usize {
        let exact = self.levels.iter().position(|level| **level == cell.level);
        let above = || self.levels.iter().position(|level| level.ordinal >= cell.level.ordinal);
        exact.or_else(above).unwrap_or(0)
    }

    fn cell(&self, i: usize, out: &mut Markup) {
        let (cell, key) = (&self.model.cells[i], &self.keys.cells[i]);
        let rings = cell.footprint().open_rings().map(|ring| flat(ring.iter().copied()));
        members!(out, {
            "id": text_of(Ids::of(self.model).cell(i)),
            "kind": cell.kind.name(),
            "level": self.level(cell),
            "name": cell.title(),
            "key": key,
            "handle": Some(self.handles.of_cell(cell)).filter(|handle| handle != key),
            "number": cell.sources.first().and_then(|source| source.room_number()),
            "building": self.model.building_of(cell),
            "area": rounded(cell.footprint().area(), 2),
            "isPart": cell.part.is_some(),
            "rings": Vec::from_iter(rings),
        });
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
            "line": flat(run.iter().map(|line| line.a).chain(run.last().map(|line| line.b))),
        });
        if is_door(way, self.model) {
            members!(out, {
                "name": way.sources.first().and_then(|source| source.name.as_deref()),
                "key": &self.keys.boundaries[i],
                "handle": self.handles.of_door(way),
            });
        }
        self.sources(&way.sources, way.assumptions(&self.model.cells), out);
    }

    fn layer(&self, layer: &Layer, out: &mut Markup) {
        let (model, pace) = (self.model, Pace::of_model(self.model));
        members!(out, {"name": &layer.name});
        list(
            "nodes",
            &layer.nodes,
            out,
            |Node { cell, point, .. }, out| members!(out, {"cell": cell.0, "x": rounded(point.x, 3), "y": rounded(point.y, 3)}),
        );
        list("edges", &layer.edges, out, |edge, out| {
            // The walked length includes that of a flight of stairs.
            let length =
                pace.on_edge(model, layer, edge).map_or(edge.length(), |[length, _]| length);
            members!(out, {
                "ends": edge.ends.map(|end| end.0),
                "way": edge.boundary.0,
                "length": rounded(length, 4),
                "isOneWay": model.boundary(edge.boundary).flow != Flow::Both,
                "line": flat(edge.line.iter().map(|point| point.xy())),
            })
        });
    }

    fn stretches(&self, route: &Route) -> Vec<Value> {
        let cells = self.model.undivided().0;
        route.legs.iter().map(|leg| stretch(self.level(&cells[leg.cell.0]), &leg.line)).collect()
    }

    fn route(&self, route: &Route) -> Value {
        json!({
            "length": route.length(),
            "seconds": route.seconds,
            "steps": route.steps,
            "unverified": findings::unverified(&route.assumes),
            "stretches": self.stretches(route),
        })
    }

    /// Where a diagnostic is: on the level that it names, or else on that of the nearest cell.
    fn spot(&self, note: &Diagnostic) -> Option<Value> {
        let at = note.position.map(|[x, y, z]| self.model.frame.to_local(Xyz::new(x, y, z)))?;
        let named =
            self.levels.iter().position(|level| Some(&*level.label) == note.level.as_deref());
        let gap = |cell: &&Cell| {
            (cell.volume.floor() - at.z).abs() * 100.0
                + cell.volume.bounds().centre().xy().distance(at.xy())
        };
        let level = named.or_else(|| Some(self.level(least(self.model.building().0, gap)?)))?;
        Some(json!({"level": level, "x": rounded(at.x, 4), "y": rounded(at.y, 4)}))
    }

    fn note(&self, note: &Diagnostic, out: &mut Markup) {
        // A message about a row of a joined table quotes its cells.
        let is_private = !self.is_served
            && note.file.as_ref().is_some_and(|file| self.model.joined_files.contains(file));
        let withheld = "This is about a joined table. The report of the run has the details.";
        members!(out, {
            "code": note.code.name(),
            "severity": note.severity.name(),
            "message": if is_private { withheld } else { &note.message },
            "advice": note.advice,
            "feature": &note.feature,
            "correction": &note.correction,
            "spot": self.spot(note),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::two_rooms;

    fn data_of(model: &IndoorModel, saved_in: Option<&str>) -> (String, Value) {
        let out = &mut Markup::new();
        write(model, &[], Overlay::Graph, saved_in, out);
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
            assert_eq!(data_of(&model, Some("a.toml")).1["corrections"], text);
        }
    }
}
