//! Finds the strokes and the spots that lie near a place.

use roomgraph_geometry::{Bounds, BoxIndex, Segment, Xy};

/// Segments, each with what it belongs to. A spot is a segment with no length.
pub struct Nearby<T> {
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
