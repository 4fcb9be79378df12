//! Everything that goes into a conversion: inputs, options and corrections.

pub(crate) mod config;
pub(crate) mod converter;
pub(crate) mod correction;
pub(crate) mod corrections_file;
pub(crate) mod explain;
pub(crate) mod feature;
pub(crate) mod info;
mod keys;
