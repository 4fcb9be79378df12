//! The records by which a batch knows what is up to date: a small file for each model, in the
//! folder `.roomgraph` among the outputs. Shards never write the same one.

use crate::run::Failure;
use roomgraph::{Error, Outputs};
use serde::{Deserialize, Serialize};
use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// FNV-1a with its upper half folded in. Unlike the standard library's, it never changes.
pub fn hash(text: &str) -> u64 {
    let hash = text.bytes().fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    });
    hash ^ (hash >> 32)
}

/// The path without links, as far as it exists.
pub fn real(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

/// A file as it was.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Seen {
    path: PathBuf,
    state: Option<(u64, SystemTime)>,
}

impl Seen {
    pub fn now(path: &Path) -> Self {
        let state = fs::metadata(path).and_then(|meta| Ok((meta.len(), meta.modified()?)));
        Self { path: real(path), state: state.ok() }
    }

    pub fn is_of(&self, path: &Path) -> bool {
        self.path == real(path)
    }
}

#[derive(Serialize, Deserialize)]
pub struct Stamp {
    pub input: PathBuf,
    /// A hash of the version and the options.
    pub recipe: u64,
    pub sources: Vec<Seen>,
    pub outputs: Vec<Seen>,
    pub warnings: usize,
}

/// The stamps as they were when the run began.
pub struct Stamps {
    folder: PathBuf,
    known: HashMap<String, Stamp>,
    outputs: HashSet<PathBuf>,
}

fn listed(folder: &Path) -> impl Iterator<Item = (String, PathBuf)> + use<> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries.map(|entry| (entry.file_name().to_string_lossy().into_owned(), entry.path()))
}

impl Stamps {
    pub fn open(out_dir: &Path) -> Result<Self, Failure> {
        let folder = out_dir.join(".roomgraph");
        fs::create_dir_all(&folder).map_err(|error| {
            format!("{}: the folder cannot be made: {error}", out_dir.display())
        })?;
        let read = |(name, path): (String, PathBuf)| {
            Some((
                name.strip_suffix(".stamp")?.to_owned(),
                serde_json::from_slice(&fs::read(path).ok()?).ok()?,
            ))
        };
        let known: HashMap<String, Stamp> = listed(&folder).filter_map(read).collect();
        let outputs = known
            .values()
            .flat_map(|stamp| &stamp.outputs)
            .map(|output| output.path.clone())
            .collect();
        Ok(Self { folder, known, outputs })
    }

    /// The input that outputs of this name were made from.
    pub fn owner(&self, name: &str) -> Option<&PathBuf> {
        self.known.get(name).map(|stamp| &stamp.input)
    }

    pub fn is_output(&self, path: &Path) -> bool {
        !self.outputs.is_empty() && self.outputs.contains(&real(path))
    }

    /// The stamp, if neither the recipe nor any file has changed since.
    pub fn current(&self, name: &str, input: &Path, recipe: u64) -> Option<&Stamp> {
        let is_same = |seen: &Seen| seen.state.is_some() && *seen == Seen::now(&seen.path);
        let stamp = self
            .known
            .get(name)
            .filter(|stamp| stamp.recipe == recipe && stamp.input == real(input))?;
        stamp.sources.iter().chain(&stamp.outputs).all(is_same).then_some(stamp)
    }

    /// A stamp whose paths are no Unicode cannot be kept, and its input is then converted each time.
    pub fn write(&self, name: &str, stamp: &Stamp) -> Result<(), Error> {
        let Ok(text) = serde_json::to_vec(stamp) else { return Ok(()) };
        let mut file = Outputs::new();
        file.add(self.folder.join(format!("{name}.stamp")), |out| out.write_all(&text))?;
        file.commit()
    }

    /// Removes what a killed run had begun to write for the chosen outputs.
    pub fn remove_leftovers(&self, is_chosen: impl Fn(&str) -> bool) {
        for (name, path) in listed(&self.folder).chain(listed(&self.folder.join(".."))) {
            let target = name.strip_prefix('.').and_then(|name| name.rsplit_once(".roomgraph-"));
            if target.is_some_and(|(target, _)| is_chosen(target)) {
                let _ = fs::remove_file(path);
            }
        }
    }
}
