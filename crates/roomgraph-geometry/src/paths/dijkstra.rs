//! Dijkstra's algorithm with a binary heap, for graphs whose edges are computed on demand.
//!
//! Nodes are settled in order of weight, and then of index, so results are deterministic. The
//! caller relaxes the edges of each settled node, and may stop at any time. Unlike `petgraph`'s
//! version, it takes several sources, keeps predecessors, and needs no stored graph.

use crate::tolerance::NEGLIGIBLE;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The cost of a path. It may carry other sums besides the weight that is minimised.
pub trait Weighted: Copy {
    /// The cost of a node that has not been reached. Its weight is infinite.
    const UNREACHED: Self;

    /// Never negative.
    fn weight(&self) -> f64;
}

impl Weighted for f64 {
    const UNREACHED: Self = f64::INFINITY;

    fn weight(&self) -> f64 {
        *self
    }
}

/// A priority queue that yields the item with the least non-negative weight first.
pub(crate) struct MinQueue<T>(BinaryHeap<Reverse<(u64, T)>>);

impl<T: Ord> MinQueue<T> {
    pub fn new() -> Self {
        Self(BinaryHeap::new())
    }

    pub fn push(&mut self, weight: f64, item: T) {
        // The bits of a non-negative float sort as the float does.
        self.0.push(Reverse((weight.to_bits(), item)));
    }

    pub fn pop(&mut self) -> Option<(f64, T)> {
        self.0.pop().map(|Reverse((bits, item))| (f64::from_bits(bits), item))
    }
}

/// A shortest-path tree, and the frontier from which it still grows.
pub struct Dijkstra<C> {
    /// The least known cost of each node.
    pub costs: Vec<C>,
    /// `u32::MAX` for a node that has none.
    predecessors: Vec<u32>,
    frontier: MinQueue<usize>,
}

impl<C: Weighted> Dijkstra<C> {
    /// A search over `nodes` nodes. Add its sources with [`Self::relax`].
    pub fn new(nodes: usize) -> Self {
        let (costs, predecessors) = (vec![C::UNREACHED; nodes], vec![u32::MAX; nodes]);
        Self { costs, predecessors, frontier: MinQueue::new() }
    }

    /// Records a path to `node` if it is shorter than the known one, and returns whether it is.
    pub fn improve(&mut self, node: usize, cost: C, predecessor: Option<usize>) -> bool {
        let is_shorter = cost.weight() < self.costs[node].weight() - NEGLIGIBLE;
        if is_shorter {
            self.costs[node] = cost;
            self.predecessors[node] = predecessor.map_or(u32::MAX, |node| node as u32);
        }
        is_shorter
    }

    /// Like [`Self::improve`], but also adds the node to the frontier.
    pub fn relax(&mut self, node: usize, cost: C, predecessor: Option<usize>) {
        if self.improve(node, cost, predecessor) {
            self.frontier.push(cost.weight(), node);
        }
    }

    /// Removes the nearest node from the frontier. Its cost is final.
    pub fn settle_next(&mut self) -> Option<usize> {
        let mut entries = std::iter::from_fn(|| self.frontier.pop());
        entries.find(|&(weight, node)| weight == self.costs[node].weight()).map(|(_, node)| node)
    }

    /// The nodes of the shortest path, from `node` back to its source.
    pub fn back_from(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(node), |&node| {
            let predecessor = self.predecessors[node];
            (predecessor != u32::MAX).then_some(predecessor as usize)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Node 4 has no edges. Returns the tree, and the nodes in the order that they were settled.
    fn search(sources: &[usize]) -> (Dijkstra<f64>, Vec<usize>) {
        let edges = [(0, 1, 5.), (0, 2, 1.), (2, 1, 2.), (1, 3, 1.)];
        let (mut tree, mut settled) = (Dijkstra::new(5), Vec::new());
        sources.iter().for_each(|&source| tree.relax(source, 0., None));
        while let Some(node) = tree.settle_next() {
            settled.push(node);
            for &(_, to, length) in edges.iter().filter(|edge| edge.0 == node) {
                tree.relax(to, tree.costs[node] + length, Some(node));
            }
        }
        (tree, settled)
    }

    #[test]
    fn two_short_edges_beat_one_long_edge() {
        let (tree, settled) = search(&[0]);
        assert_eq!(tree.costs, [0., 3., 1., 4., f64::INFINITY]);
        assert_eq!(Vec::from_iter(tree.back_from(3)), [3, 1, 2, 0]);
        assert_eq!(settled, [0, 2, 1, 3]);
    }

    #[test]
    fn a_path_starts_at_the_nearest_source() {
        assert_eq!(Vec::from_iter(search(&[0, 1]).0.back_from(3)), [3, 1]);
    }
}
