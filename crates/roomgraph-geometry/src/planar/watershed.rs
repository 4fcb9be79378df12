//! Divides a polygon among seed points along short straight cuts, by a watershed cut (seeded
//! Kruskal).
//!
//! Candidate cuts extend the edges at reflex vertices, or run midway between two seeds. They are
//! removed from the longest to the shortest, unless that would put two seeds in one piece.
//!
//! ```
//! use roomgraph_geometry::{Shape, primitives::polygon::from_points, planar::watershed::watershed, xy};
//! let room = [(0., 0.), (9., 0.), (9., 1.), (4., 1.), (4., 4.), (0., 4.)];
//! let pieces = watershed(&from_points(room.map(|(x, y)| xy(x, y))), &[xy(1., 2.), xy(5., 0.5)]);
//! assert_eq!(pieces.iter().map(|(piece, _)| piece.area().round()).collect::<Vec<_>>(), [16.0, 5.0]);
//! ```

use crate::planar::arrangement::Arrangement;
use crate::primitives::vector::least;
use crate::tolerance::{SURVEY, WELD};
use crate::{Bounds, BoxIndex, Polygon, Segment, Shape, Vector, Xy};
use petgraph::unionfind::UnionFind;

/// Only this many of the shortest cuts from corners are tried, as each may cross all the others.
const MOST_CUTS: usize = 200;

/// A shorter edge (m) is a detail, and is not carried on.
const SHORTEST_EDGE: f64 = 0.08;

/// A cut keeps this far (m) from each point, and from the cuts that run beside it.
const CLEARANCE: f64 = 0.3;

/// A cut that starts at no corner counts as this many times as long, and this much (m) more.
const ARBITRARY: (f64, f64) = (1.5, 1.0);

/// A cut counts as longer by this share of its distance from the first seed. Of equal cuts, the same
/// one then wins however the polygon is turned.
const TIE: f64 = 1e-3;

/// The pieces, each with the index of its seed. Seeds that no cut separates share one piece, which
/// has the index of the first.
pub fn watershed(polygon: &Polygon, seeds: &[Xy]) -> Vec<(Polygon, usize)> {
    let cuts = cuts(polygon, seeds);
    let lines = cuts.iter().map(|(cut, _)| cut.lengthened(WELD));
    let arrangement = Arrangement::new(polygon.edges().chain(lines), WELD);
    let covers = arrangement.covers(&[polygon]);
    let inside = || (0..covers.len()).filter(|&region| !covers[region].is_empty());
    let plans = inside().filter_map(|region| {
        Some((region, arrangement.polygon(arrangement.outlines(&[region]).first()?)?))
    });
    let mut owners: Vec<Option<usize>> = vec![None; covers.len()];
    for (region, plan) in plans {
        owners[region] = seeds.iter().position(|&seed| plan.contains_point(seed));
    }
    let index = BoxIndex::new(cuts.iter().map(|(cut, _)| Bounds::of_segment(*cut)));
    let border = |border: crate::planar::arrangement::Border| {
        let right = border.right.filter(|&right| right > border.left)?;
        let middle = arrangement.segment(&border).middle();
        let near = index.intersecting(Bounds::flat([middle]).widened(SURVEY));
        let cut = least(near, |&i| cuts[i].0.distance(middle));
        let length = arrangement.segment(&border).length();
        let is_inside = !covers[border.left].is_empty() && !covers[right].is_empty();
        is_inside.then_some((cut, [border.left, right], length))
    };
    let mut borders: Vec<_> = arrangement.borders().filter_map(border).collect();
    let cost = |cut: Option<usize>| cut.map_or(f64::MAX, |i| cuts[i].1);
    borders.sort_by(|a, b| cost(b.0).total_cmp(&cost(a.0)).then(a.0.cmp(&b.0)));
    let mut basins = Basins { joined: UnionFind::new(covers.len()), owners };
    for whole in borders.chunk_by(|a, b| a.0 == b.0) {
        let mut without = basins.clone();
        if whole.iter().all(|border| without.join(border.1)) {
            basins = without;
        }
    }
    // The cuts that stay also cross other pieces, and close in some that have no point.
    borders.sort_by(|a, b| b.2.total_cmp(&a.2));
    borders.iter().for_each(|border| _ = basins.join(border.1));
    let Basins { joined, owners } = basins;
    let piece = |seed: usize| {
        let regions = Vec::from_iter(inside().filter(|&r| owners[joined.find(r)] == Some(seed)));
        Some((arrangement.unpinched(arrangement.outlines(&regions).first()?)?, seed))
    };
    (0..seeds.len()).filter_map(piece).collect()
}

/// The regions that are one piece so far, and the point of each piece.
#[derive(Clone)]
struct Basins {
    joined: UnionFind<usize>,
    owners: Vec<Option<usize>>,
}

