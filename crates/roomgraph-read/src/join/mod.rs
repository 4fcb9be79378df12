//! Reads a table that is to be joined to the rooms: text with any separator, or a spreadsheet.

mod meanings;
#[cfg(feature = "spreadsheet")]
mod spreadsheet;
mod truncation;

use crate::csv;
use crate::plan::column_types::ColumnTypes;
use crate::text::TextFile;
use roomgraph_model::source::attributes::Type;
use roomgraph_model::source::join::{Join, Row};
use roomgraph_model::{Code, Diagnostic, Error, Options, Place};
use rustc_hash::FxHashSet;
use std::path::Path;
use std::sync::Arc;

/// The header is among so many first rows.
const LEAD: usize = 50;

/// Cells as text, without blanks at their ends.
#[derive(Default)]
struct Grid {
    /// The name of its sheet, if several are joined.
    sheet: Option<Arc<str>>,
    /// Each with its line. None is empty.
    rows: Vec<(u64, Vec<String>)>,
    has_decimal_commas: bool,
    /// The line and the column of each cell that a spreadsheet holds as text.
    texts: FxHashSet<(u64, usize)>,
}

fn filled(cells: &[String]) -> usize {
    cells.iter().filter(|cell| !cell.is_empty()).count()
}

fn is_same_header(a: &[String], b: &[String]) -> bool {
    let name =
        |cells: &[String], i: usize| cells.get(i).map_or(String::new(), |cell| cell.to_lowercase());
    (0..a.len().max(b.len())).all(|i| name(a, i) == name(b, i))
}

impl Grid {
    /// With the separator that it is read by.
    fn of_text(text: &str) -> (Self, u8) {
        let with = |separator: u8, most: usize| {
            let rows = csv::numbered_rows(text, separator).take(most);
            let trimmed = |cell: &str| {
                cell.trim_matches(|c: char| {
                    c.is_whitespace() || "\u{feff}\u{200b}\u{1a}".contains(c)
                })
                .to_owned()
            };
            let rows = rows.map(|(line, row)| (line, Vec::from_iter(row.iter().map(trimmed))));
            let rows = rows.filter(|(_, cells)| filled(cells) > 0).collect();
            Self { rows, has_decimal_commas: separator != b',', ..Self::default() }
        };
        // The right one gives most rows as many cells as the header.
        let width = |&separator: &u8| {
            let lead = with(separator, LEAD);
            let header = &lead.rows[lead.header()?].1;
            Some((
                lead.rows.iter().filter(|(_, cells)| cells.len() == header.len()).count(),
                filled(header),
            ))
        };
        let separator = csv::SEPARATORS.into_iter().rev().max_by_key(width).unwrap_or(b',');
        (with(separator, usize::MAX), separator)
    }

    /// The position of a header that another sheet has, in any case.
    fn position_of(&self, header: &[String]) -> Option<usize> {
        self.rows.iter().take(LEAD).position(|(_, cells)| is_same_header(cells, header))
    }

    /// The first row that fills most columns, so that titles over it do no harm.
    fn header(&self) -> Option<usize> {
        let lead = || self.rows.iter().take(LEAD).map(|(_, cells)| cells);
        let mut widths = Vec::from_iter(lead().map(|cells| filled(cells)));
        widths.sort_unstable();
        let usual = *widths.get(widths.len() * 3 / 4)?;
        let is_header = |cells: &Vec<String>| {
            let is_remark = cells[0].starts_with('#') && cells[0].contains(' ');
            filled(cells) >= usual.max(2) && !is_remark
        };
        let first = lead().position(is_header)?;
        // A header may leave a column unnamed, as that of a data frame's index.
        let has_digits = |i: usize| {
            self.rows[i].1.iter().any(|cell| cell.starts_with(|c: char| c.is_ascii_digit()))
        };
        let is_names = |&i: &usize| filled(&self.rows[i].1) + 1 >= usual.max(3) && !has_digits(i);
        Some(first.checked_sub(1).filter(|i| has_digits(first) && is_names(i)).unwrap_or(first))
    }
}

