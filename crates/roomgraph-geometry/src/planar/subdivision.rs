//! The planar subdivision that some segments make, with point location.
//!
//! Face 0 is the unbounded one. A segment with the same face on both sides is no border.
//!
//! ```
//! use roomgraph_geometry::planar::subdivision::Subdivision;
//! use roomgraph_geometry::{Segment, Shape, primitives::polygon::rectangle, xy};
//! let across = Segment::new(xy(1., -1.), xy(1., 3.));
//! let plane = Subdivision::new(rectangle(0., 0., 4., 2.).edges().chain([across]));
//! assert_eq!((plane.face_count(), plane.locate(xy(9., 9.))), (3, 0));
//! assert_eq!(plane.area(plane.locate(xy(3., 1.))).round(), 6.0);
//! ```

use crate::planar::arrangement::Arrangement;
use crate::tolerance::{EPSILON, WELD};
use crate::{Bounds, BoxIndex, Locator, Polygon, Segment, Shape, Vector, Xy};

pub struct Subdivision {
    arrangement: Arrangement,
    /// The region of the arrangement for each bounded face, and the face of each region.
    regions: Vec<usize>,
    faces: Vec<usize>,
    triangles: BoxIndex,
}

impl Subdivision {
    pub fn new(segments: impl IntoIterator<Item = Segment>) -> Self {
        let arrangement = Arrangement::new(segments, WELD);
        let (mut regions, mut faces) = (Vec::new(), Vec::new());
        for (i, region) in arrangement.regions.iter().enumerate() {
            regions.extend((!region.is_outside).then_some(i));
            faces.push(if region.is_outside { 0 } else { regions.len() });
        }
        let corners = (0..arrangement.triangle_count()).map(|t| arrangement.triangle(t).0);
        let triangles = BoxIndex::new(corners.map(Bounds::flat));
        Self { arrangement, regions, faces, triangles }
    }

    pub fn face_count(&self) -> usize {
        self.regions.len() + 1
    }

    /// The area of a bounded face.
    pub fn area(&self, face: usize) -> f64 {
        self.arrangement.regions[self.regions[face - 1]].area
    }

    /// A point well inside a bounded face.
    pub fn sample(&self, face: usize) -> Xy {
        self.arrangement.regions[self.regions[face - 1]].sample
    }

    pub fn locate(&self, point: Xy) -> usize {
        let near = self.triangles.intersecting(Bounds::flat([point])).into_iter();
        let holds = |([a, b, c], _): &([Xy; 3], usize)| {
            [(a, b), (b, c), (c, a)].iter().all(|(p, q)| (**q - **p).cross(point - **p) >= -EPSILON)
        };
        let found = near.map(|t| self.arrangement.triangle(t)).find(holds);
        found.map_or(0, |(_, region)| self.faces[region])
    }

    /// Each border once, with the faces on its left and on its right.
    pub fn borders(&self) -> impl Iterator<Item = (Segment, [usize; 2])> {
        self.arrangement.borders().filter_map(|border| {
            let [left, right] =
                [self.faces[border.left], border.right.map_or(0, |i| self.faces[i])];
            (left > right).then(|| (self.arrangement.segment(&border), [left, right]))
        })
    }

    /// The connected pieces of the union of some bounded faces.
    pub fn polygons(&self, faces: &[usize]) -> Vec<Polygon> {
        let regions = Vec::from_iter(faces.iter().map(|face| self.regions[face - 1]));
        self.arrangement.pieces(&regions).collect()
    }
}

/// Finds which of many polygons holds a point.
pub struct PolygonIndex<'a> {
    polygons: Vec<Locator<'a>>,
    boxes: BoxIndex,
}

impl<'a> PolygonIndex<'a> {
    pub fn new(polygons: &'a [Polygon]) -> Self {
        let boxes = BoxIndex::new(polygons.iter().map(Shape::bounds));
        Self { polygons: polygons.iter().map(Locator::new).collect(), boxes }
    }

    /// The first that holds the point.
    pub fn at(&self, point: Xy) -> Option<usize> {
        let near = self.boxes.intersecting(Bounds::flat([point])).into_iter();
        near.filter(|&i| self.polygons[i].contains_point(point)).min()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::primitives::polygon::rectangle;
    use crate::xy;

    #[test]
    fn an_island_is_a_face_and_a_loose_end_is_no_border() {
        let boxes = [rectangle(0., 0., 6., 6.), rectangle(2., 2., 3., 3.)];
        let loose = Segment::new(xy(0., 5.), xy(2., 5.));
        let plane = Subdivision::new(boxes.iter().flat_map(Shape::edges).chain([loose]));
        let [around, island] = [xy(1., 1.), xy(2.5, 2.4)].map(|point| plane.locate(point));
        assert_eq!([around, island].map(|face| plane.area(face).round()), [35., 1.]);
        assert_eq!(plane.borders().map(|(line, _)| line.length()).sum::<f64>(), 28.);
        assert_eq!(plane.polygons(&[around, island])[0].area(), 36.);
        assert_eq!(PolygonIndex::new(&boxes).at(plane.sample(island)), Some(0));
    }
}
