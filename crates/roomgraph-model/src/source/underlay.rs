//! The lines of an input, which the page shows under the rooms.

use crate::LevelName;
use roomgraph_geometry::Xy;
use std::sync::Arc;

#[derive(Clone, Debug, Default)]
pub struct Underlay {
    pub file: Arc<str>,
    /// The levels that the input states for the lines.
    pub levels: Vec<LevelName>,
    /// The height of their foot, if they come from a solid.
    pub height: Option<f64>,
    pub lines: Vec<Vec<Xy>>,
    /// The outlines of the closed areas of a room's size that have become no room.
    pub dropped: Vec<Vec<Xy>>,
}

impl Underlay {
    pub fn transform(&mut self, change: impl Fn(Xy) -> Xy) {
        let points = self.lines.iter_mut().chain(&mut self.dropped).flatten();
        points.for_each(|point| *point = change(*point));
    }
}
