//! Circles, ellipses and their arcs, as chords.

use super::placement::{Placement, unit};
use crate::formats::ifc::step::{Entity, Parsed};
use roomgraph_geometry::primitives::curves::{arc, chords_for_radius, circumcentre};
use roomgraph_geometry::{Vector, Xy, Xyz, xy};
use std::f64::consts::TAU;

pub(super) struct Conic {
    pub place: Placement,
    pub radii: [f64; 2],
}

impl Conic {
    /// Returns `None` for a curve that is no circle or ellipse.
    pub fn of(curve: &Entity) -> Parsed<Option<Self>> {
        let radii = match curve.class {
            "CIRCLE" => [curve.number(1)?; 2],
            "ELLIPSE" => [curve.number(1)?, curve.number(2)?],
            _ => return Ok(None),
        };
        Ok(Some(Self { place: Placement::at(curve, 0)?, radii }))
    }

    /// The circle that runs anticlockwise through three points; nothing if they are in line.
    pub fn through([a, b, c]: [Xyz; 3]) -> Option<Self> {
        let (u, v) = (b - a, c - a);
        let z = unit(u.cross(v) * (1.0 / (u.length() * v.length())))?;
        let radius = circumcentre(u, v);
        let x = unit(radius * -1.0)?;
        let place = Placement { origin: a + radius, axes: [x, z.cross(x), z] };
        Some(Self { place, radii: [radius.length(); 2] })
    }

    pub fn angle(&self, point: Xyz) -> f64 {
        let [x, y, _] = self.place.axes.map(|axis| axis.dot(point - self.place.origin));
        (y * self.radii[0]).atan2(x * self.radii[1])
    }

    /// From one angle to another; all the way round if they are the same. `metres` is the size of
    /// the unit.
    pub fn arc(&self, [from, to]: [f64; 2], is_anticlockwise: bool, metres: f64) -> Vec<Xyz> {
        let sign = if is_anticlockwise { 1.0 } else { -1.0 };
        let sweep = Some(((to - from) * sign).rem_euclid(TAU)).filter(|s| *s > 1e-9).unwrap_or(TAU);
        let [a, b] = self.radii;
        let chords = chords_for_radius(sweep, a.abs().max(b.abs()) * metres);
        let points = arc(Xy::zero(), [xy(a, 0.0), xy(0.0, b)], from, sign * sweep, chords);
        self.place.line(points.into_iter().map(|point| point.at(0.0)))
    }

    pub fn whole(&self, metres: f64) -> Vec<Xyz> {
        self.arc([0.0, 0.0], true, metres)
    }
}
