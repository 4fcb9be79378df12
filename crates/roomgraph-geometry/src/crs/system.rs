//! A coordinate reference system: its units, its axes and where it is valid.

use super::definition::Axes;
use super::definition::Definition;
use super::grid::Grid;
use super::registry;
use crate::Xy;
use std::sync::Arc;

/// Systems are used well outside their area of use, as one UTM zone is for all of Norway, but not
/// by more than this (km).
const MAX_OVERREACH: f64 = 1000.0;

/// A grid that stretches lengths by less than this share is a survey grid, whose lengths are
/// taken as they are.
const SURVEY_STRETCH: f64 = 0.01;

/// A coordinate reference system, by the name that it was given.
#[derive(Clone, Debug, PartialEq)]
pub struct Crs {
    pub name: String,
    /// Its EPSG or Esri code, if the name tells one.
    pub code: Option<u32>,
    pub(super) definition: Option<Arc<Definition>>,
}

/// A reason to distrust the position of a point in a system.
#[derive(Clone, Debug, PartialEq)]
pub enum Doubt {
    /// Not even the unit is known.
    Unknown,
    /// The unit is known, but the map projection is not.
    NoProjection,
    /// It lies this many kilometres from the area of use, or nowhere on the earth.
    Outside(Option<f64>),
    /// No shift from the datum with this name to WGS 84 is known there.
    NoShift(String),
    /// The datum with this name has one shift for the land there, and another for the sea.
    LandOrSea(String),
}

impl Crs {
    pub fn epsg(code: u32) -> Self {
        let name = format!("urn:ogc:def:crs:{}::{code}", registry::authority(code));
        Self { name, code: Some(code), definition: registry::system(code).map(Arc::new) }
    }

    /// The WGS 84 UTM zone of a longitude and latitude.
    pub fn utm(degrees: Xy) -> Self {
        let zone = (((degrees.x + 180.0) / 6.0).floor() as i64).rem_euclid(60) as u32 + 1;
        Self::epsg(if degrees.y >= 0.0 { 32600 } else { 32700 } + zone)
    }

    /// Whether its definition is known, and so its unit.
    pub fn is_known(&self) -> bool {
        self.definition.is_some()
    }

    /// Whether points can be projected from it and to it.
    pub fn is_projectable(&self) -> bool {
        self.grid().is_some()
    }

    pub fn is_geographic(&self) -> bool {
        self.definition.as_ref().is_some_and(|definition| definition.conversion.is_none())
    }

    /// Whether both systems give every place the same coordinates.
    pub fn is_same_grid(&self, other: &Self) -> bool {
        match (&self.definition, &other.definition) {
            (Some(a), Some(b)) => a.is_same_grid(b),
            (None, None) => self.code == other.code,
            _ => false,
        }
    }

    /// Whether its authority puts the latitude or northing first.
    pub fn is_northing_first(&self) -> bool {
        self.definition.as_ref().is_some_and(|definition| definition.is_northing_first)
    }

    pub fn axes(&self) -> Axes {
        self.definition.as_ref().map_or(Axes::EastNorth, |definition| definition.axes)
    }

    /// The metres in its unit of plan coordinates, and in that of heights. Degrees count as metres.
    pub fn units(&self) -> (f64, f64) {
        self.definition.as_ref().map_or((1.0, 1.0), |known| (known.metres(), known.height_unit))
    }

    /// Metres on the ground for each unit near `point`, and metres for each unit of height.
    pub fn scale(&self, point: Xy) -> (f64, f64) {
        let (plan, height) = self.units();
        let stretch = self.grid().and_then(|grid| grid.stretch(point, SURVEY_STRETCH));
        let is_near = || self.overreach(point).is_some_and(|km| km < MAX_OVERREACH);
        (plan / stretch.filter(|_| is_near()).unwrap_or(1.0), height)
    }

    /// The longitude and latitude of a point, on the system's own datum.
    pub fn locate(&self, point: Xy) -> Option<Xy> {
        self.grid()?.located(point).map(|radians| radians / 1f64.to_radians())
    }

    /// How many kilometres a point lies outside the area of use; none if it is nowhere.
    pub fn overreach(&self, point: Xy) -> Option<f64> {
        let degrees = self.locate(point)?;
        Some(self.definition.as_ref()?.area.map_or(0.0, |area| area.distance(degrees)))
    }

    pub fn doubt(&self, point: Xy) -> Option<Doubt> {
        let Some(definition) = &self.definition else { return Some(Doubt::Unknown) };
        match self.overreach(point) {
            _ if !self.is_projectable() => Some(Doubt::NoProjection),
            Some(km) if km < MAX_OVERREACH => {
                let datum = || definition.datum.name.clone();
                if !definition.datum.is_sure_at(self.locate(point)?) {
                    return Some(Doubt::NoShift(datum()));
                }
                definition.datum.is_offshore(definition.area?).then(|| Doubt::LandOrSea(datum()))
            }
            km => Some(Doubt::Outside(km)),
        }
    }

    pub(super) fn grid(&self) -> Option<Grid> {
        Grid::new(self.definition.as_ref()?)
    }
}
