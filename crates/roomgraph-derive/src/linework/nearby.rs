//! Finds the strokes and the spots that lie near a place, and the figures that lie together.

use roomgraph_geometry::primitives::polygon::RotatedRect;
use roomgraph_geometry::{Bounds, BoxIndex, Segment, Xy};
use roomgraph_model::source::drawing::Figure;

/// Segments, each with what it belongs to. A spot is a segment with no length.
pub(super) struct Nearby<T> {
    all: Vec<(Segment, T)>,
    index: BoxIndex,
}

impl<T> Nearby<T> {
    pub fn strokes(strokes: impl IntoIterator<Item = (Segment, T)>) -> Self {
        let all = Vec::from_iter(strokes);
        Self {
            index: BoxIndex::new(all.iter().map(|(stroke, _)| Bounds::of_segment(*stroke))),
            all,
        }
    }

    pub fn spots(spots: impl IntoIterator<Item = (Xy, T)>) -> Self {
        Self::strokes(spots.into_iter().map(|(spot, owner)| (Segment::new(spot, spot), owner)))
    }

    pub fn all(&self) -> impl Iterator<Item = &(Segment, T)> {
        self.all.iter()
    }

    pub fn intersecting(&self, bounds: Bounds) -> impl Iterator<Item = &(Segment, T)> {
        self.index.intersecting(bounds).into_iter().map(|i| &self.all[i])
    }

    pub fn within(&self, reach: f64, point: Xy) -> impl Iterator<Item = &(Segment, T)> {
        let near = self.intersecting(Bounds::flat([point]).widened(reach));
        near.filter(move |(stroke, _)| stroke.distance(point) <= reach)
    }

    pub fn reaches(&self, reach: f64, point: Xy) -> bool {
        self.within(reach, point).next().is_some()
    }
}

/// The groups of figures whose boxes come within `reach` of each other. Each box is turned to fit its figure, so that a wing at
/// an angle is read like any other.
pub(super) fn clusters<'a>(figures: &[&'a Figure], reach: f64) -> Vec<Vec<&'a Figure>> {
    let index = BoxIndex::new(figures.iter().map(|figure| figure.bounds()));
    let fitted: Vec<Option<RotatedRect>> =
        figures.iter().map(|figure| RotatedRect::around(figure.points.iter().copied())).collect();
    let touch =
        |i: usize, j: usize| fitted[i].zip(fitted[j]).is_some_and(|(a, b)| a.intersects(b, reach));
    let (mut is_seen, mut clusters) = (vec![false; figures.len()], Vec::new());
    for seed in 0..figures.len() {
        let (mut cluster, mut next) = (Vec::new(), vec![seed]);
        while let Some(i) = next.pop() {
            if !std::mem::replace(&mut is_seen[i], true) {
                cluster.push(figures[i]);
                let near = index.intersecting(figures[i].bounds().widened(reach));
                next.extend(near.into_iter().filter(|&j| !is_seen[j] && touch(i, j)));
            }
        }
        clusters.extend((!cluster.is_empty()).then_some(cluster));
    }
    clusters
}
