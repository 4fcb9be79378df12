//! What a path refers to.

use same_file::Handle;
use std::fs;
use std::path::Path;

/// The path that stands for the standard input.
pub(crate) const STDIN: &str = "-";

/// Whether the path is a device or pipe, such as `/dev/null`, which must not be replaced.
pub(crate) fn is_device(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|meta| !meta.is_file() && !meta.is_dir())
}

/// Whether two paths lead to one regular file. Nothing else is opened, as opening a pipe may block.
pub(crate) fn is_same_file(a: &Path, b: &Path) -> bool {
    a.is_file() && b.is_file() && same_file::is_same_file(a, b).unwrap_or(false)
}

/// Whether the standard input is redirected from this file.
pub(crate) fn is_stdin(path: &Path) -> bool {
    let is_redirected = |file| Handle::stdin().is_ok_and(|stdin| stdin == file);
    path.is_file() && Handle::from_path(path).is_ok_and(is_redirected)
}

/// Whether the name ends in `.gz`.
pub(crate) fn is_packed(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"))
}
