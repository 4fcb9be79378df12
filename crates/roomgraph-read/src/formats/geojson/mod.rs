//! Reads GeoJSON plans: a collection, a feature, a geometry, or a sequence of those.
//!
//! Features are split off unparsed and then parsed in parallel, each on its own. So a faulty one
//! is reported by its place without failing the file, and an id keeps the digits it was given.

mod geometry;

use crate::file::text::TextFile;
use crate::plan::{Record, Table};
use crate::syntax::json::{self, Object, parse, scalar, text};

use geometry::{Coordinates, geometry};
use rayon::prelude::*;
use roomgraph_geometry::crs::Crs;
use roomgraph_model::source::attributes::Attributes;
use roomgraph_model::{Error, Options, Place};
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::value::RawValue;
use std::borrow::Cow;

/// `text` is filled with the file's text, from which the records borrow.
pub(crate) fn read<'a>(
    file: &TextFile,
    text: &'a mut String,
    is_named: bool,
    options: &Options,
) -> Result<Table<'a>, Error> {
    let mut table = Table::new(file.name.clone(), "GeoJSON");
    *text = file.decode(None, options, &mut table.notes)?;
    if text.starts_with('\u{1e}') {
        *text = text.replace('\u{1e}', " ");
    }
    let text = text.as_str();
    let Collection { features, crs, name, .. } =
        serde_json::from_str(text).or_else(|_| any_form(file, text))?;
    if features.is_empty() && is_named {
        return Err(file.error("the collection has no features"));
    }
    let records = features.into_par_iter().enumerate().map(|(i, feature)| {
        regular(i, feature.get())
            .unwrap_or_else(|| record(i, &Object::of(feature).unwrap_or_default()))
    });
    let (layer, crs) = (name.and_then(scalar).map(String::from), crs.and_then(stated_crs));
    Ok(Table { layer, crs, records: records.collect(), ..table })
}

/// A `FeatureCollection` in its usual form, whose features are split off in one pass.
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
struct Collection<'a> {
    #[serde(rename = "type")]
    _kind: String,
    #[serde(rename = "bbox")]
    _bounds: Option<IgnoredAny>,
    #[serde(borrow)]
    features: Vec<&'a RawValue>,
    #[serde(borrow)]
    crs: Option<&'a RawValue>,
    #[serde(borrow)]
    name: Option<&'a RawValue>,
}

/// Reads any sequence of collections, arrays, features and geometries, with names in any letter case.
fn any_form<'a>(file: &TextFile, text: &'a str) -> Result<Collection<'a>, Error> {
    let mut all = Collection::default();
    for value in serde_json::Deserializer::from_str(text).into_iter::<&RawValue>() {
        let value = value.map_err(|error| json::malformed(file, &error))?;
        let object = Object::of(value).unwrap_or_default();
        let is_feature = object.string("type").eq_ignore_ascii_case("feature");
        let no_list = |_| file.error("\"features\" is not a list");
        match object.get("features").or(value.get().starts_with('[').then_some(value)) {
            Some(list) => all.features.extend(parse::<Vec<&RawValue>>(list).map_err(no_list)?),
            None if is_feature || is_geometry(&object) => all.features.push(value),
            None => return Err(file.error(
                "this JSON is not GeoJSON: it has no \"features\", and is no feature or geometry",
            )),
        }
        all.crs = all.crs.or(object.get("crs").filter(|crs| stated_crs(crs).is_some()));
        all.name = all.name.or(object.get("name"));
    }
    Ok(all)
}

fn is_geometry(object: &Object) -> bool {
    object.get("coordinates").or(object.get("geometries")).is_some()
}

fn stated_crs(crs: &RawValue) -> Option<Crs> {
    let Some(object) = Object::of(crs) else { return scalar(crs).map(|name| Crs::named(&name)) };
    let properties = Object::of(object.get("properties")?)?;
    scalar(properties.get("name").or(properties.get("code"))?).map(|name| Crs::named(&name))
}

