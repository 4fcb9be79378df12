//! `roomgraph batch`.

use crate::Folder;

fn hut(id: &str) -> String {
    format!(
        r#"{{"type":"Feature","id":"{id}","geometry":{{"type":"Polygon","coordinates":[[[0,0],[4,0],[4,4],[0,4]]]}}}}"#
    )
}

fn with(names: &[&str]) -> Folder {
    let folder = Folder::new();
    names.iter().for_each(|name| folder.write(name, &hut(name)));
    folder
}

/// How many are written, are up to date, and fail.
fn counts(folder: &Folder, line: &str) -> [u64; 3] {
    let summary = folder.json(&format!("batch {line} --json"));
    ["written", "up_to_date", "failed"].map(|key| summary[key].as_u64().unwrap())
}

#[test]
fn a_bad_file_fails_alone() {
    let folder = with(&["in/a.geojson", "in/deep/b.json", "in/notes.txt"]);
    folder.write("in/bad.gml", "<CityModel><Building>");
    let run = folder.run("batch in clin*.geojson gone.ifc *.dxf --out-dir out -q");
    let errors: Vec<&str> =
        run.stderr.lines().map(|line| line.split(": ").nth(1).unwrap()).collect();
    assert_eq!((run.status, errors), (1, vec!["*.dxf", "in/bad.gml", "gone.ifc"]));
    assert_eq!(folder.names_in("out"), [".roomgraph", "a.gml", "b.gml", "clinic.gml"]);
    assert_eq!(folder.read("out/clinic.gml"), folder.run("convert clinic.geojson").stdout);
}

#[test]
fn only_what_has_changed_is_converted_again() {
    let folder = with(&["in/a.geojson", "in/b.geojson", "zones.json"]);
    let line = "in --out-dir out --layer z=zones.json";
    assert_eq!([counts(&folder, line), counts(&folder, line)], [[2, 0, 0], [0, 2, 0]]);
    folder.write("in/a.geojson", &hut("another"));
    assert_eq!(counts(&folder, line), [1, 1, 0]);
    folder.write("out/b.gml", "damaged");
    folder.write("out/.b.gml.roomgraph-AbCdEf", "what a killed run left");
    assert_eq!((counts(&folder, line), folder.names_in("out").len()), ([1, 1, 0], 3));
    folder.write("zones.json", &hut("another zone"));
    for more in ["", " --force", " --doors thin"] {
        assert_eq!(counts(&folder, &format!("{line}{more}")), [2, 0, 0], "{more}");
    }
}

#[test]
fn inputs_with_one_stem_stay_apart_also_across_runs() {
    let folder =
        with(&["x/plan.json", "y/plan.json", "y/Plan.geojson", "z/plan.json", "w/plan.json"]);
    folder.run("batch z --out-dir out");
    folder.run("batch w --out-dir out");
    folder.run("batch x y --out-dir out");
    let outputs = ["plan", "w-plan", "x-plan", "y-plan-json", "Plan-geojson"]
        .map(|name| folder.read(&format!("out/{name}.gml")));
    let inputs = ["z/plan.json", "w/plan.json", "x/plan.json", "y/plan.json", "y/Plan.geojson"];
    assert!(outputs.iter().zip(inputs).all(|(output, input)| output.contains(input)));
}

#[test]
fn outputs_may_lie_among_their_inputs() {
    let folder = with(&["in/a.gml"]);
    assert_eq!([0; 2].map(|_| counts(&folder, "in --out-dir in")), [[1, 0, 0], [0, 1, 0]]);
    assert_eq!((folder.read("in/a.gml"), folder.names_in("in").len()), (hut("in/a.gml"), 3));
}

#[test]
fn shards_share_out_the_inputs_whatever_else_there_is() {
    let names: Vec<String> = (0..12).map(|i| format!("in/{i}.json")).collect();
    let folder = with(&names.iter().map(String::as_str).collect::<Vec<_>>());
    let shares = [1, 2, 3].map(|k| counts(&folder, &format!("in --out-dir out --shard {k}/3")));
    assert!(shares.iter().all(|[written, known, _]| *written > 0 && *known == 0));
    assert_eq!(folder.names_in("out").len(), 13);
    folder.write("in/00.json", &hut("new"));
    assert_eq!(counts(&folder, "in --out-dir out --shard 2/3")[1], shares[1][0]);
    assert_eq!(folder.run("batch in --out-dir out --shard 0/3").status, 2);
}

#[test]
fn a_folder_can_be_one_building_with_several_outputs() {
    let folder = with(&["in/north/floor_0.json", "in/north/floor_1.json"]);
    folder.run("batch in/* --per-folder --out-dir out --format gml.gz,html --reports");
    assert_eq!(
        folder.names_in("out"),
        [".roomgraph", "north.gml.gz", "north.html", "north.report.json"]
    );
}

