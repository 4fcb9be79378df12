//! Japan's specification for indoor maps by floor, 階層別屋内地理空間情報データ仕様書.

use super::floors::Floors;
use super::translation::{Translation, rewrite, space, subject};
use crate::plan::{Record, Table};
use roomgraph_model::source::building::Entry;
use roomgraph_model::{CellKind, Options, Role};
use roomgraph_rules::level_label;

const UNUSED: [&str; 8] =
    ["site", "building", "floor", "facility", "drawing", "occupant", "twsi", "segment"];

/// The number of a category with this letter, such as 21 for `B021`.
fn code(record: &Record, letter: char) -> Option<u32> {
    record.get("category")?.strip_prefix(letter).filter(|digits| digits.len() == 3)?.parse().ok()
}

fn is_spaces(table: &Table) -> bool {
    table.has(&["floor_id"])
        && table.records.iter().take(100).any(|record| code(record, 'B').is_some())
}

pub(super) fn translate(tables: &mut [Table], options: &Options) {
    if !tables.iter().any(is_spaces) {
        return;
    }
    let records =
        tables.iter().filter(|table| subject(table) == "floor").flat_map(|table| &table.records);
    let floors = Floors::new(records.filter_map(|floor| {
        Some((floor.get("id")?, floor, floor.get("short_name").map(String::from)))
    }));
    for table in tables {
        let kind = if is_spaces(table) { "space".to_owned() } else { subject(table) };
        let is_used = ["space", "opening", "fixture"].contains(&kind.as_str());
        if !is_used && !UNUSED.contains(&kind.as_str()) {
            continue;
        }
        // Files are named as in `Station_B1_Space`.
        let floor = table.stem().rsplit('_').nth(1);
        let named = floor.map(|floor| level_label::parse(floor.trim_end_matches("out")));
        let named = named.filter(|level| level.ordinal.is_some());
        rewrite(table, "Japanese indoor map", options, |record| {
            let (role, word) = match kind.as_str() {
                "space" => of_space(code(record, 'B')),
                "opening" => (Role::Opening, None),
                "fixture" => (Role::Obstacle, None),
                _ => return None,
            };
            let level = floors.get(record.get("floor_id")).or(named.clone());
            let is_closed = record.get("restricted") == Some("1") || code(record, 'B') == Some(26);
            let translation = Translation::new(role, Vec::from_iter(level))
                .entered(Entry::Undrawn, !is_closed)
                .keeping(record, &["id", "category"])
                .with("use", word)
                .with("name", record.get("name").filter(|name| *name != "不明"))
                .with("access", is_closed.then_some("restricted"));
            Some(translation)
        });
    }
}

fn of_space(code: Option<u32>) -> (Role, Option<&'static str>) {
    let kind = match code {
        Some(1) => return (space(CellKind::Room), Some("shop")),
        Some(7..=14) => return (space(CellKind::Room), Some("toilet")),
        Some(20) => CellKind::Void,
        Some(21) => CellKind::Stairs,
        Some(22) => CellKind::Elevator,
        Some(23) => CellKind::Escalator,
        Some(25) => CellKind::Ramp,
        Some(24 | 28..=31) => CellKind::Corridor,
        // "Other rooms" are concourses as often as not.
        Some(19) | None => return (Role::Space(None), None),
        Some(_) => CellKind::Room,
    };
    (space(kind), None)
}
