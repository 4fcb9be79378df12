//! Folders, archives, and the limits on them.

use crate::support::stored::{gzip, zip};
use crate::support::*;
use roomgraph::Code;

fn parts() -> [(&'static str, String); 2] {
    let rooms = [
        (r#""id":"a""#, rectangle([0., 0., 4., 4.])),
        (r#""id":"b""#, rectangle([4., 0., 8., 4.])),
    ];
    [("rooms.geojson", collection(&rooms)), ("doors.geojson", collection(&[("", point(4., 2.))]))]
}

#[test]
fn a_folder_a_zip_and_gzipped_files_give_one_graph() {
    let packed = parts().map(|(name, text)| (name, gzip(text.as_bytes())));
    let nested = zip(&[("inner.zip", zip(&parts()))]);
    for model in
        [folder(&parts()), bytes("plan", zip(&parts())), folder(&packed), bytes("plan", nested)]
    {
        assert_eq!(graph(&model.unwrap()), ["a-b"]);
    }
}

#[test]
fn what_else_lies_in_a_folder_is_passed_over_and_named() {
    let [rooms, doors] = parts().map(|(name, text)| (name, text.into_bytes()));
    let more = [
        ("notes.txt", b"hello".to_vec()),
        ("copy.zip", zip(&parts())),
        (".hidden", rooms.1.clone()),
    ];
    let model = folder(&[&[rooms, doors], &more[..]].concat()).unwrap();
    assert_eq!((graph(&model), model.cells().count()), (vec!["a-b".to_owned()], 2));
    let note = model.report().with_code(Code::FilesIgnored).next().unwrap();
    assert_eq!(note.message, r#"files that are not read: "notes.txt", "copy.zip""#);
}

#[test]
fn a_broken_member_fails_by_its_name() {
    let archive = zip(&[("x/rooms.geojson", &parts()[0].1[..150])]);
    assert_fails(
        bytes("plan.zip", archive),
        "plan.zip/x/rooms.geojson: line 1: the file is truncated",
    );
    assert_fails(
        bytes("plan.zip", zip(&[("a.txt", "hello")])),
        r#"no building in a known format, only "a.txt""#,
    );
    assert_fails(bytes("plan.zip", &zip(&parts())[..200]), "the zip archive cannot be read");
    assert_fails(bytes("plan.gz", &gzip(parts()[0].1.as_bytes())[..60]), "damaged or truncated");
}

#[test]
fn archives_that_swell_or_nest_are_refused() {
    let deep = (0..4).fold(zip(&parts()), |inner, _| zip(&[("inner.zip", inner)]));
    assert_fails(bytes("deep.zip", deep), "nested more than 3 deep");
    let swelling = gzip(&vec![b' '; 1 << 20]).repeat(130);
    assert_fails(bytes("swelling.gz", swelling), "unpacks to more than its limit");
    // The size that the directory states is enough to refuse it.
    let mut stated = zip(&parts());
    let entry = stated.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    stated[entry + 24..entry + 28].copy_from_slice(&(1u32 << 30).to_le_bytes());
    assert_fails(bytes("stated.zip", stated), "unpacks to more than its limit");
}

#[test]
fn formats_that_are_not_read_are_named() {
    assert_fails(bytes("a", &b"AC1032\0\0\0"[..]), "the DWG file is cut short");
    assert_fails(bytes("a", "<ifcXML/>"), "this is ifcXML");
    assert_fails(bytes("a", "a,b\n1,2"), "CSV with a column of WKT");
}

#[test]
fn an_outline_over_the_limit_of_vertices_is_reported() {
    let circle: Vec<[f64; 2]> =
        (0..100_001).map(|i| [f64::from(i).cos(), f64::from(i).sin()]).collect();
    let model = plan([room("a", [5., 0., 9., 4.]), roomgraph::Feature::polygon(circle).id("b")]);
    assert_eq!(reported(&model, Code::RoomDropped), ["b"]);
}

fn parts_and(more: &[(&'static str, &[u8])]) -> Result<roomgraph::Model, roomgraph::Error> {
    let parts = parts().map(|(name, text)| (name, text.into_bytes()));
    folder(&Vec::from_iter(
        parts.into_iter().chain(more.iter().map(|(name, content)| (*name, content.to_vec()))),
    ))
}

#[test]
fn a_damaged_input_in_a_folder_or_archive_is_an_error() {
    let damaged = [
        ("up.geojson", "", "the file is empty"),
        ("up.geojson", r#"{"type": "Featu"#, "line 1: the file is truncated"),
        ("up.gml", "<?xml version=\"1.0\"?>", "the file is truncated"),
        ("up.gml", "<model><part>", "line 1: the file is truncated"),
        ("up.ifc", "ISO-103", "the format is not known"),
        ("up.dwg", "AC1032\0\0", "the DWG file is cut short"),
        ("up.csv", "id,wkt\n", "the table has a header with a geometry column, but no rows"),
        ("up.csv", "id,x,y\n", "the table has a header with a geometry column, but no rows"),
        ("up.csv", "id,wkt\nc,\"POLY", "the table has a geometry column, but no WKT"),
        ("up.dbf", "\u{3}", "this is a part of a Shapefile whose .shp file is missing"),
    ];
    for (name, content, cause) in damaged {
        assert_fails(parts_and(&[(name, content.as_bytes())]), &format!("{name}: {cause}"));
        let archive = zip(&[parts()[0].clone(), (name, content.to_owned())]);
        assert_fails(bytes("plan.zip", archive), &format!("plan.zip/{name}: {cause}"));
    }
}

#[test]
fn well_formed_files_that_are_no_buildings_are_passed_over() {
    let workbook = zip(&[("settings.xml", "")]);
    let model = parts_and(&[
        ("style.json", br#"{"colour": "red"}"#),
        ("about.xml", b"<about><by/></about>"),
        ("staff.csv", b"room,by\na,Ann\n"),
        ("staff.ods", &workbook),
        ("site.prj", b"LOCAL_CS[]"),
        ("empty.txt", b""),
    ]);
    assert_eq!(graph(&model.unwrap()), ["a-b"]);
}

#[test]
#[cfg(feature = "dxf")]
fn a_dwg_is_passed_over_beside_its_export() {
    let drawing = cad::drawing("", &[&cad::outline("ROOMS", "A1", [0., 0., 4., 4.])]);
    let model = folder(&[("Plan.DWG", "AC1032\0\0"), ("plan.dxf", &drawing)]).unwrap();
    assert_eq!(model.cells().count(), 1);
}

#[test]
fn a_zip_beside_loose_files_is_read_but_for_their_copies() {
    let annex = collection(&[(r#""id":"c""#, rectangle([8., 0., 12., 4.])), ("", point(8., 2.))]);
    let archive = zip(&[parts()[0].clone(), ("annex.geojson", annex)]);
    let model = parts_and(&[("more.zip", &archive)]).unwrap();
    assert_eq!((graph(&model), model.cells().count()), (vec!["a-b".into(), "b-c".into()], 3));
}

#[test]
fn of_a_folder_of_outputs_each_model_is_read_once() {
    let model = parts_and(&[]).unwrap();
    let outputs =
        [("a.gml", gml(&model)), ("a.geojson", written(&model, roomgraph::Format::GeoJson))];
    for outputs in [&outputs[..], &outputs[1..]] {
        let again = folder(outputs).unwrap();
        assert_eq!((graph(&again), again.cells().count()), (vec!["a-b".to_owned()], 2));
    }
}
