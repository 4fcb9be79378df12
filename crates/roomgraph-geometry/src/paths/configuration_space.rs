//! The configuration space of a body of some width: every position that keeps a margin from all
//! walls. It is the union of the floors and their openings, eroded by an inward buffer.
//!
//! ```
//! use roomgraph_geometry::{Segment, paths::configuration_space, primitives::polygon::rectangle, xy};
//! let (a, b) = (rectangle(0., 0., 4., 4.), rectangle(4., 0., 8., 4.));
//! let floor = configuration_space::joined(&[&a, &b], &[Segment::new(xy(4., 1.), xy(4., 1.7))], 0.03);
//! assert_eq!([0.3, 0.4].map(|margin| configuration_space::within(&floor, margin).len()), [1, 2]);
//! ```

use crate::planar::offset::buffered;
use crate::planar::repair::union;
use crate::primitives::polygon::buffer_segment;
use crate::tolerance::WELD;
use crate::{Polygon, Segment};

/// Each floor is shrunk by this (m), so that a wall of zero thickness survives vertex welding.
pub const SKIN: f64 = 1.5 * WELD;

/// The union of the floors, connected only at the gates, which extend `depth` to either side.
pub fn joined(floors: &[&Polygon], gates: &[Segment], depth: f64) -> Vec<Polygon> {
    let floors = floors.iter().flat_map(|&floor| buffered(std::slice::from_ref(floor), -SKIN));
    let wide = gates.iter().enumerate().filter(|(_, gate)| gate.length() > 4.0 * SKIN);
    let bridges = wide.map(|(i, gate)| {
        // A gate of several lines is drawn back at its two ends only.
        let margin = |goes_on: bool| if goes_on { -SKIN } else { SKIN };
        let start = margin(i > 0 && gates[i - 1].b == gate.a);
        let end = margin(gates.get(i + 1).is_some_and(|next| next.a == gate.b));
        let line = Segment::new(gate.along(start), gate.along(gate.length() - end));
        buffer_segment(line, depth, depth)
    });
    let all: Vec<Polygon> = floors.chain(bridges).collect();
    union(&all.iter().collect::<Vec<_>>())
}

/// The parts of a [`joined`] floor that are at least `margin` from every wall.
pub fn within(floor: &[Polygon], margin: f64) -> Vec<Polygon> {
    if margin > SKIN { buffered(floor, SKIN - margin) } else { floor.to_vec() }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::primitives::polygon::rectangle;
    use crate::{Shape, xy};

    #[test]
    fn floors_that_touch_are_joined_only_by_a_gate() {
        let (a, b) = (rectangle(0., 0., 4., 4.), rectangle(4., 0., 8., 4.));
        assert_eq!(joined(&[&a, &b], &[], 0.03).len(), 2);
        assert_eq!(joined(&[&a, &b], &[Segment::new(xy(4., 1.), xy(4., 2.))], 0.03).len(), 1);
    }

    #[test]
    fn a_margin_is_kept_from_every_wall() {
        let floor = joined(&[&rectangle(0., 0., 4., 6.)], &[], 0.03);
        assert!((within(&floor, 1.)[0].area() - 2. * 4.).abs() < 1e-3);
        assert!(within(&floor, 2.1).is_empty());
    }
}
