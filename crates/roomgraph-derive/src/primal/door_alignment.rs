//! Makes two cells touch at a door where they almost do.
//!
//! The face of a door is straight, but its wall may be curved or skewed. Each cell then gains a
//! strip on its own side of the face, and loses the strip on the other side.

use super::portal::Portal;
use roomgraph_geometry::primitives::polygon::buffer_segment;
use roomgraph_geometry::{Prism, Segment};
use roomgraph_model::{BoundaryKind, Cell};

/// The depth (m) of the strip in a room, and in a thick door.
const IN_ROOM: f64 = 0.1;
const IN_DOOR: f64 = 0.02;

/// Returns whether any cell changed.
pub(super) fn join<'a>(cells: &mut [Cell], portals: impl Iterator<Item = &'a Portal>) -> bool {
    let mut has_changed = false;
    for portal in portals {
        let is_door = portal.kind == BoundaryKind::Door
            || portal.cells().any(|id| cells[id].kind.is_doorway());
        let (&[face], Some(other), true) = (&portal.near[..], portal.other, is_door) else {
            continue;
        };
        let apron = |cell: &Cell, face: Segment| {
            let depth = if cell.kind.is_doorway() { IN_DOOR } else { IN_ROOM };
            let span = cell.volume.lowest_span_at(cell.inner_point().xy());
            Prism { plan: buffer_segment(face, depth, 0.0), span }
        };
        let [near, far] = [apron(&cells[portal.cell], face), apron(&cells[other], face.reversed())];
        let reshaped = |cell: &Cell, added: &Prism, others: &Prism| {
            <[_; 1]>::try_from(cell.volume.reshaped(std::slice::from_ref(added), [others])).ok()
        };
        if let Some(([a], [b])) =
            reshaped(&cells[portal.cell], &near, &far).zip(reshaped(&cells[other], &far, &near))
        {
            (cells[portal.cell].volume, cells[other].volume, has_changed) = (a, b, true);
        }
    }
    if has_changed {
        crate::shared::cells::trim(cells);
    }
    has_changed
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rooms_that_part_at_a_slight_angle_meet_on_the_face_of_their_door() {
        use roomgraph_geometry::primitives::polygon::from_points;
        use roomgraph_geometry::{Shape, xy};
        use roomgraph_model::indoor::{ConnectionKind, Evidence};
        use roomgraph_model::{CellKind, Connection, Level};
        let cell = |corners: [[f64; 2]; 4]| {
            let volume = Prism::flat(from_points(corners.map(|[x, y]| xy(x, y))), 0.0, 3.0).into();
            Cell::new(CellKind::Room, Vec::new(), Level::numbered(0.0), volume)
        };
        let mut cells = [
            cell([[0., 0.], [5., 0.], [5., 4.], [0., 4.]]),
            cell([[0., -3.], [5., -3.], [5., -0.03], [0., 0.]]),
        ];
        let (face, pair) =
            (Segment::new(xy(3., 0.), xy(4., 0.)), [0, 1].map(crate::spaces::SpaceId));
        let door = Connection::new(pair, ConnectionKind::Door, Evidence::Door);
        assert!(join(&mut cells, [Portal::new(door, BoundaryKind::Door, vec![face])].iter()));
        assert!(cells.iter().all(|cell| cell.footprint().depth(face.middle()).abs() < 1e-6));
    }
}
