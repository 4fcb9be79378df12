//! Opens the slabs that stairs and lifts pass through, so that the cells they join touch.

use crate::connect::{Way, Well};
use crate::primal::portal::{Shaft, cell_of};
use crate::shared::spatial_index::SpatialIndex;
use crate::shared::spots::facing;
use rayon::prelude::*;
use roomgraph_geometry::planar::interior::inner_point;
use roomgraph_geometry::planar::offset::buffered;
use roomgraph_geometry::planar::repair::union;
use roomgraph_geometry::primitives::plane::Span;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::solid::collection::replace;
use roomgraph_geometry::solid::overlap::{common, overlaps};
use roomgraph_geometry::tolerance::{STEP, TOUCH_AREA};
use roomgraph_geometry::{BoxIndex, Polygon, Prism, Shape, Vector, Volume};
use roomgraph_model::{Cell, CellId, Code, Diagnostic};

/// Makes the lower cell of each way reach through the slab to the upper one.
pub(super) fn open(
    cells: &mut [Cell],
    ways: Vec<Way<Well>>,
    notes: &mut Vec<Diagnostic>,
) -> Vec<Shaft> {
    let lost = |[lower, upper]: [&Cell; 2], cause: &str| {
        let message = format!("{lower} and {upper} are not joined: {cause}");
        let at = facing(lower.footprint(), upper.footprint()).at(lower.volume.floor());
        Diagnostic::new(Code::ConnectionLost, message).about_cell(lower).at(at)
    };
    let (mut additions, mut pierced) = (vec![Vec::new(); cells.len()], Vec::new());
    for Way { connection, place } in ways {
        let Some(pair) = connection.pair().map(|pair| pair.map(cell_of)) else { continue };
        match through_slab(pair.map(|id| &cells[id]), &place) {
            Some((plan, prisms)) => {
                additions[pair[0]].extend(prisms);
                pierced.push((pair, Shaft { connection, place: plan }));
            }
            None => notes.push(lost(pair.map(|id| &cells[id]), "one does not lie over the other")),
        }
    }
    if !pierced.is_empty() {
        raise(cells, &additions);
    }
    let opened = |([lower, upper], shaft): &([CellId; 2], Shaft)| {
        opening(&cells[*lower], &cells[*upper], &shaft.place)
    };
    let openings: Vec<Option<Polygon>> = pierced.par_iter().map(opened).collect();
    let shaft = |((pair, shaft), opening): (([CellId; 2], Shaft), Option<Polygon>)| {
        if opening.is_none() {
            notes.push(lost(pair.map(|id| &cells[id]), "other stairs are in the way"));
        }
        Some(Shaft { place: opening?, ..shaft })
    };
    pierced.into_iter().zip(openings).filter_map(shaft).collect()
}

/// The opening in the slab, and what the lower cell needs to reach the upper through it.
fn through_slab([lower, upper]: [&Cell; 2], well: &Well) -> Option<(Polygon, Vec<Prism>)> {
    let near = |plan: &Polygon, by: f64| buffered(std::slice::from_ref(plan), by);
    let is_lapped = matches!(well, Well::Lapped(_));
    let reach = is_lapped.then(|| near(lower.footprint(), 2.0 * Well::LAP));
    let reach = reach.as_deref().unwrap_or(std::slice::from_ref(lower.footprint()));
    let mut shared: Vec<Polygon> =
        reach.iter().flat_map(|plan| common(plan, upper.footprint())).collect();
    if let Well::Within(within) | Well::Lapped(within) = well {
        shared = shared.iter().flat_map(|piece| common(piece, within)).collect();
    }
    let repaired = shared.iter().flat_map(|piece| union(&[piece]));
    let plan = least(repaired, |piece| -piece.area())?;
    let [floor, ceiling] =
        [lower, upper].map(|cell| cell.volume.lowest_span_at(plan.centre()).floor);
    // The lower cell may have been drawn back from where it was to reach under the upper.
    let neck = is_lapped.then(|| {
        let beside = near(lower.footprint(), Well::LAP * 0.75);
        common(near(&plan, Well::LAP).first()?, beside.first()?).pop()
    });
    let plans = std::iter::once(plan.clone()).chain(neck.flatten());
    Some((plan, plans.map(|plan| Prism { plan, span: Span { floor, ceiling } }).collect()))
}

/// The part of `plan` where the lower cell reaches the upper, after all cells have been reshaped.
fn opening(lower: &Cell, upper: &Cell, plan: &Polygon) -> Option<Polygon> {
    let at = inner_point(plan);
    let is_up = |prism: &&Prism| prism.span.ceiling.z(at) >= upper.volume.floor_at(at) - STEP;
    let tops = lower.volume.prisms().iter().filter(is_up).flat_map(|top| common(plan, &top.plan));
    let pieces: Vec<Polygon> = tops.flat_map(|piece| common(&piece, upper.footprint())).collect();
    if pieces.iter().map(Shape::area).sum::<f64>() > plan.area() - TOUCH_AREA {
        return Some(plan.clone());
    }
    let joined = union(&pieces.iter().collect::<Vec<_>>());
    least(joined, |piece| -piece.area())
}

/// Adds its shafts to each cell. Other stairs and lifts, and earlier shafts, are subtracted from a
/// shaft. The shaft is subtracted from all other cells.
fn raise(cells: &mut [Cell], shafts: &[Vec<Prism>]) {
    let index = SpatialIndex::of_solids(cells);
    let mut cuts: Vec<Vec<&Prism>> = vec![Vec::new(); cells.len()];
    let numbered = |i: usize| shafts[i].iter().map(move |shaft| (i, shaft));
    let all: Vec<(usize, &Prism)> = (0..shafts.len()).flat_map(numbered).collect();
    let others = BoxIndex::new(all.iter().map(|(_, shaft)| shaft.bounds()));
    for &(i, shaft) in &all {
        let body = Volume::from(shaft.clone());
        let near = others.intersecting(body.bounds()).into_iter().map(|k| all[k]);
        let earlier = near.filter(|&(j, _)| j < i).map(|(_, other)| other);
        cuts[i].extend(earlier.filter(|&other| overlaps(&body, &other.clone().into())));
        for (j, _) in index.overlapping(&body).filter(|&(j, _)| j != i) {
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
    replace(cells, changes);
}
