//! Boolean operations on volumes: union, difference and intersection.
//!
//! The results are connected volumes, largest first, with no part thinner than the weld distance.
//! All footprints form one planar arrangement. Over each of its regions, the operation reduces to a
//! Boolean operation on height intervals.
//!
//! ```
//! use roomgraph_geometry::{Prism, Volume, primitives::polygon::rectangle};
//! let hall = Volume::from(Prism::flat(rectangle(0., 0., 9., 2.), 0., 3.));
//! let parts = hall.without(&[Prism::column(rectangle(6., 0., 7., 2.))]);
//! assert_eq!(parts.iter().map(Volume::size).collect::<Vec<_>>(), [36.0, 12.0]);
//! ```

use crate::planar::arrangement::Arrangement;
use crate::primitives::plane::Span;
use crate::primitives::vector::range;
use crate::tolerance::{SURVEY, WELD};
use crate::{Bounds, BoxIndex, Polygon, Prism, Segment, Shape, Volume, Xy};
use itertools::Itertools;
use petgraph::unionfind::UnionFind;

impl Volume {
    /// All that the prisms fill. They may overlap, and their plans need not be valid.
    pub fn union(prisms: &[Prism]) -> Vec<Self> {
        combine(&prisms.iter().collect::<Vec<_>>(), &[], None)
    }

    pub fn without<'a>(&'a self, cuts: impl IntoIterator<Item = &'a Prism>) -> Vec<Self> {
        self.reshaped(&[], cuts)
    }

    /// The volume with `additions`, and then without `cuts`.
    pub fn reshaped<'a>(
        &'a self,
        additions: &'a [Prism],
        cuts: impl IntoIterator<Item = &'a Prism>,
    ) -> Vec<Self> {
        let all: Vec<&Prism> = self.prisms().iter().chain(additions).collect();
        combine(&all, &cuts.into_iter().collect::<Vec<_>>(), None)
    }

    /// The part that lies over or under `plan`.
    pub fn within(&self, plan: &Polygon) -> Vec<Self> {
        let near = |prism: &&Prism| prism.plan.bounds().intersects(plan.bounds());
        combine(&self.prisms().iter().filter(near).collect::<Vec<_>>(), &[], Some(plan))
    }
}

fn combine(additions: &[&Prism], cuts: &[&Prism], within: Option<&Polygon>) -> Vec<Volume> {
    let prisms: Vec<&Prism> = additions.iter().chain(cuts).copied().collect();
    let plans: Vec<&Polygon> = prisms.iter().map(|p| &p.plan).chain(within).collect();
    let edges = plans.iter().flat_map(|plan| plan.edges()).chain(plane_crossings(&prisms));
    let arrangement = Arrangement::new(edges, WELD);
    let covers = arrangement.covers(&plans);
    let columns = covers.iter().zip(&arrangement.regions).map(|(cover, region)| {
        if within.is_some() && cover.last() != Some(&prisms.len()) {
            return Vec::new();
        }
        let added = cover.iter().filter_map(|&i| additions.get(i)).map(|prism| prism.span);
        let cut = cover.iter().filter_map(|&i| cuts.get(i.checked_sub(additions.len())?));
        cut.fold(merged(added.collect(), region.sample), |spans, cut| {
            spans.into_iter().flat_map(|span| span.without(cut.span, region.sample)).collect()
        })
    });
    volumes(&arrangement, &columns.collect::<Vec<_>>())
}

/// The lines where floors and ceilings pass through each other: their order changes there.
fn plane_crossings(prisms: &[&Prism]) -> Vec<Segment> {
    let planes = |i: usize| [prisms[i].span.floor, prisms[i].span.ceiling];
    let sloped = |i: usize| planes(i).iter().any(|plane| plane.steepness() > 0.0);
    let mut lines = Vec::new();
    if !(0..prisms.len()).any(sloped) {
        return lines;
    }
    let boxes: Vec<Bounds> = prisms.iter().map(|p| p.plan.bounds().widened(-WELD)).collect();
    let index = BoxIndex::new(boxes.iter().copied());
    for i in (0..prisms.len()).filter(|&i| sloped(i)) {
        for j in index.intersecting(boxes[i]).into_iter().filter(|&j| j >= i || !sloped(j)) {
            let shared = crate::solid::overlap::common(&prisms[i].plan, &prisms[j].plan);
            let area = boxes[i].common(boxes[j]);
            for (a, b) in planes(i).into_iter().flat_map(|a| planes(j).map(|b| (a, b))) {
                let apart = shared.iter().flat_map(|p| p.vertices()).map(|p| a.z(p) - b.z(p));
                let (low, high) = range(apart);
                if low < -SURVEY && high > SURVEY {
                    lines.extend(a.crossing(b, area));
                }
            }
        }
    }
    lines
}

