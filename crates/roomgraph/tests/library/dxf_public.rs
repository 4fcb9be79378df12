//! What the drawings of public buildings have: room numbers, stamps, lifts and paper scales.

use crate::support::cad::{line, *};
use crate::support::*;
use roomgraph::{CellKind, Code, Model, Options};

const DOORWAY: &[[f64; 2]] = &[[1., 1.9]];

fn numbers(model: &Model) -> Vec<String> {
    sorted(model.cells().filter_map(|cell| cell.number().map(str::to_owned)))
}

#[test]
fn a_room_has_the_number_beside_its_name_and_never_a_handle() {
    let walls = row("walls", [DOORWAY, DOORWAY, DOORWAY, &[]]);
    let offices = names("use", ["OFFICE"; 3]).replacen("0=TEXT", "0=TEXT 5=312", 1);
    assert!(numbers(&read(&[&walls, &offices])).is_empty());
    let numbered = names("key", ["311", "312", "314"]).replace("20=3 ", "20=3.4 ");
    let model = read(&[&walls, &offices, &numbered]);
    assert_eq!(numbers(&model), ["311", "312", "314"]);
    assert_eq!(cell(&model, "#312").number(), Some("311"));
}

#[test]
fn an_outlined_room_is_a_stair_by_its_stamp_or_by_its_treads() {
    let rooms = outline("rooms", "a", [0., 0., 3., 5.]) + &outline("rooms", "b", [3.2, 0., 6., 5.]);
    let stamp = r"0=MTEXT 10=1 20=4 40=0.1 1=S1\PEstates\PUse:~Stairway";
    let treads = (0..10).map(|i| 1. + 0.28 * f64::from(i));
    let treads: String = treads.map(|y| line("A-FLOR", [3.2, y], [6., y])).collect();
    let model = read(&[&rooms, stamp, &treads]);
    assert_eq!(["a", "b"].map(|id| cell(&model, id).kind()), [CellKind::Stairs; 2]);
    assert_eq!(
        (cell(&model, "a").name(), cell(&model, "a").number()),
        (Some("Stairway"), Some("S1"))
    );
}

#[test]
fn the_label_beside_a_stair_names_the_stair_and_not_the_hall_around_it() {
    let hall = [[-0.2, -0.2, 12.2, 0.], [-0.2, 9., 12.2, 9.2], [12., 0., 12.2, 9.]]
        .map(|side| wall("walls", side, &[]));
    let door = wall("walls", [-0.2, 0., 0., 9.], DOORWAY) + &swing("doors", [0., 1.], 0.9);
    let treads = (0..12).map(|i| 5. + 0.28 * f64::from(i));
    let treads: String = treads.map(|y| line("A-FLOR", [10., y], [12., y])).collect();
    let labels = words("text", [2., 4.], "FOYER") + &words("text", [8.5, 6.], "STAIR~A");
    let model = read(&[&hall.concat(), &door, &treads, &labels]);
    let stair = model.cells().find(|cell| cell.kind() == CellKind::Stairs).unwrap();
    assert_eq!(stair.name(), Some("STAIR A"));
    assert_near(stair.area(), 7., 1.5);
}

#[test]
fn a_car_on_the_layer_of_the_walls_is_a_lift_with_a_door() {
    let plan =
        row("0", [DOORWAY, DOORWAY, DOORWAY, &[]]) + &names("text", ["HALL", "OFFICE", "STORE"]);
    let shaft =
        wall("0", [10.4, 0., 10.6, 2.2], &[[0.6, 1.5]]) + &wall("0", [10.4, 2.2, 12.4, 2.4], &[]);
    let cross = line("0", [10.75, 0.3], [12.2, 1.9]) + &line("0", [10.75, 1.9], [12.2, 0.3]);
    let model = read(&[&plan, &shaft, &outline("0", "car", [10.75, 0.3, 12.2, 1.9]), &cross]);
    let lifts = Vec::from_iter(model.cells().filter(|cell| cell.kind() == CellKind::Elevator));
    assert_eq!(lifts.len(), 1);
    assert!(graph(&model).contains(&pair("STORE", &label(lifts[0]))), "{:?}", graph(&model));
}

#[test]
fn a_paper_scale_comes_from_the_caption_unless_it_is_stated() {
    let rooms =
        outline("rooms", "a", [0., 0., 40., 40.]) + &outline("rooms", "b", [42., 0., 80., 40.]);
    let doors = swing("doors", [0., 10.], 9.) + &swing("doors", [42., 10.], 9.);
    let plan =
        [("plan.dxf", drawing("", &[&rooms, &doors, &words("text", [0., -9.], "SCALE~1:100")]))];
    let model = files(&Options::default(), &plan).unwrap();
    assert_near(cell(&model, "a").area(), 16., 0.1);
    assert!(said(&model, Code::Units).contains("1:100"));
    let stated = |scale: &str| files(&options(|o| o.drawing_scale = Some(scale.to_owned())), &plan);
    assert_near(cell(&stated("1:125").unwrap(), "a").area(), 25., 0.1);
    assert_fails(stated("large"), "must be like 1:200");
}

#[test]
fn room_numbers_tell_equal_floors_from_copies_and_give_their_order() {
    let floor = |x: f64, level: u32| {
        let office = |i: u32| {
            let left = x + 4.2 * f64::from(i);
            outline("rooms", &format!("{level}-{i}"), [left, 0., left + 4., 4.])
                + &swing("doors", [left, 1.], 0.9)
                + &words("use", [left + 1., 3.], "OFFICE")
                + &words("key", [left + 1., 3.4], &format!("{level}0{i}"))
        };
        (0..4).map(office).collect::<String>()
    };
    let model = read(&[&floor(0., 2), &floor(40., 1)]);
    assert_eq!(numbers(&model).len(), 8);
    assert!(cell(&model, "1-0").heights()[0] < cell(&model, "2-0").heights()[0]);
}

#[test]
fn walls_that_are_switched_off_count_if_little_else_is_shown() {
    let tables = section("TABLES", "0=LAYER 2=walls 62=-7");
    let walls = row("walls", [DOORWAY, DOORWAY, DOORWAY, &[]]);
    let model = text(&drawing(&tables, &[&walls, &names("text", ["HALL", "OFFICE", "STORE"])]));
    assert_eq!(graph(&model), ["HALL-OFFICE", "HALL-out", "OFFICE-STORE"]);
}
