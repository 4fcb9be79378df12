//! Plans as CSV, Shapefiles and GeoPackages.

use crate::support::stored::{dbf, integers, reals, ring, shp};
use crate::support::*;
use roomgraph::{CellKind, Code, Converter, Options};

const CSV: &str = "id,name,width,wkt
a,Büro,,\"POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0))\"
b,Küche,,\"POLYGON ((4 0, 8 0, 8 4, 4 4, 4 0))\"
d,,1.5,POINT (4 2)
";

#[test]
fn a_table_reads_the_same_however_it_was_saved() {
    let semicolons =
        CSV.replace(", ", "~").replace(',', ";").replace('~', ", ").replace("1.5", "1,5");
    let utf16 =
        "\u{feff}".encode_utf16().chain(CSV.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    let texts = [
        semicolons.replace('"', ""),
        format!("Rooms of the annex,,,\n\n{}\n,,,\n", CSV.replace('\n', "\r\n")),
        CSV.replace('\n', "\r"),
        CSV.replace('"', ""),
        CSV.replace("POLYGON", "Polygon").replace("id,name", "ID , Name"),
    ];
    let encoded = [utf16, encoding_rs::WINDOWS_1252.encode(CSV).0.to_vec()];
    for content in texts.map(String::into_bytes).into_iter().chain(encoded) {
        assert_eq!(
            gml(&bytes("plan.csv", content).unwrap()),
            gml(&bytes("plan.csv", CSV).unwrap())
        );
    }
    assert_eq!(graph(&bytes("plan.csv", CSV).unwrap()), ["a-b"]);
}

#[test]
fn legacy_code_pages_are_guessed_or_set() {
    let pages =
        [(encoding_rs::SHIFT_JIS, "会議室とトイレの前"), (encoding_rs::GBK, "第一会议室和办公室")];
    for (encoding, name) in pages {
        let content = encoding.encode(&CSV.replace("Büro", name).replace("Küche", "b")).0.to_vec();
        let model = bytes("plan.csv", content).unwrap();
        assert_eq!(
            (cell(&model, "a").name(), reported(&model, Code::Encoding).len()),
            (Some(name), 1)
        );
    }
    let content =
        encoding_rs::KOI8_R.encode(&CSV.replace("Büro", "я").replace("Küche", "b")).0.to_vec();
    let model =
        files(&options(|o| o.encoding = Some("koi8-r".into())), &[("plan", content)]).unwrap();
    assert_eq!(cell(&model, "a").name(), Some("я"));
}

#[test]
fn a_faulty_row_is_reported_by_its_line() {
    let model = bytes("plan.csv", format!("{CSV}\nc,,,\"POLYGON ((0 0, NaN\"\n")).unwrap();
    let note = model.report().with_code(Code::RoomDropped).next().unwrap();
    assert_eq!((note.feature.as_deref(), note.place.as_deref()), (Some("c"), Some("line 6")));
}

#[test]
fn a_header_without_rows_is_an_error() {
    assert_fails(bytes("plan.csv", "id,name,wkt\n"), "a geometry column, but no rows");
}

#[test]
fn info_says_that_a_table_gave_no_features() {
    let table = "id,wkt\nc,\"POLYGON ((0 0, NaN\"\n";
    let converter =
        Converter::new(Options::default()).bytes("plan.csv", CSV).bytes("more.csv", table);
    let info = converter.info().unwrap().to_string();
    assert!(info.contains("features:   none\n"), "{info}");
}

#[test]
fn doors_may_be_columns_of_x_and_y() {
    let rooms = CSV.replace("d,,1.5,POINT (4 2)\n", "");
    assert_eq!(
        graph(&folder(&[("rooms.csv", &*rooms), ("doors.csv", "X;Y\n4,0;2,5")]).unwrap()),
        ["a-b"]
    );
}

#[test]
fn swiss_dwellings_are_recognised() {
    let text = "site_id,floor_id,area_id,entity_type,entity_subtype,geometry
1,77,5.0,area,CORRIDOR,\"POLYGON ((0 0, 2 0, 2 4, 0 4, 0 0))\"
1,77,6.0,area,NOT_DEFINED,\"POLYGON ((2.2 0, 6 0, 6 4, 2.2 4, 2.2 0))\"
1,77,6.0,feature,STAIRS,\"POLYGON ((4 0, 6 0, 6 2, 4 2, 4 0))\"
1,77,,opening,DOOR,\"POLYGON ((2 1, 2.2 1, 2.2 2, 2 2, 2 1))\"
1,77,,opening,WINDOW,\"POLYGON ((6 1, 6.2 1, 6.2 2, 6 2, 6 1))\"
1,77,,opening,ENTRANCE_DOOR,\"POLYGON ((0 1, -0.2 1, -0.2 2, 0 2, 0 1))\"";
    let model = bytes("flat.csv", text).unwrap();
    assert_eq!(
        (graph(&model).join(" "), cell(&model, "5").kind()),
        ("5-6 5-out".to_owned(), CellKind::Corridor)
    );
    assert_fails(bytes("flat.csv", text.replacen("1,77,6", "2,78,6", 1)), "it holds 2 sites");
}

#[test]
fn a_shapefile_may_have_any_attribute_names_and_any_winding() {
    let shapes = [
        vec![ring([1., 1., 2., 2.]), ring([0., 0., 4., 4.])],
        vec![ring([4., 0., 6., 4.])],
        vec![],
        vec![ring([0., 0., 4., 4.])],
    ];
    let table = dbf(
        "RM_NR|RM_NAME|ART|FLR_NUM\na|Anna|office|0\nb|Bert|corridor|0\nc|Carl|office|0\nd|Dora|office|1",
    );
    let model = folder(&[("x.SHP", shp(5, &shapes)), ("x.dbf", table)]).unwrap();
    let [a, b, d] = ["a", "b", "d"].map(|id| cell(&model, id));
    assert_eq!(
        (a.area(), a.name(), b.kind(), d.level()),
        (15.0, Some("Anna"), CellKind::Corridor, "1")
    );
    assert_eq!(reported(&model, Code::RoomDropped), ["c"]);
}

#[test]
fn a_shapefile_has_its_system_and_code_page_beside_it() {
    let prj = r#"PROJCS["JGD_2011_Japan_Zone_9",GEOGCS["GCS_JGD_2011",DATUM["D_JGD_2011",SPHEROID["GRS_1980",6378137.0,298.257222101]],
        PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",0.0],
        PARAMETER["Central_Meridian",139.8333333333333],PARAMETER["Scale_Factor",0.9999],PARAMETER["Latitude_Of_Origin",36.0],UNIT["Meter",1.0]]"#;
    let (shape, table) = (
        shp(5, &[vec![ring([0., 0., 4., 4.])]]),
        dbf(encoding_rs::SHIFT_JIS.encode("id|name\na|室").0),
    );
    let model = folder(&[
        ("x.shp", &shape[..]),
        ("x.dbf", &table),
        ("x.prj", prj.as_bytes()),
        ("x.cpg", b"932"),
    ])
    .unwrap();
    assert_eq!(
        (cell(&model, "a").name(), model.report().crs.as_deref()),
        (Some("室"), Some("urn:ogc:def:crs:EPSG::6677"))
    );
    assert_fails(
        folder(&[("x.shp", &shape[..150]), ("x.dbf", &table)]),
        "feature 1: the file is truncated",
    );
    assert_fails(
        folder(&[("x.shp", shape), ("x.dbf", dbf("id\na\nb"))]),
        "1 shapes, but its .dbf file has 2 rows",
    );
}

