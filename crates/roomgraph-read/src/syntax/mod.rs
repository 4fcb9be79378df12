//! Parsers that several formats share: JSON, XML, GML geometry, WKT, WKB and delimited text.

pub(crate) mod gml;
pub(crate) mod grid;
pub(crate) mod json;

pub(crate) mod well_known;
pub(crate) mod xml;
