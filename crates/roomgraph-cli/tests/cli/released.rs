//! The script of a release still runs, and finds every JSON field that it found then.

use crate::Folder;
use serde_json::Value;
use std::collections::BTreeSet;
use std::process::Command;

const RELEASES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../testdata/released");

/// The path and type of each value.
fn fields(value: &Value, path: &str) -> BTreeSet<String> {
    match value {
        Value::Object(map) => {
            map.iter().flat_map(|(key, value)| fields(value, &format!("{path}.{key}"))).collect()
        }
        Value::Array(list) => {
            list.iter().flat_map(|value| fields(value, &format!("{path}[]"))).collect()
        }
        other => BTreeSet::from([format!("{path}: {:?}", std::mem::discriminant(other))]),
    }
}

/// Runs the script, and returns its folder and the number of JSON files that were compared.
fn run_script(format: &str) -> (Folder, usize) {
    let (folder, release) = (Folder::new(), format!("{RELEASES}/{format}"));
    let mut script = Command::new("bash");
    script.arg(format!("{release}/commands.sh")).arg(env!("CARGO_BIN_EXE_roomgraph"));
    let run = script.current_dir(folder.0.path()).output().unwrap();
    assert!(run.status.success(), "{}", String::from_utf8_lossy(&run.stderr));
    let mut compared = 0;
    for entry in std::fs::read_dir(format!("{release}/written")).unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        assert!(folder.names().contains(&name), "{name}");
        if name.ends_with("json") {
            let [now, then] = [folder.read(&name), std::fs::read_to_string(entry.path()).unwrap()]
                .map(|text| fields(&serde_json::from_str(&text).unwrap(), ""));
            assert_eq!(Vec::from_iter(then.difference(&now)), [""; 0], "{name}");
            compared += 1;
        }
    }
    (folder, compared)
}

#[test]
fn the_script_of_format_1_runs_and_finds_its_fields() {
    assert_eq!(run_script("format-1").1, 11);
}

#[test]
fn the_script_of_format_2_finds_its_fields_and_gets_the_same_keys_and_stable_ids() {
    let (folder, compared) = run_script("format-2");
    assert_eq!(compared, 7);
    let identities = |table: &str| {
        let mut reader = csv::Reader::from_reader(table.as_bytes());
        let header = reader.headers().unwrap().clone();
        let columns = ["id", "gml_id", "key"]
            .map(|name| header.iter().position(|column| column == name).unwrap());
        Vec::from_iter(
            reader.records().map(|row| columns.map(|i| row.as_ref().unwrap()[i].to_owned())),
        )
    };
    for name in ["corrected.csv", "thin.csv", "studio.csv", "lodge.csv"] {
        let then = std::fs::read_to_string(format!("{RELEASES}/format-2/written/{name}")).unwrap();
        assert_eq!(identities(&folder.read(name)), identities(&then), "{name}");
    }
}
