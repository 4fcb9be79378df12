//! What an IndoorGML file of any version states, including its faults.
//!
//! Links are positions in the lists of the [`Document`]. Those that lead nowhere are left out, and
//! are among its faults.

use crate::indoor::{Flow, Relation};
use crate::options::{GeometryOutput, LayerClass, Version};
use crate::report::fault::{Fault, Rule};
use crate::source::kind::Purpose;
use crate::{BoundaryKind, CellKind, LevelName, Place, SiteId, Source};
use roomgraph_geometry::crs::Crs;
use roomgraph_geometry::planar::repair::repair;
use roomgraph_geometry::solid::decompose::with_cavities;
use roomgraph_geometry::{Face, Prism, Shape as _, Volume, Xy, Xyz};
use std::sync::Arc;

#[derive(Debug)]
pub struct Document {
    pub file: Arc<str>,
    /// Such as `IndoorGML 1.1`.
    pub format: String,
    pub version: Version,
    /// Whether roomgraph wrote it, so that its ids are generated and it needs no repair.
    pub is_own: bool,
    /// Whether its format can say who may pass.
    pub has_rules: bool,
    pub crs: Option<Crs>,
    /// The names of its buildings.
    pub site_names: Vec<(SiteId, String)>,
    pub cells: Vec<Cell>,
    pub boundaries: Vec<Boundary>,
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    pub layers: Vec<Layer>,
    pub links: Vec<InterLayerConnection>,
    pub anchors: Vec<Anchor>,
    /// What was noticed in reading it.
    pub faults: Vec<Fault>,
}

/// What every element has.
#[derive(Clone, Debug)]
pub struct Head {
    pub id: String,
    /// Such as `GeneralSpace`.
    pub class: String,
    pub place: Place,
    /// The layer that it is a member of.
    pub layer: Option<usize>,
}

#[derive(Clone, Debug, Default)]
pub enum Shape {
    #[default]
    None,
    Solid(Vec<Face>),
    Surface(Vec<Face>),
    Line(Vec<Xyz>),
}

#[derive(Debug)]
pub struct Cell {
    pub head: Head,
    pub shape: Shape,
    /// What its class, its codes or its description say that it is.
    pub kind: Option<CellKind>,
    pub purpose: Option<Purpose>,
    pub sources: Vec<Arc<Source>>,
    pub level: Option<LevelName>,
    pub site: SiteId,
    pub is_part: bool,
    pub node: Option<usize>,
    pub boundaries: Vec<usize>,
    /// The cell of an earlier layer that this one repeats.
    pub same: Option<usize>,
}

#[derive(Debug)]
pub struct Boundary {
    pub head: Head,
    pub shape: Shape,
    pub kind: Option<BoundaryKind>,
    pub sources: Vec<Arc<Source>>,
    pub level: Option<String>,
    pub width: Option<f64>,
    pub assumed: crate::Assumed,
    /// The direction of an exit. Other boundaries take theirs from their edges.
    pub flow: Flow,
    pub edge: Option<usize>,
    /// The boundary that this one repeats, in another layer or facing the other way.
    pub same: Option<usize>,
}

#[derive(Debug)]
pub struct Node {
    pub head: Head,
    pub name: Option<String>,
    pub point: Option<Xyz>,
    pub cell: Option<usize>,
    pub edges: Vec<usize>,
}

#[derive(Debug)]
pub struct Edge {
    pub head: Head,
    pub ends: Vec<usize>,
    pub line: Vec<Xyz>,
    pub weight: Option<f64>,
    pub boundary: Option<usize>,
    pub is_directed: bool,
    /// The edge that this one is stated to lead back along.
    pub same: Option<usize>,
}

#[derive(Debug)]
pub struct Layer {
    pub head: Head,
    pub name: Option<String>,
    pub class: Option<LayerClass>,
    /// Whether it says that it uses no extension module.
    pub is_core_only: bool,
    pub is_logical: bool,
}

#[derive(Debug)]
pub struct InterLayerConnection {
    pub head: Head,
    pub relation: Option<Relation>,
    pub layers: Vec<usize>,
    pub nodes: Vec<usize>,
    pub cells: Vec<usize>,
}

#[derive(Debug)]
pub struct Anchor {
    pub node: usize,
    pub outdoor: Arc<Source>,
    pub line: Vec<Xyz>,
}

impl Head {
    /// A fault of this element. The message follows its id.
    pub fn fault(&self, rule: Rule, message: impl std::fmt::Display) -> Fault {
        Fault::new(rule, &self.id, self.place, format!("{} {message}", self.id.escape_debug()))
    }

    /// The element as a feature of its file.
    pub fn source(&self, file: &Arc<str>, name: Option<String>) -> Source {
        Source::new(file.clone(), self.place, Some(self.id.clone()), name)
    }

    /// Whether its class is one of the navigation module's that one can pass.
    pub fn is_navigable(&self) -> bool {
        ["Navigable", "General", "Transition", "Transfer", "Connection", "Anchor"]
            .iter()
            .any(|start| self.class.starts_with(start))
    }
}

impl Shape {
    pub fn faces(&self) -> &[Face] {
        match self {
            Self::Solid(faces) | Self::Surface(faces) => faces,
            _ => &[],
        }
    }

