//! The rules for references: duality, the ends of edges, themes, and links between layers.

use super::scene::Scene;
use roomgraph_model::options::Version;
use roomgraph_model::report::fault::{Fault, Rule};
use roomgraph_model::source::document::{Document, Head, InterLayerConnection};

pub(super) fn check(scene: &Scene, faults: &mut Vec<Fault>) {
    let document = scene.document;
    duality(document, faults);
    ends(document, faults);
    themes(document, faults);
    let layers = document.cells_of_layers();
    let wrong = |link: &InterLayerConnection| {
        Some(link.head.fault(Rule::LinkLayers, link_fault(document, link, &layers)?))
    };
    faults.extend(document.links.iter().filter_map(wrong));
}

/// In 1.x several layers may share a cell, which then names the node of one of them.
fn duality(document: &Document, faults: &mut Vec<Fault>) {
    let mut disagree = |head: &Head, dual: &Head, third: &Head| {
        let message = format!("has {:?} for its dual, but that has {:?}", dual.id, third.id);
        faults.push(head.fault(Rule::Duality, message).and(&dual.id).and(&third.id));
    };
    for (i, cell) in document.cells.iter().enumerate() {
        if let Some(node) = cell.node.map(|node| &document.nodes[node])
            && let Some(third) = node.cell.filter(|&j| j != i)
        {
            disagree(&cell.head, &node.head, &document.cells[third].head);
        }
    }
    for (i, boundary) in document.boundaries.iter().enumerate() {
        if let Some(edge) = boundary.edge.map(|edge| &document.edges[edge])
            && let Some(third) = edge.boundary.filter(|&j| j != i)
        {
            disagree(&boundary.head, &edge.head, &document.boundaries[third].head);
        }
    }
    let nodes = document.nodes.iter().filter(|_| document.version == Version::V2_0);
    let lone = nodes.filter(|node| node.cell.is_none());
    faults.extend(lone.map(|node| node.head.fault(Rule::Structure, "has no cell for its dual")));
}

fn ends(document: &Document, faults: &mut Vec<Fault>) {
    for edge in &document.edges {
        let is_inside =
            edge.ends.iter().all(|&end| document.nodes[end].head.layer == edge.head.layer);
        if !matches!(edge.ends[..], [a, b] if a != b && is_inside) {
            let fault = edge.head.fault(Rule::EdgeEnds, "does not join two nodes of its layer");
            let ids = edge.ends.iter().map(|&end| &document.nodes[end].head.id);
            faults.push(ids.fold(fault, |fault, id| fault.and(id)));
        }
    }
    for (i, node) in document.nodes.iter().enumerate() {
        let listed = node.edges.iter().map(|&edge| &document.edges[edge]);
        for edge in listed.filter(|edge| edge.ends.len() == 2 && !edge.ends.contains(&i)) {
            let message = format!("lists {:?}, which does not end at it", edge.head.id);
            faults.push(node.head.fault(Rule::EdgeEnds, message).and(&edge.head.id));
        }
    }
}

fn themes(document: &Document, faults: &mut Vec<Fault>) {
    let cells = document.cells.iter().map(|cell| &cell.head);
    for head @ Head { class, .. } in cells.chain(document.boundaries.iter().map(|way| &way.head)) {
        if (head.is_navigable() || class.starts_with("NonNavigable") || class == "ObjectSpace")
            && let Some(layer) = head.layer.map(|layer| &document.layers[layer])
            && layer.is_core_only
        {
            let message =
                format!("is a {class}, but its layer says that it has no semantic extension");
            faults.push(head.fault(Rule::Theme, message).and(&layer.head.id));
        }
    }
    for node in document.nodes.iter().filter(|_| document.version == Version::V2_0) {
        let Some(cell) = node.cell.map(|cell| &document.cells[cell].head) else { continue };
        let theme = |head: &Head| head.layer.map(|layer| document.layers[layer].class);
        if theme(cell).zip(theme(&node.head)).is_some_and(|(a, b)| a != b) {
            let message = format!("is the dual of {:?}, which is of another theme", cell.id);
            faults.push(node.head.fault(Rule::Theme, message).and(&cell.id));
        }
    }
}

fn link_fault(
    document: &Document,
    link: &InterLayerConnection,
    cells_of_layers: &[Vec<usize>],
) -> Option<&'static str> {
    let of_nodes: Vec<Option<usize>> =
        link.nodes.iter().map(|&node| document.nodes[node].head.layer).collect();
    let counts = if document.version == Version::V2_0 { [0, 2] } else { [2, 2] };
    let contains =
        |(cell, layer): (&usize, &usize)| cells_of_layers[*layer].binary_search(cell).is_ok();
    if !matches!(link.layers[..], [a, b] if a != b) {
        Some("does not name two different layers")
    } else if !counts.contains(&link.nodes.len()) || ![0, 2].contains(&link.cells.len()) {
        Some("does not name two nodes or cells")
    } else if of_nodes.iter().zip(&link.layers).any(|(layer, named)| *layer != Some(*named))
        || !link.cells.iter().zip(&link.layers).all(contains)
    {
        Some("names nodes or cells that are not of its two layers, in their order")
    } else {
        None
    }
}
