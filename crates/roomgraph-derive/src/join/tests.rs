use super::*;
use crate::samples::source;
use roomgraph_model::Place;

/// The row that each of the ids gets from a table of one column, and the lines that are reported.
fn joined_by(ids: &[&str], cells: &[&str]) -> (Vec<Option<usize>>, Vec<String>) {
    let mut sources = Vec::from_iter(ids.iter().map(|id| source(id)));
    let targets = Vec::from_iter(sources.iter_mut().map(|source| Target {
        source,
        level: None,
        site: None,
        typed: None,
    }));
    let row = |(line, cell): (u64, &&str)| Row {
        sheet: None,
        place: Place::Line(line),
        cells: vec![cell.to_string()],
        attributes: Default::default(),
        set: Default::default(),
    };
    let rows = (2..).zip(cells).map(row).collect();
    let join = Join {
        file: "t".into(),
        columns: vec!["nr".into()],
        key: None,
        rows,
        meanings: Default::default(),
        diagnostics: Vec::new(),
    };
    let mut notes = Vec::new();
    let rows = KeyIndex::new(&targets).rows_of_targets(&join, 0, &targets, &[], &mut notes).rows;
    (rows, notes.into_iter().filter_map(|note| note.place).collect())
}

#[test]
fn a_number_that_a_spreadsheet_respelled_finds_its_room() {
    let (rows, lines) = joined_by(&["007", "3.10", "A 1"], &["ａ１", "3,1", "7"]);
    assert_eq!((rows, lines.len()), (vec![Some(2), Some(1), Some(0)], 0));
}

#[test]
fn a_row_that_is_in_doubt_is_not_joined() {
    let (rows, lines) = joined_by(&["3.1", "3.10", "07", "007"], &["3.1", "3.1", "7", "9"]);
    assert_eq!(rows, [Some(0), None, None, None]);
    assert_eq!(lines, ["line 3", "line 4", "line 5"]);
}

#[test]
fn only_a_plain_decimal_is_respelled() {
    let (rows, lines) = joined_by(&["1E0", "2e1", "+3", "-04"], &["1", "20", "3", "-4.0"]);
    assert_eq!((rows, lines.len()), (vec![None, None, None, Some(3)], 3));
}

#[test]
#[cfg(debug_assertions)]
#[should_panic(expected = "neither joined nor reported")]
fn the_invariant_rejects_a_row_that_vanishes() {
    let (rows, joined, rejected) = (3, 1, 1);
    check(rows, joined, rejected);
}
