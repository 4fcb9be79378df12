//! What one input states, in its own coordinates and with no topology decided.

use crate::indoor::Flow;
use crate::options::Units;
use crate::{Assumed, CellKind, Diagnostic, LevelName, Source};
use roomgraph_geometry::crs::Crs;
use roomgraph_geometry::polygon::disc;
use roomgraph_geometry::repair::repair;
use roomgraph_geometry::shadow::shadow;
use roomgraph_geometry::{Face, Mesh, Polygon, Shape, Vector, Xy, Xyz};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::sync::Arc;

/// Gaps under this (m) between the faces of one body are closed in its footprint.
const CRACK: f64 = 0.05;

/// The content of one input, which may hold several buildings or a part of one.
#[derive(Debug, Default)]
pub struct Building {
    pub file: Arc<str>,
    /// Such as `CityGML 2.0`.
    pub format: String,
    /// The stated system. Degrees are held longitude first.
    pub crs: Option<Crs>,
    /// The stated unit of local coordinates.
    pub units: Option<Units>,
    pub features: Vec<Feature>,
    /// The separate buildings. Plans have none: all their features stand on one shared site.
    pub sites: Vec<Site>,
    /// Its name and address, as far as it states them.
    pub venue: Box<crate::imdf::Venue>,
    /// For each meaning, such as `level`, the attribute that was read for it.
    pub attributes: BTreeMap<String, String>,
    /// For each layer of a CAD drawing that is used, what it is read as.
    pub cad_layers: BTreeMap<String, String>,
    /// The floors that a CAD drawing has side by side, as the config file would state them.
    pub cad_floors: Vec<crate::options::CadFloor>,
    /// Lines and text that state no meaning. The features are then found among them.
    pub drawing: Option<Box<crate::drawing::Drawing>>,
    /// For IndoorGML, all that it states. The features are then only its cells and doors.
    pub document: Option<Box<crate::document::Document>>,
    pub diagnostics: Vec<Diagnostic>,
}

crate::id! {
    /// One building among several. In an input it is a position in [`Building::sites`]; in a scene
    /// or a model, the sites of all inputs follow [`SiteId::SHARED`].
    pub SiteId
}

impl SiteId {
    /// The site of all features that name none.
    pub const SHARED: Self = Self(0);
    /// That of the first building that an input sets apart.
    pub const FIRST: Self = Self(1);
}

/// One building among several, and what tells where its ground floor is.
#[derive(Clone, Debug, Default)]
pub struct Site {
    /// Its name, or else its id.
    pub name: Option<String>,
    /// The lowest and highest point at which it meets the terrain.
    pub terrain: Option<(f64, f64)>,
    pub storeys_below_ground: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct Feature {
    pub source: Arc<Source>,
    pub role: Role,
    /// Categories and descriptions, which may tell the kind of a space.
    pub words: Vec<String>,
    pub site: Option<SiteId>,
    pub levels: Vec<LevelName>,
    pub geometry: Geometry,
    pub elevation: Option<f64>,
    pub height: Option<f64>,
    pub width: Option<f64>,
    /// How far a point reaches.
    pub radius: Option<f64>,
    pub entry: Entry,
    pub path: Option<Box<PathPart>>,
}

/// What a specification says of the ways into a space.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Entry {
    #[default]
    Unstated,
    /// It has walls all round, but for its doors.
    ByDoors,
    /// It is open to the public, by a door that such maps do not draw.
    Undrawn,
    /// It is made of what walls enclose, and is open to another such space where they touch with no
    /// wall between.
    Enclosed,
    /// The input states all its ways, to other floors too, so none is to be looked for.
    AsStated,
}

/// What a network states of one of its features, beyond its shape.
#[derive(Clone, Debug)]
pub enum PathPart {
    Node(Side),
    Link {
        /// The ids of its nodes.
        ends: [String; 2],
        /// A corridor if it is level; else stairs, a lift, an escalator or a ramp.
        kind: CellKind,
        has_step: bool,
        flow: Flow,
        is_indoors: bool,
    },
    /// A road element at which the building at this point has its entrance.
    Serves(Xy),
}

