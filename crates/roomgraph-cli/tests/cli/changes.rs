//! Corrections files and `roomgraph diff`.

use crate::Folder;
use serde_json::json;

const RENAME: &str = "[[fix]]\nroom = 'Meeting'\nset.name = 'Board room'\n";

#[test]
fn corrections_are_a_dependency_and_can_fail_a_strict_run() {
    let folder = Folder::new();
    folder.write("own/fixes.toml", RENAME);
    folder.write("own/config.toml", "corrections = 'fixes.toml'");
    let line = "convert clinic.geojson --config own/config.toml --strict -o a.gml --depfile a.d";
    assert_eq!(folder.run(line).status, 0);
    assert!(
        folder.read("a.gml").contains("Board room")
            && folder.read("a.d").contains("own/fixes.toml")
    );
    folder.write("own/fixes.toml", &RENAME.repeat(2));
    let run = folder.run(line);
    assert!(
        run.status == 1 && run.stderr.contains("[correction-unmatched]: own/fixes.toml: line 4"),
        "{}",
        run.stderr
    );
}

#[test]
fn a_batch_follows_the_corrections_beside_an_input() {
    let folder = Folder::new();
    let run = || {
        let written = folder.json("batch . --out-dir out --json")["written"].clone();
        (written, folder.read("out/clinic.gml").contains("Board room"))
    };
    assert_eq!(run(), (json!(1), false));
    folder.write("clinic.corrections.toml", RENAME);
    assert_eq!([run(), run()], [(json!(1), true), (json!(0), true)]);
    folder.write("clinic.corrections.toml", "");
    assert_eq!(run(), (json!(1), false));
}

#[test]
fn diff_has_a_status_only_when_asked() {
    let folder = Folder::new();
    folder.write("fixes.toml", "[[fix]]\nroom = 'Meeting'\nset.name = 'Board room'");
    folder.run("convert clinic.geojson --subdivide=replace -o old.gml");
    folder.run("convert clinic.geojson --corrections fixes.toml -o new.gml");
    let lines = [
        "old.gml clinic.geojson --exit-code",
        "old.gml new.gml -o d.html",
        "old.gml new.gml --exit-code",
        "old.gml",
    ];
    assert_eq!(lines.map(|line| folder.run(&format!("diff {line}")).status), [0, 0, 1, 2]);
    let found = folder.json("diff old.gml new.gml --json");
    assert_eq!(found["cells"]["changed"].as_array().unwrap().len(), 1);
    assert_eq!([&found["connections"]["added"], &found["cut_off"]], [&json!([]); 2]);
    assert!(folder.read("d.html").contains("Board room"));
}

#[test]
fn a_placed_plan_does_not_differ_from_its_own_output() {
    let (folder, placed) = (Folder::new(), "--reference-point 13.7,51.0 --rotation 30");
    folder.run(&format!("convert clinic.geojson {placed} -o a.gml -o a.gpkg -o a.geojson"));
    folder.run("convert clinic.geojson -o local.gml");
    for pair in [
        "clinic.geojson a.gml",
        "a.gpkg clinic.geojson",
        "clinic.geojson a.geojson",
        "local.gml a.gml",
    ] {
        assert_eq!(folder.run(&format!("diff {pair} {placed} --exit-code")).status, 0, "{pair}");
    }
}
