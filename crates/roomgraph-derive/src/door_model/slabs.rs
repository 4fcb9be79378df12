//! Opens the slabs that stairs and lifts pass through, so that the cells they join touch.

use crate::link::Climb;
use crate::overlaps;
use crate::spaces::index;
use rayon::prelude::*;
use roomgraph_geometry::overlap::{common, overlaps};
use roomgraph_geometry::plane::Span;
use roomgraph_geometry::vector::least;
use roomgraph_geometry::{Polygon, Prism, Shape, Volume};
use roomgraph_model::{Cell, Code, Diagnostic};

/// Makes the lower cell of each climb reach through the slab to the upper one.
pub(super) fn pierce(
    cells: &mut [Cell],
    climbs: Vec<Climb>,
    notes: &mut Vec<Diagnostic>,
) -> Vec<(Climb, Polygon)> {
    let mut shafts = vec![Vec::new(); cells.len()];
    let mut pierced = Vec::new();
    for climb in climbs {
        let [lower, upper] = climb.cells.map(|i| &cells[i]);
        let mut shared = common(lower.footprint(), upper.footprint());
        if let Some(within) = &climb.within {
            shared = shared.iter().flat_map(|piece| common(piece, within)).collect();
        }
        let repaired = shared.iter().flat_map(|piece| roomgraph_geometry::repair::union(&[piece]));
        let Some(plan) = least(repaired, |piece| -piece.area()) else {
            let message =
                format!("{lower} and {upper} are not joined: one does not lie over the other");
            notes.push(Diagnostic::new(Code::ConnectionLost, message).about_cell(lower));
            continue;
        };
        let [floor, ceiling] =
            [lower, upper].map(|cell| cell.volume.lowest_span_at(plan.centre()).floor);
        shafts[climb.cells[0]].push(Prism { plan: plan.clone(), span: Span { floor, ceiling } });
        pierced.push((climb, plan));
    }
    if !pierced.is_empty() {
        raise(cells, &shafts);
    }
    pierced
}

/// Adds its shafts to each cell. They give way to other stairs and lifts; all else gives way to
/// them.
fn raise(cells: &mut [Cell], shafts: &[Vec<Prism>]) {
    let index = index(cells);
    let mut cuts: Vec<Vec<&Prism>> = vec![Vec::new(); cells.len()];
    for (i, shaft) in shafts.iter().enumerate().flat_map(|(i, own)| own.iter().map(move |s| (i, s)))
    {
        let body = Volume::from(shaft.clone());
        let near = index.meeting(body.bounds()).into_iter();
        for j in near.filter(|&j| j != i && overlaps(&body, &cells[j].volume)) {
            if cells[j].kind.is_vertical() {
                cuts[i].extend(cells[j].volume.prisms());
            } else {
                cuts[j].push(shaft);
            }
        }
    }
    let reshaped = |((cell, shafts), cuts): ((&Cell, &Vec<Prism>), Vec<&Prism>)| {
        let changes = !shafts.is_empty() || !cuts.is_empty();
        changes.then(|| cell.volume.reshaped(shafts, cuts).into_iter().next())?
    };
    let changes = cells.par_iter().zip(shafts).zip(cuts).map(reshaped).collect();
    overlaps::replace(cells, changes);
}
