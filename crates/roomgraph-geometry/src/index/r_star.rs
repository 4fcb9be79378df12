//! The same tree from `rstar`, which the benchmark compares ours with.

use crate::Bounds;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

pub(super) struct Tree(RTree<GeomWithData<Rectangle<[f64; 3]>, usize>>);

fn envelope(bounds: Bounds) -> AABB<[f64; 3]> {
    AABB::from_corners(bounds.min.to_array(), bounds.max.to_array())
}

impl Tree {
    pub fn new(boxes: &[Bounds]) -> Self {
        let filled = boxes.iter().enumerate().filter(|(_, bounds)| !bounds.is_empty());
        let entries = filled.map(|(i, bounds)| GeomWithData::new(envelope(*bounds).into(), i));
        Self(RTree::bulk_load(entries.collect()))
    }

    pub fn search(&self, query: Bounds, found: &mut Vec<usize>) {
        let _ = self.0.locate_in_envelope_intersecting_int(envelope(query), |entry| {
            found.push(entry.data);
            std::ops::ControlFlow::<()>::Continue(())
        });
    }
}
