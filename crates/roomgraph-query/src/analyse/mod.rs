//! Egress analysis: the ways out of every room, and the rooms that depend on each door.

mod buildings;
mod common_path;
mod farthest;
mod outlets;
mod stairs;
mod ways_out;

use crate::endpoints;
use crate::places::{Place, Spot};
use crate::walk::{Cost, Direction, Network, Precision, Stand, Subject, Tree};
use common_path::CommonPaths;
use rayon::prelude::*;
use roomgraph_geometry::Shape;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_model::answers::analysis::{Analysis, DoorAnalysis, RoomAnalysis, Unverified};
use roomgraph_model::answers::location::rounded;
use roomgraph_model::answers::route::Route;
use roomgraph_model::indoor::Keys;
use roomgraph_model::options::Measure;
use roomgraph_model::{Assumed, Fact};
use roomgraph_model::{BoundaryKind, CellId, CellKind, Error, IndoorModel, Options, Source};
use roomgraph_rules::names::keys;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;
use ways_out::Escapes;

/// The number of failing egress paths that are drawn, besides the longest of each level.
const FAILING_PATHS: usize = 10;

/// The number of rooms that a page lists with their egress paths.
const WORST_PATHS: usize = 30;

struct Analyst<'a> {
    /// The graphs for the egress profile, and for the profile that enters the building.
    network: &'a Network<'a>,
    entering: &'a Network<'a>,
    keys: &'a Keys,
    inwards: Tree,
    outwards: Tree,
    to_stairs: Option<Tree>,
    escapes: &'a Escapes,
    common_paths: CommonPaths<'a>,
    max_egress: Option<f64>,
}

/// The intermediate results for one space.
struct Finding {
    facts: Vec<(Subject, Fact)>,
    /// Its farthest point, and the node by which that is left.
    start: Option<(Stand, usize)>,
}

pub fn analyse(model: &IndoorModel, options: &Options) -> Result<Analysis, Error> {
    let (profile, egress_profile) =
        (options.profile.clone(), options.profile_for_egress().to_owned());
    let network_of = |profile: &String, precision| {
        let mut options = options.clone();
        (options.by, options.profile) = (Measure::Length, profile.clone());
        let mut network = endpoints::network_with(model, &options, precision)?;
        network.access.traveller.room_factor = 1.0;
        Ok::<_, Error>(network)
    };
    let (network, other) = rayon::join(
        || network_of(&egress_profile, Precision::Lengths),
        || (profile != egress_profile).then(|| network_of(&profile, Precision::Middles)),
    );
    let (network, other) = (&network?, other.transpose()?);
    let (entering, cells) = (other.as_ref().unwrap_or(network), model.walked().0);
    let passage = Fact::Door | Fact::Exit | Fact::Stairs | Fact::Width | Fact::Step;
    let from_exits = |network: &Network, direction, avoided| {
        network.tree(endpoints::seeds(network, &Place::Exit), direction, avoided)
    };
    let ways_out = || {
        let outwards = from_exits(network, Direction::Backward, Assumed::NONE);
        (stairs::ways_to_enclosed(network, &outwards), outwards)
    };
    let ((inwards, (to_stairs, outwards)), (escapes, keys)) = rayon::join(
        || rayon::join(|| from_exits(entering, Direction::Forward, passage), ways_out),
        || rayon::join(|| Escapes::of(network), || keys::undivided(model)),
    );
    let (escapes, keys, max_egress) = (&escapes, &*keys, options.max_egress);
    let common_paths = CommonPaths::new(network, escapes);
    let analyst = Analyst {
        network,
        entering,
        keys,
        inwards,
        outwards,
        to_stairs,
        escapes,
        common_paths,
        max_egress,
    };
    let spaces = (0..cells.len()).into_par_iter().filter(|&i| cells[i].kind.is_space());
    let (rooms, findings): (Vec<RoomAnalysis>, Vec<Finding>) =
        spaces.map(|cell| analyst.room(cell)).unzip();
    let doors = escapes.dependents(network).into_par_iter();
    let doors = doors.map(|(door, rooms)| analyst.door(door, &rooms)).collect();
    let (to_verify, mut levels) = (analyst.to_verify(&findings), FxHashSet::default());
    // The longest way out of each level, and the longest of those that fail.
    let paths = analyst.paths(&rooms, &findings, |rank, i| {
        levels.insert(&rooms[i].level) || rank < FAILING_PATHS && rooms[i].fails()
    });
    let worst_paths =
        analyst.paths(&rooms, &findings, |rank, _| options.for_page && rank < WORST_PATHS);
    let buildings = buildings::summarise(model, &rooms, max_egress.is_some());
    Ok(Analysis {
        profile,
        egress_profile,
        max_egress,
        buildings,
        rooms,
        doors,
        to_verify,
        paths,
        worst_paths,
    })
}

fn id_and_name(sources: &[Arc<Source>]) -> (Option<String>, Option<String>) {
    sources.first().map(|source| (source.id.clone(), source.name.clone())).unwrap_or_default()
}

