//! OpenStreetMap's Simple Indoor Tagging.

use super::osm_nodes::{Nodes, sorted_levels};
use super::translation::{Translation, rewrite, space};
use super::{osm_extension, osm_rules};
use crate::plan::{Record, Table};
use itertools::Itertools;
use roomgraph_model::source::building::Entry;
use roomgraph_model::{Assumed, CellKind, Error, Fact, Geometry, LevelName, Options, Place, Role};
use roomgraph_rules::level_label;
use roomgraph_rules::lexicon::vocabulary;
use std::collections::BTreeMap;
use std::sync::Arc;

fn is_from_osm(table: &Table) -> bool {
    let has_its_id = |record: &Record| {
        let id = record.id.as_deref().or(record.get("id")).unwrap_or_default();
        ["node/", "way/", "relation/"].iter().any(|kind| id.starts_with(kind))
    };
    let is_tagged = |name| table.records.iter().any(|record| record.get(name).is_some());
    !table.is_translated
        && (table.records.iter().take(100).any(has_its_id)
            || ["@id", "osm_id", "osm_way_id"].iter().any(|name| table.has(&[name]))
            || (table.records.iter().any(|record| record.get("indoor") == Some("room"))
                && is_tagged("door")))
}

pub(super) fn translate(tables: &mut [Table], options: &Options) -> Result<(), Error> {
    let mut osm_tables: Vec<&mut Table> =
        tables.iter_mut().filter(|table| is_from_osm(table)).collect();
    osm_tables.iter_mut().flat_map(|table| &mut table.records).for_each(|record| {
        unpack_other_tags(record);
        unpack_level_relations(record)
    });
    osm_tables.iter_mut().for_each(|table| table.records.retain(|r| !osm_extension::is_derived(r)));
    let records = || osm_tables.iter().flat_map(|table| &table.records);
    if !records().any(|record| record.get("indoor").or(record.get("buildingpart")).is_some()) {
        // An export with no indoor tags may be a layer of zones.
        let map = osm_tables.iter().find(|table| table.format.starts_with("OpenStreetMap"));
        let cause = "this map has no rooms: nothing in it is tagged indoor=room, corridor or area";
        return map.map_or(Ok(()), |table| Err(Error::in_file(&table.file, Place::File, cause)));
    }
    let mut nodes = Nodes::default();
    for (record, role) in records().filter_map(|record| Some((record, role(record)?))) {
        // A flight tells nothing of the levels of its own ends.
        if !is_barrier(record, role) && (!is_stroke(record, role) || levels(record).len() > 1) {
            nodes.add(record, role, &levels(record));
        }
    }
    records().filter(|record| shape(record).0).for_each(|record| nodes.tag(record, levels(record)));
    let signs = level_signs(records());
    for table in osm_tables {
        rewrite(table, "OpenStreetMap", options, |record| {
            let tagged = role(record)?;
            let (role, levels) = in_context(record, tagged, &nodes)?;
            let rises = is_stroke(record, role).then(|| nodes.rises(record, &levels)).flatten();
            let marks_area =
                |(key, value): &(_, _)| value == "column" || (key == "area" && value == "yes");
            if let Ok(Geometry::Lines(lines)) = &mut record.geometry
                && !role.is_doorway()
                && !matches!(role, Role::Footway { .. })
                && (role != Role::Wall || record.attributes.iter().any(marks_area))
                && lines.iter().all(|line| line.len() > 3 && line.first() == line.last())
            {
                record.geometry =
                    Ok(Geometry::Polygons(lines.drain(..).map(|ring| vec![ring]).collect()));
            }
            let mut translation =
                osm_rules::translate(translation(record, role, levels), record, rises);
            // Nothing states that a footway between levels is free of steps.
            let is_guessed_ramp = matches!(tagged, Role::Footway { .. })
                && role.is_space()
                && !record.is_set("wheelchair");
            translation.stated.assumed |= Assumed::when(is_guessed_ramp, Fact::Step);
            translation.stated.level_signs = signs_for(record, &signs);
            Some(osm_extension::translate(translation, record))
        });
    }
    Ok(())
}

