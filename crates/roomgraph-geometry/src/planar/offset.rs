//! Polygon offsetting with mitred joins: uniform buffers, and a separate offset for each part of a
//! side.
//!
//! A variable offset is returned as strips, to be added to or cut from a volume. They leave no gaps
//! at corners or where another wall abuts. Each has the floor and ceiling of its side.

use crate::contacts::side::Side;
use crate::primitives::polygon::from_points;
use crate::primitives::simplify::simplified;
use crate::tolerance::{NEGLIGIBLE, WELD};
use crate::{Prism, Vector, Xy};
use rustc_hash::FxHashMap;

/// A stretch of a side and how far it moves.
#[derive(Clone, Copy, Debug)]
pub struct Move<T> {
    /// Distances along the side, ascending.
    pub stretch: [f64; 2],
    /// At either end of the stretch: outwards if positive, inwards if negative.
    pub offsets: [f64; 2],
    /// Copied to the strips.
    pub tag: T,
}

/// A mitre may reach this many times the offset from its corner; sharper corners are bevelled.
const MITRE_LIMIT: f64 = 3.0;

/// Closes the gaps up to `bridge` long between the moves of a side, which are in order, and
/// between them and its ends. `filler` may give a move for each longer gap.
pub fn joined<T: Copy>(
    moves: impl IntoIterator<Item = Move<T>>,
    length: f64,
    bridge: f64,
    filler: impl Fn([f64; 2]) -> Option<Move<T>>,
) -> Vec<Move<T>> {
    let (mut all, mut reached) = (Vec::<Move<T>>::new(), 0.0);
    for mut next in moves {
        if next.stretch[0] - reached > bridge {
            all.extend(filler([reached, next.stretch[0]]));
        } else if let Some(last) = all.last_mut() {
            if next.stretch[0] > reached {
                next.stretch[0] = (reached + next.stretch[0]) / 2.0;
                last.stretch[1] = next.stretch[0];
            }
        } else {
            next.stretch[0] = 0.0;
        }
        reached = next.stretch[1].max(reached);
        all.push(next);
    }
    match all.last_mut() {
        Some(last) if length - reached <= bridge => last.stretch[1] = length,
        _ => all.extend(filler([reached, length])),
    }
    all
}

/// The strips for the sides of one volume; `moves` holds the [`joined`] moves of each.
pub fn strips<T: Copy>(sides: &[Side], moves: &[Vec<Move<T>>]) -> Vec<(Prism, T)> {
    let starting: FxHashMap<_, usize> =
        sides.iter().enumerate().map(|(i, side)| (side.segment.a.key(), i)).collect();
    let mut strips = Vec::new();
    let mut add = |side: &Side, points: &[Xy], tag: T| {
        strips.push((Prism { plan: from_points(points.iter().copied()), span: side.span }, tag));
    };
    for (side, side_moves) in sides.iter().zip(moves) {
        let out = side.segment.outward();
        for step in side_moves.iter().filter(|m| m.offsets[0].abs().max(m.offsets[1].abs()) > WELD)
        {
            let [a, b] = step.stretch.map(|distance| side.segment.along(distance));
            add(side, &[a, b, b + out * step.offsets[1], a + out * step.offsets[0]], step.tag);
        }
        let Some(&j) = starting.get(&side.segment.b.key()) else { continue };
        let before = side_moves.last().filter(|m| m.stretch[1] > side.segment.length() - WELD);
        let after = moves[j].first().filter(|m| m.stretch[0] < WELD);
        let (d1, d2) = (before.map_or(0.0, |m| m.offsets[1]), after.map_or(0.0, |m| m.offsets[0]));
        let (corner, next) = (side.segment.b, &sides[j]);
        let Some(tip) = mitre(out, d1, next.segment.outward(), d2) else { continue };
        if let Some(step) = before.filter(|_| tip.dot(side.segment.direction()) > WELD) {
            add(side, &[corner, corner + out * d1, corner + tip], step.tag);
        }
        if let Some(step) = after.filter(|_| tip.dot(next.segment.direction()) < -WELD) {
            add(next, &[corner, corner + tip, corner + next.segment.outward() * d2], step.tag);
        }
    }
    strips
}

/// Where two sides meet, relative to their corner, once moved by `d1` and `d2` along their normals.
fn mitre(n1: Xy, d1: f64, n2: Xy, d2: f64) -> Option<Xy> {
    let (turn, most) = (n1.cross(n2), d1.abs().max(d2.abs()));
    if most <= WELD || turn.abs() < NEGLIGIBLE || d1 * d2 < 0.0 {
        return None;
    }
    let tip = (n1.left() * d2 - n2.left() * d1) / turn;
    if tip.length() <= MITRE_LIMIT * most {
        return Some(tip);
    }
    (turn * (d1 + d2) > 0.0).then(|| (n1 * d1 + n2 * d2) / 2.0)
}

/// The polygon widened by `distance` with square corners, or narrowed if it is negative.
pub fn buffered(polygons: &[crate::Polygon], distance: f64) -> Vec<crate::Polygon> {
    use crate::Shape;
    use geo::Buffer;
    use geo::buffer::{BufferStyle, LineJoin};
    let style = BufferStyle::new(distance).line_join(LineJoin::Miter(1.2));
    let result = geo::MultiPolygon(polygons.to_vec()).buffer_with_style(style);
    let tidy = |p: &crate::Polygon| simplified(p.open_rings().map(<[Xy]>::to_vec));
    result.iter().filter_map(tidy).collect()
}

/// The morphological opening: the parts of the polygons that are at least `width` wide.
pub fn opened(polygons: &[crate::Polygon], width: f64) -> Vec<crate::Polygon> {
    let wide = buffered(&buffered(polygons, -width / 2.0), width / 2.0);
    // A mitre may reach beyond what it came from.
    let pairs = wide.iter().flat_map(|part| polygons.iter().map(move |whole| (part, whole)));
    pairs.flat_map(|(part, whole)| crate::solid::overlap::common(part, whole)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::primitives::polygon::{from_points, rectangle};
    use crate::{Shape, xy};

    #[test]
    fn a_buffer_keeps_square_corners() {
        let area =
            |distance: f64| buffered(&[rectangle(0., 0., 4., 6.)], distance)[0].area().round();
        assert_eq!([area(1.), area(-1.)], [6. * 8., 2. * 4.]);
    }

    #[test]
    fn an_opening_removes_a_narrow_arm() {
        let room = [(0., 0.), (9., 0.), (9., 0.5), (4., 0.5), (4., 4.), (0., 4.)];
        let parts = opened(&[from_points(room.map(|(x, y)| xy(x, y)))], 1.);
        assert_eq!(Vec::from_iter(parts.iter().map(|part| part.area().round())), [16.]);
    }

    #[test]
    fn short_gaps_between_moves_are_bridged() {
        let moves =
            [[0.25, 2.], [2.5, 4.]].map(|stretch| Move { stretch, offsets: [0.1; 2], tag: () });
        let all = joined(moves, 9., 0.5, |_| None);
        assert_eq!(Vec::from_iter(all.iter().map(|step| step.stretch)), [[0., 2.25], [2.25, 4.]]);
    }
}
