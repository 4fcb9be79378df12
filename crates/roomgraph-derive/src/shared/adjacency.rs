//! The boundaries of cells that lie side by side, or one above the other.
//!
//! Two cells are adjacent when faces of theirs oppose each other over a real length or area,
//! across at most a wall or a slab, with no third cell between.

use crate::shared::boundaries::{flat_boundary, upright_boundary};
use rayon::prelude::*;
use roomgraph_geometry::contacts::contact::Contact;
use roomgraph_geometry::primitives::chain::{self, chains};
use roomgraph_geometry::primitives::plane::Span;
use roomgraph_geometry::primitives::vector::{least, ordered, range};
use roomgraph_geometry::solid::collection::index;
use roomgraph_geometry::solid::overlap::common;
use roomgraph_geometry::tolerance::SURVEY;
use roomgraph_geometry::{Adjacency, Polygon, Prism, Segment, Shape};
use roomgraph_model::dimensions::{CONTACT, MAX_SLAB};
use roomgraph_model::{Boundary, BoundaryKind, Cell, CellId, CellKind};
use rustc_hash::FxHashSet;

/// A cell over another reaches at least this high (m) above that one's floor. What stays lower is
/// a platform in it.
const LEAST_RISE: f64 = 1.2;

/// The boundaries of all cells that lie side by side across at most `max_gap`, or one over the
/// other.
pub fn between_all(cells: &[Cell], max_gap: f64) -> Vec<Boundary> {
    closed(cells, &Adjacency::new(cells, max_gap), &[], true)
}

/// The boundary of two cells that lie side by side, on the stretch that is nearest to a line.
pub fn nearest_to(pair: [&Cell; 2], line: &[Segment], max_gap: f64) -> Option<Boundary> {
    let Adjacency { sides, contacts, .. } = Adjacency::new(&pair, max_gap);
    let of_first = contacts.iter().filter(|contact| contact.owners()[0] == 0);
    let faces: Vec<(Segment, Span)> = of_first.map(|contact| contact.face(&sides, 0)).collect();
    let runs = chains(&faces.iter().map(|(line, _)| *line).collect::<Vec<_>>(), 2.0 * SURVEY);
    let distance =
        |run: &Vec<Segment>| range(line.iter().map(|leg| leg.distance(chain::halfway(run)))).0;
    let run = least(runs.into_iter().filter(|run| chain::length(run) > CONTACT), distance)?;
    let on_run: Vec<_> =
        faces.into_iter().filter(|(line, _)| run.iter().any(|leg| leg.b == line.b)).collect();
    upright_boundary(BoundaryKind::Open, CellId(0), Some(CellId(1)), &on_run, None)
}

/// The boundaries of adjacent cells that no way joins: all, or those between doors and walls.
pub fn closed(
    cells: &[Cell],
    adjacency: &Adjacency,
    open: &[Boundary],
    all: bool,
) -> Vec<Boundary> {
    let mut done: FxHashSet<[usize; 2]> =
        open.iter().filter_map(Boundary::cells).map(|[a, b]| ordered([a.0, b.0])).collect();
    let counts = |contact: &Contact| {
        let [a, b] = contact.owners().map(|i| cells[i].kind);
        // A door's jambs look along the inside of its wall, where there is nothing to be next to.
        let sees = contact.gap() <= SURVEY || !(a.is_doorway() || b.is_doorway());
        sees && (all || (a.is_doorway() && b == CellKind::Wall))
    };
    let wall = |([a, b], contacts): &([usize; 2], Vec<Contact>)| {
        let faces: Vec<_> =
            contacts.iter().map(|contact| contact.face(&adjacency.sides, *a)).collect();
        let least = if cells[*a].kind.is_doorway() { SURVEY } else { CONTACT };
        let is_real =
            contacts.iter().map(Contact::length).sum::<f64>() >= least && !done.contains(&[*a, *b]);
        is_real.then(|| {
            upright_boundary(BoundaryKind::Wall, CellId(*a), Some(CellId(*b)), &faces, None)
        })?
    };
    let mut closed: Vec<Boundary> = adjacency.pairs(counts).par_iter().filter_map(wall).collect();
    done.extend(closed.iter().filter_map(Boundary::cells).map(|[a, b]| [a.0, b.0]));
    for slab in stacked(cells, all).into_iter().filter(|slab| done.insert(ordered(slab.cells))) {
        let Stacked { cells, plan, height } = slab;
        closed.push(flat_boundary(BoundaryKind::Slab, cells.map(CellId), plan, height));
    }
    closed
}

