//! Orders the level labels whose meaning depends on the other labels of the building.

use super::plan_features::is_plan_room;
use crate::shared::features::assume;
use itertools::Itertools;
use roomgraph_model::{Assumed, Code, Diagnostic, Fact, Feature, LevelName};
use roomgraph_rules::level_label::{is_lobby, parking_number};

pub(super) fn apply(features: &mut [Feature], notes: &mut Vec<Diagnostic>) {
    let levels = features.iter().filter(|f| is_plan_room(f)).flat_map(|f| &f.levels);
    let changes =
        ordinals(&Vec::from_iter(levels.dedup().unique_by(|level| &level.label).cloned()));
    if changes.is_empty() {
        return;
    }
    let changed = |level: &LevelName| changes.iter().find(|new| new.label == level.label);
    let is_parking = |level: &LevelName| changed(level).is_some() && !is_lobby(&level.label);
    assume(features, |f| {
        Assumed::when(f.elevation.is_none() && f.levels.iter().any(is_parking), Fact::Level)
    });
    for level in features.iter_mut().flat_map(|f| &mut f.levels) {
        level.ordinal = changed(level).map_or(level.ordinal, |new| new.ordinal);
    }
    let list = changes
        .iter()
        .map(|level| format!("{:?} as {}", level.label, level.ordinal.unwrap_or(0.0)))
        .join(", ");
    notes.push(Diagnostic::new(
        Code::Levels,
        format!("levels are ordered by the labels beside them: {list}"),
    ));
}

/// The levels that get another number.
///
/// `L` is level 1 under a level 2. `P1` is a parking level where other floors have plain numbers or
/// there is a lobby: above ground if the plain numbers leave room for that, and else below.
fn ordinals(levels: &[LevelName]) -> Vec<LevelName> {
    let parking = Vec::from_iter(
        levels.iter().filter_map(|level| Some((level, parking_number(&level.label)?))),
    );
    let plain = levels.iter().filter(|level| parking_number(&level.label).is_none());
    let first_upper =
        plain.filter_map(|level| level.ordinal).filter(|&ordinal| ordinal >= 1.0).reduce(f64::min);
    let lobby = levels.iter().find(|level| is_lobby(&level.label));
    let ground =
        if lobby.is_some() && first_upper.is_some_and(|first| first >= 2.0) { 1.0 } else { 0.0 };
    let is_podium =
        first_upper.is_some_and(|first| first > ground + parking.len() as f64 && first > 2.0);
    let number = |level: &LevelName, ordinal: f64| LevelName {
        label: level.label.clone(),
        ordinal: Some(ordinal),
    };
    let parking = parking.iter().filter(|_| lobby.is_some() || first_upper.is_some());
    let parking = parking.map(|&(level, n)| number(level, if is_podium { ground + n } else { -n }));
    parking
        .chain(lobby.map(|level| number(level, ground)))
        .filter(|level| !levels.contains(level))
        .collect()
}

#[test]
fn p_is_for_parking_only_beside_other_numbers() {
    let order = |labels: &str| {
        let levels = Vec::from_iter(labels.split(' ').map(roomgraph_rules::level_label::parse));
        let changes = ordinals(&levels);
        let ordinal = |level: &LevelName| {
            changes.iter().find(|new| new.label == level.label).unwrap_or(level).ordinal.unwrap()
        };
        Vec::from_iter(levels.iter().map(ordinal))
    };
    assert_eq!(order("P2 P1 L 2 3"), [-2., -1., 1., 2., 3.]);
    assert_eq!(order("P1 G 1"), [-1., 0., 1.]);
    assert_eq!(order("L P1 P2 4"), [1., 2., 3., 4.]);
    assert_eq!(order("P0 P1 P2"), [0., 1., 2.]);
}
