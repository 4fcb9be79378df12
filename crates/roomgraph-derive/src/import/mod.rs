//! Makes a model of an input that states its own graph: IndoorGML, or a pedestrian network. It
//! skips the stages from recognition on.
//!
//! What roomgraph wrote comes back as it was. Other tools' files are repaired where they break the
//! standard, and each repair is reported.
//!
//! Takes a document or the features of a network, and gives [`Imported`]. Invariant: every link
//! resolves.

mod boundaries;
mod cells;
mod choice;
mod edges;
mod editable;
mod graph;
mod network;
mod prepare;
mod rebuild;
mod repair;
mod shapes;
#[cfg(test)]
mod tests;

pub(crate) use choice::choose;
pub(crate) use editable::Editable;

use crate::georeference::Scene;
use crate::primal::Cells;
use crate::shared::cells::new_model;

use roomgraph_geometry::crs::frame::Frame;
use roomgraph_model::indoor::{Edge, Layer};
use roomgraph_model::options::{GeometryOutput, Graph};
use roomgraph_model::source::document::Document;
use roomgraph_model::{
    BoundaryKind, Code, Diagnostic, Error, IndoorModel, Options, Place, Primal, Role,
};

/// A model with the graphs that its input states.
pub(crate) struct Imported {
    pub model: IndoorModel,
    /// Whether the options ask for graphs that the input lacks, so that they are derived from its cells.
    pub lacks_graphs: bool,
}

/// Whether the scene is a pedestrian network. It is an error if it has rooms too.
pub(crate) fn is_network(scene: &Scene) -> Result<bool, Error> {
    let Some(path) = scene.features.iter().find(|feature| feature.role == Role::Path) else {
        return Ok(false);
    };
    if scene.features.iter().any(|feature| feature.role.is_space()) {
        let cause = "a pedestrian network and rooms make no one model; to tie exits to it, give it with --outdoor";
        return Err(Error::in_file(&path.source.file, Place::File, cause));
    }
    Ok(true)
}

pub(crate) fn network(
    scene: Scene,
    options: &Options,
    notes: &mut Vec<Diagnostic>,
) -> Result<Imported, Error> {
    let model = network::map(scene, options, notes)?;
    debug_assert!(links_resolve(&model));
    Ok(Imported { model, lacks_graphs: false })
}

pub(crate) fn document(
    mut document: Document,
    frame: &Frame,
    options: &Options,
    notes: &mut Vec<Diagnostic>,
) -> Result<Imported, Error> {
    if let Some(to_local) = frame.transform_from(&frame.input) {
        document.transform(to_local);
    }
    prepare::drop_strays(&mut document, notes);
    let given = document.geometry();
    prepare::raise_floors(&mut document, options);
    let mut options = options.clone();
    options.geometry = match (given, options.geometry) {
        (GeometryOutput::Solids, asked) | (_, asked @ GeometryOutput::None) => asked,
        _ => given,
    };
    let model = model(&document, frame, &options, notes);
    debug_assert!(links_resolve(&model));
    let has = |name: &str| model.layers.iter().any(|layer| layer.name == name);
    // What is accessible, and where a corridor is cut, depend on options that the file does not state.
    let is_kept = |graph: &Graph| has(graph.name()) && *graph != Graph::Accessibility;
    let graphs = options.cell_graphs();
    let lacks_graph = graphs != [Graph::Connectivity] && !graphs.iter().all(is_kept);
    let cells = model.building().0;
    let lacks_parts = options.subdivide.is_some() && cells.iter().all(|cell| cell.part.is_none());
    let is_bare = document.edges.is_empty() && (!document.is_own || document.nodes.is_empty());
    if given == GeometryOutput::None && (lacks_graph || lacks_parts) {
        let cause = "its cells have no geometry to derive a further graph from";
        return Err(Error::in_file(&document.file, Place::File, cause));
    }
    Ok(Imported {
        model,
        lacks_graphs: given != GeometryOutput::None && (lacks_graph || lacks_parts || is_bare),
    })
}

