//! How much input is accepted. Each limit is well above any real building.

/// The bytes of a file that has to be held whole. CityGML streams, and has no such limit.
pub(crate) const MAX_BYTES: u64 = 4 << 30;

/// The vertices of one feature, however often its blocks or templates are repeated.
pub(crate) const MAX_FEATURE_VERTICES: usize = 2_000_000;
