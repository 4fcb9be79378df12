//! The rules for properties and references.

use super::types::REFERENCES;
use super::{Archive, Feature, Findings, each};
use roomgraph_model::answers::imdf_categories::{self, has};
use roomgraph_model::options::venue::{Test, is_country, is_language, is_province, is_uuid};
use roomgraph_model::report::fault::{Fault, Rule};
use serde_json::Value;
use std::collections::{HashMap, HashSet};

pub(super) fn check(archive: &Archive, found: &mut Findings) {
    for own in &archive.features {
        required(own, &mut found.faults);
        values(own, &mut found.faults);
        labels(own, found);
        references(archive, own, &mut found.faults);
    }
    referenced(archive, found);
    correlations(archive, &mut found.faults);
}

fn is_blank(value: &Value) -> bool {
    each(value).all(|own| {
        own.as_str().is_some_and(|text| text.trim().is_empty())
            || own.as_object().is_some_and(|all| all.is_empty())
    })
}

fn required(own: &Feature, faults: &mut Vec<Fault>) {
    let category = own.kind.categories.map(|_| ("category", "_MustHaveCategory"));
    for (name, rule) in own
        .kind
        .required
        .iter()
        .copied()
        .chain(category)
        .filter(|(name, _)| is_blank(own.get(name)))
    {
        faults.push(own.fault(Rule::Structure, rule, format!("has no {name}")));
    }
    if own.kind.title == "Geofence"
        && is_blank(own.get("level_ids"))
        && is_blank(own.get("building_ids"))
    {
        faults.push(own.fault(
            Rule::Structure,
            "_MustHaveLevelOrBuildingReference",
            "is in no level or building",
        ));
    }
}

fn values(own: &Feature, faults: &mut Vec<Fault>) {
    let mut test = |name: &str, value: &Value, rule: &str, is_good: Test| {
        let bad = each(value).filter(|one| !one.as_str().is_some_and(is_good));
        faults.extend(
            bad.map(|one| own.fault(Rule::BadValue, rule, format!("has the {name} {one}"))),
        );
    };
    let lists = [
        ("category", "_CategoryMustBeValid", own.kind.categories.unwrap_or_default()),
        ("restriction", "RestrictionCategoryMustBeValid", imdf_categories::RESTRICTION),
        ("accessibility", "AccessibilityMustBeValid", imdf_categories::ACCESSIBILITY),
        ("access_control", "AccessControlMustBeValid", imdf_categories::ACCESS_CONTROL),
        ("direction", "_DirectionMustBeValid", imdf_categories::DIRECTION),
    ];
    for (name, rule, list) in lists.into_iter().filter(|(_, _, list)| !list.is_empty()) {
        test(name, own.get(name), rule, &|value| has(list, value));
    }
    test("door type", &own.get("door")["type"], "_DoorTypeMustBeValid", &|value| {
        has(imdf_categories::DOOR_TYPE, value)
    });
    test("door material", &own.get("door")["material"], "_DoorMaterialMustBeValid", &|value| {
        has(imdf_categories::DOOR_MATERIAL, value)
    });
    let is_said = |text: &str| !text.trim().is_empty();
    let is_phone = |text: &str| {
        text.starts_with('+') && text.chars().filter(char::is_ascii_digit).count() >= 7
    };
    let is_website = |text: &str| {
        ["http://", "https://"].iter().any(|start| text.starts_with(start)) && !text.contains(' ')
    };
    let country = own.get("country").as_str().unwrap_or_default();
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
        ("province", "InvalidISOCountryAndISOProvinceCodeCombination", &|code| {
            is_province(code, country)
        }),
    ];
    forms.into_iter().for_each(|(name, rule, is_good)| test(name, own.get(name), rule, is_good));
    let ordinal = own.get("ordinal");
    if own.kind.title == "Level"
        && !ordinal.is_null()
        && !ordinal.as_f64().is_some_and(|number| number.fract() == 0.0)
    {
        faults.push(own.fault(
            Rule::BadValue,
            "_OrdinalMustBeInteger",
            format!("has the ordinal {ordinal}"),
        ));
    }
    let [start, end] = ["start", "end"].map(|name| own.get("validity")[name].as_str());
    if start.zip(end).is_some_and(|(start, end)| start > end) {
        faults.push(own.fault(
            Rule::BadValue,
            "StartDateTimeIsAfterEndDateTime",
            "ends before it starts",
        ));
    }
}

