//! Writes OpenStreetMap XML: the plan in Simple Indoor Tagging, and the routing graph as footways.
//!
//! A door is one node, which the outlines of its rooms and the footways through it share.

mod levels;
mod map;
mod paths;
mod spaces;
mod tags;

use crate::markup::Sink;
use roomgraph_model::answers::imdf::ImdfMapping;
use roomgraph_model::answers::routing::RoutingGraph;
use roomgraph_model::{Cell, CellKind, Code, Diagnostic, IndoorModel};
use std::io;

/// `plan` has the flat spaces and their openings, which IMDF and OpenStreetMap have in common.
pub fn write(
    model: &IndoorModel,
    plan: &ImdfMapping,
    graph: &RoutingGraph,
    out: &mut Sink,
) -> io::Result<()> {
    let (mut map, levels) = (map::Map::default(), levels::Levels::new(model, plan));
    let doors = spaces::add(model, plan, &levels, &mut map);
    paths::add(model, graph, &levels, &doors, &mut map);
    map.write(&model.frame, out)
}

/// What the model has and the map does not hold.
pub fn losses(model: &IndoorModel) -> Vec<Diagnostic> {
    let has = |test: fn(&Cell) -> bool| model.cells.iter().any(test);
    let kinds = [
        ("further layers", has(|cell| matches!(cell.kind, CellKind::Zone | CellKind::Object))),
        ("the parts of corridors", has(|cell| cell.part.is_some())),
        ("obstacles within rooms, though its footways avoid them", has(|c| c.free_floor.is_some())),
    ];
    let note = |what| Diagnostic::new(Code::NotKept, format!("the OSM file does not hold {what}"));
    kinds.into_iter().filter(|(_, is_lost)| *is_lost).map(|(what, _)| note(what)).collect()
}
