//! Removes degenerate vertices from rings, in one pass with a stack. No repeated point, collinear
//! vertex or spike remains, and a ring that collapses is dropped.

use crate::primitives::polygon::from_rings;
use crate::tolerance::{STRAIGHT, SURVEY, WELD};
use crate::{Polygon, Vector, Xy};

/// The polygon without vertices that repeat, lie on a straight line or tip a spike.
pub(crate) fn simplified(rings: impl IntoIterator<Item = Vec<Xy>>) -> Option<Polygon> {
    let mut rings = rings.into_iter().map(simplified_ring);
    let exterior = rings.next()??;
    Some(from_rings(std::iter::once(exterior).chain(rings.flatten())))
}

fn simplified_ring(ring: Vec<Xy>) -> Option<Vec<Xy>> {
    let mut kept: Vec<Xy> = Vec::with_capacity(ring.len() + 1);
    for point in ring {
        while let [.., a, b] = kept[..]
            && is_needless(a, b, point)
        {
            kept.pop();
        }
        if kept.last().is_none_or(|last| last.distance(point) >= WELD) {
            kept.push(point);
        }
    }
    while let [first, second, .., last] = kept[..] {
        if is_needless(kept[kept.len() - 2], last, first) {
            kept.pop();
        } else if is_needless(last, first, second) {
            kept.remove(0);
        } else {
            return Some(kept);
        }
    }
    None
}

fn is_needless(a: Xy, b: Xy, c: Xy) -> bool {
    let longest = a.distance(b).max(b.distance(c)).max(c.distance(a));
    let thickness = (b - a).cross(c - b).abs() / longest.max(f64::MIN_POSITIVE);
    let turns_back = (b - a).dot(c - b) < -0.9 * a.distance(b) * b.distance(c);
    b.distance(c) < WELD || thickness < if turns_back { SURVEY / 2.0 } else { STRAIGHT }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::xy;

    #[test]
    fn a_collinear_vertex_is_dropped_and_a_flat_ring_collapses() {
        let [a, b, c, apex] = [xy(0., 0.), xy(2., 0.), xy(4., 0.), xy(0., 3.)];
        assert_eq!(simplified_ring(vec![a, b, c, apex]), Some(vec![a, c, apex]));
        assert_eq!(simplified_ring(vec![a, b, c]), None);
    }
}
