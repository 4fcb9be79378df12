//! Where on the earth an input in local coordinates lies.

use crate::Error;
use serde::{Deserialize, Serialize};

/// Either a reference point with a rotation, scale and translation, or control points to fit.
///
/// A point is written `X,Y=EAST,NORTH`, with heights after either side if they are known. `X,Y` is
/// in the input's own unit.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Placement {
    /// One point. Without `X,Y=` it is the input's origin.
    pub reference_point: Option<String>,
    /// Anticlockwise degrees that turn the plan about the reference point.
    pub rotation: Option<f64>,
    /// A factor on the plan's size.
    pub scale: Option<f64>,
    /// Metres east, north and up, added last.
    pub translation: Option<[f64; 3]>,
    /// Two or more points.
    pub control_point: Vec<String>,
    /// The system of `EAST,NORTH`. By default they are longitude and latitude in WGS 84.
    pub earth_crs: Option<String>,
}

/// A local point and its place on the earth.
pub type Pair = ([f64; 3], [f64; 3]);

impl Placement {
    /// The reference point, or the control points; none if nothing is to be placed.
    #[doc(hidden)]
    pub fn pairs(&self) -> Result<Vec<Pair>, Error> {
        let read = |text: &String| {
            let origin = self.reference_point.as_ref().map(|_| ("0,0", text.as_str()));
            let sides = text.split_once('=').or(origin);
            let pair = sides.and_then(|(local, earth)| point(local).zip(point(earth)));
            pair.ok_or_else(|| {
                Error::new(format!("the point {text:?} must be like 12.5,3=8.4301,49.0952"))
            })
        };
        self.reference_point.iter().chain(&self.control_point).map(read).collect()
    }

    pub(crate) fn validate(&self) -> Result<(), Error> {
        let numbers =
            || self.rotation.iter().chain(&self.scale).chain(self.translation.iter().flatten());
        let has_height = |text: &&String| {
            text.rsplit('=').next().is_some_and(|earth| earth.split(',').count() == 3)
        };
        let with_height = self.control_point.iter().filter(has_height).count();
        let cause = match (self.reference_point.is_some(), self.control_point.len()) {
            (true, 1..) => "give a reference point or control points, not both",
            (false, 1) => "one control point is not enough: give two or more, or a reference point",
            (false, _) if numbers().next().is_some() => {
                "rotation, scale and translation need a reference point"
            }
            (false, 0) if self.earth_crs.is_some() => {
                "earth-crs needs a reference point or control points"
            }
            _ if numbers().any(|value| !value.is_finite()) => {
                "rotation, scale and translation must be numbers"
            }
            (_, count) if (1..count).contains(&with_height) => {
                "give a height for all control points, or for none"
            }
            _ if self.translation.is_some_and(|[x, y, z]| x.hypot(y) > 1e7 || z.abs() > 1e4) => {
                "translation must be at most 10,000 km in plan, and 10 km in height"
            }
            _ if self.scale.is_some_and(|scale| scale <= 0.0) => "scale must be above 0",
            _ => return self.pairs().map(drop),
        };
        Err(Error::new(cause))
    }
}

/// Reads `x,y` or `x,y,z`.
pub fn point(text: &str) -> Option<[f64; 3]> {
    let number = |part: &str| part.trim().parse().ok().filter(|value: &f64| value.is_finite());
    match text.split(',').map(number).collect::<Option<Vec<f64>>>()?[..] {
        [x, y] => Some([x, y, 0.0]),
        [x, y, z] => Some([x, y, z]),
        _ => None,
    }
}

/// How an input was placed on the earth.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Fit {
    /// Anticlockwise degrees, against the grid of the output's system.
    pub rotation: f64,
    /// The factor on the plan's size.
    pub scale: f64,
    /// How many metres each control point lands from its place, in the order given.
    pub residuals: Vec<f64>,
}

impl Fit {
    #[doc(hidden)]
    pub fn new(rotation: f64, scale: f64, residuals: Vec<f64>) -> Self {
        Self { rotation, scale, residuals }
    }
}
