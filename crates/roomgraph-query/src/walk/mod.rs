//! The graph that routes, matrices and analyses all search, so that they agree.
//!
//! Its nodes are points on the openings, one for each direction. Those of one cell are joined by the
//! shortest ways across its floor, which are measured when they are first needed. What the traveller
//! cannot pass is not left out but made very dear. So if the best way has any such thing in it,
//! there is no way, and these are the fewest things that block it.

mod assumptions;
pub(crate) mod flight;
mod gates;
mod interior;
mod outdoors;
mod search;

pub(crate) use assumptions::Subject;
pub(crate) use interior::{Hop, Hops, Interior, LANDING, Stand};
pub(crate) use search::{Cost, Direction, Tree};

use crate::places::Place;
use rayon::prelude::*;
use roomgraph_geometry::tolerance::SURVEY;
use roomgraph_model::options::Measure;
use roomgraph_model::{Assumed, CellId, CellKind, Error, IndoorModel, Options};
use roomgraph_rules::access::Access;
use roomgraph_rules::access::traveller::Traveller;
use std::sync::OnceLock;

/// One point of a boundary, as it is crossed into one of its cells.
pub(crate) struct Node {
    pub way: usize,
    /// The number of cells stands for the outside.
    pub cell: usize,
    /// Where one then is.
    pub stand: Stand,
    /// The same point, crossed the other way.
    pub opposite: usize,
    /// The flight that the boundary stands for.
    pub toll: Hop,
    /// How many things forbid this crossing.
    pub bars: u8,
    /// What this crossing, and the cell that it leads into, depend on.
    pub assumed: Assumed,
    /// Whether either is of limited use to the traveller's wheelchair.
    pub is_limited: bool,
    /// To each of the entries of its cell.
    hops: OnceLock<Box<[Hop]>>,
}

pub(crate) struct Network<'a> {
    pub model: &'a IndoorModel,
    pub access: Access<'a>,
    pub nodes: Vec<Node>,
    /// For each cell and then the outside, the nodes that lead into it.
    pub entries: Vec<Vec<usize>>,
    pub clearance: f64,
    by: Measure,
    interiors: Vec<OnceLock<Interior<'a>>>,
    streets: OnceLock<outdoors::Streets>,
    dead_ends: OnceLock<search::DeadEnds>,
}

impl<'a> Network<'a> {
    pub fn new(model: &'a IndoorModel, options: &Options) -> Result<Self, Error> {
        crate::needs_floors(model)?;
        let (cells, boundaries) = model.walked();
        let mut access = Access::new(cells, boundaries, Traveller::new(options)?);
        for name in &options.closed {
            let [cells, ways] = &mut access.closed;
            match Place::every(name, model)? {
                Place::Exit => {
                    ways.extend((0..boundaries.len()).filter(|&i| boundaries[i].other.is_none()))
                }
                Place::Spots(spots) => spots.iter().for_each(|spot| match spot.door {
                    Some(way) => _ = ways.insert(way),
                    None => _ = cells.insert(spot.cell.0),
                }),
            }
        }
        // The width of an evacuation only rules out hatches. Other widths are those of a body.
        let body = if access.traveller.emergency { 0.0 } else { access.traveller.min_width };
        let clearance = options.clearance.max(body / 2.0 - SURVEY);
        let nodes = gates::nodes(&access, clearance);
        let mut entries = vec![Vec::new(); cells.len() + 1];
        nodes.iter().enumerate().for_each(|(i, node)| entries[node.cell].push(i));
        let interiors = cells.par_iter().map(|_| OnceLock::new()).collect();
        let (streets, dead_ends) = Default::default();
        Ok(Self {
            model,
            access,
            nodes,
            entries,
            clearance,
            by: options.by,
            interiors,
            streets,
            dead_ends,
        })
    }

    pub fn outside(&self) -> usize {
        self.access.cells.len()
    }

    pub fn interior(&self, cell: usize) -> &Interior<'a> {
        let stands = || self.entries[cell].iter().map(|&node| &self.nodes[node].stand);
        self.interiors[cell]
            .get_or_init(|| Interior::new(&self.access, CellId(cell), stands(), self.clearance))
    }

    /// The hop from a node to each entry of its cell.
    fn hops(&self, node: usize) -> &[Hop] {
        let Node { cell, stand, hops, .. } = &self.nodes[node];
        hops.get_or_init(|| match *cell == self.outside() {
            true => self.hops_outdoors(node),
            false => {
                let start = self.interior(*cell).from(stand);
                self.entries[*cell]
                    .iter()
                    .map(|&other| start.to(&self.nodes[other].stand))
                    .collect()
            }
        })
    }

    /// What the search counts for a hop. `through` is the cell that it only passes.
    pub fn cost(&self, hop: Hop, through: Option<usize>) -> Cost {
        let is_room = through
            .and_then(|cell| self.access.cells.get(cell))
            .is_some_and(|cell| cell.kind == CellKind::Room);
        let (length, seconds) = (f64::from(hop.length), f64::from(hop.seconds));
        let weight = if self.by == Measure::Time { seconds } else { length };
        let factor = if is_room { self.access.traveller.room_factor } else { 1.0 };
        Cost { weight: weight * factor, length, seconds, assumed: Assumed::NONE }
            .barred(u8::from(hop.is_barred))
    }

    /// What forbids the crossing at a node, in words.
    pub fn blocks(&self, node: usize) -> Vec<String> {
        let Node { way, cell, opposite, .. } = self.nodes[node];
        let [from, to] = [self.nodes[opposite].cell, cell]
            .map(|cell| Some(CellId(cell)).filter(|_| cell != self.outside()));
        let (access, boundary) = (&self.access, &self.access.boundaries[way]);
        let against = || {
            (!boundary.lets_out_of(from))
                .then(|| format!("{} is one-way, the other way", access.name(boundary)))
        };
        access
            .bars_way(way)
            .or_else(against)
            .into_iter()
            .chain(to.and_then(|cell| access.bars_cell(cell)))
            .collect()
    }

    /// The line from the lower cell of a level boundary to the upper.
    pub fn flight(&self, way: usize) -> (CellKind, Vec<roomgraph_geometry::Xyz>) {
        gates::flight(&self.access, way)
    }
}
