//! Presents a stated graph to the corrections as spaces and links, and rebuilds it afterwards.

use crate::connect::{Frontage, Well};
use crate::correct::{Link, Location, Plan, Uncorrected};
use crate::recognise::RoomId;
use crate::shared::boundaries::logical_boundary;
use crate::shared::cells::new_model;
use crate::spaces::{Origin, Space, SpaceId, Spaces};
use crate::topology::Aperture;
use roomgraph_geometry::Segment;
use roomgraph_model::indoor::{
    Anchor, BoundaryId, BoundaryShape, ConnectionKind, Edge, Flow, Layer, Node, NodeId,
    ways_of_cells,
};
use roomgraph_model::source::building::Entry;
use roomgraph_model::{
    Boundary, BoundaryKind, Cell, CellId, CellKind, Connection, IndoorModel, LevelName, Place,
    Primal, Source,
};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The parts of one stated connection: a boundary, or a thick door with its one or two.
struct Parts {
    door: Option<CellId>,
    faces: Vec<usize>,
}

pub(crate) struct Editable<'a> {
    model: &'a IndoorModel,
    connections: Vec<Parts>,
    /// The new position of each stated cell and boundary that is kept.
    cell_ids: FxHashMap<CellId, CellId>,
    boundary_ids: FxHashMap<usize, BoundaryId>,
}

/// The kind under which a cell passes the stages, which know only spaces and voids.
fn working_kind(kind: CellKind) -> CellKind {
    match kind {
        _ if kind.is_space() => kind,
        _ if kind.is_doorway() => CellKind::Corridor,
        _ => CellKind::Void,
    }
}

impl<'a> Editable<'a> {
    /// Walls that have a shape are left out, as they are made again around the corrected rooms.
    pub fn of(model: &'a IndoorModel, file: &Arc<str>) -> (Self, Plan, Uncorrected) {
        let (cells, boundaries) = model.building();
        let (ways, mut connections) = (ways_of_cells(cells.len(), boundaries), Vec::new());
        let (mut spaces, mut shown, mut space_ids) =
            (Vec::new(), Vec::new(), vec![None; cells.len()]);
        let or_file = |sources: &[Arc<Source>]| match sources {
            [] => vec![Arc::new(Source::new(file.clone(), Place::File, None, None))],
            _ => sources.to_vec(),
        };
        for (i, cell) in cells.iter().enumerate() {
            let mut faces = ways[i].clone();
            faces.sort_by_key(|&face| boundaries[face].other.is_none());
            let beyond = faces.iter().map(|&face| {
                boundaries[face].beyond(CellId(i)).map(|id| cells[id].kind.is_space())
            });
            let is_door = match Vec::from_iter(beyond)[..] {
                [Some(true), None] => cell.kind.is_doorway(),
                [Some(true), Some(true)] => matches!(cell.kind, CellKind::Door | CellKind::Opening),
                [Some(true)] => cell.kind == CellKind::Exit && cell.volume.is_mark(),
                _ => false,
            };
            if is_door {
                connections.push(Parts { door: Some(CellId(i)), faces });
            } else if cell.kind != CellKind::Wall || cell.volume.is_mark() {
                let Cell { kind, purpose, site, level, volume, .. } = cell.clone();
                let origin =
                    Origin::Room { room: RoomId(i), entry: Entry::Unstated, nested_in: None };
                space_ids[i] = Some(SpaceId(spaces.len()));
                shown.push((level.clone(), kind));
                let level = Some(LevelName { label: level.label, ordinal: Some(level.ordinal) });
                let (kind, sources) = (Some(working_kind(kind)), or_file(&cell.sources));
                spaces.push(Space { kind, purpose, level, sources, site, volume, origin });
            }
        }
        let is_thin = |&i: &usize| {
            boundaries[i].kind.is_passable()
                && boundaries[i].bounded().all(|id| space_ids[id].is_some())
        };
        connections.extend(
            (0..boundaries.len()).filter(is_thin).map(|i| Parts { door: None, faces: vec![i] }),
        );
        let link = |(index, Parts { door, faces }): (usize, &Parts)| {
            let (first, last) = (&boundaries[faces[0]], &boundaries[faces[faces.len() - 1]]);
            let (from, to) = match *door {
                Some(door) => (first.beyond(door)?, last.beyond(door).filter(|_| faces.len() > 1)),
                None => (first.cell, first.other),
            };
            let kind = match (door.map(|door| cells[door].kind), first.kind) {
                _ if to.is_none() => ConnectionKind::Exit,
                (Some(CellKind::Door), _) | (None, BoundaryKind::Door) => ConnectionKind::Door,
                (None, BoundaryKind::Vertical(kind)) => ConnectionKind::Vertical(kind),
                _ => ConnectionKind::Passage,
            };
            let passes = match faces.len() {
                1 => [first.lets_out_of(Some(from)), first.lets_out_of(first.beyond(from))],
                _ => [
                    first.lets_out_of(Some(from)) && last.lets_out_of(*door),
                    last.lets_out_of(to) && first.lets_out_of(*door),
                ],
            };
            let connection = Connection {
                other: to.and_then(|id| space_ids[id]),
                width: first.width.or(last.width),
                flow: Flow::of(passes),
                sources: door.map_or(first.sources.clone(), |door| or_file(&cells[door].sources)),
                flight: first.flight.clone(),
                assumed: door.map_or(first.assumed, |door| cells[door].assumed),
                ..Connection::new([space_ids[from]?; 2], kind, first.evidence)
            };
            let has_floors =
                [Some(from), to].into_iter().flatten().all(|id| !cells[id].volume.is_mark());
            let shaped = location([first, last], from, *door, kind)
                .filter(|_| has_floors && first.has_shape());
            let logical = Location::Logical { at: first.crossing, index: Some(index) };
            Some(Link::new(connection, shaped.unwrap_or(logical)))
        };
        let stated = Some(connections.iter().enumerate().filter_map(link).collect());
        let spaces = Spaces { all: spaces, runs: Vec::new() };
        let plan = Plan { spaces, doorways: Vec::new(), obstacles: Vec::new() };
        let uncorrected = Uncorrected { spaces: shown, doors: Vec::new(), stated };
        let (cell_ids, boundary_ids) = Default::default();
        (Self { model, connections, cell_ids, boundary_ids }, plan, uncorrected)
    }

