//! The model as the page's script reads it; `viewer/model.js` has the types.
//!
//! Coordinates are those of the working frame, in metres.

use super::findings;
use crate::Overlay;
use crate::id::Ids;
use crate::markup::{Markup, Quoted, array, put};
use roomgraph_geometry::{Shape, Vector, Xy, Xyz};
use roomgraph_model::answers::location::rounded;
use roomgraph_model::indoor::Keys;
use roomgraph_model::indoor::{Edge, Flow, Layer};
use roomgraph_model::source::feature_source::rules_of;
use roomgraph_model::source::rules::{Restriction, Wheelchair};
use roomgraph_model::{Assumed, Boundary, Cell, Diagnostic, IndoorModel, Level, Source};
use roomgraph_rules::access::travel_time::Pace;
use roomgraph_rules::names::handles::Handles;
use roomgraph_rules::names::keys;
use roomgraph_rules::names::keys::is_door;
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

fn flat(points: impl IntoIterator<Item = Xy>, out: &mut Markup) {
    array(points, out, |point, out| put!(out, rounded(point.x, 3), ",", rounded(point.y, 3)));
}

fn text(key: &'static str, value: Option<&str>, out: &mut Markup) {
    value.inspect(|value| put!(out, ",\"", key, "\":", Quoted(value)));
}

/// Whether a corrections file has notes or comments. A written page then holds none of it.
fn has_remarks(corrections: &str) -> bool {
    let is_remark = |line: &str| line.contains('#') || line.contains("note");
    corrections.lines().any(is_remark)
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
    put!(out, "{\"building\":", model.building.0, ",\"levels\":");
    array(&data.levels, out, |level, out| put!(out, Quoted(&level.label)));
    let is_withheld = !data.is_served && has_remarks(&model.corrections);
    text("corrections", Some(if is_withheld { "" } else { &model.corrections }), out);
    put!(out, ",\"hasEarlierCorrections\":", is_withheld);
    text("savedIn", saved_in, out);
    put!(out, ",\n\"cells\":");
    array(model.cells.iter().enumerate(), out, |(i, cell), out| data.cell(i, cell, out));
    put!(out, ",\n\"ways\":");
    array(model.boundaries.iter().enumerate(), out, |(i, way), out| data.way(i, way, out));
    put!(out, ",\n\"layers\":");
    array(&model.layers, out, |layer, out| data.layer(layer, out));
    put!(out, ",\n\"anchors\":");
    let level_of = |node: usize| data.level(model.cell(model.layers[0].nodes[node].cell));
    array(&model.anchors, out, |anchor, out| stretch(level_of(anchor.node.0), &anchor.line, out));
    put!(out, ",\n\"notes\":");
    array(diagnostics, out, |note, out| data.note(note, out));
    findings::profiles(model, out);
    if let Overlay::Analysis(analysis) = overlay {
        findings::analysis(analysis, out);
        put!(out, ",\n\"paths\":");
        let legs = analysis.paths.iter().flat_map(|(_, path)| &path.legs);
        array(legs, out, |leg, out| {
            stretch(data.level(&model.undivided().0[leg.cell.0]), &leg.line, out)
        });
    }
    if let Overlay::Route(route) = overlay {
        put!(
            out,
            ",\n\"route\":{\"length\":",
            route.length(),
            ",\"seconds\":",
            route.seconds,
            ",\"steps\":"
        );
        array(&route.steps, out, |step, out| put!(out, Quoted(step)));
        put!(out, ",\"unverified\":");
        array(findings::unverified(&route.assumes), out, |line, out| put!(out, Quoted(&line)));
        put!(out, ",\"stretches\":");
        array(&route.legs, out, |leg, out| {
            stretch(data.level(&model.undivided().0[leg.cell.0]), &leg.line, out)
        });
        put!(out, "}");
    }
    put!(out, "}");
}

fn stretch(level: usize, line: &[Xyz], out: &mut Markup) {
    put!(out, "{\"level\":", level, ",\"line\":");
    flat(line.iter().map(|point| point.xy()), out);
    put!(out, "}");
}