/// A feature in its usual form, which is parsed in one pass.
#[derive(Deserialize)]
#[serde(deny_unknown_fields, bound = "'de: 'a, 'a: 'de")]
struct Regular<'a> {
    #[serde(rename = "type")]
    _kind: Option<IgnoredAny>,
    #[serde(rename = "bbox")]
    _bounds: Option<IgnoredAny>,
    #[serde(borrow)]
    id: Option<&'a RawValue>,
    #[serde(borrow)]
    properties: Option<Object<'a>>,
    geometry: Coordinates,
}

fn regular(index: usize, feature: &str) -> Option<Record<'_>> {
    let Regular { id, properties, geometry, .. } = serde_json::from_str(feature).ok()?;
    let mut z = None;
    let geometry = geometry.to_geometry(&mut z);
    let record = with_properties(Record::new(Place::Feature(index), Ok(geometry)), properties);
    Some(Record { id: id.and_then(scalar), z, ..record })
}

/// Any feature, or a bare geometry.
fn record<'a>(index: usize, object: &Object<'a>) -> Record<'a> {
    let (inner, mut z) = (object.get("geometry").and_then(Object::of), None);
    let geometry = match if is_geometry(object) { Some(object) } else { inner.as_ref() } {
        Some(shape) => geometry(shape, &mut z, 0),
        None => Err("it has no geometry".to_owned()),
    };
    let properties = object.get("properties").and_then(Object::of);
    let mut record = with_properties(Record::new(Place::Feature(index), geometry), properties);
    // IMDF keeps this beside the properties.
    let kind = object.scalar("feature_type");
    record.attributes.extend(kind.map(|kind| ("feature_type".into(), kind)));
    Record { id: object.scalar("id"), z, ..record }
}

fn with_properties<'a>(record: Record<'a>, properties: Option<Object<'a>>) -> Record<'a> {
    let Object(properties) = properties.unwrap_or_default();
    let size = properties.iter().map(|(key, value)| key.len() + value.get().len() + 3).sum();
    let (mut attributes, mut typed_attributes) =
        (Vec::with_capacity(properties.len()), Attributes::with_capacity(size));
    let mut add = |(key, value): (Cow<'a, str>, &'a RawValue)| {
        json::keep(&key, value, &mut typed_attributes);
        attributes.extend(text(value).map(|value| (key, value)));
    };
    for (key, value) in properties {
        match (key == "tags").then(|| Object::of(value)).flatten() {
            Some(tags) => tags.0.into_iter().for_each(&mut add),
            None => add((key, value)),
        }
    }
    Record { attributes, typed_attributes, ..record }
}

#[test]
fn one_pass_reads_what_the_general_way_reads_or_nothing() {
    let content = |record: Record| {
        format!(
            "{:?}",
            (record.id, record.attributes, record.typed_attributes, record.geometry, record.z)
        )
    };
    let line = "[[0, 1.5, 3], [4, 1, null], [4, 4, 2.5, 9], [0, 1.5]]";
    let shapes = [
        ("Point", "[1, 2, 3]".to_owned()),
        ("MultiPoint", line.to_owned()),
        ("LineString", line.to_owned()),
        ("MultiLineString", format!("[{line}, []]")),
        ("Polygon", format!("[{line}, {line}]")),
        ("MultiPolygon", format!("[[{line}], [{line}]]")),
    ];
    let feature = |shape: &str| {
        format!(
            r#"{{"id": 1.10, "geometry": {shape}, "properties": {{"a": 1, "tags": {{"b": "c"}}}}}}"#
        )
    };
    for (kind, coordinates) in shapes {
        let text = feature(&format!(r#"{{"type": "{kind}", "coordinates": {coordinates}}}"#));
        let general = record(0, &serde_json::from_str(&text).unwrap());
        assert_eq!(general.z, Some(if kind == "Point" { 3.0 } else { 2.5 }));
        assert_eq!(regular(0, &text).map(content), Some(content(general)));
    }
    for shape in [
        "null",
        r#"{"type": "point", "coordinates": [1, 2]}"#,
        r#"{"type": "Point", "coordinates": [1, 2], "geometries": []}"#,
        r#"{"type": "Polygon", "coordinates": [1, 2]}"#,
    ] {
        assert!(regular(0, &feature(shape)).is_none(), "{shape}");
    }
}
