//! Shortest-path trees over the walking graph, by [`Dijkstra`]'s algorithm.

use super::interior::{Hop, Stand};
use super::network::{Cost, Network};
use roomgraph_geometry::Vector;
use roomgraph_geometry::paths::dijkstra::Dijkstra;
use roomgraph_model::{Assumed, CellId};
use std::sync::atomic::Ordering::Relaxed;

/// The penalty for a crossing that should be avoided: more than any detour within a building.
const AVOIDED: f64 = 1e4;

/// So many searches measure only the hops that they need from a node, which is all that a route or an
/// analysis makes. The next measures all of them, and keeps them for a matrix.
const UNCACHED_SEARCHES: u8 = 2;

/// The best path to each node. A node's predecessor is where the cell before it was entered.
pub(crate) type Tree = Dijkstra<Cost>;

/// The nodes that lead into a place, each with the cost between it and the place.
pub(crate) type Seeds = Vec<(usize, Cost)>;

/// The cell and the position where a path starts, and where it ends. `None` is the outside.
pub(crate) type Ends = [Option<(usize, Stand)>; 2];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Direction {
    /// The paths start at the seeds.
    Forward,
    /// The paths end at the seeds.
    Backward,
}

struct Search<'a, 'model> {
    network: &'a Network<'model>,
    tree: Tree,
    direction: Direction,
    /// The assumed facts that the paths avoid where they can.
    avoided: Assumed,
    /// For each node, whether it bypasses the priority queue. Empty if none does.
    unqueued: &'a [bool],
}

impl Search<'_, '_> {
    /// The cost of a path that arrives at `entry` from inside its cell, once it has left the cell there.
    fn beyond(&self, entry: usize, cost: Cost) -> Cost {
        let (network, next) = (self.network, self.network.nodes[entry].opposite);
        let crossed =
            &network.nodes[if self.direction == Direction::Forward { next } else { entry }];
        let is_avoided = crossed.is_limited || !(crossed.assumed & self.avoided).is_empty();
        let weight = if is_avoided { AVOIDED } else { 0.0 };
        let crossing = Cost { weight, assumed: crossed.assumed, ..Cost::ZERO };
        (cost + network.cost(crossed.toll, None) + crossing).barred(crossed.bars)
    }

    /// Offers such a path to the node beyond.
    fn leave_by(&mut self, entry: usize, cost: Cost, predecessor: Option<usize>) {
        let (next, cost) = (self.network.nodes[entry].opposite, self.beyond(entry, cost));
        if self.unqueued.get(next) == Some(&true) {
            self.tree.improve(next, cost, predecessor);
        } else {
            self.tree.relax(next, cost, predecessor);
        }
    }

    /// Relaxes the edges from a node to the other openings of its cell.
    fn expand(&mut self, index: usize) {
        let (network, cost) = (self.network, self.tree.costs[index]);
        let node = &network.nodes[index];
        let is_leaf = network.access.ways.get(node.cell).is_some_and(|ways| ways.len() == 1);
        if is_leaf || !network.leads_on(&self.tree, index) {
            return;
        }
        let after = |hop: Hop| cost + network.cost(hop, Some(node.cell));
        let is_cached = node.cell == network.outside()
            || node.hops.get().is_some()
            || node.expansions.fetch_add(1, Relaxed) >= UNCACHED_SEARCHES;
        if is_cached {
            for (&entry, &hop) in network.entries[node.cell].iter().zip(network.hops(node)) {
                if network.nodes[entry].way != node.way {
                    self.leave_by(entry, after(hop), Some(index));
                }
            }
            return;
        }
        let hops = std::cell::LazyCell::new(|| network.interior(node.cell).from(&node.stand));
        for &entry in &network.entries[node.cell] {
            let other = &network.nodes[entry];
            // No hop is shorter than the straight line.
            let length = node.stand.point.xy().distance(other.stand.point.xy()) as f32;
            let bound = self.beyond(entry, after(Hop { length: length.next_down(), ..Hop::NONE }));
            if other.way != node.way && bound.weight < self.tree.costs[other.opposite].weight {
                self.leave_by(entry, after(hops.to(&other.stand)), Some(index));
            }
        }
    }
}

