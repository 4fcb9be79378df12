//! Plans whose levels are listed in a table of their own, as in the ArcGIS Indoors model.
//!
//! There `Units` and `Details` refer to the rows of `Levels` by `LEVEL_ID`.

use super::translation::{Translation, rewrite, subject};
use crate::plan::{Record, Table};
use itertools::Itertools;
use roomgraph_model::source::attributes::Type;
use roomgraph_model::source::layer_meaning::Meaning;
use roomgraph_model::{Code, Diagnostic, Level, LevelName, Options, Role};
use roomgraph_rules::level_label;
use roomgraph_rules::lexicon::{self, cad_layers, vocabulary};
use rustc_hash::FxHashMap;

/// The attributes by which a feature refers to its level.
const KEYS: [&str; 6] = ["level_id", "floor_id", "storey_id", "levelid", "floorid", "storeyid"];
/// The attributes of a level, the likeliest first. The first of `ORDER` count from the ground floor.
const ORDER: [&str; 2] = ["vertical_order", "ordinal"];
const NUMBER: [&str; 5] = ["level_number", "floor_number", "number", "level", "floor"];
const LABEL: [&str; 5] = ["name_short", "short_name", "name", "level_name", "floor_name"];
const ELEVATION: [&str; 2] = ["elevation_relative", "elevation"];
/// The tables of that model whose areas are no rooms, and whose lines are no doors.
const UNUSED: [&str; 9] = [
    "site",
    "facilitie",
    "section",
    "zone",
    "pathway",
    "transition",
    "landmark",
    "occupant",
    "floortransition",
];

struct Listed {
    level: LevelName,
    elevation: Option<f64>,
    facility: Option<String>,
}

fn first<'r>(record: &'r Record, names: &[&str]) -> Option<&'r str> {
    names.iter().find_map(|name| record.get(name))
}

/// Whether a file without geometry is a list of levels, by its name and its first lines in lower case.
pub(crate) fn is_list(file: &str, start: &str) -> bool {
    let name = file.rsplit(['/', '\\']).next().unwrap_or(file);
    let word = name
        .split('.')
        .next()
        .unwrap_or(name)
        .rsplit(|c: char| !c.is_alphabetic())
        .next()
        .unwrap_or(name)
        .to_lowercase();
    word.strip_suffix('s').is_some_and(|word| lexicon::words("storey").has(word))
        && ["id,", "id;", "id\t", "id\""].iter().any(|column| start.contains(column))
        && !crate::formats::csv::names_geometry(start)
}

fn is_levels(table: &Table) -> bool {
    let ids = || table.records.iter().map(id);
    !table.is_translated
        && lexicon::words("storey").has(&subject(table))
        && ids().all(|id| id.is_some())
        && ids().all_unique()
}

fn id<'r>(level: &'r Record) -> Option<&'r str> {
    first(level, &KEYS).or(level.get("id")).or(level.id.as_deref())
}

fn listed(record: &Record) -> Option<(String, Listed)> {
    let number = |names: &[&str]| {
        names.iter().find_map(|name| record.number(name)).filter(|n| n.abs() <= 1e4)
    };
    let named = first(record, &LABEL).or(first(record, &NUMBER)).map(level_label::parse);
    let ordinal = number(&ORDER).or_else(|| named.as_ref()?.ordinal).or(number(&NUMBER));
    let label =
        named.map(|named| named.label).or(ordinal.map(|ordinal| Level::numbered(ordinal).label))?;
    let facility = record.get("facility_name").or(record.get("facility_id")).map(str::to_owned);
    Some((
        id(record)?.to_owned(),
        Listed { level: LevelName { label, ordinal }, elevation: number(&ELEVATION), facility },
    ))
}

pub(super) fn translate(tables: &mut [Table], options: &Options) {
    let (lists, mut others): (Vec<&mut Table>, Vec<&mut Table>) =
        tables.iter_mut().partition(|table| is_levels(table));
    others.retain(|table| !table.is_translated);
    let levels: FxHashMap<String, Listed> =
        lists.iter().flat_map(|table| &table.records).filter_map(listed).collect();
    let level_of = |record: &Record| {
        levels.get(first(record, &KEYS).or(record.get("level")).or(record.get("floor"))?)
    };
    let is_used = !levels.is_empty()
        && others.iter().flat_map(|table| &table.records).any(|record| level_of(record).is_some());
    for table in lists {
        if is_used {
            let outline = |record: &mut Record| {
                let level = &levels.get(id(record)?).filter(|_| record.geometry.is_ok())?.level;
                Some(
                    Translation::new(Role::Outline, vec![level.clone()])
                        .with("name", record.get("name")),
                )
            };
            rewrite(table, "levels", options, outline);
        } else if table.format == "CSV"
            && table.records.iter().all(|record| record.geometry.is_err())
        {
            table.records.clear();
            let message = "no feature refers to a level of this table";
            table.notes.push(Diagnostic::new(Code::Ignored, message).in_file(&table.file));
        }
    }
    let has_facilities = !levels.values().map(|listed| &listed.facility).all_equal();
    for table in others.into_iter().filter(|_| is_used) {
        let subject = subject(table);
        if UNUSED.contains(&subject.as_str()) {
            let message = format!(
                "features that are no part of an interior are left out: {}",
                table.records.len()
            );
            table.notes.push(Diagnostic::new(Code::Ignored, message).in_file(&table.file));
            table.records.clear();
        }
        for record in &mut table.records {
            let Some(Listed { level, elevation, facility }) = level_of(record) else { continue };
            (record.level, record.z) = (Some(level.clone()), record.z.or(*elevation));
            if let Some(name) =
                facility.as_ref().filter(|_| has_facilities && record.get("building").is_none())
            {
                record.typed_attributes.push("building", Type::Text, name);
            }
        }
        if subject == "detail" {
            let detail = |record: &mut Record| {
                let kind = first(record, &["use_type", "type", "category", "layer"]);
                let translation =
                    Translation::new(kind.map_or(Role::Other, role_of_detail), Vec::new());
                Some(
                    translation
                        .with("id", first(record, &["detail_id", "id"]))
                        .with("type", kind)
                        .keeping(record, &["name", "width"]),
                )
            };
            rewrite(table, "details", options, detail);
        }
    }
}

/// The types of details are plain words, or the names of the CAD layers that they came from. The lines
/// of stairs and lifts only draw what the units state.
fn role_of_detail(kind: &str) -> Role {
    match (cad_layers::meaning(kind), vocabulary::role(kind)) {
        (Some(Meaning::Door | Meaning::Swing), _) => Role::Door,
        (Some(Meaning::Window), _) => Role::Window,
        (Some(Meaning::Wall), _) => Role::Wall,
        (Some(Meaning::Railing), _) => Role::Railing,
        (_, role) => role.filter(|role| !role.is_space()).unwrap_or(Role::Other),
    }
}
