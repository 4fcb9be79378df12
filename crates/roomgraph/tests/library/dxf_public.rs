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

/// Three rooms in a row, with a swing in each doorway.
fn suite(door_layer: &str) -> String {
    let doors = [0., 4.2, 8.4].map(|x| swing(door_layer, [x, 1.], 0.9)).concat();
    row("walls", [DOORWAY, DOORWAY, DOORWAY, &[]]) + &doors
}

#[test]
fn a_revision_cloud_is_neither_wall_nor_door() {
    let corners = (0..12).map(|i| f64::from(i) * std::f64::consts::TAU / 12.);
    let vertices = corners.map(|angle| {
        format!("10={} 20={} 42=0.45 ", 6.2 + 1.7 * angle.cos(), 2. + 1.7 * angle.sin())
    });
    let cloud = format!("0=LWPOLYLINE 8=walls 70=1 {}", String::from_iter(vertices));
    let plan = suite("doors") + &names("text", ["HALL", "OFFICE", "STORE"]);
    assert_eq!(graph(&read(&[&plan, &cloud])), graph(&read(&[&plan])));
    assert_near(cell(&read(&[&plan, &cloud]), "OFFICE").area(), 16., 0.1);
}

#[test]
fn doors_count_if_their_only_layer_is_switched_off() {
    let layers = section("TABLES", "0=LAYER 2=doors 62=-7");
    let model =
        text(&drawing(&layers, &[&suite("doors"), &names("text", ["STORE", "OFFICE", "LAB"])]));
    assert!(said(&model, Code::CadLayers).contains(r#""doors" as door"#));
}

#[test]
fn a_window_gives_no_way_into_an_unlabelled_light_well() {
    let panes = [8.2, 8.3, 8.4].map(|x| line("windows", [x, 1.], [x, 1.9])).concat();
    let doors = swing("doors", [0., 1.], 0.9) + &swing("doors", [4.2, 1.], 0.9);
    let labels = names("text", ["HALL", "OFFICE", "Zyx"])
        + &words("text", [1., 3.5], "FOYER").replace("40=0.2", "40=0.1");
    let model = read(&[&row("walls", [DOORWAY, DOORWAY, DOORWAY, &[]]), &doors, &panes, &labels]);
    assert!(!graph(&model).contains(&pair("OFFICE", "Zyx")), "{:?}", graph(&model));
    assert!(graph(&model).contains(&pair("HALL", "OFFICE")));
}

#[test]
fn a_second_name_does_not_part_a_numbered_room() {
    let offices = (0..10).map(|i| {
        let x = 4.2 * f64::from(i);
        let labels = words("text", [x + 1., 3.], &format!("{}", 101 + i))
            + &words("text", [x + 1., 2.6], "OFFICE");
        wall("walls", [x - 0.2, 0., x, 8.], DOORWAY) + &swing("doors", [x, 1.], 0.9) + &labels
    });
    let shell = [[-0.2, -0.2, 42., 0.], [-0.2, 8., 42., 8.2], [41.8, 0., 42., 8.]]
        .map(|side| wall("walls", side, &[]));
    let model =
        read(&[&String::from_iter(offices), &shell.concat(), &words("text", [1., 7.], "ARCHIVE")]);
    assert_near(model.cells().find(|cell| cell.number() == Some("101")).unwrap().area(), 32., 0.2);
}

#[test]
fn rows_of_desks_on_the_layer_of_the_walls_part_no_classroom() {
    let rooms = (0..20).map(|i| 8.2 * f64::from(i)).map(|x| {
        wall("walls", [x - 0.2, 0., x, 9.], DOORWAY)
            + &swing("doors", [x, 1.], 0.9)
            + &words("text", [x + 1., 8.], "CLASSROOM")
    });
    let shell = [[-0.2, -0.2, 164., 0.], [-0.2, 9., 164., 9.2], [163.8, 0., 164., 9.]]
        .map(|side| wall("walls", side, &[]));
    let desks =
        [2.5, 3.7, 4.9].map(|x| wall("walls", [x, 0.9, x + 0.3, 8.1], &[[2.8, 3.6], [5.4, 6.2]]));
    let model = read(&[&String::from_iter(rooms), &shell.concat(), &desks.concat()]);
    assert_eq!(model.cells().filter(|cell| cell.kind() == CellKind::Room).count(), 20);
}

#[test]
fn two_crossed_cars_behind_one_wide_opening_are_a_lift() {
    let car = |y: f64| {
        outline("0", "car", [9., y, 11., y + 1.4])
            + &line("0", [9., y], [11., y + 1.4])
            + &line("0", [9., y + 1.4], [11., y])
    };
    let walls = row("walls", [DOORWAY, DOORWAY, &[[0.6, 3.4]], &[]])
        + &line("doors", [8.3, 0.6], [8.3, 3.4]);
    let doors = swing("doors", [0., 1.], 0.9) + &swing("doors", [4.2, 1.], 0.9);
    let labels = words("text", [1., 3.], "OFFICE") + &words("text", [5., 3.], "HALL");
    let model = read(&[&walls, &doors, &labels, &car(0.3), &car(2.3)]);
    assert_eq!(model.cells().filter(|cell| cell.kind() == CellKind::Elevator).count(), 1);
}

#[test]
fn a_booth_within_an_open_area_has_its_door() {
    let rooms = outline("rooms", "a", [0., 0., 12., 9.]) + &outline("rooms", "b", [4., 4., 6., 6.]);
    let labels = words("text", [1., 1.], "OFFICE") + &words("text", [4.5, 5.4], "BOOTH");
    let model =
        read(&[&rooms, &labels, &swing("doors", [4., 4.3], 0.9), &swing("doors", [0., 1.], 0.9)]);
    assert_eq!(model.cells().count(), 2);
    assert_eq!(rows(&model, "door").iter().filter(|door| door["type"] == "door").count(), 1);
}

#[test]
fn names_on_a_hidden_layer_count_if_none_is_shown() {
    let layers = section("TABLES", "0=LAYER 2=General 62=-7");
    let more = [0., 1.].map(|i| words("General", [20., 5. * i], "OFFICE")).concat();
    let model = text(&drawing(
        &layers,
        &[&suite("doors"), &names("General", ["HALL", "LAB", "STORE"]), &more],
    ));
    assert!(graph(&model).contains(&pair("HALL", "LAB")));
}

#[test]
fn a_cable_on_the_layer_of_the_windows_parts_no_room() {
    let plan = suite("doors") + &names("text", ["HALL", "OFFICE", "STORE"]);
    let model = read(&[&plan, &line("windows", [-1., 2.4], [13.5, 2.4])]);
    assert_near(cell(&model, "OFFICE").area(), 16., 0.1);
}

#[test]
fn two_stairs_with_a_wall_between_them_are_both_found() {
    let treads = |x: f64| {
        (0..10).map(move |i| 1.2 + 0.28 * f64::from(i)).map(move |y| line("0", [x, y], [x + 4., y]))
    };
    let treads = String::from_iter(treads(4.2).chain(treads(8.4)));
    let model = read(&[&suite("doors"), &treads, &names("text", ["HALL", "Z1", "Z2"])]);
    assert_eq!(model.cells().filter(|cell| cell.kind() == CellKind::Stairs).count(), 2);
}
