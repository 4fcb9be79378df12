//! The one measure by which readings are compared: how much of a building each gives.
//!
//! A label counts most if it has a room of its own, of a room's size and shape, that leads on to
//! others and out. A door counts if it has a room on each side. Scraps count against a reading.

use super::clues::Clues;
use super::plan::{Doubt, Plan};
use petgraph::unionfind::UnionFind;
use roomgraph_geometry::Shape;
use roomgraph_geometry::primitives::polygon::hull;
use roomgraph_geometry::primitives::vector::quantile;
use std::ops::Range;

/// The area (m²) of a room that nobody doubts, and of the middling room of a building.
const ROOM: Range<f64> = 1.0..250.0;
const MIDDLING_ROOM: Range<f64> = 3.0..80.0;

/// The parts of a label's worth: its room, the way to others, the way out, and a plain shape.
const FOUND: f64 = 0.3;
const JOINED: f64 = 0.35;
const WAY_OUT: f64 = 0.2;
const PLAIN: f64 = 0.15;

/// A room is fully joined if it leads to this many others.
const COMPANY: f64 = 8.0;

/// The worth of a swing with two rooms and with one, and of a room with no label.
const INNER_DOOR: f64 = 0.5;
const OUTER_DOOR: f64 = 0.15;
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
    let mut is_outdoor = vec![false; count];
    let outdoor = clues.labels.iter().filter(|label| label.outdoor.is_some());
    outdoor
        .filter_map(|label| floors.of_label(label))
        .for_each(|i| is_outdoor[i] = labels[i] == 0.0);
    let (mut joined, mut sense) = (UnionFind::<usize>::new(count), 0.0);
    let (mut has_swing, mut outer) = (vec![false; count], Vec::new());
    // Thresholds would excuse any line that cuts through a room.
    for way in plan.ways.iter().filter(|way| way.doubt != Some(Doubt::Threshold)) {
        let sides = floors.beside(way.line);
        let worth = match sides {
            [Some(a), Some(b)] if a != b => {
                joined.union(a, b);
                if is_outdoor[a] || is_outdoor[b] { OUTER_DOOR } else { INNER_DOOR }
            }
            [Some(room), None] | [None, Some(room)] if way.leads_out => {
                outer.extend((way.has_swing || way.doubt.is_none()).then_some(room));
                OUTER_DOOR
            }
            _ => continue,
        };
        if way.has_swing {
            sense += worth;
            sides.into_iter().flatten().for_each(|i| has_swing[i] = true);
        }
    }
    let (mut sizes, mut has_way_out) = (vec![0.0_f64; count], vec![false; count]);
    (0..count)
        .for_each(|i| sizes[joined.find(i)] += labels[i].max(f64::from(has_swing[i])).max(0.3));
    outer.into_iter().for_each(|i| has_way_out[joined.find(i)] = true);
    for (i, room) in plan.rooms.iter().enumerate() {
        let (area, group) = (room.floor.area(), joined.find(i));
        let worth = FOUND
            + JOINED * ((sizes[group] - labels[i].max(1.0)) / COMPANY).clamp(0.0, 1.0).sqrt()
            + WAY_OUT * f64::from(has_way_out[group])
            + PLAIN * area / hull(room.floor.vertices()).area().max(area);
        sense += match labels[i] {
            0.0 if area < SCRAP && !has_swing[i] && room.outline.is_none() => -2.0 * UNLABELLED,
            0.0 => UNLABELLED * worth * fit(area, ROOM),
            labels => labels.sqrt() * worth * fit(area, ROOM.start..ROOM.end * labels),
        };
    }
    let middling = quantile(plan.rooms.iter().map(|room| room.floor.area()), 0.6);
    sense * middling.map_or(0.0, |area| fit(area, MIDDLING_ROOM))
}
