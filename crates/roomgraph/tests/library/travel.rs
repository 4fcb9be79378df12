//! The lengths and times of stairs, ramps and lifts, and what a profile prefers.

use crate::support::*;
use roomgraph::{Feature, Measure, Model, Options};

/// A corridor on each level, with a stair at its east end and a lift at its west end.
fn tower(levels: i32) -> Model {
    plan((0..levels).flat_map(|level| {
        let features = [
            corridor(&format!("c{level}"), [0., 0., 10., 2.]),
            room(&format!("s{level}"), [10., 0., 15., 2.4]).kind("stairs"),
            room(&format!("l{level}"), [-2., 0., 0., 2.]).kind("elevator"),
            door(10., 1.),
            door(0., 1.),
        ];
        features.map(|feature| feature.level(level.to_string()))
    }))
}

#[test]
fn a_stair_that_is_only_an_outline_has_the_usual_pitch() {
    let model = tower(2);
    let route =
        model.route("10,1,0", "10,1,1", &options(|o| o.closed = vec!["l0".into()])).unwrap();
    // 3 m of rise need 5.1 m of treads; the rest is landings.
    assert!((7.5..9.5).contains(&route.length()), "{}", route.length());
    assert!((12.0..17.0).contains(&route.seconds()), "{}", route.seconds());
    let slopes =
        Vec::from_iter(route.path().windows(2).map(|leg| {
            (leg[1][2] - leg[0][2]) / (leg[1][0] - leg[0][0]).hypot(leg[1][1] - leg[0][1])
        }));
    assert!(slopes.iter().all(|slope| (0.0..0.6).contains(slope)), "{slopes:?}");
}

#[test]
fn the_quickest_way_waits_for_no_lift_and_the_shortest_does() {
    let (model, ends) = (tower(2), ["c0", "c1"]);
    assert_eq!(way(&model, ends, &Options::default()), "c0 l0 l1 c1");
    assert_eq!(way(&model, ends, &options(|o| o.by = Measure::Time)), "c0 s0 s1 c1");
}

#[test]
fn a_lift_is_waited_for_once() {
    let model = tower(4);
    let route = model.route("c0", "c3", &profile("wheelchair")).unwrap();
    assert_near(route.seconds(), 12.0 / 1.33 + 90.0 + 3.0 * 20.0, 0.1);
}

#[test]
fn a_profile_has_its_own_speeds() {
    let mut options = profile("brisk");
    let own = options.profiles.entry("brisk".into()).or_default();
    (own.speed, own.elevator_wait, own.elevator_speed) = (Some(2.0), Some(10.0), Some(1.0));
    assert_near(tower(2).route("c0", "c1", &options).unwrap().seconds(), 6.0 + 10.0 + 3.0, 0.1);
}

#[test]
fn edges_have_seconds_and_a_ride_has_one_wait() {
    let model = tower(2);
    let seconds = |ends: &str| {
        let edge = model
            .edges("connectivity")
            .find(|edge| pair(&label(edge.cells[0]), &label(edge.cells[1])) == ends);
        edge.unwrap().seconds.unwrap()
    };
    assert_near(seconds("c0-l0") + seconds("l0-l1") + seconds("c1-l1"), 12.0 / 1.33 + 110.0, 0.1);
    // The treads, and the landing at which the stair turns back.
    assert_near(seconds("s0-s1"), (3.0 * 0.29 / 0.17 + 1.2) / (1.33 / 3.0), 0.1);
}

#[test]
fn a_wheelchair_crosses_a_landing_but_takes_no_flight() {
    let floor = |level: &str| {
        let features = [
            room(&format!("w{level}"), [0., 0., 4., 4.]),
            room(&format!("s{level}"), [4., 0., 7., 8.]).kind("stairs"),
            room(&format!("e{level}"), [7., 0., 11., 4.]),
            door(4., 1.),
            door(7., 1.),
        ];
        features.map(|feature| feature.level(level))
    };
    let (model, wheels) = (plan([floor("0"), floor("1")].concat()), profile("wheelchair"));
    assert_eq!(way(&model, ["w1", "e1"], &wheels), "w1 s1 e1");
    assert!(way(&model, ["w1", "e0"], &wheels).contains("stairs"));
}

#[test]
fn a_visitor_keeps_out_of_other_rooms_while_a_corridor_leads_there() {
    let round =
        [[0., 0.], [12., 0.], [12., 10.], [10., 10.], [10., 2.], [2., 2.], [2., 10.], [0., 10.]];
    let mut features = vec![
        Feature::polygon(round).id("round").kind("corridor"),
        room("office", [2., 6., 10., 10.]),
    ];
    features.extend([
        room("a", [-4., 6., 0., 10.]),
        room("b", [12., 6., 16., 10.]),
        room("den", [2., 3., 10., 6.]),
    ]);
    features.extend([0., 2., 10., 12.].map(|x| door(x, 8.)).into_iter().chain([door(6., 6.)]));
    let model = plan(features);
    assert_eq!(way(&model, ["a", "b"], &profile("walk")), "a round office round b");
    assert_eq!(way(&model, ["a", "b"], &profile("visitor")), "a round b");
    assert_eq!(way(&model, ["a", "den"], &profile("visitor")), "a round office den");
}

#[test]
fn closing_a_name_closes_all_that_have_it() {
    let model =
        roomgraph::convert(concat!(env!("CARGO_MANIFEST_DIR"), "/../../testdata/clinic.geojson"))
            .unwrap();
    let analysis = model.analyse(&options(|o| o.closed = vec!["Lift".into()])).unwrap();
    assert_eq!(
        Vec::from_iter(analysis.rooms().iter().filter(|room| room.closed).map(|room| &room.key)),
        ["0.10", "1.10"]
    );
}
