//! Reads input files. A reader reports what a file states, and decides no topology.
//!
//! `inputs` finds the files and their formats, and `formats` has a reader for each. A building model
//! or drawing gives a [`Building`] directly. A GIS plan gives tables of records, which `dialect`
//! translates together (one table may hold the levels of another) and [`plan`] turns into features.

mod axes;
pub mod corrections;
mod dialect;
mod file;
mod formats;
mod inputs;
pub mod join;
mod limits;
pub mod plan;
mod syntax;
mod unclassified;

pub use formats::citygml::split::CityBuilding;
pub use inputs::imdf_archive::read_imdf;
pub use inputs::own_output::{is_own_output, is_source};

use file::text::TextFile;
use formats::{citygml, cityjson, csv, geojson, indoorgml, osm, outdoor, own_tables, shapefile};
use inputs::files::{InputFiles, Member};
use inputs::format::Format;
use inputs::imdf_archive;
use plan::Table;
use rayon::prelude::*;
use roomgraph_model::source::document::Document;
use roomgraph_model::{Building, Code, Diagnostic, Error, Options};
use std::path::{Path, PathBuf};

/// The buildings read from a set of files, folders and archives.
#[derive(Debug, Default)]
pub struct Content {
    /// One for each file or table, in the order given.
    pub buildings: Vec<Building>,
    /// The files and folders that were read, with `-` for the standard input.
    pub paths: Vec<PathBuf>,
}

/// Reads files, folders and archives. Formats are detected from the content.
pub fn read(paths: &[&Path], options: &Options) -> Result<Content, Error> {
    content(InputFiles::of(paths)?, options, false)
}

/// The files that [`read`] would read for a folder or regular file. Empty if they cannot be listed.
pub fn files_of(path: &Path) -> Vec<PathBuf> {
    let inputs = (path.is_dir() || path.is_file()).then(|| InputFiles::of(&[path]).ok());
    inputs.flatten().map(|inputs| inputs.paths).unwrap_or_default()
}

/// Reads a file or archive that is in memory.
pub fn read_bytes(name: &str, bytes: Vec<u8>, options: &Options) -> Result<Content, Error> {
    content(InputFiles::of_file(TextFile::from_bytes(name.into(), bytes)?)?, options, false)
}

/// Calls `each` for every building of a CityGML file. Returns false if the file is not CityGML.
pub fn split_buildings(path: &Path, each: &mut dyn FnMut(CityBuilding)) -> Result<bool, Error> {
    let file = path.is_file().then(|| TextFile::open(path)).transpose()?;
    match file.filter(|file| Format::of(file) == Ok(Format::CityGml)) {
        Some(file) => citygml::split::split(&file, each).map(|()| true),
        None => Ok(false),
    }
}

/// Reads one building that [`split_buildings`] produced.
pub fn read_building(building: &CityBuilding, options: &Options) -> Result<Content, Error> {
    content(InputFiles::of_file(building.as_file()?)?, options, false)
}

/// Reads an outdoor network: CityGML's transportation model, GDF, or any plan.
pub fn read_outdoor(paths: &[&Path], options: &Options) -> Result<Content, Error> {
    content(InputFiles::of(paths)?, options, true)
}

/// Reads an IndoorGML file without repairing it. If `bytes` is given, it is read instead of the file.
pub fn read_document(path: &Path, bytes: Option<Vec<u8>>) -> Result<Document, Error> {
    let file = match bytes {
        Some(bytes) => TextFile::from_bytes(path.to_string_lossy().into(), bytes)?,
        None => TextFile::open(path)?,
    };
    match Format::of(&file) {
        Ok(format @ (Format::IndoorGml | Format::IndoorJson)) => {
            Ok(indoorgml::read(&file, format, &Options::default())?.0)
        }
        Err(cause) if file.start().is_empty() => Err(file.unknown_format(cause)),
        _ => Err(file.unknown_format(
            "this is neither IndoorGML nor IndoorJSON: it has no IndoorFeatures. IMDF is checked as its archive or folder",
        )),
    }
}

/// Reads a text file, which must be UTF-8, or UTF-16 with a byte-order mark.
pub fn read_text(path: &Path) -> Result<String, Error> {
    TextFile::open(path)?.whole()
}

enum Part<'a> {
    Whole(Box<Building>),
    Tables(Vec<Table<'a>>),
}

