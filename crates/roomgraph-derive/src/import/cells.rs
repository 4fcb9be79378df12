//! The cells of an IndoorGML file: one for each that it states, and one for each node with none.

use crate::limits::{SAME_FLOOR, SLAB};
use crate::overlaps;
use crate::spaces::volumes;
use rayon::prelude::*;
use roomgraph_geometry::decompose::with_cavities;
use roomgraph_geometry::relate::relations;
use roomgraph_geometry::repair::repair;
use roomgraph_geometry::soundness::flaw;
use roomgraph_geometry::tolerance::SURVEY;
use roomgraph_geometry::vector::least;
use roomgraph_geometry::{Bounds, BoxIndex, Face, Prism, Shape as _, Vector, Volume, Xy, Xyz};
use roomgraph_model::document::{self, Document, Shape};
use roomgraph_model::options::LayerClass;
use roomgraph_model::{Cell, CellId, CellKind, Code, Diagnostic, Level, Options, vocabulary};
use std::collections::BTreeSet;
use std::sync::Arc;

/// Nodes with no place are laid out this far (m) apart.
const SPACING: f64 = 3.0;
/// A node with no cell is on the floor of a cell within this (m).
const MARK_REACH: f64 = 10.0;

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

/// The volumes that a cell's shape fills, the largest first. Surfaces are given this height.
pub fn volumes_of(shape: &Shape, height: f64) -> Vec<Volume> {
    let prisms = |face: &Face| {
        let (plan, floor) = (face.plan(), face.heights().0);
        let mended = repair(plan.open_rings().map(<[Xy]>::to_vec).collect());
        let plans = if mended.retraced || mended.polygons.is_empty() {
            mended.polygons
        } else {
            vec![plan]
        };
        plans.into_iter().map(move |plan| Prism::flat(plan, floor, floor + height))
    };
    match shape {
        Shape::Surface(faces) if !faces.iter().any(Face::is_vertical) => {
            let prisms: Vec<Prism> = faces.iter().flat_map(prisms).collect();
            if prisms.len() > 1 {
                Volume::union(&prisms)
            } else {
                prisms.into_iter().map(Volume::from).collect()
            }
        }
        _ if shape.faces().is_empty() => Vec::new(),
        _ => with_cavities(shape.faces(), height),
    }
}

/// Takes away the shapes and points that lie nowhere near the rest.
pub(super) fn drop_strays(document: &mut Document, notes: &mut Vec<Diagnostic>) {
    let is_near = crate::frame::is_within_reach;
    let cells = document.cells.iter_mut().map(|cell| (&cell.head, &mut cell.shape));
    for (head, shape) in
        cells.chain(document.boundaries.iter_mut().map(|way| (&way.head, &mut way.shape)))
    {
        if !shape.points().all(is_near) {
            let message = format!(
                "the shape of {:?} is left out: its coordinates are far out of range",
                head.id
            );
            notes.push(
                Diagnostic::new(Code::BadGeometry, message)
                    .about(&head.source(&document.file, None)),
            );
            *shape = Shape::None;
        }
    }
    document
        .nodes
        .iter_mut()
        .for_each(|node| node.point = node.point.filter(|&point| is_near(point)));
    for edge in document.edges.iter_mut().filter(|edge| !edge.line.iter().copied().all(is_near)) {
        edge.line.clear();
    }
    document
        .anchors
        .retain(|anchor| anchor.line.len() > 1 && anchor.line.iter().copied().all(is_near));
}

