//! The routing graph for the page's script, with what it needs to word directions.

use super::Content;
use super::plan::{Floors, flat, list};
use super::words::Words;
use crate::markup::{Markup, members, put};
use itertools::Itertools;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_model::answers::location::rounded;
use roomgraph_model::answers::routing::{Course, Edge, Node, Role, RoutingGraph};
use roomgraph_model::dimensions::DOOR_HEIGHT;
use roomgraph_model::source::feature_source::rules_of;
use roomgraph_model::{Boundary, BoundaryKind, Cell, CellId, CellKind, Fact, IndoorModel, Source};
use roomgraph_rules::access::traveller::Traveller;
use roomgraph_rules::names::keys::{self, whole_key};
use roomgraph_rules::wording::{MAX_SWERVE, MIN_TURN, MIN_WALK, PHRASES, Phrase};
use rustc_hash::FxHashMap;
use serde_json::json;
use std::collections::BTreeMap;
use std::sync::Arc;

/// Relates the undivided cells, which routes use, to those that a page draws. A subdivided corridor
/// is represented by its first part.
#[derive(Default)]
pub(super) struct Numbering {
    /// Both are empty if the page draws the undivided cells.
    first_parts: Vec<usize>,
    wholes: FxHashMap<usize, usize>,
    /// The nodes of the routing graph, by the page's cells and by its thin doors.
    pub cell_nodes: FxHashMap<usize, usize>,
    pub door_nodes: FxHashMap<usize, usize>,
}

impl Numbering {
    /// For a page that draws the undivided cells.
    pub fn undivided(graph: &RoutingGraph) -> Self {
        Self::default().with_nodes(graph, Some)
    }

    /// For a page that draws the model's own cells.
    pub fn new(model: &IndoorModel, graph: Option<&RoutingGraph>) -> Self {
        if model.replaced.is_none() {
            return graph.map(Self::undivided).unwrap_or_default();
        }
        let (mut numbering, mut firsts) = (Self::default(), FxHashMap::default());
        // Carried keys are known only for the parts, so both sides are keyed anew.
        let (fresh, undivided) =
            (keys::carrying(model, &Default::default()), keys::undivided(model));
        for (i, cell) in model.building().0.iter().enumerate() {
            let first = *firsts.entry(whole_key(&fresh.cells[i], cell)).or_insert(i);
            numbering.wholes.extend((first != i).then_some((i, first)));
        }
        numbering.first_parts = undivided
            .cells
            .iter()
            .map(|key| firsts.get(key.as_str()).copied().unwrap_or(0))
            .collect();
        let doors = FxHashMap::from_iter(fresh.boundaries.iter().zip(0..));
        match graph {
            Some(graph) => {
                numbering.with_nodes(graph, |way| doors.get(&undivided.boundaries[way]).copied())
            }
            None => numbering,
        }
    }

    fn with_nodes(mut self, graph: &RoutingGraph, door: impl Fn(usize) -> Option<usize>) -> Self {
        for (i, node) in graph.nodes.iter().enumerate() {
            match (node.role, node.cell.map(|cell| self.cell(cell))) {
                (Role::Way(way), _) => self.door_nodes.extend(door(way.0).map(|way| (way, i))),
                (Role::Cell, Some(cell)) => _ = self.cell_nodes.insert(cell, i),
                // A wide thick door has no node of its own.
                (_, Some(cell)) => _ = self.cell_nodes.entry(cell).or_insert(i),
                _ => {}
            }
        }
        self
    }

    pub fn cell(&self, undivided: CellId) -> usize {
        self.first_parts.get(undivided.0).copied().unwrap_or(undivided.0)
    }

    /// Writes what a route needs to know of one of the page's cells.
    pub fn write_place(&self, i: usize, cell: &Cell, words: &Words, out: &mut Markup) {
        members!(out, {"whole": self.wholes.get(&i), "node": self.cell_nodes.get(&i)});
        if cell.kind.is_space() {
            members!(out, {
                "sign": words.sign(cell),
                "floor": words.level(cell),
                "purpose": cell.purpose.map(|purpose| purpose.name()),
                "hours": hours(&cell.sources),
            });
        }
    }
}

fn hours(sources: &[Arc<Source>]) -> Option<&str> {
    rules_of(sources).find_map(|rules| Some(rules.hours.as_ref()?.text.as_str()))
}

