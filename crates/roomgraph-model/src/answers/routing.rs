//! The routing graph: a sparse network whose edges follow walkable paths from door to door.
//!
//! Its cells and boundaries are those of [`IndoorModel::undivided`].

use crate::indoor::BoundaryId;
use crate::{Assumed, BoundaryKind, CellId, CellKind, IndoorModel, Source};
use roomgraph_geometry::Xyz;
use std::sync::Arc;

#[derive(Debug, Default)]
pub struct RoutingGraph {
    pub nodes: Vec<Node>,
    /// They include those that no profile may pass.
    pub edges: Vec<Edge>,
    /// The names of all profiles. The first is the chosen one, whose clearance the paths keep.
    pub profiles: Vec<String>,
}

#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub role: Role,
    /// The cell that it lies in, or at the edge of. None in a street.
    pub cell: Option<CellId>,
    /// On the floor.
    pub point: Xyz,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It stands for its cell: a space, or a thick door or exit.
    Cell,
    /// The middle of a thin door, exit or open passage.
    Way(BoundaryId),
    /// Where paths join, or a flight ends.
    Waypoint,
}

#[derive(Clone, Debug)]
pub struct Edge {
    pub ends: [usize; 2],
    /// From the first node to the second.
    pub line: Vec<Xyz>,
    /// The metres walked.
    pub length: f64,
    pub course: Course,
    /// What one takes along it: stairs, a lift, an escalator or a ramp. None on level ground.
    pub flight: Option<CellKind>,
    /// The door or passage at each end, if there is one. Its rules apply to the whole edge.
    pub gates: [Option<BoundaryId>; 2],
    /// Whether its one-way rules allow going forwards, and backwards.
    pub directions: [bool; 2],
    /// The least clear width of its gates, or that of its flight.
    pub width: Option<f64>,
    /// The highest step at its gates.
    pub step: Option<f64>,
    /// The rise for each metre of a sloping floor or a ramp.
    pub slope: Option<f64>,
    pub assumed: Assumed,
    /// For each of [`RoutingGraph::profiles`].
    pub travel: Vec<Travel>,
}

/// Where an edge runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Course {
    /// Across the floor of a cell.
    Floor(CellId),
    /// Up or down inside a cell of several storeys.
    Shaft(CellId),
    /// Through a boundary between floors, from its lower cell to its upper cell.
    Flight(BoundaryId),
    /// From an exit to the outdoor network.
    Link(BoundaryId),
    /// Along a street. This is the first of its pieces in [`crate::indoor::outdoors::Outdoors::paths`].
    Street(usize),
}

/// What an edge means to one profile.
#[derive(Clone, Debug)]
pub struct Travel {
    /// Why it cannot be passed forwards, and backwards. A barred space may be left, but not entered.
    pub obstacles: [Option<Arc<str>>; 2],
    /// Half the wait for a lift lies on the edge into it, and half on that out of it.
    pub seconds: f64,
    /// Whether `route` takes any detour to avoid it, as it is of limited use to a wheelchair.
    pub is_limited: bool,
    /// Those of the edge's assumed facts that matter to the profile.
    pub assumed: Assumed,
}

impl Travel {
    /// Whether it can be passed forwards, and backwards.
    pub fn passes(&self) -> [bool; 2] {
        [0, 1].map(|direction| self.obstacles[direction].is_none())
    }
}

impl RoutingGraph {
    /// The name of its layer.
    pub const LAYER: &str = "routing";

    /// The edges that the chosen profile can pass in some direction.
    pub fn open_edges(&self) -> impl Iterator<Item = &Edge> {
        self.edges.iter().filter(|edge| edge.travel[0].passes() != [false; 2])
    }
}

impl Node {
    /// Whether it is the node of this cell.
    pub fn stands_for(&self, cell: CellId) -> bool {
        self.role == Role::Cell && self.cell == Some(cell)
    }

    /// The kind of its cell, or `door`, `exit`, `opening`, `waypoint` or `street`.
    pub fn kind(&self, model: &IndoorModel) -> &'static str {
        let (cells, boundaries) = model.undivided();
        match (self.role, self.cell) {
            (_, None) => "street",
            (Role::Cell, Some(cell)) => cells[cell].kind.name(),
            (Role::Way(way), _) => match boundaries[way] {
                ref exit if exit.other.is_none() => CellKind::Exit.name(),
                ref door if door.kind == BoundaryKind::Door => CellKind::Door.name(),
                _ => CellKind::Opening.name(),
            },
            (Role::Waypoint, _) => "waypoint",
        }
    }

    /// The features that it stands for.
    pub fn sources<'a>(&self, model: &'a IndoorModel) -> &'a [Arc<Source>] {
        let (cells, boundaries) = model.undivided();
        match (self.role, self.cell) {
            (Role::Cell, Some(cell)) => &cells[cell].sources,
            (Role::Way(way), _) => &boundaries[way].sources,
            _ => &[],
        }
    }
}

impl Edge {
    /// The cell that it lies in, unless it is outdoors or leads from one cell up to another.
    pub fn cell(&self) -> Option<CellId> {
        match self.course {
            Course::Floor(cell) | Course::Shaft(cell) => Some(cell),
            _ => None,
        }
    }

    /// The kind of its flight, or else `floor`, `link` or `street`.
    pub fn kind(&self) -> &'static str {
        match (self.flight, self.course) {
            (Some(kind), _) => kind.name(),
            (None, Course::Link(_)) => "link",
            (None, Course::Street(_)) => "street",
            (None, _) => "floor",
        }
    }

    /// The features that it runs in: its space, its flight or its street.
    pub fn sources<'a>(&self, model: &'a IndoorModel) -> &'a [Arc<Source>] {
        let (cells, boundaries) = model.undivided();
        match self.course {
            Course::Floor(cell) | Course::Shaft(cell) => &cells[cell].sources,
            Course::Flight(way) if boundaries[way].sources.is_empty() => {
                &cells[boundaries[way].cell].sources
            }
            Course::Flight(way) => &boundaries[way].sources,
            Course::Link(_) => &[],
            Course::Street(path) => std::slice::from_ref(&model.outdoors.paths[path].source),
        }
    }

    /// All features whose rules apply to it: those of its gates, and then those that it runs in.
    pub fn governing(&self, model: &IndoorModel) -> Vec<Arc<Source>> {
        let (cells, boundaries) = model.undivided();
        let of_gate = |&way: &BoundaryId| {
            let door = boundaries[way].thick_door(cells);
            door.map_or(&boundaries[way].sources, |door| &cells[door].sources)
        };
        let flight = if let Course::Flight(way) = self.course { Some(way) } else { None };
        let landings = flight.iter().flat_map(|&way| boundaries[way].bounded());
        let gates = self.gates.iter().flatten().flat_map(of_gate);
        let landings = landings.flat_map(|cell| &cells[cell].sources);
        gates.chain(self.sources(model)).chain(landings).cloned().collect()
    }
}
