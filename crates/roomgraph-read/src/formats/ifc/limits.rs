//! How much an IFC file may ask for. Each limit is well above any real model.

/// How deep lists, placements, mapped items, curves and aggregates are followed. A cycle ends here.
pub(super) const MAX_DEPTH: usize = 64;

/// The vertices of all products together, however often their shapes are mapped.
pub(super) const MAX_VERTICES: usize = 100_000_000;

/// The Boolean operations that are worked out for one space.
pub(super) const MAX_OPERATIONS: usize = 500;

/// The size of a number: more than the earth's girth in micrometres.
pub(super) const MAX_NUMBER: f64 = 1e14;

/// How far (m) from the origin a placed point may lie: beyond any map's eastings.
pub(super) const MAX_REACH: f64 = 1e8;
