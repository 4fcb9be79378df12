//! What was stored with a release opens whole, and what was written against it runs.

use crate::support::{gml, graph, options, written};
use roomgraph::{Converter, Format, Severity, Version};
use std::io::Read;
use std::path::{Path, PathBuf};

#[path = "../../../../testdata/released/format-1/program.rs"]
mod program;

const SAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../testdata");

fn stored(name: &str) -> PathBuf {
    Path::new(SAMPLES).join("released/format-1").join(name)
}

fn stored_by_format_2(name: &str) -> PathBuf {
    Path::new(SAMPLES).join("released/format-2").join(name)
}

fn content(path: &Path) -> String {
    let (bytes, mut text) = (std::fs::read(path).unwrap(), String::new());
    match path.extension().is_some_and(|extension| extension == "gz") {
        true => flate2::read::GzDecoder::new(&bytes[..]).read_to_string(&mut text).unwrap(),
        false => (&bytes[..]).read_to_string(&mut text).unwrap(),
    };
    text
}

#[test]
fn the_released_program_gives_what_it_gave() {
    let scratch = tempfile::tempdir().unwrap();
    let (now, then) =
        (program::run(SAMPLES.as_ref(), scratch.path()), content(&stored("program.txt")));
    now.lines().zip(then.lines()).for_each(|(now, then)| assert_eq!(now, then));
    assert_eq!(now.lines().count(), then.lines().count());
}

#[test]
fn released_indoorgml_is_valid_and_comes_back_byte_for_byte() {
    let files = [
        ("cottage-1.0.gml", Version::V1_0),
        ("cottage-1.1.gml", Version::V1_1),
        ("cottage-2.0.gml", Version::V2_0),
        ("clinic-1.0.gml.gz", Version::V1_0),
        ("clinic-1.1.gml.gz", Version::V1_1),
        ("clinic-2.0.gml.gz", Version::V2_0),
        ("clinic-anchored.gml.gz", Version::V1_0),
        ("kiosk-bare.gml", Version::V1_0),
        ("studio-walls.gml.gz", Version::V1_0),
    ];
    for (name, version) in files {
        let path = stored("written").join(name);
        assert!(roomgraph::check(&path).unwrap().valid, "{name}");
        let model =
            Converter::new(options(|o| o.indoorgml = version)).file(&path).convert().unwrap();
        assert!(gml(&model) == content(&path), "{name}");
        let repairs =
            model.report().diagnostics.iter().filter(|note| note.severity == Severity::Repair);
        assert_eq!(repairs.count(), 0, "{name}");
    }
}

#[test]
fn released_surfaces_come_back_but_for_the_height_that_they_do_not_state() {
    let path = stored("written/lodge-thin.gml");
    assert!(roomgraph::check(&path).unwrap().valid);
    let usual = content(&path).replace("7 7 5.3</gml:upperCorner>", "7 7 5.5</gml:upperCorner>");
    assert!(gml(&roomgraph::convert(&path).unwrap()) == usual);
}

#[test]
fn released_files_with_the_easting_first_stay_where_they_are() {
    for (name, code, degrees) in
        [("stockholm-3006.gml", 3006, [18.1, 59.3]), ("tokyo-6677.gml", 6677, [139.7, 35.7])]
    {
        let path = stored("written").join(name);
        let (model, then) = (roomgraph::convert(&path).unwrap(), content(&path));
        assert!(roomgraph::check(&path).unwrap().valid && then.contains(&format!("EPSG:{code}")));
        let node = model.nodes("connectivity").next().unwrap().point;
        assert!(then.contains(&format!("<gml:pos>{} {} ", node[0], node[1])), "{name}");
        let place = model.locate(node, &[], &Default::default()).unwrap().absolute.degrees.unwrap();
        assert_eq!(place.map(|angle| (angle * 10.).round() / 10.), degrees);
    }
}

#[test]
fn released_tables_are_the_graph_of_their_source() {
    let source = roomgraph::convert(format!("{SAMPLES}/clinic.geojson")).unwrap();
    assert_eq!(graph(&roomgraph::convert(stored("written/clinic.gpkg")).unwrap()), graph(&source));
}

