//! Points, directions, placements and transformation operators.

use crate::formats::ifc::step::{Entity, Parsed, Value};
use roomgraph_geometry::{Face, Xyz};

const X: Xyz = Xyz::new(1.0, 0.0, 0.0);
const Y: Xyz = Xyz::new(0.0, 1.0, 0.0);
const Z: Xyz = Xyz::new(0.0, 0.0, 1.0);

/// A length or a component of a direction that is only a rounding error.
const NEGLIGIBLE: f64 = 1e-9;

/// An affine map: where the origin and the three axes go.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Placement {
    pub origin: Xyz,
    pub axes: [Xyz; 3],
}

impl Placement {
    pub const IDENTITY: Self = Self { origin: Xyz::new(0.0, 0.0, 0.0), axes: [X, Y, Z] };

    pub fn turn(&self, v: Xyz) -> Xyz {
        self.axes[0] * v.x + self.axes[1] * v.y + self.axes[2] * v.z
    }

    pub fn apply(&self, point: Xyz) -> Xyz {
        self.origin + self.turn(point)
    }

    pub fn line(&self, points: impl IntoIterator<Item = Xyz>) -> Vec<Xyz> {
        points.into_iter().map(|point| self.apply(point)).collect()
    }

    pub fn face(&self, face: Face) -> Face {
        Face { rings: face.rings.into_iter().map(|ring| self.line(ring)).collect() }
    }

    /// A placement that is given within this one.
    pub fn then(&self, inner: Self) -> Self {
        Self { origin: self.apply(inner.origin), axes: inner.axes.map(|axis| self.turn(axis)) }
    }

    /// The way back from a placement that only turns and moves.
    pub fn inverse(&self) -> Self {
        let back = |v: Xyz| Xyz::new(self.axes[0].dot(v), self.axes[1].dot(v), self.axes[2].dot(v));
        Self { origin: back(self.origin) * -1.0, axes: [X, Y, Z].map(back) }
    }

    /// A turn about the line through `point` along the unit vector `axis`, by the right-hand rule.
    pub fn about(point: Xyz, axis: Xyz, angle: f64) -> Self {
        let (sin, cos) = angle.sin_cos();
        let turn = |v: Xyz| v * cos + axis.cross(v) * sin + axis * (axis.dot(v) * (1.0 - cos));
        Self { origin: point - turn(point), axes: [X, Y, Z].map(turn) }
    }

    /// The `IfcAxis2Placement` in an attribute, which may be unset.
    pub fn at(owner: &Entity, position: usize) -> Parsed<Self> {
        let Some(stated) = owner.optional(position)? else { return Ok(Self::IDENTITY) };
        let (z, x) = match stated.class {
            "AXIS2PLACEMENT2D" => (Z, direction(&stated, 1)?),
            "AXIS2PLACEMENT3D" => (direction(&stated, 1)?.unwrap_or(Z), direction(&stated, 2)?),
            _ => return Err(stated.unsupported()),
        };
        let x = across(z, x);
        Ok(Self { origin: point(&stated.child(0)?)?, axes: [x, z.cross(x), z] })
    }

    /// An `IfcCartesianTransformationOperator`, which may mirror and stretch. Axes that are unset
    /// follow from the schema's function `IfcBaseAxis`.
    pub fn of_operator(operator: &Entity) -> Parsed<Self> {
        let is_flat = operator.class.contains("2D");
        let z = if is_flat { Z } else { direction(operator, 4)?.unwrap_or(Z) };
        let (first, second) = (direction(operator, 0)?, direction(operator, 1)?);
        let x = across(z, first.or(second.filter(|_| is_flat).map(|y| y.cross(z))));
        // In space the second axis defaults to Y, even where that makes the axes left-handed.
        let second = second.or((!is_flat).then_some(Y));
        let is_mirrored = second.is_some_and(|y| y.dot(z.cross(x)) < -NEGLIGIBLE);
        let y = z.cross(x) * if is_mirrored { -1.0 } else { 1.0 };
        let scale = operator.number_or(3, 1.0)?;
        let second = operator.number_or(if is_flat { 4 } else { 5 }, scale)?;
        let axes = [x * scale, y * second, z * operator.number_or(6, scale)?];
        Ok(Self { origin: point(&operator.child(2)?)?, axes })
    }
}

/// The direction at right angles to `z` that is nearest to `preferred`.
fn across(z: Xyz, preferred: Option<Xyz>) -> Xyz {
    preferred.into_iter().chain([X, Y]).find_map(|x| unit(x - z * x.dot(z))).unwrap_or(X)
}

pub(super) fn unit(vector: Xyz) -> Option<Xyz> {
    (vector.length() > NEGLIGIBLE).then(|| vector * (1.0 / vector.length()))
}

/// Nothing if the attribute is unset, or points nowhere.
pub(super) fn direction(owner: &Entity, position: usize) -> Parsed<Option<Xyz>> {
    Ok(owner.optional(position)?.map(|stated| point(&stated)).transpose()?.and_then(unit))
}

pub(super) fn point(point: &Entity) -> Parsed<Xyz> {
    coordinates(point, point.value(0))
}

pub(super) fn points(owner: &Entity, position: usize) -> Parsed<Vec<Xyz>> {
    owner.children(position).map(|stated| point(&stated?)).collect()
}

/// The points of an `IfcCartesianPointList`.
pub(super) fn point_list(list: &Entity) -> Parsed<Vec<Xyz>> {
    list.value(0).items().iter().map(|value| coordinates(list, value)).collect()
}

/// The points at some positions, which count from 1.
pub(super) fn picked(owner: &Entity, positions: &Value, points: &[Xyz]) -> Parsed<Vec<Xyz>> {
    let pick = |value: &Value| {
        let position = owner.real(value)?;
        let found = (position as usize).checked_sub(1).and_then(|i| points.get(i)).copied();
        found.ok_or_else(|| owner.fault(format!("uses point {position} of {}", points.len())))
    };
    positions.items().iter().map(pick).collect()
}

fn coordinates(owner: &Entity, list: &Value) -> Parsed<Xyz> {
    match list.items() {
        [x, y] => Ok(Xyz::new(owner.real(x)?, owner.real(y)?, 0.0)),
        [x, y, z] => Ok(Xyz::new(owner.real(x)?, owner.real(y)?, owner.real(z)?)),
        _ => Err(owner.fault("needs two or three coordinates")),
    }
}
