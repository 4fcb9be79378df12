//! What one input states, in its own coordinates and with no topology decided.

use super::rules::Flow;
use super::site::Site;
use crate::options::Units;
use crate::{CellKind, Diagnostic, LevelName, Source};
use crate::{Role, SiteId};
use roomgraph_geometry::crs::Crs;
use roomgraph_geometry::{Bounds, Face, Mesh, Vector, Xy, Xyz};
use std::collections::BTreeMap;
use std::sync::Arc;

/// The content of one input. It may hold several buildings, or a part of one.
#[derive(Debug, Default)]
pub struct Building {
    pub file: Arc<str>,
    /// Such as `CityGML 2.0`.
    pub format: String,
    /// The stated system. Degrees are held longitude first.
    pub crs: Option<Crs>,
    /// The stated unit of local coordinates.
    pub units: Option<Units>,
    /// For a drawing at a paper scale, by what factor the building is larger.
    pub drawing_scale: Option<f64>,
    /// For a print, the millimetres of paper in each unit. They are a factor of `drawing_scale`.
    pub paper_unit: Option<f64>,
    /// The stated place of local coordinates on the earth.
    pub placement: Option<Box<crate::options::placement::Placement>>,
    pub features: Vec<Feature>,
    /// The separate buildings. Plans have none: all their features stand on one shared site.
    pub sites: Vec<Site>,
    /// Its name and address, as far as it states them.
    pub venue: Box<crate::options::venue::Venue>,
    /// For each meaning, such as `level`, the attribute that was read for it.
    pub attributes: BTreeMap<String, String>,
    /// For each layer of a CAD drawing that is used, what it is read as.
    pub cad_layers: BTreeMap<String, String>,
    /// The floors that a CAD drawing has side by side, as the config file would state them.
    pub cad_floors: Vec<crate::options::CadFloor>,
    /// Lines and text that state no meaning. The features are then found among them.
    pub drawing: Option<Box<crate::source::drawing::Drawing>>,
    /// What is left of that drawing once the features are found: one for each floor.
    pub underlays: Vec<crate::source::underlay::Underlay>,
    /// For IndoorGML, all that it states. The features are then only its cells and doors.
    pub document: Option<Box<crate::source::document::Document>>,
    pub diagnostics: Vec<Diagnostic>,
}

#[derive(Clone, Debug)]
pub struct Feature {
    pub source: Arc<Source>,
    pub role: Role,
    /// Categories and descriptions, from which the kind of a space may be recognised.
    pub words: Vec<String>,
    pub site: Option<SiteId>,
    pub levels: Vec<LevelName>,
    pub geometry: Geometry,
    pub elevation: Option<f64>,
    pub height: Option<f64>,
    pub width: Option<f64>,
    /// The range of a sensor at a point.
    pub radius: Option<f64>,
    pub entry: Entry,
    pub path: Option<Box<PathPart>>,
}

/// How a space is entered, according to the specification that the input follows.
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
    /// It is only marked on a floor, as a parking bay is, and so is open to the space around it.
    Unwalled,
    /// The input states all its ways, to other floors too, so none is to be looked for.
    AsStated,
    /// It is a few steps that are entered and left on one level, and lead to no other.
    WithinLevel,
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

    /// Its extent in plan, at height zero.
    pub fn extent(&self) -> Bounds {
        match self {
            Self::Points(points) => Bounds::flat(points.iter().copied()),
            Self::Lines(lines) => Bounds::flat(lines.iter().flatten().copied()),
            Self::Polygons(all) => Bounds::flat(all.iter().flatten().flatten().copied()),
            Self::Solid(mesh) | Self::Surfaces(mesh) => match mesh.bounds() {
                bounds if bounds.is_empty() => bounds,
                bounds => bounds.with_heights(0.0, 0.0),
            },
        }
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
