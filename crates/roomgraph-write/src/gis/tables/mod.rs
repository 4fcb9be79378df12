//! The model as tables, which each GIS format writes in its own way.
//!
//! A row's `id` is unique across all tables. Each layer has its own nodes, so no edge leads from one
//! layer into another.

mod analysis;
mod attributes;
mod builder;
mod building;
mod companions;
mod routing;
mod table;

pub use attributes::losses;
pub(super) use builder::Tables;
pub(super) use roomgraph_model::source::attributes::Type;
pub(super) use table::{Table, Value, sql_type};

use roomgraph_model::Diagnostic;
use roomgraph_model::answers::analysis::Analysis;

/// What the tables describe.
#[derive(Clone, Copy)]
pub enum Subject<'a> {
    /// The whole model, with its diagnostics.
    Model(&'a [Diagnostic]),
    Analysis(&'a Analysis),
}

impl Tables<'_> {
    /// The nodes and the edges.
    pub(super) fn graph(&self) -> [Table<'_>; 2] {
        let nodes = self.nodes();
        let edges = self.edges(nodes.count);
        [nodes, edges]
    }

    /// All tables of the subject, in drawing order.
    pub(super) fn all<'t>(&'t self, subject: Subject<'t>) -> Vec<Table<'t>> {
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
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::two_rooms;

    #[test]
    fn ids_are_unique_across_tables_and_rows_fill_their_columns() {
        let model = two_rooms();
        let (tables, mut ids) = (Tables::of(&model), Vec::new());
        for table in tables.all(Subject::Model(&[])) {
            for row in (0..table.count).map(&table.row) {
                assert_eq!(row.values.len(), table.columns.len(), "{}", table.name);
                let Value::Integer(id) = row.values[0] else { panic!("no id") };
                ids.push(id);
            }
        }
        assert_eq!(ids, [4, 5, 6, 3, 1, 2]);
    }
}
