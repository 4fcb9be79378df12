use super::*;
use crate::linework::samples::Sample;

/// Four offices in a row, 4 m apart.
fn offices() -> Sample {
    Sample::default().texts("a", [2., 2., 4., 0.], &["OFFICE"; 4])
}

fn room_numbers(sample: Sample, expected: &[&str]) {
    for sheet in sample.poses() {
        let labels = read(&sheet, &[], None).into_iter().filter(|label| label.is_room_number);
        assert_eq!(Vec::from_iter(labels.filter_map(|label| label.number)), expected);
    }
}

#[test]
fn numbers_on_a_layer_of_their_own_are_those_of_the_rooms() {
    for all in [
        ["311", "312", "312a", "314"],
        ["B 2.01", "B 2.02", "B 2.03", "B 2.10"],
        ["1/01", "1/02", "1/03", "1/05"],
    ] {
        room_numbers(offices().texts("b", [2., 2.4, 4., 0.], &all), &all);
    }
}

#[test]
fn areas_marks_treads_and_axes_are_no_room_numbers() {
    room_numbers(offices().texts("b", [2., 1.6, 4., 0.], &["12.5", "14.25", "19.1", "12.5"]), &[]);
    room_numbers(offices().texts("b", [2., 1.6, 4., 0.], &["W112", "T30", "W112", "W112"]), &[]);
    room_numbers(offices().texts("b", [2., 1.6, 0.3, 0.], &["1", "2", "3", "4", "5"]), &[]);
    let numbered = Sample::default().texts("b", [0., 9., 4., 0.], &["1", "2", "3"]);
    room_numbers(numbered.clone(), &["1", "2", "3"]);
    room_numbers(
        [0., 4., 8.].iter().fold(numbered, |plan, &x| plan.line("b", [x, -1., x, 8.7])),
        &[],
    );
}

#[test]
fn a_number_and_the_name_beside_it_stand_for_one_room() {
    let sample = offices().texts("b", [2., 2.4, 4., 0.], &["11", "12", "13", "14", "15", "16"]);
    for sheet in sample.text("a", [18., 2.], "Zyx").poses() {
        let labels = read(&sheet, &[], None).into_iter().filter(Label::is_of_room);
        let texts = Vec::from_iter(labels.map(|label| label.text.content.as_str()));
        assert_eq!(texts, ["OFFICE", "OFFICE", "OFFICE", "OFFICE", "16", "Zyx"]);
    }
}

#[test]
fn a_schedule_names_the_numbered_rooms() {
    let (numbers, names) = (["1", "2", "3", "4"], ["Foyer", "Stair", "Lift", "Zyx"]);
    let plan = Sample::default().texts("a", [2., 2., 4., 0.], &numbers);
    let table =
        plan.texts("a", [30., 9., 0., -0.6], &numbers).texts("a", [32., 9., 0., -0.6], &names);
    for sheet in table.poses() {
        assert_eq!(
            Vec::from_iter(read(&sheet, &[], None).into_iter().filter_map(|label| label.name)),
            names
        );
    }
}

#[test]
fn a_stamp_moves_to_the_tip_of_its_leader() {
    let stamp = offices().text("a", [2., 2.4], "101").line("a", [2.4, 2.4, 3., 5.]);
    for sheet in stamp.poses() {
        let (tip, other) = (sheet.drawing.figures[0].points[1], sheet.drawing.texts[1].spots[0]);
        let labels = read(&sheet, &[], None);
        assert_eq!([0, 4, 1].map(|i| labels[i].spots[0]), [tip, tip, other]);
    }
}

fn names_of_rooms(sample: Sample) -> [Vec<String>; 3] {
    let names = |sheet: Sheet| {
        read(&sheet, &[], None)
            .into_iter()
            .filter(|label| label.is_room_name)
            .filter_map(|label| label.name)
            .collect()
    };
    sample.poses().map(names)
}

