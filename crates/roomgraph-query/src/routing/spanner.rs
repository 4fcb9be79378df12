//! A greedy spanner (Althöfer et al.) of the shortest paths between some points of one cell.
//!
//! Pairs are taken from near to far, and a pair's own path is added only if the graph has none that is
//! nearly as short. For points in a plane the result has a linear number of edges. Paths share their
//! bends, so the doors along a wall hang on one line.

use super::facts::ProfileSet;
use roomgraph_geometry::paths::dijkstra::Dijkstra;
use roomgraph_geometry::primitives::vector::{line_length, ordered};
use roomgraph_geometry::tolerance::SURVEY;
use roomgraph_geometry::{Segment, Vector, Xyz};
use rustc_hash::FxHashMap;

/// A path through the graph may be this many times as long as the shortest one.
const STRETCH: f64 = 1.025;

/// It may also be this much (m) longer, which saves edges between close points.
const SLACK: f64 = 0.1;

/// Pairs are ordered by bands of distance. The first ends here (m), and each is twice as long as the last.
const FIRST_BAND: f64 = 1.0;

pub(super) struct Link {
    pub ends: [usize; 2],
    /// The line of a flight. A link on the floor is straight.
    pub flight: Option<Vec<Xyz>>,
    pub fits: ProfileSet,
    length: f64,
}

#[derive(Default)]
pub(super) struct Spanner {
    pub points: Vec<Xyz>,
    pub links: Vec<Link>,
    /// For each point, whether paths only end there. A door may be barred, so none may lead past it.
    is_gate: Vec<bool>,
    incident: Vec<Vec<usize>>,
    by_place: FxHashMap<[i64; 3], usize>,
    by_ends: FxHashMap<[usize; 2], usize>,
}

impl Spanner {
    /// Adds a point that is shared with no other path.
    pub fn gate(&mut self, point: Xyz) -> usize {
        self.points.push(point);
        self.is_gate.push(true);
        self.incident.push(Vec::new());
        self.points.len() - 1
    }

    /// The point at this place, which is added if it is new.
    pub fn waypoint(&mut self, point: Xyz) -> usize {
        let place = point.to_array().map(|value| (value / SURVEY).round() as i64);
        if let Some(&known) = self.by_place.get(&place) {
            return known;
        }
        let new = self.gate(point);
        self.is_gate[new] = false;
        self.by_place.insert(place, new);
        new
    }

    pub fn add_link(&mut self, ends: [usize; 2], flight: Option<Vec<Xyz>>, fits: ProfileSet) {
        if let Some(&known) = self.by_ends.get(&ordered(ends)) {
            self.links[known].fits = self.links[known].fits.union(fits);
        } else if ends[0] != ends[1] {
            let length =
                line_length(flight.as_deref().unwrap_or(&ends.map(|end| self.points[end])));
            ends.iter().for_each(|&end| self.incident[end].push(self.links.len()));
            self.by_ends.insert(ordered(ends), self.links.len());
            self.links.push(Link { ends, flight, fits, length });
        }
    }

    /// Adds a line on the floor between two points, through its `bends` and any waypoints on it.
    pub fn add_line(&mut self, [start, end]: [usize; 2], bends: &[Xyz], fits: ProfileSet) {
        let bends = Vec::from_iter(bends.iter().map(|&bend| self.waypoint(bend)));
        for pair in [&[start], &bends[..], &[end]].concat().windows(2) {
            let [a, b] = [self.points[pair[0]], self.points[pair[1]]];
            let (leg, along) =
                (Segment::new(a.xy(), b.xy()), |point: Xyz| point.xy().distance(a.xy()));
            let is_on_leg = |&i: &usize| {
                let (point, is_end) = (self.points[i], pair.contains(&i));
                let is_level = (a.z.min(b.z) - SURVEY..=a.z.max(b.z) + SURVEY).contains(&point.z);
                !self.is_gate[i] && !is_end && is_level && leg.distance(point.xy()) < SURVEY
            };
            let mut stops = Vec::from_iter((0..self.points.len()).filter(is_on_leg));
            stops.sort_by(|&i, &j| along(self.points[i]).total_cmp(&along(self.points[j])));
            for link in [&pair[..1], &stops, &pair[1..]].concat().windows(2) {
                self.add_link([link[0], link[1]], None, fits);
            }
        }
    }

