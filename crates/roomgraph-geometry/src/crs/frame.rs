//! The working frame, in metres from an origin in the building, and transformations into it.

use crate::crs::placement::Conversion;
use crate::crs::{Axes, Crs, Projection};
use crate::tolerance::OUTPUT_PRECISION;
use crate::{Vector, Xy, Xyz};

/// Anything further than this (m) from the other features, or from sea level, is a typing error.
const MAX_REACH: f64 = 2e6;
pub const MAX_HEIGHT: f64 = 2e4;

/// The system and unit of an input's coordinates.
#[derive(Clone, Debug, PartialEq)]
pub struct SourceCrs {
    /// None for local coordinates.
    pub crs: Option<Crs>,
    /// Metres per unit, if it differs from the system's unit. Local coordinates default to metres.
    pub unit: Option<f64>,
    /// Takes local metres to the output's system.
    pub placement: Option<Conversion>,
}

impl SourceCrs {
    pub fn of(crs: Option<Crs>) -> Self {
        Self { crs, unit: None, placement: None }
    }

    /// The horizontal and vertical factors to the units of the system, or to metres if there is
    /// none.
    pub fn factors(&self) -> (f64, f64) {
        let (plan, height) = self.crs.as_ref().map_or((1.0, 1.0), Crs::units);
        self.unit.map_or((1.0, 1.0), |unit| (unit / plan, unit / height))
    }
}

/// From the coordinates of a [`SourceCrs`] to those of a target system.
pub struct Mapping {
    factors: (f64, f64),
    placement: Option<Conversion>,
    projection: Option<Projection>,
    /// Target units for each unit of height.
    rise: f64,
}

impl Mapping {
    /// The mapping for points `near` a longitude and latitude, if a transformation is known.
    pub fn new(source: &SourceCrs, target: Option<&Crs>, near: Xy) -> Option<Self> {
        let (projection, rise) = match (&source.crs, target) {
            _ if source.placement.is_some() => (None, 1.0),
            (Some(from), Some(to)) => {
                let is_same = from.is_same_grid(to);
                let projection =
                    if is_same { None } else { Some(Projection::new(from, to, near)?) };
                (projection, from.units().1 / to.units().1)
            }
            (None, Some(_)) | (Some(_), None) => return None,
            (None, None) => (None, 1.0),
        };
        Some(Self { factors: source.factors(), placement: source.placement, projection, rise })
    }

    /// Not a number where the projection fails.
    pub fn apply(&self, point: Xyz) -> Xyz {
        let point = (point.xy() * self.factors.0).at(point.z * self.factors.1);
        if let Some(placement) = &self.placement {
            let [x, y, z] = placement.to_global(point.to_array());
            return Xyz::new(x, y, z);
        }
        let plan = self.projection.as_ref().map_or(Some(point.xy()), |map| map.apply(point.xy()));
        plan.unwrap_or(Xy { x: f64::NAN, y: f64::NAN }).at(point.z * self.rise)
    }
}

/// Relates working coordinates to those of the output.
#[derive(Clone, Debug)]
pub struct Frame {
    /// The output's system; none for local coordinates in metres.
    pub crs: Option<Crs>,
    /// The system of the input that contains the rooms.
    pub input: SourceCrs,
    origin: Xyz,
    /// Metres for each output unit, in plan and in height.
    scale: (f64, f64),
    /// The output's axes. Working coordinates increase to the east and to the north.
    axes: Axes,
    /// The longitude and latitude of the origin, or zeros if it has none.
    near: Xy,
}

impl Frame {
    /// The frame with its origin near `point`, which is in the output's coordinates.
    pub fn new(crs: Option<Crs>, input: SourceCrs, point: Xyz) -> Self {
        let scale = crs.as_ref().map_or((1.0, 1.0), |crs| crs.scale(point.xy()));
        let axes = crs.as_ref().map_or(Axes::EastNorth, Crs::axes);
        let near = crs.as_ref().and_then(|crs| crs.locate(point.xy())).unwrap_or_default();
        let origin = Xyz::new(point.x.round(), point.y.round(), point.z);
        Self { crs, input, origin, scale, axes, near }
    }

    /// Whether a point in working coordinates can belong to the building.
    pub fn reaches(local: Xyz) -> bool {
        local.xy().length() < MAX_REACH && local.z.abs() < MAX_HEIGHT
    }

