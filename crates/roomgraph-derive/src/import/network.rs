//! Maps a pedestrian network to a model with no floors, by the rules of OGC 19-004, 6.2.1.
//!
//! A node indoors becomes a state, and a link a transition. A stair, escalator, slope or step is one
//! space, so its link becomes a state, and takes in each end node that is no junction. An entrance
//! becomes an anchor, tied to the nearest node outdoors that it has a link to.

use crate::georeference::Scene;
use crate::shared::boundaries::logical_boundary;
use crate::shared::cells::new_model;
use petgraph::unionfind::UnionFind;
use roomgraph_geometry::primitives::vector::{least, line_length, straightened};
use roomgraph_geometry::{Vector, Volume, Xyz};
use roomgraph_model::indoor::{Anchor, BoundaryId, Edge, Flow, Layer, Node, NodeId};
use roomgraph_model::options::{GeometryOutput, Graph, LayerClass};
use roomgraph_model::source::building::{PathPart, Side};
use roomgraph_model::{
    Boundary, BoundaryKind, Cell, CellId, CellKind, Code, Diagnostic, Error, Feature, IndoorModel,
    Level, Options, Place, Primal,
};
use rustc_hash::FxHashMap;

struct Point<'a> {
    feature: &'a Feature,
    side: Side,
    level: f64,
    at: Xyz,
    links: Vec<usize>,
}

/// A link of the network.
struct Stretch<'a> {
    feature: &'a Feature,
    ends: [usize; 2],
    kind: CellKind,
    /// Whether it is a space of its own.
    is_space: bool,
    flow: Flow,
    /// From its first end to its second.
    line: Vec<Xyz>,
}

struct Network<'a> {
    points: Vec<Point<'a>>,
    links: Vec<Stretch<'a>>,
}

pub(super) fn map(
    scene: Scene,
    options: &Options,
    notes: &mut Vec<Diagnostic>,
) -> Result<IndoorModel, Error> {
    let network = Network::new(&scene.features, options.storey_height, notes);
    let file =
        || scene.features.first().map(|feature| feature.source.file.clone()).unwrap_or_default();
    if network.links.is_empty() || network.points.iter().all(|point| point.side == Side::Outdoors) {
        let cause =
            "a pedestrian network needs both its nodes, some of them indoors, and its links";
        return Err(Error::in_file(file(), Place::File, cause));
    }
    if options.graph != [Graph::Connectivity]
        || options.subdivide.is_some()
        || !options.layer.is_empty()
        || !options.outdoor.is_empty()
    {
        let cause =
            "a pedestrian network has no floors: it gives a connectivity graph, and no other layer";
        return Err(Error::in_file(file(), Place::File, cause));
    }
    let (cells, nodes, states) = network.states();
    let (boundaries, edges) = network.transitions(&nodes, &states);
    let anchors = network.anchors(&states, &cells, notes);
    let name = Graph::Connectivity.name().to_owned();
    Ok(IndoorModel {
        geometry: GeometryOutput::None,
        layers: vec![Layer { name, class: LayerClass::Topographic, nodes, edges }],
        anchors,
        ..new_model(scene.frame, Primal { cells, boundaries }, true, options)
    })
}

