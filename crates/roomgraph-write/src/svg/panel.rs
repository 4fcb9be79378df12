//! Draws one level: cells, doors and names, and on them the graph or a route.

use super::sheet::{Spot, View};
use crate::markup::{Markup, Text, put};
use crate::overlay::{EGRESS, Overlay};
use roomgraph_geometry::{Polygon, Shape, Xy};
use roomgraph_model::answers::analysis::Analysis;
use roomgraph_model::answers::route::Route;
use roomgraph_model::indoor::Layer;
use roomgraph_model::options::Graph;
use roomgraph_model::{Boundary, BoundaryKind, Cell, CellId, CellKind, IndoorModel, Level, Source};
use std::collections::HashSet;
use std::sync::Arc;

pub(super) fn draw(
    model: &IndoorModel,
    overlay: Overlay,
    level: &Level,
    view: View,
    out: &mut Markup,
) {
    let panel = Panel { model, level, view };
    put!(out, "<g>\n<text class=\"title\" x=\"", view.corner.x, "\" y=\"", view.corner.y - 9.0);
    put!(out, "\">", Text(&Level::title(&level.label)), "</text>\n");
    let (cells, boundaries) = model.undivided();
    let shown = || cells.iter().filter(|cell| cell.level == *level);
    // Walls go first, so that a lintel does not hide its door.
    let (walls, others): (Vec<&Cell>, Vec<&Cell>) =
        shown().partition(|cell| cell.kind == CellKind::Wall);
    walls.into_iter().chain(others).for_each(|cell| panel.cell(cell, out));
    if let Overlay::Analysis(analysis) = overlay {
        panel.egress(analysis, out);
    }
    boundaries
        .iter()
        .filter(|way| way.kind.is_passable())
        .for_each(|way| panel.way(way, cells, out));
    panel.themes(out);
    match overlay {
        Overlay::Route(route) => panel.route(route, out),
        Overlay::Graph => panel.graphs(out),
        Overlay::Analysis(analysis) => {
            analysis.paths.iter().for_each(|(_, path)| panel.route(path, out))
        }
    }
    shown()
        .filter(|cell| cell.kind.is_space() && !cell.volume.is_mark())
        .for_each(|cell| panel.name(cell, out));
    put!(out, "</g>\n");
}

struct Panel<'a> {
    model: &'a IndoorModel,
    level: &'a Level,
    view: View,
}

fn inferred(sources: &[Arc<Source>]) -> &'static str {
    if sources.iter().any(|source| source.is_inferred) { " inferred" } else { "" }
}