#[test]
fn a_city_gives_a_file_for_each_building() {
    let room = |x: u32| {
        let ring = format!(
            "<LinearRing><posList>{x} 0 0 {0} 0 0 {0} 4 0 {x} 4 0</posList></LinearRing>",
            x + 4
        );
        format!(
            "<interiorRoom>\n<Room><lod4MultiSurface><Polygon><exterior>{ring}</exterior></Polygon></lod4MultiSurface></Room></interiorRoom>"
        )
    };
    let members = [
        ("north/wing", room(0)),
        ("shed", String::new()),
        ("north/wing", room(9)),
        ("ruin", "<interiorRoom><Room/></interiorRoom>".into()),
    ];
    let members = members.map(|(id, rooms)| {
        format!("<cityObjectMember><Building id=\"{id}\">{rooms}</Building></cityObjectMember>\n")
    });
    let folder = Folder::new();
    folder.write(
        "city.gml",
        &format!(
            "<CityModel><boundedBy><Envelope srsName=\"EPSG:25832\"/></boundedBy>\n{}</CityModel>",
            members.concat()
        ),
    );
    let line = "city.gml --split-buildings --out-dir out";
    assert_eq!([0; 2].map(|_| counts(&folder, line)), [[2, 0, 1], [0, 2, 1]]);
    assert_eq!(
        folder.names_in("out"),
        [".roomgraph", "city.north_wing-3.gml", "city.north_wing.gml"]
    );
    let second = folder.read("out/city.north_wing-3.gml");
    assert!(
        second.contains("EPSG:25832")
            && second.contains("city.gml#line=5<")
            && !second.contains("\"C2\"")
    );

    folder.write("other/city.gml", &folder.read("city.gml"));
    folder.run("batch other --split-buildings --out-dir out");
    assert_eq!(
        folder.names_in("out")[3..],
        ["other-city.north_wing-3.gml", "other-city.north_wing.gml"]
    );
}

#[test]
fn no_source_is_written_over() {
    let folder = with(&["in/a.json", "in/a.gml", "out/a.geojson"]);
    folder.run("batch in/a.json --out-dir in");
    folder.run("batch in/a.json --out-dir out --format geojson --layer z=out/a.geojson");
    assert_eq!(["in/a.gml", "out/a.geojson"].map(|name| folder.read(name) == hut(name)), [true; 2]);
    assert_eq!([folder.names_in("in").len(), folder.names_in("out").len()], [4, 3]);
}

#[test]
fn earlier_outputs_are_no_inputs() {
    for out_dir in ["in", "in/out"] {
        let folder = with(&["in/a.geojson"]);
        for format in ["gml --reports", "json", "xml"] {
            assert_eq!(
                counts(&folder, &format!("in --out-dir {out_dir} --format {format}")),
                [1, 0, 0]
            );
        }
    }
}

#[test]
fn a_project_that_is_moved_stays_up_to_date() {
    let folder = with(&["old/in/a.geojson"]);
    folder.run("batch old/in --out-dir old/out");
    std::fs::rename(folder.0.path().join("old"), folder.0.path().join("new")).unwrap();
    assert_eq!(counts(&folder, "new/in --out-dir new/out"), [0, 1, 0]);
}

#[test]
fn strict_writes_the_report_of_a_model_that_it_refuses() {
    let folder = with(&["a.geojson"]);
    assert_eq!(counts(&folder, "a.geojson --out-dir out --strict --reports"), [0, 0, 1]);
    assert_eq!(folder.names_in("out"), [".roomgraph", "a.report.json"]);
}

#[test]
fn simultaneous_batches_keep_equal_stems_apart() {
    let names =
        Vec::from_iter((0..60).map(|i| format!("{}/{}.json", ["x", "y", "z"][i % 3], i / 3)));
    let folder = &with(&Vec::from_iter(names.iter().map(String::as_str)));
    std::thread::scope(|scope| {
        for input in ["x", "y", "z"] {
            scope.spawn(move || {
                assert_eq!(counts(folder, &format!("{input} --out-dir out")), [20, 0, 0])
            });
        }
    });
    let outputs = folder.names_in("out").split_off(1);
    let all = String::from_iter(outputs.iter().map(|name| folder.read(&format!("out/{name}"))));
    assert!(outputs.len() == 60 && names.iter().all(|name| all.contains(name)));
}

#[test]
fn the_part_file_of_a_live_run_stays() {
    let folder = with(&["a.json", "out/.a.gml.roomgraph-AbCdEf"]);
    let part = std::fs::File::open(folder.0.path().join("out/.a.gml.roomgraph-AbCdEf")).unwrap();
    part.lock().unwrap();
    folder.run("batch a.json --out-dir out");
    assert_eq!(folder.names_in("out"), [".a.gml.roomgraph-AbCdEf", ".roomgraph", "a.gml"]);
}

#[test]
fn an_analysed_batch_has_a_row_for_each_building_also_when_it_is_resumed() {
    let folder = with(&["=hut.geojson"]);
    folder.write("bad.gml", "<CityModel><Building>");
    let run = || folder.run("batch . --out-dir out --analyse --max-egress 500");
    let first = (run(), folder.read("out/summary.csv"));
    let columns = |line: &str| [0, 2, 4, 10].map(|i| line.split(',').nth(i).unwrap()).join(" ");
    let rows = Vec::from_iter(first.1.lines().map(columns));
    assert_eq!(
        [&rows[0], &rows[1], &rows[2]],
        ["building trust spaces failing", "'=hut doubtful 1 1", " failed  "]
    );
    assert!(rows[3].starts_with("clinic sound") && rows.len() == 4 && first.0.status == 1);
    assert!(run().stderr.contains("0 written, 2 up to date"));
    assert_eq!(folder.read("out/summary.csv"), first.1);
}

#[test]
fn the_table_of_buildings_replaces_no_file_of_the_user() {
    let folder = Folder::new();
    folder.write("out/summary.csv", "mine");
    assert_eq!(folder.run("batch clinic.geojson --out-dir out --analyse").status, 2);
    assert_eq!(folder.read("out/summary.csv"), "mine");
    assert_eq!(folder.run("analyse clinic.geojson --summary one.csv").status, 0);
    assert_eq!(folder.read("one.csv").lines().count(), 2);
}
