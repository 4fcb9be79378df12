//! Reads a table as rows of text cells. CSV plans and joined tables both use this reader.

use crate::file::text::{TextFile, count_lines};
use roomgraph_model::{Diagnostic, Error, Options};
use roomgraph_rules::lexicon::words;
use rustc_hash::FxHashSet;
use std::sync::Arc;

const SEPARATORS: [u8; 4] = [b',', b';', b'\t', b'|'];

/// The separator and the header are determined from this many rows.
const SAMPLE_ROWS: usize = 200;

pub(crate) const HAS_NULS: &str =
    "the text contains NUL characters; save the file as UTF-8, or as UTF-16 with a byte-order mark";

/// A row with at least one value. Its cells are trimmed.
#[derive(Clone, Default)]
pub(crate) struct Row {
    pub line: u64,
    pub cells: Vec<String>,
}

impl Row {
    /// The cells that are not empty.
    pub fn values(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(String::as_str).filter(|cell| !cell.is_empty())
    }

    /// Whether its first value is a word such as "Total".
    pub fn is_total(&self) -> bool {
        let word = self.values().next().unwrap_or_default().to_lowercase().replace("grand ", "");
        words("table.total").has(word.trim_end_matches([':', ' ']))
    }
}

/// The rows of a text file or of one sheet of a spreadsheet, without the empty ones.
#[derive(Default)]
pub(crate) struct Grid {
    pub rows: Vec<Row>,
    /// `None` for a spreadsheet.
    pub separator: Option<u8>,
    /// Whether the text ends inside a quoted cell.
    pub has_open_quote: bool,
    /// Whether the last row has no line end.
    pub is_unterminated: bool,
    /// The name of the sheet, if several sheets are read.
    pub sheet: Option<Arc<str>>,
    /// The line and column of each cell that a spreadsheet stores as text.
    pub text_cells: FxHashSet<(u64, usize)>,
}

impl Grid {
    /// Reads delimited text with the separator that gets the highest `score`.
    pub fn read<K: Ord>(
        file: &TextFile,
        options: &Options,
        notes: &mut Vec<Diagnostic>,
        score: impl Fn(&Self) -> K,
    ) -> Result<Self, Error> {
        let mut text = file.decode(None, options, notes)?;
        if text.contains('\r') {
            text = text.replace("\r\n", "\n").replace('\r', "\n");
        }
        if let Some(at) = text.find('\0') {
            return Err(file.error_at(1 + count_lines(&text.as_bytes()[..at]), HAS_NULS));
        }
        let best = Self::samples(&text).rev().max_by_key(score);
        let separator = best.and_then(|sample| sample.separator).unwrap_or(b',');
        let rows = Vec::from_iter(rows(&text, separator));
        let last_line = rows.last().map_or(1, |row| row.line as usize);
        let last_row = text.splitn(last_line, '\n').last().unwrap_or_default();
        // A line that is appended to an open quote becomes part of that cell.
        let has_open_quote =
            !rows.is_empty() && records(&format!("{last_row}\n."), separator).count() == 1;
        let is_unterminated = records(&format!("{last_row}."), separator).count() == 1;
        let separator = Some(separator);
        Ok(Self { rows, separator, has_open_quote, is_unterminated, ..Self::default() })
    }

    /// The first rows of a text, as each of the possible separators splits them.
    pub fn samples(text: &str) -> impl DoubleEndedIterator<Item = Self> {
        SEPARATORS.into_iter().map(|separator| Self {
            rows: rows(text, separator).take(SAMPLE_ROWS).collect(),
            separator: Some(separator),
            ..Self::default()
        })
    }

    /// The first rows, among which the header is.
    pub fn first_rows(&self) -> &[Row] {
        &self.rows[..self.rows.len().min(SAMPLE_ROWS)]
    }

    /// Whether a comma in a number can be a decimal mark.
    pub fn has_decimal_commas(&self) -> bool {
        self.separator.is_some_and(|separator| separator != b',')
    }
}

/// Whether the first rows of a text have the same number of columns, and more than one.
pub(crate) fn is_table(text: &str) -> bool {
    Grid::samples(text).any(|Grid { rows, .. }| {
        let width = rows.first().map_or(0, |row| row.cells.len());
        width > 1 && rows.iter().take(3).all(|row| row.cells.len() == width)
    })
}

fn records(text: &str, separator: u8) -> impl Iterator<Item = csv::StringRecord> {
    let mut reader = csv::ReaderBuilder::new();
    reader.delimiter(separator).has_headers(false).flexible(true);
    reader.from_reader(text.as_bytes()).into_records().map_while(Result::ok)
}

fn rows(text: &str, separator: u8) -> impl Iterator<Item = Row> {
    // Byte-order marks, zero-width spaces and the end-of-file mark of DOS are invisible too.
    let is_blank = |c: char| c.is_whitespace() || "\u{feff}\u{200b}\u{1a}".contains(c);
    let (bytes, mut line, mut counted) = (text.as_bytes(), 1, 0);
    let rows = records(text, separator).map(move |record| {
        // The position of a record is before the blank lines that precede it.
        let start = record.position().map_or(counted, |position| position.byte() as usize);
        let start = start + bytes[start..].iter().take_while(|&&byte| byte == b'\n').count();
        (line, counted) = (line + count_lines(&bytes[counted..start]), start);
        Row { line, cells: record.iter().map(|cell| cell.trim_matches(is_blank).into()).collect() }
    });
    rows.filter(|row| row.values().next().is_some())
}
