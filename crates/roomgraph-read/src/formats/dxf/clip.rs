//! Cuts the content of a block reference to its clipping boundary, which XCLIP sets.

use super::records::{Groups, Record};
use super::shapes::Lines;
use super::transform::{Transform, is_in_range};
use roomgraph_geometry::Locator;
use roomgraph_geometry::primitives::polygon::{from_points, from_rings};
use roomgraph_geometry::primitives::vector::legs;
use roomgraph_geometry::solid::overlap::common;
use roomgraph_geometry::{Bounds, Segment, Shape, Vector, Xy};

pub(super) struct Clip(Locator<'static>);

impl Clip {
    /// From a `SPATIAL_FILTER`, and the map from its block to the plan. None if it is switched off.
    pub fn new(filter: &Record, to_plan: Transform) -> Option<Self> {
        let mut corners = filter.points(10);
        if let [_, _] = corners[..] {
            corners = Bounds::flat(corners).corners().to_vec();
        }
        // Two matrices follow the front plane. The first leads to the coordinates of the block.
        let numbers = filter.numbers(40);
        let to_block = numbers.last_chunk::<24>().and_then(|both| both.first_chunk());
        let to_plan = to_block.map_or(Transform::NONE, Transform::of_matrix).then(to_plan);
        corners.iter_mut().for_each(|corner| *corner = to_plan.apply(*corner));
        let is_usable = corners.len() > 2 && corners.iter().all(|&corner| is_in_range(corner));
        (is_usable && filter.integer(71) != 0).then(|| Self(Locator::owning(from_points(corners))))
    }

    pub fn shows(&self, point: Xy) -> bool {
        self.0.contains_point(point)
    }

    /// The parts of a figure that are inside.
    pub fn cut(&self, figure: Lines, is_fill: bool) -> Vec<Lines> {
        if !is_fill {
            return figure
                .iter()
                .flat_map(|line| self.pieces(line))
                .map(|line| vec![line])
                .collect();
        }
        let closed = |ring: &[Xy]| ring.iter().chain(ring.first()).copied().collect();
        let patches = common(&from_rings(figure), self.0.polygon());
        patches.iter().map(|patch| patch.open_rings().map(closed).collect()).collect()
    }

    fn pieces(&self, line: &[Xy]) -> Lines {
        let mut pieces = Lines::new();
        for leg in legs(line) {
            let mut stops = vec![leg.a, leg.b];
            if self.0.is_crossed(leg) {
                stops.extend(self.0.polygon().edges().filter_map(|edge| leg.crossing(edge)));
                stops.sort_by(|a, b| a.distance(leg.a).total_cmp(&b.distance(leg.a)));
                stops.dedup();
            }
            for Segment { a, b } in legs(&stops).filter(|part| self.shows(part.middle())) {
                match pieces.last_mut().filter(|piece| piece.last() == Some(&a)) {
                    Some(piece) => piece.push(b),
                    None => pieces.push(vec![a, b]),
                }
            }
        }
        pieces
    }
}

#[test]
fn lines_and_fills_end_at_the_boundary() {
    use roomgraph_geometry::primitives::polygon::{rectangle, ring_area};
    use roomgraph_geometry::xy;
    let clip = Clip(Locator::owning(rectangle(0., 0., 4., 4.)));
    let line = vec![xy(-1., 1.), xy(1., 1.), xy(1., 9.), xy(3., 9.), xy(3., 2.)];
    let inside = [vec![xy(0., 1.), xy(1., 1.), xy(1., 4.)], vec![xy(3., 4.), xy(3., 2.)]];
    assert_eq!(clip.cut(vec![line], false).concat(), inside);
    let patch = vec![xy(2., 2.), xy(6., 2.), xy(6., 3.), xy(2., 3.), xy(2., 2.)];
    assert!((ring_area(&clip.cut(vec![patch], true)[0][0]).abs() - 2.).abs() < 1e-6);
}
