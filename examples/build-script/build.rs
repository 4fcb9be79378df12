//! Converts the folder `plan` whenever a file in it changes.

use std::path::PathBuf;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let model = roomgraph::convert("plan")?;
    for file in model.files_read() {
        println!("cargo::rerun-if-changed={}", file.display());
    }
    for note in &model.report().diagnostics {
        if note.severity == roomgraph::Severity::Warning {
            println!("cargo::warning={note}");
        }
    }
    Ok(model.save(PathBuf::from(std::env::var("OUT_DIR")?).join("network.gml"))?)
}
