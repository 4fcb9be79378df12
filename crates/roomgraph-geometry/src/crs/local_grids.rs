//! The map projections of single countries that `proj4rs` lacks. Their formulas are those of
//! EPSG's methods 9811 and 1052; the way back is found by Newton's method.

use super::datum::Ellipsoid;
use super::definition::{Conversion, Method, Parameter};
use crate::{Vector, Xy, xy};

/// New Zealand Map Grid: the series from latitude to isometric latitude, and the complex one from
/// there to the map.
const NZ_LATITUDE: [f64; 10] = [
    0.639_917_507_3,
    -0.135_879_761_3,
    0.063_294_409,
    -0.025_268_53,
    0.011_787_9,
    -0.005_516_1,
    0.002_690_6,
    -0.001_333,
    0.000_67,
    -0.000_34,
];
const NZ_MAP: [[f64; 2]; 6] = [
    [0.755_785_322_8, 0.0],
    [0.249_204_646, 0.003_371_507],
    [-0.001_541_739, 0.041_058_560],
    [-0.101_629_07, 0.017_276_09],
    [-0.266_234_89, -0.362_492_18],
    [-0.687_098_3, -1.165_196_7],
];

pub(super) struct LocalGrid {
    conversion: Conversion,
    ellipsoid: Ellipsoid,
    /// In radians.
    origin: Xy,
}

impl LocalGrid {
    pub fn new(conversion: Conversion, ellipsoid: Ellipsoid) -> Option<Self> {
        let [x, y] =
            [Parameter::Longitude, Parameter::Latitude].map(|parameter| conversion.get(parameter));
        let origin = xy(x.to_radians(), y.to_radians());
        let is_local = matches!(conversion.method, Method::NewZealand | Method::ColombiaUrban);
        is_local.then_some(Self { conversion, ellipsoid, origin })
    }

    /// From radians to metres.
    pub fn forward(&self, radians: Xy) -> Xy {
        let mapped = match self.conversion.method {
            Method::NewZealand => self.new_zealand(radians - self.origin),
            _ => self.colombia(radians - self.origin),
        };
        xy(self.conversion.get(Parameter::Easting), self.conversion.get(Parameter::Northing))
            + mapped
    }

    pub fn inverse(&self, point: Xy) -> Option<Xy> {
        const STEP: f64 = 1e-7;
        let mut at = self.origin;
        for _ in 0..20 {
            let here = self.forward(at);
            let miss = point - here;
            if miss.length() < 1e-6 {
                return Some(at);
            }
            let [a, b] = [xy(STEP, 0.0), xy(0.0, STEP)].map(|step| self.forward(at + step) - here);
            at = at + xy(miss.cross(b), a.cross(miss)) * (STEP / a.cross(b));
        }
        None
    }

    fn new_zealand(&self, offset: Xy) -> Xy {
        let seconds = offset.y.to_degrees() * 3600.0 * 1e-5;
        let isometric = NZ_LATITUDE.iter().rev().fold(0.0, |sum, term| (sum + term) * seconds);
        let times = |p: Xy| p * isometric + p.left() * offset.x;
        let map = NZ_MAP.iter().rev().fold(Xy::zero(), |sum, &[a, b]| times(sum + xy(a, b)));
        xy(map.y, map.x) * self.ellipsoid.radius
    }

    /// A plane at the height of the city.
    fn colombia(&self, offset: Xy) -> Xy {
        let height = self.conversion.get(Parameter::Height);
        let radii = |share: f64| self.ellipsoid.radii(self.origin.y + offset.y * share);
        let (meridian, across) = radii(0.0);
        let east = radii(1.0).1 * (self.origin.y + offset.y).cos() * offset.x;
        let bend = self.origin.y.tan() / (2.0 * meridian * across);
        let north = meridian * (offset.y + bend * east * east);
        xy(east * (1.0 + height / across), north * (1.0 + height / radii(0.5).0))
    }
}
