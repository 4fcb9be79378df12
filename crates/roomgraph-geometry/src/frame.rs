//! The working frame: metres about an origin in the building.

use crate::crs::{Crs, Projection};
use crate::{Vector, Xy, Xyz};

/// Relates working coordinates to those of the output.
#[derive(Clone, Debug)]
pub struct Frame {
    /// The output's system; none for local coordinates in metres.
    pub crs: Option<Crs>,
    origin: Xy,
    /// Metres for each output unit, in plan and in height.
    scale: (f64, f64),
    /// The system of the input that has the rooms, and the factor to that system's unit.
    pub input: (Option<Crs>, f64),
}

impl Frame {
    /// The frame with its origin near `point`, which is in the output's coordinates.
    pub fn new(crs: Option<Crs>, point: Xy) -> Self {
        let scale = crs.as_ref().map_or((1.0, 1.0), |crs| crs.scale(point));
        Self {
            input: (crs.clone(), 1.0),
            crs,
            origin: crate::xy(point.x.round(), point.y.round()),
            scale,
        }
    }

    pub fn to_local(&self, point: Xyz) -> Xyz {
        ((point.xy() - self.origin) * self.scale.0).at(point.z * self.scale.1)
    }

    /// The working coordinates of a point that is given as the input's are.
    pub fn from_input(&self, point: Xy) -> Option<Xy> {
        let (crs, factor) = &self.input;
        let world = match (crs, &self.crs) {
            (Some(from), Some(to)) if from.code != to.code => {
                Projection::new(from, to)?.apply(point * *factor)?
            }
            _ => point * *factor,
        };
        Some(self.to_local(world.at(0.0)).xy())
    }

    /// Longitude, latitude and height in WGS 84, if the frame has a place on the earth.
    pub fn to_degrees(&self, points: &[Xyz]) -> Option<Vec<Xyz>> {
        let projection = Projection::new(self.crs.as_ref()?, &Crs::epsg(4326))?;
        points.iter().map(|&p| Some(projection.apply(self.to_world(p).xy())?.at(p.z))).collect()
    }

    pub fn to_world(&self, point: Xyz) -> Xyz {
        (point.xy() / self.scale.0 + self.origin).at(point.z / self.scale.1)
    }
}
