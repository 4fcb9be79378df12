//! Locations as GB/T 35627 describes them.

use crate::support::*;
use roomgraph::{Bearing, Feature, Model, Options};

/// The fifth floor of Annexes C and D: room 4520 has its centre at 11, 13, 20.
fn fifth_floor() -> Model {
    let office =
        |number: &str, x: f64| [room(number, [x - 3.75, 10., x + 3.75, 16.]), door(x, 10.)];
    let (x, y) = (14.99904, 3.34546);
    let others = [
        corridor("hall", [-1., y + 1., 23., 10.]),
        room("lift", [x - 1., y - 1., x + 1., y + 1.]).kind("elevator"),
        door(x, y + 1.),
    ];
    let mut features =
        [&office("4520", 11.)[..], &office("4518", 18.5), &office("4522", 3.5), &others].concat();
    features[0] = features[0].clone().name("第一会议室");
    plan(
        features
            .into_iter()
            .map(|feature| feature.level(5).with("elevation", 18.5).with("height", 3)),
    )
}

#[test]
fn room_4520_is_10_45_m_from_the_lift_at_337_5_degrees() {
    let model = fifth_floor();
    let location = model.locate_room("4520", &["lift"], &Options::default()).unwrap();
    assert_eq!(location.absolute.position, [11., 13., 20.]);
    assert_eq!(location.relative[0].bearing, Bearing::new(337.5, 0.0, 10.45));
    let point = model.resolve("lift", Bearing::new(337.5, 0.0, 10.45)).unwrap();
    (0..3).for_each(|i| assert_near(point[i], [11., 13., 20.][i], 1e-4));
}

#[test]
fn room_4520_is_left_of_and_next_to_4518_and_right_of_and_previous_to_4522() {
    let location =
        fifth_floor().locate_room("4520", &["4518", "4522"], &Options::default()).unwrap();
    let words: Vec<_> = location
        .relative
        .iter()
        .map(|r| (r.direction, r.order, r.topology.unwrap(), r.bearing.distance))
        .collect();
    assert_eq!(
        words,
        [("LEFT", "NEXT", "ADJACENCY", 7.5), ("RIGHT", "PREVIOUS", "ADJACENCY", 7.5)]
    );
    let output = location.to_gml();
    let fields = ["floor", "function", "roomNumber"].map(|name| texts(&output, name).concat());
    assert_eq!(fields, ["5", "meeting", "4520"]);
    assert_eq!(texts(&output, "Degree"), ["270", "0", "90", "0"]);
    assert_eq!(texts(&output, "name").last().unwrap(), "第一会议室");
}

#[test]
fn left_and_right_depend_on_where_one_looks() {
    let direction = |facing: f64| {
        fifth_floor()
            .locate_room("4520", &["4518"], &options(|o| o.facing = facing))
            .unwrap()
            .relative[0]
            .direction
    };
    assert_eq!([0., 90., 180., 270.].map(direction), ["LEFT", "BACK", "RIGHT", "FRONT"]);
}

#[test]
fn topology_tells_containing_joined_adjacent_and_apart() {
    let features = [
        room("a", [0., 0., 4., 4.]),
        room("b", [4., 0., 8., 4.]),
        room("c", [0., 4., 4., 8.]),
        room("far", [20., 0., 24., 4.]),
        door(4., 2.),
    ];
    let over = room("over", [0., 0., 4., 4.]).level(1);
    let model = plan(features.map(|feature| feature.level(0)).into_iter().chain([over]));
    let location =
        model.locate([2., 2., 0.], &["a", "b", "c", "over", "far"], &Options::default()).unwrap();
    let topology: Vec<_> = location.relative.iter().map(|relative| relative.topology).collect();
    assert_eq!(
        topology,
        [Some("CONTAIN"), Some("CONNECTIVITY"), Some("ADJACENCY"), Some("ADJACENCY"), None]
    );
    assert_eq!(
        (location.relative[3].direction, location.relative[3].bearing.vertical_angle),
        ("DOWN", -90.0)
    );
    let beside = model.locate_room("a", &[], &Options::default()).unwrap();
    assert_eq!(
        sorted(beside.relative.iter().map(|relative| relative.reference.clone())),
        ["b", "c"]
    );
}

fn covered() -> Model {
    let rooms: Vec<Feature> =
        [("a", 0.), ("b", 4.), ("c", 8.)].map(|(id, x)| room(id, [x, 0., x + 4., 4.])).to_vec();
    let wifi = [sensor("A", [2., 2.], 5.), sensor("B", [10., 2.], 5.)];
    layered(
        &Options::default(),
        &rooms,
        &[
            ("wifi", &wifi),
            ("tags", &[sensor("T", [1., 1.], 0.5)]),
            ("zones", &[room("Z", [0., 0., 8., 4.])]),
        ],
    )
}

#[test]
fn a_point_has_a_cell_in_every_layer() {
    let location = covered().locate([6., 2., 1.], &[], &Options::default()).unwrap();
    assert_eq!(location.cells, ["b", "A", "B", "Z"]);
    assert_eq!(
        location.layers.iter().map(|layer| layer.cells.len()).collect::<Vec<_>>(),
        [1, 2, 0, 1]
    );
    assert!(
        location
            .to_string()
            .starts_with("connectivity: b\nwifi:         A + B\ntags:         none\n")
    );
}

#[test]
fn a_point_in_no_cell_is_told_the_nearest_room() {
    let error = covered().locate([6., 2., 9.], &[], &Options::default()).unwrap_err();
    assert_eq!(
        error.cause,
        "the point 6,2,9 is in no cell; the nearest is room \"b\", 6.30 m away, with its floor at height 0.00"
    );
}

#[test]
fn exactly_the_sensors_that_are_seen_tell_the_rooms() {
    let model = covered();
    let rooms = |seen: &[&str]| {
        model
            .rooms_receiving(seen, &Options::default())
            .map(|rooms| rooms.into_iter().map(|room| room.id).collect::<String>())
    };
    assert_eq!(rooms(&["A"]).unwrap(), "ab");
    assert_eq!(rooms(&["B", "A"]).unwrap(), "b");
    assert_eq!(rooms(&["A", "T"]).unwrap(), "a");
    assert_eq!(rooms(&["B", "T"]).unwrap(), "");
    assert!(rooms(&["AA"]).unwrap_err().cause.contains("The nearest: \"A\""));
}

#[test]
fn features_with_one_id_are_one_sensor() {
    let floors = [0, 1].map(|n| room(&format!("f{n}"), [0., 0., 9., 9.]).level(n));
    let reach = [sensor("ap", [4., 4.], 3.).level(0), sensor("ap", [4., 4.], 1.).level(1)];
    let rooms = layered(&Options::default(), &floors, &[("wifi", &reach)])
        .rooms_receiving(&["ap"], &Options::default());
    assert_eq!(rooms.unwrap().iter().map(|room| &*room.id).collect::<Vec<_>>(), ["f0", "f1"]);
}
