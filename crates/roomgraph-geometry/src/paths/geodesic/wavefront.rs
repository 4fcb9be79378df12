//! The exact shortest path map of one point, by the continuous Dijkstra method of Mitchell, Mount
//! and Papadimitriou. It shares only its priority queue with the graph algorithm.
//!
//! Cones of rays propagate from the source through the triangles. Each reflex vertex that a cone
//! touches emits a new cone into its shadow. At each edge, a cone is trimmed where an earlier cone
//! or an end of the edge gives a shorter path. The work is about linear in the size of the polygon,
//! whereas a visibility graph is quadratic.

use super::navmesh::NavMesh;
use super::window::Window;
use crate::paths::dijkstra::MinQueue;
use crate::planar::arrangement::{next, previous};
use crate::primitives::vector::least;
use crate::tolerance::{EPSILON, ON_EDGE};
use crate::{Segment, Vector, Xy, xy};
use smallvec::SmallVec;

use std::sync::Arc;

/// The shortest way to a corner.
#[derive(Clone, Copy)]
pub(super) struct Arrival {
    pub length: f64,
    /// The corner that it last turns round; none if it comes straight from the source.
    pub before: Option<usize>,
    /// The one that it first turns round, or else this one.
    pub first: usize,
}

/// The lines from a corner, or from the source, that enter a triangle by one half-edge.
#[derive(Clone, Copy)]
struct Cone {
    root: Option<usize>,
    edge: usize,
    /// The directions of its right and left side.
    sides: [Xy; 2],
    /// Where those cross the edge, in metres from its right end.
    window: [f64; 2],
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    Cone(usize),
    Corner(usize),
}

pub(super) struct Wavefront {
    mesh: Arc<NavMesh>,
    source: Xy,
    home: usize,
    pub arrivals: Vec<Arrival>,
    cones: Vec<Cone>,
    /// For each half-edge, the cones that have entered by it, from right to left.
    entered: Vec<SmallVec<[u32; 4]>>,
    queue: MinQueue<Event>,
}

impl Wavefront {
    /// Nothing if the source lies outside.
    pub fn new(mesh: &Arc<NavMesh>, mut source: Xy) -> Option<Self> {
        let (home, depth) = mesh.locate(source)?;
        let edges = [0, 1, 2].map(|k| 3 * home + k);
        if depth < ON_EDGE {
            // From a point on an edge, the cone through that edge would have no direction.
            let [a, b, c] = edges.map(|edge| mesh.point(edge));
            let centre = (a + b + c) / 3.0;
            let height = mesh.locate(centre).map_or(ON_EDGE, |(_, depth)| depth.max(ON_EDGE));
            source = source.lerp(centre, ((ON_EDGE - depth) / (height - depth)).min(1.0));
        }
        let never = Arrival { length: f64::INFINITY, before: None, first: 0 };
        let mut front = Self {
            mesh: mesh.clone(),
            source,
            home,
            arrivals: vec![never; mesh.corners.len()],
            cones: Vec::new(),
            entered: vec![SmallVec::new(); mesh.starts.len()],
            queue: MinQueue::new(),
        };
        for edge in edges {
            front.reach(mesh.starts[edge], None);
            front.send(None, edge, [edge, next(edge)].map(|end| (mesh.point(end) - source).unit()));
        }
        while let Some((length, event)) = front.queue.pop() {
            match event {
                Event::Cone(i) => front.spread(mesh, i),
                Event::Corner(i) if length == front.arrivals[i].length => front.turn(mesh, i),
                Event::Corner(_) => {}
            }
        }
        // A wavefront may be cached, so the memory of its queue is released.
        Some(Self { queue: MinQueue::new(), ..front })
    }

    /// Offers a corner the straight way from a root.
    fn reach(&mut self, corner: usize, root: Option<usize>) {
        let point = self.mesh.corners[corner].point;
        let length = self.length_from(root, point);
        if length < self.arrivals[corner].length - EPSILON {
            let before = self.last_turn(root, point);
            let first = before.map_or(corner, |i| self.arrivals[i].first);
            self.arrivals[corner] = Arrival { length, before, first };
            self.queue.push(length, Event::Corner(corner));
        }
    }

