//! Doors for plans that have none.

use crate::support::*;
use roomgraph::{Code, Feature, Model, Options};

fn inferring(mut options: Options, features: impl IntoIterator<Item = Feature>) -> Model {
    options.infer_doors = true;
    plan_with(&options, features)
}

fn doorless(wall: f64) -> Vec<Feature> {
    let office = |(id, x): (&str, f64)| room(id, [x, 2. + wall, x + 4. - wall, 6.]);
    let offices = [("a", 0.), ("b", 4.), ("c", 8.)].map(office);
    [
        &offices[..],
        &[room("hall", [0., 0., 12. - wall, 2.]), room("inner", [0., 6. + wall, 4., 9.])],
    ]
    .concat()
}

#[test]
fn each_room_beside_the_corridor_gets_one_door_which_is_marked() {
    for (wall, options) in
        [0.0, 0.2].into_iter().flat_map(|wall| models().map(|options| (wall, options)))
    {
        let model = inferring(options, doorless(wall));
        assert_eq!(graph(&model), ["a-hall", "b-hall", "c-hall"]);
        assert_eq!(sorted(reported(&model, Code::DoorInferred)), ["a", "b", "c"]);
        assert_eq!(reported(&model, Code::Unreachable), ["inner"]);
        assert_eq!(gml(&model).matches("inferred=\"true\":").count(), 3);
        assert_eq!(texts(&gml(&model), "externalObject").len(), 5);
    }
}

#[test]
fn nothing_is_inferred_unless_asked() {
    assert_eq!(graph(&plan(doorless(0.2))), [""; 0]);
}

#[test]
fn a_room_with_a_door_gets_no_other() {
    let features = [
        corridor("hall", [0., 0., 8., 2.]),
        room("a", [0., 2., 4., 6.]),
        room("b", [4., 2., 8., 6.]),
        door(2., 2.),
        door(4., 4.),
    ];
    assert_eq!(graph(&inferring(Options::default(), features)), ["a-b", "a-hall"]);
}

#[test]
fn stairs_get_a_door_on_every_floor() {
    let floor = |n: u32| {
        [
            corridor(&format!("hall{n}"), [0., 0., 8., 2.]),
            room(&format!("s{n}"), [0., 2.2, 3., 6.]).kind("stairs"),
        ]
        .map(|f| f.level(n))
    };
    assert_eq!(
        graph(&inferring(Options::default(), [0, 1].map(floor).concat())),
        ["hall0-s0", "hall1-s1", "s0-s1"]
    );
}
