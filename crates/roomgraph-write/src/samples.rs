//! A small model for the unit tests, with numbers that can be checked by hand.

use roomgraph_geometry::crs::frame::{Frame, SourceCrs};
use roomgraph_geometry::primitives::plane::Span;
use roomgraph_geometry::primitives::polygon::from_points;
use roomgraph_geometry::{Prism, Segment, Xyz, xy};
use roomgraph_model::answers::route::{Leg, Route};
use roomgraph_model::indoor::{BoundaryId, BoundaryShape, Edge, Layer, Node, NodeId};
use roomgraph_model::options::LayerClass;
use roomgraph_model::{
    Boundary, BoundaryKind, Cell, CellId, CellKind, IndoorModel, Level, Options, Place, Primal,
    Source,
};
use std::io;
use std::sync::Arc;

pub fn at(x: f64, y: f64) -> Xyz {
    Xyz::new(x, y, 0.0)
}

/// Room `a`, from x = 0 to 4, is named "Hall". Room `b`, from 4 to 6, is named "=<b>". Both are 2 m
/// deep and 3 m high. A door 1 m wide joins them, and their nodes are 3 m apart.
pub fn two_rooms() -> IndoorModel {
    let room = |id: &str, name: &str, x0, x1| {
        let source =
            Source::new("plan.json".into(), Place::File, Some(id.into()), Some(name.into()));
        let plan = from_points([xy(x0, 0.0), xy(x1, 0.0), xy(x1, 2.0), xy(x0, 2.0)]);
        let volume = Prism::flat(plan, 0.0, 3.0).into();
        Cell::new(CellKind::Room, vec![Arc::new(source)], Level::numbered(0.0), volume)
    };
    let run = vec![Segment { a: xy(4.0, 0.5), b: xy(4.0, 1.5) }];
    let shape = BoundaryShape::Upright(run, Span::flat(0.0, 2.0));
    let door = Boundary::new(BoundaryKind::Door, CellId(0), Some(CellId(1)), shape, at(4.0, 1.0));
    let cells = vec![room("a", "Hall", 0.0, 4.0), room("b", "=<b>", 4.0, 6.0)];
    let frame = Frame::new(None, SourceCrs::of(None), at(0.0, 0.0));
    let mut model = IndoorModel::new(
        frame,
        Primal { cells, boundaries: vec![door] },
        false,
        &Options::default(),
    );
    let line = vec![at(2.0, 1.0), at(5.0, 1.0)];
    model.layers.push(Layer {
        name: "connectivity".into(),
        class: LayerClass::Topographic,
        nodes: [0, 1].map(|i| Node { cell: CellId(i), point: line[i] }).into(),
        edges: vec![Edge {
            ends: [NodeId(0), NodeId(1)],
            boundary: BoundaryId(0),
            line,
            stated_weight: None,
            climb: None,
        }],
    });
    model
}

/// From the node of `a` to the node of `b`, in 2 seconds.
pub fn route() -> Route {
    let leg = |cell, from, to, out| Leg {
        cell: CellId(cell),
        line: vec![at(from, 1.0), at(to, 1.0)],
        approach: None,
        out,
    };
    let legs = vec![leg(0, 2.0, 4.0, Some(BoundaryId(0))), leg(1, 4.0, 5.0, None)];
    Route { legs, seconds: 2.0, steps: Vec::new(), assumes: Vec::new() }
}

/// The text that a writer produces.
pub fn written(write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[track_caller]
pub fn assert_contains(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "{part} is not in {text}");
    }
}
