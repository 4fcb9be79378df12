//! The boundaries of an IndoorGML file: those that it states, and one for each edge with none.

use super::cells::Cells;
use super::edges::{Kept, kept};
use super::shapes::{found, guessed, shape};
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::tolerance::SURVEY;
use roomgraph_geometry::{Segment, Shape as _, Vector, xy};
use roomgraph_model::indoor::{BoundaryId, BoundaryShape, Evidence, Flow};
use roomgraph_model::options::Graph;
use roomgraph_model::source::document::{self, Document};
use roomgraph_model::{Boundary, BoundaryKind, Cell, CellId, CellKind, Code, Diagnostic, Options};

/// A level boundary between floors that are further apart than this (m) is a stair or a lift.
const LEAST_RISE: f64 = 1.2;

pub(super) struct Ways {
    /// Those of the building first.
    pub all: Vec<Boundary>,
    pub building: usize,
    /// For each edge of the document that is kept, its boundary.
    pub of_edge: Vec<Option<BoundaryId>>,
}

impl Ways {
    pub fn new(
        document: &Document,
        cells: &Cells,
        options: &Options,
        notes: &mut Vec<Diagnostic>,
    ) -> Self {
        let original = |i: usize| document.boundaries[i].same.unwrap_or(i);
        let (kept, duals) = (kept(document, cells, notes), document.boundaries_of_edges());
        let mut bounded = vec![Vec::new(); document.boundaries.len()];
        for (i, listed) in document.cells_of_boundaries().into_iter().enumerate() {
            for cell in listed.into_iter().map(|cell| cells.of_cell[cell]) {
                let known = &mut bounded[original(i)];
                known.extend((!known.contains(&cell)).then_some(cell));
            }
        }
        // The first edge through a boundary tells its cells. One between others gets its own.
        let mut through: Vec<Option<Kept>> = vec![None; document.boundaries.len()];
        let mut stated = Vec::new();
        for (kept, dual) in kept.iter().zip(duals) {
            stated.push(kept.zip(dual).and_then(|(kept, dual)| {
                let [a, b] = through[original(dual)].get_or_insert(kept).cells;
                (kept.cells == [a, b] || (kept.cells == [b, a] && !kept.is_one_way))
                    .then_some(original(dual))
            }));
        }
        let (mut all, mut places, mut loose) = (Vec::new(), vec![None; through.len()], 0);
        let is_wanted = |i: usize| original(i) == i || through[i].is_some();
        for (i, boundary) in document.boundaries.iter().enumerate().filter(|&(i, _)| is_wanted(i)) {
            let sides = through[i].map_or(bounded[i].clone(), |kept| kept.cells.to_vec());
            if sides.is_empty() {
                loose += 1;
                continue;
            }
            places[i] = Some(all.len());
            all.push(made(document, Some(boundary), &sides, through[i], &cells.all, options));
        }
        let place = |(kept, stated): (&Option<Kept>, Option<usize>)| {
            let kept = (*kept)?;
            stated.and_then(|i| places[i]).or_else(|| {
                all.push(made(document, None, &kept.cells, Some(kept), &cells.all, options));
                Some(all.len() - 1)
            })
        };
        let of_edge: Vec<Option<usize>> = kept.iter().zip(stated).map(place).collect();
        if loose > 0 {
            let message = format!("boundaries that no cell or edge names are left out: {loose}");
            notes.push(Diagnostic::new(Code::NotKept, message).in_file(&document.file));
        }
        if !document.is_own {
            add_exits(&cells.all, &mut all);
        }
        let is_further = |way: &Boundary| way.bounded().any(|cell| cell.0 >= cells.building);
        let mut sorted: Vec<(usize, Boundary)> = all.into_iter().enumerate().collect();
        sorted.sort_by_key(|(_, way)| is_further(way));
        let mut ranks: Vec<BoundaryId> = (0..sorted.len()).map(BoundaryId).collect();
        ranks.sort_by_key(|&rank| sorted[rank].0);
        let all: Vec<Boundary> = sorted.into_iter().map(|(_, way)| way).collect();
        Self {
            building: all.partition_point(|way| !is_further(way)),
            all,
            of_edge: of_edge.into_iter().map(|i| Some(ranks[i?])).collect(),
        }
    }
}

/// A thick exit leads outside, whether or not the file states its outer face.
fn add_exits(cells: &[Cell], all: &mut Vec<Boundary>) {
    let mut lacks: Vec<bool> = cells.iter().map(|cell| cell.kind == CellKind::Exit).collect();
    for way in all.iter_mut().filter(|way| way.other.is_none() && way.kind.is_passable()) {
        way.kind =
            if std::mem::take(&mut lacks[way.cell.0]) { BoundaryKind::Exit } else { way.kind };
    }
    for (i, cell) in cells.iter().enumerate().filter(|(i, _)| lacks[*i]) {
        let (shape, crossing) = guessed(cell.inner_point(), xy(1.0, 0.0));
        all.push(Boundary {
            given: Some([].into()),
            evidence: Evidence::Stated,
            ..Boundary::new(BoundaryKind::Exit, CellId(i), None, shape, crossing)
        });
    }
}

