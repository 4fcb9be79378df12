//! A static spatial index that finds exactly the boxes that intersect a query box. It is a packed
//! R-tree, or a linear scan if there are few boxes.
//!
//! ```
//! use roomgraph_geometry::{Bounds, BoxIndex, xy};
//! let strip = |from, to| Bounds::flat([xy(from, 0.), xy(to, 1.)]);
//! let index = BoxIndex::new((0..999).map(f64::from).map(|x| strip(x, x + 1.)));
//! assert_eq!(index.intersecting(strip(500.5, 502.)), [500, 501, 502]);
//! ```

mod curve;
#[cfg_attr(feature = "rstar-index", path = "r_star.rs")]
#[cfg_attr(not(feature = "rstar-index"), path = "z_order.rs")]
mod tree;

pub(crate) use curve::GRAIN;
pub use curve::map_by_place;

use crate::Bounds;
use tree::Tree;

/// Up to this many boxes, a scan beats building a tree.
pub(crate) const SCAN_LIMIT: usize = 32;

pub struct BoxIndex {
    boxes: Vec<Bounds>,
    tree: Option<Tree>,
}

impl BoxIndex {
    pub fn new(boxes: impl IntoIterator<Item = Bounds>) -> Self {
        Self::of(boxes.into_iter().collect())
    }

    pub fn of(boxes: Vec<Bounds>) -> Self {
        Self { tree: (boxes.len() > SCAN_LIMIT).then(|| Tree::new(&boxes)), boxes }
    }

    pub(crate) fn bounds(&self, position: usize) -> Bounds {
        self.boxes[position]
    }

    /// The positions of the boxes that meet `query`, ascending.
    pub fn intersecting(&self, query: Bounds) -> Vec<usize> {
        let mut found = Vec::new();
        match &self.tree {
            _ if query.is_empty() => {}
            None => {
                found.extend((0..self.boxes.len()).filter(|&i| self.boxes[i].intersects(query)))
            }
            Some(tree) => {
                found.reserve(16);
                tree.search(query, &mut found);
                found.retain(|&i| self.boxes[i].intersects(query));
                found.sort_unstable();
            }
        }
        found
    }

    /// The items whose boxes meet `query`, in order. `items` has one for each box.
    pub fn select<'a, T>(
        &self,
        items: &'a [T],
        query: Bounds,
    ) -> impl Iterator<Item = &'a T> + use<'a, T> {
        self.intersecting(query).into_iter().map(|i| &items[i])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_what_a_scan_finds() {
        use crate::Xyz;
        let scattered = |i: u32| {
            let [x, y, z, size] = [7919, 104_729, 31, 613].map(|factor| f64::from(i * factor % 97));
            Bounds::of([
                Xyz::new(x, y, z / 9.0),
                Xyz::new(x + size * size / 200.0, y + 2.0, z / 9.0 + 1.0),
            ])
        };
        let boxes: Vec<Bounds> =
            (0..5000).map(|i| if i % 50 == 0 { Bounds::EMPTY } else { scattered(i) }).collect();
        let index = BoxIndex::new(boxes.iter().copied());
        for query in (0..97).map(|i| scattered(i).widened(3.0)) {
            assert_eq!(
                index.intersecting(query),
                Vec::from_iter((0..5000).filter(|&i| boxes[i].intersects(query)))
            );
        }
    }
}
