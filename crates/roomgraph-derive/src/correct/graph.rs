//! Corrects a graph whose cells have no floors: a pedestrian network, or IndoorGML with no geometry.

use super::Outcome;
use super::names::{Extent, Names, Thing};
use crate::shared::cells::new_model;
use roomgraph_geometry::Segment;
use roomgraph_geometry::primitives::plane::Span;
use roomgraph_model::indoor::{
    Anchor, BoundaryId, BoundaryShape, Edge, Evidence, Flow, Layer, Node, NodeId,
};
use roomgraph_model::source::correction::{Between, Correction, Fix, Settings};
use roomgraph_model::source::rules::OneWay;
use roomgraph_model::{
    Boundary, BoundaryKind, Cell, CellId, CellKind, Code, Diagnostic, IndoorModel, Options, Primal,
    Role, Source,
};
use std::sync::Arc;

const UNDIRECTED: &str = "its oneway must name the room that it leads into";

/// What is removed leaves a gap, so that positions hold to the end.
struct Graph<'a> {
    cells: Vec<Option<Cell>>,
    ways: Vec<Option<Boundary>>,
    layer: Layer,
    names: Names<'a>,
}

#[derive(Clone, Copy)]
enum Found {
    Cell(usize),
    Way(usize),
}

pub(crate) fn graph(
    model: IndoorModel,
    corrections: &[Correction],
    notes: &mut Vec<Diagnostic>,
) -> IndoorModel {
    if corrections.is_empty() {
        return model;
    }
    let (cells, ways) = model.building();
    let mut graph = Graph {
        cells: cells.iter().cloned().map(Some).collect(),
        ways: ways.iter().cloned().map(Some).collect(),
        layer: model.layers[0].clone(),
        names: Names { frame: &model.frame },
    };
    notes.extend(corrections.iter().map(|entry| entry.account(graph.apply(entry))));
    for layer in &model.layers[1..] {
        let message = format!("the layer {:?} is not kept, as the graph is corrected", layer.name);
        notes.push(Diagnostic::new(Code::NotKept, message));
    }
    graph.finish(&model)
}

fn set_sources(sources: &mut Vec<Arc<Source>>, entry: &Correction) {
    match sources.first_mut() {
        Some(first) => *first = Arc::new(entry.set.over(first)),
        None => sources.push(entry.source.clone()),
    }
}

/// For each position, the new one of what is kept.
fn renumbered<T>(all: &[Option<T>]) -> Vec<Option<usize>> {
    let mut next = 0..;
    all.iter().map(|own| own.as_ref().and_then(|_| next.next())).collect()
}

