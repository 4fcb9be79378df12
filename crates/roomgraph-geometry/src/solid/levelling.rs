//! Snaps nearly coincident floors and ceilings (caps) to one height, by single-linkage clustering.

use crate::tolerance::{SURVEY, WELD};
use crate::{Bounds, BoxIndex, Plane, Prism, Shape, Xy, Xyz};
use petgraph::unionfind::UnionFind;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

/// The prisms of one solid. Only solids of one group have to meet.
#[derive(Clone, Copy)]
pub struct Solid<'a> {
    pub prisms: &'a [Prism],
    pub group: usize,
}

/// A solid, one of its prisms, and 0 for the floor of that or 1 for its ceiling.
type Cap = [usize; 3];

/// For each of `count` items, the least index in its connected component.
pub(crate) fn leaders(count: usize, pairs: Vec<[usize; 2]>) -> Vec<usize> {
    let mut sets = UnionFind::<usize>::new(count);
    pairs.into_iter().for_each(|[a, b]| _ = sets.union(a, b));
    let mut first = vec![usize::MAX; count];
    (0..count).rev().for_each(|i| first[sets.find(i)] = i);
    (0..count).map(|i| first[sets.find(i)]).collect()
}

fn plane(prism: &Prism, k: usize) -> Plane {
    [prism.span.floor, prism.span.ceiling][k]
}

/// The caps that have to move, each with its new plane. Ceilings move to floors.
pub(crate) fn levelled(
    solids: &[Solid],
    written: &(impl Fn(Xyz) -> Xyz + Sync),
) -> FxHashMap<Cap, Plane> {
    let prism = |[solid, i, _]: Cap| &solids[solid].prisms[i];
    let caps = || {
        let of_kind = |k: usize| {
            let of_solid =
                move |solid: usize| (0..solids[solid].prisms.len()).map(move |i| [solid, i, k]);
            (0..solids.len()).into_par_iter().flat_map_iter(of_solid)
        };
        of_kind(0).chain(of_kind(1)).filter(|&cap| plane(prism(cap), cap[2]).steepness() == 0.0)
    };
    let height = |cap: Cap| written(Xyz::new(0., 0., plane(prism(cap), cap[2]).z(Xy::zero()))).z;
    // Few heights have another so near, and only the caps at those are looked at.
    let all: FxHashSet<u64> = caps()
        .fold(FxHashSet::default, |mut all, cap| {
            all.insert(height(cap).to_bits().swap_bytes());
            all
        })
        .flatten_iter()
        .collect();
    let mut all = Vec::from_iter(all.into_iter().map(|bits| f64::from_bits(bits.swap_bytes())));
    all.sort_by(f64::total_cmp);
    let close = all.windows(2).filter(|pair| pair[1] - pair[0] < SURVEY).flatten();
    let close = Vec::from_iter(close.copied());
    if close.is_empty() {
        return FxHashMap::default();
    }
    let is_close = |&cap: &Cap| close.binary_search_by(|z| z.total_cmp(&height(cap))).is_ok();
    let caps: Vec<Cap> = caps().filter(is_close).collect();
    let bounds = |cap: Cap, margin: f64| -> Bounds {
        prism(cap).plan.bounds().with_heights(height(cap) - margin, height(cap) + margin)
    };
    let index = BoxIndex::new(caps.iter().map(|&cap| bounds(cap, 0.0)));
    let meet = |a: Cap, b: Cap| match a[0] == b[0] {
        true => (height(a) - height(b)).abs() < SURVEY / 2.0 + WELD / 8.0,
        false => a[2] != b[2] && solids[a[0]].group == solids[b[0]].group,
    };
    let pairs = caps.par_iter().enumerate().flat_map_iter(|(i, &cap)| {
        let near = index.intersecting(bounds(cap, SURVEY).widened(WELD)).into_iter();
        let (caps, meet) = (&caps, &meet);
        near.filter(move |&j| i < j && meet(cap, caps[j])).map(move |j| [i, j])
    });
    let moves = caps.iter().zip(leaders(caps.len(), pairs.collect()));
    let moves = moves.map(|(&cap, leader)| (cap, height(caps[leader])));
    let moves =
        moves.filter(|&(cap, z)| z != height(cap) && (z - height(cap)).abs() < 2.0 * SURVEY);
    moves.map(|(cap, z)| (cap, Plane::flat(z))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::primitives::polygon::rectangle;

    #[test]
    fn a_ceiling_moves_to_the_floor_just_above_it() {
        let storeys = [(0., 2.995), (3., 6.)]
            .map(|(low, high)| [Prism::flat(rectangle(0., 0., 4., 4.), low, high)]);
        let solids = storeys.each_ref().map(|prisms| Solid { prisms, group: 0 });
        assert_eq!(
            Vec::from_iter(levelled(&solids, &|point| point)),
            [([0, 0, 1], Plane::flat(3.))]
        );
    }

    #[test]
    fn a_component_is_led_by_its_first_item() {
        assert_eq!(leaders(5, vec![[4, 3], [3, 1]]), [0, 1, 2, 1, 1]);
    }
}
