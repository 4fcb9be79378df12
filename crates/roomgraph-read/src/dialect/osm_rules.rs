//! The tags of OpenStreetMap that say who may pass and which way, as the values of a plain plan.

use super::translation::Translation;
use crate::plan::Record;
use roomgraph_model::source::rules::BARE_STEP;
use roomgraph_model::{Assumed, CellKind, Fact, Role};

/// The heights (m) of kerbs that state only their type. `lowered` means at most 3 cm, and `raised` more.
const LOWERED_KERB: f64 = 0.03;
const RAISED_KERB: f64 = 0.12;

/// Adds the passage facts. `rises` says whether the way's last node is known to be above its first.
pub(super) fn translate(
    mut translation: Translation,
    record: &Record,
    rises: Option<bool>,
) -> Translation {
    let role = translation.stated.role;
    let kind = if let Role::Footway { kind, .. } = role { Some(kind) } else { role.kind() };
    let has_treads = matches!(kind, Some(CellKind::Stairs | CellKind::Escalator));
    let is_level_way = role.is_doorway() || matches!(role, Role::Footway { .. });
    let (step, is_typical) = if is_level_way && !has_wheelchair_ramp(record) {
        step(record, has_treads)
    } else {
        (None, false)
    };
    translation.stated.assumed |= Assumed::when(is_typical, Fact::Step);
    let count = record.get("step_count").filter(|_| is_level_way && !has_wheelchair_ramp(record));
    // A bare number is a percentage, however small.
    let slope = record
        .get("incline")
        .filter(|&incline| !has_treads && !["yes", "no", "up/down"].contains(&incline));
    let slope =
        slope.map(|text| text.to_owned() + if text.parse::<f64>().is_ok() { "%" } else { "" });
    translation
        .with("oneway", direction(record, role, rises))
        .with("width", width(record))
        .with("access", access(record, role))
        .with("wheelchair", wheelchair(record))
        .with("step", step)
        .with("step_count", count)
        .with("incline", slope)
        .with("door_type", door_type(record).filter(|_| !role.is_space()))
        .with("construction_status", construction(record))
        .keeping(record, &["opening_hours"])
}

fn is(record: &Record, key: &str, values: &[&str]) -> bool {
    record.get(key).is_some_and(|value| values.contains(&value))
}

/// Whether a wheelchair can get past its steps.
pub(super) fn has_wheelchair_ramp(record: &Record) -> bool {
    is(record, "ramp:wheelchair", &["yes"])
        || is(record, "highway", &["steps"]) && is(record, "wheelchair", &["yes", "designated"])
}

/// The total rise, unless only `step_count` states it, and whether that is a typical value.
fn step(record: &Record, has_treads: bool) -> (Option<String>, bool) {
    let count = record.number("step_count");
    let of_kerb = record.get("height").filter(|_| is(record, "barrier", &["kerb"]));
    let keys = ["kerb:height", "step:height"];
    if let Some(text) = keys.into_iter().find_map(|key| record.get(key)).or(of_kerb) {
        let each = if record.get("step:height") == Some(text) { count.unwrap_or(1.0) } else { 1.0 };
        // A flight that is too high for a bare number is known by its count.
        let rise = metres(text).map(|height| height * each);
        let rise = rise.map_or(Some(text.to_owned()), |rise| {
            let unit = if text.ends_with('m') { " m" } else { "" };
            (rise <= BARE_STEP || count.is_none()).then(|| format!("{rise}{unit}"))
        });
        return (rise, false);
    }
    let typical = |height: f64| (Some(height.to_string()), true);
    match record.get("kerb") {
        _ if count.is_some() => (None, false),
        _ if is(record, "wheelchair", &["yes", "designated"]) => (None, false),
        _ if has_treads => (Some("yes".to_owned()), true),
        Some("flush" | "no") => (Some("no".to_owned()), false),
        Some("lowered") => typical(LOWERED_KERB),
        Some("raised" | "rolled" | "regular" | "normal" | "yes") => typical(RAISED_KERB),
        None if is(record, "barrier", &["kerb", "step"]) => typical(RAISED_KERB),
        _ => (None, false),
    }
}

