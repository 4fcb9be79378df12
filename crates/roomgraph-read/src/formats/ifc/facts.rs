//! Translates what a product or its type states about passing it into the passage facts.

use super::project::{Notes, Project};
use super::step::{Entity, Value};
use super::units;
use crate::plan::attributes::{Meaning, mapped, meaning};
use crate::plan::rules;
use roomgraph_model::source::rules::{DoorType, Restriction, Rules, Wheelchair};
use roomgraph_model::{Code, Diagnostic, Feature};
use std::f64::consts::FRAC_PI_4;
use std::ops::RangeInclusive;
use std::sync::Arc;

/// The names of a door's clear width, in lower case and without separators. IFC defines only the last
/// two for a door, so they are looked for in every set.
const CLEAR_WIDTH: [&str; 9] = [
    "clearwidth",
    "clearopeningwidth",
    "clearpassagewidth",
    "egresswidth",
    "lichtebreite",
    "lichtedurchgangsbreite",
    "nutzbarelichtebreite",
    "widechannelwidth",
    "narrowchannelwidth",
];
/// The clear width of a door as a share of its overall width. Anything else is in the wrong unit.
const CLEAR_SHARE: RangeInclusive<f64> = 0.05..=1.5;
/// A threshold up to this height (m) is not a step. A stated step replaces the one that is measured
/// between the floors, and the steps in front of an exit, so a low threshold would hide those.
const LOW_THRESHOLD: f64 = 0.06;

/// The feature with the facts of its product. Properties that the user has mapped come first.
pub(super) fn stated(
    project: &Project,
    product: &Entity,
    mut feature: Feature,
    notes: &mut Notes,
) -> Feature {
    let options = project.options;
    let by_user = feature.source.attributes.iter().filter_map(|(name, value)| {
        mapped(name, options)?;
        Some((meaning(name, options)?, value.to_string()))
    });
    let by_user = Vec::from_iter(by_user);
    let values = by_user.iter().map(|(meaning, text)| (*meaning, text.as_str()));
    let mut source = rules::apply(Arc::unwrap_or_clone(feature.source), values, notes);
    let mut facts = source.rules.take().map(|facts| *facts).unwrap_or_default();
    // Stairs stop a wheelchair anyway, and their stairwell may have a level landing that does not.
    if !product.class.starts_with("STAIR") {
        let accessible = project.flag(product, "HandicapAccessible");
        let accessible = accessible.map(|is| if is { Wheelchair::Yes } else { Wheelchair::No });
        facts.wheelchair = facts.wheelchair.or(accessible);
    }
    match product.class {
        "DOOR" => {
            facts.door_type = facts.door_type.or_else(|| door_type(project, product));
            let threshold = lining(project, product, 7).filter(|height| *height > LOW_THRESHOLD);
            facts.step = facts.step.or(threshold);
        }
        "RAMP" | "RAMPFLIGHT" => facts.slope = facts.slope.or_else(|| slope(project, product)),
        _ => {}
    }
    source.rules = (facts != Rules::default()).then(|| Box::new(facts));
    feature.source = Arc::new(source);
    feature
}

/// Keeps the public out of a feature.
pub(super) fn restrict(feature: &mut Feature) {
    let facts = Arc::make_mut(&mut feature.source).rules.get_or_insert_default();
    facts.restriction = facts.restriction.max(Restriction::Staff);
}

/// From the enumerations of the door and its type; failing those, from its panels or its free texts.
fn door_type(project: &Project, door: &Entity) -> Option<DoorType> {
    if project.is_predefined(door, "TURNSTILE") {
        return Some(DoorType::Turnstile);
    }
    let word = |entity: &Entity, position| match entity.value(position) {
        Value::Word(word) => Some((*word).to_owned()),
        other => other.text(),
    };
    let of_type = |position| word(&project.type_of(door)?, position);
    let panels = project.sets(door).filter(|set| set.class == "DOORPANELPROPERTIES");
    // Position 8 is the operation of an `IfcDoorStyle`, and the free text of an `IfcDoorType`.
    let mut texts = [word(door, 11), word(door, 12), of_type(10), of_type(12), of_type(8)]
        .into_iter()
        .chain(panels.map(|panel| word(&panel, 5)))
        .chain([door.text(4)])
        .flatten();
    texts.find_map(|text| {
        let mut facts = Rules::default();
        rules::read(&mut facts, Meaning::DoorType, true, &text).ok().and(facts.door_type)
    })
}

/// A length (m) of a door's `IfcDoorLiningProperties`.
fn lining(project: &Project, door: &Entity, position: usize) -> Option<f64> {
    let mut linings = project.sets(door).filter(|set| set.class == "DOORLININGPROPERTIES");
    let length = linings.find_map(|lining| lining.number(position).ok())?;
    (length > 0.0).then_some(length * project.context.metres)
}

/// The clear width (m) of a door of this overall width: as stated, or else what its lining and its
/// fixed panels leave. None if the door states none of these.
pub(super) fn clear_width(
    project: &Project,
    door: &Entity,
    overall: f64,
    notes: &mut Notes,
) -> Option<f64> {
    let rank = |property: &Entity| {
        let name = property.text(0)?.to_lowercase().replace([' ', '_', '-'], "");
        CLEAR_WIDTH.iter().position(|known| *known == name)
    };
    let widths = project.properties(door, |_| true).filter_map(|property| {
        Some((rank(&property)?, measure(&property, project.context.metres)?))
    });
    // Exporters write zero for a width that nobody has entered.
    let stated = widths.filter(|(_, width)| *width != 0.0).min_by_key(|(rank, _)| *rank);
    let is_fixed = |set: &Entity| set.class == "DOORPANELPROPERTIES" && set.is(5, "FIXEDPANEL");
    let fixed: f64 = project.sets(door).filter(is_fixed).flat_map(|panel| panel.number(6)).sum();
    let left = (overall - 2.0 * lining(project, door, 5).unwrap_or(0.0)) * (1.0 - fixed);
    let widths =
        stated.map(|(_, width)| width).into_iter().chain((left != overall).then_some(left));
    for width in widths {
        if CLEAR_SHARE.contains(&(width / overall)) {
            return Some(width);
        }
        let source = project.source(door);
        let message = format!(
            "the clear width of {source} is not used: it is {width:.3} m in a door of {overall:.2} m"
        );
        notes.push(Diagnostic::new(Code::BadValue, message).about(&source));
    }
    None
}

/// The steepest `Slope` of a ramp and its flights. Zero, which exporters write by default, and angles
/// that no ramp has leave the slope to be measured.
fn slope(project: &Project, ramp: &Entity) -> Option<f64> {
    let parts = project.relations.parts.members(ramp.id).iter();
    let flights = parts.filter_map(|&id| project.step.get(id)).chain([ramp.clone()]);
    let angle = |flight| measure(&project.common(&flight, "Slope")?, project.context.radians);
    let angles = flights.filter_map(angle).map(f64::abs);
    angles.filter(|angle| *angle > 0.0 && *angle < FRAC_PI_4).reduce(f64::max).map(f64::tan)
}

/// A property or a quantity in SI units. `project_unit` applies unless it states a unit.
fn measure(property: &Entity, project_unit: f64) -> Option<f64> {
    let [value, unit] = if property.class.starts_with("QUANTITY") { [3, 2] } else { [2, 3] };
    let unit = property.optional(unit).ok()?.map_or(Ok(project_unit), units::size).ok()?;
    Some(property.number(value).ok()? * unit)
}
