//! Reads the `set` of a correction. Unlike a plan's attributes, each must be understood.

use crate::plan::attributes::Meaning;
use crate::plan::rules;
use roomgraph_model::source::correction::{Fix, Settings, WIDTHS};
use roomgraph_model::source::rules::{OneWay, Rules};
use roomgraph_model::{CellKind, Role};
use roomgraph_rules::categories::TYPES;
use roomgraph_rules::lexicon::vocabulary;
use std::ops::RangeInclusive;
use toml::{Table, Value};

const OF_ALL: &str = "id name number type access oneway hours wheelchair slope poi locomotion";
const OF_ROOMS: &str = "level elevation height";

/// In metres.
const HEIGHTS: RangeInclusive<f64> = 1.2..=200.0;
const ELEVATIONS: RangeInclusive<f64> = -1e4..=1e4;

pub(super) fn read(table: &Table, fix: &Fix) -> Result<Settings, String> {
    let (further, is_door) = match fix {
        Fix::Door(_) => ("width step exit", true),
        Fix::Connect(..) => ("width step", true),
        Fix::AddDoor(_) => ("width step exit level", true),
        Fix::Merge(_) | Fix::Split(..) => ("", false),
        _ => (OF_ROOMS, false),
    };
    let known = Vec::from_iter(OF_ALL.split(' ').chain(further.split_whitespace()));
    let mut set = Settings::default();
    for (key, value) in table {
        if !known.contains(&key.as_str()) {
            return Err(format!("{key:?} cannot be set here, only {}", known.join(", ")));
        }
        one(&mut set, key, value, is_door)
            .map_err(|expected| format!("{key} is {value}, but must be {expected}"))?;
    }
    match (set.role, set.exit) {
        (Some(Role::Entrance), Some(false)) => Err("an entrance is an exit".to_owned()),
        (Some(Role::Entrance), _) => Ok(Settings { exit: Some(true), ..set }),
        (_, Some(false)) if matches!(fix, Fix::AddDoor(_)) => {
            Err("a door that is added in an outer wall can only be an exit".to_owned())
        }
        _ => Ok(set),
    }
}

fn one(set: &mut Settings, key: &str, value: &Value, is_door: bool) -> Result<(), String> {
    let text = value.as_str().map_or_else(|| value.to_string(), |text| text.trim().to_owned());
    let name = || self::name(key, value).map(Some).map_err(|_| "some text in quotes".to_owned());
    let length = |range: RangeInclusive<f64>| {
        let metres = text.parse().ok().filter(|metres| range.contains(metres));
        metres.map(Some).ok_or(format!("from {} to {} metres", range.start(), range.end()))
    };
    let is = |words: &str| words.split(' ').any(|word| word.eq_ignore_ascii_case(&text));
    let flag = || match () {
        () if is("true yes") => Ok(true),
        () if is("false no") => Ok(false),
        () => Err("true or false".to_owned()),
    };
    let rule = |meaning| {
        let mut rules = Rules::default();
        rules::read(&mut rules, meaning, true, &text).map(|()| rules)
    };
    match key {
        "id" => set.id = name()?,
        "name" => set.name = name()?,
        "number" => set.number = name()?,
        "level" => set.level = Some(text),
        "elevation" => set.elevation = length(ELEVATIONS)?,
        "height" => set.height = length(HEIGHTS)?,
        "width" => set.width = length(WIDTHS)?,
        "exit" => set.exit = Some(flag()?),
        "poi" => set.is_poi = Some(flag()?),
        "wheelchair" => set.wheelchair = rule(Meaning::Wheelchair)?.wheelchair,
        "step" => set.step = rule(Meaning::StepHeight)?.step,
        "hours" => set.hours = rule(Meaning::Hours)?.hours,
        "slope" => set.slope = Some(rule(Meaning::Slope)?.slope.ok_or("like 6% or 1:12")?),
        "locomotion" => set.locomotion = rule(Meaning::Locomotion)?.locomotion,
        "access" => set.restriction = Some(rule(Meaning::Access)?.restriction),
        "oneway" => match (rule(Meaning::OneWay)?.one_way, is_door) {
            (way @ (None | Some(OneWay::Up | OneWay::Down)), _)
            | (way @ Some(OneWay::Out | OneWay::In | OneWay::Into(_)), true) => {
                set.one_way = Some(way)
            }
            (_, true) => return Err("out, in, up, down, no, or the room that it leads into".into()),
            (_, false) => return Err("up, down or no".to_owned()),
        },
        _ => {
            let fits = |role: &Role| if is_door { role.is_doorway() } else { role.is_space() };
            let all = TYPES.into_iter().filter(fits);
            set.purpose = vocabulary::purpose(&text).filter(|_| !is_door);
            let kind = vocabulary::kind(&text).or(set.purpose.map(|_| CellKind::Room));
            let role = (all.clone().find(|role| is(role.name())))
                .or(kind.map(|kind| Role::Space(Some(kind))).filter(fits));
            let names = Vec::from_iter(all.map(Role::name)).join(", ");
            set.role = Some(role.ok_or(format!("one of {names}"))?);
        }
    }
    Ok(())
}

/// A name is a string or an integer. A float is refused, since TOML reads `3.10` as 3.1.
pub(super) fn name(key: &str, value: &Value) -> Result<String, String> {
    match value {
        Value::String(text) if !text.trim().is_empty() => Ok(text.clone()),
        Value::Integer(number) => Ok(number.to_string()),
        _ => Err(format!("{key} has {value}, but needs some text in quotes")),
    }
}
