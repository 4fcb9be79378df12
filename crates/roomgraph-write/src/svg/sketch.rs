//! Draws the sketch of a stage, with a key to whatever is in it.

use super::sheet::{Sheet, Spot, View};
use crate::markup::{Markup, Text, put};
use roomgraph_geometry::planar::interior::inner_point;
use roomgraph_geometry::{Bounds, Shape, Xy};
use roomgraph_model::report::sketch::{Figure, Mark, Sketch};
use std::io::{self, Write};

/// The colours of a drawing's layers.
const LAYERS: [&str; 12] = [
    "#000", "#a6761d", "#7570b3", "#e7298a", "#66a61e", "#1f78b4", "#b15928", "#6a3d9a", "#17becf",
    "#888", "#800000", "#808000",
];

/// After Okabe and Ito's palette, as in the picture of a model.
fn colour(class: &str) -> &'static str {
    match class {
        "untyped" => "#fff",
        "room" => "#e8e2d0",
        "corridor" => "#b9def2",
        "stairs" | "escalator" | "ramp" => "#f0d642",
        "elevator" | "stacked" => "#cc79a7",
        "door" | "by a door" => "#e69f00",
        "exit" | "entrance" | "to open air" | "at or below ground" => "#009e73",
        "opening" | "closure" | "open" | "passage" | "by an opening" => "#56b4e9",
        "window" | "floor" => "#0072b2",
        "edge" | "node" | "contact" | "touching" => "#0059a0",
        "inferred" | "to no space" | "label in no room" => "#d50000",
        "wall" | "stated" => "#333",
        _ => "#999",
    }
}

pub fn write_sketch(sketch: &Sketch, out: &mut dyn Write) -> io::Result<()> {
    let marks = || sketch.panels.iter().flat_map(|panel| &panel.marks);
    let bounds = marks().map(|mark| Bounds::flat(points(mark))).fold(Bounds::EMPTY, Bounds::join);
    let underlays = || sketch.panels.iter().flat_map(|panel| &panel.underlays);
    let bounds =
        bounds.join(Bounds::flat(underlays().flat_map(|own| own.lines.iter().flatten().copied())));
    let bounds = if bounds.is_empty() { Bounds::flat([Xy::zero()]) } else { bounds };
    let sheet = Sheet::around(bounds, sketch.panels.len());
    let (text, (width, key_top)) = (&mut Markup::new(), sheet.size());
    let column =
        40.0 + 7.0 * underlays().map(|own| own.title.chars().count()).max().unwrap_or(0) as f64;
    let columns = ((width / column) as usize).max(1);
    let height = key_top + 18.0 * underlays().count().div_ceil(columns) as f64;
    put!(text, "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"", width, "\" height=\"", height);
    put!(text, "\" font-family=\"sans-serif\" font-size=\"12\" stroke-linejoin=\"round\">\n");
    put!(text, "<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n");
    key(marks().map(|mark| mark.class).collect(), width, text);
    for (i, underlay) in underlays().enumerate() {
        let (x, y) = (20.0 + column * (i % columns) as f64, key_top + 18.0 * (i / columns) as f64);
        put!(
            text,
            "<path stroke-width=\"4\" stroke=\"",
            LAYERS[i % LAYERS.len()],
            "\" d=\"M",
            x,
            " ",
            y
        );
        put!(
            text,
            "h14\"/><text x=\"",
            x + 18.0,
            "\" y=\"",
            y + 4.0,
            "\">",
            Text(&underlay.title),
            "</text>\n"
        );
    }
    let mut colours = LAYERS.iter().cycle();
    for (rank, panel) in sketch.panels.iter().enumerate() {
        let view = sheet.view(rank);
        put!(
            text,
            "<text font-weight=\"bold\" x=\"",
            view.corner.x,
            "\" y=\"",
            view.corner.y - 9.0
        );
        put!(text, "\">", Text(&panel.title), "</text>\n");
        for (underlay, &colour) in panel.underlays.iter().zip(&mut colours) {
            put!(text, "<path fill=\"none\" stroke-width=\".7\" stroke=\"", colour, "\" d=\"");
            underlay.lines.iter().for_each(|line| path(line, view, text));
            put!(text, "\"><title>", Text(&underlay.title), "</title></path>\n");
        }
        let mut marks = Vec::from_iter(&panel.marks);
        marks.sort_by_key(|mark| match &mark.figure {
            // The large lie under the small.
            Figure::Area(plan) => -((plan.area() * 100.0) as i64),
            Figure::Line(_) => 1,
            Figure::Dot(_) => 2,
        });
        marks.iter().for_each(|mark| draw(mark, view, text));
        marks.iter().for_each(|mark| name(mark, view, text));
        out.write_all(text.as_bytes())?;
        text.clear();
    }
    put!(text, "</svg>\n");
    out.write_all(text.as_bytes())
}

