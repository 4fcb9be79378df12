//! Reads the cells of a spreadsheet, within the limits on its size.
//!
//! `calamine` holds a sheet as a full rectangle, which one stray cell can make huge. So XLSX and XLSB
//! are read cell by cell. XLS and OpenDocument cannot be, and are refused if the rectangles are too large.

use crate::limits::{self, MAX_SHEET_CELLS};
use crate::syntax::grid::{Grid, Row};
use calamine::{
    Cell, Data, DataRef, Reader, SheetType, SheetVisible, Sheets, Xls, XlsError, XlsOptions,
};
use itertools::Itertools;
use quick_xml::events::{BytesStart, Event};
use std::fmt::Display;
use std::io::{self, BufReader, Cursor, Read};

pub(super) struct Workbook<'a> {
    sheets: Sheets<Cursor<&'a [u8]>>,
    /// How many more cells may be held.
    cells_left: usize,
    /// How many more bytes of text may be held. A shared string is stored once, but held in each cell.
    text_left: u64,
}

/// A cell that is not empty.
struct Value {
    row: u32,
    column: u32,
    text: String,
    is_text: bool,
}

fn cause(error: impl Display) -> String {
    error.to_string()
}

fn too_many_cells() -> String {
    format!(
        "its sheets span more than the limit of {MAX_SHEET_CELLS} cells. Delete any stray cell far from the table, or save it as CSV"
    )
}

impl<'a> Workbook<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, String> {
        let limit = limits::unpacked(bytes.len() as u64);
        let sheets = if bytes.starts_with(b"PK") {
            check_archive(bytes, limit)?;
            calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(cause)?
        } else {
            let mut options = XlsOptions::default();
            options.max_cells = MAX_SHEET_CELLS;
            let book = Xls::new_with_options(Cursor::new(bytes), options);
            Sheets::Xls(book.map_err(|error| match error {
                XlsError::CellLimitExceeded { .. } => too_many_cells(),
                error => cause(error),
            })?)
        };
        Ok(Self { sheets, cells_left: MAX_SHEET_CELLS, text_left: limit })
    }

    pub fn visible_sheets(&self) -> Vec<String> {
        let all = self.sheets.sheets_metadata().iter();
        all.filter(|sheet| {
            sheet.visible == SheetVisible::Visible && sheet.typ == SheetType::WorkSheet
        })
        .map(|sheet| sheet.name.clone())
        .collect()
    }

    /// The rows that hold a value, each from the first to the last column that is used in the sheet.
    pub fn grid(&mut self, name: &str) -> Result<Grid, String> {
        let mut values = self.values(name)?;
        values.sort_by_key(|value| value.row);
        let columns = values.iter().map(|value| value.column as usize).minmax();
        let (first, last) = columns.into_option().unwrap_or_default();
        let (mut grid, width) = (Grid::default(), last - first + 1);
        let count = values.chunk_by(|a, b| a.row == b.row).count().saturating_mul(width);
        self.cells_left = self.cells_left.checked_sub(count).ok_or_else(too_many_cells)?;
        for same in values.chunk_by_mut(|a, b| a.row == b.row) {
            let mut row =
                Row { line: u64::from(same[0].row) + 1, cells: vec![String::new(); width] };
            for value in same {
                let i = value.column as usize - first;
                row.cells[i] = std::mem::take(&mut value.text);
                grid.text_cells.extend(value.is_text.then_some((row.line, i)));
            }
            grid.rows.push(row);
        }
        Ok(grid)
    }

    fn values(&mut self, name: &str) -> Result<Vec<Value>, String> {
        let mut values = Vec::new();
        let mut add = |(row, column): (u32, u32), data: &Data| {
            let (text, is_text) = (text(data), matches!(data, Data::String(_)));
            let left = self.text_left.checked_sub(text.len() as u64);
            self.text_left = left.ok_or_else(too_much_text)?;
            values.extend((!text.is_empty()).then_some(Value { row, column, text, is_text }));
            if values.len() > self.cells_left { Err(too_many_cells()) } else { Ok(()) }
        };
        let owned = |cell: &Cell<DataRef>| Data::from(cell.get_value().clone());
        match &mut self.sheets {
            Sheets::Xlsx(book) => {
                let mut cells = book.worksheet_cells_reader(name).map_err(cause)?;
                while let Some(cell) = cells.next_cell().map_err(cause)? {
                    add(cell.get_position(), &owned(&cell))?;
                }
            }
            Sheets::Xlsb(book) => {
                let mut cells = book.worksheet_cells_reader(name).map_err(cause)?;
                while let Some(cell) = cells.next_cell().map_err(cause)? {
                    add(cell.get_position(), &owned(&cell))?;
                }
            }
            book => {
                let range = book.worksheet_range(name).map_err(cause)?;
                let (top, left) = range.start().unwrap_or_default();
                for (row, column, data) in range.used_cells() {
                    add((top + row as u32, left + column as u32), data)?;
                }
            }
        }
        Ok(values)
    }
}

