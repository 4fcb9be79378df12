//! The attributes of the sources reach the library and the tables, with their types.

use crate::support::city::{self, cuboid, house};
use crate::support::*;
use roomgraph::Value::{Boolean, Integer, Real, Text};
use roomgraph::{Format, Model, Value};
use serde_json::json;

const A: [f64; 4] = [0., 0., 4., 4.];

fn attributes<'a>(model: &'a Model, id: &str) -> Vec<(&'a str, Value<'a>)> {
    cell(model, id).attributes().collect()
}

fn offices() -> Model {
    text(&collection(&[
        (
            r#""id":"a","Seats":4,"share":0.5,"wet":true,"Area":"big","area":1,"a\"b":"=1","building":"North""#,
            rectangle(A),
        ),
        (r#""id":"b","Seats":2,"share":1,"wet":"partly""#, rectangle([4., 0., 8., 4.])),
        (r#""id":"d","type":"door","rating":"T30""#, point(4., 2.)),
        (r#""id":"stray","type":"door""#, point(2., 2.)),
    ]))
}

#[test]
fn each_attribute_is_a_column_of_one_type() {
    let model = offices();
    let [a, b] = &rows(&model, "cell")[..] else { panic!() };
    let names =
        ["Seats", "share", "wet", "source_Area", "source_area_2", "a\"b", "building", "area"];
    let expected = [
        json!(4),
        json!(0.5),
        json!("true"),
        json!("big"),
        json!(1),
        json!("=1"),
        json!("North"),
        json!(16.0),
    ];
    assert_eq!(names.map(|name| a[name].clone()), expected);
    assert_eq!(b["share"].to_string(), "1.0");
    assert_eq!(
        [&rows(&model, "door")[0]["rating"], &rows(&model, "edge")[0]["rating"]],
        ["T30"; 2]
    );
    assert_eq!(model.connections().next().unwrap().attribute("rating"), Some(Text("T30")));
    let graph = written(&model, Format::GraphMl);
    assert!(graph.contains(r#"attr.name="Seats" attr.type="long""#) && graph.contains("a&quot;b"));
    assert!(!written(&model, Format::Html).contains("Seats"));
}

#[test]
#[cfg(feature = "geopackage")]
fn a_geopackage_has_the_attributes_and_the_diagnostics_and_gives_them_back() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.gpkg");
    offices().save(&path).unwrap();
    let database = rusqlite::Connection::open(&path).unwrap();
    let ask = |query: &str| database.query_row(query, [], |row| row.get::<_, String>(0)).unwrap();
    assert_eq!(
        ask("SELECT typeof(Seats) || typeof(share) || \"a\"\"b\" FROM cells"),
        "integerreal=1"
    );
    assert_eq!(
        ask("SELECT ref FROM diagnostics WHERE code = 'door-unused' AND geom NOT NULL"),
        "stray"
    );
    assert_eq!(
        ask("SELECT severity FROM diagnostics WHERE code = 'heights' AND geom IS NULL"),
        "assumption"
    );
    let again = roomgraph::convert(&path).unwrap();
    assert_eq!(
        (graph(&again).join(""), cell(&again, "a").attribute("Seats")),
        ("a-b".into(), Some(Integer(4)))
    );
}

#[test]
fn links_and_anchors_are_tables() {
    let plan = [room("a", A), door(0., 2.).id("x")];
    let model = layered(&Default::default(), &plan, &[("wifi", &[sensor("s", [2., 2.], 1.)])]);
    let (link, nodes) = (&rows(&model, "link")[0], rows(&model, "node"));
    assert_eq!(
        [&link["ref"], &link["type"], &link["to_layer"], &link["to_ref"]],
        ["a", "contains", "wifi", "s"]
    );
    assert_eq!(link["target"], nodes.last().unwrap()["id"]);
    let paths = collection(&[(r#""id":"path""#, line(&[[-5., -9.], [-5., 9.]]))]);
    let anchor =
        &rows(&anchored(&Default::default(), &plan, &[("p.geojson", &paths)]).unwrap(), "anchor")
            [0];
    assert_eq!([&anchor["ref"], &anchor["to_ref"], &anchor["key"]], ["x", "path", "x"]);
}

#[test]
fn a_table_of_text_gets_types_from_its_values() {
    let model = text("id;code;seats;load;wkt\n7;007;4;2,5;POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0))\n");
    let expected =
        [("id", Text("7")), ("code", Text("007")), ("seats", Integer(4)), ("load", Real(2.5))];
    assert_eq!(attributes(&model, "7"), expected);
}

#[test]
fn the_tags_of_a_map_are_kept_as_they_are() {
    let tags = r#""indoor":"room","level":"0","ref":"12","operator":"Ann","building":"yes""#;
    let model = text(&collection(&[(tags, rectangle([9., 50., 9.0001, 50.0001]))]));
    let room = model.cells().next().unwrap();
    assert_eq!(
        (room.attribute("operator"), room.number(), room.building()),
        (Some(Text("Ann")), Some("12"), None)
    );
}

#[test]
fn generic_attributes_have_the_types_of_their_elements() {
    let one = |kind: &str, name: &str, value: &str| {
        format!(r#"<{kind}Attribute name="{name}"><value>{value}</value></{kind}Attribute>"#)
    };
    let set = format!(
        r#"<genericAttributeSet name="s">{}</genericAttributeSet>"#,
        one("double", "load", "2.5")
    );
    let content = one("int", "seats", "4")
        + &one("string", "code", "7")
        + &set
        + &city::solid(&cuboid(A, 0., 3.));
    let model = text(&house(&[city::room("a", &content)]));
    assert_eq!(
        attributes(&model, "a"),
        [("seats", Integer(4)), ("code", Text("7")), ("load", Real(2.5))]
    );
}

#[test]
#[cfg(feature = "ifc")]
fn the_properties_of_a_space_override_those_of_its_type() {
    use crate::support::step::*;
    let set = |values: &[(&str, &str)]| {
        let all = values
            .iter()
            .map(|(name, value)| format!("{{PROPERTYSINGLEVALUE('{name}',$,{value},$)}}"));
        format!("{{PROPERTYSET('s',$,'Use',$,({}))}}", listed(all))
    };
    let shared = set(&[("Seats", "IFCINTEGER(9)"), ("Wet", "IFCBOOLEAN(.T.)")]);
    let quantities = "{ELEMENTQUANTITY('q',$,'Qto',$,$,({QUANTITYAREA('Net',$,$,15.5)}))}";
    let model = text(&ifc(&[
        &numbered(1, &space("a", A, 0.)),
        "{BUILDING('b',$,'Annex')}",
        &relation("DEFINESBYTYPE", "(#1)", &format!("{{SPACETYPE('t',$,$,$,$,({shared}))}}")),
        &relation(
            "DEFINESBYPROPERTIES",
            "(#1)",
            &set(&[("Seats", "IFCINTEGER(4)"), ("By", "IFCLABEL('Ann')")]),
        ),
        &relation("DEFINESBYPROPERTIES", "(#1)", quantities),
    ]));
    let expected = [
        ("Use.Wet", Boolean(true)),
        ("Use.Seats", Integer(4)),
        ("Use.By", Text("Ann")),
        ("Qto.Net", Real(15.5)),
    ];
    assert_eq!(attributes(&model, "a"), expected);
    assert_eq!(cell(&model, "a").building().as_deref(), Some("Annex"));
}

#[test]
#[cfg(feature = "dxf")]
fn a_room_has_the_attributes_of_its_stamp() {
    use crate::support::cad::*;
    let stamp = "0=INSERT 2=stamp 10=2 20=2 0=ATTRIB 2=DEPT 70=1 1=Sales 0=ATTRIB 2=ROOMNAME 1=Office 0=SEQEND";
    let model = text(&drawing(&blocks(&[("stamp", "")]), &[&outline("ROOMS", "A1", A), stamp]));
    assert_eq!(attributes(&model, "A1"), [("DEPT", Text("Sales")), ("ROOMNAME", Text("Office"))]);
}
