//! Matches the rooms and connections of a new model to those of an old one, by id and then by
//! position.

use super::side::{MergedSpace, Side, Way};
use itertools::Itertools;
use roomgraph_geometry::primitives::vector::{least, ordered};
use roomgraph_geometry::solid::overlap::common_area;
use roomgraph_geometry::{Bounds, BoxIndex, Shape, Vector};
use std::collections::{BTreeMap, HashMap};

/// Two rooms match if they share more than this fraction of the larger one's area. The second
/// fraction applies if they have different ids.
pub(super) const REDRAWN: f64 = 0.501;
pub(super) const RENUMBERED: f64 = 0.95;

fn bounds(room: &MergedSpace) -> Bounds {
    room.plans.iter().map(Shape::bounds).fold(Bounds::EMPTY, Bounds::join)
}

fn shared(a: &MergedSpace, b: &MergedSpace) -> f64 {
    a.plans.iter().flat_map(|a| b.plans.iter().map(move |b| common_area(a, b))).sum()
}

/// For each new room, the index of its match. `renumbered` is the least overlap if ids differ.
pub(super) fn origins(
    old: &[MergedSpace],
    new: &[MergedSpace],
    renumbered: f64,
) -> Vec<Option<usize>> {
    let (mut origins, mut is_taken) = (vec![None; new.len()], vec![false; old.len()]);
    // A lift has one id on all its levels.
    for by_level in [true, false] {
        let mut named: HashMap<(&str, Option<&str>), [Vec<usize>; 2]> = HashMap::new();
        for (side, rooms) in [old, new].into_iter().enumerate() {
            let is_free = |i: usize| if side == 0 { !is_taken[i] } else { origins[i].is_none() };
            for (i, room) in rooms.iter().enumerate().filter(|&(i, _)| is_free(i)) {
                if let Some(id) = room.id() {
                    let level = by_level.then_some(&*room.cell.level.label);
                    named.entry((id, level)).or_default()[side].push(i);
                }
            }
        }
        for ((id, _), [before, after]) in &named {
            // A numeric id may be only a row number, so it counts only if the two rooms overlap.
            if let (&[i], &[j]) = (&before[..], &after[..])
                && (id.parse::<u32>().is_err() || shared(&old[i], &new[j]) > 0.0)
            {
                (origins[j], is_taken[i]) = (Some(i), true);
            }
        }
    }
    let index = BoxIndex::new(old.iter().map(bounds));
    for (room, origin) in new.iter().zip(&mut origins).filter(|(_, origin)| origin.is_none()) {
        let is_it = |&i: &usize| {
            let (other, [a, b]) = (&old[i], [&old[i], room].map(|room| &room.cell.level));
            let differ = other.id().zip(room.id()).is_some_and(|(a, b)| a != b);
            let least = if differ { renumbered } else { REDRAWN } * room.area().max(other.area());
            !is_taken[i]
                && (a.label == b.label || a.ordinal == b.ordinal)
                && shared(other, room) > least
        };
        let near = index.intersecting(bounds(room)).into_iter().filter(is_it);
        *origin = near.min_by_key(|&i| old[i].cell.level.label != room.cell.level.label);
        origin.inspect(|&i| is_taken[i] = true);
    }
    origins
}

/// Pairs of an old and a new connection, each with whether they list their rooms in opposite order.
/// Several connections between the same two rooms are paired by distance.
pub(super) fn ways<'s, 'a>(
    [before, after]: [&'s Side<'a>; 2],
    origins: &[Option<usize>],
) -> Vec<([Option<&'s Way<'a>>; 2], bool)> {
    let as_before =
        |room: Option<usize>| room.map(|j| origins[j].unwrap_or(before.rooms.len() + j));
    let mut pairs: BTreeMap<_, (Vec<&Way>, Vec<&Way>)> = BTreeMap::new();
    before.ways.iter().for_each(|way| pairs.entry(ordered(way.rooms)).or_default().0.push(way));
    for way in &after.ways {
        pairs.entry(ordered(way.rooms.map(as_before))).or_default().1.push(way);
    }
    let mut all = Vec::new();
    for (mut olds, mut news) in pairs.into_values() {
        let gap = |old: &Way, new: &Way| old.at.zip(new.at).map_or(1e6, |(a, b)| a.distance(b));
        while let candidates = (0..olds.len()).cartesian_product(0..news.len())
            && let Some((i, j)) = least(candidates, |&(i, j)| gap(olds[i], news[j]))
        {
            let (old, new) = (olds.remove(i), news.remove(j));
            all.push(([Some(old), Some(new)], old.rooms != new.rooms.map(as_before)));
        }
        all.extend(olds.into_iter().map(|old| ([Some(old), None], false)));
        all.extend(news.into_iter().map(|new| ([None, Some(new)], false)));
    }
    all
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::Plan;

    /// The matches of some new rooms among A, B and C.
    fn matches(new: Plan) -> Vec<Option<usize>> {
        let (old, new) = (Plan::row().build(), new.build());
        let [old, new] = [&old, &new].map(|model| Side::of(model, |point| point));
        origins(&old.rooms, &new.rooms, RENUMBERED)
    }

    #[test]
    fn a_room_is_matched_by_its_id_wherever_it_is() {
        assert_eq!(matches(Plan::default().room("C", [0., 0., 4., 4.])), [Some(2)]);
    }

    #[test]
    fn a_room_with_a_new_id_has_to_be_in_the_same_place() {
        let new = Plan::default().room("X", [4., 0., 8., 4.]).room("Y", [8., 0., 11., 4.]);
        assert_eq!(matches(new), [Some(1), None]);
    }
}
