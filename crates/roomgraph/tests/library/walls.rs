//! CAD drawings whose rooms are what their walls enclose.

use crate::support::cad::{drawing, line, names, outline, read, row, section, swing, wall, words};
use crate::support::*;
use roomgraph::{CellKind, Code, Model};

const GAP: &[[f64; 2]] = &[[1., 1.9]];
const NAMES: [&str; 3] = ["Hall", "Kitchen", "Bedroom"];
const IN_A_ROW: [&str; 3] = ["Bedroom-Kitchen", "Hall-Kitchen", "Hall-out"];

fn swings(layer: &str, at: &[f64]) -> String {
    at.iter().map(|&x| swing(layer, [x, 1.], 0.9)).collect()
}

/// With a door in each gap but that of the east wall.
fn house(east: &[[f64; 2]], more: &str) -> Model {
    read(&[
        &row("walls", [GAP, GAP, GAP, east]),
        &swings("doors", &[0., 4.2, 8.4]),
        &names("t", NAMES),
        more,
    ])
}

fn panes(layer: &str) -> String {
    [12.4, 12.5, 12.6].map(|x| line(layer, [x, 1.], [x, 2.5])).concat()
}

fn spaces(model: &Model) -> usize {
    model.cells().filter(|cell| cell.kind().is_space()).count()
}

#[test]
fn rooms_end_at_the_faces_of_their_walls() {
    let model = house(&[], "");
    assert_eq!(
        (graph(&model), model.report().trust.verdict),
        (IN_A_ROW.map(String::from).into(), "sound")
    );
    assert_near(cell(&model, "Kitchen").area(), 16., 0.02);
}

#[test]
fn a_window_closes_its_room_on_any_layer() {
    for layer in ["windows", "doors", "thin", "walls", "furniture"] {
        assert_eq!(graph(&house(&[[1., 2.5]], &panes(layer))), IN_A_ROW, "{layer}");
    }
}

#[test]
fn bare_gaps_are_doorways_and_one_to_the_outside_is_doubted() {
    let model =
        read(&[&row("walls", [GAP, GAP, GAP, &[[1., 2.5]]]), &panes("x"), &names("t", NAMES)]);
    assert_eq!(graph(&model), IN_A_ROW);
    assert_eq!(reported(&model, Code::ExitDoubtful), ["gap"]);
}

#[test]
fn sliding_pocket_and_folding_doors_are_doors() {
    let leaf = |x: f64, from: f64, to: f64| {
        outline("openings", "", [x, from, x + 0.04, to]).replace("5= ", "")
    };
    let folding =
        line("openings", [8.3, 1.], [8.2, 1.3]) + &line("openings", [8.2, 1.3], [8.3, 1.6]);
    for symbol in [leaf(8.24, 1., 1.5) + &leaf(8.32, 1.4, 1.9), leaf(8.28, 0.6, 1.5), folding] {
        let model = read(&[
            &row("walls", [GAP, GAP, GAP, &[]]),
            &swings("doors", &[0., 4.2]),
            &symbol,
            &names("t", NAMES),
        ]);
        assert_eq!(graph(&model), IN_A_ROW, "{symbol}");
        assert!(model.cells().all(|cell| cell.kind() != CellKind::Opening), "{symbol}");
    }
}

#[test]
fn a_swing_where_the_wall_is_whole_is_a_door_only_if_it_is_needed() {
    assert_eq!(graph(&house(&[], &swing("doors", [12.6, 1.], 0.9))), IN_A_ROW);
    let needed =
        [row("walls", [GAP, GAP, &[], &[]]), swings("doors", &[0., 4.2, 8.4]), names("t", NAMES)];
    let model = read(&[&needed.concat()]);
    assert_eq!(
        (graph(&model), model.report().trust.inferred["doors"]),
        (IN_A_ROW.map(String::from).into(), 1)
    );
    let note = model.report().with_code(Code::DoorInferred).next().unwrap();
    assert!(note.correction.as_ref().unwrap().contains("remove = "), "{note}");
}

#[test]
fn walls_are_told_from_furniture_and_axes_on_one_layer_whatever_its_name() {
    for layer in ["0", "dim"] {
        let others =
            line(layer, [-3., 2.2], [15., 2.2]) + &outline(layer, "bed", [9., 2.5, 11., 3.6]);
        let model = read(&[
            &row(layer, [GAP, GAP, GAP, &[]]),
            &swings(layer, &[0., 4.2, 8.4]),
            &names(layer, NAMES),
            &others,
        ]);
        assert_eq!(graph(&model), IN_A_ROW, "{layer}");
        assert_near(cell(&model, "Bedroom").area(), 16., 0.8);
    }
}

