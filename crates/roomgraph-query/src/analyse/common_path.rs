//! The common path of travel: the walk from the most remote point of a space to where two separate
//! ways to two exits begin.
//!
//! Two ways are separate if they share no door, flight or stretch of corridor. [`Escapes`] settles
//! that for doors and flights. Within one space it is a matter of geometry. Where both doors are in
//! sight, the ways part once their directions differ by 45 degrees, which is the usual rule for
//! alternative escape routes. Around corners, two ways from one point run together for half of what
//! their lengths exceed the distance between their ends.

use super::ways_out::Escapes;
use crate::walk::{Hops, Network, Stand, Tree};
use rayon::prelude::*;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::{Shape, Vector, Xy};
use rustc_hash::{FxHashMap, FxHashSet};
use std::f64::consts::FRAC_PI_4;

/// A walk that is at most this much (m) longer than the straight line only keeps clear of the jambs.
const MAX_JAMB_DETOUR: f64 = 0.7;
/// Two ways that run together for more than this (m) share a stretch of corridor.
const MIN_SHARED: f64 = 1.0;

/// A corner that is this near (m) to a choice of ways is no remote point.
const AT_DOOR: f64 = 2.0;

/// A cell with two or more independent ways out.
struct Fork {
    /// For each node that leads into it, the distance from there to where the ways part.
    from_entry: FxHashMap<usize, f64>,
    /// The greatest such distance from any of its corners.
    from_corner: f64,
    /// The doors by which a part of the building enters this cell, if the paths from all of them
    /// merge into one.
    merging: FxHashSet<usize>,
}

pub(super) struct CommonPaths<'a> {
    network: &'a Network<'a>,
    escapes: &'a Escapes,
    forks: FxHashMap<usize, Fork>,
}

/// The common path of one space.
pub(super) struct CommonPath {
    pub length: f64,
    /// Whether its ways out run together again after they have parted.
    pub merges: bool,
}

impl<'a> CommonPaths<'a> {
    pub fn new(network: &'a Network<'a>, escapes: &'a Escapes) -> Self {
        let cells = (0..network.outside()).into_par_iter();
        let cells = cells.filter(|&cell| escapes.first_ways(cell).len() > 1);
        let forks = cells.map(|cell| (cell, Fork::of(network, escapes, cell))).collect();
        Self { network, escapes, forks }
    }

    /// For a space whose way out is `egress` long, and leaves it by the node `first` of `outwards`.
    pub fn of(&self, cell: usize, outwards: &Tree, first: usize, egress: f64) -> CommonPath {
        let mut length = self.forks.get(&cell).map(|fork| fork.from_corner);
        let mut merges = false;
        for node in outwards.back_from(first) {
            let entry = self.network.nodes[node].opposite;
            let (next, way) = (self.network.nodes[entry].cell, self.network.nodes[entry].way);
            let Some(fork) = self.forks.get(&next) else { continue };
            let is_merging = length.is_some()
                && fork.merging.contains(&way)
                && self.escapes.depends_on(cell, next);
            if length.is_none() || is_merging {
                let flight = f64::from(self.network.nodes[node].toll.length);
                let walked = egress - (outwards.costs[node].length - flight);
                length = Some(walked + fork.from_entry.get(&entry).copied().unwrap_or(0.0));
                merges |= is_merging;
            }
        }
        CommonPath { length: length.unwrap_or(egress).clamp(0.0, egress), merges }
    }
}

