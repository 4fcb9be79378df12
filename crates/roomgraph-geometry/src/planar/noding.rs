//! Snap noding: turns segments into a planar graph whose edges meet only at their ends.
//!
//! Points within the weld distance are merged, and each edge is rerouted through every point that
//! close to it. No gap or overlap thinner than that distance remains.

use crate::{Bounds, BoxIndex, Segment, Vector, Xy};
use itertools::Itertools;
use rustc_hash::FxHashMap;

pub(crate) struct Graph {
    pub points: Vec<Xy>,
    pub edges: Vec<[usize; 2]>,
}

/// Bending an edge can bring it near further points; this many rounds settle real outlines.
const ROUNDS: usize = 4;

pub(crate) fn node(segments: impl IntoIterator<Item = Segment>, weld: f64) -> Graph {
    let mut points = Welder { weld, points: Vec::new(), grid: FxHashMap::default() };
    let mut edges: Vec<[usize; 2]> =
        segments.into_iter().map(|s| [points.add(s.a), points.add(s.b)]).collect();
    tidy(&mut edges);
    for _ in 0..ROUNDS {
        let bent = bend(&mut edges, &points.points, weld);
        if !add_crossings(&edges, &mut points) && !bent {
            break;
        }
    }
    Graph { points: points.points, edges }
}

fn tidy(edges: &mut Vec<[usize; 2]>) {
    edges.retain(|[a, b]| a != b);
    edges.iter_mut().for_each(|edge| edge.sort_unstable());
    edges.sort_unstable();
    edges.dedup();
}

/// Routes each edge through the points near it. Returns whether any edge changed.
fn bend(edges: &mut Vec<[usize; 2]>, points: &[Xy], weld: f64) -> bool {
    let index = BoxIndex::new(points.iter().map(|&p| Bounds::flat([p])));
    let mut bent = Vec::with_capacity(edges.len());
    for &[a, b] in edges.iter() {
        let edge = Segment::new(points[a], points[b]);
        let mut stops = index.intersecting(Bounds::of_segment(edge).widened(weld));
        stops.retain(|&i| i != a && i != b && edge.distance(points[i]) < weld);
        let progress = |i: usize| (points[i] - edge.a).dot(edge.b - edge.a);
        stops.sort_by(|&i, &j| progress(i).total_cmp(&progress(j)));
        let path = [a].into_iter().chain(stops).chain([b]);
        bent.extend(path.tuple_windows().map(|(from, to)| [from, to]));
    }
    let changed = bent.len() != edges.len();
    *edges = bent;
    tidy(edges);
    changed
}

/// Adds a point wherever two edges cross. Returns whether any do.
fn add_crossings(edges: &[[usize; 2]], points: &mut Welder) -> bool {
    let segments: Vec<Segment> =
        edges.iter().map(|&[a, b]| Segment::new(points.points[a], points.points[b])).collect();
    let index = BoxIndex::new(segments.iter().map(|&s| Bounds::of_segment(s)));
    let mut crossed = false;
    for (i, &segment) in segments.iter().enumerate() {
        for j in index.intersecting(Bounds::of_segment(segment)) {
            if j > i
                && !edges[i].iter().any(|end| edges[j].contains(end))
                && let Some(point) = segment.crossing(segments[j])
            {
                points.add(point);
                crossed = true;
            }
        }
    }
    crossed
}

/// Numbers points, giving a point the number of an earlier one within the weld distance.
struct Welder {
    weld: f64,
    points: Vec<Xy>,
    grid: FxHashMap<(i64, i64), Vec<usize>>,
}

impl Welder {
    fn add(&mut self, point: Xy) -> usize {
        let square = |v: f64| (v / (self.weld * 16.0) + 0.37).floor() as i64;
        for x in square(point.x - self.weld)..=square(point.x + self.weld) {
            for y in square(point.y - self.weld)..=square(point.y + self.weld) {
                let mut near = self.grid.get(&(x, y)).into_iter().flatten();
                if let Some(&i) = near.find(|&&i| self.points[i].distance(point) < self.weld) {
                    return i;
                }
            }
        }
        let home = (square(point.x), square(point.y));
        self.grid.entry(home).or_default().push(self.points.len());
        self.points.push(point);
        self.points.len() - 1
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::xy;

    #[test]
    fn crossing_segments_are_split_at_the_crossing() {
        let graph = node(
            [Segment::new(xy(0., 0.), xy(2., 2.)), Segment::new(xy(0., 2.), xy(2., 0.))],
            0.01,
        );
        assert_eq!(graph.points[4], xy(1., 1.));
        assert_eq!(graph.edges, [[0, 4], [1, 4], [2, 4], [3, 4]]);
    }

    #[test]
    fn an_edge_is_routed_through_an_end_that_nearly_touches_it() {
        let graph = node(
            [Segment::new(xy(0., 0.), xy(4., 0.)), Segment::new(xy(2., 0.005), xy(2., 3.))],
            0.01,
        );
        assert_eq!(graph.edges, [[0, 2], [1, 2], [2, 3]]);
    }
}
