//! Finds the faces that two volumes share, without computing all contacts. Only volumes with many
//! sides get a spatial index.

use crate::contacts::contact::seen_from;
use crate::contacts::side::{Side, Sides, sides_of};
use crate::index::SCAN_LIMIT;
use crate::primitives::plane::Span;
use crate::tolerance::SURVEY;
use crate::{Bounds, Segment, Volume};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

pub struct Outlines<'a> {
    volumes: Vec<&'a Volume>,
    /// The indexed sides of the volumes that have many.
    indexed: FxHashMap<usize, Sides>,
}

impl<'a> Outlines<'a> {
    pub fn new(volumes: Vec<&'a Volume>) -> Self {
        let many =
            volumes.par_iter().enumerate().filter(|(_, volume)| volume.side_count() > SCAN_LIMIT);
        Self { indexed: many.map(|(i, volume)| (i, Sides::new(&[volume]))).collect(), volumes }
    }

    /// The sides of a volume that reach over an area, at any height.
    pub fn near(&self, owner: usize, area: Bounds) -> Vec<Side> {
        if let Some(sides) = self.indexed.get(&owner) {
            let near = sides.near(area.with_heights(f64::NEG_INFINITY, f64::INFINITY));
            return near.into_iter().map(|i| Side { owner, ..sides.all[i] }).collect();
        }
        let mut near = Vec::with_capacity(8);
        let all = sides_of(self.volumes[owner], owner);
        all.filter(|side| side.segment.box_meets(area)).for_each(|side| near.push(side));
        near
    }

    /// The faces in which two volumes touch, with the first on their left. The result includes at
    /// least those that overlap `area` in plan.
    pub fn shared(&self, [a, b]: [usize; 2], area: Bounds) -> Vec<(Segment, Span)> {
        let is_first = self.volumes[a].side_count() <= self.volumes[b].side_count();
        let [from, to] = if is_first { [a, b] } else { [b, a] };
        let mut all = self.near(from, area.widened(SURVEY));
        let (count, boxes) = (all.len(), all.iter().map(|side| Bounds::of_segment(side.segment)));
        all.extend(self.near(to, boxes.fold(Bounds::EMPTY, Bounds::join).widened(SURVEY)));
        let starts = vec![0, count, all.len()];
        let sides = Sides::listed(all, starts);
        seen_from(&sides, [0, 1], SURVEY).map(|contact| contact.face(&sides, a)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_rooms_share_the_wall_between_them() {
        use crate::primitives::polygon::rectangle;
        use crate::{Prism, xy};
        let rooms = [rectangle(0., 0., 4., 4.), rectangle(4., 1., 8., 9.)];
        let rooms = rooms.map(|plan| Volume::from(Prism::flat(plan, 0., 3.)));
        let outlines = Outlines::new(rooms.iter().collect());
        let near = |x: f64| outlines.shared([1, 0], Bounds::flat([xy(x, 2.)]));
        assert_eq!(near(4.), [(Segment::new(xy(4., 4.), xy(4., 1.)), Span::flat(0., 3.))]);
        assert_eq!(near(6.), []);
    }
}
