//! Geodetic datums, and their Helmert shifts to WGS 84.

use super::area::Area;
use crate::Xy;

/// Areas of use end at coasts and borders to a hundredth of a degree; a shift serves this far (km)
/// beyond.
const MARGIN: f64 = 1.0;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Datum {
    /// In the registry, if it is there.
    pub key: Option<&'static str>,
    pub name: String,
    pub ellipsoid: Ellipsoid,
    /// Degrees east of Greenwich.
    pub meridian: f64,
    pub shifts: Vec<Shift>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Ellipsoid {
    /// The semi-major axis (m).
    pub radius: f64,
    /// Zero for a sphere.
    pub inverse_flattening: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Shift {
    /// In metres.
    pub accuracy: f64,
    pub area: Area,
    /// Metres, arc seconds and parts per million, in the position vector convention.
    pub helmert: [f64; 7],
    /// Whether it is for offshore use. The bounding box of such an area also covers land.
    pub is_offshore: bool,
}

impl Ellipsoid {
    pub const WGS84: Self = Self { radius: 6_378_137.0, inverse_flattening: 298.257_223_563 };

    /// GRS 80 and WGS 84 are alike: they differ by a tenth of a millimetre.
    pub fn is_like(self, other: Self) -> bool {
        (self.radius - other.radius).abs() < 0.01
            && (self.inverse_flattening - other.inverse_flattening).abs() < 1e-4
    }

    pub fn eccentricity_squared(self) -> f64 {
        let flattening = Some(1.0 / self.inverse_flattening).filter(|f| f.is_finite());
        flattening.map_or(0.0, |f| f * (2.0 - f))
    }

    /// The radii of curvature along the meridian and across it, at a latitude in radians.
    pub fn radii(self, latitude: f64) -> (f64, f64) {
        let squared = self.eccentricity_squared();
        let w = 1.0 - squared * latitude.sin().powi(2);
        (self.radius * (1.0 - squared) / w.powf(1.5), self.radius / w.sqrt())
    }

    /// As PROJ's parameters.
    pub fn terms(self) -> String {
        match self.inverse_flattening {
            0.0 => format!("+R={}", self.radius),
            flattening => format!("+a={} +rf={flattening}", self.radius),
        }
    }
}

impl Datum {
    pub fn is_same(&self, other: &Self) -> bool {
        self.shifts == other.shifts
            && (self.key.is_some() && self.key == other.key || self == other)
    }

    /// The most accurate onshore shift for a place, and of those the most local. If none covers the
    /// place, the nearest.
    pub fn shift_at(&self, degrees: Xy) -> Option<&Shift> {
        let rank = |shift: &Shift| {
            (shift.area.distance(degrees), shift.is_offshore, shift.accuracy, shift.area.size())
        };
        let order = |a: &&Shift, b: &&Shift| rank(a).partial_cmp(&rank(b));
        self.shifts.iter().min_by(|a, b| order(a, b).unwrap_or(std::cmp::Ordering::Equal))
    }

    /// Whether a system with this area of use may be meant for the sea, where other shifts hold.
    pub fn is_offshore(&self, area: Area) -> bool {
        !self.ellipsoid.is_like(Ellipsoid::WGS84)
            && self.shifts.iter().any(|shift| shift.is_offshore && shift.area.contains(area))
    }

    /// Whether a reliable shift to WGS 84 is known at a place. Datums on GRS 80 or WGS 84 count as
    /// geocentric to a metre or two, unless a shift says otherwise.
    pub fn is_sure_at(&self, degrees: Xy) -> bool {
        let is_geocentric = self.ellipsoid.is_like(Ellipsoid::WGS84);
        self.shift_at(degrees).map_or(is_geocentric, |shift| {
            shift.area.distance(degrees) <= MARGIN && !shift.is_offshore
                || is_geocentric && shift.helmert.iter().all(|value| value.abs() < 1.0)
        })
    }
}

/// Pads three Helmert parameters to seven.
pub(super) fn helmert(mut values: impl Iterator<Item = f64>) -> [f64; 7] {
    std::array::from_fn(|_| values.next().unwrap_or(0.0))
}
