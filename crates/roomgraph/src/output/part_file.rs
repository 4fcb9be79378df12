//! The hidden temporary file, `.TARGET.roomgraph-XXXXXX`, that holds an output until it is complete.
//!
//! Its writer holds a lock on it, so one with no lock was left by a run that was killed.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use tempfile::NamedTempFile;

/// The number of random characters in the name.
const RANDOM: usize = 6;

static BEGUN: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

/// It is removed when it is dropped.
#[derive(Debug)]
pub(crate) struct PartFile(NamedTempFile, Entry);

/// Its place in [`BEGUN`].
#[derive(Debug)]
struct Entry(PathBuf);

impl Drop for Entry {
    fn drop(&mut self) {
        begun().remove(&self.0);
    }
}

fn begun() -> MutexGuard<'static, BTreeSet<PathBuf>> {
    BEGUN.lock().unwrap_or_else(PoisonError::into_inner)
}

fn folder_and_prefix(target: &Path) -> (&Path, String) {
    let folder =
        target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let name = target.file_name().unwrap_or_default().to_string_lossy();
    (folder, format!(".{}.roomgraph-", if name.len() < 200 { &name } else { "" }))
}

impl PartFile {
    /// With the permissions that the target has or would get.
    pub fn beside(target: &Path) -> io::Result<Self> {
        if target.is_dir() {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        let ((folder, prefix), mut begun) = (folder_and_prefix(target), begun());
        let create = |path: &Path| File::options().write(true).create_new(true).open(path);
        let file =
            tempfile::Builder::new().prefix(&prefix).rand_bytes(RANDOM).make_in(folder, create)?;
        // Where a file system has no locks, nothing is swept either.
        let _ = file.as_file().try_lock();
        if let Ok(old) = fs::metadata(target) {
            file.as_file().set_permissions(old.permissions())?;
        }
        let path = file.path().to_owned();
        begun.insert(path.clone());
        Ok(Self(file, Entry(path)))
    }

    pub fn as_file(&self) -> &File {
        self.0.as_file()
    }

    pub fn persist(self, target: &Path) -> io::Result<()> {
        let Self(file, _entry) = self;
        file.persist(target).map(drop).map_err(|failure| failure.error)
    }
}

pub(crate) fn sweep(target: &Path) {
    let (folder, prefix) = folder_and_prefix(target);
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let (name, path) = (entry.file_name(), entry.path());
        if name.to_string_lossy().strip_prefix(&prefix).is_some_and(|rest| rest.len() == RANDOM)
            && entry.file_type().is_ok_and(|kind| kind.is_file())
            && File::open(&path).is_ok_and(|file| file.try_lock().is_ok())
        {
            let _ = fs::remove_file(path);
        }
    }
}

pub(crate) fn abandon_all() {
    let begun = begun();
    begun.iter().for_each(|path| _ = fs::remove_file(path));
    // The list stays locked, so that no other thread begins a further one.
    std::mem::forget(begun);
}
