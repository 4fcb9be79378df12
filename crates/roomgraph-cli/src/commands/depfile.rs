//! The rule by which Make and Ninja learn what an output was made from.

use crate::run::real;
use itertools::Itertools;
use std::path::{Path, PathBuf};

/// Each source also gets an empty rule, so that Make does not stop when one is deleted.
pub fn rule(targets: &[&PathBuf], sources: &[&Path]) -> String {
    // Writing an output touches its folder, which would then always be newer.
    let holds_target = |source: &Path| {
        source.is_dir() && targets.iter().any(|target| real(target).parent() == Some(&real(source)))
    };
    let sources = sources.iter().filter(|source| !holds_target(source));
    let sources = sources.map(|source| escaped(source)).collect_vec();
    let listed: String = sources.iter().map(|source| format!(" \\\n  {source}")).collect();
    let empty: String = sources.iter().map(|source| format!("{source}:\n")).collect();
    format!("{}:{listed}\n{empty}", targets.iter().map(|target| escaped(target)).join(" "))
}

fn escaped(path: &Path) -> String {
    let text = path.to_string_lossy().replace('$', "$$");
    let specials = [" ", "#", ":", ";", "*", "?", "["].into_iter();
    // With a plain equals sign, Make would take the rule for an assignment.
    specials
        .fold(text, |text, special| text.replace(special, &format!("\\{special}")))
        .replace('=', "$(strip =)")
}
