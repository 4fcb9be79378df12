//! The rules for properties and references.

use super::archive::{Archive, Feature, Findings, each};
use super::types::REFERENCES;
use itertools::Itertools;
use roomgraph_model::answers::imdf_categories::{self, has};
use roomgraph_model::options::venue::{Test, is_country, is_language, is_province, is_uuid};
use roomgraph_model::report::fault::{Fault, Rule};
use serde_json::Value;
use std::collections::HashSet;

pub(super) fn check(archive: &Archive, found: &mut Findings) {
    for feature in &archive.features {
        required(feature, &mut found.faults);
        values(feature, &mut found.faults);
        labels(feature, found);
        references(archive, feature, &mut found.faults);
    }
    referenced(archive, found);
    correlations(archive, &mut found.faults);
}

fn is_blank(value: &Value) -> bool {
    each(value).all(|member| {
        member.as_str().is_some_and(|text| text.trim().is_empty())
            || member.as_object().is_some_and(|all| all.is_empty())
    })
}

fn required(feature: &Feature, faults: &mut Vec<Fault>) {
    let lacks = |name: &str| is_blank(feature.get(name));
    let category = feature.kind.categories.map(|_| ("category", "_MustHaveCategory"));
    let required = feature.kind.required.iter().copied().chain(category);
    for (name, rule) in required.filter(|(name, _)| lacks(name)) {
        faults.push(feature.fault(Rule::Structure, rule, format!("has no {name}")));
    }
    if feature.is("Geofence") && lacks("level_ids") && lacks("building_ids") {
        let rule = "_MustHaveLevelOrBuildingReference";
        faults.push(feature.fault(Rule::Structure, rule, "is in no level or building"));
    }
}

fn values(feature: &Feature, faults: &mut Vec<Fault>) {
    let mut report = |rule: &str, what| faults.push(feature.fault(Rule::BadValue, rule, what));
    let mut test = |name: &str, value: &Value, rule: &str, is_good: Test| {
        for bad in each(value).filter(|one| !one.as_str().is_some_and(is_good)) {
            report(rule, format!("has the {name} {bad}"));
        }
    };
    let lists = [
        ("category", "_CategoryMustBeValid", feature.kind.categories.unwrap_or_default()),
        ("restriction", "RestrictionCategoryMustBeValid", imdf_categories::RESTRICTION),
        ("accessibility", "AccessibilityMustBeValid", imdf_categories::ACCESSIBILITY),
        ("access_control", "AccessControlMustBeValid", imdf_categories::ACCESS_CONTROL),
        ("direction", "_DirectionMustBeValid", imdf_categories::DIRECTION),
    ];
    for (name, rule, list) in lists.into_iter().filter(|(_, _, list)| !list.is_empty()) {
        test(name, feature.get(name), rule, &|value| has(list, value));
    }
    let door = feature.get("door");
    let is_type = |value: &str| has(imdf_categories::DOOR_TYPE, value);
    let is_material = |value: &str| has(imdf_categories::DOOR_MATERIAL, value);
    test("door type", &door["type"], "_DoorTypeMustBeValid", &is_type);
    test("door material", &door["material"], "_DoorMaterialMustBeValid", &is_material);
    let is_said = |text: &str| !text.trim().is_empty();
    let is_phone = |text: &str| {
        text.starts_with('+') && text.chars().filter(char::is_ascii_digit).count() >= 7
    };
    let is_website = |text: &str| {
        ["http://", "https://"].iter().any(|start| text.starts_with(start)) && !text.contains(' ')
    };
    let country = feature.get("country").as_str().unwrap_or_default();
    let is_in_country = |code: &str| is_province(code, country);
    let forms: [(_, _, Test); 10] = [
        ("hours", "HoursMustNotBeBlank", &is_said),
        ("unit", "AddressUnitMustNotBeBlank", &is_said),
        ("postal_code", "PostalCodeMustNotBeBlank", &is_said),
        ("postal_code_ext", "PostalCodeExtensionMustNotBeBlank", &is_said),
        ("postal_code_vanity", "VanityPostalCodeMustNotBeBlank", &is_said),
        ("phone", "PhoneMustBeValid", &is_phone),
        ("website", "WebsiteMustBeValid", &is_website),
        ("correlation_id", "InvalidCorrelationID", &is_uuid),
        ("country", "InvalidCountryCode", &is_country),
        ("province", "InvalidISOCountryAndISOProvinceCodeCombination", &is_in_country),
    ];
    forms
        .into_iter()
        .for_each(|(name, rule, is_good)| test(name, feature.get(name), rule, is_good));
    let ordinal = feature.get("ordinal");
    let is_integer = ordinal.as_f64().is_some_and(|number| number.fract() == 0.0);
    if feature.is("Level") && !ordinal.is_null() && !is_integer {
        report("_OrdinalMustBeInteger", format!("has the ordinal {ordinal}"));
    }
    let [start, end] = ["start", "end"].map(|name| feature.get("validity")[name].as_str());
    if start.zip(end).is_some_and(|(start, end)| start > end) {
        report("StartDateTimeIsAfterEndDateTime", "ends before it starts".to_owned());
    }
}

