//! The columns for the attributes of the sources. Each has one name and one type in all tables.

use super::routing::EDGE_COLUMNS;
use super::table::Value;
use roomgraph_model::options::Graph;
use roomgraph_model::source::attributes::{self, Type, is_reserved_column};
use roomgraph_model::{Code, Diagnostic, IndoorModel, Source};
use rustc_hash::{FxHashMap, FxHashSet};
use std::borrow::Cow;
use std::sync::Arc;

/// SQLite allows 2,000 columns, and PostgreSQL 1,600.
const MAX_COLUMNS: usize = 1500;

pub(super) struct Columns<'a> {
    /// In the order of their names.
    all: Vec<(Cow<'a, str>, Type)>,
    positions: FxHashMap<&'a str, usize>,
    left_out: usize,
}

/// The attribute columns that one table uses.
pub(super) struct Used<'a> {
    columns: &'a Columns<'a>,
    /// Indices into `columns`, in ascending order.
    indices: Vec<usize>,
}

fn attributes(sources: &[Arc<Source>]) -> impl Iterator<Item = (&str, attributes::Value<'_>)> {
    sources.first().into_iter().flat_map(|source| source.attributes.iter())
}

/// A diagnostic if the model has more attributes than a table can have columns.
pub fn losses(model: &IndoorModel) -> Option<Diagnostic> {
    let count = Columns::of(model).left_out;
    let message =
        format!("a table takes {MAX_COLUMNS} attributes, so the rarest are left out: {count}");
    (count > 0).then(|| Diagnostic::new(Code::NotKept, message))
}

impl<'a> Columns<'a> {
    pub fn of(model: &'a IndoorModel) -> Self {
        let cells = model.cells.iter().map(|cell| &cell.sources);
        let sources = cells.chain(model.boundaries.iter().map(|way| &way.sources));
        let mut found: FxHashMap<&str, (Type, usize)> = FxHashMap::default();
        for (name, value) in sources.flat_map(|sources| attributes(sources)) {
            let (kind, count) = found.entry(name).or_insert((value.kind(), 0));
            (*kind, *count) = (kind.join(value.kind()), *count + 1);
        }
        let mut found = Vec::from_iter(found);
        found.sort_unstable_by_key(|(name, (_, count))| (std::cmp::Reverse(*count), *name));
        let left_out = found.drain(MAX_COLUMNS.min(found.len())..).count();
        found.sort_unstable_by_key(|(name, _)| *name);
        // SQL column names are case-insensitive.
        let mut taken = FxHashSet::default();
        let is_of_routing = |name: &str| {
            model.options.graph.contains(&Graph::Routing)
                && EDGE_COLUMNS.iter().any(|(column, _)| column.eq_ignore_ascii_case(name))
        };
        let mut column = |name: &'a str| {
            let first: Cow<str> = if is_reserved_column(name) || is_of_routing(name) {
                format!("source_{name}").into()
            } else {
                name.into()
            };
            let others = (2..).map(|copy| Cow::from(format!("{first}_{copy}")));
            let mut candidates = std::iter::once(first.clone()).chain(others);
            candidates.find(|name| taken.insert(name.to_lowercase())).unwrap_or_default()
        };
        Self {
            all: found.iter().map(|&(name, (kind, _))| (column(name), kind)).collect(),
            positions: found.iter().enumerate().map(|(i, (name, _))| (*name, i)).collect(),
            left_out,
        }
    }

    pub fn used<'t>(
        &'t self,
        rows: impl Iterator<Item = &'t [Arc<Source>]>,
        is_wanted: impl Fn(&str) -> bool,
    ) -> Used<'t> {
        let mut is_used = vec![false; self.all.len()];
        rows.flat_map(attributes)
            .filter(|(name, _)| is_wanted(name))
            .filter_map(|(name, _)| self.positions.get(name))
            .for_each(|&i| is_used[i] = true);
        Used { columns: self, indices: (0..is_used.len()).filter(|&i| is_used[i]).collect() }
    }
}

impl<'a> Used<'a> {
    pub fn columns(&self) -> impl Iterator<Item = (Cow<'a, str>, Type)> {
        self.indices.iter().map(|&i| self.columns.all[i].clone())
    }

    /// Adds a value for each column. Repeated attributes are joined with semicolons.
    pub fn append(&self, sources: &'a [Arc<Source>], values: &mut Vec<Value<'a>>) {
        let first = values.len();
        values.resize(first + self.indices.len(), Value::Null);
        for (name, value) in attributes(sources) {
            let Some(&i) = self.columns.positions.get(name) else { continue };
            let Ok(place) = self.indices.binary_search(&i) else { continue };
            let slot = &mut values[first + place];
            *slot = match (&*slot, self.columns.all[i].1, value) {
                (Value::Text(before), ..) => Value::Text(format!("{before};{value}").into()),
                (.., attributes::Value::Text(text)) => Value::Text(text.into()),
                (_, Type::Integer, attributes::Value::Integer(number)) => Value::Integer(number),
                (_, Type::Real, attributes::Value::Integer(number)) => Value::Real(number as f64),
                (_, Type::Real, attributes::Value::Real(number)) => Value::Real(number),
                (_, Type::Boolean, attributes::Value::Boolean(truth)) => Value::Boolean(truth),
                _ => Value::Text(value.to_string().into()),
            };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::two_rooms;

    #[test]
    fn columns_have_distinct_names_and_one_type() {
        let mut model = two_rooms();
        let given = [
            [("Seats", Type::Integer, "4"), ("name", Type::Text, "x")],
            [("Seats", Type::Real, "2.5"), ("seats", Type::Text, "y")],
        ];
        for (cell, given) in model.cells.iter_mut().zip(given) {
            let attributes = &mut Arc::make_mut(&mut cell.sources[0]).attributes;
            given.into_iter().for_each(|(name, kind, value)| attributes.push(name, kind, value));
        }
        let expected =
            [("Seats", Type::Real), ("source_name", Type::Text), ("seats_2", Type::Text)];
        assert_eq!(Columns::of(&model).all, expected.map(|(name, kind)| (name.into(), kind)));
    }
}