impl Fork {
    fn of(network: &Network, escapes: &Escapes, cell: usize) -> Self {
        let (interior, entries) = (network.interior(cell), &network.entries[cell]);
        let middle_of = |way: usize| {
            let on_way = entries.iter().copied().filter(|&node| network.nodes[node].way == way);
            let stand = |node: usize| network.nodes[node].stand;
            least(on_way, |&node| stand(node).point.xy().distance(stand(node).middle))
        };
        let outlets = escapes.first_ways(cell).iter().filter_map(|&way| middle_of(way));
        let stands = Vec::from_iter(outlets.map(|node| network.nodes[node].stand));
        let hops = Vec::from_iter(stands.iter().map(|stand| interior.from(stand)));
        let distances = |to: &Stand| Vec::from_iter(hops.iter().map(|from| distance(from, to)));
        let between = Vec::from_iter(stands.iter().map(distances));
        let to_parting = |start: &Stand| {
            let lengths = distances(start);
            let Some(a) = least(0..stands.len(), |&i| lengths[i]) else { return 0.0 };
            let shared = (0..stands.len()).filter(|&b| b != a).map(|b| {
                let corners = [start, &stands[a], &stands[b]].map(|stand| stand.point.xy());
                shared_length(corners, [lengths[a], lengths[b], between[a][b]])
            });
            // A corner that cannot be walked to has no path.
            let length = shared.fold(lengths[a], f64::min);
            if length.is_finite() { length } else { 0.0 }
        };
        let from_entry: FxHashMap<usize, f64> =
            entries.iter().map(|&node| (node, to_parting(&network.nodes[node].stand))).collect();

        let space = &network.access.cells[cell];
        let corners =
            space.walkable().vertices().map(|at| Stand::at(at.at(space.volume.floor_at(at))));
        let lengths = corners.map(|corner| to_parting(&corner));
        let from_corner = lengths.filter(|length| *length > AT_DOOR).fold(0.0, f64::max);

        let is_merging = |ways: &Vec<usize>| {
            let inlets = Vec::from_iter(ways.iter().filter_map(|&way| middle_of(way)));
            let Some(last) = least(inlets.iter().copied(), |node| from_entry[node]) else {
                return false;
            };
            from_entry[&last] > MIN_SHARED && {
                let from_last = interior.from(&network.nodes[last].stand);
                inlets.iter().all(|node| {
                    let apart = distance(&from_last, &network.nodes[*node].stand);
                    (from_entry[&last] + from_entry[node] - apart) / 2.0 > MIN_SHARED
                })
            }
        };
        let merging = escapes.inlets(cell).into_iter().filter(is_merging).flatten().collect();
        Self { from_entry, from_corner, merging }
    }
}

fn distance(from: &Hops, to: &Stand) -> f64 {
    f64::from(from.ignoring_width(to).length)
}

/// How far the ways from a start to a near and a far goal run together. The walking distances are
/// those from the start to each goal, and between the goals.
fn shared_length([start, near, far]: [Xy; 3], walks @ [to_near, to_far, between]: [f64; 3]) -> f64 {
    let lines = [start.distance(near), start.distance(far), near.distance(far)];
    if walks.iter().zip(lines).any(|(walk, line)| *walk > line + MAX_JAMB_DETOUR) {
        return ((to_near + to_far - between) / 2.0).max(0.0);
    }
    // By the law of sines, in the triangle of the two goals and the point where the ways part.
    let (back, across) = (start - near, far - near);
    let at_near = back.cross(across).abs().atan2(back.dot(across));

    let rest = lines[2] * (at_near + FRAC_PI_4).sin().max(0.0) / FRAC_PI_4.sin();
    (lines[0] - rest).max(0.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use roomgraph_geometry::xy;

    fn in_sight(corners @ [start, near, far]: [Xy; 3]) -> f64 {
        let walks = [start.distance(near), start.distance(far), near.distance(far)];
        (shared_length(corners, walks) * 10.0).round() / 10.0
    }

    #[test]
    fn ways_in_sight_part_at_45_degrees() {
        assert_eq!(in_sight([xy(0., 0.), xy(-5., 0.), xy(20., 0.)]), 0.0);
        assert_eq!(in_sight([xy(0., 0.), xy(10., 0.), xy(0., 10.)]), 0.0);
        assert_eq!(in_sight([xy(0., 0.), xy(30., 0.), xy(30., 4.)]), 26.0);
        assert_eq!(in_sight([xy(0., 0.), xy(10., 0.), xy(30., 0.)]), 10.0);
    }

    #[test]
    fn ways_round_a_corner_part_at_the_junction() {
        assert_eq!(shared_length([xy(0., 0.), xy(30., 10.), xy(30., -12.)], [40., 42., 22.]), 30.0);
    }
}
