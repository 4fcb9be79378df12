//! Writes IndoorGML 2.0, in the draft encodings as XML and as JSON.

mod classes;
pub(super) mod json;
mod layers;
pub(super) mod route;
pub(super) mod xml;
