//! The one rule for exits, on plans that are no drawings.

use crate::support::*;
use roomgraph::{Code, Feature};

fn hall() -> [Feature; 2] {
    [room("hall", [0., 0., 4., 4.]), door(4., 2.).id("d")]
}

#[test]
fn a_lone_upper_floor_has_no_exit() {
    for (level, exits) in [("1", 1), ("1F", 1), ("1.OG", 0), ("1er étage", 0)] {
        assert_eq!(
            plan(hall().map(|own| own.with("level", level))).report().exits,
            exits,
            "{level}"
        );
    }
}

#[test]
fn a_label_a_railing_or_the_outline_speaks_against_an_exit() {
    let railing = Feature::line([[4., 0.], [6., 0.], [6., 4.], [4., 4.]]).kind("railing");
    let label = Feature::point([5., 3.]).kind("label").name("Balkon");
    for against in [railing, label, room("o", [-1., -9., 20., 9.]).kind("outline")] {
        let model = plan(hall().into_iter().chain([against]));
        assert_eq!(
            (model.report().exits, reported(&model, Code::DoorNotExit)),
            (0, vec!["d".to_owned()])
        );
    }
}

#[test]
fn a_terrace_on_the_ground_is_left_by_its_open_side_and_a_balcony_is_not() {
    let beside = |name| plan(hall().into_iter().chain([room("t", [4., 0., 7., 4.]).name(name)]));
    assert_eq!(graph(&beside("Terrace")), ["hall-t", "out-t"]);
    assert_eq!(reported(&beside("Terrace"), Code::ExitDoubtful), ["t"]);
    assert_eq!(graph(&beside("Balcony")), ["hall-t"]);
}

#[test]
fn the_double_door_of_a_corridor_on_a_lone_upper_floor_is_a_doubtful_exit() {
    let exits = |width: f64| {
        let door = roomgraph::Feature::line([[0., 0.1], [0., 0.1 + width]]).kind("door");
        let model =
            plan([corridor("c", [0., 0., 9., 2.]), door].map(|feature| feature.with("level", 2)));
        reported(&model, roomgraph::Code::ExitDoubtful).len()
    };
    assert_eq!([0.9, 1.8].map(exits), [0, 1]);
}
