//! Sheets with several views.

use crate::support::cad::{blocks, drawing, line, names, row, swing, wall, words};
use crate::support::*;
use roomgraph::{CadFloor, Code, Converter, Model, Options};

const GAP: &[[f64; 2]] = &[[1., 1.9]];

/// Three rooms in a row, with the treads of a stair in the last.
fn floor(all: [&str; 3], has_exit: bool) -> String {
    let doors =
        [0., 4.2, 8.4][usize::from(!has_exit)..].iter().map(|&x| swing("doors", [x, 1.], 0.9));
    let treads =
        (0..8).map(|step| 10. + 0.28 * f64::from(step)).map(|x| line("0", [x, 0.], [x, 1.]));
    row("walls", [if has_exit { GAP } else { &[] }, GAP, GAP, &[]])
        + &names("t", all)
        + &String::from_iter(doors.chain(treads))
}

/// Each view is a block, where it lies, and its caption.
fn sheet(views: &[(&str, [f64; 2], &str)]) -> String {
    let (ground, upper) = (
        floor(["Hall", "Kitchen", "Stair~A"], true),
        floor(["Study", "Bedroom", "Stair~B"], false),
    );
    let cut = row("walls", [&[]; 4]) + &names("t", ["Hall", "Kitchen", "Store"]);
    let place = |&(block, [x, y], caption): &(&str, [f64; 2], &str)| {
        format!("0=INSERT 2={block} 10={x} 20={y} {}", words("t", [x + 4., y - 2.], caption))
    };
    drawing(
        &blocks(&[("ground", &ground), ("upper", &upper), ("cut", &cut)]),
        &[&views.iter().map(place).collect::<String>()],
    )
}

fn assert_stacked(model: &Model, levels: [&str; 2]) {
    assert_eq!(model.report().levels, levels);
    assert!(graph(model).contains(&"Stair A-Stair B".to_owned()), "{:?}", graph(model));
    let [upper, lower] = ["Study", "Hall"].map(|name| cell(model, name).footprint().exterior()[0]);
    assert_near((upper.x - lower.x).hypot(upper.y - lower.y), 0., 0.001);
    assert_eq!((model.report().trust.rooms, model.report().trust.reach_exit), (6, 6));
}

#[test]
fn captions_name_and_order_the_floors() {
    let model = text(&sheet(&[
        ("upper", [0., 0.], "First~floor~plan"),
        ("ground", [20., 1.5], "Ground~floor~plan"),
    ]));
    assert_stacked(&model, ["Ground floor", "First floor"]);
    assert_eq!(model.report().warning_count(), 0);
}

#[test]
fn floors_with_no_captions_are_stacked_in_the_order_of_reading_with_a_warning() {
    let model = text(&sheet(&[("ground", [0., 0.], ""), ("upper", [20., 1.5], "")]));
    assert_stacked(&model, ["0", "1"]);
    assert_eq!(reported(&model, Code::FloorsDoubtful).len(), 1);
}

#[test]
fn other_views_are_left_out_and_named() {
    let others = [("cut", "Section~A-A"), ("ground", "Wiring~plan")];
    for (block, caption) in others {
        let model =
            text(&sheet(&[(block, [0., 0.], caption), ("ground", [20., 0.], "Floor~plan")]));
        assert_eq!(
            (model.report().trust.rooms, model.report().warning_count()),
            (3, 0),
            "{caption}"
        );
        assert!(cell(&model, "Hall").footprint().exterior()[0].x > 19.);
        let note = model.report().with_code(Code::CadViews).next().unwrap();
        assert!(note.message.contains(&caption.replace('~', " ")), "{note}");
    }
}

#[test]
fn the_config_file_states_windows_order_and_origins() {
    let content = sheet(&[("upper", [0., 0.], ""), ("ground", [20., 1.5], "")]);
    let mut floors =
        vec![CadFloor::new("Shop", [19., 0., 34., 7.]), CadFloor::new("Flat", [-1., -1., 14., 5.])];
    let read = |floors: &[CadFloor]| {
        files(&options(|o| o.cad_floors = floors.to_vec()), &[("a.dxf", &content)])
    };
    assert_stacked(&read(&floors).unwrap(), ["Shop", "Flat"]);
    (floors[0].origin, floors[1].origin) = (Some([20., 1.5]), Some([-0.5, 0.]));
    let model = read(&floors).unwrap();
    assert_near(
        cell(&model, "Study").footprint().exterior()[0].x
            - cell(&model, "Hall").footprint().exterior()[0].x,
        0.5,
        0.01,
    );
    floors[1].level = "Shop".to_owned();
    assert_fails(read(&floors), "comes twice");
}

