//! Reports the names of rooms that stand in no room, as each marks one that was missed.

use crate::shared::features::footprints;
use roomgraph_geometry::{Bounds, BoxIndex, Polygon, Shape, Vector};
use roomgraph_model::{Code, Diagnostic, Feature, Role};
use roomgraph_rules::lexicon::room_names;

pub(super) fn report_strays(features: &[Feature], notes: &mut Vec<Diagnostic>) {
    let is_label = |feature: &&Feature| {
        feature.role == Role::Label
            && feature
                .source
                .name
                .as_deref()
                .is_some_and(|name| room_names::outdoor(name).is_none())
    };
    let labels = Vec::from_iter(features.iter().filter(is_label));
    let spaces = features.iter().filter(|feature| !labels.is_empty() && feature.role.is_space());
    let floors: Vec<(Polygon, &Feature)> = spaces
        .flat_map(|space| footprints(space).into_iter().map(move |floor| (floor, space)))
        .collect();
    let index = BoxIndex::new(floors.iter().map(|(floor, _)| floor.bounds()));
    for label in labels {
        let Some(spot) = label.first_point() else { continue };
        let holds = |i: usize| {
            let (floor, space) = &floors[i];
            let is_level = label.levels.is_empty()
                || space.levels.iter().any(|own| label.levels.contains(own));
            is_level && floor.contains_point(spot)
        };
        if !index.intersecting(Bounds::flat([spot])).into_iter().any(holds) {
            let message = format!("the label {} lies in no room", label.source);
            let note =
                Diagnostic::new(Code::LabelAstray, message).about(&label.source).at(spot.at(0.0));
            notes.push(note.on_level(label.levels.first().map(|level| &*level.label)));
        }
    }
}
