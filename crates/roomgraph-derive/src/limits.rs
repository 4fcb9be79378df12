//! The sizes, in metres, by which several stages judge a building. Those that users may need to
//! change are in [`roomgraph_model::Options`].

/// The narrowest gap that a person walks through.
pub const PASSAGE: f64 = 0.5;

/// The lowest opening that a person stoops through.
pub const STOOP: f64 = 1.2;

/// Floors closer in height than this are one floor with a few steps in it.
pub const SAME_FLOOR: f64 = 1.2;

/// Faces that oppose each other over less than this only meet at a corner.
pub const CONTACT: f64 = 0.1;

/// The thickest floor build-up between stacked rooms, suspended ceiling included.
pub const MAX_SLAB: f64 = 1.5;

/// The slab left between the storeys of a plan that gives no room heights.
pub const SLAB: f64 = 0.3;

/// The thickness of a wall that has to be made where the building shows none.
pub const WALL: f64 = 0.2;

/// The size of a door that is given as a point.
pub const DOOR_WIDTH: f64 = 0.9;
pub const DOOR_HEIGHT: f64 = 2.1;

/// The smallest floor (m²) that is worth a cell when it is left over from a cut.
pub const SCRAP_AREA: f64 = 0.25;