impl Graph<'_> {
    fn apply(&mut self, entry: &Correction) -> Outcome {
        match &entry.fix {
            Fix::Room(name) => {
                self.set(self.find(name, "room")?, entry).map(|()| format!("{name:?} is changed"))
            }
            Fix::Door(name) => {
                self.set(self.find(name, "door")?, entry).map(|()| format!("{name:?} is changed"))
            }
            Fix::Remove(name) => {
                self.find(name, "room or door")?
                    .into_iter()
                    .try_for_each(|found| self.remove(found))?;
                Ok(format!("{name:?} is removed"))
            }
            Fix::Connect(ends, by) => self.connect(ends, *by, entry),
            Fix::Disconnect(ends) => {
                let found = self.between(self.ends(ends)?);
                found.iter().try_for_each(|&found| self.remove(found))?;
                let done = format!("ways removed from {:?}: {}", ends.room, found.len());
                (!found.is_empty())
                    .then_some(done)
                    .ok_or("it is no longer needed, as no way joins them".to_owned())
            }
            _ => Err("the input has no floors to merge, split or add to".to_owned()),
        }
    }

    fn node(&self, cell: usize) -> Option<(NodeId, Node)> {
        let i = self.layer.nodes.iter().position(|node| node.cell.0 == cell)?;
        Some((NodeId(i), self.layer.nodes[i]))
    }

    fn ways_of(&self, cell: usize) -> impl Iterator<Item = (usize, &Boundary)> {
        let all = self.ways.iter().enumerate().filter_map(|(i, way)| Some((i, way.as_ref()?)));
        all.filter(move |(_, way)| way.bounded().any(|id| id.0 == cell))
    }

    /// Cells go before ways, as a stair of a network has the id of its link.
    fn find(&self, name: &str, what: &str) -> Result<Vec<Found>, String> {
        let cells = self.cells.iter().enumerate().filter_map(|(i, cell)| {
            let cell = cell.as_ref().filter(|cell| what != "door" || cell.kind.is_doorway())?;
            let extent = Extent::Floor(cell.footprint());
            Some((
                Found::Cell(i),
                Thing { sources: &cell.sources, level: Some(cell.level.clone()), extent },
            ))
        });
        let ways =
            self.ways.iter().enumerate().filter(|_| what != "room").filter_map(|(i, way)| {
                let way = way.as_ref()?;
                let (level, at) =
                    (Some(self.cells[way.cell.0].as_ref()?.level.clone()), way.crossing.xy());
                Some((
                    Found::Way(i),
                    Thing {
                        sources: &way.sources,
                        level,
                        extent: Extent::Lines(vec![Segment::new(at, at)]),
                    },
                ))
            });
        let among = |(all, things): (Vec<Found>, Vec<Thing>)| {
            self.names.find(name, &things).map(|found| found.into_iter().map(|i| all[i]).collect())
        };
        let found = match among(cells.unzip()) {
            Err(super::names::Miss::Nothing) => among(ways.unzip()),
            found => found,
        };
        found.map_err(|miss| miss.cause(what, name))
    }

    fn room(&self, name: &str) -> Result<usize, String> {
        match self.find(name, "room")?[..] {
            [Found::Cell(i)] => Ok(i),
            _ => Err(format!("{name:?} is several cells; give x,y,level")),
        }
    }

    fn ends(&self, ends: &Between) -> Result<(usize, Option<usize>), String> {
        Ok((self.room(&ends.room)?, ends.other.as_deref().map(|name| self.room(name)).transpose()?))
    }

    fn remove(&mut self, found: Found) -> Result<(), String> {
        match found {
            Found::Way(i) => self.ways[i] = None,
            Found::Cell(_) if self.cells.iter().flatten().count() == 1 => {
                return Err("it would leave no room".to_owned());
            }
            Found::Cell(i) => {
                Vec::from_iter(self.ways_of(i).map(|(j, _)| j))
                    .into_iter()
                    .for_each(|j| self.ways[j] = None);
                self.cells[i] = None;
            }
        }
        Ok(())
    }

    /// The ways, and the thick doors, from a cell to another or to the outside.
    fn between(&self, (from, to): (usize, Option<usize>)) -> Vec<Found> {
        let found = |(i, way): (usize, &Boundary)| {
            let next = way.beyond(CellId(from)).map(|id| id.0);
            if next == to {
                return Some(Found::Way(i));
            }
            let (door, kind) = (next?, self.cells[next?].as_ref()?.kind);
            let leads_on =
                self.ways_of(door).any(|(_, on)| on.beyond(CellId(door)).map(|id| id.0) == to);
            (kind.is_doorway() && leads_on || kind == CellKind::Exit && to.is_none())
                .then_some(Found::Cell(door))
        };
        self.ways_of(from).filter(|(_, way)| way.kind.is_passable()).filter_map(found).collect()
    }

    fn flow(&self, way: &Boundary, set: &Settings) -> Result<Flow, String> {
        let into = match &set.one_way {
            None => return Ok(way.flow),
            Some(None) => return Ok(Flow::Both),
            Some(Some(OneWay::Into(name))) => Some(CellId(self.room(name)?)),
            Some(Some(OneWay::Out)) => None,
            Some(Some(OneWay::In)) if way.other.is_none() => Some(way.cell),
            Some(Some(_)) => return Err(UNDIRECTED.to_owned()),
        };
        match into {
            _ if into == way.other => Ok(Flow::Forward),
            _ if into == Some(way.cell) => Ok(Flow::Backward),
            _ => Err(UNDIRECTED.to_owned()),
        }
    }

    fn set(&mut self, found: Vec<Found>, entry: &Correction) -> Result<(), String> {
        let (set, mut is_changed) = (&entry.set, false);
        if set.level.is_some() || set.elevation.is_some() || set.height.is_some() {
            return Err("the input has no floors to move".to_owned());
        }
        for found in found {
            let is_exit = match found {
                Found::Cell(i) => {
                    self.cells[i].as_ref().is_some_and(|cell| cell.kind == CellKind::Exit)
                }
                Found::Way(i) => self.ways[i].as_ref().is_some_and(|way| way.other.is_none()),
            };
            match (set.exit, is_exit, found) {
                (Some(true), false, _) => return Err("it has a room on each side".to_owned()),
                (Some(false), true, _) => is_changed = self.remove(found).map(|()| true)?,
                (.., Found::Cell(_)) if set.one_way.is_some() || set.width.is_some() => {
                    return Err("only a link has a direction or a width here".to_owned());
                }
                (.., Found::Cell(i)) => {
                    let Some(cell) = &mut self.cells[i] else { continue };
                    let old = (cell.sources.clone(), cell.kind, cell.purpose);
                    set_sources(&mut cell.sources, entry);
                    cell.assumed = set.remaining(cell.assumed);
                    if let Some(kind) = set.role.and_then(Role::kind) {
                        (cell.kind, cell.purpose) = (kind, set.purpose);
                    }
                    is_changed |= old != (cell.sources.clone(), cell.kind, cell.purpose);
                }
                (.., Found::Way(i)) => {
                    let Some(old) = self.ways[i].clone() else { continue };
                    let mut new = Boundary {
                        flow: self.flow(&old, set)?,
                        width: set.width.or(old.width),
                        assumed: set.remaining(old.assumed),
                        ..old.clone()
                    };
                    set_sources(&mut new.sources, entry);
                    is_changed |=
                        (old.flow, old.width, &old.sources) != (new.flow, new.width, &new.sources);
                    self.ways[i] = Some(new);
                }
            }
        }
        is_changed.then_some(()).ok_or("it is no longer needed, as that is so already".to_owned())
    }

    fn connect(&mut self, ends: &Between, by: Option<CellKind>, entry: &Correction) -> Outcome {
        let (from, to) = self.ends(ends)?;
        if !self.between((from, to)).is_empty() {
            return Err("it is no longer needed, as a way joins them".to_owned());
        }
        let nodes = self.node(from).zip(self.node(to.unwrap_or(from)));
        let ((a, start), (b, end)) = nodes.ok_or("the room has no node".to_owned())?;
        let at = (start.point + end.point) * 0.5;
        let shape =
            BoundaryShape::Upright(vec![Segment::new(at.xy(), at.xy())], Span::flat(at.z, at.z));
        let kind = to
            .map_or(BoundaryKind::Exit, |_| by.map_or(BoundaryKind::Open, BoundaryKind::Vertical));
        let mut way = Boundary::new(kind, CellId(from), to.map(CellId), shape, at);
        (way.flow, way.width, way.evidence) =
            (self.flow(&way, &entry.set)?, entry.set.width, Evidence::Stated);
        (way.sources, way.given) = (vec![entry.source.clone()], Some([].into()));
        let (boundary, line) = (BoundaryId(self.ways.len()), vec![start.point, end.point]);
        self.layer.edges.extend(to.map(|_| Edge {
            ends: [a, b],
            boundary,
            line,
            stated_weight: None,
        }));
        self.ways.push(Some(way));
        Ok(format!("a way is added from {:?}", ends.room))
    }

    fn finish(self, old: &IndoorModel) -> IndoorModel {
        let (cell_ids, way_ids) = (renumbered(&self.cells), renumbered(&self.ways));
        let cell = |id: CellId| cell_ids.get(id.0).copied().flatten().map(CellId);
        let nodes = Vec::from_iter(
            self.layer.nodes.iter().map(|node| Some(Node { cell: cell(node.cell)?, ..*node })),
        );
        let node_ids = renumbered(&nodes);
        let node = |id: NodeId| node_ids[id.0].map(NodeId);
        let edge = |mut edge: Edge| {
            let way = self.ways[edge.boundary.0].as_ref()?;
            // A one-way edge runs the way that it may be passed.
            if !way.lets_out_of(Some(self.layer.nodes[edge.ends[0].0].cell)) {
                edge.ends.reverse();
                edge.line.reverse();
            }
            let (ends, boundary) =
                ([node(edge.ends[0])?, node(edge.ends[1])?], BoundaryId(way_ids[edge.boundary.0]?));
            Some(Edge { ends, boundary, ..edge })
        };
        let edges = self.layer.edges.iter().cloned().filter_map(edge).collect();
        let way = |way: Boundary| {
            Some(Boundary { cell: cell(way.cell)?, other: way.other.and_then(cell), ..way })
        };
        let boundaries = self.ways.into_iter().flatten().filter_map(way).collect();
        let primal = Primal { cells: self.cells.into_iter().flatten().collect(), boundaries };
        let anchor = |anchor: &Anchor| Some(Anchor { node: node(anchor.node)?, ..anchor.clone() });
        IndoorModel {
            layers: vec![Layer {
                nodes: nodes.into_iter().flatten().collect(),
                edges,
                ..self.layer
            }],
            anchors: old.anchors.iter().filter_map(anchor).collect(),
            version: old.version,
            options: old.options.clone(),
            geometry: old.geometry,
            is_logical: old.is_logical,
            ..new_model(old.frame.clone(), primal, old.thick_doors, &Options::default())
        }
    }
}
