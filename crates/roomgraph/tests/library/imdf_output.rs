//! Writing IMDF, and reading it again.

use crate::support::archive::{archive, checked, placed, unpacked};
use crate::support::building::{Building, recipes, seeded};
use crate::support::*;
use proptest::prelude::*;
use roomgraph::{Cell, Converter, ErrorKind, Feature, Model, Options};

fn again(model: &Model) -> Model {
    bytes("venue.imdf.zip", archive(model)).unwrap()
}

/// Each connection by the names of its spaces, with its kind, and whether it is one-way.
fn named(model: &Model) -> Vec<String> {
    let name = |cell: Option<Cell>| {
        cell.map_or("out".to_owned(), |own| own.name().or(own.id()).unwrap().to_owned())
    };
    sorted(model.connections().map(|way| match (name(Some(way.from)), name(way.to)) {
        (a, b) if !way.allows_backward => format!("{a}>{b} {}", way.kind.name()),
        (a, b) if !way.allows_forward => format!("{b}>{a} {}", way.kind.name()),
        (a, b) => format!("{} {}", pair(&a, &b), way.kind.name()),
    }))
}

fn shop() -> Vec<Feature> {
    let space = |name: &str, kind: &str, corners, level: &str| {
        room(name, corners).name(name).kind(kind).level(level)
    };
    vec![
        space("hall", "corridor", [0., 0., 8., 4.], "0"),
        space("wc", "toilet", [0., 4., 4., 8.], "0"),
        space("mall", "corridor", [8., 0., 14., 4.], "0"),
        space("back", "corridor", [14., 0., 18., 4.], "0"),
        space("foot", "escalator", [4., 4., 8., 8.], "0").with("oneway", "up"),
        space("head", "escalator", [4., 4., 8., 8.], "1").with("oneway", "up"),
        space("loft", "room", [0., 0., 8., 4.], "1"),
        Feature::line([[14., 0.], [14., 4.]]).kind("wall").level("0"),
        door(2., 4.).level("0").with("oneway", "hall"),
        door(6., 4.).level("1"),
        door(0., 2.).level("0"),
        door(18., 2.).level("0").with("oneway", "out"),
    ]
}

#[test]
fn one_way_doors_flights_and_walls_between_walkways_come_back() {
    for options in models() {
        let model = plan_with(&placed(options), shop());
        assert_eq!(named(&again(&model)), named(&model));
        assert!(
            named(&model).contains(&"foot>head escalator".to_owned()) && named(&model).len() == 7
        );
        assert_eq!(checked(&unpacked(&model)).faults, []);
    }
}

#[test]
fn the_archive_has_each_type_and_ids_that_outlast_an_edit() {
    let model = plan_with(&placed(Options::default()), shop());
    let files = unpacked(&model);
    let counts =
        Vec::from_iter(files.iter().filter_map(|(name, file)| {
            Some(format!("{name} {}", file["features"].as_array()?.len()))
        }));
    let expected = "address 1, amenity 3, anchor 2, building 1, footprint 2, level 2, opening 5, relationship 5, unit 7, venue 1";
    assert_eq!(counts.join(", "), expected);
    let more = shop().into_iter().rev().chain([room("annex", [-9., 9., -5., 13.]).level("0")]);
    let later = unpacked(&plan_with(&placed(Options::default()), more));
    for (name, file) in files.iter().filter(|(name, _)| *name != "manifest") {
        let text = later[name].to_string();
        assert!(
            file["features"]
                .as_array()
                .unwrap()
                .iter()
                .all(|own| text.contains(own["id"].as_str().unwrap())),
            "{name}"
        );
    }
}

#[test]
fn a_shaft_is_a_unit_on_each_level_of_its_doors() {
    let flat = |n: u32| {
        let z = 3.0 * f64::from(n);
        city::box_room(&format!("f{n}"), [0., 0., 4., 2.], z)
            + &city::leaf(&format!("d{n}"), [4., 0.5], [4., 1.5], z)
    };
    let shaft = "<gml:name>Aufzug</gml:name>".to_owned()
        + &city::solid(&city::cuboid([4., 0., 6., 2.], 0., 8.7));
    let house = city::house(&[flat(0), flat(1), flat(2), city::room("lift", &shaft)]);
    let ways = named(&again(&files(&placed(Options::default()), &[("a.gml", house)]).unwrap()));
    assert_eq!(
        ways,
        [
            "Aufzug-Aufzug elevator",
            "Aufzug-Aufzug elevator",
            "Aufzug-f0 door",
            "Aufzug-f1 door",
            "Aufzug-f2 door"
        ]
    );
}

