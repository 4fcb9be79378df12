//! Reads every table of features in a GeoPackage.

use crate::file::text::TextFile;
use crate::plan::{Record, Table};
use crate::syntax::well_known;
use roomgraph_geometry::crs::Crs;
use roomgraph_model::source::attributes::Type;
use roomgraph_model::{Error, Place};
use rusqlite::types::ValueRef;
use rusqlite::{Connection, ErrorCode, OpenFlags};

/// A view may be a query that never ends. SQLite may take this many steps for each byte of the
/// file, which is some hundred times what reading tables takes.
const STEPS_PER_BYTE: u64 = 200;
const STEPS_PER_CHECK: u16 = 10_000;

pub(crate) fn read(file: &TextFile) -> Result<Vec<Table<'static>>, Error> {
    let fail = |error: rusqlite::Error| match error.sqlite_error_code() {
        Some(ErrorCode::OperationInterrupted) => {
            file.error("a view of the GeoPackage takes too long; save it as a table")
        }
        _ => file.error(format!("the GeoPackage cannot be read: {error}")),
    };
    let (database, size) = match file.path() {
        Some(path) if path.with_extension("gpkg-wal").exists() => {
            let size = path.metadata().map_or(0, |meta| meta.len());
            (Connection::open_with_flags(path, OpenFlags::SQLITE_OPEN_READ_ONLY), size)
        }
        _ => {
            let bytes = file.bytes()?.into_owned();
            let size = bytes.len() as u64;
            if let Some(whole) = stated_size(&bytes).filter(|&whole| size < whole) {
                let cause =
                    format!("the GeoPackage is cut short: it has {size} of its {whole} bytes");
                return Err(file.error(cause));
            }
            (in_memory(bytes), size)
        }
    };
    let database = database.map_err(fail)?;
    for table in ["gpkg_geometry_columns", "gpkg_spatial_ref_sys"] {
        let query = "SELECT count(*) FROM sqlite_master WHERE name = ?1 COLLATE NOCASE";
        if database.query_row(query, [table], |row| row.get::<_, i64>(0)).map_err(fail)? == 0 {
            return Err(file.error("this SQLite database is no GeoPackage with features"));
        }
    }
    let tables = tables(database, size, file).map_err(fail)?;
    if tables.is_empty() {
        return Err(file.error("the GeoPackage has no table of features"));
    }
    Ok(tables)
}

/// By SQLite's header, whose count of pages holds only while two counters in it agree.
fn stated_size(bytes: &[u8]) -> Option<u64> {
    let header = bytes.get(..100).filter(|header| header[24..28] == header[92..96])?;
    let number = |digits: &[u8]| digits.iter().fold(0, |sum, &byte| sum << 8 | u64::from(byte));
    let page = number(&header[16..18]);
    Some(number(&header[28..32]) * if page == 1 { 1 << 16 } else { page })
}

/// Opening a file in place may leave journal files beside it.
fn in_memory(mut bytes: Vec<u8>) -> rusqlite::Result<Connection> {
    // These two bytes ask for a write-ahead log, which a database in memory cannot have.
    bytes.iter_mut().skip(18).take(2).for_each(|byte| *byte = 1);
    let mut database = Connection::open_in_memory()?;
    database.deserialize_read_exact("main", &bytes[..], bytes.len(), true)?;
    Ok(database)
}

fn tables(
    mut database: Connection,
    size: u64,
    file: &TextFile,
) -> rusqlite::Result<Vec<Table<'static>>> {
    let mut checks = size * STEPS_PER_BYTE / u64::from(STEPS_PER_CHECK);
    let is_spent = move || {
        checks = checks.saturating_sub(1);
        checks == 0
    };
    database.progress_handler(STEPS_PER_CHECK.into(), Some(is_spent))?;
    let mut listing = database.prepare(
        "SELECT table_name, column_name, organization, organization_coordsys_id, definition \
         FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id) ORDER BY table_name",
    )?;
    let table = |row: &rusqlite::Row| {
        let (name, column): (String, String) = (row.get(0)?, row.get(1)?);
        let is_epsg =
            row.get(2).is_ok_and(|authority: String| authority.eq_ignore_ascii_case("epsg"));
        let by_code = row.get(3).ok().filter(|_| is_epsg).map(Crs::epsg);
        // Ids from -1 to 0 stand for systems that are not defined.
        let is_defined = row.get(3).is_ok_and(|code: i64| code > 0);
        let text = row.get(4).ok().filter(|text: &String| !text.eq_ignore_ascii_case("undefined"));
        let table =
            Table::new(file.name.clone(), "GeoPackage").in_system(&text.unwrap_or_default());
        let by_code = by_code.filter(|crs| is_defined && (crs.is_known() || table.crs.is_none()));
        let crs = by_code.or(table.crs.filter(|_| is_defined));
        let records = records(&database, &name, &column)?;
        Ok(Table { layer: Some(name), crs, records, ..table })
    };
    listing.query_map([], table)?.collect()
}

fn records(
    database: &Connection,
    table: &str,
    geometry: &str,
) -> rusqlite::Result<Vec<Record<'static>>> {
    let mut select =
        database.prepare(&format!("SELECT * FROM \"{}\"", table.replace('"', "\"\"")))?;
    let names: Vec<String> = select.column_names().map(str::to_owned).collect();
    let mut listing =
        database.prepare("SELECT name FROM pragma_table_info(?1) WHERE type LIKE 'BOOLEAN'")?;
    let booleans: Vec<String> = listing.query_map([table], |row| row.get(0))?.flatten().collect();
    let (mut rows, mut records) = (select.query([])?, Vec::new());
    while let Some(row) = rows.next()? {
        let mut record =
            Record::new(Place::Feature(records.len()), Err("it has no geometry".to_owned()));
        for (i, name) in names.iter().enumerate() {
            let (kind, value) = match row.get_ref(i)? {
                ValueRef::Blob(blob) if name.eq_ignore_ascii_case(geometry) => {
                    let parsed = without_header(blob).and_then(well_known::binary);
                    record.z = parsed.as_ref().ok().and_then(|parsed| parsed.z);
                    record.geometry = parsed.map(|parsed| parsed.geometry);
                    continue;
                }
                ValueRef::Integer(number) => (Type::Integer, number.to_string()),
                ValueRef::Real(number) => (Type::Real, number.to_string()),
                ValueRef::Text(text) => (Type::Text, String::from_utf8_lossy(text).into_owned()),
                ValueRef::Null | ValueRef::Blob(_) => continue,
            };
            let (kind, typed) = match kind == Type::Integer && booleans.contains(name) {
                true => (Type::Boolean, if value == "0" { "false" } else { "true" }),
                false => (kind, value.as_str()),
            };
            record.typed_attributes.push(name, kind, typed);
            record.attributes.push((name.clone().into(), value.into()));
        }
        records.push(record);
    }
    Ok(records)
}

/// The WKB after the GeoPackage header, whose flags give the size of its envelope.
fn without_header(blob: &[u8]) -> Result<&[u8], String> {
    let start = match blob {
        [b'G', b'P', _, flags, ..] => [8, 40, 56, 56, 72].get(usize::from(flags >> 1 & 7)),
        _ => None,
    };
    start.and_then(|&start| blob.get(start..)).ok_or("its geometry is damaged".to_owned())
}
