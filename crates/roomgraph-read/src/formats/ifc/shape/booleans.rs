//! Clippings and other Boolean results, worked out on prisms as all volumes are.

use super::builder::{ShapeBuilder, in_reach, ring};
use super::placement::Placement;
use super::sweeps::extruded;
use crate::formats::ifc::limits::MAX_OPERATIONS;
use crate::formats::ifc::step::{Entity, Parsed};
use roomgraph_geometry::primitives::plane::Span;
use roomgraph_geometry::primitives::polygon::{buffer_segment, from_points};
use roomgraph_geometry::solid::decompose::{enclosed, is_watertight};
use roomgraph_geometry::solid::shell::shell;
use roomgraph_geometry::{Bounds, Face, Plane, Prism, Segment, Vector, Volume, Xyz};

/// A plane that leans less than this (a sine) cuts straight down.
const PLUMB: f64 = 0.02;

impl ShapeBuilder<'_> {
    pub(super) fn boolean(
        &self,
        item: &Entity,
        place: &Placement,
        depth: usize,
    ) -> Parsed<Vec<Face>> {
        // Each cut wraps the result before it, so chains are long, and are not recursed into.
        let (mut operations, mut first) = (Vec::new(), item.clone());
        while matches!(first.class, "BOOLEANRESULT" | "BOOLEANCLIPPINGRESULT") {
            if operations.len() > MAX_OPERATIONS {
                let cause = format!("holds itself, or over {MAX_OPERATIONS} operations");
                return Err(item.fault(cause));
            }
            self.spend(item, 1)?;
            let inner = first.child(1)?;
            operations.push(std::mem::replace(&mut first, inner));
        }
        let mut faces = self.item(&first, place, depth)?;
        if !self.is_exact {
            for union in operations.iter().filter(|operation| operation.is(0, "UNION")) {
                faces.append(&mut self.item(&union.child(2)?, place, depth)?);
            }
            return Ok(faces);
        }
        let mut body = self.volumes(item, &faces)?;
        for operation in operations.iter().rev() {
            let operand = operation.child(2)?;
            let other = if operand.class.contains("HALFSPACE") {
                let bounds = body.iter().map(Volume::bounds).fold(Bounds::EMPTY, Bounds::join);
                if bounds.is_empty() {
                    continue;
                }
                self.half_space(&operand, place, bounds, depth)?
            } else {
                prisms(&self.volumes(&operand, &self.item(&operand, place, depth)?)?)
            };
            body = match operation {
                _ if operation.is(0, "UNION") => Volume::union(&[prisms(&body), other].concat()),
                _ if operation.is(0, "DIFFERENCE") => without(&body, &other),
                _ => without(&body, &prisms(&without(&body, &other))),
            };
        }
        Ok(body.iter().flat_map(shell).collect())
    }

    /// The items of a representation as one. Solids of a space may abut or overlap.
    pub(super) fn united(&self, owner: &Entity, parts: Vec<Vec<Face>>) -> Parsed<Vec<Face>> {
        if !self.is_exact || parts.len() < 2 || !parts.iter().all(|part| is_watertight(part)) {
            return Ok(parts.into_iter().flatten().collect());
        }
        let solids = parts.iter().map(|part| self.volumes(owner, part));
        let all = solids.collect::<Parsed<Vec<_>>>()?.concat();
        Ok(Volume::union(&prisms(&all)).iter().flat_map(shell).collect())
    }

    fn count(&self, owner: &Entity) -> Parsed<()> {
        self.operations.set(self.operations.get() + 1);
        match self.operations.get() {
            ..=MAX_OPERATIONS => Ok(()),
            _ => Err(owner.fault(format!("takes it over {MAX_OPERATIONS} Boolean operations"))),
        }
    }

    fn volumes(&self, owner: &Entity, faces: &[Face]) -> Parsed<Vec<Volume>> {
        self.count(owner).map(|()| enclosed(faces, true, 0.0).volumes)
    }

    /// What a half space fills, as far as it matters within `bounds`.
    fn half_space(
        &self,
        half: &Entity,
        place: &Placement,
        bounds: Bounds,
        depth: usize,
    ) -> Parsed<Vec<Prism>> {
        self.count(half)?;
        let surface = half.child(0)?;
        if surface.class != "PLANE" {
            return Err(surface.unsupported());
        }
        let position = Placement::at(&surface, 0)?;
        let plane = place.then(position);
        let normal = super::placement::unit(plane.axes[0].cross(plane.axes[1]) * 1e6)
            .ok_or_else(|| surface.fault("has no normal"))?;
        // A mirror turns the cross product round. If the flag is true, the normal points out.
        let is_inward = (normal.dot(plane.axes[2]) > 0.0) != half.is(1, "T");
        let inward = normal * if is_inward { 1.0 } else { -1.0 };
        if half.class != "POLYGONALBOUNDEDHALFSPACE" {
            return Ok(vec![beyond(plane.origin, inward, bounds)]);
        }
        let frame = place.then(Placement::at(half, 2)?);
        let axis = super::placement::unit(frame.axes[2]).unwrap_or(inward);
        let reach = bounds.size().length() + 1.0;
        let start = axis * ((bounds.centre() - frame.origin).dot(axis) - reach);
        let outline = ring(frame.line(self.curve(&half.child(3)?, depth)?));
        let base = Face::simple(outline.into_iter().map(|point| point + start).collect());
        let column = self.volumes(half, &in_reach(half, extruded(base, axis * (2.0 * reach)))?)?;
        let bounds = column.iter().map(Volume::bounds).fold(bounds, Bounds::join);
        Ok(prisms(&without(&column, &[beyond(plane.origin, inward * -1.0, bounds)])))
    }
}

/// All of `bounds` that lies on the side of a plane to which its normal points.
fn beyond(point: Xyz, normal: Xyz, bounds: Bounds) -> Prism {
    if normal.z.abs() < PLUMB {
        let (centre, reach) = (bounds.centre(), bounds.size().length() + 1.0);
        let depth = (centre - point).dot(normal).clamp(-reach, reach);
        let (foot, along) = ((centre - normal * depth).xy(), normal.xy().unit().left() * reach);
        let edge = Segment::new(foot - along, foot + along);
        return Prism::column(buffer_segment(edge, 0.0, 2.0 * reach));
    }
    let (plane, endless) = (Plane::through(point, normal), Span::endless());
    let span = match normal.z > 0.0 {
        true => Span { floor: plane, ..endless },
        false => Span { ceiling: plane, ..endless },
    };
    Prism { plan: from_points(bounds.widened(1.0).corners()), span }
}

fn prisms(volumes: &[Volume]) -> Vec<Prism> {
    volumes.iter().flat_map(Volume::prisms).cloned().collect()
}

fn without(volumes: &[Volume], cuts: &[Prism]) -> Vec<Volume> {
    volumes.iter().flat_map(|volume| volume.without(cuts)).collect()
}
