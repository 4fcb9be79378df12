//! Reads a drawing by the outlines of its rooms.

mod layers;
mod loops;
mod outlines;
mod rooms;
mod walls;

pub(super) use loops::close as close_loops;
pub(super) use outlines::{DOOR_REACH, gap, has_room_size, thinned};

use super::clues::Clues;
use super::door_symbols;
use super::doors::{self, Setting};
use super::plan::{Plan, Room};
use roomgraph_model::source::layer_meaning::Meaning;

/// The rooms that have an outline and the doors at them, and whether that is nearly all the doors.
pub(super) fn read(clues: &Clues) -> (Plan, bool) {
    let (Clues { sheet, labels, swings, .. }, mut plan) = (clues, Plan::default());
    let layers = layers::choose(
        sheet,
        &outlines::Evidence::new(labels, &sheet.drawing.lettering, swings),
        swings,
    );
    let rooms = rooms::sort(sheet, layers, &mut plan.notes);
    for rooms::Room { outline, kind, floor } in &rooms.all {
        let (origin, outline) = (&outline.figure.origin, Some(outline.rings.clone()));
        plan.used(origin, Meaning::Space(*kind));
        plan.rooms.push(Room {
            floor: floor.clone(),
            outline,
            source: sheet.source(origin),
            kind: *kind,
        });
    }
    let (is_whole, walls) = (rooms.are_all(swings), walls::beside_outlines(clues, &rooms));
    walls::add_partitions(clues, &walls, &mut plan);
    let setting = Setting::new(
        rooms.all.iter().map(|room| &room.floor),
        is_whole,
        walls.iter().flat_map(|wall| wall.strokes()),
    );
    doors::from_swings(sheet, swings, &setting, &mut plan);
    let (symbols, refused) = door_symbols::find(sheet, swings, &setting);
    for (door, origin) in symbols {
        plan.used(origin, Meaning::Door);
        plan.ways.push(door);
    }
    plan.notes.extend(doors::refusal(
        sheet,
        &refused,
        "symbols among the doors that stand in no wall",
    ));
    (plan, is_whole)
}
