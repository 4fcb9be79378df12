//! Reads tables of text that have a column of WKT, or columns of x and y.
//!
//! The separator is the one that leaves the geometry whole in a cell. The header is the row before
//! the first geometry that has the most names, so titles above it do no harm.

use crate::plan::{Record, Table};
use crate::text::{TextFile, count_lines};
use crate::well_known::{self, Extras};
use roomgraph_geometry::crs::Crs;
use roomgraph_geometry::xy;
use roomgraph_model::{Code, Diagnostic, Error, Geometry, Options, Place};
use roomgraph_rules::lexicon::words;
use std::borrow::Cow;

pub(crate) const SEPARATORS: [u8; 4] = [b',', b';', b'\t', b'|'];

/// How many rows may come before the first geometry.
const LEAD: usize = 200;

const AXES: [[&str; 2]; 5] = [
    ["x", "y"],
    ["lon", "lat"],
    ["lng", "lat"],
    ["longitude", "latitude"],
    ["easting", "northing"],
];

const TYPES: &str = "point linestring polygon geometrycollection circularstring compoundcurve \
    curvepolygon curve surface";

pub(crate) fn is_sum(cell: &str) -> bool {
    let word = cell.to_lowercase().replace("grand ", "");
    words("table.total").has(word.trim_end_matches([':', ' ']))
}

/// Whether a cell may be the name of a column. A geometry of any type, or with any fault, is not.
fn is_name(cell: &str) -> bool {
    let inner = cell.split_once('(').map_or("", |(_, rest)| rest);
    let numbers = inner.split([' ', ',', '(', ')']).filter(|word| word.parse::<f64>().is_ok());
    cell.starts_with(char::is_alphabetic)
        && !cell.to_uppercase().ends_with("EMPTY")
        && numbers.count() < 2
}

/// The text without the NULs that some exporters pad it with; none if it is no text.
fn without_nuls(text: &str) -> Option<Cow<'_, str>> {
    let is_binary = |c: char| c.is_control() && !"\0\t\n\r".contains(c);
    match text.contains('\0') {
        true => (!text.contains(is_binary)).then(|| text.replace('\0', "").into()),
        false => Some(text.into()),
    }
}

fn is_geometry(cell: &str) -> bool {
    let start = cell.trim().chars().take(40).collect::<String>().to_ascii_lowercase();
    let text = start
        .strip_prefix("srid=")
        .and_then(|rest| rest.split_once(';'))
        .map_or(&*start, |(_, rest)| rest);
    let word = text.split_once('(').map_or("", |(word, _)| word.trim_end_matches([' ', 'z', 'm']));
    TYPES.split(' ').any(|known| known == word.trim_start_matches("multi"))
        || (start.len() == 40
            && start.starts_with("010")
            && start.bytes().all(|byte| byte.is_ascii_hexdigit()))
}

fn rows(text: &str, separator: u8) -> impl Iterator<Item = csv::StringRecord> {
    let mut reader = csv::ReaderBuilder::new();
    reader.delimiter(separator).has_headers(false).flexible(true).trim(csv::Trim::All);
    reader.from_reader(text.as_bytes()).into_records().map_while(Result::ok)
}

#[derive(Clone, Copy)]
enum Columns {
    Shape(usize),
    Point(usize, usize),
}

struct Layout {
    separator: u8,
    /// The position of the header among the rows, if there is one.
    header: Option<usize>,
    columns: Columns,
    width: usize,
}

fn layout(text: &str) -> Option<Layout> {
    let with = |separator: u8| {
        let lead: Vec<_> = rows(text, separator).take(LEAD).collect();
        let filled = |row: &csv::StringRecord| row.iter().filter(|cell| !cell.is_empty()).count();
        let shape = lead
            .iter()
            .enumerate()
            .find_map(|(i, row)| Some((i, row.iter().position(is_geometry)?)));
        if let Some((first, column)) = shape {
            let is_header = |&i: &usize| lead[i].get(column).is_some_and(is_name);
            // A row of data may have a word for its geometry, but has fewer names in all.
            let merit = |&i: &usize| {
                let title = lead[i][column].to_lowercase();
                let is_titled = ["wkt", "geom", "shape"].iter().any(|word| title.contains(word));
                (is_titled, lead[i].iter().filter(|cell| is_name(cell)).count(), filled(&lead[i]))
            };
            let header = (0..first).rev().filter(is_header).max_by_key(merit);
            return Some(Layout {
                separator,
                header,
                columns: Columns::Shape(column),
                width: header.map_or(0, |i| filled(&lead[i])),
            });
        }
        lead.iter().enumerate().find_map(|(i, row)| {
            let find = |name: &str| row.iter().position(|cell| cell.eq_ignore_ascii_case(name));
            let columns =
                AXES.iter().find_map(|[x, y]| Some(Columns::Point(find(x)?, find(y)?)))?;
            Some(Layout { separator, header: Some(i), columns, width: filled(row) })
        })
    };
    SEPARATORS.into_iter().filter_map(with).max_by_key(|layout| layout.width)
}

