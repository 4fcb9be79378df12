//! The model as tables, which each format for GIS writes in its own way.
//!
//! No two rows of any tables have the same `id`. Each layer has its own nodes, so no edge leads from
//! one layer into another.

mod analysis;
mod attributes;
mod building;
mod companions;

pub use attributes::losses;

use super::Subject;
use crate::id::{Id, Ids};
use crate::markup::text_of;
use attributes::Columns;
use roomgraph_geometry::Xyz;
use roomgraph_model::answers::location::rounded;
use roomgraph_model::indoor::Keys;
pub(super) use roomgraph_model::source::attributes::Type;
use roomgraph_model::{Assumed, Cell, IndoorModel, Source};
use roomgraph_rules::names::keys;
use std::borrow::Cow;
use std::sync::Arc;

#[derive(Clone)]
pub(super) enum Value<'a> {
    Integer(i64),
    Real(f64),
    Boolean(bool),
    Text(Cow<'a, str>),
    Null,
}

pub(super) struct Row<'a> {
    pub values: Vec<Value<'a>>,
    /// A point, a line, or closed rings; or nothing.
    pub geometry: Vec<Vec<Xyz>>,
}

pub(super) struct Table<'a> {
    /// What each row is, such as `node`.
    pub name: &'static str,
    /// `Point`, `LineString` or `Polygon`.
    pub geometry: &'static str,
    pub columns: Vec<(Cow<'a, str>, Type)>,
    /// So many of the columns are ours. The attributes of the sources follow.
    pub own: usize,
    pub count: usize,
    pub row: Box<dyn Fn(usize) -> Row<'a> + Sync + 'a>,
}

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

const ASSUMED: (&str, Type) = ("assumed", Type::Text);

/// Makes the tables of a model.
pub(super) struct Tables<'a> {
    model: &'a IndoorModel,
    keys: Cow<'a, Keys>,
    ids: Ids<'a>,
    attributes: Columns<'a>,
    /// For each layer, the number of the nodes before its own.
    nodes_before: Vec<usize>,
}

fn text<'a>(text: impl Into<Cow<'a, str>>) -> Value<'a> {
    Value::Text(text.into())
}

fn optional<'a>(value: Option<impl Into<Cow<'a, str>>>) -> Value<'a> {
    value.map_or(Value::Null, text)
}

fn real<'a>(value: f64) -> Value<'a> {
    Value::Real(rounded(value, 4))
}

fn assumed<'a>(facts: Assumed) -> Value<'a> {
    text(if facts.is_empty() { String::new() } else { facts.to_string() })
}

fn reference(sources: &[Arc<Source>]) -> Value<'_> {
    optional(sources.first().and_then(|source| source.id.as_deref()))
}

impl<'a> Tables<'a> {
    pub fn of(model: &'a IndoorModel) -> Self {
        let counts = model.layers.iter().map(|layer| layer.nodes.len());
        let nodes_before =
            counts.scan(0, |sum, count| Some(std::mem::replace(sum, *sum + count))).collect();
        let (keys, attributes) = rayon::join(|| keys::of(model), || Columns::of(model));
        Self { model, keys, ids: Ids::of(model), attributes, nodes_before }
    }

    /// The nodes and the edges.
    pub fn graph(&self) -> [Table<'_>; 2] {
        let nodes = self.nodes();
        let edges = self.edges(nodes.count);
        [nodes, edges]
    }

    /// In the order in which viewers are to draw them.
    pub fn all<'t>(&'t self, subject: Subject<'t>) -> Vec<Table<'t>> {
        let diagnostics = match subject {
            Subject::Model(diagnostics) => diagnostics,
            Subject::Analysis(analysis) => return self.analysis(analysis),
        };
        let [nodes, edges] = self.graph();
        let mut count = nodes.count + edges.count;
        let [cells, doors, links, anchors] = [Self::cells, Self::doors, Self::links, Self::anchors]
            .map(|table| {
                let table = table(self, count);
                count += table.count;
                table
            });
        vec![cells, doors, edges, nodes, links, anchors, self.diagnostics(diagnostics, count)]
    }

    /// The `id` of the row that has so many before it.
    fn id(&self, before: usize, stable: u64) -> Value<'static> {
        Value::Integer(if self.ids.are_stable() { stable as i64 } else { before as i64 + 1 })
    }

    fn node_id(&self, layer: usize, node: usize) -> Value<'static> {
        self.id(self.nodes_before[layer] + node, self.ids.node(layer, node).number())
    }

    /// The first columns of a row that stands for a cell.
    fn of_cell<'t>(&self, before: usize, id: Id, layer: &'t str, cell: &'t Cell) -> Vec<Value<'t>> {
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
    fn table<'t, T: Sync + 't>(
        &'t self,
        [name, geometry]: [&'static str; 2],
        columns: &[(&'static str, Type)],
        items: Vec<T>,
        sources: impl Fn(&T) -> &'t [Arc<Source>] + Sync + 't,
        row: impl Fn(usize, &T) -> Row<'t> + Sync + 't,
    ) -> Table<'t> {
        self.table_of([name, geometry], columns, items, sources, |_| true, row)
    }

    /// The same, with only the attributes whose names are wanted.
    fn table_of<'t, T: Sync + 't>(
        &'t self,
        [name, geometry]: [&'static str; 2],
        columns: &[(&'static str, Type)],
        items: Vec<T>,
        sources: impl Fn(&T) -> &'t [Arc<Source>] + Sync + 't,
        is_wanted: impl Fn(&str) -> bool,
        row: impl Fn(usize, &T) -> Row<'t> + Sync + 't,
    ) -> Table<'t> {
        let own = [&COMMON, columns, &[("key", Type::Text)]].concat();
        let used = self.attributes.used(items.iter().map(&sources), is_wanted);
        let apart = |(name, kind): (Cow<'t, str>, Type)| match own
            .iter()
            .any(|(ours, _)| ours.eq_ignore_ascii_case(&name))
        {
            true => (format!("source_{name}").into(), kind),
            false => (name, kind),
        };
        let columns =
            own.iter().map(|&(name, kind)| (name.into(), kind)).chain(used.columns().map(apart));
        Table {
            name,
            geometry,
            columns: columns.collect(),
            own: own.len(),
            count: items.len(),
            row: Box::new(move |i| {
                let mut row = row(i, &items[i]);
                used.append(sources(&items[i]), &mut row.values);
                row
            }),
        }
    }
}
