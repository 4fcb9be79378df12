//! Points, segments, boxes, polygons, planes and faces.

pub mod bounds;
pub mod chain;
pub mod curves;
pub mod face;
pub(crate) mod mesh;
pub mod plane;
pub mod polygon;
pub(crate) mod simplify;
pub mod vector;