/// Where a node of a pedestrian network is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Outdoors,
    Entrance,
    Indoors,
}

/// All that is to be converted.
#[derive(Debug, Default)]
pub struct Inputs {
    pub building: Vec<Building>,
    /// The files of further layers, each with its layer's name.
    pub layers: Vec<(String, Building)>,
    pub outdoor: Vec<Building>,
    pub corrections: Vec<crate::correction::Correction>,
    pub joins: Vec<crate::join::Join>,
}

/// Adds to what is assumed of the chosen features. Those that share a source go on sharing it.
pub fn assume(features: &mut [Feature], facts: impl Fn(&Feature) -> Assumed) {
    let mut copies: FxHashMap<*const Source, [Arc<Source>; 2]> = FxHashMap::default();
    for feature in features {
        let facts = facts(feature);
        if feature.source.assumed.contains(facts) {
            continue;
        }
        match Arc::get_mut(&mut feature.source) {
            Some(source) => source.assumed |= facts,
            None => {
                // The original is kept, so that its address stays unique.
                let old = feature.source.clone();
                let [_, new] = copies.entry(Arc::as_ptr(&old)).or_insert_with(|| {
                    let new = Source { assumed: old.assumed | facts, ..(*old).clone() };
                    [old, Arc::new(new)]
                });
                feature.source = new.clone();
            }
        }
    }
}

impl Feature {
    pub fn new(source: Arc<Source>, role: Role, geometry: Geometry) -> Self {
        let (words, levels) = (Vec::new(), Vec::new());
        Self {
            source,
            role,
            words,
            site: None,
            levels,
            geometry,
            elevation: None,
            height: None,
            width: None,
            radius: None,
            entry: Entry::Unstated,
            path: None,
        }
    }

    pub fn first_point(&self) -> Option<Xy> {
        self.geometry.parts().into_iter().flatten().next()
    }

