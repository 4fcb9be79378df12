//! Writes files so that none is ever left half written, and none replaces an input.

use crate::format::is_packed;
use crate::part_file::{self, PartFile};
use crate::{Error, ErrorKind, Format, Model};
use flate2::Compression;
use flate2::write::GzEncoder;
use roomgraph_model::Place;
use same_file::Handle;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

/// The path that stands for the standard input.
pub(crate) const STDIN: &str = "-";

/// Writes one file in the format of its extension.
pub(crate) fn save(
    mut outputs: Outputs,
    path: &Path,
    write: impl FnOnce(Format, &mut (dyn Write + Send)) -> io::Result<()>,
) -> Result<(), Error> {
    let format = Format::of(path)?;
    outputs.add(path, |out| write(format, out))?;
    outputs.commit()
}

/// Whether the path is a device or pipe, such as `/dev/null`, which must not be replaced.
pub(crate) fn is_device(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|meta| !meta.is_file() && !meta.is_dir())
}

/// Whether two paths lead to one regular file. Nothing else is opened, as opening a pipe may block.
pub(crate) fn is_same_file(a: &Path, b: &Path) -> bool {
    a.is_file() && b.is_file() && same_file::is_same_file(a, b).unwrap_or(false)
}

fn is_stdin(path: &Path) -> bool {
    path.is_file()
        && Handle::from_path(path)
            .is_ok_and(|file| Handle::stdin().is_ok_and(|stdin| stdin == file))
}

/// Files that are written beside their targets, and take their places once all are complete.
/// Dropped without [`Outputs::commit`], they leave nothing behind.
#[derive(Debug, Default)]
pub struct Outputs {
    ready: Vec<(PartFile, PathBuf)>,
    /// Absolute paths, as the working directory may change, or [`STDIN`].
    protected: Vec<PathBuf>,
}

impl Outputs {
    /// None yet.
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

    /// Protects every file that [`Model::outputs`] does.
    pub fn protect_inputs_of(&mut self, model: &Model) {
        self.protected.extend_from_slice(&model.protected.protected);
    }

    /// Fails, with [`ErrorKind::Options`], if one of the paths is a protected file. [`Self::add`] does
    /// the same for its own path; this tells before the first of several is begun.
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

    /// Has `write` make the content for `path`, which is packed by gzip if the name ends in `.gz`.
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
            // Through a symbolic link, it is the file behind it that is replaced.
            let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
            PartFile::beside(&target)
                .and_then(|file| fill(file.as_file()).map(|()| self.ready.push((file, target))))
        };
        result.map_err(|error| failure(path, &error))
    }

    /// Removes what killed runs had begun to write for a path.
    #[doc(hidden)]
    pub fn sweep(path: &Path) {
        part_file::sweep(&fs::canonicalize(path).unwrap_or_else(|_| path.to_owned()));
    }

    /// Removes all that this process has begun to write. It is about to end, and writes no more.
    #[doc(hidden)]
    pub fn abandon_all() {
        part_file::abandon_all();
    }

    /// Moves every file into its place.
    pub fn commit(self) -> Result<(), Error> {
        let persist = |(file, path): (PartFile, PathBuf)| {
            file.persist(&path).map_err(|error| failure(&path, &error))
        };
        self.ready.into_iter().try_for_each(persist)
    }
}

fn failure(path: &Path, error: &io::Error) -> Error {
    if let Some(own) = error.get_ref().and_then(|inner| inner.downcast_ref::<Error>()) {
        return Error::in_file(path.display(), Place::File, &own.cause).of_kind(own.kind());
    }
    let cause = match error.kind() {
        io::ErrorKind::NotFound => "its folder does not exist".to_owned(),
        io::ErrorKind::StorageFull => "the disk is full".to_owned(),
        kind if error.get_ref().is_some() && kind != io::ErrorKind::Other => kind.to_string(),
        _ => error.to_string(),
    };
    Error::in_file(path.display(), Place::File, format!("cannot be written: {cause}"))
        .of_kind(ErrorKind::Write)
}