fn labels(feature: &Feature, found: &mut Findings) {
    for (name, rule) in [
        ("name", "NameMustBeString"),
        ("short_name", "NameMustBeString"),
        ("alt_name", "AltNameMustBeString"),
    ] {
        let mut fault =
            |rule: &str, what: String| found.faults.push(feature.fault(Rule::BadValue, rule, what));
        match feature.get(name) {
            Value::Null => {}
            Value::Object(texts) => texts.iter().for_each(|(tag, text)| match text.as_str() {
                _ if !is_language(tag) => {
                    fault("InvalidLanguageTag", format!("has a {name} in the language {tag:?}"))
                }
                None => fault(rule, format!("has the {name} {text}")),
                Some(text) if text.trim().is_empty() => {
                    fault("LabelMustNotBeBlank", format!("has a blank {name}"))
                }
                _ => {}
            }),
            other => {
                let cause = "which is no object of texts by their languages";
                fault(rule, format!("has the {name} {other}, {cause}"))
            }
        }
    }
    if is_blank(feature.get("name")) && !is_blank(feature.get("alt_name")) {
        let what = "has an alt_name but no name";
        found.warnings.push(feature.fault(Rule::Structure, "HasOnlyAltName", what));
    }
}

fn references(archive: &Archive, feature: &Feature, faults: &mut Vec<Fault>) {
    let mut report = |rule: &str, what| faults.push(feature.fault(Rule::DanglingLink, rule, what));
    let find = |id: &Value| archive.find(id.as_str()?);
    for (name, title) in REFERENCES {
        let title = if title.is_empty() { feature.kind.title } else { title };
        let is_dangling = |id: &&Value| find(id).is_none_or(|other| !other.is(title));
        for id in each(feature.get(name)).filter(is_dangling) {
            let what = format!("has {id} as its {name}, which is no {}", title.to_lowercase());
            report("ReferencedFeatureIDMustBeResolvable", what);
        }
    }
    if !feature.is("Relationship") {
        return;
    }
    let is_dangling = |end: &&Value| {
        find(&end["id"]).is_none_or(|other| end["feature_type"] != other.kind.name())
    };
    for role in ["Origin", "Intermediary", "Destination"] {
        let name = role.to_lowercase();
        for end in each(feature.get(&name)).filter(is_dangling) {
            let what = format!("has {end} as its {name}, but there is no such feature");
            report(&format!("Invalid_{role}Reference"), what);
        }
    }
}

/// The rules by which a feature needs another to refer to it.
fn referenced(archive: &Archive, found: &mut Findings) {
    let rules = [
        ("Address", "", "address_id", "AddressMustBeReferenced", true),
        ("Building", "Level", "building_ids", "BuildingHasNoLevel", true),
        ("Building", "Footprint", "building_ids", "BuildingMustHaveAtLeastOneFootprint", true),
        ("Level", "Unit", "level_id", "LevelMustBeReferencedByUnit", true),
        ("Level", "Opening", "level_id", "LevelShouldBeReferencedByOpening", false),
    ];
    for (title, by, name, rule, is_violation) in rules {
        let referring =
            archive.features.iter().filter(|feature| by.is_empty() || feature.kind.title == by);
        let named = HashSet::<&str>::from_iter(referring.flat_map(|feature| feature.ids(name)));
        let referrer = if by.is_empty() { "feature" } else { by };
        let what = format!("is referred to by no {}", referrer.to_lowercase());
        let lone = archive.all(title).filter(|feature| !named.contains(feature.id));
        let list = if is_violation { &mut found.faults } else { &mut found.warnings };
        list.extend(lone.map(|feature| feature.fault(Rule::Structure, rule, &what)));
    }
    let indoor = archive.all("Level").filter(|level| level.get("outdoor") != true);
    for level in indoor.filter(|level| is_blank(level.get("building_ids"))) {
        let rule = "IndoorLevelMustHaveBuildingReference";
        found.warnings.push(level.fault(Rule::Structure, rule, "is in no building"));
    }
}

fn correlations(archive: &Archive, faults: &mut Vec<Fault>) {
    let correlated = archive.features.iter().filter_map(|feature| {
        Some(((feature.kind.title, feature.get("correlation_id").as_str()?), feature))
    });
    let groups = correlated.clone().into_group_map();
    let level = |feature: &Feature| {
        let holder = ["anchor_id", "unit_id", "unit_ids"].iter().fold(feature, |child, name| {
            child.ids(name).next().and_then(|id| archive.find(id)).unwrap_or(child)
        });
        holder.ids("level_id").chain(holder.ids("level_ids")).next().map(str::to_owned)
    };
    for (key, feature) in correlated {
        let mut earlier = groups[&key].iter().take_while(|other| other.id != feature.id);
        if groups[&key].len() == 1 {
            let what = "is the only one with its correlation_id";
            faults.push(feature.fault(Rule::DanglingLink, "CorrelationIdMustBeMatched", what));
        } else if earlier.any(|other| level(other) == level(feature)) {
            let rule = "LevelIDsMustBeDissimilarForCorrelationID";
            let what = "shares its correlation_id with another on its level";
            faults.push(feature.fault(Rule::BadValue, rule, what));
        }
    }
}
