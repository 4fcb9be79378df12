//! Classifies files by their names.

/// The extensions of the sidecar files of a Shapefile.
const COMPANIONS: [&str; 7] = ["dbf", "prj", "cpg", "shx", "sbn", "sbx", "qix"];

/// The name without its extension, and the extension, in lower case and without any `.gz`.
pub(crate) fn split(name: &str) -> (String, String) {
    let name = name.to_lowercase();
    let name = name.trim_end_matches(".gz");
    let parts = name.rsplit_once('.').filter(|(_, extension)| !extension.contains(['/', '\\']));
    let (stem, extension) = parts.unwrap_or((name, ""));
    (stem.to_owned(), extension.to_owned())
}

/// Like [`split`], but also without the folders.
pub(crate) fn split_last(name: &str) -> (String, String) {
    split(name.rsplit(['/', '\\']).next().unwrap_or(name))
}

pub(crate) fn is_companion(name: &str) -> bool {
    COMPANIONS.contains(&split(name).1.as_str())
}

/// Whether the name is that of a hidden file or a backup.
pub(crate) fn is_hidden(name: &str) -> bool {
    (name.starts_with('.') && name != "." && name != "..")
        || name == "__MACOSX"
        || name.ends_with('~')
        || name.ends_with(".bak")
}

/// The name without its folders, if a file of an IMDF archive can have it.
pub(crate) fn imdf_name(name: &str) -> Option<&str> {
    let name = name.rsplit(['/', '\\']).next()?;
    (name == "manifest.json" || name.ends_with(".geojson")).then_some(name)
}