pub(crate) fn has_geometry(start: &str) -> bool {
    without_nuls(start).is_some_and(|start| layout(&start).is_some())
}

/// Whether the first row has a name that only a column of geometry has.
pub(crate) fn names_geometry(start: &str) -> bool {
    let is_title = |cell: &str| {
        let title = cell.to_lowercase();
        let mut words = title.split(['_', ' ']);
        words.clone().any(|word| word == "wkt")
            || words.next_back().is_some_and(|word| ["geom", "geometry"].contains(&word))
    };
    let has_title =
        |separator| rows(start, separator).next().is_some_and(|row| row.iter().any(is_title));
    SEPARATORS.into_iter().any(has_title)
}

/// Whether the text is the header of a plan, and nothing more.
pub(crate) fn is_lone_header(start: &str) -> bool {
    let has_axes = || layout(start).is_some_and(|layout| layout.header.is_some());
    start.trim().lines().count() == 1 && (names_geometry(start) || has_axes())
}

/// Whether the last row, which starts on this line, ends between the quotes of a cell.
pub(crate) fn ends_within_quotes(text: &str, line: u64, separator: u8) -> bool {
    // A further line would then be a part of that cell.
    rows(&format!("{}\n.", from_line(text, line)), separator).count() == 1
}

fn from_line(text: &str, line: u64) -> &str {
    text.splitn(line as usize, '\n').last().unwrap_or_default()
}

/// Whether the text has columns, the same number in each of its first rows.
pub(crate) fn is_table(start: &str) -> bool {
    let has_columns = |separator: u8| {
        let widths: Vec<usize> = rows(start, separator).take(3).map(|row| row.len()).collect();
        widths.first().is_some_and(|&first| first > 1 && widths.iter().all(|&w| w == first))
    };
    !start.contains('\0') && SEPARATORS.into_iter().any(has_columns)
}

/// The text of a table, with line feeds for its line ends.
pub(crate) fn text(
    file: &TextFile,
    options: &Options,
    notes: &mut Vec<Diagnostic>,
) -> Result<String, Error> {
    let mut text = file.decode(None, options, notes)?;
    if let Some(nul) = text.find('\0') {
        let mut note =
            Diagnostic::new(Code::Encoding, "NUL characters are left out").in_file(&file.name);
        note.place = Place::Line(1 + count_lines(&text.as_bytes()[..nul])).describe();
        notes.push(note);
        text.retain(|character| character != '\0');
    }
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    Ok(text)
}

/// Each row with the line that it starts on.
pub(crate) fn numbered_rows(
    text: &str,
    separator: u8,
) -> impl Iterator<Item = (u64, csv::StringRecord)> {
    let (mut line, mut counted) = (1, 0);
    rows(text, separator).map(move |row| {
        let start = row.position().map_or(counted, |position| position.byte() as usize);
        let start =
            start + text.as_bytes()[start..].iter().take_while(|&&byte| byte == b'\n').count();
        (line, counted) = (line + count_lines(&text.as_bytes()[counted..start]), start);
        (line, row)
    })
}

