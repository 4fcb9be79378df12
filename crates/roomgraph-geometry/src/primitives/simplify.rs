//! Removes degenerate vertices from rings, in one pass with a stack. No repeated point, collinear
//! vertex or spike remains, and a ring that collapses is dropped.
//!
//! On a finely sampled curve every vertex is nearly collinear with its neighbours. So an edge also
//! has to stay within the weld distance of the middle one of the vertices that it replaces.

use crate::primitives::polygon::from_rings;
use crate::tolerance::{STRAIGHT, SURVEY, WELD};
use crate::{Polygon, Segment, Vector, Xy};

/// The polygon without vertices that repeat, lie on a straight line or tip a spike.
pub(crate) fn simplified(rings: impl IntoIterator<Item = Vec<Xy>>) -> Option<Polygon> {
    let mut rings = rings.into_iter().map(simplified_ring);
    let exterior = rings.next()??;
    Some(from_rings(std::iter::once(exterior).chain(rings.flatten())))
}

fn simplified_ring(ring: Vec<Xy>) -> Option<Vec<Xy>> {
    let (mut stack, mut after_spike) = (Vec::<usize>::with_capacity(ring.len()), 0);
    for (i, &point) in ring.iter().enumerate() {
        while let [.., start, last] = stack[..]
            && is_needless(ring[start], ring[last], point)
        {
            let (a, b, middle) =
                (ring[start], ring[last], ring[start.max(after_spike).midpoint(i)]);
            if turns_back(a, b, point) && b.distance(point) >= WELD {
                after_spike = i;
            } else if i - start > 2 && Segment::new(a, point).distance(middle) > WELD {
                break;
            }
            stack.pop();
        }
        if stack.last().is_none_or(|&last| ring[last].distance(point) >= WELD) {
            stack.push(i);
        }
    }
    let mut kept = Vec::with_capacity(stack.len() + 1);
    kept.extend(stack.into_iter().map(|i| ring[i]));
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
    b.distance(c) < WELD || thickness < if turns_back(a, b, c) { SURVEY / 2.0 } else { STRAIGHT }
}

fn turns_back(a: Xy, b: Xy, c: Xy) -> bool {
    (b - a).dot(c - b) < -0.9 * a.distance(b) * b.distance(c)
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

    #[test]
    fn a_finely_sampled_circle_keeps_its_shape() {
        for count in [1_000, 3_000, 5_000, 90_000] {
            let angles =
                (0..count).map(|i| std::f64::consts::TAU * f64::from(i) / f64::from(count));
            let ring = simplified_ring(angles.map(|a| xy(a.cos(), a.sin())).collect()).unwrap();
            let lost = std::f64::consts::PI - crate::primitives::polygon::ring_area(&ring);
            assert!(lost < 0.015 && ring.len() < 200, "{count}: {lost}, {}", ring.len());
        }
    }
}
