//! The keys of cells and boundaries, which do not change when other parts of the source are edited.
//!
//! | Of | Key |
//! |---|---|
//! | A feature with a lasting id | `3104` |
//! | One that is on several levels | `lift@2` |
//! | One that is several cells on a level | `hall@12.4,3.0,2` |
//! | One with no such id | `@12.4,3.0,2` |
//! | A part of a corridor | Its whole's, `/`, and its place |
//! | A boundary that is no door | Those of its cells, with `\|` between |

use rayon::prelude::*;
use roomgraph_geometry::crs::frame::Frame;
use roomgraph_geometry::{Vector, Xy};
use roomgraph_model::indoor::Keys;
use roomgraph_model::indoor::{Anchor, Edge, Layer, LayerLink};
use roomgraph_model::{Boundary, BoundaryKind, Cell, CellKind, IndoorModel, Source};
use rustc_hash::{FxHashMap, FxHashSet};
use std::borrow::Cow;
use std::sync::Arc;

/// Plans are drawn in round numbers, whose middles would lie just where rounding tips over. This
/// moves that point away from them.
const OFF_ROUND: f64 = 0.0037;

/// A point in the output's coordinates, to a tenth of their unit.
pub fn place_key(frame: &Frame, at: Xy, level: Option<&str>) -> String {
    let world = frame.to_world(at.at(0.0));
    let [x, y] = [world.x, world.y].map(|v| ((v + OFF_ROUND) * 10.0).round() / 10.0 + 0.0);
    match level {
        Some(level) => format!("@{x:.1},{y:.1},{level}"),
        None => format!("@{x:.1},{y:.1}"),
    }
}

/// For the rooms and doors that an earlier model also has: a map from their new keys to their old ones.
#[derive(Debug, Default)]
pub struct Carried {
    pub rooms: FxHashMap<String, String>,
    pub doors: FxHashMap<String, String>,
}

/// The key of the space that a cell is, or is a part of.
pub fn whole_key<'a>(key: &'a str, cell: &Cell) -> &'a str {
    key.rsplit_once("/@").filter(|_| cell.part.is_some()).map_or(key, |(whole, _)| whole)
}

fn stored(sources: &[Arc<Source>]) -> Option<String> {
    sources.first()?.stored_key.as_deref().map(str::to_owned)
}

/// Replaces keys by their old ones. Any other key that equals an old one gets the suffix `+`.
fn carry(keys: &mut [String], old: impl Fn(usize, &str) -> Option<String>) {
    let olds = Vec::from_iter(keys.iter().enumerate().map(|(i, key)| old(i, key)));
    let taken: FxHashSet<&String> = olds.iter().flatten().collect();
    for (key, old) in keys.iter_mut().zip(&olds) {
        match old {
            Some(old) => key.clone_from(old),
            None if taken.contains(key) => key.push('+'),
            None => {}
        }
    }
    number_copies(keys);
}

fn id_of(sources: &[Arc<Source>]) -> Option<&str> {
    sources.first()?.lasting_id()
}

/// Whether it is a thin door or exit.
pub fn is_door(way: &Boundary, model: &IndoorModel) -> bool {
    matches!(way.kind, BoundaryKind::Door | BoundaryKind::Exit)
        && !way.bounded().any(|id| model.cell(id).kind.is_doorway())
}

/// Lengthens each key that occurs more than once.
fn disambiguate(keys: &mut [String], longer: impl Fn(usize, &str) -> String) {
    let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
    keys.iter().for_each(|key| *counts.entry(key).or_default() += 1);
    let shared = Vec::from_iter((0..keys.len()).filter(|&i| counts[&*keys[i]] > 1));
    shared.into_iter().for_each(|i| keys[i] = longer(i, &keys[i]));
}

/// Numbers the keys that are still equal, which are those of copies in one place.
pub fn number_copies(keys: &mut [String]) {
    let mut seen: FxHashMap<String, usize> = FxHashMap::default();
    for key in keys {
        while let Some(count) = seen.get_mut(key) {
            *count += 1;
            *key += &format!("#{count}");
        }
        seen.insert(key.clone(), 1);
    }
}

fn cell_keys(model: &IndoorModel) -> Vec<String> {
    let all = &model.cells;
    let place = |cell: &Cell| {
        let at = cell.drawn.map_or_else(|| cell.inner_point().xy(), |drawn| drawn.at);
        place_key(&model.frame, at, Some(&cell.level.label))
    };
    // Zones, objects and walls get their kind as a prefix, so that none takes a room's key.
    let name = |cell: &Cell| match cell.kind {
        CellKind::Zone | CellKind::Object => {
            let mut ids =
                Vec::from_iter(cell.sources.iter().filter_map(|source| source.lasting_id()));
            ids.sort_unstable();
            (format!("{}:{}", cell.kind.name(), ids.join("+")), !ids.is_empty())
        }
        CellKind::Wall => ("wall:".to_owned(), false),
        _ => id_of(&cell.sources).map_or((String::new(), false), |id| (id.to_owned(), true)),
    };
    let first = |cell: &Cell| {
        let (name, has_id) = name(cell);
        let whole = stored(&cell.sources)
            .unwrap_or_else(|| if has_id { name } else { name + &place(cell) });
        match cell.part {
            Some(at) if !whole.contains("/@") => {
                whole + "/" + &place_key(&model.frame, at, Some(&cell.level.label))
            }
            _ => whole,
        }
    };
    let mut keys: Vec<String> = all.par_iter().map(first).collect();
    disambiguate(&mut keys, |i, key| match name(&all[i]) {
        (name, true) if all[i].part.is_none() => format!("{name}@{}", all[i].level.label),
        _ => key.to_owned(),
    });
    disambiguate(&mut keys, |i, _| name(&all[i]).0 + &place(&all[i]));
    number_copies(&mut keys);
    keys
}

