//! What is assumed is marked in the model, in every output, and in the answers that depend on it.

use crate::support::*;
use roomgraph::{Converter, Fact, Feature, Format, Model, Options};

/// A hall with a surveyed entrance, a room whose door has a width, and two rooms behind one that has none.
fn floor() -> Vec<Feature> {
    vec![
        corridor("hall", [0., 0., 20., 2.]),
        room("a", [2., 2., 8., 8.]),
        room("b", [8., 2., 14., 8.]),
        room("c", [14., 2., 20., 8.]),
        door(0., 1.).id("front").with("width", 1.2).with("wheelchair", "yes"),
        door(5., 2.).id("to-a").with("width", 0.95),
        door(11., 2.).id("to-b"),
        door(14., 5.).id("to-c"),
    ]
}

fn assumed_of_ways(model: &Model) -> Vec<String> {
    let ways = model.connections().filter(|way| !way.assumed.is_empty());
    sorted(ways.map(|way| {
        format!("{} {}", pair(&label(way.from), &way.to.map_or("out".into(), label)), way.assumed)
    }))
}

fn assumes(model: &Model, [from, to]: [&str; 2], options: &Options) -> Vec<String> {
    let route = model.route(from, to, options).unwrap();
    assert_eq!(route.is_verified(), route.assumes().is_empty());
    route.assumes().iter().map(|each| format!("{} {}", each.key, each.fact.name())).collect()
}

#[test]
fn a_default_width_is_marked_in_every_door_model_and_comes_back_from_every_output() {
    for options in models() {
        let model = plan_with(&options, floor());
        assert_eq!(assumed_of_ways(&model), ["b-c width", "b-hall width"]);
        assert_eq!(model.report().trust.assumed[&Fact::Width], 2);
        for format in [Format::IndoorGml, Format::IndoorJson, Format::GeoJson] {
            let again = bytes("again", written(&model, format)).unwrap();
            let widths = again.connections().filter(|way| way.assumed.contains(Fact::Width));
            assert_eq!(widths.count(), 2, "{format:?}");
        }
        let imdf = archive::archive(&plan_with(&archive::placed(options), floor()));
        assert_eq!(bytes("again.imdf.zip", imdf).unwrap().report().trust.assumed[&Fact::Width], 2);
        assert!(
            written(&model, Format::GraphMl).contains("<data key=\"edge_assumed\">width</data>")
        );
    }
    let doors = rows(&plan(floor()), "door");
    assert_eq!(Vec::from_iter(doors.iter().map(|row| &row["assumed"])), ["", "", "width", "width"]);
}

#[test]
fn an_assumed_width_matters_only_to_a_profile_that_needs_much_and_bars_nobody() {
    let wide = options(|o| {
        o.profile = "bed".to_owned();
        o.profiles.entry("bed".to_owned()).or_default().min_width = Some(1.1);
    });
    for options in models() {
        let model = plan_with(&options, floor());
        assert_eq!(assumes(&model, ["c", "exit"], &profile("evacuation")), [""; 0]);
        assert_eq!(assumes(&model, ["a", "exit"], &profile("wheelchair")), [""; 0]);
        assert_eq!(
            assumes(&model, ["c", "exit"], &profile("wheelchair")),
            ["to-c width", "to-b width"]
        );
        assert_eq!(assumes(&model, ["b", "exit"], &wide), ["to-b width"]);
        assert!(way(&model, ["a", "exit"], &wide).contains("is 0.95 m wide"));
    }
}

#[test]
fn the_doors_to_measure_are_ranked_by_the_rooms_that_depend_on_them() {
    let model = plan(floor());
    let analysis = model.analyse(&profile("wheelchair")).unwrap();
    let ranked = Vec::from_iter(
        analysis.to_verify().iter().map(|entry| (&*entry.key, entry.fact, entry.rooms)),
    );
    assert_eq!(ranked, [("to-b", Fact::Width, 2), ("to-c", Fact::Width, 1)]);
    assert_eq!(
        Vec::from_iter(analysis.rooms().iter().map(|room| room.verified)),
        [true, true, false, false]
    );
    assert!(analysis.to_string().contains("The answers for 2 spaces are unverified"));
}

