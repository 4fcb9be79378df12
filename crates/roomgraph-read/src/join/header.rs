//! Finds the header of a joined table, which may have title rows above it.

use crate::syntax::grid::{Grid, Row};
use itertools::Itertools;

/// The header is among this many first rows.
const SEARCHED_ROWS: usize = 50;

pub(super) fn candidates(grid: &Grid) -> &[Row] {
    &grid.rows[..grid.rows.len().min(SEARCHED_ROWS)]
}

/// The position of the first row that fills as many columns as most rows do.
pub(super) fn find(grid: &Grid) -> Option<usize> {
    let rows = candidates(grid);
    let widths = Vec::from_iter(rows.iter().map(|row| row.values().count()).sorted());
    let usual = *widths.get(widths.len() * 3 / 4)?;
    let is_comment = |row: &Row| row.cells[0].starts_with('#') && row.cells[0].contains(' ');
    let first =
        rows.iter().position(|row| row.values().count() >= usual.max(2) && !is_comment(row))?;
    // A header may leave one column unnamed, such as the index of a data frame.
    let has_digits =
        |i: usize| rows[i].values().any(|cell| cell.starts_with(|c: char| c.is_ascii_digit()));
    let is_names = |&i: &usize| rows[i].values().count() + 1 >= usual.max(3) && !has_digits(i);
    Some(first.checked_sub(1).filter(|i| has_digits(first) && is_names(i)).unwrap_or(first))
}

/// The position of the row that equals the header of another sheet, ignoring case.
pub(super) fn position(grid: &Grid, header: &[String]) -> Option<usize> {
    let name =
        |cells: &[String], i: usize| cells.get(i).map_or(String::new(), |cell| cell.to_lowercase());
    candidates(grid).iter().position(|Row { cells, .. }| {
        (0..cells.len().max(header.len())).all(|i| name(cells, i) == name(header, i))
    })
}

/// Rates a separator: the right one gives the most rows as many cells as the header has.
pub(super) fn regularity(grid: &Grid) -> Option<(usize, usize)> {
    let header = &grid.rows[find(grid)?];
    let regular = candidates(grid).iter().filter(|row| row.cells.len() == header.cells.len());
    Some((regular.count(), header.values().count()))
}

/// The names of the columns. One that is unnamed or repeats an earlier name gets its number.
pub(super) fn column_names(header: &[String]) -> Vec<String> {
    let name = |(i, cell): (usize, &String)| match cell.split_whitespace().join(" ") {
        name if name.is_empty() => format!("column_{}", i + 1),
        name if header[..i].contains(cell) => format!("{name}_{}", i + 1),
        name => name,
    };
    header.iter().enumerate().map(name).collect()
}
