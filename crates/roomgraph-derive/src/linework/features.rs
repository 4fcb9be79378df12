//! Makes the features of the chosen plan, floor by floor.

use super::clues::Clues;
use super::labels::Label;
use super::outlined::thinned;
use super::plan::{Plan, Room, Way};
use super::views::{Layout, shifted};
use super::{parapets, stairs};
use crate::shared::nearby::Nearby;
use roomgraph_geometry::primitives::polygon::from_points;
use roomgraph_geometry::{Shape, Vector, Xy};
use roomgraph_model::source::building::Entry;
use roomgraph_model::source::layer_meaning::Meaning;
use roomgraph_model::{Assumed, Fact, Feature, Geometry, Role, Source};
use roomgraph_rules::lexicon::room_names;
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// Doors, balconies and their labels lie within this distance (m) of the rooms of their floor.
const SURROUNDINGS: f64 = 6.0;

/// A label in no room marks one that was missed if it is this near (m) to a floor, or to a swing.
const AMONG_ROOMS: f64 = 1.0;
const NEAR_DOOR: f64 = 4.0;

pub(super) fn of_floors(clues: &Clues, plan: &mut Plan, layout: &Layout) -> Vec<Feature> {
    let moved = |room: &Room, shift: Xy| {
        let rings = |rings: &Vec<Vec<Xy>>| {
            rings.iter().map(|ring| ring.iter().map(|&p| p + shift).collect()).collect()
        };
        Room {
            floor: shifted(&room.floor, shift),
            outline: room.outline.as_ref().map(rings),
            ..room.clone()
        }
    };
    let floors = layout.floors.iter();
    let mut rooms: Vec<Vec<Room>> = floors
        .map(|floor| floor.rooms.iter().map(|&i| moved(&plan.rooms[i], floor.shift)).collect())
        .collect();
    for upper in 1..rooms.len() {
        let (below, above) = rooms.split_at_mut(upper);
        stairs::carry(&mut below[upper - 1], &mut above[0]);
    }
    let (mut features, mut unnamed) = (Vec::new(), (0..).map(room_names::made_up));
    for (floor, rooms) in layout.floors.iter().zip(rooms) {
        let levels = Vec::from_iter(floor.level.clone());
        features.extend(
            rooms
                .into_iter()
                .map(|room| Feature { levels: levels.clone(), ..space(room, &mut unnamed) }),
        );
    }
    let is_left_out = |point: Xy| {
        layout.floor_at(point, AMONG_ROOMS).is_none()
            && layout.left_out.iter().any(|(bounds, _)| bounds.widened(AMONG_ROOMS).covers(point))
    };
    for mut feature in
        [ways(plan), plan.others.clone(), surroundings(clues, plan), labels(clues, plan, layout)]
            .concat()
    {
        let Some(point) = feature.first_point().filter(|&point| !is_left_out(point)) else {
            continue;
        };
        let reach = if feature.role == Role::Label { f64::MAX } else { SURROUNDINGS };
        let Some(floor) = layout.floor_at(point, reach).map(|i| &layout.floors[i]) else {
            continue;
        };
        feature.geometry.transform(|point| point + floor.shift.at(0.0));
        features.push(Feature { levels: Vec::from_iter(floor.level.clone()), ..feature });
    }
    mark_ambiguous_handles(&mut features);
    features
}

/// An id takes precedence over a number, so a handle such as `311` would hide the room 311.
fn mark_ambiguous_handles(features: &mut [Feature]) {
    let numbers = features.iter().filter_map(|feature| feature.source.room_number());
    let numbers = FxHashSet::from_iter(numbers.map(str::to_owned));
    for Feature { source, .. } in features {
        if let Some(id) = source.id.as_ref().filter(|id| numbers.contains(*id)) {
            let id = format!("#{id}");
            Arc::make_mut(source).id = Some(id);
        }
    }
}

/// A room with no name goes by its number.
pub(super) fn space(room: Room, unnamed: &mut impl Iterator<Item = String>) -> Feature {
    let Room { floor, outline, mut source, kind } = room;
    source.name = source.name.or_else(|| source.number.clone());
    if outline.is_none() && source.name.is_none() && source.id.is_none() {
        source.name = unnamed.next();
    }
    let entry = if outline.is_some() { Entry::Unstated } else { Entry::Enclosed };
    let rings = outline.unwrap_or_else(|| floor.open_rings().map(<[Xy]>::to_vec).collect());
    Feature {
        entry,
        ..Feature::new(source.into(), Role::Space(kind), Geometry::Polygons(vec![rings]))
    }
}

