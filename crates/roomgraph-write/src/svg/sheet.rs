//! The page that all pictures share: its style sheet, its grid of panels and its legend.

use super::elements::{class, path, polyline, text};
use crate::markup::{Attribute, Markup, Part, put};
use crate::palette::put_style;
use roomgraph_geometry::{Bounds, Xy, xy};

const STYLE: &str = "<style>
text{font-family:sans-serif;fill:var(--ink)}
.title{font-size:15px;font-weight:bold}.key{font-size:12px}
.name{text-anchor:middle}.metres{font-weight:bold}
.cell{stroke:var(--outline);stroke-width:.8;stroke-linejoin:round;fill-rule:evenodd;fill:var(--room)}
.corridor{fill:var(--corridor)}.stairs,.escalator,.ramp{fill:var(--stairs)}.elevator{fill:var(--elevator)}
.door,.opening{fill:var(--door)}.exit{fill:var(--exit)}.wall{fill:var(--wall);stroke:none}
.blocked{fill:var(--blocked)}.void{fill:none;stroke-dasharray:3 3}.sketch{fill-opacity:.6}
.line,.way,.edge,.route,.scale{fill:none;stroke-linejoin:round}.scale{stroke:var(--ink)}
.way-door{stroke:var(--door);stroke-width:4}.way-exit{stroke:var(--exit);stroke-width:5}
.way-open{stroke:var(--paper);stroke-width:1.6;stroke-dasharray:4 2}
.edge{stroke:var(--network);stroke-width:1.4}.closed{stroke:var(--closed);stroke-width:.8;stroke-dasharray:2 3}
.way-virtual{stroke:var(--subdivision);stroke-width:1}
.inferred{stroke:var(--door);stroke-dasharray:2 2;fill:var(--paper)}
.barred{stroke:var(--warning);stroke-dasharray:3 3}.route{stroke:var(--route);stroke-width:3}
.stop{fill:var(--route);stroke:var(--route);stroke-width:2}.start{fill:var(--paper)}
.anchor{stroke:var(--exit);stroke-dasharray:5 2}.object{fill:var(--object)}
.tint1,.tint2,.tint3{fill-opacity:.1;stroke-width:1}.tint1{fill:var(--tint1);stroke:var(--tint1)}
.tint2{fill:var(--tint2);stroke:var(--tint2)}.tint3{fill:var(--tint3);stroke:var(--tint3)}
.street{fill:none;stroke:var(--blocked);stroke-width:9;stroke-linecap:round}
.node{fill:var(--network)}.climb{fill:var(--climb)}
</style>
<rect width=\"100%\" height=\"100%\" fill=\"var(--paper)\"/>\n";

// All sizes are in pixels.
pub(super) const MARGIN: f64 = 20.0;
const TITLE_HEIGHT: f64 = 28.0;
const HEADER_HEIGHT: f64 = 64.0;
const MIN_WIDTH: f64 = 760.0;
const LEGEND_ROW: f64 = 18.0;
const MIN_FONT_SIZE: f64 = 5.0;
const MAX_FONT_SIZE: f64 = 11.0;

pub(super) struct Sheet {
    bounds: Bounds,
    /// Pixels per metre.
    pub scale: f64,
    /// The size of all panels and the header above them.
    pub size: Xy,
    panel_size: Xy,
    columns: usize,
}

/// Maps one panel's plan to the page, with north up.
#[derive(Clone, Copy)]
pub(super) struct View {
    /// The top left corner of the plan on the page.
    corner: Xy,
    /// What it shows of the model.
    pub bounds: Bounds,
    pub scale: f64,
}

impl View {
    /// Rounds to a tenth of a pixel.
    pub fn to_page(self, point: Xy) -> Xy {
        let Bounds { min, max } = self.bounds;
        let page = self.corner + xy(point.x - min.x, max.y - point.y) * self.scale;
        xy((page.x * 10.0).round(), (page.y * 10.0).round()) / 10.0
    }

    pub fn polyline(self, points: impl IntoIterator<Item = Xy>) -> Markup {
        polyline(points.into_iter().map(|point| self.to_page(point)))
    }

    pub fn title(self, title: &str, out: &mut Markup) {
        text(class("title"), self.corner - xy(0.0, 9.0), title, out);
    }

    /// Writes a name below a point, as large as fits into `width` metres, unless that is illegible.
    pub fn name(self, name: &str, at: Xy, width: f64, out: &mut Markup) {
        if let Some(size) = font_size(1.6 * width * self.scale / name.chars().count().max(1) as f64)
        {
            let style = (class("name"), Attribute("font-size", size));
            text(style, self.to_page(at) + xy(0.0, 4.0 + size), name, out);
        }
    }
}

