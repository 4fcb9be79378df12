//! The cells of an IndoorGML file: one for each that it states, and one for each node with none.

use super::repair::{self, Draft};
use rayon::prelude::*;
use roomgraph_geometry::solid::collection::volumes;
use roomgraph_geometry::solid::relate::relations;
use roomgraph_geometry::solid::validation::shell_error;
use roomgraph_geometry::{Shape as _, Volume, Xyz};
use roomgraph_model::dimensions::SLAB;
use roomgraph_model::options::LayerClass;
use roomgraph_model::source::document::{self, Document, Shape};
use roomgraph_model::{Cell, CellId, CellKind, Code, Diagnostic, Options, SiteId};
use roomgraph_rules::lexicon::vocabulary;
use std::sync::Arc;

/// Nodes with no place are laid out this far (m) apart.
const SPACING: f64 = 3.0;

pub(super) struct Cells {
    /// Those of the building first.
    pub all: Vec<Cell>,
    pub building: usize,
    /// What each cell and each node of the document has become.
    pub of_cell: Vec<CellId>,
    pub of_node: Vec<CellId>,
    /// The document's layers, that of the building first, each with its cells.
    pub layers: Vec<(usize, Vec<CellId>)>,
}

impl Cells {
    pub fn new(document: &Document, options: &Options, notes: &mut Vec<Diagnostic>) -> Self {
        let (stated, of_nodes, first) =
            (document.cells_of_layers(), document.cells_of_nodes(), document.building_layer());
        let mut points = vec![None; document.cells.len()];
        for (node, cell) in document.nodes.iter().zip(&of_nodes).rev() {
            cell.inspect(|&cell| points[cell] = node.point.or(points[cell]));
        }
        let columns =
            (document.cells.len().max(document.nodes.len()) as f64).sqrt().ceil() as usize;
        let spot = |i: usize| Xyz::new((i % columns) as f64, (i / columns) as f64, 0.0) * SPACING;
        let make = |(i, cell): (usize, &document::Cell)| {
            cell.same.is_none().then(|| made(document, cell, points[i].unwrap_or(spot(i)), options))
        };
        let mut made: Vec<Option<(Draft, Option<Diagnostic>)>> =
            document.cells.par_iter().enumerate().map(make).collect();
        let (mut of_cell, mut of_node) = (vec![None; made.len()], vec![None; of_nodes.len()]);
        let (mut all, mut layers, mut building) = (Vec::<Draft>::new(), Vec::new(), 0);
        let original =
            |i: usize| document.cells[i].same.filter(|&j| document.cells[j].same.is_none());
        for layer in std::iter::once(first).chain((0..stated.len()).filter(|&layer| layer != first))
        {
            let class = document.layers.get(layer).and_then(|layer| layer.class);
            let is_built = class.is_none_or(|class| class == LayerClass::Topographic);
            let (mut members, start) = (Vec::new(), all.len());
            for &i in &stated[layer] {
                let j = original(i).unwrap_or(i);
                let fresh = made[j].take().or_else(|| {
                    let is_stray = document.cells[j].same.is_some();
                    is_stray.then(|| self::made(document, &document.cells[j], spot(j), options))
                });
                if let Some((mut cell, note)) = fresh {
                    if !is_built && layer != first && document.cells[j].kind.is_none() {
                        cell.kind = CellKind::Zone;
                    }
                    of_cell[j] = Some(CellId(all.len()));
                    all.push(cell);
                    notes.extend(note);
                }
                of_cell[i] = of_cell[j];
                members.extend(of_cell[j]);
            }
            for (i, node) in document.nodes.iter().enumerate() {
                if of_nodes[i].is_none() && node.head.layer.unwrap_or(first) == layer {
                    of_node[i] = Some(CellId(all.len()));
                    members.extend(of_node[i]);
                    all.push(Draft {
                        kind: if is_built { CellKind::Room } else { CellKind::Zone },
                        purpose: None,
                        sources: vec![Arc::new(
                            node.head.source(&document.file, node.name.clone()),
                        )],
                        site: SiteId::FIRST,
                        level: None,
                        volume: Volume::mark(node.point.unwrap_or(spot(i))),
                        part: None,
                    });
                }
            }
            if layer == first || (building == start && is_further_floor(&all, start, options)) {
                building = all.len();
            }
            layers.push((layer, members));
        }
        for (id, cell) in of_node.iter_mut().zip(of_nodes) {
            *id = cell.map_or(*id, |cell| of_cell[cell]);
        }
        if !document.is_own {
            layers
                .iter()
                .for_each(|(_, members)| repair::separate(&mut all, members, options, notes));
        }
        repair::lower_marks(&mut all);
        // Every cell and every node is in some layer, so none is left out here.
        let [of_cell, of_node] = [of_cell, of_node].map(|ids| ids.into_iter().flatten().collect());
        Self { all: repair::on_levels(all), building, of_cell, of_node, layers }
    }
}

/// Whether the cells from `start` on add to the building, as where each floor has its own layer.
fn is_further_floor(all: &[Draft], start: usize, options: &Options) -> bool {
    let (old, new) = all.split_at(start);
    let is_built = |cell: &Draft| {
        !matches!(cell.kind, CellKind::Zone | CellKind::Object) && cell.part.is_none()
    };
    new.iter().all(is_built)
        && relations(&volumes(new), &volumes(old), options.tolerance).is_empty()
}

/// `node` is where its node lies, or where to mark it if it has no shape.
fn made(
    document: &Document,
    cell: &document::Cell,
    node: Xyz,
    options: &Options,
) -> (Draft, Option<Diagnostic>) {
    let mut volumes = cell.shape.volumes(options.storey_height - SLAB).into_iter();
    let (found, more) = (volumes.next(), volumes.len());
    let say = |code: Code, what: &str| {
        let source = cell.head.source(&document.file, None);
        Some(Diagnostic::new(code, format!("cell {source} {what}")).about(&source))
    };
    let (volume, note) = match (found, &cell.shape) {
        (Some(volume), Shape::Solid(faces)) if shell_error(faces).is_none() => {
            (volume.given_as(faces.clone()), None)
        }
        (Some(volume), _) if more > 0 => {
            (volume, say(Code::RoomSplit, "is in separate parts, of which the largest is kept"))
        }
        (Some(volume), Shape::Solid(_)) => (
            volume,
            say(Code::SolidClosed, "has a solid that is open or inside out, which is mended"),
        ),
        (Some(volume), _) => (volume, None),
        (None, Shape::None) => (Volume::mark(node), None),
        (None, shape) if document.is_own => {
            (Volume::mark(node).given_as(shape.faces().to_vec()), None)
        }
        (None, _) => (
            Volume::mark(node),
            say(Code::BadGeometry, "has a shape with no floor, and is kept without it"),
        ),
    };
    let name =
        cell.sources.first().and_then(|source| source.name.as_deref()).filter(|_| !document.is_own);
    let kind = cell.kind.or_else(|| vocabulary::kind(name?)).unwrap_or(CellKind::Room);
    let part = cell.is_part.then(|| node.xy()).map(|at| {
        if volume.footprint().contains_point(at) { at } else { volume.footprint().centre() }
    });
    let (sources, level) = (cell.sources.clone(), cell.level.clone());
    (Draft { kind, purpose: cell.purpose, sources, site: cell.site, level, volume, part }, note)
}
