//! The options of a conversion.

mod choice;
pub mod placement;
pub mod profile;
mod settings;
mod validation;
pub mod venue;

pub use choice::*;
pub use settings::{CadFloor, Options};
pub use validation::{ANCHORS_NEED_THICK_DOORS, check_layer_name};
