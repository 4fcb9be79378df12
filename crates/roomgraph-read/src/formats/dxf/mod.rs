//! Reads the model space of a DXF or DWG drawing as lines and text.
//!
//! Binary DXF and DWG are first converted to ASCII DXF, so each entity is interpreted in one place.

mod binary;
mod clip;
mod curves;
mod document;
#[cfg(feature = "dwg")]
mod dwg;
mod expand;
mod geodata;
mod hatch;
#[cfg(feature = "dwg")]
mod proxy;
mod records;
mod shapes;
mod text;
mod transform;

use crate::file::encoding;
use crate::file::text::TextFile;
use crate::plan::layer_name::NameHints;
use document::Document;
use encoding_rs::Encoding;
use geodata::Location;
use roomgraph_model::options::Units;
use roomgraph_model::source::drawing::Drawing;
use roomgraph_model::{Building, Code, Error, ErrorKind, Options, Place};
use std::path::Path;

pub(crate) fn read(file: &TextFile, options: &Options) -> Result<Building, Error> {
    let mut building = Building { file: file.name.clone(), ..Building::default() };
    let drawing = drawing(file, options, &mut building)?;
    if drawing.figures.is_empty() && drawing.faults.is_empty() && drawing.unread.is_empty() {
        let cause = "the model space of the drawing has no lines; paper space is not read";
        return Err(match building.diagnostics.iter().find(|note| note.place.is_some()) {
            Some(note) => note.to_error(cause),
            None => file.error(cause).of_kind(ErrorKind::NoRooms),
        });
    }
    let stem = Path::new(&*file.name).file_stem().unwrap_or_default().to_string_lossy();
    let drawing = Some(Box::new(Drawing { level: NameHints::read(&stem).level, ..drawing }));
    Ok(Building { drawing, ..building })
}

/// Also gives `building` its format, its location and its diagnostics.
fn drawing(file: &TextFile, options: &Options, building: &mut Building) -> Result<Drawing, Error> {
    let notes = &mut building.diagnostics;
    let version = String::from_utf8_lossy(file.head().get(..6).unwrap_or_default());
    let is_binary = file.head().starts_with(binary::SENTINEL);
    let converted = match () {
        () if is_binary => Some(binary::to_ascii(&file.bytes()?)),
        #[cfg(feature = "dwg")]
        () if version.starts_with("AC10") => Some(dwg::to_ascii(file, &file.bytes()?, notes)),
        () => None,
    };
    let converted = converted.transpose().map_err(|cause| file.error(cause))?;
    let converted = converted.map(|ascii| TextFile::from_bytes(file.name.clone(), ascii));
    let converted = converted.transpose()?;
    let ascii = converted.as_ref().unwrap_or(file);
    let text = ascii.decode(declared_code_page(&ascii.start()), options, notes)?;
    let records = records::split(&file.name, &text, converted.is_some())?;
    let document = Document::new(&file.name, &records)?;
    if let Some(last) = records.last().filter(|last| last.kind != "EOF") {
        let message =
            "the file seems to be cut short: it has no EOF, though its entities are whole";
        notes.push(file.note(Code::CutShort, last.place, message));
    }
    building.format = match converted.is_some() && !is_binary {
        true => ["DWG", release(&version)].join(" "),
        false => ["DXF", release(document.variable("$ACADVER").unwrap_or_default())].join(" "),
    }
    .trim_end()
    .to_owned()
        + if is_binary { ", binary" } else { "" };
    match document.geodata.and_then(geodata::read) {
        Some(Location::In(crs)) => building.crs = Some(crs),
        Some(Location::Placed(placement)) => building.placement = Some(Box::new(placement)),
        Some(Location::Unknown(name)) => {
            let message =
                format!("the geographic location is not used: its system {name:?} is not known");
            notes.push(file.note(Code::BadValue, Place::File, message));
        }
        None => {}
    }
    Ok(Drawing {
        units: document.variable("$INSUNITS").and_then(units),
        ..expand::model_space(&file.name, &document, notes)?
    })
}

fn declared_code_page(start: &str) -> Option<&'static Encoding> {
    let lines = start.split_once("$DWGCODEPAGE")?.1.split(['\r', '\n']);
    encoding::named(lines.filter(|line| !line.trim().is_empty()).nth(1)?)
}

fn release(version: &str) -> &'static str {
    match version {
        "AC1006" => "R10",
        "AC1009" => "R12",
        "AC1012" => "R13",
        "AC1014" => "R14",
        "AC1015" => "2000",
        "AC1018" => "2004",
        "AC1021" => "2007",
        "AC1024" => "2010",
        "AC1027" => "2013",
        "AC1032" => "2018",
        _ => "",
    }
}

fn units(code: &str) -> Option<Units> {
    match code {
        "1" => Some(Units::Inches),
        // The second is the US survey foot, which is two parts in a million longer.
        "2" | "21" => Some(Units::Feet),
        "4" => Some(Units::Millimetres),
        "5" => Some(Units::Centimetres),
        "6" => Some(Units::Metres),
        _ => None,
    }
}
