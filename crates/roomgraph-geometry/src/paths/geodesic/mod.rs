//! Geodesic (Euclidean shortest) paths inside a polygon with holes, by a shortest path map.
//!
//! A shortest path bends only at reflex vertices. Its points are moved half a millimetre inside, so
//! that two points are mutually visible exactly if the line between them meets no edge.
//!
//! ```
//! use roomgraph_geometry::{primitives::polygon::from_points, paths::geodesic::Floor, xy};
//! let ell = [(0., 0.), (9., 0.), (9., 2.), (2., 2.), (2., 9.), (0., 9.)];
//! let floor = Floor::new(from_points(ell.map(|(x, y)| xy(x, y))));
//! let path = floor.from(xy(8., 1.)).to(xy(1., 8.)).unwrap();
//! assert_eq!(path.len(), 3);
//! ```

mod navmesh;
#[cfg(test)]
mod tests;
mod wavefront;
mod window;

use crate::tolerance::{EPSILON, WELD};
use crate::{Locator, Polygon, Segment, Shape, Vector, Xy};
use navmesh::{Corner, NavMesh};
use std::sync::{Arc, Mutex, OnceLock};
use wavefront::Wavefront;

/// How far inside the outline a path stays at least (m).
const INSET: f64 = WELD / 4.0;

/// An end that is further than this (m) from the floor is joined to it by a leg of its own.
const OFF_FLOOR: f64 = 30.0 * INSET;

/// A floor with this many corners caches its latest wavefronts, because several searches start at
/// each door. For a smaller floor that is not worth the memory.
const MANY_CORNERS: usize = 256;
const KEPT: usize = 4;

pub struct Floor {
    outline: Locator<'static>,
    is_convex: bool,
    mesh: OnceLock<Arc<NavMesh>>,
    /// Each with its source, the newest first.
    latest: Mutex<Vec<(Xy, Arc<Wavefront>)>>,
}

/// The point at which a path turns around a corner.
fn bend(corner: &Corner) -> Xy {
    corner.point + corner.inward * INSET
}

impl Floor {
    pub fn new(polygon: Polygon) -> Self {
        let is_convex =
            polygon.corners().all(|[a, b, c]| (b - a).unit().cross((c - b).unit()) >= -EPSILON);
        Self {
            outline: Locator::owning(polygon),
            is_convex,
            mesh: OnceLock::new(),
            latest: Mutex::default(),
        }
    }

    pub fn polygon(&self) -> &Polygon {
        self.outline.polygon()
    }

    fn mesh(&self) -> &Arc<NavMesh> {
        self.mesh.get_or_init(|| Arc::new(NavMesh::new(self.polygon())))
    }

    fn wavefront(&self, source: Xy) -> Option<Arc<Wavefront>> {
        if let Ok(latest) = self.latest.lock()
            && let Some((_, front)) = latest.iter().find(|(from, _)| *from == source)
        {
            return Some(front.clone());
        }
        let front = Arc::new(Wavefront::new(self.mesh(), source)?);
        if self.mesh().corners.len() >= MANY_CORNERS
            && let Ok(mut latest) = self.latest.lock()
        {
            latest.truncate(KEPT - 1);
            latest.insert(0, (source, front.clone()));
        }
        Some(front)
    }

    /// Whether two points inside see each other.
    pub fn sees(&self, a: Xy, b: Xy) -> bool {
        self.is_convex || !self.outline.is_crossed(Segment::new(a, b))
    }

    /// The point itself if it is inside; otherwise the nearest point that is.
    pub fn inside(&self, point: Xy) -> Xy {
        let Some(edge) = self.outline.nearest_edge(point) else { return point };
        if edge.distance(point) >= INSET && self.outline.contains_point(point) {
            return point;
        }
        let distance = (point - edge.a).dot(edge.direction());
        let margin = (20.0 * INSET).min(edge.length() / 2.0);
        let tries = [distance.clamp(margin, edge.length() - margin), edge.length() / 2.0];
        let mut tries = tries.into_iter().map(|d| edge.along(d) - edge.outward() * INSET);
        tries.find(|&p| self.outline.contains_point(p)).unwrap_or(point)
    }