/// The spans in ascending order, with those that meet at `point` joined.
pub(crate) fn merged(mut spans: Vec<Span>, point: Xy) -> Vec<Span> {
    spans.retain(|span| span.height(point) > WELD);
    spans.sort_by(|a, b| a.floor.z(point).total_cmp(&b.floor.z(point)));
    spans.dedup_by(|upper, lower| {
        let joins = upper.floor.z(point) < lower.ceiling.z(point) + SURVEY;
        if joins && upper.ceiling.z(point) > lower.ceiling.z(point) + WELD {
            lower.ceiling = upper.ceiling;
        }
        joins
    });
    spans
}

/// The arrangement of a volume's prisms and further `lines`, with the spans over each region.
pub(crate) fn columns(prisms: &[Prism], lines: &[Segment]) -> (Arrangement, Vec<Vec<Span>>) {
    let plans: Vec<&Polygon> = prisms.iter().map(|p| &p.plan).collect();
    let edges = plans.iter().flat_map(|plan| plan.edges()).chain(lines.iter().copied());
    let arrangement = Arrangement::new(edges, WELD);
    let columns = (arrangement.covers(&plans).iter().zip(&arrangement.regions))
        .map(|(cover, r)| merged(cover.iter().map(|&i| prisms[i].span).collect(), r.sample))
        .collect();
    (arrangement, columns)
}

/// Adds `region` to the group of `key`, keeping groups in order of first use.
pub(crate) fn group<K: PartialEq>(groups: &mut Vec<(K, Vec<usize>)>, key: K, region: usize) {
    match groups.iter_mut().find(|(known, _)| *known == key) {
        Some((_, regions)) => regions.push(region),
        None => groups.push((key, vec![region])),
    }
}

/// The connected volumes that the spans over an arrangement's regions make, largest first.
pub(crate) fn volumes(arrangement: &Arrangement, columns: &[Vec<Span>]) -> Vec<Volume> {
    let mut first = vec![0];
    columns.iter().for_each(|column| first.push(first[first.len() - 1] + column.len()));
    let mut bodies = UnionFind::<usize>::new(first[columns.len()]);
    for border in arrangement.borders() {
        let (left, Some(right)) = (border.left, border.right) else { continue };
        let middle = arrangement.segment(&border).middle();
        for (i, a) in columns[left].iter().enumerate() {
            for (j, b) in columns[right].iter().enumerate() {
                if a.shared(*b, middle) > WELD {
                    bodies.union(first[left] + i, first[right] + j);
                }
            }
        }
    }
    let mut groups = Vec::new();
    for (region, column) in columns.iter().enumerate() {
        for (i, &span) in column.iter().enumerate() {
            group(&mut groups, (bodies.find(first[region] + i), span), region);
        }
    }
    groups.sort_by_key(|((body, _), _)| *body);
    let volume = |body: &[((usize, Span), Vec<usize>)]| {
        let mut prisms = Vec::new();
        for ((_, span), regions) in body {
            for outline in arrangement.outlines(regions) {
                let plan = match body.len() {
                    1 => arrangement.unpinched(&outline),
                    _ => arrangement.polygon(&outline),
                };
                prisms.extend(plan.map(|plan| Prism { plan, span: *span }));
            }
        }
        Volume::new(prisms)
    };
    let volumes = groups.chunk_by(|a, b| a.0.0 == b.0.0).filter_map(volume);
    volumes.sorted_by(|a, b| b.size().total_cmp(&a.size())).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::primitives::polygon::rectangle;

    fn block([from, to]: [f64; 2], [low, high]: [f64; 2]) -> Prism {
        Prism::flat(rectangle(from, 0., to, 2.), low, high)
    }

    fn sizes(volumes: Vec<Volume>) -> Vec<f64> {
        volumes.iter().map(Volume::size).collect()
    }

    #[test]
    fn a_union_counts_an_overlap_once() {
        assert_eq!(
            sizes(Volume::union(&[block([0., 4.], [0., 3.]), block([2., 6.], [0., 3.])])),
            [36.]
        );
    }

    #[test]
    fn a_slab_cuts_a_shaft_into_storeys() {
        let shaft = Volume::from(block([0., 2.], [0., 6.]));
        assert_eq!(sizes(shaft.without(&[block([-1., 3.], [2., 3.])])), [12., 8.]);
    }

    #[test]
    fn clipping_keeps_the_part_over_a_plan() {
        assert_eq!(
            sizes(Volume::from(block([0., 9.], [0., 3.])).within(&rectangle(8., 1., 12., 5.))),
            [3.]
        );
    }
}