#[test]
fn a_wide_polyline_is_the_body_of_a_wall() {
    let ring =
        "0=LWPOLYLINE 8=walls 43=0.3 10=0 20=1 10=0 20=0 10=4 20=0 10=4 20=4 10=0 20=4 10=0 20=1.9";
    let model = read(&[ring, &swing("doors", [0.15, 1.], 0.9), &words("t", [1., 3.], "Office")]);
    assert_near(cell(&model, "Office").area(), 3.7 * 3.7, 0.05);
    assert_eq!(graph(&model), ["Office-out"]);
}

#[test]
fn masonry_a_frame_and_a_plot_are_no_rooms() {
    let chimney = outline("walls", "c", [5., 4.2, 7., 5.8]);
    for more in [chimney, outline("walls", "f", [-9., -9., 30., 20.])] {
        let model = house(&[], &more);
        assert_eq!((spaces(&model), graph(&model)), (3, IN_A_ROW.map(String::from).into()));
    }
}

#[test]
fn an_open_plan_is_parted_among_its_labels() {
    let plan = [
        row("walls", [GAP, GAP, &[[0., 4.]], &[]]),
        swings("doors", &[0., 4.2]),
        names("t", NAMES),
    ];
    let model = read(&[&plan.concat()]);
    assert_eq!(graph(&model), IN_A_ROW);
}

#[test]
fn a_name_keeps_both_its_lines_and_beats_a_note() {
    let note = "0=TEXT 8=remarks 10=5 20=2.2 40=0.1 1=Store~tools~here ";
    let model = house(&[], &(words("t", [9.4, 3.3], "Master") + note));
    assert_eq!(graph(&model), ["Hall-Kitchen", "Hall-out", "Kitchen-Master Bedroom"]);
}

#[test]
fn a_narrow_living_room_is_no_corridor() {
    let rooms = [0., 4., 8.].map(|x| [room("r", [x, 2., x + 4., 6.]), door(x + 2., 2.)]).concat();
    let model = plan(rooms.into_iter().chain([room("c", [0., 0., 12., 2.]).name("Living")]));
    assert_eq!(cell(&model, "c").kind(), CellKind::Room);
}

#[test]
fn the_unit_is_the_one_in_which_the_labelled_rooms_make_sense() {
    let inches = format!(
        "0=BLOCK 2=plan {} {} 0=ENDBLK",
        row("walls", [GAP, GAP, GAP, &[]]),
        names("t", NAMES)
    );
    let sections = section("HEADER", "9=$INSUNITS 70=4") + &section("BLOCKS", &inches);
    let model = text(&drawing(&sections, &["0=INSERT 2=plan 41=39.37 42=39.37"]));
    assert_near(cell(&model, "Kitchen").area(), 16., 0.05);
}

#[test]
fn an_outline_in_pieces_is_closed_and_a_room_with_none_is_added() {
    let open = outline("rooms", "Hall", [0., 0., 4., 4.]).replace("70=1", "70=0")
        + &line("rooms", [0., 4.], [0., 0.]);
    let model = house(&[], &(open + &outline("rooms", "Bedroom", [8.4, 0., 12.4, 4.])));
    assert_eq!(
        (graph(&model), cell(&model, "Hall").id()),
        (IN_A_ROW.map(String::from).into(), Some("Hall"))
    );
}

#[test]
fn the_labelled_rest_of_a_floor_is_its_corridor() {
    let rooms = outline("rooms", "a", [0., 2., 4., 6.]) + &outline("rooms", "b", [4.1, 2., 8., 6.]);
    let floor =
        outline("footprint", "f", [-0.3, -0.3, 8.3, 6.3]) + &words("t", [3., 1.], "Corridor");
    let model =
        files(&options(|o| o.infer_doors = true), &[("a.dxf", drawing("", &[&rooms, &floor]))])
            .unwrap();
    assert_eq!(graph(&model), ["Corridor-a", "Corridor-b"]);
}

