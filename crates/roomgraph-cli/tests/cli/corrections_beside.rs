//! `STEM.corrections.toml` beside an input applies in every command, and once.

use crate::Folder;

/// It matches only once, as the room has another name afterwards.
const RENAME: &str = "[[fix]]\nroom = 'Meeting'\nset.name = 'Board'\n";

fn corrected() -> Folder {
    let folder = Folder::new();
    folder.write("clinic.corrections.toml", RENAME);
    folder
}

#[test]
fn every_interface_applies_it() {
    let folder = corrected();
    let converted = folder.run("convert clinic.geojson -o - -o m.svg --depfile m.d").stdout;
    assert!(
        converted.contains(">Board<") && folder.read("m.d").contains("clinic.corrections.toml")
    );
    folder.run("batch clinic.geojson --out-dir out");
    assert_eq!(folder.read("out/clinic.gml"), converted);
    assert_eq!(folder.run("route clinic.geojson --from Board --to exit").status, 0);
    assert!(folder.run("analyse clinic.geojson --json").stdout.contains("\"Board\""));
    let model = roomgraph::convert(folder.0.path().join("clinic.geojson")).unwrap();
    assert!(model.cells().any(|cell| cell.name() == Some("Board")));
}

#[test]
fn it_can_be_turned_off() {
    let folder = corrected();
    assert!(
        folder.run("convert clinic.geojson --no-corrections-beside").stdout.contains(">Meeting<")
    );
    folder.run("batch clinic.geojson --out-dir out --no-corrections-beside");
    assert!(folder.read("out/clinic.gml").contains(">Meeting<"));
}

#[test]
fn it_is_read_once_and_after_the_named_file() {
    let folder = corrected();
    let read = |name: &str| {
        let mut options = roomgraph::Options::default();
        options.corrections = Some(folder.0.path().join(name));
        let converter =
            roomgraph::Converter::new(options).file(folder.0.path().join("clinic.geojson"));
        let files = converter.convert().unwrap().files_read().to_vec();
        Vec::from_iter(
            files.iter().map(|file| file.file_name().unwrap().to_str().unwrap().to_owned()),
        )
    };
    folder.write("fixes/first.toml", "");
    assert_eq!(
        read("fixes/../clinic.corrections.toml"),
        ["clinic.corrections.toml", "clinic.geojson"]
    );
    assert_eq!(
        read("fixes/first.toml"),
        ["first.toml", "clinic.corrections.toml", "clinic.geojson"]
    );
}

#[test]
fn an_output_beside_its_source_has_corrections_of_its_own() {
    let folder = corrected();
    folder.run("convert clinic.geojson -o clinic.gml");
    let applied = || {
        let model = roomgraph::convert(folder.0.path().join("clinic.gml")).unwrap();
        model.files_read().len() - 1
    };
    assert_eq!(applied(), 0);
    folder.write("clinic.gml.corrections.toml", "[[fix]]\nroom = 'Board'\nset.name = 'Band'\n");
    assert!(folder.run("convert clinic.gml").stdout.contains(">Band<"));
    for name in ["clinic.gml.corrections.toml", "clinic.geojson"] {
        std::fs::remove_file(folder.0.path().join(name)).unwrap();
    }
    assert_eq!(applied(), 1);
}

#[test]
fn a_previous_source_is_read_with_its_own() {
    let folder = Folder::new();
    folder.write("old.geojson", &folder.read("clinic.geojson"));
    folder.write("old.corrections.toml", "[[fix]");
    let run = folder.run("convert clinic.geojson --previous old.geojson");
    assert!(run.status == 1 && run.stderr.contains("old.corrections.toml"), "{}", run.stderr);
}

#[test]
fn a_batch_notices_a_new_one() {
    let folder = Folder::new();
    let written = || folder.json("batch clinic.geojson --out-dir out --json")["written"].clone();
    assert_eq!([written(), written()], [1, 0]);
    folder.write("clinic.corrections.toml", RENAME);
    assert_eq!([written(), written()], [1, 0]);
}
