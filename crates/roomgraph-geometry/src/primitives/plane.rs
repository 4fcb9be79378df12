//! Planes that are not vertical: floors and ceilings.

use crate::primitives::vector::range;
use crate::{Bounds, Segment, Vector, Xy, Xyz};

/// A height for every point in plan.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plane {
    /// The height above the frame's origin.
    height: f64,
    /// The rise for each metre in x and in y.
    slope: Xy,
}

impl Plane {
    pub fn flat(height: f64) -> Self {
        Self { height, slope: Xy::zero() }
    }

    /// The plane through `point` with the given normal, which must not be horizontal.
    pub fn through(point: Xyz, normal: Xyz) -> Self {
        let slope = normal.xy() / -normal.z;
        Self { height: point.z - slope.dot(point.xy()), slope }
    }

    pub fn z(self, point: Xy) -> f64 {
        self.height + self.slope.dot(point)
    }

    /// The rise for each metre uphill.
    pub fn steepness(self) -> f64 {
        self.slope.length()
    }

    /// The line along which the two planes cross, as far as it runs over `area`.
    pub(crate) fn crossing(self, other: Self, area: Bounds) -> Option<Segment> {
        let apart = |p: Xy| self.z(p) - other.z(p);
        let (low, high) = range(area.corners().map(apart));
        if low > -crate::tolerance::SURVEY || high < crate::tolerance::SURVEY {
            return None;
        }
        let corners = area.widened(0.1).corners();
        let mut ends = (0..4).filter_map(|i| {
            let (a, b) = (corners[i], corners[(i + 1) % 4]);
            let (da, db) = (apart(a), apart(b));
            ((da < 0.0) != (db < 0.0)).then(|| a.lerp(b, da / (da - db)))
        });
        Some(Segment::new(ends.next()?, ends.next()?))
    }
}

/// The vertical interval between a floor and a ceiling.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    pub floor: Plane,
    pub ceiling: Plane,
}

impl Span {
    pub fn flat(low: f64, high: f64) -> Self {
        Self { floor: Plane::flat(low), ceiling: Plane::flat(high) }
    }

    /// Reaches beyond any building, up and down.
    pub fn endless() -> Self {
        Self::flat(-1e6, 1e6)
    }

    pub fn heights(self, point: Xy) -> (f64, f64) {
        (self.floor.z(point), self.ceiling.z(point))
    }

    pub fn height(self, point: Xy) -> f64 {
        self.ceiling.z(point) - self.floor.z(point)
    }

    /// The height that the two share at `point`; negative if they lie apart.
    pub fn shared(self, other: Self, point: Xy) -> f64 {
        let ((a0, a1), (b0, b1)) = (self.heights(point), other.heights(point));
        a1.min(b1) - a0.max(b0)
    }

    /// The lower of the ceilings over the higher of the floors, as judged at `point`.
    pub fn common(self, other: Self, point: Xy) -> Self {
        let ((a0, a1), (b0, b1)) = (self.heights(point), other.heights(point));
        Self {
            floor: if a0 >= b0 { self.floor } else { other.floor },
            ceiling: if a1 <= b1 { self.ceiling } else { other.ceiling },
        }
    }

    /// What is left below and above `cut`, as judged at `point`.
    pub(crate) fn without(self, cut: Self, point: Xy) -> impl Iterator<Item = Self> {
        let parts = if self.shared(cut, point) < crate::tolerance::WELD {
            [Some(self), None]
        } else {
            let below = Self { ceiling: cut.floor, ..self };
            let above = Self { floor: cut.ceiling, ..self };
            [below, above]
                .map(|part| (part.height(point) > crate::tolerance::SURVEY).then_some(part))
        };
        parts.into_iter().flatten()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::xy;

    #[test]
    fn a_ramp_rises_against_its_normal() {
        let ramp = Plane::through(Xyz::new(0., 0., 1.), Xyz::new(-1., 0., 2.));
        assert_eq!((ramp.z(xy(4., 7.)), ramp.steepness()), (3., 0.5));
    }

    #[test]
    fn a_slab_cuts_a_span_in_two() {
        let parts = Span::flat(0., 6.).without(Span::flat(3., 3.5), Xy::zero());
        assert_eq!(Vec::from_iter(parts), [Span::flat(0., 3.), Span::flat(3.5, 6.)]);
    }
}
