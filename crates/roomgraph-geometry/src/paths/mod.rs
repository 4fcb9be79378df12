//! Shortest paths and free space within a floor.

pub mod configuration_space;
pub mod geodesic;
