//! The sizes of people and of ordinary building parts, in metres, that several stages use. Those
//! that users may need to change are in [`crate::Options`].

/// The narrowest gap that a person walks through.
pub const PASSAGE: f64 = 0.5;

/// The lowest opening that a person stoops through.
pub const STOOP: f64 = 1.2;

/// Faces that oppose each other over less than this only meet at a corner.
pub const CONTACT: f64 = 0.1;

/// The thickest floor build-up between stacked rooms, suspended ceiling included.
pub const MAX_SLAB: f64 = 1.5;

/// The slab left over a room that states no height.
pub const SLAB: f64 = 0.3;

/// The size of a door that states none.
pub const DOOR_WIDTH: f64 = 0.9;
pub const DOOR_HEIGHT: f64 = 2.1;

/// No wall has a greater mean width. A polygon that is called a wall and is wider is the outline of
/// a whole floor.
pub const WIDEST_WALL: f64 = 1.5;

/// Between floors that differ by no more than this, a few steps are taken for granted.
pub const UNDRAWN_STEPS: f64 = 1.2;
