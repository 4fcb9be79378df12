//! Maps the coordinates of an entity or a block to those of the plan.

use super::records::{Groups, Record};
use roomgraph_geometry::{Vector, Xy, Xyz, xy};

/// A normal whose x and y are both below this counts as upright in the format's rule for axes.
const NEARLY_UPRIGHT: f64 = 1.0 / 64.0;

/// Millimetres on a national grid stay a hundred times below this.
pub(super) const MAX_COORDINATE: f64 = 1e13;

pub(super) fn is_in_range(point: Xy) -> bool {
    point.x.abs() < MAX_COORDINATE && point.y.abs() < MAX_COORDINATE
}

/// The images of the two axes and of the origin.
#[derive(Clone, Copy)]
pub(super) struct Transform {
    x: Xy,
    y: Xy,
    origin: Xy,
}

impl Transform {
    pub const NONE: Self = Self { x: xy(1.0, 0.0), y: xy(0.0, 1.0), origin: xy(0.0, 0.0) };

    /// From an entity's object coordinates, which its extrusion direction defines.
    pub fn of_object(record: &Record) -> Self {
        let unit = |v: Xyz| v * (1.0 / v.length());
        let normal = normal(record);
        let is_upright = normal.x.abs() < NEARLY_UPRIGHT && normal.y.abs() < NEARLY_UPRIGHT;
        let world = if is_upright { Xyz::new(0.0, 1.0, 0.0) } else { Xyz::new(0.0, 0.0, 1.0) };
        let x = unit(world.cross(normal));
        let elevation = record.number_or(38, record.number_or(30, 0.0));
        Self { x: x.xy(), y: normal.cross(x).xy(), origin: normal.xy() * elevation }
    }

    /// From a block with this base point to one copy of it, `offset` into the reference's array.
    pub fn of_insert(record: &Record, base: Xy, offset: Xy) -> Self {
        let along = direction(record.number_or(50, 0.0).to_radians());
        let (x, y) = (along * record.number_or(41, 1.0), along.left() * record.number_or(42, 1.0));
        let at = record.point(10) + along * offset.x + along.left() * offset.y;
        Self { x, y, origin: at - x * base.x - y * base.y }.then(Self::of_object(record))
    }

    /// From three rows of four numbers.
    pub fn of_matrix(rows: &[f64; 12]) -> Self {
        let [x, y, origin] = [0, 1, 3].map(|column| xy(rows[column], rows[column + 4]));
        Self { x, y, origin }
    }

    pub fn then(self, outer: Self) -> Self {
        Self { x: outer.turn(self.x), y: outer.turn(self.y), origin: outer.apply(self.origin) }
    }

    pub fn apply(self, point: Xy) -> Xy {
        self.origin + self.turn(point)
    }

    /// The image of a direction.
    pub fn turn(self, vector: Xy) -> Xy {
        self.x * vector.x + self.y * vector.y
    }
}

/// The extrusion direction, with length 1.
pub(super) fn normal(record: &Record) -> Xyz {
    let normal = record.point(210).at(record.number_or(230, 1.0));
    if normal.length() > 0.0 { normal * (1.0 / normal.length()) } else { Xyz::new(0.0, 0.0, 1.0) }
}

/// The direction at an angle in radians.
pub(super) fn direction(angle: f64) -> Xy {
    xy(angle.cos(), angle.sin())
}
