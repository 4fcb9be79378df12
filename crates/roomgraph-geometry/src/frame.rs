//! The working frame: metres about an origin in the building.

use crate::crs::Crs;
use crate::{Vector, Xy, Xyz};

/// Relates working coordinates to those of the output.
#[derive(Clone, Debug)]
pub struct Frame {
    /// The output's system; none for local coordinates in metres.
    pub crs: Option<Crs>,
    origin: Xy,
    /// Metres for each output unit, in plan and in height.
    scale: (f64, f64),
}

impl Frame {
    /// The frame with its origin near `point`, which is in the output's coordinates.
    pub fn new(crs: Option<Crs>, point: Xy) -> Self {
        let scale = crs.as_ref().map_or((1.0, 1.0), |crs| crs.scale(point));
        Self { crs, origin: crate::xy(point.x.round(), point.y.round()), scale }
    }

    pub fn to_local(&self, point: Xyz) -> Xyz {
        ((point.xy() - self.origin) * self.scale.0).at(point.z * self.scale.1)
    }

    pub fn to_world(&self, point: Xyz) -> Xyz {
        (point.xy() / self.scale.0 + self.origin).at(point.z / self.scale.1)
    }
}
