//! Operations on lists of items that each have a volume.

use crate::contacts::side::Sides;
use crate::contacts::snap::snapped;
use crate::{BoxIndex, Shape, Volume};
use rayon::prelude::*;

/// The remainder of a cut is a scrap, too small to stand in, if its floor area (m²), its width (m)
/// or its height (m) is less than these.
pub const SCRAP_AREA: f64 = 0.25;
const SCRAP_WIDTH: f64 = 0.15;
const SCRAP_HEIGHT: f64 = 0.5;

impl AsRef<Self> for Volume {
    fn as_ref(&self) -> &Self {
        self
    }
}

pub fn volumes(solids: &[impl AsRef<Volume>]) -> Vec<&Volume> {
    solids.iter().map(AsRef::as_ref).collect()
}

pub fn index(solids: &[impl AsRef<Volume> + Sync]) -> BoxIndex {
    BoxIndex::of(solids.par_iter().map(|solid| solid.as_ref().bounds()).collect())
}

/// Gives the solids their new volumes, and returns how many had one.
pub fn replace(solids: &mut [impl AsMut<Volume>], changes: Vec<Option<Volume>>) -> usize {
    let changed = solids.iter_mut().zip(changes);
    changed.filter_map(|(solid, new)| new.map(|volume| *solid.as_mut() = volume)).count()
}

/// Moves outlines that are within `tolerance` of each other together. Returns how many moved.
pub fn snap(solids: &mut [impl AsRef<Volume> + AsMut<Volume>], tolerance: f64) -> usize {
    let volumes = volumes(solids);
    let changes = snapped(&volumes, &Sides::new(&volumes), tolerance);
    replace(solids, changes)
}

/// Removes scraps, except among the first `spared` volumes.
pub fn drop_scraps(volumes: &mut Vec<Volume>, spared: usize) {
    let mut rank = 0;
    volumes.retain(|volume| {
        rank += 1;
        let (plan, height) = (volume.footprint(), volume.bounds().size().z);
        let is_roomy = || plan.area() >= SCRAP_AREA && plan.mean_width() >= SCRAP_WIDTH;
        rank <= spared || (is_roomy() && height >= SCRAP_HEIGHT)
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Prism;
    use crate::primitives::polygon::rectangle;

    #[test]
    fn scraps_are_dropped_unless_spared() {
        let mut volumes = [0.1, 4., 0.1]
            .map(|width| Volume::from(Prism::flat(rectangle(0., 0., width, 4.), 0., 3.)))
            .to_vec();
        drop_scraps(&mut volumes, 1);
        assert_eq!(
            Vec::from_iter(volumes.iter().map(|volume| volume.bounds().size().x)),
            [0.1, 4.]
        );
    }
}
