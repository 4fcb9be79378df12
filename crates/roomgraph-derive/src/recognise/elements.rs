//! The result of recognition: building elements, independent of the input format.

use super::barriers::Barriers;
use super::mappings::UnusedCategories;
use super::surroundings::Surroundings;
use roomgraph_geometry::primitives::polygon::RotatedRect;
use roomgraph_geometry::{Bounds, Face, Mesh, Prism, Volume, Xy};
use roomgraph_model::source::building::Entry;
use roomgraph_model::source::kind::Purpose;
use roomgraph_model::{CellKind, LevelName, SiteId, Source};
use std::sync::Arc;

roomgraph_model::id! {
    /// A position in [`Elements::rooms`].
    pub(crate) RoomId
}

pub(crate) struct Elements {
    pub rooms: Vec<(RoomAttributes, Body)>,
    pub doorways: Vec<Doorway>,
    pub flights: Vec<Flight>,
    /// The walls and columns that are drawn with thickness.
    pub walls: Vec<Prism>,
    pub barriers: Barriers,
    pub obstacles: Vec<Obstacle>,
    /// The openings in floors and ceilings.
    pub hatches: Vec<Bounds>,
    pub surroundings: Surroundings,
    pub unused_categories: UnusedCategories,
}

/// The attributes of a space of any kind. Its geometry is a [`Body`].
pub(crate) struct RoomAttributes {
    pub source: Arc<Source>,
    /// The kind from its explicit type.
    pub stated_kind: Option<CellKind>,
    /// `stated_kind`, or else the kind that its category or name implies.
    pub kind: Option<CellKind>,
    pub purpose: Option<Purpose>,
    pub site: SiteId,
    pub level: Option<LevelName>,
    pub entry: Entry,
}

/// The geometry of a room as it is in the input, which may be invalid.
pub(crate) enum Body {
    /// Polygons, each as its rings, between the heights of a floor and a ceiling.
    Extruded(Vec<Vec<Vec<Xy>>>, (f64, f64)),
    /// Faces that are stated to bound a solid.
    Solid(Mesh),
    Surfaces(Mesh),
    /// Only points or lines.
    NoArea,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DoorwayKind {
    Door,
    /// A door that is stated to lead outside.
    Entrance,
    /// An opening without a door leaf.
    Opening,
    /// A virtual face that closes a space.
    Closure,
}

impl DoorwayKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Door => "door",
            Self::Entrance => "entrance",
            Self::Opening => "opening",
            Self::Closure => "closure",
        }
    }
}

/// A door or opening whose rooms are not known yet.
#[derive(Clone)]
pub(crate) struct Doorway {
    pub source: Arc<Source>,
    pub kind: DoorwayKind,
    pub leaves: Box<[Leaf]>,
    /// From its start to its end, if it is drawn as a line.
    pub drawn_along: Option<Xy>,
    /// Whether it is drawn in plan, so that its heights are only those of its level.
    pub is_plan: bool,
    pub level: Option<LevelName>,
    /// The clear width that it states.
    pub width: Option<f64>,
}

#[derive(Clone)]
pub(crate) struct Leaf {
    /// The rectangle in plan. Its width is zero for a line, and its length too for a point.
    pub outline: RotatedRect,
    pub sill: f64,
    pub head: f64,
}

/// The body of a stair, lift, escalator or ramp.
pub(crate) struct Flight {
    pub kind: CellKind,
    pub sources: Vec<Arc<Source>>,
    pub faces: Vec<Face>,
    pub bounds: Bounds,
}

/// Something within a space that cannot be walked on.
pub(crate) struct Obstacle {
    pub source: Arc<Source>,
    pub kind: ObstacleKind,
    pub volume: Volume,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ObstacleKind {
    /// Furniture, or a fitting.
    Object,
    /// A wall that is drawn as a line.
    Wall,
    /// A hole in the floor that only a closure surface covers.
    Well,
}
