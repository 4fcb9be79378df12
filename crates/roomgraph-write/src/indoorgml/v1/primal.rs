//! The primal space of IndoorGML 1.x: cells and their boundaries.

use super::codes;
use crate::id::{Id, Ids};
use crate::indoorgml::gml::Gml;
use crate::indoorgml::notes;
use crate::indoorgml::reference::{Pointer, System};
use crate::indoorgml::shapes::{self, Shapes};
use crate::markup::{Content, Element, Href, Markup, Start, Text, gml_name, put};
use roomgraph_model::options::Version;
use roomgraph_model::{IndoorModel, Source};
use smallvec::SmallVec;
use std::sync::Arc;

pub(super) struct Primal<'a> {
    model: &'a IndoorModel,
    gml: &'a Gml<'a>,
    shapes: Shapes<'a>,
    /// The dual of each cell and boundary. The schema allows one, so it is that of the first layer.
    nodes: Vec<Option<Id>>,
    edges: Vec<Option<Id>>,
    bounded_by: Vec<SmallVec<[usize; 2]>>,
}

fn duals(model: &IndoorModel) -> (Vec<Option<Id>>, Vec<Option<Id>>) {
    let (mut nodes, mut edges) =
        (vec![None; model.cells.len()], vec![None; model.boundaries.len()]);
    for (l, layer) in model.layers.iter().enumerate().rev() {
        for (i, node) in layer.nodes.iter().enumerate() {
            nodes[node.cell.0] = Some(Ids::of(model).node(l, i));
        }
        for (i, edge) in layer.edges.iter().enumerate() {
            edges[edge.boundary.0] = Some(Ids::of(model).edge(l, i));
        }
    }
    (nodes, edges)
}

fn bounded_by(model: &IndoorModel) -> Vec<SmallVec<[usize; 2]>> {
    let mut bounded_by = vec![SmallVec::new(); model.cells.len()];
    for (i, boundary) in model.boundaries.iter().enumerate() {
        boundary.bounded().for_each(|cell| bounded_by[cell.0].push(i));
    }
    bounded_by
}

impl<'a> Primal<'a> {
    pub fn new(model: &'a IndoorModel, gml: &'a Gml) -> Self {
        let (((nodes, edges), bounded_by), shapes) =
            rayon::join(|| (duals(model), bounded_by(model)), || Shapes::new(model));
        Self { model, gml, shapes, nodes, edges, bounded_by }
    }

    pub fn cell(&self, i: usize, out: &mut Markup) {
        let (cell, id) = (&self.model.cells[i], self.gml.ids.cell(i));
        let (element, codes) = codes::cell(cell);
        put!(out, "<core:cellSpaceMember>", Start(element, id));
        put!(out, Element("gml:description", Content(&notes::of_cell(self.model, i, false).0)));
        put!(out, gml_name(cell.title().as_deref()));
        if let Some(shape) = self.shapes.of_cell(i) {
            put!(out, "<core:cellSpaceGeometry>");
            self.gml.shape(shape.cell_property(), id, &shape, out);
            put!(out, "</core:cellSpaceGeometry>\n");
        }
        put!(out, self.nodes[i].map(|node| Href("core:duality", node)));
        references(&cell.sources, out);
        let boundaries = self.bounded_by[i].iter().map(|&b| self.gml.ids.boundary(b));
        boundaries.for_each(|boundary| put!(out, Href("core:partialboundedBy", boundary)));
        if self.model.version == Version::V1_1 {
            put!(out, Element("core:level", Text(&cell.level.label)));
        }
        if let Some([class, function]) = codes {
            put!(out, Element("navi:class", class), Element("navi:function", function));
            put!(out, Element("navi:usage", function));
        }
        put!(out, "</", element, "></core:cellSpaceMember>\n");
    }

    pub fn boundary(&self, i: usize, out: &mut Markup) {
        let (boundary, id) = (&self.model.boundaries[i], self.gml.ids.boundary(i));
        let element = codes::boundary(boundary.kind, self.model.thick_doors);
        put!(out, "<core:cellSpaceBoundaryMember>", Start(element, id));
        let notes = notes::of_boundary(self.model, i, false);
        put!(out, Element("gml:description", Content(&notes.0)));
        put!(out, gml_name(notes::name(&boundary.sources)));
        put!(out, self.edges[i].map(|edge| Href("core:duality", edge)));
        if let Some(shape) = shapes::of_boundary(self.model, boundary) {
            let property = if shape.is_line() { "core:geometry2D" } else { "core:geometry3D" };
            put!(out, "<core:cellSpaceBoundaryGeometry>");
            self.gml.shape(property, id, &shape, out);
            put!(out, "</core:cellSpaceBoundaryGeometry>");
        }
        references(&boundary.sources, out);
        put!(out, "</", element, "></core:cellSpaceBoundaryMember>\n");
    }
}

fn references(sources: &[Arc<Source>], out: &mut Markup) {
    notes::real(sources).for_each(|source| reference("core:externalReference", source, out));
}

pub(super) fn reference(element: &'static str, source: &Source, out: &mut Markup) {
    put!(out, "<", element, "><core:informationSystem>", System(source));
    put!(out, "</core:informationSystem><core:externalObject>");
    match &source.id {
        Some(id) => put!(out, Element("core:name", Text(id))),
        None => put!(out, Element("core:uri", Pointer(source))),
    }
    put!(out, "</core:externalObject></", element, ">");
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::{assert_contains, two_rooms};

    #[test]
    fn a_cell_links_its_state_its_source_and_its_boundary() {
        let (model, out) = (two_rooms(), &mut Markup::new());
        Primal::new(&model, &Gml::new(&model.frame, Ids::of(&model))).cell(1, out);
        let parts =
            [">=&lt;b&gt;<", "duality xlink:href=\"#L1N2", "<core:name>b<", "By xlink:href=\"#B1"];
        assert_contains(&crate::markup::text_of(&*out), &parts);
    }
}