/// The id or name by which a route refers to a feature, or the key if there is no feature.
fn reference(sources: &[Arc<Source>], key: &str) -> String {
    let source = sources.first().filter(|source| !source.is_inferred);
    source.map_or_else(|| key.to_owned(), |source| source.key())
}

/// The last node of the best path to a position, or the reason that there is no path.
fn arrival(
    network: &Network,
    tree: &Tree,
    direction: Direction,
    (cell, stand): (usize, Stand),
) -> Result<usize, String> {
    let hops = network.interior(cell).from(&stand);
    let entries = network.entries[cell].iter().filter(|&&node| network.leads_on(tree, node));
    let costs = entries.map(|&node| {
        (node, tree.costs[node] + network.cost(hops.to(&network.nodes[node].stand), None))
    });
    let best = least(costs, |(_, cost): &(usize, Cost)| cost.weight);
    match best.filter(|(_, cost)| cost.weight.is_finite()) {
        Some((node, cost)) if cost.is_open() => Ok(node),
        Some((node, _)) => {
            let mut nodes = Vec::from_iter(tree.back_from(node));
            nodes.reverse();
            Err(network.obstacles(&nodes, direction, [None, Some((cell, stand))]))
        }
        None if network.exits().is_empty() => Err("the building has no exit".to_owned()),
        None => Err("no door, passage or stair joins it to an exit".to_owned()),
    }
}

