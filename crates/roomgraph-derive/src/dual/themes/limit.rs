//! Refuses a layer whose shapes would cut each other into too many cells, before any is made.

use super::shapes::Patch;
use roomgraph_geometry::solid::overlap::common_area;
use roomgraph_geometry::tolerance::TOUCH_AREA;
use roomgraph_geometry::{BoxIndex, Shape};
use roomgraph_model::{Error, Place};

/// A layer may have so many cells, or so many for each shape if that is more.
const CELLS: usize = 50_000;
const CELLS_EACH: usize = 25;

/// Each pair of outlines that cross adds about two cells.
pub(super) fn check(patches: &[Patch], name: &str, file: &str) -> Result<(), Error> {
    let limit = CELLS.max(CELLS_EACH * patches.len());
    let bounds =
        |patch: &Patch| patch.plan.bounds().with_heights(patch.level as f64, patch.level as f64);
    let index = BoxIndex::new(patches.iter().map(bounds));
    let pairs = || {
        let near = |i: usize| index.intersecting(bounds(&patches[i])).into_iter();
        let later = move |i: usize| near(i).filter(move |&j| i < j).map(move |j| [i, j]);
        (0..patches.len()).flat_map(later)
    };
    let cross = |pair: &[usize; 2]| {
        let [a, b] = pair.map(|i| &patches[i].plan);
        (TOUCH_AREA..a.area().min(b.area()) - TOUCH_AREA).contains(&common_area(a, b))
    };
    if pairs().nth(limit / 2).is_none() || pairs().filter(cross).nth(limit / 2).is_none() {
        return Ok(());
    }
    let cause = format!(
        "the {} shapes of the layer {name:?} would cut each other into more than the limit of \
        {limit} cells; check their radius and levels, or make several layers of them",
        patches.len()
    );
    Err(Error::in_file(file, Place::File, cause))
}
