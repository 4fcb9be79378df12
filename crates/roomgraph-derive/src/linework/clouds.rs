//! Recognises revision clouds, and the crowns of trees that are drawn like them. Their arcs would
//! otherwise be taken for door swings, and their outline for a wall or a room.

use super::swings::{continues, is_arc, turn};
use roomgraph_geometry::Segment;
use roomgraph_geometry::primitives::vector::legs;
use roomgraph_model::source::drawing::Figure;

/// A cloud has at least this many arcs. A pair of double doors has four.
const FEWEST_ARCS: usize = 7;

/// Whether most of a line is arcs that bulge to one side, and meet in cusps.
pub(super) fn is_cloud(figure: &Figure) -> bool {
    let chords = Vec::from_iter(legs(&figure.points));
    let runs = Vec::from_iter(chords.chunk_by(continues));
    let is_cusp = |pair: &&[&[Segment]]| {
        let (&[.., before, last], &[first, second, ..]) = (pair[0], pair[1]) else { return false };
        let bend = turn(&before, &last);
        bend * turn(&first, &second) > 0.0 && bend * turn(&last, &first) < 0.0 && is_arc(pair[0])
    };
    let cusps = runs.windows(2).filter(is_cusp).count();
    cusps + 1 >= FEWEST_ARCS && 2 * cusps > runs.len()
}

#[test]
fn a_row_of_bulges_is_a_cloud_and_a_few_are_doors() {
    use roomgraph_geometry::primitives::curves::arc;
    use roomgraph_geometry::xy;
    let bulges = |count: u32| {
        let bulge = |i| {
            arc(xy(2.0 * f64::from(i) * 0.8_f64.sin(), 0.), [xy(0., 1.), xy(1., 0.)], -0.8, 1.6, 8)
        };
        let mut points = Vec::from_iter((0..count).flat_map(|i| bulge(i).split_off(1)));
        points.dedup();
        is_cloud(&super::samples::Sample::default().figure("0", points).0.figures[0])
    };
    assert_eq!([bulges(9), bulges(4)], [true, false]);
}