fn too_much_text() -> String {
    "its cells repeat more text than an archive of its size may unpack to".to_owned()
}

/// Measures what the archive really unpacks to, because the sizes that it states may be false.
fn check_archive(bytes: &[u8], limit: u64) -> Result<(), String> {
    let mut zip = zip::ZipArchive::new(Cursor::new(bytes)).map_err(cause)?;
    let mut left = limit;
    for i in 0..zip.len() {
        let mut member = zip.by_index(i).map_err(cause)?.take(left + 1);
        let size = io::copy(&mut member, &mut io::sink()).map_err(cause)?;
        left = left.checked_sub(size).ok_or_else(|| {
            format!("it unpacks to more than its limit of {} MiB; save it as CSV", limit >> 20)
        })?;
    }
    zip.by_name("content.xml").map_or(Ok(()), |content| check_open_document(content, limit))
}

/// Measures the rectangles of an OpenDocument file, whose rows and cells may each be repeated.
fn check_open_document(content: impl Read, text_limit: u64) -> Result<(), String> {
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(content));
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().check_end_names = false;
    let repeats = |tag: &BytesStart, name: &str| {
        let count = tag.try_get_attribute(name).ok().flatten();
        count.and_then(|count| count.value.parse::<u32>().ok()).map_or(1.0, f64::from).max(1.0)
    };
    // Floats cannot overflow. `row` and `column` count up to the end of the current cell.
    let (mut earlier, mut height, mut width, mut text) = (0.0, 0.0, 0.0, 0.0);
    let (mut row, mut column, mut rows, mut copies) = (0.0, 0.0_f64, 1.0, 0.0);
    let mut buffer = Vec::new();
    loop {
        buffer.clear();
        let start = reader.buffer_position();
        match reader.read_event_into(&mut buffer).map_err(cause)? {
            Event::Start(tag) => match tag.name().0 {
                "table:table" => {
                    earlier += height * width;
                    (height, width, row) = (0.0, 0.0, 0.0);
                }
                "table:table-row" => {
                    rows = repeats(&tag, "table:number-rows-repeated");
                    (row, column) = (row + rows, 0.0);
                }
                "table:table-cell" | "table:covered-table-cell" => {
                    let columns = repeats(&tag, "table:number-columns-repeated");
                    column += columns;
                    let has_value =
                        tag.attributes().with_checks(false).flatten().any(|attribute| {
                            attribute.key.0.starts_with("office:")
                                || attribute.key.0 == "table:formula"
                        });
                    if has_value {
                        (height, width, copies) = (row, column.max(width), rows * columns - 1.0);
                    }
                }
                _ => {}
            },
            Event::End(tag) if tag.name().0.ends_with("table-cell") => copies = 0.0,
            Event::Eof => return Ok(()),
            _ => {}
        }
        text += copies * (reader.buffer_position() - start) as f64;
        if earlier + height * width > MAX_SHEET_CELLS as f64 {
            return Err(too_many_cells());
        }
        if text > text_limit as f64 {
            return Err(too_much_text());
        }
    }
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
