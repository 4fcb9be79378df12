//! The outlines of the rooms that corrections add. What lies in one is no longer reported as missed.

use roomgraph_geometry::crs::frame::Frame;
use roomgraph_geometry::primitives::polygon::from_points;
use roomgraph_geometry::{Polygon, Shape, Xy};
use roomgraph_model::LevelName;
use roomgraph_model::source::correction::{Correction, Fix};
use roomgraph_rules::level_label;
use roomgraph_rules::names::resolver::from_source;

pub(crate) struct Additions(Vec<(Polygon, Option<LevelName>)>);

impl Additions {
    pub fn of(entries: &[Correction], frame: &Frame) -> Self {
        let room = |entry: &Correction| {
            let Fix::AddRoom(rings) = &entry.fix else { return None };
            let ring = rings.first()?.iter().map(|&point| from_source(point, frame).ok());
            let level = entry.set.level.as_deref().map(level_label::parse);
            Some((from_points(ring.collect::<Option<Vec<_>>>()?), level))
        };
        Self(entries.iter().filter_map(room).collect())
    }

    /// A point with no level may be on any.
    pub fn cover(&self, point: Xy, levels: &[LevelName]) -> bool {
        let is_same = |a: &LevelName, b: &LevelName| {
            a.label == b.label || a.ordinal.is_some() && a.ordinal == b.ordinal
        };
        self.0.iter().any(|(plan, level)| {
            let is_on = |level: &LevelName| {
                levels.is_empty() || levels.iter().any(|other| is_same(level, other))
            };
            level.as_ref().is_none_or(is_on) && plan.contains_point(point)
        })
    }
}
