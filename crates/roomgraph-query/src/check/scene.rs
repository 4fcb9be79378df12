//! A document with the geometry that all rules share.

use roomgraph_geometry::{Vector, Volume, Xyz};
use roomgraph_model::source::document::{Document, Shape};

/// A 2D cell is tested as a slab of this thickness (m), so that only cells of one floor intersect.
pub(super) const FLAT: f64 = 0.5;

/// A document whose coordinates are in metres from its first point.
pub(super) struct Scene<'a> {
    pub document: &'a Document,
    /// What each cell fills.
    pub volumes: Vec<Vec<Volume>>,
    pub cells_of_nodes: Vec<Option<usize>>,
    pub tolerance: f64,
}

impl Scene<'_> {
    pub fn is_flat(&self, cell: usize) -> bool {
        matches!(self.document.cells[cell].shape, Shape::Surface(_))
    }

    pub fn id(&self, cell: usize) -> &str {
        &self.document.cells[cell].head.id
    }

    /// Whether the point is in the cell, or within `slack` of it. A surface is judged in plan.
    pub fn contains_point(&self, cell: usize, point: Xyz, slack: f64) -> bool {
        let contains = |volume: &Volume| {
            let point = if self.is_flat(cell) { point.xy().at(volume.floor()) } else { point };
            volume.contains_point(point, slack)
        };
        self.volumes[cell].is_empty() || self.volumes[cell].iter().any(contains)
    }
}
