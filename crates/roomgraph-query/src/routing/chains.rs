//! Contracts the nodes of degree two in a graph, so that each chain of segments becomes one edge.

use roomgraph_geometry::primitives::vector::ordered;
use rustc_hash::FxHashSet;

pub(super) struct Chain {
    pub nodes: Vec<usize>,
    /// The position of one of its segments.
    pub segment: usize,
}

/// The chains that the segments form. `continues` gets a node with its only two segments, and tells
/// whether they belong to one chain. Chains are divided where they would be loops or parallel edges,
/// which many graph tools drop.
pub(super) fn chains(
    node_count: usize,
    segments: &[[usize; 2]],
    continues: impl Fn(usize, [usize; 2]) -> bool,
) -> Vec<Chain> {
    let mut incident = vec![Vec::new(); node_count];
    for (i, ends) in segments.iter().enumerate() {
        ends.iter().for_each(|&node| incident[node].push(i));
    }
    let (mut is_used, mut found) = (vec![false; segments.len()], Vec::new());
    for (segment, ends) in segments.iter().enumerate() {
        if std::mem::replace(&mut is_used[segment], true) {
            continue;
        }
        let mut nodes = ends.to_vec();
        for _ in 0..2 {
            nodes.reverse();
            while let Some(&node) = nodes.last()
                && let [a, b] = incident[node][..]
                && let Some(next) = [a, b].into_iter().find(|&next| !is_used[next])
                && continues(node, [a, b])
            {
                is_used[next] = true;
                nodes.push(segments[next][usize::from(segments[next][0] == node)]);
            }
        }
        found.push(Chain { nodes, segment });
    }
    // The shortest are taken first, since a single segment cannot be divided.
    found.sort_by_key(|chain| std::cmp::Reverse(chain.nodes.len()));
    let (mut joined, mut simple) = (FxHashSet::default(), Vec::new());
    while let Some(Chain { nodes, segment }) = found.pop() {
        let (ends, middle) = ([nodes[0], nodes[nodes.len() - 1]], nodes.len() / 2);
        if (ends[0] != ends[1] && joined.insert(ordered(ends))) || nodes.len() == 2 {
            simple.push(Chain { nodes, segment });
        } else {
            let halves = [&nodes[..=middle], &nodes[middle..]];
            found.extend(halves.map(|half| Chain { nodes: half.to_vec(), segment }));
        }
    }
    simple
}

#[cfg(test)]
mod tests {
    use super::*;

    fn contracted(segments: &[[usize; 2]], kept: usize) -> Vec<Vec<usize>> {
        chains(9, segments, |node, _| node != kept).into_iter().map(|chain| chain.nodes).collect()
    }

    #[test]
    fn a_chain_ends_at_a_junction_or_a_kept_node() {
        let fork = [[1, 2], [0, 1], [2, 3], [2, 4], [4, 5]];
        assert_eq!(contracted(&fork, 4), [vec![4, 5], vec![2, 4], vec![2, 3], vec![0, 1, 2]]);
    }

    #[test]
    fn a_ring_has_no_loop_and_no_parallel_edges() {
        let found = contracted(&[[0, 1], [1, 2], [2, 3], [3, 0]], 8);
        let pairs = found.iter().map(|nodes| ordered([nodes[0], nodes[nodes.len() - 1]]));
        assert_eq!((found.len(), FxHashSet::from_iter(pairs).len()), (3, 3));
    }
}
