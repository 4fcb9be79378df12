//! The one measure by which readings are compared: how much of a building each gives.
//!
//! A label counts most if it has a room of its own, of a room's size and shape, that leads on to
//! others. A door counts if it has a room on each side. Scraps count against a reading.

use super::clues::Clues;
use super::plan::Plan;
use petgraph::unionfind::UnionFind;
use roomgraph_geometry::Shape;
use roomgraph_geometry::primitives::polygon::hull;
use roomgraph_geometry::primitives::vector::quantile;
use std::ops::Range;

/// The area (m²) of a room that nobody doubts, and of the middling room of a building.
const ROOM: Range<f64> = 1.0..250.0;
const MIDDLING_ROOM: Range<f64> = 3.0..80.0;

/// The width (m) of the middling door of a building.
const MIDDLING_DOOR: Range<f64> = 0.6..2.5;

/// The parts of a label's worth: its room, the way to others, and a plain shape. A way out is
/// worth nothing, or a reading would gain by inventing one.
const FOUND: f64 = 0.3;
const JOINED: f64 = 0.4;
const PLAIN: f64 = 0.3;

/// A room is fully joined if it leads to this many others.
const COMPANY: f64 = 8.0;

/// The worth of a swing with two rooms and with one, and of a room with no label.
const INNER_DOOR: f64 = 0.5;
const OUTER_DOOR: f64 = 0.4;
const UNLABELLED: f64 = 0.05;

/// A room with no label and no swing is a scrap below this area (m²).
const SCRAP: f64 = 3.0;

/// 1 within the range, and less by the factor that a value lies outside it.
fn fit(value: f64, range: Range<f64>) -> f64 {
    (value / range.start).min(range.end / value).clamp(0.0, 1.0)
}

/// What a reading would have that made full sense of every label and swing.
pub(super) fn utmost(clues: &Clues) -> f64 {
    clues.room_labels().count() as f64 + INNER_DOOR * clues.swings.len() as f64
}

pub(super) fn of(clues: &Clues, plan: &Plan) -> f64 {
    let (floors, count) = (plan.floors(), plan.rooms.len());
    let mut labels = vec![0.0_f64; count];
    clues.room_labels().filter_map(|label| floors.of_label(label)).for_each(|i| labels[i] += 1.0);

    let (mut joined, mut sense) = (UnionFind::<usize>::new(count), 0.0);
    let mut has_swing = vec![false; count];
    // Thresholds would excuse any line that cuts through a room.
    for way in plan.ways.iter().filter(|way| way.has_swing || !way.is_assumed) {
        let sides = floors.beside(way.line);
        let worth = match sides {
            [Some(a), Some(b)] if a != b => {
                joined.union(a, b);
                INNER_DOOR
            }
            [Some(_), None] | [None, Some(_)] if way.leads_out => OUTER_DOOR,
            _ => continue,
        };
        if way.has_swing {
            sense += worth;
            sides.into_iter().flatten().for_each(|i| has_swing[i] = true);
        }
    }
    let mut sizes = vec![0.0_f64; count];
    (0..count)
        .for_each(|i| sizes[joined.find(i)] += labels[i].max(f64::from(has_swing[i])).max(0.3));

    // Where most rooms with doors have labels, a place with neither is seldom a room.
    let with_doors =
        |is: bool| (0..count).filter(|&i| has_swing[i] && (labels[i] > 0.0) == is).count();
    let is_labelled = with_doors(true) > with_doors(false);
    for (i, room) in plan.rooms.iter().enumerate() {
        let (area, group) = (room.floor.area(), joined.find(i));
        let hull = hull(room.floor.vertices());
        let worth = FOUND
            + JOINED * ((sizes[group] - labels[i].max(1.0)) / COMPANY).clamp(0.0, 1.0).sqrt()
            + PLAIN * (area / hull.area()) * (hull.perimeter() / room.floor.perimeter());
        sense += match labels[i] {
            0.0 if (area < SCRAP || is_labelled) && !has_swing[i] && room.outline.is_none() => {
                -2.0 * UNLABELLED
            }
            0.0 => (if has_swing[i] { OUTER_DOOR } else { UNLABELLED }) * worth * fit(area, ROOM),
            labels => labels.sqrt() * worth * fit(area, ROOM.start..ROOM.end * labels),
        };
    }
    // Steps and kerbs that are taken for walls close in places with no way in.
    sense -=
        OUTER_DOOR * plan.solid.iter().filter(|solid| solid.area() >= SCRAP).count() as f64 / 2.0;
    let middling = quantile(plan.rooms.iter().map(|room| room.floor.area()), 0.6);
    let door =
        quantile(plan.ways.iter().filter(|way| way.has_swing).map(|way| way.line.length()), 0.6);
    sense
        * middling.map_or(0.0, |area| fit(area, MIDDLING_ROOM))
        * door.map_or(1.0, |width| fit(width, MIDDLING_DOOR))
}