#[test]
fn a_matrix_names_what_each_trip_assumes_where_a_guess_decides_who_can_pass() {
    let model = plan(floor());
    let csv = |options: &Options| {
        let mut bytes = Vec::new();
        model.matrix(&["a", "b"], &["exit"], options).unwrap().write_csv(&mut bytes).unwrap();
        let text = String::from_utf8(bytes).unwrap();
        Vec::from_iter(text.lines().map(|line| line.split(',').nth(4).map(str::to_owned)))
    };
    assert_eq!(csv(&profile("walk")), [None, None, None]);
    assert_eq!(
        csv(&profile("wheelchair")),
        ["assumed", "", "width"].map(|text| Some(text.to_owned()))
    );
}

#[test]
fn an_exit_is_step_free_only_if_it_says_so() {
    let with = |name: &str, value: &str| {
        let exit = door(0., 1.).id("out").with("width", 1.).with(name, value);
        plan([room("r", [0., 0., 4., 4.]), exit])
    };
    assert_eq!(
        assumes(&with("colour", "red"), ["r", "exit"], &profile("wheelchair")),
        ["out step"]
    );
    assert_eq!(assumes(&with("colour", "red"), ["r", "exit"], &profile("walk")), [""; 0]);
    assert_eq!(assumes(&with("step_count", "0"), ["r", "exit"], &profile("wheelchair")), [""; 0]);
    for (name, value, rise) in [("step_count", "2", "0.34"), ("step_height", "0,15", "0.15")] {
        let again = bytes("again", gml(&with(name, value))).unwrap();
        assert!(
            way(&again, ["r", "exit"], &profile("wheelchair"))
                .contains(&format!("a step of {rise} m"))
        );
    }
}

#[test]
fn a_wheelchair_takes_a_limited_door_only_if_it_has_to() {
    let side = || door(20., 1.).id("side").with("width", 1.).with("wheelchair", "limited");
    for options in models() {
        let model = plan_with(&options, floor().into_iter().chain([side()]));
        let exit = |options: &Options| {
            let analysis = model.analyse(options).unwrap();
            analysis.rooms().iter().find(|room| room.key == "b").unwrap().exit.clone().unwrap()
        };
        assert_eq!([exit(&profile("walk")), exit(&profile("wheelchair"))], ["side", "front"]);
        let mut closed = profile("wheelchair");
        closed.closed = vec!["front".to_owned()];
        assert!(
            model
                .route("a", "exit", &closed)
                .unwrap()
                .to_string()
                .contains("of limited use to a wheelchair")
        );
    }
}

#[test]
fn a_route_names_the_inferred_door_that_it_uses() {
    let features =
        [corridor("hall", [0., 0., 9., 2.]), room("shop", [0., 2., 4., 6.]), door(9., 1.)];
    let model = plan_with(&options(|o| o.infer_doors = true), features);
    let route = model.route("exit", "shop", &Options::default()).unwrap();
    assert_eq!(assumes(&model, ["exit", "shop"], &Options::default()), ["@2.0,2.0,0 door"]);
    assert!(
        route.steps().last().unwrap().starts_with("Note: the way to room shop is an inferred door")
    );
}

#[test]
fn a_flight_depends_on_the_elevations_and_a_room_on_its_level() {
    let floors = |has_elevations: bool| {
        let floor = move |level: i32| {
            let parts = [
                room(&format!("r{level}"), [0., 0., 4., 4.]),
                room(&format!("s{level}"), [4., 0., 8., 4.]).kind("stairs"),
                door(4., 2.),
            ];
            parts.map(|part| match has_elevations {
                true => part.level(level).with("elevation", 4 * level),
                false => part.level(level),
            })
        };
        plan(
            [floor(0), floor(1)]
                .concat()
                .into_iter()
                .chain([room("loose", [0., 4., 4., 8.]), door(2., 4.).level(0)]),
        )
    };
    assert_eq!(
        assumes(&floors(false), ["r1", "loose"], &Options::default()),
        ["s0|s1 height", "loose level"]
    );
    assert_eq!(assumes(&floors(true), ["r1", "r0"], &Options::default()), [""; 0]);
}

