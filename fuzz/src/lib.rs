//! What the fuzz targets share. Any input may fail, but none may panic or hang.

use roomgraph::{Converter, Format, Model, Options};

/// Runs on the fuzzer's own thread, so that coverage follows from the input alone.
pub fn alone() {
    let _ = rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global();
}

/// Converts the bytes, behind a start that sends them to one parser.
pub fn convert(start: &str, bytes: &[u8]) {
    alone();
    let content = if bytes.starts_with(start.as_bytes()) {
        bytes.to_vec()
    } else {
        [start.as_bytes(), bytes].concat()
    };
    if let Ok(model) = Converter::new(Options::default()).bytes("input", content).convert() {
        write(&model);
    }
}

pub fn write(model: &Model) {
    for format in [Format::IndoorGml, Format::IndoorJson, Format::GeoJson, Format::Html] {
        model.write(format, std::io::sink()).expect("a model can be written");
    }
}

/// Checks the bytes as IndoorGML.
pub fn check(bytes: &[u8]) {
    let file = tempfile::NamedTempFile::new().expect("a scratch file");
    std::fs::write(file.path(), bytes).expect("a scratch file");
    let _ = roomgraph::check(file.path());
}
