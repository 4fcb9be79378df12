//! Forms the likely readings of a drawing, and keeps the one that makes most sense.
//!
//! A reading has a unit, and takes its rooms from outlines, from walls, or from both. The walls are
//! first those that names or shapes suggest; then single pens are added or left out while that
//! helps. What the user states is never varied.

use super::clues::Clues;
use super::pens::{self, Pen};
use super::plan::Plan;
use super::sheet::Claim;
use super::walls::{self, Choice};
use super::{outlined, sense};
use rayon::prelude::*;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_model::source::layer_meaning::{Meaning, ROOM};
use std::collections::BTreeSet;

/// A reading must make this many times the sense of a plainer one to be taken in its place: of one
/// with other pens, of the outlines that names vouch for, and of the likeliest unit.
const MARGIN: f64 = 1.02;
const OVER_NAMES: f64 = 1.08;
const OVER_OUTLINES: f64 = 1.5;
pub(super) const OVER_UNIT: f64 = 1.5;

/// A pen is among the first choice if it has this share of the walls of the best.
const LEADING: f64 = 0.15;

/// A reading with this share of the utmost sense is not worth varying.
const ENOUGH: f64 = 0.9;

/// Outlines stand if their rooms number this share of the labels.
const MOST_LABELS: f64 = 0.75;

/// So many pens are varied, so many times at most.
const VARIED: usize = 8;
const ROUNDS: usize = 3;

/// More lines than this are patterns and plants, unless they are named walls.
const MOST_LINES: usize = 40_000;

pub(super) struct Reading {
    pub plan: Plan,
    pub sense: f64,
}

impl Reading {
    fn new(clues: &Clues, plan: Plan) -> Self {
        Self { sense: sense::of(clues, &plan), plan }
    }
}

/// Without `is_thorough`, only the first choices of walls are tried, which is enough to tell a unit.
pub(super) fn best(clues: &Clues, is_thorough: bool) -> Reading {
    let (drawn, is_whole) = outlined::read(clues);
    let strokes = walls::strokes(clues);
    let alone =
        Reading::new(clues, walls::read(clues, &strokes, &[], &Choice::default(), drawn.clone()));
    let from_walls = |base: Plan| {
        let holds_rooms =
            |layer| base.uses.get(&layer).is_some_and(|all| all.iter().any(|m| m.is_space()));
        let pens = pens::sort(clues, holds_rooms);
        let read = |walls: &Choice| {
            Reading::new(clues, walls::read(clues, &strokes, &pens, walls, base.clone()))
        };
        let is_open = is_thorough && (base.rooms.is_empty() || !is_whole);
        search(&pens, read, if is_open { ENOUGH * sense::utmost(clues) } else { f64::MIN })
    };
    if drawn.rooms.is_empty() {
        let walled = from_walls(Plan { notes: drawn.notes, ..Plan::default() });
        return walled.filter(|own| !own.plan.rooms.is_empty()).unwrap_or(alone);
    }
    // Doors at no outline are placed better by the walls, which also show the doorways.
    let both = from_walls(if is_whole { drawn } else { Plan { ways: Vec::new(), ..drawn } });
    let best = both.filter(|both| {
        let shows_more = both.plan.ways.len() > alone.plan.ways.len();
        both.sense > alone.sense * if shows_more { MARGIN.recip() } else { MARGIN }
    });
    let best = best.unwrap_or(alone);
    let sheet = clues.sheet;
    let claim = |layer: usize| match &sheet.stated[layer] {
        Some(_) => Claim::Stated,
        None if sheet.named[layer] == Some(ROOM) => Claim::Named,
        None => Claim::Open,
    };
    let layers =
        best.plan.uses.iter().filter(|(_, all)| all.iter().copied().any(Meaning::is_space));
    let margin = match layers.map(|(layer, _)| claim(*layer)).max() {
        Some(Claim::Stated) => return best,
        Some(Claim::Named) => OVER_OUTLINES,
        _ => OVER_NAMES,
    };
    // No reading can do much better than one that has nearly every door, and a room for most labels.
    let floors = best.plan.floors();
    let labelled =
        BTreeSet::from_iter(clues.room_labels().filter_map(|label| floors.of_label(label)));
    if is_whole && labelled.len() as f64 >= MOST_LABELS * clues.room_labels().count() as f64 {
        return best;
    }
    from_walls(Plan::default()).filter(|own| own.sense > best.sense * margin).unwrap_or(best)
}

