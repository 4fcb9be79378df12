//! Draws one level: cells, doors, edges, nodes and names.

use super::sheet::{Spot, View};
use crate::markup::{Markup, Text, put};
use roomgraph_geometry::{Polygon, Shape, Xy};
use roomgraph_model::indoor::{BoundaryShape, Layer};
use roomgraph_model::{BoundaryKind, Cell, CellId, CellKind, IndoorModel, Level};

pub(super) fn draw(model: &IndoorModel, level: &Level, view: View, out: &mut Markup) {
    let panel = Panel { model, level, view };
    put!(out, "<g>\n<text class=\"title\" x=\"", view.corner.x, "\" y=\"", view.corner.y - 9.0);
    put!(out, "\">Level ", Text(&level.label), "</text>\n");
    // Walls go first, so that a lintel does not hide its door.
    let (walls, others): (Vec<&Cell>, Vec<&Cell>) = model
        .cells
        .iter()
        .filter(|cell| cell.level == *level)
        .partition(|cell| cell.kind == CellKind::Wall);
    walls.into_iter().chain(others).for_each(|cell| panel.cell(cell, out));
    panel.ways(out);
    for (i, layer) in model.layers.iter().enumerate().rev() {
        panel.edges(layer, i == 0, out);
    }
    model.layers.iter().take(1).for_each(|layer| panel.nodes(layer, out));
    put!(out, "</g>\n");
}

struct Panel<'a> {
    model: &'a IndoorModel,
    level: &'a Level,
    view: View,
}

impl Panel<'_> {
    fn shows(&self, cell: CellId) -> bool {
        self.model.cell(cell).level == *self.level
    }

    fn line(&self, points: impl IntoIterator<Item = Xy>, out: &mut Markup) {
        for (i, point) in points.into_iter().enumerate() {
            put!(out, if i == 0 { "M" } else { "L" }, self.view.spot(point));
        }
    }

    fn cell(&self, cell: &Cell, out: &mut Markup) {
        if cell.free_floor.is_some() {
            self.area(cell, cell.footprint(), "blocked", out);
        }
        self.area(cell, cell.walkable(), cell.kind.name(), out);
    }

    fn area(&self, cell: &Cell, plan: &Polygon, class: &str, out: &mut Markup) {
        put!(out, "<path class=\"cell ", class, "\" d=\"");
        for ring in plan.open_rings() {
            self.line(ring.iter().copied(), out);
            put!(out, "z");
        }
        put!(out, "\"><title>", Text(&cell.to_string()), "</title></path>\n");
    }

    /// Thin doors and open passages.
    fn ways(&self, out: &mut Markup) {
        for boundary in self.model.boundaries.iter().filter(|b| b.kind.is_passable()) {
            let cells = || std::iter::once(boundary.cell).chain(boundary.other);
            if let BoundaryShape::Upright(run, _) = &boundary.shape
                && cells().any(|cell| self.shows(cell))
                && cells().all(|cell| !self.model.cell(cell).kind.is_doorway())
            {
                put!(out, "<path class=\"way way-", boundary.kind.name(), "\" d=\"");
                self.line(run.iter().map(|s| s.a).chain(run.last().map(|s| s.b)), out);
                put!(out, "\"/>\n");
            }
        }
    }

    /// Layers after the first add only their edges through walls.
    fn edges(&self, layer: &Layer, is_first: bool, out: &mut Markup) {
        for edge in &layer.edges {
            let boundary = self.model.boundary(edge.boundary);
            let shown = edge.ends.map(|end| self.shows(layer.nodes[end.0].cell));
            if shown == [false; 2] || (!is_first && boundary.kind.is_passable()) {
                continue;
            }
            match (boundary.kind, &boundary.shape) {
                (BoundaryKind::Climb(_), _) if shown != [true; 2] => {
                    let node = &layer.nodes[edge.ends[usize::from(shown[1])].0];
                    let arrow = if shown[0] { "m5-1h10l-5-9z" } else { "m5 1h10l-5 9z" };
                    put!(
                        out,
                        "<path class=\"climb\" d=\"M",
                        self.view.spot(node.point.xy()),
                        arrow,
                        "\"/>\n"
                    );
                }
                (BoundaryKind::Slab, _) => {}
                (kind, _) => {
                    put!(
                        out,
                        "<path class=\"edge",
                        if kind.is_passable() { "" } else { " closed" },
                        "\" d=\""
                    );
                    self.line(edge.line.iter().map(|p| p.xy()), out);
                    put!(out, "\"/>\n");
                }
            }
        }
    }

    fn nodes(&self, layer: &Layer, out: &mut Markup) {
        for node in layer.nodes.iter().filter(|node| self.shows(node.cell)) {
            let (cell, Spot(at)) = (self.model.cell(node.cell), self.view.spot(node.point.xy()));
            if cell.kind.is_space() || cell.kind.is_doorway() {
                let radius = if cell.kind.is_doorway() { 1.6 } else { 3.2 };
                put!(
                    out,
                    "<circle class=\"node\" cx=\"",
                    at.x,
                    "\" cy=\"",
                    at.y,
                    "\" r=\"",
                    radius,
                    "\"/>\n"
                );
            }
            if cell.kind.is_space() {
                self.name(cell, at, out);
            }
        }
    }

    /// The name in type as large as the cell has room for; none if that is too small to read.
    fn name(&self, cell: &Cell, at: Xy, out: &mut Markup) {
        let Some(name) = cell.name().or_else(|| cell.sources.first()?.id.as_deref()) else {
            return;
        };
        let room = cell.footprint().bounds().size().x.min(4.0 * cell.footprint().mean_width())
            * self.view.scale;
        let size = (1.6 * room / name.chars().count().max(1) as f64).min(11.0).floor();
        if size >= 5.0 {
            put!(
                out,
                "<text class=\"name\" font-size=\"",
                size,
                "\" x=\"",
                at.x,
                "\" y=\"",
                at.y + 4.0 + size,
                "\">",
                Text(name),
                "</text>\n"
            );
        }
    }
}
