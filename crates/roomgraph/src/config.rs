//! Reads options from a TOML file.

use crate::{Error, Options};
use roomgraph_model::Place;
use std::path::Path;

/// The options in a config file. Keys are the command line's options without their dashes.
pub fn read_config(path: impl AsRef<Path>) -> Result<Options, Error> {
    let (path, name) = (path.as_ref(), path.as_ref().display());
    let text = roomgraph_read::read_text(path)?;
    toml::from_str(&text).map_err(|error: toml::de::Error| {
        let line = |span: std::ops::Range<usize>| {
            1 + text.bytes().take(span.start).filter(|&b| b == b'\n').count()
        };
        Error::in_file(
            name,
            error.span().map_or(Place::File, |span| Place::Line(line(span) as u64)),
            error.message(),
        )
    })
}
