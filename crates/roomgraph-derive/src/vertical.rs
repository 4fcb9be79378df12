//! Stage 7: joins floors where stairs, lifts, escalators and ramps are stacked.
//!
//! A space joins the next one of its kind above it, unless another cell is in the way. A stair
//! that is drawn on one floor only joins the corridor over it, or the room over its closure
//! surface. Stacked rooms and bare voids join nothing.

use crate::limits::{MAX_SLAB, SAME_FLOOR};
use crate::link::Climb;
use crate::spaces::{Spaces, index};
use roomgraph_geometry::overlap::common_area;
use roomgraph_geometry::vector::least;
use roomgraph_geometry::{BoxIndex, Face, Shape};
use roomgraph_model::{Cell, CellKind, Code, Diagnostic, Feature, Role};

/// Two spaces are stacked if they share this much of the smaller one's floor.
const STACKED: f64 = 0.2;

/// How far (m) above its ceiling a stair looks for its next floor; a lift may skip floors.
const STAIR_REACH: f64 = 4.0;
const LIFT_REACH: f64 = 300.0;

/// A space taller than this (m) joins floors by its own doors.
const SHAFT: f64 = 4.5;

pub(crate) fn join(
    spaces: &Spaces,
    features: &[Feature],
    climbs: &mut Vec<Climb>,
    notes: &mut Vec<Diagnostic>,
) {
    let cells = &spaces.cells;
    let drawn: Vec<usize> = (0..cells.len())
        .filter(|&i| cells[i].kind.is_vertical() && spaces.origins[i].host.is_none())
        .collect();
    if drawn.is_empty() {
        return;
    }
    let index = index(cells);
    let above: Vec<Vec<(usize, f64)>> =
        drawn.iter().map(|&i| next_above(cells, &index, i)).collect();
    let climb = |i: usize, j: usize| Climb {
        kind: cells[i].kind,
        cells: [i, j],
        sources: Vec::new(),
        within: None,
    };
    for (&i, above) in drawn.iter().zip(&above) {
        let same = above.iter().filter(|(j, _)| cells[*j].kind == cells[i].kind);
        climbs.extend(same.map(|&(j, _)| climb(i, j)));
    }
    climbs.sort_by_key(|climb| climb.cells);
    climbs.dedup_by_key(|climb| climb.cells);

    let (mut leads_up, mut leads_down) = (vec![false; cells.len()], vec![false; cells.len()]);
    climbs
        .iter()
        .for_each(|climb| (leads_up[climb.cells[0]], leads_down[climb.cells[1]]) = (true, true));
    let hatches = hatches(features);
    let has_floors = cells.iter().any(|cell| cell.level != cells[0].level);
    for (&i, above) in drawn.iter().zip(&above).filter(|(i, _)| !leads_up[**i]) {
        let (cell, top) = (&cells[i], cells[i].volume.bounds().max.z);
        let has_hatch = !hatches
            .meeting(cell.volume.bounds().widened(-0.1).with_heights(top - 0.1, top + MAX_SLAB))
            .is_empty();
        let is_alone =
            !leads_down[i] && matches!(cell.kind, CellKind::Stairs | CellKind::Escalator);
        let arrives = |&&(j, share): &&(usize, f64)| {
            share >= 0.5
                && if has_hatch {
                    cells[j].kind.is_space()
                } else {
                    is_alone && cells[j].kind == CellKind::Corridor
                }
        };
        if let Some(&(j, _)) = least(above.iter().filter(arrives), |(_, share)| -share) {
            climbs.push(climb(i, j));
            let message = format!(
                "{cell} is not drawn on the next floor, and is taken to arrive in {}",
                cells[j]
            );
            notes.push(Diagnostic::new(Code::StairsAssumed, message).about_cell(cell));
        } else if !leads_down[i]
            && has_floors
            && cell.kind != CellKind::Ramp
            && cell.volume.bounds().size().z < SHAFT
        {
            let message =
                format!("{cell} has none of its kind above or below, and joins no floors");
            notes.push(Diagnostic::new(Code::StairsUnused, message).about_cell(cell));
        }
    }
}

/// The cells on the first floor above `i` that has any over it, with the share of the smaller
/// floor that they have in common.
fn next_above(cells: &[Cell], index: &BoxIndex, i: usize) -> Vec<(usize, f64)> {
    let (cell, bounds) = (&cells[i], cells[i].volume.bounds());
    let reach = if cell.kind == CellKind::Elevator { LIFT_REACH } else { STAIR_REACH };
    let share = |j: usize| {
        let (own, other) = (cell.footprint(), cells[j].footprint());
        (j, common_area(own, other) / own.area().min(other.area()))
    };
    let near = index.meeting(bounds.with_heights(bounds.max.z - SAME_FLOOR, bounds.max.z + reach));
    let higher = near
        .into_iter()
        .filter(|&j| cells[j].volume.floor() > cell.volume.floor() + SAME_FLOOR / 2.0);
    let mut found: Vec<(usize, f64)> =
        higher.map(share).filter(|(_, share)| *share >= STACKED).collect();
    let first = found.iter().map(|&(j, _)| cells[j].volume.floor()).fold(f64::INFINITY, f64::min);
    found.retain(|&(j, _)| cells[j].volume.floor() < first + SAME_FLOOR);
    found
}

/// The closure surfaces that lie flat: openings in floors and ceilings.
fn hatches(features: &[Feature]) -> BoxIndex {
    let closures =
        features.iter().filter(|f| f.role == Role::Closure).filter_map(|f| f.geometry.faces());
    BoxIndex::new(closures.flatten().filter(|face| !face.is_vertical()).map(Face::bounds))
}
