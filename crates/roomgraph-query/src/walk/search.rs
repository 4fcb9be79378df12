//! Dijkstra's search over the nodes, from one place to all others.

use super::{Network, Stand};
use crate::places::{Place, Spot};
use roomgraph_model::Assumed;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Add;

/// What each obstacle weighs: more than any way round.
const BARRED: f64 = 1e8;
/// What a crossing weighs that is to be avoided: more than any way round within a building.
const AVOIDED: f64 = 1e4;

#[derive(Clone, Copy)]
pub(crate) struct Cost {
    /// What is made least.
    pub weight: f64,
    pub length: f64,
    pub seconds: f64,
    pub assumed: Assumed,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Direction {
    Forward,
    /// The ways are those that lead to the place.
    Backward,
}

/// The best way to each node.
pub(crate) struct Tree {
    pub costs: Vec<Cost>,
    /// The node by which the cell before it was entered; none if the way starts there.
    before: Vec<u32>,
    direction: Direction,
    /// The assumed facts that the ways avoid where they can.
    avoided: Assumed,
}

/// The nodes that lead into a part of the building with no other way out. They need no queue, as
/// each can be gone on from once those before it in this order have been.
pub(super) struct DeadEnds {
    order: Vec<usize>,
    has: Vec<bool>,
}

impl Cost {
    pub const ZERO: Self = Self { weight: 0.0, length: 0.0, seconds: 0.0, assumed: Assumed::NONE };
    pub const NEVER: Self = Self { weight: f64::INFINITY, ..Self::ZERO };

    pub fn barred(self, times: u8) -> Self {
        Self { weight: self.weight + BARRED * f64::from(times), ..self }
    }

    pub fn is_open(self) -> bool {
        self.weight < BARRED
    }
}

impl Add for Cost {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            weight: self.weight + other.weight,
            length: self.length + other.length,
            seconds: self.seconds + other.seconds,
            assumed: self.assumed | other.assumed,
        }
    }
}

impl Tree {
    pub fn before(&self, node: usize) -> Option<usize> {
        Some(self.before[node]).filter(|&before| before != u32::MAX).map(|before| before as usize)
    }

    /// A node, and all before it.
    pub fn back_from(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(node), |&node| self.before(node))
    }
}

type Queue = BinaryHeap<Reverse<(u64, usize)>>;