type Signs = Arc<BTreeMap<Arc<str>, String>>;

/// The labels of a feature's levels, each with its `level:ref`.
fn stated_signs(record: &Record) -> Vec<(Arc<str>, String)> {
    let Some(signs) = record.get("level:ref") else { return Vec::new() };
    let levels = level_label::parse_list(record.get("level").unwrap_or_default());
    let signs = Vec::from_iter(signs.split(';').map(|sign| sign.trim().to_owned()));
    let is_paired = signs.len() == levels.len() && !signs.iter().any(String::is_empty);
    levels.into_iter().map(|level| level.label).zip(signs).filter(|_| is_paired).collect()
}

/// The `level:ref` of each level on which all features agree. Buildings of one map may differ.
fn level_signs<'r>(records: impl Iterator<Item = &'r Record<'r>>) -> Signs {
    let stated = records.flat_map(stated_signs).into_group_map();
    let agreed =
        |(label, signs): (_, Vec<String>)| Some((label, signs.into_iter().all_equal_value().ok()?));
    Arc::new(stated.into_iter().filter_map(agreed).collect())
}

/// What a feature states itself comes before the signs of the whole map.
fn signs_for(record: &Record, of_map: &Signs) -> Option<Signs> {
    let mut signs = of_map.clone();
    for (label, sign) in stated_signs(record) {
        if signs.get(&label) != Some(&sign) {
            Arc::make_mut(&mut signs).insert(label, sign);
        }
    }
    (!signs.is_empty()).then_some(signs)
}

/// Whether it is a kerb or a gate on a footway.
fn is_barrier(record: &Record, role: Role) -> bool {
    matches!(role, Role::Footway { .. }) && shape(record).0
}

/// Whether it is a stair, a ramp or a lift that is only a line or a point.
fn is_stroke(record: &Record, role: Role) -> bool {
    matches!(role, Role::Space(Some(kind)) if kind.is_vertical()) && !shape(record).1
}

/// Its role and its levels, with what the ways at its nodes add.
fn in_context(record: &Record, role: Role, nodes: &Nodes) -> Option<(Role, Vec<LevelName>)> {
    let mut levels = levels(record);
    if role.is_doorway() && shape(record).0 {
        levels = if levels.is_empty() { nodes.of_door(record)? } else { levels };
        let is_entrance = record.is_set("entrance") && nodes.is_outdoors(record);
        return Some((if is_entrance { Role::Entrance } else { role }, levels));
    }
    if is_barrier(record, role) {
        let role =
            Role::Footway { is_indoors: !nodes.is_outdoors(record), kind: CellKind::Corridor };
        return Some((
            role,
            if levels.is_empty() { nodes.of_door(record).unwrap_or_default() } else { levels },
        ));
    }
    if matches!(role, Role::Footway { is_indoors: true, .. })
        && levels.len() == 2
        && !record.is_set("repeat_on")
        && !shape(record).1
        && !nodes.is_repeated(record, &levels)
    {
        return Some((space(CellKind::Ramp), levels));
    }
    // The outline of a mall may hold its car park too, unless it is where the entrances are.
    if role == Role::Outline && record.get("shop") == Some("mall") && !nodes.has_entrance(record) {
        return None;
    }
    // A lift may be tagged with only one of its levels, unless roomgraph has written it.
    let is_lift = role == space(CellKind::Elevator) && osm_extension::key(record).is_none();
    if levels.len() < 2 && (is_stroke(record, role) || is_lift) {
        let found = nodes.of_climb(record, levels.clone());
        match (found.len() > 1, is_stroke(record, role)) {
            (true, _) => levels = found,
            // A few steps within a level are a footway.
            (false, true) => {
                let levels = if nodes.has_both_ends_on(record, &found) { found } else { levels };
                return footway(record).map(|role| (role, levels));
            }
            (false, false) => {}
        }
    }
    Some((role, levels))
}

