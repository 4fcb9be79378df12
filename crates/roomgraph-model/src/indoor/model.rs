//! The derived model as a whole, and its layers.

use super::{Boundary, BoundaryId, Cell, CellId, Connection, Keys, LayerId, NodeId, StableIds};

use crate::indoor::outdoors::Outdoors;
use crate::options::placement::Fit;
use crate::options::{GeometryOutput, LayerClass, Version};

use crate::{CellKind, Level, SiteId, Source};
use roomgraph_geometry::Xyz;
use roomgraph_geometry::crs::frame::Frame;
use roomgraph_geometry::primitives::vector::line_length;
use roomgraph_geometry::solid::relate::Relation;
use rustc_hash::{FxHashMap, FxHashSet};
use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

#[derive(Debug)]
pub struct IndoorModel {
    pub frame: Frame,
    pub version: Version,
    pub geometry: GeometryOutput,
    /// Whether doors are cells; otherwise they are boundaries.
    pub thick_doors: bool,
    pub cells: Vec<Cell>,
    pub boundaries: Vec<Boundary>,
    /// The ways between the spaces of the building.
    pub connections: Vec<Connection>,
    pub layers: Vec<Layer>,
    pub links: Vec<LayerLink>,
    /// How many of the cells, and of the boundaries, make up the building. Those after them belong
    /// to further layers.
    pub building: (usize, usize),
    /// The building as it was before parts replaced its corridors, if they did.
    pub replaced: Option<Primal>,
    pub anchors: Vec<Anchor>,
    pub outdoors: Outdoors,
    /// The options that it was derived with.
    pub options: crate::Options,
    pub placement: Option<Fit>,
    /// Whether its nodes have no stated places, so that their coordinates are only a layout for pictures.
    pub is_logical: bool,
    pub provenance: Provenance,
    /// The name of each site, where the input has one.
    pub sites: Vec<Option<String>>,
    /// Whether cells stand on several sites that have names.
    pub has_named_buildings: bool,
    pub venue: crate::options::venue::Venue,
    /// The text of the corrections that were applied.
    pub corrections: String,
    /// The files in that text, each with the number of lines before it.
    pub correction_files: Vec<(String, u64)>,
    /// With [`crate::Options::for_page`], the source's lines and the walls that can take a door.
    pub underlays: Vec<crate::source::underlay::Underlay>,
    pub door_sites: Vec<super::DoorSite>,
    /// The keys, if outputs have to store them because they cannot be made again from those.
    pub stored_keys: Option<Keys>,
    pub stable_ids: Option<StableIds>,
    /// The doors of the input that make no connection. A correction can still name them.
    pub unused_doors: Vec<Arc<Source>>,
    /// The furniture, as it was read. Only routes take it into account.
    pub furniture: Vec<crate::Feature>,
    /// The cells of [`Self::undivided`] with that furniture taken out of their free floors. They are
    /// made before the first route or analysis, if there is any furniture.
    pub furnished: OnceLock<Vec<Cell>>,
    /// The routing graph, once something has needed it.
    pub routing: OnceLock<crate::answers::routing::RoutingGraph>,
    /// The joined tables, and the names of their columns.
    pub joined_files: Vec<String>,
    pub joined_columns: Vec<String>,
}

/// What a model was made from. Some inputs cannot state everything.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Provenance {
    Derived,
    /// IndoorGML, in which a thin opening is a door.
    Document,
    /// roomgraph's own tables, which also lack the access rules.
    Tables,
}

/// Cells that do not overlap, and their boundaries, the passable ones first.
#[derive(Clone, Debug, Default)]
pub struct Primal {
    pub cells: Vec<Cell>,
    pub boundaries: Vec<Boundary>,
}

