//! What all tables have in common: their first columns, their row ids and the attribute columns.

use super::attributes::Columns;
use super::routing::Routing;
use super::table::{Row, Table, Value, optional, real, reference, text};
use crate::id::{Id, Ids};
use crate::markup::text_of;
use roomgraph_model::indoor::Keys;
use roomgraph_model::source::attributes::Type;
use roomgraph_model::{Cell, IndoorModel, Source};
use roomgraph_rules::names::keys;
use std::borrow::Cow;
use std::sync::Arc;

/// The first columns of every table.
const COMMON: [(&str, Type); 8] = [
    ("id", Type::Integer),
    ("gml_id", Type::Text),
    ("layer", Type::Text),
    ("type", Type::Text),
    ("ref", Type::Text),
    ("name", Type::Text),
    ("level", Type::Text),
    ("ordinal", Type::Real),
];

pub(super) const ASSUMED: (&str, Type) = ("assumed", Type::Text);

/// Makes the tables of a model.
pub(crate) struct Tables<'a> {
    pub(super) model: &'a IndoorModel,
    pub(super) keys: Cow<'a, Keys>,
    pub(super) ids: Ids<'a>,
    pub(crate) routing: Option<Routing<'a>>,
    attributes: Columns<'a>,
    /// For each layer, the number of nodes in all earlier layers.
    nodes_before: Vec<usize>,
}

impl<'a> Tables<'a> {
    pub fn of(model: &'a IndoorModel) -> Self {
        let counts = model.layers.iter().map(|layer| layer.nodes.len());
        let nodes_before =
            counts.scan(0, |sum, count| Some(std::mem::replace(sum, *sum + count))).collect();
        let (keys, attributes) = rayon::join(|| keys::of(model), || Columns::of(model));
        Self {
            model,
            keys,
            ids: Ids::of(model),
            routing: Routing::of(model),
            attributes,
            nodes_before,
        }
    }

    /// The `id` of a row: its stable number if the model has those, or else one more than `before`.
    pub(super) fn id(&self, before: usize, stable: u64) -> Value<'static> {
        Value::Integer(if self.ids.are_stable() { stable as i64 } else { before as i64 + 1 })
    }

    pub(super) fn node_id(&self, layer: usize, node: usize) -> Value<'static> {
        self.id(self.nodes_before[layer] + node, self.ids.node(layer, node).number())
    }

    /// The first columns of a row that stands for a cell.
    pub(super) fn of_cell<'t>(
        &self,
        before: usize,
        id: Id,
        layer: &'t str,
        cell: &'t Cell,
    ) -> Vec<Value<'t>> {
        vec![
            self.id(before, id.number()),
            text(text_of(id)),
            text(layer),
            text(cell.kind.name()),
            reference(&cell.sources),
            optional(cell.title()),
            text(&*cell.level.label),
            real(cell.level.ordinal),
        ]
    }

    /// `row` takes the position of an item, and gives the values of [`COMMON`], of `columns`, and its
    /// key. `sources` gives the features whose attributes follow those.
    pub(super) fn table<'t, T: Sync + 't>(
        &'t self,
        [name, geometry]: [&'static str; 2],
        columns: &[(&'static str, Type)],
        items: Vec<T>,
        sources: impl Fn(&T) -> &'t [Arc<Source>] + Sync + 't,
        row: impl Fn(usize, &T) -> Row<'t> + Sync + 't,
    ) -> Table<'t> {
        self.table_of([name, geometry], columns, items, sources, |_| true, row)
    }

    /// Like [`Self::table`], but only with the attributes whose names are wanted.
    pub(super) fn table_of<'t, T: Sync + 't>(
        &'t self,
        [name, geometry]: [&'static str; 2],
        columns: &[(&'static str, Type)],
        items: Vec<T>,
        sources: impl Fn(&T) -> &'t [Arc<Source>] + Sync + 't,
        is_wanted: impl Fn(&str) -> bool,
        row: impl Fn(usize, &T) -> Row<'t> + Sync + 't,
    ) -> Table<'t> {
        let built_in = [&COMMON, columns, &[("key", Type::Text)]].concat();
        let used = self.attributes.used(items.iter().map(&sources), is_wanted);
        let rename = |(name, kind): (Cow<'t, str>, Type)| {
            let is_taken = built_in.iter().any(|(taken, _)| taken.eq_ignore_ascii_case(&name));
            (if is_taken { format!("source_{name}").into() } else { name }, kind)
        };
        let fixed = built_in.iter().map(|&(name, kind)| (name.into(), kind));
        Table {
            name,
            geometry,
            columns: fixed.chain(used.columns().map(rename)).collect(),
            built_in: built_in.len(),
            count: items.len(),
            row: Box::new(move |i| {
                let mut row = row(i, &items[i]);
                used.append(sources(&items[i]), &mut row.values);
                row
            }),
        }
    }
}
