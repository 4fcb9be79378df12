//! Where the sides of neighbouring solids face each other.

pub mod adjacency;
pub mod contact;
pub mod outlines;
pub mod side;
pub mod snap;