    /// Gives the cells that only passed as spaces their own kinds back, and adds the links that have no
    /// shape. `origins` has one entry for each of the first cells.
    pub fn restore(&mut self, primal: &mut Primal, origins: &[Origin], logical: Vec<Link>) {
        let (cells, boundaries) = self.model.building();
        for (i, (cell, origin)) in primal.cells.iter_mut().zip(origins).enumerate() {
            if let Origin::Room { room: RoomId(old), .. } = *origin {
                self.cell_ids.insert(CellId(old), CellId(i));
                if cell.kind == working_kind(cells[old].kind) {
                    cell.kind = cells[old].kind;
                }
            }
        }
        for Link { connection, location, .. } in logical {
            let Location::Logical { at, index } = location else { continue };
            let Connection {
                space, other, kind, width, flow, mut sources, evidence, assumed, ..
            } = connection;
            let mut chain = vec![Some(CellId(space.0)), other.map(|id| CellId(id.0))];
            let parts = index.map(|i| &self.connections[i]);
            if let Some(door) = parts.and_then(|parts| parts.door) {
                self.cell_ids.insert(door, CellId(primal.cells.len()));
                chain.insert(1, Some(CellId(primal.cells.len())));
                primal.cells.push(Cell {
                    sources: std::mem::take(&mut sources),
                    assumed,
                    ..cells[door].clone()
                });
            }
            let faces =
                parts.map_or(vec![None], |parts| parts.faces.iter().copied().map(Some).collect());
            for (face, ends) in faces.into_iter().zip(chain.windows(2)) {
                let Some(cell) = ends[0] else { continue };
                let kind = match kind {
                    ConnectionKind::Vertical(kind) => BoundaryKind::Vertical(kind),
                    ConnectionKind::Exit => BoundaryKind::Exit,
                    _ => BoundaryKind::Open,
                };
                let base = face.map_or_else(
                    || logical_boundary(kind, cell, None, at),
                    |face| boundaries[face].clone(),
                );
                self.boundary_ids
                    .extend(face.map(|face| (face, BoundaryId(primal.boundaries.len()))));
                let (other, sources, given) = (ends[1], sources.clone(), Some([].into()));
                primal.boundaries.push(Boundary {
                    cell,
                    other,
                    flow,
                    width,
                    sources,
                    evidence,
                    assumed,
                    given,
                    ..base
                });
            }
        }
    }

