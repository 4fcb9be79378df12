//! A page with the differences of two models: their list, and a plan of each level that has any.

use crate::markup::{Markup, Text, put, write_one};
use roomgraph_geometry::planar::interior::inner_point;
use roomgraph_geometry::{Bounds, Shape, Xy};
use roomgraph_model::Level;
use roomgraph_model::answers::difference::{Difference, Plan, Status};
use roomgraph_model::answers::location::rounded;
use std::io::{self, Write};

const HEAD: &str = include_str!("difference.html");

/// A plan is this many letters wide.
const LETTERS: f64 = 70.0;

fn class(status: Status) -> &'static str {
    match status {
        Status::Same => "same",
        Status::Changed => "changed",
        Status::Added => "added",
        Status::CutOff => "cut-off",
        Status::Removed => "removed",
    }
}

pub fn write(difference: &Difference, out: &mut (dyn Write + Send)) -> io::Result<()> {
    write_one(out, |out| {
        put!(
            out,
            HEAD,
            if difference.is_empty() { "<p>There is no difference.</p>" } else { "" },
            "<ul>\n"
        );
        for (status, line) in difference.lines() {
            put!(out, "<li class=\"", class(status), "\">", Text(&line), "</li>\n");
        }
        put!(out, "</ul>\n");
        let differs = |plan: &&Plan| {
            !plan.connections.is_empty() || plan.rooms.iter().any(|room| room.0 != Status::Same)
        };
        difference.plans.iter().filter(differs).for_each(|plan| draw(plan, out));
    })
}

fn line(points: impl IntoIterator<Item = Xy>, out: &mut Markup) {
    for (i, point) in points.into_iter().enumerate() {
        put!(out, if i == 0 { "M" } else { "L" }, rounded(point.x, 2), " ", rounded(-point.y, 2));
    }
}

fn draw(plan: &Plan, out: &mut Markup) {
    let bounds = plan
        .rooms
        .iter()
        .map(|(.., shape)| shape.bounds())
        .fold(Bounds::EMPTY, Bounds::join)
        .widened(1.0);
    let [x, y, width, height] =
        [bounds.min.x, -bounds.max.y, bounds.size().x, bounds.size().y].map(|v| rounded(v, 2));
    put!(
        out,
        "<h2>",
        Text(&Level::title(&plan.level)),
        "</h2>\n<svg viewBox=\"",
        x,
        " ",
        y,
        " ",
        width,
        " ",
        height
    );
    put!(out, "\" font-size=\"", rounded(width.max(height) / LETTERS, 2), "\">\n");
    let mut rooms = Vec::from_iter(&plan.rooms);
    rooms.sort_by_key(|(status, ..)| *status);
    for (status, name, shape) in &rooms {
        put!(out, "<path class=\"room ", class(*status), "\" d=\"");
        for ring in shape.open_rings() {
            line(ring.iter().copied(), out);
            put!(out, "Z");
        }
        put!(out, "\"><title>", Text(name), "</title></path>\n");
    }
    for (status, way) in &plan.connections {
        put!(out, "<path class=\"way ", class(*status), "\" d=\"");
        line([way.a, way.b], out);
        put!(out, "\"/>\n");
    }
    for (_, name, shape) in rooms.iter().filter(|(status, ..)| *status != Status::Same) {
        let at = inner_point(shape);
        put!(
            out,
            "<text x=\"",
            rounded(at.x, 2),
            "\" y=\"",
            rounded(-at.y, 2),
            "\">",
            Text(name),
            "</text>\n"
        );
    }
    put!(out, "</svg>\n");
}
