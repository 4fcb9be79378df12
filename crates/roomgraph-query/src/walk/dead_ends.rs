//! Finds the parts of a building that have a single entrance, by repeatedly removing leaf cells.
//!
//! Most rooms lie in such parts. A search visits them in a fixed order, without a priority queue.

use super::gates::Node;
use roomgraph_rules::access::Access;

pub(super) struct DeadEnds {
    /// The nodes that lead into dead ends. Each comes after those through which it is reached.
    pub order: Vec<usize>,
    /// For each node, whether it is in `order`.
    pub contains: Vec<bool>,
}

impl DeadEnds {
    pub fn find(access: &Access, nodes: &[Node], entries: &[Vec<usize>]) -> Self {
        let mut degrees = Vec::from_iter(access.ways.iter().map(Vec::len));
        let mut leaves = Vec::from_iter((0..degrees.len()).filter(|&cell| degrees[cell] == 1));
        let mut is_removed = vec![false; access.boundaries.len()];
        let mut order = Vec::new();
        while let Some(cell) = leaves.pop() {
            let start = order.len();
            order.extend(entries[cell].iter().copied().filter(|&i| !is_removed[nodes[i].way]));
            let Some(entry) = order.get(start).map(|&i| &nodes[i]) else { continue };
            is_removed[entry.way] = true;
            let parent = nodes[entry.opposite].cell;
            if let Some(degree) = degrees.get_mut(parent) {
                *degree -= 1;
                leaves.extend((*degree == 1).then_some(parent));
            }
        }
        order.reverse();
        let mut contains = vec![false; nodes.len()];
        order.iter().for_each(|&node| contains[node] = true);
        Self { order, contains }
    }
}
