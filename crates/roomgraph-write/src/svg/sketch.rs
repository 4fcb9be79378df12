//! Draws the sketch of a derivation stage, with a legend of everything in it.

use super::elements::{circle, class, fill, outline, path};
use super::sheet::{Sheet, View};
use crate::markup::{Attribute, Markup, Part, put, write_one};
use crate::palette::{self, DRAWING_LAYERS};
use roomgraph_geometry::planar::interior::inner_point;
use roomgraph_geometry::{Bounds, Shape, Xy};
use roomgraph_model::report::sketch::{Figure, Mark, Sketch};
use std::collections::BTreeSet;
use std::io::{self, Write};

/// The colour of a class of marks. A cell kind has the colour that it has in the model's picture.
fn colour(class: &str) -> &'static str {
    palette::colour(match class {
        "untyped" => "blocked",
        "stacked" => "tint1",
        "by a door" => "door",
        "entrance" | "to open air" | "at or below ground" => "exit",
        "opening" | "closure" | "open" | "by an opening" => "passage",
        "floor" => "window",
        "edge" | "node" | "contact" | "touching" => "network",
        "inferred" | "to no space" | "label in no room" => "alert",
        "wall" | "stated" => "ink",
        "void" | "zone" => "other",
        kind => kind,
    })
}

/// Draws each panel of a sketch over the CAD layers that it was derived from.
pub fn write_sketch(sketch: &Sketch, out: &mut dyn Write) -> io::Result<()> {
    let marks = || sketch.panels.iter().flat_map(|panel| &panel.marks);
    let underlays = || sketch.panels.iter().flat_map(|panel| &panel.underlays);
    let drawn = underlays().flat_map(|underlay| underlay.lines.iter().flatten());
    let bounds = Bounds::flat(marks().flat_map(points).chain(drawn).copied());
    let bounds = if bounds.is_empty() { Bounds::flat([Xy::zero()]) } else { bounds };
    let sheet = Sheet::new(bounds, sketch.panels.len());
    let swatch = |colour| (class("cell"), fill(colour));
    let mut colours = DRAWING_LAYERS.into_iter().cycle();
    write_one(out, |out| {
        let layers = underlays().map(|underlay| &*underlay.title).zip(colours.clone().map(swatch));
        let mut footer = Markup::new();
        sheet.start(sheet.legend(sheet.size.y, layers, &mut footer), out);
        let classes = BTreeSet::from_iter(marks().map(|mark| mark.class));
        sheet.legend(8.0, classes.into_iter().map(|class| (class, swatch(colour(class)))), out);
        put!(out, &footer);
    })?;
    for (i, panel) in sketch.panels.iter().enumerate() {
        let (view, text) = (sheet.view(i), &mut Markup::new());
        view.title(&panel.title, text);
        for (underlay, colour) in panel.underlays.iter().zip(&mut colours) {
            let mut data = Markup::new();
            underlay.lines.iter().for_each(|line| put!(&mut data, &view.polyline(line.clone())));
            path(stroke(colour, 0.7), &data, Some(&underlay.title), text);
        }
        let mut marks = Vec::from_iter(&panel.marks);
        marks.sort_by_key(|mark| match &mark.figure {
            // Large areas are drawn first, so that they do not hide small ones.
            Figure::Area(plan) => -((plan.area() * 100.0) as i64),
            Figure::Line(_) => 1,
            Figure::Dot(_) => 2,
        });
        marks.iter().for_each(|mark| draw(mark, view, text));
        marks.iter().for_each(|mark| name(mark, view, text));
        out.write_all(text.as_bytes())?;
    }
    out.write_all(b"</svg>\n")
}

fn points(mark: &Mark) -> &[Xy] {
    match &mark.figure {
        Figure::Area(plan) => &plan.exterior().0,
        Figure::Line(line) => line,
        Figure::Dot(at) => std::slice::from_ref(at),
    }
}

fn stroke(colour: &'static str, width: f64) -> impl Part {
    (class("line"), (Attribute("stroke", colour), Attribute("stroke-width", width)))
}

fn draw(mark: &Mark, view: View, out: &mut Markup) {
    let colour = colour(mark.class);
    match &mark.figure {
        Figure::Area(plan) => {
            let data = outline(plan, |point| view.to_page(point));
            path((class("cell sketch"), fill(colour)), &data, None, out);
        }
        Figure::Line(line) => {
            let openings = ["door", "opening", "exit", "entrance", "to open air", "to no space"];
            let width = if openings.contains(&mark.class) { 4.0 } else { 1.5 };
            path(stroke(colour, width), &view.polyline(line.iter().copied()), None, out);
        }
        Figure::Dot(at) => circle(fill(colour), view.to_page(*at), 3.0, out),
    }
}

fn name(mark: &Mark, view: View, out: &mut Markup) {
    let Some(name) = &mark.name else { return };
    match &mark.figure {
        Figure::Area(plan) => view.name(name, inner_point(plan), plan.bounds().size().x, out),
        Figure::Dot(at) => view.name(name, *at, f64::INFINITY, out),
        Figure::Line(_) => {}
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marks_take_their_colours_from_the_palette() {
        let colours = ["corridor", "entrance", "no such class"].map(colour);
        assert_eq!(colours, ["#d6ebf7", "#009e73", "#999999"]);
    }
}
