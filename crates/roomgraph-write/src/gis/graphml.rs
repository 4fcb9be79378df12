//! The graphs of all layers as one GraphML graph.
//!
//! NetworkX reads no graph with both kinds of edge. So if any edge is one-way, the graph is directed,
//! and has each two-way edge twice.

use super::tables::{Table, Tables, Type, Value};
use crate::markup::{Attribute, DECLARATION, Markup, Sink, Text, put, write_each, write_one};
use roomgraph_model::IndoorModel;
use roomgraph_model::indoor::Flow;
use std::io;

/// The columns that GraphML expresses by its structure, so that they need no `data` element.
const IMPLIED: [&str; 5] = ["id", "source", "target", "cost", "reverse_cost"];

pub fn write(model: &IndoorModel, out: &mut Sink) -> io::Result<()> {
    let tables = Tables::of(model);
    let [nodes, edges] = tables.graph();
    let mut all_edges = model.layers.iter().flat_map(|layer| &layer.edges);
    let is_directed = all_edges.any(|edge| model.boundary(edge.boundary).flow != Flow::Both)
        || tables.routing.as_ref().is_some_and(|routing| routing.has_one_way_edges());
    write_one(out, |out| {
        put!(out, DECLARATION, "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n");
        keys(&nodes, &["x", "y", "z"], out);
        keys(&edges, &["weight"], out);
        let direction = if is_directed { "directed" } else { "undirected" };
        put!(out, "<graph", Attribute("edgedefault", direction), ">\n");
    })?;
    write_each(out, nodes.count, |i, out| {
        let row = (nodes.row)(i);
        let Value::Integer(id) = row.values[0] else { return };
        put!(out, "<node id=\"", id, "\">");
        data(&nodes, &row.values, out);
        let position = model.frame.to_world(row.geometry[0][0]).to_array();
        for (axis, value) in ["x", "y", "z"].into_iter().zip(position) {
            put!(out, "<data key=\"node_", axis, "\">", value, "</data>");
        }
        put!(out, "</node>\n");
    })?;
    let ends = edges.columns.iter().position(|(name, _)| name == "source").unwrap_or(0);
    write_each(out, edges.count, |i, out| {
        let values = (edges.row)(i).values;
        let [Value::Integer(source), Value::Integer(target), ..] = values[ends..] else { return };
        let [Value::Real(cost), Value::Real(reverse), ..] = values[ends + 2..] else { return };
        let back = (is_directed && reverse >= 0.0).then_some((target, source));
        for (from, to) in std::iter::once((source, target)).chain(back) {
            put!(out, "<edge source=\"", from, "\" target=\"", to, "\">");
            data(&edges, &values, out);
            put!(out, "<data key=\"edge_weight\">", cost, "</data></edge>\n");
        }
    })?;
    out.write_all(b"</graph>\n</graphml>\n")
}

/// The id of a column's key. Source attributes are numbered, as their names may not be valid ids.
fn key(table: &Table, column: usize, out: &mut Markup) {
    match column < table.built_in {
        true => put!(out, table.name, "_", Text(&table.columns[column].0)),
        false => put!(out, table.name, "_", column + 1 - table.built_in),
    }
}

fn written(table: &Table) -> impl Iterator<Item = usize> {
    (0..table.columns.len()).filter(|&i| !IMPLIED.contains(&&*table.columns[i].0))
}

fn keys(table: &Table, more: &[&'static str], out: &mut Markup) {
    let close = |name: &str, kind: Type, out: &mut Markup| {
        let kind = match kind {
            Type::Text => "string",
            Type::Integer => "long",
            Type::Real => "double",
            Type::Boolean => "boolean",
        };
        put!(out, "\"", Attribute("for", table.name), Attribute("attr.name", Text(name)));
        put!(out, Attribute("attr.type", kind), "/>\n");
    };
    for i in written(table) {
        put!(out, "<key id=\"");
        key(table, i, out);
        close(&table.columns[i].0, table.columns[i].1, out);
    }
    for &name in more {
        put!(out, "<key id=\"", table.name, "_", name);
        close(name, Type::Real, out);
    }
}

fn data(table: &Table, values: &[Value], out: &mut Markup) {
    for i in written(table).filter(|&i| !matches!(values[i], Value::Null)) {
        put!(out, "<data key=\"");
        key(table, i, out);
        put!(out, "\">");
        match &values[i] {
            Value::Real(number) if i < table.built_in => put!(out, *number),
            value => value.put(out, |text, out| put!(out, Text(text))),
        }
        put!(out, "</data>");
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::{assert_contains, two_rooms, written};

    #[test]
    fn a_one_way_door_makes_the_graph_directed() {
        let mut model = two_rooms();
        let text = written(|out| write(&model, out));
        assert_contains(
            &text,
            &["=\"undirected\"", "<edge source=\"1\" target=\"2\">", "weight\">3<"],
        );
        model.boundaries[0].flow = Flow::Forward;
        assert_contains(&written(|out| write(&model, out)), &["=\"directed\""]);
    }
}
