//! The Indoor Mapping Data Format, OGC 20-094: a model in its terms.

use crate::{Cell, CellKind, Source};
use roomgraph_geometry::{Polygon, Xy};

/// What the manifest of our own archives says made them. Such an archive states every way.
pub const GENERATOR: &str = "roomgraph";

/// A model as IMDF features, which refer to each other by index. Coordinates are in the model's frame.
pub struct ImdfMapping<'a> {
    pub outline: Polygon,
    pub buildings: Vec<Building>,
    pub levels: Vec<Level>,
    pub units: Vec<Unit<'a>>,
    pub openings: Vec<Opening<'a>>,
    pub relationships: Vec<Relationship>,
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
    pub point: Xy,
}

/// A space on one level, with the thick doors that are counted to it.
pub struct Unit<'a> {
    pub key: String,
    pub cell: &'a Cell,
    pub level: usize,
    pub outline: Vec<Polygon>,
    pub point: Xy,
}

pub struct Opening<'a> {
    pub key: String,
    pub category: &'static str,
    pub has_leaf: bool,
    pub source: Option<&'a Source>,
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
}
