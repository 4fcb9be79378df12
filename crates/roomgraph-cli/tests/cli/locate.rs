//! `locate`, and layers on the command line.

use crate::Folder;
use serde_json::json;

const WIFI: &str = include_str!("../../../../testdata/layers/wifi.geojson");

fn with_wifi() -> Folder {
    let folder = Folder::new();
    folder.write("wifi.geojson", WIFI);
    folder
}

#[test]
fn json_has_the_cells_of_all_layers() {
    let location =
        with_wifi().json("locate clinic.geojson --layer wifi=wifi.geojson --at 12,2,1 --json");
    assert_eq!(location["cells"], json!(["0.04", "ap-west", "ap-east"]));
    assert_eq!(location["semantic"]["floor"], "0");
}

#[test]
fn a_room_is_told_from_a_reference_as_text_and_as_a_file() {
    let folder = Folder::new();
    let run = folder.run("locate clinic.geojson --room Triage --reference Pharmacy -o at.gml");
    assert!(run.stdout.contains(
        "4.50 m from Pharmacy (0.02), at 90.0° from north and 0.0° up: right, next, adjacency"
    ));
    assert!(folder.read("at.gml").ends_with("</IndoorLocation>\n"));
}

#[test]
fn seen_lists_rooms_and_fails_if_there_are_none() {
    let folder = with_wifi();
    let command = "locate clinic.geojson --layer wifi=wifi.geojson --seen";
    assert_eq!(folder.json(&format!("{command} ap-west,ap-east --json"))["cells"][0], "0.04");
    assert_eq!(folder.run(&format!("{command} ap-west,ap-upper")).status, 1);
}

#[test]
fn paths_in_a_config_file_are_relative_to_it() {
    let folder = Folder::new();
    std::fs::create_dir(folder.0.path().join("site")).unwrap();
    folder.write("site/ap.json", WIFI);
    folder.write("site/a.toml", "layer = [\"ap=ap.json\"]\n[layer-class]\nap = \"tags\"\n[placement]\nreference-point = \"9,50\"");
    let report = folder.json("convert clinic.geojson --config site/a.toml -o a.gml --json");
    assert_eq!(
        (&report["layers"][1]["class"], &report["crs"]),
        (&json!("tags"), &json!("urn:ogc:def:crs:EPSG::32632"))
    );
}

#[test]
fn wrong_usage_has_status_2() {
    let folder = with_wifi();
    for (line, message) in [
        ("locate clinic.geojson", "--at"),
        ("locate clinic.geojson --at 1,2", "expected three numbers"),
        ("convert clinic.geojson --layer wifi.geojson", "must be NAME=FILE"),
        ("convert clinic.geojson --layer subspace=wifi.geojson", "that of a derived layer"),
        ("convert clinic.geojson --outdoor wifi.geojson --doors thin", "needs thick doors"),
        (
            "route clinic.geojson --from a --to b --layer w=wifi.geojson -o wifi.geojson",
            "named twice",
        ),
    ] {
        let run = folder.run(line);
        assert!(run.status == 2 && run.stderr.contains(message), "{line}: {}", run.stderr);
    }
}
