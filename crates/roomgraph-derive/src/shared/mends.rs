//! Chooses the doors and exits that would make a building's cut-off spaces reachable.
//!
//! They form a minimum spanning forest over the connected components, by Kruskal's algorithm, in
//! which a wall to a corridor comes before one to a room. So no door is redundant, and a room is
//! entered through another only where no corridor adjoins it.

use super::ground::is_open_before;
use itertools::Itertools;
use petgraph::unionfind::UnionFind;
use roomgraph_geometry::{Shape, Vector, Xyz};
use roomgraph_model::dimensions::{DOOR_WIDTH, PASSAGE};
use roomgraph_model::indoor::DoorSite;
use roomgraph_model::report::remedy::{Remedy, Subject};
use roomgraph_model::{Cell, CellId, CellKind, SiteId};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;

#[derive(Default)]
pub(super) struct Mends {
    /// By the cut-off space that the door leads out of.
    pub doors: FxHashMap<usize, DoorSite>,
    /// For each group of spaces that those doors join to no exit, one at ground level.
    pub exits: Vec<DoorSite>,
    /// The components once the doors are added.
    pub groups: Vec<usize>,
}

/// How far a level is from the ground, in storeys. A cellar counts as further than an upper floor.
pub(super) fn remoteness(cell: &Cell) -> f64 {
    if cell.level.ordinal < 0.0 { 1.5 - cell.level.ordinal } else { cell.level.ordinal }
}

/// The correction that adds it, and a point just inside its first cell.
pub(super) fn remedy(site: &DoorSite, cells: &[Cell]) -> (Remedy, Xyz) {
    let (cell, other) = (&cells[site.cell], site.other.map(|other| Subject::of(&cells[other])));
    let inside = site.line.middle() - site.line.outward() * PASSAGE;
    let at = if cell.footprint().contains_point(inside) { inside } else { site.line.middle() };
    (Remedy::Connect(Subject::of(cell), other, site.line), at.at(cell.volume.floor()))
}

impl Mends {
    /// `joined` has the cells and then the outside. The doors lead towards `roots`.
    pub fn find(
        cells: &[Cell],
        sites: &[DoorSite],
        joined: &UnionFind<usize>,
        roots: impl Iterator<Item = usize>,
    ) -> Self {
        let is_corridor = |id: CellId| cells[id].kind == CellKind::Corridor;
        let inner = sites.iter().filter(|site| !site.is_connected);
        let inner = inner.filter_map(|site| Some((site, site.other?)));
        let ranked = inner.sorted_by_key(|&(site, other)| {
            let (length, pair) = (site.line.length(), [site.cell, other]);
            let corridors = pair.into_iter().filter(|&id| is_corridor(id)).count();
            let has_flight = pair.iter().any(|&id| cells[id].kind.is_vertical());
            Reverse((length >= DOOR_WIDTH, corridors, !has_flight, (length * 10.0).round() as u64))
        });
        let (mut groups, mut forest) =
            (joined.clone(), FxHashMap::<usize, Vec<DoorSite>>::default());
        for (&site, other) in ranked.filter(|(site, other)| groups.union(site.cell.0, other.0)) {
            let back = DoorSite {
                cell: other,
                other: Some(site.cell),
                line: site.line.reversed(),
                ..site
            };
            forest.entry(joined.find(other.0)).or_default().push(site);
            forest.entry(joined.find(site.cell.0)).or_default().push(back);
        }
        let groups = groups.into_labeling();
        let exits = exits(cells, sites, &groups);
        let corridors = (0..cells.len()).filter(|&i| is_corridor(CellId(i)));
        let starts = roots.chain(exits.iter().map(|exit| exit.cell.0)).chain(corridors);
        let (mut doors, mut seen) = (FxHashMap::default(), FxHashSet::default());
        for start in starts.chain(0..cells.len()).map(|i| joined.find(i)) {
            let mut next = Vec::from_iter(seen.insert(start).then_some(start));
            while let Some(component) = next.pop() {
                for site in forest.remove(&component).into_iter().flatten() {
                    if seen.insert(joined.find(site.cell.0)) {
                        next.push(joined.find(site.cell.0));
                        doors.insert(site.cell.0, site);
                    }
                }
            }
        }
        Self { doors, exits, groups }
    }
}

/// Each is in the longest wall to open ground of the group's largest corridor. Only a group with no
/// corridor gets one in a room.
fn exits(cells: &[Cell], sites: &[DoorSite], groups: &[usize]) -> Vec<DoorSite> {
    let spaces = || cells.iter().enumerate().filter(|(_, cell)| cell.kind.is_space());
    let mut grounds = FxHashMap::<SiteId, f64>::default();
    for (_, cell) in spaces() {
        let ground = grounds.entry(cell.site).or_insert(f64::INFINITY);
        *ground = ground.min(remoteness(cell));
    }
    let corridors = spaces().filter(|(_, cell)| cell.kind == CellKind::Corridor);
    let with_corridor = FxHashSet::from_iter(corridors.map(|(i, _)| groups[i]));
    let is_candidate = |site: &&DoorSite| {
        let (cell, group) = (&cells[site.cell], groups[site.cell.0]);
        let kind = if with_corridor.contains(&group) { CellKind::Corridor } else { CellKind::Room };
        site.other.is_none()
            && !site.is_connected
            && group != groups[cells.len()]
            && cell.kind == kind
            && remoteness(cell) == grounds[&cell.site]
            && site.line.length() >= DOOR_WIDTH
    };
    let best = |mut sites: Vec<&DoorSite>| {
        let size = |site: &DoorSite| (cells[site.cell].footprint().area(), site.line.length());
        sites.sort_by(|a, b| size(b).partial_cmp(&size(a)).unwrap_or(std::cmp::Ordering::Equal));
        sites.into_iter().copied().find(|site| {
            let beside = spaces().filter(|(_, other)| other.level == cells[site.cell].level);
            is_open_before(site.line, beside.map(|(_, other)| other.footprint()))
        })
    };
    let by_group = sites.iter().filter(is_candidate).into_group_map_by(|site| groups[site.cell.0]);
    by_group.into_values().filter_map(best).sorted_by_key(|site| site.cell.0).collect()
}
