//! Thin doors: rooms grow to the centre line of their walls, and a door is a boundary on it.

use super::reshape::{Door, Scope, strips_of};
use crate::primal::portal::Portal;
use crate::topology::Aperture;
use rayon::prelude::*;
use roomgraph_geometry::contacts::contact::Contact;
use roomgraph_geometry::solid::collection;
use roomgraph_geometry::tolerance::WELD;
use roomgraph_geometry::{Adjacency, Prism, Shape};
use roomgraph_model::{BoundaryKind, Cell, CellId};

pub(super) fn grow(cells: &mut [Cell], adjacency: Adjacency, doors: &[Door], scope: &Scope) {
    // Each room also takes its half of a doorway, in case the wall there is too thick or too
    // skewed to be a contact.
    let mut halves = vec![Vec::new(); cells.len()];
    for Door { connection, place } in doors.iter().filter(|door| !door.place.is_flush) {
        let rooms = connection.pair().filter(|_| place.depth() > WELD).into_iter().flatten();
        for (room, face) in rooms.zip(place.faces) {
            let half = Aperture { faces: [face, place.centre_line()], ..*place };
            halves[room].push(Prism { plan: half.threshold(), span: place.span });
        }
    }
    let to_centre = |contact: &Contact, pair: [CellId; 2]| {
        let grows = contact.gap() > WELD && scope.includes(pair);
        (contact.gaps.map(|gap| if grows { gap.max(0.0) / 2.0 } else { 0.0 }), ())
    };
    let grown = |(i, mut halves): (usize, Vec<Prism>)| {
        let strips = strips_of(&adjacency, i, scope.options.max_wall, to_centre, |_, _| None);
        let mut additions: Vec<Prism> = strips.into_iter().map(|(strip, ())| strip).collect();
        let is_covered = |at| additions.iter().any(|strip| strip.plan.contains_point(at));
        halves.retain(|half| !is_covered(half.plan.centre()));
        additions.extend(halves);
        (!additions.is_empty())
            .then(|| cells[i].volume.reshaped(&additions, []).into_iter().next())?
    };
    let changes = halves.into_par_iter().enumerate().map(grown).collect();
    if collection::replace(cells, changes) > 0 {
        collection::snap(cells, scope.options.tolerance);
        crate::shared::cells::trim(cells);
    }
}

pub(super) fn portal(Door { connection, place }: Door) -> Portal {
    let (kind, line) = match connection.other {
        Some(_) => (BoundaryKind::Door, place.centre_line()),
        None => (BoundaryKind::Exit, place.faces[0]),
    };
    Portal { span: Some(place.span), ..Portal::new(connection, kind, vec![line]) }
}
