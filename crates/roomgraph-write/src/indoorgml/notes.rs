//! The `gml:description` of cells and boundaries, with the facts that IndoorGML has no element for.

use super::reference::{Pointer, System};
use crate::markup::text_of;
use roomgraph_model::Assumed;
use roomgraph_model::indoor::{Flow, Provenance};
use roomgraph_model::options::GeometryOutput;

use roomgraph_model::{CellKind, IndoorModel, SiteId, Source};
use roomgraph_rules::descriptions::Notes;
use roomgraph_rules::level_label;
use roomgraph_rules::names::keys::is_door;
use std::sync::Arc;

/// What is noted depends on the version: 2.0 has fewer classes and only one external reference.
pub(super) fn of_cell(model: &IndoorModel, i: usize, is_v2: bool) -> Notes {
    use CellKind::*;
    let (cell, mut notes) = (&model.cells[i], Notes::default());
    if !is_v2 {
        notes.add("storey", &cell.level.label);
    }
    if is_v2 || matches!(cell.kind, Escalator | Opening | Wall | Void | Zone | Object) {
        notes.add("type", cell.kind.name());
    }
    let purpose = cell.purpose.filter(|_| cell.kind == Room);
    purpose.filter(|_| is_v2).inspect(|purpose| notes.add("use", purpose.name()));
    let label = &cell.level.label;
    if label.parse().ok().or_else(|| level_label::parse(label).ordinal) != Some(cell.level.ordinal)
    {
        notes.add("ordinal", &text_of(cell.level.ordinal));
    }
    if cell.site > SiteId::FIRST {
        notes.add("building", &text_of(cell.site.0));
    }
    // One name tells nothing apart.
    let name = model.sites.get(cell.site.0).and_then(Option::as_ref);
    if let Some(name) = name.filter(|_| model.has_named_buildings) {
        notes.add("building-name", name);
    }
    if cell.part.is_some() {
        notes.add("part", "true");
    }
    if !is_v2 && cell.is_poi() && !purpose.is_some_and(|purpose| purpose.is_sought()) {
        notes.add("poi", "true");
    }
    if !is_v2 && cell.locomotion() != cell.kind.locomotion() {
        notes.add("locomotion", cell.locomotion());
    }
    add_assumed(model, [cell.assumed, cell.assumptions()], &cell.sources, &mut notes);
    model.stored_keys.as_ref().inspect(|keys| notes.add("key", &keys.cells[i]));
    of_sources(&cell.sources, cell.title().as_deref(), is_v2, &mut notes);
    notes
}

pub(super) fn of_boundary(model: &IndoorModel, i: usize, is_v2: bool) -> Notes {
    let (boundary, mut notes) = (&model.boundaries[i], Notes::default());
    notes.add("storey", &model.cell(boundary.cell).level.label);
    notes.add("type", boundary.kind.name());
    let is_unseen = model.geometry == GeometryOutput::None
        && boundary.has_shape()
        && boundary.kind.is_passable();
    let width = boundary.width.or_else(|| boundary.clear_width().filter(|_| is_unseen));
    width.inspect(|&width| notes.add("width", &text_of(width)));
    if boundary.other.is_none() && boundary.flow != Flow::Both {
        notes.add("oneway", if boundary.flow == Flow::Forward { "out" } else { "in" });
    }
    // A thick door's facts are noted on its cell.
    if boundary.thick_door(&model.cells).is_none() {
        let facts = [boundary.assumed, boundary.assumptions(&model.cells)];
        add_assumed(model, facts, &boundary.sources, &mut notes);
    }
    if let Some(keys) = model.stored_keys.as_ref().filter(|_| is_door(boundary, model)) {
        notes.add("key", &keys.boundaries[i]);
    }
    of_sources(&boundary.sources, name(&boundary.sources), is_v2, &mut notes);
    notes
}

/// A model read from IndoorGML keeps its list of assumed facts, and gains none from its access rules.
/// An inferred feature always has a list. An empty one says that the feature has been confirmed.
fn add_assumed(
    model: &IndoorModel,
    [stored, all]: [Assumed; 2],
    sources: &[Arc<Source>],
    notes: &mut Notes,
) {
    let facts = if model.provenance == Provenance::Document { stored & all } else { all };
    if !facts.is_empty() || sources.iter().any(|source| source.is_inferred) {
        notes.add("assumed", &facts.to_string());
    }
}

pub(super) fn name(sources: &[Arc<Source>]) -> Option<&str> {
    sources.first()?.name.as_deref()
}

/// The source features that exist in the input, and so get an external reference.
pub(super) fn real(sources: &[Arc<Source>]) -> impl Iterator<Item = &Source> {
    sources.iter().filter(|source| !source.is_inferred).map(|source| &**source)
}

/// The keys of the second feature end in `.2`, and so on.
fn of_sources(sources: &[Arc<Source>], title: Option<&str>, is_v2: bool, notes: &mut Notes) {
    for (i, source) in real(sources).enumerate() {
        let mut add = |key: &str, value: &str| match i {
            0 => notes.add(key, value),
            _ => notes.add(&format!("{key}.{}", i + 1), value),
        };
        if is_v2 && i > 0 {
            add("file", &text_of(System(source)));
            match &source.id {
                Some(id) => add("id", id),
                None => add("uri", &text_of(Pointer(source))),
            }
        }
        if source.name.as_deref() != title.filter(|_| i == 0) {
            add("name", source.name.as_deref().unwrap_or_default());
        }
        source.number.as_deref().inspect(|number| add("number", number));
        let Some(rules) = &source.rules else { continue };
        rules.attributes().for_each(|(name, value)| add(name, &value));
    }
    if sources.iter().any(|source| source.is_inferred) {
        notes.add("inferred", "true");
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::two_rooms;

    #[test]
    fn each_version_notes_what_it_has_no_element_for() {
        let model = two_rooms();
        assert_eq!(of_cell(&model, 0, false).0, "storey=\"0\":");
        assert_eq!(of_cell(&model, 0, true).0, "type=\"room\":");
        assert_eq!(of_boundary(&model, 0, false).0, "storey=\"0\":type=\"door\":");
    }
}
