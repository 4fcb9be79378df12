//! Code that several stages use. It depends on no stage.

pub mod adjacency;
pub mod boundaries;
pub mod causes;
pub mod cells;
pub mod connections;
pub mod doubts;
pub mod features;
pub mod ground;
mod mends;
pub mod nearby;
mod reach;
pub mod spatial_index;
pub mod spots;
pub mod trust;
pub mod units;
pub mod waypoints;
