//! The tables in memory, column by column, for data frames.

use super::Subject;
use super::tables::{Table, Tables, Value, sql_type};
use roomgraph_model::IndoorModel;
use roomgraph_model::answers::location::rounded;

/// A value that is not null.
pub enum Field {
    Integer(i64),
    Real(f64),
    Boolean(bool),
    Text(String),
}

/// One table, with the values that the GeoPackage output has.
#[derive(Default)]
pub struct Columns {
    /// The name, the SQL type and the values of each column.
    pub columns: Vec<(String, &'static str, Vec<Option<Field>>)>,
    /// `Point`, `LineString` or `Polygon`.
    pub geometry: &'static str,
    /// For each point, line or closed ring: its row, and x, y and z of each vertex in turn.
    pub parts: Vec<(usize, Vec<f64>)>,
    /// An authority's code or well-known text; none for local coordinates.
    pub crs: Option<String>,
}

/// The tables with these names, such as `cell` or `edge`. An unknown name gives no columns.
pub fn of(model: &IndoorModel, subject: Subject, names: &[String]) -> Vec<Columns> {
    let tables = Tables::of(model);
    let all = tables.all(subject);
    let find = |name: &String| all.iter().find(|table| table.name == name);
    let columns = |table| fill(model, table);
    names.iter().map(|name| find(name).map(columns).unwrap_or_default()).collect()
}

fn fill(model: &IndoorModel, table: &Table) -> Columns {
    let empty =
        table.columns.iter().map(|(name, kind)| (name.to_string(), sql_type(*kind), vec![]));
    let (mut columns, mut parts) = (Vec::from_iter(empty), Vec::new());
    for (i, row) in (0..table.count).map(&table.row).enumerate() {
        for ((.., values), value) in columns.iter_mut().zip(row.values) {
            values.push(match value {
                Value::Integer(number) => Some(Field::Integer(number)),
                Value::Real(number) => Some(Field::Real(number)),
                Value::Boolean(truth) => Some(Field::Boolean(truth)),
                Value::Text(text) => Some(Field::Text(text.into_owned())),
                Value::Null => None,
            });
        }
        for part in row.geometry {
            let world = part.into_iter().flat_map(|point| model.frame.to_world(point).to_array());
            parts.push((i, world.map(|value| rounded(value, 4)).collect()));
        }
    }
    let crs = model.frame.crs.as_ref().and_then(|crs| match crs.registered() {
        Some((authority, code)) if crs.own_wkt().is_none() => Some(format!("{authority}:{code}")),
        _ => crs.wkt().filter(|_| crs.is_known()).map(str::to_owned),
    });
    Columns { columns, geometry: table.geometry, parts, crs }
}