impl Network<'_> {
    /// Peels off the cells that have one way left.
    fn dead_ends(&self) -> &DeadEnds {
        self.dead_ends.get_or_init(|| {
            let (ways, mut has) = (&self.access.ways, vec![false; self.nodes.len()]);
            let (mut left, mut is_gone) = (
                Vec::from_iter(ways.iter().map(Vec::len)),
                vec![false; self.access.boundaries.len()],
            );
            let (mut leaves, mut order) =
                (Vec::from_iter((0..ways.len()).filter(|&cell| left[cell] == 1)), Vec::new());
            while let Some(cell) = leaves.pop() {
                let own = self.entries[cell]
                    .iter()
                    .copied()
                    .filter(|&node| !is_gone[self.nodes[node].way]);
                let own = Vec::from_iter(own);
                let Some(first) = own.first().map(|&node| &self.nodes[node]) else { continue };
                is_gone[first.way] = true;
                if let Some(count) = left.get_mut(self.nodes[first.opposite].cell) {
                    *count -= 1;
                    leaves.extend((*count == 1).then_some(self.nodes[first.opposite].cell));
                }
                order.extend(own);
            }
            order.reverse();
            order.iter().for_each(|&node| has[node] = true);
            DeadEnds { order, has }
        })
    }

    /// Whether the way to a node is worth going on from. It is not if one was as soon at the same
    /// point on the near side.
    pub fn leads_on(&self, tree: &Tree, node: usize) -> bool {
        let (own, cost) = (&self.nodes[node], tree.costs[node].weight);
        cost.is_finite() && cost <= tree.costs[own.opposite].weight
    }

    /// Offers a node the way that crosses it at this cost.
    fn offer(&self, tree: &mut Tree, node: usize, cost: Cost, before: Option<usize>) -> bool {
        let own = &self.nodes[node];
        let crossed =
            if tree.direction == Direction::Forward { own } else { &self.nodes[own.opposite] };
        let is_avoided = crossed.is_limited || !(crossed.assumed & tree.avoided).is_empty();
        let crossing = Cost {
            weight: if is_avoided { AVOIDED } else { 0.0 },
            assumed: crossed.assumed,
            ..Cost::ZERO
        };
        let cost = (cost + self.cost(own.toll, None) + crossing).barred(crossed.bars);
        let is_better = cost.weight < tree.costs[node].weight - 1e-6;
        if is_better {
            (tree.costs[node], tree.before[node]) =
                (cost, before.map_or(u32::MAX, |node| node as u32));
        }
        is_better
    }

    fn go_on(&self, tree: &mut Tree, node: usize, mut improved: impl FnMut(usize, f64)) {
        let (own, cost) = (&self.nodes[node], tree.costs[node]);
        let is_last = self.access.ways.get(own.cell).is_some_and(|ways| ways.len() == 1);
        if is_last || !self.leads_on(tree, node) {
            return;
        }
        for (&entry, &hop) in self.entries[own.cell].iter().zip(self.hops(node)) {
            let next = self.nodes[entry].opposite;
            if self.nodes[entry].way != own.way
                && self.offer(tree, next, cost + self.cost(hop, Some(own.cell)), Some(node))
            {
                improved(next, tree.costs[next].weight);
            }
        }
    }

    /// The nodes that lead into a place, each with the cost between it and the place.
    fn seeds(&self, start: &Place) -> Vec<(usize, Cost)> {
        let of_spot = |spot: &Spot| {
            let hops = self.interior(spot.cell.0).from(&spot.stand(self));
            let assumed = self.access.assumed_of_cell(spot.cell);
            let cost = move |entry: usize| Cost {
                assumed,
                ..self.cost(hops.to(&self.nodes[entry].stand), None)
            };
            self.entries[spot.cell.0].iter().map(move |&entry| (entry, cost(entry)))
        };
        match start {
            Place::Exit => {
                self.entries[self.outside()].iter().map(|&entry| (entry, Cost::ZERO)).collect()
            }
            Place::Spots(spots) => spots.iter().flat_map(of_spot).collect(),
        }
    }

    fn plant(
        &self,
        seeds: Vec<(usize, Cost)>,
        direction: Direction,
        avoided: Assumed,
    ) -> (Tree, Queue) {
        let (costs, before) =
            (vec![Cost::NEVER; self.nodes.len()], vec![u32::MAX; self.nodes.len()]);
        let (mut tree, mut queue) = (Tree { costs, before, direction, avoided }, Queue::new());
        for (entry, cost) in seeds {
            let node = self.nodes[entry].opposite;
            if self.offer(&mut tree, node, cost, None) {
                // The bits of a positive float sort as the float does.
                queue.push(Reverse((tree.costs[node].weight.to_bits(), node)));
            }
        }
        (tree, queue)
    }

    /// The best ways to all nodes.
    pub fn tree(&self, start: &Place, direction: Direction) -> Tree {
        self.grow(self.plant(self.seeds(start), direction, Assumed::NONE))
    }

    /// The ways in from outside that depend on the fewest of some assumed facts.
    pub fn surest_ways_in(&self, avoided: Assumed) -> Tree {
        self.grow(self.plant(self.seeds(&Place::Exit), Direction::Forward, avoided))
    }

    /// The best ways that end by crossing one of some nodes.
    pub fn tree_towards(&self, entries: impl Iterator<Item = usize>) -> Tree {
        let seeds = entries.map(|entry| (entry, Cost::ZERO)).collect();
        self.grow(self.plant(seeds, Direction::Backward, Assumed::NONE))
    }

    fn grow(&self, (mut tree, mut queue): (Tree, Queue)) -> Tree {
        let dead_ends = self.dead_ends();
        while let Some(Reverse((weight, node))) = queue.pop() {
            if weight == tree.costs[node].weight.to_bits() && !dead_ends.has[node] {
                self.go_on(&mut tree, node, |next, weight| {
                    queue
                        .extend((!dead_ends.has[next]).then_some(Reverse((weight.to_bits(), next))))
                });
            }
        }
        dead_ends.order.iter().for_each(|&node| self.go_on(&mut tree, node, |_, _| {}));
        tree
    }

    /// The best ways to the nodes, as far as any may beat the best that `finish` has found so far.
    /// That is told each node with its cost, and gives the least weight of the whole way.
    pub fn tree_until(
        &self,
        start: &Place,
        mut finish: impl FnMut(Option<(usize, Cost)>) -> f64,
    ) -> Tree {
        let ((mut tree, mut queue), mut best) =
            (self.plant(self.seeds(start), Direction::Forward, Assumed::NONE), finish(None));
        while let Some(Reverse((weight, node))) =
            queue.pop().filter(|next| f64::from_bits(next.0.0) < best)
        {
            if weight == tree.costs[node].weight.to_bits() {
                best = finish(Some((node, tree.costs[node])));
                self.go_on(&mut tree, node, |next, weight| {
                    queue.push(Reverse((weight.to_bits(), next)))
                });
            }
        }
        tree
    }

    /// What forbids the way that ends at a node and goes on to a stand, in the order of the walk.
    pub fn all_blocks(
        &self,
        tree: &Tree,
        last: Option<usize>,
        [start, end]: [Option<(usize, Stand)>; 2],
    ) -> Vec<String> {
        let inside = |cell: usize, from: &Stand, to: &Stand| {
            let is_barred =
                cell != self.outside() && self.interior(cell).from(from).to(to).is_barred;
            is_barred.then(|| self.access.bars_inside(roomgraph_model::CellId(cell)))
        };
        let mut nodes = Vec::from_iter(last.into_iter().flat_map(|last| tree.back_from(last)));
        nodes.reverse();
        let (mut blocks, mut here) = (Vec::new(), start);
        for own in nodes.into_iter().map(|node| (node, &self.nodes[node])) {
            let crossing = self.blocks(if tree.direction == Direction::Forward {
                own.0
            } else {
                own.1.opposite
            });
            let narrow = here
                .and_then(|(cell, from)| inside(cell, &from, &self.nodes[own.1.opposite].stand));
            blocks.extend(narrow.filter(|_| crossing.is_empty()).into_iter().chain(crossing));
            here = Some((own.1.cell, own.1.stand));
        }
        blocks.extend(here.zip(end).and_then(|((cell, from), (_, to))| inside(cell, &from, &to)));
        blocks.dedup();
        if tree.direction == Direction::Backward {
            blocks.reverse();
        }
        blocks
    }
}
