//! Finds the doorways that a single line crosses.
//!
//! Among walls of two faces, such a line is a sill, a step or the edge of a slab. It joins two rooms
//! only where nothing else does. In an outer wall it is more often a window, and is a way only if
//! the ground floor, or a drawing with no stair, has no other way out.

use crate::linework::clues::Clues;
use crate::linework::nearby::Nearby;
use crate::linework::plan::{Doubt, Plan, Way};
use roomgraph_geometry::planar::enclosure::HAIR;
use roomgraph_geometry::primitives::vector::{least, legs};
use roomgraph_geometry::{Polygon, Segment, Shape, Vector};
use roomgraph_model::dimensions::DOOR_WIDTH;
use roomgraph_model::{Place, Role, Source};
use roomgraph_rules::lexicon::room_names::is_private;
use std::ops::Range;

/// An edge is tried at steps of this length (m).
const STEP: f64 = 0.1;

/// The least width (m) of a doorway.
const DOORWAY: f64 = 0.65;

/// What is thinner than this (m) is a line, or the leaf of a door that is drawn shut.
const LEAF: f64 = 0.06;

/// If more than this share of the rooms' edges are single lines, so are the walls.
const MOST_THIN: f64 = 0.3;

/// The widths (m) of a front door.
const FRONT_DOOR: Range<f64> = 0.7..1.6;

/// The single lines round the rooms. `masonry` holds the edges of the closed-up walls.
pub(super) fn find(masonry: &Nearby<()>, plan: &Plan) -> Vec<Segment> {
    let thin = Vec::from_iter(plan.rooms.iter().flat_map(|room| thin_parts(&room.floor, masonry)));
    let whole: f64 = plan.rooms.iter().map(|room| room.floor.perimeter()).sum();
    if thin.iter().map(|line| line.length()).sum::<f64>() > MOST_THIN * whole {
        Vec::new()
    } else {
        thin
    }
}

pub(super) fn add_inner(clues: &Clues, lines: &[Segment], plan: &mut Plan) {
    let floors = plan.floors();
    let is_way = |line: &&Segment| {
        line.length() >= DOORWAY && matches!(floors.beside(**line), [Some(a), Some(b)] if a < b)
    };
    let ways = Vec::from_iter(lines.iter().filter(is_way).map(|&line| way(clues, line)));
    plan.ways.extend(ways);
}

/// The one that is nearest to a door's width, of a named room that is no bedroom or bathroom.
pub(super) fn add_outer(clues: &Clues, lines: &[Segment], plan: &mut Plan) {
    let floors = plan.floors();
    let has_stair = clues.treads.stairs.iter().any(|&stair| floors.of_stair(stair).is_some());
    let is_low = |line: Segment| !has_stair || clues.is_on_ground(line.middle());
    if plan.ways.iter().any(|way| floors.beside(way.line).contains(&None) && is_low(way.line)) {
        return;
    }
    let public = clues.room_labels().filter(|label| !label.name.as_deref().is_some_and(is_private));
    let public = Vec::from_iter(public.filter_map(|label| floors.of_label(label)));
    let is_way = |line: &&Segment| {
        FRONT_DOOR.contains(&line.length())
            && is_low(**line)
            && matches!(floors.beside(**line), [Some(room), None] | [None, Some(room)] if public.contains(&room))
    };
    let front = least(lines.iter().filter(is_way), |line| (line.length() - DOOR_WIDTH).abs());
    plan.ways.extend(front.map(|&line| way(clues, line)));
}

fn way(clues: &Clues, line: Segment) -> Way {
    let source = Source::new(clues.sheet.file.clone(), Place::File, None, Some("gap".to_owned()));
    Way {
        line,
        role: Role::Opening,
        source,
        has_swing: false,
        doubt: Some(Doubt::Threshold),
        leads_out: false,
    }
}

/// The stretches of a floor's edge behind which the masonry ends at once.
fn thin_parts(floor: &Polygon, masonry: &Nearby<()>) -> Vec<Segment> {
    let mut parts = Vec::new();
    for edge in legs(&floor.exterior().0).filter(|edge| edge.length() >= DOORWAY) {
        let steps = (edge.length() / STEP).ceil();
        let at = |step: f64, out: f64| edge.a.lerp(edge.b, step / steps) + edge.outward() * out;
        let is_thin = |step: f64| {
            (step, masonry.reaches(LEAF / 2.0, at(step + 0.5, LEAF / 2.0 + HAIR / 2.0)))
        };
        let tried = Vec::from_iter((0..steps as u32).map(f64::from).map(is_thin));
        for run in tried.chunk_by(|a, b| a.1 == b.1).filter(|run| run[0].1) {
            parts.push(Segment::new(at(run[0].0, HAIR), at(run[0].0 + run.len() as f64, HAIR)));
        }
    }
    parts
}
