//! Looks up the facts of each edge, and what they mean to each profile.

use super::Path;
use crate::walk::{Network, Stand, climb_kind};
use roomgraph_geometry::Vector;
use roomgraph_geometry::primitives::vector::{least, line_length, plan_length};
use roomgraph_geometry::tolerance::SURVEY;
use roomgraph_model::answers::routing::{Course, Edge, Node, Travel};
use roomgraph_model::indoor::BoundaryId;
use roomgraph_model::{Assumed, BoundaryKind, CellId, CellKind};
use roomgraph_rules::access::Access;
use roomgraph_rules::access::traveller::Traveller;
use std::sync::Arc;

/// A floor that rises less than this for each metre is level.
const LEVEL: f64 = 0.005;

/// Some of the profiles, as one bit for each.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct ProfileSet(u64);

impl ProfileSet {
    pub const ALL: Self = Self(u64::MAX);

    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn includes(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }

    pub fn count(self) -> u32 {
        self.0.count_ones()
    }
}

/// All profiles of a model, the chosen one first.
pub(super) struct Profiles<'n, 'a> {
    pub names: Vec<String>,
    network: &'n Network<'a>,
    accesses: Vec<Access<'a>>,
}

/// For each profile, the region of each of some stands in one cell, and whether it can change floors there.
pub(super) struct Regions(Vec<(Vec<Option<usize>>, bool)>);

impl Regions {
    /// The profiles that can get from one stand to another.
    pub fn joining(&self, a: usize, b: usize, needs_climb: bool) -> ProfileSet {
        let joins = |(regions, climbs): &(Vec<Option<usize>>, bool)| {
            regions[a].is_some() && regions[a] == regions[b] && (*climbs || !needs_climb)
        };
        ProfileSet(self.0.iter().zip(0..).map(|(profile, i)| u64::from(joins(profile)) << i).sum())
    }
}

/// One crossing of a boundary that an edge involves.
#[derive(Clone, Copy)]
struct Crossing {
    way: usize,
    from: Option<CellId>,
    /// The cell whose rules apply to this crossing.
    entered: Option<CellId>,
}

impl<'n, 'a> Profiles<'n, 'a> {
    pub fn new(network: &'n Network<'a>) -> Self {
        let Access { cells, boundaries, closed, .. } = &network.access;
        let access = |who| Access { closed: closed.clone(), ..Access::new(cells, boundaries, who) };
        let all = Traveller::all(&network.model.options).into_iter().take(u64::BITS as usize);
        let (names, accesses) = all.map(|(name, who)| (name, access(who))).unzip();
        Self { names, network, accesses }
    }

    /// The first of the `stands` is the middle of the cell.
    pub fn regions(&self, cell: CellId, stands: &[Stand]) -> Regions {
        let of_profile = |access: &Access| {
            let regions = access.regions(cell);
            let mut found = Vec::from_iter(stands.iter().map(|stand| regions.at(stand.middle)));
            // An occupant who squeezes out joins one region, since a path through the middle must not join two.
            if access.traveller.squeezes()
                && (found[0].is_none() || !found[1..].contains(&found[0]))
            {
                let placed = (1..stands.len()).filter(|&i| found[i].is_some());
                let nearest = least(placed, |&i| stands[i].middle.distance(stands[0].middle));
                found[0] = nearest.and_then(|i| found[i]);
            }
            (found, access.bars_kind(climb_kind(&access.cells[cell])).is_none())
        };
        Regions(self.accesses.iter().map(of_profile).collect())
    }

    /// The crossings along a path, forwards and backwards.
    fn crossings(&self, path: &Path, nodes: &[Node]) -> [Vec<Crossing>; 2] {
        let Access { cells, boundaries, ways, .. } = &self.network.access;
        let through = |way: usize, from: Option<CellId>, entered| Crossing { way, from, entered };
        let cell = match path.course {
            Course::Floor(cell) | Course::Shaft(cell) => cell,
            Course::Flight(BoundaryId(way)) => {
                let [lower, upper] = [Some(boundaries[way].cell), boundaries[way].other];
                return [vec![through(way, lower, upper)], vec![through(way, upper, lower)]];
            }
            Course::Link(_) | Course::Street(_) => return Default::default(),
        };
        let mut all = [Vec::new(), Vec::new()];
        for end in 0..2 {
            let Some(BoundaryId(way)) = path.gates[end] else { continue };
            let beyond = boundaries[way].beyond(cell);
            // A thick door that is a single node has no edge of its own to carry its rules.
            let is_node = |door: &CellId| {
                nodes[path.ends[end]].stands_for(*door) && cells[*door].kind.is_doorway()
            };
            let door = beyond.filter(is_node);
            let faces = door.iter().flat_map(|door| &ways[door.0]).copied();
            let outer = faces.into_iter().find(|&face| boundaries[face].other.is_none());
            all[end].extend(outer.map(|face| through(face, None, None)));
            all[end].extend(door.map(|_| through(way, beyond, door)));
            all[end].push(through(way, beyond, Some(cell)));
            all[1 - end].push(through(way, Some(cell), door));
            all[1 - end].extend(outer.map(|face| through(face, door, None)));
        }
        all
    }

