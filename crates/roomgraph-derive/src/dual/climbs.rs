//! Measures the walk along each edge that changes floors, since its line goes straight up.
//!
//! The walk is the flight that routes take, and the floor between it and each node. A stairwell's node
//! stands for its landing, so there the floor is half the way to the next flight. The edges of several
//! storeys then add up to the walk from the first step to the last.

use crate::shared::waypoints::spokes;
use rayon::prelude::*;
use roomgraph_geometry::primitives::vector::{line_length, plan_length};
use roomgraph_geometry::{Vector, Xyz};
use roomgraph_model::indoor::{Climb, Edge, Node};
use roomgraph_model::{BoundaryKind, CellId, Error, IndoorModel, Options};
use roomgraph_rules::access::Access;
use roomgraph_rules::access::flight::{LANDING, climb_kind};
use roomgraph_rules::access::travel_time::usual_run;
use roomgraph_rules::access::traveller::Traveller;

pub(super) fn measure(model: &mut IndoorModel, options: &Options) -> Result<(), Error> {
    if model.is_network() {
        return Ok(());
    }
    let access = Access::new(&model.cells, &model.boundaries, Traveller::new(options)?);
    for layer in &mut model.layers {
        layer.edges.par_iter_mut().for_each(|edge| {
            let nodes = edge.ends.map(|end| layer.nodes[end]);
            edge.climb = match access.boundaries[edge.boundary].kind {
                BoundaryKind::Vertical(_) => Some(by_flight(&access, edge, nodes)),
                kind if kind.is_passable() => within_cell(&access, edge, nodes),
                _ => None,
            }
            .map(Box::new);
        });
    }
    Ok(())
}

/// The end of a flight in one of its cells.
fn end_in(access: &Access, way: usize, cell: CellId) -> Xyz {
    let (_, line) = access.flight(way);
    line[if access.boundaries[way].cell == cell { 0 } else { line.len() - 1 }]
}

fn by_flight(access: &Access, edge: &Edge, nodes: [Node; 2]) -> Climb {
    let (way, (kind, line)) = (edge.boundary.0, access.flight(edge.boundary.0));
    let across = |Node { cell, point }: Node| {
        let end = end_in(access, way, cell);
        let walk = |to: Xyz| plan_length(&spokes(&access.cells[cell], end, &[to]).concat());
        if !access.cells[cell].kind.is_vertical() {
            return walk(point);
        }
        let goes_on = |&&next: &&usize| {
            let [this, next] = [way, next].map(|way| &access.boundaries[way]);
            next.kind == this.kind && (next.cell == cell) != (this.cell == cell)
        };
        let landings = access.ways[cell.0].iter().filter(goes_on);
        let landing = landings.map(|&next| walk(end_in(access, next, cell))).reduce(f64::min);
        landing.unwrap_or(0.0) / 2.0
    };
    let run = plan_length(&line);
    // The flight may cover less than the distance between the nodes.
    let apart = nodes[0].point.xy().distance(nodes[1].point.xy());
    let level = (across(nodes[0]) + across(nodes[1])).max(apart - run);
    let rise = (line[line.len() - 1].z - line[0].z).abs();
    Climb { kind, length: line_length(&line) + level, run, rise, level }
}

/// The climb to a door high above the floor of a cell of several storeys.
fn within_cell(access: &Access, edge: &Edge, nodes: [Node; 2]) -> Option<Climb> {
    let way = Some(&access.boundaries[edge.boundary]).filter(|way| !way.run().is_empty())?;
    let (door, cells) = (way.crossing, nodes.map(|node| &access.cells[node.cell]));
    let rises = cells.into_iter().filter(|cell| door.z - cell.volume.floor() > LANDING);
    let mut rises = rises.map(|cell| (climb_kind(cell), door.z - cell.volume.floor_at(door.xy())));
    let (kind, rise) = rises.find(|(_, rise)| *rise > LANDING)?;
    let (run, level) = (usual_run(kind, rise), plan_length(&edge.line));
    Some(Climb { kind, length: run.hypot(rise) + level, run, rise, level })
}
