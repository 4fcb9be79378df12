//! Whether some faces bound a solid as GML asks: closed, and all looking outwards.
//!
//! Vertices are compared to a tenth of a millimetre. Each edge needs an opposite twin.
//!
//! ```
//! use roomgraph_geometry::{Prism, primitives::polygon::rectangle, solid::shell::shell, solid::validation::{ShellError, shell_error}};
//! let faces = shell(&Prism::flat(rectangle(0., 0., 4., 4.), 0., 3.).into());
//! assert!(shell_error(&faces).is_none());
//! assert!(matches!(shell_error(&faces[1..]), Some(ShellError::Open(_))));
//! ```

use crate::{Face, Xyz};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug)]
pub enum ShellError {
    /// With the middle of an edge that has no twin.
    Open(Xyz),
    InsideOut,
}

pub fn shell_error(faces: &[Face]) -> Option<ShellError> {
    let key = |p: Xyz| p.to_array().map(|v| (v * 1e4).round() as i64);
    let edges = || faces.iter().flat_map(Face::edges);
    let mut balance: FxHashMap<_, i32> = FxHashMap::default();
    for (a, b) in edges().map(|(a, b)| (key(a), key(b))) {
        *balance.entry((a.min(b), a.max(b))).or_default() += a.cmp(&b) as i32;
    }
    let is_open = |&(a, b): &(Xyz, Xyz)| balance[&(key(a).min(key(b)), key(a).max(key(b)))] != 0;
    if let Some((a, b)) = edges().find(is_open) {
        return Some(ShellError::Open((a + b) * 0.5));
    }
    let origin = edges().next()?.0;
    let cone = |ring: &Vec<Xyz>| {
        let fan = ring.windows(2).map(|leg| (leg[0] - origin).cross(leg[1] - origin));
        fan.map(|normal| normal.dot(ring[0] - origin)).sum::<f64>()
    };
    let size: f64 = faces.iter().flat_map(|face| &face.rings).map(cone).sum();
    (size <= 0.0).then_some(ShellError::InsideOut)
}
