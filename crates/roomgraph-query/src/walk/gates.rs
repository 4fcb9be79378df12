//! The points at which a boundary may be crossed.

use super::LANDING;
use super::interior::{Hop, Stand};
use rayon::prelude::*;
use roomgraph_geometry::paths::configuration_space;
use roomgraph_geometry::primitives::chain;
use roomgraph_geometry::tolerance::SURVEY;
use roomgraph_geometry::{Segment, Vector, Xy};
use roomgraph_model::Assumed;
use roomgraph_model::{Boundary, CellId};
use roomgraph_rules::access::Access;

/// The points on an opening are at most this far (m) apart, unless there would be more than so many.
const SPACING: f64 = 0.5;
const MAX_STEPS: f64 = 24.0;

/// How many points of an opening are used.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Precision {
    /// Enough for true lengths.
    Lengths,
    /// Only its middle. That tells just as well where one can get to.
    Middles,
}

/// A point on a boundary, crossed in the direction of one of its cells.
pub(crate) struct Node {
    pub way: usize,
    /// The cell that it leads into. The number of cells stands for the outside.
    pub cell: usize,
    /// The position after crossing.
    pub stand: Stand,
    /// The same point, crossed the other way.
    pub opposite: usize,
    /// The cost of the flight, if the boundary is between floors.
    pub toll: Hop,
    /// The number of obstacles to this crossing.
    pub bars: u8,
    /// What this crossing, and the cell that it leads into, depend on.
    pub assumed: Assumed,
    /// Whether either is of limited use to the traveller's wheelchair.
    pub is_limited: bool,
    /// The hop to each entry of its cell, once it has been measured.
    pub(super) hops: std::sync::OnceLock<Box<[Hop]>>,
    /// How many searches have gone on from it.
    pub(super) expansions: std::sync::atomic::AtomicU8,
}

/// Two nodes for each crossing point of each passable boundary. Those of a boundary are adjacent.
pub(super) fn nodes(access: &Access, clearance: f64, precision: Precision) -> Vec<Node> {
    let is_barred = |cell: usize| access.bars_cell(CellId(cell)).is_some();
    let barred: Vec<bool> = (0..access.cells.len()).into_par_iter().map(is_barred).collect();
    let of_way = |(way, boundary): (usize, &Boundary)| {
        let sides = [Some(boundary.cell), boundary.other];
        let (toll, stands) = if boundary.run().is_empty() {
            let (kind, line) = access.flight(way);
            let ends = [line[0], line[line.len() - 1]].map(|end| Stand::on_flight(end, kind));
            (Hop::along(&line, access.traveller.pace.on_flight(kind, &line)), vec![ends])
        } else {
            (Hop::NONE, stands(access, boundary, clearance, precision))
        };
        let is_shut = access.bars_way(way).is_some();
        let bars = [0, 1].map(|side| {
            u8::from(is_shut || !boundary.lets_out_of(sides[1 - side]))
                + u8::from(sides[side].is_some_and(|cell| barred[cell.0]))
        });
        let assumed = sides.map(|side| {
            access.assumed_of_way(boundary)
                | side.map(|cell| access.assumed_of_cell(cell)).unwrap_or_default()
        });
        let is_limited = sides.map(|side| {
            access.is_limited(&boundary.sources)
                || side.is_some_and(|cell| access.is_limited(&access.cells[cell.0].sources))
        });
        stands.into_iter().flat_map(move |pair| {
            [0, 1].map(|side| Node {
                way,
                cell: sides[side].map_or(access.cells.len(), |cell| cell.0),
                stand: pair[side],
                opposite: 0,
                toll,
                bars: bars[side],
                assumed: assumed[side],
                is_limited: is_limited[side],
                hops: Default::default(),
                expansions: Default::default(),
            })
        })
    };
    let is_way =
        |(_, way): &(usize, &Boundary)| way.kind.is_passable() && way.other != Some(way.cell);
    let mut nodes: Vec<Node> =
        access.boundaries.par_iter().enumerate().filter(is_way).flat_map_iter(of_way).collect();
    nodes.iter_mut().enumerate().for_each(|(i, node)| node.opposite = i ^ 1);
    nodes
}

/// Each point, as it is in the first cell and in the second.
fn stands(
    access: &Access,
    boundary: &Boundary,
    clearance: f64,
    precision: Precision,
) -> Vec<[Stand; 2]> {
    let (run, width) = (boundary.run(), chain::length(boundary.run()));
    let margin =
        clearance.max(2.0 * configuration_space::SKIN).min((width - SURVEY).max(0.0) / 2.0);
    let clear = width - 2.0 * margin;
    // An even number of steps has a point in the middle.
    let steps = if clear < 2.0 * SURVEY || precision == Precision::Middles {
        0.0
    } else {
        (2.0 * (clear / SPACING / 2.0).ceil()).min(MAX_STEPS)
    };
    let stand = |at: Xy, cell: Option<CellId>, inwards: f64| {
        let cell = &access.cells[cell.unwrap_or(boundary.cell).0];
        // A door into a shaft of several storeys lies far above that shaft's floor.
        let floor = cell.volume.floor_at(at);
        let is_up = boundary.crossing.z - floor > LANDING;
        let throat = match run {
            [line] if clearance > 0.0 && !cell.kind.is_doorway() && boundary.has_shape() => {
                let (slot, depth) = (line.lengthened(-margin), line.outward() * (inwards * margin));
                Some(Segment::new(slot.a + depth, slot.b + depth))
            }
            _ => None,
        };
        let point = at.at(if is_up { boundary.crossing.z } else { floor });
        Stand { throat, is_up, middle: boundary.crossing.xy(), ..Stand::at(point) }
    };
    let point = |k: u32| match steps {
        0.0 => boundary.crossing.xy(),
        _ => chain::along(run, margin + clear * f64::from(k) / steps),
    };
    let both_sides = |at| [stand(at, Some(boundary.cell), -1.0), stand(at, boundary.other, 1.0)];
    (0..=steps as u32).map(point).map(both_sides).collect()
}
