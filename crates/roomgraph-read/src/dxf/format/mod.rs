//! Turns the bytes of a DXF file into a [`Drawing`].

mod binary;
mod curves;
mod document;
mod expand;
mod hatch;
mod lettering;
mod records;
mod shapes;

mod transform;

use crate::code_page;
use crate::text::TextFile;
use document::Document;
use encoding_rs::Encoding;
use roomgraph_model::options::Units;
use roomgraph_model::source::drawing::Drawing;
use roomgraph_model::{Code, Diagnostic, Error, Options};

/// The drawing, and the name of its format, such as `DXF 2018`.
pub(super) fn read(
    file: &TextFile,
    options: &Options,
    notes: &mut Vec<Diagnostic>,
) -> Result<(Drawing, String), Error> {
    let is_binary = file.head().starts_with(binary::SENTINEL);
    let spelled_out;
    let file = if is_binary {
        let ascii = binary::to_ascii(&file.bytes()?).map_err(|cause| file.error(cause))?;
        spelled_out = TextFile::from_bytes(file.name.clone(), ascii)?;
        &spelled_out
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
    code_page::named(lines.filter(|line| !line.trim().is_empty()).nth(1)?)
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
