//! Draws one level: its cells, doors and names, with the graph, a route or an analysis on top.

use super::elements::{circle, class, fill, outline, path, text};
use super::sheet::{View, font_size};
use crate::markup::{Attribute, Markup, Part, put};
use crate::overlay::{Overlay, finest_layer};
use crate::palette::EGRESS;
use roomgraph_geometry::{Polygon, Shape, Xy, Xyz, xy};
use roomgraph_model::answers::analysis::Analysis;
use roomgraph_model::answers::route::Route;
use roomgraph_model::indoor::{Anchor, Layer};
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
    put!(out, "<g>\n");
    view.title(&Level::title(&level.label), out);
    super::streets::draw(model, level, view, out);
    let (cells, boundaries) = model.undivided();
    let shown = || cells.iter().filter(|cell| cell.level == *level);
    // Walls go first, so that a lintel does not hide its door.
    let (walls, others): (Vec<&Cell>, Vec<&Cell>) =
        shown().partition(|cell| cell.kind == CellKind::Wall);
    walls.into_iter().chain(others).for_each(|cell| panel.cell(cell, out));
    if let Overlay::Analysis(analysis) = overlay {
        panel.egress(analysis, out);
    }
    for way in boundaries.iter().filter(|way| way.kind.is_passable()) {
        panel.way(way, cells, out);
    }
    for (layer, tint) in themes(model) {
        for cell in layer.nodes.iter().map(|node| node.cell).filter(|&cell| panel.shows(cell)) {
            panel.area(model.cell(cell), model.cell(cell).footprint(), tint, out);
        }
    }
    match overlay {
        Overlay::Route(route) => panel.route(route, out),
        Overlay::Graph => panel.graphs(out),
        Overlay::Analysis(analysis) => {
            analysis.paths.iter().for_each(|(_, path)| panel.route(path, out))
        }
    }
    for cell in shown().filter(|cell| cell.kind.is_space() && !cell.volume.is_mark()) {
        if let Some(name) = cell.name().or_else(|| cell.sources.first()?.id.as_deref()) {
            let width = cell.footprint().bounds().size().x.min(4.0 * cell.footprint().mean_width());
            view.name(name, cell.inner_point().xy(), width, out);
        }
    }
    put!(out, "</g>\n");
}

