//! The tables of nodes, edges, cells and doors. `before` is the number of rows in earlier tables.

use super::builder::{ASSUMED, Tables};
use super::routing::{EDGE_COLUMNS, Routing};
use super::table::{Row, Table, Value, assumed, optional, optional_real, real, reference, text};
use crate::id::Id;
use crate::markup::text_of;
use itertools::Itertools;
use roomgraph_geometry::{Face, Shape, Vector, Xyz};
use roomgraph_model::indoor::{Flow, Layer};
use roomgraph_model::source::attributes::Type;
use roomgraph_model::source::feature_source::rules_of;
use roomgraph_model::source::rules::Rules;
use roomgraph_model::{Boundary, BoundaryKind, Cell, Fact, Source};
use roomgraph_rules::access::travel_time::Pace;
use roomgraph_rules::descriptions::Notes;
use roomgraph_rules::names::keys;
use std::cmp::Reverse;
use std::sync::Arc;

/// pgRouting's cost for a direction that is closed.
pub(super) const CLOSED: f64 = -1.0;

const BUILDING: (&str, Type) = ("building", Type::Text);
const NUMBER: (&str, Type) = ("number", Type::Text);
const WIDTH: (&str, Type) = ("width", Type::Real);
const RULES: (&str, Type) = ("rules", Type::Text);
const EVIDENCE: (&str, Type) = ("evidence", Type::Text);

/// The passage facts of some features, as `name="value":` pairs. If they disagree, the first pair of a
/// name is the one from the most restricted feature. `exit` gives the direction of an exit.
pub(super) fn rules<'a>(sources: &[Arc<Source>], exit: Flow) -> Value<'a> {
    let mut notes = Notes::default();
    let ranked = rules_of(sources).sorted_by_key(|rules| Reverse(rules.restriction));
    ranked.flat_map(Rules::attributes).for_each(|(name, value)| notes.add(name, &value));
    if exit != Flow::Both {
        notes.add("oneway", if exit == Flow::Forward { "out" } else { "in" });
    }
    text(notes.0)
}

pub(super) fn room_number(cell: &Cell) -> Value<'_> {
    optional(cell.sources.first().and_then(|source| source.room_number()))
}

pub(super) fn outline(cell: &Cell) -> Vec<Vec<Xyz>> {
    let mut rings = Face::lifted(cell.footprint(), |_| cell.volume.floor()).rings.into_vec();
    rings.iter_mut().for_each(|ring| ring.extend(ring.first().copied()));
    rings
}

/// A node or an edge.
#[derive(Clone, Copy)]
enum Member<'a> {
    /// The position of its layer, and its own there.
    OfLayer(usize, usize),
    OfRouting(&'a Routing<'a>, usize),
}

