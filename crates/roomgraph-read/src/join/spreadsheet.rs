//! Chooses the sheets of an Excel or OpenDocument spreadsheet that are joined.

use super::header;
use super::workbook::Workbook;
use crate::file::text::TextFile;
use crate::syntax::grid::{Grid, Row};
use roomgraph_model::{Code, Diagnostic, Error};

/// Reads the first visible sheet that has the key column (or else any table), and every other visible
/// sheet with the same header.
pub(super) fn read(
    file: &TextFile,
    column: Option<&str>,
    notes: &mut Vec<Diagnostic>,
) -> Result<Vec<Grid>, Error> {
    let bytes = file.bytes()?;
    let fail = |cause: String| file.error(format!("the spreadsheet cannot be read: {cause}"));
    let mut book = Workbook::open(&bytes).map_err(fail)?;
    let mut tables = Vec::new();
    for name in book.visible_sheets() {
        let grid = book.grid(&name).map_err(fail)?;
        tables
            .extend(header::find(&grid).map(|first| (name, grid.rows[first].cells.clone(), grid)));
    }
    let has_column = |(.., grid): &(String, Vec<String>, Grid)| {
        let mut cells = header::candidates(grid).iter().flat_map(Row::values);
        cells.any(|cell| column.is_some_and(|name| cell.eq_ignore_ascii_case(name)))
    };
    let (chosen, count) = (tables.iter().position(has_column).unwrap_or(0), tables.len());
    tables.rotate_left(chosen);
    let header = tables.first().map(|(_, header, _)| header.clone()).unwrap_or_default();
    tables.retain(|(.., grid)| header::position(grid, &header).is_some());
    let is_several = tables.len() > 1;
    if count > 1 {
        let names = Vec::from_iter(tables.iter().map(|(name, ..)| format!("{name:?}"))).join(", ");
        let only = if tables.len() < count { "only " } else { "" };
        let verb = if is_several { "are" } else { "is" };
        let message = format!("of its {count} sheets, {only}{names} {verb} joined");
        notes.push(Diagnostic::new(Code::Joined, message).in_file(&file.name));
    }
    let sheet = |name: String| is_several.then(|| name.into());
    Ok(tables.into_iter().map(|(name, _, grid)| Grid { sheet: sheet(name), ..grid }).collect())
}
