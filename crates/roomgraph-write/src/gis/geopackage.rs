//! The tables as a GeoPackage 1.3, in the output's coordinate system.

use super::qgis;
use super::tables::{Subject, Table, Tables, Type, Value, sql_type};
use crate::markup::Sink;
use geozero::wkb::{WkbDialect, WkbWriter};
use geozero::{CoordDimensions, GeomProcessor};
use roomgraph_geometry::crs::Crs;
use roomgraph_geometry::{Bounds, Xyz};
use roomgraph_model::IndoorModel;
use roomgraph_model::answers::location::rounded;
use rusqlite::Error::ToSqlConversionFailure;
use rusqlite::types::Value as Sql;
use rusqlite::{Connection, params, params_from_iter};
use std::borrow::Cow;
use std::io;

/// The `srs_id` of an undefined Cartesian CRS.
const LOCAL: i32 = -1;

/// The `srs_id` of a CRS that has a WKT definition but no registered code.
const CUSTOM: i32 = 100_000;

const SCHEMA: &str = "
    PRAGMA application_id = 0x47504B47;
    PRAGMA user_version = 10300;
    CREATE TABLE gpkg_spatial_ref_sys (
        srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
        organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
    CREATE TABLE gpkg_contents (
        table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE,
        description TEXT DEFAULT '',
        last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
        min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE,
        srs_id INTEGER REFERENCES gpkg_spatial_ref_sys (srs_id));
    CREATE TABLE gpkg_geometry_columns (
        table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents (table_name),
        column_name TEXT NOT NULL, geometry_type_name TEXT NOT NULL,
        srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys (srs_id),
        z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name));
    INSERT INTO gpkg_spatial_ref_sys VALUES
        ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', NULL),
        ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', NULL);
    CREATE TABLE layer_styles (
        id INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, f_table_catalog TEXT, f_table_schema TEXT,
        f_table_name TEXT, f_geometry_column TEXT, styleName TEXT, styleQML TEXT, styleSLD TEXT,
        useAsDefault BOOLEAN, description TEXT, owner TEXT, ui TEXT, update_time DATETIME);";

/// QGIS looks in this table for the style of each layer. It is not among the contents, where programs
/// expect only features.
const ADD_STYLE: &str = "INSERT INTO layer_styles VALUES
    (NULL, '', '', ?1, 'geom', 'roomgraph', ?2, '', 1, '', '', NULL, '1970-01-01T00:00:00.000Z')";

pub fn write(model: &IndoorModel, subject: Subject, out: &mut Sink) -> io::Result<()> {
    let mut database = database(model, subject).map_err(io::Error::other)?;
    out.write_all(&database.serialize("main").map_err(io::Error::other)?)
}

fn database(model: &IndoorModel, subject: Subject) -> rusqlite::Result<Connection> {
    let database = Connection::open_in_memory()?;
    database.execute_batch(SCHEMA)?;
    database.execute_batch("BEGIN")?;
    add_system(&database, &Crs::epsg(4326))?;
    let system = model.frame.crs.as_ref().map_or(Ok(LOCAL), |crs| add_system(&database, crs))?;
    let tables = Tables::of(model);
    for table in tables.all(subject).iter().filter(|table| table.count > 0 || table.name == "edge")
    {
        fill(&database, model, table, system)?;
        if let Some(style) = qgis::style(model, subject, table) {
            database.execute(ADD_STYLE, params![format!("{}s", table.name), style])?;
        }
    }
    database.execute_batch("COMMIT")?;
    Ok(database)
}

/// Returns the `srs_id`. If we have no WKT for a registered code, readers look the code up themselves.
fn add_system(database: &Connection, crs: &Crs) -> rusqlite::Result<i32> {
    let (organization, id) = match crs.registered() {
        Some((authority, code)) if crs.own_wkt().is_none() => (authority, code as i32),
        _ if crs.is_known() => ("NONE", CUSTOM),
        _ => return Ok(LOCAL),
    };
    let definition = crs.wkt().unwrap_or("undefined");
    let name = definition.split('"').nth(1).unwrap_or(&crs.name);
    let insert = "INSERT OR IGNORE INTO gpkg_spatial_ref_sys VALUES (?1, ?2, ?3, ?2, ?4, NULL)";
    database.execute(insert, params![name, id, organization, definition]).map(|_| id)
}