/// `public` names the profiles of a visitor's page. That page gets no other, and no obstacle's cause,
/// which would name ids and restricted rooms.
pub(super) fn write(
    Content { model, options, .. }: Content,
    graph: &RoutingGraph,
    floors: &Floors,
    numbering: &Numbering,
    public: Option<[&str; 2]>,
    out: &mut Markup,
) {
    let (cells, boundaries) = model.undivided();
    let level = |node: &Node| {
        let cell = &cells[node.cell?];
        let is_high_up =
            node.point.z > cell.volume.floor() + DOOR_HEIGHT && cell.kind.is_vertical();
        Some(if is_high_up { floors.at_height(node.point.z) } else { floors.of(cell) })
    };
    let exits = graph.nodes.iter().positions(|node| node.kind(model) == CellKind::Exit.name());
    put!(out, ",\"routing\":{");
    members!(out, {
        "levels": Vec::from_iter(graph.nodes.iter().map(level)),
        "exits": Vec::from_iter(exits),
        "turns": json!({"swerve": MAX_SWERVE, "angle": MIN_TURN, "walk": MIN_WALK}),
    });
    let gates = graph
        .edges
        .iter()
        .flat_map(|edge| edge.gates)
        .flatten()
        .map(|way| way.0)
        .sorted()
        .dedup()
        .collect_vec();
    list("gates", &gates, out, |&way, out| write_gate(&boundaries[way], cells, numbering, out));
    list("edges", &graph.edges, out, |edge, out| {
        let gate = |end: usize| gates.binary_search(&edge.gates[end]?.0).ok();
        members!(out, {"gates": Some([gate(0), gate(1)]).filter(|both| *both != [None; 2])});
        write_edge(edge, model, numbering, out);
    });
    let travellers = Traveller::all(options);
    let room_factor = |name: &str| {
        travellers.iter().find(|(known, _)| known == name).map_or(1.0, |(_, who)| who.room_factor)
    };
    let names =
        public.map_or_else(|| graph.profiles.iter().map(String::as_str).collect(), Vec::from);
    let ranks =
        names.into_iter().filter_map(|name| graph.profiles.iter().position(|known| known == name));
    list("profiles", ranks, out, |rank, out| {
        let name = &*graph.profiles[rank];
        // A visitor keeps out of other people's rooms, in a wheelchair too.
        members!(out, {"name": name, "roomFactor": room_factor(public.map_or(name, |[first, _]| first))});
        write_travel(graph, rank, public.is_none(), out);
    });
    put!(out, "}");
}

fn write_gate(way: &Boundary, cells: &[Cell], numbering: &Numbering, out: &mut Markup) {
    let (thick, assumed) = (way.thick_door(cells).map(|door| &cells[door]), way.assumptions(cells));
    let line = least(way.run(), |line| line.distance(way.crossing.xy()));
    let cautions = [(Fact::Door, Phrase::InferredDoor), (Fact::Exit, Phrase::DoubtfulExit)];
    let caution = cautions.into_iter().find(|(fact, _)| assumed.contains(*fact));
    members!(out, {
        "cell": numbering.cell(way.cell),
        "outward": line.map(|line| flat([line.outward()])),
        "isDoor": thick.map_or(matches!(way.kind, BoundaryKind::Door | BoundaryKind::Exit), |door| door.kind != CellKind::Opening),
        "caution": caution.map(|(_, phrase)| PHRASES[phrase as usize].0),
        "hours": hours(thick.map_or(&way.sources, |door| &door.sources)),
    });
}

fn write_edge(edge: &Edge, model: &IndoorModel, numbering: &Numbering, out: &mut Markup) {
    members!(out, {
        "ends": edge.ends,
        "length": rounded(edge.length, 3),
        "line": flat(edge.line.iter().map(|point| point.xy())),
        "cell": edge.cell().map(|cell| numbering.cell(cell)),
    });
    match edge.course {
        Course::Floor(_) => {}
        Course::Shaft(_) | Course::Flight(_) => members!(out, {
            "climb": edge.flight.unwrap_or(CellKind::Stairs).name(),
            "rise": edge.line.first().zip(edge.line.last()).map(|(a, b)| rounded(b.z - a.z, 2)),
            "caution": edge.assumed.contains(Fact::Stairs).then_some(PHRASES[Phrase::InferredStairs as usize].0),
        }),
        Course::Link(_) | Course::Street(_) => {
            let name = edge.sources(model).first().and_then(|street| street.name.as_deref());
            members!(out, {"street": name.unwrap_or_default()})
        }
    }
}

fn write_travel(graph: &RoutingGraph, rank: usize, with_causes: bool, out: &mut Markup) {
    let travels = || graph.edges.iter().map(|edge| &edge.travel[rank]).enumerate();
    let mut known = FxHashMap::<&str, usize>::default();
    let mut barred = BTreeMap::new();
    for (i, travel) in travels().filter(|(_, travel)| travel.passes() != [true; 2]) {
        let causes = travel.obstacles.each_ref().map(|cause| {
            let (cause, next) = (cause.as_deref()?, known.len());
            Some(*known.entry(if with_causes { cause } else { "" }).or_insert(next))
        });
        barred.insert(i, causes);
    }
    let assumed = travels().filter(|(_, travel)| !travel.assumed.is_empty());
    members!(out, {
        "seconds": Vec::from_iter(travels().map(|(_, travel)| rounded(travel.seconds, 2))),
        "causes": Vec::from_iter(known.into_iter().sorted_by_key(|(_, rank)| *rank).map(|(cause, _)| cause)),
        "barred": barred,
        "limited": BTreeMap::from_iter(travels().filter(|(_, travel)| travel.is_limited).map(|(i, _)| (i, true))),
        "assumed": BTreeMap::from_iter(assumed.map(|(i, travel)| (i, travel.assumed))),
    });
}
