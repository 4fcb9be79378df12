//! The tolerances that several algorithms share, in metres unless stated otherwise. A threshold
//! that only one algorithm uses is a named constant at the top of its file.

/// Points closer than this are merged when volumes are combined. It is twice the validators'
/// distance, so that points which are distinct here stay distinct there.
pub const WELD: f64 = 2.0 * VALIDATOR_WELD;

/// Validators such as val3dity merge vertices that are closer than this.
pub const VALIDATOR_WELD: f64 = 0.001;

/// Output coordinates are rounded to this many steps per unit: four decimals.
pub const OUTPUT_PRECISION: f64 = 1e4;

/// A difference of less than a micrometre, or a microsecond, has no physical meaning.
pub const NEGLIGIBLE: f64 = 1e-6;

/// Rounding may put a point that is closer than this to an edge on either side of it.
pub const ON_EDGE: f64 = 1e-7;

/// Lengths, angles (rad) and cross products that differ by less than this differ only by rounding.
pub const EPSILON: f64 = 1e-9;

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
