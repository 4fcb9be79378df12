//! Finds, among many boxes, those that meet a given one.
//!
//! It is a packed R-tree: the boxes are sorted by size and then along a Z-order curve, and every
//! few share a parent. Unlike `rstar`'s bulk load, that does not mind a site that is far wider than
//! high, or a corridor among doors.
//!
//! ```
//! use roomgraph_geometry::{Bounds, BoxIndex, xy};
//! let strip = |from, to| Bounds::flat([xy(from, 0.), xy(to, 1.)]);
//! let index = BoxIndex::new((0..999).map(f64::from).map(|x| strip(x, x + 1.)));
//! assert_eq!(index.meeting(strip(500.5, 502.)), [500, 501, 502]);
//! ```

use crate::Bounds;
use rayon::prelude::*;

const CHILDREN: usize = 8;
/// Up to this many boxes, a scan beats building a tree.
const SCAN_LIMIT: usize = 32;
/// With fewer boxes than this, a second thread costs more than it saves.
pub(crate) const GRAIN: usize = 4096;
/// The bits of each coordinate in a sort key. Those above them hold the size.
const BITS: u32 = 20;

pub struct BoxIndex {
    /// The boxes, then their parents, and so on up.
    tiers: Vec<Vec<Bounds>>,
    /// The position that each box was given at; none if they are in that order.
    positions: Vec<u32>,
}

impl BoxIndex {
    pub fn new(boxes: impl IntoIterator<Item = Bounds>) -> Self {
        Self::of(boxes.into_iter().collect())
    }

    pub fn of(boxes: Vec<Bounds>) -> Self {
        if boxes.len() <= SCAN_LIMIT {
            return Self { tiers: vec![boxes], positions: Vec::new() };
        }
        let whole =
            boxes.par_iter().with_min_len(GRAIN).copied().reduce(|| Bounds::EMPTY, Bounds::join);
        let keyed = boxes
            .par_iter()
            .with_min_len(GRAIN)
            .enumerate()
            .map(|(i, own)| (key(*own, whole), i as u32));
        let mut order: Vec<(u64, u32)> = keyed.collect();
        order.par_sort_unstable();
        let mut tiers: Vec<Vec<Bounds>> =
            vec![order.par_iter().with_min_len(GRAIN).map(|&(_, i)| boxes[i as usize]).collect()];
        while let Some(below) = tiers.last().filter(|tier| tier.len() > CHILDREN) {
            let parents = below
                .par_chunks(CHILDREN)
                .with_min_len(GRAIN)
                .map(|children| children.iter().copied().fold(Bounds::EMPTY, Bounds::join));
            tiers.push(parents.collect());
        }
        Self { tiers, positions: order.into_iter().map(|(_, i)| i).collect() }
    }

    /// The positions of the boxes that meet `query`, ascending.
    pub fn meeting(&self, query: Bounds) -> Vec<usize> {
        let (mut found, top) = (Vec::new(), self.tiers.len() - 1);
        if !query.is_empty() {
            self.search(top, 0, &self.tiers[top], &query, &mut found);
            found.sort_unstable();
        }
        found
    }

    /// `boxes` are those of a tier from `first` on.
    fn search(
        &self,
        tier: usize,
        first: usize,
        boxes: &[Bounds],
        query: &Bounds,
        found: &mut Vec<usize>,
    ) {
        // Without branches, which would be guessed wrong half the time.
        let meets = |own: &Bounds| {
            (own.min.x <= query.max.x)
                & (own.min.y <= query.max.y)
                & (own.min.z <= query.max.z)
                & (own.max.x >= query.min.x)
                & (own.max.y >= query.min.y)
                & (own.max.z >= query.min.z)
        };
        let mut hits =
            boxes.iter().enumerate().fold(0u32, |hits, (k, own)| hits | u32::from(meets(own)) << k);
        while hits != 0 {
            let k = hits.trailing_zeros() as usize;
            hits &= hits - 1;
            if let Some(below) = tier.checked_sub(1).map(|tier| &self.tiers[tier]) {
                let start = (first + k) * CHILDREN;
                self.search(
                    tier - 1,
                    start,
                    &below[start..below.len().min(start + CHILDREN)],
                    query,
                    found,
                );
            } else if !boxes[k].is_empty() {
                found.reserve(16);
                found.push(self.positions.get(first + k).map_or(k, |&position| position as usize));
            }
        }
    }
}

fn key(own: Bounds, whole: Bounds) -> u64 {
    let longest = |bounds: Bounds| bounds.size().x.max(bounds.size().y).max(bounds.size().z);
    let steps = f64::from((1u32 << BITS) - 1) / longest(whole);
    let [x, y, z] = ((own.centre() - whole.min) * steps)
        .to_array()
        .map(|v| spread((v as u64).min((1 << BITS) - 1)));
    // Boxes under 16 m are of the first size, and each further size is eight times as large.
    let size = u64::from(((longest(own) / 2.0) as u32).max(1).ilog2() / 3);
    size << (3 * BITS) | z << 2 | y << 1 | x
}

/// The bits of the number, with two zeros between each and the next.
fn spread(number: u64) -> u64 {
    let steps = [
        (32, 0x001f_0000_0000_ffff),
        (16, 0x001f_0000_ff00_00ff),
        (8, 0x100f_00f0_0f00_f00f),
        (4, 0x10c3_0c30_c30c_30c3),
        (2, 0x1249_2492_4924_9249),
    ];
    steps.into_iter().fold(number, |bits, (shift, mask)| (bits | bits << shift) & mask)
}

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
        (0..700).map(|i| if i % 50 == 0 { Bounds::EMPTY } else { scattered(i) }).collect();
    let index = BoxIndex::new(boxes.iter().copied());
    for query in (0..97).map(|i| scattered(i).widened(3.0)) {
        assert_eq!(
            index.meeting(query),
            Vec::from_iter((0..700).filter(|&i| boxes[i].meets(query)))
        );
    }
}
