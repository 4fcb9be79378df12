//! What profiles can pass: the accessibility graph and routes agree on it.

use crate::support::*;
use roomgraph::{Code, Doors, Feature, Graph, Model, Options, Profile, Subdivide};

fn accessible(options: &Options, features: impl IntoIterator<Item = Feature>) -> Model {
    let mut options = options.clone();
    options.graph = vec![Graph::Connectivity, Graph::Accessibility];
    plan_with(&options, features)
}

/// What blocks the way from room `a` to room `b`; empty if nothing does. The graph has all the
/// edges just when nothing does.
#[track_caller]
fn blocks(options: &Options, features: &[Feature]) -> String {
    let model = accessible(options, features.to_vec());
    let is_open = model.route("a", "b", options).is_ok();
    assert_eq!(edges(&model, "accessibility") == edges(&model, "connectivity"), is_open);
    if is_open { String::new() } else { way(&model, ["a", "b"], options) }
}

fn through(door: Feature) -> [Feature; 3] {
    [room("a", [0., 0., 4., 4.]), room("b", [4., 0., 8., 4.]), door.id("d").kind("door")]
}

fn leaf(width: f64) -> Feature {
    Feature::line([[4., 1.], [4., 1. + width]])
}

/// Two floors. The short way from `a` to `b` is by the stairs and a door 0.7 m wide.
fn two_floors() -> Vec<Feature> {
    let floor = |n: u32| {
        let spaces = [
            corridor(&format!("hall{n}"), [0., 4.2, 24., 6.2]),
            room(&format!("stairs{n}"), [0., 6.4, 3., 10.]).kind("stairs"),
            room(&format!("lift{n}"), [22., 6.4, 24., 8.4]).kind("elevator"),
            room(if n == 0 { "a" } else { "b" }, [0., 0., 6., 4.]),
            door(1.5, 6.3).id("ds"),
            door(23., 6.3).id("dl"),
        ];
        spaces.map(|feature| feature.level(n))
    };
    let upstairs = [
        room("ante", [6.2, 0., 9., 4.]),
        Feature::line([[4., 4.1], [4.7, 4.1]]).id("narrow"),
        door(7.5, 4.1).id("d1"),
        door(6.1, 2.).id("d2"),
    ];
    [&floor(0)[..], &floor(1), &upstairs.map(|f| f.level(1)), &[door(3., 4.1).id("d0").level(0)]]
        .concat()
}

#[test]
fn a_skewed_passage_of_just_the_needed_width_leads_into_its_room() {
    let (left, right) = ([2., 4.03], [2.8, 4.]);
    let rings = [
        ("a", vec![[0., 0.], [5., 0.], [5., 4.], right, left, [2., 4.], [0., 4.]]),
        ("b", vec![left, right, [5., 5.], [5., 8.], [0., 8.], [0., 5.]]),
    ];
    let model =
        plan(rings.map(|(id, ring)| roomgraph::Feature::polygon(ring).id(id).kind("corridor")));
    assert_eq!(way(&model, ["a", "b"], &profile("wheelchair")), "a b");
}

#[test]
fn a_lift_in_a_hall_is_entered_from_any_side_that_has_room() {
    // The hall leaves only a niche of 0.5 m at three sides of the lift.
    for turn in 0..4 {
        let mut ring = [[5., 5.], [7., 5.], [7., 7.], [5., 7.]];
        ring.rotate_left(turn);
        let hall = [
            [0., 0.],
            [12., 0.],
            [12., 5.],
            [7.5, 5.],
            [7.5, 7.5],
            [4.5, 7.5],
            [4.5, 5.],
            [0., 5.],
        ];
        for flip in [1., -1.] {
            let shape = |ring: &[[f64; 2]]| {
                roomgraph::Feature::polygon(ring.iter().map(|&[x, y]| [x, y * flip]))
            };
            let features = [
                shape(&hall).id("hall").kind("corridor"),
                shape(&ring).id("lift").kind("elevator"),
            ];
            let found = way(&plan(features), ["hall", "lift"], &profile("wheelchair"));
            assert_eq!(found, "hall lift");
        }
    }
}

