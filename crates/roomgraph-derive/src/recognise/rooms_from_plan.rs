//! Derives rooms from the areas that the walls, windows and doors of a 2D plan enclose.
//!
//! This is done on levels that have no rooms, or where many doors lack a room. A level whose rooms
//! are all drawn is not changed, so that its yards and shafts do not become rooms.

use super::features::{polygon_geometry, report_enclosed};
use crate::shared::features::footprints;
use crate::shared::spatial_index::SpatialIndex;
use rayon::prelude::*;
use roomgraph_geometry::planar::enclosure::enclosed;
use roomgraph_geometry::planar::offset::buffered;
use roomgraph_geometry::primitives::polygon::{RotatedRect, buffer_segment};
use roomgraph_geometry::primitives::vector::legs;
use roomgraph_geometry::tolerance::WELD;
use roomgraph_geometry::{Bounds, Polygon, Segment, Shape, Vector};
use roomgraph_model::dimensions::{PASSAGE, WIDEST_WALL};
use roomgraph_model::source::building::Entry;
use roomgraph_model::{
    CellKind, Diagnostic, Feature, Geometry, LevelName, Options, Place, Role, Source,
};
use roomgraph_rules::lexicon::room_names;
use std::collections::BTreeMap;
use std::sync::Arc;

/// The share of a level's doors that must lack a room.
const LACKING: f64 = 0.25;

/// An enclosed space smaller than this (m²) is a duct.
const LEAST_AREA: f64 = 0.4;

/// Half the width (m) of the widest gap in a wall that a door point closes.
const JAMB_REACH: f64 = 1.25;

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
        notes.extend(report_enclosed(&rooms, "doors"));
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
    let solid = of(|role| matches!(role, Role::Wall | Role::Window) || role.is_doorway());
    let mut barriers: Vec<Polygon> = solid.flat_map(barrier_polygons).collect();
    barriers.extend(across_gaps(&barriers, &doors));
    barriers.extend(drawn.iter().cloned());
    let has_lines =
        of(|role| role == Role::Wall).any(|wall| matches!(wall.geometry, Geometry::Lines(_)));
    let narrowest = if has_lines { options.max_wall } else { PASSAGE };
    let mut plans = within(&barriers, narrowest);
    // Only where the outer walls are not drawn does the floor's outline stand in for them.
    let outlines: Vec<Polygon> = of(|role| role == Role::Outline).flat_map(footprints).collect();
    let area = |plans: &[Polygon]| plans.iter().map(Shape::area).sum::<f64>();
    if area(&plans) + area(&drawn) < area(&outlines) / 2.0 {
        barriers.extend(outlines.iter().flat_map(Shape::edges).map(hairline));
        plans = within(&barriers, narrowest);
    }
    if has_rooms && !many_doors(&plans, |&rooms| rooms > 0) {
        return Vec::new();
    }
    plans.sort_by_cached_key(|plan| {
        [-plan.bounds().max.y, plan.bounds().min.x].map(|v| (v * 2.0).round() as i64)
    });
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
    plans.into_iter().map(room).collect()
}

/// The enclosed spaces that are rooms, and not the insides of walls that are drawn as two lines.
fn within(barriers: &[Polygon], narrowest: f64) -> Vec<Polygon> {
    let is_room = |plan: &Polygon| {
        plan.area() >= LEAST_AREA
            && !buffered(std::slice::from_ref(plan), -narrowest / 2.0).is_empty()
    };
    enclosed(barriers, PASSAGE).into_par_iter().filter(is_room).collect()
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

fn hairline(line: Segment) -> Polygon {
    buffer_segment(line.lengthened(WELD), WELD, WELD)
}

fn barrier_polygons(feature: &Feature) -> Vec<Polygon> {
    if let Geometry::Lines(lines) = &feature.geometry {
        let legs = lines.iter().flat_map(|line| legs(line));
        return legs.filter(|leg| leg.length() > WELD).map(hairline).collect();
    }
    // A "wall" polygon that covers the whole floor stands for the floor's edge.
    let body = |plan: Polygon| match plan.mean_width() < WIDEST_WALL {
        true => vec![plan],
        false => plan.edges().map(hairline).collect(),
    };
    footprints(feature).into_iter().flat_map(body).collect()
}

/// A line from jamb to jamb for each door that is a point in a gap of its wall.
fn across_gaps(walls: &[Polygon], doors: &[RotatedRect]) -> Vec<Polygon> {
    let walls = SpatialIndex::new(walls, Shape::bounds);
    let across = |door: &RotatedRect| {
        let near = walls.near(Bounds::flat([door.centre]).widened(JAMB_REACH));
        let offsets =
            near.flat_map(Shape::edges).map(|edge| edge.nearest(door.centre) - door.centre);
        let mut offsets = Vec::from_iter(offsets.filter(|offset| offset.length() <= JAMB_REACH));
        offsets.sort_by(|a, b| a.length().total_cmp(&b.length()));
        let first = *offsets.first().filter(|offset| offset.length() > PASSAGE / 4.0)?;
        let second = *offsets.iter().find(|offset| offset.unit().dot(first.unit()) < -0.8)?;
        Some(hairline(Segment::new(door.centre + first, door.centre + second)))
    };
    doors.iter().filter(|door| door.length < PASSAGE / 2.0).filter_map(across).collect()
}
