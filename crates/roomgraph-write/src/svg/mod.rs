//! SVG pictures: of a model, with a panel for each level, and of a stage's sketch.

pub(crate) mod elements;
mod panel;
mod picture;
mod sheet;
mod sketch;
mod streets;

pub use picture::write;
pub use sketch::write_sketch;