pub fn of(model: &IndoorModel) -> Cow<'_, Keys> {
    let computed = || Cow::Owned(carrying(model, &Carried::default()));
    model.stored_keys.as_ref().map_or_else(computed, Cow::Borrowed)
}

/// The keys of [`IndoorModel::undivided`]. Those of further layers may follow them.
pub fn undivided(model: &IndoorModel) -> Cow<'_, Keys> {
    let whole = |primal: &roomgraph_model::Primal| {
        let (frame, primal) = (model.frame.clone(), primal.clone());
        let model = IndoorModel::new(frame, primal, model.thick_doors, &model.options);
        Cow::Owned(of(&model).into_owned())
    };
    model.replaced.as_ref().map_or_else(|| of(model), whole)
}

pub fn carrying(model: &IndoorModel, carried: &Carried) -> Keys {
    let mut cells = cell_keys(model);
    if !carried.rooms.is_empty() {
        carry(&mut cells, |i, key| {
            let (cell, whole) = (&model.cells[i], whole_key(key, &model.cells[i]));
            let olds = if cell.kind.is_doorway() { &carried.doors } else { &carried.rooms };
            olds.get(whole).map(|old| old.clone() + &key[whole.len()..])
        });
    }
    let place = |way: &Boundary| {
        place_key(&model.frame, way.crossing.xy(), Some(&model.cell(way.cell).level.label))
    };
    let first = |way: &Boundary| match is_door(way, model) {
        true => stored(&way.sources)
            .unwrap_or_else(|| id_of(&way.sources).map_or_else(|| place(way), str::to_owned)),
        false => {
            let other = way
                .other
                .map_or(roomgraph_model::source::correction::OUTSIDE, |other| &cells[other.0]);
            let [a, b] =
                roomgraph_geometry::primitives::vector::ordered([&*cells[way.cell.0], other]);
            let kind = if way.kind.is_passable() { "" } else { way.kind.name() };
            [a, b, kind].join("|").trim_end_matches('|').to_owned()
        }
    };
    let all = &model.boundaries;
    let mut boundaries: Vec<String> = all.par_iter().map(first).collect();
    disambiguate(&mut boundaries, |i, key| match is_door(&all[i], model) && !key.contains('@') {
        true => format!("{key}@{}", model.cell(all[i].cell).level.label),
        false => key.to_owned(),
    });
    disambiguate(&mut boundaries, |i, key| match is_door(&all[i], model) {
        true => id_of(&all[i].sources).unwrap_or_default().to_owned() + &place(&all[i]),
        false => key.to_owned() + &place(&all[i]),
    });
    number_copies(&mut boundaries);
    if !carried.doors.is_empty() {
        let old =
            |i, key: &str| carried.doors.get(key).filter(|_| is_door(&all[i], model)).cloned();
        carry(&mut boundaries, old);
    }
    Keys { cells, boundaries }
}

/// The key of an edge: those of its two cells and its door.
pub fn of_edge(keys: &Keys, model: &IndoorModel, layer: &Layer, edge: &Edge) -> String {
    let of_boundary = &keys.boundaries[edge.boundary.0];
    if !is_door(model.boundary(edge.boundary), model) {
        return of_boundary.clone();
    }
    let ends = edge.ends.map(|end| &keys.cells[layer.nodes[end.0].cell.0]);
    let [a, b] = roomgraph_geometry::primitives::vector::ordered(ends);
    format!("{a}|{b}|{of_boundary}")
}

/// The key of an inter-layer link: the name of each layer with the key of its cell.
pub fn of_link(keys: &Keys, model: &IndoorModel, link: &LayerLink) -> String {
    let ends = link.ends.map(|(layer, node)| {
        let layer = &model.layers[layer.0];
        format!("{}:{}", layer.name, keys.cells[layer.nodes[node.0].cell.0])
    });
    ends.join("|")
}

/// The key of an anchor, which is that of its exit.
pub fn of_anchor<'a>(keys: &'a Keys, model: &IndoorModel, anchor: &Anchor) -> &'a str {
    &keys.cells[model.layers[0].nodes[anchor.node.0].cell.0]
}

#[test]
fn copies_are_numbered_without_taking_anothers_key() {
    let mut keys = ["a", "a#2", "a", "b"].map(str::to_owned);
    number_copies(&mut keys);
    assert_eq!(keys, ["a", "a#2", "a#2#2", "b"]);
}
