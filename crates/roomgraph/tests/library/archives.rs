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
    assert_fails(bytes("a", &b"AC1032\0\0\0"[..]), "this is DWG");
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
