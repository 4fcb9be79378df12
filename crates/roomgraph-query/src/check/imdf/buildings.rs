//! The rules that compare a building with its footprints and levels, and a level with its contents.

use super::archive::{Feature, Findings};
use super::geometry::Geometry;
use super::shapes::Shapes;
use itertools::Itertools;
use roomgraph_geometry::Xy;
use roomgraph_model::report::fault::Rule::{BadValue, NotCovered, Structure};
use std::ops::RangeInclusive;

/// Each category of footprint, as spelled in data and in rules, with the ordinals that it spans.
pub(super) static FOOTPRINTS: [(&str, &str, RangeInclusive<i64>); 3] = [
    ("aerial", "Aerial", 0..=i64::MAX),
    ("ground", "Ground", 0..=0),
    ("subterranean", "Subterranean", i64::MIN..=-1),
];

pub(super) fn check(shapes: &Shapes, found: &mut Findings) {
    found.judge_each(&shapes.archive.features, |feature, found| match feature.kind.title {
        "Building" => {
            levels(feature, &shapes.archive.referrers(feature, "Level").collect_vec(), found);
            footprints(shapes, feature, found);
        }
        "Level" => level(shapes, feature, found),
        _ => {}
    });
}

/// The union of the features. There is none if one of them has no valid geometry to judge.
fn union(shapes: &Shapes, features: &[&Feature]) -> Option<Geometry> {
    let is_whole = !features.is_empty() && features.iter().all(|part| shapes.is_drawn(part));
    is_whole.then(|| Geometry::union(features.iter().map(|part| shapes.of(part)), shapes.tolerance))
}

fn levels(building: &Feature, levels: &[&Feature], found: &mut Findings) {
    if levels.is_empty() {
        return found.refuse(building, Structure, "_HasNoLevel", "is referred to by no level");
    }
    let mut warn = |rule: &str, what: &str| found.warn(building, BadValue, rule, what);
    let ordinals = levels.iter().filter_map(|level| level.ordinal()).sorted().dedup().collect_vec();
    if !ordinals.contains(&0) {
        warn("_LevelOrdinalZeroShouldBePresent", "has no level with the ordinal 0");
    }
    if let Some((below, above)) = ordinals.iter().tuple_windows().find(|&(a, b)| a + 1 != *b) {
        let what = format!("has no level between the ordinals {below} and {above}");
        warn("LevelOrdinalsFor_AreNotSequential", &what);
    }
    for (name, title) in [("name", "Name"), ("short_name", "ShortName")] {
        if let Some((_, text)) =
            levels.iter().flat_map(|level| level.labels(name)).duplicates().next()
        {
            let what = format!("has several levels with the {name} {text:?}");
            warn(&format!("Level{title}sIn_ShouldBeDistinct"), &what);
        }
        let tags = |level: &&Feature| level.labels(name).map(|(tag, _)| tag).sorted().collect_vec();
        if !levels.iter().map(tags).all_equal() {
            let rule = format!("NonMatching{title}LangTagsAmongLevelsReferencingSame_");
            warn(&rule, &format!("has levels whose {name} is in different sets of languages"));
        }
    }
    let is_all_parking = levels.iter().all(|level| level.category() == "parking");
    match (building.category() == "parking", is_all_parking) {
        (true, false) => {
            warn("Parking_ReferencingNonParkingLevel", "has a level that is not parking")
        }
        (false, true) => warn("_CategoryShouldBeParking", "has only parking levels"),
        _ => {}
    }
}

