//! Stacks the levels of a plan.
//!
//! Afterwards every plan feature has an elevation and a height, and stands on one level if the
//! plan has levels at all: a feature on several is repeated on each.

mod by_context;
mod label_conflicts;
mod label_context;
mod model_floors;
mod plan_features;

use crate::recognise::features::interpolate;
use crate::shared::features::assume;
use itertools::Itertools;
use plan_features::{is_plan, is_plan_room, repeat_on_levels};
use rayon::prelude::*;
use roomgraph_geometry::primitives::vector::{least, quantile};
use roomgraph_geometry::tolerance::HEADROOM;
use roomgraph_model::dimensions::{DOOR_HEIGHT, SLAB};
use roomgraph_model::{Assumed, Code, Diagnostic, Fact, Feature, Level, LevelName, Options, Role};
use std::sync::Arc;

/// A stated height under this (m) is a mistake, or that of a slab, and the usual one is taken.
const LOWEST: f64 = 0.6;
const LOWEST_OBSTACLE: f64 = 0.01;

struct Storey {
    label: Arc<str>,
    ordinal: f64,
    /// The elevations that its rooms state.
    stated: Vec<f64>,
    elevation: f64,
}

pub(super) fn stack(features: &mut Vec<Feature>, options: &Options, notes: &mut Vec<Diagnostic>) {
    model_floors::assign_to_floors(features, notes);
    label_context::apply(features, notes);
    by_context::assign(features, options, notes);
    let is_unordered = |level: &LevelName| level.ordinal.is_none();
    let has_several = !features.iter().filter_map(|f| Some(&f.levels.first()?.label)).all_equal();
    assume(features, |f| {
        let is_guess = has_several && f.elevation.is_none() && f.levels.iter().any(is_unordered);
        Assumed::when(is_plan_room(f) && is_guess, Fact::Level)
    });
    order_labels(features);
    label_conflicts::separate(features, notes);
    let mut storeys = storeys(features);
    let trusted = set_elevations(&mut storeys, options.storey_height);
    let rooms = || features.iter().filter(|f| is_plan_room(f));
    if rooms().any(|f| f.height.is_none() || f.elevation.is_none() || !trusted) {
        let step = options.storey_height;
        let message = format!(
            "where the plan gives no heights, floors are {step} m apart, with a {SLAB} m slab"
        );
        notes.push(Diagnostic::new(Code::Heights, message));
    }
    let mut floors: Vec<f64> = if storeys.is_empty() {
        rooms().filter_map(|f| f.elevation).collect()
    } else {
        storeys.iter().map(|storey| storey.elevation).collect()
    };
    floors.sort_by(f64::total_cmp);
    let room_height = |floor: f64| {
        let above = floors.get(floors.partition_point(|&z| z < floor + HEADROOM + SLAB));
        above.map_or(options.storey_height, |z| (z - floor).min(2.0 * options.storey_height)) - SLAB
    };

    assume(features, |f| Assumed::when(is_plan(f), assumed(f, &storeys, trusted)));
    repeat_on_levels(features);
    for feature in features.iter_mut().filter(|f| f.levels.is_empty() && is_plan(f)) {
        feature.levels.extend(nearest_storey(feature, &storeys, trusted, notes));
    }
    features.par_iter_mut().filter(|f| is_plan(f)).for_each(|feature| {
        let ordinal = feature.levels.first().and_then(|level| level.ordinal);
        let storey = storeys.iter().find(|storey| Some(storey.ordinal) == ordinal);
        if let Some(storey) = storey.filter(|storey| storey.label != feature.levels[0].label) {
            feature.levels[0].label = storey.label.clone();
        }
        let level_floor = match (storey, ordinal) {
            (Some(storey), _) => storey.elevation,
            (None, Some(ordinal)) if !storeys.is_empty() => ordinal * options.storey_height,
            _ => floors.first().copied().unwrap_or(0.0),
        };
        let stated =
            feature.elevation.filter(|_| trusted && (feature.role.is_space() || storey.is_none()));
        // A lamp or a shelf hangs at a height within its level, or at that much above its floor.
        let hung = feature.elevation.filter(|_| feature.role == Role::Obstacle).and_then(|z| {
            let storey = level_floor..level_floor + room_height(level_floor);
            [z, level_floor + z].into_iter().find(|z| storey.contains(z))
        });
        let floor = *feature.elevation.insert(stated.or(hung).unwrap_or(level_floor));
        let lowest = if feature.role == Role::Obstacle { LOWEST_OBSTACLE } else { LOWEST };
        let usual = if feature.role.is_doorway() { DOOR_HEIGHT } else { room_height(floor) };
        feature.height = Some(feature.height.filter(|&height| height >= lowest).unwrap_or(usual));
    });
    // Rooms with no level take theirs from their heights, so a door's level could match none.
    if storeys.is_empty() {
        features.iter_mut().filter(|f| is_plan(f)).for_each(|f| f.levels.clear());
    }
}