impl<'a> Network<'a> {
    fn new(features: &'a [Feature], storey: f64, notes: &mut Vec<Diagnostic>) -> Self {
        let point = |feature: &'a Feature| {
            let &PathPart::Node(side) = feature.path.as_deref()? else { return None };
            let level = feature.levels.first().and_then(|level| level.ordinal).unwrap_or(0.0);
            let at = feature.first_point()?.at(level * storey);
            Some(Point { feature, side, level, at, links: Vec::new() })
        };
        let mut this =
            Self { points: features.iter().filter_map(point).collect(), links: Vec::new() };
        let id = |(i, point): (usize, &Point<'a>)| Some((point.feature.source.id.as_ref()?, i));
        let ids = FxHashMap::from_iter(this.points.iter().enumerate().rev().filter_map(id));
        for feature in features {
            let Some(PathPart::Link { ends, kind, has_step, flow, .. }) = feature.path.as_deref()
            else {
                continue;
            };
            let [Some(&a), Some(&b)] = ends.each_ref().map(|id| ids.get(id)) else {
                let message = format!(
                    "link {} is left out: one of its nodes, {ends:?}, is not in the input",
                    feature.source
                );
                notes.push(Diagnostic::new(Code::DanglingLink, message).about(&feature.source));
                continue;
            };
            let (start, end) = (this.points[a].at, this.points[b].at);
            let mut drawn = feature.geometry.parts().concat();
            if drawn
                .first()
                .is_some_and(|first| first.distance(start.xy()) > first.distance(end.xy()))
            {
                drawn.reverse();
            }
            let count = drawn.len().saturating_sub(1);
            let height = |i: usize| start.z + (end.z - start.z) * i as f64 / count as f64;
            let inner = (1..count).map(|i| drawn[i].at(height(i)));
            let is_inside = [a, b].iter().all(|&end| this.points[end].side != Side::Outdoors);
            let is_space = is_inside
                && (*has_step || !matches!(kind, CellKind::Corridor | CellKind::Elevator));
            [a, b].into_iter().for_each(|end| this.points[end].links.push(this.links.len()));
            let line = std::iter::once(start).chain(inner).chain([end]).collect();
            let (ends, kind, flow) = ([a, b], *kind, *flow);
            this.links.push(Stretch { feature, ends, kind, is_space, flow, line });
        }
        this
    }

    /// The cells with their nodes, and the state of each point and then of each link, if it has one.
    fn states(&self) -> (Vec<Cell>, Vec<Node>, Vec<Option<usize>>) {
        let (points, count) = (&self.points, self.points.len());
        let mut joined = UnionFind::<usize>::new(count + self.links.len());
        for (i, point) in points.iter().enumerate().filter(|(_, point)| point.side == Side::Indoors)
        {
            let spaces: Vec<usize> =
                point.links.iter().copied().filter(|&link| self.links[link].is_space).collect();
            let is_alike = |&link: &usize| {
                self.links[link].kind == self.links[spaces[0]].kind
                    && (spaces.len() == 1 || point.links.len() == 2)
            };
            if point.links.len() <= spaces.len() + 1 && spaces.iter().all(is_alike) {
                spaces.iter().for_each(|link| _ = joined.union(i, count + link));
            }
        }
        let has_state = |&i: &usize| {
            points.get(i).map_or_else(
                || self.links[i - count].is_space,
                |point| point.side != Side::Outdoors,
            )
        };
        let mut members: Vec<usize> = (0..count + self.links.len()).filter(has_state).collect();
        members.sort_by_key(|&i| joined.find(i));
        let (mut cells, mut nodes, mut states) =
            (Vec::new(), Vec::new(), vec![None; count + self.links.len()]);
        for group in members.chunk_by(|&a, &b| joined.equiv(a, b)) {
            group.iter().for_each(|&i| states[i] = Some(cells.len()));
            let links: Vec<&Stretch> =
                group.iter().filter_map(|i| self.links.get(i.checked_sub(count)?)).collect();
            let members: Vec<&Point> = group.iter().filter_map(|&i| points.get(i)).collect();
            let (kind, at, level) = match links.get(links.len() / 2) {
                Some(link) => (
                    link.kind,
                    halfway(link)[0].pop().unwrap_or_default(),
                    points[link.ends[0]].level.min(points[link.ends[1]].level),
                ),
                None => {
                    let Point { side, at, level, ref links, .. } = *members[0];
                    let is_lift =
                        links.iter().any(|&link| self.links[link].kind == CellKind::Elevator);
                    let inner = if is_lift { CellKind::Elevator } else { CellKind::Corridor };
                    (if side == Side::Entrance { CellKind::Exit } else { inner }, at, level)
                }
            };
            let features = links
                .iter()
                .map(|link| link.feature)
                .chain(members.iter().map(|point| point.feature));
            let (sources, level) =
                (features.map(|feature| feature.source.clone()).collect(), Level::numbered(level));
            nodes.push(Node { cell: CellId(cells.len()), point: at });
            cells.push(Cell::new(kind, sources, level, Volume::mark(at)));
        }
        (cells, nodes, states)
    }