impl Analyst<'_> {
    /// A result with only the identifying fields filled in.
    fn blank(&self, i: usize) -> RoomAnalysis {
        let (cell, mut room) = (&self.network.access.cells[i], RoomAnalysis::default());
        (room.id, room.name) = id_and_name(&cell.sources);
        (room.cell, room.key) = (i, self.keys.cells[i].clone());
        (room.level, room.kind) = (cell.level.label.to_string(), cell.kind.name());
        room.closed = self.network.access.closed[0].contains(&i);
        if let Some(source) = cell.sources.first() {
            room.number = source.room_number().map(str::to_owned);
            let value =
                |name: &String| Some((name.clone(), source.attributes.get(name)?.to_string()));
            room.attributes = self.network.model.joined_columns.iter().filter_map(value).collect();
        }
        room
    }

    fn room(&self, i: usize) -> (RoomAnalysis, Finding) {
        let (network, mut room, mut facts) = (self.network, self.blank(i), Vec::new());
        let middle = Spot::in_middle(CellId(i), network.access.cells).stand(network);
        let way_in = arrival(self.entering, &self.inwards, Direction::Forward, (i, middle));
        let way_out = arrival(network, &self.outwards, Direction::Backward, (i, middle));
        let farthest = (way_out.is_ok() && !room.closed)
            .then(|| farthest::of(network, &self.outwards, i, &middle))
            .flatten();
        if let Some((stand, first, length)) = farthest {
            self.add_way_out(&mut room, (stand, first, length));
            self.add_stair(&mut room, &middle);
            let nodes = self.outwards.back_from(first);
            network.collect_assumptions(Some(i), nodes, Assumed::NONE, &mut facts);
        }
        if let Ok(last) = way_in {
            // Whether a space can be reached does not depend on the length of a flight.
            let nodes = self.inwards.back_from(last);
            self.entering.collect_assumptions(Some(i), nodes, Fact::Height.into(), &mut facts);
        }
        room.reachable = way_in.is_ok();
        let is_distinct = room.reachable || !std::ptr::eq(network, self.entering);
        room.blocked_by = way_out.err().filter(|_| is_distinct).or(way_in.err());
        room.assumes =
            facts.iter().map(|&(subject, fact)| subject.assumption(fact, self.keys)).collect();
        room.verified = facts.is_empty();
        // Nobody stays in a stair or a lift, nor in what is closed.
        let kind = network.access.cells[i].kind;
        let is_occupied = matches!(kind, CellKind::Room | CellKind::Corridor) && !room.closed;
        let passes = |most: f64| room.egress.is_some_and(|egress| egress <= most);
        let limit = self.max_egress.filter(|_| is_occupied);
        room.result = limit.map(|most| if passes(most) { "pass" } else { "fail" });
        (room, Finding { facts, start: farthest.map(|(stand, first, _)| (stand, first)) })
    }

    fn add_way_out(&self, room: &mut RoomAnalysis, (stand, first, length): (Stand, usize, f64)) {
        let (network, access) = (self.network, &self.network.access);
        let nodes = || self.outwards.back_from(first).map(|node| &network.nodes[node]);
        room.exit = nodes().last().map(|exit| {
            let (sources, key) = self.feature(network.door_of(exit.way));
            reference(sources, key)
        });
        let common = self.common_paths.of(room.cell, &self.outwards, first, length);
        room.ways_out =
            if common.merges { 1 } else { self.escapes.first_ways(room.cell).len().max(1) };
        (room.egress, room.common_path) =
            (Some(rounded(length, 2)), Some(rounded(common.length, 2)));
        room.by_elevator = nodes().any(|node| node.stand.is_shaft);
        room.farthest =
            Some(network.model.frame.to_world(stand.point).to_array().map(|v| rounded(v, 3)));
        let doors = nodes().map(|node| &access.boundaries[node.way]).filter(|way| {
            let is_door = matches!(way.kind, BoundaryKind::Door | BoundaryKind::Exit)
                || way.thick_door(access.cells).is_some();
            is_door && !way.assumptions(access.cells).contains(Fact::Width)
        });
        let narrowest = doors.filter_map(|way| way.clear_width()).reduce(f64::min);
        room.narrowest_door = narrowest.map(|width| rounded(width, 2));
    }

    fn add_stair(&self, room: &mut RoomAnalysis, middle: &Stand) {
        let (network, cells) = (self.network, self.network.access.cells);
        if let Some(tree) = &self.to_stairs
            && cells[room.cell].kind != CellKind::Stairs
            && let Some((_, first, length)) = farthest::of(network, tree, room.cell, middle)
        {
            let door = tree.back_from(first).last();
            let stair = door.map(|node| network.nodes[network.nodes[node].opposite].cell);
            room.stair = stair.map(|i| reference(&cells[i].sources, &self.keys.cells[i]));
            room.stair_distance = Some(rounded(length, 2));
        }
    }

    fn feature(&self, door: Subject) -> (&[Arc<Source>], &str) {
        let sources = match door {
            Subject::Cell(cell) => &self.network.access.cells[cell].sources,
            Subject::Way(way) => &self.network.access.boundaries[way].sources,
        };
        (sources, door.key(self.keys))
    }

    /// The result for a door. `rooms` are the cells that have no way out without it.
    fn door(&self, door: Subject, rooms: &[usize]) -> DoorAnalysis {
        let (cells, boundaries) = (self.network.access.cells, self.network.access.boundaries);
        let (faces, kind) = match door {
            Subject::Cell(cell) => (&self.network.access.ways[cell][..], cells[cell].kind.name()),
            Subject::Way(way) if boundaries[way].other.is_none() => (&[way][..], "exit"),
            Subject::Way(way) => (&[way][..], boundaries[way].kind.name()),
        };
        let ((sources, key), way) = (self.feature(door), &boundaries[faces[0]]);
        let width = faces.iter().filter_map(|&i| boundaries[i].clear_width()).reduce(f64::min);
        let area: f64 = rooms.iter().map(|&i| cells[i].footprint().area()).sum();
        let mut row = DoorAnalysis::default();
        (row.id, row.name) = id_and_name(sources);
        (row.boundary, row.kind, row.key) = (faces[0], kind, key.to_owned());
        row.level = cells[way.cell.0].level.label.to_string();
        row.width = width.map(|width| rounded(width, 2));
        row.assumed = way.assumptions(cells);
        row.rooms =
            rooms.iter().map(|&i| reference(&cells[i].sources, &self.keys.cells[i])).collect();
        row.area = rounded(area + 0.0, 2);
        row
    }

    fn to_verify(&self, findings: &[Finding]) -> Vec<Unverified> {
        let (mut counts, mut scaled) = (FxHashMap::<(Subject, Fact), usize>::default(), None);
        for &(subject, fact) in findings.iter().flat_map(|finding| &finding.facts) {
            // One measurement settles the scale for all.
            let subject =
                if fact == Fact::Scale { *scaled.get_or_insert(subject) } else { subject };
            *counts.entry((subject, fact)).or_default() += 1;
        }
        let mut ranked = Vec::from_iter(counts);
        ranked.sort_unstable_by_key(|&(entry, rooms)| (std::cmp::Reverse(rooms), entry));
        let entry = |((subject, fact), rooms): ((Subject, Fact), usize)| {
            let description = self.network.describe(subject);
            Unverified::new(subject.assumption(fact, self.keys), description, rooms)
        };
        ranked.into_iter().map(entry).collect()
    }

    /// The ways out of the rooms that are chosen by their rank, the longest first, and their position.
    fn paths(
        &self,
        rooms: &[RoomAnalysis],
        findings: &[Finding],
        mut is_chosen: impl FnMut(usize, usize) -> bool,
    ) -> Vec<(usize, Route)> {
        let is_occupied = |&i: &usize| {
            ["room", "corridor"].contains(&rooms[i].kind) && findings[i].start.is_some()
        };
        let mut ranked = Vec::from_iter((0..rooms.len()).filter(is_occupied));
        let egress = |i: usize| rooms[i].egress.unwrap_or(0.0);
        ranked.sort_by(|&a, &b| egress(b).total_cmp(&egress(a)));

        let drawn =
            Vec::from_iter(ranked.into_iter().enumerate().filter(|&(rank, i)| is_chosen(rank, i)));
        let path = |(_, i): (usize, usize)| {
            let (stand, first) = findings[i].start?;
            let nodes =
                self.outwards.back_from(first).map(|node| self.network.nodes[node].opposite);
            let ends = [Some((rooms[i].cell, stand)), None];
            Some((i, crate::route::along(self.network, &Vec::from_iter(nodes), ends)))
        };
        drawn.into_par_iter().filter_map(path).collect()
    }
}