    /// The shortest paths that start at `source`.
    pub fn from(&self, source: Xy) -> Paths<'_> {
        let inside = if self.is_convex { source } else { self.inside(source) };
        Paths { floor: self, source, inside, front: OnceLock::new() }
    }

    /// Moves each bend of a path up to `clearance` off its corner, where there is room.
    pub fn ease(&self, path: &mut [Xy], clearance: f64) {
        for i in 1..path.len().saturating_sub(1) {
            // Where the path steps off the floor, to an end that lies outside, it has to stay.
            let Some(corner) =
                self.mesh().corners_near(path[i], 0.0).find(|corner| bend(corner) == path[i])
            else {
                continue;
            };
            let (before, after) = (self.inside(path[i - 1]), self.inside(path[i + 1]));
            let moves = [1.0, 0.5, 0.25].map(|share| corner.inward * (clearance * share));
            let fits = |step: &Xy| {
                self.sees(path[i], path[i] + *step * 2.0)
                    && self.sees(before, path[i] + *step)
                    && self.sees(path[i] + *step, after)
            };
            path[i] = path[i] + moves.into_iter().find(fits).unwrap_or_default();
        }
    }
}

/// The shortest paths from one point.
pub struct Paths<'a> {
    floor: &'a Floor,
    source: Xy,
    inside: Xy,
    front: OnceLock<Option<Arc<Wavefront>>>,
}

/// The part of a path from its first bend to its last.
#[derive(Clone, Copy, Debug)]
pub struct Bends {
    pub first: Xy,
    pub last: Xy,
    pub length: f64,
}

impl Paths<'_> {
    /// The wavefront and the last corner, if the way to a point inside turns round any.
    fn turning(&self, inside: Xy) -> Option<Option<(&Wavefront, usize)>> {
        if self.floor.sees(self.inside, inside) {
            return Some(None);
        }
        let front = self.front.get_or_init(|| self.floor.wavefront(self.inside));
        Some(front.as_deref().zip(front.as_ref()?.last_corner(inside)?))
    }

    /// The path from the source to `target`, both included. An end that is outside the polygon
    /// is joined to the nearest point inside.
    pub fn to(&self, target: Xy) -> Option<Vec<Xy>> {
        if self.floor.is_convex {
            return Some(vec![self.source, target]);
        }
        let (inside, mut path) = (self.floor.inside(target), vec![target]);
        path.extend((inside.distance(target) > OFF_FLOOR).then_some(inside));
        if let Some((front, last)) = self.turning(inside)? {
            let back = std::iter::successors(Some(last), |&i| front.arrivals[i].before);
            path.extend(back.map(|i| bend(&self.floor.mesh().corners[i])));
        }
        path.extend((self.inside.distance(self.source) > OFF_FLOOR).then_some(self.inside));
        path.push(self.source);
        path.reverse();
        Some(path)
    }

    /// The bends of the path to `target`, in constant time for any number of bends. `None` if there
    /// is no path, and `Some(None)` if it is straight.
    pub fn bends(&self, target: Xy) -> Option<Option<Bends>> {
        if self.floor.is_convex {
            return Some(None);
        }
        let inside = self.floor.inside(target);
        let step = |end: Xy, at: Xy| {
            (at.distance(end) > OFF_FLOOR).then_some(Bends { first: at, last: at, length: 0.0 })
        };
        let turns = self.turning(inside)?.map(|(front, last)| {
            let ends = [front.arrivals[last].first, last];
            let [first, last] = ends.map(|i| bend(&self.floor.mesh().corners[i]));
            let [from, to] = ends.map(|i| front.arrivals[i].length);
            Bends { first, last, length: to - from }
        });
        let parts = [step(self.source, self.inside), turns, step(target, inside)];
        Some(parts.into_iter().flatten().reduce(|a, b| Bends {
            first: a.first,
            last: b.last,
            length: a.length + a.last.distance(b.first) + b.length,
        }))
    }
}