#[test]
fn an_unknown_word_above_an_area_names_a_room() {
    let names = Sample::default().texts("a", [2., 2., 4., 0.], &["Zyx", "Total", "Wvu"]);
    assert_eq!(
        names_of_rooms(names.texts("b", [2., 1.6, 4., 0.], &["12 m²", "90 m²"])),
        [["Zyx"]; 3]
    );
}

#[test]
fn an_unknown_word_among_many_names_is_one_too() {
    let among = |count: usize| {
        let offices = Sample::default().texts("a", [0., 0., 4., 0.], &vec!["OFFICE"; count]);
        names_of_rooms(offices.text("a", [0., 9.], "ZYXW"))[0].len()
    };
    assert_eq!([among(4), among(20)], [4, 21]);
}

#[test]
fn the_number_of_a_corridor_may_be_repeated() {
    let all = ["301", "302", "303", "305", "304", "304", "304"];
    room_numbers(offices().texts("b", [2., 2.4, 4., 0.], &all), &all);
}

#[test]
fn the_labels_of_a_row_of_cubicles_name_no_rooms() {
    let toilets = |count| {
        Sample::default().text("a", [2., 3.], "MEN").texts(
            "a",
            [1., 1., 1., 0.],
            &vec!["WC"; count],
        )
    };
    assert_eq!(names_of_rooms(toilets(2)), [["MEN", "WC", "WC"]; 3]);
    assert_eq!(names_of_rooms(toilets(3)), [["MEN"]; 3]);
}

/// The number that each of six rooms of 4 m by 4 m gets, if a first reading has found so many in each.
fn numbers_by_room(sample: Sample, labels: [usize; 6]) -> Vec<String> {
    use roomgraph_geometry::primitives::polygon::rectangle;
    let plans = [0., 4., 8., 12., 16., 20.].map(|x| rectangle(x, 0., x + 3.9, 4.));
    let rooms = Rooms { floors: Floors::new(&plans), labels: labels.to_vec() };
    let sheet = sample.sheet();
    let mut numbers = vec![String::new(); 6];
    for label in read(&sheet, &[], Some(&rooms)).into_iter().filter(|label| label.is_room_number) {
        numbers[rooms.floors.of_label(&label).unwrap()] = label.number.clone().unwrap();
    }
    numbers
}

#[test]
fn codes_that_each_have_a_room_are_numbers_whatever_their_form() {
    let codes = ["X7K", "1100K", "LAB.44", "B93", "72Q", "C5"];
    let coded = |y: f64, all: &[&str]| Sample::default().texts("a", [2., y, 4., 0.], all);
    assert_eq!(
        numbers_by_room(coded(2., &codes).texts("a", [2., 1., 4., 0.], &["F2"; 6]), [0; 6]),
        codes
    );
    // Those at a wall mark doors, and those that match their rooms' sizes are areas.
    assert_eq!(numbers_by_room(coded(0.3, &codes), [0; 6]), [""; 6]);
    assert_eq!(
        numbers_by_room(coded(2., &["15.61", "15.50", "15.72", "15.35", "15.88", "15.43"]), [0; 6]),
        [""; 6]
    );
}

#[test]
fn any_line_from_a_label_into_an_unlabelled_room_is_a_leader() {
    let numbers =
        Sample::default().texts("a", [2., 2., 4., 0.], &["101", "102", "103", "104", "105"]);
    let plan = numbers.text("a", [18.5, 3.4], "106").line("b", [19., 3.4, 21., 3.]);
    assert_eq!(
        numbers_by_room(plan, [1, 1, 1, 1, 2, 0]),
        ["101", "102", "103", "104", "105", "106"]
    );
}

#[test]
fn rooms_may_be_numbered_in_tens() {
    let all = ["1410", "1420", "1430", "1450"];
    room_numbers(offices().texts("b", [2., 2.4, 4., 0.], &all), &all);
}
