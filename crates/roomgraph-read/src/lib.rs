//! Reads input files. A reader says what a file states, and decides no topology.

mod citygml;
pub mod code_page;
mod geojson;
mod limits;
mod outdoor;
pub mod plan;
mod text;
mod xml;

use roomgraph_model::{Building, Error, Options};
use std::path::Path;
use text::TextFile;

/// Reads one file, whose format is told from its content.
pub fn read(path: &Path, options: &Options) -> Result<Building, Error> {
    read_opened(&TextFile::open(path)?, options)
}

fn read_opened(file: &TextFile, options: &Options) -> Result<Building, Error> {
    match file.first_character() {
        Some('<') => citygml::read(file, options),
        // The last of these separates the records of a GeoJSON text sequence.
        Some('{' | '[' | '\u{1e}') => geojson::read(file, options),
        Some(_) => Err(file.error("the file is neither XML nor JSON; expected CityGML or GeoJSON")),
        None => Err(file.error("the file is empty")),
    }
}

/// Reads an outdoor network: CityGML's transportation model, GDF, or any plan.
pub fn read_outdoor(path: &Path, options: &Options) -> Result<Building, Error> {
    let file = TextFile::open(path)?;
    if file.first_character() == Some('<') {
        outdoor::read(&file)
    } else {
        read_opened(&file, options)
    }
}

/// The whole of a text file, decoded as the inputs are.
pub fn read_text(path: &Path) -> Result<String, Error> {
    TextFile::open(path)?.whole()
}