    /// What it covers in plan: its polygons, the discs round its points, or the shadow of its faces.
    pub fn footprints(&self) -> Vec<Polygon> {
        let valid =
            |plan: Polygon| repair(plan.open_rings().map(<[Xy]>::to_vec).collect()).polygons;
        match (&self.geometry, self.radius.filter(|radius| *radius > 0.0)) {
            (Geometry::Points(points), Some(radius)) => {
                points.iter().map(|&point| disc(point, radius)).collect()
            }
            (Geometry::Points(_), None) => Vec::new(),
            (Geometry::Solid(mesh) | Geometry::Surfaces(mesh), _) => {
                shadow(&Vec::from_iter(mesh.faces()), CRACK).into_iter().flat_map(valid).collect()
            }
            (Geometry::Lines(lines), _) => {
                let rings = lines.iter().filter(|line| line.first() == line.last());
                rings.flat_map(|ring| repair(vec![ring.clone()]).polygons).collect()
            }
            (Geometry::Polygons(all), _) => {
                all.iter().flat_map(|rings| repair(rings.clone()).polygons).collect()
            }
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// With its kind, if the input states one.
    Space(Option<CellKind>),
    Door,
    /// A door that is stated to lead outside.
    Entrance,
    /// A doorway with no leaf.
    Opening,
    /// A virtual face that closes a space.
    Closure,
    /// An upright face that is said to be virtual, which exporters also say of faces that they
    /// cannot name. With the number, in its file, of the one space that says so.
    Virtual(Option<u32>),
    Window,
    Wall,
    /// The body of a column, which closes rooms as a wall does.
    Column,
    /// The tops and undersides of a floor or a roof.
    Slab,
    /// It keeps people on a balcony, and closes no room.
    Railing,
    /// The body of a stair, lift, escalator or ramp, standing in rooms.
    Flight(CellKind),
    Obstacle,
    /// The furniture of a 3D model that is read without `--objects`. Only routes keep off it.
    Furniture,
    /// A point that gives its name to the enclosed room that it lies in.
    Label,
    /// The outer edge of a floor, which closes the rooms that walls leave open.
    Outline,
    /// A node or link of a pedestrian network.
    Path,
    /// A line among the rooms of a map, along which one can walk.
    Footway {
        is_indoors: bool,
    },
    /// Something that has no part in the network.
    Other,
}

impl Role {
    pub fn name(self) -> &'static str {
        match self {
            Self::Space(kind) => kind.unwrap_or(CellKind::Room).name(),
            Self::Door => "door",
            Self::Entrance => "entrance",
            Self::Opening => "opening",
            Self::Closure | Self::Virtual(_) => "closure",
            Self::Window => "window",
            Self::Wall => "wall",
            Self::Column => "column",
            Self::Slab => "slab",
            Self::Footway { .. } => "footway",
            Self::Railing => "railing",
            Self::Flight(_) => "flight",
            Self::Obstacle => "obstacle",
            Self::Furniture => "furniture",
            Self::Label => "label",
            Self::Outline => "outline",
            Self::Path => "path",
            Self::Other => "other",
        }
    }

    /// That of a space, if it states one.
    pub fn kind(self) -> Option<CellKind> {
        if let Self::Space(kind) = self { kind } else { None }
    }

    pub fn is_space(self) -> bool {
        matches!(self, Self::Space(_))
    }

    /// Whether it is a way through a wall.
    pub fn is_doorway(self) -> bool {
        matches!(self, Self::Door | Self::Entrance | Self::Opening)
    }
}

#[derive(Clone, Debug)]
pub enum Geometry {
    Points(Vec<Xy>),
    Lines(Vec<Vec<Xy>>),
    /// Each is its exterior ring and then its holes, as drawn.
    Polygons(Vec<Vec<Vec<Xy>>>),
    /// Faces that are stated to bound a solid.
    Solid(Mesh),
    /// Loose faces.
    Surfaces(Mesh),
}

impl Geometry {
    pub fn solid(faces: &[Face]) -> Self {
        Self::Solid(Mesh::new(faces))
    }

    pub fn surfaces(faces: &[Face]) -> Self {
        Self::Surfaces(Mesh::new(faces))
    }

    /// The faces as they are held, if the geometry is in space and not in plan.
    pub fn mesh(&self) -> Option<&Mesh> {
        match self {
            Self::Solid(mesh) | Self::Surfaces(mesh) => Some(mesh),
            _ => None,
        }
    }

    pub fn is_plan(&self) -> bool {
        self.mesh().is_none()
    }

    pub fn faces(&self) -> Option<Vec<Face>> {
        self.mesh().map(|mesh| mesh.faces().collect())
    }

    /// The points in plan of each separate part. All faces are one part.
    pub fn parts(&self) -> Vec<Vec<Xy>> {
        match self {
            Self::Points(points) => points.iter().map(|&p| vec![p]).collect(),
            Self::Lines(lines) => lines.clone(),
            Self::Polygons(all) => all.iter().filter_map(|rings| rings.first().cloned()).collect(),
            Self::Solid(mesh) | Self::Surfaces(mesh) => {
                let exteriors = mesh.faces().filter_map(|face| face.rings.into_iter().next());
                vec![exteriors.flatten().map(|p| p.xy()).collect()]
            }
        }
    }

    /// Moves every point. Points in plan are passed at height zero.
    pub fn transform(&mut self, mut change: impl FnMut(Xyz) -> Xyz) {
        let flat = |p: &mut Xy| *p = change(p.at(0.0)).xy();
        match self {
            Self::Points(points) => points.iter_mut().for_each(flat),
            Self::Lines(lines) => lines.iter_mut().flatten().for_each(flat),
            Self::Polygons(all) => all.iter_mut().flatten().flatten().for_each(flat),
            Self::Solid(mesh) | Self::Surfaces(mesh) => {
                mesh.corners_mut().iter_mut().for_each(|p| *p = change(*p));
            }
        }
    }
}
