//! What the inputs state, in their own coordinates and with no topology decided.

pub mod assumed;
pub mod attributes;
pub mod building;
pub mod correction;
pub mod document;
pub mod drawing;
pub mod feature_source;
pub mod inputs;
pub mod join;
pub mod kind;
pub mod layer_meaning;
pub mod level;
pub mod role;
pub mod rules;
pub mod site;
pub mod underlay;