    /// A half-edge, from the right to the left of one who enters its triangle by it.
    fn line(&self, edge: usize) -> Segment {
        Segment::new(self.mesh.point(next(edge)), self.mesh.point(edge))
    }

    /// Lets a cone leave a triangle by one of its half-edges.
    fn send(&mut self, root: Option<usize>, edge: usize, sides: [Xy; 2]) {
        let is_open = sides[0].cross(sides[1]) > EPSILON / 1000.0 || sides[0].dot(sides[1]) < 0.0;
        let Some(edge) = self.mesh.twins[edge].filter(|_| is_open) else { return };
        let ((origin, length), line @ Segment { a, b }) = (self.origin(root), self.line(edge));
        let share = |side: Xy, parallel: f64| {
            let share = side.cross(a - origin) / side.cross(a - b);
            if share.is_finite() { share.clamp(0.0, 1.0) } else { parallel }
        };
        let shares = [share(sides[0], 0.0), share(sides[1], 1.0)];
        let length =
            length + Segment::new(a.lerp(b, shares[0]), a.lerp(b, shares[1])).distance(origin);
        self.queue.push(length, Event::Cone(self.cones.len()));
        let window = shares.map(|share| share * line.length());
        self.cones.push(Cone { root, edge, sides, window });
    }

    /// The part of a cone that no earlier cone, and no end of its edge, reaches by a shorter path.
    fn trimmed(&self, mut cone: Cone) -> Option<Cone> {
        let line = self.line(cone.edge);
        let (along, all) = (line.direction(), [0.0, line.length()]);
        let window = |root: Option<usize>, ends: [f64; 2]| {
            let (origin, length) = self.origin(root);
            let root = xy((origin - line.a).dot(along), (origin - line.a).cross(along).abs());
            Window { root, length, ends }
        };
        let current = window(cone.root, cone.window);
        // An end of the edge gains most at the side of the window that is next to it.
        let corners = [next(cone.edge), cone.edge].into_iter().zip(0..).filter_map(|(end, k)| {
            let (corner, side) = (self.mesh.starts[end], cone.window[k]);
            let length = self.arrivals[corner].length + (side - all[k]).abs();
            (length < current.length_to(side) - EPSILON).then_some((Some(corner), all))
        });
        let (right, left) = self.entered[cone.edge].split_at(self.place(&cone));
        let earlier = |&i: &u32| (self.cones[i as usize].root, self.cones[i as usize].window);
        let [from, to] = cone.window;
        let right =
            right.iter().rev().map(earlier).take_while(|(_, ends)| ends[1] > from + EPSILON);
        let left = left.iter().map(earlier).take_while(|(_, ends)| ends[0] < to - EPSILON);
        let mut rivals = corners.chain(right).chain(left);
        let rest = rivals
            .try_fold(current, |current, (root, ends)| current.beside(&window(root, ends)))?;
        for k in (0..2).filter(|&k| rest.ends[k] != cone.window[k]) {
            cone.sides[k] = (line.a + along * rest.ends[k] - self.origin(cone.root).0).unit();
        }
        Some(Cone { window: rest.ends, ..cone })
    }

    /// Where a cone belongs among those that have entered by its edge.
    fn place(&self, cone: &Cone) -> usize {
        let is_right = |&i: &u32| self.cones[i as usize].window[0] <= cone.window[0];
        self.entered[cone.edge].partition_point(is_right)
    }

    /// Takes a cone across the triangle that it enters.
    fn spread(&mut self, mesh: &NavMesh, i: usize) {
        let Some(cone) = self.trimmed(self.cones[i]) else { return };
        let Cone { root, edge, sides: [right, left], .. } = cone;
        let place = self.place(&cone);
        self.entered[edge].insert(place, i as u32);
        self.cones[i] = cone;
        let apex = (mesh.point(previous(edge)) - self.origin(root).0).unit();
        let (past_right, short_of_left) = (right.cross(apex), apex.cross(left));
        if past_right > -EPSILON && short_of_left > -EPSILON {
            self.reach(mesh.starts[previous(edge)], root);
        }
        if past_right > 0.0 {
            self.send(root, next(edge), [right, if short_of_left > 0.0 { apex } else { left }]);
        }
        if short_of_left > 0.0 {
            self.send(root, previous(edge), [if past_right > 0.0 { apex } else { right }, left]);
        }
    }

