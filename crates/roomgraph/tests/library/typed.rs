//! Typed places, queries, corrections, geometries, layers and errors.

use crate::support::{corridor, door, graph, options, plan, plan_with, room};
use roomgraph::geo_types::{self, Geometry, LineString, MultiPolygon, Point, Rect};
use roomgraph::{
    CellKind, Code, Converter, Correction, ErrorKind, Face, Feature, Format, Measure, Model,
    Options, Place, Profile, Traveller, chrono,
};
use std::error::Error as _;

/// Three rooms in a row, with an exit from the first.
fn row([a, b, c]: [&str; 3]) -> Vec<Feature> {
    let rooms = [room(a, [0., 0., 4., 4.]), room(b, [4., 0., 8., 4.]), room(c, [8., 0., 12., 4.])];
    [&rooms[..], &[door(0., 2.), door(4., 2.), door(8., 2.)]].concat()
}

fn end(model: &Model, to: Place) -> f64 {
    model.query().route("a", to).unwrap().path().last().unwrap()[0].round()
}

#[test]
fn a_typed_name_is_never_the_exit_or_a_point() {
    let model = plan(row(["a", "exit", "1,2"]));
    let places =
        [Place::name("exit"), Place::Exit, Place::name("1,2"), Place::Point([1., 2.], None)];
    assert_eq!(places.map(|to| end(&model, to)), [6., 0., 10., 1.]);
    let unknown = model.query().route("a", Place::name("3,2")).unwrap_err();
    assert_eq!(unknown.kind(), ErrorKind::UnknownPlace);

    let closed = model.query().closed(Place::name("exit"));
    assert!(closed.route("a", Place::Exit).is_ok() && closed.route("a", "1,2").is_err());
    let model = plan(row(["a", "all", "c"]));
    let matrix = model.query().matrix(&[Place::name("all")], &["all".into()]).unwrap();
    assert_eq!((matrix.starts().len(), matrix.goals().len()), (1, 3));
}

#[test]
fn a_query_starts_from_the_options_of_the_conversion() {
    let mut slow = Profile::default();
    slow.speed = Some(0.5);
    let model = plan_with(
        &options(|o| o.profiles = [("slow".to_owned(), slow.clone())].into()),
        row(["a", "b", "c"]),
    );
    for traveller in [Traveller::Named("slow".to_owned()), Traveller::Custom(slow)] {
        let query = model.query().traveller(traveller).by(Measure::Time).clearance(0.);
        assert_eq!(query.route("a", "b").unwrap().seconds().round(), 8.);
    }
    assert_eq!(model.query().max_egress(10.).analyse().unwrap().too_far().count(), 1);
    assert_eq!(model.query().clearance(-1.).analyse().unwrap_err().kind(), ErrorKind::Options);
}

#[test]
fn a_typed_time_applies_opening_hours() {
    let shop = room("shop", [4., 0., 8., 4.]).with("hours", "09:00-17:00");
    let model = plan([corridor("a", [0., 0., 4., 4.]), shop, door(4., 2.)]);
    let day = chrono::NaiveDate::from_ymd_opt(2026, 3, 2).unwrap();
    let is_open =
        |hour| model.query().time(day.and_hms_opt(hour, 0, 0).unwrap()).route("a", "shop");
    assert_eq!([10, 20].map(|hour| is_open(hour).is_ok()), [true, false]);
}

