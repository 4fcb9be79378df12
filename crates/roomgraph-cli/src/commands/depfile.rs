//! The rule by which Make and Ninja learn what an output was made from.

use crate::run::real;
use itertools::Itertools;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};

/// Make reads a name differently on each side of the colon.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    Target,
    Prerequisite,
}

/// Each source also gets an empty rule, so that Make does not stop when one is deleted.
pub fn rule(targets: &[&PathBuf], sources: &[&Path]) -> String {
    // Writing an output touches its folder, which would then always be newer.
    let holds_target = |source: &Path| {
        source.is_dir() && targets.iter().any(|target| real(target).parent() == Some(&real(source)))
    };
    let sources = sources.iter().filter(|source| !holds_target(source)).collect_vec();
    let listed = sources.iter().map(|path| format!(" \\\n  {}", escaped(path, Side::Prerequisite)));
    let empty = sources.iter().map(|path| format!("{}:\n", escaped(path, Side::Target)));
    let targets = targets.iter().map(|path| escaped(path, Side::Target)).join(" ");
    format!("{targets}:{}\n{}", String::from_iter(listed), String::from_iter(empty))
}

/// A character that Make has no escape for becomes a wildcard that matches it.
fn escaped(path: &Path, side: Side) -> String {
    let mut text = path.to_string_lossy().replace(MAIN_SEPARATOR, "/");
    // Make takes `name(member)` for a member of an archive.
    if text.ends_with(')') && path.is_dir() {
        text += "/.";
    }
    // Expanding an escaped wildcard would undo the escape of a percent sign.
    let has_percent = text.contains('%');
    let escape = |(at, character): (usize, char)| match character {
        '$' => "$$".to_owned(),
        // These two are looked for before Make expands the line.
        '=' => "$(strip =)".to_owned(),
        ';' => r"$(strip \;)".to_owned(),
        '\\' => r"[\\]".to_owned(),
        '~' if at == 0 => "[~]".to_owned(),
        '&' if at + 1 == text.len() => "[&]".to_owned(),
        ' ' if at + 1 == text.len() => r"[\ ]".to_owned(),
        ' ' | '#' | ':' => format!("\\{character}"),
        '*' | '?' | '[' if !has_percent => format!("\\{character}"),
        '%' if side == Side::Target => r"\%".to_owned(),
        '|' if side == Side::Prerequisite => r"\|".to_owned(),
        char::REPLACEMENT_CHARACTER => "*".to_owned(),
        _ if character.is_ascii_control() => "?".to_owned(),
        _ => character.to_string(),
    };
    text.char_indices().map(escape).collect()
}

#[test]
fn each_side_has_its_own_special_characters() {
    let path = Path::new("50% a|b;c=d\t.dxf");
    assert_eq!(escaped(path, Side::Target), r"50\%\ a|b$(strip \;)c$(strip =)d?.dxf");
    assert_eq!(escaped(path, Side::Prerequisite), r"50%\ a\|b$(strip \;)c$(strip =)d?.dxf");
}