#[test]
fn a_wheelchair_takes_the_lift_and_avoids_a_narrow_door() {
    let model = plan(two_floors());
    assert_eq!(
        way(&model, ["a", "b"], &profile("walk")),
        "a d0 hall0 ds stairs0 stairs1 ds hall1 narrow b"
    );
    assert_eq!(
        way(&model, ["a", "b"], &profile("wheelchair")),
        "a d0 hall0 dl lift0 lift1 dl hall1 d1 ante d2 b"
    );
}

#[test]
fn the_graph_has_the_edges_that_the_profile_can_pass() {
    let mut thin = profile("wheelchair");
    thin.doors = Doors::Thin;
    let expected = ["a-hall0", "ante-b", "ante-hall1", "hall0-lift0", "hall1-lift1", "lift0-lift1"];
    assert_eq!(edges(&accessible(&thin, two_floors()), "accessibility"), expected);
    thin.subdivide = Some(Subdivide::Replace);
    let model = accessible(&thin, two_floors());
    let (cuts, ways): (Vec<_>, Vec<_>) = edges(&model, "accessibility")
        .into_iter()
        .partition(|edge| edge.matches("hall").count() == 2);
    assert_eq!(ways, expected);
    assert_eq!(cuts.len(), model.cells().filter(|cell| cell.is_part()).count() - 2);
}

#[test]
fn a_door_is_as_wide_as_it_is_drawn_or_stated() {
    for mut options in models() {
        options.profile = "wheelchair".to_owned();
        let message = "door \"d\" is 0.70 m wide, and 0.80 m is needed";
        assert_eq!(blocks(&options, &through(leaf(0.7))), message);
        assert_eq!(blocks(&options, &through(leaf(1.0).with("clear_width", 0.7))), message);
        assert_eq!(blocks(&options, &through(leaf(0.8))), "");
    }
}

#[test]
fn a_corridor_is_as_wide_as_its_narrowest_place() {
    let pinched = |gap: f64| {
        let hall = [
            [4., 0.],
            [7., 0.],
            [7., 2. - gap],
            [8., 2. - gap],
            [8., 0.],
            [12., 0.],
            [12., 2.],
            [4., 2.],
        ];
        [
            room("a", [0., 0., 4., 4.]),
            Feature::polygon(hall).id("hall"),
            room("b", [12., 0., 16., 4.]),
            door(4., 1.),
            door(12., 1.),
        ]
    };
    assert_eq!(
        blocks(&profile("wheelchair"), &pinched(0.7)),
        "room \"hall\" narrows to under 0.80 m"
    );
    assert_eq!(blocks(&profile("wheelchair"), &pinched(0.9)), "");
    assert_eq!(blocks(&profile("walk"), &pinched(0.7)), "");
}

#[test]
fn a_ramp_is_judged_by_its_stated_slope_or_by_its_ends() {
    let up = |rise: f64, ramp: Feature| {
        let ends = [
            room("a", [0., 0., 4., 4.]).with("elevation", 0),
            room("b", [10., 0., 14., 4.]).with("elevation", rise),
        ];
        [&ends[..], &[ramp.kind("ramp").with("elevation", 0), door(4., 1.), door(10., 1.)]].concat()
    };
    let (ramp, wheels) = (|| room("r", [4., 0., 10., 2.]), profile("wheelchair"));
    assert_eq!(blocks(&wheels, &up(0.3, ramp())), "");
    assert_eq!(
        blocks(&wheels, &up(0.6, ramp())),
        "ramp \"r\" has a slope of 10.0%, and 8.3% is the most"
    );
    assert!(blocks(&wheels, &up(0.3, ramp().with("incline", "1:8"))).contains("12.5%"));
}

#[test]
fn a_ramp_between_floors_is_judged_by_its_length() {
    let ramp = |length: f64| {
        [("a", 0), ("b", 1)].map(|(id, n)| room(id, [0., 0., length, 2.]).kind("ramp").level(n))
    };
    assert_eq!(blocks(&profile("wheelchair"), &ramp(40.0)), "");
    assert!(blocks(&profile("wheelchair"), &ramp(20.0)).contains("slope of 15.0%"));
}

#[test]
fn a_step_bars_a_wheelchair() {
    for doors in [Doors::Thin, Doors::Thick] {
        let [a, b, d] = through(leaf(1.0));
        let wheels = options(|o| (o.profile, o.doors) = ("wheelchair".to_owned(), doors));
        let features = [a.with("elevation", 0), b.with("elevation", 0.2), d];
        assert_eq!(
            blocks(&wheels, &features),
            "door \"d\" has a step of 0.20 m, and 0.06 m is the most"
        );
    }
}

