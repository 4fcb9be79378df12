//! Checks which stages and crates import each other, by reading their source.

use std::fs;
use std::path::{Path, PathBuf};

const STAGES: [&str; 13] = [
    "linework",
    "georeference",
    "split",
    "recognise",
    "join",
    "spaces",
    "topology",
    "classify",
    "connect",
    "correct",
    "primal",
    "dual",
    "import",
];

fn sources(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] }).collect()
}

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// What some code of a stage uses but may not. `depth` is that of its module below the crate.
fn trespasses(code: &str, stage: &str, depth: usize) -> Vec<String> {
    let earlier = &STAGES[..STAGES.iter().position(|name| *name == stage).unwrap()];
    let is_type = |name: &str| name.starts_with(char::is_uppercase) && name != name.to_uppercase();
    let mut found = Vec::new();
    for (at, _) in code.match_indices("crate::") {
        let rest = &code[at + "crate::".len()..];
        // Visibility within the stage.
        if rest.strip_prefix(stage).is_some_and(|rest| rest.starts_with(')')) {
            continue;
        }
        let (module, rest) = rest.split_once("::").unwrap_or((rest, ""));
        let items = match rest.strip_prefix('{') {
            Some(list) => list.split('}').next().unwrap(),
            None => rest.split(|c: char| !is_word(c)).next().unwrap(),
        };
        let mut names = items.split(',').map(str::trim).filter(|name| !name.is_empty());
        let are_types = !items.is_empty() && names.all(is_type);
        if module != stage
            && !["shared", "enclose"].contains(&module)
            && !(earlier.contains(&module) && are_types)
        {
            found.push(format!("{module}::{items}"));
        }
    }
    let way_out = "super::".repeat(depth);
    found.extend(code.contains(&way_out).then_some(way_out));
    found
}

#[test]
fn a_stage_uses_only_the_result_types_of_earlier_ones() {
    for stage in STAGES {
        for path in sources(&root().join(stage))
            .iter()
            .filter(|path| !path.ends_with("tests.rs") && !path.ends_with("samples.rs"))
        {
            let depth = path.strip_prefix(root()).unwrap().iter().count();
            let depth = depth - usize::from(path.ends_with("mod.rs"));
            let code = fs::read_to_string(path).unwrap();
            assert_eq!(trespasses(&code, stage, depth), [""; 0], "in {}", path.display());
        }
    }
}

#[test]
fn trespasses_are_noticed() {
    let count = |code| trespasses(code, "topology", 2).len();
    assert_eq!(count("use crate::spaces::{Space, SpaceId}; use super::Door;"), 0);
    let faulty = [
        "use crate::spaces::{Space, build};",
        "use crate::spaces::LIMIT;",
        "use crate::spaces::*;",
        "crate::connect::Way",
        "use crate::{spaces::Space};",
        "use super::super::spaces;",
    ];
    assert_eq!(faulty.map(count), [1; 6]);
}

#[test]
fn the_crate_documentation_lists_the_stages_in_order() {
    let top = fs::read_to_string(root().join("lib.rs")).unwrap();
    let rows = top.lines().filter_map(|line| line.strip_prefix("//! | `")?.split('`').next());
    assert_eq!(Vec::from_iter(rows), STAGES);
}

#[test]
fn neither_readers_nor_queries_depend_on_the_derivation() {
    for name in ["read", "query", "write"] {
        let manifest = root().join(format!("../../roomgraph-{name}/Cargo.toml"));
        assert!(!fs::read_to_string(manifest).unwrap().contains("roomgraph-derive"), "{name}");
    }
}
