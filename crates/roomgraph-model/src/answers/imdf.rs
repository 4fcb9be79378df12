//! The Indoor Mapping Data Format, OGC 20-094: a model in its terms.

use crate::indoor::BoundaryId;
use crate::source::attributes::Attributes;
use crate::source::rules::Rules;
use crate::{Assumed, Cell, CellKind, Source};
use roomgraph_geometry::{Polygon, Xy};

/// What the manifest of our own archives says made them. Such an archive states every way.
pub const GENERATOR: &str = "roomgraph";

/// The identifier, in the manifest, of our extension for the facts that IMDF has no property for.
pub const EXTENSION: &str = "imdf:extension:roomgraph:passage#1.0.0";

/// The property of a unit or an opening that holds those facts, as the attributes of a plan.
pub const EXTENSION_PROPERTY: &str = "roomgraph";

/// A feature of an IMDF input that is no part of the graph, such as an occupant or a level. It is
/// kept for IMDF output alone, so that contact data reaches no other output.
#[derive(Clone, Debug, PartialEq)]
pub struct StatedFeature {
    /// Its `feature_type`.
    pub kind: &'static str,
    pub id: String,
    pub properties: Attributes,
    /// The ids of the units that an amenity or an occupant is in.
    pub units: Vec<String>,
    /// Its point or that of its anchor, in the input's coordinates.
    pub point: Option<Xy>,
}

/// An amenity or an occupant of the input, in the units that are written.
pub struct Listing<'a> {
    pub stated: &'a StatedFeature,
    /// There is at least one, and the point is in the first.
    pub units: Vec<usize>,
    pub point: Xy,
}

/// A model as IMDF features, which refer to each other by index. Coordinates are in the model's frame.
pub struct ImdfMapping<'a> {
    pub outline: Polygon,
    pub buildings: Vec<Building>,
    pub levels: Vec<Level>,
    pub units: Vec<Unit<'a>>,
    pub openings: Vec<Opening<'a>>,
    pub relationships: Vec<Relationship>,
    pub listings: Vec<Listing<'a>>,
}

pub struct Building {
    pub key: String,
    pub name: Option<String>,
    /// By their categories.
    pub footprints: Vec<(&'static str, Vec<Polygon>)>,
    pub point: Xy,
}

pub struct Level {
    pub building: usize,
    pub label: String,
    pub ordinal: i32,
    pub outline: Vec<Polygon>,
    /// The walls and ducts: what the spaces leave of the outline.
    pub structure: Vec<Polygon>,
    pub point: Xy,
}

/// A space on one level, with the thick doors that are counted to it.
pub struct Unit<'a> {
    pub key: String,
    pub cell: &'a Cell,
    /// What its sources state, with the measured slope of its floor.
    pub rules: Rules,
    pub level: usize,
    pub outline: Vec<Polygon>,
    pub point: Xy,
}

pub struct Opening<'a> {
    pub key: String,
    /// Where its units meet, among the boundaries of the undivided building.
    pub boundary: BoundaryId,
    /// An exit has only one.
    pub units: [Option<usize>; 2],
    pub category: &'static str,
    pub has_leaf: bool,
    pub is_exit: bool,
    pub is_one_way: bool,
    pub source: Option<&'a Source>,
    /// What its sources state, with the measured step between its floors.
    pub rules: Rules,
    pub assumed: Assumed,
    /// Whether its stated width makes the line longer than the doorway is drawn.
    pub is_widened: bool,
    pub level: usize,
    pub line: Vec<Xy>,
}

pub struct Relationship {
    pub key: String,
    /// The kind of the flight or lift; none for a way within one level.
    pub kind: Option<CellKind>,
    pub is_directed: bool,
    /// The units, of which an exit has only one.
    pub ends: [Option<usize>; 2],
    pub opening: Option<usize>,
    pub hours: Option<String>,
}
