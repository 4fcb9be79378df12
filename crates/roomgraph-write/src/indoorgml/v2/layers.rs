//! The model as thematic layers, each with a primal and a dual space of its own.
//!
//! In 2.0 a cell belongs to one layer. So a layer repeats the cells and boundaries that it shares
//! with an earlier one, and their descriptions name the originals. A layer with any one-way edge
//! is directed, and then has each two-way edge twice.

use crate::id::{Id, Ids};
use crate::indoorgml::notes;
use crate::markup::text_of;
use roomgraph_geometry::Xyz;
use roomgraph_model::indoor::{Edge, Flow, Layer};
use roomgraph_model::{Boundary, Cell, CellKind, IndoorModel};
use roomgraph_rules::descriptions::Notes;
use std::collections::HashMap;

pub(super) struct Thematic<'a> {
    pub id: Id,
    pub layer: &'a Layer,
    pub cells: Vec<Member<'a, Cell>>,
    pub boundaries: Vec<Member<'a, Boundary>>,
    /// For each node, its cell and its edges.
    pub nodes: Vec<(Id, Vec<Id>)>,
    pub edges: Vec<DirectedEdge<'a>>,
    pub is_directed: bool,
}

pub(super) struct Member<'a, T> {
    pub id: Id,
    pub inner: &'a T,
    /// Its position in the model.
    pub index: usize,
    /// The id of the original, if this is a copy of one in an earlier layer.
    same: Option<Id>,
    pub dual: Option<Id>,
    pub bounded_by: Vec<Id>,
}

/// An edge, or its reverse in a directed layer.
pub(super) struct DirectedEdge<'a> {
    pub id: Id,
    pub ends: [Id; 2],
    pub boundary: Id,
    pub weight: f64,
    line: &'a [Xyz],
}

impl DirectedEdge<'_> {
    pub fn line(&self) -> Vec<Xyz> {
        match self.id {
            Id::Back(..) => self.line.iter().rev().copied().collect(),
            _ => self.line.to_vec(),
        }
    }
}

impl<'a, T> Member<'a, T> {
    /// It takes the id `copy` if an earlier layer has written it, and `original` otherwise.
    fn new(all: &'a [T], index: usize, [original, copy]: [Id; 2], is_written: &mut bool) -> Self {
        let same = std::mem::replace(is_written, true).then_some(original);
        let id = same.map_or(original, |_| copy);
        Self { id, inner: &all[index], index, same, dual: None, bounded_by: Vec::new() }
    }

    fn with_same(&self, mut notes: Notes) -> String {
        self.same.inspect(|&id| notes.add("same", &text_of(id)));
        notes.0
    }
}

impl Member<'_, Cell> {
    pub fn description(&self, model: &IndoorModel) -> String {
        self.with_same(notes::of_cell(model, self.index, true))
    }
}

impl Member<'_, Boundary> {
    pub fn description(&self, model: &IndoorModel) -> String {
        self.with_same(notes::of_boundary(model, self.index, true))
    }
}

impl Thematic<'_> {
    pub fn description(&self) -> String {
        format!("class=\"{}\":", self.layer.class.name())
    }

    pub fn uses_navigation(&self) -> bool {
        self.cells.iter().any(|cell| cell.inner.kind != CellKind::Zone)
    }
}

pub(super) fn thematic(model: &IndoorModel) -> Vec<Thematic<'_>> {
    let mut written = [model.cells.len(), model.boundaries.len()].map(|count| vec![false; count]);
    (0..model.layers.len()).map(|l| thematic_layer(model, l, &mut written)).collect()
}

fn thematic_layer<'a>(
    model: &'a IndoorModel,
    l: usize,
    [old_cells, old_boundaries]: &mut [Vec<bool>; 2],
) -> Thematic<'a> {
    let (layer, ids) = (&model.layers[l], Ids::of(model));
    let (mut cells, mut places, mut nodes) =
        (Vec::new(), vec![None; model.cells.len()], Vec::new());
    for (n, i) in layer.nodes.iter().map(|node| node.cell.0).enumerate() {
        let place = *places[i].get_or_insert_with(|| {
            let names = [ids.cell(i), Id::CellIn(l, ids.cell(i).number())];
            let member = Member::new(&model.cells, i, names, &mut old_cells[i]);
            cells.push(Member { dual: Some(ids.node(l, n)), ..member });
            cells.len() - 1
        });
        nodes.push((cells[place].id, Vec::new()));
    }
    let (mut boundaries, mut ranks) = (Vec::new(), HashMap::new());
    let is_in_layer = |way: &Boundary| way.bounded().all(|cell| places[cell.0].is_some());
    for (i, boundary) in model.boundaries.iter().enumerate().filter(|(_, way)| is_in_layer(way)) {
        let names = [ids.boundary(i), Id::BoundaryIn(l, ids.boundary(i).number())];
        let member = Member::new(&model.boundaries, i, names, &mut old_boundaries[i]);
        for place in boundary.bounded().filter_map(|cell| places[cell.0]) {
            cells[place].bounded_by.push(member.id);
        }
        ranks.insert(i, boundaries.len());
        boundaries.push(member);
    }
    let is_two_way = |edge: &Edge| model.boundary(edge.boundary).flow == Flow::Both;
    let (is_directed, mut edges) = (!layer.edges.iter().all(is_two_way), Vec::new());
    for (i, edge) in layer.edges.iter().enumerate() {
        let (boundary, [a, b]) =
            (&mut boundaries[ranks[&edge.boundary.0]], edge.ends.map(|end| end.0));
        boundary.dual.get_or_insert(ids.edge(l, i));
        let back = (is_directed && is_two_way(edge))
            .then_some((Id::Back(l, ids.edge(l, i).number()), [b, a]));
        for (id, ends) in std::iter::once((ids.edge(l, i), [a, b])).chain(back) {
            ends.iter().for_each(|&end| nodes[end].1.push(id));
            let ends = ends.map(|end| ids.node(l, end));
            let weight = edge.weight();
            edges.push(DirectedEdge { id, ends, boundary: boundary.id, weight, line: &edge.line });
        }
    }
    Thematic { id: Id::Layer(l), layer, cells, boundaries, nodes, edges, is_directed }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::two_rooms;

    #[test]
    fn a_later_layer_has_copies_that_name_their_originals() {
        let mut model = two_rooms();
        model.layers.push(model.layers[0].clone());
        let layers = thematic(&model);
        assert_eq!([0, 1].map(|l| text_of(layers[l].cells[1].id)), ["C2", "L2C2"]);
        assert!(layers[1].cells[1].description(&model).ends_with("same=\"C2\":"));
        assert_eq!(text_of(layers[1].edges[0].boundary), "L2B1");
    }
}