#[test]
fn what_is_missing_is_an_error_whose_lines_mend_it() {
    let folder = tempfile::tempdir().unwrap();
    let (output, config) = (folder.path().join("a.imdf.zip"), folder.path().join("a.toml"));
    let error = plan(shop()).save(&output).unwrap_err();
    assert!(error.kind() == ErrorKind::Options && !output.exists());
    std::fs::write(&config, error.cause.split_once('\n').unwrap().1).unwrap();
    Converter::new(roomgraph::read_config(&config).unwrap())
        .plan(shop())
        .convert()
        .unwrap()
        .save(&output)
        .unwrap();
    assert!(roomgraph::check(&output).unwrap().valid);
    // An archive states its own venue, and keeps the ids of its units.
    let first = roomgraph::convert(&output).unwrap();
    assert_eq!(unpacked(&first)["address"]["features"][0]["properties"]["locality"], "Town");
    assert_eq!(graph(&again(&first)), graph(&first));
}

#[test]
fn a_wrong_code_is_refused() {
    let mut options = placed(Options::default());
    options.imdf.country = Some("Germany".into());
    assert_fails(
        Converter::new(options).plan(shop()).convert(),
        "country of [imdf] is \"Germany\"",
    );
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn a_generated_building_is_valid_and_keeps_its_connections(recipe in recipes(), model in 0..4usize) {
        let model = files(&placed(models()[model].clone()), &[("plan", Building::new(recipe).geojson())]).unwrap();
        prop_assert_eq!(checked(&unpacked(&model)).faults, []);
        prop_assert_eq!(named(&again(&model)), named(&model));
    }
}

#[test]
fn an_opening_keeps_its_width() {
    // The vertex in the wall divides the line of the first door.
    let outline = [[0., 0.], [4., 0.], [4.05, 2.], [4., 4.], [0., 4.]];
    let east = [[4., 0.], [8., 0.], [8., 4.], [4., 4.], [4.05, 2.]];
    let features = [
        Feature::polygon(outline).id("a"),
        Feature::polygon(east).id("b"),
        door(4.05, 2.).with("width", 1.2),
        Feature::line([[0., 1.], [0., 3.]]).kind("door").with("width", 0.7),
    ];
    let files = unpacked(&plan_with(&placed(Options::default()), features));
    let length = |opening: &serde_json::Value| {
        let line: Vec<[f64; 2]> =
            serde_json::from_value(opening["geometry"]["coordinates"].clone()).unwrap();
        let metres = |leg: &[[f64; 2]]| {
            ((leg[1][0] - leg[0][0]) * 73_030.).hypot((leg[1][1] - leg[0][1]) * 111_210.)
        };
        format!("{:.1}", line.windows(2).map(metres).sum::<f64>())
    };
    assert_eq!(
        sorted(files["opening"]["features"].as_array().unwrap().iter().map(length)),
        ["0.7", "1.2"]
    );
}

/// A room behind a door in a wall of 0.2 m, off a hall with an exit that has no step.
fn behind(room_is: (&str, &str), door_is: (&str, &str)) -> Vec<Feature> {
    vec![
        corridor("hall", [0., 0., 4., 4.]).name("Hall"),
        room("a", [4.2, 0., 8., 4.]).name("Lab").with(room_is.0, room_is.1),
        Feature::line([[4.1, 1.], [4.1, 1.9]]).kind("door").id("d").with(door_is.0, door_is.1),
        Feature::line([[0., 1.], [0., 2.]]).kind("door").with("step", 0),
    ]
}

