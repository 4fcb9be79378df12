//! Sorts boxes along a Z-order (Morton) curve, so that nearby boxes are close in the list.

use crate::primitives::vector::greater;
use crate::{Bounds, Xyz};
use rayon::prelude::*;

/// With fewer boxes than this, a second thread costs more than it saves.
pub(crate) const GRAIN: usize = 4096;

/// The bits of each coordinate in a sort key. Those above them hold the size.
const BITS: u32 = 20;

/// A list is shuffled if most of so many items lie further than this (m) from the next.
const SAMPLES: usize = 64;
const FAR: f64 = 50.0;

/// A thread takes at most this many items at a time, so that a cluster of expensive items is shared
/// between threads.
const SHARE: usize = 256;

/// The key and position of each box, by size and then along the curve.
pub(super) fn sorted(boxes: &[Bounds]) -> Vec<(u64, u32)> {
    let all = boxes.par_iter().with_min_len(GRAIN);
    let whole = all.clone().copied().reduce(|| Bounds::EMPTY, Bounds::join);
    let steps = f64::from((1u32 << BITS) - 1) / longest(whole);
    let mut order: Vec<(u64, u32)> =
        all.enumerate().map(|(i, bounds)| (key(*bounds, whole.min, steps), i as u32)).collect();
    order.par_sort_unstable_by_key(|(key, _)| *key);
    order
}

/// Maps `work` over `0..count` in parallel, and returns the results in order. Spatially scattered
/// items are processed in Z-order, for cache locality.
pub fn map_by_place<T: Send>(
    count: usize,
    place: impl Fn(usize) -> Bounds + Sync,
    work: impl Fn(usize) -> T + Sync,
) -> Vec<T> {
    let is_far = |&i: &usize| (place(i).centre() - place(i + 1).centre()).length() > FAR;
    let samples = (0..SAMPLES).map(|k| k * count / SAMPLES);
    if count < GRAIN || samples.filter(is_far).count() < SAMPLES / 2 {
        return (0..count).into_par_iter().with_max_len(SHARE).map(&work).collect();
    }
    let centres = (0..count).into_par_iter().map(|i| Bounds::of([place(i).centre()]));
    let mut order = sorted(&centres.collect::<Vec<_>>());
    let mut results: Vec<T> =
        order.par_iter().with_max_len(SHARE).map(|&(_, i)| work(i as usize)).collect();
    for i in 0..count {
        while let home = order[i].1 as usize
            && home != i
        {
            results.swap(i, home);
            order.swap(i, home);
        }
    }
    results
}

fn longest(bounds: Bounds) -> f64 {
    let Xyz { x, y, z } = bounds.size();
    greater(greater(x, y), z)
}

/// The curve starts at `origin`, and has so many steps in a metre.
fn key(bounds: Bounds, origin: Xyz, steps: f64) -> u64 {
    let place = ((bounds.centre() - origin) * steps).to_array();
    let [x, y, z] = place.map(|v| spread(u64::from((v as u32).min((1 << BITS) - 1))));
    // Boxes under 16 m are of the first size, and each further size is eight times as large.
    let size = u64::from(((longest(bounds) / 2.0) as u32).max(1).ilog2() / 3);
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_are_in_the_order_of_a_shuffled_list() {
        let place = |i: usize| Bounds::flat([crate::xy((i * 7919 % 5000) as f64, 0.)]);
        assert_eq!(map_by_place(5000, place, |i| i), Vec::from_iter(0..5000));
    }
}
