//! Builds the routing graph: a sparse subset of the paths that the walking graph offers.
//!
//! The walking graph joins every two openings of a cell, so it is quadratic in their number. Here each
//! opening has one or a few crossing points, and each cell keeps only the paths of a [`spanner`].
//! Flights and streets are those of the walking graph.

mod chains;
mod crossings;
mod facts;
mod floor;
mod spanner;
mod streets;

use crate::endpoints;
use crate::walk::Network;
use crossings::Crossings;
use facts::{ProfileSet, Profiles};
use rayon::prelude::*;
use roomgraph_geometry::Xyz;
use roomgraph_model::answers::routing::{Course, Node, RoutingGraph};
use roomgraph_model::indoor::BoundaryId;
use roomgraph_model::{Error, IndoorModel, Options};

/// An edge whose facts are yet to be looked up.
struct Path {
    ends: [usize; 2],
    line: Vec<Xyz>,
    course: Course,
    gates: [Option<BoundaryId>; 2],
    /// The profiles that no narrow place or step within its cell keeps off it.
    fits: ProfileSet,
}

/// The graph while it is being built.
#[derive(Default)]
struct Draft {
    nodes: Vec<Node>,
    paths: Vec<Path>,
}

impl Draft {
    fn add_node(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// Adds a path that has no gates, and that fits every profile.
    fn add_path(&mut self, ends: [usize; 2], line: Vec<Xyz>, course: Course) {
        self.paths.push(Path { ends, line, course, gates: [None; 2], fits: ProfileSet::ALL });
    }
}

/// The routing graph of a model, for its options. It is built by the first call, and kept in the model.
pub fn routing_graph(model: &IndoorModel) -> Result<&RoutingGraph, Error> {
    if let Some(graph) = model.routing.get() {
        return Ok(graph);
    }
    // The work is parallel, and so must not hold the lock of the cell.
    let graph = routing_graph_for(model, &model.options)?;
    Ok(model.routing.get_or_init(|| graph))
}

/// A routing graph for the profiles, the time and the closed places of a query.
pub fn routing_graph_for(model: &IndoorModel, options: &Options) -> Result<RoutingGraph, Error> {
    Ok(build(&endpoints::network(model, options)?))
}

fn build(network: &Network) -> RoutingGraph {
    let (profiles, mut draft) = (Profiles::new(network), Draft::default());
    let crossings = Crossings::new(network, &mut draft);
    let floors = (0..network.outside()).into_par_iter();
    let floors = floors.filter_map(|cell| floor::paths(network, &profiles, &crossings, cell));
    let mut flight_ends = vec![None; network.nodes.len()];
    for floor in floors.collect::<Vec<_>>() {
        floor.add_to(&mut draft, &mut flight_ends);
    }
    for (ends, pair) in flight_ends.chunks(2).zip(network.nodes.chunks(2)) {
        if let [Some(lower), Some(upper)] = *ends {
            let (way, (_, line)) = (pair[0].way, network.access.flight(pair[0].way));
            draft.add_path([lower, upper], line, Course::Flight(BoundaryId(way)));
        }
    }
    streets::add(network, &crossings, &mut draft);
    let Draft { nodes, paths } = draft;
    let edges = paths.into_par_iter().map(|path| profiles.edge(path, &nodes)).collect();
    RoutingGraph { nodes, edges, profiles: profiles.names }
}
