//! Reads the tags that roomgraph adds to its own OpenStreetMap output, which state every connection.
//!
//! They are read feature by feature, so a room, door or footway that an editor has added counts as in
//! any other map.

use super::translation::{Translation, space};
use crate::plan::Record;
use roomgraph_model::answers::osm::{ASSUMED, DERIVED, KEY, LEADS_TO, ONE_WAY};
use roomgraph_model::source::building::Entry;
use roomgraph_model::source::rules::OneWay;
use roomgraph_model::{Assumed, CellKind, Role};

/// Whether the feature follows from the spaces and doors, and so adds nothing to them.
pub(super) fn is_derived(record: &Record) -> bool {
    record.is_set(DERIVED)
}

/// The key, which takes the place of an id that is only the number of the element in its file.
pub(super) fn key<'r>(record: &'r Record) -> Option<&'r str> {
    record.get(KEY)
}

pub(super) fn translate(mut translation: Translation, record: &Record) -> Translation {
    if key(record).is_none() {
        return translation;
    }
    let (is_space, stated) = (translation.stated.role.is_space(), &mut translation.stated);
    stated.assumed = Assumed::parse(record.get(ASSUMED).unwrap_or_default());
    stated.entry = if is_space { Entry::AsStated } else { stated.entry };
    stated.role = match stated.role {
        Role::Space(None) => space(CellKind::Room),
        role if role.is_doorway() && record.is_set("entrance") => Role::Entrance,
        role => role,
    };
    stated.one_way = record.get(ONE_WAY).map(|direction| match direction {
        "up" if is_space => OneWay::Up,
        "down" if is_space => OneWay::Down,
        goal => OneWay::Into(goal.to_owned()),
    });
    let goals = record.attributes.iter().filter(|(name, _)| name.starts_with(LEADS_TO));
    stated.leads_to = goals.map(|(_, goal)| goal.to_string()).collect();
    translation.with("step", record.get("kerb:height").filter(|_| is_space))
}
