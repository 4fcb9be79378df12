//! Settles the doubtful ways of a plan. Each is kept only if it joins rooms that nothing surer
//! joins, to each other or to the outside.

use super::clues::Clues;
use super::nearby::Nearby;
use super::plan::{Doubt, Floors, Plan, Way};
use petgraph::unionfind::UnionFind;
use roomgraph_geometry::planar::enclosure::closing;
use roomgraph_geometry::primitives::polygon::without_holes;
use roomgraph_model::dimensions::DOOR_WIDTH;
use roomgraph_model::{Feature, Geometry, Role};
use roomgraph_rules::lexicon::room_names::is_private;
use rustc_hash::FxHashSet;

/// A door within this distance (m) of a room, and with no room behind it, is none of that room.
const BESIDE_WALL: f64 = 1.5;

/// Rooms that are no further apart than this (m) have no open air between them.
const WALL: f64 = 0.8;

/// The word "entrance" is written within this distance (m) of it.
const LABEL_REACH: f64 = 1.5;

/// The widths (m) that a front door has.
const FRONT_DOOR: std::ops::Range<f64> = 0.7..2.5;

/// What lies on one side of a way.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    Room(usize),
    Outside,
    /// A cupboard, a shaft or masonry.
    Closed,
}

pub(super) fn settle(clues: &Clues, plan: &mut Plan) {
    // Some offices never break a wall for a door.
    let swinging = || plan.ways.iter().filter(|way| way.has_swing);
    if 2 * swinging().filter(|way| way.doubt == Some(Doubt::WholeWall)).count()
        >= swinging().count()
    {
        let swinging = plan.ways.iter_mut().filter(|way| way.has_swing);
        swinging.for_each(|way| way.doubt = way.doubt.filter(|&doubt| doubt != Doubt::WholeWall));
    }
    let sides = sides(plan);
    let mut is_kept = needed(clues, plan, &sides).into_iter();
    plan.ways
        .iter_mut()
        .zip(sides)
        .for_each(|(way, sides)| way.leads_out = sides.contains(&Side::Outside));
    for Way { line, source, has_swing, doubt, .. } in
        plan.ways.extract_if(.., |_| is_kept.next() == Some(false))
    {
        if doubt == Some(Doubt::Threshold) {
            continue;
        }
        let role = if has_swing { Role::Other } else { Role::Window };
        plan.others.push(Feature::new(
            source.into(),
            role,
            Geometry::Lines(vec![vec![line.a, line.b]]),
        ));
    }
}

fn sides(plan: &Plan) -> Vec<[Side; 2]> {
    let all = plan.rooms.iter().map(|room| &room.floor).chain(&plan.solid);
    let blocks = closing(
        &[],
        &Vec::from_iter(all.filter(|_| !plan.ways.is_empty()).map(without_holes)),
        WALL,
    );
    let blocks = Vec::from_iter(blocks.iter().map(without_holes));
    let (floors, blocks) = (plan.floors(), Floors::new(&blocks));
    let of_way = |way: &Way| {
        let [a, b] = floors.beside(way.line);
        [(a, 1.0), (b, -1.0)].map(|(room, sign)| {
            let behind = way.line.middle() + way.line.outward() * (sign * WALL / 2.0);
            room.map_or(
                if blocks.at(behind).is_some() { Side::Closed } else { Side::Outside },
                Side::Room,
            )
        })
    };
    plan.ways.iter().map(of_way).collect()
}

/// For each way, whether it is kept.
fn needed(clues: &Clues, plan: &Plan, sides: &[[Side; 2]]) -> Vec<bool> {
    let (floors, outside) = (plan.floors(), plan.rooms.len());
    let private = clues.room_labels().filter(|label| label.name.as_deref().is_some_and(is_private));
    let private = FxHashSet::from_iter(private.filter_map(|label| floors.of_label(label)));
    let is_unlikely_exit = |i: usize| {
        let is_in_private =
            |side: &Side| matches!(side, Side::Room(room) if private.contains(room));
        sides[i].contains(&Side::Outside)
            && plan.ways[i].doubt.is_some()
            && (!FRONT_DOOR.contains(&plan.ways[i].line.length())
                || sides[i].iter().any(is_in_private))
    };
    let rank = |i: usize| {
        let Way { doubt, line, has_swing, .. } = plan.ways[i];
        let off = ((line.length() - DOOR_WIDTH).abs() * 100.0) as i64;
        (
            doubt.is_some(),
            !has_swing,
            doubt.is_some() && sides[i].contains(&Side::Outside),
            is_unlikely_exit(i),
            doubt,
            off,
        )
    };
    let mut order = Vec::from_iter(0..plan.ways.len());
    order.sort_by_key(|&i| rank(i));
    let outer =
        clues.labels.iter().filter(|label| label.is_entrance() && floors.of_label(label).is_none());
    let entrances = Nearby::spots(outer.map(|label| (label.text.spots[0], ())));
    // One room with no name, or one bedroom or bathroom, is not worth a way out that may be false.
    let mut weights = vec![1; outside + 1];
    let names = clues.labels.iter().filter(|label| {
        label.is_room_name || label.is_in_style && label.name.is_some() && label.outdoor.is_none()
    });
    let named = names.filter_map(|label| floors.of_label(label));
    named.filter(|i| !private.contains(i)).for_each(|i| weights[i] += 1);
    let (mut joined, mut is_kept) = (UnionFind::<usize>::new(outside + 1), vec![true; sides.len()]);
    for i in order {
        let (way, middle) = (&plan.ways[i], plan.ways[i].line.middle());
        let (a, b) = match sides[i] {
            [Side::Room(a), Side::Room(b)] if a != b => (a, b),
            [Side::Room(room), Side::Outside] | [Side::Outside, Side::Room(room)] => {
                (room, outside)
            }
            // Beside an outline it marks a room that has none, which is reported later.
            [Side::Room(room), Side::Closed] | [Side::Closed, Side::Room(room)] => {
                is_kept[i] = plan.rooms[room].outline.is_some() && way.doubt.is_none();
                continue;
            }
            // It stands free in a room, or at right angles to its wall.
            _ => {
                is_kept[i] = way.doubt.is_none() && floors.nearest(middle, BESIDE_WALL).is_none();
                continue;
            }
        };
        let is_named = b == outside
            && way.doubt < Some(Doubt::Threshold)
            && entrances.reaches(LABEL_REACH, middle);
        let is_minor = b == outside && outside > 1 && weights[joined.find(a)] == 1;
        is_kept[i] = way.doubt.is_none() || is_named || !joined.equiv(a, b) && !is_minor;
        let weight = weights[joined.find(a)] + weights[joined.find(b)];
        if is_kept[i] && joined.union(a, b) {
            weights[joined.find(a)] = weight;
        }
    }
    is_kept
}
