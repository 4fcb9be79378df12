//! Moves features and the lengths that they state into the working frame.

use crate::shared::units;
use rayon::prelude::*;
use roomgraph_geometry::crs::frame::{self, Frame};
use roomgraph_geometry::{Bounds, Vector, Xy, Xyz};
use roomgraph_model::source::building::PathPart;
use roomgraph_model::{Code, Diagnostic, Feature, Role};

/// No room or door is longer than this (m).
const MAX_SIZE: f64 = 2e4;

/// Takes features, which lie about `near`, to the working frame, and reports those that land nowhere
/// sensible. Returns the metres for each of their units of height.
pub(super) fn move_features(
    features: &mut Vec<Feature>,
    near: Xy,
    to_local: impl Fn(Xyz) -> Xyz + Sync,
    notes: &mut Vec<Diagnostic>,
) -> f64 {
    let unit = to_local(near.at(1.0)).z - to_local(near.at(0.0)).z;
    scale_attributes(features, unit);
    notes.extend(shrink_attributes(features));
    let placed: Vec<bool> =
        features.par_iter_mut().map(|feature| move_feature(feature, &to_local)).collect();
    let mut placed = placed.into_iter();
    let lost = features.extract_if(.., |_| placed.next() == Some(false));
    notes.extend(lost.map(|feature| out_of_range(&feature)));
    unit
}

/// Takes each attribute to metres, from the plan's own unit or from another.
fn scale_attributes(features: &mut [Feature], unit: f64) {
    let fields: [fn(&mut Feature) -> &mut Option<f64>; 4] =
        [|f| &mut f.elevation, |f| &mut f.height, |f| &mut f.width, |f| &mut f.radius];
    for field in fields {
        let sizes = features.par_iter_mut().filter_map(|f| field(f).map(f64::abs));
        let largest = sizes.reduce(|| 0.0, f64::max);
        let factor = units::of_attribute(largest, unit);
        if factor != 1.0 {
            features.iter_mut().flat_map(|f| field(f).as_mut()).for_each(|v| *v *= factor);
        }
    }
}

/// Converts widths and heights that are too large to be metres from centimetres or millimetres.
fn shrink_attributes(features: &mut [Feature]) -> Option<Diagnostic> {
    let mut shrunk = 0;
    for feature in features.iter_mut() {
        let is_door = feature.role.is_doorway();
        let width = feature.width.as_mut().filter(|_| is_door);
        for value in width.into_iter().chain(&mut feature.height) {
            if let Some(per_metre) = units::of_oversize(*value, is_door) {
                *value /= per_metre;
                shrunk += 1;
            }
        }
    }
    let message = format!(
        "widths and heights taken to be in centimetres or millimetres, by their size: {shrunk}"
    );
    let file = &features.first().filter(|_| shrunk > 0)?.source.file;
    Some(Diagnostic::new(Code::Units, message).in_file(file))
}

/// Returns whether the feature lands anywhere sensible.
fn move_feature(feature: &mut Feature, to_local: impl Fn(Xyz) -> Xyz) -> bool {
    let (mut sound, mut bounds) = (true, Bounds::EMPTY);
    feature.geometry.transform(|point| {
        let local = to_local(point);
        sound &= Frame::reaches(local);
        bounds = bounds.join(Bounds::of([local]));
        local
    });
    if let Some(PathPart::Serves(point)) = feature.path.as_deref_mut() {
        *point = to_local(point.at(0.0)).xy();
    }
    let lengths = [feature.elevation, feature.height, feature.width, feature.radius];
    sound
        && (bounds.is_empty() || bounds.size().length() < MAX_SIZE)
        && lengths.into_iter().flatten().all(|value| value.abs() < frame::MAX_HEIGHT)
}

fn out_of_range(feature: &Feature) -> Diagnostic {
    let code = if feature.role.is_space() { Code::RoomDropped } else { Code::BadGeometry };
    let role = if feature.role == Role::Other { "feature" } else { feature.role.name() };
    let source = &feature.source;
    let message =
        format!("{role} {source} is left out: its coordinates or sizes are far out of range");
    Diagnostic::new(code, message).about(source)
}
