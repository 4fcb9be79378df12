//! Chooses the writer of a format, and replaces files atomically.

pub(crate) mod format;
pub(crate) mod outputs;
pub(crate) mod page;
mod part_file;
pub(crate) mod paths;
