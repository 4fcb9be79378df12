//! Joins the rows of the user's attribute tables to rooms and doors.
//!
//! Takes the elements, or the cells or nodes of an imported graph, and gives them with the row's
//! attributes, name, type and access rules. A key matches an id or room number exactly, else
//! ignoring case and spaces, else a name, else as a number (7 matches 007). Rooms are preferred to
//! doors, and building and level columns resolve ambiguous keys. The first row for a target wins.
//!
//! Invariant: each row is either joined or reported.

mod buildings;
mod matching;
mod target;
#[cfg(test)]
mod tests;

use crate::recognise::Elements;
use itertools::Itertools;
use matching::{KeyIndex, Matches};
use roomgraph_model::source::attributes::{Attributes, Type};
use roomgraph_model::source::correction::Settings;
use roomgraph_model::source::document::Document;
use roomgraph_model::source::join::{Join, Row};
use roomgraph_model::source::site::Site;
use roomgraph_model::{CellKind, Code, Diagnostic, Feature, Role, SiteId, Source};
use roomgraph_rules::lexicon::vocabulary;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;
use target::Target;

/// Each building comes with the id in `sites` of each of its own sites.
pub(crate) fn elements(
    buildings: &mut [(&mut Elements, &[SiteId])],
    joins: &[Join],
    sites: &[Site],
    notes: &mut Vec<Diagnostic>,
) {
    for join in joins {
        let kinds = Vec::from_iter(
            buildings.iter().flat_map(|(all, _)| &all.rooms).map(|(room, _)| room.kind),
        );
        let (mut rooms, mut doors) = (Vec::new(), Vec::new());
        for (elements, site_ids) in buildings.iter_mut() {
            rooms.extend(elements.rooms.iter_mut().map(|(room, _)| Target {
                source: &mut room.source,
                level: room.level.as_ref(),
                site: Some(site_ids[room.site]),
                typed: Some((&mut room.kind, &mut room.purpose)),
            }));
            let site = site_ids.iter().copied().exactly_one().ok();
            doors.extend(elements.doorways.iter_mut().map(|door| Target {
                source: &mut door.source,
                level: door.level.as_ref(),
                site,
                typed: None,
            }));
        }
        rooms.append(&mut doors);
        apply(join, rooms, sites, notes);
        let rooms = buildings
            .iter_mut()
            .flat_map(|(all, _)| &mut all.rooms)
            .map(|(room, _)| room)
            .zip(kinds);
        for (room, _) in rooms.filter(|(room, old)| room.kind != *old) {
            room.stated_kind = room.kind;
        }
    }
}

pub(crate) fn document(
    mut document: Document,
    joins: &[Join],
    sites: &[Site],
    notes: &mut Vec<Diagnostic>,
) -> Document {
    for join in joins {
        let cells = document.cells.iter_mut().filter_map(|cell| {
            let is_space = cell.kind.is_none_or(CellKind::is_space);
            let typed = is_space.then_some((&mut cell.kind, &mut cell.purpose));
            let source = cell.sources.first_mut()?;
            Some(Target { source, level: cell.level.as_ref(), site: Some(cell.site), typed })
        });
        let doors = document.boundaries.iter_mut().filter_map(|way| way.sources.first_mut());
        let doors = doors.map(|source| Target { source, level: None, site: None, typed: None });
        apply(join, cells.chain(doors).collect(), sites, notes);
    }
    document
}

/// The nodes and links of a pedestrian network.
pub(crate) fn features(
    mut features: Vec<Feature>,
    joins: &[Join],
    sites: &[Site],
    notes: &mut Vec<Diagnostic>,
) -> Vec<Feature> {
    for join in joins {
        let all = features.iter_mut().map(|feature| Target {
            source: &mut feature.source,
            level: feature.levels.first(),
            site: feature.site,
            typed: None,
        });
        apply(join, all.collect(), sites, notes);
    }
    features
}

fn apply(join: &Join, mut targets: Vec<Target>, sites: &[Site], notes: &mut Vec<Diagnostic>) {
    notes.extend(join.diagnostics.iter().cloned());
    let index = KeyIndex::new(&targets);
    let Some(column) = join.key.or_else(|| index.best_column(join)) else {
        let message = format!(
            "nothing is joined: no column holds the number, id or name of a room; it has {}",
            join.columns.join(", ")
        );
        return notes.push(Diagnostic::new(Code::JoinUnmatched, message).in_file(&join.file));
    };
    let Matches { rows, rejected } = index.rows_of_targets(join, column, &targets, sites, notes);
    let used = FxHashSet::from_iter(rows.iter().flatten()).len();
    if cfg!(debug_assertions) {
        check(join.rows.len(), used, rejected);
    }

    // What is on several levels stays one feature.
    let mut made: FxHashMap<(*const Source, usize), Arc<Source>> = FxHashMap::default();
    let olds = Vec::from_iter(targets.iter().map(|target| target.source.clone()));
    for ((target, old), row) in targets.iter_mut().zip(&olds).zip(rows) {
        let Some(i) = row else { continue };
        let row = &join.rows[i];
        let source = made.entry((Arc::as_ptr(old), i));
        *target.source = source.or_insert_with(|| Arc::new(joined(old, join, row, column))).clone();
        let Some((kind, purpose)) = &mut target.typed else { continue };
        let name = row.set.name.as_deref().unwrap_or_default();
        match row.set.role.and_then(Role::kind) {
            Some(stated) => (**kind, **purpose) = (Some(stated), row.set.purpose),
            None if kind.is_none() => {
                (**kind, **purpose) =
                    (vocabulary::kind(name), purpose.or(vocabulary::purpose(name)))
            }
            None => {}
        }
    }
    let key = &join.columns[column];
    let meanings =
        join.meanings.iter().filter(|&(meaning, name)| meaning != "level" && name != key);
    let meanings = String::from_iter(
        meanings.map(|(meaning, name)| format!("; the {meaning} is taken from {name:?}")),
    );
    let all = join.rows.len();
    let message = format!("{used} of {all} rows are joined by the column {key:?}{meanings}");
    notes.push(Diagnostic::new(Code::Joined, message).in_file(&join.file));
}

/// The key never replaces the name or number of the room, as a spreadsheet may have reformatted it.
fn joined(old: &Source, join: &Join, row: &Row, column: usize) -> Source {
    let key = &row.cells[column];
    let other = |text: &Option<String>| text.clone().filter(|text| text != key);
    let set =
        Settings { name: other(&row.set.name), number: other(&row.set.number), ..row.set.clone() };
    let mut key_column = Attributes::default();
    key_column.push(&join.columns[column], Type::Text, key);
    let attributes = old.attributes.updated(&row.attributes.updated(&key_column));
    Source { attributes, ..set.over(old) }
}

fn check(rows: usize, joined: usize, rejected: usize) {
    assert_eq!(joined + rejected, rows, "a row is neither joined nor reported");
}
