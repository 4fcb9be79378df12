//! Adds the rooms that `enclose` finds among the walls, windows and doors of a 2D plan.
//!
//! This is done on levels that have no rooms, or where many doors lack a room. A level whose rooms
//! are all drawn is not changed, so that its yards and shafts do not become rooms.

use super::features::{polygon_geometry, report_enclosed};
use crate::enclose::{Decision, Enclosure, Label, enclose, from_plan};
use crate::shared::features::footprints;
use crate::shared::spatial_index::SpatialIndex;
use rayon::prelude::*;
use roomgraph_geometry::primitives::polygon::RotatedRect;
use roomgraph_geometry::{Bounds, Polygon, Shape};
use roomgraph_model::source::building::Entry;
use roomgraph_model::{
    CellKind, Diagnostic, Feature, Geometry, LevelName, Options, Place, Role, Source,
};
use roomgraph_rules::lexicon::room_names;
use std::collections::BTreeMap;
use std::sync::Arc;

/// The share of a level's doors that must lack a room.
const LACKING: f64 = 0.25;

pub(super) fn add(features: &mut Vec<Feature>, options: &Options, notes: &mut Vec<Diagnostic>) {
    let is_plan = |feature: &&Feature| feature.geometry.is_plan();
    if !features.iter().filter(is_plan).any(|feature| feature.role == Role::Wall) {
        return;
    }
    let mut levels: BTreeMap<(i64, Arc<str>), (_, Vec<&Feature>)> = BTreeMap::new();
    for feature in features.iter().filter(is_plan) {
        let stated = feature.levels.iter().map(Some);
        for level in stated.chain(feature.levels.is_empty().then_some(None)) {
            let key = match (level, level.and_then(|level| level.ordinal)) {
                (_, Some(ordinal)) => ((ordinal * 100.0) as i64, "".into()),
                (Some(level), None) => (i64::MAX, level.label.clone()),
                (None, None) => (i64::MIN, "".into()),
            };
            levels.entry(key).or_insert((level.cloned(), Vec::new())).1.push(feature);
        }
    }
    let found = levels.into_par_iter().map(|(_, (level, members))| rooms(&members, level, options));
    let mut unnamed = (0..).map(room_names::made_up);
    for mut rooms in found.collect::<Vec<_>>() {
        for room in rooms.iter_mut().filter(|room| room.source.name.is_none()) {
            Arc::make_mut(&mut room.source).name = unnamed.next();
        }
        notes.extend(report_enclosed(
            &rooms[..rooms.partition_point(|f| f.role.is_space())],
            "doors",
        ));
        features.extend(rooms);
    }
}

fn rooms(features: &[&Feature], level: Option<LevelName>, options: &Options) -> Vec<Feature> {
    let of = |wanted: fn(Role) -> bool| features.iter().copied().filter(move |f| wanted(f.role));
    let Some(wall) = of(|role| role == Role::Wall).next() else { return Vec::new() };
    // The rooms of a drawing are made of its walls already.
    if features.iter().any(|feature| feature.entry == Entry::Enclosed) {
        return Vec::new();
    }
    let drawn: Vec<Polygon> = of(Role::is_space).flat_map(footprints).collect();
    let door_parts = of(Role::is_doorway).flat_map(|door| door.geometry.parts());
    let doors = Vec::from_iter(door_parts.filter_map(RotatedRect::around));
    let many_doors = |plans: &[Polygon], test: fn(&usize) -> bool| {
        let count = beside_doors(plans, &doors, options).filter(test).count();
        count > 1 && count as f64 >= LACKING * doors.len() as f64
    };
    let has_rooms = of(|role| matches!(role, Role::Space(_)))
        .any(|f| !f.role.kind().is_some_and(CellKind::is_vertical));
    if has_rooms && !many_doors(&drawn, |&rooms| rooms < 2) {
        return Vec::new();
    }
    let Enclosure { rooms: plans, decisions, .. } =
        enclose(&from_plan::evidence(features, &doors, drawn));
    if has_rooms && !many_doors(&plans, |&rooms| rooms > 0) {
        return Vec::new();
    }

    let labels = of(|role| role == Role::Label);
    let labels = labels.filter_map(|f| Some((*f.geometry.parts().first()?.first()?, f)));
    let labels = SpatialIndex::new(Vec::from_iter(labels), |(point, _)| Bounds::flat([*point]));
    let room = |plan: Polygon| {
        let inside = labels.near(plan.bounds()).filter(|(point, _)| plan.contains_point(*point));
        let label = inside.map(|(_, label)| label).find(|label| label.source.name.is_some());
        let unnamed = || Arc::new(Source::new(wall.source.file.clone(), Place::File, None, None));
        let source = label.map_or_else(unnamed, |label| label.source.clone());
        let room = Feature::new(source, Role::Space(None), polygon_geometry(&[plan]));
        Feature { levels: Vec::from_iter(level.clone()), site: wall.site, ..room }
    };
    let doorways =
        decisions.iter().filter(|it| it.is_way && it.opening.is_bare() && it.beyond == Label::Room);
    let doorway = |decision: &Decision| {
        let source =
            Source::new(wall.source.file.clone(), Place::File, None, Some("gap".to_owned()));
        let line = decision.opening.gap.line;
        let doorway =
            Feature::new(source.into(), Role::Opening, Geometry::Lines(vec![vec![line.a, line.b]]));
        Feature { levels: Vec::from_iter(level.clone()), site: wall.site, ..doorway }
    };
    plans.into_iter().map(room).chain(doorways.map(doorway)).collect()
}

/// For each door, how many of the plans lie within a wall's thickness of it.
fn beside_doors<'a>(
    plans: &'a [Polygon],
    doors: &'a [RotatedRect],
    options: &'a Options,
) -> impl Iterator<Item = usize> + 'a {
    let plans = SpatialIndex::new(plans, Shape::bounds);
    doors.iter().map(move |door| {
        let reach = (options.max_wall + door.width) / 2.0;
        let near = plans.near(Bounds::flat([door.centre]).widened(reach));
        near.filter(|plan| plan.depth(door.centre) >= -reach).count()
    })
}