pub(crate) fn read(file: &TextFile, options: &Options) -> Result<Table<'static>, Error> {
    let mut table = Table::new(file.name.clone(), "CSV");
    let text = text(file, options, &mut table.notes)?;
    let layout = layout(&text).ok_or_else(|| file.error("no column holds WKT"))?;
    let mut rows = numbered_rows(&text, layout.separator);
    let (_, header) = layout.header.and_then(|header| rows.nth(header)).unwrap_or_default();
    let mut last = None;
    for (line, row) in
        rows.filter(|(_, row)| row.iter().any(|cell| !cell.is_empty()) && *row != header)
    {
        let narrowest = last.map_or(header.len(), |(_, own, before)| usize::min(own, before));
        last = Some((line, row.len(), narrowest));
        let mut cells: Vec<String> = row.iter().map(str::to_owned).collect();
        if let Columns::Shape(column) = layout.columns {
            rejoin(&mut cells, column, layout.separator);
        }
        let filled = || cells.iter().map(String::as_str).filter(|cell| !cell.is_empty());
        let is_remark = filled().count() == 1 && header.len() > 2;
        if (is_remark || filled().next().is_some_and(is_sum)) && !filled().any(is_geometry) {
            let what = if is_remark {
                "with no geometry is taken for a remark"
            } else {
                "is taken for a sum of the others"
            };
            let message = format!("a row {what}: {:?}", Vec::from_iter(filled()).join(", "));
            let mut note = Diagnostic::new(Code::Ignored, message).in_file(&file.name);
            note.place = Place::Line(line).describe();
            table.notes.push(note);
            continue;
        }
        let mut extras = Extras::default();
        let geometry = geometry(&mut cells, layout.columns, &mut extras);
        table.crs = table.crs.or_else(|| extras.srid.filter(|&srid| srid > 0).map(Crs::epsg));
        let filled = header.iter().zip(cells).filter(|(_, cell)| !cell.is_empty());
        let attributes = filled.map(|(name, cell)| (name.to_owned().into(), cell.into())).collect();
        table.records.push(Record {
            attributes,
            z: extras.z,
            ..Record::new(Place::Line(line), geometry)
        });
    }
    if let Some((line, ..)) = last {
        let record = table.records.last().filter(|record| record.place == Place::Line(line));
        let lacks_geometry = record.is_some_and(|record| record.geometry.is_err());
        let open = match () {
            () if ends_within_quotes(&text, line, layout.separator) => Some("quote"),
            () if lacks_geometry
                && !text.ends_with('\n')
                && has_open_bracket(from_line(&text, line)) =>
            {
                Some("bracket")
            }
            () => None,
        };
        if let Some(open) = open {
            let cause = format!("the file is cut short: its last row leaves a {open} open");
            return Err(Error::in_file(&file.name, Place::Line(line), cause));
        }
    }
    if let Some((line, own, others)) = last
        && let Some(sign) = sign_of_cut(
            &text,
            line,
            own < others
                && table.records.last().is_some_and(|last| last.place == Place::Line(line)),
        )
    {
        let message = format!("the file seems to be cut short: its last row {sign}");
        let mut note = Diagnostic::new(Code::CutShort, message).in_file(&file.name);
        note.place = Place::Line(line).describe();
        table.notes.push(note);
    }
    table.infer_types(layout.separator != b',', options);
    Ok(table)
}

fn has_open_bracket(row: &str) -> bool {
    row.matches('(').count() > row.matches(')').count()
}

/// What suggests that the text ends within its last row, which starts on this line.
fn sign_of_cut(text: &str, line: u64, is_narrow: bool) -> Option<&'static str> {
    let row = Some(from_line(text, line)).filter(|_| !text.ends_with('\n'))?;
    match () {
        () if has_open_bracket(row) => Some("leaves a bracket open"),
        () => is_narrow.then_some("has fewer cells than any other"),
    }
}

/// Puts WKT together again that lacked its quotes, and so fell apart at its commas.
fn rejoin(cells: &mut Vec<String>, column: usize, separator: u8) {
    let mut depth = 0;
    let is_closed = |cell: &String| {
        depth += cell.matches('(').count() as isize - cell.matches(')').count() as isize;
        depth <= 0
    };
    if let Some(more) = cells.iter().skip(column).position(is_closed).filter(|_| separator == b',')
    {
        let whole = cells[column..=column + more].join(",");
        cells.splice(column..=column + more, [whole]);
    }
}

/// Takes the geometry out of a row.
fn geometry(
    cells: &mut [String],
    columns: Columns,
    extras: &mut Extras,
) -> Result<Geometry, String> {
    let mut take = |column: usize| {
        cells
            .get_mut(column)
            .map(std::mem::take)
            .filter(|cell| !cell.is_empty())
            .ok_or("it has no geometry")
    };
    let number = |cell: String| {
        cell.replace(',', ".").parse().map_err(|_| format!("it has {cell:?} for a coordinate"))
    };
    match columns {
        Columns::Shape(column) => well_known::text(&take(column)?, extras),
        Columns::Point(x, y) => {
            Ok(Geometry::Points(vec![xy(number(take(x)?)?, number(take(y)?)?)]))
        }
    }
}