/// A file in two dimensions has all its floors at one height. Here each is raised to its level.
pub(super) fn raise_floors(document: &mut Document, options: &Options) {
    let Some(first) = document.first_point() else { return };
    let mut points = document.cells.iter().flat_map(|cell| cell.shape.points()).peekable();
    let is_flat = points.peek().is_some() && points.all(|point| point.z == first.z);
    drop(points);
    let ordinal =
        |cell: &document::Cell| cell.level.as_ref().and_then(|level| level.ordinal).unwrap_or(0.0);
    let rises: Vec<Xyz> = document
        .cells
        .iter()
        .map(|cell| Xyz::new(0.0, 0.0, ordinal(cell) * options.storey_height))
        .collect();
    if !is_flat || rises.iter().all(|rise| *rise == rises[0]) {
        return;
    }
    let rise = |cell: Option<usize>| cell.map(|cell| rises[cell]).unwrap_or_default();
    let (of_nodes, of_boundaries) = (document.cells_of_nodes(), document.cells_of_boundaries());
    document
        .cells
        .iter_mut()
        .zip(&rises)
        .for_each(|(cell, &rise)| cell.shape.transform(|p| p + rise));
    for (boundary, cells) in document.boundaries.iter_mut().zip(of_boundaries) {
        boundary.shape.transform(|p| p + rise(cells.first().copied()));
    }
    document
        .nodes
        .iter_mut()
        .zip(&of_nodes)
        .for_each(|(node, &cell)| node.point = node.point.map(|p| p + rise(cell)));
    for edge in document.edges.iter_mut().filter(|edge| edge.ends.len() == 2) {
        let half = edge.line.len() / 2;
        edge.line
            .iter_mut()
            .enumerate()
            .for_each(|(i, p)| *p = *p + rise(of_nodes[edge.ends[usize::from(i >= half)]]));
    }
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
        let mut made: Vec<Option<(Cell, Option<Diagnostic>)>> =
            document.cells.par_iter().enumerate().map(make).collect();
        let (of_cell, of_node) =
            (vec![CellId(0); document.cells.len()], vec![CellId(0); document.nodes.len()]);
        let mut this = Self { all: Vec::new(), building: 0, of_cell, of_node, layers: Vec::new() };
        let original =
            |i: usize| document.cells[i].same.filter(|&j| document.cells[j].same.is_none());
        for layer in std::iter::once(first).chain((0..stated.len()).filter(|&layer| layer != first))
        {
            let is_built = document
                .layers
                .get(layer)
                .and_then(|layer| layer.class)
                .is_none_or(|class| class == LayerClass::Topographic);
            let (mut own, start) = (Vec::new(), this.all.len());
            for &i in &stated[layer] {
                let j = original(i).unwrap_or(i);
                let fresh = made[j].take().or_else(|| {
                    let is_stray = document.cells[j].same.is_some();
                    is_stray.then(|| self::made(document, &document.cells[j], spot(j), options))
                });
                if let Some((mut cell, note)) = fresh {
                    cell.kind = if is_built || layer == first || document.cells[j].kind.is_some() {
                        cell.kind
                    } else {
                        CellKind::Zone
                    };
                    this.of_cell[j] = CellId(this.all.len());
                    this.all.push(cell);
                    notes.extend(note);
                }
                this.of_cell[i] = this.of_cell[j];
                own.push(this.of_cell[j]);
            }
            for (i, node) in document.nodes.iter().enumerate() {
                if of_nodes[i].is_none() && node.head.layer.unwrap_or(first) == layer {
                    let source = Arc::new(node.head.source(&document.file, node.name.clone()));
                    let (kind, mark) = (
                        if is_built { CellKind::Room } else { CellKind::Zone },
                        Volume::mark(node.point.unwrap_or(spot(i))),
                    );
                    this.of_node[i] = CellId(this.all.len());
                    own.push(this.of_node[i]);
                    this.all.push(Cell {
                        site: 1,
                        ..Cell::new(kind, vec![source], unknown_level(), mark)
                    });
                }
            }
            if layer == first || (this.building == start && this.is_further_floor(start, options)) {
                this.building = this.all.len();
            }
            this.layers.push((layer, own));
        }
        for (i, cell) in of_nodes.iter().enumerate() {
            cell.inspect(|&cell| this.of_node[i] = this.of_cell[cell]);
        }
        if !document.is_own {
            this.separate(options, notes);
        }
        this.lower_marks();
        this.tell_levels();
        this
    }

    /// Whether the cells from `start` on add to the building, as where each floor has its own layer.
    fn is_further_floor(&self, start: usize, options: &Options) -> bool {
        let (old, new) = self.all.split_at(start);
        let is_built = |cell: &Cell| {
            !matches!(cell.kind, CellKind::Zone | CellKind::Object) && cell.part.is_none()
        };
        new.iter().all(is_built)
            && relations(&volumes(new), &volumes(old), options.tolerance).is_empty()
    }

    /// Among cells with shapes, one without stands on the floor of the nearest, not at its node.
    fn lower_marks(&mut self) {
        let shaped: Vec<Bounds> = self
            .all
            .iter()
            .filter(|cell| !cell.volume.is_mark())
            .map(|cell| cell.volume.bounds())
            .collect();
        let index = BoxIndex::new(shaped.iter().copied());
        for cell in self.all.iter_mut().filter(|cell| cell.volume.is_mark()) {
            let at = cell.inner_point();
            let near =
                index.meeting(Bounds::of([at]).widened(MARK_REACH)).into_iter().map(|i| shaped[i]);
            if let Some(nearest) = least(near, |bounds| (bounds.min.z - at.z).abs()) {
                cell.volume = Volume::mark(at.xy().at(nearest.min.z));
            }
        }
    }

    /// Removes the overlaps within each layer.
    fn separate(&mut self, options: &Options, notes: &mut Vec<Diagnostic>) {
        for (_, own) in &self.layers {
            let own: Vec<usize> =
                own.iter().map(|cell| cell.0).filter(|&i| !self.all[i].volume.is_mark()).collect();
            let volumes: Vec<&Volume> = own.iter().map(|&i| &self.all[i].volume).collect();
            let pairs = relations(&volumes, &volumes, options.tolerance.min(SURVEY))
                .into_iter()
                .filter(|([a, b], _)| a != b);
            let mut crowded: Vec<usize> = pairs.map(|([a, _], _)| own[a]).collect();
            crowded.dedup();
            let mut cells: Vec<Cell> = crowded.iter().map(|&i| self.all[i].clone()).collect();
            overlaps::trim(&mut cells);
            // Nothing would be left of a cell that others cover.
            let left = relations(
                &crate::spaces::volumes(&cells),
                &crate::spaces::volumes(&cells),
                options.tolerance,
            );
            let size = |i: usize| ((cells[i].volume.size() * 100.0) as i64, i);
            let covered: BTreeSet<usize> = left
                .into_iter()
                .filter(|([a, b], _)| size(*a) > size(*b))
                .map(|([a, _], _)| a)
                .collect();
            for i in covered {
                let cell = &mut self.all[crowded[i]];
                let message = format!(
                    "{cell} is kept without its shape: other cells of its layer take all its place"
                );
                notes.push(Diagnostic::new(Code::BadGeometry, message).about_cell(cell));
                cell.volume = Volume::mark(cell.inner_point());
            }
            for (i, cell) in crowded.into_iter().zip(cells) {
                let lost = self.all[i].volume.size() - cell.volume.size();
                if lost > 0.0 && !self.all[i].volume.is_mark() {
                    let message = format!(
                        "{cell} gives up {lost:.2} m3 that it shares with others of its layer"
                    );
                    notes.push(Diagnostic::new(Code::OverlapRemoved, message).about_cell(&cell));
                    self.all[i] = cell;
                }
            }
        }
    }

    /// A cell with no level takes that of others at its height, or else a number by its height.
    fn tell_levels(&mut self) {
        let mut order: Vec<usize> = (0..self.all.len()).collect();
        let heights: Vec<f64> = self.all.iter().map(|cell| cell.volume.floor()).collect();
        order.sort_by(|&a, &b| heights[a].total_cmp(&heights[b]));
        let floors: Vec<&[usize]> =
            order.chunk_by(|&a, &b| heights[b] - heights[a] <= SAME_FLOOR).collect();
        let ground =
            floors.iter().position(|floor| heights[floor[0]].abs() < SAME_FLOOR).unwrap_or(0);
        for (rank, floor) in floors.into_iter().enumerate() {
            let numbered = Level::numbered(rank as f64 - ground as f64);
            let named =
                floor.iter().map(|&i| &self.all[i].level).find(|level| !level.label.is_empty());
            let mut shared = named.cloned().unwrap_or(numbered.clone());
            shared.ordinal =
                if shared.ordinal.is_nan() { numbered.ordinal } else { shared.ordinal };
            for &i in floor {
                let level = &mut self.all[i].level;
                if level.ordinal.is_nan() {
                    level.ordinal = shared.ordinal;
                    level.label =
                        if level.label.is_empty() { &shared.label } else { &level.label }.clone();
                }
            }
        }
    }
}

