//! Bad input and wrong usage: the status, the message, and no harm to what was there.

use crate::Folder;

const SHELL_ONLY: &str = "<CityModel xmlns=\"http://www.opengis.net/citygml/2.0\">\n\
    <cityObjectMember><Building><lod2Solid/></Building></cityObjectMember>\n</CityModel>";

#[test]
fn bad_input_fails_with_its_cause_and_leaves_the_old_output() {
    let cases = [
        (None, "in.gml: no such file"),
        (Some(""), "in.gml: the file is empty"),
        (Some(&SHELL_ONLY[..85]), "in.gml: line 2: the file is truncated"),
        (Some("{\"features\": [\n{\"type\""), "in.gml: line 2: the file is truncated"),
        (Some("rooms and doors"), "in.gml: the format is not known"),
        (
            Some("id;name;wkt\n"),
            "in.gml: the table has a header with a geometry column, but no rows",
        ),
        (Some("id;name\n"), "in.gml: this table has no geometry"),
        (Some("<a>\n<b></a>"), "in.gml: line 2: the XML is not well formed"),
        (Some("<html/>"), "in.gml: this XML is not CityGML"),
        (
            Some(r#"{"type":"Polygon","coordinates":[[["0","0"]]]}"#),
            "in.gml: feature 1: no feature has usable geometry",
        ),
        (Some(SHELL_ONLY), "in.gml: this CityGML has no interior"),
        (Some("{\"type\":\"Point\",\"coordinates\":[1,2]}"), "in.gml: there are no rooms"),
    ];
    for (content, message) in cases {
        let folder = Folder::new();
        content.inspect(|content| folder.write("in.gml", content));
        folder.write("out.gml", "old");
        let before = folder.names();
        let run = folder.run("convert in.gml -o out.gml -o out.svg");
        assert!(run.stderr.starts_with(&format!("error: {message}")), "{}", run.stderr);
        assert_eq!((run.status, &*folder.read("out.gml"), folder.names()), (1, "old", before));
    }
}

#[test]
fn if_one_output_cannot_be_written_none_is() {
    let folder = Folder::new();
    let run = folder.run("convert clinic.geojson -o a.gml -o nowhere/a.svg");
    assert_eq!(run.stderr, "error: nowhere/a.svg: cannot be written: its folder does not exist\n");
    assert_eq!((run.status, folder.names()), (1, vec!["clinic.geojson".to_owned()]));
}

#[test]
fn strict_writes_the_report_but_no_model() {
    let folder = Folder::new();
    folder.write("shut.json", r#"{"type":"Polygon","coordinates":[[[0,0],[4,0],[4,4],[0,4]]]}"#);
    let run = folder.run("convert shut.json --strict -o a.gml --report a.txt");
    assert_eq!(run.status, 1);
    assert_eq!(folder.names(), ["a.txt", "clinic.geojson", "shut.json"]);
    assert!(folder.read("a.txt").contains("warning[no-exit]"));
}

#[test]
fn wrong_usage_has_status_2() {
    let folder = Folder::new();
    folder.write("typo.toml", "\ndors = \"thin\"");
    folder.write("city.gml", "kept");
    for (line, message) in [
        ("convert", "<INPUT>"),
        ("convert clinic.geojson --doors wide", "possible values: auto, thin, thick"),
        ("convert clinic.geojson -o a.pdf", "a.pdf: the extension names no output format"),
        ("convert clinic.geojson --tolerance 20", "tolerance is 20"),
        ("convert clinic.geojson --config typo.toml", "typo.toml: line 2: unknown field `dors`"),
        ("convert city.gml -o city.gml", "city.gml is named twice"),
    ] {
        let run = folder.run(line);
        assert!(run.status == 2 && run.stderr.contains(message), "{line}: {}", run.stderr);
    }
}
