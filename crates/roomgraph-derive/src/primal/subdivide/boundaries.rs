//! Assigns the boundaries of subdivided cells to their parts, and connects the parts to each other.

use crate::shared::boundaries::upright_boundary;
use petgraph::unionfind::UnionFind;
use rayon::prelude::*;
use roomgraph_geometry::primitives::chain::{self, chains};
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::solid::overlap::common;
use roomgraph_geometry::tolerance::{SURVEY, WELD};
use roomgraph_geometry::{Adjacency, Bounds, BoxIndex, Prism, Segment, Shape, Volume};
use roomgraph_model::dimensions::PASSAGE;
use roomgraph_model::indoor::{BoundaryId, BoundaryShape};
use roomgraph_model::{Boundary, BoundaryKind, Cell, CellId};
use std::ops::Range;

/// The cells that stand in the place of one.
struct Parts<'a> {
    cells: &'a [Cell],
    all: Range<usize>,
    /// Their boxes in plan, if there are several.
    index: Option<Box<BoxIndex>>,
}

impl Parts<'_> {
    fn is_whole(&self) -> bool {
        self.index.is_none()
    }

    /// Those of several that reach into an area.
    fn near(&self, area: Bounds) -> impl Iterator<Item = usize> {
        let found = self.index.as_ref().map(|index| index.intersecting(area));
        found.into_iter().flatten().map(|i| self.all.start + i)
    }
}

/// The boundaries of `cells`, each with its old position if both its cells are whole.
pub(super) fn assign_to_parts(
    boundaries: &[Boundary],
    cells: &[Cell],
    wholes: &[CellId],
) -> Vec<(Boundary, Option<BoundaryId>)> {
    let groups = wholes.chunk_by(|a, b| a == b).scan(0, |start, same| {
        *start += same.len();
        Some(*start - same.len()..*start)
    });
    let groups = Vec::from_iter(groups);
    let index = |all: &Range<usize>| {
        let boxes =
            cells[all.clone()].iter().map(|cell| cell.volume.bounds().with_heights(0.0, 0.0));
        (all.len() > 1).then(|| Box::new(BoxIndex::new(boxes)))
    };
    let groups: Vec<Parts> =
        groups.into_par_iter().map(|all| Parts { cells, index: index(&all), all }).collect();
    let of_boundary = |(i, boundary): (usize, &Boundary)| {
        let (front, other) =
            (&groups[boundary.cell.0], boundary.other.map(|other| &groups[other.0]));
        let same = (front.is_whole() && other.is_none_or(Parts::is_whole)).then_some(BoundaryId(i));
        split_boundary(boundary, front, other).into_iter().map(move |piece| (piece, same))
    };
    let mut all: Vec<_> = boundaries.par_iter().enumerate().flat_map_iter(of_boundary).collect();
    let divided = groups.into_par_iter().filter(|parts| !parts.is_whole());
    all.par_extend(divided.flat_map_iter(|parts| between(cells, parts.all)).map(|new| (new, None)));
    all
}

