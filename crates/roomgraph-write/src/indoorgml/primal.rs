//! Cells and boundaries.

use super::gml::Gml;
use super::{Id, Link, codes};
use crate::markup::{Markup, Text, Uri, put};
use roomgraph_geometry::shell::{shell, wall};
use roomgraph_geometry::{Face, Vector};
use roomgraph_model::indoor::BoundaryShape;
use roomgraph_model::options::GeometryOutput;
use roomgraph_model::{Boundary, IndoorModel, Place, Source};
use std::sync::Arc;

pub(super) struct Primal<'a> {
    model: &'a IndoorModel,
    gml: &'a Gml<'a>,
    /// A cell or boundary has one dual: that in the first layer that has it.
    nodes: Vec<Option<Id>>,
    edges: Vec<Option<Id>>,
    bounded_by: Vec<Vec<usize>>,
}

impl<'a> Primal<'a> {
    pub fn new(model: &'a IndoorModel, gml: &'a Gml) -> Self {
        let (mut nodes, mut edges) =
            (vec![None; model.cells.len()], vec![None; model.boundaries.len()]);
        for (l, layer) in model.layers.iter().enumerate().rev() {
            layer
                .nodes
                .iter()
                .enumerate()
                .for_each(|(i, node)| nodes[node.cell.0] = Some(Id::Node(l, i)));
            layer
                .edges
                .iter()
                .enumerate()
                .for_each(|(i, edge)| edges[edge.boundary.0] = Some(Id::Edge(l, i)));
        }
        let mut bounded_by = vec![Vec::new(); model.cells.len()];
        for (i, boundary) in model.boundaries.iter().enumerate() {
            boundary.bounded().for_each(|cell| bounded_by[cell.0].push(i));
        }
        Self { model, gml, nodes, edges, bounded_by }
    }

    pub fn cell(&self, i: usize, out: &mut Markup) {
        let (cell, id) = (&self.model.cells[i], Id::Cell(i));
        let (element, codes) = codes::cell(cell);
        put!(out, "<core:cellSpaceMember><", element, " gml:id=\"", id, "\">");
        put!(out, "<gml:description>storey=\"", Text(&cell.level.label), "\":");
        if codes.is_none() {
            put!(out, "type=\"", cell.kind.name(), "\":");
        }
        end_description(&cell.sources, out);
        cell.title().inspect(|name| put!(out, "<gml:name>", Text(name), "</gml:name>"));
        match self.model.geometry {
            GeometryOutput::None => {}
            GeometryOutput::Surfaces => {
                put!(out, "<core:cellSpaceGeometry><core:Geometry2D>");
                self.gml.surface(
                    id,
                    &[Face::lifted(cell.footprint(), |_| cell.volume.floor())],
                    out,
                );
                put!(out, "</core:Geometry2D></core:cellSpaceGeometry>\n");
            }
            _ => {
                put!(out, "<core:cellSpaceGeometry><core:Geometry3D>");
                self.gml.solid(id, &shell(&cell.volume), out);
                put!(out, "</core:Geometry3D></core:cellSpaceGeometry>\n");
            }
        }
        self.nodes[i].inspect(|&node| put!(out, Link("duality", node)));
        references(&cell.sources, out);
        self.bounded_by[i]
            .iter()
            .for_each(|&b| put!(out, Link("partialboundedBy", Id::Boundary(b))));
        if let Some([class, function]) = codes {
            put!(
                out,
                "<navi:class>",
                class,
                "</navi:class><navi:function>",
                function,
                "</navi:function>"
            );
            put!(out, "<navi:usage>", function, "</navi:usage>");
        }
        put!(out, "</", element, "></core:cellSpaceMember>\n");
    }

    pub fn boundary(&self, i: usize, out: &mut Markup) {
        let (boundary, id) = (&self.model.boundaries[i], Id::Boundary(i));
        let element = codes::boundary(boundary.kind, self.model.thick_doors);
        put!(out, "<core:cellSpaceBoundaryMember><", element, " gml:id=\"", id, "\">");
        let level = &self.model.cell(boundary.cell).level;
        put!(
            out,
            "<gml:description>storey=\"",
            Text(&level.label),
            "\":type=\"",
            boundary.kind.name(),
            "\":"
        );
        end_description(&boundary.sources, out);
        name(&boundary.sources, out);
        self.edges[i].inspect(|&edge| put!(out, Link("duality", edge)));
        match self.model.geometry {
            GeometryOutput::None => {}
            GeometryOutput::Surfaces => {
                put!(out, "<core:cellSpaceBoundaryGeometry><core:geometry2D>");
                self.curve(id, boundary, out);
                put!(out, "</core:geometry2D></core:cellSpaceBoundaryGeometry>");
            }
            _ => {
                let faces = match &boundary.shape {
                    BoundaryShape::Upright(run, span) => {
                        run.iter().map(|&segment| wall(segment, *span)).collect()
                    }
                    BoundaryShape::Flat(plan, height) => vec![Face::lifted(plan, |_| *height)],
                };
                put!(out, "<core:cellSpaceBoundaryGeometry><core:geometry3D>");
                self.gml.surface(id, &faces, out);
                put!(out, "</core:geometry3D></core:cellSpaceBoundaryGeometry>");
            }
        }
        references(&boundary.sources, out);
        put!(out, "</", element, "></core:cellSpaceBoundaryMember>\n");
    }

    /// Among surfaces, a boundary between floors is the outline of its opening.
    fn curve(&self, id: Id, boundary: &Boundary, out: &mut Markup) {
        let points = match &boundary.shape {
            BoundaryShape::Upright(run, _) => {
                run.iter().map(|s| s.a).chain(run.last().map(|s| s.b)).collect()
            }
            BoundaryShape::Flat(plan, _) => plan.exterior().0.clone(),
        };
        self.gml.line(id, points.into_iter().map(|point| point.at(boundary.crossing.z)), out);
    }
}

fn end_description(sources: &[Arc<Source>], out: &mut Markup) {
    let is_inferred = sources.iter().any(|source| source.is_inferred);
    put!(out, if is_inferred { "inferred=\"true\":" } else { "" }, "</gml:description>");
}

pub(super) fn name(sources: &[Arc<Source>], out: &mut Markup) {
    if let Some(name) = sources.first().and_then(|source| source.name.as_deref()) {
        put!(out, "<gml:name>", Text(name), "</gml:name>");
    }
}

fn references(sources: &[Arc<Source>], out: &mut Markup) {
    for source in sources.iter().filter(|source| !source.is_inferred) {
        reference("core:externalReference", source, out);
    }
}

/// A feature with no id is pointed at by its line (RFC 5147) or by a JSON pointer (RFC 6901).
pub(super) fn reference(element: &str, source: &Source, out: &mut Markup) {
    let file = || Uri(source.file_name(), "");
    put!(out, "<", element, "><core:informationSystem>", file());
    put!(out, "</core:informationSystem><core:externalObject>");
    match (&source.id, source.place) {
        (Some(id), _) => put!(out, "<core:name>", Text(id), "</core:name>"),
        (None, Place::Line(line)) => {
            put!(out, "<core:uri>", file(), "#line=", line as usize - 1, "</core:uri>")
        }
        (None, Place::Feature(i)) => {
            put!(out, "<core:uri>", file(), "#/features/", i, "</core:uri>")
        }
        (None, Place::File) => put!(out, "<core:uri>", file(), "</core:uri>"),
    }
    put!(out, "</core:externalObject></", element, ">");
}
