//! Adds the outdoor network, and a link to it from each exit that is tied to it.

use super::Draft;
use super::chains::chains;
use super::crossings::Crossings;
use crate::walk::Network;
use itertools::Itertools;
use roomgraph_geometry::Vector;
use roomgraph_geometry::primitives::vector::{least, ordered};
use roomgraph_model::answers::routing::{Course, Node, Role};
use roomgraph_model::indoor::outdoors::Outdoors;
use std::sync::Arc;

pub(super) fn add(network: &Network, crossings: &Crossings, draft: &mut Draft) {
    let (Outdoors { points, paths, ties }, access) = (&network.model.outdoors, &network.access);
    // The network has no heights. It is drawn at that of the exit nearest to the ground floor.
    let exits = ties.iter().map(|&(exit, _)| &access.boundaries[exit]);
    let ground = least(exits, |exit| access.cells[exit.cell].level.ordinal.abs());
    let at = |point: usize| points[point].at(ground.map_or(0.0, |exit| exit.crossing.z));
    let mut nodes = vec![None; points.len()];
    let node = |point| Node { role: Role::Waypoint, cell: None, point: at(point) };
    for &(way, point) in ties {
        let Some(&exit) = crossings.exits.get(&way) else { continue };
        let street = *nodes[point].get_or_insert_with(|| draft.add_node(node(point)));
        draft.add_path([exit, street], vec![draft.nodes[exit].point, at(point)], Course::Link(way));
    }
    // The paths across a square share some of their pieces.
    let identity = |&i: &usize| (ordered(paths[i].ends), Arc::as_ptr(&paths[i].source));
    let pieces = (0..paths.len()).unique_by(identity).collect_vec();
    let continues = |point: usize, pair: [usize; 2]| {
        let [a, b] = pair.map(|piece| &paths[pieces[piece]].source);
        nodes[point].is_none() && Arc::ptr_eq(a, b)
    };
    for chain in
        chains(points.len(), &pieces.iter().map(|&i| paths[i].ends).collect_vec(), continues)
    {
        let ends = [chain.nodes[0], chain.nodes[chain.nodes.len() - 1]]
            .map(|point| *nodes[point].get_or_insert_with(|| draft.add_node(node(point))));
        let line = chain.nodes.into_iter().map(at).collect();
        draft.add_path(ends, line, Course::Street(pieces[chain.segment]));
    }
}
