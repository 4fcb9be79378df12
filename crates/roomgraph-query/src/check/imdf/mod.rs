//! The validation rules of IMDF, version 1.0.3, under the names that the specification gives them.

mod shapes;
mod types;
mod values;

use roomgraph_model::Place;
use roomgraph_model::options::venue::is_uuid;
use roomgraph_model::report::fault::{Fault, Rule};
use serde_json::Value;
use std::collections::HashMap;
use types::Type;

#[derive(Default)]
pub struct Findings {
    /// What the specification calls violations.
    pub faults: Vec<Fault>,
    pub warnings: Vec<Fault>,
    pub units: usize,
}

struct Feature<'a> {
    id: &'a str,
    kind: &'static Type,
    file: &'a str,
    rank: usize,
    geometry: &'a Value,
    properties: &'a Value,
}

struct Archive<'a> {
    features: Vec<Feature<'a>>,
    by_id: HashMap<&'a str, usize>,
}

impl<'a> Feature<'a> {
    fn get(&self, name: &str) -> &'a Value {
        &self.properties[name]
    }

    /// The ids in a property that holds one or several.
    fn ids(&self, name: &str) -> impl Iterator<Item = &'a str> + use<'a> {
        each(self.get(name)).filter_map(Value::as_str)
    }

    /// In the name of the rule, `_` stands for the type.
    fn fault(&self, code: Rule, rule: &str, what: impl std::fmt::Display) -> Fault {
        let mut fault = in_file(
            code,
            &rule.replace('_', self.kind.title),
            self.file,
            format!("{} {:?} {what}", self.kind.name(), self.id),
        );
        (fault.ids, fault.place) =
            (vec![self.id.to_owned()], Some(format!("{}, feature {}", self.file, self.rank + 1)));
        fault
    }
}

/// The members of a list, or else the value itself unless it is null.
fn each(value: &Value) -> impl Iterator<Item = &Value> {
    value
        .as_array()
        .map_or(std::slice::from_ref(value), Vec::as_slice)
        .iter()
        .filter(|own| !own.is_null())
}

fn in_file(code: Rule, rule: &str, file: &str, message: String) -> Fault {
    let mut fault = Fault::new(code, "", Place::File, message);
    (fault.ids, fault.rule, fault.place) =
        (Vec::new(), Some(rule.to_owned()), Some(file.to_owned()));
    fault
}

impl<'a> Archive<'a> {
    fn all(&self, title: &str) -> impl Iterator<Item = &Feature<'a>> {
        self.features.iter().filter(move |own| own.kind.title == title)
    }

    fn find(&self, id: &str) -> Option<&Feature<'a>> {
        Some(&self.features[*self.by_id.get(id)?])
    }
}

/// `files` has the name of each, and its content or why that cannot be read.
pub fn findings(files: &[(String, Result<Value, String>)], tolerance: f64) -> Findings {
    let mut found = Findings::default();
    let archive = structure(files, &mut found.faults);
    values::check(&archive, &mut found);
    shapes::check(&archive, tolerance, &mut found);
    found.units = archive.all("Unit").count();
    [&mut found.faults, &mut found.warnings]
        .into_iter()
        .for_each(|all| all.sort_by(|a, b| (a.code, &a.rule).cmp(&(b.code, &b.rule))));
    found
}

fn structure<'a>(
    files: &'a [(String, Result<Value, String>)],
    faults: &mut Vec<Fault>,
) -> Archive<'a> {
    let mut archive = Archive { features: Vec::new(), by_id: HashMap::new() };
    let mut fault = |code, rule: &str, file: &str, message: String| {
        faults.push(in_file(code, rule, file, message))
    };
    match files.iter().find(|(name, _)| name == "manifest.json") {
        None => fault(
            Rule::Structure,
            "ManifestFileMustBePresent",
            "manifest.json",
            "it is missing".to_owned(),
        ),
        Some((name, Ok(own)))
            if !own["version"].as_str().is_some_and(|version| version.starts_with("1.0.0")) =>
        {
            fault(
                Rule::BadValue,
                "ManifestVersionMustBeValid",
                name,
                format!("its version is {}, not \"1.0.0\"", own["version"]),
            );
        }
        Some((name, Err(cause))) => {
            fault(Rule::Structure, "ManifestVersionMustBeValid", name, cause.clone())
        }
        _ => {}
    }
    // Files with other names belong to extensions.
    for (file, content) in
        files.iter().filter(|(name, _)| Type::named(name.trim_end_matches(".geojson")).is_some())
    {
        let features = match content {
            Ok(own) => own["features"].as_array().filter(|_| own["type"] == "FeatureCollection"),
            Err(cause) => {
                fault(Rule::Structure, "FileMustBeValidGeoJSON", file, cause.clone());
                continue;
            }
        };
        if features.is_none() {
            fault(
                Rule::Structure,
                "FileMustContainFeatureCollection",
                file,
                "it is no FeatureCollection".to_owned(),
            );
        }
        for (rank, own) in features.into_iter().flatten().enumerate() {
            let (place, id) =
                (format!("{file}, feature {}", rank + 1), own["id"].as_str().unwrap_or_default());
            match own["id"].as_str() {
                None => fault(
                    Rule::Structure,
                    "FeatureIdMustBeString",
                    &place,
                    format!("its id is {}", own["id"]),
                ),
                Some("") => fault(
                    Rule::Structure,
                    "FeatureIdMustNotBeEmpty",
                    &place,
                    "its id is empty".to_owned(),
                ),
                Some(id) if archive.by_id.contains_key(id) => fault(
                    Rule::DuplicateId,
                    "FeatureIdMustBeUnique",
                    &place,
                    format!("an earlier feature has the id {id:?}"),
                ),
                Some(id) if !is_uuid(id) => fault(
                    Rule::BadValue,
                    "InvalidFeatureID",
                    &place,
                    format!("its id {id:?} is no UUID of version 4"),
                ),
                _ => {}
            }
            let kind = own["feature_type"].as_str().and_then(Type::named);
            if kind.is_none() {
                fault(
                    Rule::Structure,
                    "FeatureMustHaveFeatureType",
                    &place,
                    format!("its feature_type is {}", own["feature_type"]),
                );
            }
            if let Some(kind) = kind.or(Type::named(file.trim_end_matches(".geojson"))) {
                archive.by_id.entry(id).or_insert(archive.features.len());
                archive.features.push(Feature {
                    id,
                    kind,
                    file,
                    rank,
                    geometry: &own["geometry"],
                    properties: &own["properties"],
                });
            }
        }
    }
    let venues = archive.all("Venue").count();
    if venues != 1 {
        fault(
            Rule::Structure,
            "VenueCountMustBeExactlyOne",
            "venue.geojson",
            format!("there are {venues} venues"),
        );
    }
    if archive.all("Building").next().is_none() {
        fault(
            Rule::Structure,
            "VenueMustHaveAtLeastOneBuilding",
            "building.geojson",
            "there is no building".to_owned(),
        );
    }
    archive
}