#[test]
fn a_guessed_unit_is_assumed_once_and_a_stated_one_is_not() {
    let features = || {
        [
            room("a", [0., 0., 4000., 4000.]),
            room("b", [4000., 0., 8000., 4000.]),
            door(4000., 2000.),
        ]
    };
    assert_eq!(assumes(&plan(features()), ["a", "b"], &Options::default()), ["a scale"]);
    let stated = plan_with(&options(|o| o.units = Some(roomgraph::Units::Millimetres)), features());
    assert_eq!(assumes(&stated, ["a", "b"], &Options::default()), [""; 0]);
}

#[test]
fn a_way_past_a_wall_that_divides_a_room_is_assumed() {
    let wall = Feature::line([[4., -1.], [4., 5.]]).kind("wall");
    let model = plan([room("r", [0., 0., 8., 4.]), wall, door(0., 2.)]);
    assert_eq!(assumes(&model, ["7,2", "exit"], &Options::default()), ["r door"]);
}

#[test]
fn a_correction_states_what_was_assumed() {
    let fixes = "[[fix]]\ndoor = 'to-b'\nset = { width = 0.9 }\n[[fix]]\nconnect = ['a', 'b']";
    for options in models() {
        let model = Converter::new(options)
            .plan(floor())
            .corrections_text("fixes", fixes)
            .convert()
            .unwrap();
        assert_eq!(assumed_of_ways(&model), ["a-b width", "b-c width"]);
    }
}

#[test]
fn a_page_holds_no_attribute_and_no_note_unless_it_is_asked_to() {
    let folder = tempfile::tempdir().unwrap();
    let table = folder.path().join("staff.csv");
    std::fs::write(
        &table,
        "room,occupant,phone\na,Occupant-One,555-0100\nOccupant-Two,b,555-0101\n",
    )
    .unwrap();
    let page = |attributes: &[&str], fixes: &str| {
        let options = options(|o| {
            o.join = vec![format!("{}:room", table.display())];
            o.page_attributes = attributes.iter().map(|name| name.to_string()).collect();
        });
        let features = floor().into_iter().map(|feature| feature.with("tenant", "Tenant-Name"));
        let model = Converter::new(options.clone())
            .plan(features)
            .corrections_text("fixes", fixes)
            .convert()
            .unwrap();
        let mut analysed = Vec::new();
        model.analyse(&options).unwrap().write(Format::Html, &mut analysed).unwrap();
        written(&model, Format::Html) + &String::from_utf8(analysed).unwrap()
    };
    let secrets = ["Occupant-One", "Occupant-Two", "555-0100", "Tenant-Name", "Safe-Code"];
    let held =
        |page: String| Vec::from_iter(secrets.into_iter().filter(|secret| page.contains(secret)));
    for fixes in
        ["[[fix]]\nremove = 'to-c'\nnote = 'Safe-Code'", "# Safe-Code\n[[fix]]\nremove = 'to-c'"]
    {
        assert_eq!(held(page(&[], fixes)), [""; 0]);
        assert_eq!(held(page(&["Phone"], fixes)), ["555-0100"]);
        assert_eq!(held(page(&["all"], fixes)), ["Occupant-One", "555-0100", "Tenant-Name"]);
    }
}

#[cfg(feature = "ifc")]
#[test]
fn a_route_goes_round_furniture_with_no_option_and_the_output_stays_the_same() {
    use crate::support::step::{element, ifc, space};
    let file = ifc(&[
        &space("r", [0., 0., 10., 6.], 0.),
        &element("FURNISHINGELEMENT", "f", [4., 0., 6., 4.], 0., 1.),
    ]);
    let convert =
        |options: Options| Converter::new(options).bytes("r.ifc", file.clone()).convert().unwrap();
    let length = |model: &Model| model.route("1,1", "9,1", &Options::default()).unwrap().length();
    let (plain, bare) = (convert(Options::default()), convert(options(|o| o.furniture = false)));
    assert_near(length(&plain), length(&convert(options(|o| o.objects = true))), 0.01);
    assert!(length(&plain) > 10.0 && length(&bare) < 8.1);
    assert_eq!(gml(&plain), gml(&bare));
}
