//! Counts the independent ways out of each space, and finds the rooms that depend on each door.
//!
//! A room depends on the doors that dominate it in the passable graph, rooted at the outside. By
//! Menger's theorem, its number of independent ways out is the maximum flow from it to the outside,
//! with a capacity of one for each door.

use crate::walk::{Network, Node, Subject};
use petgraph::algo::dominators::{Dominators, simple_fast};
use petgraph::graph::{DiGraph, NodeIndex};
use rayon::prelude::*;
use roomgraph_model::BoundaryKind;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::{BTreeMap, HashMap, VecDeque};

/// The dominator tree and the flows of the zones. These are the cells, then the outside, and then
/// the extra regions of cells that a narrow place divides.
pub(super) struct Escapes {
    zones: usize,
    /// Its nodes are the zones, and then the boundaries.
    dominators: Dominators<NodeIndex>,
    /// For each cell with several, the boundaries by which its independent ways leave it.
    first_ways: Vec<Vec<usize>>,
    passages: Vec<Vec<Passage>>,
}

/// For each zone, the passages that lead out of it.
type Passages = [Vec<Passage>];

/// A boundary, as it leads out of a zone.
#[derive(Clone, Copy)]
struct Passage {
    way: usize,
    to: usize,
    is_open: bool,
}

impl Escapes {
    pub fn of(network: &Network) -> Self {
        let (outside, ways) = (network.outside(), network.access.boundaries.len());
        let region = |node: &Node| match node.cell {
            cell if cell == outside => Some(0),
            cell => network.interior(cell).region(&node.stand),
        };
        let of_ways = network.nodes.par_chunk_by(|a, b| a.way == b.way);
        let firsts = of_ways.map(|nodes| [&nodes[0], &nodes[1]].map(|node| (node, region(node))));
        let (mut passages, mut further) = (vec![Vec::new(); outside + 1], HashMap::new());
        for sides in firsts.collect::<Vec<_>>() {
            let zones = sides.map(|(node, region)| match region? {
                0 => Some(node.cell),
                region => Some(*further.entry((node.cell, region)).or_insert_with(|| {
                    passages.push(Vec::new());
                    passages.len() - 1
                })),
            });
            let [Some(a), Some(b)] = zones else { continue };
            for (from, to, (node, _)) in [(b, a, sides[0]), (a, b, sides[1])] {
                passages[from].push(Passage { way: node.way, to, is_open: node.bars == 0 });
            }
        }
        let (zones, mut graph) = (passages.len(), DiGraph::<(), ()>::new());
        (0..zones + ways).for_each(|_| _ = graph.add_node(()));
        for (from, leaving) in passages.iter().enumerate() {
            for passage in leaving.iter().filter(|passage| passage.is_open) {
                let [to, way, from] = [passage.to, zones + passage.way, from].map(NodeIndex::new);
                graph.extend_with_edges([(to, way), (way, from)]);
            }
        }
        let dominators = simple_fast(&graph, NodeIndex::new(outside));
        let has_choice = |cell: usize| {
            let dominators = dominators.dominators(NodeIndex::new(cell));
            dominators.is_some_and(|mut all| all.all(|node| node.index() < zones))
        };
        let count = |flow: &mut Flow, cell| {
            if has_choice(cell) { flow.first_ways(&passages, cell, outside) } else { Vec::new() }
        };
        let first_ways = (0..outside).into_par_iter().map_init(Flow::default, count).collect();
        Self { zones, dominators, first_ways, passages }
    }

    /// Whether every way out of a zone passes through another.
    pub fn depends_on(&self, zone: usize, other: usize) -> bool {
        let mut all = self.dominators.strict_dominators(NodeIndex::new(zone)).into_iter().flatten();
        all.any(|node| node.index() == other)
    }

    /// For each part of the building that can only be left through a cell, and has several ways into
    /// that, the boundaries of those ways.
    pub fn inlets(&self, cell: usize) -> Vec<Vec<usize>> {
        let (mut visited, mut groups) = (FxHashSet::default(), Vec::new());
        let has_several = |zone: usize| {
            self.dominators.immediate_dominator(NodeIndex::new(zone)) == Some(NodeIndex::new(cell))
        };
        // The zone behind a thick door is that door, so the search starts one further too.
        let beyond = |zone: usize| self.passages[zone].iter().map(|passage| passage.to);
        let starts = beyond(cell).flat_map(|zone| beyond(zone).chain([zone]));
        for start in starts.filter(|&zone| has_several(zone)) {
            let (mut stack, mut ways) =
                (Vec::from_iter(visited.insert(start).then_some(start)), Vec::new());
            while let Some(zone) = stack.pop() {
                for passage in self.passages[zone].iter().filter(|passage| passage.is_open) {
                    if passage.to == cell {
                        ways.push(passage.way);
                    } else if self.depends_on(passage.to, cell) && visited.insert(passage.to) {
                        stack.push(passage.to);
                    }
                }
            }
            groups.extend((ways.len() > 1).then_some(ways));
        }
        groups
    }