    fn transitions(&self, nodes: &[Node], states: &[Option<usize>]) -> (Vec<Boundary>, Vec<Edge>) {
        let (mut boundaries, mut edges) = (Vec::new(), Vec::new());
        for (i, link) in self.links.iter().enumerate() {
            let [Some(a), Some(b)] = link.ends.map(|end| states[end]) else { continue };
            let [first, second] = halfway(link);
            let stretches = match states[self.points.len() + i] {
                Some(middle) => vec![([a, middle], first), ([middle, b], second)],
                None => vec![([a, b], link.line.clone())],
            };
            for (mut ends, inner) in stretches.into_iter().filter(|([from, to], _)| from != to) {
                let mut line = straightened(
                    [&[nodes[ends[0]].point], &inner[..], &[nodes[ends[1]].point]].concat(),
                );
                let (cell, other, crossing) =
                    (CellId(ends[0]), Some(CellId(ends[1])), inner[inner.len() / 2]);
                let kind = match link.kind {
                    CellKind::Elevator => BoundaryKind::Vertical(link.kind),
                    _ => BoundaryKind::Open,
                };
                let flow = if link.is_space { link.flow } else { self.flow_past(link, states) };
                if flow == Flow::Backward {
                    ends.reverse();
                    line.reverse();
                }
                let boundary = BoundaryId(boundaries.len());
                edges.push(Edge::new(ends.map(NodeId), boundary, line));
                let plain = logical_boundary(kind, cell, other, crossing);
                boundaries.push(Boundary {
                    sources: vec![link.feature.source.clone()],
                    flow,
                    ..plain
                });
            }
        }
        (boundaries, edges)
    }

    /// A level link is one-way too where it leads on or off a one-way space that took in its end.
    fn flow_past(&self, link: &Stretch, states: &[Option<usize>]) -> Flow {
        let at_end = |(side, point): (usize, usize)| {
            let taken = self.points[point].links.iter().find(|&&other| {
                self.links[other].is_space && states[self.points.len() + other] == states[point]
            });
            let space =
                taken.map(|&other| &self.links[other]).filter(|space| space.flow != Flow::Both)?;
            let is_entry = (space.ends[0] == point) == (space.flow == Flow::Forward);
            Some(if is_entry == (side == 1) { Flow::Forward } else { Flow::Backward })
        };
        let imposed = link.ends.into_iter().enumerate().find_map(at_end);
        imposed.filter(|_| link.flow == Flow::Both).unwrap_or(link.flow)
    }

    fn anchors(
        &self,
        states: &[Option<usize>],
        cells: &[Cell],
        notes: &mut Vec<Diagnostic>,
    ) -> Vec<Anchor> {
        let mut anchors = Vec::new();
        for (i, entrance) in
            self.points.iter().enumerate().filter(|(_, point)| point.side == Side::Entrance)
        {
            let Some(state) = states[i] else { continue };
            let beyond = |link: &Stretch| &self.points[link.ends[usize::from(link.ends[0] == i)]];
            let links = entrance.links.iter().map(|&link| &self.links[link]);
            let ways = links.filter(|link| beyond(link).side == Side::Outdoors);
            let Some(way) = least(ways, |link| line_length(&link.line)) else {
                let message =
                    format!("{} is not anchored: it has no link to a node outdoors", cells[state]);
                notes.push(
                    Diagnostic::new(Code::ExitNotAnchored, message).about_cell(&cells[state]),
                );
                continue;
            };
            let mut line = way.line.clone();
            if way.ends[0] != i {
                line.reverse();
            }
            let outdoor = beyond(way).feature.source.clone();
            anchors.push(Anchor { node: NodeId(state), outdoor, line });
        }
        anchors
    }
}

/// The link's line up to the middle of its middle leg, and on from there.
fn halfway(link: &Stretch) -> [Vec<Xyz>; 2] {
    let (before, after) = link.line.split_at(link.line.len() / 2);
    let middle = (before[before.len() - 1] + after[0]) * 0.5;
    [[before, &[middle]].concat(), [&[middle], after].concat()]
}