fn model(
    document: &Document,
    frame: &Frame,
    options: &Options,
    notes: &mut Vec<Diagnostic>,
) -> IndoorModel {
    let mut cells = cells::Cells::new(document, options, notes);
    let mut ways = boundaries::Ways::new(document, &cells, options, notes);
    let (layers, links, anchors) = graph::layers(document, &cells, &ways, options, notes);
    let thick_doors = cells.all.iter().any(|cell| cell.kind.is_doorway());
    let further = (cells.all.split_off(cells.building), ways.all.split_off(ways.building));
    let building = Primal { cells: cells.all, boundaries: ways.all };
    let mut model = new_model(frame.clone(), building, thick_doors, options);
    model.cells.extend(further.0);
    model.boundaries.extend(further.1);
    IndoorModel { layers, links, anchors, is_logical: document.first_point().is_none(), ..model }
}

/// Reports what of a stated model is lost when its graphs are made again.
pub(crate) fn report_losses(model: &IndoorModel, options: &Options, notes: &mut Vec<Diagnostic>) {
    let is_asked = |layer: &&Layer| {
        options.graph.iter().any(|graph| graph.name() == layer.name)
            || (options.subdivide.is_some() && layer.name == Layer::SUBSPACE)
    };
    let layers = model.layers.iter().skip(1).filter(|layer| model.is_network() || !is_asked(layer));
    let mut lost = Vec::from_iter(layers.map(|layer| format!("the layer {:?} is", layer.name)));
    if !model.is_network() {
        // The weight of a flight exceeds the length of its line, and is measured again.
        let is_weighted = |edge: &Edge| {
            let (excess, way) = (edge.weight() - edge.length(), model.boundary(edge.boundary));
            excess.abs() > options.tolerance
                && !(excess > 0.0 && matches!(way.kind, BoundaryKind::Vertical(_)))
        };
        lost.extend(
            model.layers[0].edges.iter().any(is_weighted).then(|| "the weights are".to_owned()),
        );
        lost.extend((!model.anchors.is_empty()).then(|| "the anchors are".to_owned()));
    }
    notes.extend(lost.iter().map(|what| {
        Diagnostic::new(Code::NotKept, format!("{what} not kept, as the graphs are derived anew"))
    }));
}

/// The cells of the building and their passable boundaries.
pub(crate) fn without_graphs(model: &IndoorModel, options: &Options) -> Cells {
    let (cells, boundaries) = model.building();
    let ways =
        boundaries.iter().filter(|way| way.kind.is_passable() && way.other != Some(way.cell));
    let mut primal = Primal { cells: cells.to_vec(), boundaries: ways.cloned().collect() };
    if options.subdivide.is_some() {
        primal.boundaries.iter_mut().filter(|way| way.has_shape()).for_each(|way| way.given = None);
    }
    Cells { primal, thick_doors: model.thick_doors }
}

fn links_resolve(model: &IndoorModel) -> bool {
    let has_node = |layer: &Layer, node: usize| node < layer.nodes.len();
    let is_whole = |layer: &Layer| {
        layer.nodes.iter().all(|node| node.cell.0 < model.cells.len())
            && layer.edges.iter().all(|edge| {
                edge.boundary.0 < model.boundaries.len()
                    && edge.ends.iter().all(|end| has_node(layer, end.0))
            })
    };
    let mut ends = model.links.iter().flat_map(|link| link.ends);
    model.boundaries.iter().flat_map(|way| way.bounded()).all(|cell| cell.0 < model.cells.len())
        && model.layers.iter().all(is_whole)
        && ends.all(|(layer, node)| model.layers.get(layer.0).is_some_and(|l| has_node(l, node.0)))
        && model.anchors.iter().all(|anchor| has_node(&model.layers[0], anchor.node.0))
}