#[test]
fn what_info_tells_of_the_floors_can_be_stated() {
    let content = sheet(&[("ground", [0., 0.], ""), ("upper", [20., 1.5], "")]);
    let info = Converter::new(Options::default()).bytes("a.dxf", content.clone()).info().unwrap();
    let stated = options(|o| o.cad_floors = info.inputs[0].cad_floors.clone());
    let model = files(&stated, &[("a.dxf", content)]).unwrap();
    assert_stacked(&model, ["0", "1"]);
    assert_eq!(model.report().warning_count(), 0);
}

#[test]
fn the_picture_shows_the_layers_also_where_no_room_is_found() {
    let content = drawing("", &[&line("a<b", [0., 0.], [4., 0.])]);
    let mut svg = Vec::new();
    let converter = Converter::new(Options::default()).bytes("a.dxf", content);
    assert!(converter.info_with_picture(|picture| picture.write(&mut svg).unwrap()).is_err());
    assert!(texts(&String::from_utf8(svg).unwrap(), "text").contains(&"a<b: not used".to_owned()));
}

#[test]
fn a_copy_that_is_turned_is_left_out_with_a_warning() {
    let ground = floor(["Hall", "Kitchen", "Stair~A"], true);
    for degrees in [90, 270, 30] {
        let views =
            format!("0=INSERT 2=ground 10=0 20=0 0=INSERT 2=ground 10=30 20=0 50={degrees} ");
        let model = text(&drawing(&blocks(&[("ground", &ground)]), &[&views]));
        assert_eq!(model.report().trust.rooms, 3, "{degrees}");
        let note = model.report().with_code(Code::FloorsDoubtful).next().unwrap();
        assert!(note.message.contains("a turned copy"), "{note}");
    }
}

/// Two blocks side by side.
fn pair(left: &str, right: &str, more: &str) -> Model {
    let views = "0=INSERT 2=left 10=0 20=0 0=INSERT 2=right 10=30 20=0 ";
    text(&drawing(&blocks(&[("left", left), ("right", right)]), &[views, more]))
}

#[test]
fn level_marks_order_floors_that_have_no_captions() {
    let marked = |names, has_exit, mark| floor(names, has_exit) + &words("t", [2., 0.5], mark);
    let cellar = marked(["Study", "Store", "Stair~B"], false, "-2.80");
    let model = pair(&cellar, &marked(["Hall", "Kitchen", "Stair~A"], true, "%%p0.00"), "");
    assert_stacked(&model, ["-1", "0"]);
}

#[test]
fn a_view_that_fits_no_other_is_another_building_or_with_no_names_a_copy() {
    let house = floor(["Hall", "Kitchen", "Stair~A"], true);
    let walls = [[-0.2, 0., 0., 7.], [2.6, 0., 2.8, 7.], [5.5, 0., 5.7, 7.]];
    let other = String::from_iter(
        walls.map(|own| wall("walls", own, GAP) + &swing("doors", [own[2], 1.], 0.9)),
    ) + &[-0.2, 7.].map(|y| wall("walls", [-0.2, y, 5.7, y + 0.2], &[])).concat();
    let named = other.clone() + &words("t", [0.5, 5.], "Office") + &words("t", [3.3, 5.], "Store");
    for (view, rooms, said) in [(&named, 5, "another building"), (&other, 3, "working copy")] {
        let model = pair(&house, view, "");
        let note = model.report().with_code(Code::FloorsDoubtful).next().unwrap();
        assert!(note.message.contains(said), "{note}");
        assert_eq!(model.report().trust.rooms, rooms);
    }
}

#[test]
fn a_ground_floor_among_others_is_left_by_a_doorway_that_a_line_crosses() {
    let ground = floor(["Hall", "Kitchen", "Stair~A"], true)
        .replace(&swing("doors", [0., 1.], 0.9), "")
        + &line("walls", [-0.2, 0.], [-0.2, 4.]);
    let captions =
        words("t", [4., -2.], "Ground~floor~plan") + &words("t", [34., -2.], "First~floor~plan");
    let model = pair(&ground, &floor(["Study", "Bedroom", "Stair~B"], false), &captions);
    assert_eq!((model.report().trust.rooms, model.report().trust.reach_doubtful_exit), (6, 6));
    assert!(graph(&model).contains(&"Hall-out".to_owned()), "{:?}", graph(&model));
    assert_eq!(reported(&model, Code::ExitDoubtful).len(), 1);
}
