//! The names of rooms and doors: their keys, their stable ids, and what a name that a user types means.

pub mod fingerprints;
pub mod handles;
pub mod keys;
pub mod resolver;
pub mod stable_ids;
