//! A page with the differences of two models: their list, and a plan of each level that has any.

use crate::markup::{Element, Markup, Sink, Text, put, write_one};
use crate::palette::put_style;
use crate::svg::elements::{class, outline, path, polyline, text};
use itertools::Itertools;
use roomgraph_geometry::planar::interior::inner_point;
use roomgraph_geometry::{Bounds, Shape, Xy, xy};
use roomgraph_model::Level;
use roomgraph_model::answers::difference::{Difference, Plan, Status};
use roomgraph_model::answers::location::rounded;
use std::io;

const HEAD: &str = include_str!("difference.html");

/// The longer side of a plan, as a multiple of the font size.
const LETTERS: f64 = 70.0;

fn class_of(status: Status) -> &'static str {
    match status {
        Status::Same => "same",
        Status::Changed => "changed",
        Status::Added => "added",
        Status::CutOff => "cut-off",
        Status::Removed => "removed",
    }
}

/// Writes the page, which needs no script.
pub fn write(difference: &Difference, out: &mut Sink) -> io::Result<()> {
    write_one(out, |out| {
        put_style(HEAD, out);
        put!(out, difference.is_empty().then_some("<p>There is no difference.</p>"), "<ul>\n");
        for (status, line) in difference.lines() {
            put!(out, "<li class=\"", class_of(status), "\">", Text(&line), "</li>\n");
        }
        put!(out, "</ul>\n");
        let differs = |plan: &&Plan| {
            !plan.connections.is_empty() || plan.rooms.iter().any(|room| room.0 != Status::Same)
        };
        difference.plans.iter().filter(differs).for_each(|plan| draw(plan, out));
    })
}

fn draw(plan: &Plan, out: &mut Markup) {
    let to_page = |point: Xy| xy(rounded(point.x, 2), rounded(-point.y, 2));
    let bounds = plan.rooms.iter().map(|(.., shape)| shape.bounds());
    let bounds = bounds.fold(Bounds::EMPTY, Bounds::join).widened(1.0);
    let [x, y, width, height] =
        [bounds.min.x, -bounds.max.y, bounds.size().x, bounds.size().y].map(|v| rounded(v, 2));
    put!(out, Element("h2", Text(&Level::title(&plan.level))), "\n");
    put!(out, "<svg viewBox=\"", x, " ", y, " ", width, " ", height);
    put!(out, "\" font-size=\"", rounded(width.max(height) / LETTERS, 2), "\">\n");
    let rooms = plan.rooms.iter().sorted_by_key(|(status, ..)| *status).collect_vec();
    for (status, name, shape) in &rooms {
        path(class(("room ", class_of(*status))), &outline(shape, to_page), Some(name), out);
    }
    for (status, way) in &plan.connections {
        path(class(("way ", class_of(*status))), &polyline([way.a, way.b].map(to_page)), None, out);
    }
    for (_, name, shape) in rooms.iter().filter(|(status, ..)| *status != Status::Same) {
        text("", to_page(inner_point(shape)), name, out);
    }
    put!(out, "</svg>\n");
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::{assert_contains, two_rooms, written};

    #[test]
    fn only_a_level_with_a_change_is_drawn() {
        let room = |status| (status, "<a>".to_owned(), two_rooms().cells[0].footprint().clone());
        let plan = |level: &str, status| Plan {
            level: level.into(),
            rooms: vec![room(status)],
            connections: vec![],
        };
        let mut difference = Difference::default();
        difference.plans = vec![plan("0", Status::Same), plan("1", Status::Added)];
        let page = written(|out| write(&difference, out));
        assert_contains(
            &page,
            &["<h2>Level 1</h2>", "viewBox=\"-1 -3 6 4\"", "room added", ">&lt;a&gt;<"],
        );
        assert!(!page.contains("Level 0"));
    }
}
