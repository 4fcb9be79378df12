//! Removes pinch points, where a ring is so close to itself that vertex welding would make it
//! touch.
//!
//! A crack is widened, and a sliver behind a neck is cut off. Both only remove area, so they cannot
//! cause an overlap. Rings are closed, and have their polygon on the left.

use crate::primitives::polygon::ring_area;
use crate::primitives::vector::legs;
use crate::tolerance::{SURVEY, WELD};
use crate::{Bounds, BoxIndex, Segment, Vector, Xy};

/// Each vertex that nearly lies on a non-adjacent edge, with that edge.
pub(crate) fn pinches(ring: &[Xy]) -> Vec<(usize, usize)> {
    let Some(count) = ring.len().checked_sub(1).filter(|&count| count > 4) else {
        return Vec::new();
    };
    let index = BoxIndex::new(legs(ring).map(Bounds::of_segment));
    let of_corner = |corner: usize| {
        let near = index.intersecting(Bounds::flat([ring[corner]]).widened(WELD / 2.0));
        let is_pinch = move |&edge: &usize| {
            ![edge, (edge + 1) % count].contains(&corner)
                && Segment::new(ring[edge], ring[edge + 1]).distance(ring[corner]) < WELD / 2.0
        };
        near.into_iter().filter(is_pinch).map(move |edge| (corner, edge))
    };
    (0..count).flat_map(of_corner).collect()
}

pub(crate) fn without_pinches(mut ring: Vec<Xy>) -> Vec<Xy> {
    for _ in 0..pinches(&ring).len() {
        match pinches(&ring).into_iter().find_map(|pinch| without(&ring, pinch)) {
            Some(new) => ring = new,
            None => break,
        }
    }
    ring
}

/// The ring without one pinch point. `None` if neither side of the neck is a sliver.
fn without(ring: &[Xy], (corner, edge): (usize, usize)) -> Option<Vec<Xy>> {
    let count = ring.len() - 1;
    let closed = |from: usize, to: usize| {
        let steps = (0..=(to + count - from) % count).chain([0]);
        Vec::from_iter(steps.map(|step| ring[(from + step) % count]))
    };
    let [a, b] = [closed(corner, edge), closed((edge + 1) % count, corner)];
    let holes = [&a, &b].into_iter().filter(|part| ring_area(part) < 0.0).count();
    if holes > usize::from(ring_area(ring) < 0.0) {
        let wall = Segment::new(ring[edge], ring[edge + 1]);
        let apart = (ring[corner] - wall.a).dot(wall.outward());
        let moved = ring[corner] + wall.outward() * (WELD - apart);
        return Some(ring.iter().map(|&p| if p == ring[corner] { moved } else { p }).collect());
    }
    match [&a, &b].map(|part| is_sliver(part)) {
        [true, false] => Some(b),
        [false, true] => Some(a),
        _ => None,
    }
}

fn is_sliver(ring: &[Xy]) -> bool {
    (0.0..=SURVEY * legs(ring).map(Segment::length).sum::<f64>()).contains(&ring_area(ring))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ring(corners: &[[f64; 2]]) -> Vec<Xy> {
        corners.iter().chain(&corners[..1]).map(|&[x, y]| crate::xy(x, y)).collect()
    }

    #[test]
    fn a_sliver_goes_and_a_room_behind_a_neck_stays() {
        let to = |far: f64| ring(&[[0., 0.], [9., 0.], [9., far], [4., 1e-4], [4., 3.], [0., 3.]]);
        let cut = without_pinches(to(0.01));
        assert_eq!((cut.len(), cut.iter().all(|corner| corner.x <= 4.)), (5, true));
        assert_eq!(without_pinches(to(2.)), to(2.));
    }

    #[test]
    fn the_mouth_of_a_crack_is_widened() {
        let crack = [[0., 2.0001], [3., 2.01], [3., 2.], [0., 2.]];
        let old = ring(&[&[[0., 0.], [9., 0.], [9., 4.], [0., 4.]][..], &crack].concat());
        let new = without_pinches(old.clone());
        assert!(!pinches(&old).is_empty() && pinches(&new).is_empty(), "{new:?}");
        assert!((0.0..0.01).contains(&(ring_area(&old) - ring_area(&new))));
    }
}