    /// Goes on from a corner: to its neighbours, and into the shadow that it casts.
    fn turn(&mut self, mesh: &NavMesh, i: usize) {
        let corner = &mesh.corners[i];
        let ahead = (corner.point - self.origin(self.arrivals[i].before).0).unit();
        let wall = -corner.inward;
        let [right, left] = if ahead.cross(wall) > 0.0 { [ahead, wall] } else { [wall, ahead] };
        for edge in mesh.fan(i) {
            let ends = [next(edge), previous(edge)];
            ends.iter().for_each(|&end| self.reach(mesh.starts[end], Some(i)));
            let [a, b] = ends.map(|end| (mesh.point(end) - corner.point).unit());
            if wall != Xy::zero() {
                let is_in = |side: Xy| a.cross(side) >= 0.0 && side.cross(b) >= 0.0;
                let is_shaded = |end: Xy| right.cross(end) >= 0.0 && end.cross(left) >= 0.0;
                let side = |limit: Xy, end: Xy| {
                    if is_shaded(end) { Some(end) } else { is_in(limit).then_some(limit) }
                };
                if let Some((right, left)) = side(right, a).zip(side(left, b)) {
                    self.send(Some(i), next(edge), [right, left]);
                }
            }
        }
    }

    fn origin(&self, root: Option<usize>) -> (Xy, f64) {
        root.map_or((self.source, 0.0), |i| (self.mesh.corners[i].point, self.arrivals[i].length))
    }

    fn length_from(&self, root: Option<usize>, point: Xy) -> f64 {
        let (origin, length) = self.origin(root);
        length + origin.distance(point)
    }

    /// The root, unless the way to `point` runs straight past it.
    fn last_turn(&self, root: Option<usize>, point: Xy) -> Option<usize> {
        let before = self.arrivals[root?].before;
        let line = Segment::new(self.origin(before).0, point);
        if line.distance(self.origin(root).0) < 10.0 * ON_EDGE { before } else { root }
    }

    /// The corner that the way to a point last turns round, if it turns. Nothing if there is no way.
    pub fn last_corner(&self, target: Xy) -> Option<Option<usize>> {
        let (triangle, _) = self.mesh.locate(target)?;
        if triangle == self.home {
            return Some(None);
        }
        let holds = |Cone { root, sides: [right, left], .. }: &&Cone| {
            let line = target - self.origin(*root).0;
            right.cross(line) > -10.0 * ON_EDGE && line.cross(*left) > -10.0 * ON_EDGE
        };
        let cones = self.entered[3 * triangle..3 * triangle + 3].iter().flatten();
        let roots = cones.map(|&i| &self.cones[i as usize]).filter(holds).map(|cone| cone.root);
        let corners = self.mesh.starts[3 * triangle..3 * triangle + 3].iter().map(|&i| Some(i));
        let root = least(roots.chain(corners), |&root| self.length_from(root, target))?;
        self.length_from(root, target).is_finite().then(|| self.last_turn(root, target))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::primitives::polygon::from_points;

    #[test]
    fn a_hidden_point_is_reached_around_the_reflex_vertex() {
        let ell = [(0., 0.), (9., 0.), (9., 4.), (2., 4.), (2., 9.), (0., 9.)];
        let mesh = Arc::new(NavMesh::new(&from_points(ell.map(|(x, y)| xy(x, y)))));
        let front = Wavefront::new(&mesh, xy(6., 1.)).unwrap();
        let corner = front.last_corner(xy(1., 8.)).unwrap().unwrap();
        assert_eq!(mesh.corners[corner].point, xy(2., 4.));
        assert!((front.arrivals[corner].length - 5.).abs() < 1e-6);
        assert_eq!(front.last_corner(xy(1., 1.)), Some(None));
    }
}
