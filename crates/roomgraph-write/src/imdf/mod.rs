//! Writes an IMDF archive: a manifest, and a GeoJSON file for each type of feature.

mod features;
mod ids;
mod losses;
mod passage_facts;
mod stated;

pub use losses::losses;

use crate::markup::Sink;
use roomgraph_model::IndoorModel;
use roomgraph_model::answers::imdf::{EXTENSION, GENERATOR, ImdfMapping};
use serde_json::json;
use std::io::{self, Cursor, Write};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, DateTime, ZipWriter};

pub fn write(model: &IndoorModel, mapping: &ImdfMapping, out: &mut Sink) -> io::Result<()> {
    let writer = features::Writer::new(model, mapping)?;
    let options = SimpleFileOptions::default()
        .compression_method(CompressionMethod::Deflated)
        .last_modified_time(DateTime::default());
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let created = model.venue.created.as_deref().unwrap_or("1970-01-01T00:00:00Z");
    let manifest = json!({"version": "1.0.0", "created": created, "generated_by": GENERATOR, "language": writer.language, "extensions": [EXTENSION]});
    zip.start_file("manifest.json", options)?;
    writeln!(zip, "{manifest:#}")?;
    for (kind, features) in writer.files() {
        zip.start_file(format!("{kind}.geojson"), options)?;
        let mut file = io::BufWriter::new(&mut zip);
        write!(file, "{{\"type\":\"FeatureCollection\",\"name\":\"{kind}\",\"features\":[")?;
        for (i, (id, geometry, properties)) in features.enumerate() {
            let comma = if i == 0 { "" } else { "," };
            let head = format!("\"id\":\"{id}\",\"type\":\"Feature\",\"feature_type\":\"{kind}\"");
            write!(
                file,
                "{comma}\n{{{head},\"geometry\":{geometry},\"properties\":{properties}}}"
            )?;
        }
        file.write_all(b"\n]}\n")?;
        file.flush()?;
    }
    out.write_all(&zip.finish()?.into_inner())
}
