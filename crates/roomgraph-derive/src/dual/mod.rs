//! Builds the dual space: nodes, edges, layers and inter-layer links.
//!
//! [`build`] takes the primal space and gives the model, with one layer for each requested graph.
//! Each cell has a node, and each boundary between two cells that belongs in the graph has an edge.
//! [`extend`] takes a derived or imported model, measures its climbs, and adds the thematic layers and
//! the anchors to an outdoor network. Neither changes a cell or boundary of the building.
//!
//! Invariant: a node lies in its cell, and an edge stays within the extent of its two cells.

mod anchors;
mod climbs;
mod graph;
mod layers;
mod streets;
#[cfg(test)]
mod tests;
mod themes;

use crate::georeference::Companion;
use crate::primal::PrimalSpace;
use crate::recognise::Obstacle;
use roomgraph_geometry::crs::frame::Frame;
use roomgraph_geometry::{Bounds, Shape};
use roomgraph_model::dimensions::CONTACT;
use roomgraph_model::{Diagnostic, Error, IndoorModel, Options};

pub(crate) fn build(
    primal: PrimalSpace,
    frame: Frame,
    options: &Options,
) -> Result<IndoorModel, Error> {
    let model = layers::assemble(primal, frame, options)?;
    if cfg!(debug_assertions) {
        check(&model);
    }
    Ok(model)
}

/// Each file of `layers` comes with the name of its layer.
pub(crate) fn extend(
    mut model: IndoorModel,
    obstacles: &[Obstacle],
    layers: Vec<(String, Companion)>,
    outdoor: Vec<Companion>,
    options: &Options,
    notes: &mut Vec<Diagnostic>,
) -> Result<IndoorModel, Error> {
    climbs::measure(&mut model, options)?;
    themes::add(&mut model, layers, obstacles, options, notes)?;
    anchors::add(&mut model, outdoor, options, notes)?;
    Ok(model)
}

fn check(model: &IndoorModel) {
    for layer in &model.layers {
        for node in &layer.nodes {
            let cell = model.cell(node.cell);
            assert!(cell.footprint().depth(node.point.xy()) > -CONTACT, "{cell} lacks its node");
        }
        // Cells that an import joins need not touch, and then have no boundary of their own.
        for edge in layer.edges.iter().filter(|edge| model.boundary(edge.boundary).has_shape()) {
            let [a, b] = edge.ends.map(|end| layer.nodes[end]);
            let [from, to] = [a, b].map(|node| model.cell(node.cell));
            let crossing = Bounds::of([model.boundary(edge.boundary).crossing]);
            let extent = from.volume.bounds().join(to.volume.bounds()).join(crossing);
            assert_eq!((edge.line.first(), edge.line.last()), (Some(&a.point), Some(&b.point)));
            let is_within = edge.line.iter().all(|p| extent.widened(CONTACT).covers(p.xy()));
            assert!(is_within, "the edge from {from} to {to} leaves them");
        }
    }
}
