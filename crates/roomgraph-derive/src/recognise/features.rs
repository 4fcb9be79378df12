//! Operations on features that several steps of recognition share.

use crate::shared::features::footprints;
use crate::shared::spatial_index::SpatialIndex;
use roomgraph_geometry::{Polygon, Shape, Xy};
use roomgraph_model::{Code, Diagnostic, Feature, Geometry, Level, LevelName};

/// Whether two lists of levels have one in common. An empty first list stands for every level.
pub(super) fn shares_level(levels: &[LevelName], others: &[LevelName]) -> bool {
    levels.is_empty() || levels.iter().any(|level| others.contains(level))
}

pub(super) fn polygon_geometry(plans: &[Polygon]) -> Geometry {
    let rings = |plan: &Polygon| plan.open_rings().map(<[Xy]>::to_vec).collect();
    Geometry::Polygons(plans.iter().map(rings).collect())
}

pub(super) type Footprints<'a> = SpatialIndex<Vec<(Polygon, &'a Feature)>>;

pub(super) fn index_footprints<'a>(features: impl Iterator<Item = &'a Feature>) -> Footprints<'a> {
    let all = features.flat_map(|f| footprints(f).into_iter().map(move |plan| (plan, f)));
    SpatialIndex::new(Vec::from_iter(all), |(plan, _)| plan.bounds())
}

/// Reports the number of rooms that were derived on one level from walls and `other_elements`.
pub(super) fn report_enclosed(rooms: &[Feature], other_elements: &str) -> Option<Diagnostic> {
    let (first, count) = (rooms.first()?, rooms.len());
    let on = first.levels.first().map(|level| format!(" on {}", Level::called(&level.label)));
    let on = on.unwrap_or_default();
    let message = format!("rooms made of what walls and {other_elements} enclose{on}: {count}");
    Some(Diagnostic::new(Code::RoomsEnclosed, message).in_file(&first.source.file))
}

/// Interpolates linearly between `known` points, which ascend in x. Beyond the first and the last,
/// it extrapolates with `slope`.
pub(super) fn interpolate(known: &[(f64, f64)], x: f64, slope: f64) -> Option<f64> {
    match (known.iter().rfind(|point| point.0 <= x), known.iter().find(|point| point.0 > x)) {
        (Some((x0, y0)), Some((x1, y1))) => Some(y0 + (y1 - y0) * (x - x0) / (x1 - x0)),
        (below, above) => below.or(above).map(|(x0, y0)| y0 + (x - x0) * slope),
    }
}

/// The floor and ceiling heights of a plan feature.
pub(super) fn heights(feature: &Feature) -> (f64, f64) {
    let floor = feature.elevation.unwrap_or(0.0);
    (floor, floor + feature.height.unwrap_or(0.0))
}
