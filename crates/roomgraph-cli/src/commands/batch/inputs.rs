//! Turns files, folders and patterns into a list of inputs, each of which makes a model.

use super::stamp::{Stamps, hash};
use super::summary::Outcome;
use crate::arguments::{Batch, Shard};
use crate::run::{self, real};
use roomgraph::Options;
use std::collections::HashSet;
use std::path::{Path, PathBuf};

/// In a folder, a file with one of these extensions is an input, and fails if it is unreadable.
const EXTENSIONS: &str = "gml xml igml json jsonl geojson geojsonl geojsons osm pbf shp gpkg csv tsv \
    ifc ifczip dxf dwg zip gz";
/// The files beside a `.shp` that belong to it.
const COMPANIONS: &str = "dbf prj cpg shx sbn sbx qix";

/// An input's shard depends only on its name and its folder's name.
pub fn is_in_shard(input: &Path, shard: Shard) -> bool {
    let whole = std::path::absolute(input).unwrap_or(input.to_owned());
    let names: Vec<_> = whole.iter().rev().take(2).collect();
    hash(names.join("/".as_ref())) % shard.count == shard.rank - 1
}

#[derive(Default)]
pub struct Found {
    pub inputs: Vec<PathBuf>,
    /// The files that the options name.
    pub others: HashSet<PathBuf>,
    pub failures: Vec<Outcome>,
    /// How many files in folders are of no known kind.
    pub passed_over: usize,
}

fn has_extension(path: &Path, list: &str) -> bool {
    path.extension().is_some_and(|end| list.split(' ').any(|known| end.eq_ignore_ascii_case(known)))
}

/// The files of IMDF make sense only together.
fn is_imdf(folder: &Path) -> bool {
    ["unit", "level"].iter().all(|name| {
        ["geojson", "json", "shp"].iter().any(|kind| folder.join(format!("{name}.{kind}")).exists())
    })
}

pub fn find(arguments: &Batch, options: &Options, stamps: &Stamps) -> Found {
    let mut found = Found::default();
    for given in &arguments.inputs.files {
        let before = found.inputs.len() + found.failures.len();
        let pattern =
            given.to_str().filter(|text| !given.exists() && text.contains(['*', '?', '[']));
        let hidden_apart =
            glob::MatchOptions { require_literal_leading_dot: true, ..glob::MatchOptions::new() };
        let paths = match pattern.map(|pattern| glob::glob_with(pattern, hidden_apart)) {
            None => vec![given.clone()],
            Some(Ok(paths)) => {
                paths.map(|path| path.unwrap_or_else(|error| error.path().to_owned())).collect()
            }
            Some(Err(error)) => {
                found.fail(given, error);
                continue;
            }
        };
        let is_companion =
            |path: &Path| has_extension(path, COMPANIONS) && path.with_extension("shp").exists();
        for path in paths.into_iter().filter(|path| !stamps.is_output(path)) {
            if path.is_dir() && !arguments.per_folder {
                found.walk(&path, stamps);
            } else if !is_companion(&path) {
                found.inputs.push(path);
            }
        }
        let adds_nothing = found.inputs.len() + found.failures.len() == before;
        if adds_nothing && !is_companion(given) && !stamps.is_output(given) {
            let cause = match pattern {
                Some(_) => "no file matches the pattern",
                None => "it holds no input files",
            };
            found.fail(given, cause);
        }
    }
    // A file that an option names is not a building, and no input is converted twice.
    let mut seen: HashSet<PathBuf> =
        run::other_inputs(&arguments.inputs, options).map(real).collect();
    found.others = seen.clone();
    found.inputs.retain(|input| seen.insert(real(input)));
    found
}

/// Whether it is a DWG file with its DXF export beside it.
fn is_exported(path: &Path) -> bool {
    has_extension(path, "dwg")
        && ["dxf", "DXF"].iter().any(|kind| path.with_extension(kind).exists())
}

impl Found {
    fn fail(&mut self, path: &Path, cause: impl std::fmt::Display) {
        self.failures.push(Outcome::failed(path, format!("{}: {cause}", path.display())));
    }

    fn walk(&mut self, folder: &Path, stamps: &Stamps) {
        if is_imdf(folder) {
            return self.inputs.push(folder.to_owned());
        }
        let entries = std::fs::read_dir(folder)
            .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
        let mut paths: Vec<PathBuf> = match entries {
            Ok(paths) => paths,
            Err(error) => return self.fail(folder, format!("cannot be read: {error}")),
        };
        paths.sort();
        let is_hidden = |path: &Path| {
            path.file_name()
                .is_some_and(|name| name.as_encoded_bytes().starts_with(b".") || name == "__MACOSX")
        };
        for path in paths.into_iter().filter(|path| !is_hidden(path) && !stamps.is_output(path)) {
            // A link to a folder may form a cycle.
            if path.is_dir() && !path.is_symlink() {
                if !stamps.is_out_dir(&path) {
                    self.walk(&path, stamps);
                }
            } else if has_extension(&path, EXTENSIONS) && !is_exported(&path) {
                self.inputs.push(path);
            } else {
                self.passed_over += usize::from(!has_extension(&path, COMPANIONS));
            }
        }
    }
}
