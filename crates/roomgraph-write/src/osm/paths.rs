//! Adds the routing graph as footways, steps and lifts, with the streets that it is joined to.

use super::levels::{Levels, listed};
use super::map::Map;
use super::spaces::Doors;
use super::tags::Tags;
use itertools::Itertools;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::tolerance::SURVEY;
use roomgraph_geometry::{Vector, Xyz};
use roomgraph_model::answers::routing::{Course, Edge, RoutingGraph};
use roomgraph_model::source::attributes::Value;
use roomgraph_model::source::rules::{Restriction, Rules};
use roomgraph_model::{Assumed, CellKind, IndoorModel, Source};
use roomgraph_rules::access::strictest;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// The tags that a street keeps from a map. None depends on the direction of its way.
const STREET_TAGS: [&str; 14] = [
    "highway",
    "footway",
    "crossing",
    "access",
    "foot",
    "wheelchair",
    "surface",
    "smoothness",
    "width",
    "lit",
    "bridge",
    "tunnel",
    "layer",
    "level",
];

/// The middle of one shaft may be drawn this far (m) off from floor to floor.
const SHAFT_DRIFT: f64 = 0.5;

struct Paths<'a> {
    model: &'a IndoorModel,
    graph: &'a RoutingGraph,
    levels: &'a Levels<'a>,
}

pub(super) fn add(
    model: &IndoorModel,
    graph: &RoutingGraph,
    levels: &Levels,
    doors: &Doors,
    map: &mut Map,
) {
    let paths = Paths { model, graph, levels };
    let mut nodes = door_nodes(graph, doors, map);
    let is_lift =
        |edge: &&Edge| paths.is_plain_lift(edge) && edge.ends.map(|end| nodes[end]) == [None; 2];
    let (lifts, others): (Vec<&Edge>, Vec<&Edge>) = graph.edges.iter().partition(is_lift);
    paths.add_lifts(lifts, &mut nodes, map);
    for edge in others {
        let [first, last] = edge.ends.map(|end| {
            let new = || map.add_node(graph.nodes[end].point.xy(), Tags::default());
            *nodes[end].get_or_insert_with(new)
        });
        let ends = [first, last].map(|node| map.nodes[node].0);
        let mut bends =
            Vec::from_iter(edge.line[1..edge.line.len().max(2) - 1].iter().map(|p| p.xy()));
        // The node of a thick door is moved to one of its faces, where a path may bend.
        let is_level = edge.flight.is_none();
        bends.retain(|bend| !is_level || ends.iter().all(|end| end.distance(*bend) > SURVEY));
        let bends = bends.into_iter().map(|bend| map.add_node(bend, Tags::default()));
        let mut line = [first].into_iter().chain(bends).chain([last]).collect_vec();
        let is_reversed = edge.directions == [false, true];
        if is_reversed {
            line.reverse();
        }
        map.add_way(line, paths.tags(edge, is_reversed));
    }
}

/// For each node of the graph, the node of the door that it is the middle of.
fn door_nodes(graph: &RoutingGraph, doors: &Doors, map: &Map) -> Vec<Option<usize>> {
    let gates = graph.edges.iter().flat_map(|edge| edge.gates.into_iter().zip(edge.ends));
    let mut of_doors = BTreeMap::<usize, Vec<usize>>::new();
    for (door, end) in gates.filter_map(|(gate, end)| Some((*doors.get(&gate?)?, end))) {
        of_doors.entry(door).or_default().push(end);
    }
    let mut nodes = vec![None; graph.nodes.len()];
    for (door, ends) in of_doors {
        let middle = least(ends, |&end| graph.nodes[end].point.xy().distance(map.nodes[door].0));
        middle.inspect(|&middle| nodes[middle] = Some(door));
    }
    nodes
}

