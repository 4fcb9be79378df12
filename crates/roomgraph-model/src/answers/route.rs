//! A way through a model. Its cells and boundaries are those of [`crate::IndoorModel::undivided`].

use crate::indoor::BoundaryId;
use crate::{CellId, CellKind};
use roomgraph_geometry::Xyz;
use roomgraph_geometry::primitives::vector::line_length;

#[derive(Clone, Debug)]
pub struct Route {
    /// There is at least one.
    pub legs: Vec<Leg>,
    pub seconds: f64,
    /// Directions in words.
    pub steps: Vec<String>,
    /// The assumed facts that it depends on, in the order of the walk.
    pub assumes: Vec<crate::source::assumed::Assumption>,
}

/// The stretch of a route within one cell.
#[derive(Clone, Debug)]
pub struct Leg {
    pub cell: CellId,
    /// On the floor. It has at least one point, and starts where the leg before it ends.
    pub line: Vec<Xyz>,
    /// How it is come to, unless across the floor, with the number of the points of `line` that
    /// lie before its own floor.
    pub approach: Option<(Approach, usize)>,
    /// The boundary at its end, unless the route ends or changes floors inside the cell.
    pub out: Option<BoundaryId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Approach {
    Climb(CellKind),
    Outdoors,
}

impl Leg {
    /// The part of its line that lies on the floor of its cell.
    pub fn on_floor(&self) -> &[Xyz] {
        &self.line[self.approach.map_or(0, |(_, count)| count)..]
    }
}

impl Route {
    /// All legs as one line of at least two points, with none that it runs straight through.
    pub fn path(&self) -> Vec<Xyz> {
        let points = self.legs.iter().flat_map(|leg| leg.line.iter().copied());
        let mut path = roomgraph_geometry::primitives::vector::straightened(points.collect());
        path.extend(path.first().copied().filter(|_| path.len() == 1));
        path
    }

    pub fn length(&self) -> f64 {
        line_length(&self.path())
    }
}
