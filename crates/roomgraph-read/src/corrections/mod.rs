//! Reads a corrections file: a list of `[[fix]]` tables in TOML.
//!
//! An entry that cannot be understood is an error. Whether it matches the building is for the
//! derivation to say.

mod settings;
#[cfg(test)]
mod tests;

use crate::syntax::well_known;
use itertools::Itertools;
use roomgraph_geometry::{Xy, xy};
use roomgraph_model::source::correction::{Between, Correction, Fingerprint, Fix, OUTSIDE};
use roomgraph_model::{Error, ErrorKind, Geometry, Place, Source};
use roomgraph_rules::lexicon::vocabulary;
use serde::Deserialize;
use settings::name;
use std::sync::Arc;
use toml::{Spanned, Table, Value};

/// What an entry can do, each with the further keys that it takes besides `note` and `was`.
const ACTIONS: [(&str, &[&str]); 10] = [
    ("room", &["set"]),
    ("door", &["set"]),
    ("remove", &[]),
    ("move", &["to"]),
    ("connect", &["at", "width", "by", "set"]),
    ("disconnect", &["at"]),
    ("merge", &["set"]),
    ("split", &["along", "set"]),
    ("add", &["set"]),
    ("infer", &[]),
];

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(default)]
    fix: Vec<Spanned<Table>>,
}

pub fn read(name: &str, text: &str) -> Result<Vec<Correction>, Error> {
    let starts = Vec::from_iter(text.match_indices('\n').map(|(at, _)| at));
    let line = |at: usize| Place::Line(1 + starts.partition_point(|&end| end < at) as u64);
    let error = |place, cause: &str| Error::in_file(name, place, cause).of_kind(ErrorKind::Options);
    let file: File = toml::from_str(text).map_err(|fault: toml::de::Error| {
        error(fault.span().map_or(Place::File, |span| line(span.start)), fault.message())
    })?;
    let name: Arc<str> = name.into();
    let one = |entry: &Spanned<Table>| {
        let place = line(entry.span().start);
        let source = Source::new(name.clone(), place, None, None);
        correction(entry.get_ref(), source).map_err(|cause| error(place, &cause))
    };
    file.fix.iter().map(one).collect()
}

fn correction(entry: &Table, source: Source) -> Result<Correction, String> {
    let found = ACTIONS.into_iter().filter(|(action, _)| entry.contains_key(*action));
    let Ok((action, further)) = found.exactly_one() else {
        let all = ACTIONS.map(|(action, _)| action).join(", ");
        return Err(format!("an entry needs exactly one of {all}, under its own [[fix]]"));
    };
    let is_known = |key: &&String| {
        [action, "note", "was"].contains(&key.as_str()) || further.contains(&&***key)
    };
    if let Some(key) = entry.keys().find(|key| !is_known(key)) {
        let keys = [further, &["note"]].concat().join(", ");
        return Err(format!("{action} takes no {key:?}, only {keys}"));
    }
    let mut set = match entry.get("set") {
        Some(Value::Table(set)) => set.clone(),
        Some(_) => return Err("set must be a table, such as { name = \"Hall\" }".to_owned()),
        None => Table::new(),
    };
    if set.is_empty() && matches!(action, "room" | "door") {
        let example = "set = { name = \"Hall\" }";
        return Err(format!("{action} needs something to set, such as {example}"));
    }
    set.extend(entry.get("width").map(|width| ("width".to_owned(), width.clone())));
    let fix = fix(action, entry)?;
    let set_text = set.iter().map(|(key, value)| format!("{key} = {value}")).join(", ");
    let set = settings::read(&set, &fix)?;
    let was = entry.get("was").map(was).transpose()?.unwrap_or_default();
    Ok(Correction { source: Arc::new(set.over(&source)), fix, set, set_text, was })
}

