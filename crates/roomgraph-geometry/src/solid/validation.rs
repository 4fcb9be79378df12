//! Checks that faces form a closed, outward-oriented shell, as GML requires of a solid.
//!
//! Each half-edge must have an opposite twin, with vertices compared at output precision. The
//! signed volume must be positive.
//!
//! ```
//! use roomgraph_geometry::{Prism, primitives::polygon::rectangle, solid::shell::shell, solid::validation::{ShellError, shell_error}};
//! let faces = shell(&Prism::flat(rectangle(0., 0., 4., 4.), 0., 3.).into());
//! assert!(shell_error(&faces).is_none());
//! assert!(matches!(shell_error(&faces[1..]), Some(ShellError::Open(_))));
//! ```

use crate::tolerance::OUTPUT_PRECISION;
use crate::{Face, Xyz};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug)]
pub enum ShellError {
    /// With the middle of an edge that has no twin.
    Open(Xyz),
    InsideOut,
}

pub fn shell_error(faces: &[Face]) -> Option<ShellError> {
    let key = |p: Xyz| p.to_array().map(|v| (v * OUTPUT_PRECISION).round() as i64);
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Prism;
    use crate::primitives::polygon::rectangle;
    use crate::solid::shell::shell_of;

    #[test]
    fn one_flipped_face_opens_a_shell_and_all_turn_it_inside_out() {
        let mut faces = shell_of(&[Prism::flat(rectangle(0., 0., 4., 4.), 0., 3.)]);
        faces[0].reverse();
        assert!(matches!(shell_error(&faces), Some(ShellError::Open(_))));
        faces[1..].iter_mut().for_each(Face::reverse);
        assert!(matches!(shell_error(&faces), Some(ShellError::InsideOut)));
    }
}
