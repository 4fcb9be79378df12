//! Splits a piece of floor that is still longer than the limit.

use super::cuts::{JAMB, widest};
use super::lattice::{self, Tile};
use roomgraph_geometry::planar::partition::pieces;
use roomgraph_geometry::primitives::polygon::RotatedRect;
use roomgraph_geometry::tolerance::SURVEY;
use roomgraph_geometry::{Polygon, Segment, Shape, Vector};

/// A piece that would hold this many tiles of the greatest size is a hall.
const HALL: f64 = 2.0;

/// A junction with flared corners stays one part up to this many times the limit on length.
const JUNCTION: f64 = 2.0;

/// Chords end at samples of the outline, so a corridor's parts may be this much (m) wider than it.
const SLACK: f64 = 0.3;

/// A hall gets a lattice, and anything else is halved until it fits. A cut that would end on one
/// of `cuts` would split a corridor lengthwise or make a triangle of a junction, so a piece that
/// has no other stays whole, if it is no larger than a corridor or a junction can be.
pub(super) fn tile(piece: Polygon, [doors, cuts]: [&[Segment]; 2], max_length: f64) -> Vec<Tile> {
    let rect = RotatedRect::around(piece.vertices()).filter(|o| o.length > max_length + SURVEY);
    let Some(rect) = rect else { return vec![(piece, None)] };
    let bounds = piece.bounds().widened(0.1);
    let is_own = |line: &Segment| bounds.covers(line.middle()) && piece.depth(line.middle()) > -0.1;
    let [doors, cuts] = [doors, cuts].map(|all| Vec::from_iter(all.iter().copied().filter(is_own)));
    let is_compact = rect.length <= widest(max_length) + SLACK;
    if !is_compact && rect.width > max_length && piece.area() > HALL * max_length * max_length {
        return lattice::bricks(&piece, &[doors, cuts].concat(), max_length);
    }
    let count = ((rect.length - SURVEY) / max_length).ceil();
    let (step, across) = (rect.length / count, rect.axis.left() * (rect.width / 2.0 + 0.1));
    let cut = |shift: f64| {
        let middle = rect.spine().along((count / 2.0).floor() * step + shift);
        Segment::new(middle - across, middle + across)
    };
    let misses = |cut: &Segment, lines: &[Segment], margin: f64| {
        lines.iter().all(|line| cut.crossing(line.lengthened(margin)).is_none())
    };
    let shifts = (0..=(step / 0.4) as u32).flat_map(|k| [0.1, -0.1].map(|by| by * f64::from(k)));
    let clean = Vec::from_iter(shifts.map(cut).filter(|cut| misses(cut, &cuts, -JAMB)));
    let free = clean.iter().find(|cut| misses(cut, &doors, JAMB)).or(clean.first());
    let forced = (!is_compact && rect.length > JUNCTION * max_length).then(|| cut(0.0));
    let Some(cut) = free.copied().or(forced) else { return vec![(piece, None)] };
    let halves = pieces(&piece, &[cut]);
    if halves.len() < 2 {
        return vec![(piece, None)];
    }
    let cuts = [cuts, vec![cut]].concat();
    halves.into_iter().flat_map(|half| tile(half, [&doors, &cuts], max_length)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wide_corridor_is_cut_across_but_not_along() {
        use roomgraph_geometry::primitives::polygon::rectangle;
        use roomgraph_geometry::xy;
        let ends = |length: f64| [0.0, length].map(|x| Segment::new(xy(x, 0.), xy(x, 8.)));
        let count =
            |length: f64| tile(rectangle(0., 0., length, 8.), [&[], &ends(length)], 6.0).len();
        assert_eq!([5.0, 8.5].map(count), [1, 2]);
    }
}
