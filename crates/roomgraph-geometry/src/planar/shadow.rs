//! What a body covers, seen from above, to a coarse grain.
//!
//! Meshes of furniture have thousands of faces that are slivers from above, and a Boolean union of
//! those may never end. So a small body is its convex hull, and a large one its broad faces.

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
    let mut lids: Vec<Polygon> =
        faces.iter().filter(|_| whole.area() >= SMALL).map(wound).collect();
    lids.retain(|lid| lid.mean_width() >= SURVEY);
    lids.sort_by(|a, b| b.area().total_cmp(&a.area()));
    if lids.is_empty() {
        return vec![whole];
    }
    let covered = union(&lids.iter().take(MOST_FACES).collect::<Vec<_>>());
    buffered(&buffered(&covered, gap / 2.0), -gap / 2.0)
}
