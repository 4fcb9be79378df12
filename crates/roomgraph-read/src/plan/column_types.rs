//! Infers the column types of a table that has only text.
//!
//! A column is numeric only if that loses nothing. `007` stays text, as do `3.1` beside `3.10`, and
//! `1,234`, whose value depends on the locale.

use super::attributes::{Meaning, meaning};
use roomgraph_model::Options;
use roomgraph_model::source::attributes::{Attributes, Type};
use rustc_hash::FxHashMap;

/// The number of decimal digits that a double holds exactly.
const DIGITS: usize = 15;

pub(crate) struct ColumnTypes(pub FxHashMap<String, Type>);

fn type_of(text: &str, has_decimal_commas: bool) -> Type {
    if ["true", "false"].iter().any(|word| text.eq_ignore_ascii_case(word)) {
        return Type::Boolean;
    }
    let digits = text.strip_prefix('-').unwrap_or(text);
    let parts = digits.split_once(|c| c == '.' || (c == ',' && has_decimal_commas));
    let (whole, fraction) = parts.unwrap_or((digits, "0"));
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let is_padded = whole.len() > 1 && whole.starts_with('0');
    match is_digits(whole) && is_digits(fraction) && !is_padded && whole.len() <= DIGITS {
        true if parts.is_some() => Type::Real,
        true => Type::Integer,
        false => Type::Text,
    }
}

/// Whether it is a number in the scientific notation of spreadsheets, such as `1.5E+00`.
fn is_scientific(text: &str, has_decimal_commas: bool) -> bool {
    text.split_once(['E', 'e']).is_some_and(|(mantissa, exponent)| {
        matches!(type_of(mantissa, has_decimal_commas), Type::Integer | Type::Real)
            && exponent.starts_with(['+', '-'])
            && exponent.parse::<i8>().is_ok()
    })
}

fn column_type(values: &[&str], has_decimal_commas: bool) -> Type {
    // On its own, `1E-01` could be a room code.
    let is_scientific = |text: &str| is_scientific(text, has_decimal_commas);
    let has_exponents =
        values.iter().any(|text| is_scientific(text) && text.contains(['.', ',', '+']));
    let types = values.iter().map(|text| match has_exponents && is_scientific(text) {
        true => Type::Real,
        false => type_of(text, has_decimal_commas),
    });
    let kind = types.reduce(Type::join).unwrap_or(Type::Text);
    if kind != Type::Real {
        return kind;
    }
    let fractions = || values.iter().filter_map(|text| text.split_once(['.', ',']));
    let may_be_thousands = fractions().all(|(whole, rest)| rest.len() == 3 && whole != "0");
    let mut spellings = FxHashMap::default();
    let is_lossy = fractions().any(|(whole, rest)| {
        let short = rest.trim_end_matches('0');
        !short.is_empty() && *spellings.entry((whole, short)).or_insert(rest) != rest
    });
    if is_lossy || (has_decimal_commas && may_be_thousands) { Type::Text } else { kind }
}

impl ColumnTypes {
    /// From each value with the name of its column. Ids, names and room numbers are always text.
    pub fn of<'a>(
        cells: impl Iterator<Item = (&'a str, &'a str)>,
        has_decimal_commas: bool,
        options: &Options,
    ) -> Self {
        let mut columns: FxHashMap<&str, Vec<&str>> = FxHashMap::default();
        for (name, value) in cells.filter(|(_, value)| !value.is_empty()) {
            columns.entry(name).or_default().push(value);
        }
        let kind = |(name, values): (&str, Vec<&str>)| match meaning(name, options) {
            Some((Meaning::Id | Meaning::Name, _)) => (name.to_owned(), Type::Text),
            _ => (name.to_owned(), column_type(&values, has_decimal_commas)),
        };
        Self(columns.into_iter().map(kind).collect())
    }

    pub fn typed<'a>(&self, cells: impl Iterator<Item = (&'a str, &'a str)>) -> Attributes {
        let mut all = Attributes::default();
        for (name, value) in cells {
            match self.0.get(name).copied().unwrap_or(Type::Text) {
                Type::Real => all.push(name, Type::Real, &value.replace(',', ".")),
                kind => all.push(name, kind, value),
            }
        }
        all
    }
}

#[test]
fn a_column_is_of_numbers_only_if_nothing_is_lost() {
    let kind = |values: &str| column_type(&Vec::from_iter(values.split(' ')), true);
    assert_eq!(
        ["4 -12", "4 12,5 0.125", "TRUE false"].map(kind),
        [Type::Integer, Type::Real, Type::Boolean]
    );
    assert_eq!(["1.5E+00 9E-01 4", "1E-01 2E-03"].map(kind), [Type::Real, Type::Text]);
    assert_eq!(["4 007", "3.1 3.10", "900 1.234", "1e5", "4 n/a"].map(kind), [Type::Text; 5]);
}