impl Paths<'_> {
    /// Whether a built-in profile cannot pass the edge in any direction that one-way rules leave open,
    /// or can pass it only to leave a space that it may not enter.
    fn bars(&self, profile: &str, edge: &Edge) -> bool {
        let rank = self.graph.profiles.iter().position(|name| name == profile);
        rank.is_some_and(|rank| edge.travel[rank].passes() != edge.directions)
    }

    fn is_plain_lift(&self, edge: &Edge) -> bool {
        edge.flight == Some(CellKind::Elevator)
            && !matches!(edge.course, Course::Street(_))
            && edge.directions == [true; 2]
            && !self.bars("wheelchair", edge)
            && Rules { wheelchair: None, ..strictest(&edge.governing(self.model)) }
                == Rules::default()
    }

    /// A lift is one node, which the footways of all its levels share.
    fn add_lifts(&self, mut rides: Vec<&Edge>, nodes: &mut [Option<usize>], map: &mut Map) {
        let foot = |edge: &Edge| edge.line.iter().map(|point| point.z).fold(f64::MAX, f64::min);
        rides.sort_by(|a, b| foot(a).total_cmp(&foot(b)));
        let (mut served, mut cabins) = (BTreeMap::<usize, Vec<f64>>::new(), FxHashMap::default());
        for ride in rides {
            let (at, cells) = (ride.line[0].xy(), ride.ends.map(|end| self.graph.nodes[end].cell));
            let in_cabin = cells.iter().filter_map(|cell| cabins.get(cell)).copied();
            let near =
                in_cabin.filter(|&lift: &usize| map.nodes[lift].0.distance(at) < SHAFT_DRIFT);
            let known = ride.ends.iter().filter_map(|&end| nodes[end]).chain(near).next();
            let lift = known.unwrap_or_else(|| map.add_node(at, Tags::default()));
            cabins.extend(cells.map(|cell| (cell, lift)));
            let ends = ride.ends.map(|end| *nodes[end].get_or_insert(lift));
            served.entry(lift).or_default().extend(self.end_levels(ride).into_iter().flatten());
            // Two shafts may lead to one cabin.
            map.add_way(ends.to_vec(), self.tags(ride, false));
        }
        for (lift, levels) in served {
            map.nodes[lift].1 =
                Tags::derived().with("highway", "elevator").with("level", listed(levels));
        }
    }

    /// The levels at the two ends of an edge, unless it is a street.
    fn end_levels(&self, edge: &Edge) -> Option<[f64; 2]> {
        let (cells, boundaries) = self.model.undivided();
        let ends: [Xyz; 2] = edge.ends.map(|end| self.graph.nodes[end].point);
        Some(match edge.course {
            Course::Floor(cell) => [self.levels.at(&cells[cell], ends[0].z.min(ends[1].z)); 2],
            Course::Shaft(cell) => ends.map(|end| self.levels.at(&cells[cell], end.z)),
            Course::Flight(way) => {
                let [lower, upper] = boundaries[way].cells()?.map(|cell| &cells[cell]);
                [self.levels.at(lower, ends[0].z), self.levels.at(upper, ends[1].z)]
            }
            Course::Link(exit) => [self.levels.at(&cells[boundaries[exit].cell], ends[0].z); 2],
            Course::Street(_) => return None,
        })
    }

    fn tags(&self, edge: &Edge, is_reversed: bool) -> Tags {
        let is_one_way = edge.directions != [true; 2];
        let kind: &[_] = match edge.flight {
            Some(CellKind::Stairs) => &[("highway", "steps")],
            Some(CellKind::Escalator) if is_one_way => {
                &[("highway", "steps"), ("conveying", "forward")]
            }
            Some(CellKind::Escalator) => &[("highway", "steps"), ("conveying", "yes")],
            Some(CellKind::Elevator) => &[("highway", "elevator")],
            _ => &[("highway", "footway")],
        };
        let rules = Rules { step: None, slope: None, ..strictest(&edge.governing(self.model)) };
        let tags = Tags::derived().with_all(kind).with_rules(&rules);
        let tags = match (edge.course, edge.sources(self.model)) {
            (Course::Street(_), [street, ..]) => of_street(tags, street),
            (Course::Link(_), _) => tags,
            _ => tags.with("indoor", "yes"),
        };
        let is_climb = matches!(edge.course, Course::Shaft(_) | Course::Flight(_));
        let rises = (edge.line[edge.line.len() - 1].z > edge.line[0].z) != is_reversed;
        let incline = (is_climb && edge.flight != Some(CellKind::Elevator)).then_some(if rises {
            "up"
        } else {
            "down"
        });
        // What no tag explains, such as a door that the user has closed or a narrow place.
        let is_explained = rules.restriction != Restriction::Public || rules.hours.is_some();
        let is_shut = self.bars("walk", edge);
        let is_closed = edge.directions == [false; 2] || is_shut && !is_explained;
        (tags.with_any("level", self.end_levels(edge).map(listed)).with_any("incline", incline))
            .with_all(if is_one_way { &[("oneway", "yes"), ("oneway:foot", "yes")] } else { &[] })
            .with_any("access", is_closed.then_some("no"))
            .with_any("wheelchair", (self.bars("wheelchair", edge) && !is_shut).then_some("no"))
            .with_width(edge.width, edge.assumed)
            .with_assumed(edge.assumed - Assumed::ELEVATION)
    }
}

fn of_street(tags: Tags, street: &Source) -> Tags {
    let text =
        |key| if let Value::Text(text) = street.attributes.get(key)? { Some(text) } else { None };
    let kept = STREET_TAGS.into_iter().filter(|_| text("highway").is_some());
    kept.fold(tags.with_any("name", street.name.as_ref()), |tags, key| {
        tags.with_any(key, text(key))
    })
}