impl Data<'_> {
    fn holds(&self, attribute: &str) -> bool {
        match &self.model.options.page_attributes[..] {
            [] => self.is_served,
            chosen => chosen
                .iter()
                .any(|name| name == "all" || name.to_lowercase() == attribute.to_lowercase()),
        }
    }

    /// What is known of the features behind a cell or boundary.
    fn sources(&self, sources: &[Arc<Source>], assumed: Assumed, out: &mut Markup) {
        text("ref", sources.first().and_then(|source| source.id.as_deref()), out);
        let attributes = sources.first().into_iter().flat_map(|source| source.attributes.iter());
        let mut attributes = attributes.filter(|(name, _)| self.holds(name)).peekable();
        if attributes.peek().is_some() {
            put!(out, ",\"attributes\":");
            array(attributes, out, |(name, value), out| {
                put!(out, "[", Quoted(name), ",", Quoted(&value.to_string()), "]")
            });
        }
        text("assumed", (!assumed.is_empty()).then(|| assumed.to_string()).as_deref(), out);
        let mut facts = Vec::new();
        facts
            .extend(sources.iter().any(|source| source.is_inferred).then(|| "inferred".to_owned()));
        for rules in rules_of(sources) {
            facts.extend(
                (rules.restriction == Restriction::Closed).then(|| "out of service".to_owned()),
            );
            facts.extend(rules.restriction.is_partial().then(|| "restricted".to_owned()));
            facts.extend(rules.wheelchair.map(|fitness| match fitness {
                Wheelchair::Yes => "fit for wheelchairs".to_owned(),
                Wheelchair::Limited => "limited for wheelchairs".to_owned(),
                Wheelchair::No => "not for wheelchairs".to_owned(),
            }));
            facts.extend(rules.hours.as_ref().map(|hours| format!("open {}", hours.text)));
        }
        if !facts.is_empty() {
            put!(out, ",\"facts\":");
            array(&facts, out, |fact, out| put!(out, Quoted(fact)));
        }
    }

    fn level(&self, cell: &Cell) -> usize {
        let own = self.levels.iter().position(|level| **level == cell.level);
        own.or_else(|| self.levels.iter().position(|level| level.ordinal >= cell.level.ordinal))
            .unwrap_or(0)
    }

    fn cell(&self, i: usize, cell: &Cell, out: &mut Markup) {
        put!(
            out,
            "\n{\"id\":\"",
            Ids::of(self.model).cell(i),
            "\",\"kind\":\"",
            cell.kind.name(),
            "\",\"level\":",
            self.level(cell)
        );
        text("name", cell.title().as_deref(), out);
        text("key", Some(&self.keys.cells[i]), out);
        text(
            "handle",
            Some(&*self.handles.of_cell(cell)).filter(|own| *own != self.keys.cells[i]),
            out,
        );
        text("number", cell.sources.first().and_then(|source| source.room_number()), out);
        text("building", self.model.building_of(cell).as_deref(), out);
        self.sources(&cell.sources, cell.assumptions(), out);
        put!(
            out,
            ",\"area\":",
            rounded(cell.footprint().area(), 2),
            ",\"isPart\":",
            cell.part.is_some(),
            ",\"rings\":"
        );
        array(cell.footprint().open_rings(), out, |ring, out| flat(ring.iter().copied(), out));
        put!(out, "}");
    }

    fn way(&self, i: usize, way: &Boundary, out: &mut Markup) {
        put!(
            out,
            "\n{\"kind\":\"",
            way.kind.name(),
            "\",\"isOpen\":",
            way.kind.is_passable(),
            ",\"cells\":"
        );
        array(way.bounded(), out, |cell, out| put!(out, cell.0));
        self.sources(&way.sources, way.assumptions(&self.model.cells), out);
        text("evidence", way.kind.is_passable().then(|| way.evidence.name()), out);
        if way.flow != Flow::Both {
            put!(out, ",\"from\":", usize::from(way.flow == Flow::Backward));
        }
        if is_door(way, self.model) {
            text("name", way.sources.first().and_then(|source| source.name.as_deref()), out);
            text("key", Some(&self.keys.boundaries[i]), out);
            text("handle", Some(&self.handles.of_door(way)), out);
        }
        let run = if way.has_shape() && way.kind.is_passable() { way.run() } else { &[] };
        way.clear_width()
            .filter(|_| !run.is_empty())
            .inspect(|&width| put!(out, ",\"width\":", rounded(width, 2)));
        put!(out, ",\"line\":");
        flat(run.iter().map(|line| line.a).chain(run.last().map(|line| line.b)), out);
        put!(out, "}");
    }

    /// Its length, with that of its flight.
    fn walked(&self, layer: &Layer, edge: &Edge) -> f64 {
        Pace::of_model(self.model)
            .on_edge(self.model, layer, edge)
            .map_or(edge.length(), |[length, _]| length)
    }

    fn layer(&self, layer: &Layer, out: &mut Markup) {
        put!(out, "\n{\"name\":", Quoted(&layer.name), ",\"nodes\":");
        array(&layer.nodes, out, |node, out| {
            put!(
                out,
                "{\"cell\":",
                node.cell.0,
                ",\"x\":",
                rounded(node.point.x, 3),
                ",\"y\":",
                rounded(node.point.y, 3),
                "}"
            );
        });
        put!(out, ",\"edges\":");
        array(&layer.edges, out, |edge, out| {
            put!(
                out,
                "\n{\"ends\":[",
                edge.ends[0].0,
                ",",
                edge.ends[1].0,
                "],\"way\":",
                edge.boundary.0,
                ",\"length\":",
                self.walked(layer, edge)
            );
            put!(
                out,
                ",\"isOneWay\":",
                self.model.boundary(edge.boundary).flow != Flow::Both,
                ",\"line\":"
            );
            flat(edge.line.iter().map(|point| point.xy()), out);
            put!(out, "}");
        });
        put!(out, "}");
    }

    fn note(&self, note: &Diagnostic, out: &mut Markup) {
        put!(
            out,
            "\n{\"code\":\"",
            note.code.name(),
            "\",\"severity\":\"",
            note.severity.name(),
            "\""
        );
        // A message about a row of a joined table quotes its cells.
        let is_private = !self.is_served
            && note.file.as_ref().is_some_and(|file| self.model.joined_files.contains(file));
        let message = if is_private {
            "This is about a joined table. The report of the run has the details."
        } else {
            &note.message
        };
        put!(out, ",\"message\":", Quoted(message), ",\"advice\":", Quoted(note.advice));
        text("feature", note.feature.as_deref(), out);
        text("correction", note.correction.as_deref(), out);
        let at = note.position.map(|[x, y, z]| self.model.frame.to_local(Xyz::new(x, y, z)));
        let named =
            self.levels.iter().position(|level| Some(&*level.label) == note.level.as_deref());
        let nearest = |at: Xyz| {
            let gap = |cell: &&Cell| {
                (cell.volume.floor() - at.z).abs() * 100.0
                    + cell.volume.bounds().centre().xy().distance(at.xy())
            };
            roomgraph_geometry::primitives::vector::least(self.model.building().0, gap)
                .map(|cell| self.level(cell))
        };
        if let Some((at, level)) = at.zip(named.or_else(|| nearest(at?))) {
            put!(out, ",\"spot\":{\"level\":", level, ",\"x\":", at.x, ",\"y\":", at.y, "}");
        }
        put!(out, "}");
    }
}
