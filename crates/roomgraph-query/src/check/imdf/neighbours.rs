//! The rules for features that lie on the same level, and for levels and footprints among each other.

use super::archive::{Feature, Findings};
use super::buildings::FOOTPRINTS;
use super::shapes::Shapes;
use itertools::Itertools;
use roomgraph_geometry::{BoxIndex, Xy};
use roomgraph_model::answers::imdf_categories::has;
use roomgraph_model::report::fault::Rule;
use std::collections::BTreeMap;

const STRUCTURAL: &str = "brick column concrete drywall glass structure wood";

pub(super) fn check(shapes: &Shapes, found: &mut Findings) {
    let mut groups = BTreeMap::<_, Vec<&Feature>>::new();
    for feature in shapes.archive.features.iter().filter(|feature| shapes.is_drawn(feature)) {
        let keys = match feature.kind.title {
            "Footprint" | "Level" => vec![None],
            "Detail" | "Geofence" | "Section" => Vec::new(),
            _ => shapes.archive.levels(feature).into_iter().map(Some).collect(),
        };
        keys.into_iter().for_each(|key| groups.entry(key).or_default().push(feature));
    }
    for members in groups.values() {
        let index = BoxIndex::new(members.iter().map(|member| shapes.of(member).bounds));
        found.judge_each(members, |feature, found| {
            let around = shapes.of(feature).bounds.widened(shapes.tolerance);
            let near = index.select(members, around).copied();
            let near = near.filter(|other| other.index != feature.index).collect_vec();
            near.iter().for_each(|other| pair(shapes, feature, other, found));
            surroundings(shapes, feature, &near, found);
        });
    }
}

fn pair(shapes: &Shapes, feature: &Feature, other: &Feature, found: &mut Findings) {
    let (a, b) = (shapes.of(feature), shapes.of(other));
    let fault = |rule: &str, verb: &str| {
        feature.fault(Rule::Overlap, rule, format!("{verb} {other}")).and(other.id)
    };
    let meeting = |rule: &str, at: Option<Xy>| Some(shapes.at(fault(rule, "overlaps"), at?));
    let overlap = |rule: &str| a.overlap(b).and_then(|at| meeting(rule, Some(at)));
    let equal = |rule: &str| a.difference(b).is_none().then(|| fault(rule, "equals"));
    let within = |rule: &str| b.covers(a).then(|| fault(rule, "lies in"));
    let is_first = feature.index < other.index;
    let Findings { faults, warnings, .. } = found;
    match (feature.kind.title, other.kind.title) {
        ("Unit", "Unit") if is_first => warnings.extend(overlap("_sMustNotOverlap")),
        ("Kiosk", "Kiosk") if is_first => faults.extend(overlap("_sMustNotOverlap")),
        ("Fixture", "Fixture") if is_first => {
            faults.extend(equal("_MustNotEqual_").into_iter().chain(overlap("_sMustNotOverlap")))
        }
        ("Fixture", "Kiosk") => warnings.extend(overlap("_MustNotOverlapKiosk")),
        ("Opening", "Opening") if is_first => {
            warnings.extend(meeting("_sMustNotCrossOrOverlap", a.crossing(b)))
        }
        ("Amenity", "Amenity") | ("Anchor", "Anchor") if is_first && a.intersects(b) => {
            warnings.push(fault("_ShouldNotEqual_", "coincides with"))
        }
        ("Amenity", "Kiosk")
            if has("elevator escalator movingwalkway stairs", feature.category()) =>
        {
            warnings.extend(within("KioskMustNotContain_Category"))
        }
        ("Amenity" | "Anchor" | "Fixture" | "Kiosk", "Unit") => {
            let is_area = feature.kind.geometry == "Polygonal";
            faults.extend(is_area.then(|| equal("_MustNotEqualUnit")).flatten());
            let structural = "StructuralUnitMustNotContain_";
            match other.category() {
                "opentobelow" => warnings.extend(within("OpenToBelowUnitMustNotContain_")),
                unit if has(STRUCTURAL, unit) => {
                    warnings.extend(if is_area { overlap(structural) } else { within(structural) })
                }
                unit if feature.is("Amenity") => {
                    warnings.extend(misplaced_amenity(unit, feature.category()).and_then(within))
                }
                _ => {}
            }
        }
        ("Footprint", "Footprint") if feature.category() == other.category() => {
            match FOOTPRINTS.iter().find(|(category, ..)| *category == feature.category()) {
                Some(("subterranean", ..)) if is_first => {
                    warnings.extend(overlap("Subterranean_sOverlap"))
                }
                Some(("subterranean", ..)) | None => {}
                Some((_, title, _)) => {
                    let rule = format!("{title}_MustNotContainOrEqual{title}_");
                    faults.extend(a.covers(b).then(|| fault(&rule, "contains")));
                    let rule = format!("{title}_sShouldNotOverlap");
                    warnings.extend(is_first.then(|| overlap(&rule)).flatten());
                }
            }
        }
        ("Level", "Level") if is_first && feature.ordinal() == other.ordinal() => {
            warnings.extend(overlap("_sShouldNotOverlap"))
        }
        ("Level", "Footprint") => {
            let Some(ordinal) = feature.ordinal() else { return };
            let mut spanning = FOOTPRINTS.iter().filter(|(.., levels)| levels.contains(&ordinal));
            let Some((category, title, _)) = spanning.find(|row| row.0 == other.category()) else {
                return;
            };
            let is_shared = |id| other.ids("building_ids").any(|building| building == id);
            if feature.is_outdoor() && *category == "ground" {
                warnings.extend(overlap("Outdoor_ShouldNotOverlapGroundFootprint"));
            } else if !feature.is_outdoor() && !feature.ids("building_ids").any(is_shared) {
                warnings
                    .extend(overlap(&format!("_And{title}FootprintShouldReferenceSameBuilding")));
            }
        }
        _ => {}
    }
}

