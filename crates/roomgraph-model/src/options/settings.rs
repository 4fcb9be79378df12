//! The options of a conversion.

use super::choice::*;

use crate::options::placement::Placement;
use crate::options::profile::Profile;

use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// How to convert. Start from [`Options::default`]; lengths are metres.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Options {
    /// The version to write.
    pub indoorgml: Version,
    /// The graphs to derive.
    pub graph: Vec<Graph>,
    /// The door model.
    pub doors: Doors,
    /// The wall model.
    pub walls: Walls,
    /// The geometry to write.
    pub geometry: GeometryOutput,
    /// Whether and how to split corridors.
    pub subdivide: Option<Subdivide>,
    /// The greatest length of a part of a corridor.
    pub max_cell_length: f64,
    /// Whether to give a room with no door one to a neighbouring corridor.
    pub infer_doors: bool,
    /// A file of corrections to what is derived.
    pub corrections: Option<PathBuf>,
    /// Whether to apply `STEM.corrections.toml` beside each input too, after [`Self::corrections`].
    pub corrections_beside: bool,
    /// Tables whose rows are added to rooms and doors, each as `FILE` or `FILE:COLUMN`.
    pub join: Vec<String>,
    /// What the ids in the outputs are made from.
    pub ids: Ids,
    /// An earlier source or output, whose keys the same rooms and doors keep.
    pub previous: Option<PathBuf>,
    /// Who travels: `walk`, `wheelchair`, `visitor`, `evacuation`, or one of [`Self::profiles`].
    pub profile: String,
    /// Who leaves the building in an analysis. By default it is `evacuation` while
    /// [`Self::profile`] is `walk`, and otherwise that profile.
    pub egress_profile: Option<String>,
    /// User-defined profiles, by name.
    pub profiles: BTreeMap<String, Profile>,
    /// When one travels, such as `2026-03-02T09:30`. Without it, opening hours close nothing.
    pub time: Option<String>,
    /// How far a route keeps from walls, where there is room.
    pub clearance: f64,
    /// Whether a route is the shortest or the quickest.
    pub by: Measure,
    /// The doors and spaces that routes and analyses treat as closed.
    pub closed: Vec<String>,
    /// The greatest egress distance that passes in an analysis.
    pub max_egress: Option<f64>,
    /// Further layers, each as `NAME=FILE`. Files with one name make one layer.
    pub layer: Vec<String>,
    /// The classes of further layers, by name, in place of a guess.
    pub layer_class: BTreeMap<String, LayerClass>,
    /// Whether furniture and obstacles become a layer, named `objects`.
    pub objects: bool,
    /// Whether the furniture of a 3D model is read, so that routes go around it. A model that is only
    /// written is the same without it, and is made sooner.
    #[serde(skip)]
    pub furniture: bool,
    /// The source and joined attributes that a written page holds, by name, or `all`. By default none.
    pub page_attributes: Vec<String>,
    /// Who a written page is for.
    pub page: Page,
    /// Translations of the words on a visitor's page, by their keys.
    pub page_words: BTreeMap<String, String>,
    /// Whether what only a page shows is kept: the source's lines, the walls that can take a door,
    /// and the paths of the worst rooms of an analysis. Other outputs are made sooner without it.
    #[doc(hidden)]
    #[serde(skip)]
    pub for_page: bool,
    /// The files of an outdoor network to tie the exits to.
    pub outdoor: Vec<PathBuf>,
    /// Whether the exits get anchors where doors are thick. Routes follow the network without them.
    pub anchors: bool,
    /// Whether anchors are the only use of the outdoor network, as in a command that asks for no route.
    /// It is then an error to ask for thin doors, and those of an IndoorGML input are made thick.
    #[doc(hidden)]
    #[serde(skip)]
    pub requires_anchors: bool,
    /// Whether the input is a further layer or an outdoor network. All its features are then used,
    /// whatever their types, so nothing is reported about those.
    #[doc(hidden)]
    #[serde(skip)]
    pub is_companion: bool,
    /// What an exit is tied to on a line.
    pub anchor_to: AnchorTo,
    /// The greatest distance from an exit to the outdoor network.
    pub max_anchor_distance: f64,
    /// Where on the earth an input in local coordinates lies.
    pub placement: Placement,
    /// The placement of each building that has its own local coordinates, by the name of its file or folder.
    pub placements: BTreeMap<String, Placement>,
    /// What an IMDF archive says of the venue.
    pub imdf: crate::options::venue::Venue,
    /// For left and right in a location: where one looks, in degrees clockwise from north.
    pub facing: f64,
    /// The input's coordinate system, such as `EPSG:25832`, in place of the one that it states.
    pub crs: Option<String>,
    /// The order of the input's coordinates, overriding what its format and location imply.
    pub axis_order: Option<AxisOrder>,
    /// The projected system to write.
    pub to_crs: Option<String>,
    /// The unit of the input's coordinates, in place of a guess.
    pub units: Option<Units>,
    /// The paper scale of a drawing, such as `1:200`, in place of a guess.
    pub drawing_scale: Option<String>,
    /// The code page of text that is not Unicode, such as `shift_jis`, in place of a guess.
    pub encoding: Option<String>,
    /// Outlines that are this close are snapped together. The default is below any real partition.
    pub tolerance: f64,
    /// The widest gap between rooms that still counts as a wall.
    pub max_wall: f64,
    /// The thickness of walls that have to be made. By default, that of the building's other
    /// walls, or 0.2.
    pub wall_thickness: Option<f64>,
    /// From floor to floor, where a plan gives no elevations.
    pub storey_height: f64,
    /// The height of the ground floor, as the input gives heights, in place of a guess.
    pub ground_height: Option<f64>,
    /// Whether a warning fails the conversion.
    pub strict: bool,
    /// For each of `id`, `name`, `type`, `level` and the other meanings, the attribute that holds
    /// it.
    pub attributes: BTreeMap<String, String>,
    /// For each of the input's own categories, the type that it means, such as `corridor`.
    pub categories: BTreeMap<String, String>,
    /// For each layer of a CAD drawing, what is drawn on it, in place of a guess.
    pub cad_layers: BTreeMap<String, String>,
    /// The floors that a CAD drawing has side by side, from the lowest up, in place of a guess.
    pub cad_floors: Vec<CadFloor>,
}

