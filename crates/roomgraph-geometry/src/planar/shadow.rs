//! The approximate footprint of a mesh: its orthogonal projection onto the ground.
//!
//! Furniture meshes have thousands of faces that are slivers from above, and their Boolean union
//! may never finish. So a small body gives its convex hull, and a large one the union of its
//! largest faces.

use crate::planar::offset::buffered;
use crate::planar::repair::union;
use crate::primitives::polygon::{from_rings, hull};
use crate::tolerance::SURVEY;
use crate::{Face, Polygon, Shape, Xy};

/// A body with a hull under this (m²) is too small for a way to lead through it.
const SMALL: f64 = 1.5;

/// Of a large body, this many of the broadest faces count.
const MOST_FACES: usize = 200;

/// Gaps under `gap` are closed.
pub fn shadow(faces: &[Face], gap: f64) -> Vec<Polygon> {
    let whole = hull(faces.iter().flat_map(Face::exterior).map(|point| point.xy()));
    let wound = |face: &Face| from_rings(face.plan().open_rings().map(<[Xy]>::to_vec));
    let mut caps: Vec<Polygon> =
        faces.iter().filter(|_| whole.area() >= SMALL).map(wound).collect();
    caps.retain(|cap| cap.mean_width() >= SURVEY);
    caps.sort_by(|a, b| b.area().total_cmp(&a.area()));
    if caps.is_empty() {
        return vec![whole];
    }
    let covered = union(&caps.iter().take(MOST_FACES).collect::<Vec<_>>());
    buffered(&buffered(&covered, gap / 2.0), -gap / 2.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::primitives::polygon::rectangle;

    #[test]
    fn a_small_body_gives_its_hull_and_a_large_one_its_faces() {
        let area = |size: f64| {
            let arms = [rectangle(0., 0., size, size / 4.), rectangle(0., 0., size / 4., size)];
            shadow(&arms.map(|plan| Face::lifted(&plan, |_| 1.)), 0.1)[0].area() / (size * size)
        };
        assert!((area(1.) - 23. / 32.).abs() < 1e-3);
        assert!((area(4.) - 7. / 16.).abs() < 1e-3);
    }
}
