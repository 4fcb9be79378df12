//! IFC models that lack some or all of their spaces.

use crate::support::step::{door, element, flight, model, shell, slab, space};
use crate::support::*;
use roomgraph::{CellKind, Code, Evidence, Model};

fn front() -> String {
    door("front", -0.2, 0.)
}

fn count(model: &Model, kind: CellKind) -> usize {
    model.cells().filter(|cell| cell.kind() == kind).count()
}

#[test]
fn walls_and_slabs_give_the_rooms_and_their_heights() {
    let model = text(&model(&[&shell(0.), &[slab(3.), front()]]));
    assert_eq!(graph(&model), ["Unnamed A-Unnamed B", "Unnamed A-out"]);
    assert_near(cell(&model, "Unnamed B").area(), 16., 0.01);
    let heights = texts(&gml(&model), "posList").join(" ");
    assert!(heights.contains(" 2.8 ") && !heights.contains(" 3 "));
    assert_eq!(
        (reported(&model, Code::RoomsEnclosed).len(), model.report().warning_count()),
        (1, 0)
    );
}

#[test]
fn a_stair_joins_the_floors() {
    let model = text(&model(&[&shell(0.), &shell(3.), &[slab(6.), front(), flight("STAIR", 0.)]]));
    let report = model.report();
    assert_eq!(
        (report.levels.len(), count(&model, CellKind::Room), report.trust.cut_off.len()),
        (2, 4, 0)
    );
}

#[test]
fn a_room_that_lacks_its_space_is_not_the_outside() {
    let model =
        text(&model(&[&shell(0.), &[slab(3.), front(), space("hall", [0., 0., 4., 4.], 0.)]]));
    assert_eq!(graph(&model), ["Unnamed A-hall", "hall-out"]);
}

#[test]
fn among_stated_rooms_a_walled_yard_stays_outside() {
    let model = text(&model(&[&shell(0.), &[space("hall", [0., 0., 4., 4.], 0.)]]));
    assert_eq!(count(&model, CellKind::Room), 1);
}

#[test]
fn a_balcony_and_a_porch_between_posts_are_no_rooms() {
    let parapets = [[8.4, 0., 10., 0.1], [8.4, 3.9, 10., 4.], [10., 0., 10.1, 4.]];
    let parapets = parapets.map(|corners| element("WALL", "parapet", corners, 0., 1.));
    let posts = [-0.2, 4.].map(|y| element("COLUMN", "post", [-2., y, -1.8, y + 0.2], 0., 2.8));
    let roof = element("SLAB", "roof", [-2., -0.2, 10.1, 4.2], 2.8, 3.);
    let model =
        text(&model(&[&shell(0.), &parapets, &posts, &[roof, front(), door("side", 8.2, 0.)]]));
    assert_eq!(count(&model, CellKind::Room), 2);
}

/// Two floors of a hall 4 m square, and east of it a shaft of some width and depth.
fn with_shaft(width: f64, depth: f64) -> Model {
    let (east, south) = (4.2 + width, 4. - depth);
    let walls = [
        [-0.2, -0.2, 4.2, 0.],
        [-0.2, 0., 0., 4.],
        [4., 0., 4.2, 4.],
        [-0.2, 4., east + 0.2, 4.2],
        [4.2, south - 0.2, east + 0.2, south],
        [east, south, east + 0.2, 4.],
    ];
    let walls = walls.map(|corners| element("WALL", "wall", corners, 0., 5.8));
    let slabs = [(0., east), (3., 4.2), (6., east)]
        .map(|(top, x)| element("SLAB", "slab", [-0.2, -0.2, x, 4.2], top - 0.2, top));
    text(&model(&[&walls, &slabs, &[front(), door("low", 4., 0.), door("high", 4., 3.)]]))
}

#[test]
fn a_shaft_with_doors_on_two_floors_is_a_lift_only_if_it_has_the_size_of_one() {
    let (small, large) = (with_shaft(1.8, 2.), with_shaft(4., 3.));
    assert_eq!((count(&small, CellKind::Elevator), count(&large, CellKind::Stairs)), (2, 2));
    assert_eq!(
        (small.report().trust.cut_off.len(), reported(&small, Code::TypeAssumed).len()),
        (0, 2)
    );
}

#[test]
fn a_stair_goes_on_through_the_well_over_it() {
    let mut attic = shell(6.);
    attic.retain(|part| !part.contains("SLAB"));
    attic.push(element("SLAB", "slab", [-0.2, 1., 8.4, 4.2], 5.8, 6.));
    attic.push(element("SLAB", "slab", [3.8, -0.2, 8.4, 1.], 5.8, 6.));
    let model =
        text(&model(&[&shell(0.), &shell(3.), &attic, &[slab(9.), front(), flight("STAIR", 0.)]]));
    assert_eq!(model.report().trust.cut_off, [""; 0]);
    assert_eq!(model.connections().filter(|way| way.evidence == Evidence::Inferred).count(), 1);
}

#[test]
fn a_space_with_no_shape_names_the_room_at_its_placement() {
    let shapeless = |name: &str, x: f64| {
        let placement = format!("{{LOCALPLACEMENT($,{})}}", crate::support::step::at([x, 2., 0.]));
        format!("{{SPACE('{name}',$,$,$,$,{placement},$,$)}}")
    };
    let hall = space("hall", [0., 0., 4., 4.], 0.);
    let parts = [slab(3.), front(), hall, shapeless("office", 6.), shapeless("far", 30.)];
    let model = text(&model(&[&shell(0.), &parts]));
    assert_eq!(graph(&model), ["hall-office", "hall-out"]);
    assert_eq!(reported(&model, Code::RoomDropped), ["far"]);
}

#[test]
fn a_room_with_two_doors_needs_no_ceiling_if_the_stated_rooms_have_none() {
    let parts = [front(), space("office", [4.2, 0., 8.2, 4.], 0.)];
    assert_eq!(graph(&text(&model(&[&shell(0.), &parts]))), ["Unnamed A-office", "Unnamed A-out"]);
}