#[test]
fn what_is_marked_is_honoured() {
    let marked = |key, value| through(leaf(1.0).with(key, value));
    assert_eq!(blocks(&profile("walk"), &marked("access", "private")), "door \"d\" is restricted");
    assert_eq!(blocks(&profile("walk"), &marked("restricted", "no")), "");
    assert_eq!(blocks(&profile("walk"), &marked("wheelchair", "no")), "");
    assert!(
        blocks(&profile("wheelchair"), &marked("wheelchair", "no"))
            .contains("unfit for wheelchairs")
    );
}

#[test]
fn a_profile_of_ones_own_may_enter_restricted_rooms() {
    let [a, b, d] = through(leaf(0.7));
    let features = [a, b.with("restriction", "employeesonly"), d];
    assert_eq!(blocks(&profile("walk"), &features), "room \"b\" is restricted");
    let (mut options, mut staff) = (profile("staff"), Profile::default());
    staff.restricted = Some(true);
    options.profiles.insert("staff".to_owned(), staff);
    assert_eq!(blocks(&options, &features), "");
}

#[test]
fn opening_hours_close_a_door_at_a_given_time() {
    let features = through(leaf(1.0).with("opening_hours", "Mo-Fr 08:00-18:00"));
    let at = |time: &str| blocks(&options(|o| o.time = Some(time.to_owned())), &features);
    assert_eq!(at("2026-03-02T09:30"), "");
    assert_eq!(
        at("2026-03-02 18:30"),
        "door \"d\" is closed then: its hours are \"Mo-Fr 08:00-18:00\""
    );
    assert!(at("2026-03-01T09:30").contains("closed"));
    let model = plan(features);
    assert!(
        model.route("a", "b", &Options::default()).unwrap().to_string().contains("Mind the hours")
    );
    assert_eq!(
        reported(&plan(through(leaf(1.0).with("hours", "most days"))), Code::BadValue),
        ["d"]
    );
}

#[test]
fn a_one_way_door_is_passed_one_way() {
    let into_a = [
        door(4., 2.).with("oneway", "a"),
        Feature::line([[4.4, 2.], [3.6, 2.]]).with("oneway", "yes"),
        Feature::line([[4., 2.], [4., 1.]]).with("oneway", "yes"),
        leaf(1.0).with("oneway", -1),
    ];
    for (door, options) in into_a.iter().flat_map(|door| models().map(|options| (door, options))) {
        let model = accessible(&options, through(door.clone()));
        assert_eq!(way(&model, ["a", "b"], &options), "door \"d\" is one-way, the other way");
        assert!(model.route("b", "a", &options).is_ok());
        assert!(
            model
                .edges("accessibility")
                .all(|edge| edge.is_one_way && edge.line[0][0] > edge.line[1][0])
        );
        assert!(gml(&model).contains("oneway=\"true\":"));
    }
    assert_eq!(reported(&plan(through(door(4., 2.).with("oneway", "yes"))), Code::BadValue), ["d"]);
}

#[test]
fn an_escalator_runs_one_way() {
    let [low, high] =
        [("a", 0), ("b", 1)].map(|(id, n)| room(id, [0., 0., 8., 1.]).kind("escalator").level(n));
    let model = plan([low.with("direction", "down"), high]);
    assert_eq!(way(&model, ["b", "a"], &profile("walk")), "b a");
    assert_eq!(
        way(&model, ["a", "b"], &profile("walk")),
        "escalator \"a\" is one-way, the other way"
    );
}

#[test]
fn citygml_states_rules_as_generic_attributes() {
    let closed = "<stringAttribute name=\"access\"><value>no</value></stringAttribute>".to_owned();
    let b = city::room("b", &(closed + &city::solid(&city::cuboid([4.2, 0., 8., 4.], 0., 2.7))));
    let model = text(&city::house(&[
        city::box_room("a", [0., 0., 4., 4.], 0.),
        b,
        city::leaf("d", [4., 1.], [4., 2.], 0.),
    ]));
    assert_eq!(way(&model, ["a", "b"], &profile("walk")), "room \"b\" is restricted");
}
