//! Writes the model, a module for each format. Writers stream, and decide nothing about shapes.

pub mod indoorgml;
mod markup;
pub mod svg;
