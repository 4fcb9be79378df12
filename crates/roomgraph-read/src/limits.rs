//! Limits on the size of the input. Each is well above what a real building needs.

/// The size of a file that is held in memory. CityGML is streamed, and has no such limit.
pub(crate) const MAX_BYTES: u64 = 4 << 30;

/// The vertices of one feature, however often its blocks or templates are repeated.
pub(crate) const MAX_FEATURE_VERTICES: usize = 2_000_000;

/// The vertices of one outline or line of a plan.
pub(crate) const MAX_PLAN_VERTICES: usize = 100_000;

/// The cells of a spreadsheet, with the empty ones that have to be held between them.
#[cfg(feature = "spreadsheet")]
pub(crate) const MAX_SHEET_CELLS: usize = 5_000_000;

/// The nesting depth of geometry collections.
pub(crate) const MAX_NESTING: usize = 8;

/// The nesting depth of folders, and of archives.
pub(crate) const MAX_FOLDER_DEPTH: usize = 16;
pub(crate) const MAX_ARCHIVE_DEPTH: usize = 3;

/// The files in one folder or archive.
pub(crate) const MAX_MEMBERS: usize = 100_000;

/// An archive may unpack to this many times its size, and any archive to this many bytes.
const MAX_EXPANSION: u64 = 200;
const FREE_EXPANSION: u64 = 128 << 20;

/// How many bytes an archive of this size may unpack to.
pub(crate) fn unpacked(packed: u64) -> u64 {
    packed.saturating_mul(MAX_EXPANSION).max(FREE_EXPANSION)
}

pub(crate) fn too_much_unpacked(limit: u64) -> String {
    let limit = limit >> 20;
    format!("it unpacks to more than its limit of {limit} MiB; if it is sound, unpack it yourself")
}
