//! Takes the project's coordinates to the map, as its `IfcMapConversion` states.

use super::step::{Parsed, Step};
use super::units;
use roomgraph_geometry::crs::Crs;
use roomgraph_geometry::{Vector, Xy, Xyz, xy};

/// The scale of a map projection. Any other factor is a change of unit.
const GRID_SCALE: std::ops::Range<f64> = 0.9..1.1;

/// No easting or northing is greater than this (m).
const MAX_OFFSET: f64 = 7e7;

pub(super) struct Georeference {
    pub crs: Option<Crs>,
    origin: Xyz,
    /// Where a metre along the project's x axis leads.
    axis: Xy,
}

impl Georeference {
    /// `metres` is the size of the project's unit.
    pub fn read(step: &Step, metres: f64) -> Parsed<Option<Self>> {
        let mut stated = step.all("MAPCONVERSION").chain(step.all("MAPCONVERSIONSCALED"));
        let Some(conversion) = stated.next() else { return Ok(None) };
        let target = conversion.child(1)?;
        let crs = target.text(0).map(|name| Crs::named(&name));
        if crs.as_ref().is_some_and(Crs::is_geographic) {
            return Err(target.fault("names a system in degrees, not a projected one"));
        }
        let offset = |position: usize| conversion.number_or(position, 0.0);
        let origin = Xyz::new(offset(2)?, offset(3)?, offset(4)?);
        let unit = match target.optional(6)? {
            Some(unit) => units::size(unit)?,
            // It should be the project's, but projects in millimetres mostly mean metres.
            None if metres < 0.1 && origin.xy().length() < MAX_OFFSET => 1.0,
            None => metres,
        };
        // The scale should include the change of unit. Many exporters leave that out.
        let scale = conversion.number_or(7, 1.0)?;
        let scale = [scale * unit / metres, scale].into_iter().find(|s| GRID_SCALE.contains(s));
        let scale = scale.unwrap_or(1.0) * conversion.number_or(8, 1.0)?;
        let axis = xy(conversion.number_or(5, 1.0)?, conversion.number_or(6, 0.0)?).unit();
        let axis = if axis.length() > 0.0 { axis } else { xy(1.0, 0.0) };
        Ok(Some(Self { crs, origin: origin * unit, axis: axis * scale }))
    }

    /// From metres to metres.
    pub fn apply(&self, point: Xyz) -> Xyz {
        self.origin + (self.axis * point.x + self.axis.left() * point.y).at(point.z)
    }
}