fn footway(record: &Record) -> Option<Role> {
    let is_set = |key| record.is_set(key);
    let highway =
        record.get("highway").filter(|_| matches!(record.geometry, Ok(Geometry::Lines(_))))?;
    let levels = levels(record);
    let is_below = levels.iter().any(|level| level.ordinal < Some(0.0));
    let is_indoors = record.get("indoor") != Some("no")
        && (highway == "corridor"
            || is_set("indoor")
            || is_below
            || is_set("tunnel") && !levels.is_empty());
    // With no level, a bridge or a tunnel is on none of the building's.
    let is_apart = levels.is_empty() && ["tunnel", "bridge"].into_iter().any(is_set);
    let is_walked = ["footway", "corridor", "pedestrian", "path", "steps"].contains(&highway);
    let kind = match () {
        () if highway != "steps" && !is_set("stairs") || osm_rules::has_wheelchair_ramp(record) => {
            CellKind::Corridor
        }
        () if is_set("conveying") => CellKind::Escalator,
        () => CellKind::Stairs,
    };
    (is_walked && !is_apart && !is_set("area")).then_some(Role::Footway { is_indoors, kind })
}

/// Whether it is a point, and whether it closes.
fn shape(record: &Record) -> (bool, bool) {
    match &record.geometry {
        Ok(Geometry::Points(_)) => (true, false),
        Ok(Geometry::Lines(lines)) => (false, lines.iter().all(|line| line.first() == line.last())),
        _ => (false, true),
    }
}

fn translation(record: &Record, role: Role, levels: Vec<LevelName>) -> Translation {
    let plain_id = record.id.as_deref();
    let id = record.get("@id").into_iter().chain(plain_id).find(|id| id.contains('/'));
    let id = osm_extension::key(record).or(id);
    let columns = ["osm_way_id", "osm_id", "id"];
    let id = id.or(columns.into_iter().find_map(|name| record.get(name))).or(plain_id);
    let kind =
        record.get("room").or(record.get("amenity")).or(record.get("shop").and(Some("shop")));
    Translation::new(role, levels)
        .entered(Entry::ByDoors, record.get("indoor") == Some("room"))
        .with("id", id)
        .with("type", kind.filter(|_| role.is_space()))
        .keeping(record, &["name", "ref"])
}

/// GDAL puts the tags that have no column into one, as `"key"=>"value",...`.
fn unpack_other_tags(record: &mut Record) {
    let Some(tags) = record.get("other_tags").map(str::to_owned) else { return };
    let pairs = tags.trim_matches('"').split("\",\"").filter_map(|pair| pair.split_once("\"=>\""));
    let pairs = pairs.map(|(key, value)| (key.to_owned(), value.replace("\\\"", "\"")));
    record.attributes.extend(pairs.map(|(key, value)| (key.into(), value.into())));
}

/// A GeoJSON export lists the relations of a feature, with their tags, as `@relations`.
fn unpack_level_relations(record: &mut Record) {
    let listed =
        ["@relations", "relations"].into_iter().find_map(|name| record.typed_attributes.get(name));
    let text = listed.filter(|_| record.get("level").is_none()).map(|value| value.to_string());
    let relations: Vec<serde_json::Value> =
        text.and_then(|text| serde_json::from_str(&text).ok()).unwrap_or_default();
    let levels = relations
        .iter()
        .map(|relation| &relation["reltags"])
        .filter(|tags| tags["type"] == "level");
    let levels = levels.filter_map(|tags| tags["level"].as_str()).join(";");
    record.attributes.extend((!levels.is_empty()).then(|| ("level".into(), levels.into())));
}

