//! Work on lists of things that each have a volume.

use crate::{BoxIndex, Shape, Volume};
use rayon::prelude::*;

/// What is left over from a cut is a scrap if its floor is smaller than this (m²), narrower than
/// this (m), or if it is lower than this (m): nobody could stand in it.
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
    let changes = crate::contacts::snap::snapped(
        &volumes,
        &crate::contacts::side::Sides::new(&volumes),
        tolerance,
    );
    replace(solids, changes)
}

/// Removes the scraps, but for the first `spared` volumes.
pub fn drop_scraps(volumes: &mut Vec<Volume>, spared: usize) {
    let mut rank = 0;
    volumes.retain(|volume| {
        rank += 1;
        let (plan, height) = (volume.footprint(), volume.bounds().size().z);
        rank <= spared
            || (plan.area() >= SCRAP_AREA
                && plan.mean_width() >= SCRAP_WIDTH
                && height >= SCRAP_HEIGHT)
    });
}
