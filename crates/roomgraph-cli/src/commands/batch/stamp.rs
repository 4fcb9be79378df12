//! The records by which a batch knows what is up to date: a small file for each model, in the
//! folder `.roomgraph` among the outputs. Shards never write the same one. Paths in them are
//! relative, so a project can be moved or copied.
//!
//! A stamp also reserves its name. Names are chosen and claimed under a lock on the file `lock` in
//! that folder, so that runs at the same time never take the same one.

use crate::run::{Failure, real};
use roomgraph::{BuildingAnalysis, Error, Outputs};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeSet, HashMap, HashSet};
use std::ffi::OsStr;
use std::fs::{self, File};
use std::path::{Component, Path, PathBuf};
use std::time::SystemTime;

/// The start of the name under which a table of buildings is claimed. No model has a hidden name.
const TABLE_STAMP: &str = ".table-";

/// FNV-1a with its upper half folded in. Unlike the standard library's, it never changes.
pub fn hash(text: impl AsRef<OsStr>) -> u64 {
    let hash =
        text.as_ref().as_encoded_bytes().iter().fold(0xcbf2_9ce4_8422_2325_u64, |hash, &byte| {
            (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
        });
    hash ^ (hash >> 32)
}

/// A file's size and modification time.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct FileState {
    path: PathBuf,
    state: Option<(u64, SystemTime)>,
}

impl FileState {
    pub fn now(path: &Path) -> Self {
        let state = fs::metadata(path).and_then(|meta| Ok((meta.len(), meta.modified()?)));
        Self { path: real(path), state: state.ok() }
    }

