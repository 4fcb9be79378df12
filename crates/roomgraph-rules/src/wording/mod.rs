//! The wording of directions. `route` and the page's script both build their steps from this.

mod phrases;
mod signs;

pub use phrases::{PHRASES, Phrase};
pub use signs::{display_name, is_same_name, signed_level};

/// A sideways deviation of less than this (m), as at a jamb or a column, is not a turn.
pub const MAX_SWERVE: f64 = 0.9;

/// A change of heading by more than this (degrees) is a turn.
pub const MIN_TURN: f64 = 45.0;

/// A shorter walk than this (m) gets no step of its own.
pub const MIN_WALK: f64 = 0.25;
