//! Thin doors, thick doors and thick walls, from input of either kind.

use crate::support::*;
use roomgraph::{CellKind, Doors, Feature, GeometryOutput, Model, Walls};

fn pair_of_rooms(wall: f64) -> [Feature; 4] {
    let (west, east) = (4. - wall / 2., 4. + wall / 2.);
    [
        room("a", [0., 0., west, 4.]),
        room("b", [east, 0., 8., 4.]),
        door(4., 2.).id("d"),
        door(0., 2.).id("x"),
    ]
}

fn count(model: &Model, kind: CellKind) -> usize {
    model.cells().filter(|cell| cell.kind() == kind).count()
}

#[test]
fn auto_keeps_the_geometry_given() {
    let (thin, thick) = (plan(pair_of_rooms(0.0)), plan(pair_of_rooms(0.5)));
    assert_eq!((thin.report().doors, cell(&thin, "a").area()), ("thin", 16.0));
    assert_eq!((thick.report().doors, cell(&thick, "a").area()), ("thick", 15.0));
}

#[test]
fn with_thin_doors_rooms_grow_to_the_centre_line() {
    for wall in [0.0, 0.5] {
        let model = plan_with(&options(|o| o.doors = Doors::Thin), pair_of_rooms(wall));
        assert_eq!(model.cells().map(|cell| cell.area()).collect::<Vec<_>>(), [16.0, 16.0]);
        assert_eq!(edges(&model, "connectivity"), ["a-b"]);
        let output = gml(&model);
        assert_eq!(output.matches("<navi:ConnectionBoundary").count(), 1);
        assert_eq!(output.matches("<navi:AnchorBoundary").count(), 1);
    }
}

#[test]
fn a_thick_door_fills_its_wall_and_touching_rooms_are_drawn_back() {
    for (wall, thickness) in [(0.0, 0.2), (0.5, 0.5)] {
        let model = plan_with(&options(|o| o.doors = Doors::Thick), pair_of_rooms(wall));
        assert_near(cell(&model, "d").area(), 0.9 * thickness, 1e-6);
        assert_near(cell(&model, "b").area(), 16.0 - 2.0 * thickness, 1e-6);
        assert_eq!(edges(&model, "connectivity"), ["a-d", "a-x", "b-d"]);
        let output = gml(&model);
        assert_eq!(output.matches("<navi:ConnectionSpace").count(), 1);
        assert_eq!(output.matches("<navi:AnchorSpace").count(), 1);
    }
}

#[test]
fn thick_walls_fill_all_that_is_not_room_or_door() {
    for (wall, thickness) in [(0.0, 0.2), (0.5, 0.5)] {
        let model = plan_with(&options(|o| o.walls = Walls::Thick), pair_of_rooms(wall));
        assert_eq!(graph(&model), ["a-b", "a-out"]);
        assert!(count(&model, CellKind::Wall) >= 5);
        let whole = (8.0 + 2.0 * thickness) * (4.0 + 2.0 * thickness) * 2.7;
        assert_near(model.cells().map(|cell| cell.volume()).sum(), whole, 0.7);
    }
}

#[test]
fn walls_under_a_pitched_roof_do_not_overlap_as_surfaces() {
    let attic = |id, corners| {
        let mut faces = city::cuboid(corners, 0., 3.);
        faces.iter_mut().flatten().filter(|p| p[2] > 0.).for_each(|p| p[2] = 0.3 + p[1] * 0.7);
        city::room(id, &city::solid(&faces))
    };
    let house = city::house(&[
        attic("a", [0., 0., 4., 4.]),
        attic("b", [4.3, 0., 8., 5.]),
        attic("c", [0., 4.3, 4., 6.]),
    ]);
    let flat = options(|o| (o.walls, o.geometry) = (Walls::Thick, GeometryOutput::Surfaces));
    let model = files(&flat, &[("attic.gml", house)]).unwrap();
    assert_eq!(count(&model, CellKind::Room), 3);
    assert!(count(&model, CellKind::Wall) >= 9);
}

#[test]
fn a_stair_reaches_through_the_slab() {
    let stair = |n| room(&format!("s{n}"), [0., 0., 2., 5.]).kind("stairs").level(n);
    let model = plan([0, 1].map(stair));
    assert_near(cell(&model, "s0").volume(), 10.0 * 3.0, 1e-6);
    assert_near(cell(&model, "s1").volume(), 10.0 * 2.7, 1e-6);
}

#[test]
fn thick_walls_with_thin_doors_are_refused() {
    let mixed = options(|o| (o.walls, o.doors) = (Walls::Thick, Doors::Thin));
    let error = roomgraph::Converter::new(mixed).plan(pair_of_rooms(0.0)).convert().unwrap_err();
    assert!(error.cause.contains("thick walls need thick doors"));
}

#[test]
fn a_lift_passes_through_a_tall_hall_between_its_floors() {
    let lift = |n| room(&format!("lift{n}"), [2., 2., 4., 4.]).kind("elevator").level(n);
    let model =
        plan([room("atrium", [0., 0., 9., 9.]).level(0).with("height", 9), lift(0), lift(1)]);
    assert_near(cell(&model, "lift0").volume(), 4.0 * 3.0, 1e-6);
}

#[test]
fn a_door_at_the_wide_end_of_a_tapering_gap_survives_thick_walls() {
    let east = Feature::polygon([[4., 0.], [8., 0.], [8., 6.], [4.036, 6.]]).id("b").kind("room");
    let plan = [room("a", [0., 0., 4., 6.]), east, door(4.01, 5.)];
    assert_eq!(graph(&plan_with(&options(|o| o.walls = Walls::Thick), plan)), ["a-b"]);
}

#[test]
fn a_room_is_not_inset_if_that_takes_the_arm_with_its_door() {
    let arm = [[0., 0.], [4., 0.], [4., 3.4], [8., 3.4], [8., 4.], [0., 4.]];
    let plan = [
        Feature::polygon(arm).id("a").kind("room"),
        room("b", [4., 0., 8., 3.4]),
        room("c", [0., 4., 8., 8.]),
        door(6.5, 4.),
    ];
    let thick = options(|o| (o.doors, o.wall_thickness) = (Doors::Thick, Some(0.7)));
    assert_eq!(graph(&plan_with(&thick, plan)), ["a-c"]);
}
