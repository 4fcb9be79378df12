//! Making and measuring polygons in plan.

use crate::primitives::vector::{least, legs, nearest_of, range};
use crate::tolerance::EPSILON;
use crate::{Bounds, Segment, Vector, Xy, xy};
use geo::{Area, Centroid, ConvexHull, Euclidean, Length, LineString};

pub type Polygon = geo::Polygon<f64>;

/// A polygon from rings, closed or not: the first is the exterior. The winding is put right.
pub fn from_rings(rings: impl IntoIterator<Item = Vec<Xy>>) -> Polygon {
    let mut rings = rings.into_iter().enumerate().map(|(i, mut ring)| {
        if (ring_area(&ring) < 0.0) == (i == 0) {
            ring.reverse();
        }
        LineString(ring)
    });
    Polygon::new(rings.next().unwrap_or(LineString(Vec::new())), rings.collect())
}

/// A polygon with no holes.
pub fn from_points(points: impl IntoIterator<Item = Xy>) -> Polygon {
    from_rings([points.into_iter().collect()])
}

pub fn without_holes(polygon: &Polygon) -> Polygon {
    Polygon::new(polygon.exterior().clone(), Vec::new())
}

/// The rectangle that reaches `left` and `right` of a segment.
pub fn buffer_segment(segment: Segment, left: f64, right: f64) -> Polygon {
    let (Segment { a, b }, out) = (segment, segment.outward());
    from_points([a + out * right, b + out * right, b - out * left, a - out * left])
}

pub fn hull(points: impl IntoIterator<Item = Xy>) -> Polygon {
    LineString(points.into_iter().collect()).convex_hull()
}

/// The area of a bare ring, closed or not; negative if it runs clockwise.
pub fn ring_area(ring: &[Xy]) -> f64 {
    let Some(&origin) = ring.first() else { return 0.0 };
    legs(ring).map(|e| (e.a - origin).cross(e.b - origin)).sum::<f64>() / 2.0
}

/// The minimum-area bounding rectangle of some points. Unlike `geo`'s, it has an axis, and is
/// unique for a line or a triangle.
#[derive(Clone, Copy, Debug)]
pub struct RotatedRect {
    pub centre: Xy,
    /// The direction of the longer sides.
    pub axis: Xy,
    pub length: f64,
    pub width: f64,
}

impl RotatedRect {
    pub fn around(points: impl IntoIterator<Item = Xy>) -> Option<Self> {
        let corners = hull(points).into_inner().0.0;
        let fit = |axis: Xy| Self::along(&corners, axis);
        let axes = legs(&corners).filter(|e| e.length() > 0.0).map(Segment::direction);
        let axes = axes.chain(corners.first().map(|_| xy(1.0, 0.0)));
        // The perimeter settles ties in area, which all boxes round a line or triangle have.
        least(axes.map(fit), |o| o.length * o.width + (o.length + o.width) * 1e-3)
    }

    /// The rectangle round the points that has sides in the direction `axis`.
    pub fn along(points: &[Xy], axis: Xy) -> Self {
        let (u0, u1) = range(points.iter().map(|p| p.dot(axis)));
        let (v0, v1) = range(points.iter().map(|p| p.dot(axis.left())));
        let centre = axis * ((u0 + u1) / 2.0) + axis.left() * ((v0 + v1) / 2.0);
        let (u, v) = (u1 - u0, v1 - v0);
        let axis = if u >= v { axis } else { axis.left() };
        Self { centre, axis, length: u.max(v), width: u.min(v) }
    }

    /// The line down the middle, the long way.
    pub fn spine(self) -> Segment {
        let half = self.axis * (self.length / 2.0);
        Segment::new(self.centre - half, self.centre + half)
    }

    /// Whether the rectangles are within `margin` of each other, by the separating axis test.
    pub fn intersects(self, other: Self, margin: f64) -> bool {
        let reach = |Self { axis, length, width, .. }, way: Xy| {
            (length * axis.dot(way).abs() + width * axis.cross(way).abs()) / 2.0
        };
        [self.axis, self.axis.left(), other.axis, other.axis.left()].into_iter().all(|way| {
            let apart = (other.centre - self.centre).dot(way).abs();
            apart <= reach(self, way) + reach(other, way) + margin
        })
    }

    pub fn covers(self, point: Xy, margin: f64) -> bool {
        self.intersects(Self { centre: point, length: 0.0, width: 0.0, ..self }, margin)
    }
}

/// Measures of a polygon.
pub trait Shape {
    /// The exterior, then the holes, each without its closing point.
    fn open_rings(&self) -> impl Iterator<Item = &[Xy]>;
    fn edges(&self) -> impl Iterator<Item = Segment>;
    /// Negative if the exterior runs clockwise.
    fn area(&self) -> f64;
    fn perimeter(&self) -> f64;
    /// The centroid; the origin if there are no points.
    fn centre(&self) -> Xy;

    fn vertices(&self) -> impl Iterator<Item = Xy> {
        self.edges().map(|edge| edge.a)
    }

