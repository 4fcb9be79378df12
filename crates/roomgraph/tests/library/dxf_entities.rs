//! The properties of CAD entities that decide where walls and labels are.

use crate::support::cad::*;
use crate::support::*;
use roomgraph::{Code, Model};

const DOORWAY: &[[f64; 2]] = &[[1., 1.9]];
const NAMES: [&str; 3] = ["HALL", "OFFICE", "STORE"];

/// Three rooms of 16 m² in a row, and something more.
fn row_with(sections: &str, more: &str) -> Model {
    let walls = row("walls", [DOORWAY, DOORWAY, DOORWAY, &[]]);
    text(&drawing(sections, &[&walls, &names("text", NAMES), more]))
}

fn area(model: &Model, name: &str) -> f64 {
    model.cells().find(|cell| cell.name() == Some(name)).expect(name).area()
}

#[test]
fn a_line_type_by_block_is_that_of_the_reference() {
    let beam = wall("walls", [6., 0., 6.2, 4.], &[]).replace("8=walls", "8=walls 6=BYBLOCK");
    let sections = section("TABLES", "0=LTYPE 2=DASHED 73=2") + &blocks(&[("part", &beam)]);
    assert_near(area(&row_with(&sections, "0=INSERT 2=part 6=DASHED"), "OFFICE"), 16., 0.3);
    assert_near(area(&row_with(&sections, "0=INSERT 2=part"), "OFFICE"), 7.2, 0.3);
}

#[test]
fn what_is_outside_a_clipping_boundary_is_not_drawn() {
    let walls = wall("walls", [-4., 0., -3.8, 4.], &[]) + &wall("walls", [0., 0., 0.2, 4.], &[]);
    // The boundary is in the coordinates of the plan, and the first matrix leads to those of the block.
    let matrices = [1, 0, 0, -10, 0, 1, 0, 0, 0, 0, 1, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0];
    let matrices = matrices.map(|number| format!("40={number} ")).concat();
    let objects = format!(
        "0=DICTIONARY 5=D1 330=A1 0=DICTIONARY 5=D2 330=D1 \
        0=SPATIAL_FILTER 330=D2 10=9 20=-1 10=11 20=5 71=1 {matrices}"
    );
    let sections = blocks(&[("walls", &walls)]) + &section("OBJECTS", &objects);
    let model = row_with(&sections, "0=INSERT 5=A1 2=walls 10=10");
    assert_near(area(&model, "OFFICE"), 16., 0.3);
    assert_near(area(&model, "STORE"), 6.4, 0.3);
}

#[test]
fn a_cut_in_a_multiline_is_a_doorway() {
    let vertex = |y, cut| {
        let elements = [0.1, -0.1].map(|offset| format!("74=4 41={offset} 41=0 {cut} 75=0 "));
        format!("11=7 21={y} 13=-1 23=0 {}", elements.concat())
    };
    let multiline = format!("0=MLINE 8=walls {} {}", vertex(0, "41=1 41=1.9"), vertex(4, ""));
    let model = row_with("", &(multiline + &words("text", [7.2, 3.], "WC")));
    assert_near(area(&model, "OFFICE"), 10.8, 0.3);
    assert_eq!(graph(&model).len(), 4);
}

#[test]
fn the_widths_of_vertices_take_precedence_over_that_of_the_polyline() {
    let wide = "0=LWPOLYLINE 8=walls 43=0 10=7 20=0 40=0.4 41=0.4 10=7 20=4";
    assert_near(area(&row_with("", wide), "OFFICE"), 10.4, 0.2);
}

#[test]
fn aligned_text_and_multileaders_name_the_room_that_they_refer_to() {
    let aligned = "0=TEXT 10=0 20=0 11=9 21=2 40=0.2 73=2 1=STORE";
    let leader = "0=MULTILEADER 300=CONTEXT_DATA{ 10=6 20=9 41=0.2 304=OFFICE 302=LEADER{ 10=6 20=8 \
        304=LEADER_LINE{ 10=6 20=2 305=} 303=} 301=}";
    let rooms =
        outline("rooms", "a", [4., 0., 8., 4.]) + &outline("rooms", "b", [8.2, 0., 12., 4.]);
    let model = read(&[&rooms, aligned, leader]);
    assert_eq!(["a", "b"].map(|id| cell(&model, id).name()), [Some("OFFICE"), Some("STORE")]);
}

#[test]
fn a_geographic_location_places_the_drawing() {
    let located = |system: &str| {
        let data =
            format!("0=GEODATA 90=3 70=1 10=4 20=0 11=500000 21=5400000 12=1 22=0 301={system}");
        row_with(&section("OBJECTS", &data), "")
    };
    // North is along the row, so the drawing is turned anticlockwise.
    let model = located("EPSG:25832");
    let fit = said(&model, Code::Placed);
    assert!(fit.contains("EPSG:25832, turned by 90.000 degrees"), "{fit}");
    assert!(said(&located("SITE-GRID"), Code::BadValue).contains("SITE-GRID"));
}
