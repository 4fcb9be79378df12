//! Reads Shapefiles. A faulty shape is reported by its place, without failing the file.

mod dbase;
mod shapes;

use crate::file::text::TextFile;
use crate::plan::{Record, Table};
use roomgraph_model::{Code, Diagnostic, Error, Options, Place};

/// The companions are the `.dbf`, `.prj` and `.cpg` files.
pub(crate) fn read(
    file: &TextFile,
    [dbf, prj, cpg]: [Option<&TextFile>; 3],
    options: &Options,
) -> Result<Table<'static>, Error> {
    let mut table = Table::new(file.name.clone(), "Shapefile");
    let shapes = shapes::read(file)?;
    let declared = cpg.and_then(|cpg| crate::file::encoding::named(&cpg.start()));
    let rows = match dbf {
        Some(dbf) => dbase::read(dbf, declared, options, &mut table.notes)?,
        None => {
            let message = "its .dbf file is missing, so its shapes have no attributes";
            table.notes.push(Diagnostic::new(Code::BadValue, message).in_file(&file.name));
            vec![Some(Default::default()); shapes.len()]
        }
    };
    if rows.len() != shapes.len() {
        return Err(file.error(format!(
            "it has {} shapes, but its .dbf file has {} rows; they do not belong together",
            shapes.len(),
            rows.len()
        )));
    }
    let record = |(i, ((geometry, z), row)): (usize, (_, Option<_>))| {
        let (attributes, typed_attributes) = row?;
        Some(Record { attributes, typed_attributes, z, ..Record::new(Place::Feature(i), geometry) })
    };
    let records = shapes.into_iter().zip(rows).enumerate().filter_map(record).collect();
    Ok(Table { records, ..table }.in_system(&prj.map(TextFile::start).unwrap_or_default()))
}
