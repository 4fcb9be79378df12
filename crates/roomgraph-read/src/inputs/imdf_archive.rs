//! Reads the files of an IMDF archive as plain JSON, for `check` and for the manifest.

use crate::file::name::imdf_name;
use crate::file::text::TextFile;
use crate::inputs::files::InputFiles;
use crate::inputs::format::Format;
use crate::syntax::json;
use itertools::Itertools;
use roomgraph_model::Error;
use serde_json::Value;
use std::path::Path;

/// The name of each file without its folder, and its content or why that cannot be read.
type Files = Vec<(String, Result<Value, String>)>;

fn parsed(file: &TextFile) -> Result<Value, String> {
    let text = file.whole().map_err(|error| error.cause)?;
    serde_json::from_str(&text)
        .map_err(|error| format!("line {}: {}", error.line(), json::plain(&error)))
}

/// The manifest of the archive, or null.
pub(crate) fn manifest(inputs: &InputFiles) -> Value {
    let found = inputs.manifests.iter().find(|file| imdf_name(&file.name) == Some("manifest.json"));
    found.and_then(|file| parsed(file).ok()).unwrap_or_default()
}

/// Reads the JSON files of an IMDF folder or zip archive. Returns `None` for any other path.
pub fn read_imdf(path: &Path) -> Result<Option<Files>, Error> {
    if !path.is_dir() && (!path.is_file() || Format::of(&TextFile::open(path)?) != Ok(Format::Zip))
    {
        return Ok(None);
    }
    let inputs = InputFiles::of(&[path])?;
    let files = inputs.members.iter().map(|member| &member.file).chain(&inputs.manifests);
    let files = files.filter_map(|file| Some((imdf_name(&file.name)?.to_owned(), parsed(file))));
    let files = Vec::from_iter(files.sorted_by(|a, b| a.0.cmp(&b.0)));
    Ok(Some(files).filter(|files| !files.is_empty()))
}
