//! Thick doors: each is a cell that fills its wall. Rooms that touch are inset to make room for it.

use super::reshape::{Door, Scope, clear_doorways, strips_of};
use crate::primal::portal::{Portal, cell_of};
use crate::shared::spatial_index::SpatialIndex;
use crate::topology::Aperture;
use rayon::prelude::*;
use roomgraph_geometry::contacts::contact::Contact;
use roomgraph_geometry::primitives::vector::ordered;
use roomgraph_geometry::solid::collection::{drop_scraps, replace};
use roomgraph_geometry::{Adjacency, Prism, Segment, Volume};
use roomgraph_model::indoor::ConnectionKind;
use roomgraph_model::{
    Assumed, BoundaryKind, Cell, CellId, CellKind, Code, Connection, Diagnostic,
};
use rustc_hash::FxHashSet;

/// Insets rooms from each wall that has no thickness. Open passages are not changed.
pub(super) fn inset_rooms(
    cells: &mut [Cell],
    adjacency: &Adjacency,
    passages: &[Portal],
    scope: &Scope,
) {
    let open: FxHashSet<[CellId; 2]> = passages.iter().filter_map(Portal::pair).collect();
    let back = |contact: &Contact, pair: [CellId; 2]| {
        let is_wall = contact.gap() <= scope.options.tolerance
            && scope.includes(pair)
            && !open.contains(&ordered(pair))
            && pair.iter().all(|&i| cells[i].kind.is_space());
        ([if is_wall { -scope.thickness / 2.0 } else { 0.0 }; 2], ())
    };
    let shrunk = |(i, cell): (usize, &Cell)| {
        let strips = strips_of(adjacency, i, scope.thickness, back, |_, _| None);
        let mut parts = (!strips.is_empty())
            .then(|| cell.volume.without(strips.iter().map(|(strip, ())| strip)))?;
        drop_scraps(&mut parts, 0);
        // A room that would vanish or fall apart keeps its shape, and only makes room for its doors.
        parts.pop().filter(|_| parts.is_empty())
    };
    let changes = cells.par_iter().enumerate().map(shrunk).collect();
    replace(cells, changes);
}

/// What a door's cell fills.
fn door_aperture(Door { connection, place }: &Door, scope: &Scope) -> Aperture {
    let [near, far] = place.faces;
    let moved = |by: f64| Segment::new(near.a + near.outward() * by, near.b + near.outward() * by);
    let faces = match connection.other {
        None if place.depth() < scope.thickness => [near, moved(scope.thickness)],
        Some(_) if place.is_flush => {
            [moved(-scope.thickness / 2.0), moved(place.depth() + scope.thickness / 2.0)]
        }
        _ => [near, far],
    };
    Aperture { faces, ..*place }
}

pub(super) fn add_doors(
    cells: &mut Vec<Cell>,
    doors: &[Door],
    scope: &Scope,
    portals: &mut Vec<Portal>,
    notes: &mut Vec<Diagnostic>,
) {
    let doorways: Vec<_> =
        doors.par_iter().map(|door| (door, door_aperture(door, scope).threshold())).collect();
    clear_doorways(cells, &doorways);
    let solid = |(door, plan): (&Door, _)| Volume::from(Prism { plan, span: door.place.span });
    let boxes: Vec<Volume> = doorways.into_par_iter().map(solid).collect();
    let (rooms, earlier) =
        rayon::join(|| SpatialIndex::of_solids(cells), || SpatialIndex::of_solids(&boxes));
    let fitted = |(i, whole): (usize, &Volume)| {
        let rooms = rooms.overlapping(whole).map(|(_, cell)| &cell.volume);
        let cuts =
            Vec::from_iter(rooms.chain(earlier.overlapping_earlier(i)).flat_map(Volume::prisms));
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
        let (door_cell, [near, far]) = (CellId(cells.len()), door_aperture(door, scope).faces);
        cells.push(Cell { assumed, ..upper.sibling(kind, sources.clone(), volume) });
        // The door's cell holds the sources and the assumptions, so its two portals have none.
        let bare =
            Connection { sources: Vec::new(), assumed: Assumed::NONE, ..door.connection.clone() };
        let portal = |kind, face| Portal::new(bare.clone(), kind, vec![face]);
        portals.push(Portal { other: Some(door_cell), ..portal(BoundaryKind::Open, near) });
        portals.push(Portal { cell: door_cell, ..portal(outer, far) });
    }
}