/// One floor on a sheet. Coordinates are the drawing's own.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct CadFloor {
    /// The label of its level.
    pub level: String,
    /// Two opposite corners of a rectangle around it: x, y, x, y.
    pub window: [f64; 4],
    /// A point that lies over those of the other floors. By default the walls are matched.
    pub origin: Option<[f64; 2]>,
}

impl CadFloor {
    /// A floor with no origin.
    pub fn new(level: &str, window: [f64; 4]) -> Self {
        Self { level: level.to_owned(), window, origin: None }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            indoorgml: Version::V1_0,
            graph: vec![Graph::Connectivity],
            doors: Doors::Auto,
            walls: Walls::Thin,
            geometry: GeometryOutput::Solids,
            subdivide: None,
            max_cell_length: 6.0,
            infer_doors: false,
            corrections: None,
            corrections_beside: true,
            join: Vec::new(),
            ids: Ids::Position,
            previous: None,
            profile: "walk".to_owned(),
            egress_profile: None,
            profiles: BTreeMap::new(),
            time: None,
            clearance: 0.3,
            by: Measure::Length,
            closed: Vec::new(),
            max_egress: None,
            layer: Vec::new(),
            layer_class: BTreeMap::new(),
            objects: false,
            furniture: true,
            page_attributes: Vec::new(),
            page: Page::Full,
            page_words: BTreeMap::new(),
            for_page: true,
            outdoor: Vec::new(),
            anchors: true,
            requires_anchors: false,
            is_companion: false,
            anchor_to: AnchorTo::Edge,
            max_anchor_distance: 50.0,
            placement: Placement::default(),
            placements: BTreeMap::new(),
            imdf: Default::default(),
            facing: 0.0,
            crs: None,
            axis_order: None,
            to_crs: None,
            units: None,
            drawing_scale: None,
            encoding: None,
            tolerance: 0.02,
            max_wall: 0.75,
            wall_thickness: None,
            storey_height: 3.0,
            ground_height: None,
            strict: false,
            attributes: BTreeMap::new(),
            categories: BTreeMap::new(),
            cad_layers: BTreeMap::new(),
            cad_floors: Vec::new(),
        }
    }
}

impl Options {
    /// The graphs whose nodes are cells, which are all but the routing graph. There is at least one.
    #[doc(hidden)]
    pub fn cell_graphs(&self) -> Vec<Graph> {
        let graphs =
            Vec::from_iter(self.graph.iter().copied().filter(|&graph| graph != Graph::Routing));
        if graphs.is_empty() { vec![Graph::Connectivity] } else { graphs }
    }

    /// Whether the exits are to be anchored to an outdoor network.
    #[doc(hidden)]
    pub fn wants_anchors(&self) -> bool {
        self.anchors && !self.outdoor.is_empty()
    }

    /// The name of the profile by which an analysis finds the ways out.
    #[doc(hidden)]
    pub fn profile_for_egress(&self) -> &str {
        let default = if self.profile == "walk" { "evacuation" } else { &self.profile };
        self.egress_profile.as_deref().unwrap_or(default)
    }

    /// The role of the furniture in a 3D model; none if it is not to be read.
    #[doc(hidden)]
    pub fn furniture_role(&self) -> Option<crate::Role> {
        let is_routed = self.furniture || self.graph.contains(&Graph::Routing);
        let for_routes = is_routed.then_some(crate::Role::Furniture);
        self.objects.then_some(crate::Role::Obstacle).or(for_routes)
    }

    /// The file and the column of each entry of [`Self::join`]. A path may have a colon of its own.
    #[doc(hidden)]
    pub fn join_files(&self) -> impl Iterator<Item = (&Path, Option<&str>)> {
        self.join.iter().map(|entry| {
            let cuts =
                entry.rmatch_indices(':').map(|(at, _)| (&entry[..at], Some(&entry[at + 1..])));
            let mut readings = std::iter::once((&**entry, None)).chain(cuts);
            let (file, column) =
                readings.find(|(file, _)| Path::new(file).exists()).unwrap_or((entry, None));
            (Path::new(file), column)
        })
    }
}
