//! Finds the stairwells that can be crossed without taking a step.

use super::Access;
use roomgraph_geometry::primitives::polygon::RotatedRect;
use roomgraph_geometry::primitives::vector::range;
use roomgraph_geometry::{Segment, Shape, Vector};
use roomgraph_model::dimensions::PASSAGE;
use roomgraph_model::{Boundary, BoundaryKind, CellId, CellKind};

/// Doors on one landing differ by less than this (m) in height.
const LEVEL: f64 = 0.06;

/// A way that passes this near (m) to the middle of a modelled flight crosses that.
const HALF_FLIGHT: f64 = 0.4;

/// A stairwell that is this many times as long as wide holds a straight flight.
const LONG: f64 = 2.0;

impl Access<'_> {
    /// Whether it is a stairwell whose several doors all lie on one landing. A stair that leads to no
    /// other floor is itself the steps between its doors.
    pub(super) fn is_level_landing(&self, id: CellId) -> bool {
        let ways = self.ways[id.0].iter().map(|&way| &self.boundaries[way]);
        let (flights, doors): (Vec<&Boundary>, Vec<_>) =
            ways.partition(|way| matches!(way.kind, BoundaryKind::Vertical(_)));
        let (cell, (low, high)) =
            (&self.cells[id.0], range(doors.iter().map(|door| door.crossing.z)));
        if cell.kind != CellKind::Stairs || flights.is_empty() || high - low > LEVEL {
            return false;
        }
        let spots = Vec::from_iter(doors.iter().map(|door| door.crossing.xy()));
        let crossings = Vec::from_iter(
            spots.iter().flat_map(|&a| spots.iter().map(move |&b| Segment::new(a, b))),
        );
        let steps =
            flights.iter().filter_map(|way| way.flight.as_deref()).flat_map(|line| line.windows(2));
        let steps = Vec::from_iter(steps.map(|leg| Segment::new(leg[0].xy(), leg[1].xy())));
        let long = RotatedRect::around(cell.footprint().vertices())
            .filter(|well| well.length >= LONG * well.width);
        let has_steps = |way: &Segment| match &steps[..] {
            [] => long.is_some_and(|well| (way.b - way.a).dot(well.axis).abs() > well.length / 2.0),
            _ => steps.iter().any(|leg| {
                leg.crossing(*way).is_some() || way.distance(leg.middle()) < HALF_FLIGHT
            }),
        };
        crossings.iter().any(|way| way.length() > PASSAGE) && !crossings.iter().any(has_steps)
    }
}
