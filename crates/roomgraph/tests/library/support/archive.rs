//! IMDF archives, as their files.

use super::*;
use serde_json::Value;
use std::collections::BTreeMap;

/// By the name of each without its extension.
pub type Files = BTreeMap<String, Value>;

pub fn placed(mut options: Options) -> Options {
    options.placement.reference_point = Some("0,0=8.4301,49.0952".into());
    let venue = &mut options.imdf;
    [venue.name, venue.category, venue.address, venue.locality, venue.province, venue.country] =
        ["Clinic", "healthcarefacility", "Street 1", "Town", "DE-BW", "DE"]
            .map(|text| Some(text.into()));
    options
}

pub fn archive(model: &Model) -> Vec<u8> {
    let mut bytes = Vec::new();
    model.write(roomgraph::Format::Imdf, &mut bytes).unwrap();
    bytes
}

pub fn unpacked(model: &Model) -> Files {
    let mut zip = zip::ZipArchive::new(std::io::Cursor::new(archive(model))).unwrap();
    let count = zip.len();
    let file = |i| {
        let file = zip.by_index(i).unwrap();
        (
            file.name().unwrap().split('.').next().unwrap().to_owned(),
            serde_json::from_reader(file).unwrap(),
        )
    };
    (0..count).map(file).collect()
}

pub fn checked(files: &Files) -> roomgraph::Verdict {
    let folder = tempfile::tempdir().unwrap();
    for (name, content) in files {
        let extension = if name == "manifest" { "json" } else { "geojson" };
        let text = content.as_str().map_or_else(|| content.to_string(), str::to_owned);
        std::fs::write(folder.path().join(format!("{name}.{extension}")), text).unwrap();
    }
    roomgraph::check(folder.path()).unwrap()
}
