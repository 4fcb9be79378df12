//! Derives facts about OpenStreetMap nodes from the ways that share them: the levels of a door, lift or
//! flight that states none, and whether an entrance is reached from outdoors.

use crate::plan::Record;
use roomgraph_geometry::{Vector, Xy};
use roomgraph_model::{LevelName, Role};
use roomgraph_rules::level_label;
use rustc_hash::FxHashMap;

#[derive(Default)]
struct Node {
    /// The levels of the space with the fewest levels that has this node as a corner.
    of_space: Vec<LevelName>,
    /// The levels of the single-level footways and doors at this node.
    of_ways: Vec<LevelName>,
    /// The levels of all single-level spaces at this node.
    of_floors: Vec<LevelName>,
    /// The levels that the node itself is tagged with.
    tagged: Vec<LevelName>,
    is_outdoors: bool,
    is_entrance: bool,
}

#[derive(Default)]
pub(super) struct Nodes(FxHashMap<(u64, u64), Node>);

/// From the lowest to the highest, without repeats.
pub(super) fn sorted_levels(mut levels: Vec<LevelName>) -> Vec<LevelName> {
    levels.sort_by(|a, b| a.ordinal.unwrap_or(0.0).total_cmp(&b.ordinal.unwrap_or(0.0)));
    levels.dedup();
    levels
}

impl Nodes {
    pub fn add(&mut self, record: &Record, role: Role, levels: &[LevelName]) {
        for point in record.points() {
            let node = self.0.entry(point.key()).or_default();
            node.is_outdoors |= matches!(role, Role::Footway { is_indoors: false, .. });
            node.is_entrance |= role == Role::Entrance;
            if role.is_space() && levels.len() == 1 {
                node.of_floors.extend_from_slice(levels);
            }
            // Between a stairwell and a room on one floor, the room decides.
            if role.is_space()
                && (node.of_space.is_empty() || (1..node.of_space.len()).contains(&levels.len()))
            {
                node.of_space = levels.to_vec();
            }
            if let [level] = levels
                && (role.is_doorway() || matches!(role, Role::Footway { .. }))
                && !node.of_ways.contains(level)
            {
                node.of_ways.push(level.clone());
            }
        }
    }

    pub fn tag(&mut self, record: &Record, levels: Vec<LevelName>) {
        if let Some(point) = record.points().next() {
            self.0.entry(point.key()).or_default().tagged.extend(levels);
        }
    }

    /// For the first and the last node of a way, those of its `levels` that the node is known to be on.
    fn ends(&self, record: &Record, levels: &[LevelName]) -> [Vec<f64>; 2] {
        [record.points().next(), record.points().last()].map(|end| {
            let evidence =
                self.at(end).flat_map(|node| [&node.tagged, &node.of_ways, &node.of_floors]);
            let among = |known: &Vec<LevelName>| {
                Vec::from_iter(
                    levels
                        .iter()
                        .filter(|level| known.contains(level))
                        .filter_map(|level| level.ordinal),
                )
            };
            evidence.map(among).find(|found| !found.is_empty()).unwrap_or_default()
        })
    }

    /// Whether both ends of a way are known to be on these `levels`.
    pub fn has_both_ends_on(&self, record: &Record, levels: &[LevelName]) -> bool {
        self.ends(record, levels).iter().all(|end| !end.is_empty())
    }

    /// Whether a flight on these `levels` ends higher than it starts. The level of one end can tell.
    pub fn rises(&self, record: &Record, levels: &[LevelName]) -> Option<bool> {
        let (low, high) = (levels.first()?.ordinal?, levels.last()?.ordinal?);
        let [first, last] = self.ends(record, levels);
        match (&first[..], &last[..]) {
            ([first], [last]) => (first != last).then_some(first < last),
            ([first], _) if [low, high].contains(first) => Some(*first == low),
            (_, [last]) if [low, high].contains(last) => Some(*last == high),
            _ => None,
        }
    }

    /// Whether a footway on several `levels` lies on each of them, as one from a lift does, and so does not
    /// lead from one to another.
    pub fn is_repeated(&self, record: &Record, levels: &[LevelName]) -> bool {
        let ends = [record.points().next(), record.points().last()];
        let is_in_shaft = self.at(ends.into_iter().flatten()).any(|node| node.of_space.len() > 1);
        let is_on_several = self.ends(record, levels).iter().any(|end| end.len() > 1);
        self.rises(record, levels).is_none() && (is_in_shaft || is_on_several)
    }

    fn at(&self, points: impl IntoIterator<Item = Xy>) -> impl Iterator<Item = &Node> {
        points.into_iter().filter_map(|point| self.0.get(&point.key()))
    }

    pub fn is_outdoors(&self, record: &Record) -> bool {
        self.at(record.points()).any(|node| node.is_outdoors)
    }

    pub fn has_entrance(&self, record: &Record) -> bool {
        self.at(record.points()).any(|node| node.is_entrance)
    }

    /// The levels of the rooms whose outlines contain the door's node, or else of the footways through
    /// it.
    pub fn of_door(&self, record: &Record) -> Option<Vec<LevelName>> {
        let node = self.0.get(&record.points().next()?.key())?;
        let is_in_room = !node.of_space.is_empty();
        Some(if is_in_room { &node.of_space } else { &node.of_ways }.clone())
            .filter(|all| !all.is_empty() || node.is_outdoors)
    }

    /// Adds the levels at the nodes of a lift or at the ends of a flight. A street is on level 0.
    pub fn of_climb(&self, record: &Record, mut all_levels: Vec<LevelName>) -> Vec<LevelName> {
        let mut points = Vec::from_iter(record.points());
        if points.first() != points.last() {
            points.drain(1..points.len() - 1);
        }
        for node in self.at(points) {
            match (&node.of_ways[..], &node.of_space[..]) {
                ([], [level]) => all_levels.push(level.clone()),
                ([], _) if node.is_outdoors => all_levels.push(level_label::parse("0")),
                (levels, _) => all_levels.extend_from_slice(levels),
            }
        }
        sorted_levels(all_levels)
    }
}