#[test]
fn each_fact_holds_when_read_again_and_only_what_imdf_lacks_is_named() {
    let none = ("note", "none");
    for (room_is, door_is, named) in [
        (none, none, None),
        (none, ("width", "0.7"), None),
        (none, ("wheelchair", "yes"), None),
        (none, ("wheelchair", "no"), Some("being unfit for wheelchairs")),
        (none, ("step", "0.15"), Some("the height of a step")),
        (none, ("access", "private"), None),
        (none, ("access", "emergency"), Some("use only in an emergency")),
        (none, ("access", "no"), Some("a locked door or room")),
        (none, ("access", "closed"), None),
        (none, ("door_type", "revolving"), None),
        (none, ("hours", "Mo-Fr 08:00-18:00"), None),
        (none, ("oneway", "hall"), None),
        (none, ("construction_status", "planned"), Some("the construction status")),
        (("access", "private"), none, None),
        (("access", "closed"), none, Some("a room that is out of service")),
        (("slope", "12%"), none, Some("a slope")),
        (("hours", "Mo-Fr 08:00-18:00"), none, Some("the opening hours of a room")),
    ] {
        for options in models() {
            let model = plan_with(&placed(options), behind(room_is, door_is));
            let answers = |model: &Model| {
                ["walk", "wheelchair", "evacuation"].map(|name| {
                    let mut who = profile(name);
                    who.time = (name == "walk").then(|| "2026-03-01T09:30".to_owned());
                    [["exit", "Lab"], ["Lab", "exit"]].map(|[a, b]| {
                        model.route(a, b, &who).ok().map(|route| route.assumes().len())
                    })
                })
            };
            assert_eq!(answers(&again(&model)), answers(&model), "{room_is:?} {door_is:?}");
            assert_eq!(checked(&unpacked(&model)).faults, []);
            let report = model.report_for(&[roomgraph::Format::Imdf]);
            let notes = report.with_code(roomgraph::Code::NotKept);
            let facts = notes.filter_map(|note| {
                note.message.strip_prefix("IMDF has no property for ")?.split(';').next()
            });
            assert_eq!(
                sorted(facts.map(String::from)),
                sorted(named.into_iter().chain(["step-free access"]).map(String::from))
            );
        }
    }
}

#[test]
fn a_stated_width_comes_back_whether_the_door_is_drawn_wider_or_narrower() {
    for (options, width) in
        models().into_iter().flat_map(|options| [(options.clone(), "0.7"), (options, "1.15")])
    {
        let again = again(&plan_with(&placed(options), behind(("number", "B"), ("width", width))));
        let door = again.connections().find(|way| way.to.is_some()).unwrap();
        assert_near(door.width.unwrap(), width.parse().unwrap(), 0.002);
        assert!(again.cells().any(|cell| cell.name() == Some("Lab") && cell.number() == Some("B")));
    }
}

#[test]
fn the_ground_floor_has_ordinal_zero_and_units_cover_their_level() {
    let floors = ["-1", "1", "2"].into_iter().flat_map(|level| {
        [
            room(&format!("a{level}"), [0., 0., 4., 4.]).level(level),
            room(&format!("b{level}"), [4.3, 0., 8., 4.]).level(level),
        ]
    });
    let model = plan_with(&placed(Options::default()), floors);
    let files = unpacked(&model);
    let all = |file: &str, name: &str| {
        Vec::from_iter(
            files[file]["features"]
                .as_array()
                .unwrap()
                .iter()
                .map(|feature| feature["properties"][name].clone()),
        )
    };
    assert_eq!(all("level", "ordinal"), [-1, 0, 1]);
    assert_eq!(all("footprint", "category"), ["ground", "aerial", "subterranean"]);
    assert_eq!(all("unit", "category")[6..], ["structure"; 3]);
    assert_eq!(again(&model).report().levels, ["-1", "1", "2"]);
}

#[test]
fn an_open_passage_beside_a_door_comes_back() {
    let features = [
        corridor("a", [0., 0., 4., 12.]).name("a"),
        corridor("b", [4., 0., 8., 12.]).name("b"),
        Feature::line([[4., 0.], [4., 8.]]).kind("wall"),
        door(4., 2.),
    ];
    let model = plan_with(&placed(Options::default()), features);
    for model in [&model, &again(&model)] {
        assert_eq!(named(model), ["a-b door", "a-b passage"]);
    }
}
