//! Gives each stair a space of its own on every floor that it reaches, so that the floors join.

use super::plan::{Floors, Room};
use roomgraph_geometry::planar::enclosure::difference;
use roomgraph_geometry::planar::offset::buffered;
use roomgraph_geometry::primitives::polygon::{RotatedRect, buffer_segment};
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::solid::overlap::{common, common_area};
use roomgraph_geometry::{Polygon, Shape};
use roomgraph_model::dimensions::PASSAGE;
use roomgraph_model::{CellKind, Place, Source};
use roomgraph_rules::lexicon::{room_names, vocabulary};

/// A room with no name is a stairwell if the flights cover this share of it.
const STAIRWELL: f64 = 0.25;

/// No stairwell or lift shaft is larger than this (m²).
pub(super) const LARGEST_WELL: f64 = 50.0;

/// A stair lies in a room, and under another stair, if they have this share of it in common.
const WITHIN: f64 = 0.3;

/// What a stair leaves of a room is a landing of it below this area (m²).
const LANDING: f64 = 4.0;

pub(super) fn is_stair(room: &Room) -> bool {
    let named = || vocabulary::kind(room.source.name.as_deref()?);
    room.kind.or_else(named) == Some(CellKind::Stairs)
}

pub(super) fn outline(stair: RotatedRect) -> Polygon {
    buffer_segment(stair.spine(), stair.width / 2.0, stair.width / 2.0)
}

/// Makes a stair of the room that `stair` lies in, or of its part of it.
pub(super) fn install(rooms: &mut Vec<Room>, stair: &Polygon) {
    let near = Floors::new(rooms.iter().map(|room| &room.floor)).near(stair.bounds());
    let shares = near
        .into_iter()
        .filter(|&i| rooms[i].kind != Some(CellKind::Elevator))
        .map(|i| (i, common_area(&rooms[i].floor, stair)));
    let shares = Vec::from_iter(shares.filter(|(_, area)| *area >= WITHIN * stair.area()));
    let Some(&(i, _)) = least(&shares, |(_, area)| -area) else { return };
    let is_well = |room: &Room, area: f64| {
        room.floor.area() <= (area / STAIRWELL).min(LARGEST_WELL)
            && !room.source.name.as_deref().is_some_and(room_names::is_room)
    };
    // The flights of two stairs may lie side by side, with a wall between them.
    for &(j, area) in &shares {
        if is_well(&rooms[j], area) {
            rooms[j].kind = Some(CellKind::Stairs);
        }
    }
    let room = &rooms[i];
    if shares.iter().any(|&(j, _)| is_stair(&rooms[j])) {
        return;
    }
    let rest = difference(&room.floor, std::slice::from_ref(stair));
    let mut rest = buffered(&buffered(&rest, -PASSAGE / 2.0), PASSAGE / 2.0);
    rest = rest.iter().flat_map(|piece| common(piece, &room.floor)).collect();
    rest.retain(|piece| piece.area() >= LANDING);
    rest.sort_by(|a, b| b.area().total_cmp(&a.area()));
    if rest.is_empty() {
        rooms[i].kind = Some(CellKind::Stairs);
        return;
    }
    let left = difference(&room.floor, &rest);
    let Some(floor) = least(left, |piece| -common_area(piece, stair)) else { return };
    let source = Source::new(room.source.file.clone(), Place::File, None, None);
    let part = |floor, kind| Room { floor, outline: None, source: source.clone(), kind };
    let mut pieces = rest.into_iter();
    let Some(main) = pieces.next() else { return };
    (rooms[i].floor, rooms[i].outline) = (main, None);
    rooms
        .extend(pieces.map(|floor| part(floor, None)).chain([part(floor, Some(CellKind::Stairs))]));
}

/// Plans often draw a stair on only one of its floors. Where two floors have no stair in common,
/// those of the lower, or else of the upper, are carried over to the other.
pub(super) fn carry(lower: &mut Vec<Room>, upper: &mut Vec<Room>) {
    let of = |rooms: &[Room]| {
        Vec::from_iter(rooms.iter().filter(|r| is_stair(r)).map(|r| r.floor.clone()))
    };
    let meet = |lower: &[Room], upper: &[Room]| {
        let over = of(upper);
        of(lower)
            .iter()
            .any(|a| over.iter().any(|b| common_area(a, b) >= WITHIN * a.area().min(b.area())))
    };
    if !meet(lower, upper) {
        of(lower).iter().for_each(|stair| install(upper, stair));
    }
    if !meet(lower, upper) {
        of(upper).iter().for_each(|stair| install(lower, stair));
    }
}
