//! The derived model, in the concepts of IndoorGML 2.0.
//!
//! Coordinates are in the model's [`Frame`]. Layers that are graphs over the same space share
//! their cells, so cells and boundaries are held once, beside the layers.

use crate::kind::Purpose;
use crate::options::GeometryOutput;
use crate::{CellKind, Level, Source};
use roomgraph_geometry::frame::Frame;
use roomgraph_geometry::interior::inner_point;
use roomgraph_geometry::plane::Span;
use roomgraph_geometry::{Polygon, Segment, Vector, Volume, Xyz};
use std::fmt;
use std::sync::Arc;

/// A position in [`IndoorModel::cells`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CellId(pub usize);

/// A position in [`IndoorModel::boundaries`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BoundaryId(pub usize);

/// A position in [`IndoorModel::layers`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LayerId(pub usize);

/// A position in [`Layer::nodes`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NodeId(pub usize);

#[derive(Debug)]
pub struct IndoorModel {
    pub frame: Frame,
    pub geometry: GeometryOutput,
    /// Whether doors are cells; otherwise they are boundaries.
    pub thick_doors: bool,
    pub cells: Vec<Cell>,
    pub boundaries: Vec<Boundary>,
    pub layers: Vec<Layer>,
    pub links: Vec<LayerLink>,
}

impl IndoorModel {
    pub fn cell(&self, id: CellId) -> &Cell {
        &self.cells[id.0]
    }

    pub fn boundary(&self, id: BoundaryId) -> &Boundary {
        &self.boundaries[id.0]
    }

    /// The levels that have a cell, from the lowest up.
    pub fn levels(&self) -> Vec<&Level> {
        let mut levels: Vec<&Level> = self.cells.iter().map(|cell| &cell.level).collect();
        levels.dedup();
        levels.sort_by(|a, b| a.ordinal.total_cmp(&b.ordinal).then(a.label.cmp(&b.label)));
        levels.dedup();
        levels
    }
}

#[derive(Clone, Debug)]
pub struct Cell {
    pub kind: CellKind,
    pub purpose: Option<Purpose>,
    /// The features that it was made from; the first gives its name.
    pub sources: Vec<Arc<Source>>,
    /// Cells of one building have the same site.
    pub site: usize,
    pub level: Level,
    pub volume: Volume,
    /// The footprint less its wells and obstacles, if it has any.
    pub free_floor: Option<Box<Polygon>>,
}

impl Cell {
    pub fn name(&self) -> Option<&str> {
        self.sources.first()?.name.as_deref()
    }

    pub fn footprint(&self) -> &Polygon {
        self.volume.footprint()
    }

    /// The floor that one can walk on.
    pub fn walkable(&self) -> &Polygon {
        self.free_floor.as_deref().unwrap_or(self.footprint())
    }

    /// A point well inside the walkable floor.
    pub fn inner_point(&self) -> Xyz {
        let point = inner_point(self.walkable());
        point.at(self.volume.span_at(point, self.volume.floor()).floor.z(point))
    }

    /// A cell of another kind and shape in the same place, made from other features.
    pub fn beside(&self, kind: CellKind, sources: Vec<Arc<Source>>, volume: Volume) -> Self {
        Self {
            kind,
            purpose: None,
            sources,
            site: self.site,
            level: self.level.clone(),
            volume,
            free_floor: None,
        }
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.sources.first() {
            Some(source) => write!(f, "{} {source}", self.kind.name()),
            None => f.write_str(self.kind.name()),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BoundaryKind {
    /// A thin door between two spaces.
    Door,
    /// A thin door to the outside, or the outer face of a thick one.
    Exit,
    /// Nothing is built here: an open passage, or the face of a thick door.
    Open,
    /// Where a stair, lift, escalator or ramp passes from one floor to the next.
    Climb(CellKind),
    Wall,
    Slab,
}

impl BoundaryKind {
    pub fn is_passable(self) -> bool {
        !matches!(self, Self::Wall | Self::Slab)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Door => "door",
            Self::Exit => "exit",
            Self::Open => "open",
            Self::Climb(kind) => kind.name(),
            Self::Wall => "wall",
            Self::Slab => "slab",
        }
    }
}

#[derive(Clone, Debug)]
pub enum BoundaryShape {
    /// A chain of upright faces that look from the first cell to the second.
    Upright(Vec<Segment>, Span),
    /// A level face at a height; the first cell is the lower.
    Flat(Polygon, f64),
}

#[derive(Clone, Debug)]
pub struct Boundary {
    pub kind: BoundaryKind,
    pub cell: CellId,
    /// None for the outside.
    pub other: Option<CellId>,
    pub sources: Vec<Arc<Source>>,
    pub shape: BoundaryShape,
    /// Where an edge passes through it, at floor height.
    pub crossing: Xyz,
}

impl Boundary {
    /// Both cells, unless it leads outside.
    pub fn cells(&self) -> Option<[CellId; 2]> {
        Some([self.cell, self.other?])
    }
}

#[derive(Clone, Debug)]
pub struct Layer {
    pub name: String,
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
}

#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub cell: CellId,
    pub point: Xyz,
}

#[derive(Clone, Debug)]
pub struct Edge {
    pub ends: [NodeId; 2],
    pub boundary: BoundaryId,
    /// From the first node to the second. Its length is the edge's weight.
    pub line: Vec<Xyz>,
}

/// How the first cell of a [`LayerLink`] lies to the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equals,
}

/// Joins two nodes of different layers.
#[derive(Clone, Copy, Debug)]
pub struct LayerLink {
    pub ends: [(LayerId, NodeId); 2],
    pub relation: Relation,
}
