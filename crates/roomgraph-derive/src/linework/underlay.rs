//! Shares a sheet's lines, and the areas that have become no room, out among its floors.

use super::account::is_roomy;
use super::outlined::thinned;
use super::plan::Plan;
use super::sheet::Sheet;
use super::views::Layout;
use roomgraph_geometry::Shape;
use roomgraph_model::source::underlay::Underlay;

/// A line belongs to a floor if it lies within this distance (m) of its rooms. That takes in a wing
/// in which no room was found.
const MARGIN: f64 = 25.0;

/// In the coordinates of the features, of which one is `unit` metres.
pub(super) fn of_floors(
    sheet: &Sheet,
    plan: &Plan,
    layout: &Layout,
    unit: f64,
    with_lines: bool,
) -> Vec<Underlay> {
    let mut all = Vec::from_iter(layout.floors.iter().map(|floor| Underlay {
        file: sheet.file.clone(),
        levels: Vec::from_iter(floor.level.clone()),
        ..Underlay::default()
    }));
    for solid in plan.solid.iter().filter(|solid| is_roomy(solid)) {
        if let Some(floor) = layout.floor_at(solid.centre(), 0.0) {
            all[floor].dropped.extend(solid.open_rings().next().map(<[_]>::to_vec));
        }
    }
    for figure in sheet.drawing.figures.iter().filter(|_| with_lines) {
        let (layer, bounds) = (figure.origin.layer, figure.bounds());
        let is_shown = !sheet.drawing.layers[layer].is_hidden() || plan.uses.contains_key(&layer);
        let floor = layout.floor_at(bounds.centre().xy(), MARGIN).filter(|&floor| {
            is_shown
                && bounds
                    .corners()
                    .into_iter()
                    .all(|corner| layout.floors[floor].bounds.widened(MARGIN).covers(corner))
        });
        floor.inspect(|&floor| all[floor].lines.extend(figure.lines().map(|line| thinned(line))));
    }
    for (underlay, floor) in all.iter_mut().zip(&layout.floors) {
        underlay.transform(|point| (point + floor.shift) / unit);
    }
    all
}
