//! Gives each lift car a space of its own, and its doors.

use super::clues::Clues;
use super::doors::door;
use super::lifts::Lift;
use super::plan::{Floors, Plan, Room};
use super::stairs::outline;
use itertools::Itertools;
use roomgraph_geometry::planar::enclosure::difference;
use roomgraph_geometry::primitives::polygon::RotatedRect;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::solid::overlap::common_area;
use roomgraph_geometry::{Segment, Shape};
use roomgraph_model::source::layer_meaning::Meaning;
use roomgraph_model::{CellKind, Code, Diagnostic, Place, Source};
use roomgraph_rules::lexicon::{room_names, vocabulary};

/// A room is a shaft if the car covers this share of it.
const FILLED: f64 = 0.28;

/// The least thickness (m) of a shaft's wall.
const WALL: f64 = 0.1;

/// A way within this distance (m) of a lift's door is that door.
const SAME_DOOR: f64 = 0.8;

pub(super) fn install(clues: &Clues, plan: &mut Plan) {
    let mut count = 0;
    for lift in &clues.lifts {
        // The doors lead to landings. Elsewhere the symbol is part of a detail, a section or a legend.
        let (floors, car) = (plan.floors(), outline(lift.car));
        let has_landing =
            |door: &Segment| floors.at(door.middle() + door.outward() * (3.0 * WALL)).is_some();
        let doors = Vec::from_iter(lift.doors.iter().copied().filter(has_landing));
        let holding = floors.near(car.bounds()).into_iter();
        let holding =
            holding.filter(|&i| common_area(&plan.rooms[i].floor, &car) > car.area() / 2.0);
        let host = least(holding, |&i| plan.rooms[i].floor.area());
        let is_shaft = host.is_some_and(|i| match lift.is_doubtful {
            true => is_shaft_of_cars(clues, plan, &floors, i),
            false => car.area() >= FILLED * floors.area(i),
        });
        match host.map(|i| &mut plan.rooms[i]) {
            Some(room) if is_shaft => {
                let name = room.source.name.as_deref().filter(|name| room_names::is_room(name));
                if name.is_some_and(|name| vocabulary::kind(name).is_none()) {
                    continue;
                }
                room.kind = Some(CellKind::Elevator);
            }
            _ if doors.is_empty() => continue,
            _ => cut_out(clues, lift, &doors, plan),
        }
        for line in doors {
            if plan.ways.iter().all(|way| way.line.distance(line.middle()) > SAME_DOOR) {
                let inwards = line.outward() * (WALL / 2.0);
                plan.ways.push(door(
                    clues.sheet,
                    lift.origin,
                    Segment::new(line.a - inwards, line.b - inwards),
                ));
            }
        }
        plan.used(lift.origin, Meaning::Symbol(CellKind::Elevator));
        count += 1;
    }
    if count > 0 {
        let note = Diagnostic::new(
            Code::CadLayers,
            format!("lifts that are recognised by their cars: {count}"),
        );
        plan.notes.push(note.in_file(&clues.sheet.file));
    }
}

/// Whether crossed boxes stand clear of the walls of a room, fill a good part of it, and are entered
/// with no swing. The cross of a duct or a void reaches its walls.
fn is_shaft_of_cars(clues: &Clues, plan: &Plan, floors: &Floors, room: usize) -> bool {
    let cars = clues.lifts.iter().map(|lift| outline(lift.car));
    let cars =
        cars.filter(|car| car.vertices().all(|corner| floors.depth(room, corner) > WALL / 2.0));
    let ways = plan.ways.iter().filter(|way| floors.beside(way.line).contains(&Some(room)));
    cars.map(|car| car.area()).sum::<f64>() >= FILLED * floors.area(room)
        && ways.map(|way| way.has_swing).all_equal_value() == Ok(false)
}

/// Makes a room of the car and the floor up to its doors, where the walls close no shaft around it.
fn cut_out(clues: &Clues, lift: &Lift, doors: &[Segment], plan: &mut Plan) {
    let sills = doors.iter().map(|door| door.middle() - door.outward() * WALL);
    let shaft = RotatedRect::along(
        &Vec::from_iter(outline(lift.car).vertices().chain(sills)),
        lift.car.axis,
    );
    let walled = outline(RotatedRect {
        length: shaft.length + 2.0 * WALL,
        width: shaft.width + 2.0 * WALL,
        ..shaft
    });
    let near = Floors::new(plan.rooms.iter().map(|room| &room.floor)).near(walled.bounds());
    let mut is_gone = vec![false; plan.rooms.len()];
    for i in near {
        let room = &mut plan.rooms[i];
        let shared = common_area(&room.floor, &outline(shaft));
        if shared > FILLED * room.floor.area() {
            is_gone[i] = true;
        } else if shared > WALL * WALL
            && let Some(rest) =
                least(difference(&room.floor, std::slice::from_ref(&walled)), |piece| -piece.area())
        {
            (room.floor, room.outline) = (rest, None);
        }
    }
    let gone = plan.rooms.extract_if(.., {
        let mut is_gone = is_gone.into_iter();
        move |_| is_gone.next() == Some(true)
    });
    let labelled = Vec::from_iter(gone)
        .into_iter()
        .find(|room| room.source.name.is_some() || room.source.number.is_some());
    let source = labelled.map_or_else(
        || Source::new(clues.sheet.file.clone(), Place::File, None, None),
        |room| room.source,
    );
    plan.solid.retain(|solid| !shaft.covers(solid.centre(), 0.0));
    plan.rooms.push(Room {
        floor: outline(shaft),
        outline: None,
        source,
        kind: Some(CellKind::Elevator),
    });
}
