//! The rules for the manifest, the files, and the id and type of each feature.

use super::archive::{Archive, Feature, in_file};
use super::types::Type;
use roomgraph_model::options::venue::is_uuid;
use roomgraph_model::report::fault::Rule::{BadValue, DuplicateId, Structure};
use roomgraph_model::report::fault::{Fault, Rule};
use serde_json::Value;

type File = (String, Result<Value, String>);

/// The code of a fault, the name of its rule, and its message.
type Violation = (Rule, &'static str, String);

/// Collects the features of all files, and reports the faults in their structure.
pub(super) fn read<'a>(files: &'a [File], faults: &mut Vec<Fault>) -> Archive<'a> {
    let mut archive = Archive { features: Vec::new(), by_id: Default::default() };
    let mut report = |place: &str, violation: Option<Violation>| {
        faults.extend(violation.map(|(code, rule, message)| in_file(code, rule, place, message)))
    };
    report("manifest.json", manifest(files));
    for (file, content) in files {
        // Files with other names belong to extensions.
        let Some(file_type) = Type::named(file.trim_end_matches(".geojson")) else { continue };
        let features = collection(content).map_err(|violation| report(file, Some(violation)));
        for (rank, json) in features.into_iter().flatten().enumerate() {
            let place = format!("{file}, feature {}", rank + 1);
            report(&place, feature_id(&json["id"], &archive));
            let kind = json["feature_type"].as_str().and_then(Type::named).unwrap_or_else(|| {
                let message = format!("its feature_type is {}", json["feature_type"]);
                report(&place, Some((Structure, "FeatureMustHaveFeatureType", message)));
                file_type
            });
            let id = json["id"].as_str().unwrap_or_default();
            let (geometry, properties) = (&json["geometry"], &json["properties"]);
            archive.by_id.entry(id).or_insert(archive.features.len());
            archive.features.push(Feature { id, kind, file, rank, geometry, properties });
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

fn manifest(files: &[File]) -> Option<Violation> {
    const RULE: &str = "ManifestVersionMustBeValid";
    Some(match files.iter().find(|(name, _)| name == "manifest.json") {
        None => (Structure, "ManifestFileMustBePresent", "it is missing".to_owned()),
        Some((_, Err(cause))) => (Structure, RULE, cause.clone()),
        Some((_, Ok(json))) => match &json["version"] {
            Value::String(version) if version.starts_with("1.0.0") => return None,
            version => (BadValue, RULE, format!("its version is {version}, not \"1.0.0\"")),
        },
    })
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
        None => (Structure, "FeatureIdMustBeString", format!("its id is {id}")),
        Some("") => (Structure, "FeatureIdMustNotBeEmpty", "its id is empty".to_owned()),
        Some(id) if earlier.by_id.contains_key(id) => {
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
        let file = |feature: Value| json!({"type": "FeatureCollection", "features": [feature]});
        let files = [
            ("manifest.json", json!({"version": "1.0.0"})),
            ("venue.geojson", file(json!({"id": id, "feature_type": "venue"}))),
            ("building.geojson", file(json!({"id": id}))),
        ];
        assert_eq!(broken_rules(&files), ["FeatureIdMustBeUnique", "FeatureMustHaveFeatureType"]);
    }
}
