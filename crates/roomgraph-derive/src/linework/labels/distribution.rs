//! Tells room numbers by how they are distributed over the rooms, once those are known.
//!
//! Codes that are lettered alike number the rooms if each room has its own, whatever their form.
//! Dimensions and type marks are repeated, the numbers of doors and windows stand at the walls, and
//! areas grow with their rooms.

use super::numbering::{height_class, kind};
use super::{Label, Rooms};
use itertools::Itertools;
use roomgraph_geometry::primitives::vector::quantile;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

/// Codes that resemble no known number must label this many rooms.
const FEWEST_ROOMS: usize = 5;

/// At least this share of the rooms that hold such codes must have one of their own.
const OWN: f64 = 0.6;

/// A number may occur once in each of this many wings.
const WINGS: usize = 2;

/// A code that begins with this many characters of a room number is of its kind.
const PREFIX: usize = 2;

/// The mark of a door or a window stands within this distance (m) of its wall.
const AT_WALL: f64 = 0.6;

/// Figures are areas if their ratio to the size of their rooms varies by less than this share.
const AREA_SPREAD: f64 = 0.1;

/// The text of a label, if that may be a number.
fn code<'l>(label: &'l Label) -> Option<&'l str> {
    let word = Some(label.text.content.trim()).filter(|text| !text.contains(char::is_whitespace));
    label.number.as_deref().or(word.filter(|_| !label.is_room_name && label.outdoor.is_none()))
}

/// Marks a number for each room that has none yet.
pub(super) fn mark(rooms: &Rooms, labels: &mut [Label]) {
    let placed = labels
        .iter()
        .zip(0..)
        .filter_map(|(label, i)| Some((i, code(label)?, rooms.floors.of_label(label)?)));
    let (known, others): (Vec<(usize, &str, usize)>, Vec<_>) =
        placed.partition(|(i, ..)| labels[*i].is_room_number);
    let mut numbers = FxHashMap::from_iter(known.iter().map(|&(_, code, room)| (room, code)));
    let start = |code: &str| String::from_iter(code.chars().take(PREFIX));
    let prefixes = known.iter().map(|(_, code, _)| start(code)).counts();
    let resembles = |code: &str| {
        let count = prefixes.get(&start(code)).copied().unwrap_or(0);
        let has_digit = code.contains(|c: char| c.is_ascii_digit());
        code.len() > PREFIX && count > if has_digit { 0 } else { FEWEST_ROOMS }
    };
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for &(i, code, room) in &others {
        if resembles(code) || code.contains(|c: char| c.is_ascii_digit()) {
            let is_decimal = code.contains('.') && code.parse::<f64>().is_ok();
            let height = height_class(&labels[i]);
            groups
                .entry((kind(&labels[i]), is_decimal, height, resembles(code)))
                .or_default()
                .push((i, code, room));
        }
    }
    let mut found = Vec::new();
    let groups = groups
        .into_iter()
        .sorted_by_key(|((_, is_decimal, height, is_like), _)| (!is_like, *is_decimal, -height));
    for ((.., is_like), group) in groups {
        let distinct = || group.iter().map(|&(_, code, room)| (code, room)).unique();
        let repeats = distinct().map(|(code, _)| code).counts();
        // In another style, the number of another room is that of a door.
        let has_known =
            known.iter().any(|(i, ..)| labels[*i].style() == labels[group[0].0].style());
        let taken = FxHashSet::from_iter(numbers.values().copied().filter(|_| !has_known));
        let by_room = group.iter().copied().into_group_map_by(|&(.., room)| room);
        // The desks in a room may be numbered after it.
        let own = |all: &Vec<(usize, &'_ str, usize)>| {
            let rarest = all
                .iter()
                .map(|(_, code, _)| repeats[code])
                .min()
                .filter(|&count| count <= WINGS)?;
            let rare = all.iter().filter(|(_, code, _)| repeats[code] == rarest);
            let first = *rare.clone().min_by_key(|(_, code, _)| code.len())?;
            let is_alone = rare.clone().all(|(_, code, _)| code.starts_with(first.1));
            let is_new = !numbers.contains_key(&first.2) && !taken.contains(first.1);
            (is_alone && is_new).then_some(first.0)
        };
        let own = Vec::from_iter(by_room.values().filter_map(own).sorted());
        let own =
            Vec::from_iter(group.iter().copied().filter(|(i, ..)| own.binary_search(i).is_ok()));
        // Where a room's number is written twice, the second speaks for its group.
        let repeated = distinct().filter(|(code, room)| numbers.get(room) == Some(code)).count();
        let at_walls =
            own.iter().filter(|(i, ..)| rooms.inside(labels[*i].spots[0], AT_WALL).is_none());
        let is_series = own.len() >= FEWEST_ROOMS
            && 2 * at_walls.count() < own.len()
            && !are_areas(&own, rooms);
        if (own.len() + repeated) as f64 >= OWN * by_room.len() as f64 && (is_like || is_series) {
            numbers.extend(own.iter().map(|&(_, code, room)| (room, code)));
            found.extend(own.iter().map(|&(i, code, _)| (i, code.to_owned())));
        }
    }
    for (i, code) in found {
        let label = &mut labels[i];
        label.name = label.name.take().filter(|name| *name != code);
        (label.number, label.is_room_number) = (Some(code), true);
    }
}

fn are_areas(codes: &[(usize, &str, usize)], rooms: &Rooms) -> bool {
    let ratio = |&(_, code, room): &(usize, &str, usize)| {
        Some(code.parse::<f64>().ok()? / rooms.floors.area(room))
    };
    let ratios = Vec::from_iter(codes.iter().filter_map(ratio));
    // In square metres or in square feet.
    quantile(ratios.iter().copied(), 0.5).is_some_and(|median| {
        let agreeing = ratios.iter().filter(|ratio| (*ratio / median - 1.0).abs() < AREA_SPREAD);
        [1.0, 10.76].iter().any(|unit| (median / unit).ln().abs() < 4.0 * AREA_SPREAD)
            && 2 * agreeing.count() > codes.len()
    })
}
