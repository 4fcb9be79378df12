//! Selects the features that stand on a storey, and gives each a single level.

use roomgraph_model::{Feature, Role};

pub(super) fn is_plan(feature: &Feature) -> bool {
    feature.geometry.is_plan()
        && !matches!(
            feature.role,
            Role::Other | Role::Path | Role::Label | Role::Outline | Role::Railing
        )
}

pub(super) fn repeat_on_levels(features: &mut Vec<Feature>) {
    let mut copies = Vec::new();
    for feature in features.iter_mut().filter(|f| is_plan(f) && f.levels.len() > 1) {
        (feature.elevation, feature.height) =
            (None, feature.height.filter(|_| feature.role.is_doorway()));
        for level in feature.levels.split_off(1) {
            copies.push(Feature { levels: vec![level], ..feature.clone() });
        }
    }
    features.append(&mut copies);
}

pub(super) fn is_plan_room(feature: &Feature) -> bool {
    is_plan(feature) && feature.role.is_space()
}
