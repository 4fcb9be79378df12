//! Intersections of polygons and of volumes, ignoring shapes that only touch. Convex cases use
//! Sutherland-Hodgman clipping, and the others `geo`'s Boolean operations.

use crate::primitives::polygon::{from_points, ring_area};
use crate::primitives::vector::range;
use crate::tolerance::{NEGLIGIBLE, TOUCH_AREA, WELD};
use crate::{Polygon, Prism, Segment, Shape, Vector, Volume, Xy};
use geo::BooleanOps;

/// The pieces that lie in both polygons.
pub fn common(a: &Polygon, b: &Polygon) -> Vec<Polygon> {
    if !a.bounds().intersects(b.bounds()) {
        return Vec::new();
    }
    if a == b {
        return vec![a.clone()];
    }
    let pieces = if a.is_convex_shape() && b.is_convex_shape() {
        vec![from_points(clipped(a.open_rings().next().unwrap_or(&[]), b))]
    } else {
        a.intersection(b).0
    };
    pieces.into_iter().filter(|piece| piece.area() > TOUCH_AREA).collect()
}

pub fn common_area(a: &Polygon, b: &Polygon) -> f64 {
    let size = a.bounds().common(b.bounds()).size();
    if size.x < NEGLIGIBLE || size.y < NEGLIGIBLE {
        return 0.0;
    }
    let (small, large) = if a.exterior().0.len() <= b.exterior().0.len() { (a, b) } else { (b, a) };
    if small.is_convex_shape() {
        large.open_rings().map(|ring| ring_area(&clipped(ring, small))).sum()
    } else {
        a.intersection(b).0.iter().map(Shape::area).sum()
    }
}

/// The ring's part inside a convex polygon. Separate pieces come joined by edges of no area.
fn clipped(ring: &[Xy], convex: &Polygon) -> Vec<Xy> {
    let (mut ring, mut kept) = (ring.to_vec(), Vec::with_capacity(8));
    for Segment { a, b } in convex.edges() {
        let Some(mut from) = ring.last().copied() else { break };
        let side = |p: Xy| (b - a).cross(p - a);
        for &to in &ring {
            let (s, t) = (side(from), side(to));
            if (s < 0.0) != (t < 0.0) {
                kept.push(from.lerp(to, s / (s - t)));
            }
            if t >= 0.0 {
                kept.push(to);
            }
            from = to;
        }
        std::mem::swap(&mut ring, &mut kept);
        kept.clear();
    }
    ring
}

/// Whether the interiors of two volumes meet.
pub fn overlaps(a: &Volume, b: &Volume) -> bool {
    share_area(a, b, TOUCH_AREA)
}

/// Like [`overlaps`], but also true if a mere corner of one reaches further into the other than
/// snap rounding would mend.
pub fn intrudes(a: &Volume, b: &Volume) -> bool {
    share_area(a, b, WELD * WELD / 4.0)
}

fn share_area(a: &Volume, b: &Volume, least: f64) -> bool {
    let shared = a.bounds().common(b.bounds());
    let size = shared.size();
    if size.x.min(size.y).min(size.z) < WELD / 2.0 {
        return false;
    }
    let near = |prism: &&Prism| prism.plan.bounds().intersects(shared.with_heights(0.0, 0.0));
    a.prisms()
        .iter()
        .filter(near)
        .any(|p| b.prisms().iter().filter(near).any(|q| meet(p, q, least)))
}

fn meet(a: &Prism, b: &Prism, least: f64) -> bool {
    let planes = [a.span.floor, a.span.ceiling, b.span.floor, b.span.ceiling];
    if planes.iter().all(|plane| plane.steepness() == 0.0) {
        return a.span.shared(b.span, Xy::zero()) > WELD && common_area(&a.plan, &b.plan) > least;
    }
    common(&a.plan, &b.plan).iter().any(|piece| {
        let above = |lower: &Prism, upper: &Prism| {
            range(piece.vertices().map(|p| lower.span.ceiling.z(p) - upper.span.floor.z(p))).1
        };
        above(a, b) > WELD && above(b, a) > WELD
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::primitives::polygon::rectangle;

    #[test]
    fn overlapping_rectangles_share_an_area_and_touching_ones_do_not() {
        let room = rectangle(0., 0., 4., 4.);
        assert_eq!(common_area(&room, &rectangle(3., 2., 8., 8.)), 2.);
        assert!(common(&room, &rectangle(4., 0., 8., 4.)).is_empty());
    }

    #[test]
    fn a_corner_of_a_few_millimetres_intrudes_without_overlapping() {
        let [a, b] = [0., 3.996].map(|at| rectangle(at, at, at + 4., at + 4.));
        let [a, b] = [a, b].map(|plan| Volume::from(Prism::flat(plan, 0., 3.)));
        assert_eq!((overlaps(&a, &b), intrudes(&a, &b)), (false, true));
    }

    #[test]
    fn stacked_rooms_do_not_overlap() {
        let storey = |low: f64| Volume::from(Prism::flat(rectangle(0., 0., 4., 4.), low, low + 3.));
        assert_eq!([3., 2.].map(|low| overlaps(&storey(0.), &storey(low))), [false, true]);
    }
}
