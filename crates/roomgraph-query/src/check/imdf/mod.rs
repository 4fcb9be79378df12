//! Validates an IMDF archive by the rules of IMDF 1.0.3, under the specification's names for them.

mod archive;
mod buildings;
mod geojson;
mod geometry;
mod neighbours;
mod peers;
mod shapes;
mod structure;
mod types;
mod values;

pub use archive::Findings;

use serde_json::Value;
use std::time::UNIX_EPOCH;

/// `files` has the name of each file, and either its content or the reason that it is unreadable.
pub fn findings(files: &[(String, Result<Value, String>)], tolerance: f64) -> Findings {
    let mut found = Findings::default();
    let archive = structure::read(files, &mut found.faults);
    let now = UNIX_EPOCH.elapsed().unwrap_or_default().as_secs() as i64;
    values::check(&archive, now, &mut found);
    peers::check(&archive, &mut found);
    let shapes = shapes::Shapes::read(&archive, tolerance, &mut found);
    shapes.check(&mut found);
    neighbours::check(&shapes, &mut found);
    buildings::check(&shapes, &mut found);
    found.units = archive.all("Unit").count();
    for list in [&mut found.faults, &mut found.warnings] {
        list.sort_by(|a, b| (a.code, &a.rule).cmp(&(b.code, &b.rule)));
    }
    found
}
