//! The derived model, in the concepts of IndoorGML 2.0.
//!
//! Coordinates are in the model's [`Frame`]. Layers that are graphs over the same space share
//! their cells, so cells and boundaries are held once, beside the layers.

use crate::kind::Purpose;
use crate::options::{GeometryOutput, LayerClass, Version};
use crate::placement::Fit;
use crate::{CellKind, Level, Source};
use roomgraph_geometry::chain;
use roomgraph_geometry::frame::Frame;
use roomgraph_geometry::interior::inner_point;
use roomgraph_geometry::plane::Span;
pub use roomgraph_geometry::relate::Relation;
use roomgraph_geometry::vector::line_length;
use roomgraph_geometry::{Face, Polygon, Segment, Vector, Volume, Xy, Xyz};
use std::borrow::Cow;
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
    pub version: Version,
    pub geometry: GeometryOutput,
    /// Whether doors are cells; otherwise they are boundaries.
    pub thick_doors: bool,
    pub cells: Vec<Cell>,
    pub boundaries: Vec<Boundary>,
    pub layers: Vec<Layer>,
    pub links: Vec<LayerLink>,
    /// How many of the cells, and of the boundaries, make up the building. Those after them belong
    /// to further layers.
    pub building: (usize, usize),
    /// The building as it was before parts replaced its corridors, if they did.
    pub replaced: Option<Primal>,
    pub anchors: Vec<Anchor>,
    pub placement: Option<Fit>,
    /// Whether its nodes have no stated places, so that theirs are only for pictures.
    pub is_logical: bool,
}

/// Cells that do not overlap, and their boundaries, the passable ones first.
#[derive(Clone, Debug)]
pub struct Primal {
    pub cells: Vec<Cell>,
    pub boundaries: Vec<Boundary>,
}

impl IndoorModel {
    /// A building with no graph yet.
    pub fn new(
        frame: Frame,
        building: Primal,
        thick_doors: bool,
        options: &crate::Options,
    ) -> Self {
        let Primal { cells, boundaries } = building;
        Self {
            frame,
            version: options.indoorgml,
            geometry: options.geometry,
            thick_doors,
            building: (cells.len(), boundaries.len()),
            cells,
            boundaries,
            layers: Vec::new(),
            links: Vec::new(),
            replaced: None,
            anchors: Vec::new(),
            placement: None,
            is_logical: false,
        }
    }

    /// Whether its cells only mark their nodes, as those of a pedestrian network do.
    pub fn is_network(&self) -> bool {
        self.building().0.iter().all(|cell| cell.volume.is_mark())
    }

    pub fn building(&self) -> (&[Cell], &[Boundary]) {
        (&self.cells[..self.building.0], &self.boundaries[..self.building.1])
    }

    /// The building with its corridors whole.
    pub fn undivided(&self) -> (&[Cell], &[Boundary]) {
        self.replaced.as_ref().map_or(self.building(), |whole| (&whole.cells, &whole.boundaries))
    }

    pub fn cell(&self, id: CellId) -> &Cell {
        &self.cells[id.0]
    }

    pub fn boundary(&self, id: BoundaryId) -> &Boundary {
        &self.boundaries[id.0]
    }

    /// The levels that have a cell, from the lowest up.
    pub fn levels(&self) -> Vec<&Level> {
        let mut levels: Vec<&Level> = self.building().0.iter().map(|cell| &cell.level).collect();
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
    /// For a part of a subdivided space, its place on the centre line.
    pub part: Option<Xy>,
}

impl Cell {
    /// A cell on the first site, with nothing on its floor.
    pub fn new(kind: CellKind, sources: Vec<Arc<Source>>, level: Level, volume: Volume) -> Self {
        Self { kind, purpose: None, sources, site: 0, level, volume, free_floor: None, part: None }
    }

    fn rules(&self) -> impl Iterator<Item = &crate::rules::Rules> {
        self.sources.iter().filter_map(|source| source.rules.as_deref())
    }

    pub fn is_poi(&self) -> bool {
        self.purpose.is_some_and(Purpose::is_sought) || self.rules().any(|rules| rules.is_poi)
    }

    pub fn locomotion(&self) -> &'static str {
        self.rules().find_map(|rules| rules.locomotion).unwrap_or(self.kind.locomotion())
    }

    pub fn name(&self) -> Option<&str> {
        self.sources.first()?.name.as_deref()
    }

    /// Its name; where several zones overlap, all their names.
    pub fn title(&self) -> Option<Cow<'_, str>> {
        if !matches!(self.kind, CellKind::Zone | CellKind::Object) || self.sources.len() < 2 {
            return self.name().map(Cow::from);
        }
        let names =
            self.sources.iter().map(|source| source.name.clone().unwrap_or_else(|| source.key()));
        Some(names.collect::<Vec<_>>().join(" + ").into())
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
        let point = self.part.unwrap_or_else(|| inner_point(self.walkable()));
        point.at(self.volume.floor_at(point))
    }

    /// A cell of another kind and shape in the same place, made from other features.
    pub fn beside(&self, kind: CellKind, sources: Vec<Arc<Source>>, volume: Volume) -> Self {
        Self { site: self.site, ..Self::new(kind, sources, self.level.clone(), volume) }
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
    /// Between two parts of one space.
    Virtual,
    /// Where a stair, lift, escalator or ramp passes from one floor to the next.
    Climb(CellKind),
    Wall,
    Slab,
    /// Between two cells of a further layer.
    Border,
}

