//! Inputs that invite a wrong reading. Each is read rightly, or reported.

use crate::support::*;
use roomgraph::{CellKind, Code, Format, Model, Options};

fn flat() -> String {
    collection(&[
        (r#""id":"hall","type":"corridor""#, rectangle([0., 0., 6., 2.])),
        (r#""id":"wc","type":"room""#, rectangle([0., 2., 1.2, 3.6])),
        (r#""id":"study","name":"Study""#, rectangle([1.2, 2., 6., 5.])),
        (r#""type":"door""#, line(&[[0.2, 2.], [1., 2.]])),
        (r#""type":"door""#, point(3., 2.)),
        (r#""type":"door""#, point(6., 1.)),
    ])
}

const FLAT: [&str; 3] = ["hall-out", "hall-study", "hall-wc"];

fn messages(model: &Model, code: Code) -> String {
    Vec::from_iter(model.report().with_code(code).map(|note| note.message.as_str())).join("\n")
}

#[test]
fn the_name_of_a_file_gives_way_to_what_its_features_state() {
    for name in ["doors-fixed.geojson", "stairs_fixed.geojson", "walls.geojson"] {
        let model = bytes(name, flat()).unwrap();
        assert_eq!(
            (graph(&model), cell(&model, "study").kind()),
            (FLAT.map(String::from).to_vec(), CellKind::Room)
        );
    }
}

#[test]
fn a_mapping_that_matches_nothing_is_a_warning_if_it_looks_like_a_slip() {
    let mapped = |keys: &[&str]| {
        let entries = keys.iter().map(|key| (key.to_string(), "corridor".to_owned()));
        files(&options(|o| o.categories = entries.collect()), &[("in", flat())]).unwrap()
    };
    let by_name = mapped(&["STUDY", "Atrium"]);
    assert_eq!(cell(&by_name, "study").kind(), CellKind::Corridor);
    assert_eq!(by_name.report().warning_count(), 0);
    assert!(messages(&by_name, Code::MappingSpare).contains("Atrium"));
    assert!(messages(&mapped(&["wc", "Stduy"]), Code::MappingUnused).contains("\"Stduy\""));
    let attribute = options(|o| o.attributes = [("name".to_owned(), "TITEL".to_owned())].into());
    assert!(
        messages(&files(&attribute, &[("in", flat())]).unwrap(), Code::MappingUnused)
            .contains("TITEL")
    );
}

#[test]
fn json_behind_a_comment_or_a_fence_is_an_error() {
    for wrapped in ["// exported\n@", "/* a { b */ @", "```json\n@\n```\n"] {
        let (content, cause) = (
            wrapped.replace('@', &flat()),
            "plan.json: line 1: JSON cannot have comments or Markdown code fences",
        );
        assert_fails(bytes("plan.json", content.clone()), cause);
        assert_fails(folder(&[("plan.json", content)]), cause);
    }
}

#[test]
fn a_nul_in_a_table_is_an_error() {
    let table = "id,wkt\na\0,\"POLYGON ((0 0, 4 0, 4 4, 0 0))\"\n";
    assert_fails(bytes("plan.csv", table), "plan.csv: line 2: the text contains NUL characters");
    let unmarked = Vec::from_iter(flat().encode_utf16().flat_map(u16::to_le_bytes));
    assert_fails(bytes("plan.json", unmarked), "UTF-16 with a byte-order mark");
}

#[test]
fn a_faulty_first_row_is_no_header() {
    for first in ["TRIANGLE ((9 0, 9 4, 12 0, 9 0))", "pending"] {
        let model =
            text(&format!("id,wkt\nodd,\"{first}\"\na,\"POLYGON ((0 0, 4 0, 4 4, 0 0))\"\n"));
        assert_eq!(
            (label(model.cells().next().unwrap()), reported(&model, Code::RoomDropped)),
            ("a".to_owned(), vec!["odd".to_owned()])
        );
    }
}

#[test]
fn a_row_of_totals_is_no_sensor() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("wifi.csv");
    std::fs::write(&path, "id,x,y,radius\np,1,1,2\nq,2,1,2\nTotal,3,2,4\n").unwrap();
    let with_layer = options(|o| o.layer = vec![format!("wifi={}", path.display())]);
    let model = files(&with_layer, &[("in", flat())]).unwrap();
    let mut sensors = sorted(
        model.cells_of("wifi").flat_map(|cell| Vec::from_iter(cell.ids().map(String::from))),
    );
    sensors.dedup();
    assert_eq!(sensors, ["p", "q"]);
}

#[test]
fn our_own_tables_come_back_as_the_same_graph() {
    let samples = concat!(env!("CARGO_MANIFEST_DIR"), "/../../testdata");
    let mut formats = vec![Format::GeoJson];
    formats.extend(cfg!(feature = "geopackage").then_some(Format::GeoPackage));
    for (sample, options) in ["clinic.geojson", "cottage.gml"]
        .into_iter()
        .flat_map(|name| models().map(|own| (name, own)))
    {
        let model = roomgraph::Converter::new(options)
            .file(format!("{samples}/{sample}"))
            .convert()
            .unwrap();
        for &format in &formats {
            let mut content = Vec::new();
            model.write(format, &mut content).unwrap();
            let back = bytes("back", content).unwrap();
            assert_eq!(
                (graph(&back), &back.report().cells),
                (graph(&model), &model.report().cells)
            );
            assert_eq!(back.report().warning_count(), model.report().warning_count());
        }
    }
}

#[test]
fn an_extension_of_two_words_names_its_own_format() {
    assert!(Format::of("x.city.json").unwrap_err().cause.contains("CityJSON"));
    assert_eq!(
        ["x.geo.json", "city.json"].map(|name| Format::of(name).unwrap()),
        [Format::GeoJson, Format::IndoorJson]
    );
}

#[test]
fn messages_have_no_infinity_no_zero_and_no_word_twice() {
    let upstairs =
        plan([room("a", [0., 0., 4., 4.]).level("Level 2"), door(0., 2.).level("Level 2")]);
    let said = format!("{:#}", upstairs.report());
    assert!(
        said.contains("above the ground floor, which the input lacks")
            && said.contains("(Level 2, at"),
        "{said}"
    );
    let steps = upstairs.route("1,1,Level 2", "3,3,Level 2", &Options::default()).unwrap().steps()
        [0]
    .clone();
    assert!(steps.ends_with("on Level 2."), "{steps}");
    let corner = plan([room("a", [0., 0., 4., 4.]), room("b", [3.94, 3.94, 9., 9.])]);
    assert!(messages(&corner, Code::OverlapRemoved).contains("gives up a sliver"));
}
