//! What defines a system, in one form for the registry and for well-known text.

use super::area::Area;
use super::datum::Datum;
use crate::{Xy, xy};

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Definition {
    pub datum: Datum,
    /// None for longitudes and latitudes.
    pub conversion: Option<Conversion>,
    /// In metres, or in degrees.
    pub unit: f64,
    pub height_unit: f64,
    pub axes: Axes,
    pub is_northing_first: bool,
    pub area: Option<Area>,
    /// The WKT that it was read from, if no registry code describes it.
    pub text: Option<String>,
}

/// The directions in which the first and the second coordinate increase.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axes {
    EastNorth,
    WestSouth,
    NorthWest,
    SouthWest,
    WestNorth,
}

impl Axes {
    /// Parses the initials of the axis directions. Also returns whether the northing is first.
    pub(super) fn of(initials: &str) -> Option<(Self, bool)> {
        let axes = match initials {
            "en" | "ne" => Self::EastNorth,
            "ws" => Self::WestSouth,
            "nw" => Self::NorthWest,
            "sw" => Self::SouthWest,
            "wn" => Self::WestNorth,
            _ => return None,
        };
        Some((axes, initials == "ne"))
    }

    pub fn to_east_north(self, p: Xy) -> Xy {
        match self {
            Self::EastNorth => p,
            Self::WestSouth => -p,
            Self::NorthWest => xy(-p.y, p.x),
            Self::SouthWest => xy(-p.y, -p.x),
            Self::WestNorth => xy(-p.x, p.y),
        }
    }

    pub fn of_east_north(self, p: Xy) -> Xy {
        if self == Self::NorthWest { xy(p.y, -p.x) } else { self.to_east_north(p) }
    }

    /// Whether a plan that is plotted by its numbers shows as its mirror image.
    pub fn is_mirrored(self) -> bool {
        matches!(self, Self::SouthWest | Self::WestNorth)
    }
}

/// The families of map projection.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Method {
    TransverseMercator,
    LambertConformal,
    Albers,
    Cassini,
    Stereographic,
    DoubleStereographic,
    /// With its false origin where its centre line meets the equator.
    HotineNatural,
    HotineCentre,
    LambertAzimuthal,
    AzimuthalEquidistant,
    Mercator,
    WebMercator,
    Polyconic,
    Krovak,
    CylindricalEqualArea,
    EquidistantCylindrical,
    EqualEarth,
    NewZealand,
    ColombiaUrban,
    Other,
}

impl Method {
    /// By EPSG's code of a method.
    pub fn of_code(code: u32) -> Self {
        match code {
            9807 | 9808 | 1111 => Self::TransverseMercator,
            9801 | 9802 | 1051 | 1102 => Self::LambertConformal,
            9822 => Self::Albers,
            9806 => Self::Cassini,
            9810 | 9829 => Self::Stereographic,
            9809 => Self::DoubleStereographic,
            9812 => Self::HotineNatural,
            9815 => Self::HotineCentre,
            9820 => Self::LambertAzimuthal,
            1125 | 9832 => Self::AzimuthalEquidistant,
            9804 | 9805 => Self::Mercator,
            1024 => Self::WebMercator,
            9818 => Self::Polyconic,
            9819 | 1041 => Self::Krovak,
            9835 => Self::CylindricalEqualArea,
            1028 => Self::EquidistantCylindrical,
            1078 => Self::EqualEarth,
            9811 => Self::NewZealand,
            1052 => Self::ColombiaUrban,
            _ => Self::Other,
        }
    }
}

/// The parameters of a map projection, in degrees and metres. They are listed in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Parameter {
    Latitude,
    Longitude,
    Scale,
    Easting,
    Northing,
    FirstParallel,
    SecondParallel,
    Azimuth,
    Skew,
    Height,
}

pub(super) type Parameters = [Option<f64>; 10];

/// A map projection.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Conversion {
    pub method: Method,
    values: Parameters,
}

impl Conversion {
    /// Fills in implied parameters, so that equal projections have equal parameters.
    pub fn new(method: Method, mut values: Parameters) -> Self {
        use Parameter::*;
        let [latitude, .., first, second, azimuth, skew, _] = values;
        let mut set = |parameter: Parameter, value| values[parameter as usize] = value;
        match method {
            Method::LambertConformal | Method::Albers => {
                let first = first.or(latitude).unwrap_or(0.0);
                let second = second.unwrap_or(first);
                set(FirstParallel, Some(first.min(second)));
                set(SecondParallel, Some(first.max(second)));
            }
            Method::Stereographic if first.is_some() => {
                set(Latitude, first.map(|parallel| 90f64.copysign(parallel)))
            }
            Method::HotineNatural | Method::HotineCentre => {
                set(Azimuth, azimuth.map(|angle| angle.rem_euclid(360.0)));
                set(Skew, skew.or(azimuth).map(|angle| angle.rem_euclid(360.0)));
            }
            Method::Krovak => [Azimuth, Skew].into_iter().for_each(|fixed| set(fixed, None)),
            _ => {}
        }
        Self { method, values }
    }

    pub fn stated(&self, parameter: Parameter) -> Option<f64> {
        self.values[parameter as usize]
    }

    pub fn get(&self, parameter: Parameter) -> f64 {
        self.stated(parameter).unwrap_or(if parameter == Parameter::Scale { 1.0 } else { 0.0 })
    }

    /// Texts round their parameters. These margins move a point by a centimetre or so.
    pub fn is_like(&self, other: &Self) -> bool {
        use Parameter::*;
        let angles = [Latitude, Longitude, FirstParallel, SecondParallel, Azimuth, Skew];
        let margins = [(Scale, 1e-9), (Easting, 0.01), (Northing, 0.01), (Height, 0.01)];
        let mut margins = angles.map(|angle| (angle, 1e-7)).into_iter().chain(margins);
        self.method == other.method
            && margins.all(|(parameter, margin)| {
                (self.get(parameter) - other.get(parameter)).abs() <= margin
            })
    }
}

impl Definition {
    /// The metres in its unit. Degrees count as metres.
    pub fn metres(&self) -> f64 {
        if self.conversion.is_some() { self.unit } else { 1.0 }
    }

    pub fn has_unit_of(&self, other: &Self) -> bool {
        (self.unit / other.unit - 1.0).abs() < 1e-8
    }

    pub fn is_same_grid(&self, other: &Self) -> bool {
        let is_same_projection = match (&self.conversion, &other.conversion) {
            (Some(a), Some(b)) if a.method == Method::Other => a == b,
            (Some(a), Some(b)) => a.is_like(b),
            (a, b) => a == b,
        };
        is_same_projection
            && self.has_unit_of(other)
            && self.axes == other.axes
            && self.datum.is_same(&other.datum)
    }
}
