//! Lays out the panels, the key and the scale bar.

use crate::markup::{Markup, Part, Text, put};
use crate::overlay::{EGRESS, Overlay, egress_classes};
use roomgraph_geometry::{Bounds, Xy, xy};
use roomgraph_model::answers::analysis::Analysis;
use roomgraph_model::{BoundaryKind, CellKind, IndoorModel};
use std::collections::BTreeSet;

/// In pixels.
const MARGIN: f64 = 20.0;
const TITLE: f64 = 28.0;
const KEY: f64 = 64.0;
const LEAST_WIDTH: f64 = 760.0;

pub(super) struct Sheet {
    bounds: Bounds,
    /// Pixels to the metre.
    scale: f64,
    panel: Xy,
    columns: usize,
    rows: usize,
}

/// Takes one panel's plan to the page, with north up.
#[derive(Clone, Copy)]
pub(super) struct View {
    /// The top left corner of the plan, on the page and in the model.
    pub corner: Xy,
    origin: Xy,
    pub scale: f64,
}

/// A point on the page.
#[derive(Clone, Copy)]
pub(super) struct Spot(pub Xy);

impl Part for Spot {
    fn put(self, out: &mut Markup) {
        put!(out, self.0.x, " ", self.0.y);
    }
}

impl View {
    pub fn spot(self, point: Xy) -> Spot {
        let page = self.corner + xy(point.x - self.origin.x, self.origin.y - point.y) * self.scale;
        Spot(xy((page.x * 10.0).round(), (page.y * 10.0).round()) / 10.0)
    }
}

impl Sheet {
    pub fn new(model: &IndoorModel, overlay: Overlay, panels: usize) -> Self {
        let bounds =
            model.cells.iter().map(|cell| cell.volume.bounds()).fold(Bounds::EMPTY, Bounds::join);
        let bounds = bounds
            .join(Bounds::of(model.anchors.iter().flat_map(|anchor| anchor.line.iter().copied())));
        let path = if let Overlay::Route(route) = overlay { route.path() } else { Vec::new() };
        Self::around(bounds.join(Bounds::of(path)), panels)
    }

    pub fn around(bounds: Bounds, panels: usize) -> Self {
        let size = bounds.size().xy();
        // Large enough that a door shows, small enough that a viewer opens it.
        let longest = size.x.max(size.y).max(1.0);
        let scale = (620.0 / longest).clamp(12.0, 50.0).min(8000.0 / longest);
        let panel = size * scale + xy(2.0 * MARGIN, MARGIN + TITLE);
        let columns = ((panels as f64 * 1.3 * panel.y / panel.x).sqrt().round() as usize)
            .clamp(1, panels.max(1));
        Self { bounds, scale, panel, columns, rows: panels.div_ceil(columns) }
    }

    pub fn size(&self) -> (f64, f64) {
        (
            (self.panel.x * self.columns as f64).max(LEAST_WIDTH).ceil(),
            (self.panel.y * self.rows as f64 + KEY).ceil(),
        )
    }

    pub fn view(&self, rank: usize) -> View {
        let place = xy(
            (rank % self.columns) as f64 * self.panel.x,
            (rank / self.columns) as f64 * self.panel.y,
        );
        View {
            corner: place + xy(MARGIN, KEY + TITLE),
            origin: xy(self.bounds.min.x, self.bounds.max.y),
            scale: self.scale,
        }
    }

    pub fn key(&self, model: &IndoorModel, overlay: Overlay, out: &mut Markup) {
        match overlay {
            Overlay::Analysis(analysis) => Self::key_of_classes(analysis, out),
            _ => Self::key_of_kinds(model, out),
        }
        self.scale_bar(model, out);
    }

    fn key_of_classes(analysis: &Analysis, out: &mut Markup) {
        let mut x = MARGIN;
        for (name, colour) in egress_classes(analysis)
            .into_iter()
            .zip(EGRESS)
            .filter_map(|(name, colour)| Some((name?, colour)))
        {
            put!(
                out,
                "<path class=\"cell\" style=\"fill:",
                colour,
                "\" d=\"M",
                x,
                " 12h12v12h-12z\"/>"
            );
            put!(
                out,
                "<text class=\"key\" x=\"",
                x + 16.0,
                "\" y=\"22\">",
                Text(&name),
                "</text>\n"
            );
            x += 28.0 + 6.5 * name.len() as f64;
        }
        put!(
            out,
            "<text class=\"key\" x=\"380\" y=\"47\">Metres to an exit; ? is unverified. Lines: the longest paths.</text>\n"
        );
    }

    fn key_of_kinds(model: &IndoorModel, out: &mut Markup) {
        let thin_doors = model.boundaries.iter().filter_map(|boundary| match boundary.kind {
            BoundaryKind::Door => Some(CellKind::Door),
            BoundaryKind::Exit => Some(CellKind::Exit),
            _ => None,
        });
        let kinds: BTreeSet<CellKind> =
            model.building().0.iter().map(|cell| cell.kind).chain(thin_doors).collect();
        let mut x = MARGIN;
        let kinds = kinds.into_iter().map(|kind| (kind.name(), kind.name()));
        for (name, class) in
            kinds.chain(super::themes(model).map(|(layer, class)| (layer.name.as_str(), class)))
        {
            put!(out, "<path class=\"cell ", class, "\" d=\"M", x, " 12h12v12h-12z\"/>");
            put!(
                out,
                "<text class=\"key\" x=\"",
                x + 16.0,
                "\" y=\"22\">",
                Text(name),
                "</text>\n"
            );
            x += 28.0 + 6.5 * name.len() as f64;
        }
    }

    fn scale_bar(&self, model: &IndoorModel, out: &mut Markup) {
        let round = 10f64.powf((150.0 / self.scale).log10().floor());
        let metres = if round * 5.0 * self.scale <= 150.0 { round * 5.0 } else { round };
        let end = MARGIN + metres * self.scale;
        put!(out, "<path d=\"M", MARGIN, " 40v6H", end, "v-6\" fill=\"none\" stroke=\"#222\"/>");
        put!(out, "<text class=\"key\" x=\"", end + 6.0, "\" y=\"47\">", metres, " m</text>\n");
        if model
            .boundaries
            .iter()
            .any(|boundary| matches!(boundary.kind, BoundaryKind::Vertical(_)))
        {
            put!(out, "<path class=\"climb\" d=\"M", end + 70.0, " 47h10l-5-9zm12-9h10l-5 9z\"/>");
            put!(
                out,
                "<text class=\"key\" x=\"",
                end + 98.0,
                "\" y=\"47\">leads up, down</text>\n"
            );
        }
    }
}
