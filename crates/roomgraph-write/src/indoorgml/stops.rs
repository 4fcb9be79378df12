//! A route as nodes and edges: a node in each cell, and an edge through each boundary.

use roomgraph_geometry::Xyz;
use roomgraph_geometry::primitives::vector::straightened;
use roomgraph_model::CellId;
use roomgraph_model::answers::route::{Approach, Route};

/// A node of the route, with the line that leads to it and the boundary that this crosses.
pub(super) struct Stop {
    pub cell: CellId,
    pub line: Vec<Xyz>,
    pub way: Option<usize>,
}

/// The start, the middle of each leg but the first and the last, and the end.
pub(super) fn stops(route: &Route) -> Vec<Stop> {
    let (first, last) = (&route.legs[0], route.legs.len() - 1);
    let mut stops = vec![Stop { cell: first.cell, line: vec![first.line[0]], way: None }];
    let mut line = first.line.clone();
    for (i, leg) in route.legs.iter().enumerate().skip(1) {
        let first = leg.line.len() - leg.on_floor().len();
        let (half, end) = (first + leg.on_floor().len() / 2, leg.line[leg.line.len() - 1]);
        let node = if i == last {
            end
        } else {
            (leg.line[half.saturating_sub(1).max(first)] + leg.line[half]) * 0.5
        };
        let (before, after) = leg.line.split_at(if i == last { leg.line.len() } else { half });
        line.extend(before.iter().chain([&node]));
        let line = std::mem::replace(&mut line, [&[node], after].concat());
        let is_indoors = !matches!(leg.approach, Some((Approach::Outdoors, _)));
        let way = route.legs[i - 1].out.filter(|_| is_indoors).map(|way| way.0);
        stops.push(Stop { cell: leg.cell, line, way });
    }
    stops.extend((last == 0).then_some(Stop { cell: first.cell, line, way: None }));
    stops
}

impl Stop {
    pub fn point(&self) -> Xyz {
        self.line[self.line.len() - 1]
    }

    /// Its line without collinear points, but with at least two points.
    pub fn path(&self) -> Vec<Xyz> {
        let mut line = straightened(self.line.clone());
        line.resize(line.len().max(2), line[0]);
        line
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::{at, route};

    #[test]
    fn there_is_a_stop_in_each_cell() {
        let stops = stops(&route());
        let found = Vec::from_iter(stops.iter().map(|stop| (stop.cell.0, stop.point(), stop.way)));
        assert_eq!(found, [(0, at(2.0, 1.0), None), (1, at(5.0, 1.0), Some(0))]);
        assert_eq!(stops[1].path(), [at(2.0, 1.0), at(5.0, 1.0)]);
    }
}
