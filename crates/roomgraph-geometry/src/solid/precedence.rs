//! Decides which of two overlapping volumes keeps its shape. Exactly one of each pair does.
//!
//! The upper one keeps its floor. Of two at the same height, the smaller keeps its outline, so a
//! nested volume is cut out of the larger one and a sliver goes to one side.

use crate::solid::collection::{index, replace};
use crate::solid::overlap::{intrudes, overlaps};
use crate::{Shape, Volume, map_by_place};
use rayon::prelude::*;

/// Floors that differ by more than this (m) are on different storeys. A few steps are less.
pub const STACKED_RISE: f64 = 1.2;

/// For each solid, the indices of those that overlap it and have precedence.
///
/// Areas are compared to 0.01 m². Of two with equal areas, one for which `defers` is true has lower
/// precedence, and otherwise the later one.
pub fn rivals<T: AsRef<Volume> + Sync>(
    solids: &[T],
    defers: impl Fn(&T) -> bool + Sync,
) -> Vec<Vec<usize>> {
    rivals_by(solids, defers, overlaps)
}

fn rivals_by<T: AsRef<Volume> + Sync>(
    solids: &[T],
    defers: impl Fn(&T) -> bool + Sync,
    collide: fn(&Volume, &Volume) -> bool,
) -> Vec<Vec<usize>> {
    let (index, volume) = (index(solids), |i: usize| solids[i].as_ref());
    let rank =
        |i: usize| ((volume(i).footprint().area() * 100.0).round() as i64, defers(&solids[i]), i);
    let ranks: Vec<_> = (0..solids.len()).into_par_iter().map(rank).collect();
    let beats = |a: usize, b: usize| {
        let rise = volume(a).floor() - volume(b).floor();
        if rise.abs() > STACKED_RISE { rise > 0.0 } else { ranks[a] < ranks[b] }
    };
    let rivals = |i: usize| {
        let mut near = index.intersecting(volume(i).bounds());
        near.retain(|&j| j != i && beats(j, i) && collide(volume(i), volume(j)));
        near.shrink_to_fit();
        near
    };
    map_by_place(solids.len(), |i| index.bounds(i), rivals)
}

/// Removes the slight overlaps that reshaping leaves. No solid is lost or divided.
pub fn trim<T: AsRef<Volume> + AsMut<Volume> + Sync>(
    solids: &mut [T],
    defers: impl Fn(&T) -> bool + Sync,
) {
    let trimmed = |(solid, rivals): (&T, Vec<usize>)| {
        let cuts = rivals.iter().flat_map(|&j| solids[j].as_ref().prisms());
        (!rivals.is_empty()).then(|| solid.as_ref().without(cuts).into_iter().next())?
    };
    let changes = solids.par_iter().zip(rivals_by(solids, defers, intrudes)).map(trimmed).collect();
    replace(solids, changes);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_smaller_and_the_upper_have_precedence() {
        use crate::Prism;
        use crate::primitives::polygon::rectangle;
        let solid = |x: f64, z: f64| Volume::from(Prism::flat(rectangle(0., 0., x, 4.), z, z + 3.));
        let found = rivals(&[solid(8., 0.), solid(2., 0.), solid(9., 2.)], |_| false);
        assert_eq!(found, [vec![1, 2], vec![2], vec![]]);
    }
}