/// The rule that an amenity of one category breaks by lying in a unit of another.
fn misplaced_amenity(unit: &str, amenity: &str) -> Option<&'static str> {
    fn users(category: &str) -> Option<&str> {
        category.strip_prefix("restroom.")?.split('.').next().filter(|&word| word != "wheelchair")
    }
    Some(match (unit, users(unit)) {
        ("steps", _) => "StepsUnitMustNotContain_",
        _ if unit == amenity => return None,
        ("elevator", _) => "ElevatorUnitMayOnlyContainElevator_",
        ("escalator", _) => "EscalatorUnitMayOnlyContainEscalator_",
        ("movingwalkway", _) => "MovingWalkwayUnitMayOnlyContainMovingWalkway_",
        ("stairs", _) => "StairsUnitMayOnlyContainStairs_",
        _ if unit.starts_with("restroom") && !amenity.starts_with("restroom") => {
            "RestroomUnitMayOnlyContain_FromRestroomHierarchy"
        }
        _ if users(amenity).is_none() || users(amenity) == users(unit) => return None,
        (_, Some("female")) => "FemaleRestroomUnitMustNotContainRestroom_Category",
        (_, Some("male")) => "MaleRestroomUnitMustNotContainRestroom_Category",
        (_, Some("family" | "unisex")) => "RestroomUnitCategoryShouldNotContainRestroom_Category",
        _ => return None,
    })
}

/// The rules that one of a feature's neighbours has to satisfy.
fn surroundings(shapes: &Shapes, feature: &Feature, near: &[&Feature], found: &mut Findings) {
    let shape = shapes.of(feature);
    let all = |title| near.iter().filter(move |other| other.is(title));
    let mut amenities = all("Amenity").filter(|amenity| shape.covers(shapes.of(amenity)));
    if feature.is("Opening") {
        let is_off = |&at: &Xy| !all("Unit").any(|unit| shapes.of(unit).is_on_edge(at));
        found.warnings.extend(shape.probes().find(is_off).map(|at| {
            let (rule, what) = ("_MustBeCoveredByUnitBoundary", "lies on the outline of no unit");
            shapes.at(feature.fault(Rule::NotCovered, rule, what), at)
        }));
    }
    if (feature.is("Fixture") || feature.is("Kiosk"))
        && !all("Unit").any(|unit| shapes.of(unit).covers(shape))
    {
        found.warn(feature, Rule::NotCovered, "_MustBeCoveredByUnit", "lies within no unit");
    }
    if feature.is("Kiosk") && feature.lacks("anchor_id") && amenities.next().is_none() {
        let rule = "_ShouldHaveAnchorOrContainAmenity";
        found.warn(feature, Rule::Structure, rule, "has neither an anchor nor an amenity");
    }
    if feature.is("Fixture")
        && feature.category() == "baggagecarousel"
        && !amenities.any(|amenity| amenity.category() == "baggagecarousel")
    {
        if feature.lacks("display_point") {
            let rule = "BaggageCarousel_ShouldHaveDisplayPointAndName";
            found.warn(feature, Rule::Structure, rule, "has no display_point");
        } else if feature.lacks("name") {
            found.warn(feature, Rule::Structure, "BaggageCarousel_ShouldHaveName", "has no name");
        }
    }
}
