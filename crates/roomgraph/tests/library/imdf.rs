//! IMDF, as GeoJSON and as Shapefiles.

use crate::support::stored::{dbf, ring, shp, zip};
use crate::support::*;
use roomgraph::{CellKind, Code, Model};

pub fn features(kind: &str, all: &[(&str, &str, String)]) -> String {
    let feature = |(id, properties, geometry): &(&str, &str, String)| {
        format!(
            r#"{{"id":"{id}","type":"Feature","feature_type":"{kind}","properties":{{{properties}}},"geometry":{geometry}}}"#
        )
    };
    format!(
        r#"{{"type":"FeatureCollection","features":[{}]}}"#,
        all.iter().map(feature).collect::<Vec<_>>().join(",")
    )
}

fn archive() -> Vec<(&'static str, String)> {
    let (whole, stair) = (rectangle([0., 0., 10., 4.]), rectangle([8., 0., 10., 4.]));
    let levels = [
        ("z", r#""ordinal":0,"short_name":{"de":"EG"}"#, whole.clone()),
        ("y", r#""ordinal":1,"short_name":{"de":"OG"}"#, whole.clone()),
    ];
    let units = [
        ("a", r#""category":"office","level_id":"z","name":null"#, rectangle([0., 0., 4., 4.])),
        ("h", r#""category":"walkway","level_id":"z""#, rectangle([4., 0., 8., 4.])),
        ("s", r#""category":"stairs","level_id":"z""#, stair.clone()),
        ("t", r#""category":"stairs","level_id":"y""#, stair),
        ("v", r#""category":"opentobelow","level_id":"y""#, rectangle([4., 0., 8., 4.])),
        ("c", r#""category":"column","level_id":"z""#, rectangle([1., 1., 1.5, 1.5])),
    ];
    vec![
        ("manifest.json", r#"{"version":"1.0.0"}"#.to_owned()),
        ("level.geojson", features("level", &levels)),
        ("unit.geojson", features("unit", &units)),
        (
            "opening.geojson",
            features(
                "opening",
                &[("d", r#""category":"automobile","level_id":"z""#, line(&[[4., 1.], [4., 2.]]))],
            ),
        ),
        (
            "footprint.geojson",
            features("footprint", &[("f", r#""category":"ground""#, whole.clone())]),
        ),
        ("lawn.geojson", features("lawn", &[("l", "", whole)])),
        ("anchor.geojson", features("anchor", &[("n", r#""unit_id":"a""#, point(2., 2.))])),
        (
            "occupant.geojson",
            features(
                "occupant",
                &[("o", r#""anchor_id":"n","name":{"en":"Bursar"}"#, "null".to_owned())],
            ),
        ),
    ]
}

#[test]
fn an_archive_gives_units_on_their_levels_with_their_occupants() {
    let mut packed = archive();
    packed.push(("__MACOSX/._unit.geojson", archive()[2].1.clone()));
    for model in [
        folder(&archive()),
        bytes("venue.zip", zip(&packed)),
        files(&Default::default(), &archive()[1..]),
    ] {
        let model = model.unwrap();
        assert_eq!(graph(&model), ["a-h", "h-s", "s-t"]);
        assert_eq!(
            (model.cells().count(), model.report().levels.join(" ")),
            (5, "EG OG".to_owned())
        );
        assert_eq!((cell(&model, "a").name(), cell(&model, "a").area()), (Some("Bursar"), 15.75));
        assert_eq!(cell(&model, "v").kind(), CellKind::Void);
    }
}

#[test]
fn each_building_has_its_own_ground_floor_and_labels_that_clash_give_way() {
    let [near, far] = [0., 50.].map(|x| rectangle([x, 0., x + 4., 4.]));
    let levels = [
        ("p", r#""ordinal":0,"short_name":{"en":"1"}"#, near.clone()),
        ("q", r#""ordinal":1,"short_name":{"en":"1"}"#, far.clone()),
    ];
    let units = [
        ("a", r#""category":"room","level_id":"p""#, near),
        ("b", r#""category":"room","level_id":"q""#, far),
    ];
    let door = ("d", r#""category":"pedestrian","level_id":"q""#, line(&[[54., 1.], [54., 2.]]));
    let model = folder(&[
        ("1.json", features("level", &levels)),
        ("2.json", features("unit", &units)),
        ("3.json", features("opening", &[door])),
    ])
    .unwrap();
    assert_eq!(
        (graph(&model).join(""), model.report().levels.join(" ")),
        ("b-out".to_owned(), "0 1".to_owned())
    );
}

#[test]
fn shapefiles_have_their_names_cut_to_ten_letters() {
    let [a, b] = [0., 4.].map(|x| vec![ring([x, 0., x + 4., 4.])]);
    let model = folder(&[
        ("Levels.shp", shp(5, std::slice::from_ref(&a))),
        ("Levels.dbf", dbf("LEVEL_ID|ORDINAL|SHORT_NAME\nz|0|{\"en\": \"G\"}")),
        ("Units.shp", shp(5, &[a, b])),
        ("Units.dbf", dbf("UNIT_ID|LEVEL_ID|CATEGORY|NAME|RESTRICTIO\na|z|walkway||\nb|z|room|{\"en\": \"Safe\"}|employeesonly")),
        ("Openings.shp", shp(3, &[vec![vec![[4., 1.], [4., 2.]]]])),
        ("Openings.dbf", dbf("OPENING_ID|LEVEL_ID|CATEGORY\nd|z|pedestrian")),
    ]).unwrap();
    assert_eq!(
        (graph(&model).join(""), cell(&model, "b").name(), cell(&model, "b").level()),
        ("a-b".to_owned(), Some("Safe"), "G")
    );
    assert!(gml(&model).contains("access=\"restricted\""));
}

/// A hall on each of two levels, an escalator `e0`, and whatever else is given.
fn station(
    units: &[(&str, &str, String)],
    openings: &[(&str, &str, String)],
    related: &[&str],
) -> Model {
    let whole = rectangle([0., 0., 12., 4.]);
    let levels = [("z", r#""ordinal":0"#, whole.clone()), ("y", r#""ordinal":1"#, whole)];
    let own = [
        ("h0", r#""category":"walkway","level_id":"z""#, rectangle([0., 0., 4., 4.])),
        ("h1", r#""category":"walkway","level_id":"y""#, rectangle([0., 0., 4., 4.])),
        ("e0", r#""category":"escalator","level_id":"z""#, rectangle([4., 0., 10., 2.])),
    ];
    let doors = [
        ("foot", r#""category":"pedestrian","level_id":"z""#, line(&[[4., 0.5], [4., 1.5]])),
        ("head", r#""category":"pedestrian","level_id":"y""#, line(&[[4., 0.5], [4., 1.5]])),
    ];
    let relation = |text: &&str| {
        let (direction, rest) = text.split_once(' ').unwrap();
        let mut ids = Vec::from_iter(
            rest.split(' ').map(|id| format!(r#"{{"id":"{id}","feature_type":"unit"}}"#)),
        );
        let (category, destination, origin) = (
            if rest.contains("foot") { "escalator" } else { "traversal" },
            ids.pop().unwrap(),
            ids.remove(0),
        );
        format!(
            r#""category":"{category}","direction":"{direction}","origin":{origin},"intermediary":[{}],"destination":{destination}"#,
            ids.join(",")
        )
    };
    let related = Vec::from_iter(related.iter().map(relation));
    let related = Vec::from_iter(related.iter().map(|own| ("r", own.as_str(), "null".to_owned())));
    folder(&[
        ("level.geojson", features("level", &levels)),
        ("unit.geojson", features("unit", &[&own, units].concat())),
        ("opening.geojson", features("opening", &[&doors, openings].concat())),
        ("relationship.geojson", features("relationship", &related)),
    ])
    .unwrap()
}

#[test]
fn a_directed_relationship_is_passed_one_way_and_two_make_it_two_way() {
    let upper = [("e1", r#""category":"escalator","level_id":"y""#, rectangle([4., 0., 10., 2.]))];
    let ways = |model: Model| {
        [["h0", "h1"], ["h1", "h0"]].map(|[a, b]| model.route(a, b, &profile("walk")).is_ok())
    };
    let (up, down) = ("directed foot e0 e1 head", "directed head e1 e0 foot");
    assert_eq!(ways(station(&upper, &[], &[up])), [true, false]);
    assert_eq!(ways(station(&upper, &[], &[down])), [false, true]);
    assert_eq!(ways(station(&upper, &[], &[up, down])), [true, true]);
    assert_eq!(ways(station(&[], &[], &["directed foot e0 head"])), [true, false]);
}

#[test]
fn a_relationship_that_cannot_be_followed_is_reported() {
    let apart = [("e1", r#""category":"escalator","level_id":"y""#, rectangle([20., 0., 26., 2.]))];
    assert_eq!(
        reported(&station(&apart, &[], &["undirected foot e0 e1 head"]), Code::ConnectionLost),
        ["e0"]
    );
    assert_eq!(
        reported(&station(&[], &[], &["directed foot gone head"]), Code::DanglingLink),
        ["r"]
    );
}

#[test]
fn doors_and_units_say_who_may_pass() {
    let turnstile = r#""door":{"type":"turnstile"}"#;
    for (unit, door, related, who, outcome) in [
        ("room", turnstile, None, "walk", "h0 a"),
        ("room", turnstile, None, "wheelchair", "a revolving door or a turnstile"),
        (
            "room",
            r#""door":{"type":"revolving"},"accessibility":["braille","wheelchair"]"#,
            None,
            "wheelchair",
            "h0 a",
        ),
        ("room", r#""access_control":["guard","outofservice"]"#, None, "walk", "is out of service"),
        ("nonpublic", r#""door":null"#, None, "walk", "is restricted"),
        ("room", r#""door":null"#, Some("directed h0 d a"), "walk", "h0 a"),
        ("room", r#""door":null"#, Some("directed a d h0"), "walk", "one-way"),
    ] {
        let (unit, door) =
            (format!(r#""category":"{unit}","level_id":"z""#), format!(r#""level_id":"z",{door}"#));
        let (units, doors) = (
            [("a", &*unit, rectangle([-4., 0., 0., 4.]))],
            [("d", &*door, line(&[[0., 1.], [0., 2.]]))],
        );
        let found = way(&station(&units, &doors, related.as_slice()), ["h0", "a"], &profile(who));
        assert!(found.contains(outcome), "{door}: {found}");
    }
}

#[test]
fn an_opening_well_inside_its_level_is_no_exit_and_is_named_as_the_likeliest() {
    let level = features("level", &[("z", r#""ordinal":0"#, rectangle([0., 0., 20., 20.]))]);
    let unit = features(
        "unit",
        &[("a", r#""category":"office","level_id":"z""#, rectangle([0., 8., 4., 12.]))],
    );
    let with_door = |x: f64| {
        let opening = features(
            "opening",
            &[("d", r#""category":"pedestrian","level_id":"z""#, line(&[[x, 9.], [x, 10.]]))],
        );
        folder(&[("level.geojson", &level), ("unit.geojson", &unit), ("opening.geojson", &opening)])
            .unwrap()
    };
    assert_eq!(graph(&with_door(0.)), ["a-out"]);
    let inner = with_door(4.);
    assert_eq!(graph(&inner), [""; 0]);
    assert!(
        inner
            .report()
            .with_code(Code::NoExit)
            .any(|note| note.message.ends_with("doors are \"d\""))
    );
}

/// One level with these units, and further files.
pub fn one_level(units: &[(&str, &str, String)], more: &[(&'static str, String)]) -> Model {
    let level = features("level", &[("z", r#""ordinal":0"#, rectangle([0., 0., 20., 8.]))]);
    folder(&[&[("level.geojson", level), ("unit.geojson", features("unit", units))], more].concat())
        .unwrap()
}

const WALKWAY: &str = r#""category":"walkway","level_id":"z""#;

#[test]
fn a_large_structure_or_column_is_solid() {
    for category in ["structure", "column"] {
        let solid = format!(r#""category":"{category}","level_id":"z""#);
        let units = [
            ("a", WALKWAY, rectangle([0., 0., 4., 8.])),
            ("core", &*solid, rectangle([4., 0., 12., 8.])),
            ("b", WALKWAY, rectangle([12., 0., 16., 8.])),
        ];
        let model = one_level(&units, &[]);
        assert_eq!((model.cells().count(), graph(&model).len()), (2, 0));
    }
}

#[test]
fn a_directed_moving_walkway_runs_one_way() {
    let belt = r#""category":"movingwalkway","level_id":"z""#;
    let units = [
        ("a", WALKWAY, rectangle([0., 0., 4., 2.])),
        ("belt", belt, rectangle([4., 0., 12., 2.])),
        ("b", WALKWAY, rectangle([12., 0., 16., 2.])),
    ];
    for (direction, expected) in [("directed", [true, false]), ("undirected", [true, true])] {
        let related = format!(
            r#""category":"movingwalkway","direction":"{direction}","origin":{{"id":"a"}},"intermediary":[{{"id":"belt"}}],"destination":{{"id":"b"}}"#
        );
        let related = features("relationship", &[("r", &related, "null".to_owned())]);
        let model = one_level(&units, &[("relationship.geojson", related)]);
        let found =
            [["a", "b"], ["b", "a"]].map(|[a, b]| model.route(a, b, &profile("walk")).is_ok());
        assert_eq!(found, expected);
    }
}

#[test]
fn a_unit_inside_a_geofence_under_construction_is_closed() {
    let units = [
        ("a", WALKWAY, rectangle([0., 0., 4., 2.])),
        ("b", WALKWAY, rectangle([4., 0., 8., 2.])),
        ("c", WALKWAY, rectangle([8., 0., 12., 2.])),
    ];
    let fence =
        ("g", r#""category":"underconstruction","level_ids":["z"]"#, rectangle([6., 0., 12., 2.]));
    let model = one_level(&units, &[("geofence.geojson", features("geofence", &[fence]))]);
    assert_eq!(way(&model, ["a", "b"], &profile("walk")), "a b");
    assert!(way(&model, ["a", "c"], &profile("walk")).contains("is under construction"));
}

#[test]
fn names_amenities_occupants_and_doors_are_read_and_written_again() {
    use crate::support::archive::{checked, placed, unpacked};
    use serde_json::json;
    let level = r#""ordinal":0,"name":{"de":"Erdgeschoss","en":"Ground floor"},"short_name":{"de":"EG","en":"G"}"#;
    let court = r#""category":"foodservice","level_id":"z","name":{"de":"Markt","en":"Market"},"alt_name":{"de":"0.12"}"#;
    let units =
        [("a", WALKWAY, rectangle([0., 0., 4., 4.])), ("b", court, rectangle([4., 0., 8., 4.]))];
    let door = r#""category":"service","level_id":"z","access_control":["guard"],"door":{"type":"turnstile.fullheight","automatic":true,"material":"metal"}"#;
    let amenity = r#""category":"atm","name":{"en":"Cash"},"unit_ids":["a"]"#;
    let occupants = [
        (
            "o",
            r#""category":"cafe","anchor_id":"n","name":{"de":"Bohne","en":"Bean"},"phone":"+497211234567""#,
            "null".to_owned(),
        ),
        ("p", r#""category":"bakery","anchor_id":"n","name":{"en":"Crumb"}"#, "null".to_owned()),
    ];
    let mut options = placed(Default::default());
    (options.imdf.language, options.page_attributes) = (Some("de".into()), vec!["all".into()]);
    let model = files(
        &options,
        &[
            ("level.geojson", features("level", &[("z", level, rectangle([0., 0., 8., 4.]))])),
            ("unit.geojson", features("unit", &units)),
            ("opening.geojson", features("opening", &[("d", door, line(&[[4., 1.], [4., 2.]]))])),
            ("amenity.geojson", features("amenity", &[("m", amenity, point(1., 1.))])),
            ("anchor.geojson", features("anchor", &[("n", r#""unit_id":"b""#, point(6., 2.))])),
            ("occupant.geojson", features("occupant", &occupants)),
        ],
    )
    .unwrap();
    let attribute = |id, name| cell(&model, id).attribute(name).unwrap().to_string();
    assert_eq!(
        [
            attribute("a", "amenity"),
            attribute("b", "occupant"),
            attribute("b", "occupant_category")
        ],
        ["atm", "Bean;Bohne;Crumb", "cafe;bakery"]
    );
    assert_eq!(cell(&model, "b").number(), Some("0.12"));
    assert!(!written(&model, roomgraph::Format::Html).contains("7211234567"));
    let again = bytes("again.imdf.zip", crate::support::archive::archive(&model)).unwrap();
    for model in [&model, &again] {
        assert!(model.route("Cash", "crumb", &profile("walk")).is_ok());
        let files = unpacked(model);
        assert_eq!(checked(&files).faults, []);
        let of = |file: &str, i: usize, name: &str| {
            files[file]["features"][i]["properties"][name].clone()
        };
        assert_eq!(of("level", 0, "name"), json!({"de": "Erdgeschoss", "en": "Ground floor"}));
        assert_eq!(
            [of("unit", 1, "name"), of("unit", 1, "category")],
            [json!({"de": "Markt", "en": "Market"}), json!("foodservice")]
        );
        assert_eq!(
            of("opening", 0, "door"),
            json!({"type": "turnstile.fullheight", "automatic": true, "material": "metal"})
        );
        assert_eq!(
            [
                of("opening", 0, "category"),
                of("amenity", 0, "category"),
                of("occupant", 0, "phone"),
                of("occupant", 1, "category")
            ],
            ["service", "atm", "+497211234567", "bakery"]
        );
    }
}
