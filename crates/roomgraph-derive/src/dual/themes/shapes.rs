//! Converts the features of a layer to polygons on the building's levels, and infers its class.

use super::bands::Bands;
use crate::recognise::{Obstacle, ObstacleKind};
use crate::shared::features::footprints;
use itertools::Itertools;
use roomgraph_geometry::{Polygon, Shape};
use roomgraph_model::options::LayerClass;
use roomgraph_model::{Code, Diagnostic, Feature, Geometry, Level, Source};
use std::collections::BTreeSet;
use std::sync::Arc;

/// No indoor sensor reaches further (m): such a radius is in another unit.
const MAX_RADIUS: f64 = 500.0;

/// One polygon of a feature on one level.
pub(super) struct Patch {
    pub source: Arc<Source>,
    pub plan: Polygon,
    /// A position in [`Bands::levels`].
    pub level: usize,
    /// Its own heights, if it does not fill its level.
    pub heights: Option<(f64, f64)>,
}

pub(super) fn of_obstacles(obstacles: &[Obstacle], bands: &Bands) -> Vec<Patch> {
    let patch = |obstacle: &Obstacle| {
        let (plan, bounds) = (obstacle.volume.footprint().clone(), obstacle.volume.bounds());
        let level = bands.of_height(plan.centre(), bounds.min.z)?;
        let heights = Some((bounds.min.z, bounds.max.z));
        Some(Patch { source: obstacle.source.clone(), plan, level, heights })
    };
    obstacles.iter().filter(|o| o.kind == ObstacleKind::Object).filter_map(patch).collect()
}

/// The patches of one file, or why it has none. Each feature that gives none is reported.
pub(super) fn of_features(
    features: &[Feature],
    bands: &Bands,
    notes: &mut Vec<Diagnostic>,
) -> Result<Vec<Patch>, String> {
    let (mut patches, mut faults, mut unknown, mut everywhere) =
        (Vec::new(), Vec::new(), BTreeSet::new(), 0);
    // Plans are often drawn at height zero on every level, which tells nothing.
    let has_heights = features.iter().any(|f| f.elevation.is_some_and(|z| z != 0.0));
    for feature in features {
        let source = &feature.source;
        let mut say =
            |code: Code, what: &str| faults.push((code, format!("{source} {what}"), source));
        let is_point = matches!(feature.geometry, Geometry::Points(_));
        if let Some(radius) = feature.radius.filter(|&radius| is_point && radius > MAX_RADIUS) {
            let what = format!("is left out: its radius of {radius} m is over {MAX_RADIUS} m");
            say(Code::BadValue, &what);
            continue;
        }
        let plans = footprints(feature);
        let Some(first) = plans.first() else {
            let cause = if is_point { "a point needs a radius" } else { "it has no area" };
            say(Code::BadGeometry, &format!("is left out: {cause}"));
            continue;
        };
        let levels: Vec<usize> = if !feature.levels.is_empty() {
            let missing: Vec<_> =
                feature.levels.iter().filter(|name| bands.named(name).is_none()).collect();
            unknown.extend(missing.iter().map(|name| &*name.label));
            if let Some(level) = missing.first().map(|name| Level::called(&name.label)) {
                let what = format!("is left off {level}: the building has no such level");
                say(Code::BadValue, &what);
            }
            feature.levels.iter().filter_map(|name| bands.named(name)).collect()
        } else if let Some(levels) =
            by_heights(feature, first, bands).filter(|_| has_heights || !feature.geometry.is_plan())
        {
            if levels.is_empty() {
                say(Code::BadValue, "is left out: no level is at its height");
            }
            levels
        } else {
            everywhere += 1;
            (0..bands.levels.len()).collect()
        };
        for level in levels {
            let patch = |plan| Patch { source: source.clone(), plan, level, heights: None };
            patches.extend(plans.iter().cloned().map(patch));
        }
    }
    if patches.is_empty() {
        let labels: Vec<&str> = bands.levels.iter().map(|level| &*level.label).collect();
        let unknown = Vec::from_iter(unknown);
        return Err(match faults.first().filter(|_| unknown.is_empty()) {
            Some((_, fault, _)) => format!("no feature is usable; for one, {fault}"),
            None => format!("its level names, {unknown:?}, are not the building's, {labels:?}"),
        });
    }
    notes.extend(faults.into_iter().map(|(code, text, at)| Diagnostic::new(code, text).about(at)));
    if everywhere > 0 && bands.levels.len() > 1 {
        let message = format!("features with no level, taken to be on all: {everywhere}");
        notes.push(Diagnostic::new(Code::AllLevels, message).in_file(&features[0].source.file));
    }
    Ok(patches)
}

/// The level at a feature's height, and the further ones that a body or a polygon reaches well into.
fn by_heights(feature: &Feature, plan: &Polygon, bands: &Bands) -> Option<Vec<usize>> {
    let (low, high) = match &feature.geometry {
        Geometry::Solid(mesh) | Geometry::Surfaces(mesh) => mesh.heights(),
        Geometry::Points(_) => (feature.elevation?, feature.elevation?),
        _ => (feature.elevation?, feature.elevation? + feature.height.unwrap_or(0.0)),
    };
    let first = bands.of_height(plan.centre(), low);
    let floor = |level: usize| bands.at(level, plan.centre()).heights.0;
    let is_reached = |&i: &usize| Some(i) == first || (low..high - 1.0).contains(&floor(i));
    Some((0..bands.levels.len()).filter(is_reached).collect())
}

/// By the words in the layer's name and in its types; failing those, points are sensors.
pub(super) fn class(name: &str, features: &[Feature]) -> LayerClass {
    let types = features.iter().take(100).flat_map(|f| &f.words).map(String::as_str);
    let text = std::iter::once(name).chain(types).join(" ").to_lowercase().replace("wi-fi", "wifi");
    let words = text.split(|c: char| !c.is_alphabetic()).collect_vec();
    let says = |known: &str| known.split(' ').any(|word| words.contains(&word));
    let points = features.iter().filter(|f| matches!(f.geometry, Geometry::Points(_))).count();
    if says("rfid nfc qr tag tags") {
        LayerClass::Tags
    } else if 2 * points >= features.len()
        || says("wifi wlan ble bluetooth beacon beacons uwb sensor sensors coverage")
    {
        LayerClass::Sensor
    } else {
        LayerClass::Logical
    }
}
