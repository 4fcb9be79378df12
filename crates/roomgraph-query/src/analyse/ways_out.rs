//! Counts the independent ways out of each space, and finds what depends on each door.
//!
//! Both are questions to the graph of the ways that the traveller can pass. A room depends on the
//! doors that dominate it, seen from outside. By Menger's theorem it has as many independent ways as
//! units can flow from it to the outside, one through each door.

use crate::walk::Network;
use petgraph::algo::dominators::{Dominators, simple_fast};
use petgraph::graph::{DiGraph, NodeIndex};
use rayon::prelude::*;
use roomgraph_model::BoundaryKind;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::{BTreeMap, HashMap, VecDeque};

/// The position of a thick door among the cells, or of a thin one among the boundaries.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Door {
    Thick(usize),
    Thin(usize),
}

/// Zones are the cells, then the outside, then the further regions of cells that are narrow somewhere.
pub(super) struct Escapes {
    zones: usize,
    /// Its nodes are the zones, and then the boundaries.
    dominators: Dominators<NodeIndex>,
    /// For each cell with several, the boundaries by which its independent ways leave it.
    first_ways: Vec<Vec<usize>>,
    passages: Vec<Vec<Passage>>,
}

/// A boundary, as it leads out of a zone.
#[derive(Clone, Copy)]
struct Passage {
    way: usize,
    to: usize,
    is_open: bool,
}

impl Door {
    pub fn of(network: &Network, way: usize) -> Self {
        let mut cells = network.access.boundaries[way].bounded();
        cells
            .find(|id| network.access.cells[id.0].kind.is_doorway())
            .map_or(Self::Thin(way), |id| Self::Thick(id.0))
    }
}

impl Escapes {
    pub fn of(network: &Network) -> Self {
        let (outside, ways) = (network.outside(), network.access.boundaries.len());
        let region = |node: &crate::walk::Node| {
            if node.cell == outside {
                Some(0)
            } else {
                network.interior(node.cell).region(&node.stand)
            }
        };
        let firsts = network
            .nodes
            .par_chunk_by(|a, b| a.way == b.way)
            .map(|own| [&own[0], &own[1]].map(|node| (node, region(node))));
        let (mut passages, mut further) = (vec![Vec::new(); outside + 1], HashMap::new());
        for sides in firsts.collect::<Vec<_>>() {
            let [Some(a), Some(b)] = sides.map(|(node, region)| match region? {
                0 => Some(node.cell),
                region => Some(*further.entry((node.cell, region)).or_insert_with(|| {
                    passages.push(Vec::new());
                    passages.len() - 1
                })),
            }) else {
                continue;
            };
            for (from, to, (node, _)) in [(b, a, sides[0]), (a, b, sides[1])] {
                passages[from].push(Passage { way: node.way, to, is_open: node.bars == 0 });
            }
        }
        let (zones, mut graph) = (passages.len(), DiGraph::<(), ()>::new());
        (0..zones + ways).for_each(|_| _ = graph.add_node(()));
        for (from, own) in
            passages.iter().enumerate().flat_map(|(i, all)| all.iter().map(move |own| (i, own)))
        {
            let [to, way, from] = [own.to, zones + own.way, from].map(NodeIndex::new);
            graph.extend_with_edges([(to, way), (way, from)].into_iter().filter(|_| own.is_open));
        }
        let dominators = simple_fast(&graph, NodeIndex::new(outside));
        let has_choice = |cell: usize| {
            let own = dominators.dominators(NodeIndex::new(cell));
            own.is_some_and(|mut all| all.all(|node| node.index() < zones))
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
        let (mut seen, mut groups) = (FxHashSet::default(), Vec::new());
        let has_several = |zone: usize| {
            self.dominators.immediate_dominator(NodeIndex::new(zone)) == Some(NodeIndex::new(cell))
        };
        // The zone behind a thick door is that door, so the search starts one further too.
        let beyond = |zone: usize| self.passages[zone].iter().map(|passage| passage.to);
        let starts = beyond(cell)
            .flat_map(|zone| beyond(zone).chain([zone]))
            .filter(|&zone| has_several(zone));
        for start in starts {
            let (mut stack, mut ways) =
                (Vec::from_iter(seen.insert(start).then_some(start)), Vec::new());
            while let Some(zone) = stack.pop() {
                for passage in self.passages[zone].iter().filter(|passage| passage.is_open) {
                    if passage.to == cell {
                        ways.push(passage.way);
                    } else if self.depends_on(passage.to, cell) && seen.insert(passage.to) {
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
    pub fn dependents(&self, network: &Network) -> Vec<(Door, Vec<usize>)> {
        let (cells, boundaries) = (network.access.cells, network.access.boundaries);
        let door = |way: usize| match Door::of(network, way) {
            Door::Thin(_)
                if !matches!(boundaries[way].kind, BoundaryKind::Door | BoundaryKind::Exit) =>
            {
                None
            }
            door => Some(door).filter(|_| boundaries[way].kind.is_passable()),
        };
        let mut all = BTreeMap::from_iter(
            (0..boundaries.len()).filter_map(door).map(|door| (door, Vec::new())),
        );
        for cell in (0..cells.len())
            .filter(|&i| cells[i].kind.is_space() && !network.access.closed[0].contains(&i))
        {
            let nodes = self.dominators.dominators(NodeIndex::new(cell)).into_iter().flatten();
            for door in nodes.filter_map(|node| door(node.index().checked_sub(self.zones)?)) {
                let rooms: &mut Vec<usize> = all.entry(door).or_default();
                rooms.extend((rooms.last() != Some(&cell)).then_some(cell));
            }
        }
        all.into_iter().collect()
    }
}

/// What one count needs, kept for the next.
#[derive(Default)]
struct Flow {
    /// For each boundary that a unit passes, the zone that it leaves by that.
    used: FxHashMap<usize, usize>,
    /// For each zone, the search that last reached it, the zone before it, and the boundary between.
    reached: Vec<(usize, usize, usize)>,
    search: usize,
}

impl Flow {
    /// The method of Edmonds and Karp.
    fn first_ways(
        &mut self,
        passages: &[Vec<Passage>],
        start: usize,
        outside: usize,
    ) -> Vec<usize> {
        self.used.clear();
        self.reached.resize(passages.len(), (0, 0, 0));
        while self.finds_more(passages, start, outside) {
            let mut zone = outside;
            while zone != start {
                let (_, before, way) = self.reached[zone];
                if self.used.remove(&way).is_none() {
                    self.used.insert(way, before);
                }
                zone = before;
            }
        }
        passages[start]
            .iter()
            .map(|own| own.way)
            .filter(|way| self.used.get(way) == Some(&start))
            .collect()
    }

    fn finds_more(&mut self, passages: &[Vec<Passage>], start: usize, outside: usize) -> bool {
        self.search += 1;
        self.reached[start].0 = self.search;
        let mut queue = VecDeque::from([start]);
        while let Some(zone) = queue.pop_front() {
            for own in
                passages[zone].iter().filter(|own| own.to == outside || passages[own.to].len() > 1)
            {
                if self.reached[own.to].0 != self.search
                    && self.used.get(&own.way).map_or(own.is_open, |&from| from != zone)
                {
                    self.reached[own.to] = (self.search, zone, own.way);
                    if own.to == outside {
                        return true;
                    }
                    queue.push_back(own.to);
                }
            }
        }
        false
    }
}