    /// Each vertex between the one before it and the one after.
    fn corners(&self) -> impl Iterator<Item = [Xy; 3]> {
        self.open_rings().flat_map(|ring| {
            let n = ring.len();
            (0..n).map(move |i| [ring[(i + n - 1) % n], ring[i], ring[(i + 1) % n]])
        })
    }

    /// The width of a long strip with the same area and perimeter.
    fn mean_width(&self) -> f64 {
        2.0 * self.area() / self.perimeter().max(f64::MIN_POSITIVE)
    }

    fn bounds(&self) -> Bounds {
        Bounds::flat(self.open_rings().take(1).flatten().copied())
    }

    /// Whether the exterior winds round `point` and no hole does, whichever way they run. Unlike in
    /// `geo`, a point on an edge that two polygons share is in exactly one of them.
    fn contains_point(&self, point: Xy) -> bool {
        let mut rings = self.open_rings().map(|ring| winds_round(ring, point));
        rings.next().unwrap_or(false) && !rings.any(|inside| inside)
    }

    /// The distance from `point` to the outline: positive inside, negative outside.
    fn depth(&self, point: Xy) -> f64 {
        let distance = nearest_of(self.edges(), point).map_or(f64::INFINITY, |e| e.distance(point));
        if self.contains_point(point) { distance } else { -distance }
    }

    fn is_convex_shape(&self) -> bool {
        self.open_rings().count() == 1
            && self.corners().all(|[a, b, c]| (b - a).cross(c - b) > -EPSILON)
    }
}

impl Shape for Polygon {
    fn open_rings(&self) -> impl Iterator<Item = &[Xy]> {
        let rings = std::iter::once(self.exterior()).chain(self.interiors());
        rings.map(|ring| &ring.0[..ring.0.len().saturating_sub(1)])
    }

    fn edges(&self) -> impl Iterator<Item = Segment> {
        std::iter::once(self.exterior()).chain(self.interiors()).flat_map(|ring| legs(&ring.0))
    }

    fn area(&self) -> f64 {
        self.signed_area()
    }

    fn perimeter(&self) -> f64 {
        let rings = std::iter::once(self.exterior()).chain(self.interiors());
        rings.map(|ring| Euclidean.length(ring)).sum()
    }

    fn centre(&self) -> Xy {
        self.centroid().unwrap_or_default().0
    }
}

/// The ring may be closed or not.
pub(crate) fn winds_round(ring: &[Xy], point: Xy) -> bool {
    let Some(mut a) = ring.last().copied() else { return false };
    ring.iter().map(|&b| winding(std::mem::replace(&mut a, b), b, point)).sum::<i32>() != 0
}

/// 1 if an edge passes upwards on the right of a point, and -1 if downwards.
#[inline]
pub(crate) fn winding(a: Xy, b: Xy, point: Xy) -> i32 {
    if (a.y <= point.y) == (b.y <= point.y) {
        return 0;
    }
    // Measured upwards, so two polygons that share the edge agree about a point on it.
    let (low, high, turn) = if a.y < b.y { (a, b, 1) } else { (b, a, -1) };
    if (high - low).cross(point - low) > 0.0 { turn } else { 0 }
}

/// The upright rectangle between two corners.
pub fn rectangle(x0: f64, y0: f64, x1: f64, y1: f64) -> Polygon {
    from_points([xy(x0, y0), xy(x1, y0), xy(x1, y1), xy(x0, y1)])
}

/// A polygon of 60 corners on a circle; of 24 if the radius is under a metre.
pub fn disc(centre: Xy, radius: f64) -> Polygon {
    let step = if radius < 1.0 { 15 } else { 6 };
    let corner = |degrees: u32| f64::from(degrees).to_radians().sin_cos();
    from_points((0..360).step_by(step).map(corner).map(|(sin, cos)| centre + xy(cos, sin) * radius))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_hole_counts_against_area_and_containment() {
        let rings = [rectangle(0., 0., 6., 6.), rectangle(2., 2., 4., 4.)];
        let court = from_rings(rings.map(|ring| ring.vertices().collect()));
        assert_eq!((court.area(), court.perimeter()), (32., 32.));
        assert_eq!([xy(0.5, 3.), xy(3., 3.)].map(|point| court.depth(point)), [0.5, -1.]);
    }

    #[test]
    fn a_point_on_a_shared_edge_is_in_exactly_one_polygon() {
        let rooms = [rectangle(0., 0., 4., 4.), rectangle(4., 0., 8., 4.)];
        assert_eq!(rooms.iter().filter(|room| room.contains_point(xy(4., 2.))).count(), 1);
    }

    #[test]
    fn the_bounding_rectangle_turns_with_the_points() {
        let found =
            RotatedRect::around([xy(0., 0.), xy(8., 6.), xy(5., 10.), xy(-3., 4.)]).unwrap();
        assert!((found.length - 10.).abs() < 1e-9 && (found.width - 5.).abs() < 1e-9);
    }
}