impl Basins {
    /// Merges two basins. Returns false, and changes nothing, if they have different seeds.
    fn join(&mut self, [a, b]: [usize; 2]) -> bool {
        let [owner, other] = [a, b].map(|region| self.owners[self.joined.find_mut(region)]);
        let is_free = owner.is_none() || other.is_none() || owner == other;
        if is_free {
            self.joined.union(a, b);
            self.owners[self.joined.find_mut(a)] = owner.or(other);
        }
        is_free
    }
}

/// Each with its cost.
fn cuts(polygon: &Polygon, seeds: &[Xy]) -> Vec<(Segment, f64)> {
    let span = polygon.bounds().size().length();
    let reach = |from: Xy, way: Xy| {
        let ray = Segment::new(from + way * SURVEY, from + way * span);
        // A ray that grazes a corner ends there, whichever way it is rounded.
        let hits = polygon.edges().filter_map(|edge| ray.crossing(edge.lengthened(WELD / 2.0)));
        least(hits, |hit| hit.distance(from))
    };
    let inner = polygon.corners().filter(|&[a, b, c]| (b - a).unit().cross((c - b).unit()) < -0.3);
    let edges = inner.flat_map(|[a, b, c]| [Segment::new(a, b), Segment::new(c, b)]);
    let carried_on = (edges.filter(|edge| edge.length() >= SHORTEST_EDGE))
        .filter_map(|edge| Some(Segment::new(edge.b, reach(edge.b, edge.direction())?)));
    let mut from_corners: Vec<Segment> = carried_on.collect();
    from_corners.retain(|cut| seeds.iter().all(|&seed| cut.distance(seed) >= CLEARANCE));
    let bias = |cut: Segment| seeds.first().map_or(0.0, |&seed| TIE * cut.middle().distance(seed));
    from_corners.sort_by(|a, b| (a.length() + bias(*a)).total_cmp(&(b.length() + bias(*b))));
    let mut cuts: Vec<(Segment, f64)> = Vec::new();
    for cut in from_corners {
        let is_beside = |(other, _): &(Segment, f64)| {
            other.distance(cut.a).max(other.distance(cut.b)) < CLEARANCE
        };
        if cuts.len() < MOST_CUTS && !cuts.iter().any(is_beside) {
            // A label stands in the middle of its room, and not at its edge.
            let nearest = seeds.iter().map(|&seed| cut.distance(seed)).fold(f64::MAX, f64::min);
            cuts.push((cut, cut.length() * (1.0 + 2.0 * CLEARANCE / nearest) + bias(cut)));
        }
    }
    let Some(axis) = least(polygon.edges(), |edge| -edge.length()).map(Segment::direction) else {
        return cuts;
    };
    // Each point is parted from the nearest of those before it, and of those after it.
    for (i, &seed) in seeds.iter().enumerate() {
        for others in [&seeds[..i], &seeds[i + 1..]] {
            let Some(&other) = least(others, |other| other.distance(seed)) else { continue };
            let (middle, apart) = (seed.lerp(other, 0.5), other - seed);
            let way =
                if apart.dot(axis).abs() > apart.cross(axis).abs() { axis.left() } else { axis };
            let ends = reach(middle, way).zip(reach(middle, -way));
            if let Some((a, b)) = ends.filter(|_| polygon.contains_point(middle)) {
                let cut = Segment::new(a, b);
                cuts.push((cut, ARBITRARY.0 * cut.length() + ARBITRARY.1 + bias(cut)));
            }
        }
    }
    cuts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_plain_room_is_cut_midway_between_its_points() {
        let seeds = [1., 3., 9.].map(|x| crate::xy(x, x / 4.));
        let pieces = watershed(&crate::primitives::polygon::rectangle(0., 0., 10., 3.), &seeds);
        assert_eq!(Vec::from_iter(pieces.iter().map(|(p, _)| p.area().round())), [6., 12., 12.]);
    }
}

#[test]
fn a_turned_polygon_is_cut_in_the_same_place() {
    use crate::primitives::polygon::from_points;
    use crate::xy;
    // Two rooms, joined by a passage with the same width at both ends.
    let corners = [
        (0., 0.),
        (4., 0.),
        (4., 1.5),
        (6., 1.5),
        (6., 0.),
        (10., 0.),
        (10., 4.),
        (6., 4.),
        (6., 2.5),
        (4., 2.5),
        (4., 4.),
        (0., 4.),
    ];
    for angle in [0.0, 0.6, 2.0, 3.5, 5.1_f64] {
        let turned = |(x, y): (f64, f64)| {
            xy(angle.cos(), angle.sin()) * x + xy(-angle.sin(), angle.cos()) * y
        };
        let pieces =
            watershed(&from_points(corners.map(turned)), &[(2., 2.), (8., 2.)].map(turned));
        assert_eq!(
            Vec::from_iter(pieces.iter().map(|(piece, _)| piece.area().round())),
            [16.0, 18.0]
        );
    }
}