    pub fn is_of(&self, path: &Path) -> bool {
        self.path == real(path)
    }
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Stamp {
    pub input: PathBuf,
    /// A hash of the version and the options.
    pub recipe: u64,
    pub sources: Vec<FileState>,
    pub outputs: Vec<FileState>,
    pub warnings: usize,
    /// The result of `--analyse`.
    #[serde(default)]
    pub buildings: Vec<BuildingAnalysis>,
    /// Every file that has been, or is about to be, written under its name.
    pub claimed: BTreeSet<PathBuf>,
}

impl Stamp {
    fn with_paths(mut self, change: impl Fn(&Path) -> PathBuf) -> Self {
        for file in self.sources.iter_mut().chain(&mut self.outputs) {
            file.path = change(&file.path);
        }
        let claimed = self.claimed.iter().map(|path| change(path)).collect();
        Self { input: change(&self.input), claimed, ..self }
    }
}

/// A path relative to a folder. Neither may contain symbolic links.
fn relative(path: &Path, folder: &Path) -> PathBuf {
    let shared = path.components().zip(folder.components()).take_while(|(a, b)| a == b).count();
    let up = folder.components().skip(shared).filter(|_| shared > 0).map(|_| Component::ParentDir);
    up.chain(path.components().skip(shared)).collect()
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

fn read(folder: &Path, name: &str) -> Option<Stamp> {
    let text = fs::read(folder.join(format!("{name}.stamp"))).ok()?;
    let stamp: Stamp = serde_json::from_slice(&text).ok()?;
    Some(stamp.with_paths(|path| real(&folder.join(path))))
}

/// The sole right to choose and claim names, until it is dropped.
pub struct Lock {
    _file: Option<File>,
}

impl Lock {
    /// Where a file system has no locks, or the folder is read-only, the run goes on without one.
    fn wait_for(folder: &Path) -> Self {
        let path = folder.join("lock");
        let file = File::options().append(true).create(true).open(&path);
        Self { _file: file.or_else(|_| File::open(&path)).ok().filter(|file| file.lock().is_ok()) }
    }
}

impl Stamps {
    /// No other run claims a name while the lock is held.
    pub fn open(out_dir: &Path) -> Result<(Self, Lock), Failure> {
        let folder = out_dir.join(".roomgraph");
        fs::create_dir_all(&folder).map_err(|error| {
            format!("{}: the folder cannot be made: {error}", out_dir.display())
        })?;
        let folder = real(&folder);
        let lock = Lock::wait_for(&folder);
        let stamp = |(file, _): (String, PathBuf)| {
            let name = file.strip_suffix(".stamp")?;
            Some((name.to_owned(), read(&folder, name)?))
        };
        let known: HashMap<String, Stamp> = listed(&folder).filter_map(stamp).collect();
        let outputs = known.values().flat_map(|stamp| &stamp.claimed).cloned().collect();
        Ok((Self { folder, known, outputs }, lock))
    }

    pub fn is_out_dir(&self, path: &Path) -> bool {
        self.folder.parent() == Some(&real(path))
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
        let is_same =
            |file: &FileState| file.state.is_some() && *file == FileState::now(&file.path);
        self.known.get(name).filter(|stamp| {
            stamp.recipe == recipe
                && stamp.input == real(input)
                && !stamp.outputs.is_empty()
                && stamp.sources.iter().chain(&stamp.outputs).all(is_same)
        })
    }

    /// Whether an earlier run wrote this table of buildings.
    pub fn is_table(&self, path: &Path) -> bool {
        self.known.iter().any(|(name, stamp)| {
            name.starts_with(TABLE_STAMP) && stamp.claimed.contains(&real(path))
        })
    }

    /// A table of buildings has no one input, so the output folder stands for that.
    pub fn claim_table(&self, name: &str, path: &PathBuf) -> Result<(), Error> {
        self.claim(&format!("{TABLE_STAMP}{name}"), &self.folder, &[path]).map(drop)
    }

    /// Whether the name belongs to another input by now.
    pub fn is_taken(&self, name: &str, input: &Path) -> bool {
        read(&self.folder, name)
            .is_some_and(|stamp| stamp.input != real(input) && stamp.input.exists())
    }

    /// Keeps other runs from the names that these inputs were given, and releases the lock.
    pub fn reserve(&self, names: &[(&PathBuf, &String)], lock: Lock) {
        for (input, name) in names {
            if input.exists() && self.owner(name) != Some(&real(input)) {
                // A failure recurs when the files are claimed, and is then reported for its input.
                _ = self.write_claim(name, input, &[], &lock);
            }
        }
    }

    /// Takes a name and some files for an input. That comes before they are written, so that they are
    /// known for outputs however the run ends.
    pub fn claim(&self, name: &str, input: &Path, files: &[&PathBuf]) -> Result<Stamp, Error> {
        self.write_claim(name, input, files, &Lock::wait_for(&self.folder))
    }

    fn write_claim(
        &self,
        name: &str,
        input: &Path,
        files: &[&PathBuf],
        _: &Lock,
    ) -> Result<Stamp, Error> {
        if self.is_taken(name, input) {
            return Err(Error::new(format!(
                "another run has taken the name {name:?} for another input; run this one again"
            )));
        }
        let before = read(&self.folder, name).into_iter().flat_map(|stamp| stamp.claimed);
        let claimed = before.chain(files.iter().map(|file| real(file))).collect();
        let stamp = Stamp { input: real(input), claimed, ..Stamp::default() };
        self.write(name, stamp.clone()).map(|()| stamp)
    }

    /// A stamp whose paths are not Unicode cannot be kept, and its input is then converted each time.
    pub fn write(&self, name: &str, stamp: Stamp) -> Result<(), Error> {
        let stamp = stamp.with_paths(|path| relative(path, &self.folder));
        let Ok(text) = serde_json::to_vec(&stamp) else { return Ok(()) };
        let mut file = Outputs::new();
        file.add(self.folder.join(format!("{name}.stamp")), |out| out.write_all(&text))?;
        file.commit()
    }

    /// Removes what a killed run had begun to write for the chosen outputs. A run that is alive
    /// holds a lock on each of its part files.
    pub fn remove_leftovers(&self, is_chosen: impl Fn(&str) -> bool) {
        for (name, path) in listed(&self.folder).chain(listed(&self.folder.join(".."))) {
            let target = name.strip_prefix('.').and_then(|name| name.rsplit_once(".roomgraph-"));
            if target.is_some_and(|(target, _)| is_chosen(target))
                && path.is_file()
                && let Ok(file) = File::open(&path)
                && file.try_lock().is_ok()
            {
                let _ = fs::remove_file(path);
            }
        }
    }
}