impl Network<'_> {
    /// Whether the path to a node is worth extending. It is not if the near side of the same point
    /// was reached sooner.
    pub fn leads_on(&self, tree: &Tree, node: usize) -> bool {
        let weight = tree.costs[node].weight;
        weight.is_finite() && weight <= tree.costs[self.nodes[node].opposite].weight
    }

    /// The best paths to all nodes. They depend on as few of the `avoided` facts as possible.
    pub fn tree(&self, seeds: Seeds, direction: Direction, avoided: Assumed) -> Tree {
        let (tree, dead_ends) = (Tree::new(self.nodes.len()), self.dead_ends());
        let unqueued = &dead_ends.contains;
        let mut search = Search { network: self, tree, direction, avoided, unqueued };
        seeds.into_iter().for_each(|(entry, cost)| search.leave_by(entry, cost, None));
        while let Some(node) = search.tree.settle_next() {
            search.expand(node);
        }
        dead_ends.order.iter().for_each(|&node| search.expand(node));
        search.tree
    }

    /// A forward search that stops at the first node whose weight is `bound` or more. `visit` gets
    /// each node before that with its cost, and returns the new bound.
    pub fn tree_until(
        &self,
        seeds: Seeds,
        mut bound: f64,
        mut visit: impl FnMut(usize, Cost) -> f64,
    ) -> Tree {
        let (tree, direction) = (Tree::new(self.nodes.len()), Direction::Forward);
        let mut search =
            Search { network: self, tree, direction, avoided: Assumed::NONE, unqueued: &[] };
        seeds.into_iter().for_each(|(entry, cost)| search.leave_by(entry, cost, None));
        while let Some(node) = search.tree.settle_next()
            && search.tree.costs[node].weight < bound
        {
            bound = visit(node, search.tree.costs[node]);
            search.expand(node);
        }
        search.tree
    }

    /// Describes the obstacles on a path, in walking order. `nodes` are in the order of the search.
    pub fn obstacles(&self, nodes: &[usize], direction: Direction, [start, end]: Ends) -> String {
        let inside = |cell: usize, from: &Stand, to: &Stand| {
            let is_barred =
                cell != self.outside() && self.interior(cell).from(from).to(to).is_barred;
            is_barred.then(|| self.access.bars_inside(CellId(cell)))
        };
        let (mut blocks, mut here) = (Vec::new(), start);
        for &index in nodes {
            let node = &self.nodes[index];
            let crossing =
                self.blocks(if direction == Direction::Forward { index } else { node.opposite });
            let near = &self.nodes[node.opposite].stand;
            let narrow = here.and_then(|(cell, from)| inside(cell, &from, near));
            blocks.extend(narrow.filter(|_| crossing.is_empty()).into_iter().chain(crossing));
            here = Some((node.cell, node.stand));
        }
        blocks.extend(here.zip(end).and_then(|((cell, from), (_, to))| inside(cell, &from, &to)));
        blocks.dedup();
        if direction == Direction::Backward {
            blocks.reverse();
        }
        blocks.join("; ")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::endpoints;
    use crate::places::Place;
    use crate::samples::{Plan, tenths};
    use roomgraph_model::Options;

    /// The cost from the middle of A to the outside, by the full search and by the bounded one.
    fn way_out(plan: Plan, closed: &[&str]) -> Cost {
        let (model, mut options) = (plan.build(), Options::default());
        options.closed = closed.iter().map(|&name| name.into()).collect();
        let network = endpoints::network(&model, &options).unwrap();
        let seeds = || endpoints::seeds(&network, &Place::find("A", &model).unwrap());
        let best = |tree: Tree| {
            network
                .exits()
                .iter()
                .map(|&exit| tree.costs[exit])
                .min_by(|a, b| a.weight.total_cmp(&b.weight))
                .unwrap()
        };
        let full = best(network.tree(seeds(), Direction::Forward, Assumed::NONE));
        let bounded = best(network.tree_until(seeds(), f64::INFINITY, |_, _| f64::INFINITY));
        assert_eq!(full.weight, bounded.weight);
        full
    }

    #[test]
    fn the_nearest_exit_is_taken() {
        assert_eq!(tenths(way_out(Plan::row(), &[]).length), 10.);
        assert_eq!(tenths(way_out(Plan::row().door("west", 0., 2.), &[]).length), 2.);
    }

    #[test]
    fn a_closed_door_is_avoided_or_bars_the_way() {
        let detour = way_out(Plan::row().door("west", 0., 2.), &["west"]);
        assert_eq!((tenths(detour.length), detour.is_open()), (10., true));
        assert!(!way_out(Plan::row(), &["bc"]).is_open());
    }
}
