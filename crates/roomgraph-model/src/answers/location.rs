//! A location as GB/T 35627 describes it: absolute, relative to references, and in words.

use itertools::Itertools;
use roomgraph_geometry::{Vector, Xyz};
use serde::Serialize;

/// Where something is.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Location {
    /// The features whose cells hold it, in all layers: their ids, or names where they have none.
    pub cells: Vec<String>,
    /// The cell of each layer.
    pub layers: Vec<InLayer>,
    /// Its coordinates.
    pub absolute: Absolute,
    /// Where it lies from each reference.
    pub relative: Vec<Relative>,
    /// What the room there is; none outside the rooms.
    pub semantic: Option<Semantic>,
}

/// The cell that holds a location in one layer.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct InLayer {
    /// The layer's name.
    pub layer: String,
    /// The cell's position among all cells; none if the layer has no cell here.
    pub index: Option<usize>,
    /// The features that the cell was made from.
    pub cells: Vec<String>,
    /// The cell's name.
    pub name: Option<String>,
}

/// A position.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Absolute {
    /// The output's system; none for local metres.
    pub crs: Option<String>,
    /// In that system.
    pub position: [f64; 3],
    /// Longitude and latitude in WGS 84, if the model has a place on the earth.
    pub degrees: Option<[f64; 2]>,
}

/// The way from a reference to a location.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Bearing {
    /// Degrees clockwise from north, which is the y axis: from 0 up to 360.
    pub horizontal_angle: f64,
    /// Degrees above the level: from -90 to 90.
    pub vertical_angle: f64,
    /// Metres in a straight line.
    pub distance: f64,
}

/// A location as seen from one reference.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Relative {
    /// The reference's id, or its name if it has none.
    pub reference: String,
    /// The reference's name.
    pub name: Option<String>,
    /// The middle of the reference, in the output's coordinates.
    pub origin: [f64; 3],
    /// From there to the location.
    #[serde(flatten)]
    pub bearing: Bearing,
    /// `UP`, `DOWN`, `LEFT`, `RIGHT`, `FRONT` or `BACK`.
    pub direction: &'static str,
    /// `NEXT` or `PREVIOUS`: whether the room's number comes after the reference's.
    pub order: &'static str,
    /// `CONTAIN`, `ADJACENCY` or `CONNECTIVITY`; none if no way joins them.
    pub topology: Option<&'static str>,
}

/// The room at a location.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Semantic {
    /// The label of its level.
    pub floor: String,
    /// The level as a number.
    pub floor_number: f64,
    /// Its use, such as `office`, or else its kind.
    pub function: &'static str,
    /// Its name.
    pub name: Option<String>,
    /// Its stated number, or else a number in its name or id.
    pub room_number: Option<String>,
}

/// A space in which some sensors, and no others, are received.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Candidate {
    /// Its id, or its name if it has none.
    pub id: String,
    /// Its name.
    pub name: Option<String>,
    /// The label of its level.
    pub level: String,
    /// The square metres of it where that is so.
    pub area: f64,
}

impl Bearing {
    /// From two angles in degrees and a distance in metres.
    pub fn new(horizontal_angle: f64, vertical_angle: f64, distance: f64) -> Self {
        Self { horizontal_angle, vertical_angle, distance }
    }

    /// The bearing of an offset of metres east, north and up.
    pub fn of([x, y, z]: [f64; 3]) -> Self {
        let offset = Xyz::new(x, y, z);
        let horizontal = (x + 0.0).atan2(y + 0.0).to_degrees().rem_euclid(360.0) % 360.0;
        Self::new(horizontal, z.atan2(offset.xy().length()).to_degrees(), offset.length())
    }

    /// In metres east, north and up.
    pub fn offset(&self) -> [f64; 3] {
        let [(east, north), (up, level)] =
            [self.horizontal_angle, self.vertical_angle].map(|a| a.to_radians().sin_cos());
        [east * level, north * level, up].map(|share| share * self.distance)
    }
}

#[doc(hidden)]
impl Location {
    pub fn new(
        layers: Vec<InLayer>,
        absolute: Absolute,
        relative: Vec<Relative>,
        semantic: Option<Semantic>,
    ) -> Self {
        let cells = layers.iter().flat_map(|layer| &layer.cells).unique().cloned().collect();
        Self { cells, layers, absolute, relative, semantic }
    }
}

#[doc(hidden)]
impl InLayer {
    pub fn new(layer: &str, cell: Option<(usize, &crate::Cell)>) -> Self {
        let (index, cell) = cell.unzip();
        let cells = cell.iter().flat_map(|cell| &cell.sources).map(|source| source.key()).collect();
        let name = cell.and_then(|cell| Some(cell.title()?.into_owned()));
        Self { layer: layer.to_owned(), index, cells, name }
    }
}

#[doc(hidden)]
impl Absolute {
    pub fn new(frame: &roomgraph_geometry::crs::frame::Frame, point: Xyz) -> Self {
        let degrees = frame
            .to_degrees(&[point])
            .map(|points| [points[0].x, points[0].y].map(|v| rounded(v, 9)));
        let position = frame.to_world(point).to_array().map(|v| rounded(v, 4));
        Self { crs: frame.crs.as_ref().map(|crs| crs.name.clone()), position, degrees }
    }
}

#[doc(hidden)]
impl Relative {
    pub fn new(
        source: &crate::Source,
        origin: [f64; 3],
        bearing: Bearing,
        words: [&'static str; 2],
        topology: Option<&'static str>,
    ) -> Self {
        let [direction, order] = words;
        let (reference, name) = (source.key(), source.name.clone());
        Self { reference, name, origin, bearing, direction, order, topology }
    }
}

#[doc(hidden)]
impl Semantic {
    pub fn new(cell: &crate::Cell) -> Self {
        let number = cell.sources.first().and_then(|source| source.room_number());
        Self {
            floor: cell.level.label.to_string(),
            floor_number: cell.level.ordinal,
            function: cell.purpose.map_or(cell.kind.name(), crate::source::kind::Purpose::name),
            name: cell.name().map(str::to_owned),
            room_number: number.map(str::to_owned),
        }
    }
}

#[doc(hidden)]
impl Candidate {
    pub fn new(cell: &crate::Cell, area: f64) -> Self {
        let id = cell.sources.first().map(|source| source.key()).unwrap_or_default();
        let name = cell.name().map(str::to_owned);
        Self { id, name, level: cell.level.label.to_string(), area: rounded(area, 2) }
    }
}

pub fn rounded(value: f64, decimals: i32) -> f64 {
    (value * 10f64.powi(decimals)).round() / 10f64.powi(decimals) + 0.0
}
