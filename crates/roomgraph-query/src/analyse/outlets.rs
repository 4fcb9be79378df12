//! The shortest way out from any point of one cell.
//!
//! Measuring from a point of an opening may take a wavefront across the whole cell, and a wide opening
//! has many points. So one point stands for each opening, and bounds the ways through the others.

use crate::walk::{Hops, Network, Stand, Tree};
use itertools::Itertools;
use roomgraph_geometry::{Vector, Xy};
use roomgraph_model::Cell;

/// A point of an opening, by which the cell may be left.
struct Outlet<'a> {
    node: usize,
    at: Xy,
    /// The weight of the way on from there.
    rest: f64,
    /// The part of that which is no length, but the penalty for crossings that are avoided.
    penalty: f64,
    hops: Hops<'a>,
}

impl Outlet<'_> {
    /// The weight of the way out from a stand. It is infinite if that way is barred.
    fn weight(&self, stand: &Stand) -> f64 {
        let hop = self.hops.to(stand);
        if hop.is_barred { f64::INFINITY } else { self.rest + f64::from(hop.length) }
    }

    fn lower_bound(&self, at: Xy) -> f64 {
        self.rest + self.at.distance(at)
    }
}

pub(super) struct Outlets<'a> {
    space: &'a Cell,
    /// The points of each opening. The one with the best way on comes first, and stands for the others.
    openings: Vec<Vec<Outlet<'a>>>,
    /// A path between two points of an opening is at most this much (m) longer than the straight line.
    slack: f64,
}

impl<'a> Outlets<'a> {
    /// `tree` has the ways out.
    pub fn new(network: &'a Network, tree: &Tree, cell: usize) -> Self {
        let is_open = |&&node: &&usize| network.leads_on(tree, node) && tree.costs[node].is_open();
        let outlet = |&node: &usize| {
            let (stand, cost) = (&network.nodes[node].stand, tree.costs[node]);
            let (at, hops) = (stand.point.xy(), network.interior(cell).from(stand));
            Outlet { node, at, rest: cost.weight, penalty: cost.weight - cost.length, hops }
        };
        let opening = |nodes: &[usize]| {
            let all = nodes.iter().filter(is_open).map(outlet);
            all.sorted_by(|a, b| a.rest.total_cmp(&b.rest)).collect_vec()
        };
        // The points of an opening round a corner may be far apart on the floor, so each stands alone.
        let is_one = |&a: &usize, &b: &usize| {
            let way = network.nodes[a].way;
            way == network.nodes[b].way && network.access.boundaries[way].run().len() == 1
        };
        let openings = network.entries[cell].chunk_by(is_one).map(opening);
        let mut openings = Vec::from_iter(openings.filter(|points| !points.is_empty()));
        openings.sort_by(|a, b| a[0].rest.total_cmp(&b[0].rest));
        Self { space: &network.access.cells[cell], openings, slack: 2.0 * network.clearance }
    }

    pub fn nodes(&self) -> impl Iterator<Item = usize> {
        self.openings.iter().flatten().map(|outlet| outlet.node)
    }

    fn stand(&self, at: Xy) -> Stand {
        Stand::occupant(at.at(self.space.volume.floor_at(at)))
    }

    /// The best of the points that stand for the openings, with the weight of its way.
    fn best_first_point(&self, stand: &Stand) -> Option<(&Outlet<'a>, f64)> {
        let at = stand.point.xy();
        let firsts = self.openings.iter().map(|points| (points[0].lower_bound(at), &points[0]));
        let mut best = None;
        for (bound, outlet) in firsts.sorted_by(|a, b| a.0.total_cmp(&b.0)) {
            if bound >= weight_of(best) {
                break;
            }
            offer(&mut best, outlet, outlet.weight(stand));
        }
        best
    }

    /// The position, the node by which it is left, and the length of the whole way out.
    pub fn way_out(&self, at: Xy) -> Option<(Stand, usize, f64)> {
        let stand = self.stand(at);
        let mut best = self.best_first_point(&stand);
        for points in &self.openings {
            let (first, from_first) = (&points[0], std::cell::OnceCell::new());
            for outlet in &points[1..] {
                // By the triangle inequality.
                let by_first = || {
                    let length =
                        *from_first.get_or_init(|| first.hops.ignoring_width(&stand).length);
                    outlet.rest + f64::from(length) - first.at.distance(outlet.at) - self.slack
                };
                if outlet.lower_bound(at) < weight_of(best) && by_first() < weight_of(best) {
                    offer(&mut best, outlet, outlet.weight(&stand));
                }
            }
        }
        best.map(|(outlet, weight)| (stand, outlet.node, weight - outlet.penalty))
    }

    /// The length of the way out, which is minus infinity where there is none.
    pub fn length(&self, at: Xy) -> f64 {
        self.way_out(at).map_or(f64::NEG_INFINITY, |(.., length)| length)
    }

    /// The positions of the `count` points with the longest ways out, by branch and bound.
    pub fn farthest(&self, points: &[Xy], count: usize) -> Vec<usize> {
        let penalties = self.openings.iter().flatten().map(|outlet| outlet.penalty);
        let least_penalty = penalties.fold(f64::INFINITY, f64::min);
        let upper_bound =
            |&at: &Xy| weight_of(self.best_first_point(&self.stand(at))) - least_penalty;
        let bounds = points.iter().map(upper_bound).enumerate();
        let mut best = Vec::<(usize, f64)>::new();
        for (i, bound) in bounds.sorted_by(|a, b| b.1.total_cmp(&a.1)) {
            if best.get(count - 1).is_some_and(|&(_, length)| bound < length) {
                break;
            }
            best.push((i, self.length(points[i])));
            best.sort_by(|a, b| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0)));
            best.truncate(count);
        }
        best.into_iter().map(|(i, _)| i).collect()
    }
}

fn weight_of(best: Option<(&Outlet, f64)>) -> f64 {
    best.map_or(f64::INFINITY, |(_, weight)| weight)
}

fn offer<'o, 'a>(best: &mut Option<(&'o Outlet<'a>, f64)>, outlet: &'o Outlet<'a>, weight: f64) {
    if weight < weight_of(*best) {
        *best = Some((outlet, weight));
    }
}
