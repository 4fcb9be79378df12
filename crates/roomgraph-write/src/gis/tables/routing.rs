//! The rows of the routing layer in the tables of nodes and edges.
//!
//! It has the edges that the chosen profile can pass, each in a direction that is open. So a plain
//! shortest-path search needs no filter, and `cost` is never negative.

use super::builder::Tables;
use super::building::{CLOSED, room_number, rules};
use super::table::{Row, Value, assumed, optional, optional_real, real, reference, text};
use crate::id::Ids;
use crate::markup::text_of;
use itertools::Itertools;
use roomgraph_model::answers::routing::{Edge, Node, Role, RoutingGraph};
use roomgraph_model::indoor::Flow;
use roomgraph_model::options::Graph;
use roomgraph_model::source::attributes::Type;
use roomgraph_model::{Assumed, Cell, IndoorModel, Source};
use roomgraph_rules::names::keys::{self, number_copies, place_key};
use roomgraph_rules::names::stable_ids;
use std::sync::Arc;

/// The columns that the table of edges has only with this layer.
pub(super) const EDGE_COLUMNS: [(&str, Type); 3] =
    [("step", Type::Real), ("slope", Type::Real), ("profiles", Type::Text)];

pub(crate) struct Routing<'a> {
    graph: &'a RoutingGraph,
    pub nodes: &'a [Node],
    pub edges: Vec<&'a Edge>,
    node_keys: Vec<String>,
    edge_keys: Vec<String>,
}

impl<'a> Routing<'a> {
    /// Nothing unless the layer was asked for.
    pub fn of(model: &'a IndoorModel) -> Option<Self> {
        let graph =
            model.routing.get().filter(|_| model.options.graph.contains(&Graph::Routing))?;
        let (keys, cells) = (keys::undivided(model), model.undivided().0);
        let key = |node: &Node| match (node.role, node.cell) {
            (Role::Cell, Some(cell)) => keys.cells[cell.0].clone(),
            (Role::Way(way), _) => keys.boundaries[way.0].clone(),
            (_, cell) => {
                let level = cell.map(|cell| &*cells[cell].level.label);
                node.kind(model).to_owned() + &place_key(&model.frame, node.point.xy(), level)
            }
        };
        let mut node_keys = Vec::from_iter(graph.nodes.iter().map(key));
        number_copies(&mut node_keys);
        let edges = graph.open_edges().collect_vec();
        let key = |edge: &&Edge| edge.ends.iter().map(|&end| &node_keys[end]).sorted().join("|");
        let mut edge_keys = Vec::from_iter(edges.iter().map(key));
        number_copies(&mut edge_keys);
        Some(Self { graph, nodes: &graph.nodes, edges, node_keys, edge_keys })
    }

    pub fn has_one_way_edges(&self) -> bool {
        self.edges.iter().any(|edge| edge.travel[0].passes() != [true; 2])
    }
}

impl<'a> Tables<'a> {
    fn cell_at(&self, node: &Node) -> Option<&'a Cell> {
        node.cell.map(|cell| &self.model.undivided().0[cell])
    }

    fn routing_node_id(&self, routing: &Routing, node: usize) -> Value<'static> {
        let before = self.model.layers.iter().map(|layer| layer.nodes.len()).sum::<usize>() + node;
        self.id(
            before,
            stable_ids::number(&["node", RoutingGraph::LAYER, &routing.node_keys[node]]),
        )
    }

    /// The first columns of a row. It has no `gml_id`, as IndoorGML does not hold this layer.
    fn routing_head(
        &self,
        id: Value<'a>,
        kind: &'static str,
        sources: &'a [Arc<Source>],
        cell: Option<&'a Cell>,
    ) -> Vec<Value<'a>> {
        vec![
            id,
            Value::Null,
            text(RoutingGraph::LAYER),
            text(kind),
            reference(sources),
            optional(sources.first().and_then(|source| source.name.as_deref())),
            optional(cell.map(|cell| &*cell.level.label)),
            optional_real(cell.map(|cell| cell.level.ordinal)),
        ]
    }

    pub(super) fn routing_node<'t>(&'t self, routing: &'t Routing, i: usize) -> Row<'t> {
        let (model, node) = (self.model, &routing.nodes[i]);
        let (cell, sources) = (self.cell_at(node), node.sources(model));
        let mut values =
            self.routing_head(self.routing_node_id(routing, i), node.kind(model), sources, cell);
        let own_cell = cell.filter(|_| node.role == Role::Cell);
        let (facts, flow) = match node.role {
            Role::Way(way) => {
                let (cells, boundaries) = model.undivided();
                let way = &boundaries[way];
                (way.assumptions(cells), if way.other.is_none() { way.flow } else { Flow::Both })
            }
            _ => (own_cell.map_or(Assumed::NONE, Cell::assumptions), Flow::Both),
        };
        let cell_id = node.cell.filter(|_| model.replaced.is_none());
        values.extend([
            optional(cell_id.map(|cell| text_of(Ids::of(model).cell(cell.0)))),
            own_cell.map_or(Value::Null, room_number),
            optional(cell.and_then(|cell| model.building_of(cell))),
            assumed(facts),
            rules(sources, flow),
            text(&routing.node_keys[i]),
        ]);
        Row { values, geometry: vec![vec![node.point]] }
    }

    /// `before` is the number of rows before this one.
    pub(super) fn routing_edge<'t>(
        &'t self,
        routing: &'t Routing,
        before: usize,
        i: usize,
    ) -> Row<'t> {
        let (model, edge, key) = (self.model, routing.edges[i], &routing.edge_keys[i]);
        let (mut ends, mut line, passes) = (edge.ends, edge.line.clone(), edge.travel[0].passes());
        if !passes[0] {
            ends.reverse();
            line.reverse();
        }
        let within = edge.cell().map(|cell| &model.undivided().0[cell]);
        let [from, to] = ends.map(|end| within.or(self.cell_at(&routing.nodes[end])));
        let id = self.id(before, stable_ids::number(&["edge", RoutingGraph::LAYER, key]));
        let mut values = self.routing_head(id, edge.kind(), edge.sources(model), from);
        values.extend([optional_real(edge.width), optional(to.map(|cell| &*cell.level.label))]);
        values.extend(ends.map(|end| self.routing_node_id(routing, end)));
        let reverse = if passes == [true; 2] { edge.length } else { CLOSED };
        values.extend([edge.length, reverse, edge.travel[0].seconds].map(real));
        values.extend([Value::Null, optional(from.and_then(|cell| model.building_of(cell)))]);
        values.extend([assumed(edge.assumed), rules(&edge.governing(model), Flow::Both)]);
        let profiles = routing.graph.profiles.iter().zip(&edge.travel);
        let mut profiles = profiles
            .filter(|(_, travel)| (0..2).all(|k| travel.passes()[k] || !passes[k]))
            .map(|(name, _)| name);
        values.extend([
            optional_real(edge.step),
            optional_real(edge.slope),
            text(profiles.join(",")),
        ]);
        values.push(text(key));
        Row { values, geometry: vec![line] }
    }
}
