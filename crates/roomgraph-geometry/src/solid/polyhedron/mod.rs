//! Exact intersection tests between triangulated solids, with Shewchuk's robust predicates. There
//! is no tolerance and no rounding error.
//!
//! ```
//! use roomgraph_geometry::{Prism, primitives::polygon::rectangle, solid::polyhedron::Polyhedron, solid::shell::shell_of};
//! let room = |from, to| Polyhedron::new(&shell_of(&[Prism::flat(rectangle(from, 0., to, 4.), 0., 3.)]));
//! assert!(room(0., 4.).touches(&room(4., 8.)) && !room(0., 4.).touches(&room(4.000000001, 8.)));
//! assert!(room(0., 4.).overlap(&room(3.999999999, 8.)).is_some());
//! ```

mod tessellation;
#[cfg(test)]
mod tests;
mod triangle;

use crate::{Bounds, BoxIndex, Face, Xyz};
use rustc_hash::FxHashSet;
use triangle::Triangle;

/// The triangles of a face, with its orientation. There are none if its rings cross or it has no area.
pub fn triangulate(face: &Face) -> impl Iterator<Item = [Xyz; 3]> + use<> {
    tessellation::triangles(face).into_iter().flatten().map(|triangle| triangle.0)
}

pub struct Polyhedron {
    /// Their normals point outwards.
    triangles: Vec<Triangle>,
    index: BoxIndex,
    bounds: Bounds,
    /// The middle of a face that crosses itself or has no area, and so has no triangles.
    tangled: Option<Xyz>,
}

impl Polyhedron {
    /// The faces may all look outwards or all inwards.
    pub fn new(faces: &[Face]) -> Self {
        let (mut triangles, mut tangled) = (Vec::new(), None);
        for face in faces {
            match tessellation::triangles(face) {
                Some(of_face) => triangles.extend(of_face),
                None => tangled = Some(face.middle()),
            }
        }
        let cone = |triangle: &Triangle| triangle.normal().dot(triangle.0[0] - triangles[0].0[0]);
        if triangles.iter().map(cone).sum::<f64>() < 0.0 {
            triangles.iter_mut().for_each(|triangle| triangle.0.reverse());
        }
        let boxes = Vec::from_iter(triangles.iter().map(|triangle| triangle.bounds()));
        let bounds = boxes.iter().copied().fold(Bounds::EMPTY, Bounds::join);
        Self { triangles, index: BoxIndex::of(boxes), bounds, tangled }
    }

    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    /// A place where a triangle of each, by their positions, pass a test.
    fn find(&self, other: &Self, test: impl Fn(usize, usize) -> bool) -> Option<Xyz> {
        self.index.intersecting(other.bounds).into_iter().find_map(|i| {
            let bounds = self.index.bounds(i);
            let j = other.index.intersecting(bounds).into_iter().find(|&j| test(i, j))?;
            Some(bounds.common(other.index.bounds(j)).centre())
        })
    }

    /// Whether their boundaries have a point in common.
    pub fn touches(&self, other: &Self) -> bool {
        self.find(other, |i, j| self.triangles[i].meets(other.triangles[j])).is_some()
    }

    /// A place where the boundary of one passes into the other, or where both lie behind one face.
    /// A solid that lies wholly within the other is not found.
    pub fn overlap(&self, other: &Self) -> Option<Xyz> {
        self.find(other, |i, j| {
            let (a, b) = (self.triangles[i], other.triangles[j]);
            a.is_entered_by(b) || b.is_entered_by(a) || a.coincides(b)
        })
    }

    /// A place where two of its faces pass through each other by more than the tolerance.
    pub fn self_crossing(&self, tolerance: f64) -> Option<Xyz> {
        self.find(self, |i, j| {
            let (a, b) = (self.triangles[i], self.triangles[j]);
            i < j && a.straddle(b) > tolerance && b.straddle(a) > tolerance && a.is_entered_by(b)
        })
    }

    /// A place where its boundary touches or crosses itself, including a non-manifold edge.
    pub fn self_contact(&self) -> Option<Xyz> {
        let key = |p: Xyz| p.to_array().map(|v| (v + 0.0).to_bits().swap_bytes());
        let mut edges =
            self.triangles.iter().flat_map(|&Triangle([a, b, c])| [[a, b], [b, c], [c, a]]);
        let mut visited = FxHashSet::default();
        let repeated =
            edges.find(|edge| !visited.insert(edge.map(key))).map(|[a, b]| (a + b) * 0.5);
        self.tangled.or(repeated).or_else(|| {
            self.find(self, |i, j| {
                i < j && self.triangles[i].intersects_in_shell(self.triangles[j])
            })
        })
    }
}
