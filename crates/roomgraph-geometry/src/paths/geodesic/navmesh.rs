//! A navigation mesh: the constrained Delaunay triangulation of a polygon, as half-edges.

use crate::planar::arrangement::{Arrangement, next, previous};
use crate::primitives::vector::least;
use crate::tolerance::{EPSILON, ON_EDGE};
use crate::{Bounds, BoxIndex, Polygon, Shape, Vector, Xy};

pub(super) struct NavMesh {
    /// Half-edge `3t + k` starts at corner `k` of triangle `t`. These are positions in `corners`.
    pub starts: Vec<usize>,
    pub twins: Vec<Option<usize>>,
    pub corners: Vec<Corner>,
    index: BoxIndex,
}

/// The fan of triangles at a vertex, from wall to wall. Where rings touch, a point has several.
pub(super) struct Corner {
    pub point: Xy,
    /// The first of the half-edges that start here, going anticlockwise.
    first: usize,
    /// The unit bisector into the polygon if the vertex is reflex, and otherwise zero.
    pub inward: Xy,
}

impl NavMesh {
    pub fn new(polygon: &Polygon) -> Self {
        let arrangement = Arrangement::new(polygon.edges(), ON_EDGE);
        let covers = arrangement.covers(&[polygon]);
        let (points, twins) = arrangement.triangles(|region| !covers[region].is_empty());
        let boxes = points.chunks(3).map(|corners| Bounds::flat(corners.iter().copied()));
        let starts = vec![usize::MAX; points.len()];
        let mut mesh = Self { starts, twins, corners: Vec::new(), index: BoxIndex::new(boxes) };
        // A fan starts at a wall, but for that of a point where an outline crosses itself inside.
        let (walls, others): (Vec<usize>, Vec<usize>) =
            (0..points.len()).partition(|&edge| mesh.twins[edge].is_none());
        for first in walls.into_iter().chain(others) {
            if mesh.starts[first] != usize::MAX {
                continue;
            }
            let fan = Vec::from_iter(mesh.fan_from(first));
            fan.iter().for_each(|&edge| mesh.starts[edge] = mesh.corners.len());
            let point = points[first];
            let arriving = (point - points[previous(fan[fan.len() - 1])]).unit();
            let leaving = (points[next(first)] - point).unit();
            let juts = mesh.twins[first].is_none() && arriving.cross(leaving) < -EPSILON;
            let inward = if juts { (arriving - leaving).unit() } else { Xy::zero() };
            mesh.corners.push(Corner { point, first, inward });
        }
        mesh
    }

    fn fan_from(&self, first: usize) -> impl Iterator<Item = usize> {
        let turned = move |&edge: &usize| self.twins[previous(edge)].filter(|&twin| twin != first);
        std::iter::successors(Some(first), turned)
    }

    /// The half-edges that start at a corner.
    pub fn fan(&self, corner: usize) -> impl Iterator<Item = usize> {
        self.fan_from(self.corners[corner].first)
    }

    /// Where a half-edge starts.
    pub fn point(&self, edge: usize) -> Xy {
        self.corners[self.starts[edge]].point
    }

    /// The triangle that a point lies in, and how far inside.
    pub fn locate(&self, point: Xy) -> Option<(usize, f64)> {
        let depth = |triangle: usize| {
            let side = |edge: usize| {
                (self.point(next(edge)) - self.point(edge)).unit().cross(point - self.point(edge))
            };
            (triangle, (3 * triangle..3 * triangle + 3).map(side).fold(f64::INFINITY, f64::min))
        };
        let near = self.index.intersecting(Bounds::flat([point]).widened(ON_EDGE));
        least(near.into_iter().map(depth), |(_, depth)| -depth)
            .filter(|(_, depth)| *depth > -ON_EDGE)
    }

    /// The reflex vertices of the triangles near a point.
    pub fn corners_near(&self, point: Xy, reach: f64) -> impl Iterator<Item = &Corner> {
        let near = self.index.intersecting(Bounds::flat([point]).widened(reach)).into_iter();
        let corners = near.flat_map(|t| &self.starts[3 * t..3 * t + 3]).map(|&i| &self.corners[i]);
        corners.filter(|corner| corner.inward != Xy::zero())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::primitives::polygon::from_points;
    use crate::xy;

    #[test]
    fn an_l_shape_has_four_triangles_and_one_reflex_vertex() {
        let ell = [(0., 0.), (9., 0.), (9., 2.), (2., 2.), (2., 9.), (0., 9.)];
        let mesh = NavMesh::new(&from_points(ell.map(|(x, y)| xy(x, y))));
        let reflex = mesh.corners.iter().filter(|corner| corner.inward != Xy::zero());
        assert_eq!(Vec::from_iter(reflex.map(|corner| corner.point)), [xy(2., 2.)]);
        assert_eq!(mesh.starts.len(), 4 * 3);
        assert!(mesh.locate(xy(1., 5.)).is_some() && mesh.locate(xy(5., 5.)).is_none());
    }
}
