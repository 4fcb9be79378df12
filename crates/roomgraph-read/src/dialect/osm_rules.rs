//! The tags of OpenStreetMap that say who may pass and which way, as the values of a plain plan.

use crate::plan::Record;

pub(super) fn direction(record: &Record) -> Option<&'static str> {
    // An escalator runs along its way or against it, and its way leads up or down.
    match (record.get("conveying"), record.get("incline")) {
        (Some("forward"), Some("up")) | (Some("backward"), Some("down")) => return Some("up"),
        (Some("forward"), Some("down")) | (Some("backward"), Some("up")) => return Some("down"),
        _ => {}
    }
    match (record.get("entrance")?, record.get("exit")) {
        _ if record.get("oneway") == Some("no") => None,
        ("exit" | "emergency", _) => Some("out"),
        ("entrance", _) | (_, Some("no")) => Some("in"),
        _ => None,
    }
}

/// `foot` is more specific than `access`. An emergency exit is locked only from outside.
pub(super) fn access<'r>(record: &'r Record) -> Option<&'r str> {
    let is_for_escape = record.get("entrance") == Some("emergency");
    let locked = if is_for_escape { "emergency" } else { "locked" };
    let is_locked = record.get("locked") == Some("yes");
    is_locked.then_some(locked).or(record.get("foot")).or(record.get("access"))
}

pub(super) fn wheelchair<'r>(record: &'r Record) -> Option<&'r str> {
    let turns = record.get("door") == Some("revolving")
        || record.get("automatic_door") == Some("revolving")
        || record.get("barrier").is_some_and(|barrier| barrier.ends_with("turnstile"));
    record.get("wheelchair").or(record.get("door:wheelchair")).or(turns.then_some("no"))
}

/// In metres. One that cannot be read stays as it is, to be reported.
pub(super) fn width(record: &Record) -> Option<String> {
    let keys =
        ["maxwidth:physical", "door:width", "width:door", "entrance:width", "width", "est_width"];
    let text = keys.into_iter().find_map(|key| record.get(key))?;
    Some(metres(text).map_or(text.to_owned(), |metres| metres.to_string()))
}

fn metres(text: &str) -> Option<f64> {
    const UNITS: [(&[&str], f64); 5] = [
        (&["", "m", "metre", "metres", "meter", "meters"], 1.0),
        (&["cm"], 0.01),
        (&["mm"], 0.001),
        (&["'", "′", "’", "ft", "feet", "foot"], 0.3048),
        (&["\"", "''", "″", "”", "in", "inch", "inches"], 0.0254),
    ];
    let text = text.to_lowercase().replace(',', ".");
    let is_digit = |c: char| c.is_ascii_digit() || c == '.';
    let (mut rest, mut sum) = (text.trim(), 0.0);
    // Inches after feet may lack their mark.
    let mut bare = 1.0;
    while !rest.is_empty() {
        let (number, after) = rest.split_at(rest.find(|c| !is_digit(c)).unwrap_or(rest.len()));
        let (unit, after) = after.split_at(after.find(is_digit).unwrap_or(after.len()));
        let size = match unit.trim() {
            "" => Some(bare).filter(|_| after.is_empty())?,
            unit => UNITS.iter().find(|(names, _)| names.contains(&unit))?.1,
        };
        sum += number.parse::<f64>().ok()? * size;
        bare = if size == 0.3048 { 0.0254 } else { 0.01 };
        rest = after;
    }
    Some(sum)
}

#[test]
fn widths_are_read_in_every_unit() {
    let millimetres = |text| metres(text).map(|metres| (metres * 1000.0).round() as u32);
    assert_eq!(["0.7", "0,7 m", "70 cm", "700mm"].map(millimetres), [Some(700); 4]);
    assert_eq!(["2'6\"", "2' 6", "2.5 ft", "30 in", "30\""].map(millimetres), [Some(762); 5]);
    assert_eq!(["narrow", "1 2", "1;2", "2 km"].map(millimetres), [None; 4]);
}
