//! Turns the features of a layer into polygons on the building's levels, and tells its class.

use super::Patch;
use super::bands::Bands;
use crate::recognise::{Obstacle, ObstacleKind};
use crate::shared::features::footprints;
use roomgraph_geometry::{Polygon, Shape};
use roomgraph_model::options::LayerClass;
use roomgraph_model::{Code, Diagnostic, Feature, Geometry, Level};
use std::collections::BTreeSet;

/// No indoor sensor reaches further (m): such a radius is in another unit.
const MAX_RADIUS: f64 = 500.0;

pub(super) fn of_obstacles(obstacles: &[Obstacle], bands: &Bands) -> Vec<Patch> {
    let patch = |obstacle: &Obstacle| {
        let (plan, bounds) = (obstacle.volume.footprint().clone(), obstacle.volume.bounds());
        let level = bands.of_height(plan.centre(), bounds.min.z)?;
        Some(Patch {
            source: obstacle.source.clone(),
            plan,
            level,
            heights: Some((bounds.min.z, bounds.max.z)),
        })
    };
    obstacles
        .iter()
        .filter(|obstacle| obstacle.kind == ObstacleKind::Object)
        .filter_map(patch)
        .collect()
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
        let mut say = |code: Code, what: &str| {
            faults.push(
                Diagnostic::new(code, format!("{} {what}", feature.source)).about(&feature.source),
            )
        };
        if let Some(radius) = feature.radius.filter(|radius| *radius > MAX_RADIUS)
            && matches!(feature.geometry, Geometry::Points(_))
        {
            let what = format!("is left out: its radius of {radius} m is over {MAX_RADIUS} m");
            say(Code::BadValue, &what);
            continue;
        }
        let plans = footprints(feature);
        let Some(first) = plans.first() else {
            let is_point = matches!(feature.geometry, Geometry::Points(_));
            say(
                Code::BadGeometry,
                if is_point {
                    "is left out: a point needs a radius"
                } else {
                    "is left out: it has no area"
                },
            );
            continue;
        };
        let levels: Vec<usize> = if !feature.levels.is_empty() {
            let missing: Vec<_> =
                feature.levels.iter().filter(|name| bands.named(name).is_none()).collect();
            unknown.extend(missing.iter().map(|name| &*name.label));
            missing.first().inspect(|name| {
                say(
                    Code::BadValue,
                    &format!(
                        "is left off {}: the building has none such",
                        Level::called(&name.label)
                    ),
                )
            });
            feature.levels.iter().filter_map(|name| bands.named(name)).collect()
        } else if let Some(levels) =
            by_heights(feature, first, bands).filter(|_| has_heights || !feature.geometry.is_plan())
        {
            levels
                .is_empty()
                .then(|| say(Code::BadValue, "is left out: no level is at its height"));
            levels
        } else {
            everywhere += 1;
            (0..bands.levels.len()).collect()
        };
        let patch = |(level, plan): (usize, &Polygon)| Patch {
            source: feature.source.clone(),
            plan: plan.clone(),
            level,
            heights: None,
        };
        patches.extend(
            levels
                .into_iter()
                .flat_map(|level| plans.iter().map(move |plan| (level, plan)))
                .map(patch),
        );
    }
    if patches.is_empty() {
        let own: Vec<&str> = bands.levels.iter().map(|level| &*level.label).collect();
        return Err(match faults.first().filter(|_| unknown.is_empty()) {
            Some(fault) => format!("no feature is usable; for one, {}", fault.message),
            None => format!(
                "its level names, {:?}, are not the building's, {own:?}",
                Vec::from_iter(unknown)
            ),
        });
    }
    notes.append(&mut faults);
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
    let is_reached = |&level: &usize| {
        Some(level) == first
            || (low..high - 1.0).contains(&bands.at(level, plan.centre()).heights.0)
    };
    Some((0..bands.levels.len()).filter(is_reached).collect())
}

/// By the words in the layer's name and in its types; failing those, points are sensors.
pub(super) fn class(name: &str, features: &[Feature]) -> LayerClass {
    let texts = || {
        std::iter::once(name)
            .chain(features.iter().take(100).flat_map(|f| &f.words).map(String::as_str))
    };
    let says = |words: &str| {
        texts().any(|text| {
            text.to_lowercase()
                .replace("wi-fi", "wifi")
                .split(|c: char| !c.is_alphabetic())
                .any(|word| words.split(' ').any(|known| known == word))
        })
    };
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
