//! Puts the features of a 2D plan on the floors of a 3D model that is converted with it.

use super::plan_features::{is_plan, is_plan_room, repeat_on_levels};
use itertools::Itertools;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::{Bounds, Vector, xy};
use roomgraph_model::{Code, Diagnostic, Feature, Level, LevelName, Role};
use roomgraph_rules::level_label;
use roomgraph_rules::storeys::{DATUM, storeys};

/// A level of the model, with the boxes of its rooms.
type Floor = (LevelName, Vec<Bounds>);

/// A feature takes the level with its name, or else with its number, and stands on the floor of the
/// nearest room there.
pub(super) fn assign_to_floors(features: &mut Vec<Feature>, notes: &mut Vec<Diagnostic>) {
    let floors = floors(features);
    if floors.is_empty() {
        return;
    }
    repeat_on_levels(features);
    let rooms = features.iter().filter(|f| is_plan_room(f));
    let drawn: Vec<LevelName> = rooms.filter_map(|room| room.levels.first().cloned()).collect();
    for feature in features.iter_mut().filter(|f| is_plan(f)) {
        let Some(stated) = feature.levels.first() else { continue };
        let Some(at) = feature.first_point() else { continue };
        let label = stated.label.to_lowercase();
        let by_name = floors.iter().find(|(level, _)| level.label.to_lowercase() == label);
        let has_number = |level| stated.ordinal.is_some() && number(level) == stated.ordinal;
        let by_number = || floors.iter().find(|(level, _)| has_number(level));
        if let Some((level, rooms)) = by_name.or_else(by_number) {
            let nearest = |room: &Bounds| {
                xy(at.x.clamp(room.min.x, room.max.x), at.y.clamp(room.min.y, room.max.y))
            };
            let floor =
                least(rooms, |room| nearest(room).distance(at)).map_or(0.0, |room| room.min.z);
            feature.elevation =
                feature.elevation.filter(|z| (z - floor).abs() < DATUM).or(Some(floor));
            feature.levels = vec![level.clone()];
        } else if !drawn.contains(stated) && feature.elevation.is_none() {
            let known = floors.iter().map(|(level, _)| format!("{:?}", level.label)).join(", ");
            let (role, source) = (feature.role.name(), &feature.source);
            let stated = Level::called(&stated.label);
            let message = format!(
                "{role} {source} is left out: it is on {stated}, and the model has only {known}"
            );
            notes.push(Diagnostic::new(Code::LevelMissing, message).about(source).doubting(true));
            feature.role = Role::Other;
        }
    }
}

/// The number in the name of a level, which is the one that people use; else its position.
fn number(level: &LevelName) -> Option<f64> {
    level_label::parse(&level.label).ordinal.or(level.ordinal)
}

/// Rooms that state no level are counted by their floors, from that at height zero or the lowest.
fn floors(features: &[Feature]) -> Vec<Floor> {
    if !features.iter().any(|f| is_plan(f) && !f.levels.is_empty()) {
        return Vec::new();
    }
    let rooms = features.iter().filter(|f| f.role.is_space());
    let rooms =
        rooms.filter_map(|room| Some((room.levels.first(), room.geometry.mesh()?.bounds())));
    let mut rooms: Vec<_> = rooms.filter(|(_, bounds)| !bounds.is_empty()).collect();
    rooms.sort_by(|a, b| a.1.min.z.total_cmp(&b.1.min.z));
    let stack: Vec<_> = storeys(&rooms, |(_, bounds)| bounds.min.z).collect();
    let ground = stack.iter().position(|storey| storey[0].1.min.z.abs() < DATUM).unwrap_or(0);
    let mut floors: Vec<Floor> = Vec::new();
    for (rank, storey) in stack.into_iter().enumerate() {
        let counted = level_label::parse(&(rank as i64 - ground as i64).to_string());
        let shared = storey.iter().find_map(|(level, _)| *level).unwrap_or(&counted);
        for (level, bounds) in storey {
            let level = level.unwrap_or(shared);
            match floors.iter_mut().find(|(known, _)| known.label == level.label) {
                Some((_, rooms)) => rooms.push(*bounds),
                None => floors.push((level.clone(), vec![*bounds])),
            }
        }
    }
    floors
}
