//! Gives floors and ceilings that nearly meet one height, for [`crate::solid::conform`].

use crate::solid::conform::Solid;
use crate::tolerance::{SURVEY, WELD};
use crate::{Bounds, BoxIndex, Plane, Prism, Shape, Xy, Xyz};
use petgraph::unionfind::UnionFind;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

/// A solid, one of its prisms, and 0 for the floor of that or 1 for its ceiling.
type Lid = [usize; 3];

/// For each of so many items, the first of those that the pairs tie it to.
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

/// The lids that have to move, each with its new plane. A floor keeps its height.
pub(crate) fn levelled(
    solids: &[Solid],
    written: &(impl Fn(Xyz) -> Xyz + Sync),
) -> FxHashMap<Lid, Plane> {
    let prism = |[solid, i, _]: Lid| &solids[solid].prisms[i];
    let lids = || {
        let of_kind = |k: usize| {
            let own = solids.par_iter().enumerate();
            own.flat_map_iter(move |(solid, own)| (0..own.prisms.len()).map(move |i| [solid, i, k]))
        };
        of_kind(0).chain(of_kind(1)).filter(|&lid| plane(prism(lid), lid[2]).steepness() == 0.0)
    };
    let height = |lid: Lid| written(Xyz::new(0., 0., plane(prism(lid), lid[2]).z(Xy::zero()))).z;
    // Few heights have another so near, and only the lids at those are looked at.
    let all: FxHashSet<u64> = lids()
        .fold(FxHashSet::default, |mut all, lid| {
            all.insert(height(lid).to_bits().swap_bytes());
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
    let is_close = |&lid: &Lid| close.binary_search_by(|z| z.total_cmp(&height(lid))).is_ok();
    let lids: Vec<Lid> = lids().filter(is_close).collect();
    let bounds = |lid: Lid, margin: f64| -> Bounds {
        prism(lid).plan.bounds().with_heights(height(lid) - margin, height(lid) + margin)
    };
    let index = BoxIndex::new(lids.iter().map(|&lid| bounds(lid, 0.0)));
    let meet = |a: Lid, b: Lid| match a[0] == b[0] {
        true => (height(a) - height(b)).abs() < SURVEY / 2.0 + WELD / 8.0,
        false => a[2] != b[2] && solids[a[0]].group == solids[b[0]].group,
    };
    let pairs = lids.par_iter().enumerate().flat_map_iter(|(i, &own)| {
        let near = index.intersecting(bounds(own, SURVEY).widened(WELD)).into_iter();
        let (lids, meet) = (&lids, &meet);
        near.filter(move |&j| i < j && meet(own, lids[j])).map(move |j| [i, j])
    });
    let moves = lids.iter().zip(leaders(lids.len(), pairs.collect()));
    let moves = moves.map(|(&own, leader)| (own, height(lids[leader])));
    let moves =
        moves.filter(|&(own, z)| z != height(own) && (z - height(own)).abs() < 2.0 * SURVEY);
    moves.map(|(own, z)| (own, Plane::flat(z))).collect()
}
