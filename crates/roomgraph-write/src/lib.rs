//! Writes the model, with a module for each format. Writers stream their output, and make no
//! decisions about geometry or topology.

pub mod gis;
pub mod gltf;
pub mod html;
mod id;
pub mod imdf;
pub mod indoorgml;
pub mod json;
pub mod location;
mod markup;
pub mod osm;
mod overlay;
mod palette;
#[cfg(test)]
mod samples;
pub mod svg;

pub use overlay::Overlay;
