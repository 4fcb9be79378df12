//! Finds the files to read in folders and archives, and detects the format of each.

pub(crate) mod damaged;
pub(crate) mod files;
pub(crate) mod format;
pub(crate) mod imdf_archive;
pub(crate) mod own_output;