/// A feature is on its levels, and on those that it is repeated on.
fn levels(record: &Record) -> Vec<LevelName> {
    let list = |name| level_label::parse_list(record.get(name).unwrap_or_default());
    let mut levels = list("level");
    let ordinals = || levels.iter().filter_map(|level| level.ordinal);
    let (low, high) = roomgraph_geometry::primitives::vector::range(ordinals());
    // One that spans levels starts on each of those, and spans as many.
    let tops = list("repeat_on")
        .into_iter()
        .filter_map(|level| Some(level.ordinal? + high - low).filter(|_| high > low));
    let tops: Vec<LevelName> = tops.map(|top| level_label::parse(&top.to_string())).collect();
    levels.extend(list("repeat_on").into_iter().chain(tops));
    sorted_levels(levels)
}

fn role(record: &Record) -> Option<Role> {
    let is = |key, values: &[&str]| record.get(key).is_some_and(|value| values.contains(&value));
    let has = |key| record.is_set(key);
    let (is_point, is_closed) = shape(record);
    let (indoor, part) = (record.get("indoor"), record.get("buildingpart"));
    let indoor = indoor.filter(|&value| value != "yes").or(part).or(indoor).unwrap_or_default();
    let passage = record.get("buildingpart:verticalpassage").and_then(vocabulary::kind);
    let climb = match () {
        () if passage.is_some_and(CellKind::is_vertical) => passage,
        () if is("highway", &["elevator"]) || has("elevator") => Some(CellKind::Elevator),
        () if has("stairs") || is("highway", &["steps"]) || indoor == "verticalpassage" => {
            Some(if has("conveying") { CellKind::Escalator } else { CellKind::Stairs })
        }
        () if !is_closed
            && footway(record).is_some()
            && (has("conveying") || has("incline") && !is("incline", &["0", "0%"])) =>
        {
            Some(CellKind::Ramp)
        }
        () => None,
    };
    let has_level = record.get("level").is_some();
    if !is_closed {
        return match indoor {
            _ if is("entrance", &["main", "secondary", "service", "emergency", "exit"])
                || is_point && is("railway", &["subway_entrance", "train_station_entrance"]) =>
            {
                Some(Role::Entrance)
            }
            _ if is("door", &["no"]) && is_point => Some(Role::Opening),
            _ if indoor == "door"
                || has("door")
                || (is_point && (has("entrance") || has("building:entrance")))
                || is("barrier", &["door", "turnstile", "full-height_turnstile"]) =>
            {
                Some(Role::Door)
            }
            _ if has("window") || indoor == "window" => Some(Role::Window).filter(|_| !is_point),
            _ if (indoor == "wall"
                || (has_level && is("barrier", &["wall", "handrail", "fence"])))
                && !is_point =>
            {
                Some(Role::Wall)
            }
            // An outline that does not close is reported as a room that is left out.
            "room" | "corridor" | "area" if !is_point && climb.is_none() && !has("highway") => {
                Some(Role::Space(None))
            }
            _ if is_point
                && climb.is_none()
                && (has("barrier") || record.get("kerb").is_some()) =>
            {
                Some(Role::Footway { is_indoors: true, kind: CellKind::Corridor })
            }
            _ => climb.map(space).or_else(|| footway(record)),
        };
    }
    let by_use = record.get("room").and_then(vocabulary::kind);
    let is_walked = is("highway", &["footway", "pedestrian", "corridor"])
        && (has("area") || is("type", &["multipolygon"]));
    match indoor {
        "room" => Some(Role::Space(climb.or(by_use))),
        "corridor" | "area" | "hall" | "verticalpassage" => {
            Some(space(climb.or(by_use).unwrap_or(CellKind::Corridor)))
        }
        "wall" | "column" => Some(Role::Wall),
        "level" | "shell" => Some(Role::Outline),
        "" if is("shop", &["mall"]) && !has("room") => Some(Role::Outline),
        _ if climb.is_none() && footway(record).is_some() => footway(record),
        _ if !has_level || indoor == "no" => None,
        _ if climb.is_some() && record.geometry.is_ok() => climb.map(space),
        _ if is("railway", &["platform"]) || (indoor == "yes" && is_walked) => {
            Some(space(CellKind::Corridor))
        }
        _ => has("room").then_some(Role::Space(by_use)),
    }
}
