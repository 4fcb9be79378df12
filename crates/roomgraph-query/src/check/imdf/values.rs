//! The rules for the properties of one feature.

use super::archive::{Archive, Feature, Findings, each};
use super::types::{LISTS, REFERENCES};
use chrono::DateTime;
use roomgraph_model::answers::imdf_categories::{self, has};
use roomgraph_model::options::venue::{
    Test, country_of, first_province, is_country, is_language, is_uuid,
};
use roomgraph_model::report::fault::Rule::{BadValue, DanglingLink, Structure};
use serde_json::Value;

/// Each type, and category if it matters, with a property that it should have and the rule for that.
const RECOMMENDED: [(&str, &str, &str, &str); 17] = [
    ("Address", "", "postal_code", "_ShouldHavePostalCode"),
    ("Amenity", "arrivalgate", "name", "ArrivalGate_ShouldHaveName"),
    ("Amenity", "baggagecarousel", "name", "BaggageCarousel_ShouldHaveName"),
    ("Amenity", "boardinggate.aircraft", "name", "AircraftBoardingGate_ShouldHaveName"),
    ("Amenity", "boardinggate.bus", "name", "BusBoardingGate_ShouldHaveName"),
    ("Amenity", "boardinggate.train", "name", "TrainBoardingGate_ShouldHaveName"),
    ("Amenity", "unspecified", "name", "Unspecified_ShouldHaveName"),
    ("Building", "", "address_id", "_HasNoAddress"),
    ("Building", "", "display_point", "_HasNoDisplayPoint"),
    ("Building", "", "name", "_HasNoName"),
    ("Occupant", "", "hours", "_ShouldHaveHours"),
    ("Occupant", "", "phone", "_ShouldHavePhone"),
    ("Occupant", "", "website", "_ShouldHaveWebsite"),
    ("Venue", "", "display_point", "_HasNoDisplayPoint"),
    ("Venue", "", "hours", "_ShouldHaveHours"),
    ("Venue", "", "phone", "_ShouldHavePhone"),
    ("Venue", "", "website", "_ShouldHaveWebsite"),
];

/// `now` is the current time, in seconds since 1970.
pub(super) fn check(archive: &Archive, now: i64, found: &mut Findings) {
    found.judge_each(&archive.features, |feature, found| {
        presence(feature, found);
        texts(feature, found);
        json_types(feature, found);
        validity(feature, now, found);
        labels(feature, found);
        references(archive, feature, found);
    });
}

fn presence(feature: &Feature, found: &mut Findings) {
    // The specification has no rule of its own for a footprint without a category.
    let rule = if feature.is("Footprint") { "_CategoryMustBeValid" } else { "_MustHaveCategory" };
    let category = feature.kind.categories.map(|_| ("category", rule));
    let country = feature.get("country").as_str();
    let province = country.and_then(first_province).map(|_| ("province", "_MustHaveProvinceCode"));
    let required = feature.kind.required.iter().copied().chain(category).chain(province);
    for (name, rule) in required.filter(|(name, _)| feature.lacks(name)) {
        found.refuse(feature, Structure, rule, format!("has no {name}"));
    }
    if feature.is("Geofence") && feature.lacks("level_ids") && feature.lacks("building_ids") {
        let rule = "_MustHaveLevelOrBuildingReference";
        found.refuse(feature, Structure, rule, "is in no level or building");
    }
    for (title, category, name, rule) in RECOMMENDED {
        if feature.is(title) && ["", feature.category()].contains(&category) && feature.lacks(name)
        {
            found.warn(feature, Structure, rule, format!("has no {name}"));
        }
    }
}

/// Describes each value of a property that fails the test, or the whole if it has the wrong shape.
fn wrong_values(name: &str, value: &Value, is_good: Test) -> Vec<String> {
    let is_bad = |value: &&Value| !value.as_str().is_some_and(is_good);
    let said = |value: &Value| format!("has the {name} {value}");
    match (value, has(LISTS, name)) {
        (Value::Null, _) => Vec::new(),
        (Value::Array(members), true) => members.iter().filter(is_bad).map(said).collect(),
        (Value::Array(_), false) => vec![said(value) + ", but must have a single value"],
        (_, true) => vec![said(value) + ", but must have an array"],
        (_, false) => Vec::from_iter(Some(value).filter(is_bad).map(said)),
    }
}

