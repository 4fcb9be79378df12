//! The skeleton of a polygon, by the chordal axis transform: branches of chords from wall to wall.
//!
//! Chords never cross, so any subset of them partitions the polygon. They are the inner edges of a
//! constrained Delaunay triangulation of points on the simplified outline. Short branches into
//! corners and niches (twigs) are pruned. The midpoints of the chords approximate the medial axis.
//!
//! ```
//! use roomgraph_geometry::{primitives::polygon::from_points, planar::skeleton::Skeleton, xy};
//! let tee = [(0., 0.), (20., 0.), (20., 2.), (11., 2.), (11., 9.), (9., 9.), (9., 2.), (0., 2.)];
//! assert_eq!(Skeleton::new(&from_points(tee.map(|(x, y)| xy(x, y)))).branches.len(), 3);
//! ```

use crate::planar::repair::repair;
use crate::primitives::polygon::ring_area;
use crate::primitives::vector::{least, nearest_of};
use crate::tolerance::NEGLIGIBLE;
use crate::{Polygon, Segment, Shape, Vector, Xy};
use geo::Simplify;
use itertools::Itertools;
use spade::{ConstrainedDelaunayTriangulation, HasPosition, Point2, Triangulation};

/// The simplification tolerance (m): how far a traced outline deviates from the real wall.
const ROUGHNESS: f64 = 0.15;

/// The part that a chord cuts off is a twig if its area is less than this fraction of the chord's
/// length squared (a room corner), or less than this many square metres (a niche).
const TWIG_SHARE: f64 = 0.75;
const TWIG_AREA: f64 = 1.5;

pub struct Skeleton {
    /// The polygon without its roughness. The chords end on this.
    pub outline: Polygon,
    /// The greatest distance between the ends of neighbouring chords.
    pub spacing: f64,
    pub branches: Vec<Branch>,
}

pub struct Branch {
    /// In order. Each has the one before it on its left.
    pub chords: Vec<Segment>,
    /// What lies before the first chord and after the last. A ring has no ends.
    pub ends: Option<[End; 2]>,
}

#[derive(Clone, Copy, Debug)]
pub enum End {
    /// A dead end, this deep.
    Tip(f64),
    /// Other branches, round a circle of this diameter.
    Junction(f64),
}

impl Skeleton {
    pub fn new(polygon: &Polygon) -> Self {
        let width = polygon.mean_width();
        let smooth = polygon.simplify(ROUGHNESS.min(width / 8.0));
        let whole = repair(smooth.open_rings().map(<[Xy]>::to_vec).collect());
        let outline = whole.polygons.into_iter().next().filter(|_| whole.fault.is_none());
        let outline = outline.unwrap_or_else(|| polygon.clone());
        let spacing = (width / 10.0).clamp(0.25, 1.0);
        let mut mesh = Mesh::new(&outline, spacing);
        mesh.peel();
        Self { branches: mesh.branches(), outline, spacing }
    }
}

/// A point on the outline. Points on parallel walls are cocircular, which forces slow exact
/// arithmetic, so each is perturbed along its wall for the triangulation.
#[derive(Clone, Copy)]
struct Sample {
    point: Xy,
    perturbed: Point2<f64>,
}

impl Sample {
    fn on(wall: Segment, share: f64) -> Self {
        let (point, shift) = match share {
            0.0 => (wall.a, 0.0),
            1.0 => (wall.b, 0.0),
            _ => (wall.a.lerp(wall.b, share), NEGLIGIBLE),
        };
        let Xy { x, y } = point + wall.direction() * shift;
        Self { point, perturbed: spade::mitigate_underflow(Point2::new(x, y)) }
    }
}

impl HasPosition for Sample {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        self.perturbed
    }
}

/// The triangles inside the outline. Side `3t + k` starts at corner `k` of triangle `t`.
struct Mesh {
    corners: Vec<[Xy; 3]>,
    /// For each side that is a chord, the same side of the triangle beyond.
    twins: Vec<Option<usize>>,
    /// Of each triangle with the twigs that it has taken in.
    areas: Vec<f64>,
}