    /// The model of cells that have no shapes to derive a graph from. Nodes, edges, weights and
    /// anchors are those that were stated, and a new edge is straight.
    pub fn with_stated_graph(self, primal: Primal) -> IndoorModel {
        let (old, first) = (self.model, &self.model.layers[0]);
        let node = |(i, cell): (usize, &Cell)| Node { cell: CellId(i), point: cell.inner_point() };
        let mut nodes = Vec::from_iter(primal.cells.iter().enumerate().map(node));
        let new_node =
            |id: NodeId| self.cell_ids.get(&first.nodes[id].cell).map(|cell| NodeId(cell.0));
        for (i, stated) in first.nodes.iter().enumerate() {
            new_node(NodeId(i)).inspect(|&id| nodes[id].point = stated.point);
        }
        let stated = first.edges.iter().filter_map(|edge| {
            let (ends, boundary) = (
                [new_node(edge.ends[0])?, new_node(edge.ends[1])?],
                *self.boundary_ids.get(&edge.boundary.0)?,
            );
            Some((boundary, Edge { ends, boundary, ..edge.clone() }))
        });
        let mut stated = FxHashMap::from_iter(stated);
        let edge = |(i, way): (usize, &Boundary)| {
            let (boundary, ends) = (BoundaryId(i), way.cells()?.map(|cell| NodeId(cell.0)));
            let straight = || Edge {
                ends,
                boundary,
                line: ends.map(|end| nodes[end].point).into(),
                stated_weight: None,
            };
            let mut edge = stated.remove(&boundary).unwrap_or_else(straight);
            // A one-way edge runs in the direction that it may be passed.
            if !way.lets_out_of(Some(CellId(edge.ends[0].0))) {
                edge.ends.reverse();
                edge.line.reverse();
            }
            Some(edge)
        };
        let edges = primal.boundaries.iter().enumerate().filter_map(edge).collect();
        let anchor =
            |anchor: &Anchor| Some(Anchor { node: new_node(anchor.node)?, ..anchor.clone() });
        IndoorModel {
            anchors: old.anchors.iter().filter_map(anchor).collect(),
            layers: vec![Layer { name: first.name.clone(), class: first.class, nodes, edges }],
            geometry: old.geometry,
            is_logical: old.is_logical,
            ..new_model(old.frame.clone(), primal, old.thick_doors, &old.options)
        }
    }
}

/// Where a connection out of the cell `from` lies, given its first and last boundary.
fn location(
    [first, last]: [&Boundary; 2],
    from: CellId,
    door: Option<CellId>,
    kind: ConnectionKind,
) -> Option<Location> {
    // The straight line of a boundary, with the cell `left` on its left.
    let chord = |way: &Boundary, left: CellId| {
        let line = Segment::new(way.run().first()?.a, way.run().last()?.b);
        Some(if way.cell == left { line } else { line.reversed() })
    };
    Some(match (&first.shape, kind) {
        (BoundaryShape::Flat(well, _), ConnectionKind::Vertical(_)) => {
            Location::Vertical(Well::Within(well.clone()))
        }
        (BoundaryShape::Flat(..), _) | (_, ConnectionKind::Vertical(_)) => return None,
        (BoundaryShape::Upright(line, _), ConnectionKind::Passage) if door.is_none() => {
            Location::Passage(Frontage { line: line.clone(), access: None })
        }
        (&BoundaryShape::Upright(_, span), _) => {
            let near = chord(first, from)?;
            let far = door
                .filter(|_| last.has_shape())
                .and_then(|door| chord(last, door))
                .unwrap_or(near);
            Location::Door(Aperture {
                faces: [near, far],
                span,
                has_reveal: false,
                is_flush: door.is_none(),
            })
        }
    })
}