    /// What one takes along a path, unless it is level ground.
    fn flight(&self, path: &Path) -> Option<CellKind> {
        let Access { cells, boundaries, .. } = &self.network.access;
        let kind = match path.course {
            Course::Floor(cell) => match cells[cell].kind {
                CellKind::Elevator => return None,
                CellKind::Stairs | CellKind::Escalator
                    if self.network.interior(cell.0).has_flight =>
                {
                    return None;
                }
                kind => kind,
            },
            Course::Shaft(cell) => climb_kind(&cells[cell]),
            Course::Flight(way) => match boundaries[way].kind {
                BoundaryKind::Vertical(kind) => kind,
                _ => return None,
            },
            Course::Link(_) => return None,
            Course::Street(path) => self.network.model.outdoors.paths[path].kind,
        };
        kind.is_vertical().then_some(kind)
    }

    /// How often a path leads into or out of a lift: by its door, or at its shaft if that is in a hall.
    fn boardings(&self, path: &Path, nodes: &[Node]) -> usize {
        let (network, Course::Floor(cell)) = (self.network, path.course) else { return 0 };
        if network.access.cells[cell].kind == CellKind::Elevator {
            return path.gates.iter().flatten().count();
        }
        let stands = network.entries[cell.0].iter().map(|&entry| &network.nodes[entry].stand);
        let is_shaft = |end: &&usize| {
            stands.clone().any(|stand| {
                stand.is_shaft && (stand.point - nodes[**end].point).length() < 2.0 * SURVEY
            })
        };
        path.ends.iter().filter(is_shaft).count()
    }

    pub fn edge(&self, path: Path, nodes: &[Node]) -> Edge {
        let (crossings, flight) = (self.crossings(&path, nodes), self.flight(&path));
        let (chosen, boardings) = (&self.network.access, self.boardings(&path, nodes));
        let (cells, boundaries) = (chosen.cells, chosen.boundaries);
        let (cell, street) = match path.course {
            Course::Floor(cell) | Course::Shaft(cell) => (Some(cell), None),
            Course::Street(street) => (None, Some(&self.network.model.outdoors.paths[street])),
            Course::Flight(_) | Course::Link(_) => (None, None),
        };
        let ways = || crossings[0].iter().map(|crossing| &boundaries[crossing.way]);
        let entered = || crossings.iter().flatten().filter_map(|crossing| crossing.entered);
        let is_climb = matches!(path.course, Course::Shaft(_) | Course::Flight(_));
        let travel = |(access, i): (&Access, u32)| {
            let Traveller { pace, .. } = access.traveller;
            let inside = || match (cell, street) {
                (Some(cell), _) if !path.fits.includes(ProfileSet(1 << i)) => {
                    let of_shaft =
                        flight.filter(|_| is_climb).and_then(|kind| access.bars_kind(kind));
                    Some(of_shaft.map_or_else(
                        || access.bars_inside(cell),
                        |cause| format!("{} {cause}", cells[cell]),
                    ))
                }
                (_, Some(street)) => access.bars_path(street),
                _ => None,
            };
            let obstacle = |crossing: &Crossing| {
                access
                    .bars_crossing(crossing.way, crossing.from)
                    .or_else(|| access.bars_cell(crossing.entered?))
            };
            let obstacles = [0, 1]
                .map(|k| crossings[k].iter().find_map(obstacle).or_else(inside).map(Arc::from));
            let moving = match flight.unwrap_or(CellKind::Corridor) {
                kind if is_climb => pace.on_flight(kind, &path.line),
                kind => plan_length(&path.line) / pace.across(kind, false),
            };
            let sources =
                ways().map(|way| &way.sources).chain(entered().map(|cell| &cells[cell].sources));
            let assumed = ways().map(|way| access.assumed_of_way(way));
            let assumed =
                assumed.chain(entered().chain(cell).map(|cell| access.assumed_of_cell(cell)));
            Travel {
                obstacles,
                seconds: moving + boardings as f64 * pace.wait / 2.0,
                is_limited: sources.into_iter().any(|sources| access.is_limited(sources)),
                assumed: assumed.fold(Assumed::NONE, |all, each| all | each),
            }
        };
        let travel = Vec::from_iter(self.accesses.iter().zip(0..).map(travel));
        let lets_pass = |crossing: &Crossing| boundaries[crossing.way].lets_out_of(crossing.from);
        let widths = ways()
            .filter(|way| way.has_shape() || way.width.is_some())
            .filter_map(|way| way.clear_width());
        let sloping = match path.course {
            Course::Flight(way) if flight == Some(CellKind::Ramp) => Some(boundaries[way].cell),
            _ => cell,
        };
        let of_ways = ways().fold(Assumed::NONE, |all, way| all | way.assumptions(cells));
        let is_outdoors = matches!(path.course, Course::Link(_) | Course::Street(_));
        Edge {
            length: if is_outdoors { plan_length(&path.line) } else { line_length(&path.line) },
            directions: [0, 1].map(|k| crossings[k].iter().all(lets_pass)),
            width: widths.reduce(f64::min),
            step: ways().filter_map(|way| chosen.step_at(way)).reduce(f64::max),
            slope: sloping.map(|cell| chosen.steepest_slope(cell)).filter(|slope| *slope > LEVEL),
            assumed: (of_ways - Assumed::when(!is_climb, Assumed::ELEVATION)) | travel[0].assumed,
            ends: path.ends,
            line: path.line,
            course: path.course,
            gates: path.gates,
            flight,
            travel,
        }
    }
}
