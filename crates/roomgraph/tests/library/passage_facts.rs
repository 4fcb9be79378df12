//! Each passage fact bars the same profiles in every format that can state it, in and out.

use crate::support::archive::{archive, placed};
use crate::support::*;
use roomgraph::{Feature, Format, Model, Options};

/// An attribute of a door, its value, and the profiles that then get through the door.
const FACTS: [(&str, &str, &str); 13] = [
    ("width", "1", "walk wheelchair evacuation"),
    ("width", "0.7", "walk evacuation"),
    ("width", "0.5", "walk"),
    ("step", "0.15", "walk evacuation"),
    ("slope", "20%", "walk wheelchair evacuation"),
    ("access", "staff", "evacuation"),
    ("access", "emergency", "evacuation"),
    ("access", "no", ""),
    ("access", "closed", ""),
    ("wheelchair", "no", "walk evacuation"),
    ("door_type", "revolving", "walk evacuation"),
    ("door_type", "turnstile", "walk evacuation"),
    ("construction_status", "under construction", ""),
];

/// A room behind a door, which opens onto a hall with an exit.
fn floor(inner: Feature, outer: Feature) -> Vec<Feature> {
    let hall = corridor("hall", [0., 0., 6., 4.]).name("hall");
    vec![hall, room("a", [6., 0., 10., 4.]).name("a"), inner, outer]
}

fn passing(model: &Model, [from, to]: [&str; 2]) -> String {
    let profiles = ["walk", "wheelchair", "evacuation"].into_iter();
    Vec::from_iter(profiles.filter(|name| model.route(from, to, &profile(name)).is_ok())).join(" ")
}

/// The model itself, and as it is read back from each output that holds every fact.
fn with_round_trips(model: Model) -> Vec<Model> {
    let formats = [Format::IndoorGml, Format::IndoorJson, Format::GeoJson, Format::GeoPackage];
    let again = formats.map(|format| {
        let mut content = Vec::new();
        model.write(format, &mut content).unwrap();
        bytes("again", content).unwrap()
    });
    again.into_iter().chain([model]).collect()
}

#[test]
fn each_fact_of_a_door_or_an_exit_outlasts_each_output() {
    for (options, (name, value, expected)) in models().iter().flat_map(|o| FACTS.map(|f| (o, f))) {
        let (inner, outer) = (door(6., 2.), door(0., 2.));
        let plans = [
            floor(inner.clone().with(name, value), outer.clone()),
            floor(inner, outer.with(name, value)),
        ];
        for (i, model) in plans
            .into_iter()
            .flat_map(|plan| with_round_trips(plan_with(options, plan)))
            .enumerate()
        {
            assert_eq!(passing(&model, ["a", "exit"]), expected, "{name}={value}, model {i}");
        }
    }
}

#[test]
fn a_fact_outlasts_imdf_or_is_reported_as_not_kept() {
    for (name, value, expected) in FACTS {
        let plan = floor(door(6., 2.).with(name, value), door(0., 2.));
        let model = plan_with(&placed(Options::default()), plan);
        let again = bytes("again.imdf.zip", archive(&model)).unwrap();
        let report = model.report_for(&[Format::Imdf]);
        let is_reported = report.with_code(roomgraph::Code::NotKept).next().is_some();
        assert!(passing(&again, ["a", "exit"]) == expected || is_reported, "{name}={value}");
    }
}

#[test]
fn direction_and_opening_hours_outlast_each_output() {
    let at_night = options(|o| o.time = Some("2026-03-02T23:00".to_owned()));
    for options in models() {
        let inner = door(6., 2.).with("hours", "Mo-Fr 08:00-18:00");
        let plan = floor(inner, door(0., 2.).with("oneway", "out"));
        for (i, model) in with_round_trips(plan_with(&options, plan)).iter().enumerate() {
            assert_eq!(passing(model, ["a", "exit"]), "walk wheelchair evacuation", "model {i}");
            assert_eq!(passing(model, ["exit", "a"]), "", "model {i}");
            assert!(model.route("a", "hall", &at_night).is_err(), "model {i}");
        }
    }
}

#[test]
fn a_revolving_door_that_is_stated_to_be_accessible_lets_a_wheelchair_through() {
    let inner = door(6., 2.).with("door_type", "revolving").with("wheelchair", "yes");
    let model = plan(floor(inner, door(0., 2.)));
    assert_eq!(passing(&model, ["a", "exit"]), "walk wheelchair evacuation");
}

#[test]
fn a_closed_exit_is_no_way_out_for_the_trust_line() {
    for options in models() {
        let model = plan_with(&options, floor(door(6., 2.), door(0., 2.).with("access", "closed")));
        let trust = &model.report().trust;
        assert_eq!((trust.verdict, trust.reach_exit), ("doubtful", 0));
    }
}

#[test]
fn a_difference_in_access_shows_between_tables() {
    let tables = |inner| {
        let model = plan(floor(inner, door(0., 2.)));
        bytes("again", written(&model, Format::GeoJson)).unwrap()
    };
    let [open, closed] = [door(6., 2.), door(6., 2.).with("access", "closed")].map(tables);
    assert_eq!(roomgraph::diff(&open, &closed).unwrap().connections.changed.len(), 1);
}

#[test]
fn a_route_goes_to_the_nearest_space_of_a_kind_that_the_profile_can_reach() {
    let toilet = |id: &str, x: f64| room(id, [x, 2., x + 3., 5.]).name("WC");
    let model = plan([
        corridor("hall", [0., 0., 30., 2.]),
        room("office", [0., 2., 3., 5.]),
        toilet("narrow", 6.),
        toilet("plain", 12.),
        toilet("accessible", 24.).with("wheelchair", "yes"),
        door(1.5, 2.),
        door(7.5, 2.).with("width", 0.65),
        door(13.5, 2.),
        door(25.5, 2.),
        door(30., 1.),
    ]);
    let goal = |to: &[&str], name: &str| {
        let route = model.route_to_nearest("office", to, &profile(name)).unwrap();
        label(route.cells().last().unwrap())
    };
    assert_eq!(goal(&["type=toilet"], "walk"), "narrow");
    assert_eq!(goal(&["type=toilet"], "wheelchair"), "plain");
    assert_eq!(goal(&["type=toilet, wheelchair=yes"], "walk"), "accessible");
    assert_eq!(goal(&["exit", "accessible", "plain"], "walk"), "plain");
    assert!(way(&model, ["office", "type=elevator"], &profile("walk")).contains("no space has"));
}
