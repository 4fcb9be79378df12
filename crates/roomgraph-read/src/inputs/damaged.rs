//! Distinguishes a damaged input in a folder or archive from a file that holds no building.
//!
//! When the content is not recognised, the extension shows what the file was meant to be.

use crate::file::name::split;
use crate::file::text::TextFile;
use crate::formats::csv;
use crate::inputs::format::Format;
use crate::syntax::json;
use crate::syntax::xml::Xml;
use roomgraph_model::{Error, Options};
use same_file::Handle;
use serde::de::IgnoredAny;

/// The syntax in which a file with an input's extension must be valid in order to be skipped.
#[derive(Clone, Copy)]
enum Syntax {
    Json,
    Xml,
    Table,
    /// Every file with this extension is an input.
    Input,
}

fn syntax(name: &str) -> Option<Syntax> {
    match split(name).1.as_str() {
        "json" | "jsonl" | "geojson" | "geojsonl" | "geojsons" | "cityjson" => Some(Syntax::Json),
        "xml" | "gml" | "igml" | "citygml" => Some(Syntax::Xml),
        "csv" | "tsv" => Some(Syntax::Table),
        "osm" | "pbf" | "shp" | "gpkg" | "ifc" | "ifcxml" | "ifczip" | "dxf" | "dwg" | "zip"
        | "imdf" => Some(Syntax::Input),
        _ => None,
    }
}

pub(crate) fn has_input_extension(name: &str) -> bool {
    syntax(name).is_some()
}

/// The extension of the export that is read instead of a file with this one, if both are found.
pub(crate) fn substitute(extension: &str) -> Option<&'static str> {
    match extension {
        "dwg" => Some("dxf"),
        "ifcxml" => Some("ifc"),
        _ => None,
    }
}

/// The error for a discovered file that can be neither read nor skipped.
pub(crate) fn fault(file: &TextFile, format: &Result<Format, String>) -> Option<Error> {
    let (syntax, start) = (syntax(&file.name)?, file.start());
    let unknown = |cause: &str| Some(file.unknown_format(cause));
    match (format, syntax) {
        (Ok(Format::Csv) | Err(_), Syntax::Table) if csv::is_lone_header(&start) => {
            Some(file.error(csv::NO_ROWS))
        }
        (Ok(Format::OtherJson), Syntax::Json) => malformed_json(file),
        (Ok(Format::OtherXml), Syntax::Xml) => malformed_xml(file),
        (Ok(Format::OtherJson | Format::OtherXml), _) => {
            unknown("its content is not in the format that its extension names")
        }
        (Ok(_), _) => None,
        (Err(_), _) if start.is_empty() && is_redirected_to(&file.name) => None,
        (Err(cause), _) if start.is_empty() => unknown(cause),
        (Err(_), Syntax::Json) => malformed_json(file),
        (Err(_), Syntax::Table) if csv::names_geometry(&start) => {
            Some(file.error("the table has a geometry column, but no WKT in it"))
        }
        (Err(_), Syntax::Table) if !start.contains('\0') => None,
        (Err(cause), _) => unknown(cause),
    }
}

/// The shell creates the file for `> plans/out.gml` before the folder is read.
fn is_redirected_to(name: &str) -> bool {
    let mut streams = [Handle::stdout(), Handle::stderr()].into_iter().flatten();
    Handle::from_path(name).is_ok_and(|file| streams.any(|stream| stream == file))
}

fn malformed_json(file: &TextFile) -> Option<Error> {
    let check = || {
        let text = file.decode(None, &Options::default(), &mut Vec::new())?.replace('\u{1e}', " ");
        let mut values = serde_json::Deserializer::from_str(&text).into_iter::<IgnoredAny>();
        values.try_for_each(|value| value.map(drop)).map_err(|error| json::malformed(file, &error))
    };
    check().err()
}

fn malformed_xml(file: &TextFile) -> Option<Error> {
    let check = || {
        let mut xml = Xml::open(file)?;
        xml.child()?.ok_or_else(|| file.error("the file is truncated: the XML has no element"))?;
        xml.skip()
    };
    check().err()
}