    pub fn first_ways(&self, cell: usize) -> &[usize] {
        self.first_ways.get(cell).map_or(&[], Vec::as_slice)
    }

    /// Every door, with the spaces that have no way out without it.
    pub fn dependents(&self, network: &Network) -> Vec<(Subject, Vec<usize>)> {
        let (cells, boundaries) = (network.access.cells, network.access.boundaries);
        let door = |way: usize| {
            let (door, kind) = (network.door_of(way), boundaries[way].kind);
            let is_door = door != Subject::Way(way)
                || matches!(kind, BoundaryKind::Door | BoundaryKind::Exit);
            (is_door && kind.is_passable()).then_some(door)
        };
        let doors = (0..boundaries.len()).filter_map(door);
        let mut all = BTreeMap::from_iter(doors.map(|door| (door, Vec::new())));
        let spaces = (0..cells.len()).filter(|&i| cells[i].kind.is_space());
        for cell in spaces.filter(|i| !network.access.closed[0].contains(i)) {
            let nodes = self.dominators.dominators(NodeIndex::new(cell)).into_iter().flatten();
            for door in nodes.filter_map(|node| door(node.index().checked_sub(self.zones)?)) {
                let rooms: &mut Vec<usize> = all.entry(door).or_default();
                rooms.extend((rooms.last() != Some(&cell)).then_some(cell));
            }
        }
        all.into_iter().collect()
    }
}

/// The buffers of a maximum-flow computation, reused from one cell to the next.
#[derive(Default)]
struct Flow {
    /// For each boundary that a unit passes, the zone that it leaves by that.
    used: FxHashMap<usize, usize>,
    /// For each zone, the search that last reached it, the zone before it, and the boundary between.
    reached: Vec<(usize, usize, usize)>,
    search: usize,
}

impl Flow {
    /// The boundaries by which a maximum flow leaves `start`, by the Edmonds-Karp algorithm.
    fn first_ways(&mut self, passages: &Passages, start: usize, outside: usize) -> Vec<usize> {
        self.used.clear();
        self.reached.resize(passages.len(), (0, 0, 0));
        while self.find_augmenting_path(passages, start, outside) {
            let mut zone = outside;
            while zone != start {
                let (_, before, way) = self.reached[zone];
                if self.used.remove(&way).is_none() {
                    self.used.insert(way, before);
                }
                zone = before;
            }
        }
        let ways = passages[start].iter().map(|passage| passage.way);
        ways.filter(|way| self.used.get(way) == Some(&start)).collect()
    }

    fn find_augmenting_path(&mut self, passages: &Passages, start: usize, outside: usize) -> bool {
        self.search += 1;
        self.reached[start].0 = self.search;
        let mut queue = VecDeque::from([start]);
        while let Some(zone) = queue.pop_front() {
            for &Passage { way, to, is_open } in &passages[zone] {
                let is_dead_end = to != outside && passages[to].len() <= 1;
                let has_capacity = || self.used.get(&way).map_or(is_open, |&from| from != zone);
                if !is_dead_end && self.reached[to].0 != self.search && has_capacity() {
                    self.reached[to] = (self.search, zone, way);
                    if to == outside {
                        return true;
                    }
                    queue.push_back(to);
                }
            }
        }
        false
    }
}

#[cfg(test)]
mod tests {
    use crate::samples::Plan;
    use roomgraph_model::Options;

    /// The number of ways out of each room, and the rooms that depend on each door.
    fn analysed(plan: Plan) -> (Vec<usize>, Vec<String>) {
        let analysis = crate::analyse(&plan.build(), &Options::default()).unwrap();
        let dependents = analysis.doors.iter().map(|door| door.rooms.concat());
        (analysis.rooms.iter().map(|room| room.ways_out).collect(), dependents.collect())
    }

    #[test]
    fn with_one_exit_each_door_cuts_off_the_rooms_behind_it() {
        let (ways_out, dependents) = analysed(Plan::row());
        assert_eq!(ways_out, [1, 1, 1]);
        assert_eq!(dependents, ["A", "AB", "ABC"]);
    }

    #[test]
    fn with_an_exit_at_each_end_no_room_depends_on_a_door() {
        let (ways_out, dependents) = analysed(Plan::row().door("west", 0., 2.));
        assert_eq!(ways_out, [2, 2, 2]);
        assert_eq!(dependents, [""; 4]);
    }
}
