//! Transforms points between systems, with Helmert shifts through WGS 84 if their datums differ.

use super::Crs;
use super::datum::{Datum, Ellipsoid};
use super::grid::{Grid, through};
use crate::Xy;
use proj4rs::Proj;

pub struct Projection {
    from: Grid,
    /// Each from longitudes and latitudes on one datum to those on the next.
    shifts: Vec<[Proj; 2]>,
    to: Grid,
}

impl Projection {
    /// `near` is a longitude and latitude. It selects the datum shifts once for all points, so that
    /// a building on the border of two shifts stays whole. `None` if a projection is unsupported.
    pub fn new(from: &Crs, to: &Crs, near: Xy) -> Option<Self> {
        let [a, b] = [&from.definition.as_ref()?.datum, &to.definition.as_ref()?.datum];
        let back = to_wgs84(b, near).map(|[local, wgs84]| [wgs84, local]);
        let shifts = to_wgs84(a, near).into_iter().chain(back).filter(|_| !a.is_same(b)).collect();
        Some(Self { from: from.grid()?, shifts, to: to.grid()? })
    }

    /// Nothing if the point lies outside either system.
    pub fn apply(&self, point: Xy) -> Option<Xy> {
        let shifted = |point, [from, to]: &[Proj; 2]| through(from, to, point);
        self.to.forward(self.shifts.iter().try_fold(self.from.inverse(point)?, shifted)?)
    }
}

/// None if it changes nothing.
fn to_wgs84(datum: &Datum, near: Xy) -> Option<[Proj; 2]> {
    let helmert = datum.shift_at(near)?.helmert;
    if helmert == [0.0; 7] && datum.ellipsoid.is_like(Ellipsoid::WGS84) {
        return None;
    }
    let values = helmert.map(|value| value.to_string()).join(",");
    let local = format!("+proj=longlat {} +towgs84={values}", datum.ellipsoid.terms());
    let [local, wgs84] = [&local, "+proj=longlat +datum=WGS84"].map(Proj::from_proj_string);
    Some([local.ok()?, wgs84.ok()?])
}
