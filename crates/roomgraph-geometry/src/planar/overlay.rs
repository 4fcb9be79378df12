//! Polygon overlay, computed on a snap-noded planar arrangement.
//!
//! The pieces do not overlap, and each is covered by the same polygons throughout. Outlines closer
//! than the tolerance are merged, so polygons that were meant to meet leave no sliver.
//!
//! ```
//! use roomgraph_geometry::{Shape, planar::overlay::overlay, primitives::polygon::rectangle};
//! let (a, b) = (rectangle(0., 0., 3., 1.), rectangle(2., 0., 6., 1.));
//! let pieces = overlay(&[&a, &b], 0.02).into_iter().map(|(piece, covers)| (piece.area(), covers));
//! assert_eq!(pieces.collect::<Vec<_>>(), [(2.0, vec![0]), (1.0, vec![0, 1]), (3.0, vec![1])]);
//! ```

use crate::planar::arrangement::Arrangement;
use crate::{BoxIndex, Polygon, Shape};
use itertools::Itertools;
use petgraph::unionfind::UnionFind;
use rayon::prelude::*;
use std::collections::BTreeMap;

/// Each piece with the positions of the polygons that cover it, in the order of those.
pub fn overlay(polygons: &[&Polygon], tolerance: f64) -> Vec<(Polygon, Vec<usize>)> {
    let index = BoxIndex::new(polygons.iter().map(|polygon| polygon.bounds()));
    let mut joined = UnionFind::<usize>::new(polygons.len());
    for (i, polygon) in polygons.iter().enumerate() {
        let near = index.intersecting(polygon.bounds().widened(tolerance));
        near.into_iter().for_each(|j| _ = joined.union(i, j));
    }
    let order = (0..polygons.len()).sorted_by_key(|&i| joined.find(i)).collect_vec();
    let of_cluster = |members: &[usize]| {
        let cluster: Vec<&Polygon> = members.iter().map(|&i| polygons[i]).collect();
        let arrangement =
            Arrangement::new(cluster.iter().flat_map(|polygon| polygon.edges()), tolerance);
        let mut groups: BTreeMap<Vec<usize>, Vec<usize>> = BTreeMap::new();
        let covers = arrangement.covers(&cluster).into_iter().enumerate();
        for (region, cover) in covers.filter(|(_, cover)| !cover.is_empty()) {
            groups.entry(cover.into_iter().map(|i| members[i]).collect()).or_default().push(region);
        }
        let pieces = |(cover, regions): (&Vec<usize>, &Vec<usize>)| {
            let plans = arrangement.pieces(regions).filter(|plan| plan.mean_width() >= tolerance);
            plans.map(|plan| (plan, cover.clone())).collect_vec()
        };
        groups.par_iter().flat_map_iter(pieces).collect::<Vec<_>>()
    };
    let mut pieces: Vec<_> =
        order.par_chunk_by(|&a, &b| joined.equiv(a, b)).flat_map_iter(of_cluster).collect();
    pieces.sort_by(|a, b| a.1.cmp(&b.1));
    pieces
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::primitives::polygon::rectangle;

    #[test]
    fn an_overlap_thinner_than_the_tolerance_leaves_no_sliver() {
        let (a, b) = (rectangle(0., 0., 3., 1.), rectangle(2.99, 0., 6., 1.));
        let covers = |tolerance: f64| {
            Vec::from_iter(overlay(&[&a, &b], tolerance).into_iter().map(|(_, cover)| cover))
        };
        assert_eq!(covers(0.02), [[0], [1]]);
        assert_eq!(covers(0.002), [vec![0], vec![0, 1], vec![1]]);
    }
}