fn footprints(shapes: &Shapes, building: &Feature, found: &mut Findings) {
    let archive = shapes.archive;
    let all = archive.referrers(building, "Footprint").collect_vec();
    if all.is_empty() {
        let (rule, what) = ("_MustHaveAtLeastOneFootprint", "is referred to by no footprint");
        return found.refuse(building, Structure, rule, what);
    }
    let is_off = |&at: &Xy| {
        all.iter().all(|part| shapes.is_drawn(part) && !shapes.of(part).covers_point(at))
    };
    if let Some(at) = shapes.display_point(building).filter(is_off) {
        let rule = "_FootprintGeometryMustContainDisplayPoint";
        let fault =
            building.fault(NotCovered, rule, "has its display_point outside its footprints");
        found.warnings.push(shapes.at(fault, at));
    }
    let [aerial, ground, subterranean] =
        FOOTPRINTS.each_ref().map(|(category, title, ordinals)| {
            let is_spanned =
                |level: &&Feature| level.ordinal().is_some_and(|n| ordinals.contains(&n));
            let parts =
                all.iter().copied().filter(|part| part.category() == *category).collect_vec();
            let mut levels = archive.referrers(building, "Level");
            if parts.is_empty() && (*category != "subterranean" || levels.any(|l| is_spanned(&l))) {
                let rule = format!("_HasNo{title}Footprint");
                found.warn(building, Structure, &rule, format!("has no {category} footprint"));
            }
            let outline = union(shapes, &parts)?;
            // A footprint that several buildings share is compared once, with the levels of them all.
            let owners = parts.iter().flat_map(|part| archive.targets(part, "building_ids"));
            let owners = owners.unique_by(|owner| owner.index).collect_vec();
            let levels = owners.iter().flat_map(|owner| archive.referrers(owner, "Level"));
            let levels =
                levels.filter(|level| !level.is_outdoor()).filter(is_spanned).collect_vec();
            if owners.first().is_some_and(|owner| owner.index == building.index)
                && let Some(at) =
                    union(shapes, &levels).and_then(|floors| floors.difference(&outline))
            {
                let rule = format!("IndoorLevelNotEqualTo{title}_");
                let fault =
                    parts[0].fault(NotCovered, &rule, "differs from the union of its levels");
                found.warnings.push(shapes.at(fault, at));
            }
            Some((parts[0], outline))
        });
    let Some((_, ground)) = ground else { return };
    if let Some((footprint, _)) = aerial.filter(|(_, aerial)| aerial.gap(&ground).is_some()) {
        let what = "does not cover the ground footprint";
        found.warn(footprint, NotCovered, "Aerial_ShouldCoverGround_", what);
    }
    if let Some((footprint, _)) = subterranean.filter(|(_, below)| !below.intersects(&ground)) {
        let what = "does not meet the ground footprint";
        found.warn(footprint, NotCovered, "Ground_ShouldIntersectSubterranean_", what);
    }
}

fn level(shapes: &Shapes, level: &Feature, found: &mut Findings) {
    let [units, openings] =
        ["Unit", "Opening"].map(|title| shapes.archive.referrers(level, title).collect_vec());
    if units.is_empty() {
        found.refuse(level, Structure, "_MustBeReferencedByUnit", "is referred to by no unit");
    }
    if let Some(at) = union(shapes, &units).and_then(|floor| floor.gap(shapes.of(level))) {
        let fault = level.fault(NotCovered, "_MustBeFullyCoveredByUnits", "has a part in no unit");
        found.warnings.push(shapes.at(fault, at));
    }
    let (is_outdoor, is_alone) = (level.is_outdoor(), level.lacks("building_ids"));
    let (is_parking, ordinal) = (level.category() == "parking", level.ordinal().unwrap_or(0));
    let parking_units = units.iter().filter(|unit| unit.category() == "parking").count();
    let has_gate = openings.iter().any(|opening| opening.category() == "automobile");
    let rules = [
        (openings.is_empty(), "_ShouldBeReferencedByOpening", "is referred to by no opening"),
        (is_alone && !is_outdoor, "Indoor_MustHaveBuildingReference", "is in no building"),
        (
            is_alone && is_outdoor && ordinal != 0,
            "Outdoor_ShouldReferenceBuilding",
            "is in no building",
        ),
        (is_outdoor && ordinal < 0, "Outdoor_HasNegativeOrdinal", "is outdoors and below ground"),
        (
            is_parking && parking_units == 0,
            "Parking_ShouldContainParkingUnit",
            "has no parking unit",
        ),
        (
            is_parking && ordinal == 0 && !has_gate,
            "Parking_ShouldHaveAutomobileOpening",
            "has no opening for cars",
        ),
        (
            !is_parking && parking_units == units.len().max(1),
            "ParkingUnitShouldBeContainedByParking_",
            "has only parking units",
        ),
    ];
    for (_, rule, what) in rules.into_iter().filter(|(is_broken, ..)| *is_broken) {
        found.warn(level, Structure, rule, what);
    }
}