fn was(value: &Value) -> Result<Vec<(String, Option<Fingerprint>)>, String> {
    let room = |(name, room): (&String, &Value)| {
        let fingerprint = || {
            let area = room.get("area")?;
            Some(Fingerprint {
                name: room.get("name").and_then(Value::as_str).map(str::to_owned),
                area: area.as_float().or(area.as_integer().map(|area| area as f64))?,
                centre: point(room.get("centre")?)?,
            })
        };
        Some((name.clone(), if room.as_table()?.is_empty() { None } else { Some(fingerprint()?) }))
    };
    let rooms = value.as_table().and_then(|rooms| rooms.iter().map(room).collect());
    rooms.ok_or("was must give each room's area and centre, as the page writes them".to_owned())
}

fn fix(action: &str, entry: &Table) -> Result<Fix, String> {
    let value = &entry[action];
    Ok(match action {
        "room" => Fix::Room(name(action, value)?),
        "door" => Fix::Door(name(action, value)?),
        "remove" => Fix::Remove(name(action, value)?),
        "infer" if value.as_str() == Some("doors") => Fix::InferDoors,
        "infer" => return Err(format!("infer is {value}, but must be \"doors\"")),
        "move" => {
            let to = entry.get("to").and_then(point).ok_or("move needs a point: to = \"x,y\"")?;
            Fix::Move(name(action, value)?, to)
        }
        "connect" => {
            let kind = |by: &Value| {
                let kind = by.as_str().and_then(vocabulary::kind).filter(|kind| kind.is_vertical());
                kind.ok_or(format!("by is {by}, but must be stairs, elevator, escalator or ramp"))
            };
            Fix::Connect(between(action, entry)?, entry.get("by").map(kind).transpose()?)
        }
        "disconnect" => Fix::Disconnect(between(action, entry)?),
        "merge" => Fix::Merge(names(action, value)?),
        "split" => match entry.get("along").map(|along| shape("along", along)).transpose()? {
            Some(Geometry::Lines(lines)) => Fix::Split(name(action, value)?, lines),
            _ => return Err("split needs a line: along = \"LINESTRING (4 0, 4 9)\"".to_owned()),
        },
        _ => {
            let stated = entry.get("set").and_then(|set| set.get("type")?.as_str());
            let is_door = stated.and_then(vocabulary::role).is_some_and(|role| role.is_doorway());
            match shape(action, value)? {
                Geometry::Polygons(mut all) if all.len() == 1 && !is_door => {
                    Fix::AddRoom(all.remove(0))
                }
                other if other.parts().len() == 1 => Fix::AddDoor(other.parts().concat()),
                _ => return Err("add takes one polygon, line or point".to_owned()),
            }
        }
    })
}

fn names(key: &str, value: &Value) -> Result<Vec<String>, String> {
    let all = value.as_array().filter(|all| all.len() >= 2);
    let all = all.ok_or(format!("{key} needs two rooms, such as [\"Lobby\", \"Cafe\"]"))?;
    all.iter().map(|each| name(key, each)).collect()
}

fn between(key: &str, entry: &Table) -> Result<Between, String> {
    let all = names(key, &entry[key])?;
    let mut rooms = all.iter().filter(|name| *name != OUTSIDE).cloned();
    let (Some(room), 2) = (rooms.next(), all.len()) else {
        return Err(format!("{key} takes two rooms, or one and {OUTSIDE:?}"));
    };
    let at = |value: &Value| point(value).ok_or(format!("at is {value}, but must be \"x,y\""));
    Ok(Between { room, other: rooms.next(), at: entry.get("at").map(at).transpose()? })
}

fn point(value: &Value) -> Option<Xy> {
    let number = |text: &str| text.trim().parse().ok().filter(|value: &f64| value.is_finite());
    let (x, y) = value.as_str()?.split_once(',')?;
    Some(xy(number(x)?, number(y)?))
}

fn shape(key: &str, value: &Value) -> Result<Geometry, String> {
    let text = value.as_str().ok_or(format!("{key} needs well-known text in quotes"))?;
    Ok(well_known::text(text).map_err(|cause| format!("in {key}, {cause}"))?.geometry)
}