    pub fn to_local(&self, point: Xyz) -> Xyz {
        let offset = point - self.origin;
        (self.axes.to_east_north(offset.xy()) * self.scale.0).at(offset.z * self.scale.1)
    }

    pub fn to_world(&self, point: Xyz) -> Xyz {
        (self.axes.of_east_north(point.xy()) / self.scale.0).at(point.z / self.scale.1)
            + self.origin
    }

    /// The point as it is read back from an output, which has four decimals.
    pub fn as_written(&self, point: Xyz) -> Xyz {
        let steps = |v: f64| (v.abs() * OUTPUT_PRECISION + 0.5) as u64;
        let rounded = |v: f64| (steps(v) as f64 / OUTPUT_PRECISION).copysign(v) + 0.0;
        let [x, y, z] = self.to_world(point).to_array().map(rounded);
        self.to_local(Xyz::new(x, y, z))
    }

    /// The transformation from `source_crs` to working coordinates, if one is known.
    pub fn transform_from(
        &self,
        source_crs: &SourceCrs,
    ) -> Option<impl Fn(Xyz) -> Xyz + Sync + use<'_>> {
        let mapping = Mapping::new(source_crs, self.crs.as_ref(), self.near)?;
        Some(move |point| self.to_local(mapping.apply(point)))
    }

    /// The transformation from working coordinates to those of the input, if one is known.
    pub fn to_input(&self) -> Option<impl Fn(Xy) -> Option<Xy> + use<'_>> {
        let input = &self.input;
        let projection = match self.crs.as_ref().zip(input.crs.as_ref()) {
            Some((from, to)) if input.placement.is_none() && !from.is_same_grid(to) => {
                Some(Projection::new(from, to, self.near)?)
            }
            _ => None,
        };
        Some(move |point: Xy| {
            let world = self.to_world(point.at(0.0)).to_array();
            let [x, y, _] = input.placement.map_or(world, |placed| placed.to_local(world));
            let point = Xy { x, y };
            let point = projection.as_ref().map_or(Some(point), |map| map.apply(point))?;
            Some(point / input.factors().0)
        })
    }

    /// The number of decimals that give the input's coordinates to a tenth of a millimetre.
    pub fn input_decimals(&self) -> i32 {
        let step = |to_input: &dyn Fn(Xy) -> Option<Xy>| {
            Some(to_input(Xy { x: 0.0, y: 1.0 })?.distance(to_input(Xy::zero())?))
        };
        let per_metre = self.to_input().and_then(|to_input| step(&to_input)).unwrap_or(1.0);
        (OUTPUT_PRECISION / per_metre).log10().round() as i32
    }

    /// A user's point in working coordinates, read in turn in the output's system, the input's
    /// system and WGS 84.
    pub fn candidates(&self, point: Xyz) -> impl Iterator<Item = Xyz> + use<> {
        let others = [&self.input, &SourceCrs::of(Some(Crs::epsg(4326)))]
            .map(|source_crs| Some(self.transform_from(source_crs)?(point)));
        [Some(self.to_local(point))].into_iter().chain(others).flatten()
    }

    /// Longitude, latitude and height in WGS 84, if the frame has a place on the earth.
    pub fn to_degrees(&self, points: &[Xyz]) -> Option<Vec<Xyz>> {
        points.iter().copied().map(self.degrees()?).collect()
    }

    /// The transformation from working coordinates to WGS 84, if the frame is georeferenced.
    pub fn degrees(&self) -> Option<impl Fn(Xyz) -> Option<Xyz> + Sync + use<'_>> {
        let projection = Projection::new(self.crs.as_ref()?, &Crs::epsg(4326), self.near)?;
        let height = |p: Xyz| p.z + self.origin.z * self.scale.1;
        Some(move |p| Some(projection.apply(self.to_world(p).xy())?.at(height(p))))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn working_coordinates_start_at_a_whole_number_near_the_building() {
        let frame = Frame::new(None, SourceCrs::of(None), Xyz::new(100.25, 199.75, 5.));
        assert_eq!(frame.to_local(Xyz::new(103., 204., 8.)), Xyz::new(3., 4., 3.));
        assert_eq!(frame.to_world(Xyz::new(3., 4., 3.)), Xyz::new(103., 204., 8.));
        assert_eq!(frame.as_written(Xyz::new(0.50004, 0., 0.)).x, 0.5);
    }
}
