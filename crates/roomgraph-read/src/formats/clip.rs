//! Cuts the lines and fills of a drawing to a clipping boundary.

use roomgraph_geometry::Locator;
use roomgraph_geometry::primitives::polygon::from_rings;
use roomgraph_geometry::primitives::vector::legs;
use roomgraph_geometry::solid::overlap::common;
use roomgraph_geometry::{Polygon, Segment, Shape, Vector, Xy};

type Lines = Vec<Vec<Xy>>;

pub(super) struct Clip(Locator<'static>);

impl Clip {
    pub fn new(boundary: Polygon) -> Self {
        Self(Locator::owning(boundary))
    }

    #[cfg(any(feature = "pdf", feature = "svg"))]
    pub fn boundary(&self) -> &Polygon {
        self.0.polygon()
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
    let clip = Clip::new(rectangle(0., 0., 4., 4.));
    let line = vec![xy(-1., 1.), xy(1., 1.), xy(1., 9.), xy(3., 9.), xy(3., 2.)];
    let inside = [vec![xy(0., 1.), xy(1., 1.), xy(1., 4.)], vec![xy(3., 4.), xy(3., 2.)]];
    assert_eq!(clip.cut(vec![line], false).concat(), inside);
    let patch = vec![xy(2., 2.), xy(6., 2.), xy(6., 3.), xy(2., 3.), xy(2., 2.)];
    assert!((ring_area(&clip.cut(vec![patch], true)[0][0]).abs() - 2.).abs() < 1e-6);
}