/// What has to be assumed about the level of a 2D feature and, for a space, about its heights.
fn assumed(feature: &Feature, storeys: &[Storey], trusted: bool) -> Assumed {
    let has_elevation = trusted && feature.elevation.is_some() && feature.levels.len() < 2;
    let stating = || storeys.iter().filter(|storey| !storey.stated.is_empty());
    let is_stated = |level: &LevelName| stating().any(|s| Some(s.ordinal) == level.ordinal);
    let has_floor = has_elevation
        || trusted && !feature.levels.is_empty() && feature.levels.iter().all(is_stated);
    let has_height =
        feature.levels.len() < 2 && feature.height.is_some_and(|height| height >= LOWEST);
    // The elevation of a lone floor is a mere datum.
    let heights = Assumed::when(!has_floor && storeys.len() > 1, Assumed::ELEVATION)
        | Assumed::when(!has_height, Fact::Height);
    let lacks_level = feature.levels.is_empty() && !has_elevation && storeys.len() > 1;
    Assumed::when(feature.role.is_space(), heights) | Assumed::when(lacks_level, Fact::Level)
}

/// Numbers the labels that contain no number: above all others, by elevation and then by name.
fn order_labels(features: &mut [Feature]) {
    if features.par_iter().all(|f| f.levels.iter().all(|level| level.ordinal.is_some())) {
        return;
    }
    let (mut top, mut unknown) = (-1.0f64, std::collections::BTreeMap::new());
    for feature in features.iter().filter(|f| is_plan(f)) {
        let z = feature.elevation.unwrap_or(0.0);
        for level in &feature.levels {
            match level.ordinal {
                Some(ordinal) => top = top.max(ordinal.floor()),
                None => _ = unknown.entry(level.label.clone()).or_insert(z),
            }
        }
    }
    let unknown = unknown.into_iter().sorted_by(|a, b| a.1.total_cmp(&b.1)).collect_vec();
    for level in features.iter_mut().filter(|f| is_plan(f)).flat_map(|f| &mut f.levels) {
        let rank = || unknown.iter().position(|(label, _)| *label == level.label);
        level.ordinal = level.ordinal.or_else(|| rank().map(|rank| top + 1.0 + rank as f64));
    }
}

/// The levels that have rooms, ascending.
fn storeys(features: &[Feature]) -> Vec<Storey> {
    let mut storeys: Vec<Storey> = Vec::new();
    for feature in features.iter().filter(|f| is_plan_room(f)) {
        for level in &feature.levels {
            let ordinal = level.ordinal.unwrap_or(0.0);
            let i = storeys.partition_point(|storey| storey.ordinal < ordinal);
            if storeys.get(i).is_none_or(|storey| storey.ordinal != ordinal) {
                let (label, stated) = (level.label.clone(), Vec::new());
                storeys.insert(i, Storey { label, ordinal, stated, elevation: 0.0 });
            }
            storeys[i].stated.extend(feature.elevation.filter(|_| feature.levels.len() == 1));
        }
    }
    storeys
}

/// Returns whether stated elevations count: they do not if they fail to rise with the levels,
/// as when every floor is drawn at zero.
fn set_elevations(storeys: &mut [Storey], storey_height: f64) -> bool {
    // Where no level is called 0, as in B1, 1F, 2F, none is missing.
    let mut rung = storeys.first().map_or(0.0, |storey| storey.ordinal.floor());
    let mut rungs = vec![rung];
    for pair in storeys.windows(2) {
        let skips_zero = pair[0].ordinal < 0.0 && pair[1].ordinal >= 1.0;
        rung += (pair[1].ordinal - pair[0].ordinal - f64::from(u8::from(skips_zero))).max(1.0);
        rungs.push(rung);
    }
    let median = |storey: &Storey| quantile(storey.stated.iter().copied(), 0.5);
    let known = storeys.iter().zip(&rungs).filter_map(|(s, &rung)| Some((rung, median(s)?)));
    let mut known = Vec::from_iter(known);
    let trusted = known.windows(2).all(|pair| pair[1].1 > pair[0].1);
    if !trusted {
        known.clear();
    }
    for (storey, rung) in storeys.iter_mut().zip(rungs) {
        storey.elevation = interpolate(&known, rung, storey_height).unwrap_or(rung * storey_height);
    }
    trusted
}

/// The level for a feature that states none: by its elevation, or else the ground floor.
fn nearest_storey(
    feature: &Feature,
    storeys: &[Storey],
    trusted: bool,
    notes: &mut Vec<Diagnostic>,
) -> Option<LevelName> {
    let elevation = feature.elevation.filter(|_| trusted);
    let storey = least(storeys, |s| elevation.map_or(s.ordinal, |z| s.elevation - z).abs())?;
    if elevation.is_none() && storeys.len() > 1 {
        let (role, source) = (feature.role.name(), &feature.source);
        let message =
            format!("{role} {source} has no level, and is put on {}", Level::called(&storey.label));
        notes.push(Diagnostic::new(Code::LevelMissing, message).about(source));
    }
    Some(LevelName { label: storey.label.clone(), ordinal: Some(storey.ordinal) })
}
