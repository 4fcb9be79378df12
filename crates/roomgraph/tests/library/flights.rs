//! Stairs of plans that are not simply stacked.

use crate::support::*;
use roomgraph::{CellKind, Feature};

fn stairs(id: &str, corners: [f64; 4], level: i32) -> Feature {
    room(id, corners).kind("stairs").level(level)
}

#[test]
fn each_floor_may_draw_its_own_half_of_a_flight() {
    let halves = [stairs("s", [4., 0., 7., 2.], 0), stairs("t", [7., 0., 10., 2.], 1)];
    let halls =
        [corridor("a", [0., 0., 4., 2.]).level(0), corridor("b", [10., 0., 14., 2.]).level(1)];
    for options in models() {
        assert_eq!(
            graph(&plan_with(&options, [halves.clone(), halls.clone()].concat())),
            ["a-s", "b-t", "s-t"]
        );
    }
    assert_eq!(graph(&plan([halves[0].clone(), stairs("t", [7., 2., 10., 4.], 1)])), [""; 0]);
}

#[test]
fn a_flight_on_one_floor_arrives_in_the_corridor_at_its_edge_or_under_it() {
    let above = corridor("b", [7., -2., 12., 4.]).level(1);
    assert_eq!(graph(&plan([stairs("s", [4., 0., 7., 2.], 0), above])), ["b-s"]);
    let below = corridor("a", [0., -2., 12., 4.]).level(0);
    assert_eq!(graph(&plan([stairs("s", [4., 0., 7., 2.], 1), below])), ["a-s"]);
}

#[test]
fn a_stair_with_no_door_starts_in_the_largest_space_beside_it() {
    let spaces = [
        room("big", [0., 0., 10., 8.]),
        room("small", [13., 0., 15., 2.]),
        stairs("s", [10., 0., 13., 2.], 0),
    ];
    let model = plan(spaces.clone().map(|space| space.level(0)));
    assert_eq!(
        (graph(&model).join(""), cell(&model, "big").kind()),
        ("big-s".to_owned(), CellKind::Corridor)
    );
    // A room with a door of its own is no hall.
    let model =
        plan(spaces.into_iter().chain([door(0., 2.), door(15., 1.)]).map(|space| space.level(0)));
    assert_eq!(graph(&model), ["big-out", "out-small"]);
}

#[test]
fn a_door_point_where_three_rooms_meet_is_one_door() {
    let rooms =
        [corridor("c", [0., 0., 8., 2.]), room("a", [0., 2., 4., 6.]), room("b", [4., 2., 8., 6.])];
    assert_eq!(graph(&plan(rooms.into_iter().chain([door(3.7, 2.)]))), ["a-c"]);
}