fn unknown_level() -> Level {
    Level { label: Arc::default(), ordinal: f64::NAN }
}

/// `node` is where its node lies, or where to mark it if it has no shape.
fn made(
    document: &Document,
    cell: &document::Cell,
    node: Xyz,
    options: &Options,
) -> (Cell, Option<Diagnostic>) {
    let mut volumes = volumes_of(&cell.shape, options.storey_height - SLAB).into_iter();
    let (found, more) = (volumes.next(), volumes.len());
    let say = |code: Code, what: &str| {
        let source = cell.head.source(&document.file, None);
        Some(Diagnostic::new(code, format!("cell {source} {what}")).about(&source))
    };
    let (volume, note) = match (found, &cell.shape) {
        (Some(volume), Shape::Solid(faces)) if flaw(faces).is_none() => {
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
    let level = cell.level.as_ref().map(|level| Level {
        label: level.label.clone(),
        ordinal: level.ordinal.unwrap_or(f64::NAN),
    });
    let part = cell
        .is_part
        .then(|| node.xy())
        .map(|at| if volume.footprint().holds(at) { at } else { volume.footprint().centre() });
    let made = Cell::new(kind, cell.sources.clone(), level.unwrap_or_else(unknown_level), volume);
    (Cell { purpose: cell.purpose, site: cell.site, part, ..made }, note)
}