fn fill(
    database: &Connection,
    model: &IndoorModel,
    table: &Table,
    system: i32,
) -> rusqlite::Result<()> {
    let (name, geometry) = (format!("{}s", table.name), table.geometry.to_uppercase());
    let column = |(name, kind): &(Cow<str>, Type)| {
        let kind = match kind {
            Type::Integer if name == "id" => "INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL",
            _ => sql_type(*kind),
        };
        format!("\"{}\" {kind}", name.replace('"', "\"\""))
    };
    let columns: Vec<String> = table.columns.iter().map(column).collect();
    database
        .execute_batch(&format!("CREATE TABLE {name} ({}, geom {geometry})", columns.join(", ")))?;
    let mut insert = database
        .prepare(&format!("INSERT INTO {name} VALUES ({}?)", "?, ".repeat(columns.len())))?;
    let mut bounds = Bounds::EMPTY;
    for mut row in (0..table.count).map(&table.row) {
        for point in row.geometry.iter_mut().flatten() {
            let [x, y, z] = model.frame.to_world(*point).to_array().map(|v| rounded(v, 4));
            *point = Xyz::new(x, y, z);
        }
        bounds = bounds.join(Bounds::of(row.geometry.iter().flatten().copied()));
        let values = row.values.into_iter().map(|value| match value {
            Value::Integer(number) => Sql::Integer(number),
            Value::Boolean(truth) => Sql::Integer(truth.into()),
            Value::Real(number) => Sql::Real(number),
            Value::Text(text) => Sql::Text(text.into_owned()),
            Value::Null => Sql::Null,
        });
        let shape = (!row.geometry.is_empty()).then(|| blob(table.geometry, &row.geometry, system));
        let shape = shape.transpose().map_err(|error| ToSqlConversionFailure(error.into()))?;
        insert.execute(params_from_iter(values.chain([shape.map_or(Sql::Null, Sql::Blob)])))?;
    }
    let [x0, y0, x1, y1] = [bounds.min.x, bounds.min.y, bounds.max.x, bounds.max.y]
        .map(|v| v.is_finite().then_some(v));
    // The clock is never read, so that the same input gives the same bytes.
    let contents = "INSERT INTO gpkg_contents VALUES (?1, 'features', ?1, '', '1970-01-01T00:00:00.000Z', ?2, ?3, ?4, ?5, ?6)";
    database.execute(contents, params![name, x0, y0, x1, y1, system])?;
    let column = "INSERT INTO gpkg_geometry_columns VALUES (?1, 'geom', ?2, ?3, 1, 0)";
    database.execute(column, params![name, geometry, system]).map(drop)
}

/// A GeoPackage geometry: a header without an envelope, and then WKB with heights.
fn blob(kind: &str, lines: &[Vec<Xyz>], system: i32) -> geozero::error::Result<Vec<u8>> {
    let (mut bytes, xyz) = (Vec::new(), CoordDimensions::xyz());
    let mut wkb =
        WkbWriter::with_opts(&mut bytes, WkbDialect::Geopackage, xyz, Some(system), vec![]);
    match kind {
        "Point" => wkb.point_begin(0)?,
        "Polygon" => wkb.polygon_begin(true, lines.len(), 0)?,
        _ => {}
    }
    for (i, line) in lines.iter().enumerate() {
        if kind != "Point" {
            wkb.linestring_begin(kind == "LineString", line.len(), i)?;
        }
        for (k, point) in line.iter().enumerate() {
            wkb.coordinate(point.x, point.y, Some(point.z), None, None, None, k)?;
        }
    }
    // This dialect has no closing bytes, so the geometry needs no end.
    Ok(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_geometry_has_a_header_its_type_and_its_counts() {
        let at = Xyz::new(1.0, 2.0, 3.0);
        let position = [1f64, 2.0, 3.0].map(f64::to_le_bytes).concat();
        let expected = |counts: &[u32], points: usize| {
            let counts = Vec::from_iter(counts.iter().flat_map(|count| count.to_le_bytes()));
            [&b"GP\0\x01\xe6\x10\0\0\x01"[..], &counts, &position.repeat(points)].concat()
        };
        assert_eq!(blob("Point", &[vec![at]], 4326).unwrap(), expected(&[1001], 1));
        assert_eq!(blob("LineString", &[vec![at; 2]], 4326).unwrap(), expected(&[1002, 2], 2));
        assert_eq!(blob("Polygon", &[vec![at; 4]], 4326).unwrap(), expected(&[1003, 1, 4], 4));
    }
}
