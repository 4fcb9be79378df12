//! Reads the amenities and occupants of an IMDF input, and the other features that IMDF output keeps.

use super::imdf::{id, lists};
use super::translation::text_value;
use crate::plan::Record;
use itertools::Itertools;
use roomgraph_model::answers::imdf::StatedFeature;
use roomgraph_model::source::attributes::{Attributes, Type};
use rustc_hash::FxHashMap;
use serde_json::Value;

const KINDS: [&str; 10] = [
    "venue", "building", "level", "amenity", "occupant", "section", "geofence", "detail",
    "fixture", "kiosk",
];

/// What the amenities and occupants of one unit state about it.
#[derive(Clone, Default)]
pub(super) struct Listed {
    /// That of its first occupant.
    pub name: Option<String>,
    /// Those that all its occupants have.
    pub hours: Option<String>,
    pub has_accessible_restroom: bool,
    /// Their names and categories, by which the unit can be found. Contact data is left out.
    pub attributes: Attributes,
}

/// `all` gives the records of one type. The second result is by the ids of units.
pub(super) fn read<'r, 'a: 'r, I: Iterator<Item = &'r Record<'a>>>(
    all: impl Fn(&'static str) -> I,
) -> (Vec<StatedFeature>, FxHashMap<String, Listed>) {
    let anchors: FxHashMap<&str, &Record> =
        all("anchor").filter_map(|anchor| Some((id(anchor, "anchor")?, anchor))).collect();
    let (mut features, mut members) = (Vec::new(), FxHashMap::<String, Vec<_>>::default());
    for (kind, record) in
        KINDS.into_iter().flat_map(|kind| all(kind).map(move |record| (kind, record)))
    {
        let anchor = record.get("anchor_id").and_then(|id| anchors.get(id)).copied();
        let units = match kind {
            "amenity" => text_value(record, "unit_ids").or(text_value(record, "unit_id")),
            "occupant" => anchor.and_then(|anchor| text_value(anchor, "unit_id")),
            _ => None,
        };
        let units = units.iter().flat_map(|ids| ids.split([';', ',']));
        let units = units.map(|id| id.trim().to_owned()).collect_vec();
        units.iter().for_each(|unit| members.entry(unit.clone()).or_default().push((kind, record)));
        let id =
            id(record, kind).map_or_else(|| format!("{kind} {}", features.len()), str::to_owned);
        let (properties, point) =
            (record.typed_attributes.clone(), anchor.unwrap_or(record).points().next());
        features.push(StatedFeature { kind, id, properties, units, point });
    }
    (features, members.into_iter().map(|(unit, members)| (unit, listed(&members))).collect())
}

fn listed(members: &[(&str, &Record)]) -> Listed {
    let of = |wanted: &'static str| {
        members.iter().filter(move |(kind, _)| *kind == wanted).map(|(_, record)| *record)
    };
    let mut attributes = Attributes::default();
    for (kind, for_names, for_categories) in
        [("amenity", "amenity_name", "amenity"), ("occupant", "occupant", "occupant_category")]
    {
        let categories = of(kind).filter_map(|record| record.get("category")).unique().join(";");
        attributes.push(for_categories, Type::Text, &categories);
        attributes.push(for_names, Type::Text, &of(kind).flat_map(names).unique().join(";"));
    }
    let is_accessible_restroom = |amenity: &Record| {
        amenity.get("category").is_some_and(|category| category.starts_with("restroom"))
            && ["category", "accessibility"].iter().any(|name| lists(amenity, name, "wheelchair"))
    };
    Listed {
        name: of("occupant").find_map(|occupant| text_value(occupant, "name")),
        hours: of("occupant")
            .map(|occupant| text_value(occupant, "hours"))
            .all_equal_value()
            .ok()
            .flatten(),
        has_accessible_restroom: of("amenity").any(is_accessible_restroom),
        attributes,
    }
}

/// A property that is an object, or else null.
pub(super) fn object(record: &Record, name: &str) -> Value {
    let found = record.typed_attributes.iter().find(|(key, _)| key.eq_ignore_ascii_case(name));
    let parsed = found.and_then(|(_, value)| serde_json::from_str(&value.to_string()).ok());
    parsed.filter(Value::is_object).unwrap_or_default()
}

/// Its name and its alternative name, in every language.
fn names(record: &Record) -> Vec<String> {
    let of = |name: &str| {
        let labels = object(record, name);
        let all =
            labels.as_object().into_iter().flat_map(|all| all.values()).filter_map(Value::as_str);
        text_value(record, name).into_iter().chain(all.map(str::to_owned)).collect_vec()
    };
    ["name", "alt_name"]
        .into_iter()
        .flat_map(of)
        .map(|name| name.trim().replace(';', ","))
        .collect()
}