/// Whether it is a number of E.164, perhaps with the separators and the extension of RFC 3966.
fn is_phone(text: &str) -> bool {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|c| c.is_ascii_digit());
    let (number, extension) = text.split_once(";ext=").unwrap_or((text, "0"));
    let digits =
        number.strip_prefix('+').unwrap_or_default().replace([' ', '-', '.', '(', ')'], "");
    is_digits(&digits)
        && is_digits(extension)
        && !digits.starts_with('0')
        && (7..=15).contains(&digits.len())
}

/// Whether it is an HTTP or HTTPS address with a host, and with only the characters of RFC 3986.
fn is_website(text: &str) -> bool {
    let (scheme, rest) = text.split_once("://").unwrap_or_default();
    has("http https", &scheme.to_ascii_lowercase())
        && rest.starts_with(|c| !"/?#:".contains(c))
        && rest.chars().all(|c| c.is_ascii_graphic() && !"\"<>\\^`{|}".contains(c))
}

fn texts(feature: &Feature, found: &mut Findings) {
    let mut test = |name: &str, value: &Value, rule: &str, is_good: Test| {
        for what in wrong_values(name, value, is_good) {
            found.refuse(feature, BadValue, rule, what);
        }
    };
    let lists = [
        ("category", "_CategoryMustBeValid", feature.kind.categories.unwrap_or_default()),
        ("restriction", "RestrictionCategoryMustBeValid", imdf_categories::RESTRICTION),
        ("accessibility", "AccessibilityMustBeValid", imdf_categories::ACCESSIBILITY),
        ("access_control", "AccessControlMustBeValid", imdf_categories::ACCESS_CONTROL),
        ("direction", "_DirectionMustBeValid", imdf_categories::DIRECTION),
    ];
    for (name, rule, list) in lists {
        test(name, feature.get(name), rule, &|value| list.is_empty() || has(list, value));
    }
    let door = feature.get("door");
    let is_type = |value: &str| has(imdf_categories::DOOR_TYPE, value);
    let is_material = |value: &str| has(imdf_categories::DOOR_MATERIAL, value);
    test("door type", &door["type"], "_DoorTypeMustBeValid", &is_type);
    test("door material", &door["material"], "_DoorMaterialMustBeValid", &is_material);
    let is_said = |text: &str| !text.trim().is_empty();
    let country = feature.get("country").as_str();
    let forms: [(_, _, Test); 12] = [
        ("address", "_MustHaveAddressLine", &|_| true),
        ("locality", "_MustHaveLocality", &|_| true),
        ("hours", "HoursMustNotBeBlank", &is_said),
        ("unit", "AddressUnitMustNotBeBlank", &is_said),
        ("postal_code", "PostalCodeMustNotBeBlank", &is_said),
        ("postal_code_ext", "PostalCodeExtensionMustNotBeBlank", &is_said),
        ("postal_code_vanity", "VanityPostalCodeMustNotBeBlank", &is_said),
        ("phone", "PhoneMustBeValid", &is_phone),
        ("website", "WebsiteMustBeValid", &is_website),
        ("correlation_id", "InvalidCorrelationID", &is_uuid),
        ("country", "InvalidCountryCode", &is_country),
        ("province", "InvalidIsoProvinceCode", &|code| country_of(code).is_some()),
    ];
    for (name, rule, is_good) in forms {
        test(name, feature.get(name), rule, is_good);
    }
    if let Some((province, country)) = feature.get("province").as_str().zip(country)
        && country_of(province).is_some_and(|actual| actual != country)
    {
        let what = format!("has the province {province:?}, which is not in {country:?}");
        found.refuse(feature, BadValue, "InvalidISOCountryAndISOProvinceCodeCombination", what);
    }
}

