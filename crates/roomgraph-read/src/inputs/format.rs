//! Detects the format of a file from its content.

use crate::dialect::level_table;
use crate::file::text::TextFile;
use crate::formats::csv;
use crate::syntax::xml::Xml;
use crate::syntax::{grid, json};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Zip,
    CityGml,
    CityJson,
    IndoorGml,
    IndoorJson,
    Ifc,
    Dxf,
    Dwg,
    Pdf,
    Svg,
    Osm,
    Overpass,
    Pbf,
    GeoJson,
    Shapefile,
    GeoPackage,
    Csv,
    /// XML or JSON with no sign of a building. If the user named the file, its reader reports what is
    /// missing.
    OtherXml,
    OtherJson,
}

const EXPECTED: &str = "CityGML, CityJSON, IndoorGML, IFC, DXF, DWG, PDF, SVG, GeoJSON, \
    OpenStreetMap, a Shapefile, a GeoPackage, or CSV with a column of WKT";

impl Format {
    /// Whether it is a format for documents, which seldom hold a plan unless the user says so.
    pub fn is_document(self) -> bool {
        matches!(self, Self::Pdf | Self::Svg)
    }

    /// The format, or why the file cannot be read.
    pub fn of(file: &TextFile) -> Result<Self, String> {
        match file.head() {
            [b'P', b'K', 3 | 5, 4 | 6, ..] => return Ok(Self::Zip),
            [0, 0, 0x27, 0x0a, ..] => return Ok(Self::Shapefile),
            head if head.starts_with(b"SQLite format 3\0") => return Ok(Self::GeoPackage),
            head if head.starts_with(b"AutoCAD Binary DXF") => return Ok(Self::Dxf),
            [b'A', b'C', b'1', b'0', b'0'..=b'9', b'0'..=b'9', 0, ..] => return Ok(Self::Dwg),
            head if head.starts_with(b"%PDF-") => return Ok(Self::Pdf),
            [0x89, b'P', b'N', b'G', ..]
            | [0xff, 0xd8, 0xff, ..]
            | [b'I', b'I', b'*', 0, ..]
            | [b'M', b'M', 0, b'*', ..] => {
                return Err("this is an image, which has no lines to read; export the plan as vector PDF, SVG or DXF".to_owned());
            }
            [0, 0, 0, _, 0x0a, 9, b'O', b'S', b'M', ..] => return Ok(Self::Pbf),
            _ => {}
        }
        let start = &file.start().to_ascii_lowercase();
        let has = |words: &[&str]| words.iter().any(|word| start.contains(word));
        let is_binary = |c: char| c.is_control() && !"\0\t\n\r".contains(c);
        let unknown = || format!("the format is not known; expected {EXPECTED}");
        match start.chars().next() {
            None => Err("the file is empty".to_owned()),
            Some('<' | '{') if start[1..].starts_with('\0') => Err(grid::HAS_NULS.to_owned()),
            Some('<') => of_xml(file),
            // The last of these separates the records of a GeoJSON text sequence.
            Some('{' | '[' | '\u{1e}') => Ok(match () {
                () if has(&["\"cityjson\"", "\"cityobjects\""]) => Self::CityJson,
                () if has(&["\"featuretype\""])
                    && has(&["\"indoorfeatures\"", "\"thematiclayer\"", "\"cellspacemember\""])
                    && !has(&["\"featurecollection\""]) =>
                {
                    Self::IndoorJson
                }
                () if has(&["\"elements\""])
                    && has(&["overpass", "openstreetmap", "\"lat\"", "\"nodes\""])
                    && !has(&["\"features\""]) =>
                {
                    Self::Overpass
                }
                () if has(&["\"features\"", "\"coordinates\""])
                    && has(&["\"feature", "polygon\""]) =>
                {
                    Self::GeoJson
                }
                () => Self::OtherJson,
            }),
            _ if start.starts_with("iso-10303-21")
                || (start.starts_with("/*") && has(&["iso-10303-21"])) =>
            {
                Ok(Self::Ifc)
            }
            _ if is_dxf(start) => Ok(Self::Dxf),
            _ if start.contains('\0') && start.contains(is_binary) => Err(unknown()),
            _ if csv::has_geometry(start) => Ok(Self::Csv),
            _ if start.contains('\0') => Err(grid::HAS_NULS.to_owned()),
            // The JSON reader then reports the comment or fence, with its line.
            _ if json::starts_with_markup(start) && has(&["{"]) && has(&["\":"]) => {
                Ok(Self::OtherJson)
            }
            _ if level_table::is_list(&file.name, start) => Ok(Self::Csv),
            _ if grid::is_table(start) && csv::is_lone_header(start) => {
                Err(csv::NO_ROWS.to_owned())
            }
            _ if grid::is_table(start) => Err(
                "this table has no geometry; expected CSV with a column of WKT, or with x and y"
                    .to_owned(),
            ),
            _ => Err(unknown()),
        }
    }
}

fn of_xml(file: &TextFile) -> Result<Format, String> {
    let Ok(Some(root)) = Xml::open(file).and_then(|mut xml| xml.child()) else {
        return Ok(Format::OtherXml);
    };
    let declares = |part: &str| root.namespaces().any(|name| name.contains(part));
    match root.name.to_lowercase().as_str() {
        "osm" => Ok(Format::Osm),
        "svg" => Ok(Format::Svg),
        "ifcxml" | "iso_10303_28" => {
            Err("this is ifcXML, which is not read; export it as .ifc".to_owned())
        }
        "schema" | "dictionary" => Ok(Format::OtherXml),
        "indoorfeatures" => Ok(Format::IndoorGml),
        "citymodel" => Ok(Format::CityGml),
        _ if declares("opengis.net/indoorgml") => Ok(Format::IndoorGml),
        _ if declares("citygml") => Ok(Format::CityGml),
        _ => Ok(Format::OtherXml),
    }
}

/// A drawing starts with a section, after any comments.
fn is_dxf(start: &str) -> bool {
    let mut lines = start.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty());
    matches!(lines.next(), Some("0" | "999")) && lines.take(100).any(|line| line == "section")
}
