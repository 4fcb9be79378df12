//! Thick doors: each is a cell that fills its wall. Rooms that touch are inset to make room for it.

use super::reshape::{Door, Scope, clear_doorways, strips_of};
use crate::connect::{Way, Well};
use crate::primal::portal::{Portal, cell_of};
use crate::shared::spatial_index::SpatialIndex;
use crate::topology::Aperture;
use rayon::prelude::*;
use roomgraph_geometry::contacts::contact::Contact;
use roomgraph_geometry::primitives::vector::ordered;
use roomgraph_geometry::solid::collection::{drop_scraps, replace};
use roomgraph_geometry::tolerance::SURVEY;
use roomgraph_geometry::{Adjacency, Prism, Segment, Shape, Volume};
use roomgraph_model::indoor::ConnectionKind;
use roomgraph_model::{
    Assumed, BoundaryKind, Cell, CellId, CellKind, Code, Connection, Diagnostic,
};
use rustc_hash::FxHashSet;

/// How far (m) a door reaches into a room that cannot be inset.
const LEAST_RECESS: f64 = 0.05;

/// Insets rooms from each wall that has no thickness, and marks the doors in those walls as flush.
/// Open passages are not changed. Returns how far a flush door reaches into each cell.
///
/// A room keeps its shape if it would vanish, fall apart or draw back from one of its doors. So does a
/// flight that only just reaches the next one.
pub(super) fn inset_rooms(
    cells: &mut [Cell],
    adjacency: &Adjacency,
    doors: &mut [Door],
    passages: &[Portal],
    vertical: &[Way<Well>],
    scope: &Scope,
) -> Vec<f64> {
    let open: FxHashSet<[CellId; 2]> = passages.iter().filter_map(Portal::pair).collect();
    let is_wall = |contact: &Contact, pair: [CellId; 2]| {
        contact.gap() <= scope.options.tolerance
            && scope.includes(pair)
            && !open.contains(&ordered(pair))
            && pair.iter().all(|&i| cells[i].kind.is_space())
    };
    // The gap of a tapering wall may be within the tolerance on average, but not at its door.
    doors.par_iter_mut().filter(|door| !door.place.is_flush).for_each(
        |Door { connection, place }| {
            let Some(mut pair) = connection.pair().map(|pair| pair.map(cell_of)) else { return };
            pair.sort_by_key(|id| adjacency.sides.of(id.0).len());
            let line = place.centre_line();
            let mut contacts =
                adjacency.sides.of(pair[0].0).flat_map(|side| adjacency.of_side(side));
            place.is_flush = place.depth() < scope.thickness
                && contacts.any(|contact| {
                    contact.owners()[1] == pair[1].0
                        && is_wall(contact, pair)
                        && contact.centre_line(&adjacency.sides).distance(line.middle())
                            < line.length() / 2.0
                });
        },
    );
    let half = scope.thickness / 2.0;
    let mut landings = vec![Vec::new(); cells.len()];
    for Door { connection, place } in doors.iter() {
        let depth = SURVEY + if place.is_flush { half + scope.options.tolerance } else { 0.0 };
        let faces = [place.faces[0], place.faces[1].reversed()];
        for (room, face) in connection.spaces().zip(faces) {
            landings[room].push(face.middle() - face.outward() * depth);
        }
    }
    let lapped = vertical.iter().filter(|way| matches!(way.place, Well::Lapped(_)));
    let lapped: FxHashSet<usize> =
        lapped.flat_map(|way| way.connection.spaces().map(|id| id.0)).collect();
    let back =
        |contact: &Contact, pair| ([if is_wall(contact, pair) { -half } else { 0.0 }; 2], ());
    let shrunk = |(i, cell): (usize, &Cell)| {
        let strips = strips_of(adjacency, i, scope.thickness, back, |_, _| None);
        if strips.is_empty() {
            return (None, half);
        }
        let mut parts = cell.volume.without(strips.iter().map(|(strip, ())| strip));
        drop_scraps(&mut parts, 0);
        let last = parts.pop();
        let covers =
            |volume: &Volume, at| volume.prisms().iter().any(|prism| prism.plan.contains_point(at));
        let is_whole = |part: &Volume| {
            parts.is_empty()
                && !lapped.contains(&i)
                && landings[i].iter().all(|&at| covers(part, at))
        };
        match last.filter(is_whole) {
            None => (None, half.min(LEAST_RECESS)),
            inset => (inset, half),
        }
    };
    let (changes, recesses) = cells.par_iter().enumerate().map(shrunk).unzip();
    replace(cells, changes);
    recesses
}

