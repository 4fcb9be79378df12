//! Shortest paths in graphs and in polygons, and the free space within a floor.

pub mod configuration_space;
pub mod dijkstra;
pub mod geodesic;
