//! The rows of a joined table reach their rooms, or are reported.

use crate::support::*;
use roomgraph::{CellKind, Code, Converter, Error, Feature, Model, Options, Value};

fn wing() -> Vec<Feature> {
    let numbered =
        |id: &str, number: &str, x: f64| room(id, [x, 0., x + 4., 4.]).with("number", number);
    vec![
        numbered("a", "3.10", 0.),
        numbered("b", "3.2", 4.),
        numbered("c", "007", 8.),
        door(4., 2.),
        door(8., 2.).id("d"),
        door(0., 2.),
    ]
}

fn joined_to(
    mut options: Options,
    content: impl AsRef<[u8]>,
    column: &str,
    input: impl Fn(Converter) -> Converter,
) -> Result<Model, Error> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("rooms");
    std::fs::write(&path, content).unwrap();
    options.join = vec![format!("{}{column}", path.display())];
    input(Converter::new(options)).convert()
}

fn join(content: impl AsRef<[u8]>, column: &str) -> Result<Model, Error> {
    joined_to(Options::default(), content, column, |converter| converter.plan(wing()))
}

pub fn joined(content: &str) -> Model {
    join(content, "").unwrap()
}

fn unmatched(model: &Model) -> Vec<&str> {
    model
        .report()
        .with_code(Code::JoinUnmatched)
        .map(|note| note.place.as_deref().unwrap_or(""))
        .collect()
}

#[test]
fn the_column_that_matches_most_is_the_key() {
    let model = joined("Rooms;;\n\nSeats;Raum;Load\n7;3,1;2,5\n4;3.2;1\n2;3.9;1\nTotal;;4,5\n");
    let [a, b, c] = ["a", "b", "c"].map(|id| cell(&model, id));
    assert_eq!(
        [a, b, c].map(|room| room.attribute("Seats")),
        [Some(Value::Integer(7)), Some(Value::Integer(4)), None]
    );
    assert_eq!((a.attribute("Load"), a.number()), (Some(Value::Real(2.5)), Some("3.10")));
    assert_eq!(unmatched(&model), ["line 6"]);
}

#[test]
fn columns_name_type_and_restrict_rooms_and_doors() {
    let model =
        joined("id,name,type,access\na,Hall,corridor,\nb,Store,,staff\nc,,,card\nd,,,closed\n");
    assert_eq!(
        (cell(&model, "a").kind(), cell(&model, "b").name()),
        (CellKind::Corridor, Some("Store"))
    );
    assert!(way(&model, ["Hall", "c"], &Options::default()).contains("restricted"));
    let bad =
        Vec::from_iter(model.report().with_code(Code::BadValue).map(|note| note.place.as_deref()));
    assert_eq!((bad, unmatched(&model).len()), (vec![Some("line 4")], 0));
}

#[test]
fn a_mapped_column_leaves_other_rooms_their_names() {
    let options = options(|o| _ = o.attributes.insert("name".into(), "Tenant".into()));
    let model =
        joined_to(options, "id,Tenant\na,Baker\n", "", |converter| converter.plan(wing())).unwrap();
    assert_eq!(["a", "b"].map(|id| cell(&model, id).name()), [Some("Baker"), Some("3.2")]);
    assert_eq!(model.report().warning_count(), 0);
}

#[test]
fn a_level_tells_rooms_of_one_number_apart() {
    let floors = [0, 1].map(|level| {
        room(&format!("wc{level}"), [0., 0., 4., 4.]).with("number", "12").level(level)
    });
    let join = |table: &str| {
        joined_to(Options::default(), table, "", |converter| converter.plan(floors.clone()))
            .unwrap()
    };
    let model = join("nr,floor,by\n12,1,Ann\n");
    assert_eq!(
        ["wc0", "wc1"].map(|id| cell(&model, id).attribute("by")),
        [None, Some(Value::Text("Ann"))]
    );
    assert_eq!(unmatched(&join("nr,by\n12,Ann\n")), ["line 2"]);
}

#[test]
fn a_table_that_cannot_be_joined_says_why() {
    assert_fails(join("nr,by\n3.2,Ann\n", ":room"), "no column \"room\", only nr, by");
    assert_fails(join("nr,by\n3.2,Ann\n007,Bo\n3.10,Lee, Jo\n3.9,X\n3.8,Y\n", ":NR"), "line 4");
    assert_eq!(unmatched(&joined("nr,by\nx,Ann\n")), [""]);
    assert_eq!(unmatched(&joined("3.2,Ann\n007,Bo\n")), [""]);
}

#[test]
fn rows_are_joined_to_indoorgml_too() {
    let stored = gml(&plan(wing()));
    let model = joined_to(Options::default(), "nr,name\n3.2,Lab\n", "", |converter| {
        converter.bytes("in.gml", stored.clone())
    })
    .unwrap();
    assert_eq!((cell(&model, "b").name(), graph(&model).len()), (Some("Lab"), 3));
}