/// The first choices are varied while the best has less sense than `enough`.
fn search(pens: &[Pen], read: impl Fn(&Choice) -> Reading + Sync, enough: f64) -> Option<Reading> {
    let of = |is_wanted: &dyn Fn(usize, &Pen) -> bool| {
        Vec::from_iter((0..pens.len()).filter(|&i| is_wanted(i, &pens[i])))
    };
    let (stated, named) =
        (of(&|_, pen| pen.claim == Claim::Stated), of(&|_, pen| pen.claim == Claim::Named));
    if !stated.is_empty() {
        return Some(read(&Choice { pens: [stated, named].concat(), are_paired: false }));
    }
    let most = pens.iter().find(|pen| pen.claim > Claim::Denied).map_or(0.0, |pen| pen.wall_length);
    let longest = least(0..pens.len(), |&i| -pens[i].length)?;
    let sets = [
        named.clone(),
        of(&|_, pen| pen.is_edge),
        vec![0],
        of(&|_, pen| {
            pen.claim == Claim::Named
                || pen.claim > Claim::Denied && pen.wall_length > LEADING * most
        }),
        vec![longest],
        of(&|_, pen| pen.claim > Claim::Denied || pen.is_edge),
    ];
    let mut tried: Vec<Choice> = Vec::new();
    let mut best_of = |choices: Vec<Choice>| {
        let first = tried.len();
        for walls in choices {
            let own = || walls.pens.iter().map(|&i| &pens[i]);
            let lines: usize =
                own().filter(|pen| pen.claim < Claim::Named).map(|pen| pen.lines.len()).sum();
            let has_pairs = !walls.are_paired || own().any(|pen| pen.wall_length > 0.0);
            if !walls.pens.is_empty() && has_pairs && lines <= MOST_LINES && !tried.contains(&walls)
            {
                tried.push(walls);
            }
        }
        let readings: Vec<_> =
            tried[first..].par_iter().map(|walls| (walls.clone(), read(walls))).collect();
        readings
            .into_iter()
            .reduce(|best, next| if beats(&next, &best, &named, pens) { next } else { best })
    };
    let both_ways = |pens: Vec<usize>| {
        [false, true].map(|are_paired| Choice { pens: pens.clone(), are_paired })
    };
    let mut best = best_of(sets.into_iter().flat_map(both_ways).collect())?;
    for _ in 0..ROUNDS {
        if best.1.sense >= enough {
            break;
        }
        let toggled = |pen: usize| {
            let pens = of(&|i, _| best.0.pens.contains(&i) != (i == pen));
            Choice { pens, ..best.0 }
        };
        let other_way = Choice { are_paired: !best.0.are_paired, ..best.0.clone() };
        let varied = (0..pens.len().min(VARIED))
            .filter(|&i| pens[i].wall_length >= LEADING * LEADING * most);
        let choices = varied.map(toggled).chain([other_way]).collect();
        match best_of(choices).filter(|next| beats(next, &best, &named, pens)) {
            Some(next) => best = next,
            None => break,
        }
    }
    Some(best.1)
}

/// A reading that leaves out walls that a name vouches for has to make up for that, and so does
/// one that adds a layer.
fn beats(
    next: &(Choice, Reading),
    best: &(Choice, Reading),
    named: &[usize],
    pens: &[Pen],
) -> bool {
    let worth = |(walls, reading): &(Choice, Reading)| {
        let has_all = named.iter().all(|pen| walls.pens.contains(pen));
        let is_just_those = walls.pens == named && !walls.are_paired;
        let unnamed = walls.pens.iter().map(|&i| &pens[i]).filter(|pen| pen.claim < Claim::Named);
        let layers = BTreeSet::from_iter(unnamed.map(|pen| pen.layer)).len();
        reading.sense.max(0.0) * OVER_NAMES.powi(i32::from(has_all) + i32::from(is_just_those))
            / MARGIN.powi(layers as i32)
    };
    worth(next) > worth(best) * MARGIN
}
