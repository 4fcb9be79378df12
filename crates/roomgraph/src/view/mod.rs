//! Read-only views of a derived model, in the output's coordinates.

pub(crate) mod boundary;
pub(crate) mod cell;
pub(crate) mod connection;
pub(crate) mod geometry;
pub(crate) mod layer;
pub(crate) mod model;
pub(crate) mod report;
