//! Extrusions, revolutions, primitives and bounded planes, in their own coordinates.

use super::builder::{ShapeBuilder, ring};
use super::conic::Conic;
use super::placement::{Placement, direction, point};
use crate::formats::ifc::step::{Entity, Parsed};
use roomgraph_geometry::primitives::curves::chords_for_radius;
use roomgraph_geometry::{Face, Xyz};
use std::f64::consts::TAU;

/// A turn that falls short by no more than this (rad) is a whole one with its angle rounded.
const WHOLE_TURN: f64 = 1e-4;

/// The faces of the solid that a face sweeps out.
pub(crate) fn extruded(base: Face, by: Xyz) -> Vec<Face> {
    let top = Placement { origin: by, ..Placement::IDENTITY }.face(base.clone());
    lofted(base, top)
}

/// The faces between the edges of two faces with matching corners.
fn sides(base: &Face, top: &Face) -> Vec<Face> {
    let corners = base.edges().zip(top.edges()).map(|((a, b), (c, d))| ring(vec![a, b, d, c]));
    corners.filter(|corners| corners.len() > 2).map(Face::simple).collect()
}

/// The faces of the solid between two such faces.
fn lofted(base: Face, top: Face) -> Vec<Face> {
    let mut faces = sides(&base, &top);
    faces.extend([base, top]);
    faces
}

/// An `IfcBlock` or an `IfcBoundingBox`.
pub(super) fn block(item: &Entity) -> Parsed<Vec<Face>> {
    let place = match item.class {
        "BLOCK" => Placement::at(item, 0)?,
        _ => Placement { origin: point(&item.child(0)?)?, ..Placement::IDENTITY },
    };
    let (x, y, z) = (item.number(1)?, item.number(2)?, item.number(3)?);
    let base = [[0.0, 0.0], [x, 0.0], [x, y], [0.0, y]].map(|[x, y]| Xyz::new(x, y, 0.0));
    Ok(extruded(Face::simple(place.line(base)), place.axes[2] * z))
}

/// The placement of a swept item, and how far its profile travels.
fn sweep(item: &Entity) -> Parsed<(Placement, Xyz)> {
    let place = Placement::at(item, 1)?;
    let along = direction(item, 2)?.ok_or_else(|| item.fault("is extruded in no direction"))?;
    Ok((place, place.turn(along * item.number(3)?)))
}

impl ShapeBuilder<'_> {
    pub(super) fn extrusion(&self, item: &Entity, depth: usize) -> Parsed<Vec<Face>> {
        let (place, by) = sweep(item)?;
        let bases = self.profile(&item.child(0)?, depth)?;
        let tops = match item.optional(4)? {
            Some(end) => self.profile(&end, depth)?,
            None => bases.clone(),
        };
        let moved = Placement { origin: place.origin + by, ..place };
        let solid = |(base, top)| lofted(place.face(base), moved.face(top));
        Ok(bases.into_iter().zip(tops).flat_map(solid).collect())
    }

    /// A profile that turns about an axis in its plane, as for a round room or a curved corridor.
    pub(super) fn revolution(&self, item: &Entity, depth: usize) -> Parsed<Vec<Face>> {
        let (place, axis) = (Placement::at(item, 1)?, item.child(2)?);
        let origin = point(&axis.child(0)?)?;
        let along = direction(&axis, 1)?.ok_or_else(|| axis.fault("has no direction"))?;
        let angle = (item.number(3)? * self.context.radians).clamp(-TAU, TAU);
        let mut faces = Vec::new();
        for base in self.profile(&item.child(0)?, depth)? {
            let radii = base.rings.iter().flatten().map(|&p| (p - origin).cross(along).length());
            let count = chords_for_radius(angle, radii.fold(0.0, f64::max) * self.context.metres);
            self.spend(item, count * base.edges().count())?;
            let turned = |i: usize| {
                let turn = Placement::about(origin, along, angle * i as f64 / count as f64);
                place.then(turn).face(base.clone())
            };
            faces.extend((0..count).flat_map(|i| sides(&turned(i), &turned(i + 1))));
            if TAU - angle.abs() > WHOLE_TURN {
                faces.extend([turned(0), turned(count)]);
            }
        }
        Ok(faces)
    }

    pub(super) fn cylinder(&self, item: &Entity) -> Parsed<Vec<Face>> {
        let base = Conic { place: Placement::at(item, 0)?, radii: [item.number(2)?; 2] };
        let rings = vec![ring(base.whole(self.context.metres))];
        Ok(extruded(Face { rings: rings.into() }, base.place.axes[2] * item.number(1)?))
    }

    pub(super) fn swept_line(&self, item: &Entity, depth: usize) -> Parsed<Vec<Face>> {
        let (place, by) = sweep(item)?;
        let line = place.line(self.curve(&item.child(0)?.child(2)?, depth)?);
        let side = |leg: &[Xyz]| Face::simple(vec![leg[0], leg[1], leg[1] + by, leg[0] + by]);
        Ok(line.windows(2).map(side).collect())
    }

    pub(super) fn bounded_plane(&self, item: &Entity, depth: usize) -> Parsed<Vec<Face>> {
        Ok(vec![Placement::at(&item.child(0)?, 0)?.face(self.enclosed_by(item, 1, depth)?)])
    }
}
