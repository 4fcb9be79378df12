//! Indexed point-in-polygon (winding number) and distance queries, by R-trees over the edges. The
//! results equal those of [`Shape::contains_point`] and [`Shape::depth`].
//!
//! ```
//! use roomgraph_geometry::{Locator, primitives::polygon::disc, xy};
//! let hall = disc(xy(0., 0.), 10.);
//! assert!((Locator::new(&hall).depth(xy(13., 0.)) + 3.0).abs() < 1e-9);
//! ```

use crate::index::SCAN_LIMIT;
use crate::primitives::polygon::{winding, winds_round};
use crate::primitives::vector::{legs, nearest_of};
use crate::tolerance::{EPSILON, ON_EDGE, STRAIGHT};
use crate::{Bounds, BoxIndex, Polygon, Segment, Shape, Xy, xy};
use rstar::RTree;
use rstar::primitives::Line;
use std::borrow::Cow;
use std::sync::OnceLock;

pub struct Locator<'a> {
    polygon: Cow<'a, Polygon>,
    is_small: bool,
    /// The edges of the exterior, and the holes.
    rings: OnceLock<[BoxIndex; 2]>,
    /// Whether a ray to the north meets fewer edges than one to the east, on the whole.
    looks_north: OnceLock<bool>,
    edges: OnceLock<RTree<Line<[f64; 2]>>>,
}

impl<'a> Locator<'a> {
    pub fn new(polygon: &'a Polygon) -> Self {
        Self::of(Cow::Borrowed(polygon))
    }

    pub fn owning(polygon: Polygon) -> Self {
        Self::of(Cow::Owned(polygon))
    }

    fn of(polygon: Cow<'a, Polygon>) -> Self {
        let is_small = polygon.edges().nth(SCAN_LIMIT).is_none();
        let (rings, looks_north, edges) = Default::default();
        Self { polygon, is_small, rings, looks_north, edges }
    }

    pub fn polygon(&self) -> &Polygon {
        &self.polygon
    }

    pub fn contains_point(&self, point: Xy) -> bool {
        if self.is_small {
            return self.polygon.contains_point(point);
        }
        let (exterior, holes) = (&self.polygon.exterior().0, self.polygon.interiors());
        let [edges, boxes] = self.rings.get_or_init(|| {
            let holes = holes.iter().map(|hole| Bounds::flat(hole.0.iter().copied()));
            [BoxIndex::new(legs(exterior).map(Bounds::of_segment)), BoxIndex::new(holes)]
        });
        let looks_north = self.looks_north.get_or_init(|| {
            let size = self.polygon.bounds().size();
            let lead = |Segment { a, b }| (b.y - a.y).abs() / size.y - (b.x - a.x).abs() / size.x;
            legs(exterior).map(lead).sum::<f64>() > 0.0
        });
        let ray = |end: Xy| {
            let hits = edges.intersecting(Bounds::flat([point, end]).widened(STRAIGHT));
            hits.into_iter().map(|i| Segment::new(exterior[i], exterior[i + 1]))
        };
        let swapped = |p: Xy| xy(p.y, p.x);
        // On the outline, the two rays may disagree.
        let north = looks_north.then(|| {
            let turn = |e: Segment| winding(swapped(e.a), swapped(e.b), swapped(point));
            let clear = |edge: Segment| (edge.distance(point) > ON_EDGE).then(|| turn(edge));
            ray(xy(point.x, f64::INFINITY)).map(clear).sum::<Option<i32>>()
        });
        let east = || ray(xy(f64::INFINITY, point.y)).map(|e| winding(e.a, e.b, point)).sum();
        let mut near = boxes.intersecting(Bounds::flat([point])).into_iter();
        north.flatten().unwrap_or_else(east) != 0 && !near.any(|i| winds_round(&holes[i].0, point))
    }

    /// The distance from `point` to the outline: positive inside, negative outside.
    pub fn depth(&self, point: Xy) -> f64 {
        let distance = self.nearest_edge(point).map_or(f64::INFINITY, |edge| edge.distance(point));
        if self.contains_point(point) { distance } else { -distance }
    }

    pub fn nearest_edge(&self, point: Xy) -> Option<Segment> {
        match self.is_small || !(point.x + point.y).is_finite() {
            true => nearest_of(self.polygon.edges(), point),
            false => self.edges().nearest_neighbor([point.x, point.y]).map(segment),
        }
    }

    /// Whether the line meets the outline.
    pub fn is_crossed(&self, line: Segment) -> bool {
        if !self.is_small {
            return self.edges().locate_with_selection_function(Sight(line)).next().is_some();
        }
        let area = Bounds::of_segment(line).widened(STRAIGHT);
        self.polygon.edges().any(|e| e.box_meets(area) && line.crossing(e).is_some())
    }

    fn edges(&self) -> &RTree<Line<[f64; 2]>> {
        let line = |edge: Segment| Line::new([edge.a.x, edge.a.y], [edge.b.x, edge.b.y]);
        self.edges.get_or_init(|| RTree::bulk_load(self.polygon.edges().map(line).collect()))
    }
}

fn segment(line: &Line<[f64; 2]>) -> Segment {
    Segment::new(line.from.into(), line.to.into())
}

/// Selects the edges that a line of sight meets.
struct Sight(Segment);

impl rstar::SelectionFunction<Line<[f64; 2]>> for Sight {
    fn should_unpack_parent(&self, envelope: &rstar::AABB<[f64; 2]>) -> bool {
        use crate::Vector;
        let Segment { a, b } = self.0;
        let (low, high) = (Xy::from(envelope.lower()), Xy::from(envelope.upper()));
        let (half, normal) = ((high - low) / 2.0, (b - a).left());
        let reach = half.x * normal.x.abs() + half.y * normal.y.abs();
        a.x.min(b.x) <= high.x
            && a.x.max(b.x) >= low.x
            && a.y.min(b.y) <= high.y
            && a.y.max(b.y) >= low.y
            && (low + half - a).dot(normal).abs() <= reach + EPSILON
    }

    fn should_unpack_leaf(&self, line: &Line<[f64; 2]>) -> bool {
        self.0.crossing(segment(line)).is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_says_what_the_polygon_says() {
        use crate::primitives::polygon::{disc, from_rings};
        let ring = |x: f64, y: f64, radius: f64| disc(xy(x, y), radius).vertices().collect();
        let columns =
            (0..40).map(|i| ring(f64::from(i % 8) * 2. - 7., f64::from(i / 8) * 2. - 4., 0.5));
        let hall = from_rings(std::iter::once(ring(0., 0., 12.)).chain(columns));
        let locator = Locator::new(&hall);
        for i in 0..3000 {
            let point = xy(f64::from(i % 55) * 0.47 - 13., f64::from(i / 55) * 0.47 - 13.);
            assert!((locator.depth(point) - hall.depth(point)).abs() < 1e-12, "{point:?}");
        }
    }

    #[test]
    fn so_it_does_along_a_zigzag_and_on_its_outline() {
        let wall = |y: f64| (0..40).map(move |i| xy(f64::from(i), y + f64::from(i % 2) * 3.));
        let corridor = crate::primitives::polygon::from_points(wall(0.).chain(wall(2.).rev()));
        let locator = Locator::new(&corridor);
        for point in
            (0..2000).map(|i| xy(f64::from(i % 100) / 2. - 1., f64::from(i / 100) / 2. - 1.))
        {
            assert_eq!(locator.contains_point(point), corridor.contains_point(point), "{point:?}");
        }
    }
}
