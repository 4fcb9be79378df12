//! Finds the corrections file that belongs to an input by its name.

use crate::output::paths::is_packed;
use roomgraph_read::{is_own_output, is_source};
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

/// Where the corrections of an input are kept, whether or not there are any: `STEM.corrections.toml`
/// beside it, or `STEM.PART.corrections.toml` for one building of it.
///
/// An output of roomgraph that has the stem of a source beside it already holds the corrections of
/// that source. Its own are in `STEM.EXTENSION.corrections.toml`.
///
/// ```
/// let path = roomgraph::corrections_beside("plans/ward.dxf.gz".as_ref(), None);
/// assert_eq!(path, Some("plans/ward.corrections.toml".into()));
/// ```
pub fn corrections_beside(input: &Path, part: Option<&str>) -> Option<PathBuf> {
    let [by_stem, by_name] = candidates(input, part)?;
    Some(if is_output_beside_source(input) { by_name } else { by_stem })
}

/// That file of a whole input, if it exists.
pub(crate) fn existing(input: &Path) -> Option<PathBuf> {
    // Most inputs have none, and are then not opened.
    candidates(input, None)?.iter().find(|file| file.is_file())?;
    corrections_beside(input, None).filter(|file| file.is_file())
}

fn candidates(input: &Path, part: Option<&str>) -> Option<[PathBuf; 2]> {
    if input == Path::new("-") {
        return None;
    }
    let input =
        if input.file_name().is_some() { input.to_owned() } else { input.canonicalize().ok()? };
    let file = |start: &OsStr| {
        let mut name = start.to_owned();
        part.inspect(|part| name.push(format!(".{part}")));
        name.push(".corrections.toml");
        input.with_file_name(name)
    };
    Some([file(&stem(&input)?), file(input.file_name()?)])
}

/// The name of a folder, or that of a file without its extension and any `.gz`.
fn stem(path: &Path) -> Option<OsString> {
    let plain = if is_packed(path) { path.with_extension("") } else { path.to_owned() };
    if path.is_dir() { path.file_name() } else { plain.file_stem() }.map(OsStr::to_owned)
}

fn is_output_beside_source(input: &Path) -> bool {
    let (folder, wanted) = (Path::new(".").join(input.with_file_name("")), stem(input));
    let is_its_source = |path: PathBuf| stem(&path) == wanted && is_source(&path);
    let entries = || folder.read_dir().into_iter().flatten().flatten();
    is_own_output(input) && entries().any(|entry| is_its_source(entry.path()))
}
