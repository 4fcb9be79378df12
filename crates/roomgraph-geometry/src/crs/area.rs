//! Areas of use: boxes of longitudes and latitudes, which may cross the antimeridian.

use crate::Xy;

/// The length (m) of a degree of latitude, to within 0.6% anywhere on the earth.
pub const METRES_PER_DEGREE: f64 = 111_200.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Area {
    west: f64,
    /// Degrees from there eastwards.
    width: f64,
    south: f64,
    north: f64,
}

impl Area {
    pub const WORLD: Self = Self { west: -180.0, width: 360.0, south: -90.0, north: 90.0 };

    /// Reads `west south east north`.
    pub fn parse(text: &str) -> Option<Self> {
        let mut numbers = text.split(' ').map(|word| word.parse::<f64>().ok());
        let [west, south, east, north] = std::array::from_fn(|_| numbers.next().flatten());
        let width = east? - west? + if east < west { 360.0 } else { 0.0 };
        Some(Self { west: west?, width, south: south?, north: north? })
    }

    /// In square degrees.
    pub fn size(self) -> f64 {
        self.width * (self.north - self.south)
    }

    pub fn contains(self, other: Self) -> bool {
        let reach = (other.west - self.west).rem_euclid(360.0) + other.width;
        reach <= self.width + 1e-9 && self.south <= other.south && other.north <= self.north
    }

    /// About how many kilometres a point lies outside.
    pub fn distance(self, degrees: Xy) -> f64 {
        let along = (degrees.x - self.west).rem_euclid(360.0);
        let across = (along - self.width).min(360.0 - along).max(0.0);
        let latitude = degrees.y.clamp(self.south, self.north);
        METRES_PER_DEGREE / 1000.0
            * (across * latitude.to_radians().cos()).hypot(degrees.y - latitude)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_area_may_cross_the_antimeridian() {
        let fiji = Area::parse("176 -20 -178 -12").unwrap();
        assert_eq!([179.0, -179.0].map(|x| fiji.distance(crate::xy(x, -16.0))), [0.0; 2]);
        assert_eq!(fiji.distance(crate::xy(179.0, -10.0)).round(), 222.0);
        assert_eq!(fiji.distance(crate::xy(-177.0, -12.0)).round(), 109.0);
    }
}
