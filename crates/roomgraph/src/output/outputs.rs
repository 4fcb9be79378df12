//! Writes files so that none is ever left half written, and none replaces an input.

use super::part_file::{self, PartFile};
use super::paths::{STDIN, is_device, is_packed, is_same_file, is_stdin};
use crate::{Error, ErrorKind, Format};
use flate2::Compression;
use flate2::write::GzEncoder;
use roomgraph_model::Place;

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

/// A set of output files. Each is written to a temporary file, and all are renamed once all are complete.
/// Dropped without [`Outputs::commit`], they leave nothing behind.
#[derive(Debug, Default)]
pub struct Outputs {
    ready: Vec<(PartFile, PathBuf)>,
    /// Absolute paths, as the working directory may change, or [`STDIN`].
    pub(crate) protected: Vec<PathBuf>,
}

impl Outputs {
    /// An empty set.
    pub fn new() -> Self {
        Self::default()
    }

    /// Refuses from now on to replace this file, by whatever path or link it is reached. The path `-`
    /// is the file that the standard input is redirected from.
    pub fn protect(&mut self, path: impl AsRef<Path>) {
        let path = path.as_ref();
        let absolute = std::path::absolute(path).ok().filter(|_| path != Path::new(STDIN));
        self.protected.push(absolute.unwrap_or_else(|| path.to_owned()));
    }

    /// Fails, with [`ErrorKind::Options`], if one of the paths is a protected file. [`Self::add`] does
    /// the same for its own path; this checks several before any is written.
    pub fn check(&self, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<(), Error> {
        let is_protected = |path: &Path| {
            self.protected.iter().any(|input| match input == Path::new(STDIN) {
                true => is_stdin(path),
                false => is_same_file(path, input),
            })
        };
        let Some(path) = paths.into_iter().find(|path| is_protected(path.as_ref())) else {
            return Ok(());
        };
        let cause = "it is read as an input, so no output may replace it; choose another name";
        Err(Error::in_file(path.as_ref().display(), Place::File, cause).of_kind(ErrorKind::Options))
    }

    /// Calls `write` for the content of `path`, which is compressed with gzip if the name ends in `.gz`.
    pub fn add(
        &mut self,
        path: impl AsRef<Path>,
        write: impl FnOnce(&mut (dyn Write + Send)) -> io::Result<()>,
    ) -> Result<(), Error> {
        let path = path.as_ref();
        self.check([path])?;
        let fill = |file: &File| {
            if is_packed(path) {
                let mut out = BufWriter::new(GzEncoder::new(file, Compression::new(3)));
                write(&mut out)?;
                return out.into_inner()?.finish().map(drop);
            }
            let mut out = BufWriter::new(file);
            write(&mut out)?;
            out.flush()
        };
        let result = if is_device(path) {
            File::create(path).and_then(|file| fill(&file))
        } else {
            // If the path is a symbolic link, its target is replaced.
            let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
            PartFile::beside(&target)
                .and_then(|file| fill(file.as_file()).map(|()| self.ready.push((file, target))))
        };
        result.map_err(|error| failure(path, error))
    }

    /// Removes the temporary files that killed runs left for a path.
    #[doc(hidden)]
    pub fn sweep(path: &Path) {
        part_file::sweep(&fs::canonicalize(path).unwrap_or_else(|_| path.to_owned()));
    }

    /// Removes this process's temporary files and blocks further ones. Call it just before exiting.
    #[doc(hidden)]
    pub fn abandon_all() {
        part_file::abandon_all();
    }

    /// Writes one file in the format of its extension.
    pub(crate) fn save(
        mut self,
        path: &Path,
        write: impl FnOnce(Format, &mut (dyn Write + Send)) -> io::Result<()>,
    ) -> Result<(), Error> {
        let format = Format::of(path)?;
        self.add(path, |out| write(format, out))?;
        self.commit()
    }

    /// Renames every file to its target.
    pub fn commit(self) -> Result<(), Error> {
        let persist = |(file, path): (PartFile, PathBuf)| {
            file.persist(&path).map_err(|error| failure(&path, error))
        };
        self.ready.into_iter().try_for_each(persist)
    }
}

fn failure(path: &Path, error: io::Error) -> Error {
    if let Some(inner) = error.get_ref().and_then(|inner| inner.downcast_ref::<Error>()) {
        return Error::in_file(path.display(), Place::File, &inner.cause).of_kind(inner.kind());
    }
    let cause = match error.kind() {
        io::ErrorKind::NotFound => "its folder does not exist".to_owned(),
        io::ErrorKind::StorageFull => "the disk is full".to_owned(),
        kind if error.get_ref().is_some() && kind != io::ErrorKind::Other => kind.to_string(),
        _ => error.to_string(),
    };
    Error::in_file(path.display(), Place::File, format!("cannot be written: {cause}"))
        .of_kind(ErrorKind::Write)
        .caused_by(error)
}
