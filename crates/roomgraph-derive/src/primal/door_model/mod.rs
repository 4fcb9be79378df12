//! Gives the cells their final shapes, with thin or thick doors and walls.
//!
//! Afterwards cells that are joined touch, and no two overlap.

mod slabs;
mod thick;
mod thin;
mod walls;

use super::portal::{Portal, Shaft, cell_of};
use crate::connect::{Connections, Way};
use crate::topology::Aperture;
use rayon::prelude::*;
use roomgraph_geometry::contacts::contact::Contact;
use roomgraph_geometry::planar::offset::{Move, joined, strips};
use roomgraph_geometry::primitives::vector::{ordered, quantile};
use roomgraph_geometry::solid::collection;
use roomgraph_geometry::solid::overlap::overlaps;
use roomgraph_geometry::tolerance::{STEP, WELD};
use roomgraph_geometry::{Adjacency, Polygon, Prism, Shape, Volume};
use roomgraph_model::dimensions::CONTACT;
use roomgraph_model::options::{Doors, Walls};
use roomgraph_model::{Cell, CellId, Code, Diagnostic, Options};
use rustc_hash::FxHashSet;

/// The thickness (m) of a wall that has to be made where the building shows none.
const WALL: f64 = 0.2;

/// A room that rises more than this (m) over the head of a door has a further storey there, and
/// keeps its part above the door. From any other the doorway is cut out this far up.
const UPPER_STOREY: f64 = 2.4;
const OVER_DOOR: f64 = 3.6;

type Door = Way<Aperture>;

pub(super) struct Shaped {
    pub cells: Vec<Cell>,
    pub portals: Vec<Portal>,
    pub shafts: Vec<Shaft>,
    pub thick_doors: bool,
}

/// Which walls are to be reshaped, and how thick a made one is.
struct Scope<'a> {
    options: &'a Options,
    thickness: f64,
    /// The pairs of rooms with a door, if only their walls are to change.
    only: Option<FxHashSet<[CellId; 2]>>,
}

impl Scope<'_> {
    fn includes(&self, pair: [CellId; 2]) -> bool {
        self.only.as_ref().is_none_or(|pairs| pairs.contains(&ordered(pair)))
    }
}

pub(super) fn apply(
    mut cells: Vec<Cell>,
    mut adjacency: Adjacency,
    Connections { doors, passages, vertical, has_thick_walls }: Connections,
    options: &Options,
    notes: &mut Vec<Diagnostic>,
) -> Shaped {
    let mut portals: Vec<Portal> = passages.into_iter().map(Portal::of_passage).collect();
    let is_auto = options.doors == Doors::Auto && options.walls == Walls::Thin;
    let thick_doors = if is_auto { has_thick_walls } else { options.doors != Doors::Thin };
    if is_auto {
        let message = if thick_doors {
            "doors are thick, as the walls are"
        } else {
            "doors are thin, as the rooms touch"
        };
        notes.push(Diagnostic::new(Code::DoorModel, message));
    }
    let (stated_or_usual, only) = rayon::join(
        || options.wall_thickness.or_else(|| usual_wall(&adjacency, options.tolerance)),
        || {
            let pairs = doors.iter().filter_map(|door| door.connection.pair());
            is_auto.then(|| pairs.map(|pair| ordered(pair.map(cell_of))).collect())
        },
    );
    let thickness = stated_or_usual.unwrap_or(WALL.min(options.max_wall));
    let scope = Scope { options, thickness, only };
    let reveals: Vec<_> = doors
        .iter()
        .filter(|door| door.place.has_reveal)
        .map(|door| (door, door.place.threshold()))
        .collect();
    if clear_doorways(&mut cells, &reveals) > 0 {
        adjacency = Adjacency::new(&cells, options.max_wall);
    }
    if thick_doors {
        thick::draw_back(&mut cells, &adjacency, &portals, &scope);
        drop(adjacency);
        thick::add_doors(&mut cells, &doors, &scope, &mut portals, notes);
    } else {
        thin::grow(&mut cells, adjacency, &doors, &scope);
        portals.extend(doors.into_iter().map(thin::portal));
    }
    let shafts = slabs::pierce(&mut cells, vertical, notes);
    if options.walls == Walls::Thick {
        walls::add(&mut cells, &scope);
    }
    Shaped { cells, portals, shafts, thick_doors }
}

/// The median thickness of the walls that have one.
fn usual_wall(adjacency: &Adjacency, tolerance: f64) -> Option<f64> {
    let real = adjacency.contacts.iter().filter(|c| c.gap() > tolerance && c.length() > CONTACT);
    quantile(real.map(Contact::gap), 0.5)
}

/// The strips along one cell's sides, for the moves that `step` makes of its contacts and that
/// `filler` makes of the stretches that face nothing.
fn strips_of<T: Copy>(
    adjacency: &Adjacency,
    cell: usize,
    bridge: f64,
    step: impl Fn(&Contact, [CellId; 2]) -> ([f64; 2], T),
    filler: impl Fn(usize, [f64; 2]) -> Option<Move<T>>,
) -> Vec<(Prism, T)> {
    let own = adjacency.sides.of(cell);
    let moves_of = |side: usize| {
        let moves = adjacency.of_side(side).iter().map(|contact| {
            let (offsets, tag) = step(contact, contact.owners().map(CellId));
            Move { stretch: contact.stretch, offsets, tag }
        });
        joined(moves, adjacency.sides.all[side].segment.length(), bridge, |stretch| {
            filler(side, stretch)
        })
    };
    let moves: Vec<Vec<Move<T>>> = own.clone().map(moves_of).collect();
    if moves.iter().flatten().all(|step| step.offsets == [0.0; 2]) {
        return Vec::new();
    }
    strips(&adjacency.sides.all[own], &moves)
}

/// Cuts each doorway's floor out of the door's rooms. Returns how many rooms changed.
fn clear_doorways(cells: &mut [Cell], doorways: &[(&Door, Polygon)]) -> usize {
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
            let cut = Volume::from(Prism::flat(
                plan.clone(),
                sill - STEP,
                if is_tall { head + WELD } else { head + OVER_DOOR },
            ));
            overlaps(&cut, &cell.volume).then(|| cut.prisms()[0].clone())
        };
        let cuts: Vec<Prism> = doorways.into_iter().filter_map(cut).collect();
        (!cuts.is_empty()).then(|| cell.volume.without(&cuts).into_iter().next())?
    };
    let changes = cells.par_iter().zip(by_room).map(cleared).collect();
    collection::replace(cells, changes)
}
