//! A linear bounding volume hierarchy (a packed R-tree). Boxes are sorted by size and then by
//! Morton code, and each node splits its range at the highest differing bit. Unlike `rstar`'s bulk
//! load, this stays fast for flat sites and for boxes of very different sizes.

use super::curve::{self, GRAIN};
use crate::Bounds;
use rayon::prelude::*;

const CHILDREN: usize = 8;

/// Marks a child that is a box, and no node.
const IS_BOX: u32 = 1 << 31;

/// The nodes of each tree, with its root last. Many boxes get two, which are built side by side.
pub(super) struct Tree(Vec<Vec<Node>>);

/// The extents of its children, by axis and in single precision, so that all are compared at once.
/// Rounding is monotonic, so it can add false hits but never lose a true one.
struct Node {
    min: [[f32; CHILDREN]; 3],
    max: [[f32; CHILDREN]; 3],
    children: [u32; CHILDREN],
}

type Extent = [[f32; 3]; 2];

fn extent(bounds: Bounds) -> Extent {
    [bounds.min, bounds.max].map(|corner| corner.to_array().map(|v| v as f32))
}

impl Tree {
    pub fn new(boxes: &[Bounds]) -> Self {
        let order = curve::sorted(boxes);
        let (low, high) = order.split_at(order.len() / 2);
        let parts = if order.len() < GRAIN { vec![&order[..]] } else { vec![low, high] };
        let tree = |run: &[(u64, u32)]| {
            let mut nodes = Vec::with_capacity(run.len() / 4);
            add_node(&mut nodes, boxes, run);
            nodes
        };
        Self(parts.into_par_iter().map(tree).collect())
    }

    /// Adds the boxes that meet `query`, and perhaps some that nearly do.
    pub fn search(&self, query: Bounds, found: &mut Vec<usize>) {
        self.0.iter().for_each(|nodes| search(nodes, nodes.len() - 1, &extent(query), found));
    }
}

fn search(nodes: &[Node], node: usize, query: &Extent, found: &mut Vec<usize>) {
    let node = &nodes[node];
    let mut bits: [u32; CHILDREN] = std::array::from_fn(|k| 1 << k);
    for (axis, (low, high)) in query[0].into_iter().zip(query[1]).enumerate() {
        for ((bit, min), max) in bits.iter_mut().zip(node.min[axis]).zip(node.max[axis]) {
            *bit &= u32::from((min <= high) & (max >= low)).wrapping_neg();
        }
    }
    let mut hits = bits.into_iter().fold(0, |hits, bit| hits | bit);
    while hits != 0 {
        let child = node.children[hits.trailing_zeros() as usize];
        hits &= hits - 1;
        match child & IS_BOX {
            0 => search(nodes, child as usize, query, found),
            _ => found.push((child ^ IS_BOX) as usize),
        }
    }
}

/// Adds the node of a run, after all below it, and returns its extent.
fn add_node(nodes: &mut Vec<Node>, boxes: &[Bounds], run: &[(u64, u32)]) -> Extent {
    let (mut parts, mut count) = ([run; CHILDREN], 1);
    if run.len() <= CHILDREN {
        count = parts.iter_mut().zip(run.chunks(1)).map(|(part, one)| *part = one).count();
    }
    while let Some(k) = (0..count)
        .max_by_key(|&k| parts[k].len())
        .filter(|&k| count < CHILDREN && parts[k].len() > CHILDREN)
    {
        (parts[k], parts[count]) = parts[k].split_at(jump(parts[k]));
        count += 1;
    }
    let unused = [[f32::NAN; CHILDREN]; 3];
    let mut node = Node { min: unused, max: unused, children: [0; CHILDREN] };
    let mut whole = extent(Bounds::EMPTY);
    for (k, part) in parts.into_iter().take(count).enumerate() {
        let ([min, max], child) = match part {
            &[(_, i)] => (extent(boxes[i as usize]), i | IS_BOX),
            _ => (add_node(nodes, boxes, part), nodes.len() as u32 - 1),
        };
        node.children[k] = child;
        for axis in 0..3 {
            (node.min[axis][k], node.max[axis][k]) = (min[axis], max[axis]);
            let (low, high) = (whole[0][axis], whole[1][axis]);
            whole[0][axis] = if min[axis] < low { min[axis] } else { low };
            whole[1][axis] = if max[axis] > high { max[axis] } else { high };
        }
    }
    nodes.push(node);
    whole
}

/// Where the highest bit in which a run's keys differ changes; its middle if they are all one.
fn jump(run: &[(u64, u32)]) -> usize {
    let differing = (run[0].0 ^ run[run.len() - 1].0).checked_ilog2();
    differing.map_or(run.len() / 2, |bit| run.partition_point(|(key, _)| key >> bit & 1 == 0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_search_finds_the_boxes_under_the_query() {
        let square = |x: f64| Bounds::flat([crate::xy(x, 0.), crate::xy(x + 1., 1.)]);
        let tree = Tree::new(&Vec::from_iter((0..100).map(|i| square(f64::from(i)))));
        let mut found = Vec::new();
        tree.search(square(41.5), &mut found);
        found.sort_unstable();
        assert_eq!(found, [41, 42]);
    }
}
