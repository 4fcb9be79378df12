//! Reads the cells of an Excel or OpenDocument spreadsheet.

use super::header;
use crate::file::text::TextFile;
use crate::syntax::grid::{Grid, Row};
use calamine::{Data, Range, Reader, SheetVisible};
use roomgraph_model::{Code, Diagnostic, Error};

/// Reads the first visible sheet that has the key column (or else any table), and every other visible
/// sheet with the same header.
pub(super) fn read(
    file: &TextFile,
    column: Option<&str>,
    notes: &mut Vec<Diagnostic>,
) -> Result<Vec<Grid>, Error> {
    let fail =
        |error: calamine::Error| file.error(format!("the spreadsheet cannot be read: {error}"));
    let bytes = file.bytes()?;
    let mut book =
        calamine::open_workbook_auto_from_rs(std::io::Cursor::new(&*bytes)).map_err(fail)?;
    let visible =
        book.sheets_metadata().iter().filter(|sheet| sheet.visible == SheetVisible::Visible);
    let mut tables = Vec::new();
    for name in Vec::from_iter(visible.map(|sheet| sheet.name.clone())) {
        let grid = grid(&book.worksheet_range(&name).map_err(fail)?);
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

fn grid(range: &Range<Data>) -> Grid {
    let (mut grid, first) = (Grid::default(), range.start().map_or(0, |(row, _)| u64::from(row)));
    for (line, row) in (first + 1..).zip(range.rows()) {
        let cells = Vec::from_iter(row.iter().map(text));
        let is_text = |&i: &usize| matches!(row[i], Data::String(_)) && !cells[i].is_empty();
        grid.text_cells.extend((0..row.len()).filter(is_text).map(|i| (line, i)));
        grid.rows.extend(Some(Row { line, cells }).filter(|row| row.values().next().is_some()));
    }
    grid
}

/// Dates are formatted as ISO 8601.
fn text(cell: &Data) -> String {
    match cell {
        Data::DateTime(time) if !time.is_duration() => match time.to_ymd_hms_milli() {
            (year, month, day, 0, 0, 0, _) => format!("{year:04}-{month:02}-{day:02}"),
            (year, month, day, hour, minute, second, _) => {
                format!("{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}")
            }
        },
        other => other.to_string().trim().to_owned(),
    }
}
