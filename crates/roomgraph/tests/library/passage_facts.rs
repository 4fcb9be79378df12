//! Each passage fact bars the same profiles in every format that can state it, in and out.

use crate::support::archive::{archive, placed};
use crate::support::*;
use crate::{ifc_facts, imdf, osm};
use roomgraph::{Feature, Format, Model, Options};

/// An attribute of a door, its value, and the profiles that then get through the door.
const FACTS: [(&str, &str, &str); 13] = [
    ("width", "1", "walk wheelchair evacuation"),
    ("width", "0.7", "walk evacuation"),
    ("width", "0.5", "walk"),
    ("step", "0.15", "walk evacuation"),
    ("slope", "20%", "walk evacuation"),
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

/// Two rooms `a` and `b` and a door between them that states a fact, in each format that has words for it.
fn stating(name: &str, value: &str) -> Vec<(&'static str, Model)> {
    let attribute =
        format!("<stringAttribute name='{name}'><value>{value}</value></stringAttribute>");
    let width = if name == "width" { value.parse().unwrap() } else { 1. };
    let (west, east) = ([0., 0., 4., 4.], [4., 0., 8., 4.]);
    let leaf = city::surfaces(&[city::panel([4., 1.], [4., 1. + width], 0., 2.)]);
    let citygml = city::house(&[
        city::box_room("a", west, 0.),
        city::box_room("b", east, 0.),
        city::opening("Door", "d", &(attribute + &leaf)),
    ]);

    let tags = match (name, value) {
        ("step", _) => format!("kerb:height={value}"),
        ("slope", _) => format!("incline={value}"),
        ("access", "staff") => "access=private".into(),
        ("access", "closed") => "disused=yes".into(),
        ("door_type", "turnstile") => "barrier=turnstile".into(),
        ("door_type", _) => format!("automatic_door={value}"),
        ("construction_status", _) => "construction=yes".into(),
        _ => format!("{name}={value}"),
    };

    let ways: [(_, &[_], _); 2] = [
        (1, &[0, 20, 21, 22, 2, 0], "indoor=room level=0 name=a"),
        (2, &[20, 40, 42, 22, 21, 20], "indoor=room level=0 name=b"),
    ];
    let osm = text(&osm::map(&[(21, &format!("door=yes level=0 {tags}"))], &ways, ""));

    let property = |name, value| ifc_facts::has("#3", "Pset_DoorCommon", &[(name, value)]);
    let kind = |sets, rest| ifc_facts::typed("#3", "DOORTYPE", sets, rest);
    let ifc = match (name, value) {
        ("width", _) => Some(property("ClearWidth", value)),
        ("step", _) => Some(kind("{DOORLININGPROPERTIES('l',$,$,$,$,$,0.2,0.15)}", "$")),
        ("wheelchair", _) => Some(property("HandicapAccessible", ".F.")),
        ("door_type", "turnstile") => Some(kind("", "$,.TURNSTILE.")),
        ("door_type", _) => Some(kind("", "$,.DOOR.,.REVOLVING.")),
        ("construction_status", _) => Some(property("Status", "'DEMOLISH'")),
        _ => None,
    };
    let ifc = ifc.map(|stated| text(&ifc_facts::pair("$", &[&stated])));

    let opening = match (name, value) {
        ("access", "emergency") => Some(r#""category":"emergencyexit""#.into()),
        ("width", _) => Some(r#""category":"pedestrian""#.to_owned()),

        ("access", "staff") => {
            Some(r#""category":"service","access_control":["keyaccess"]"#.into())
        }
        ("access", "closed") => {
            Some(r#""category":"pedestrian","access_control":["outofservice"]"#.into())
        }
        ("door_type", _) => Some(format!(r#""category":"pedestrian","door":{{"type":"{value}"}}"#)),
        _ => None,
    };
    let imdf = opening.map(|opening| {
        let office = r#""category":"office","level_id":"z""#;
        let opening = format!(r#"{opening},"level_id":"z""#);
        let door =
            imdf::features("opening", &[("d", &opening, line(&[[4., 1.], [4., 1. + width]]))]);
        let units = [("a", office, rectangle(west)), ("b", office, rectangle(east))];
        imdf::one_level(&units, &[("opening.geojson", door)])
    });

    let drawn = plan([room("a", west), room("b", east), door(4., 2.).with(name, value)]);
    let all = [
        ("plan", Some(drawn)),
        ("CityGML", Some(text(&citygml))),
        ("OSM", Some(osm)),
        ("IFC", ifc),
        ("IMDF", imdf),
    ];
    all.into_iter().filter_map(|(format, model)| Some((format, model?))).collect()
}

#[test]
fn each_fact_bars_the_same_profiles_in_each_format_that_can_state_it() {
    let mut wrong = Vec::new();
    for (name, value, expected) in FACTS {
        for (format, model) in stating(name, value) {
            let found = Vec::from_iter(
                with_round_trips(model).iter().map(|model| passing(model, ["a", "b"])),
            );
            if found.iter().any(|found| found != expected) {
                wrong.push(format!("{name}={value} in {format}: {found:?}"));
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_long_flight_at_a_door_outlasts_each_output() {
    let model = plan(floor(door(6., 2.).with("steps", 18.), door(0., 2.)));
    for model in with_round_trips(model) {
        assert!(way(&model, ["a", "exit"], &profile("wheelchair")).contains("a step of 3.06 m"));
    }
}

#[test]
fn a_typical_kerb_height_is_called_assumed() {
    let entrance = |tags| {
        let room: [(_, &[_], _); 1] = [(1, &[0, 20, 21, 22, 2, 0], "indoor=room level=0 name=a")];
        text(&osm::map(&[(21, &format!("entrance=yes level=0 {tags}"))], &room, ""))
    };
    let refusal = way(&entrance("kerb=raised"), ["a", "exit"], &profile("wheelchair"));
    assert!(refusal.contains("has a step assumed to be 0.12 m"), "{refusal}");
    for (tags, is_assumed) in [("kerb=lowered", true), ("kerb:height=0.03", false)] {
        let model = entrance(tags);
        let route = model.route("a", "exit", &profile("wheelchair")).unwrap();
        assert_eq!(route.to_string().contains("step-free access is assumed"), is_assumed, "{tags}");
    }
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
fn each_fact_of_a_door_outlasts_imdf() {
    for (name, value, expected) in FACTS {
        let plan = floor(door(6., 2.).with(name, value), door(0., 2.));
        let model = plan_with(&placed(Options::default()), plan);
        let again = bytes("again.imdf.zip", archive(&model)).unwrap();
        assert_eq!(passing(&again, ["a", "exit"]), expected, "{name}={value}");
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
    assert_eq!(goal(&["Type=Restroom"], "walk"), "narrow");
    assert_eq!(goal(&["type=toilet, wheelchair=yes"], "walk"), "accessible");
    assert_eq!(goal(&["exit", "accessible", "plain"], "walk"), "plain");
    assert!(way(&model, ["office", "type=elevator"], &profile("walk")).contains("no space has"));
}
