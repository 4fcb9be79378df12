//! What is done to the coordinates of an IndoorGML file before any cell is made of them.

use roomgraph_geometry::Xyz;
use roomgraph_model::source::document::{self, Document, Shape};
use roomgraph_model::{Code, Diagnostic, Options};

/// Takes away the shapes and points that lie nowhere near the rest.
pub(super) fn drop_strays(document: &mut Document, notes: &mut Vec<Diagnostic>) {
    let is_near = roomgraph_geometry::crs::frame::Frame::reaches;
    let cells = document.cells.iter_mut().map(|cell| (&cell.head, &mut cell.shape));
    for (head, shape) in
        cells.chain(document.boundaries.iter_mut().map(|way| (&way.head, &mut way.shape)))
    {
        if !shape.points().all(is_near) {
            let (id, source) = (&head.id, head.source(&document.file, None));
            let message =
                format!("the shape of {id:?} is left out: its coordinates are far out of range");
            notes.push(Diagnostic::new(Code::BadGeometry, message).about(&source));
            *shape = Shape::None;
        }
    }
    for node in &mut document.nodes {
        node.point = node.point.filter(|&point| is_near(point));
    }
    for edge in document.edges.iter_mut().filter(|edge| !edge.line.iter().copied().all(is_near)) {
        edge.line.clear();
    }
    document
        .anchors
        .retain(|anchor| anchor.line.len() > 1 && anchor.line.iter().copied().all(is_near));
}

/// A file in two dimensions has all its floors at one height. Here each is raised to its level.
pub(super) fn raise_floors(document: &mut Document, options: &Options) {
    let Some(first) = document.first_point() else { return };
    let mut points = document.cells.iter().flat_map(|cell| cell.shape.points()).peekable();
    let is_flat = points.peek().is_some() && points.all(|point| point.z == first.z);
    drop(points);
    let ordinal =
        |cell: &document::Cell| cell.level.as_ref().and_then(|level| level.ordinal).unwrap_or(0.0);
    let raised = |cell| Xyz::new(0.0, 0.0, ordinal(cell) * options.storey_height);
    let rises = Vec::from_iter(document.cells.iter().map(raised));
    if !is_flat || rises.iter().all(|rise| *rise == rises[0]) {
        return;
    }
    let rise = |cell: Option<usize>| cell.map(|cell| rises[cell]).unwrap_or_default();
    let (of_nodes, of_boundaries) = (document.cells_of_nodes(), document.cells_of_boundaries());
    for (cell, &rise) in document.cells.iter_mut().zip(&rises) {
        cell.shape.transform(|p| p + rise);
    }
    for (boundary, cells) in document.boundaries.iter_mut().zip(of_boundaries) {
        boundary.shape.transform(|p| p + rise(cells.first().copied()));
    }
    for (node, &cell) in document.nodes.iter_mut().zip(&of_nodes) {
        node.point = node.point.map(|p| p + rise(cell));
    }
    for edge in document.edges.iter_mut().filter(|edge| edge.ends.len() == 2) {
        let half = edge.line.len() / 2;
        for (i, p) in edge.line.iter_mut().enumerate() {
            *p = *p + rise(of_nodes[edge.ends[usize::from(i >= half)]]);
        }
    }
}
