//! Files as land registries and survey offices make them.

use crate::support::city::*;
use crate::support::{
    assert_near, cell, collection, files, graph, models, rectangle, reported, text,
};
use roomgraph::{Code, Options};

/// Boundary surfaces that miss each other by millimetres, and a multi-surface that also holds the
/// bodies of the walls.
fn loose_room(id: &str, corners @ [x0, y0, x1, y1]: [f64; 4], floor: f64) -> String {
    let mut faces = cuboid(corners, floor, floor + 2.6);
    for (i, face) in faces.iter_mut().enumerate() {
        face.iter_mut().flatten().for_each(|value| *value += 0.001 * (i % 3) as f64);
    }
    let walls = [[x0 - 0.2, y0, x0, y1], [x0, y1, x1, y1 + 0.2]]
        .map(|wall| cuboid(wall, floor - 0.2, floor + 2.8));
    room(id, &(surfaces(&[faces.clone(), walls.concat()].concat()) + &boundary(&faces)))
}

/// A door in a wall that runs north, as a leaf on each of its faces.
fn two_leaves(id: &str, [west, east]: [f64; 2], floor: f64) -> String {
    leaf(&format!("{id}w"), [west, 1.], [west, 1.9], floor)
        + &leaf(&format!("{id}e"), [east, 1.9], [east, 1.], floor)
}

fn flat(n: u32) -> Vec<String> {
    let floor = 850.0 + 3.0 * f64::from(n);
    vec![
        loose_room(&format!("a{n}"), [0., 0., 4., 4.], floor),
        loose_room(&format!("b{n}"), [4.56, 0., 8., 4.], floor),
        loose_room(&format!("c{n}"), [8.1, 0., 11., 4.], floor),
        two_leaves(&format!("thick{n}"), [4., 4.56], floor),
        two_leaves(&format!("thin{n}"), [8., 8.1], floor),
        two_leaves(&format!("outer{n}"), [-0.3, 0.], floor),
    ]
}

#[test]
fn loose_rooms_and_unlinked_leaves_give_one_door_each() {
    let input = house(&[flat(0), flat(1)].concat());
    for options in models() {
        let model = files(&options, &[("block.gml", &input)]).unwrap();
        assert_eq!(graph(&model), ["a0-b0", "a0-out", "a1-b1", "b0-c0", "b1-c1"]);
    }
}

#[test]
fn a_balcony_door_is_reported_and_no_stair_is_invented() {
    let model = text(&house(&[flat(0), flat(1)].concat()));
    assert_eq!(reported(&model, Code::DoorNotExit), ["outer1w"]);
    assert_eq!(reported(&model, Code::Unreachable), ["a1", "b1", "c1"]);
}

#[test]
fn wall_bodies_are_no_part_of_a_room() {
    assert_near(cell(&text(&house(&flat(0))), "a0").volume(), 16.0 * 2.6, 0.1);
    let faces = [cuboid([0., 0., 4., 4.], 0., 2.6), cuboid([4., 0., 4.3, 4.], 0., 2.8)];
    assert_near(
        cell(&text(&house(&[room("a", &surfaces(&faces.concat()))])), "a").area(),
        16.0,
        1e-6,
    );
}

#[test]
fn a_basement_in_the_multi_surface_is_no_part_of_a_room() {
    let own = cuboid([0., 0., 4., 4.], 0., 2.6);
    let all = [own.clone(), cuboid([-5., -5., 15., 15.], -3., -0.2)].concat();
    let model = text(&house(&[room("a", &(surfaces(&all) + &boundary(&own)))]));
    assert_eq!(model.cells().map(|cell| cell.area()).collect::<Vec<_>>(), [16.0]);
}

#[test]
fn rooms_and_doors_come_in_separate_files_with_no_attributes() {
    let bare = |shapes: &[[f64; 4]]| {
        collection(&shapes.iter().map(|&s| ("", rectangle(s))).collect::<Vec<_>>())
    };
    let rooms = bare(&[[0., 0., 4., 4.], [4.15, 0., 8., 4.], [0., 4.6, 8., 6.6]]);
    let doors = bare(&[[3., 4., 3.9, 4.6], [4.2, 4., 5.1, 4.6], [-0.3, 5., 0., 6.]]);
    for name in ["doors.geojson", "second.geojson"] {
        let model =
            files(&Options::default(), &[("first.geojson", &rooms), (name, &doors)]).unwrap();
        let ways =
            model.connections().map(|way| (way.from.index(), way.to.map(|cell| cell.index())));
        let mut ways: Vec<_> = ways.collect();
        ways.sort();
        assert_eq!(ways, [(0, Some(2)), (1, Some(2)), (2, None)], "{name}");
    }
}
