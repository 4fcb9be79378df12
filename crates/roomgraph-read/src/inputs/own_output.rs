//! Recognises files that roomgraph has written, usually from their first bytes.

use crate::file::text::{HEAD, TextFile};
use crate::formats::own_tables;
use crate::inputs::format::Format;
use roomgraph_model::answers::imdf::GENERATOR;
use serde_json::{Map, Value};
use std::io::{Cursor, Read};
use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum OwnOutput {
    /// The whole model. The first four variants are ordered from most to least complete.
    IndoorGml,
    Tables,
    Imdf,
    Osm,
    /// A route, an analysis, a location or a picture, from which no model can be read.
    Answer,
}

/// Whether the path is a file that roomgraph has written in one of the formats that it reads.
pub fn is_own_output(path: &Path) -> bool {
    opened(path).is_some_and(|(file, format)| OwnOutput::of(&file, format).is_some())
}

/// Whether the path is a folder, or a file in an input format that roomgraph has not written.
pub fn is_source(path: &Path) -> bool {
    let is_source = |(file, format): (TextFile, Format)| {
        !matches!(format, Format::OtherXml | Format::OtherJson)
            && OwnOutput::of(&file, format).is_none()
    };
    path.is_dir() || opened(path).is_some_and(is_source)
}

/// A pipe is not opened, as it can be read only once.
fn opened(path: &Path) -> Option<(TextFile, Format)> {
    let file = TextFile::open(Some(path).filter(|path| path.is_file())?).ok()?;
    Format::of(&file).ok().map(|format| (file, format))
}

impl OwnOutput {
    pub fn of(file: &TextFile, format: Format) -> Option<Self> {
        match format {
            Format::IndoorGml => of_indoorgml(&file.start()),
            Format::IndoorJson => of_indoorjson(&file.start()),
            // A route in IndoorJSON contains the keywords by which GeoJSON is detected.
            Format::GeoJson => of_indoorjson(&file.start()).or_else(|| of_geojson(file)),
            Format::Csv => {
                file.start().starts_with("id,gml_id,layer,type,ref,").then_some(Self::Answer)
            }
            #[cfg(feature = "geopackage")]
            Format::GeoPackage => of_geopackage(file),
            Format::Osm => {
                file.start().contains(&format!(" generator=\"{GENERATOR}\"")).then_some(Self::Osm)
            }
            Format::Svg => is_picture(&file.start()).then_some(Self::Answer),
            Format::Zip => (generator(file)? == GENERATOR).then_some(Self::Imdf),
            _ => None,
        }
    }
}

/// Whether an SVG is one of roomgraph's pictures, by the start of its style sheet.
pub(crate) fn is_picture(start: &str) -> bool {
    start.contains("\">\n<style>\ntext{font-family:sans-serif;fill:#")
}

fn of_indoorgml(start: &str) -> Option<OwnOutput> {
    let has_id = |id: &str| start.contains(&format!(" gml:id=\"{id}\""));
    let is_answer = (has_id("route") && has_id("RN1")) || start.contains("codeSpace=\"roomgraph\"");
    match has_id("model") && (has_id("primal") || has_id("L1")) {
        true => Some(OwnOutput::IndoorGml),
        false => is_answer.then_some(OwnOutput::Answer),
    }
}

fn of_indoorjson(start: &str) -> Option<OwnOutput> {
    match start.strip_prefix("{\"featureType\":")? {
        rest if rest.starts_with("\"IndoorFeatures\",\"id\":\"model\"") => {
            Some(OwnOutput::IndoorGml)
        }
        rest => rest.starts_with("\"Route\",\"id\":\"route\"").then_some(OwnOutput::Answer),
    }
}

fn of_geojson(file: &TextFile) -> Option<OwnOutput> {
    // The line of a long route comes before its properties, and may fill the head.
    let in_whole = || {
        let is_cut = file.head().len() as u64 == HEAD;
        first_properties(&is_cut.then(|| file.whole().ok())??)
    };
    let properties = first_properties(&file.start()).or_else(in_whole)?;
    let has = |names: &[&str]| names.iter().all(|name| properties.contains_key(*name));
    if has(&["length", "seconds", "cells", "steps"]) {
        return Some(OwnOutput::Answer);
    }
    match properties.get("feature").filter(|_| has(&own_tables::COLUMNS))?.as_str()? {
        "room" => Some(OwnOutput::Answer),
        _ => Some(OwnOutput::Tables),
    }
}

fn first_properties(text: &str) -> Option<Map<String, Value>> {
    let rest = text.split_once("\"features\"")?.1.split_once("\"properties\"")?.1;
    let value = rest.trim_start().strip_prefix(':')?;
    serde_json::Deserializer::from_str(value).into_iter().next()?.ok()
}

/// A GeoPackage to which a user has added a table counts as a source.
#[cfg(feature = "geopackage")]
fn of_geopackage(file: &TextFile) -> Option<OwnOutput> {
    // SQLite keeps the names of columns as plain text, so most sources need not be parsed.
    file.bytes().ok()?.windows(6).find(|bytes| bytes == b"gml_id")?;
    let tables = crate::formats::geopackage::read(file).ok()?;
    let has = |name: &str| tables.iter().any(|table| table.layer.as_deref() == Some(name));
    let kind = if has("nodes") { OwnOutput::Tables } else { OwnOutput::Answer };
    let has_rows = tables.iter().any(|table| !table.records.is_empty());
    (own_tables::are_own(&tables) && (has("nodes") || has("rooms")) && has_rows).then_some(kind)
}

/// The `generated_by` field in the manifest of an IMDF archive.
fn generator(file: &TextFile) -> Option<Value> {
    let mut zip = zip::ZipArchive::new(Cursor::new(file.bytes().ok()?)).ok()?;
    let manifest = zip.by_name("manifest.json").ok()?.take(HEAD);
    serde_json::from_reader::<_, Map<String, Value>>(manifest).ok()?.remove("generated_by")
}
