//! The fixed tolerances of the geometry, in metres.

/// Points closer than this are one point when volumes are combined. Twice the 1 mm to which
/// validators weld vertices, so nothing that we keep apart collapses there.
pub const WELD: f64 = 0.002;

/// A vertex this close to the line through its neighbours adds nothing to the outline.
pub const STRAIGHT: f64 = 0.0005;

/// Surveyed surfaces that should meet miss each other by up to this much.
pub const SURVEY: f64 = 0.01;

/// Outlines that share less than this area (m²) only touch: it is below a disc 1 cm across.
pub const TOUCH_AREA: f64 = 5e-5;

/// The highest step that a person takes without a stair.
pub const STEP: f64 = 0.45;

/// The least height at which a person can stand.
pub const HEADROOM: f64 = 1.8;