impl BoundaryKind {
    pub fn named(name: &str) -> Option<Self> {
        let climb = CellKind::named(name).filter(|kind| kind.is_vertical()).map(Self::Climb);
        let others = [
            Self::Door,
            Self::Exit,
            Self::Open,
            Self::Virtual,
            Self::Wall,
            Self::Slab,
            Self::Border,
        ];
        climb.or(others.into_iter().find(|kind| kind.name() == name))
    }

    pub fn is_passable(self) -> bool {
        !matches!(self, Self::Wall | Self::Slab | Self::Border)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Door => "door",
            Self::Exit => "exit",
            Self::Open => "open",
            Self::Virtual => "virtual",
            Self::Climb(kind) => kind.name(),
            Self::Wall => "wall",
            Self::Slab => "slab",
            Self::Border => "border",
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
    pub flow: Flow,
    /// The clear width, if it is not simply the length of the shape.
    pub width: Option<f64>,
    /// Its faces as a file gave them. With none, its shape is only a guess, and is not written.
    pub given: Option<Arc<[Face]>>,
}

/// The directions in which a boundary may be crossed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Flow {
    #[default]
    Both,
    /// Only from its first cell.
    Forward,
    /// Only into its first cell.
    Backward,
}

impl Boundary {
    /// A boundary that is made from no feature, and may be crossed both ways.
    pub fn new(
        kind: BoundaryKind,
        cell: CellId,
        other: Option<CellId>,
        shape: BoundaryShape,
        crossing: Xyz,
    ) -> Self {
        let (sources, flow) = (Vec::new(), Flow::Both);
        Self { kind, cell, other, sources, shape, crossing, flow, width: None, given: None }
    }

    pub fn has_shape(&self) -> bool {
        self.given.as_ref().is_none_or(|faces| !faces.is_empty())
    }

    /// Both cells, unless it leads outside.
    pub fn cells(&self) -> Option<[CellId; 2]> {
        Some([self.cell, self.other?])
    }

    /// The one or two cells that it bounds.
    pub fn bounded(&self) -> impl Iterator<Item = CellId> + use<> {
        std::iter::once(self.cell).chain(self.other.filter(|&other| other != self.cell))
    }

    /// What lies on the far side from `cell`; none for the outside.
    pub fn beyond(&self, cell: CellId) -> Option<CellId> {
        if self.cell == cell { self.other } else { Some(self.cell) }
    }

    /// Its lines in plan; none if it is level.
    pub fn run(&self) -> &[Segment] {
        match &self.shape {
            BoundaryShape::Upright(run, _) => run,
            BoundaryShape::Flat(..) => &[],
        }
    }

    /// None if it is level.
    pub fn clear_width(&self) -> Option<f64> {
        self.width.or_else(|| (!self.run().is_empty()).then(|| chain::length(self.run())))
    }

    /// Whether one may cross it from this cell, or from the outside.
    pub fn lets_out_of(&self, cell: Option<CellId>) -> bool {
        self.flow != if cell == Some(self.cell) { Flow::Backward } else { Flow::Forward }
    }
}

#[derive(Clone, Debug)]
pub struct Layer {
    pub name: String,
    pub class: LayerClass,
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
}

impl Layer {
    /// The name of the layer that has the parts of corridors.
    pub const SUBSPACE: &str = "subspace";
    /// The name of the layer of furniture and obstacles.
    pub const OBJECTS: &str = "objects";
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
    /// From the first node to the second, which is the way that a one-way edge runs.
    pub line: Vec<Xyz>,
    /// The weight that a file states.
    pub stated_weight: Option<f64>,
}

impl Edge {
    pub fn length(&self) -> f64 {
        line_length(&self.line)
    }

    pub fn weight(&self) -> f64 {
        self.stated_weight.unwrap_or_else(|| self.length())
    }
}

/// Joins two nodes of different layers.
#[derive(Clone, Copy, Debug)]
pub struct LayerLink {
    pub ends: [(LayerId, NodeId); 2],
    pub relation: Relation,
}

/// Ties an exit to an outdoor network.
#[derive(Clone, Debug)]
pub struct Anchor {
    /// The exit's node in the first layer.
    pub node: NodeId,
    /// The feature of the network.
    pub outdoor: Arc<Source>,
    /// From the node to the point on that feature.
    pub line: Vec<Xyz>,
}

/// For each cell, the positions of its passable boundaries.
pub fn ways_of_cells(cells: usize, boundaries: &[Boundary]) -> Vec<Vec<usize>> {
    let mut ways = vec![Vec::new(); cells];
    for (i, boundary) in boundaries.iter().enumerate().filter(|(_, b)| b.kind.is_passable()) {
        boundary.bounded().for_each(|cell| ways[cell.0].push(i));
    }
    ways
}
