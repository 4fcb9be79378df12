//! The steps and slopes that a traveller meets, for outputs that have no heights to measure them by.

use super::{Access, length, stated_slope};
use roomgraph_model::{Boundary, BoundaryKind, CellId, CellKind};

impl Access<'_> {
    /// The difference (m) between the floors on the two sides of a door or a passage.
    pub fn rise_at(&self, boundary: &Boundary) -> Option<f64> {
        self.measured_step(boundary)
    }

    /// The slope of a space's floor, or of a ramp from it to the floor above if that is steeper.
    pub fn steepest_slope(&self, id: CellId) -> f64 {
        let cell = &self.cells[id];
        let ways = self.ways[id.0].iter().map(|&way| &self.boundaries[way]);
        let ramps = ways.filter(|way| way.kind == BoundaryKind::Vertical(CellKind::Ramp));
        let slopes = ramps.filter(|_| cell.kind == CellKind::Ramp).filter_map(|way| {
            let [lower, upper] = way.cells()?.map(|end| &self.cells[end]);
            let measured =
                (upper.volume.floor() - lower.volume.floor()) / length(lower.footprint());
            let mut sources = [&way.sources, &lower.sources, &upper.sources].into_iter();
            sources.find_map(|sources| stated_slope(sources)).or(Some(measured))
        });
        slopes.fold(self.slope(id), f64::max)
    }
}
