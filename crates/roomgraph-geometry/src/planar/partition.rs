//! Splits a polygon along lines, or a volume among polygons. The parts cover the whole exactly
//! once.
//!
//! The parts are faces of a planar arrangement. Slivers are eliminated by merging each into the
//! neighbour with the longest shared border.
//!
//! ```
//! use roomgraph_geometry::{Segment, Shape, planar::partition::pieces, primitives::polygon::rectangle, xy};
//! let cuts = [4.0, 8.9].map(|x| Segment::new(xy(x, 0.), xy(x, 2.)));
//! let mut areas: Vec<f64> = pieces(&rectangle(0., 0., 9., 2.), &cuts).iter().map(|p| p.area()).collect();
//! areas.sort_by(f64::total_cmp);
//! assert_eq!(areas, [8.0, 10.0]);
//! ```

use crate::planar::arrangement::Arrangement;
use crate::primitives::vector::least;
use crate::solid::combine::{columns, volumes};
use crate::tolerance::WELD;
use crate::{Polygon, Prism, Segment, Shape, Volume};
use itertools::Itertools;
use std::collections::{BTreeMap, VecDeque};

/// A piece under this area (m²) or this mean width (m) is a sliver.
const SLIVER_AREA: f64 = 0.5;
const SLIVER_WIDTH: f64 = 0.3;

/// For each region its neighbours, with the length of their border.
fn neighbours(arrangement: &Arrangement) -> Vec<BTreeMap<Option<usize>, f64>> {
    let mut all = vec![BTreeMap::new(); arrangement.regions.len()];
    for border in arrangement.borders() {
        *all[border.left].entry(border.right).or_default() += arrangement.segment(&border).length();
    }
    all
}

/// The pieces between the cuts. A sliver stays with the neighbour that it shares most with.
pub fn pieces(polygon: &Polygon, cuts: &[Segment]) -> Vec<Polygon> {
    pieces_over(SLIVER_AREA, polygon, cuts)
}

/// The same, where any piece under `least_area` counts as a sliver.
pub fn pieces_over(least_area: f64, polygon: &Polygon, cuts: &[Segment]) -> Vec<Polygon> {
    let least_area = least_area.max(SLIVER_AREA);
    let arrangement = Arrangement::new(polygon.edges().chain(cuts.iter().copied()), WELD);
    let covers = arrangement.covers(&[polygon]);
    let mut members: Vec<Vec<usize>> =
        covers.iter().enumerate().map(|(r, cover)| cover.iter().map(|_| r).collect()).collect();
    let mut around = neighbours(&arrangement);
    let size = |region: &usize| arrangement.regions[*region].area;
    let order = (0..members.len()).sorted_by(|a, b| size(a).total_cmp(&size(b)));
    let mut order = VecDeque::from_iter(order);
    while let Some(piece) = order.pop_front() {
        let area: f64 = members[piece].iter().map(size).sum();
        let width = 2.0 * area / around[piece].values().sum::<f64>();
        let others = around[piece].iter().filter_map(|(other, length)| Some(((*other)?, *length)));
        let widest =
            least(others.filter(|(other, _)| !members[*other].is_empty()), |(_, length)| -length);
        let is_sliver = !members[piece].is_empty() && (area < least_area || width < SLIVER_WIDTH);
        let Some((host, _)) = widest.filter(|_| is_sliver) else { continue };
        let moved = std::mem::take(&mut members[piece]);
        members[host].extend(moved);
        for (other, length) in std::mem::take(&mut around[piece]) {
            other.inspect(|&other| _ = around[other].remove(&Some(piece)));
            if other != Some(host) {
                *around[host].entry(other).or_default() += length;
                other.inspect(|&other| *around[other].entry(Some(host)).or_default() += length);
            }
        }
        order.push_back(host);
    }
    members.iter().flat_map(|regions| arrangement.pieces(regions)).collect()
}

impl Volume {
    /// The part of the volume over each plan. The plans must be disjoint and within its footprint.
    /// Uncovered areas join a neighbouring part. `None` if a plan gets no volume.
    pub fn shared_out(&self, plans: &[Polygon]) -> Option<Vec<Self>> {
        let uncovered = self.footprint().area() - plans.iter().map(Shape::area).sum::<f64>();
        if let [prism] = self.prisms()
            && uncovered < 0.01
        {
            let part = |plan: &Polygon| Prism { plan: plan.clone(), span: prism.span }.into();
            return Some(plans.iter().map(part).collect());
        }
        let lines: Vec<Segment> = plans.iter().flat_map(Shape::edges).collect();
        let (arrangement, spans) = columns(self.prisms(), &lines);
        let covers = arrangement.covers(&plans.iter().collect::<Vec<_>>());
        let mut owners = covers.iter().map(|cover| cover.first().copied()).collect_vec();
        let around = neighbours(&arrangement);
        let heir = |region: usize, owners: &[Option<usize>]| {
            let borders = around[region].iter();
            let owned = borders.filter_map(|(other, length)| Some((owners[(*other)?]?, *length)));
            least(owned, |(_, length)| -length).map(|(owner, _)| (region, owner))
        };
        loop {
            let open = (0..owners.len()).filter(|&r| owners[r].is_none() && !spans[r].is_empty());
            let heirs = open.filter_map(|region| heir(region, &owners)).collect_vec();
            if heirs.is_empty() {
                break;
            }
            heirs.into_iter().for_each(|(region, owner)| owners[region] = Some(owner));
        }
        let part = |i: usize| {
            let spans_of_part = |(spans, owner): (&Vec<_>, &Option<usize>)| {
                if *owner == Some(i) { spans.clone() } else { Vec::new() }
            };
            let columns = spans.iter().zip(&owners).map(spans_of_part).collect_vec();
            volumes(&arrangement, &columns).into_iter().next()
        };
        (0..plans.len()).map(part).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::primitives::polygon::rectangle;
    use crate::xy;

    #[test]
    fn a_piece_under_the_least_area_joins_its_neighbour() {
        let (hall, cut) = (rectangle(0., 0., 9., 2.), [Segment::new(xy(1., 0.), xy(1., 2.))]);
        assert_eq!([1., 3.].map(|least| pieces_over(least, &hall, &cut).len()), [2, 1]);
    }

    #[test]
    fn a_volume_is_divided_among_plans() {
        let hall = Volume::from(Prism::flat(rectangle(0., 0., 9., 2.), 0., 3.));
        let parts =
            hall.shared_out(&[rectangle(0., 0., 4., 2.), rectangle(4., 0., 9., 2.)]).unwrap();
        assert_eq!(Vec::from_iter(parts.iter().map(Volume::size)), [24., 30.]);
    }
}
