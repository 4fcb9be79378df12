//! Links the cells of a new layer to those that they intersect in every earlier layer.

use roomgraph_geometry::solid::collection::volumes;
use roomgraph_geometry::solid::relate::relations;
use roomgraph_model::indoor::{LayerId, LayerLink, NodeId};
use roomgraph_model::{Cell, IndoorModel};

/// Layers share cells, so each pair of cells is judged once, and gives a link for each layer.
pub(super) fn to_new_layer(model: &IndoorModel, cells: &[Cell], tolerance: f64) -> Vec<LayerLink> {
    let found = relations(&volumes(&model.cells), &volumes(cells), tolerance);
    let mut starts = vec![0; model.cells.len() + 1];
    found.iter().for_each(|([old, _], _)| starts[old + 1] += 1);
    (0..model.cells.len()).for_each(|i| starts[i + 1] += starts[i]);
    let mut links = Vec::new();
    for (l, layer) in model.layers.iter().enumerate() {
        for (n, node) in layer.nodes.iter().enumerate() {
            for &([_, new], relation) in &found[starts[node.cell.0]..starts[node.cell.0 + 1]] {
                let ends = [(LayerId(l), NodeId(n)), (LayerId(model.layers.len()), NodeId(new))];
                links.push(LayerLink { ends, relation });
            }
        }
    }
    links
}
