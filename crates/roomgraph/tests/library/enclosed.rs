//! Plans that draw walls and doors, and few or no rooms.

use crate::support::*;
use roomgraph::{Code, Feature};

fn wall(corners: [f64; 4]) -> Feature {
    room("w", corners).kind("wall")
}

/// Two rooms of 4 by 4 m, with a door between them and one to the outside.
fn solid_walls() -> Vec<Feature> {
    let walls = [
        [0., 0., 8.6, 0.2],
        [0., 4.2, 8.6, 4.4],
        [8.4, 0.2, 8.6, 4.15],
        [0., 0.2, 0.2, 1.],
        [0., 2., 0.2, 4.2],
        [4.2, 0.2, 4.4, 1.],
        [4.2, 2., 4.4, 4.2],
    ];
    let doors =
        [[0., 1., 0.2, 2.], [4.2, 1., 4.4, 2.]].map(|corners| room("d", corners).kind("door"));
    walls.map(wall).into_iter().chain(doors).collect()
}

#[test]
fn what_solid_walls_enclose_are_rooms_though_a_joint_gapes() {
    let more = [wall([6., 2., 6.5, 2.5]), Feature::point([1., 3.]).kind("label").name("Shop")];
    for options in models() {
        assert_eq!(
            graph(&plan_with(&options, [solid_walls(), more.to_vec()].concat())),
            ["Shop-Unnamed A", "Shop-out"]
        );
    }
    let model = plan([solid_walls(), more.to_vec()].concat());
    assert_near(cell(&model, "Shop").area(), 16.0, 0.01);
    assert_near(cell(&model, "Unnamed A").area(), 15.75, 0.01);
}

#[test]
fn walls_may_be_single_lines_with_door_points_in_their_gaps() {
    let lines = [
        &[[0., 0.], [8., 0.], [8., 4.], [0., 4.], [0., 0.]][..],
        &[[4., 0.], [4., 1.]],
        &[[4., 2.], [4., 4.]],
    ];
    let walls = lines.map(|line| Feature::line(line.iter().copied()).kind("wall"));
    assert_eq!(
        graph(&plan(walls.into_iter().chain([door(4., 1.5), door(8., 2.)]))),
        ["Unnamed A-Unnamed B", "Unnamed B-out"]
    );
}

#[test]
fn the_inside_of_a_wall_of_two_lines_is_no_room() {
    let ring =
        |[a, b]: [f64; 2]| Feature::line([[a, a], [b, a], [b, b], [a, b], [a, a]]).kind("wall");
    let model = plan([ring([0., 5.2]), ring([0.6, 4.6])]);
    assert_eq!(model.cells().count(), 1);
    assert_near(cell(&model, "Unnamed A").area(), 16.0, 0.05);
}

#[test]
fn rooms_that_are_drawn_stay_and_the_others_are_added() {
    let model = plan([solid_walls(), vec![room("a", [4.4, 0.2, 8.4, 4.2])]].concat());
    assert_eq!(graph(&model), ["Unnamed A-a", "Unnamed A-out"]);
}

#[test]
fn a_plan_with_all_its_rooms_gets_none_in_its_shaft() {
    let shaft = [[8.6, 0., 11., 0.2], [8.6, 2., 11., 2.2], [10.8, 0., 11., 2.2]].map(wall);
    let rooms = [room("a", [0.2, 0.2, 4.2, 4.2]), room("b", [4.4, 0.2, 8.4, 4.2])];
    let model = plan(solid_walls().into_iter().chain(shaft).chain(rooms));
    assert_eq!(
        (graph(&model).join(" "), reported(&model, Code::RoomsEnclosed).len()),
        ("a-b a-out".to_owned(), 0)
    );
}

#[test]
fn the_outline_stands_in_for_outer_walls() {
    let model = plan([
        room("o", [0., 0., 8., 4.]).kind("building_outline"),
        wall([3.9, 0., 4.1, 4.]),
        door(4., 2.),
    ]);
    assert_eq!(graph(&model), ["Unnamed A-Unnamed B"]);
}

#[test]
fn citygml_with_walls_and_no_rooms_gives_what_they_enclose() {
    let body = |kind, corners, low, high| {
        city::bounded_by(kind, &city::surfaces(&city::cuboid(corners, low, high)))
    };
    let walls = [
        [-0.2, 0., 0., 4.],
        [4., 0., 4.2, 4.],
        [8.2, 0., 8.4, 4.],
        [-0.2, -0.2, 8.4, 0.],
        [-0.2, 4., 8.4, 4.2],
    ];
    let mut parts = walls.map(|corners| body("InteriorWallSurface", corners, 0., 2.8)).to_vec();
    let whole = [-0.2, -0.2, 8.4, 4.2];
    parts.extend([body("FloorSurface", whole, -0.2, 0.), body("RoofSurface", whole, 2.8, 3.)]);
    for (id, x) in [("front", -0.1), ("inner", 4.1)] {
        parts.push(city::leaf(id, [x, 1.], [x, 2.], 0.));
    }
    assert_eq!(graph(&text(&city::house(&parts))), ["Unnamed A-Unnamed B", "Unnamed A-out"]);
}
