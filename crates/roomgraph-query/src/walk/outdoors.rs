//! Shortest paths from one exit to another, along the outdoor network.

use super::gates::Node;
use super::interior::Hop;
use roomgraph_geometry::paths::dijkstra::{Dijkstra, Weighted};
use roomgraph_geometry::{Vector, Xy, Xyz};
use roomgraph_model::indoor::outdoors::Outdoors;
use roomgraph_model::options::Measure;
use roomgraph_rules::access::Access;
use std::collections::HashMap;

/// The part of the outdoor network that the traveller may use.
pub(crate) struct Streets<'a> {
    points: &'a [Xy],
    /// For each point, its neighbours with the metres and seconds to them.
    edges: Vec<Vec<(usize, f64, f64)>>,
    /// The point that each exit is connected to, by the index of its boundary.
    ties: HashMap<usize, usize>,
    /// In metres per second, between an exit and its point.
    speed: f64,
    by: Measure,
}

#[derive(Clone, Copy, Default)]
struct Walk {
    weight: f64,
    length: f64,
    seconds: f64,
}

impl Weighted for Walk {
    const UNREACHED: Self =
        Self { weight: f64::INFINITY, length: f64::INFINITY, seconds: f64::INFINITY };

    fn weight(&self) -> f64 {
        self.weight
    }
}

impl<'a> Streets<'a> {
    pub fn new(outdoors: &'a Outdoors, access: &Access, by: Measure) -> Self {
        let (points, pace) = (&outdoors.points, access.traveller.pace);
        let mut edges = vec![Vec::new(); points.len()];
        for path in outdoors.paths.iter().filter(|path| access.bars_path(path).is_none()) {
            let [a, b] = path.ends;
            let length = points[a].distance(points[b]);
            let seconds = length / pace.across(path.kind, false);
            edges[a].push((b, length, seconds));
            edges[b].push((a, length, seconds));
        }
        let ties = outdoors.ties.iter().map(|(exit, point)| (exit.0, *point)).collect();
        Self { points, edges, ties, speed: pace.level, by }
    }

    /// The shortest paths from an exit, if it is connected to the network.
    fn search(&self, exit: &Node) -> Option<Dijkstra<Walk>> {
        let (start, mut tree) = (*self.ties.get(&exit.way)?, Dijkstra::new(self.points.len()));
        tree.relax(start, Walk::default(), None);
        while let Some(point) = tree.settle_next() {
            let walked = tree.costs[point];
            for &(next, length, seconds) in &self.edges[point] {
                let (length, seconds) = (walked.length + length, walked.seconds + seconds);
                let weight = if self.by == Measure::Time { seconds } else { length };
                tree.relax(next, Walk { weight, length, seconds }, Some(point));
            }
        }
        Some(tree)
    }

    fn hop(&self, tree: &Dijkstra<Walk>, from: &Node, to: &Node) -> Option<Hop> {
        let (first, last) = (*self.ties.get(&from.way)?, *self.ties.get(&to.way)?);
        let walk = Some(tree.costs[last]).filter(|walk| walk.weight.is_finite())?;
        let gap = |point: usize, exit: &Node| self.points[point].distance(exit.stand.point.xy());
        let gaps = gap(first, from) + gap(last, to);
        let (length, seconds) = (walk.length + gaps, walk.seconds + gaps / self.speed);
        Some(Hop { length: length as f32, seconds: seconds as f32, is_barred: false })
    }

    /// The hop from one exit to each of some others. Empty if it is not connected to the network.
    pub fn hops<'n>(&self, from: &Node, others: impl Iterator<Item = &'n Node>) -> Box<[Hop]> {
        let Some(tree) = self.search(from) else { return Box::default() };
        others.map(|to| self.hop(&tree, from, to).unwrap_or(Hop::NEVER)).collect()
    }

    /// The line between two exits, and its seconds. The network has no heights, so the line runs at
    /// the height of the first exit.
    pub fn line(&self, from: &Node, to: &Node) -> (Vec<Xyz>, f64) {
        let (start, mut line, mut seconds) = (from.stand.point, vec![to.stand.point], 0.0);
        if let Some((tree, &last)) = self.search(from).zip(self.ties.get(&to.way)) {
            line.extend(tree.back_from(last).map(|point| self.points[point].at(start.z)));
            seconds = self.hop(&tree, from, to).map_or(0.0, |hop| hop.seconds.into());
        }
        line.push(start);
        line.reverse();
        (line, seconds)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::{Plan, source, tenths};
    use roomgraph_geometry::xy;
    use roomgraph_model::indoor::BoundaryId;
    use roomgraph_model::indoor::outdoors::Path;
    use roomgraph_model::{CellKind, Options};

    #[test]
    fn a_route_between_buildings_takes_the_shorter_street() {
        let houses = Plan::default().room("A", [0., 0., 4., 4.]).room("B", [20., 0., 24., 4.]);
        let mut model = houses.door("a", 2., 0.).door("b", 22., 0.).build();
        let path = |ends| Path { ends, kind: CellKind::Corridor, source: source("street") };
        model.outdoors = Outdoors {
            points: vec![xy(2., -3.), xy(22., -3.), xy(12., -20.), xy(12., -3.)],
            paths: [[0, 2], [2, 1], [0, 3], [3, 1]].map(path).into(),
            ties: vec![(BoundaryId(0), 0), (BoundaryId(1), 1)],
        };
        let route = crate::route(&model, "A", &["B"], &Options::default()).unwrap();
        assert_eq!(tenths(route.length()), 2. + 3. + 20. + 3. + 2.);
    }
}