/// A door stays one boundary, of the part that has most of it. A wide passage is shared out.
fn split_boundary(boundary: &Boundary, front: &Parts, other: Option<&Parts>) -> Vec<Boundary> {
    let cells = front.cells;
    let at = boundary.crossing.xy();
    let nearest = |parts: &Parts| {
        let near = parts.near(Bounds::flat([at]).widened(PASSAGE));
        least(near, |&i| -cells[i].footprint().depth(at)).unwrap_or(parts.all.start)
    };
    let (cell, beyond) = (nearest(front), other.map(nearest));
    let mut whole = Boundary { cell: CellId(cell), other: beyond.map(CellId), ..boundary.clone() };
    let (run, span) = match &mut whole.shape {
        BoundaryShape::Upright(run, span) => (run.clone(), *span),
        BoundaryShape::Flat(plan, _) => {
            let ends = std::iter::once((cell, front)).chain(beyond.zip(other));
            for (part, _) in ends.filter(|(_, parts)| !parts.is_whole()) {
                *plan = least(common(plan, cells[part].footprint()), |piece| -piece.depth(at))
                    .unwrap_or(plan.clone());
            }
            return vec![whole];
        }
    };
    let mut shares = Vec::new();
    for (a, run) in split_run(run, front, false) {
        match other {
            Some(parts) => {
                let behind = split_run(run, parts, true).into_iter();
                shares.extend(behind.map(|(b, run)| (a, Some(b), run)));
            }
            None => shares.push((a, None, run)),
        }
    }
    shares.retain(|(_, _, run)| chain::length(run) > 2.0 * SURVEY);
    if shares.len() < 2 {
        let (a, b) = shares.pop().map_or((cell, beyond), |(a, b, _)| (a, b));
        return vec![Boundary { cell: CellId(a), other: b.map(CellId), ..whole }];
    }
    shares.sort_by(|a, b| chain::length(&b.2).total_cmp(&chain::length(&a.2)));
    let is_passage = boundary.kind == BoundaryKind::Open
        && [Some(cell), beyond].into_iter().flatten().all(|i| cells[i].kind.is_space());
    let wide =
        shares.iter().filter(|(_, _, run)| is_passage && chain::length(run) >= PASSAGE).count();
    let piece = |(a, b, run): &(usize, Option<usize>, Vec<Segment>)| {
        let faces: Vec<_> = run.iter().map(|&line| (line, span)).collect();
        let Boundary { cell, other, shape, crossing, .. } =
            upright_boundary(boundary.kind, CellId(*a), b.map(CellId), &faces, None)?;
        let width = boundary.clear_width();
        Some(Boundary { cell, other, shape, crossing, width, ..boundary.clone() })
    };
    shares.iter().take(wide.max(1)).filter_map(piece).collect()
}

/// The stretches of `run` that each of `parts` has. The parts lie on its left, or else `behind` it.
fn split_run(run: Vec<Segment>, parts: &Parts, behind: bool) -> Vec<(usize, Vec<Segment>)> {
    if parts.is_whole() {
        return vec![(parts.all.start, run)];
    }
    let bounds = Bounds::flat(run.iter().flat_map(|line| [line.a, line.b])).widened(2.0 * SURVEY);
    let share = |part: usize| {
        let facing = |edge: Segment| if behind { edge.reversed() } else { edge };
        let edges = || parts.cells[part].footprint().edges().map(facing);
        let along = |&line: &Segment| edges().filter_map(move |e| line.alongside(e, 2.0 * SURVEY));
        (part, run.iter().flat_map(along).collect())
    };
    let is_near = |&part: &usize| parts.cells[part].footprint().bounds().intersects(bounds);
    parts.near(bounds).filter(is_near).map(share).collect()
}

/// The virtual boundaries among the parts of one cell. Two parts have one at most, and one too
/// narrow to pass only where they would otherwise fall apart.
fn between(cells: &[Cell], parts: Range<usize>) -> Vec<Boundary> {
    let members = &cells[parts.clone()];
    let floors: Vec<Volume> =
        members.iter().map(|part| Prism::flat(part.walkable().clone(), 0.0, 1.0).into()).collect();
    let adjacency = Adjacency::new(&floors, 2.0 * WELD);
    let mut runs = Vec::new();
    for (pair, contacts) in adjacency.pairs(|_| true) {
        let lines: Vec<Segment> =
            contacts.iter().map(|contact| contact.centre_line(&adjacency.sides)).collect();
        let longest = least(chains(&lines, SURVEY), |run| -chain::length(run));
        runs.extend(longest.map(|run| (pair, run)));
    }
    runs.sort_by(|a, b| chain::length(&b.1).total_cmp(&chain::length(&a.1)));
    let mut joined = UnionFind::<usize>::new(members.len());
    runs.retain(|([a, b], run)| joined.union(*a, *b) || chain::length(run) >= PASSAGE);
    let boundary = |([a, b], run): ([usize; 2], Vec<Segment>)| {
        let face = |line: Segment| {
            let [p, q] = [a, b].map(|i| members[i].volume.lowest_span_at(line.middle()));
            (line, p.common(q, line.middle()))
        };
        let faces: Vec<_> = run.into_iter().map(face).collect();
        let [a, b] = [a, b].map(|i| CellId(parts.start + i));
        upright_boundary(BoundaryKind::Virtual, a, Some(b), &faces, None)
    };
    runs.into_iter().filter_map(boundary).collect()
}
