//! Reads the sets of places on a command line, in which `@FILE` stands for the lines of a file.

use crate::run::Failure;
use std::path::Path;

/// The file that `@FILE` names. A key may start with `@` too.
pub fn list_file(set: &str) -> Option<&str> {
    set.strip_prefix('@').filter(|path| Path::new(path).exists() || !path.contains(','))
}

/// The entries of some sets, with each `@FILE` as its lines.
pub fn entries(sets: &[String]) -> Result<Vec<String>, Failure> {
    let mut all = Vec::new();
    for set in sets {
        let Some(path) = list_file(set) else {
            all.push(set.clone());
            continue;
        };
        let text = std::fs::read_to_string(path)
            .map_err(|error| format!("{path}: cannot be read: {error}"))?;
        let lines = text.trim_start_matches('\u{feff}').split(['\n', '\r']).map(str::trim);
        let before = all.len();
        all.extend(lines.filter(|line| !line.is_empty()).map(str::to_owned));
        if all.len() == before {
            return Err(format!("{path}: it names no place").into());
        }
    }
    Ok(all)
}
