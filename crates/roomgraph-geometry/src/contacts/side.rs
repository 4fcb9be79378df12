//! The vertical faces of many volumes, in one spatial index.

use crate::index::{GRAIN, SCAN_LIMIT};
use crate::primitives::plane::Span;
use crate::tolerance::SURVEY;
use crate::{Bounds, BoxIndex, Segment, Volume, map_by_place};
use rayon::prelude::*;
use std::ops::Range;

/// The sides of a volume with at most this many share one index query.
const FEW: usize = 8;

/// An upright face of a volume, with the inside on its left.
#[derive(Clone, Copy, Debug)]
pub struct Side {
    pub segment: Segment,
    pub span: Span,
    /// The position of the volume.
    pub owner: usize,
}

impl Side {
    pub fn heights(&self) -> (f64, f64) {
        let ((a0, a1), (b0, b1)) =
            (self.span.heights(self.segment.a), self.span.heights(self.segment.b));
        (a0.min(b0), a1.max(b1).max(a0.min(b0)))
    }

    pub fn bounds(&self) -> Bounds {
        let (low, high) = self.heights();
        Bounds::of_segment(self.segment).with_heights(low, high)
    }
}

pub struct Sides {
    pub all: Vec<Side>,
    /// Where each volume's sides start in `all`, and where the last one's end.
    starts: Vec<usize>,
    index: BoxIndex,
}

impl Sides {
    pub fn new(volumes: &[&Volume]) -> Self {
        let ends = volumes.iter().scan(0, |count, volume| {
            *count += volume.side_count();
            Some(*count)
        });
        let starts: Vec<usize> = std::iter::once(0).chain(ends).collect();
        let from = |first: usize| {
            let owner = starts.partition_point(|&start| start <= first) - 1;
            let all = (owner..volumes.len()).flat_map(|owner| sides_of(volumes[owner], owner));
            all.skip(first - starts[owner])
        };
        let count = starts[volumes.len()];
        let Some(first) = from(0).next().filter(|_| count >= GRAIN) else {
            return Self::listed(from(0).collect(), starts);
        };
        let mut all: Vec<Side> = rayon::iter::repeat_n(first, count).collect();
        all.par_chunks_mut(GRAIN).enumerate().for_each(|(k, places)| {
            places.iter_mut().zip(from(k * GRAIN)).for_each(|(place, side)| *place = side);
        });
        let index = BoxIndex::of(all.par_iter().map(Side::bounds).collect());
        Self { all, starts, index }
    }

    pub(crate) fn listed(all: Vec<Side>, starts: Vec<usize>) -> Self {
        Self { index: BoxIndex::new(all.iter().map(Side::bounds)), all, starts }
    }

    /// The positions in `all` of one volume's sides.
    pub fn of(&self, owner: usize) -> Range<usize> {
        self.starts[owner]..self.starts[owner + 1]
    }

    /// The same as [`Self::near`], among the sides of one volume.
    pub(crate) fn near_of(&self, owner: usize, bounds: Bounds) -> Vec<usize> {
        let range = self.of(owner);
        match range.len() <= SCAN_LIMIT {
            true => range.filter(|&i| self.index.bounds(i).intersects(bounds)).collect(),
            false => self.near(bounds).into_iter().filter(|i| range.contains(i)).collect(),
        }
    }

    /// The positions in `all` of the sides whose boxes meet `bounds`.
    pub fn near(&self, bounds: Bounds) -> Vec<usize> {
        self.index.intersecting(bounds)
    }

    /// Calls `work` with each side and the sides within `margin` of it at the same height. The
    /// results are grouped by volume.
    pub(crate) fn with_neighbours<T: Send, I: IntoIterator<Item = T>>(
        &self,
        margin: f64,
        work: impl Fn(usize, &[usize]) -> I + Sync,
    ) -> Vec<Vec<T>> {
        let reach = |side: usize| reach(self.index.bounds(side), margin);
        let place = |owner: usize| self.of(owner).next().map_or(Bounds::EMPTY, reach);
        map_by_place(self.starts.len() - 1, place, |owner| {
            // One search serves all the sides of a plain room.
            let shared = (self.of(owner).len() <= FEW)
                .then(|| self.near(self.of(owner).map(reach).fold(Bounds::EMPTY, Bounds::join)));
            let (mut results, mut near) = (Vec::new(), Vec::new());
            for (side, reach) in self.of(owner).map(|side| (side, reach(side))) {
                near.clear();
                match &shared {
                    Some(all) => {
                        near.extend(all.iter().filter(|&&i| self.index.bounds(i).intersects(reach)))
                    }
                    None => near = self.near(reach),
                }
                results.extend(work(side, &near));
            }
            results
        })
    }
}

/// What lies within `margin` of a side's box, but neither over nor under it.
pub(crate) fn reach(side: Bounds, margin: f64) -> Bounds {
    side.widened(margin).with_heights(side.min.z + SURVEY, side.max.z - SURVEY)
}

pub(crate) fn sides_of(volume: &Volume, owner: usize) -> impl Iterator<Item = Side> {
    volume.sides().map(move |(segment, span)| Side { segment, span, owner })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sides_of_many_volumes_keep_their_order() {
        use crate::primitives::polygon::disc;
        use crate::{Prism, xy};
        let room = |i: u32| Volume::from(Prism::flat(disc(xy(f64::from(i) * 9., 0.), 4.), 0., 3.));
        let rooms = Vec::from_iter((0..100).map(room));
        let sides = Sides::new(&Vec::from_iter(&rooms));
        let each = rooms.iter().enumerate().flat_map(|(i, room)| sides_of(room, i));
        assert!(
            each.map(|s| (s.segment, s.owner)).eq(sides.all.iter().map(|s| (s.segment, s.owner)))
        );
    }
}
