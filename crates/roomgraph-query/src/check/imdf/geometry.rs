//! A geometry in metres, and its spatial relations within a tolerance.

use itertools::Itertools;
use roomgraph_geometry::planar::interior::inner_point;
use roomgraph_geometry::planar::offset::buffered;
use roomgraph_geometry::primitives::vector::legs;
use roomgraph_geometry::solid::overlap::common;
use roomgraph_geometry::{Bounds, BoxIndex, Locator, Polygon, Segment, Shape, Vector, Xy};

pub(super) struct Geometry {
    polygons: Vec<Locator<'static>>,
    /// The sides of those, and the legs of lines. A point is one of no length.
    pub edges: Vec<Segment>,
    pub bounds: Bounds,
    index: BoxIndex,
    tolerance: f64,
}

impl Geometry {
    pub fn new(polygons: Vec<Polygon>, mut edges: Vec<Segment>, tolerance: f64) -> Self {
        edges.extend(polygons.iter().flat_map(Shape::edges));
        Self {
            polygons: polygons.into_iter().map(Locator::owning).collect(),
            bounds: Bounds::flat(edges.iter().flat_map(|edge| [edge.a, edge.b])),
            index: BoxIndex::new(edges.iter().map(|&edge| Bounds::of_segment(edge))),
            edges,
            tolerance,
        }
    }

    /// The union of polygons, without the gaps between them that are within the tolerance.
    pub fn union<'a>(parts: impl IntoIterator<Item = &'a Self>, tolerance: f64) -> Self {
        let polygons = parts.into_iter().flat_map(Self::polygons).cloned().collect_vec();
        let closed = buffered(&buffered(&polygons, tolerance), -tolerance);
        Self::new(closed, Vec::new(), tolerance)
    }

    fn polygons(&self) -> impl Iterator<Item = &Polygon> + Clone {
        self.polygons.iter().map(Locator::polygon)
    }

    pub fn has_hole(&self) -> bool {
        self.polygons().any(|polygon| !polygon.interiors().is_empty())
    }

    pub fn probes(&self) -> impl Iterator<Item = Xy> {
        self.edges.iter().flat_map(|edge| [edge.a, edge.middle(), edge.b])
    }

    fn edges_near(&self, bounds: Bounds) -> impl Iterator<Item = Segment> {
        self.index.intersecting(bounds.widened(self.tolerance)).into_iter().map(|i| self.edges[i])
    }

    pub fn is_on_edge(&self, at: Xy) -> bool {
        self.edges_near(Bounds::flat([at])).any(|edge| edge.distance(at) <= self.tolerance)
    }

    fn has_inside(&self, at: Xy) -> bool {
        self.bounds.covers(at) && self.polygons.iter().any(|part| part.contains_point(at))
    }

    pub fn covers_point(&self, at: Xy) -> bool {
        self.has_inside(at) || self.is_on_edge(at)
    }

    /// A point of the other that lies outside this one. There is none if this one has no area.
    pub fn gap(&self, other: &Self) -> Option<Xy> {
        if self.polygons.is_empty() {
            return None;
        }
        // An edge with both ends inside can still pass through a notch or a hole.
        let between_crossings = other.edges.iter().flat_map(|&edge| {
            let near = self.edges_near(Bounds::of_segment(edge));
            let cuts = near.filter_map(|side| edge.crossing(side)).chain([edge.a, edge.b]);
            let along = |at: &Xy| (*at - edge.a).length();
            let cuts = cuts.sorted_by(|a, b| along(a).total_cmp(&along(b))).collect_vec();
            legs(&cuts).map(Segment::middle).collect_vec()
        });
        // A polygon that fills a hole exactly has only its interior outside.
        let filled = other.polygons().filter(|_| self.has_hole()).map(inner_point);
        let mut probes = other.probes().chain(between_crossings).chain(filled);
        probes.find(|&at| !self.covers_point(at)).or_else(|| {
            let mut corners = self.edges_near(other.bounds).map(|edge| edge.a);
            corners.find(|&at| other.has_inside(at) && !other.is_on_edge(at))
        })
    }

    pub fn covers(&self, other: &Self) -> bool {
        !self.polygons.is_empty() && self.gap(other).is_none()
    }

    /// A point that lies in only one of the two.
    pub fn difference(&self, other: &Self) -> Option<Xy> {
        self.gap(other).or_else(|| other.gap(self))
    }

    /// A point in the interiors of both.
    pub fn overlap(&self, other: &Self) -> Option<Xy> {
        let pairs = self.polygons().cartesian_product(other.polygons());
        let mut pieces = pairs.flat_map(|(a, b)| common(a, b));
        pieces.find(|piece| piece.mean_width() > self.tolerance).map(|piece| piece.centre())
    }

    pub fn intersects(&self, other: &Self) -> bool {
        let touches = |a: &Self, b: &Self| a.probes().any(|at| b.covers_point(at));
        touches(self, other) || touches(other, self) || self.overlap(other).is_some()
    }

    /// A point at which two lines cross or run together. They may meet at their ends.
    pub fn crossing(&self, other: &Self) -> Option<Xy> {
        let ends = [self, other].map(|line| Some([line.edges.first()?.a, line.edges.last()?.b]));
        let is_inner = |&at: &Xy| {
            ends.iter().flatten().flatten().all(|&end| (end - at).length() > self.tolerance)
        };
        self.edges.iter().find_map(|&edge| {
            other.edges_near(Bounds::of_segment(edge)).find_map(|near| {
                let beside = |near| edge.alongside(near, self.tolerance).map(Segment::middle);
                let points = [edge.crossing(near), beside(near), beside(near.reversed())];
                points.into_iter().flatten().find(is_inner)
            })
        })
    }
}
