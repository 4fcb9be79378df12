//! The columns of the Swiss Dwellings data set.

use super::translation::{Translation, rewrite, space};
use crate::plan::{Record, Table};
use itertools::Itertools;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_model::{CellKind, Error, LevelName, Options, Place, Role};
use roomgraph_rules::level_label;
use std::collections::BTreeMap;

pub(super) fn translate(table: &mut Table, options: &Options) -> Result<(), Error> {
    if table.is_translated || !table.has(&["entity_type", "entity_subtype"]) {
        return Ok(());
    }
    let sites = table.records.iter().filter_map(|record| record.get("site_id")).unique().count();
    if sites > 1 {
        let cause = format!(
            "it holds {sites} sites, each in coordinates of its own; keep the rows of one site_id"
        );
        return Err(Error::in_file(&table.file, Place::File, cause));
    }
    let levels = levels(&table.records);
    rewrite(table, "Swiss Dwellings", options, |record| {
        let [kind, subtype] = ["entity_type", "entity_subtype"]
            .map(|name| record.get(name).unwrap_or_default().to_lowercase());
        let role = match (kind.as_str(), subtype.as_str()) {
            ("area", "void" | "outdoor_void" | "lightwell" | "air" | "shaft") => {
                space(CellKind::Void)
            }
            ("area", _) => Role::Space(None),
            ("separator", "area_splitter") => return None,
            ("separator", _) => Role::Wall,
            ("opening", "window") => Role::Window,
            ("opening", "entrance_door") => Role::Entrance,
            ("opening", _) => Role::Door,
            // The area that they stand in is the stairwell or the shaft.
            ("feature", "stairs" | "elevator" | "ramp") => return None,
            ("feature", _) => Role::Obstacle,
            _ => return None,
        };
        let level = levels.get(&floor(record)).cloned();
        let translation = Translation::new(role, Vec::from_iter(level));
        if !role.is_space() {
            return Some(translation);
        }
        // Ids have often been through a column of floating-point numbers.
        let id = record.number("area_id").map(|id| id.to_string());
        let id = id.or(record.get("area_id").map(String::from));
        let word = (subtype != "not_defined").then(|| subtype.replace('_', " "));
        let translation = translation.with("id", id).with("type", word);
        Some(translation.keeping(record, &["elevation", "height"]))
    });
    Ok(())
}

fn floor(record: &Record) -> [i64; 2] {
    ["building_id", "floor_id"].map(|name| record.number(name).unwrap_or_default() as i64)
}

/// A `floor_id` is only a key. The floors of a building are counted by their elevations, with
/// the one nearest to zero as the ground floor.
fn levels(records: &[Record]) -> BTreeMap<[i64; 2], LevelName> {
    let mut floors: BTreeMap<[i64; 2], f64> = BTreeMap::new();
    for record in records {
        let lowest = floors.entry(floor(record)).or_insert(f64::INFINITY);
        *lowest = lowest.min(record.number("elevation").unwrap_or_default());
    }
    let mut floors = Vec::from_iter(floors);
    floors.sort_by(|a, b| a.0[0].cmp(&b.0[0]).then(a.1.total_cmp(&b.1)));
    let of_building = |floors: &[([i64; 2], f64)]| {
        let ground = least(0..floors.len(), |&i| floors[i].1.abs()).unwrap_or(0);
        let level = |(i, (floor, _)): (usize, &([i64; 2], f64))| {
            (*floor, level_label::parse(&(i as i64 - ground as i64).to_string()))
        };
        floors.iter().enumerate().map(level).collect::<Vec<_>>()
    };
    floors.chunk_by(|a, b| a.0[0] == b.0[0]).flat_map(of_building).collect()
}