pub(super) fn ways(plan: &Plan) -> Vec<Feature> {
    let line = |way: &Way| Geometry::Lines(vec![vec![way.line.a, way.line.b]]);
    let source = |way: &Way| {
        let assumed = Assumed::when(way.is_assumed, Fact::Door);
        Source { is_inferred: way.is_doubtful, assumed, ..way.source.clone() }
    };
    plan.ways.iter().map(|way| Feature::new(source(way).into(), way.role, line(way))).collect()
}

/// The railings and the floor's outline, which bear on the exits.
fn surroundings(clues: &Clues, plan: &mut Plan) -> Vec<Feature> {
    let (sheet, mut features) = (clues.sheet, parapets::find(clues, plan));
    for figure in sheet.figures_of(Meaning::Railing) {
        let lines = Geometry::Lines(figure.lines().map(|line| thinned(line)).collect());
        plan.used(&figure.origin, Meaning::Railing);
        features.push(Feature::new(sheet.source(&figure.origin).into(), Role::Railing, lines));
    }
    let floors = plan.floors();
    let outer = plan.ways.iter().filter(|way| floors.beside(way.line).contains(&None));
    let outer = Vec::from_iter(outer.map(|way| way.line.middle()));
    for figure in sheet.figures_of(Meaning::Outline) {
        // It matters only where a door with one room lies within it.
        let outline = from_points(figure.points.iter().copied());
        let is_closed = figure.points.len() > 3 && figure.points.first() == figure.points.last();
        if is_closed && outer.iter().any(|&door| outline.depth(door) > AMONG_ROOMS) {
            let rings =
                Geometry::Polygons(vec![figure.lines().map(|line| thinned(line)).collect()]);
            features.push(Feature::new(sheet.source(&figure.origin).into(), Role::Outline, rings));
        }
    }
    features
}

/// Those of places in the open, and those of rooms that were not found.
fn labels(clues: &Clues, plan: &Plan, layout: &Layout) -> Vec<Feature> {
    let floors = plan.floors();
    let found: FxHashSet<&str> =
        plan.rooms.iter().filter_map(|room| room.source.name.as_deref()).collect();
    let hinges = Nearby::spots(clues.swings.iter().map(|swing| (swing.hinge, ())));
    // Legends, schedules and sections repeat the names of rooms.
    let is_missed = |label: &Label| {
        let spot = label.spots[0];
        layout.floor_at(spot, AMONG_ROOMS).is_some()
            || hinges.reaches(NEAR_DOOR, spot)
            || label.name.as_deref().is_some_and(|name| !found.contains(name))
                && clues.room_labels().any(|own| std::ptr::eq(own, label))
    };
    let is_wanted = |label: &&Label| {
        (label.outdoor.is_some() && layout.floor_at(label.spots[0], SURROUNDINGS).is_some()
            || label.is_room_name
                && label.text.is_visible
                && !label.is_entrance()
                && is_missed(label))
            && floors.of_label(label).is_none()
    };
    let feature = |label: &Label| {
        let source = Source { name: label.name.clone(), ..clues.sheet.source(&label.text.origin) };
        Feature::new(source.into(), Role::Label, Geometry::Points(vec![label.spots[0]]))
    };
    clues.labels.iter().filter(is_wanted).map(feature).collect()
}

/// The walls that names vouch for and the doors, for rooms that another input has.
pub(super) fn without_rooms(clues: &Clues, plan: &mut Plan) -> Vec<Feature> {
    let (sheet, mut features) = (clues.sheet, ways(plan));
    for (meaning, role) in [(Meaning::Wall, Role::Wall), (Meaning::Window, Role::Window)] {
        for figure in sheet.figures_of(meaning) {
            let lines = Geometry::Lines(figure.lines().map(|line| thinned(line)).collect());
            plan.used(&figure.origin, meaning);
            features.push(Feature::new(sheet.source(&figure.origin).into(), role, lines));
        }
    }
    features.iter_mut().for_each(|feature| feature.levels.extend(sheet.drawing.level.clone()));
    features
}
