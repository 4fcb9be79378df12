//! Warns about room ids and room labels. It changes no feature.

use super::features::{index_footprints, shares_level};
use roomgraph_geometry::{Bounds, Polygon, Shape, Vector};
use roomgraph_rules::lexicon::room_names;

use rayon::prelude::*;
use roomgraph_model::{Code, Diagnostic, Feature, Role, Source};
use rustc_hash::FxHashMap;

/// Reports duplicate and missing room ids. The ids of the output never depend on these.
pub(super) fn check_ids(features: &[Feature], notes: &mut Vec<Diagnostic>) {
    let rooms: Vec<&Feature> = features.par_iter().filter(|f| f.role.is_space()).collect();
    let mut seen: FxHashMap<(&str, &str), &Source> = FxHashMap::default();
    seen.reserve(rooms.len());
    let mut missing = Vec::new();
    for room @ Feature { source, .. } in rooms {
        let Some(id) = &source.id else {
            missing.push(source);
            continue;
        };
        let first = *seen.entry((&source.file, id)).or_insert(source);
        if first.place != source.place
            && let Some(place) = first.place.describe()
        {
            let message =
                format!("the id {id:?} is also that of the room at {place}; both are kept");
            let note = Diagnostic::new(Code::DuplicateId, message).about(source);
            let note = note.on_level(room.levels.first().map(|level| &*level.label));
            notes.push(
                match room.geometry.mesh().map_or(room.geometry.extent(), |mesh| mesh.bounds()) {
                    bounds if bounds.is_empty() => note,
                    bounds => note.at(bounds.centre().xy().at(bounds.min.z)),
                },
            );
        }
    }
    for same in missing.chunk_by(|a, b| a.file == b.file) {
        let message =
            format!("rooms with no id, referred to by their place in the file: {}", same.len());
        notes.push(Diagnostic::new(Code::MissingId, message).in_file(&same[0].file));
    }
}

/// Reports each room label that lies in no room, since it marks a room that was missed.
pub(super) fn check_labels(features: &[Feature], notes: &mut Vec<Diagnostic>) {
    let is_indoor = |name: &str| room_names::outdoor(name).is_none();
    let is_label =
        |f: &&Feature| f.role == Role::Label && f.source.name.as_deref().is_some_and(is_indoor);
    let labels = Vec::from_iter(features.iter().filter(is_label));
    let floors =
        index_footprints(features.iter().filter(|f| !labels.is_empty() && f.role.is_space()));
    for label in labels {
        let Some(spot) = label.first_point() else { continue };
        let holds = |(floor, space): &(Polygon, &Feature)| {
            shares_level(&label.levels, &space.levels) && floor.contains_point(spot)
        };
        if !floors.near(Bounds::flat([spot])).any(holds) {
            let message = format!("the label {} lies in no room", label.source);
            let note =
                Diagnostic::new(Code::LabelAstray, message).about(&label.source).at(spot.at(0.0));
            notes.push(note.on_level(label.levels.first().map(|level| &*level.label)));
        }
    }
}
