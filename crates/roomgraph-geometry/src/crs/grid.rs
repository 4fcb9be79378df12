//! The forward and inverse map projection of a system, on its own datum, by `proj4rs`.

use super::datum::Ellipsoid;
use super::definition::{Axes, Conversion, Definition, Method, Parameter};
use super::local_grids::LocalGrid;
use crate::{Vector, Xy, xy};
use proj4rs::Proj;
use proj4rs::adaptors::transform_xy;
use std::f64::consts::{FRAC_PI_2, TAU};

/// Projection formulas also return numbers far outside their domain. A valid point survives a round
/// trip to within this distance (m).
const ROUND_TRIP: f64 = 10.0;

pub(super) struct Grid {
    formulas: Formulas,
    ellipsoid: Ellipsoid,
    /// Radians east of Greenwich.
    meridian: f64,
    /// In metres, or in radians.
    unit: f64,
    axes: Axes,
    is_web: bool,
}

enum Formulas {
    Geographic,
    /// The projection, and the longitudes and latitudes.
    Library(Box<[Proj; 2]>),
    Local(LocalGrid),
}

impl Grid {
    /// None if its map projection is not known.
    pub fn new(system: &Definition) -> Option<Self> {
        let ellipsoid = system.datum.ellipsoid;
        let with = |terms: &str| Proj::from_proj_string(&format!("{terms} {}", ellipsoid.terms()));
        let formulas = match system.conversion {
            None => Formulas::Geographic,
            Some(conversion) => match LocalGrid::new(conversion, ellipsoid) {
                Some(local) => Formulas::Local(local),
                None => {
                    let degrees = with("+proj=longlat").ok()?;
                    let map = with(&terms(&conversion, ellipsoid)?).ok()?;
                    Formulas::Library(Box::new([map, degrees]))
                }
            },
        };
        Some(Self {
            formulas,
            ellipsoid,
            meridian: system.datum.meridian.to_radians(),
            unit: system.conversion.map_or(system.unit.to_radians(), |_| system.unit),
            axes: system.axes,
            is_web: system.conversion.is_some_and(|map| map.method == Method::WebMercator),
        })
    }

    /// Longitude from Greenwich and latitude, in radians.
    pub fn inverse(&self, point: Xy) -> Option<Xy> {
        let point = self.axes.to_east_north(point) * self.unit;
        let radians = match &self.formulas {
            Formulas::Geographic => Some(point),
            Formulas::Library(pair) => through(&pair[0], &pair[1], point),
            Formulas::Local(grid) => grid.inverse(point),
        };
        let is_on_earth = |p: &Xy| p.x.abs() <= TAU && p.y.abs() <= FRAC_PI_2;
        radians.filter(is_on_earth).map(|p| xy(p.x + self.meridian, p.y))
    }

    pub fn forward(&self, radians: Xy) -> Option<Xy> {
        let radians = xy(radians.x - self.meridian, radians.y);
        let point = match &self.formulas {
            Formulas::Geographic => radians,
            Formulas::Library(pair) => through(&pair[1], &pair[0], radians)?,
            Formulas::Local(grid) => grid.forward(radians),
        };
        Some(self.axes.of_east_north(point / self.unit))
    }

    /// As [`Self::inverse`], but none for a point that is off the map.
    pub fn located(&self, point: Xy) -> Option<Xy> {
        let radians = self.inverse(point)?;
        (self.forward(radians)?.distance(point) * self.unit <= ROUND_TRIP).then_some(radians)
    }

    /// The scale factor at a point, averaged over all directions. `None` if it is within
    /// `negligible` of 1.
    pub fn stretch(&self, point: Xy, negligible: f64) -> Option<f64> {
        const STEP: f64 = 1e-6;
        if self.is_web {
            return Some((point.y * self.unit / self.ellipsoid.radius).cosh());
        }
        let at = self.located(point).filter(|_| !matches!(self.formulas, Formulas::Geographic))?;
        let along = |step: Xy| Some((self.forward(at + step)? - self.forward(at)?) * self.unit);
        let on_map = along(xy(STEP, 0.0))?.cross(along(xy(0.0, STEP))?).abs();
        let (meridian, across) = self.ellipsoid.radii(at.y);
        let stretch = (on_map / (meridian * across * at.y.cos() * STEP * STEP)).sqrt();
        (stretch.is_normal() && (stretch - 1.0).abs() > negligible).then_some(stretch)
    }
}

pub(super) fn through(from: &Proj, to: &Proj, point: Xy) -> Option<Xy> {
    let (x, y) = transform_xy(from, to, point.x, point.y).ok()?;
    (x.is_finite() && y.is_finite()).then_some(xy(x, y))
}

/// A map projection as PROJ's parameters.
fn terms(conversion: &Conversion, ellipsoid: Ellipsoid) -> Option<String> {
    use Parameter::*;
    let [latitude, longitude, scale, x, y] =
        [Latitude, Longitude, Scale, Easting, Northing].map(|parameter| conversion.get(parameter));
    let [first, second, azimuth, skew] =
        [FirstParallel, SecondParallel, Azimuth, Skew].map(|parameter| conversion.get(parameter));
    let parallels = format!("+lat_1={first} +lat_2={second}");
    let true_scale = conversion.stated(FirstParallel).map(|parallel| format!("+lat_ts={parallel}"));
    let true_scale = true_scale.unwrap_or_default();
    let oblique = format!("+lonc={longitude} +alpha={azimuth} +gamma={skew}");
    let zone = (longitude + 183.0) / 6.0;
    let is_utm = (latitude, scale, x, zone.fract()) == (0.0, 0.9996, 500_000.0, 0.0)
        && (1.0..=60.0).contains(&zone);
    let method = match conversion.method {
        // By its zone the meridian differs in the last bit, on which stored outputs depend.
        Method::TransverseMercator if is_utm && y == 0.0 => format!("utm +zone={zone}"),
        Method::TransverseMercator => "etmerc".to_owned(),
        Method::LambertConformal => format!("lcc {parallels}"),
        Method::Albers => format!("aea {parallels}"),
        Method::Cassini => "cass".to_owned(),
        Method::Stereographic => format!("stere {true_scale}"),
        Method::DoubleStereographic => "sterea".to_owned(),
        Method::HotineCentre if (azimuth, skew) == (90.0, 90.0) => "somerc".to_owned(),
        Method::HotineCentre => format!("omerc {oblique}"),
        Method::HotineNatural => format!("omerc +no_uoff {oblique}"),
        Method::LambertAzimuthal => "laea".to_owned(),
        Method::AzimuthalEquidistant => "aeqd".to_owned(),
        Method::Mercator => format!("merc {true_scale}"),
        Method::WebMercator => format!("merc +R={}", ellipsoid.radius),
        Method::Polyconic => "poly".to_owned(),
        Method::Krovak => "krovak".to_owned(),
        Method::CylindricalEqualArea => format!("cea {true_scale}"),
        Method::EquidistantCylindrical => format!("eqc {true_scale}"),
        Method::EqualEarth => "eqearth".to_owned(),
        Method::NewZealand | Method::ColombiaUrban | Method::Other => return None,
    };
    Some(format!(
        "+proj={method} +lat_0={latitude} +lon_0={longitude} +k={scale} +x_0={x} +y_0={y}"
    ))
}
