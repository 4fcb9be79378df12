//! Bounding boxes.

use crate::primitives::vector::{greater, lesser};
use crate::{Segment, Vector, Xy, Xyz};

/// An axis-aligned box. An empty box has `min` greater than `max`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub min: Xyz,
    pub max: Xyz,
}

impl Bounds {
    pub const EMPTY: Self = Self {
        min: Xyz::new(f64::INFINITY, f64::INFINITY, f64::INFINITY),
        max: Xyz::new(f64::NEG_INFINITY, f64::NEG_INFINITY, f64::NEG_INFINITY),
    };

    pub fn of(points: impl IntoIterator<Item = Xyz>) -> Self {
        points.into_iter().fold(Self::EMPTY, |all, p| all.join(Self { min: p, max: p }))
    }

    /// The box of points in plan, at height zero.
    pub fn flat(points: impl IntoIterator<Item = Xy>) -> Self {
        Self::of(points.into_iter().map(|p| p.at(0.0)))
    }

    pub fn of_segment(segment: Segment) -> Self {
        Self::flat([segment.a, segment.b])
    }

    pub fn is_empty(self) -> bool {
        self.min.x > self.max.x || self.min.y > self.max.y || self.min.z > self.max.z
    }

    #[inline]
    pub fn join(self, other: Self) -> Self {
        Self { min: pick(self.min, other.min, lesser), max: pick(self.max, other.max, greater) }
    }

    pub fn common(self, other: Self) -> Self {
        Self { min: pick(self.min, other.min, greater), max: pick(self.max, other.max, lesser) }
    }

    #[inline]
    pub fn intersects(self, other: Self) -> bool {
        let axis =
            |of: fn(Xyz) -> f64| (of(self.min) <= of(other.max)) & (of(other.min) <= of(self.max));
        axis(|p| p.x) & axis(|p| p.y) & axis(|p| p.z) && !self.is_empty() && !other.is_empty()
    }

    pub fn covers(self, p: Xy) -> bool {
        self.min.x <= p.x && p.x <= self.max.x && self.min.y <= p.y && p.y <= self.max.y
    }

    /// Wider by `margin` on all four sides, at the same heights.
    pub fn widened(self, margin: f64) -> Self {
        let margin = Xyz::new(margin, margin, 0.0);
        Self { min: self.min - margin, max: self.max + margin }
    }

    pub fn with_heights(self, low: f64, high: f64) -> Self {
        Self { min: self.min.xy().at(low), max: self.max.xy().at(high) }
    }

    pub fn size(self) -> Xyz {
        self.max - self.min
    }

    pub fn centre(self) -> Xyz {
        (self.min + self.max) * 0.5
    }

    /// The corners in plan, anticlockwise.
    pub fn corners(self) -> [Xy; 4] {
        let (min, max) = (self.min.xy(), self.max.xy());
        [min, crate::xy(max.x, min.y), max, crate::xy(min.x, max.y)]
    }
}

#[inline]
fn pick(a: Xyz, b: Xyz, choose: impl Fn(f64, f64) -> f64) -> Xyz {
    Xyz::new(choose(a.x, b.x), choose(a.y, b.y), choose(a.z, b.z))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::xy;

    #[test]
    fn boxes_that_touch_intersect_and_an_empty_box_does_not() {
        let span = |from: f64, to: f64| Bounds::flat([xy(from, 0.), xy(to, 1.)]);
        assert!(span(0., 2.).intersects(span(2., 5.)) && !span(0., 2.).intersects(span(3., 5.)));
        assert!(!Bounds::EMPTY.intersects(span(0., 2.)));
        assert_eq!(span(0., 3.).common(span(2., 5.)), span(2., 3.));
        assert_eq!(span(0., 1.).join(span(4., 5.)), span(0., 5.));
    }
}