#[test]
fn a_door_to_a_balcony_is_no_exit() {
    let rail = |layer: &str, off: f64| {
        let corners = [[12.6, -off], [14. + off, -off], [14. + off, 4. + off], [12.6, 4. + off]];
        corners.windows(2).map(|side| line(layer, side[0], side[1])).collect::<String>()
    };
    let door = swing("doors", [12.6, 1.], 0.9);
    for balcony in
        [rail("railing", 0.), rail("x", 0.) + &rail("x", 0.05), words("t", [13., 3.], "Balcony")]
    {
        let model = house(GAP, &(door.clone() + &balcony));
        let exits = graph(&model).into_iter().filter(|pair| pair.contains("out"));
        assert_eq!(Vec::from_iter(exits), ["Hall-out"], "{balcony}");
    }
    assert!(graph(&house(GAP, &door)).contains(&"Bedroom-out".to_owned()));
}

#[test]
fn a_porch_does_not_hide_the_front_door() {
    let porch = wall("walls", [-2.2, 0., -2., 4.], &[])
        + &[0., 4.].map(|y| line("walls", [-2., y], [0., y])).concat();
    assert_eq!(graph(&house(&[], &(porch + &words("t", [-1.7, 3.], "Porch")))), IN_A_ROW);
}

#[test]
fn a_label_that_no_walls_enclose_is_reported() {
    let model = house(&[], &words("t", [20., 2.], "Office"));
    assert_eq!(
        (reported(&model, Code::LabelAstray), model.report().trust.labels_astray),
        (vec!["Office".to_owned()], 1)
    );
}

#[test]
fn a_single_line_among_double_walls_is_a_threshold() {
    let inner: &[_] = &[[0.2, 3.8]];
    let walls = row("walls", [GAP, GAP, inner, &[]]);
    let sill = line("walls", [8.3, 0.2], [8.3, 3.8]);
    let model = read(&[&walls, &sill, &swings("doors", &[0., 4.2]), &names("t", NAMES)]);
    assert_eq!(graph(&model), IN_A_ROW);
}

#[test]
fn a_front_door_that_a_line_crosses_is_a_doubtful_exit() {
    let walls = row("walls", [GAP, GAP, GAP, &[]]) + &line("walls", [-0.2, 0.], [-0.2, 4.]);
    let model = read(&[&walls, &swings("doors", &[4.2, 8.4]), &names("t", NAMES)]);
    assert_eq!(graph(&model), IN_A_ROW);
    assert_eq!(reported(&model, Code::ExitDoubtful).len(), 1);
}

#[test]
fn a_lone_bathroom_gets_no_doubtful_exit() {
    let walls = row("walls", [GAP, GAP, &[], GAP]) + &swings("doors", &[0., 4.2]);
    let named = |last| graph(&read(&[&walls, &names("t", ["Hall", "Kitchen", last])]));
    assert_eq!(named("Toilet"), ["Hall-Kitchen", "Hall-out"]);
    assert_eq!(named("Shop"), ["Hall-Kitchen", "Hall-out", "Shop-out"]);
}

#[test]
fn a_centred_name_stands_in_the_first_of_its_columns() {
    let name = r"0=MTEXT 8=t 10=4.5 20=1 40=0.2 41=9 71=1 1=\pxqc;Pantry 101=Embedded~Object 71=2 72=2 44=3 ";
    let walls = row("walls", [GAP, GAP, GAP, &[]]) + &swings("doors", &[0., 4.2, 8.4]);
    let model =
        read(&[&walls, &words("t", [1., 3.], "Hall"), &words("t", [9.4, 3.], "Study"), name]);
    assert_eq!(graph(&model), ["Hall-Pantry", "Hall-out", "Pantry-Study"]);
}

#[test]
fn the_railed_side_of_a_room_that_walls_leave_open_is_no_exit() {
    // The last room juts out to the north, where it has only a railing.
    let walls = [
        ([-0.2, 0., 0., 4.], &[][..]),
        ([4., 0., 4.2, 4.], GAP),
        ([8.2, 0., 8.4, 4.], GAP),
        ([-0.2, -0.2, 12.6, 0.], &[]),
        ([-0.2, 4., 8.2, 4.2], &[]),
        ([8.2, 4., 8.4, 5.2], &[]),
        ([12.4, 0., 12.6, 5.2], GAP),
    ];
    let walls = String::from_iter(walls.map(|(extent, gaps)| wall("walls", extent, gaps)));
    let railing = line("railing", [8.4, 5.18], [12.4, 5.18]);
    let model = read(&[&walls, &railing, &names("t", ["Bedroom", "Kitchen", "Lounge"])]);
    let exits = Vec::from_iter(model.cells().filter(|cell| cell.kind() == CellKind::Exit));
    assert_eq!(exits.len(), 1);
    assert!(exits[0].footprint().exterior().coords().all(|corner| corner.x > 12. && corner.y < 2.));
}