/// `sides` has one or two cells.
fn made(
    document: &Document,
    stated: Option<&document::Boundary>,
    sides: &[CellId],
    edge: Option<Kept>,
    cells: &[Cell],
    options: &Options,
) -> Boundary {
    let (mut cell, mut other) = (sides[0], sides.get(1).copied());
    let pair = [cell, other.unwrap_or(cell)].map(|cell| &cells[cell.0]);
    let line = edge.map_or(&[][..], |kept| &kept.edge.line);
    let drawn = stated.and_then(|stated| shape(&stated.shape, stated.kind));
    let given = stated.map_or(&[][..], |stated| stated.shape.faces());
    let given = (!given.is_empty() || drawn.is_none()).then(|| given.into());
    let (mut shape, crossing) = drawn
        .or_else(|| found(pair, line, options).filter(|_| other.is_some_and(|other| other != cell)))
        .unwrap_or_else(|| {
            let [a, b] = pair.map(Cell::inner_point);

            let middle = if line.len() > 2 { line[line.len() / 2] } else { (a + b) * 0.5 };
            guessed(middle.xy().at(a.z.min(b.z)), (b - a).xy())
        });
    let leftness = |run: &[Segment], cell: &Cell| {
        let line = least(run, |line| -line.length())
            .map(|line| [-1.0, 1.0].map(|side| line.middle() + line.outward() * (side * SURVEY)));
        line.map_or(0.0, |[left, right]| {
            cell.footprint().depth(left) - cell.footprint().depth(right)
        })
    };
    let [is_first, is_second] = pair
        .map(|cell| stated.and_then(|stated| stated.level.as_deref()) == Some(&cell.level.label));
    let is_swapped = match &shape {
        _ if document.is_own && is_first != is_second => is_second,
        BoundaryShape::Flat(..) => pair[1].volume.floor() < pair[0].volume.floor(),
        BoundaryShape::Upright(run, _) => leftness(run, pair[1]) > leftness(run, pair[0]),
    };
    if let Some(other) = other.as_mut().filter(|_| is_swapped) {
        std::mem::swap(&mut cell, other);
    }
    if let BoundaryShape::Upright(run, _) = &mut shape
        && !document.is_own
        && leftness(run, &cells[cell.0]) < 0.0
    {
        *run = run.iter().rev().map(|line| line.reversed()).collect();
    }
    let flow = match edge.filter(|kept| kept.is_one_way) {
        Some(kept) if kept.cells[0] == cell => Flow::Forward,
        Some(_) => Flow::Backward,
        None => stated.map_or(Flow::Both, |stated| stated.flow),
    };
    let kind = kind(document, stated.and_then(|stated| stated.kind), edge, pair, &shape);
    let (sources, width) =
        stated.map(|stated| (stated.sources.clone(), stated.width)).unwrap_or_default();
    let is_inferred = sources.iter().any(|source| source.is_inferred);
    let evidence = if is_inferred { Evidence::Inferred } else { Evidence::Stated };
    let assumed = stated.map(|stated| stated.assumed).unwrap_or_default();
    let plain = Boundary::new(kind, cell, other, shape, crossing);
    Boundary { sources, flow, width, given, evidence, assumed, ..plain }
}

/// A boundary of no stated kind is a way if an edge of the building passes through it.
fn kind(
    document: &Document,
    stated: Option<BoundaryKind>,
    edge: Option<Kept>,
    pair: [&Cell; 2],
    shape: &BoundaryShape,
) -> BoundaryKind {
    let is_flat = matches!(shape, BoundaryShape::Flat(..));
    let layer = edge.and_then(|kept| document.layers[kept.edge.head.layer?].name.as_deref());
    let is_closed = pair.iter().any(|cell| cell.kind == CellKind::Wall)
        || layer == Some(Graph::Adjacency.name());
    let rise = (pair[0].volume.floor() - pair[1].volume.floor()).abs();
    let vertical = pair.into_iter().map(|cell| cell.kind).find(|kind| kind.is_vertical());
    match stated {
        Some(kind) if document.is_own => kind,
        None if pair.iter().any(|cell| matches!(cell.kind, CellKind::Zone | CellKind::Object)) => {
            BoundaryKind::Border
        }
        None if (edge.is_none() || is_closed) && is_flat => BoundaryKind::Slab,
        None if edge.is_none() || is_closed => BoundaryKind::Wall,
        None | Some(BoundaryKind::Open | BoundaryKind::Door) if is_flat && rise > LEAST_RISE => {
            BoundaryKind::Vertical(vertical.unwrap_or(CellKind::Stairs))
        }
        other => other.unwrap_or(BoundaryKind::Open),
    }
}
