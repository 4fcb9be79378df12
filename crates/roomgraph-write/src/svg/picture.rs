//! The picture of a model: a legend, a scale bar, and a panel for each level.

use super::elements::{class, fill, path, polyline, text};
use super::panel::{self, themes};
use super::sheet::{MARGIN, Sheet};
use crate::markup::{Markup, write_one};
use crate::overlay::{Overlay, egress_classes};
use roomgraph_geometry::{Bounds, xy};
use roomgraph_model::{BoundaryKind, CellKind, IndoorModel};
use std::collections::BTreeSet;
use std::io::{self, Write};

/// The baseline of the scale bar and the notes beside it, in pixels.
const BASELINE: f64 = 52.0;

/// Draws every level of the model, with the overlay on it.
pub fn write(model: &IndoorModel, overlay: Overlay, out: &mut dyn Write) -> io::Result<()> {
    let levels = model.levels();
    let route = if let Overlay::Route(route) = overlay { route.path() } else { Vec::new() };
    let anchors = model.anchors.iter().flat_map(|anchor| anchor.line.iter().copied());
    let cells = model.cells.iter().map(|cell| cell.volume.bounds());
    let bounds = cells.fold(Bounds::of(anchors.chain(route)), Bounds::join);
    let margin = if model.outdoors.ties.is_empty() { 0.0 } else { super::streets::SURROUNDINGS };
    let sheet = Sheet::new(bounds.widened(margin), levels.len());
    write_one(out, |out| {
        sheet.start(0.0, out);
        legend(model, overlay, &sheet, out);
        scale_bar(model, sheet.scale, out);
    })?;
    for (i, level) in levels.into_iter().enumerate() {
        write_one(out, |out| panel::draw(model, overlay, level, sheet.view(i), out))?;
    }
    out.write_all(b"</svg>\n")
}

fn legend(model: &IndoorModel, overlay: Overlay, sheet: &Sheet, out: &mut Markup) {
    if let Overlay::Analysis(analysis) = overlay {
        let classes = egress_classes(analysis);
        let entries =
            classes.iter().map(|(_, label, colour)| (&**label, (class("cell"), fill(colour))));
        sheet.legend(8.0, entries, out);
        let note = "Metres to an exit; ? is unverified. Lines: the longest paths.";
        return text(class("key"), xy(380.0, BASELINE), note, out);
    }
    let thin_doors = model.boundaries.iter().filter_map(|boundary| match boundary.kind {
        BoundaryKind::Door => Some(CellKind::Door),
        BoundaryKind::Exit => Some(CellKind::Exit),
        _ => None,
    });
    let kinds =
        BTreeSet::from_iter(model.building().0.iter().map(|cell| cell.kind).chain(thin_doors));
    let kinds = kinds.into_iter().map(|kind| (kind.name(), kind.name()));
    let entries = kinds.chain(themes(model).map(|(layer, tint)| (layer.name.as_str(), tint)));
    sheet.legend(8.0, entries.map(|(label, name)| (label, class(("cell ", name)))), out);
}

/// The longest round length, in metres, that takes at most 150 pixels.
fn scale_bar_length(scale: f64) -> f64 {
    let power = 10f64.powf((150.0 / scale).log10().floor());
    if power * 5.0 * scale <= 150.0 { power * 5.0 } else { power }
}

fn scale_bar(model: &IndoorModel, scale: f64, out: &mut Markup) {
    let metres = scale_bar_length(scale);
    let end = MARGIN + metres * scale;
    let top = BASELINE - 6.0;
    let bar = polyline([xy(MARGIN, top), xy(MARGIN, BASELINE), xy(end, BASELINE), xy(end, top)]);
    path(class("scale"), &bar, None, out);
    text(class("key"), xy(end + 6.0, BASELINE), &format!("{metres} m"), out);
    if model.boundaries.iter().any(|boundary| matches!(boundary.kind, BoundaryKind::Vertical(_))) {
        let arrows = (&polyline([xy(end + 70.0, BASELINE)]), "h10l-5-9zm12-9h10l-5 9z");
        path(class("climb"), arrows, None, out);
        text(class("key"), xy(end + 98.0, BASELINE), "leads up, down", out);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_scale_bar_has_a_round_length() {
        assert_eq!([50.0, 20.0, 12.0, 2.0].map(scale_bar_length), [1.0, 5.0, 10.0, 50.0]);
    }
}