pub fn read(path: &Path, column: Option<&str>, options: &Options) -> Result<Join, Error> {
    let (file, mut diagnostics) = (TextFile::open(path)?, Vec::new());
    let is_spreadsheet =
        [&b"PK\x03\x04"[..], b"\xd0\xcf\x11\xe0"].iter().any(|mark| file.head().starts_with(mark));
    let grids = match is_spreadsheet {
        #[cfg(feature = "spreadsheet")]
        true => spreadsheet::read(&file, column, &mut diagnostics)?,
        #[cfg(not(feature = "spreadsheet"))]
        true => {
            return Err(
                file.error("this build cannot read it: it lacks the cargo feature \"spreadsheet\"")
            );
        }
        false => {
            let text = csv::text(&file, options, &mut diagnostics)?;
            let (grid, separator) = Grid::of_text(&text);
            if let Some(first) = grid.header() {
                truncation::check(&file, (&text, separator), &grid.rows[first], options)?;
            }
            vec![grid]
        }
    };
    let (header, has_decimal_commas) = grids
        .first()
        .and_then(|grid| Some((&grid.rows[grid.header()?].1, grid.has_decimal_commas)))
        .ok_or_else(|| file.error("this is no table with a header and two columns"))?;
    let bodies = || grids.iter().filter_map(|grid| Some((grid, grid.position_of(header)?)));
    let columns = column_names(header);
    let find = |name: &str| {
        let alike =
            || columns.iter().position(|own| own.to_lowercase() == name.trim().to_lowercase());
        let cause =
            || file.error(format!("it has no column {name:?}, only {}", columns.join(", ")));
        columns.iter().position(|own| own == name).or_else(alike).ok_or_else(cause)
    };
    let key = column.map(find).transpose()?;

    let mut rows = Vec::new();
    let body = bodies()
        .flat_map(|(grid, first)| grid.rows[first + 1..].iter().map(move |row| (grid, row)));
    for (grid, (line, cells)) in body.filter(|(_, (_, cells))| cells != header) {
        let (place, mut cells) = (Place::Line(*line), cells.clone());
        if cells.iter().skip(columns.len()).any(|cell| !cell.is_empty()) {
            let cause = "this row has more cells than the header; put quotes round a value that has the separator in it";
            return Err(Error::in_file(&file.name, place, cause));
        }
        cells.resize(columns.len(), String::new());
        if cells.iter().find(|cell| !cell.is_empty()).is_some_and(|cell| csv::is_sum(cell)) {
            let mut note = Diagnostic::new(Code::Ignored, "a row is taken for a sum of the others");
            note.place = place.describe();
            diagnostics.push(note.in_file(&file.name));
            continue;
        }
        rows.push(Row {
            sheet: grid.sheet.clone(),
            place,
            cells,
            attributes: Default::default(),
            set: Default::default(),
        });
    }
    let cells = rows.iter().flat_map(|row| named(&columns, &row.cells));
    let mut types = ColumnTypes::of(cells, has_decimal_commas, options);
    for (grid, first) in bodies() {
        for (_, i) in grid.texts.iter().filter(|(line, _)| *line > grid.rows[first].0) {
            columns.get(*i).map(|name| types.0.insert(name.clone(), Type::Text));
        }
    }
    rows.iter_mut().for_each(|row| row.attributes = types.typed(named(&columns, &row.cells)));
    let mut join = Join {
        file: file.name.clone(),
        columns,
        key,
        rows,
        meanings: Default::default(),
        diagnostics,
    };
    meanings::apply(&mut join, options);
    Ok(join)
}

fn named<'a>(
    columns: &'a [String],
    cells: &'a [String],
) -> impl Iterator<Item = (&'a str, &'a str)> {
    columns.iter().zip(cells).map(|(name, value)| (&**name, &**value))
}

/// A column with no name, or with that of an earlier one, gets its number.
fn column_names(header: &[String]) -> Vec<String> {
    let name =
        |(i, name): (usize, &String)| match name.split_whitespace().collect::<Vec<_>>().join(" ") {
            own if own.is_empty() => format!("column_{}", i + 1),
            own if header[..i].contains(name) => format!("{own}_{}", i + 1),
            own => own,
        };
    header.iter().enumerate().map(name).collect()
}
