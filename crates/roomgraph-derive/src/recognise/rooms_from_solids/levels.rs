//! Assigns levels to the rooms that were derived from walls.
//!
//! A room takes the level of the stated rooms at its height. Otherwise it takes the storey that
//! contains most of the walls on its floor, so that a storey that is only a datum is never chosen.

use crate::recognise::features::interpolate;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_model::{Feature, LevelName, Role};
use roomgraph_rules::level_label;
use roomgraph_rules::storeys::{DATUM, storeys};
use std::collections::BTreeMap;

/// A name with a floor number counts as much as this many others, such as "top of plate".
const FLOOR_NAME: f64 = 4.0;

/// A floor, and its level.
#[derive(Clone)]
struct Storey {
    heights: (f64, f64),
    level: Option<LevelName>,
    is_stated: bool,
}

/// The level for each of some heights of floors.
pub(super) fn of(floors: &[f64], features: &[Feature]) -> Vec<Option<LevelName>> {
    let feet = |is_wanted: fn(Role) -> bool| {
        let wanted = features.iter().filter(move |feature| is_wanted(feature.role));
        wanted.filter_map(|f| Some((f.geometry.mesh()?.heights().0, f.levels.first())))
    };
    let mut all = Vec::from_iter(feet(Role::is_space).chain(floors.iter().map(|&z| (z, None))));
    all.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (walls, mut stack) =
        (Vec::from_iter(feet(|role| role == Role::Wall)), Vec::<Storey>::new());
    for group in storeys(&all, |(z, _)| *z) {
        let (stated, middle) =
            (most_common(group.iter().map(|floor| floor.1)), group[group.len() / 2].0);
        let is_free = |level: &&LevelName| {
            stack.iter().flat_map(|s| &s.level).all(|taken| taken.label != level.label)
        };
        let standing = walls.iter().filter(|(foot, _)| (foot - middle).abs() < DATUM);
        let level =
            stated.or_else(|| most_common(standing.map(|wall| wall.1.filter(is_free)))).cloned();
        let heights = (group[0].0, group[group.len() - 1].0);
        stack.push(Storey { heights, level, is_stated: stated.is_some() });
    }
    number(&mut stack);
    let level = |&z: &f64| stack.iter().find(|storey| z <= storey.heights.1)?.level.clone();
    floors.iter().map(level).collect()
}

fn most_common<'a>(levels: impl Iterator<Item = Option<&'a LevelName>>) -> Option<&'a LevelName> {
    let mut counts = BTreeMap::new();
    levels.flatten().for_each(|level| counts.entry(&level.label).or_insert((level, 0.0)).1 += 1.0);
    let weight = |level: &LevelName| if level.ordinal.is_some() { FLOOR_NAME } else { 1.0 };
    least(counts.into_values(), |(level, count)| -count * weight(level)).map(|(level, _)| level)
}

/// Keeps the numbers in the names if they ascend. Otherwise floors are counted from the stated
/// ones, or are left for `classify` to count from the ground.
fn number(stack: &mut [Storey]) {
    let ordinal = |storey: &Storey| storey.level.as_ref()?.ordinal;
    let named: Option<Vec<f64>> = stack.iter().map(ordinal).collect();
    if named.is_some_and(|ordinals| ordinals.is_sorted_by(|a, b| a < b)) {
        return;
    }
    let stated = stack.iter().zip(0..).filter(|(storey, _)| storey.is_stated);
    let known: Vec<(f64, f64)> =
        stated.filter_map(|(storey, rank)| Some((f64::from(rank), ordinal(storey)?))).collect();
    for (storey, rank) in stack.iter_mut().zip(0..).filter(|(storey, _)| !storey.is_stated) {
        let ordinal = interpolate(&known, f64::from(rank), 1.0);
        let counted = || Some(level_label::parse(&ordinal?.to_string()));
        storey.level =
            storey.level.take().or_else(counted).map(|level| LevelName { ordinal, ..level });
    }
}
