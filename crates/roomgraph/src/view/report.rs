//! The report of a conversion, as text and as JSON.

use crate::{Code, Diagnostic, Fit, Severity, Trust};
use itertools::Itertools;
use roomgraph_model::answers::routing::RoutingGraph;
use roomgraph_model::options::LayerClass;
use roomgraph_model::{BoundaryKind, IndoorModel};
use serde::Serialize;
use std::collections::BTreeMap;
use std::fmt;

/// The short report lists so many buildings.
const LISTED_BUILDINGS: usize = 10;

/// What a conversion made, and everything that it repaired, assumed or could not decide.
///
/// It displays as text, with a few diagnostics of each code; `{:#}` shows all of them.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// How far to trust the result.
    pub trust: Trust,
    /// Each building with its own verdict. Empty unless the model has several.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub buildings: Vec<BuildingSummary>,
    /// The name of the output's coordinate system; none for local metres.
    pub crs: Option<String>,
    /// `thin` or `thick`.
    pub doors: &'static str,
    /// The labels of the levels, from the lowest up.
    pub levels: Vec<String>,
    /// How many cells there are of each kind.
    pub cells: BTreeMap<&'static str, usize>,
    /// The number of exits.
    pub exits: usize,
    /// The graphs.
    pub layers: Vec<LayerSummary>,
    /// How many links join the layers.
    pub links: usize,
    /// How many exits are linked to an outdoor network.
    pub anchors: usize,
    /// How an input in local coordinates was georeferenced.
    pub placement: Option<Fit>,
    /// Warnings, then repairs, then assumptions.
    pub diagnostics: Vec<Diagnostic>,
}

/// How far to trust one building among several.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct BuildingSummary {
    /// The name by which places, joins and corrections refer to it.
    pub name: String,
    /// The verdict on its own rooms and diagnostics.
    pub trust: Trust,
}

/// The size of one graph.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct LayerSummary {
    /// Its `gml:name`.
    pub name: String,
    /// `topographic`, `sensor`, `logical` or `tags`.
    pub class: &'static str,
    /// The number of its nodes.
    pub nodes: usize,
    /// The number of its edges.
    pub edges: usize,
}

impl Report {
    pub(crate) fn new(model: &IndoorModel, diagnostics: Vec<Diagnostic>) -> Self {
        let cells = counts(model.building().0.iter().map(|cell| cell.kind.name()));
        let layers = model.layers.iter().map(|l| LayerSummary {
            name: l.name.clone(),
            class: l.class.name(),
            nodes: l.nodes.len(),
            edges: l.edges.len(),
        });
        let routing = model.routing.get().map(|graph| LayerSummary {
            name: RoutingGraph::LAYER.to_owned(),
            class: LayerClass::Topographic.name(),
            nodes: graph.nodes.len(),
            edges: graph.open_edges().count(),
        });
        let exits =
            model.building().1.iter().filter(|boundary| boundary.kind == BoundaryKind::Exit);
        let buildings = roomgraph_derive::assess_buildings(model, &diagnostics);
        Self {
            trust: roomgraph_derive::assess_trust(model, &diagnostics, &buildings),
            buildings: buildings
                .into_iter()
                .map(|(name, trust)| BuildingSummary { name, trust })
                .collect(),
            crs: model.frame.crs.as_ref().map(|crs| crs.name.clone()),
            doors: if model.thick_doors { "thick" } else { "thin" },
            levels: model.levels().into_iter().map(|level| level.label.to_string()).collect(),
            exits: exits.count().max(cells.get("exit").copied().unwrap_or(0)),
            cells,
            layers: layers.chain(routing).collect(),
            links: model.links.len(),
            anchors: model.anchors.len(),
            placement: model.placement.clone(),
            diagnostics,
        }
    }

    /// The diagnostics with one code.
    pub fn with_code(&self, code: Code) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().filter(move |note| note.code == code)
    }

    /// How many of the diagnostics are warnings.
    pub fn warning_count(&self) -> usize {
        self.diagnostics.iter().filter(|note| note.severity == Severity::Warning).count()
    }

    /// The whole report as JSON.
    pub fn to_json(&self) -> String {
        json(self)
    }
}

pub(crate) fn json(value: &impl Serialize) -> String {
    // Plain data with string keys always serialises.
    serde_json::to_string_pretty(value).unwrap_or_default() + "\n"
}

/// How often each name occurs.
pub(crate) fn counts<'a>(names: impl Iterator<Item = &'a str>) -> BTreeMap<&'a str, usize> {
    let mut counts = BTreeMap::new();
    names.for_each(|name| *counts.entry(name).or_default() += 1);
    counts
}

/// Such as `3 door, 2 room`.
pub(crate) fn tally(counts: &BTreeMap<&str, usize>) -> String {
    if counts.is_empty() {
        return "none".to_owned();
    }
    counts.iter().map(|(name, count)| format!("{count} {name}")).join(", ")
}

/// Writes each code's diagnostics, and its advice once.
pub(crate) fn list(diagnostics: &[Diagnostic], f: &mut fmt::Formatter) -> fmt::Result {
    for same in diagnostics.chunk_by(|a, b| a.code == b.code) {
        let is_warning = same[0].severity == Severity::Warning;
        let limit = if is_warning { 10 } else { 3 };
        let shown = if f.alternate() { same.len() } else { limit };
        for (i, note) in same.iter().take(shown).enumerate() {
            writeln!(f, "{note}")?;
            if let Some(correction) = &note.correction
                && (f.alternate() || is_warning && i == 0)
            {
                correction.lines().try_for_each(|line| writeln!(f, "    {line}"))?;
            }
        }
        if same.len() > shown {
            writeln!(f, "  and {} more like this, in the full report", same.len() - shown)?;
        }
        if is_warning || f.alternate() {
            writeln!(f, "  {}", same[0].advice)?;
        }
    }
    Ok(())
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.trust.fmt(f)?;
        let shown = if f.alternate() { self.buildings.len() } else { LISTED_BUILDINGS };
        let worst_first =
            self.buildings.iter().sorted_by_key(|building| building.trust.verdict == "sound");
        for BuildingSummary { name, trust } in worst_first.take(shown) {
            let Trust { verdict, rooms, reach_exit, .. } = trust;
            writeln!(
                f,
                "building {name:?}: {verdict}; {reach_exit} of {rooms} rooms reach an exit"
            )?;
        }
        if self.buildings.len() > shown {
            writeln!(
                f,
                "  and {} more buildings, in the full report",
                self.buildings.len() - shown
            )?;
        }
        list(&self.diagnostics, f)?;
        writeln!(f, "cells: {}", tally(&self.cells))?;
        for layer in &self.layers {
            let LayerSummary { name, nodes, edges, .. } = layer;
            writeln!(f, "{}: {nodes} nodes, {edges} edges", name.escape_debug())?;
        }
        for (name, count) in [("links", self.links), ("anchors", self.anchors)] {
            if count > 0 {
                writeln!(f, "{name}: {count}")?;
            }
        }
        let (levels, warnings) = (self.levels.len(), self.warning_count());
        let Self { exits, doors, .. } = self;
        write!(f, "levels: {levels}, exits: {exits}, doors: {doors}, warnings: {warnings}")
    }
}
