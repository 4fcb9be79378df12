//! Builds small models for unit tests, without the derivation.

use roomgraph_geometry::crs::frame::{Frame, SourceCrs};
use roomgraph_geometry::primitives::plane::Span;
use roomgraph_geometry::primitives::polygon::rectangle;
use roomgraph_geometry::{Prism, Segment, Shape, Vector, Xyz, xy};
use roomgraph_model::indoor::{BoundaryShape, ConnectionKind, Evidence};
use roomgraph_model::{
    Boundary, BoundaryKind, Cell, CellId, CellKind, Connection, IndoorModel, Level, Options, Place,
    Primal, Source,
};
use std::sync::Arc;

/// One storey of rectangular rooms, with thin walls and doors.
#[derive(Default)]
pub struct Plan {
    cells: Vec<Cell>,
    boundaries: Vec<Boundary>,
    connections: Vec<Connection>,
}

pub fn source(id: &str) -> Arc<Source> {
    Arc::new(Source::new("plan".into(), Place::File, Some(id.to_owned()), None))
}

impl Plan {
    /// The rooms A, B and C, each 4 m square, in a row from west to east. The doors `ab` and `bc`
    /// join them, and the exit `east` leads out of C. All three are at y = 2.
    pub fn row() -> Self {
        let rooms = Self::default()
            .room("A", [0., 0., 4., 4.])
            .room("B", [4., 0., 8., 4.])
            .room("C", [8., 0., 12., 4.]);
        rooms.door("ab", 4., 2.).door("bc", 8., 2.).door("east", 12., 2.)
    }

    pub fn room(mut self, id: &str, [x0, y0, x1, y1]: [f64; 4]) -> Self {
        let volume = Prism::flat(rectangle(x0, y0, x1, y1), 0., 3.).into();
        self.cells.push(Cell::new(CellKind::Room, vec![source(id)], Level::numbered(0.), volume));
        self
    }

    /// A door 1 m wide, centred on a point of a wall. If only one room has that wall, it is an exit.
    pub fn door(mut self, id: &str, x: f64, y: f64) -> Self {
        let at = xy(x, y);
        let mut walls = self.cells.iter().enumerate().filter_map(|(i, cell)| {
            Some((CellId(i), cell.footprint().edges().find(|wall| wall.distance(at) < 1e-9)?))
        });
        let (cell, wall) = walls.next().expect("a door is on a wall");
        let other = walls.next().map(|(other, _)| other);
        let (boundary_kind, kind) = match other {
            Some(_) => (BoundaryKind::Door, ConnectionKind::Door),
            None => (BoundaryKind::Exit, ConnectionKind::Exit),
        };
        let line = Segment::new(at - wall.direction() / 2., at + wall.direction() / 2.);
        let shape = BoundaryShape::Upright(vec![line], Span::flat(0., 2.));
        let mut boundary = Boundary::new(boundary_kind, cell, other, shape, at.at(0.));
        (boundary.sources, boundary.evidence) = (vec![source(id)], Evidence::Door);
        let mut connection = Connection::new([cell; 2], kind, Evidence::Door);
        (connection.other, connection.sources) = (other, boundary.sources.clone());
        self.boundaries.push(boundary);
        self.connections.push(connection);
        self
    }

    pub fn build(self) -> IndoorModel {
        let frame = Frame::new(None, SourceCrs::of(None), Xyz::default());
        let primal = Primal { cells: self.cells, boundaries: self.boundaries };
        let mut model = IndoorModel::new(frame, primal, false, &Options::default());
        model.connections = self.connections;
        model
    }
}

/// Rounded to a tenth, for comparing lengths.
pub fn tenths(value: f64) -> f64 {
    (value * 10.).round() / 10.
}