/// The properties that are not texts.
fn json_types(feature: &Feature, found: &mut Findings) {
    let [ordinal, door, validity, outdoor] =
        ["ordinal", "door", "validity", "outdoor"].map(|name| feature.get(name));
    let automatic = &door["automatic"];
    for (name, value, is_good, wanted, rule) in [
        ("ordinal", ordinal, feature.ordinal().is_some(), "an integer", "_OrdinalMustBeInteger"),
        ("door", door, door.is_object(), "an object", "_DoorTypeMustBeValid"),
        ("validity", validity, validity.is_object(), "an object", ""),
        ("outdoor", outdoor, outdoor.is_boolean(), "a boolean", ""),
        ("automatic", automatic, automatic.is_boolean(), "a boolean", ""),
    ] {
        if !value.is_null() && !is_good {
            let what = format!("has {value} as its {name}, which is not {wanted}");
            found.refuse(feature, BadValue, rule, what);
        }
    }
}

fn validity(feature: &Feature, now: i64, found: &mut Findings) {
    let [start, end, modified] = ["start", "end", "modified"].map(|name| {
        let value = &feature.get("validity")[name];
        let time = value.as_str().and_then(|text| DateTime::parse_from_rfc3339(text).ok());
        if time.is_none() && !value.is_null() {
            let what =
                format!("has {value} as its {name}, which is no date and time with an offset");
            found.refuse(feature, BadValue, "", what);
        }
        time.map(|time| time.timestamp())
    });
    for (earlier, later, rule, what) in [
        (start, end, "StartDateTimeIsAfterEndDateTime", "ends before it starts"),
        (Some(now), end, "EndDateTimeIsBeforeCurrentDateTime", "has already ended"),
        (
            modified,
            Some(now),
            "ModifiedDateTimeIsAfterCurrentDateTime",
            "is modified in the future",
        ),
    ] {
        if earlier.zip(later).is_some_and(|(earlier, later)| earlier > later) {
            found.refuse(feature, BadValue, rule, what);
        }
    }
}

fn labels(feature: &Feature, found: &mut Findings) {
    for (name, rule) in [
        ("name", "NameMustBeString"),
        ("short_name", "NameMustBeString"),
        ("alt_name", "AltNameMustBeString"),
    ] {
        let mut fault = |rule: &str, what: String| found.refuse(feature, BadValue, rule, what);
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
    let is_unmatched = |tag: &String| feature.labels("name").all(|(other, _)| other != *tag);
    if feature.lacks("name") && !feature.lacks("alt_name") {
        found.warn(feature, Structure, "HasOnlyAltName", "has an alt_name but no name");
    } else if let Some(tag) = feature.labels("alt_name").map(|(tag, _)| tag).find(is_unmatched) {
        let what = format!("has an alt_name but no name in the language {tag:?}");
        found.warn(feature, Structure, "AltNameLangTagHasNoCorrespondingNameLangTag", what);
    }
    let is_category = |text: &str| text.eq_ignore_ascii_case(feature.category());
    if feature.is("Amenity") && feature.labels("name").any(|(_, text)| is_category(text)) {
        found.warn(feature, BadValue, "_NameAndCategoryAreSame", "has its category as its name");
    }
}

fn references(archive: &Archive, feature: &Feature, found: &mut Findings) {
    let mut report = |rule: &str, what| found.refuse(feature, DanglingLink, rule, what);
    for (name, title) in REFERENCES {
        let title = if title.is_empty() { feature.kind.title } else { title };
        let resolves = |id: &str| archive.find(id).is_some_and(|other| other.is(title));
        for what in wrong_values(name, feature.get(name), &resolves) {
            let what = format!("{what}: it must refer to {}", with_article(title));
            report("ReferencedFeatureIDMustBeResolvable", what);
        }
    }
    let is_dangling = |end: &&Value| {
        let other = end["id"].as_str().and_then(|id| archive.find(id));
        other.is_none_or(|other| end["feature_type"] != other.kind.name())
    };
    for (name, role) in
        [("origin", "Origin"), ("intermediary", "Intermediary"), ("destination", "Destination")]
    {
        let (value, rule) = (feature.get(name), || format!("Invalid_{role}Reference"));
        if value.is_array() && name != "intermediary" {
            report(&rule(), format!("has an array as its {name}, but must have a single value"));
        }
        for end in each(value).filter(is_dangling) {
            report(&rule(), format!("has {end} as its {name}, but there is no such feature"));
        }
    }
}

fn with_article(title: &str) -> String {
    format!("{} {}", if title.starts_with('A') { "an" } else { "a" }, title.to_lowercase())
}