fn content(mut inputs: InputFiles, options: &Options, is_outdoor: bool) -> Result<Content, Error> {
    if let Some(fault) = inputs.faults.first() {
        return Err(fault.clone());
    }
    // Records borrow from the text of their file, which therefore outlives them here.
    let mut texts = vec![String::new(); inputs.members.len()];
    let read = |(member, text)| part(member, text, &inputs, options, is_outdoor);
    let parts: Vec<_> = inputs.members.par_iter().zip(&mut texts).map(read).collect();
    let (mut wholes, mut tables, mut is_whole) = (Vec::new(), Vec::new(), Vec::new());
    let mut without_interior = Vec::new();
    for (member, part) in inputs.members.iter().zip(parts) {
        match part {
            Ok(Part::Whole(building)) => {
                wholes.push(*building);
                is_whole.push(true);
            }
            Ok(Part::Tables(more)) => {
                is_whole.extend(more.iter().map(|_| false));
                tables.extend(more);
            }
            // The services of a federated model have no interior either.
            Err(error)
                if (!member.is_named || member.format == Format::Ifc)
                    && error.is_lack_of_interior() =>
            {
                without_interior.push(error)
            }
            Err(error) => return Err(error),
        }
    }
    tables.iter_mut().for_each(|table| table.is_outdoor = is_outdoor);
    if !is_outdoor {
        dialect::translate(&mut tables, &imdf_archive::manifest(&inputs), options)?;
    }
    let plans: Vec<Building> =
        tables.into_par_iter().map(|table| plan::building(table, options)).collect();
    let (mut wholes, mut plans) = (wholes.into_iter(), plans.into_iter());
    let next = |is_whole| if is_whole { wholes.next() } else { plans.next() };
    let mut buildings: Vec<Building> = is_whole.into_iter().filter_map(next).collect();
    plan::layer_name::levels_from_folders(&mut buildings);
    let Some(first) = buildings.first_mut() else {
        return without_interior.into_iter().next().map_or(Ok(Content::default()), Err);
    };
    first.diagnostics.append(&mut inputs.notes);
    first.diagnostics.extend(without_interior.into_iter().map(|error| {
        Diagnostic::new(Code::FilesIgnored, error.cause).in_file(&error.file.unwrap_or_default())
    }));
    Ok(Content { buildings, paths: inputs.paths })
}

fn part<'a>(
    Member { file, format, is_named, .. }: &Member,
    text: &'a mut String,
    inputs: &InputFiles,
    options: &Options,
    is_outdoor: bool,
) -> Result<Part<'a>, Error> {
    let whole = |building| Part::Whole(Box::new(building));
    let several = |mut tables: Vec<Table<'a>>| {
        let building = if is_outdoor { None } else { own_tables::read(&mut tables) };
        building.map_or(Part::Tables(tables), whole)
    };
    let one = |table| several(vec![table]);
    match format {
        Format::CityGml | Format::OtherXml if is_outdoor => outdoor::read(file, options).map(whole),
        Format::CityGml | Format::OtherXml => citygml::read(file, options).map(whole),
        Format::IndoorGml | Format::IndoorJson => {
            let (document, note) = indoorgml::read(file, *format, options)?;
            let building = indoorgml::building(document);
            Ok(whole(Building { diagnostics: Vec::from_iter(note), ..building }))
        }
        Format::CityJson => cityjson::read(file, options).map(whole),
        Format::GeoJson | Format::OtherJson => {
            geojson::read(file, text, *is_named, options).map(one)
        }
        #[cfg(feature = "dxf")]
        Format::Dxf => formats::dxf::read(file, options).map(whole),
        #[cfg(feature = "dwg")]
        Format::Dwg => formats::dxf::read(file, options).map(whole),
        #[cfg(feature = "pdf")]
        Format::Pdf => formats::print::pdf::read(file).map(whole),
        #[cfg(feature = "svg")]
        Format::Svg => formats::print::svg::read(file, options).map(whole),
        Format::Osm => osm::xml::read(file).map(one),
        Format::Overpass => osm::json::read(file, options).map(one),
        Format::Pbf => osm::pbf::read(file).map(one),
        Format::Csv => csv::read(file, options).map(one),
        Format::Shapefile => {
            let companions = ["dbf", "prj", "cpg"].map(|kind| inputs.companion(file, kind));
            shapefile::read(file, companions, options).map(one)
        }
        #[cfg(feature = "geopackage")]
        Format::GeoPackage => formats::geopackage::read(file).map(several),
        #[cfg(feature = "ifc")]
        Format::Ifc => formats::ifc::read(file, options).map(whole),
        other => {
            let feature = format!("{other:?}").to_lowercase();
            let cause =
                format!("this build cannot read it: it lacks the cargo feature {feature:?}");
            Err(file.unknown_format(cause))
        }
    }
}