/// A cell directly over another.
struct Stacked {
    /// The lower, then the upper.
    cells: [usize; 2],
    plan: Polygon,
    /// The middle of the slab.
    height: f64,
}

/// The doors with their lintels and, if `all`, the spaces with no more than a slab between them.
fn stacked(cells: &[Cell], all: bool) -> Vec<Stacked> {
    let index = index(cells);
    let is_space = |cell: &Cell| {
        all && (cell.kind.is_space() || matches!(cell.kind, CellKind::Void | CellKind::Zone))
    };
    let counts = move |lower: &Cell, upper: &Cell| match upper.kind {
        CellKind::Wall => {
            lower.kind.is_doorway() && upper.volume.floor() < lower.volume.bounds().max.z + SURVEY
        }
        _ => is_space(lower) && is_space(upper),
    };
    let over = |i: usize| {
        let lower = &cells[i];
        let bounds = lower.volume.bounds();
        let reach = bounds.with_heights(lower.volume.floor() + LEAST_RISE, bounds.max.z + MAX_SLAB);
        let near = if is_space(lower) || lower.kind.is_doorway() {
            index.intersecting(reach.widened(-SURVEY))
        } else {
            Vec::new()
        };
        near.into_iter().filter(move |&j| j != i && counts(lower, &cells[j])).filter_map(move |j| {
            let prisms = cells[j].volume.prisms();
            let slabs =
                lower.volume.prisms().iter().flat_map(|a| prisms.iter().flat_map(|b| slabs(a, b)));
            let (plan, height) = least(slabs, |(plan, _)| -plan.area())?;
            Some(Stacked { cells: [i, j], plan, height })
        })
    };
    (0..cells.len()).into_par_iter().flat_map_iter(over).collect()
}

fn slabs(lower: &Prism, upper: &Prism) -> Vec<(Polygon, f64)> {
    let slab = |plan: Polygon| {
        let at = plan.centre();
        let (ceiling, floor) = (lower.span.ceiling.z(at), upper.span.floor.z(at));
        let is_slab = (-SURVEY..=MAX_SLAB).contains(&(floor - ceiling))
            && (plan.mean_width() >= CONTACT || plan.area() > lower.plan.area() / 2.0);
        is_slab.then_some((plan, (floor + ceiling) / 2.0))
    };
    let (below, above) = (lower.bounds(), upper.bounds());
    if above.max.z < below.max.z {
        return Vec::new();
    }
    common(&lower.plan, &upper.plan).into_iter().filter_map(slab).collect()
}

/// The spaces that lie beside, above or below one cell.
pub fn neighbours(cells: &[Cell], of: usize, max_wall: f64) -> Vec<usize> {
    let bounds = cells[of].volume.bounds();
    let reach =
        bounds.widened(max_wall).with_heights(bounds.min.z - MAX_SLAB, bounds.max.z + MAX_SLAB);
    let near: Vec<usize> = (0..cells.len())
        .filter(|&i| {
            i == of || (cells[i].kind.is_space() && cells[i].volume.bounds().intersects(reach))
        })
        .collect();
    let copies: Vec<Cell> = near.iter().map(|&i| cells[i].clone()).collect();
    let pairs = between_all(&copies, max_wall).into_iter().filter_map(|boundary| boundary.cells());
    let pairs = pairs.map(|pair| pair.map(|cell| near[cell.0])).filter(|pair| pair.contains(&of));
    pairs.map(|[a, b]| if a == of { b } else { a }).collect()
}
