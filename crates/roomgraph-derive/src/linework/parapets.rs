//! Finds the railings and parapets before the outer doors by their shape, on any layer: two lines
//! that are closer together than those of a step.

use super::clues::Clues;
use super::plan::Plan;
use super::sheet::Claim;
use crate::enclose::evidence::is_parallel;
use crate::shared::nearby::Nearby;
use roomgraph_geometry::{Bounds, Segment};
use roomgraph_model::source::layer_meaning::Meaning;
use roomgraph_model::{Feature, Geometry, Role};
use std::ops::Range;

/// In metres.
const THICKNESS: Range<f64> = 0.015..0.21;
const SHORTEST: f64 = 0.4;

/// A balcony ends within this distance (m) of its door. What runs on further is a fence.
const REACH: f64 = 6.0;

pub(super) fn find(clues: &Clues, plan: &Plan) -> Vec<Feature> {
    let (sheet, floors) = (clues.sheet, plan.floors());
    let outer = plan.ways.iter().filter(|way| floors.beside(way.line).contains(&None));
    let doors = Nearby::spots(outer.map(|way| (way.line.middle(), ())));
    let figures = sheet.drawing.figures.iter().enumerate().filter(|(i, figure)| {
        let is_free =
            sheet.claim(&figure.origin, |meaning| meaning == Meaning::Wall) > Claim::Denied;
        is_free
            && !figure.pen.is_dashed
            && !clues.door_parts.contains(i)
            && !clues.treads.figures.contains(i)
    });
    let is_near = |line: Segment| {
        line.length() >= SHORTEST
            && doors.within(REACH, line.a).any(|(door, _)| door.distance(line.b) <= REACH)
    };
    let lines =
        figures.flat_map(|(_, figure)| figure.strokes().map(move |line| (line, &figure.origin)));
    let lines = Nearby::strokes(
        lines.filter(|(line, _)| is_near(*line) && floors.at(line.middle()).is_none()),
    );
    let is_double = |line: Segment| {
        let mut near = lines.intersecting(Bounds::flat([line.middle()]).widened(THICKNESS.end));
        near.any(|(other, _)| {
            is_parallel(line, *other) && THICKNESS.contains(&other.distance(line.middle()))
        })
    };
    let railing = |&(line, origin): &(Segment, _)| {
        Feature::new(
            sheet.source(origin).into(),
            Role::Railing,
            Geometry::Lines(vec![vec![line.a, line.b]]),
        )
    };
    lines.all().filter(|(line, _)| is_double(*line)).map(railing).collect()
}
