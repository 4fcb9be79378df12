//! Reads a CSV plan: a table with a column of WKT or hexadecimal WKB, or with columns of x and y.
//!
//! The header is the row with the most column names before the first geometry, so title rows above
//! it are skipped. The separator is the one that gives this header the most columns.

use crate::dialect::level_table;
use crate::file::text::TextFile;
use crate::plan::{Record, Table};
use crate::syntax::grid::{Grid, Row};
use crate::syntax::well_known;
use roomgraph_geometry::crs::Crs;
use roomgraph_geometry::xy;
use roomgraph_model::{Code, Error, Geometry, Options, Place};

const AXES: [[&str; 2]; 5] = [
    ["x", "y"],
    ["lon", "lat"],
    ["lng", "lat"],
    ["longitude", "latitude"],
    ["easting", "northing"],
];

const TYPES: &str = "point linestring polygon geometrycollection circularstring compoundcurve \
    curvepolygon curve surface";

/// Whether a cell may be the name of a column. A geometry of any type, or with any fault, is not.
fn is_name(cell: &str) -> bool {
    let inner = cell.split_once('(').map_or("", |(_, rest)| rest);
    let numbers = inner.split([' ', ',', '(', ')']).filter(|word| word.parse::<f64>().is_ok());
    cell.starts_with(char::is_alphabetic)
        && !cell.to_uppercase().ends_with("EMPTY")
        && numbers.count() < 2
}

fn is_geometry(cell: &str) -> bool {
    let start = cell.trim().chars().take(40).collect::<String>().to_ascii_lowercase();
    let extended = start.strip_prefix("srid=").and_then(|rest| rest.split_once(';'));
    let text = extended.map_or(&*start, |(_, rest)| rest);
    let word = text.split_once('(').map_or("", |(word, _)| word.trim_end_matches([' ', 'z', 'm']));
    TYPES.split(' ').any(|known| known == word.trim_start_matches("multi"))
        || (start.len() == 40
            && start.starts_with("010")
            && start.bytes().all(|byte| byte.is_ascii_hexdigit()))
}

pub(crate) const NO_ROWS: &str = "the table has a header with a geometry column, but no rows";

#[derive(Clone, Copy)]
enum Columns {
    Shape(usize),
    Point(usize, usize),
    /// A list of levels has no geometry.
    Absent,
}

struct Layout {
    /// The position of the header among the rows, if there is one.
    header: Option<usize>,
    columns: Columns,
}

fn layout(grid: &Grid) -> Option<Layout> {
    let rows = grid.first_rows();
    let shape =
        |(i, row): (usize, &Row)| Some((i, row.cells.iter().position(|cell| is_geometry(cell))?));
    if let Some((first, column)) = rows.iter().enumerate().find_map(shape) {
        let is_header = |&i: &usize| rows[i].cells.get(column).is_some_and(|cell| is_name(cell));
        // A data row may have a word in place of its geometry, but has fewer names than the header.
        let score = |&i: &usize| {
            let (row, title) = (&rows[i], rows[i].cells[column].to_lowercase());
            let is_titled = ["wkt", "geom", "shape"].iter().any(|word| title.contains(word));
            (is_titled, row.values().filter(|cell| is_name(cell)).count(), row.values().count())
        };
        let header = (0..first).rev().filter(is_header).max_by_key(score);
        return Some(Layout { header, columns: Columns::Shape(column) });
    }
    rows.iter().enumerate().find_map(|(i, row)| {
        let find = |name: &str| row.cells.iter().position(|cell| cell.eq_ignore_ascii_case(name));
        let columns = AXES.iter().find_map(|[x, y]| Some(Columns::Point(find(x)?, find(y)?)))?;
        Some(Layout { header: Some(i), columns })
    })
}

/// The header is the first of the widest rows.
fn list_layout(grid: &Grid) -> Layout {
    let header = (0..grid.first_rows().len()).rev().max_by_key(|&i| grid.rows[i].values().count());
    Layout { header, columns: Columns::Absent }
}

/// Whether the start of a file is that of a CSV plan.
pub(crate) fn has_geometry(start: &str) -> bool {
    Grid::samples(start).any(|grid| layout(&grid).is_some())
}

/// Whether the first row has a name that only a geometry column has.
pub(crate) fn names_geometry(start: &str) -> bool {
    let is_title = |cell: &str| {
        let title = cell.to_lowercase();
        let mut words = title.split(['_', ' ']);
        words.clone().any(|word| word == "wkt")
            || words.next_back().is_some_and(|word| ["geom", "geometry"].contains(&word))
    };
    Grid::samples(start).any(|grid| grid.rows.first().is_some_and(|row| row.values().any(is_title)))
}

/// Whether the text is the header of a plan without any rows.
pub(crate) fn is_lone_header(start: &str) -> bool {
    let has_header = |grid| layout(&grid).is_some_and(|layout| layout.header.is_some());
    start.trim().lines().count() == 1
        && (names_geometry(start) || Grid::samples(start).any(has_header))
}

