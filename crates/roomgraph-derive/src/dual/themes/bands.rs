//! The height range of each level of each building: from its lowest floor to its highest ceiling,
//! but not above the floor of the next level.

use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::tolerance::{STEP, SURVEY};
use roomgraph_geometry::{Bounds, Vector, Xy, xy};
use roomgraph_model::{Cell, Level, LevelName, SiteId};
use std::collections::BTreeMap;

/// A sensor may lie this far (m) under the lowest floor, or over the highest ceiling, as on a roof.
const UNDER_FLOOR: f64 = 1.2;
const OVER_CEILING: f64 = 2.4;

pub(super) struct Bands {
    /// Ascending.
    pub levels: Vec<Level>,
    /// For each level, its band in each building that has it.
    bands: Vec<Vec<Band>>,
}

#[derive(Clone, Copy)]
pub(super) struct Band {
    pub site: SiteId,
    pub heights: (f64, f64),
    bounds: Bounds,
}

impl Bands {
    pub fn new(cells: &[Cell]) -> Self {
        let spaces =
            || cells.iter().filter(|cell| !cell.kind.is_doorway() && !cell.sources.is_empty());
        let mut levels: Vec<Level> = spaces().map(|cell| cell.level.clone()).collect();
        levels.sort_by(|a, b| a.ordinal.total_cmp(&b.ordinal));
        levels.dedup_by_key(|level| level.ordinal);
        // A stair reaches into the slab, so stairs count only where a level has nothing else.
        let mut boxes: BTreeMap<(SiteId, usize), [Bounds; 2]> = BTreeMap::new();
        for cell in spaces() {
            let level = levels.partition_point(|level| level.ordinal < cell.level.ordinal);
            let extent = &mut boxes.entry((cell.site, level)).or_insert([Bounds::EMPTY; 2])
                [usize::from(cell.kind.is_vertical())];
            *extent = extent.join(cell.volume.bounds());
        }
        let mut bands = vec![Vec::new(); levels.len()];
        let mut above: Option<Band> = None;
        for (&(site, level), &[rooms, stairs]) in boxes.iter().rev() {
            let Bounds { min, max } = if rooms.is_empty() { stairs } else { rooms };
            let next_floor = above.filter(|above| above.site == site).map(|above| above.heights.0);
            let high = next_floor.map_or(max.z, |floor| floor.min(max.z));
            // Even levels that are out of order get bands that do not overlap.
            let low = min.z.min(high - STEP / 2.0);
            let band = Band { site, heights: (low, high), bounds: rooms.join(stairs) };
            bands[level].push(*above.insert(band));
        }
        Self { levels, bands }
    }

    /// The band of a level in the building nearest to `point`.
    pub fn at(&self, level: usize, point: Xy) -> Band {
        let distance = |band: &&Band| {
            let Bounds { min, max } = band.bounds;
            xy(point.x.clamp(min.x, max.x), point.y.clamp(min.y, max.y)).distance(point)
        };
        *least(&self.bands[level], distance).unwrap_or(&self.bands[level][0])
    }

    pub fn named(&self, name: &LevelName) -> Option<usize> {
        let (levels, label) = (|| self.levels.iter(), name.label.to_lowercase());
        let by_label = levels().position(|level| level.label.to_lowercase() == label);
        by_label.or_else(|| levels().position(|level| Some(level.ordinal) == name.ordinal))
    }

    /// The level that has the height `z`, or the slab above it; none far above or below all.
    pub fn of_height(&self, point: Xy, z: f64) -> Option<usize> {
        let is_under = |&level: &usize| self.at(level, point).heights.0 <= z + 2.0 * SURVEY;
        let level = (0..self.levels.len()).rfind(is_under).unwrap_or(0);
        let (low, high) = self.at(level, point).heights;
        (low - UNDER_FLOOR..high + OVER_CEILING).contains(&z).then_some(level)
    }
}
