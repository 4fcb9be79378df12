//! Names the outputs, so that none takes the place of another or of an input.

use super::inputs::Found;
use super::stamp::{Stamps, hash};
use super::summary::TABLE;
use crate::run::real;
use itertools::Itertools;
use std::path::{Path, PathBuf};

/// The stem, and then ever longer names: with the folder, the extension, both, and a hash of the path.
fn candidates(input: &Path) -> [String; 5] {
    let whole = std::path::absolute(input).unwrap_or(input.to_owned());
    let whole = if whole.file_name().is_some() { whole } else { real(input) };
    let is_packed = whole.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"));
    let plain = if is_packed { whole.with_extension("") } else { whole };
    let text =
        |part: Option<&std::ffi::OsStr>| part.unwrap_or_default().to_string_lossy().into_owned();
    let (stem, folder) = (text(plain.file_stem()), text(plain.parent().and_then(Path::file_name)));
    let typed = text(plain.file_name()).replace('.', "-");
    let code = hash(real(input));
    [
        stem.clone(),
        format!("{folder}-{stem}"),
        typed.clone(),
        format!("{folder}-{typed}"),
        format!("{stem}-{code:016x}"),
    ]
}

/// A name for each input. An input keeps the name that an earlier run gave it.
pub fn assign(found: &Found, folder: &Path, extensions: &[&str], stamps: &Stamps) -> Vec<String> {
    let inputs = &found.inputs;
    let all: Vec<[String; 5]> = inputs.iter().map(|input| candidates(input)).collect();
    // Among inputs, any file that the batch has not written may be somebody's source.
    let out_dir = real(folder);
    let is_near = |input: PathBuf| input.parent() == Some(&out_dir) || out_dir.starts_with(&input);
    let is_among_inputs = inputs.iter().map(|input| real(input)).any(is_near);
    let is_source = |file: &Path| {
        found.others.contains(&real(file))
            || (is_among_inputs && file.exists() && !stamps.is_output(file))
    };
    // Some file systems ignore case.
    let wanted =
        all.iter().flat_map(|names| names.iter().map(|name| name.to_lowercase()).unique()).counts();
    let choose = |(input, names): (&PathBuf, &[String; 5])| {
        let is_input = |name: &str| {
            extensions.iter().any(|end| is_source(&folder.join(format!("{name}.{end}"))))
        };
        let had_before = |name: &&String| stamps.owner(name) == Some(&real(input));
        let is_free = |name: &&String| {
            wanted[&name.to_lowercase()] == 1
                && stamps.owner(name).is_none_or(|owner| !owner.exists())
        };
        let is_table = |name: &str| {
            extensions.contains(&"csv")
                && name.to_lowercase().trim_end_matches(|c: char| c == '-' || c.is_ascii_digit())
                    == TABLE
        };
        let usable = || names.iter().filter(|name| !is_input(name) && !is_table(name));
        usable().find(had_before).or_else(|| usable().find(is_free)).unwrap_or(&names[4]).clone()
    };
    inputs.iter().zip(&all).map(choose).collect()
}

/// A building's id as the last part of a name. It has no dot, so no two inputs give the same name.
pub fn safe(id: &str) -> String {
    id.chars().take(60).map(|c| if c.is_alphanumeric() || c == '-' { c } else { '_' }).collect()
}