pub(crate) fn read(file: &TextFile, options: &Options) -> Result<Table<'static>, Error> {
    let mut table = Table::new(file.name.clone(), "CSV");
    let is_list = level_table::is_list(&file.name, &file.start().to_ascii_lowercase());
    let layout = |grid: &Grid| layout(grid).or_else(|| is_list.then(|| list_layout(grid)));
    // In a tie the comma loses, as it also occurs within names and WKT.
    let mut grid = Grid::read(file, options, &mut table.notes, |grid| {
        let width = layout(grid)?.header.map_or(0, |i| grid.rows[i].values().count());
        Some((width, grid.separator != Some(b',')))
    })?;
    let Layout { header, columns } =
        layout(&grid).ok_or_else(|| file.error("no column holds WKT"))?;
    let header =
        grid.rows.drain(..header.map_or(0, |i| i + 1)).next_back().unwrap_or_default().cells;
    let mut rows = std::mem::take(&mut grid.rows);
    let last = rows.last().cloned().unwrap_or_default();
    let is_narrowest = last.cells.len() < header.len()
        && rows.iter().rev().skip(1).all(|row| last.cells.len() < row.cells.len());
    rows.retain(|row| row.cells != header);
    for mut row in rows {
        if let (Columns::Shape(column), Some(b',')) = (columns, grid.separator) {
            rejoin(&mut row.cells, column);
        }
        let is_remark = row.values().count() == 1 && header.len() > 2;
        if (is_remark || row.is_total()) && !row.values().any(is_geometry) {
            let what = match is_remark {
                true => "with no geometry is taken for a remark",
                false => "is taken for a sum of the others",
            };
            let message = format!("a row {what}: {:?}", Vec::from_iter(row.values()).join(", "));
            table.notes.push(file.note(Code::Ignored, Place::Line(row.line), message));
        } else {
            add_record(&mut table, row, &header, columns);
        }
    }

    let place = Place::Line(last.line);
    let last_record = table.records.last().filter(|record| record.place == place);
    let text = last.cells.concat();
    let has_open_bracket =
        grid.is_unterminated && text.matches('(').count() > text.matches(')').count();
    if grid.has_open_quote || (has_open_bracket && last_record.is_some_and(|r| r.geometry.is_err()))
    {
        let open = if grid.has_open_quote { "quote" } else { "bracket" };
        let cause = format!("the file is cut short: its last row leaves a {open} open");
        return Err(file.error_at(last.line, cause));
    }
    if has_open_bracket || (grid.is_unterminated && is_narrowest && last_record.is_some()) {
        let sign = match has_open_bracket {
            true => "leaves a bracket open",
            false => "has fewer cells than any other",
        };
        let message = format!("the file seems to be cut short: its last row {sign}");
        table.notes.push(file.note(Code::CutShort, place, message));
    }
    table.infer_types(grid.has_decimal_commas(), options);
    Ok(table)
}

/// Joins the cells of WKT that was not quoted, and was therefore split at its commas.
fn rejoin(cells: &mut Vec<String>, column: usize) {
    let mut depth = 0;
    let is_closed = |cell: &String| {
        depth += cell.matches('(').count() as isize - cell.matches(')').count() as isize;
        depth <= 0
    };
    if let Some(more) = cells.iter().skip(column).position(is_closed) {
        let whole = cells[column..=column + more].join(",");
        cells.splice(column..=column + more, [whole]);
    }
}

fn add_record(table: &mut Table, row: Row, header: &[String], columns: Columns) {
    let Row { line, mut cells } = row;
    let mut take = |column: usize| {
        let cell = cells.get_mut(column).map(std::mem::take);
        cell.filter(|cell| !cell.is_empty()).ok_or("it has no geometry")
    };
    let number = |cell: String| {
        cell.replace(',', ".").parse().map_err(|_| format!("it has {cell:?} for a coordinate"))
    };
    let mut z = None;
    let mut geometry = || match columns {
        Columns::Absent => Err("it has no geometry".to_owned()),
        Columns::Point(x, y) => {
            Ok(Geometry::Points(vec![xy(number(take(x)?)?, number(take(y)?)?)]))
        }
        Columns::Shape(column) => {
            let parsed = well_known::text(&take(column)?)?;
            table.crs = table.crs.take().or(parsed.srid.filter(|&srid| srid > 0).map(Crs::epsg));
            z = parsed.z;
            Ok(parsed.geometry)
        }
    };
    let record = Record::new(Place::Line(line), geometry());
    let values = header.iter().zip(cells).filter(|(_, cell)| !cell.is_empty());
    let attributes = values.map(|(name, cell)| (name.clone().into(), cell.into())).collect();
    table.records.push(Record { attributes, z, ..record });
}