impl Tables<'_> {
    /// The nodes or the edges of all layers, the routing layer last.
    fn members(
        &self,
        count: fn(&Layer) -> usize,
        routed: fn(&Routing) -> usize,
    ) -> Vec<Member<'_>> {
        let layers = self.model.layers.iter().enumerate();
        let of_layers =
            layers.flat_map(|(l, layer)| (0..count(layer)).map(move |i| Member::OfLayer(l, i)));
        let of_routing = self
            .routing
            .iter()
            .flat_map(|all| (0..routed(all)).map(move |i| Member::OfRouting(all, i)));
        of_layers.chain(of_routing).collect()
    }

    /// The first columns of a row that stands for a boundary, on the level of `cell`, and its width.
    fn of_boundary<'t>(
        &self,
        before: usize,
        id: Id,
        layer: &'t str,
        way: &'t Boundary,
        cell: &'t Cell,
    ) -> Vec<Value<'t>> {
        let name = optional(way.sources.first().and_then(|source| source.name.as_deref()));
        let mut values = self.of_cell(before, id, layer, cell);
        values.splice(3..6, [text(way.kind.name()), reference(&way.sources), name]);
        let is_known = way.kind.is_passable() && (way.has_shape() || way.width.is_some());
        values.push(optional_real(way.clear_width().filter(|_| is_known)));
        values
    }

    /// The last columns of a row that stands for a cell: its number, building, assumed facts, rules and key.
    fn cell_details(&self, i: usize) -> [Value<'_>; 5] {
        let cell = &self.model.cells[i];
        let building = optional(self.model.building_of(cell));
        let (assumed, rules) = (assumed(cell.assumptions()), rules(&cell.sources, Flow::Both));
        [room_number(cell), building, assumed, rules, text(&self.keys.cells[i])]
    }

    pub(super) fn nodes(&self) -> Table<'_> {
        let model = self.model;
        let sources = move |item: &Member| match *item {
            Member::OfLayer(l, i) => &model.cell(model.layers[l].nodes[i].cell).sources[..],
            Member::OfRouting(routing, i) => routing.nodes[i].sources(model),
        };
        let columns = [("cell", Type::Text), NUMBER, BUILDING, ASSUMED, RULES];
        let items = self.members(|layer| layer.nodes.len(), |routing| routing.nodes.len());
        self.table(["node", "Point"], &columns, items, sources, move |rank, item| {
            let (l, i) = match *item {
                Member::OfLayer(l, i) => (l, i),
                Member::OfRouting(routing, i) => return self.routing_node(routing, i),
            };
            let node = model.layers[l].nodes[i];
            let (id, cell) = (node.cell.0, model.cell(node.cell));
            let mut values = self.of_cell(rank, self.ids.node(l, i), &model.layers[l].name, cell);
            values.push(text(text_of(self.ids.cell(id))));
            values.extend(self.cell_details(id));
            Row { values, geometry: vec![vec![node.point]] }
        })
    }

    pub(super) fn edges(&self, before: usize) -> Table<'_> {
        let columns = [
            WIDTH,
            ("to_level", Type::Text),
            ("source", Type::Integer),
            ("target", Type::Integer),
            ("cost", Type::Real),
            ("reverse_cost", Type::Real),
            ("seconds", Type::Real),
            EVIDENCE,
            BUILDING,
            ASSUMED,
            RULES,
        ];
        let further = if self.routing.is_some() { &EDGE_COLUMNS[..] } else { &[] };
        let (model, columns) = (self.model, [&columns, further].concat());
        let items = self.members(|layer| layer.edges.len(), |routing| routing.edges.len());
        let sources = move |item: &Member| match *item {
            Member::OfLayer(l, i) => &model.boundary(model.layers[l].edges[i].boundary).sources[..],
            Member::OfRouting(..) => &[],
        };
        let pace = Pace::of_model(model);
        self.table(["edge", "LineString"], &columns, items, sources, move |rank, item| {
            let (l, i) = match *item {
                Member::OfLayer(l, i) => (l, i),
                Member::OfRouting(routing, i) => {
                    return self.routing_edge(routing, before + rank, i);
                }
            };
            let (layer, edge) = (&model.layers[l], &model.layers[l].edges[i]);
            let way = model.boundary(edge.boundary);
            let [from, to] = edge.ends.map(|end| model.cell(layer.nodes[end.0].cell));
            let cost = if model.is_logical { edge.weight() } else { edge.length() };
            let mut values =
                self.of_boundary(before + rank, self.ids.edge(l, i), &layer.name, way, from);
            values.push(text(&*to.level.label));
            values.extend(edge.ends.map(|end| self.node_id(l, end.0)));
            values.extend([cost, if way.flow == Flow::Both { cost } else { CLOSED }].map(real));
            let seconds = pace.on_edge(model, layer, edge).map(|[_, seconds]| seconds);
            values.push(optional_real(seconds));
            values.extend([text(way.evidence.name()), optional(model.building_of(from))]);
            values.push(assumed(way.assumptions(&model.cells) | from.assumed & Fact::Scale));
            // Both edges of a thick door have its rules, so that a router can filter edges alone.
            let door = way.thick_door(&model.cells).map(|door| &model.cell(door).sources);
            values.push(rules(door.unwrap_or(&way.sources), Flow::Both));
            values.extend(further.iter().map(|_| Value::Null));
            values.push(text(keys::of_edge(&self.keys, model, layer, edge)));
            Row { values, geometry: vec![edge.line.clone()] }
        })
    }

    /// A cell that several layers share is listed once, with the first.
    pub(super) fn cells(&self, before: usize) -> Table<'_> {
        let (model, mut layers) = (self.model, vec![""; self.model.cells.len()]);
        for layer in model.layers.iter().rev() {
            layer.nodes.iter().for_each(|node| layers[node.cell.0] = &layer.name);
        }
        let has_shape = |&(i, _): &(usize, _)| !model.cells[i].volume.is_mark();
        let items = layers.into_iter().enumerate().filter(has_shape).collect();
        let columns =
            [("area", Type::Real), ("height", Type::Real), NUMBER, BUILDING, ASSUMED, RULES];
        let sources = move |&(i, _): &(usize, _)| &model.cells[i].sources[..];
        self.table(["cell", "Polygon"], &columns, items, sources, move |rank, &(i, layer)| {
            let cell = &model.cells[i];
            let mut values = self.of_cell(before + rank, self.ids.cell(i), layer, cell);
            values.extend([cell.footprint().area(), cell.volume.bounds().size().z].map(real));
            values.extend(self.cell_details(i));
            Row { values, geometry: outline(cell) }
        })
    }

    /// Thin doors and exits. Thick ones are cells.
    pub(super) fn doors(&self, before: usize) -> Table<'_> {
        let (model, ways) = (self.model, self.model.building().1);
        let is_door = |way: &Boundary| {
            matches!(way.kind, BoundaryKind::Door | BoundaryKind::Exit)
                && !way.run().is_empty()
                && way.has_shape()
                && !model.cell(way.cell).kind.is_doorway()
        };
        let items = (0..ways.len()).filter(|&i| is_door(&ways[i])).collect();
        let sources = move |&i: &usize| &ways[i].sources[..];
        let row = move |rank, &i: &usize| {
            let (way, cell) = (&ways[i], model.cell(ways[i].cell));
            let (id, layer) = (self.ids.boundary(i), &model.layers[0].name);
            let mut values = self.of_boundary(before + rank, id, layer, way, cell);
            values.extend([text(way.evidence.name()), optional(model.building_of(cell))]);
            let exit = if way.other.is_none() { way.flow } else { Flow::Both };
            values.extend([assumed(way.assumptions(&model.cells)), rules(&way.sources, exit)]);
            values.push(text(&self.keys.boundaries[i]));
            let line = way.trace().into_iter().map(|point| point.at(way.crossing.z)).collect();
            Row { values, geometry: vec![line] }
        };
        let columns = [WIDTH, EVIDENCE, BUILDING, ASSUMED, RULES];
        self.table(["door", "LineString"], &columns, items, sources, row)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::two_rooms;

    #[test]
    fn a_one_way_edge_has_a_negative_reverse_cost() {
        let mut model = two_rooms();
        model.boundaries[0].flow = Flow::Forward;
        let tables = Tables::of(&model);
        let edges = tables.edges(2);
        let number = |name: &str| {
            let column = edges.columns.iter().position(|(known, _)| known == name)?;
            if let Value::Real(number) = (edges.row)(0).values[column] {
                Some(number)
            } else {
                None
            }
        };
        assert_eq!(["width", "cost", "reverse_cost"].map(number), [1.0, 3.0, -1.0].map(Some));
    }
}
