//! Gives a level to a feature that states none, from the rooms and doors around it.

use super::plan_features::{is_plan, is_plan_room};
use crate::recognise::features::index_footprints;
use crate::shared::features::{assume, footprints};
use crate::shared::spatial_index::SpatialIndex;
use itertools::Itertools;
use roomgraph_geometry::primitives::polygon::without_holes;
use roomgraph_geometry::{Bounds, Polygon, Shape, Xy};
use roomgraph_model::{Assumed, Code, Diagnostic, Fact, Feature, Level, LevelName, Options};

/// What speaks for a level: that the room fills a hole in a room there or has a door there; that a
/// larger room contains it; and that a room of its own size takes its place.
const FITS: i32 = 2;
const CONTAINED: i32 = 1;
const TAKEN: i32 = -4;
/// A room contains another only if it has this many times its area.
const LARGER: f64 = 3.0;

pub(super) fn assign(features: &mut [Feature], options: &Options, notes: &mut Vec<Diagnostic>) {
    let lacks_level = |f: &Feature| is_plan(f) && f.levels.is_empty() && f.elevation.is_none();
    let mut labels = features
        .iter()
        .filter(|f| is_plan_room(f))
        .flat_map(|f| &f.levels)
        .map(|level| &level.label);
    if !features.iter().any(lacks_level) || labels.all_equal() {
        return;
    }
    // Rooms come first, as a door may lead into one of them.
    for is_room in [true, false] {
        let levelled = || features.iter().filter(|f| is_plan(f) && !f.levels.is_empty());
        let rooms = index_footprints(levelled().filter(|f| f.role.is_space()));
        let doors = levelled()
            .filter(|f| f.role.is_doorway())
            .map(|f| (f.geometry.extent().centre().xy(), f));
        let doors = SpatialIndex::new(Vec::from_iter(doors), |(at, _)| Bounds::flat([*at]));
        let level = |feature: &Feature| {
            let votes = match footprints(feature).first().filter(|_| is_room) {
                Some(plan) => of_room(plan, &rooms, &doors, options),
                None => of_fitting(feature, &rooms, options),
            };
            let sums = votes
                .into_iter()
                .into_grouping_map_by(|(level, _)| level.label.clone())
                .reduce(|sum, _, vote| (sum.0, sum.1 + vote.1));
            let (level, sum) = sums
                .into_values()
                .max_set_by_key(|(_, sum)| *sum)
                .into_iter()
                .exactly_one()
                .ok()?;
            (sum > 0).then(|| level.clone())
        };
        let is_open = |f: &&Feature| lacks_level(f) && f.role.is_space() == is_room;
        let found =
            Vec::from_iter(features.iter().map(|f| Some(f).filter(is_open).and_then(level)));
        for (feature, level) in
            features.iter_mut().zip(found).filter_map(|(f, level)| Some((f, level?)))
        {
            let (role, source) = (feature.role.name(), &feature.source);
            let message = format!(
                "{role} {source} has no level, and is put on {} by its surroundings",
                Level::called(&level.label)
            );
            notes.push(Diagnostic::new(Code::Levels, message).about(source));
            feature.levels.push(level);
            assume(std::slice::from_mut(feature), |_| Assumed::from(Fact::Level));
        }
    }
}

type Rooms<'a> = SpatialIndex<Vec<(Polygon, &'a Feature)>>;
type Votes<'a> = Vec<(&'a LevelName, i32)>;

fn of_room<'a>(
    plan: &Polygon,
    rooms: &Rooms<'a>,
    doors: &SpatialIndex<Vec<(Xy, &'a Feature)>>,
    options: &Options,
) -> Votes<'a> {
    let (centre, mut votes) = (plan.centre(), Vec::new());
    let mut vote = |feature: &'a Feature, weight: i32| {
        votes.extend(feature.levels.iter().map(|level| (level, weight)))
    };
    for (other, room) in rooms.near(Bounds::flat([centre])) {
        match other.contains_point(centre) {
            true => {
                vote(room, if other.area() >= LARGER * plan.area() { CONTAINED } else { TAKEN })
            }
            false if without_holes(other).contains_point(centre) => vote(room, FITS),
            false => {}
        }
    }
    let reach = options.max_wall / 2.0;
    let near = doors.near(plan.bounds().widened(reach));
    near.filter(|(at, _)| plan.depth(*at).abs() <= reach).for_each(|(_, door)| vote(door, FITS));
    votes
}

/// A door or a wall is on the one level that has a wall there, and an object on the one that has a room.
fn of_fitting<'a>(feature: &Feature, rooms: &Rooms<'a>, options: &Options) -> Votes<'a> {
    let (at, reach) = (feature.geometry.extent().centre().xy(), options.max_wall / 2.0);
    let is_there = |plan: &Polygon| match feature.role.is_doorway() {
        true => plan.depth(at).abs() <= reach,
        false => plan.depth(at) >= -reach,
    };
    let near = rooms.near(Bounds::flat([at]).widened(reach)).filter(|(plan, _)| is_there(plan));
    near.flat_map(|(_, room)| &room.levels)
        .unique_by(|level| &level.label)
        .map(|level| (level, FITS))
        .collect()
}
