//! Draws a sheet's own lines, layer by layer, under what is made of them.

use super::clues::Clues;
use super::outlined::thinned;
use super::plan::Plan;
use super::stairs::is_stair;
use super::views::Layout;
use roomgraph_geometry::{Bounds, Shape, Vector};
use roomgraph_model::Role;
use roomgraph_model::report::sketch::{Figure, Mark, Panel, Underlay};

/// Lines further than this (m) from every room are left out, so that strays do not shrink the rest.
const MARGIN: f64 = 25.0;

pub(super) fn draw(clues: &Clues, plan: &Plan, layout: &Layout) -> Panel {
    let (sheet, floors) = (clues.sheet, plan.floors());
    let mut marks = Vec::new();
    let mut mark = |class, figure, name| marks.push(Mark { class, figure, name });
    for room in layout.floors.iter().flat_map(|floor| &floor.rooms).map(|&i| &plan.rooms[i]) {
        let class = if is_stair(room) { "stairs" } else { "room" };
        mark(class, Figure::Area(room.floor.clone()), room.source.name.clone());
    }
    let is_kept = |point| layout.floor_at(point, 1.0).is_some();
    for solid in plan.solid.iter().filter(|solid| is_kept(solid.centre())) {
        mark("closed in", Figure::Area(solid.clone()), None);
    }
    for way in plan.ways.iter().filter(|way| is_kept(way.line.a)) {
        let class =
            if floors.beside(way.line).contains(&None) { "to open air" } else { way.role.name() };
        mark(class, Figure::Line(vec![way.line.a, way.line.b]), None);
    }
    for window in plan.others.iter().filter(|feature| feature.role == Role::Window) {
        window
            .geometry
            .parts()
            .into_iter()
            .for_each(|line| mark("window", Figure::Line(line), None));
    }
    for label in clues.room_labels().filter(|label| {
        label.is_room_name && !label.is_entrance() && floors.of_label(label).is_none()
    }) {
        mark("label in no room", Figure::Dot(label.spots[0]), label.name.clone());
    }
    let named = layout
        .floors
        .iter()
        .filter_map(|floor| Some((floor.bounds, "floor", floor.level.as_ref()?.label.to_string())));
    let others =
        layout.left_out.iter().map(|&(bounds, reason)| (bounds, "left out", reason.to_owned()));
    for (bounds, class, name) in named.chain(others) {
        let [a, b, c, d] = bounds.widened(1.0).corners();
        mark(class, Figure::Line(vec![a, b, c, d, a]), None);
        mark(class, Figure::Dot(a.lerp(b, 0.5)), Some(name));
    }
    let rooms = plan.rooms.iter().map(|room| room.floor.bounds()).fold(Bounds::EMPTY, Bounds::join);
    let spots = Bounds::flat(clues.room_labels().map(|label| label.spots[0]));
    let window = rooms.join(spots).widened(MARGIN);
    let mut lines = vec![Vec::new(); sheet.drawing.layers.len()];
    for figure in &sheet.drawing.figures {
        let layer = figure.origin.layer;
        let is_shown = !sheet.drawing.layers[layer].is_hidden() || plan.uses.contains_key(&layer);
        if is_shown && (rooms.is_empty() || figure.points.iter().all(|&point| window.covers(point)))
        {
            lines[layer].extend(figure.lines().map(|line| thinned(line)));
        }
    }
    let underlay = |(layer, lines)| {
        let used =
            super::account::meanings(sheet, &plan.uses, layer).unwrap_or("not used".to_owned());
        Underlay { title: format!("{}: {used}", sheet.drawing.layers[layer].name), lines }
    };
    let underlays = lines.into_iter().enumerate().filter(|(_, own)| !own.is_empty()).map(underlay);
    Panel { title: sheet.file.to_string(), marks, underlays: underlays.collect() }
}
