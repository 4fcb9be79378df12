//! The operations on cells that the door models and the wall model share.

use crate::connect::Way;
use crate::topology::Aperture;
use rayon::prelude::*;
use roomgraph_geometry::contacts::contact::Contact;
use roomgraph_geometry::planar::offset::{Move, joined, strips};
use roomgraph_geometry::primitives::vector::ordered;
use roomgraph_geometry::solid::collection;
use roomgraph_geometry::solid::overlap::overlaps;
use roomgraph_geometry::tolerance::{STEP, WELD};
use roomgraph_geometry::{Adjacency, Polygon, Prism, Shape, Volume};
use roomgraph_model::{Cell, CellId, Options};
use rustc_hash::FxHashSet;

/// A room that rises more than this (m) over the head of a door has a further storey there, and
/// keeps its part above the door. From any other the doorway is cut out this far up.
const UPPER_STOREY: f64 = 2.4;
const OVER_DOOR: f64 = 3.6;

pub(super) type Door = Way<Aperture>;

/// Which walls are to be reshaped, and how thick a made one is.
pub(super) struct Scope<'a> {
    pub options: &'a Options,
    pub thickness: f64,
    /// The pairs of rooms with a door, if only their walls are to change.
    pub only: Option<FxHashSet<[CellId; 2]>>,
}

impl Scope<'_> {
    pub fn includes(&self, pair: [CellId; 2]) -> bool {
        self.only.as_ref().is_none_or(|pairs| pairs.contains(&ordered(pair)))
    }
}

/// The strips along one cell's sides, for the moves that `step` makes of its contacts and that
/// `filler` makes of the stretches that face nothing.
pub(super) fn strips_of<T: Copy>(
    adjacency: &Adjacency,
    cell: usize,
    bridge: f64,
    step: impl Fn(&Contact, [CellId; 2]) -> ([f64; 2], T),
    filler: impl Fn(usize, [f64; 2]) -> Option<Move<T>>,
) -> Vec<(Prism, T)> {
    let sides = adjacency.sides.of(cell);
    let moves_of = |side: usize| {
        let moves = adjacency.of_side(side).iter().map(|contact| {
            let (offsets, tag) = step(contact, contact.owners().map(CellId));
            Move { stretch: contact.stretch, offsets, tag }
        });
        let length = adjacency.sides.all[side].segment.length();
        joined(moves, length, bridge, |stretch| filler(side, stretch))
    };
    let moves: Vec<Vec<Move<T>>> = sides.clone().map(moves_of).collect();
    if moves.iter().flatten().all(|step| step.offsets == [0.0; 2]) {
        return Vec::new();
    }
    strips(&adjacency.sides.all[sides], &moves)
}

/// Cuts each doorway's floor out of the door's rooms. Returns how many rooms changed.
pub(super) fn clear_doorways(cells: &mut [Cell], doorways: &[(&Door, Polygon)]) -> usize {
    if doorways.is_empty() {
        return 0;
    }
    let mut by_room = vec![Vec::new(); cells.len()];
    for doorway @ (door, _) in doorways {
        door.connection.spaces().for_each(|room| by_room[room].push(doorway));
    }
    let cleared = |(cell, doorways): (&Cell, Vec<&(&Door, Polygon)>)| {
        let cut = |(door, plan): &(&Door, Polygon)| {
            let (sill, head) = door.place.span.heights(plan.centre());
            let is_tall = cell.volume.bounds().max.z > head + UPPER_STOREY;
            let top = head + if is_tall { WELD } else { OVER_DOOR };
            let cut = Volume::from(Prism::flat(plan.clone(), sill - STEP, top));
            overlaps(&cut, &cell.volume).then(|| cut.prisms()[0].clone())
        };
        let cuts: Vec<Prism> = doorways.into_iter().filter_map(cut).collect();
        (!cuts.is_empty()).then(|| cell.volume.without(&cuts).into_iter().next())?
    };
    let changes = cells.par_iter().zip(by_room).map(cleared).collect();
    collection::replace(cells, changes)
}
