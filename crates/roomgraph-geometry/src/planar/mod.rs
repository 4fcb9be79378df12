//! Algorithms on polygons and segments in plan.

pub(crate) mod arrangement;
pub mod enclosure;
pub mod gaps;
pub mod interior;
pub(crate) mod locator;
pub(crate) mod necks;
pub(crate) mod noding;
pub mod offset;
pub mod overlay;
pub mod partition;
pub mod repair;
pub mod shadow;
pub mod skeleton;
pub mod subdivision;
pub mod watershed;
