//! The layers of an IndoorGML file, with their nodes, edges, links and anchors.

use super::boundaries::Ways;
use super::cells::Cells;
use crate::shared::waypoints;
use roomgraph_geometry::tolerance::SURVEY;
use roomgraph_geometry::{Shape, Vector, Xy, Xyz};
use roomgraph_model::indoor::{Anchor, Edge, Layer, LayerId, LayerLink, Node, NodeId, Relation};
use roomgraph_model::options::{GeometryOutput, Graph, LayerClass};
use roomgraph_model::source::document::{self, Document};
use roomgraph_model::{Cell, Code, Diagnostic, Options};
use rustc_hash::{FxHashMap, FxHashSet};

type End = (LayerId, NodeId);

pub(super) fn layers(
    document: &Document,
    cells: &Cells,
    ways: &Ways,
    options: &Options,
    notes: &mut Vec<Diagnostic>,
) -> (Vec<Layer>, Vec<LayerLink>, Vec<Anchor>) {
    let (mut layers, mut ends) = (Vec::new(), vec![None; document.nodes.len()]);
    let mut places = FxHashMap::default();
    for (stated, members) in cells.layers.iter().filter(|(_, members)| !members.is_empty()) {
        let mut nodes = Vec::new();
        let is_member =
            |node: &document::Node| node.head.layer.unwrap_or(cells.layers[0].0) == *stated;
        for (i, node) in document.nodes.iter().enumerate().filter(|(_, node)| is_member(node)) {
            ends[i] = Some((LayerId(layers.len()), NodeId(nodes.len())));
            let cell = cells.of_node[i];
            let point = point(document, node, &cells.all[cell], options, notes);
            nodes.push(Node { cell, point });
        }
        let have: FxHashSet<_> = nodes.iter().map(|node| node.cell).collect();
        let point = |cell: &Cell| waypoints::node_point(cell, waypoints::lift(options.geometry));
        let missing = members.iter().filter(|cell| !have.contains(cell));
        nodes.extend(missing.map(|&cell| Node { cell, point: point(&cells.all[cell]) }));
        let (layer, is_first) = (document.layers.get(*stated), layers.is_empty());
        let id = layer.filter(|_| !is_first).map(|layer| &*layer.head.id);
        let name = layer.and_then(|layer| layer.name.as_deref()).or(id);
        let name = name.unwrap_or(Graph::Connectivity.name()).to_owned();
        let class = layer.and_then(|layer| layer.class).unwrap_or(LayerClass::Topographic);
        places.insert(*stated, LayerId(layers.len()));
        layers.push(Layer { name, class, nodes, edges: Vec::new() });
    }
    let mut redrawn = 0;
    for (edge, boundary) in
        document.edges.iter().zip(&ways.of_edge).filter_map(|(edge, way)| Some((edge, (*way)?)))
    {
        let [Some((layer, from)), Some((_, to))] = [0, 1].map(|k| ends[edge.ends[k]]) else {
            continue;
        };
        let (layer, pair) = (&mut layers[layer], [from, to]);
        let nodes = pair.map(|node| layer.nodes[node.0]);
        let ends = nodes.map(|node| (&cells.all[node.cell.0], node.point));
        let drawn =
            || waypoints::line(ends, &ways.all[boundary.0], waypoints::lift(options.geometry));
        let is_mendable = |line: &[Xyz]| {
            let cells = ends.map(|(cell, _)| cell);
            !document.is_own
                && ways.all[boundary.0].kind.is_passable()
                && !stays_in(line, cells)
                && stays_in(&drawn(), cells)
        };
        let line = fitted(document, edge, nodes.map(|node| node.point), options)
            .filter(|line| !is_mendable(line))
            .unwrap_or_else(|| {
                redrawn += usize::from(!edge.line.is_empty());
                drawn()
            });
        layer.edges.push(Edge { stated_weight: edge.weight, ..Edge::new(pair, boundary, line) });
    }
    if redrawn > 0 {
        let message = format!(
            "edges that are drawn anew, to run from node to node within their cells: {redrawn}"
        );
        notes.push(Diagnostic::new(Code::NodeMoved, message).in_file(&document.file));
    }
    let of_cells = layers.iter().enumerate().flat_map(|(l, layer)| {
        let nodes = layer.nodes.iter().enumerate();
        nodes.map(move |(i, node)| ((l, node.cell), (LayerId(l), NodeId(i))))
    });
    let of_cells: FxHashMap<_, End> = of_cells.filter(|_| !document.links.is_empty()).collect();
    let link = |link: &document::InterLayerConnection| {
        let by_cell = |k: usize| {
            let (layer, cell) =
                (places.get(link.layers.get(k)?)?, cells.of_cell[*link.cells.get(k)?]);
            of_cells.get(&(layer.0, cell)).copied()
        };
        let end = |k: usize| link.nodes.get(k).and_then(|&node| ends[node]).or_else(|| by_cell(k));
        let ends = Some([end(0)?, end(1)?]).filter(|[a, b]| a.0 != b.0)?;
        Some(LayerLink { ends, relation: link.relation.unwrap_or(Relation::Intersects) })
    };
    let links: Vec<LayerLink> = document.links.iter().filter_map(link).collect();
    let lost = document.links.len() - links.len();
    if lost > 0 {
        let message = format!("links that join no cells of two layers are left out: {lost}");
        notes.push(Diagnostic::new(Code::NotKept, message).in_file(&document.file));
    }
    let anchor = |anchor: &document::Anchor| {
        let (_, node) = ends[anchor.node].filter(|(layer, _)| *layer == LayerId(0))?;
        Some(Anchor { node, outdoor: anchor.outdoor.clone(), line: anchor.line.clone() })
    };
    let mut anchors: Vec<Anchor> = document.anchors.iter().filter_map(anchor).collect();
    anchors.sort_by_key(|anchor| anchor.node.0);
    (layers, links, anchors)
}

