//! Everything that one conversion reads.

use crate::Building;

/// All that is to be converted.
#[derive(Debug, Default)]
pub struct Inputs {
    pub building: Vec<Building>,
    /// The files of further layers, each with its layer's name.
    pub layers: Vec<(String, Building)>,
    pub outdoor: Vec<Building>,
    pub corrections: Vec<crate::source::correction::Correction>,
    pub joins: Vec<crate::source::join::Join>,
}
