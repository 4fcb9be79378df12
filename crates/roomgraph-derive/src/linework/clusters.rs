//! Finds the figures that lie together.

use roomgraph_geometry::BoxIndex;
use roomgraph_geometry::primitives::polygon::RotatedRect;
use roomgraph_model::source::drawing::Figure;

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
