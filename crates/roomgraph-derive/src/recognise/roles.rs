//! Corrects the role of a feature if its size contradicts that role.

use roomgraph_geometry::primitives::polygon::{RotatedRect, from_rings};
use roomgraph_geometry::{Shape, Xy};
use roomgraph_model::dimensions::DOOR_WIDTH;
use roomgraph_model::source::building::Entry;
use roomgraph_model::{CellKind, Code, Diagnostic, Feature, Geometry, Options, Role};

/// An entrance that is deeper than this (m) is an entrance hall, not a door.
const DOOR_DEPTH: f64 = 1.3;

/// Few doors are wider than this (m).
const WIDEST_DOOR: f64 = 3.0;

/// A polygon wider than this (m) and smaller than this (m²) has the size of a room.
const ROOM_WIDTH: f64 = 2.2;
const ROOM_AREA: f64 = 200.0;

/// A "window office" or a "gate" with the size of a room is a room. A feature whose type is exactly
/// its role, such as "door", keeps that role, and so does one whose specification fixes it.
pub(super) fn rooms_by_size(features: &mut [Feature], notes: &mut Vec<Diagnostic>) {
    let is_part =
        |f: &&mut Feature| matches!(f.role, Role::Door | Role::Opening | Role::Window | Role::Wall);
    for feature in features.iter_mut().filter(is_part).filter(|f| f.entry == Entry::Unstated) {
        let Geometry::Polygons(polygons) = &feature.geometry else { continue };
        let is_plain =
            |word: &String| word.to_lowercase().trim().trim_end_matches('s') == feature.role.name();
        let is_roomy = |rings: &Vec<Vec<Xy>>| {
            let plan = from_rings(rings.clone());
            2.0 * plan.mean_width() >= ROOM_WIDTH && plan.area() < ROOM_AREA
        };
        if let Some(word) = feature.words.first()
            && !feature.words.iter().any(|word| word == feature.role.name() || is_plain(word))
            && polygons.iter().any(is_roomy)
        {
            let source = &feature.source;
            let message =
                format!("{source} is taken for a room, by its size, though its type is {word:?}");
            notes.push(Diagnostic::new(Code::TypeAssumed, message).about(source));
            feature.role = Role::Space(None);
        }
    }
}

pub(super) fn entrance_halls(features: &mut [Feature]) {
    for feature in features.iter_mut().filter(|f| f.role == Role::Entrance) {
        let outline = RotatedRect::around(feature.geometry.parts().concat());
        if matches!(feature.geometry, Geometry::Polygons(_))
            && outline.is_some_and(|o| o.width > DOOR_DEPTH)
        {
            feature.role = Role::Space(Some(CellKind::Corridor));
        }
    }
}

/// A file of polygons with no type holds doors if nearly all have the size of one, and the rooms
/// are in another file.
pub(super) fn files_of_doors(
    features: &mut [Feature],
    options: &Options,
    notes: &mut Vec<Diagnostic>,
) {
    let is_untyped =
        |f: &Feature| f.role == Role::Space(None) && f.words.is_empty() && f.geometry.is_plan();
    let deepest = options.max_wall.max(DOOR_WIDTH) + options.tolerance;
    let is_small = |feature: &&Feature| {
        let outline = RotatedRect::around(feature.geometry.parts().concat());
        outline.is_some_and(|o| o.width <= deepest && o.length <= WIDEST_DOOR)
    };
    let mut rooms = features.iter().filter(|f| f.role.is_space()).count();
    for file in features.chunk_by_mut(|a, b| a.source.file == b.source.file) {
        if file.len() < rooms
            && file.iter().all(is_untyped)
            && file.iter().filter(is_small).count() * 10 >= file.len() * 8
        {
            file.iter_mut().for_each(|feature| feature.role = Role::Door);
            rooms -= file.len();
            let message = format!("polygons taken for doors, by their size: {}", file.len());
            notes.push(Diagnostic::new(Code::TypeAssumed, message).in_file(&file[0].source.file));
        }
    }
}
