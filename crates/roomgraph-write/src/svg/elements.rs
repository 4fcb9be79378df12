//! The SVG elements that all pictures are made of. Points are in page coordinates, and `style` is
//! any further attributes.

use crate::markup::{Attribute, Element, Markup, Part, Text, put};
use roomgraph_geometry::{Polygon, Shape, Xy};

pub(crate) fn class(names: impl Part) -> impl Part {
    Attribute("class", names)
}

/// An attribute that overrides the fill colour of the element's class.
pub(crate) fn fill(colour: &'static str) -> impl Part {
    Attribute("style", ("fill:", colour))
}

/// The path data of an open line.
pub(crate) fn polyline(points: impl IntoIterator<Item = Xy>) -> Markup {
    let mut data = Markup::new();
    for (i, point) in points.into_iter().enumerate() {
        put!(&mut data, if i == 0 { "M" } else { "L" }, point.x, " ", point.y);
    }
    data
}

/// The path data of a polygon with its holes.
pub(crate) fn outline(polygon: &Polygon, to_page: impl Fn(Xy) -> Xy) -> Markup {
    let mut data = Markup::new();
    for ring in polygon.open_rings() {
        put!(&mut data, &polyline(ring.iter().map(|&point| to_page(point))), "z");
    }
    data
}

pub(crate) fn path(style: impl Part, data: impl Part, tooltip: Option<&str>, out: &mut Markup) {
    put!(out, "<path", style, Attribute("d", data));
    match tooltip {
        Some(tooltip) => put!(out, ">", Element("title", Text(tooltip)), "</path>\n"),
        None => put!(out, "/>\n"),
    }
}

pub(crate) fn circle(style: impl Part, centre: Xy, radius: f64, out: &mut Markup) {
    put!(out, "<circle", style, Attribute("cx", centre.x), Attribute("cy", centre.y));
    put!(out, Attribute("r", radius), "/>\n");
}

pub(crate) fn text(style: impl Part, at: Xy, text: &str, out: &mut Markup) {
    put!(out, "<text", style, Attribute("x", at.x), Attribute("y", at.y), ">");
    put!(out, Text(text), "</text>\n");
}

#[cfg(test)]
mod tests {
    use super::*;

    use crate::markup::text_of;
    use roomgraph_geometry::xy;

    #[test]
    fn a_line_has_its_class_and_an_escaped_tooltip() {
        let out = &mut Markup::new();
        path(class("edge"), &polyline([xy(0.0, 1.5), xy(2.0, 3.0)]), Some("a<b"), out);
        assert_eq!(
            text_of(&*out),
            "<path class=\"edge\" d=\"M0 1.5L2 3\"><title>a&lt;b</title></path>\n"
        );
    }
}
