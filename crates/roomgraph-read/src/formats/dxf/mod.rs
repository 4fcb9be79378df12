//! Reads the model space of a DXF drawing, ASCII or binary, as lines and text.
//!
//! The parser is our own: the `dxf` crate reads no hatches, and `acadrust` is a whole CAD database
//! under another licence, of which a dozen entities are needed.

mod binary;
mod curves;
mod document;
mod expand;
mod hatch;
mod records;
mod shapes;
mod text;

mod transform;

use crate::file::encoding;
use crate::file::text::TextFile;
use crate::plan::layer_name::NameHints;
use document::Document;
use encoding_rs::Encoding;
use roomgraph_model::options::Units;
use roomgraph_model::source::drawing::Drawing;
use roomgraph_model::{Building, Code, Diagnostic, Error, ErrorKind, Options};
use std::path::Path;

pub(crate) fn read(file: &TextFile, options: &Options) -> Result<Building, Error> {
    let mut diagnostics = Vec::new();
    let (drawing, format) = drawing(file, options, &mut diagnostics)?;
    if drawing.figures.is_empty() && drawing.faults.is_empty() && drawing.unread.is_empty() {
        let cause = "the model space of the drawing has no lines; paper space is not read";
        return Err(match diagnostics.iter().find(|note| note.place.is_some()) {
            Some(note) => note.to_error(cause),
            None => file.error(cause).of_kind(ErrorKind::NoRooms),
        });
    }
    let stem = Path::new(&*file.name).file_stem().unwrap_or_default().to_string_lossy();
    let drawing = Some(Box::new(Drawing { level: NameHints::read(&stem).level, ..drawing }));
    Ok(Building { file: file.name.clone(), format, drawing, diagnostics, ..Building::default() })
}

/// The drawing, and the name of its format, such as `DXF 2018`.
fn drawing(
    file: &TextFile,
    options: &Options,
    notes: &mut Vec<Diagnostic>,
) -> Result<(Drawing, String), Error> {
    let is_binary = file.head().starts_with(binary::SENTINEL);
    let as_ascii;
    let file = if is_binary {
        let ascii = binary::to_ascii(&file.bytes()?).map_err(|cause| file.error(cause))?;
        as_ascii = TextFile::from_bytes(file.name.clone(), ascii)?;
        &as_ascii
    } else {
        file
    };
    let text = file.decode(declared_code_page(&file.start()), options, notes)?;
    let records = records::split(&file.name, &text, is_binary)?;
    let document = Document::new(&file.name, &records)?;
    if let Some(last) = records.last().filter(|last| last.kind != "EOF") {
        let message =
            "the file seems to be cut short: it has no EOF, though its entities are whole";
        notes.push(file.note(Code::CutShort, last.place, message));
    }
    let format = ["DXF", release(document.variable("$ACADVER").unwrap_or_default())].join(" ");
    let drawing = Drawing {
        units: document.variable("$INSUNITS").and_then(units),
        ..expand::model_space(&file.name, &document, notes)?
    };
    Ok((drawing, format.trim_end().to_owned() + if is_binary { ", binary" } else { "" }))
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