/// The east wall of a [`house`] is glass, in panes between mullions.
fn curtain_wall(layer: &str, panes: &[[f64; 2]]) -> String {
    let pane = |&[from, to]: &[f64; 2]| {
        [12.49, 12.51].map(|x| line(layer, [x, from + 0.03], [x, to - 0.03])).concat()
    };
    panes.iter().map(pane).collect()
}

#[test]
fn a_curtain_wall_closes_its_room_on_any_layer() {
    for layer in ["glazing", "7", "anno-glaz"] {
        let glass = curtain_wall(layer, &[[0., 1.3], [1.3, 2.6], [2.6, 4.]]);
        assert_eq!(graph(&house(&[[0., 4.]], &glass)), IN_A_ROW, "{layer}");
    }
}

#[test]
fn sliding_and_double_doors_in_a_curtain_wall_are_exits() {
    let glass = curtain_wall("glazing", &[[0., 1.], [2.8, 4.]]);
    let sliding = outline("doors", "a", [12.5, 1., 12.54, 1.9])
        + &outline("doors", "b", [12.5, 1.9, 12.54, 2.8]);
    let double = swing("glazing", [12.5, 1.], 0.9)
        + "0=ARC 8=glazing 10=12.5 20=2.8 40=0.9 50=270 51=0 "
        + &line("glazing", [12.5, 2.8], [13.4, 2.8]);
    for door in [sliding, double] {
        let model = house(&[[0., 4.]], &(glass.clone() + &door));
        assert_eq!(
            graph(&model),
            ["Bedroom-Kitchen", "Bedroom-out", "Hall-Kitchen", "Hall-out"],
            "{door}"
        );
    }
}

#[test]
fn pilasters_do_not_part_a_name_from_its_number() {
    let pilasters = outline("walls", "s", [10., 0., 10.5, 0.25])
        + &outline("walls", "n", [10., 3.75, 10.5, 4.]);
    let numbers =
        [(2., "101"), (6., "102"), (11.2, "103")].map(|(x, number)| words("n", [x, 2.], number));
    let model = house(&[], &(pilasters + &numbers.concat()));
    assert_eq!((spaces(&model), cell(&model, "Bedroom").number()), (3, Some("103")));
}

#[test]
fn furniture_on_the_layer_of_the_walls_is_part_of_its_room() {
    let model = house(&[], &outline("walls", "table", [10., 1., 11.6, 2.4]));
    assert_eq!(graph(&model), IN_A_ROW);
    assert_near(cell(&model, "Bedroom").area(), 16., 0.02);
}

#[test]
fn a_hollow_column_or_a_slit_at_the_end_of_a_wall_is_no_doorway() {
    let column = outline("walls", "c", [7.95, 3.3, 8.65, 4.]);
    for (gap, more) in [([3.3, 4.], column.as_str()), ([3.45, 4.], "")] {
        let walls = row("walls", [GAP, GAP, &[GAP[0], gap], &[]]);
        let model = read(&[&walls, more, &swings("doors", &[0., 4.2, 8.4]), &names("t", NAMES)]);
        assert_eq!(graph(&model), IN_A_ROW, "{gap:?}");
    }
}

#[test]
fn a_grating_in_the_floor_is_no_stair() {
    let bars = (0..8).map(|i| 9.5 + 0.3 * f64::from(i)).map(|x| line("thin", [x, 0.7], [x, 1.9]));
    assert_eq!(graph(&house(&[], &String::from_iter(bars))), IN_A_ROW);
}

#[test]
fn a_reading_with_many_guesses_is_not_sound() {
    let walls = row("walls", [GAP, GAP, &[[0.5, 2.5]], &[]]);
    let model = read(&[&walls, &swings("doors", &[0., 4.2]), &words("t", [1., 3.], "Hall")]);
    assert_eq!(reported(&model, Code::WallsDoubtful).len(), 1);
    assert_eq!((model.report().trust.reach_exit, model.report().trust.verdict), (3, "doubtful"));
}