/// The font size for a label that has room for this many pixels; `None` if it would be illegible.
pub(super) fn font_size(available: f64) -> Option<f64> {
    Some(available.min(MAX_FONT_SIZE).floor()).filter(|&size| size >= MIN_FONT_SIZE)
}

impl Sheet {
    pub fn new(bounds: Bounds, panels: usize) -> Self {
        let size = bounds.size().xy();
        // Large enough that a door is visible, and small enough that a viewer opens the picture.
        let longest = size.x.max(size.y).max(1.0);
        let scale = (620.0 / longest).clamp(12.0, 50.0).min(8000.0 / longest);
        let panel = size * scale + xy(2.0 * MARGIN, MARGIN + TITLE_HEIGHT);
        let columns = ((panels as f64 * 1.3 * panel.y / panel.x).sqrt().round() as usize)
            .clamp(1, panels.max(1));
        let width = (panel.x * columns as f64).max(MIN_WIDTH).ceil();
        let height = (panel.y * panels.div_ceil(columns) as f64 + HEADER_HEIGHT).ceil();
        Self { bounds, scale, size: xy(width, height), panel_size: panel, columns }
    }

    /// Opens the `svg` element, with `footer` pixels of space below the panels.
    pub fn start(&self, footer: f64, out: &mut Markup) {
        let (width, height) = (self.size.x, self.size.y + footer);
        put!(out, "<svg xmlns=\"http://www.w3.org/2000/svg\"", Attribute("width", width));
        put!(out, Attribute("height", height), " viewBox=\"0 0 ", width, " ", height, "\">\n");
        put_style(STYLE, out);
    }

    pub fn view(&self, panel: usize) -> View {
        let (column, row) = ((panel % self.columns) as f64, (panel / self.columns) as f64);
        let offset = xy(column * self.panel_size.x, row * self.panel_size.y);
        View {
            corner: offset + xy(MARGIN, HEADER_HEIGHT + TITLE_HEIGHT),
            bounds: self.bounds,
            scale: self.scale,
        }
    }

    /// Draws rows of labels, each after a swatch in its style. Returns the height of the rows.
    pub fn legend<'a>(
        &self,
        top: f64,
        entries: impl Iterator<Item = (&'a str, impl Part)>,
        out: &mut Markup,
    ) -> f64 {
        let (mut at, mut height) = (xy(MARGIN, top), 0.0);
        for (label, style) in entries {
            let width = 28.0 + label.chars().map(legend_letter_width).sum::<f64>();
            if at.x > MARGIN && at.x + width > self.size.x {
                at = xy(MARGIN, at.y + LEGEND_ROW);
            }
            path(style, (&polyline([at]), "h12v12h-12z"), None, out);
            text(class("key"), at + xy(16.0, 10.0), label, out);
            at.x += width;
            height = at.y + LEGEND_ROW - top;
        }
        height
    }
}

/// An estimate, since the viewer chooses the font.
fn legend_letter_width(letter: char) -> f64 {
    match letter {
        'A'..='Z' => 8.5,
        '\0'..='\u{2ff}' => 6.5,
        _ => 12.0,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// 31 m by 10 m, which is drawn at 20 pixels per metre.
    fn sheet(panels: usize) -> Sheet {
        Sheet::new(Bounds::flat([xy(0.0, 0.0), xy(31.0, 10.0)]), panels)
    }

    #[test]
    fn panels_are_stacked_with_north_up() {
        assert_eq!(sheet(2).size, xy(760.0, 64.0 + 2.0 * 248.0));
        assert_eq!(sheet(2).view(0).to_page(xy(0.0, 10.0)), xy(20.0, 92.0));
        assert_eq!(sheet(2).view(1).to_page(xy(1.0, 0.0)), xy(40.0, 92.0 + 248.0 + 200.0));
    }

    #[test]
    fn a_legend_wraps_at_the_edge() {
        // Each entry takes 54 pixels, so 13 fit into a row.
        let height =
            |count| sheet(1).legend(8.0, (0..count).map(|_| ("room", "")), &mut Markup::new());
        assert_eq!([0, 13, 14].map(height), [0.0, 18.0, 36.0]);
    }

    #[test]
    fn an_illegible_label_is_left_out() {
        assert_eq!([4.9, 7.6, 40.0].map(font_size), [None, Some(7.0), Some(11.0)]);
    }
}
