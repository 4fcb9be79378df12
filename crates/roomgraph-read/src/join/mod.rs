//! Reads a table that is to be joined to the rooms: text with any separator, or a spreadsheet.

mod header;
mod meanings;
#[cfg(feature = "spreadsheet")]
mod spreadsheet;
mod truncation;
#[cfg(feature = "spreadsheet")]
mod workbook;

use crate::file::text::TextFile;
use crate::plan::column_types::ColumnTypes;
use crate::syntax::grid::Grid;
use roomgraph_model::source::attributes::Type;
use roomgraph_model::source::join::{Join, Row};
use roomgraph_model::{Code, Error, Options, Place};

use std::path::Path;

/// Reads a table. `column` is its key column, if the user has named one.
pub fn read(path: &Path, column: Option<&str>, options: &Options) -> Result<Join, Error> {
    let (file, mut diagnostics) = (TextFile::open(path)?, Vec::new());
    let is_spreadsheet =
        [&b"PK\x03\x04"[..], b"\xd0\xcf\x11\xe0"].iter().any(|mark| file.head().starts_with(mark));
    let grids = match is_spreadsheet {
        #[cfg(feature = "spreadsheet")]
        true => spreadsheet::read(&file, column, &mut diagnostics)?,
        #[cfg(not(feature = "spreadsheet"))]
        true => {
            let cause = "this build cannot read it: it lacks the cargo feature \"spreadsheet\"";
            return Err(file.error(cause));
        }
        false => {
            let grid = Grid::read(&file, options, &mut diagnostics, header::regularity)?;
            truncation::check(&file, &grid, options)?;
            vec![grid]
        }
    };
    let (header, has_decimal_commas) = grids
        .first()
        .and_then(|grid| Some((&grid.rows[header::find(grid)?].cells, grid.has_decimal_commas())))
        .ok_or_else(|| file.error("this is no table with a header and two columns"))?;
    let bodies = || grids.iter().filter_map(|grid| Some((grid, header::position(grid, header)?)));
    let columns = header::column_names(header);
    let find = |name: &str| {
        let alike = || {
            columns.iter().position(|column| column.to_lowercase() == name.trim().to_lowercase())
        };
        let cause =
            || file.error(format!("it has no column {name:?}, only {}", columns.join(", ")));
        columns.iter().position(|column| column == name).or_else(alike).ok_or_else(cause)
    };
    let key = column.map(find).transpose()?;

    let mut rows = Vec::new();
    let body = bodies()
        .flat_map(|(grid, first)| grid.rows[first + 1..].iter().map(move |row| (grid, row)));
    for (grid, row) in body.filter(|(_, row)| row.cells != *header) {
        let (place, mut cells) = (Place::Line(row.line), row.cells.clone());
        if cells.iter().skip(columns.len()).any(|cell| !cell.is_empty()) {
            let cause = "this row has more cells than the header; put quotes round a value that has the separator in it";
            return Err(file.error_at(row.line, cause));
        }
        cells.resize(columns.len(), String::new());
        if row.is_total() {
            let message = "a row is taken for a sum of the others";
            diagnostics.push(file.note(Code::Ignored, place, message));
            continue;
        }
        let (attributes, set) = Default::default();
        rows.push(Row { sheet: grid.sheet.clone(), place, cells, attributes, set });
    }
    let cells = rows.iter().flat_map(|row| named(&columns, &row.cells));
    let mut types = ColumnTypes::of(cells, has_decimal_commas, options);
    for (grid, first) in bodies() {
        for (_, i) in grid.text_cells.iter().filter(|(line, _)| *line > grid.rows[first].line) {
            columns.get(*i).map(|name| types.0.insert(name.clone(), Type::Text));
        }
    }
    rows.iter_mut().for_each(|row| row.attributes = types.typed(named(&columns, &row.cells)));
    let meanings = Default::default();
    let mut join = Join { file: file.name.clone(), columns, key, rows, meanings, diagnostics };
    meanings::apply(&mut join, options);
    Ok(join)
}

fn named<'a>(
    columns: &'a [String],
    cells: &'a [String],
) -> impl Iterator<Item = (&'a str, &'a str)> {
    columns.iter().zip(cells).map(|(name, value)| (&**name, &**value))
}
