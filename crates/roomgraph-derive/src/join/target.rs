//! The rooms and doors that a table row can refer to, and the normal forms in which keys compare.

use roomgraph_model::source::kind::Purpose;
use roomgraph_model::{CellKind, LevelName, SiteId, Source};
use std::sync::Arc;

/// A room, door or network feature that a row may refer to.
pub(super) struct Target<'a> {
    pub source: &'a mut Arc<Source>,
    pub level: Option<&'a LevelName>,
    /// A door has none if its building stands on several.
    pub site: Option<SiteId>,
    /// Only a space has these.
    pub typed: Option<(&'a mut Option<CellKind>, &'a mut Option<Purpose>)>,
}

/// In lower case and without blanks.
pub(super) fn normalise(text: &str) -> String {
    // An East Asian keyboard gives letters and digits in their full-width forms.
    let narrow = |c: char| match c {
        '！'..='～' => char::from_u32(c as u32 - 0xfee0).unwrap_or(c),
        _ => c,
    };
    let text = String::from_iter(text.chars().map(narrow));
    text.trim_start_matches('\'').split_whitespace().collect::<String>().to_lowercase()
}

/// A decimal number without leading or trailing zeros. `1E0` is a room number, and not 1.
pub(super) fn normalise_decimal(text: &str) -> Option<String> {
    let text = Some(text).filter(|text| !text.trim().contains(' ')).map(normalise)?;
    let (sign, digits) = text.split_at(usize::from(text.starts_with('-')));
    let (whole, fraction) = digits.split_once(['.', ',']).unwrap_or((digits, ""));
    let is_plain = !whole.is_empty()
        && whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit());
    let whole =
        Some(whole.trim_start_matches('0')).filter(|whole| !whole.is_empty()).unwrap_or("0");
    let number = format!("{sign}{whole}.{}", fraction.trim_end_matches('0'));
    is_plain.then(|| number.trim_end_matches('.').to_owned())
}
