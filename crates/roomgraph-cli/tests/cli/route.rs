//! `route`, and the options that it shares with `convert`.

use crate::Folder;
use serde_json::json;

#[test]
fn json_has_the_length_the_cells_and_the_path() {
    let route = Folder::new().json("route clinic.geojson --from 2,2,0 --to 3,4,0 --json");
    assert_eq!(
        route,
        json!({
            "length": 2.2361, "seconds": 1.7, "cells": ["0.02"], "path": [[2.0, 2.0, 0.0], [3.0, 4.0, 0.0]],
            "steps": ["Start in Pharmacy (0.02), on level 0.", "In Pharmacy (0.02), go 2.2 m.", "Arrive in Pharmacy (0.02)."],
            "assumes": [], "verified": true,
        })
    );
}

#[test]
fn the_steps_go_to_stdout_and_the_route_to_each_file() {
    let folder = Folder::new();
    let run =
        folder.run("route clinic.geojson --from Meeting --to exit -o a.gml -o a.svg -o a.geojson");
    assert!(run.stdout.starts_with(" 1. Start in Meeting (1.12), on level 1.\n"));
    assert!(folder.read("a.gml").ends_with("</navi:Route>\n"));
    assert!(
        folder.read("a.geojson").contains("LineString") && folder.read("a.svg").contains("<svg")
    );
}

#[test]
fn with_no_way_the_status_is_1_and_the_message_says_why() {
    let folder = Folder::new();
    let run =
        folder.run("route clinic.geojson --from Lobby --to 1.11 --profile wheelchair -o a.svg");
    assert_eq!((run.status, &*run.stdout, folder.names().len()), (1, "", 1));
    assert!(run.stderr.contains("door \"d21\" is 0.70 m wide"));
}

#[test]
fn profiles_are_defined_and_changed_in_the_config_file() {
    let folder = Folder::new();
    folder.write(
        "a.toml",
        "[profiles.wheelchair]\nmin-width = 0.7\n[profiles.fire]\nelevators = false",
    );
    let cells = |profile: &str| {
        let command =
            "route clinic.geojson --from Pharmacy --to 1.11 --json --config a.toml --profile";
        folder.json(&format!("{command} {profile}"))["cells"].to_string()
    };
    assert!(cells("wheelchair").contains("0.10") && cells("fire").contains("0.09"));
    let run = folder.run("route clinic.geojson --from a --to b --config a.toml --profile bike");
    assert!(
        run.status == 2
            && run.stderr.contains("not one of walk, wheelchair, visitor, evacuation, fire\n")
    );
}

#[test]
fn subdivide_takes_its_mode_only_after_an_equals_sign() {
    let folder = Folder::new();
    let layers = |option: &str| {
        folder.json(&format!("convert {option} clinic.geojson -o a.gml --json"))["layers"].clone()
    };
    assert_eq!(layers("--subdivide")[1]["name"], "subspace");
    assert_eq!(layers("--subdivide=replace")[0]["nodes"], layers("--subdivide=layer")[1]["nodes"]);
}

#[test]
fn the_campus_example_leads_from_one_placed_plan_to_the_other() {
    let folder = Folder::new();
    for name in ["annex.geojson", "paths.geojson", "campus.toml"] {
        let path = format!("{}/../../examples/campus/{name}", env!("CARGO_MANIFEST_DIR"));
        folder.write(name, &std::fs::read_to_string(path).unwrap());
    }
    let command = "route clinic.geojson annex.geojson --config campus.toml --from Meeting --to A2";
    let route = folder.json(&format!("{command} --json"));
    assert!(route["steps"].to_string().contains("to the entrance of annex"), "{route}");
    assert!((90.0..130.0).contains(&route["length"].as_f64().unwrap()), "{route}");
    folder.write("campus.toml", &folder.read("campus.toml").replace("\"annex.", "\"anex."));
    assert!(folder.run(command).stderr.contains("\"anex.geojson\", but no input has that name"));
}

#[test]
fn every_question_shows_the_trust_line_and_writes_the_report() {
    for question in ["route --from Meeting --to exit", "analyse", "matrix --to exit"] {
        let folder = Folder::new();
        let run = folder.run(&format!("{question} --report report.json -- clinic.geojson"));
        assert!(run.status == 0 && run.stderr.starts_with("trust: sound;"), "{}", run.stderr);
        assert!(folder.read("report.json").contains("\"verdict\": \"sound\""));
    }
}
