//! Separates levels whose labels parse to the same number, such as `P1` and `1`, or `LG` and `UG`.
//!
//! Such labels mean one level, as `EG` and `0` do, unless their rooms overlap in plan.

use super::plan_features::is_plan_room;
use crate::shared::spatial_index::SpatialIndex;
use roomgraph_geometry::primitives::polygon::from_points;
use roomgraph_geometry::{Bounds, Polygon, Shape};
use roomgraph_model::{Code, Diagnostic, Feature, LevelName};
use roomgraph_rules::level_label;
use std::collections::BTreeMap;
use std::sync::Arc;

pub(super) fn separate(features: &mut [Feature], notes: &mut Vec<Diagnostic>) {
    let mut rooms: BTreeMap<Arc<str>, (f64, Vec<usize>)> = BTreeMap::new();
    for (i, feature) in features.iter().enumerate().filter(|(_, f)| is_plan_room(f)) {
        for LevelName { label, ordinal } in &feature.levels {
            rooms.entry(label.clone()).or_insert((ordinal.unwrap_or(0.0), Vec::new())).1.push(i);
        }
    }
    // Numbers sort before words, and so keep their place.
    let mut levels: Vec<(Arc<str>, f64, Vec<usize>)> =
        rooms.into_iter().map(|(label, (ordinal, members))| (label, ordinal, members)).collect();
    for i in 0..levels.len() {
        let (label, ordinal, members) = &levels[i];
        let mut same = levels[..i].iter().filter(|level| level.1 == *ordinal);
        let Some((other, ..)) = same.find(|l| is_over(features, members, &l.2)) else { continue };
        let likely = level_label::second_meaning(label, *ordinal);
        let mut places = (0..).map(|k| likely + f64::from(k) / 16.0);
        let place =
            places.find(|place| levels.iter().all(|level| level.1 != *place)).unwrap_or(likely);
        let message = format!(
            "the levels {label:?} and {other:?} read as one number, but lie over one another; {label:?} is put at {place}"
        );
        notes.push(Diagnostic::new(Code::Levels, message));
        let names = features.iter_mut().flat_map(|feature| &mut feature.levels);
        names.filter(|name| name.label == *label).for_each(|name| name.ordinal = Some(place));
        levels[i].1 = place;
    }
}

/// Whether most rooms of one of the two levels have their middles in rooms of the other.
fn is_over(features: &[Feature], a: &[usize], b: &[usize]) -> bool {
    let plans = |rooms: &[usize]| -> Vec<Polygon> {
        rooms.iter().flat_map(|&i| features[i].geometry.parts()).map(from_points).collect()
    };
    let (few, many) = if a.len() <= b.len() { (plans(a), plans(b)) } else { (plans(b), plans(a)) };
    let many = SpatialIndex::new(many, Shape::bounds);
    // A stair that is drawn in its hall lies over that, but is much smaller.
    let is_covered = |plan: &&Polygon| {
        let mut near = many.near(Bounds::flat([plan.centre()]));
        near.any(|other| other.contains_point(plan.centre()) && plan.area() > other.area() / 3.0)
    };
    2 * few.iter().filter(is_covered).count() > few.len()
}