/// What a door's cell fills.
fn door_aperture(Door { connection, place }: &Door, recesses: &[f64], scope: &Scope) -> Aperture {
    let [near, far] = place.faces;
    let moved = |by: f64| Segment::new(near.a + near.outward() * by, near.b + near.outward() * by);
    let faces = match connection.other {
        None if place.depth() < scope.thickness => [near, moved(scope.thickness)],
        Some(other) if place.is_flush => {
            [moved(-recesses[connection.space.0]), moved(place.depth() + recesses[other.0])]
        }
        _ => [near, far],
    };
    Aperture { faces, ..*place }
}

pub(super) fn add_doors(
    cells: &mut Vec<Cell>,
    doors: &[Door],
    recesses: &[f64],
    scope: &Scope,
    portals: &mut Vec<Portal>,
    notes: &mut Vec<Diagnostic>,
) {
    let doorways: Vec<_> = doors
        .par_iter()
        .map(|door| (door, door_aperture(door, recesses, scope).threshold()))
        .collect();
    clear_doorways(cells, &doorways);
    let solid = |(door, plan): (&Door, _)| Volume::from(Prism { plan, span: door.place.span });
    let boxes: Vec<Volume> = doorways.into_par_iter().map(solid).collect();
    let (rooms, earlier) =
        rayon::join(|| SpatialIndex::of_solids(cells), || SpatialIndex::of_solids(&boxes));
    let fitted = |(i, whole): (usize, &Volume)| {
        let rooms = rooms.intruding(whole).map(|cell| &cell.volume);
        let cuts =
            Vec::from_iter(rooms.chain(earlier.intruding_earlier(i)).flat_map(Volume::prisms));
        (!cuts.is_empty()).then(|| Box::new(whole.without(cuts).into_iter().next()))
    };
    let changes: Vec<_> = boxes.par_iter().enumerate().map(fitted).collect();
    drop((rooms, earlier));
    let volumes =
        boxes.into_iter().zip(changes).map(|(whole, cut)| cut.map_or(Some(whole), |cut| *cut));
    cells.reserve_exact(doors.len());
    portals.reserve_exact(2 * doors.len());
    for (door, volume) in doors.iter().zip(volumes) {
        let Connection { space, other, kind, ref sources, assumed, .. } = door.connection;
        let Some(volume) = volume else {
            let message = format!("door {} is left out: other cells take its place", sources[0]);
            let note = Diagnostic::new(Code::ConnectionLost, message);
            notes.push(note.about(&sources[0]).at(door.place.sill()));
            continue;
        };
        let (kind, outer) = match kind {
            ConnectionKind::Exit => (CellKind::Exit, BoundaryKind::Exit),
            ConnectionKind::Passage => (CellKind::Opening, BoundaryKind::Open),
            _ => (CellKind::Door, BoundaryKind::Open),
        };
        // A tall room's level is that of its floor, which may be far below the door.
        let rooms = [space, other.unwrap_or(space)].map(|id| &cells[cell_of(id)]);
        let upper = rooms[usize::from(rooms[1].volume.floor() > rooms[0].volume.floor())];
        let (door_cell, [near, far]) =
            (CellId(cells.len()), door_aperture(door, recesses, scope).faces);
        cells.push(Cell { assumed, ..upper.sibling(kind, sources.clone(), volume) });
        // The door's cell holds the sources and the assumptions, so its two portals have none.
        let bare =
            Connection { sources: Vec::new(), assumed: Assumed::NONE, ..door.connection.clone() };
        let portal = |kind, face| Portal::new(bare.clone(), kind, vec![face]);
        portals.push(Portal { other: Some(door_cell), ..portal(BoundaryKind::Open, near) });
        portals.push(Portal { cell: door_cell, ..portal(outer, far) });
    }
}
