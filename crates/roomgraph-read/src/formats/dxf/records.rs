//! Splits DXF text into records: runs of groups, each a code and a value, that begin with code 0.

use roomgraph_geometry::{Xy, xy};
use roomgraph_model::{Error, Place};

pub(super) type Group<'a> = (i32, &'a str);

pub(super) struct Record<'a> {
    /// Such as `LINE`.
    pub kind: &'a str,
    pub place: Place,
    pub groups: Vec<Group<'a>>,
}

/// The records up to `EOF`, which is the last if the file has it. A binary file has no lines, so
/// its records are counted instead.
pub(super) fn split<'a>(
    file: &str,
    text: &'a str,
    is_binary: bool,
) -> Result<Vec<Record<'a>>, Error> {
    let end = if text.contains('\n') { '\n' } else { '\r' };
    let mut lines = text.split(end).map(|line| line.trim_end_matches('\r')).zip(1..);
    let mut records: Vec<Record> = Vec::new();
    let is_blank = |c: char| c.is_whitespace() || c == '\u{feff}';
    while let Some((code, line)) = lines.find(|(code, _)| !code.chars().all(is_blank)) {
        let place = if is_binary { Place::Feature(records.len()) } else { Place::Line(line) };
        let code: i32 = code.trim_matches(is_blank).parse().map_err(|_| {
            let start: String = code.chars().take(40).collect();
            let cause = format!("expected a DXF group code, found {start:?}; the file is damaged");
            Error::in_file(file, place, cause)
        })?;
        let Some((value, _)) = lines.next() else { break };
        match (code, records.last_mut()) {
            (0, _) if value.trim_start().starts_with("EOF") => {
                records.push(Record { kind: "EOF", place, groups: Vec::new() });
                break;
            }
            (0, _) => records.push(Record { kind: value.trim(), place, groups: Vec::new() }),
            (999, _) | (_, None) => {}
            (_, Some(record)) => record.groups.push((code, value)),
        }
    }
    Ok(records)
}

/// NaN if it is none, which the check of the finished figure reports.
pub(super) fn number(value: &str) -> f64 {
    let value = value.trim();
    fast_float2::parse(value)
        .or_else(|_| fast_float2::parse(value.replace(',', ".")))
        .unwrap_or(f64::NAN)
}

/// Looks values up by their group code.
pub(super) trait Groups<'a> {
    /// Every value with this code, as it is written.
    fn all(&self, code: i32) -> impl Iterator<Item = &'a str>;

    fn text(&self, code: i32) -> Option<&'a str> {
        self.all(code).next().map(str::trim)
    }

    fn number_or(&self, code: i32, default: f64) -> f64 {
        self.text(code).map_or(default, number)
    }

    fn integer(&self, code: i32) -> i64 {
        self.number_or(code, 0.0) as i64
    }

    fn numbers(&self, code: i32) -> Vec<f64> {
        self.all(code).map(number).collect()
    }

    /// The point whose x has this code.
    fn point(&self, code: i32) -> Xy {
        xy(self.number_or(code, 0.0), self.number_or(code + 10, 0.0))
    }

    fn points(&self, code: i32) -> Vec<Xy> {
        let ys = self.all(code + 10).map(number).chain(std::iter::repeat(f64::NAN));
        self.all(code).zip(ys).map(|(x, y)| xy(number(x), y)).collect()
    }
}

impl<'a> Groups<'a> for [Group<'a>] {
    fn all(&self, code: i32) -> impl Iterator<Item = &'a str> {
        self.iter().filter(move |group| group.0 == code).map(|group| group.1)
    }
}

impl<'a> Groups<'a> for Record<'a> {
    fn all(&self, code: i32) -> impl Iterator<Item = &'a str> {
        self.groups.all(code)
    }
}

/// The runs of groups that each begin with this code.
pub(super) fn runs<'g, 'a>(
    groups: &'g [Group<'a>],
    code: i32,
) -> impl Iterator<Item = &'g [Group<'a>]> {
    let runs = groups.chunk_by(move |_, next| next.0 != code);
    runs.filter(move |run| run.first().is_some_and(|first| first.0 == code))
}

/// The groups before the first with this code.
pub(super) fn before<'g, 'a>(groups: &'g [Group<'a>], code: i32) -> &'g [Group<'a>] {
    groups.split(|group| group.0 == code).next().unwrap_or_default()
}
