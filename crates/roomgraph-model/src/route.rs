//! A way through a model. Its cells and boundaries are those of [`crate::IndoorModel::undivided`].

use crate::CellId;
use crate::indoor::BoundaryId;
use roomgraph_geometry::Xyz;
use roomgraph_geometry::vector::line_length;

#[derive(Clone, Debug)]
pub struct Route {
    /// There is at least one.
    pub legs: Vec<Leg>,
    /// Directions in words.
    pub steps: Vec<String>,
}

/// The stretch of a route within one cell.
#[derive(Clone, Debug)]
pub struct Leg {
    pub cell: CellId,
    /// On the floor. It has at least one point, and starts where the leg before it ends.
    pub line: Vec<Xyz>,
    /// The boundary at its end, unless the route ends or changes floors inside the cell.
    pub out: Option<BoundaryId>,
}

impl Route {
    /// All legs as one line of at least two points, with none that it runs straight through.
    pub fn path(&self) -> Vec<Xyz> {
        let points = self.legs.iter().flat_map(|leg| leg.line.iter().copied());
        let mut path = roomgraph_geometry::vector::straightened(points.collect());
        path.extend(path.first().copied().filter(|_| path.len() == 1));
        path
    }

    pub fn length(&self) -> f64 {
        line_length(&self.path())
    }
}