impl IndoorModel {
    /// A building with no connections or graph yet.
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
            connections: Vec::new(),
            building: (cells.len(), boundaries.len()),
            cells,
            boundaries,
            layers: Vec::new(),
            links: Vec::new(),
            replaced: None,
            anchors: Vec::new(),
            outdoors: Outdoors::default(),
            options: options.clone(),
            placement: None,
            is_logical: false,
            provenance: Provenance::Derived,
            sites: Vec::new(),
            has_named_buildings: false,
            venue: Default::default(),
            corrections: String::new(),
            correction_files: Vec::new(),
            underlays: Vec::new(),
            door_sites: Vec::new(),
            stored_keys: None,
            stable_ids: None,
            unused_doors: Vec::new(),
            furniture: Vec::new(),
            furnished: OnceLock::new(),
            routing: OnceLock::new(),
            joined_files: Vec::new(),
            joined_columns: Vec::new(),
        }
    }

    /// Whether its cells have no shapes, as in a pedestrian network.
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

    /// Like [`Self::undivided`], with the furniture taken out of the free floors.
    pub fn walked(&self) -> (&[Cell], &[Boundary]) {
        let (cells, boundaries) = self.undivided();
        (self.furnished.get().map_or(cells, Vec::as_slice), boundaries)
    }

    pub fn cell(&self, id: CellId) -> &Cell {
        &self.cells[id.0]
    }

    pub fn boundary(&self, id: BoundaryId) -> &Boundary {
        &self.boundaries[id.0]
    }

    /// The building that a cell is in: as its attribute of that name says, or else by the name or
    /// the number of its site.
    pub fn building_of<'a>(&'a self, cell: &'a Cell) -> Option<Cow<'a, str>> {
        let stated = cell.sources.first().and_then(|source| source.building());
        let named = || self.sites.get(cell.site.0)?.as_deref().map(Cow::from);
        let numbered = || (cell.site != SiteId::SHARED).then(|| cell.site.0.to_string().into());
        stated.map(Cow::from).or_else(named).or_else(numbered)
    }

    /// The name of each building, with the positions of its spaces among the [`Self::undivided`] cells.
    /// The name is empty for spaces that are in no named building.
    pub fn buildings(&self) -> Vec<(String, Vec<usize>)> {
        let (mut all, mut ranks) = (Vec::<(String, Vec<usize>)>::new(), FxHashMap::default());
        for (i, cell) in
            self.undivided().0.iter().enumerate().filter(|(_, cell)| cell.kind.is_space())
        {
            let rank = *ranks.entry(self.building_of(cell).unwrap_or_default()).or_insert_with_key(
                |name| {
                    all.push((name.to_string(), Vec::new()));
                    all.len() - 1
                },
            );
            all[rank].1.push(i);
        }
        all
    }

    /// The levels that have a cell, from the lowest up.
    pub fn levels<'a>(&'a self) -> Vec<&'a Level> {
        let (all, mut seen) =
            (self.building().0.iter().map(|cell| &cell.level), FxHashSet::default());
        let is_new =
            |level: &&'a Level| seen.insert((&*level.label, level.ordinal.to_bits().swap_bytes()));
        let mut levels: Vec<&Level> = all.filter(is_new).collect();
        levels.sort_by(|a, b| a.ordinal.total_cmp(&b.ordinal).then(a.label.cmp(&b.label)));
        levels.dedup();
        levels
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
    /// The walk along it, if it changes floors. Its line does not show that walk.
    pub climb: Option<Box<Climb>>,
}

/// The walk along an edge that changes floors, in metres.
#[derive(Clone, Copy, Debug)]
pub struct Climb {
    pub kind: CellKind,
    /// The whole distance, with flights and landings.
    pub length: f64,
    /// The flight in plan, and its height.
    pub run: f64,
    pub rise: f64,
    /// The part that is walked on level floors.
    pub level: f64,
}

impl Edge {
    pub fn new(ends: [NodeId; 2], boundary: BoundaryId, line: Vec<Xyz>) -> Self {
        Self { ends, boundary, line, stated_weight: None, climb: None }
    }

    /// The distance walked from node to node.
    pub fn length(&self) -> f64 {
        self.climb.as_ref().map_or_else(|| line_length(&self.line), |climb| climb.length)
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
