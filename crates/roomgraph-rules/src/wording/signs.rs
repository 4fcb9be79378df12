//! What a visitor would call a room: by what its sign says, and never by a code.

use roomgraph_model::{Cell, CellKind, Level};

/// An id that is longer than this is on no sign.
const LONGEST_ID: usize = 12;

/// Such as a UUID, an IFC GlobalId, or `way/123`.
fn is_code(text: &str) -> bool {
    let is_one = |word: &str| {
        let digits = word.chars().filter(char::is_ascii_digit).count();
        word.is_ascii() && (word.len() >= 20 && digits > 0 || digits >= 9)
    };
    text.split_whitespace().any(is_one)
        || ["node/", "way/", "relation/"].iter().any(|start| text.starts_with(start))
}

/// Such as `Pharmacy (0.02)`, `room 101` or `the corridor`.
pub fn display_name(cell: &Cell) -> String {
    let source = cell.sources.first().filter(|source| !source.is_inferred);
    let name = source.and_then(|source| source.name.as_deref());
    let name = name.filter(|name| !is_code(name) && !name.starts_with("Unnamed "));
    let id = source.and_then(|source| source.lasting_id()).filter(|id| id.len() <= LONGEST_ID);
    let number = source.and_then(|source| {
        let row_id = source.id.as_deref().filter(|_| source.has_row_id);
        source.room_number().filter(|&number| row_id != Some(number))
    });
    let kind = cell.kind.name();
    let id = id.filter(|id| !is_code(id) && !id.eq_ignore_ascii_case(kind));
    let purpose = cell.purpose.filter(|_| cell.kind == CellKind::Room);
    let text = match (name, number.filter(|number| !is_code(number))) {
        (Some(name), Some(number)) if name == number => format!("{kind} {number}"),
        (Some(name), Some(number)) if !name.contains(number) => format!("{name} ({number})"),
        (Some(name), _) => name.to_owned(),
        (None, number) => match number.or(id) {
            Some(sign) => format!("{kind} {sign}"),
            None => format!("the {}", purpose.map_or(kind, |purpose| purpose.name())),
        },
    };
    text.replace(char::is_control, " ")
}

/// Whether two names read alike in a sentence, as `Corridor` and `the corridor` do.
pub fn is_same_name(a: &str, b: &str) -> bool {
    let [a, b] = [a, b].map(str::to_lowercase);
    a.trim_start_matches("the ") == b.trim_start_matches("the ")
}

/// The level of a cell, as the signs in the building call it.
pub fn signed_level(cell: &Cell) -> String {
    let label = &cell.level.label;
    let sign = cell.sources.iter().find_map(|source| source.level_signs.as_ref()?.get(label));
    Level::called(sign.map_or(label, String::as_str))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn codes_are_told_from_signs() {
        let codes = [
            "314c353a-7b50-49b4-8633-e803414950ac",
            "0BTBFw6f90Nfh9rP1dlXri",
            "way/12",
            "Room GML_123456789",
        ];
        assert_eq!(
            (codes.map(is_code), ["E023", "Physiotherapieabteilung", "会議室1"].map(is_code)),
            ([true; 4], [false; 3])
        );
    }
}
