//! Reads options from a TOML file.

use crate::{Error, ErrorKind, Options};
use itertools::chain;
use roomgraph_model::Place;
use serde_json::Value;
use std::path::Path;

/// The options in a config file. Keys are the command line's options without their dashes.
/// Paths in it are relative to its folder.
pub fn read_config(path: impl AsRef<Path>) -> Result<Options, Error> {
    let (path, name) = (path.as_ref(), path.as_ref().display());
    let text = roomgraph_read::read_text(path)?;
    let options: Options = toml::from_str(&text).map_err(|error: toml::de::Error| {
        let line = |span: std::ops::Range<usize>| {
            1 + text.bytes().take(span.start).filter(|&b| b == b'\n').count()
        };
        let place = error.span().map_or(Place::File, |span| Place::Line(line(span) as u64));
        Error::in_file(name, place, error.message()).of_kind(ErrorKind::Options).caused_by(error)
    })?;
    let names_profile =
        toml::from_str::<toml::Table>(&text).is_ok_and(|table| table.contains_key("profile"));
    resolve_paths(with_egress_profile(options, names_profile), path)
}

/// A profile that is named explicitly, even the default one, is also used for egress.
fn with_egress_profile(mut options: Options, names_profile: bool) -> Options {
    if names_profile {
        options.egress_profile.get_or_insert_with(|| options.profile.clone());
    }
    options
}

/// The options of a config file, if any, with those of a JSON object over them. Tables are merged.
/// With a config file, the paths in that object have to be absolute.
#[doc(hidden)]
pub fn options_from_json(config: Option<&Path>, json: &str) -> Result<Options, Error> {
    let wrong = |error: &dyn std::fmt::Display| Error::new(error).of_kind(ErrorKind::Options);
    let mut all = Value::Null;
    if let Some(path) = config {
        read_config(path)?;
        all = toml::from_str(&roomgraph_read::read_text(path)?).map_err(|error| wrong(&error))?;
    }
    merge(&mut all, serde_json::from_str(json).map_err(|error| wrong(&error))?);
    let names_profile = all.get("profile").is_some();
    let options = serde_path_to_error::deserialize(all).map_err(|error| wrong(&error))?;
    let options = with_egress_profile(options, names_profile);
    let options = resolve_paths(options, config.unwrap_or(Path::new("")))?;
    options.validate().map(|()| options)
}

fn merge(old: &mut Value, new: Value) {
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => {
            new.into_iter()
                .for_each(|(key, value)| merge(old.entry(key).or_insert(Value::Null), value));
        }
        (old, new) => *old = new,
    }
}

/// Resolves relative paths against the folder of the config file.
fn resolve_paths(mut options: Options, path: &Path) -> Result<Options, Error> {
    let folder = path.parent().unwrap_or(Path::new(""));
    let files = chain!(&mut options.outdoor, &mut options.corrections, &mut options.previous);
    files.for_each(|file| *file = folder.join(&file));
    options.join.iter_mut().for_each(|entry| *entry = folder.join(&entry).display().to_string());
    let layers = options.layer_files().map_err(|error| {
        Error::in_file(path.display(), Place::File, error).of_kind(ErrorKind::Options)
    })?;
    let entry = |(name, file)| format!("{name}={}", folder.join(file).display());
    options.layer = layers.into_iter().map(entry).collect();
    Ok(options)
}