/// Whether the way leads up, by its `incline`: a positive one rises in the direction of the way.
fn is_inclined_up(record: &Record) -> Option<bool> {
    match record.get("incline")? {
        "up" => Some(true),
        "down" => Some(false),
        text => {
            let value: f64 =
                text.trim_end_matches(['%', '°', ' ']).replace(',', ".").parse().ok()?;
            (value != 0.0).then_some(value > 0.0)
        }
    }
}

/// Whether pedestrians go only along the way, or only against it. A plain `oneway` is for vehicles,
/// so it counts only where there are none.
fn runs_forward(record: &Record) -> Option<bool> {
    let is_for_walking = is(record, "highway", &["steps", "corridor"])
        || is(record, "highway", &["footway"]) && record.is_set("indoor");
    let plain = record.get("oneway").filter(|_| is_for_walking && !record.is_set("bicycle"));
    match (record.get("conveying"), record.get("oneway:foot").or(plain)) {
        (Some("forward"), _) => Some(true),
        (Some("backward"), _) => Some(false),
        (Some("reversible"), _) => None,
        (_, Some("yes" | "true" | "1")) => Some(true),
        (_, Some("-1" | "reverse")) => Some(false),
        _ if is(record, "foot:backward", &["no"]) => Some(true),
        _ => is(record, "foot:forward", &["no"]).then_some(false),
    }
}

fn direction(record: &Record, role: Role, rises: Option<bool>) -> Option<&'static str> {
    if !role.is_doorway() {
        let is_forward = runs_forward(record)?;
        let rises = is_inclined_up(record).or(rises).filter(|_| role.is_space());
        return Some(match rises {
            Some(rises) if rises == is_forward => "up",
            Some(_) => "down",
            None if is_forward => "forward",
            None => "backward",
        });
    }
    match (record.get("entrance")?, record.get("exit")) {
        _ if record.get("oneway") == Some("no") => None,
        ("exit" | "emergency", _) => Some("out"),
        ("entrance", _) | (_, Some("no")) => Some("in"),
        _ => None,
    }
}

/// `foot` is more specific than `access`. An emergency exit is locked only from outside.
fn access<'r>(record: &'r Record, role: Role) -> Option<&'r str> {
    let is_for_escape = role.is_doorway()
        && (is(record, "entrance", &["emergency"]) || is(record, "exit", &["emergency"]));
    let is_out_of_use = ["disused", "abandoned"].into_iter().any(|key| is(record, key, &["yes"]));
    let is_room = role.is_space() && role.kind().is_none_or(|kind| kind == CellKind::Room);
    let stated = is(record, "locked", &["yes"])
        .then_some("locked")
        .or(record.get("foot"))
        .or(record.get("access"));
    match stated {
        // A disused shop is vacant, and can still be entered.
        _ if is_out_of_use && !is_room => Some("closed"),
        None | Some("locked" | "no") if is_for_escape => Some("emergency"),
        Some("no") if is(record, "emergency", &["yes", "designated"]) => Some("emergency"),
        stated => stated,
    }
}

fn wheelchair<'r>(record: &'r Record) -> Option<&'r str> {
    let is_climbed = is(record, "barrier", &["stile", "kissing_gate"]);
    let implied = has_wheelchair_ramp(record).then_some("yes").or(is_climbed.then_some("no"));
    record.get("wheelchair").or(record.get("door:wheelchair")).or(implied)
}

fn door_type<'r>(record: &'r Record) -> Option<&'r str> {
    let turnstile = record.get("barrier").filter(|barrier| barrier.ends_with("turnstile"));
    let revolving = record.get("automatic_door").filter(|&kind| kind == "revolving");
    turnstile.or(revolving).or(record.get("door"))
}

fn construction(record: &Record) -> Option<&'static str> {
    ["construction", "proposed", "demolished", "razed"]
        .into_iter()
        .find(|key| is(record, key, &["yes"]))
}

/// In metres. One that cannot be read stays as it is, to be reported.
fn width(record: &Record) -> Option<String> {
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