impl Mesh {
    fn new(outline: &Polygon, spacing: f64) -> Self {
        let mut mesh = ConstrainedDelaunayTriangulation::<Sample>::new();
        let (mut points, mut ends) = (Vec::new(), Vec::new());
        for edge in outline.edges() {
            let steps = (edge.length() / spacing).ceil().max(1.0);
            ends.extend(points.len()..points.len() + steps as usize);
            points.extend((0..=steps as usize).map(|i| Sample::on(edge, i as f64 / steps)));
        }
        // Coarse to fine: in order along a wall, each point would flip the edges of all before it.
        let order = (0..points.len()).sorted_by_key(|i| std::cmp::Reverse(i.trailing_zeros()));
        let mut handles = vec![None; points.len()];
        for i in order {
            handles[i] = mesh.insert(points[i]).ok();
        }
        let walls = ends.into_iter().filter_map(|i| handles[i].zip(handles[i + 1])).collect_vec();
        walls.iter().for_each(|&(a, b)| _ = mesh.try_add_constraint(a, b));

        // The inside is on the left of every wall, and spreads from there across the chords.
        let mut number = vec![None; mesh.num_all_faces()];
        let sides = walls.iter().filter_map(|&(a, b)| mesh.get_edge_from_neighbors(a, b));
        let (mut todo, mut faces) = (Vec::from_iter(sides), Vec::new());
        while let Some(side) = todo.pop() {
            if let Some(face) = side.face().as_inner().filter(|face| number[face.index()].is_none())
            {
                number[face.index()] = Some(faces.len());
                faces.push(face.adjacent_edges());
                let chords = face.adjacent_edges().into_iter().filter(|e| !e.is_constraint_edge());
                todo.extend(chords.map(|chord| chord.rev()));
            }
        }
        let twins = faces.iter().flatten().map(|side| {
            let beyond =
                number[side.rev().face().index()].filter(|_| !side.is_constraint_edge())?;
            Some(3 * beyond + faces[beyond].iter().position(|other| *other == side.rev())?)
        });
        let corners: Vec<[Xy; 3]> =
            (faces.iter()).map(|sides| sides.map(|side| side.from().data().point)).collect();
        let areas = corners.iter().map(|triangle| ring_area(triangle)).collect();
        Self { twins: twins.collect(), areas, corners }
    }

    /// The sides of a triangle that are chords, each with its twin.
    fn chords(&self, triangle: usize) -> impl Iterator<Item = (usize, usize)> {
        (3 * triangle..3 * triangle + 3).filter_map(|side| Some((side, self.twins[side]?)))
    }

    fn line(&self, side: usize) -> Segment {
        Segment::new(self.corners[side / 3][side % 3], self.corners[side / 3][(side + 1) % 3])
    }

    fn peel(&mut self) {
        let mut todo: Vec<usize> = (0..self.corners.len()).collect();
        while let Some(triangle) = todo.pop() {
            let Some((side, twin)) = self.chords(triangle).next() else { continue };
            let most = TWIG_AREA.max(TWIG_SHARE * self.line(side).length().powi(2));
            if self.chords(triangle).count() == 1 && self.areas[triangle] < most {
                (self.twins[side], self.twins[twin]) = (None, None);
                self.areas[twin / 3] += self.areas[triangle];
                todo.push(twin / 3);
            }
        }
    }

    /// What the triangle of `side` is to a branch that ends there.
    fn end(&self, side: usize) -> Option<End> {
        let corners @ [a, b, c] = self.corners[side / 3];
        match self.chords(side / 3).count() {
            1 => Some(End::Tip(self.areas[side / 3] / self.line(side).length())),
            2 => None,
            _ => Some(End::Junction(
                a.distance(b) * b.distance(c) * c.distance(a) / (2.0 * ring_area(&corners)),
            )),
        }
    }

    fn branches(&self) -> Vec<Branch> {
        let chords = || (0..self.twins.len()).filter(|&side| self.twins[side].is_some());
        let (mut done, mut branches) = (vec![false; self.twins.len()], Vec::new());
        // Rings have no end to start from, and are left for the second round.
        for first in chords().filter(|&side| self.end(side).is_some()).chain(chords()) {
            let (mut sides, mut next) = (Vec::new(), self.twins[first].map(|twin| (first, twin)));
            while let Some((side, twin)) = next.filter(|&(side, _)| !done[side]) {
                (done[side], done[twin]) = (true, true);
                sides.push((side, twin));
                let goes_on = self.end(twin).is_none();
                next = self.chords(twin / 3).find(|&(onward, _)| onward != twin && goes_on);
            }
            if let Some(&(_, last)) = sides.last() {
                branches.push(Branch {
                    chords: sides.iter().map(|&(side, _)| self.line(side)).collect(),
                    ends: self.end(first).zip(self.end(last)).map(Into::into),
                });
            }
        }
        branches
    }
}

/// The point of the outline that is nearest to `point`, or a vertex within `snap` of that.
pub fn on_outline(polygon: &Polygon, point: Xy, snap: f64) -> Xy {
    let Some(edge) = nearest_of(polygon.edges(), point) else { return point };
    let foot = edge.nearest(point);
    let end = least([edge.a, edge.b], |end| end.distance(foot));
    end.filter(|end| end.distance(foot) <= snap).unwrap_or(foot)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::primitives::polygon::rectangle;
    use crate::xy;

    #[test]
    fn a_straight_corridor_is_one_branch_with_two_tips() {
        let branches = Skeleton::new(&rectangle(0., 0., 20., 2.)).branches;
        assert_eq!(branches.len(), 1);
        assert!(matches!(branches[0].ends, Some([End::Tip(_), End::Tip(_)])));
        assert!(branches[0].chords.iter().all(|chord| chord.middle().y == 1.));
    }

    #[test]
    fn a_point_on_the_outline_snaps_to_a_near_vertex() {
        let room = rectangle(0., 0., 4., 4.);
        assert_eq!(
            [2., 3.75].map(|x| on_outline(&room, xy(x, -1.), 0.5)),
            [xy(2., 0.), xy(4., 0.)]
        );
    }
}
