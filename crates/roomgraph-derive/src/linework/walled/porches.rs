//! Finds the front door that a porch hides.
//!
//! Steps and the edge of a slab can close in the place before it. Rooms on the ground, or with no
//! stair, have a way out. If none was found, it is the widest door to a terrace or an unnamed
//! place at their edge.

use super::regions::open_share;
use crate::linework::clues::Clues;
use crate::linework::plan::{Plan, Way};
use petgraph::unionfind::UnionFind;
use roomgraph_geometry::Shape;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_model::source::layer_meaning::Meaning;
use roomgraph_model::{CellKind, Code, Diagnostic};
use roomgraph_rules::lexicon::room_names::{self, Outdoor};
use roomgraph_rules::lexicon::vocabulary;
use std::collections::BTreeMap;

/// The share of a porch's edge that has no room behind it.
const OPEN: f64 = 0.35;

/// Fewer rooms than this may be anything.
const FEWEST: usize = 4;

/// A front door is at least this wide (m).
const FRONT_DOOR: f64 = 0.7;

pub(super) fn open(clues: &Clues, plan: &mut Plan) {
    let (floors, outside) = (plan.floors(), plan.rooms.len());
    let sides = |way: &Way| floors.beside(way.line).map(|side| side.unwrap_or(outside));
    let mut joined = UnionFind::<usize>::new(outside + 1);
    plan.ways.iter().map(sides).for_each(|[a, b]| _ = joined.union(a, b));
    if plan.rooms.iter().any(|room| room.outline.is_some()) {
        return;
    }
    let [mut is_named, mut is_outdoor, mut is_private] = [(); 3].map(|()| vec![false; outside]);
    let mut stairs =
        Vec::from_iter(clues.treads.stairs.iter().filter_map(|&stair| floors.of_stair(stair)));
    let symbols = clues.sheet.figures_of(Meaning::Symbol(CellKind::Stairs));
    stairs.extend(symbols.filter_map(|symbol| floors.at(symbol.bounds().centre().xy())));
    for (label, i) in clues.labels.iter().filter_map(|label| Some((label, floors.of_label(label)?)))
    {
        let is_stair = label.name.as_deref().and_then(vocabulary::kind) == Some(CellKind::Stairs);
        is_named[i] |= label.is_room_name && !is_stair && !label.is_entrance()
            || label.outdoor == Some(Outdoor::Balcony);
        is_outdoor[i] |= label.outdoor.is_some();
        is_private[i] |= label.name.as_deref().is_some_and(room_names::is_private);
        stairs.extend(is_stair.then_some(i));
    }
    let mut groups: BTreeMap<usize, Vec<(&Way, usize)>> = BTreeMap::new();
    for way in plan.ways.iter().filter(|way| way.line.length() >= FRONT_DOOR) {
        let [a, b] = sides(way);
        for (porch, inner) in [(a, b), (b, a)].into_iter().filter(|_| !joined.equiv(a, outside)) {
            let is_open =
                || open_share(&plan.rooms[porch].floor, |point| floors.at(point).is_none()) >= OPEN;
            let is_front = way.has_swing || is_outdoor[porch];
            if is_front && !is_named[porch] && is_named[inner] && !is_private[inner] && is_open() {
                groups.entry(joined.find(porch)).or_default().push((way, porch));
            }
        }
    }
    let mut porches = Vec::new();
    for (group, doors) in groups {
        let size = (0..outside).filter(|&i| joined.find(i) == group).count();
        let Some((door, porch)) = least(doors, |(door, _)| -door.line.length()) else { continue };
        let area = |i: usize| plan.rooms[i].floor.area();
        let whole: f64 = (0..outside).filter(|&i| joined.find(i) == group).map(area).sum();
        let has_stair = stairs.iter().any(|&i| i != porch && joined.find(i) == group);
        if size >= FEWEST
            && 2.0 * area(porch) < whole
            && (clues.is_on_ground(door.line.middle())
                || is_outdoor[porch]
                || !has_stair && !stairs.contains(&porch))
        {
            let message = format!(
                "door {} is taken for an exit, as there is no other, though lines close in the place before it",
                door.source
            );
            porches.push((porch, Diagnostic::new(Code::ExitDoubtful, message).about(&door.source)));
        }
    }
    porches.sort_by_key(|(porch, _)| std::cmp::Reverse(*porch));
    for (porch, note) in porches {
        plan.rooms.remove(porch);
        plan.notes.push(note);
    }
}