#[test]
#[cfg(feature = "spreadsheet")]
fn a_spreadsheet_keeps_its_types() {
    let number = |value: &str| {
        format!(r#"<table:table-cell office:value-type="float" office:value="{value}"/>"#)
    };
    let word = |text: &str| {
        format!(
            r#"<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>"#
        )
    };
    let rows = [[word("nr"), word("seats"), word("code")], [number("7"), number("4"), word("12")]];
    let rows =
        rows.map(|cells| format!("<table:table-row>{}</table:table-row>", cells.concat())).concat();
    let content = format!(
        r#"<office:document-content><table:table table:name="s">{rows}</table:table></office:document-content>"#
    );
    let files = [
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<m/>"),
        ("content.xml", &content),
    ];
    let model = join(stored::zip(&files), "").unwrap();
    let found = ["seats", "code"].map(|name| cell(&model, "c").attribute(name));
    assert_eq!(found, [Some(Value::Integer(4)), Some(Value::Text("12"))]);
    assert_fails(join(stored::zip(&files[..1]), ""), "the spreadsheet cannot be read");
}

#[test]
fn a_header_may_leave_a_column_unnamed() {
    let model = joined(",nr,by\n0,3.2,Ann\n1,007,Bo\n");
    assert_eq!(
        (cell(&model, "b").attribute("by"), unmatched(&model).len()),
        (Some(Value::Text("Ann")), 0)
    );
}

#[test]
fn a_table_that_is_cut_short_is_an_error() {
    let start = "nr,by,access\n3.2,Ann,public\n";
    let signs = [
        ("007,\"Bo", "leaves a quote open"),
        ("007,Bo", "has 2 of 3 cells"),
        ("007,Bo,", "has \"\" for \"access\""),
        ("007,Bo,priv", "has \"priv\" for \"access\""),
    ];
    for (last, sign) in signs {
        let cause = format!("rooms: line 3: the table is cut short: its last row {sign}");
        assert_fails(join(format!("{start}{last}"), ""), &cause);
    }
    for last in ["007,Bo,private", "007,Bo,no", "007,Bo,\n", "007,Bo\n"] {
        let model = joined(&format!("{start}{last}"));
        assert_eq!(cell(&model, "c").attribute("by"), Some(Value::Text("Bo")));
    }
}

/// Who is in room 6 of the buildings North and South.
fn occupants(table: &str, is_by_file: bool) -> [Option<String>; 2] {
    let input = |converter: Converter| {
        [("North", 0.), ("South", 20.)].into_iter().fold(converter, |converter, (name, x)| {
            let (file, attribute) = if is_by_file { (name, "wing") } else { ("plan", "bldg") };
            let properties = format!(r#""id":"{name}6","number":"6","{attribute}":"{name}""#);
            let text = collection(&[(properties, rectangle([x, 0., x + 4., 4.]))]);
            converter.bytes(&format!("{file}.geojson"), text)
        })
    };
    let model = joined_to(Options::default(), table, "", input).unwrap();
    ["North6", "South6"].map(|id| cell(&model, id).attribute("by").map(|name| name.to_string()))
}

#[test]
fn a_building_column_tells_rooms_of_one_number_apart() {
    for is_by_file in [false, true] {
        let both = occupants("Gebäude,nr,by\nsouth,6,Ann\nWest,6,Cy\nNorth,06,Bo\n", is_by_file);
        assert_eq!(both, [Some("Bo".into()), Some("Ann".into())]);
        assert_eq!(
            occupants("building,nr,by\nSouth,6,Ann\n", is_by_file),
            [None, Some("Ann".into())]
        );
    }
    assert_eq!(occupants("nr,by\n6,Ann\n", false), [None, None]);
}

#[test]
fn buildings_that_the_model_does_not_name_join_only_what_is_certain() {
    let model = joined("building,nr,by\nA,3.2,Ann\nB,3.2,Bo\nA,007,Cy\n");
    assert_eq!(
        ["b", "c"].map(|id| cell(&model, id).attribute("by")),
        [None, Some(Value::Text("Cy"))]
    );
    assert_eq!(unmatched(&model), ["line 2", "line 3"]);
}

#[test]
#[cfg(feature = "spreadsheet")]
fn every_sheet_with_the_same_header_is_joined() {
    let sheet = |(name, rows): (&str, [[&str; 2]; 2])| {
        let cell = |text| {
            format!(
                r#"<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>"#
            )
        };
        let rows = rows
            .map(|row| format!("<table:table-row>{}</table:table-row>", row.map(cell).concat()));
        format!(r#"<table:table table:name="{name}">{}</table:table>"#, rows.concat())
    };
    let sheets = [
        ("ground", [["nr", "by"], ["007", "Ann"]]),
        ("keys", [["nr", "lock"], ["3.10", "K1"]]),
        ("third", [["Nr", "By"], ["3.2", "Bo"]]),
    ];
    let content = format!(
        "<office:document-content>{}</office:document-content>",
        sheets.map(sheet).concat()
    );
    let files = [
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<m/>"),
        ("content.xml", &content),
    ];
    let model = join(stored::zip(&files), "").unwrap();
    let found = ["a", "b", "c"].map(|id| cell(&model, id).attribute("by"));
    assert_eq!(found, [None, Some(Value::Text("Bo")), Some(Value::Text("Ann"))]);
}

#[test]
fn the_buildings_of_a_city_model_are_known_by_their_names() {
    let building = |(name, x): (&str, u32)| {
        let ring = format!(
            "<LinearRing><posList>{x} 0 0 {0} 0 0 {0} 4 0 {x} 4 0</posList></LinearRing>",
            x + 4
        );
        let room = format!(
            "<Room id=\"{name}6\"><name>6</name><lod4MultiSurface><Polygon><exterior>{ring}</exterior></Polygon></lod4MultiSurface></Room>"
        );
        format!(
            "<cityObjectMember><Building><name>{name}</name><interiorRoom>{room}</interiorRoom></Building></cityObjectMember>"
        )
    };
    let city = format!("<CityModel>{}</CityModel>", [("A", 0), ("B", 20)].map(building).concat());
    let joined = |table: &str| {
        let input = |converter: Converter| converter.bytes("city.gml", city.clone());
        let model = joined_to(Options::default(), table, "", input).unwrap();
        ["A6", "B6"].map(|id| cell(&model, id).attribute("by").is_some())
    };
    assert_eq!(
        [joined("building,nr,by\nB,6,Ann\n"), joined("nr,by\n6,Ann\n")],
        [[false, true], [false; 2]]
    );
}

#[cfg(feature = "spreadsheet")]
fn xlsx(cells: &[(&str, &str)], padding: usize) -> Vec<u8> {
    let cell = |(at, text): &(&str, &str)| {
        format!(r#"<row><c r="{at}" t="inlineStr"><is><t>{text}</t></is></c></row>"#)
    };
    let (cells, padding) = (String::from_iter(cells.iter().map(cell)), " ".repeat(padding));
    let relation = |kind: &str, target: &str| {
        let kind =
            format!("http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}");
        format!(
            r#"<Relationships><Relationship Id="r1" Type="{kind}" Target="{target}"/></Relationships>"#
        )
    };
    let book = r#"<workbook><sheets><sheet name="s" sheetId="1" r:id="r1"/></sheets></workbook>"#;
    stored::zip(&[
        ("_rels/.rels", relation("officeDocument", "xl/workbook.xml")),
        ("xl/workbook.xml", book.to_owned()),
        ("xl/_rels/workbook.xml.rels", relation("worksheet", "worksheets/s.xml")),
        (
            "xl/worksheets/s.xml",
            format!("<worksheet><sheetData>{cells}{padding}</sheetData></worksheet>"),
        ),
    ])
}

#[test]
#[cfg(feature = "spreadsheet")]
fn a_stray_cell_in_the_last_row_of_a_workbook_is_one_more_row() {
    let cells = [("B2", "nr"), ("C2", "use"), ("B3", "007"), ("C3", "lab"), ("ZZ1048576", "x")];
    let model = join(xlsx(&cells, 0), ":nr").unwrap();
    assert_eq!(cell(&model, "c").attribute("use"), Some(Value::Text("lab")));
}

#[test]
#[cfg(feature = "spreadsheet")]
fn a_spreadsheet_that_would_fill_the_memory_is_refused() {
    assert_fails(join(xlsx(&[], 129 << 20), ""), "unpacks to more than its limit of 128 MiB");
    let value = r#"<table:table-cell office:value-type="float" office:value="1" table:number-columns-repeated="26"/>"#;
    let row = format!("<table:table-row>{value}</table:table-row>");
    let gap = r#"<table:table-row table:number-rows-repeated="1048000"><table:table-cell/></table:table-row>"#;
    let ods = |rows: String| {
        stored::zip(&[
            ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
            ("META-INF/manifest.xml", "<m/>"),
            ("content.xml", &format!(r#"<table:table table:name="s">{rows}</table:table>"#)),
        ])
    };
    assert_fails(join(ods(format!("{row}{gap}{row}")), ""), "the limit of 5000000 cells");
    assert_eq!(join(ods(format!("{row}{row}{gap}")), ":1").err().map(|error| error.cause), None);
}