fn labels(own: &Feature, found: &mut Findings) {
    for (name, rule) in [
        ("name", "NameMustBeString"),
        ("short_name", "NameMustBeString"),
        ("alt_name", "AltNameMustBeString"),
    ] {
        let mut fault =
            |rule: &str, what: String| found.faults.push(own.fault(Rule::BadValue, rule, what));
        match own.get(name) {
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
            other => fault(
                rule,
                format!("has the {name} {other}, which is no object of texts by their languages"),
            ),
        }
    }
    if is_blank(own.get("name")) && !is_blank(own.get("alt_name")) {
        found.warnings.push(own.fault(
            Rule::Structure,
            "HasOnlyAltName",
            "has an alt_name but no name",
        ));
    }
}

fn references(archive: &Archive, own: &Feature, faults: &mut Vec<Fault>) {
    for (name, title) in REFERENCES {
        let title = if title.is_empty() { own.kind.title } else { title };
        let is_lost = |id: &&Value| {
            id.as_str()
                .and_then(|id| archive.find(id))
                .is_none_or(|other| other.kind.title != title)
        };
        for id in each(own.get(name)).filter(is_lost) {
            let what = format!("has {id} as its {name}, which is no {}", title.to_lowercase());
            faults.push(own.fault(Rule::DanglingLink, "ReferencedFeatureIDMustBeResolvable", what));
        }
    }
    for end in ["Origin", "Intermediary", "Destination"]
        .into_iter()
        .filter(|_| own.kind.title == "Relationship")
    {
        let is_lost = |one: &&Value| {
            one["id"]
                .as_str()
                .and_then(|id| archive.find(id))
                .is_none_or(|other| one["feature_type"] != other.kind.name())
        };
        for one in each(own.get(&end.to_lowercase())).filter(is_lost) {
            let what =
                format!("has {one} as its {}, but there is no such feature", end.to_lowercase());
            faults.push(own.fault(Rule::DanglingLink, &format!("Invalid_{end}Reference"), what));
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
        let referring = archive.features.iter().filter(|own| by.is_empty() || own.kind.title == by);
        let named = HashSet::<&str>::from_iter(referring.flat_map(|own| own.ids(name)));
        let what = format!(
            "is referred to by no {}",
            if by.is_empty() { "feature".to_owned() } else { by.to_lowercase() }
        );
        let lone = archive.all(title).filter(|own| !named.contains(own.id));
        let list = if is_violation { &mut found.faults } else { &mut found.warnings };
        list.extend(lone.map(|own| own.fault(Rule::Structure, rule, &what)));
    }
    let loose = archive
        .all("Level")
        .filter(|own| own.get("outdoor") != true && is_blank(own.get("building_ids")));
    found.warnings.extend(loose.map(|own| {
        own.fault(Rule::Structure, "IndoorLevelMustHaveBuildingReference", "is in no building")
    }));
}

fn correlations(archive: &Archive, faults: &mut Vec<Fault>) {
    let mut groups = HashMap::<_, Vec<&Feature>>::new();
    let correlated = || {
        archive
            .features
            .iter()
            .filter_map(|own| Some(((own.kind.title, own.get("correlation_id").as_str()?), own)))
    };
    correlated().for_each(|(key, own)| groups.entry(key).or_default().push(own));
    let level = |own: &Feature| {
        let holder = ["anchor_id", "unit_id", "unit_ids"].iter().fold(own, |own, name| {
            own.ids(name).next().and_then(|id| archive.find(id)).unwrap_or(own)
        });
        holder.ids("level_id").chain(holder.ids("level_ids")).next().map(str::to_owned)
    };
    for (key, own) in correlated() {
        if groups[&key].len() == 1 {
            faults.push(own.fault(
                Rule::DanglingLink,
                "CorrelationIdMustBeMatched",
                "is the only one with its correlation_id",
            ));
        } else if groups[&key]
            .iter()
            .take_while(|other| other.id != own.id)
            .any(|other| level(other) == level(own))
        {
            faults.push(own.fault(
                Rule::BadValue,
                "LevelIDsMustBeDissimilarForCorrelationID",
                "shares its correlation_id with another on its level",
            ));
        }
    }
}
