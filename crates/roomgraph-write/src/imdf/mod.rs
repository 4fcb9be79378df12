//! Writes an IMDF archive: a manifest, and a GeoJSON file for each type of feature.

mod features;
mod ids;

use crate::markup::Sink;
use roomgraph_model::answers::imdf::{GENERATOR, ImdfMapping};
use roomgraph_model::{Assumed, Cell, CellKind, Code, Diagnostic, Fact, IndoorModel};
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
    let manifest = json!({"version": "1.0.0", "created": created, "generated_by": GENERATOR, "language": writer.language});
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

/// A diagnostic for each kind of information that the archive cannot represent.
pub fn losses(model: &IndoorModel) -> Vec<Diagnostic> {
    let cells = model.cells.iter().map(|cell| &cell.sources);
    let sources = cells.chain(model.boundaries.iter().map(|way| &way.sources));
    let mut rules = sources.flatten().filter_map(|source| source.rules.as_deref());
    let has_access_rules = rules.any(|rules| {
        rules.hours.is_some()
            || rules.slope.is_some()
            || rules.wheelchair.is_some()
            || rules.step.is_some()
    });
    let is_assumed = |facts: Assumed| facts.contains(Fact::Door) || facts.contains(Fact::Stairs);
    let has_assumed_ways = model.connections.iter().any(|way| is_assumed(way.assumed));
    let is_thematic = |cell: &Cell| matches!(cell.kind, CellKind::Zone | CellKind::Object);
    let lost = [
        ("further layers", model.cells.iter().any(is_thematic)),
        ("which doors and stairs are assumed to exist", has_assumed_ways),
        ("the parts of corridors", model.cells.iter().any(|cell| cell.part.is_some())),
        ("obstacles within rooms", model.cells.iter().any(|cell| cell.free_floor.is_some())),
        ("opening hours, slopes and what is unfit for wheelchairs", has_access_rules),
    ];
    let note = |(what, _): (&str, bool)| {
        Diagnostic::new(Code::NotKept, format!("the IMDF archive does not hold {what}"))
    };
    lost.into_iter().filter(|(_, is_lost)| *is_lost).map(note).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::two_rooms;

    #[test]
    fn only_what_the_model_has_is_reported_as_lost() {
        let mut model = two_rooms();
        assert!(losses(&model).is_empty());
        model.cells[1].kind = CellKind::Zone;
        assert_eq!(losses(&model)[0].message, "the IMDF archive does not hold further layers");
    }
}