#[test]
fn japans_indoor_maps_take_their_levels_from_their_floors() {
    let [hall, stair] = [[0., 0., 8., 4.], [8., 0., 12., 2.]].map(|corners| vec![ring(corners)]);
    let model = folder(&[
        ("S_Floor.shp", shp(5, &[hall.clone(), hall.clone()])),
        ("S_Floor.dbf", dbf("id|ordinal|short_name\nf9|-1|B1F\nf1|1|1F")),
        ("S_Space.shp", shp(5, &[hall.clone(), stair.clone(), hall, stair, vec![ring([0., 4., 3., 7.])], vec![ring([3., 4., 6., 7.])]])),
        ("S_Space.dbf", dbf("id|category|floor_id|name\na|B029|f9|不明\ns|B021|f9|\nb|B019|f1|\nt|B021|f1|\nw|B010|f9|\nx|B026|f9|")),
    ]).unwrap();
    assert_eq!(graph(&model), ["a-s", "a-w", "b-t", "s-t"]);
    assert_eq!(reported(&model, Code::DoorInferred), ["w"]);
    assert_eq!(
        (model.report().levels.join(" "), cell(&model, "a").name()),
        ("B1F 1F".to_owned(), None)
    );
}

#[cfg(feature = "geopackage")]
fn geopackage(more: &str) -> Vec<u8> {
    let blob = |kind: usize, content: Vec<u8>| {
        [b"GP\0\x01\0\0\0\0\x01".to_vec(), integers([kind]), content].concat()
    };
    let square = blob(3, [integers([1, 5]), reals(&ring([0., 0., 4., 4.]))].concat());
    // Half a disc: an arc, and the line that closes it.
    let arc = [vec![1], integers([8, 3]), reals(&[[4., 0.], [6., 2.], [4., 4.]])].concat();
    let chord = [vec![1], integers([2, 2]), reals(&[[4., 4.], [4., 0.]])].concat();
    let apse = blob(10, [integers([1]), vec![1], integers([9, 2]), arc, chord].concat());
    let mut database = rusqlite::Connection::open_in_memory().unwrap();
    database.execute_batch(&format!(
        "CREATE TABLE gpkg_spatial_ref_sys (srs_id, organization, organization_coordsys_id, definition);
         CREATE TABLE gpkg_geometry_columns (table_name, column_name, srs_id);
         INSERT INTO gpkg_spatial_ref_sys VALUES (7, 'epsg', 25832, '');
         INSERT INTO gpkg_geometry_columns VALUES ('rooms', 'geom', 7), ('doors', 'shape', 7);
         CREATE TABLE rooms (id, geom); CREATE TABLE doors (shape); {more}"
    )).unwrap();
    database.execute("INSERT INTO rooms VALUES ('a', ?), ('b', ?)", [square, apse]).unwrap();
    database.execute("INSERT INTO doors VALUES (?)", [blob(1, reals(&[[4., 2.]]))]).unwrap();
    database.serialize("main").unwrap().to_vec()
}

#[test]
#[cfg(feature = "geopackage")]
fn a_geopackage_gives_all_its_tables_and_their_curves() {
    let model = bytes("plan.gpkg", geopackage("")).unwrap();
    assert_eq!(
        (graph(&model).join(""), model.report().crs.as_deref()),
        ("a-b".to_owned(), Some("urn:ogc:def:crs:EPSG::25832"))
    );
    assert_near(cell(&model, "b").area(), std::f64::consts::TAU, 0.02);
}

#[test]
#[cfg(feature = "geopackage")]
fn a_view_that_never_ends_is_refused() {
    let view = "CREATE VIEW v AS WITH RECURSIVE n(g) AS (SELECT 1 UNION ALL SELECT g FROM n) SELECT max(g) AS g FROM n;
        INSERT INTO gpkg_geometry_columns VALUES ('v', 'g', 7);";
    assert_fails(bytes("plan.gpkg", geopackage(view)), "takes too long");
}
