//! What a route tells a visitor.

use crate::support::*;
use roomgraph::{Feature, Options};

#[test]
fn each_turn_is_told_and_the_side_of_the_door() {
    let ell = [[0., 0.], [20., 0.], [20., 20.], [18., 20.], [18., 2.], [0., 2.]];
    let model = plan([
        Feature::polygon(ell).id("314c353a-7b50-49b4-8633-e803414950ac").kind("corridor"),
        room("0BTBFw6f90Nfh9rP1dlXri", [20., 14., 24., 18.]).name("Dean").with("number", "1.07"),
        door(0., 1.),
        door(20., 16.),
    ]);
    let steps = model.route("exit", "Dean", &Options::default()).unwrap().steps().join("\n");
    let words = steps.replace(|c: char| c.is_ascii_digit() || c == '.', "");
    let expected =
        "In the corridor, go  m\nTurn left and go  m to the door to Dean (), on your right";
    assert!(words.contains(expected) && steps.ends_with("Arrive in Dean (1.07)."), "{steps}");
}

#[test]
fn a_stair_over_several_floors_is_one_step() {
    let floor = |level: i32| {
        let features = [
            room(&format!("r{level}"), [0., 0., 4., 3.]),
            room(&format!("s{level}"), [4., 0., 9., 3.]).kind("stairs"),
            door(4., 1.5),
        ];
        features.map(|feature| feature.level(level.to_string()))
    };
    let model = plan((0..4).flat_map(floor));
    let steps = model.route("r3", "r0", &Options::default()).unwrap().steps().to_vec();
    assert_eq!((steps.len(), &*steps[2]), (5, "Take the stairs down to level 0."), "{steps:?}");
}

#[test]
fn corridors_without_names_are_one_walk_and_never_the_goal() {
    let hall = |from: f64| Feature::rectangle([from, 0.], [from + 10., 2.]).kind("corridor");
    let ends = [room("A", [-4., 0., 0., 2.]), room("B", [30., 0., 34., 2.])];
    let doors = [door(0., 1.), door(20., 1.), door(30., 1.)];
    let model = plan([0., 10., 20.].map(hall).into_iter().chain(ends).chain(doors));
    assert_eq!(
        model.route("A", "B", &Options::default()).unwrap().steps()[2..4],
        [
            "In the corridor, go ahead 20.0 m to the door, ahead of you.",
            "In the corridor, go ahead 10.0 m to the door to room B, ahead of you."
        ]
    );
}
