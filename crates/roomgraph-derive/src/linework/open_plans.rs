//! Parts a room in which walls leave several named or numbered rooms open to each other.

use super::clues::Clues;
use super::labels::Label;
use super::naming::symbol_beside;
use super::plan::{Plan, Room};
use itertools::Itertools;
use roomgraph_geometry::planar::watershed::watershed;
use roomgraph_geometry::{Shape, Vector, Xy};
use roomgraph_rules::lexicon::room_names;

/// Two labels are those of two rooms if they are this far (m) apart, and their letters have at
/// least this share of the height of the largest.
const APART: f64 = 0.9;
const LETTERS: f64 = 0.6;

/// Names that stand under each other within this many letter heights are those of one room.
const STAMP: f64 = 7.0;

/// A room under this area (m²) is seldom an open plan.
const SMALL_ROOM: f64 = 20.0;

/// A plan with no more rooms than this says nothing by their statistics.
const FEW_ROOMS: usize = 8;

/// No room is parted into pieces under this area (m²).
const LEAST_PART: f64 = 0.8;

pub(super) fn part(clues: &Clues, plan: &mut Plan) {
    let (floors, mut inside) = (plan.floors(), vec![Vec::<&Label>::new(); plan.rooms.len()]);
    let is_seed =
        |label: &&Label| label.is_room_name || label.is_room_number || label.outdoor.is_some();
    let named = clues
        .labels
        .iter()
        .filter(is_seed)
        .filter(|label| symbol_beside(clues, plan, &floors, label).is_none());
    for label in named.filter(|label| !label.may_be_fitting()) {
        floors.at(label.spots[0]).inspect(|&i| inside[i].push(label));
    }
    // Where most rooms have numbers, a second name with none is a department or a piece of equipment.
    let count =
        |test: fn(&&Label) -> bool| inside.iter().filter(|all| all.iter().any(test)).count();
    let is_numbered = 2 * count(|label| label.is_room_number) > count(|_| true).max(FEW_ROOMS);
    let parts = |(room, labels): (Room, Vec<&Label>)| {
        if room.outline.is_some() {
            return vec![room];
        }
        let largest = labels.iter().map(|label| label.text.height).fold(0.0, f64::max);
        let numbers = Vec::from_iter(
            labels.iter().filter(|label| label.is_room_number).unique_by(|label| &label.number),
        );
        let names = labels.iter().filter(|label| label.is_room_name || label.outdoor.is_some());
        // In a small room, a second word that the lexicon lacks is more often a piece of furniture.
        let is_known = |label: &Label| {
            label.outdoor.is_some() || label.name.as_deref().is_some_and(room_names::is_room)
        };
        let names = names.filter(|label| label.text.height >= LETTERS * largest);
        let names =
            Vec::from_iter(names.filter(|label| is_known(label) || room.floor.area() > SMALL_ROOM));
        let mut seeds: Vec<Xy> = Vec::new();
        // A room has one of each, which may stand far apart.
        let is_by_number = numbers.len() >= names.len() || is_numbered && !numbers.is_empty();
        for label in if is_by_number { numbers } else { names } {
            let (spot, text) = (label.spots[0], label.text);
            let is_apart = |seed: &Xy| {
                let is_stacked =
                    (*seed - spot).dot(text.half_line.unit()).abs() < text.half_line.length();
                let stamp = if is_stacked && !is_by_number { STAMP * text.height } else { 0.0 };
                seed.distance(spot) >= APART.max(stamp)
            };
            seeds.extend(seeds.iter().all(is_apart).then_some(spot));
        }
        if seeds.len() < 2 {
            return vec![room];
        }
        let mut pieces = watershed(&room.floor, &seeds);
        if pieces.iter().any(|(piece, _)| piece.area() < LEAST_PART) {
            let large = pieces.iter().filter(|(piece, _)| piece.area() >= LEAST_PART);
            pieces = watershed(&room.floor, &Vec::from_iter(large.map(|(_, i)| seeds[*i])));
        }
        match pieces.len() {
            0 | 1 => vec![room],
            _ => pieces.into_iter().map(|(floor, _)| Room { floor, ..room.clone() }).collect(),
        }
    };
    plan.rooms = std::mem::take(&mut plan.rooms).into_iter().zip(inside).flat_map(parts).collect();
}
