//! The nodes of the walking graph, and the cost of moving between them.

use super::dead_ends::DeadEnds;
use super::gates::{self, Node, Precision};
use super::interior::{Hop, Interior, Stand};
use super::outdoors::Streets;
use rayon::prelude::*;
use roomgraph_geometry::paths::dijkstra::Weighted;
use roomgraph_geometry::tolerance::SURVEY;
use roomgraph_model::options::Measure;
use roomgraph_model::{Assumed, CellId, CellKind, IndoorModel, Options};
use roomgraph_rules::access::Access;
use std::ops::Add;
use std::sync::OnceLock;

/// The weight of one obstacle: more than that of any detour.
const BARRED: f64 = 1e8;

#[derive(Clone, Copy)]
pub(crate) struct Cost {
    /// What the search minimises: metres or seconds, plus penalties.
    pub weight: f64,
    pub length: f64,
    pub seconds: f64,
    pub assumed: Assumed,
}

impl Cost {
    pub const ZERO: Self = Self { weight: 0.0, length: 0.0, seconds: 0.0, assumed: Assumed::NONE };

    /// Adds the penalty for a number of obstacles.
    pub fn barred(self, times: u8) -> Self {
        Self { weight: self.weight + BARRED * f64::from(times), ..self }
    }

    /// Whether the path is free of obstacles.
    pub fn is_open(self) -> bool {
        self.weight < BARRED
    }
}

impl Weighted for Cost {
    const UNREACHED: Self = Self { weight: f64::INFINITY, ..Self::ZERO };

    fn weight(&self) -> f64 {
        self.weight
    }
}

impl Add for Cost {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            weight: self.weight + other.weight,
            length: self.length + other.length,
            seconds: self.seconds + other.seconds,
            assumed: self.assumed | other.assumed,
        }
    }
}

pub(crate) struct Network<'a> {
    pub model: &'a IndoorModel,
    pub access: Access<'a>,
    pub nodes: Vec<Node>,
    /// For each cell and then the outside, the nodes that lead into it.
    pub entries: Vec<Vec<usize>>,
    /// The distance (m) that paths keep from walls.
    pub clearance: f64,
    by: Measure,
    interiors: Vec<OnceLock<Interior<'a>>>,
    streets: OnceLock<Streets<'a>>,
    dead_ends: OnceLock<DeadEnds>,
}

impl<'a> Network<'a> {
    pub fn new(
        model: &'a IndoorModel,
        access: Access<'a>,
        options: &Options,
        precision: Precision,
    ) -> Self {
        // The minimum width of an evacuation only excludes hatches. Other widths are body widths.
        let body = if access.traveller.emergency { 0.0 } else { access.traveller.min_width };
        let clearance = options.clearance.max(body / 2.0 - SURVEY);
        let nodes = gates::nodes(&access, clearance, precision);
        let mut entries = vec![Vec::new(); access.cells.len() + 1];
        nodes.iter().enumerate().for_each(|(i, node)| entries[node.cell].push(i));
        let interiors = access.cells.par_iter().map(|_| OnceLock::new()).collect();
        let (by, streets, dead_ends) = (options.by, OnceLock::new(), OnceLock::new());
        Self { model, access, nodes, entries, clearance, by, interiors, streets, dead_ends }
    }

    /// The cell index that stands for the outside.
    pub fn outside(&self) -> usize {
        self.access.cells.len()
    }

    /// The nodes that lead outside.
    pub fn exits(&self) -> &[usize] {
        &self.entries[self.outside()]
    }

    pub fn interior(&self, cell: usize) -> &Interior<'a> {
        let stands = || self.entries[cell].iter().map(|&node| &self.nodes[node].stand);
        self.interiors[cell]
            .get_or_init(|| Interior::new(&self.access, CellId(cell), stands(), self.clearance))
    }

    pub fn streets(&self) -> &Streets<'a> {
        self.streets.get_or_init(|| Streets::new(&self.model.outdoors, &self.access, self.by))
    }

    pub(super) fn dead_ends(&self) -> &DeadEnds {
        self.dead_ends.get_or_init(|| DeadEnds::find(&self.access, &self.nodes, &self.entries))
    }

    /// The hop from a node to each entry of its cell. Empty for an exit with no outdoor network.
    pub(super) fn hops<'n>(&self, node: &'n Node) -> &'n [Hop] {
        node.hops.get_or_init(|| {
            let others = self.entries[node.cell].iter().map(|&other| &self.nodes[other]);
            if node.cell == self.outside() {
                return self.streets().hops(node, others);
            }
            let start = self.interior(node.cell).from(&node.stand);
            others.map(|other| start.to(&other.stand)).collect()
        })
    }

    /// The cost of walking between two positions in one cell.
    pub fn cost_within(&self, cell: usize, from: &Stand, to: &Stand) -> Cost {
        self.cost(self.interior(cell).from(from).to(to), None)
    }

    /// The cost of a hop. `through` is its cell, if the path neither starts nor ends there.
    pub fn cost(&self, hop: Hop, through: Option<usize>) -> Cost {
        let cell = through.and_then(|cell| self.access.cells.get(cell));
        let is_room = cell.is_some_and(|cell| cell.kind == CellKind::Room);
        let (length, seconds) = (f64::from(hop.length), f64::from(hop.seconds));
        let weight = if self.by == Measure::Time { seconds } else { length };
        let factor = if is_room { self.access.traveller.room_factor } else { 1.0 };
        Cost { weight: weight * factor, length, seconds, assumed: Assumed::NONE }
            .barred(u8::from(hop.is_barred))
    }

    /// Describes the obstacles to the crossing at a node.
    pub fn blocks(&self, node: usize) -> Vec<String> {
        let Node { way, cell, opposite, .. } = self.nodes[node];
        let [from, to] = [self.nodes[opposite].cell, cell]
            .map(|cell| Some(CellId(cell)).filter(|_| cell != self.outside()));
        let of_cell = to.and_then(|cell| self.access.bars_cell(cell));
        self.access.bars_crossing(way, from).into_iter().chain(of_cell).collect()
    }
}