    /// The distances from a point, as far as `reach`, along the links that fit all these profiles.
    fn distances(&self, source: usize, fits: ProfileSet, reach: f64) -> Vec<f64> {
        let mut tree = Dijkstra::new(self.points.len());
        tree.relax(source, 0.0, None);
        while let Some(point) = tree.settle_next()
            && tree.costs[point] <= reach
        {
            let onward = self.incident[point].iter().map(|&link| &self.links[link]);
            for link in onward.filter(|link| link.fits.includes(fits)) {
                let (next, cost) = (
                    link.ends[usize::from(link.ends[0] == point)],
                    tree.costs[point] + link.length,
                );
                match self.is_gate[next] {
                    true => _ = tree.improve(next, cost, None),
                    false => tree.relax(next, cost, None),
                }
            }
        }
        tree.costs
    }

    /// Joins the `terminals` for one set of profiles. `distance` is that between two of them, the lower
    /// position first, if they are to be joined. `add_path` adds the shortest path between them.
    pub fn span(
        &mut self,
        terminals: &[usize],
        fits: ProfileSet,
        distance: impl Fn(usize, usize) -> Option<f64>,
        add_path: impl Fn(&mut Self, usize, usize),
    ) {
        let allowed = |distance: f64| distance * STRETCH + SLACK;
        let (mut band, mut has_more) = (0.0..FIRST_BAND, true);
        while std::mem::take(&mut has_more) {
            for a in 0..terminals.len() {
                let all = (a + 1..terminals.len()).filter_map(|b| Some((distance(a, b)?, b)));
                let all = all.inspect(|(distance, _)| has_more |= *distance >= band.end);
                let mut goals = Vec::from_iter(all.filter(|(distance, _)| band.contains(distance)));
                goals.sort_by(|p, q| p.0.total_cmp(&q.0));
                let mut known = None;
                for (distance, b) in goals {
                    let search = || self.distances(terminals[a], fits, allowed(band.end));
                    if known.get_or_insert_with(search)[terminals[b]] > allowed(distance) {
                        add_path(self, a, b);
                        known = None;
                    }
                }
            }
            band = band.end..2.0 * band.end;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The spanner of some waypoints with straight paths between them.
    fn straight(points: &[Xyz]) -> Spanner {
        let mut spanner = Spanner::default();
        let ids = Vec::from_iter(points.iter().map(|&point| spanner.waypoint(point)));
        let distance = |a: usize, b: usize| Some((points[a] - points[b]).length());
        spanner.span(&ids, ProfileSet::ALL, distance, |graph, a, b| {
            graph.add_line([a, b], &[], ProfileSet::ALL)
        });
        spanner
    }

    #[test]
    fn points_in_a_row_are_joined_to_their_neighbours_only() {
        let row = Vec::from_iter((0..50).map(|i| Xyz::new(3.0 * f64::from(i), 0., 0.)));
        assert_eq!(straight(&row).links.len(), 49);
    }

    #[test]
    fn no_path_exceeds_the_stretch() {
        let ring =
            (0..60).map(f64::from).map(|i| Xyz::new(20. * (i * 2.4).cos(), i * i.sin() / 4., 0.));
        let points = Vec::from_iter(ring);
        let spanner = straight(&points);
        for (a, &from) in points.iter().enumerate() {
            let found = spanner.distances(a, ProfileSet::ALL, f64::INFINITY);
            assert!(
                points
                    .iter()
                    .zip(found)
                    .all(|(&to, found)| found <= (to - from).length() * 1.025 + 0.1)
            );
        }
        assert!(spanner.links.len() < 8 * points.len(), "{}", spanner.links.len());
    }
}
