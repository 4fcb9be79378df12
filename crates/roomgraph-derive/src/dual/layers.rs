//! Puts the model together: a layer for each graph, the subspace layer, and the links between them.

use super::graph;
use crate::primal::{Divided, PrimalSpace};
use crate::shared::cells::new_model;
use itertools::Itertools;
use roomgraph_geometry::crs::frame::Frame;
use roomgraph_geometry::primitives::vector::ordered;
use roomgraph_model::indoor::{BoundaryId, Layer, LayerId, LayerLink, NodeId, Relation};
use roomgraph_model::options::{Graph, LayerClass};
use roomgraph_model::{Boundary, CellId, Error, IndoorModel, Options, Primal};
use roomgraph_rules::access::Access;
use roomgraph_rules::access::traveller::Traveller;
use rustc_hash::FxHashSet;

pub(super) fn assemble(
    PrimalSpace { building: primal, thick_doors, replaced, subspace }: PrimalSpace,
    frame: Frame,
    options: &Options,
) -> Result<IndoorModel, Error> {
    let layers = graphs(&primal, options)?;
    let pairs = (0..layers.len()).flat_map(|b| (0..b).map(move |a| [a, b]));
    let same_cell = |(pair, i)| link(pair, [i; 2], Relation::Equals);
    let links = pairs.cartesian_product(0..primal.cells.len()).map(same_cell).collect();
    let mut model =
        IndoorModel { layers, links, replaced, ..new_model(frame, primal, thick_doors, options) };
    if let Some(divided) = subspace {
        add_subspace(&mut model, divided, options);
    }
    Ok(model)
}

fn link(layers: [usize; 2], nodes: [usize; 2], relation: Relation) -> LayerLink {
    LayerLink { ends: [0, 1].map(|i| (LayerId(layers[i]), NodeId(nodes[i]))), relation }
}

fn graphs(primal: &Primal, options: &Options) -> Result<Vec<Layer>, Error> {
    let mut graphs =
        options.cell_graphs().into_iter().unique_by(|graph| graph.name()).collect_vec();
    // The first layer holds the duals of the cells, and that is where other tools look for routes.
    graphs.sort_by_key(|graph| *graph != Graph::Connectivity);
    let (nodes, mut all) = graph::graph(primal, graphs.contains(&Graph::Adjacency), options);
    let usable = match graphs.contains(&Graph::Accessibility) {
        true => Access::new(&primal.cells, &primal.boundaries, Traveller::new(options)?).usable(),
        false => Vec::new(),
    };
    let layer = |graph: &Graph| {
        let mut edges =
            if graphs.last() == Some(graph) { std::mem::take(&mut all) } else { all.clone() };
        let mut joined = FxHashSet::default();
        edges.retain(|edge| match graph {
            Graph::Adjacency => joined.insert(ordered(edge.ends.map(|end| end.0))),
            Graph::Accessibility => usable[edge.boundary.0],
            _ => primal.boundaries[edge.boundary.0].kind.is_passable(),
        });
        let name = graph.name().to_owned();
        Layer { name, class: LayerClass::Topographic, nodes: nodes.clone(), edges }
    };
    Ok(graphs.iter().map(layer).collect())
}

/// The layer shares the cells that are whole, and the boundaries between those.
fn add_subspace(model: &mut IndoorModel, divided: Divided, options: &Options) {
    let (mut nodes, mut edges) = graph::graph(&divided.primal, false, options);
    let subspace = model.layers.len();
    model.links.reserve_exact(subspace * nodes.len());
    let parts = divided.primal.cells.iter().filter(|cell| cell.part.is_some());
    model.cells.reserve_exact(parts.count());
    model.boundaries.reserve_exact(divided.unchanged.iter().filter(|same| same.is_none()).count());
    for (i, (cell, whole)) in divided.primal.cells.into_iter().zip(divided.wholes).enumerate() {
        let relation = if cell.part.is_some() { Relation::Contains } else { Relation::Equals };
        let links = (0..subspace).map(|layer| link([layer, subspace], [whole.0, i], relation));
        model.links.extend(links);
        nodes[i].cell = if cell.part.is_some() { CellId(model.cells.len()) } else { whole };
        model.cells.extend(cell.part.is_some().then_some(cell));
    }
    let place = |(boundary, same): (Boundary, Option<BoundaryId>)| {
        same.unwrap_or_else(|| {
            let (cell, other) =
                (nodes[boundary.cell.0].cell, boundary.other.map(|other| nodes[other.0].cell));
            model.boundaries.push(Boundary { cell, other, ..boundary });
            BoundaryId(model.boundaries.len() - 1)
        })
    };
    let places: Vec<BoundaryId> =
        divided.primal.boundaries.into_iter().zip(divided.unchanged).map(place).collect();
    edges.iter_mut().for_each(|edge| edge.boundary = places[edge.boundary.0]);
    let name = Layer::SUBSPACE.to_owned();
    model.layers.push(Layer { name, class: LayerClass::Topographic, nodes, edges });
}
