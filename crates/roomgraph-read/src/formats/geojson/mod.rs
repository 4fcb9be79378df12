//! Reads GeoJSON plans: a collection, a feature, a geometry, or a sequence of those.
//!
//! Features are split off unparsed and then parsed in parallel, each on its own. So a faulty one
//! is reported by its place without failing the file, and an id keeps the digits it was given.

mod geometry;

use crate::file::text::TextFile;
use crate::plan::{Record, Table};
use crate::syntax::json::{self, Object, parse, scalar, text};
use crate::syntax::json_list::List;
use geometry::{Coordinates, geometry};
use rayon::prelude::*;
use roomgraph_geometry::crs::Crs;
use roomgraph_model::source::attributes::Attributes;
use roomgraph_model::{Error, Options, Place};
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::value::RawValue;
use std::borrow::Cow;
use std::sync::atomic::{AtomicBool, Ordering};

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
    let (text, fail) = (text.as_str(), |error| json::malformed(file, &error));
    if let Some((records, crs, layer)) = read_collection(text) {
        return Ok(Table { layer, crs, records, ..table });
    }
    let (mut features, mut crs, mut layer) = (Vec::<&RawValue>::new(), None, None);
    for value in serde_json::Deserializer::from_str(text).into_iter::<&RawValue>() {
        let value = value.map_err(fail)?;
        let object = Object::of(value).unwrap_or_default();
        let kind = object.scalar("type").unwrap_or_default().to_lowercase();
        match object.get("features").or(value.get().starts_with('[').then_some(value)) {
            Some(list) => features.extend(
                parse::<Vec<&RawValue>>(list)
                    .map_err(|_| file.error("\"features\" is not a list"))?,
            ),
            None if kind == "feature"
                || object.get("coordinates").or(object.get("geometries")).is_some() =>
            {
                features.push(value)
            }
            None => return Err(file.error(
                "this JSON is not GeoJSON: it has no \"features\", and is no feature or geometry",
            )),
        }
        crs = crs.or_else(|| stated_crs(object.get("crs")?));
        layer = layer.or_else(|| scalar(object.get("name")?));
    }
    if features.is_empty() && is_named {
        return Err(file.error("the collection has no features"));
    }
    let records = features
        .into_par_iter()
        .enumerate()
        .map(|(i, feature)| record(i, &Object::of(feature).unwrap_or_default()))
        .collect();
    Ok(Table { layer: layer.map(String::from), crs, records, ..table })
}

/// The fast path for a single well-formed collection, whose features can be split off without parsing.
/// One batch is parsed while the next is split off.
fn read_collection(text: &str) -> Option<(Vec<Record<'_>>, Option<Crs>, Option<String>)> {
    const BATCH: usize = 4096;
    let (mut list, mut records) = (List::new(text, "\"features\""), Vec::new());
    let mut cut = || Vec::from_iter(list.by_ref().take(BATCH));
    let mut batch = cut();
    // Growing the list would copy it, so it gets room for about as many as the first batch suggests.
    let shares = text.len() / batch.iter().map(|feature| feature.len()).sum::<usize>().max(1);
    _ = records.try_reserve(shares * batch.len() * 5 / 4);
    let is_valid = AtomicBool::new(true);
    while !batch.is_empty() {
        let first = records.len();
        let parsed = batch.into_par_iter().enumerate().map(|(i, feature)| {
            regular(first + i, feature).unwrap_or_else(|| {
                let object = serde_json::from_str(feature)
                    .inspect_err(|_| is_valid.store(false, Ordering::Relaxed));
                record(first + i, &object.unwrap_or_default())
            })
        });
        batch = rayon::join(&mut cut, || records.par_extend(parsed)).0;
    }
    let rest = list.rest()?;
    let rest: Object = serde_json::from_str(&rest).ok()?;
    let (crs, layer) = (rest.get("crs").and_then(stated_crs), rest.scalar("name"));
    is_valid.into_inner().then(|| (records, crs, layer.map(String::from)))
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
    let is_bare = object.get("coordinates").or(object.get("geometries")).is_some();
    let (inner, mut z) = (object.get("geometry").and_then(Object::of), None);
    let geometry = match if is_bare { Some(object) } else { inner.as_ref() } {
        Some(shape) => geometry(shape, &mut z, 0),
        None => Err("it has no geometry".to_owned()),
    };
    let properties = object.get("properties").and_then(Object::of);
    let mut record = with_properties(Record::new(Place::Feature(index), geometry), properties);
    // IMDF keeps this beside the properties.
    record
        .attributes
        .extend(object.scalar("feature_type").map(|kind| ("feature_type".into(), kind)));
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