    /// The volumes that it fills, the largest first. Surfaces are given this height.
    pub fn volumes(&self, height: f64) -> Vec<Volume> {
        let prisms = |face: &Face| {
            let (plan, floor) = (face.plan(), face.heights().0);
            let mended = repair(plan.open_rings().map(<[Xy]>::to_vec).collect());
            let plans = if mended.fault.is_some() || mended.polygons.is_empty() {
                mended.polygons
            } else {
                vec![plan]
            };
            plans.into_iter().map(move |plan| Prism::flat(plan, floor, floor + height))
        };
        match self {
            Self::Surface(faces) if !faces.iter().any(Face::is_vertical) => {
                let prisms: Vec<Prism> = faces.iter().flat_map(prisms).collect();
                if prisms.len() > 1 {
                    Volume::union(&prisms)
                } else {
                    prisms.into_iter().map(Volume::from).collect()
                }
            }
            _ if self.faces().is_empty() => Vec::new(),
            _ => with_cavities(self.faces(), height),
        }
    }

    pub fn line(&self) -> &[Xyz] {
        if let Self::Line(line) = self { line } else { &[] }
    }

    pub fn points(&self) -> impl Iterator<Item = Xyz> {
        self.faces().iter().flat_map(|face| &face.rings).flatten().chain(self.line()).copied()
    }

    pub fn transform(&mut self, change: impl Fn(Xyz) -> Xyz) {
        let lines = |line: &mut Vec<Xyz>| line.iter_mut().for_each(|p| *p = change(*p));
        match self {
            Self::Solid(faces) | Self::Surface(faces) => {
                faces.iter_mut().flat_map(|face| &mut face.rings).for_each(lines)
            }
            Self::Line(line) => lines(line),
            Self::None => {}
        }
    }
}

impl Document {
    /// A point of its first cell, or else of its first node.
    pub fn first_point(&self) -> Option<Xyz> {
        let of_cells = self.cells.iter().find_map(|cell| cell.shape.points().next());
        of_cells.or_else(|| self.nodes.iter().find_map(|node| node.point))
    }

    /// The geometry that its cells have.
    pub fn geometry(&self) -> GeometryOutput {
        let shapes = || self.cells.iter().map(|cell| &cell.shape);
        match shapes().any(|shape| matches!(shape, Shape::Solid(_))) {
            true => GeometryOutput::Solids,
            false if shapes().any(|shape| !shape.faces().is_empty()) => GeometryOutput::Surfaces,
            false => GeometryOutput::None,
        }
    }

    /// Moves every point.
    pub fn transform(&mut self, change: impl Fn(Xyz) -> Xyz) {
        self.cells.iter_mut().for_each(|cell| cell.shape.transform(&change));
        self.boundaries.iter_mut().for_each(|boundary| boundary.shape.transform(&change));
        let points = self.nodes.iter_mut().filter_map(|node| node.point.as_mut());
        let edges = self.edges.iter_mut().flat_map(|edge| &mut edge.line);
        let anchors = self.anchors.iter_mut().flat_map(|anchor| &mut anchor.line);
        points.chain(edges).chain(anchors).for_each(|p| *p = change(*p));
    }

    /// The cell of each node, whichever of the two states the duality.
    pub fn cells_of_nodes(&self) -> Vec<Option<usize>> {
        let mut cells: Vec<_> = self.nodes.iter().map(|node| node.cell).collect();
        for (i, cell) in self.cells.iter().enumerate() {
            cell.node.inspect(|&node| _ = cells[node].get_or_insert(i));
        }
        cells
    }

    /// The boundary of each edge, whichever of the two states the duality.
    pub fn boundaries_of_edges(&self) -> Vec<Option<usize>> {
        let mut boundaries: Vec<_> = self.edges.iter().map(|edge| edge.boundary).collect();
        for (i, boundary) in self.boundaries.iter().enumerate() {
            boundary.edge.inspect(|&edge| _ = boundaries[edge].get_or_insert(i));
        }
        boundaries
    }

    /// The cells that list each boundary.
    pub fn cells_of_boundaries(&self) -> Vec<Vec<usize>> {
        let mut cells = vec![Vec::new(); self.boundaries.len()];
        for (i, cell) in self.cells.iter().enumerate() {
            cell.boundaries.iter().for_each(|&boundary| cells[boundary].push(i));
        }
        cells
    }

    /// The cells of each layer, in order: its members, and those of its nodes. Cells in no layer are counted to the building's, so there is at least one list.
    pub fn cells_of_layers(&self) -> Vec<Vec<usize>> {
        let mut layers = vec![Vec::new(); self.layers.len().max(1)];
        let mut is_placed = vec![false; self.cells.len()];
        let by_node = self.nodes.iter().map(|node| node.head.layer).zip(self.cells_of_nodes());
        let stated = self.cells.iter().enumerate().map(|(i, cell)| (cell.head.layer, Some(i)));
        for (layer, cell) in by_node.chain(stated).filter_map(|(layer, cell)| layer.zip(cell)) {
            layers[layer].push(cell);
            is_placed[cell] = true;
        }
        layers[self.building_layer()].extend((0..self.cells.len()).filter(|&i| !is_placed[i]));
        for cells in &mut layers {
            cells.sort_unstable();
            cells.dedup();
        }
        layers
    }

    /// The first topographic layer.
    pub fn building_layer(&self) -> usize {
        let is_built =
            |layer: &Layer| layer.class.is_none_or(|class| class == LayerClass::Topographic);
        self.layers.iter().position(is_built).unwrap_or(0)
    }
}