fn points(mark: &Mark) -> impl Iterator<Item = Xy> {
    let points: &[Xy] = match &mark.figure {
        Figure::Area(plan) => &plan.exterior().0,
        Figure::Line(line) => line,
        Figure::Dot(at) => std::slice::from_ref(at),
    };
    points.iter().copied()
}

fn key(classes: std::collections::BTreeSet<&str>, width: f64, out: &mut Markup) {
    let (mut x, mut y) = (20.0, 8.0);
    for class in classes {
        let length = 28.0 + 6.5 * class.len() as f64;
        if x + length > width {
            (x, y) = (20.0, y + 18.0);
        }
        put!(out, "<path stroke=\"#555\" fill=\"", colour(class), "\" d=\"M", x, " ", y);
        put!(out, "h12v12h-12z\"/><text x=\"", x + 16.0, "\" y=\"", y + 10.0, "\">");
        put!(out, Text(class), "</text>\n");
        x += length;
    }
}

fn path(line: &[Xy], view: View, out: &mut Markup) {
    for (i, &point) in line.iter().enumerate() {
        put!(out, if i == 0 { "M" } else { "L" }, view.spot(point));
    }
}

fn draw(mark: &Mark, view: View, out: &mut Markup) {
    let colour = colour(mark.class);
    match &mark.figure {
        Figure::Area(plan) => {
            put!(out, "<path stroke=\"#555\" stroke-width=\".7\" fill-rule=\"evenodd\" ");
            put!(out, "fill-opacity=\".6\" fill=\"", colour, "\" d=\"");
            for ring in plan.open_rings() {
                path(ring, view, out);
                put!(out, "z");
            }
        }
        Figure::Line(line) => {
            let is_way = ["door", "opening", "exit", "entrance", "to open air", "to no space"]
                .contains(&mark.class);
            put!(out, "<path fill=\"none\" stroke-width=\"", if is_way { 4.0 } else { 1.5 });
            put!(out, "\" stroke=\"", colour, "\" d=\"");
            path(line, view, out);
        }
        Figure::Dot(at) => {
            let Spot(at) = view.spot(*at);
            put!(out, "<circle r=\"3\" fill=\"", colour, "\" cx=\"", at.x, "\" cy=\"", at.y);
        }
    }
    put!(out, "\"/>\n");
}

/// Only where there is room for it.
fn name(mark: &Mark, view: View, out: &mut Markup) {
    let Some(name) = &mark.name else { return };
    let (at, room) = match &mark.figure {
        Figure::Area(plan) => (inner_point(plan), plan.bounds().size().x * view.scale),
        Figure::Dot(at) => (*at, f64::INFINITY),
        Figure::Line(_) => return,
    };
    let size = (1.6 * room / name.chars().count().max(1) as f64).min(10.0).floor();
    if size >= 5.0 {
        let Spot(at) = view.spot(at);
        put!(out, "<text text-anchor=\"middle\" fill=\"#444\" font-size=\"", size, "\" x=\"", at.x);
        put!(out, "\" y=\"", at.y + 4.0 + size, "\">", Text(name), "</text>\n");
    }
}