/// The thematic layers, each with the CSS class that it is drawn in.
pub(super) fn themes(model: &IndoorModel) -> impl Iterator<Item = (&Layer, &'static str)> {
    let kind = |layer: &Layer| layer.nodes.first().map(|node| model.cell(node.cell).kind);
    let of_kind =
        move |wanted| model.layers.iter().filter(move |layer| kind(layer) == Some(wanted));
    let zones = of_kind(CellKind::Zone).zip(["tint1", "tint2", "tint3"].into_iter().cycle());
    of_kind(CellKind::Object).map(|layer| (layer, "object")).chain(zones)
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

    fn line(&self, classes: impl Part, points: &[Xyz], out: &mut Markup) {
        path(class(classes), &self.view.polyline(points.iter().map(|point| point.xy())), None, out);
    }

    fn dot(&self, classes: &'static str, at: Xyz, radius: f64, out: &mut Markup) {
        circle(class(classes), self.view.to_page(at.xy()), radius, out);
    }

    fn arrow(&self, at: Xy, is_up: bool, out: &mut Markup) {
        let arrow = if is_up { "m5-1h10l-5-9z" } else { "m5 1h10l-5 9z" };
        path(class("climb"), (&self.view.polyline([at]), arrow), None, out);
    }

    fn cell(&self, cell: &Cell, out: &mut Markup) {
        if cell.free_floor.is_some() {
            self.area(cell, cell.footprint(), "blocked", out);
        }
        self.area(cell, cell.walkable(), cell.kind.name(), out);
    }

    fn area(&self, cell: &Cell, plan: &Polygon, kind: &'static str, out: &mut Markup) {
        let zone_name = cell.title().filter(|_| cell.kind == CellKind::Zone);
        let tooltip = zone_name.map_or_else(|| cell.to_string(), String::from);
        let data = outline(plan, |point| self.view.to_page(point));
        path(class((("cell ", kind), inferred(&cell.sources))), &data, Some(&tooltip), out);
    }

    /// Fills each room with the colour of its egress distance, and labels it with the metres. These
    /// are in brackets if the profile cannot enter the room, and have a question mark if unverified.
    fn egress(&self, analysis: &Analysis, out: &mut Markup) {
        let (cells, width) = (self.model.undivided().0, analysis.class_width());
        for room in analysis.rooms.iter().filter(|room| cells[room.cell].level == *self.level) {
            let cell = &cells[room.cell];
            let cause = room.blocked_by.as_ref().map(|cause| format!(": {cause}"));
            let tooltip = format!("{cell}{}", cause.unwrap_or_default());
            let style = (class("cell"), fill(EGRESS[analysis.class(room, width)]));
            let data = outline(cell.walkable(), |point| self.view.to_page(point));
            path(style, &data, Some(&tooltip), out);
            if let Some(size) = font_size(0.8 * cell.footprint().mean_width() * self.view.scale) {
                let metres = match room.egress {
                    Some(metres) if room.reachable => format!("{metres:.0}"),
                    Some(metres) => format!("({metres:.0})"),
                    None => "×".to_owned(),
                };
                let label = metres + if room.verified { "" } else { "?" };
                let at = self.view.to_page(cell.inner_point().xy()) + xy(0.0, 2.0);
                text((class("name metres"), Attribute("font-size", size)), at, &label, out);
            }
        }
    }

    /// Draws a thin door, an open passage or a corridor subdivision. Its sides are indices into `cells`.
    fn way(&self, way: &Boundary, cells: &[Cell], out: &mut Markup) {
        let sides = || way.bounded().map(|cell| &cells[cell.0]);
        if let Some(last) = way.run().last()
            && sides().any(|cell| cell.level == *self.level)
            && sides().all(|cell| !cell.kind.is_doorway())
        {
            let points = way.run().iter().map(|line| line.a).chain([last.b]);
            let style = class((("way way-", way.kind.name()), inferred(&way.sources)));
            path(style, &self.view.polyline(points), None, out);
        }
    }

    /// Draws the finest network in full, the adjacency edges through walls, and marks the edges that
    /// the accessibility layer lacks.
    fn graphs(&self, out: &mut Markup) {
        let model = self.model;
        let layer = |name: &str| model.layers.iter().find(|layer| layer.name == name);
        let cuts = model.boundaries.iter().filter(|way| way.kind == BoundaryKind::Virtual);
        cuts.for_each(|cut| self.way(cut, &model.cells, out));
        if let Some(adjacency) = layer(Graph::Adjacency.name()) {
            let closed =
                |way: usize| (!model.boundaries[way].kind.is_passable()).then_some(" closed");
            self.edges(adjacency, closed, out);
        }
        let main = &model.layers[finest_layer(model)];
        let usable: Option<HashSet<usize>> = layer(Graph::Accessibility.name())
            .map(|layer| layer.edges.iter().map(|edge| edge.boundary.0).collect());
        let is_barred = |way: usize| {
            way < model.building.1 && usable.as_ref().is_some_and(|usable| !usable.contains(&way))
        };
        let open = |way: usize| {
            let class = if is_barred(way) { " barred" } else { "" };
            model.boundaries[way].kind.is_passable().then_some(class)
        };
        self.edges(main, open, out);
        let exit = |anchor: &Anchor| model.layers[0].nodes[anchor.node.0].cell;
        for anchor in model.anchors.iter().filter(|anchor| self.shows(exit(anchor))) {
            self.line("edge anchor", &anchor.line, out);
            anchor.line.last().inspect(|&&end| self.dot("exit", end, 4.0, out));
        }
        for node in main.nodes.iter().filter(|node| self.shows(node.cell)) {
            let cell = model.cell(node.cell);
            if cell.kind.is_doorway() {
                self.dot("node", node.point, 1.6, out);
            } else if cell.kind.is_space() {
                self.dot("node", node.point, if cell.part.is_some() { 2.2 } else { 3.2 }, out);
            }
        }
    }

    /// Draws the edges for whose boundary index `class` returns a CSS class.
    fn edges(
        &self,
        layer: &Layer,
        class: impl Fn(usize) -> Option<&'static str>,
        out: &mut Markup,
    ) {
        for edge in &layer.edges {
            let boundary = self.model.boundary(edge.boundary);
            let ends = edge.ends.map(|end| layer.nodes[end.0]);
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
                _ => self.line(("edge", class), &edge.line, out),
            }
        }
    }

    fn route(&self, route: &Route, out: &mut Markup) {
        let (cells, boundaries) = self.model.undivided();
        let is_here = |cell: CellId| cells[cell.0].level == *self.level;
        let stretches = route.legs.chunk_by(|a, b| is_here(a.cell) == is_here(b.cell));
        for legs in stretches.filter(|legs| is_here(legs[0].cell)) {
            self.line("route", &Vec::from_iter(legs.iter().flat_map(|leg| leg.line.clone())), out);
            let last = &legs[legs.len() - 1];
            let way_out = last.out.map(|way| &boundaries[way.0]);
            if let Some(shaft) = way_out.filter(|way| way.run().is_empty()) {
                self.arrow(shaft.crossing.xy(), shaft.cell == last.cell, out);
            }
        }
        let (first, last) = (&route.legs[0], &route.legs[route.legs.len() - 1]);
        if is_here(first.cell) {
            self.dot("stop start", first.line[0], 4.0, out);
        }
        if is_here(last.cell) {
            self.dot("stop", last.line[last.line.len() - 1], 4.0, out);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::markup::text_of;
    use crate::samples::{assert_contains, route, two_rooms};
    use crate::svg::sheet::Sheet;
    use roomgraph_geometry::Bounds;

    #[test]
    fn a_panel_shows_the_graph_or_the_route() {
        let (model, route) = (two_rooms(), route());
        // At 50 pixels per metre, with the top left corner at 20, 92.
        let view = Sheet::new(Bounds::flat([xy(0.0, 0.0), xy(6.0, 2.0)]), 1).view(0);
        let drawn = |overlay| {
            let out = &mut Markup::new();
            draw(&model, overlay, &model.cells[0].level, view, out);
            text_of(&*out)
        };
        let (edge, door) = ("\"edge\" d=\"M120 142L270 142\"", "way-door\" d=\"M220 167L220 117\"");
        assert_contains(&drawn(Overlay::Graph), &[edge, door, ">=&lt;b&gt;</text>"]);
        assert_contains(&drawn(Overlay::Route(&route)), &["\"route\" d=\"M120 142L220 142", door]);
    }
}