#[test]
fn typed_corrections_apply_as_their_entries_do() {
    let plain = || Converter::new(Options::default()).plan(row(["a", "b", "c"]));
    let annex = Rect::new((0., 4.), (4., 8.)).to_polygon();
    let corrections = [
        Correction::room(Place::name("a")).set("name", "The \"A\"\nroom").set("height", 2.5),
        Correction::door(Place::point([4., 2.], 0)).set("width", 1.2),
        Correction::remove(Place::point([8., 2.], 0)),
        Correction::connect("c", Place::Exit).at([12., 2.]),
        Correction::disconnect("a", Place::Exit),
        Correction::merge(["b", "c"]),
        Correction::split("c", &LineString::from(vec![(11., 0.), (11., 4.)])),
        Correction::add_room(&annex).set("id", "annex"),
        Correction::add_door([10., 4.]),
    ];
    for correction in corrections {
        let model = plain().correct([correction.clone()]).convert().unwrap();
        assert_eq!(model.report().with_code(Code::Corrected).count(), 1, "{correction}");
    }
    let model =
        plain().correct([Correction::remove("c"), Correction::remove("x")]).convert().unwrap();
    let unmatched = model.report().with_code(Code::CorrectionUnmatched).next().unwrap();
    assert_eq!((unmatched.file.as_deref(), unmatched.line), (Some("corrections"), Some(3)));
    let mut page = Vec::new();
    model.write(Format::Html, &mut page).unwrap();
    assert!(String::from_utf8(page).unwrap().contains(r#"remove = \"c\""#));
    let wrong = plain().correct([Correction::room("a").set("colour", "red")]).convert();
    assert_eq!(wrong.unwrap_err().kind(), ErrorKind::Options);
}

#[test]
fn a_typed_correction_joins_floors() {
    let floors = [room("low", [0., 0., 4., 4.]).level(0), room("high", [0., 0., 4., 4.]).level(1)];
    let stairs = Correction::connect("low", "high").by(CellKind::Stairs);
    let model =
        Converter::new(Options::default()).plan(floors).correct([stairs]).convert().unwrap();
    assert!(model.query().route("low", "high").is_ok());
}

#[test]
fn geo_geometries_are_features() {
    let square = |x: f64| Rect::new((x, 0.), (x + 4., 4.));
    let model = plan([
        Feature::geometry(square(0.)).id("a"),
        Feature::geometry(square(4.).to_polygon()).id("b"),
        Feature::geometry(MultiPolygon::from(square(8.).to_polygon())).id("c"),
        Feature::geometry(Point::new(0., 2.)),
        Feature::geometry(LineString::from(vec![(4., 1.5), (4., 2.5)])),
        Feature::geometry(geo_types::Line::new((8., 1.5), (8., 2.5))),
    ]);
    assert_eq!(graph(&model), graph(&plan(row(["a", "b", "c"]))));
}

fn cuboid(x: f64, top: f64) -> Feature {
    let corners = [[x, 0.], [x + 4., 0.], [x + 4., 4.], [x, 4.], [x, 0.]];
    let walls = corners.windows(2).map(|pair| {
        let ([x0, y0], [x1, y1]) = (pair[0], pair[1]);
        Face::new([[x0, y0, 0.], [x1, y1, 0.], [x1, y1, top], [x0, y0, top]])
    });
    Feature::solid(walls.chain([0., top].map(|z| Face::new(corners.map(|[x, y]| [x, y, z])))))
}

#[test]
fn solids_are_features() {
    let model = plan([cuboid(0., 2.5).id("a"), cuboid(4., 4.).id("b"), door(4., 2.), door(0., 2.)]);
    assert_eq!(Vec::from_iter(model.cells().map(|cell| cell.volume().round())), [40., 64.]);
    assert!(model.query().route("b", Place::Exit).is_ok());
}

#[test]
fn an_unusable_geometry_is_left_out_with_a_warning() {
    let unusable = [
        Feature::geometry(Geometry::GeometryCollection(Default::default())),
        Feature::geometry(MultiPolygon::new(vec![])).hole([[0., 0.]]),
        Feature::geometry(geo_types::Polygon::new(LineString::new(vec![]), vec![])),
        Feature::geometry(LineString::new(vec![])),
        Feature::geometry(geo_types::MultiPoint::new(vec![])),
        Feature::solid([]),
        Feature::solid([Face::new([]), Face::new([[1., 1., 1.]])]),
        cuboid(20., f64::NAN),
        cuboid(f64::INFINITY, 3.),
    ];
    for (i, feature) in unusable.into_iter().enumerate() {
        let model = plan([room("a", [0., 0., 4., 4.]), door(0., 2.), feature]);
        let spaces = model.cells().filter(|cell| cell.kind().is_space()).count();
        assert!(spaces == 1 && model.report().warning_count() > 0, "{i}");
    }
}

#[test]
fn an_unknown_layer_is_an_error_that_lists_the_known_ones() {
    let model = plan(row(["a", "b", "c"]));
    let layer = model.layer("connectivity").unwrap();
    assert_eq!((layer.cells().count(), layer.edges().count(), layer.edge_keys().len()), (3, 2, 2));
    let error = model.layer("conectivity").unwrap_err();
    assert!(error.kind() == ErrorKind::UnknownLayer && error.cause.ends_with("has connectivity"));
}

#[test]
fn an_error_has_the_io_error_as_its_source() {
    let unreadable = roomgraph::convert("no/such/file.geojson").unwrap_err();
    let unwritable = plan(row(["a", "b", "c"])).save("no/such/folder.gml").unwrap_err();
    for error in [unreadable, unwritable] {
        let source = error.source().and_then(|source| source.downcast_ref::<std::io::Error>());
        assert_eq!(source.map(std::io::Error::kind), Some(std::io::ErrorKind::NotFound));
        assert_eq!(error, error.clone());
    }
}