/// Where the node is stated to be, unless that is outside its cell.
fn point(
    document: &Document,
    node: &document::Node,
    cell: &Cell,
    options: &Options,
    notes: &mut Vec<Diagnostic>,
) -> Xyz {
    let inside = || waypoints::node_point(cell, waypoints::lift(options.geometry));
    let is_flat = options.geometry == GeometryOutput::Surfaces;
    let flattened = |point: Xyz| point.xy().at(cell.volume.floor());
    let is_kept = |point| document.is_own || cell.volume.contains_point(point, SURVEY / 100.0);
    match node.point.map(|point| if is_flat { flattened(point) } else { point }) {
        _ if cell.volume.is_mark() => node.point.unwrap_or_else(inside),
        Some(point) if is_kept(point) => point,
        Some(point) => {
            let source = node.head.source(&document.file, None);
            let message = format!("node {source} lies outside {cell}, and is moved into it");
            notes.push(Diagnostic::new(Code::NodeMoved, message).on(cell).at(point).about(&source));
            inside()
        }
        None => inside(),
    }
}

/// The edge's own line, from its first node to its second; none if it does not join them.
fn fitted(
    document: &Document,
    edge: &document::Edge,
    [from, to]: [Xyz; 2],
    options: &Options,
) -> Option<Vec<Xyz>> {
    let mut line = Some(edge.line.clone()).filter(|line| line.len() > 1)?;
    let last = line.len() - 1;
    let stated = [0, 1].map(|k| document.nodes[edge.ends[k]].point.unwrap_or_default());
    if (line[0] - stated[0]).length() > (line[last] - stated[0]).length() {
        line.reverse();
    }
    // Among surfaces the graph lies on the floors.
    if options.geometry == GeometryOutput::Surfaces && (line[0].z, line[last].z) != (from.z, to.z) {
        line.iter_mut()
            .enumerate()
            .for_each(|(i, point)| point.z = if 2 * i <= last { from.z } else { to.z });
    }
    let fits = (line[0] - from).length().max((line[last] - to).length()) <= SURVEY / 2.0;
    fits.then_some(line)
}

/// Whether the line keeps to the two cells in plan, judged at a hundred points of each leg.
fn stays_in(line: &[Xyz], cells: [&Cell; 2]) -> bool {
    let prisms = cells.iter().flat_map(|cell| cell.volume.prisms());
    let is_inside = |point: Xy| prisms.clone().any(|prism| prism.plan.depth(point) > -SURVEY / 2.0);
    line.windows(2).all(|leg| {
        (0..100).all(|step| is_inside(leg[0].xy().lerp(leg[1].xy(), f64::from(step) / 100.0)))
    })
}
