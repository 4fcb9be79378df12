//! Presents a stated graph to the corrections as spaces and links.

use crate::connect::{Frontage, Well};
use crate::correct::{Link, Location, Plan, Uncorrected};
use crate::recognise::RoomId;
use crate::spaces::{Origin, Space, SpaceId, Spaces};
use crate::topology::Aperture;
use roomgraph_geometry::Segment;
use roomgraph_model::indoor::{BoundaryId, BoundaryShape, ConnectionKind, Flow, ways_of_cells};
use roomgraph_model::source::building::Entry;
use roomgraph_model::{
    Boundary, BoundaryKind, Cell, CellId, CellKind, Connection, IndoorModel, LevelName, Place,
    Source,
};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The parts of one stated connection: a boundary, or a thick door with its one or two.
pub(super) struct Parts {
    pub door: Option<CellId>,
    pub faces: Vec<usize>,
}

pub(crate) struct Editable<'a> {
    pub(super) model: &'a IndoorModel,
    pub(super) connections: Vec<Parts>,
    /// The new position of each stated cell and boundary that is kept.
    pub(super) cell_ids: FxHashMap<CellId, CellId>,
    pub(super) boundary_ids: FxHashMap<usize, BoundaryId>,
}

/// The kind under which a cell passes the stages, which know only spaces and voids.
pub(super) fn working_kind(kind: CellKind) -> CellKind {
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
