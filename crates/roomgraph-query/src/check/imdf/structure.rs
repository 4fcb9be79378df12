//! The rules for the manifest, the files, and the id and type of each feature.

use super::archive::{Archive, Feature, in_file};
use super::types::Type;
use chrono::DateTime;
use roomgraph_model::options::venue::{Test, is_language, is_uuid};
use roomgraph_model::report::fault::Rule::{BadValue, DuplicateId, Structure};
use roomgraph_model::report::fault::{Fault, Rule};
use serde_json::Value;

type File = (String, Result<Value, String>);

/// The code of a fault, the name of its rule, and its message.
type Violation = (Rule, &'static str, String);

/// Collects the features of all files, and reports the faults in their structure.
pub(super) fn read<'a>(files: &'a [File], faults: &mut Vec<Fault>) -> Archive<'a> {
    let mut archive = Archive::default();
    let mut report = |place: &str, violation: Option<Violation>| {
        faults.extend(violation.map(|(code, rule, message)| in_file(code, rule, place, message)))
    };
    manifest(files).into_iter().for_each(|violation| report("manifest.json", violation));
    for (file, content) in files {
        // Files with other names belong to extensions.
        let Some(file_type) = Type::named(file.trim_end_matches(".geojson")) else { continue };
        let features = collection(content).map_err(|violation| report(file, Some(violation)));
        for (rank, json) in features.into_iter().flatten().enumerate() {
            let place = format!("{file}, feature {}", rank + 1);
            report(&place, members(json));
            report(&place, feature_id(&json["id"], &archive));
            report(&place, feature_type(&json["feature_type"], file_type));
            let kind = json["feature_type"].as_str().and_then(Type::named).unwrap_or(file_type);
            let (index, id) = (archive.features.len(), json["id"].as_str().unwrap_or_default());
            let (geometry, properties) = (&json["geometry"], &json["properties"]);
            archive.add(Feature { index, id, kind, file, rank, geometry, properties });
        }
    }
    let venues = archive.all("Venue").count();
    if venues != 1 {
        let message = format!("there are {venues} venues");
        report("venue.geojson", Some((Structure, "VenueCountMustBeExactlyOne", message)));
    }
    if archive.all("Building").next().is_none() {
        let message = "there is no building".to_owned();
        report("building.geojson", Some((Structure, "VenueMustHaveAtLeastOneBuilding", message)));
    }
    archive
}

fn manifest(files: &[File]) -> Vec<Option<Violation>> {
    const RULE: &str = "ManifestVersionMustBeValid";
    let json = match files.iter().find(|(name, _)| name == "manifest.json") {
        None => {
            return vec![Some((
                Structure,
                "ManifestFileMustBePresent",
                "it is missing".to_owned(),
            ))];
        }
        Some((_, Err(cause))) => return vec![Some((Structure, RULE, cause.clone()))],
        Some((_, Ok(json))) => json,
    };
    // The specification's own example of a manifest has a time without an offset.
    let is_time = |text: &str| {
        [text, &format!("{text}Z")].iter().any(|time| DateTime::parse_from_rfc3339(time).is_ok())
    };
    let test = |name: &str, rule, wanted: &str, is_good: Test| {
        let message = format!("its {name} is {}, not {wanted}", json[name]);
        (!json[name].as_str().is_some_and(is_good)).then_some((BadValue, rule, message))
    };
    let language_rule = if json["language"].is_null() { "" } else { "InvalidLanguageTag" };
    vec![
        test("version", RULE, "\"1.0.0\"", &|version| version == "1.0.0"),
        test("created", "", "a date and time", &is_time),
        test("language", language_rule, "a language tag", &is_language),
    ]
}

/// The members that RFC 7946 requires of a feature.
fn members(feature: &Value) -> Option<Violation> {
    let is_wrong =
        |name: &&str| !feature.get(name).is_some_and(|it| it.is_object() || it.is_null());
    let message = match ["geometry", "properties"].into_iter().find(is_wrong) {
        _ if feature["type"] != "Feature" => {
            format!("its type is {}, not \"Feature\"", feature["type"])
        }
        Some(name) => format!("it must have a member {name:?} that is an object or null"),
        None => return None,
    };
    Some((Structure, "FileMustBeValidGeoJSON", message))
}

fn feature_type(name: &Value, file_type: &Type) -> Option<Violation> {
    let rule = match name.as_str() {
        None if name.is_null() => "FeatureMustHaveFeatureType",
        None => "FeatureTypeMustBeString",
        Some("") => "FeatureTypeMustNotBeEmpty",
        Some(name) if name == file_type.name() => return None,
        Some(name) if Type::named(name).is_none() => "FeatureMustHaveFeatureType",
        Some(_) => "",
    };
    Some((Structure, rule, format!("its feature_type is {name}, not {:?}", file_type.name())))
}

fn collection(content: &Result<Value, String>) -> Result<&Vec<Value>, Violation> {
    let json =
        content.as_ref().map_err(|cause| (Structure, "FileMustBeValidGeoJSON", cause.clone()))?;
    json["features"].as_array().filter(|_| json["type"] == "FeatureCollection").ok_or_else(|| {
        (Structure, "FileMustContainFeatureCollection", "it is not a FeatureCollection".to_owned())
    })
}

fn feature_id(id: &Value, earlier: &Archive) -> Option<Violation> {
    Some(match id.as_str() {
        None if id.is_null() => (Structure, "FeatureMustHaveId", "it has no id".to_owned()),
        None => (Structure, "FeatureIdMustBeString", format!("its id is {id}")),
        Some("") => (Structure, "FeatureIdMustNotBeEmpty", "its id is empty".to_owned()),
        Some(id) if earlier.find(id).is_some() => {
            (DuplicateId, "FeatureIdMustBeUnique", format!("an earlier feature has the id {id:?}"))
        }
        Some(id) if is_uuid(id) => return None,
        Some(id) => {
            (BadValue, "InvalidFeatureID", format!("its id {id:?} is not a UUID of version 4"))
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use serde_json::json;

    fn broken_rules(files: &[(&str, Value)]) -> Vec<String> {
        let files =
            Vec::from_iter(files.iter().map(|(name, json)| (name.to_string(), Ok(json.clone()))));
        let mut faults = Vec::new();
        read(&files, &mut faults);
        faults.into_iter().filter_map(|fault| fault.rule).collect()
    }

    #[test]
    fn an_archive_needs_a_manifest_a_venue_and_a_building() {
        assert_eq!(
            broken_rules(&[]),
            [
                "ManifestFileMustBePresent",
                "VenueCountMustBeExactlyOne",
                "VenueMustHaveAtLeastOneBuilding"
            ]
        );
    }

    #[test]
    fn a_feature_needs_a_unique_id_and_a_type() {
        let id = "314c353a-7b50-49b4-8633-e803414950ac";
        let file = |mut feature: Value| {
            (feature["type"], feature["geometry"], feature["properties"]) =
                (json!("Feature"), Value::Null, json!({}));
            json!({"type": "FeatureCollection", "features": [feature]})
        };
        let files = [
            ("manifest.json", json!({"version": "1.0.0"})),
            ("venue.geojson", file(json!({"id": id, "feature_type": "venue"}))),
            ("building.geojson", file(json!({"id": id}))),
        ];
        assert_eq!(broken_rules(&files), ["FeatureIdMustBeUnique", "FeatureMustHaveFeatureType"]);
    }
}