#[test]
fn released_indoorjson_is_the_model_of_its_source() {
    let path = stored("written/cottage.json");
    let model = roomgraph::convert(&path).unwrap();
    assert!(written(&model, Format::IndoorJson) == content(&path));
    assert_eq!(
        graph(&model),
        graph(&roomgraph::convert(format!("{SAMPLES}/cottage.gml")).unwrap())
    );
}

#[test]
fn the_tables_keep_their_released_columns() {
    let columns = |path: &Path| -> Vec<String> {
        let flags = rusqlite::OpenFlags::SQLITE_OPEN_READ_ONLY;
        let database = rusqlite::Connection::open_with_flags(path, flags).unwrap();
        let query = "SELECT table_name || '.' || name || ' ' || type \
            FROM gpkg_contents, pragma_table_info(table_name)";
        let mut query = database.prepare(query).unwrap();
        query.query_map([], |row| row.get(0)).unwrap().map(Result::unwrap).collect()
    };
    let scratch = tempfile::tempdir().unwrap();
    let path = scratch.path().join("clinic.gpkg");
    roomgraph::convert(format!("{SAMPLES}/clinic.geojson")).unwrap().save(&path).unwrap();
    let (now, then) = (columns(&path), columns(&stored("written/clinic.gpkg")));
    assert!(then.len() > 20);
    assert_eq!(Vec::from_iter(then.iter().filter(|column| !now.contains(column))), [""; 0]);
}

fn corrected_source() -> roomgraph::Model {
    let options = roomgraph::read_config(stored_by_format_2("venue.toml")).unwrap();
    Converter::new(options).file(stored_by_format_2("plan.geojson")).convert().unwrap()
}

#[test]
fn released_corrections_of_every_kind_apply() {
    let model = corrected_source();
    let count = |code| model.report().with_code(code).count();
    assert_eq!(
        [roomgraph::Code::Corrected, roomgraph::Code::CorrectionUnmatched].map(count),
        [15, 0]
    );
}

#[test]
fn released_outputs_have_the_connections_and_keys_of_their_source() {
    let source = corrected_source();
    for name in ["corrected.gml.gz", "corrected.gpkg", "corrected.geojson"] {
        let model = roomgraph::convert(stored_by_format_2("written").join(name)).unwrap();
        let [now, then] =
            [&source, &model].map(|model| crate::support::sorted(model.cell_keys().to_vec()));
        assert_eq!(now, then, "{name}");
        assert_eq!(graph(&model), graph(&source), "{name}");
    }
}

#[test]
fn a_released_imdf_archive_is_valid_and_has_the_connections_of_its_source() {
    let path = stored_by_format_2("written/corrected.imdf.zip");
    assert!(roomgraph::check(&path).unwrap().valid);
    let by_names = |model: &roomgraph::Model| {
        let name = |cell: roomgraph::Cell| format!("{}@{}", cell.name().unwrap(), cell.level());
        let pairs = model.connections().map(|way| {
            crate::support::pair(&name(way.from), &way.to.map(name).unwrap_or_default())
        });
        crate::support::sorted(pairs)
    };
    assert_eq!(by_names(&roomgraph::convert(&path).unwrap()), by_names(&corrected_source()));
}

#[test]
fn the_released_uuids_of_an_imdf_archive_are_made_again() {
    let ids = |bytes: Vec<u8>| {
        let (mut archive, mut ids) =
            (zip::ZipArchive::new(std::io::Cursor::new(bytes)).unwrap(), Vec::new());
        for i in 0..archive.len() {
            let file: serde_json::Value =
                serde_json::from_reader(archive.by_index(i).unwrap()).unwrap();
            ids.extend(
                file["features"]
                    .as_array()
                    .into_iter()
                    .flatten()
                    // That release wrote no units for walls.
                    .filter(|feature| feature["properties"]["category"] != "structure")
                    .map(|feature| feature["id"].to_string()),
            );
        }
        ids
    };
    let (mut now, then) =
        (Vec::new(), std::fs::read(stored_by_format_2("written/corrected.imdf.zip")).unwrap());
    corrected_source().write(Format::Imdf, &mut now).unwrap();
    assert_eq!(ids(now), ids(then));
}