impl Panel<'_> {
    fn shows(&self, cell: CellId) -> bool {
        self.model.cell(cell).level == *self.level
    }

    fn points(&self, points: impl IntoIterator<Item = Xy>, out: &mut Markup) {
        for (i, point) in points.into_iter().enumerate() {
            put!(out, if i == 0 { "M" } else { "L" }, self.view.spot(point));
        }
    }

    fn line(&self, class: &[&str], points: impl IntoIterator<Item = Xy>, out: &mut Markup) {
        put!(out, "<path class=\"", Text(&class.concat()), "\" d=\"");
        self.points(points, out);
        put!(out, "\"/>\n");
    }

    fn dot(&self, class: &'static str, at: Xy, radius: f64, out: &mut Markup) {
        let Spot(at) = self.view.spot(at);
        put!(
            out,
            "<circle class=\"",
            class,
            "\" cx=\"",
            at.x,
            "\" cy=\"",
            at.y,
            "\" r=\"",
            radius,
            "\"/>\n"
        );
    }

    fn arrow(&self, at: Xy, is_up: bool, out: &mut Markup) {
        let arrow = if is_up { "m5-1h10l-5-9z" } else { "m5 1h10l-5 9z" };
        put!(out, "<path class=\"climb\" d=\"M", self.view.spot(at), arrow, "\"/>\n");
    }

    fn cell(&self, cell: &Cell, out: &mut Markup) {
        if cell.free_floor.is_some() {
            self.area(cell, cell.footprint(), "blocked", out);
        }
        self.area(cell, cell.walkable(), cell.kind.name(), out);
    }

    fn area(&self, cell: &Cell, plan: &Polygon, class: &'static str, out: &mut Markup) {
        put!(out, "<path class=\"cell ", class, inferred(&cell.sources), "\" d=\"");
        self.rings(plan, out);
        put!(
            out,
            "\"><title>",
            Text(
                &cell
                    .title()
                    .filter(|_| cell.kind == CellKind::Zone)
                    .map_or_else(|| cell.to_string(), String::from)
            ),
            "</title></path>\n"
        );
    }

    /// Each room in the colour of its way out, with the metres. Those are in brackets
    /// if the profile cannot get in, and have a question mark if they are unverified.
    fn egress(&self, analysis: &Analysis, out: &mut Markup) {
        let (cells, width) = (self.model.undivided().0, analysis.class_width());
        for room in analysis.rooms.iter().filter(|room| cells[room.cell].level == *self.level) {
            let cell = &cells[room.cell];
            put!(
                out,
                "<path class=\"cell\" style=\"fill:",
                EGRESS[analysis.class(room, width)],
                "\" d=\""
            );
            self.rings(cell.walkable(), out);
            let cause =
                room.blocked_by.as_ref().map(|cause| format!(": {cause}")).unwrap_or_default();
            put!(out, "\"><title>", Text(&format!("{cell}{cause}")), "</title></path>\n");
            let (Spot(at), size) = (
                self.view.spot(cell.inner_point().xy()),
                (0.8 * cell.footprint().mean_width() * self.view.scale).min(11.0).floor(),
            );
            if size >= 5.0 {
                let metres = room.egress.map_or("×".to_owned(), |own| format!("{own:.0}"));
                let metres = if room.reachable || room.egress.is_none() {
                    metres
                } else {
                    format!("({metres})")
                };
                let metres = metres + if room.verified { "" } else { "?" };
                put!(
                    out,
                    "<text class=\"name\" font-weight=\"bold\" font-size=\"",
                    size,
                    "\" x=\"",
                    at.x,
                    "\" y=\"",
                    at.y + 2.0,
                    "\">",
                    Text(&metres),
                    "</text>\n"
                );
            }
        }
    }

    fn rings(&self, plan: &Polygon, out: &mut Markup) {
        for ring in plan.open_rings() {
            self.points(ring.iter().copied(), out);
            put!(out, "z");
        }
    }

    /// A thin door, an open passage or a cut, among the cells that it belongs to.
    fn way(&self, way: &Boundary, cells: &[Cell], out: &mut Markup) {
        let sides = || way.bounded().map(|cell| &cells[cell.0]);
        if let Some(last) = way.run().last()
            && sides().any(|cell| cell.level == *self.level)
            && sides().all(|cell| !cell.kind.is_doorway())
        {
            let points = way.run().iter().map(|line| line.a).chain([last.b]);
            self.line(&["way way-", way.kind.name(), inferred(&way.sources)], points, out);
        }
    }

    /// The cells of further layers, each layer in a tint of its own.
    fn themes(&self, out: &mut Markup) {
        for (layer, tint) in super::themes(self.model) {
            let cells = layer
                .nodes
                .iter()
                .filter(|node| self.shows(node.cell))
                .map(|node| self.model.cell(node.cell));
            cells.for_each(|cell| self.area(cell, cell.footprint(), tint, out));
        }
    }

    /// The finest network in full; of the others, the edges through walls and those that are barred.
    fn graphs(&self, out: &mut Markup) {
        let model = self.model;
        let layer = |name: &str| model.layers.iter().find(|layer| layer.name == name);
        let cuts = model.boundaries.iter().filter(|way| way.kind == BoundaryKind::Virtual);
        cuts.for_each(|cut| self.way(cut, &model.cells, out));
        if let Some(adjacency) = layer(Graph::Adjacency.name()) {
            self.edges(
                adjacency,
                |way| (!model.boundaries[way].kind.is_passable()).then_some(" closed"),
                out,
            );
        }
        let main = layer(Layer::SUBSPACE).unwrap_or(&model.layers[0]);
        let usable: Option<HashSet<usize>> = layer(Graph::Accessibility.name())
            .map(|layer| layer.edges.iter().map(|edge| edge.boundary.0).collect());
        let is_barred = |way: usize| {
            way < model.building.1 && usable.as_ref().is_some_and(|usable| !usable.contains(&way))
        };
        self.edges(
            main,
            |way| {
                model.boundaries[way]
                    .kind
                    .is_passable()
                    .then(|| if is_barred(way) { " barred" } else { "" })
            },
            out,
        );
        for anchor in model
            .anchors
            .iter()
            .filter(|anchor| self.shows(model.layers[0].nodes[anchor.node.0].cell))
        {
            self.line(&["edge anchor"], anchor.line.iter().map(|point| point.xy()), out);
            anchor.line.last().inspect(|end| self.dot("exit", end.xy(), 4.0, out));
        }
        for node in main.nodes.iter().filter(|node| self.shows(node.cell)) {
            let cell = model.cell(node.cell);
            let radius = if cell.kind.is_doorway() {
                1.6
            } else if cell.part.is_some() {
                2.2
            } else {
                3.2
            };
            if cell.kind.is_space() || cell.kind.is_doorway() {
                self.dot("node", node.point.xy(), radius, out);
            }
        }
    }

    /// The edges to whose boundaries `class` gives a class.
    fn edges(
        &self,
        layer: &Layer,
        class: impl Fn(usize) -> Option<&'static str>,
        out: &mut Markup,
    ) {
        for edge in &layer.edges {
            let (boundary, ends) =
                (self.model.boundary(edge.boundary), edge.ends.map(|end| layer.nodes[end.0]));
            let shown = ends.map(|node| self.shows(node.cell));
            let Some(class) = class(edge.boundary.0).filter(|_| shown != [false; 2]) else {
                continue;
            };
            match boundary.kind {
                BoundaryKind::Vertical(_) if shown != [true; 2] => {
                    let node = ends[usize::from(shown[1])];
                    self.arrow(node.point.xy(), node.cell == boundary.cell, out);
                }
                BoundaryKind::Slab => {}
                _ => self.line(&["edge", class], edge.line.iter().map(|point| point.xy()), out),
            }
        }
    }

    fn route(&self, route: &Route, out: &mut Markup) {
        let (cells, boundaries) = self.model.undivided();
        let is_here = |cell: CellId| cells[cell.0].level == *self.level;
        let stretches = route.legs.chunk_by(|a, b| is_here(a.cell) == is_here(b.cell));
        for legs in stretches.filter(|legs| is_here(legs[0].cell)) {
            self.line(
                &["route"],
                legs.iter().flat_map(|leg| &leg.line).map(|point| point.xy()),
                out,
            );
            let last = &legs[legs.len() - 1];
            if let Some(shaft) =
                last.out.map(|way| &boundaries[way.0]).filter(|way| way.run().is_empty())
            {
                self.arrow(shaft.crossing.xy(), shaft.cell == last.cell, out);
            }
        }
        let (first, last) = (&route.legs[0], &route.legs[route.legs.len() - 1]);
        let stops = [
            ("stop start", first.cell, first.line[0]),
            ("stop", last.cell, last.line[last.line.len() - 1]),
        ];
        for (class, _, at) in stops.into_iter().filter(|(_, cell, _)| is_here(*cell)) {
            self.dot(class, at.xy(), 4.0, out);
        }
    }

    /// The name in type as large as the cell has room for; none if that is too small to read.
    fn name(&self, cell: &Cell, out: &mut Markup) {
        let Some(name) = cell.name().or_else(|| cell.sources.first()?.id.as_deref()) else {
            return;
        };
        let room = cell.footprint().bounds().size().x.min(4.0 * cell.footprint().mean_width())
            * self.view.scale;
        let size = (1.6 * room / name.chars().count().max(1) as f64).min(11.0).floor();
        if size >= 5.0 {
            let Spot(at) = self.view.spot(cell.inner_point().xy());
            put!(out, "<text class=\"name\" font-size=\"", size, "\" x=\"", at.x);
            put!(out, "\" y=\"", at.y + 4.0 + size, "\">", Text(name), "</text>\n");
        }
    }
}
