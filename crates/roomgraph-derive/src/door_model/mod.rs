//! Stage 8: gives the cells their final shapes, with thin or thick doors and walls.
//!
//! Afterwards cells that are joined touch, and no two overlap.

mod slabs;
mod thick;
mod thin;
mod walls;

use crate::adjacency::Adjacency;
use crate::doors::{Door, threshold};
use crate::limits::{SAME_FLOOR, WALL};
use crate::link::{Climb, Link, ordered};
use crate::overlaps;
use crate::passages::Ways;
use rayon::prelude::*;
use roomgraph_geometry::contact::Contact;
use roomgraph_geometry::offset::{Move, joined, strips};
use roomgraph_geometry::overlap::overlaps;
use roomgraph_geometry::tolerance::{STEP, WELD};
use roomgraph_geometry::{Polygon, Prism, Shape, Volume};
use roomgraph_model::options::{Doors, Walls};
use roomgraph_model::{Cell, Code, Diagnostic, Options};
use rustc_hash::FxHashSet;

pub(crate) struct Shaped {
    pub cells: Vec<Cell>,
    pub links: Vec<Link>,
    /// Each with the opening in the floor that it passes through.
    pub climbs: Vec<(Climb, Polygon)>,
    pub thick_doors: bool,
}

/// Which walls are to be reshaped, and how thick a made one is.
struct Scope<'a> {
    options: &'a Options,
    thickness: f64,
    /// The pairs of rooms with a door, if only their walls are to change.
    only: Option<FxHashSet<[usize; 2]>>,
}

impl Scope<'_> {
    fn includes(&self, pair: [usize; 2]) -> bool {
        self.only.as_ref().is_none_or(|pairs| pairs.contains(&ordered(pair)))
    }
}

pub(crate) fn apply(
    mut cells: Vec<Cell>,
    mut adjacency: Adjacency,
    ways: Ways,
    climbs: Vec<Climb>,
    options: &Options,
    notes: &mut Vec<Diagnostic>,
) -> Shaped {
    let Ways { doors, passages: mut links, thick_walls } = ways;
    let is_auto = options.doors == Doors::Auto && options.walls == Walls::Thin;
    let thick_doors = if is_auto { thick_walls } else { options.doors != Doors::Thin };
    if is_auto {
        let message = if thick_doors {
            "doors are thick, as the walls are"
        } else {
            "doors are thin, as the rooms touch"
        };
        notes.push(Diagnostic::new(Code::DoorModel, message));
    }
    let (stated_or_usual, only) = rayon::join(
        || options.wall_thickness.or_else(|| adjacency.usual_wall(options.tolerance)),
        || is_auto.then(|| doors.iter().filter_map(Door::rooms).map(ordered).collect()),
    );
    let thickness = stated_or_usual.unwrap_or(WALL.min(options.max_wall));
    let scope = Scope { options, thickness, only };
    let reveals: Vec<_> = doors
        .iter()
        .filter(|door| door.has_reveal)
        .map(|door| (door, threshold(door.faces)))
        .collect();
    if clear_doorways(&mut cells, &reveals) > 0 {
        adjacency = Adjacency::new(&cells, options.max_wall);
    }
    if thick_doors {
        thick::draw_back(&mut cells, &adjacency, &links, &scope);
        drop(adjacency);
        thick::add_doors(&mut cells, &doors, &scope, &mut links, notes);
    } else {
        thin::grow(&mut cells, adjacency, &doors, &scope);
        links.extend(doors.iter().map(thin::link));
    }
    let climbs = slabs::pierce(&mut cells, climbs, notes);
    if options.walls == Walls::Thick {
        walls::add(&mut cells, &scope);
    }
    Shaped { cells, links, climbs, thick_doors }
}

/// The strips along one cell's sides, for the moves that `step` makes of its contacts and that
/// `filler` makes of the stretches that face nothing.
fn strips_of<T: Copy>(
    adjacency: &Adjacency,
    cell: usize,
    bridge: f64,
    step: impl Fn(&Contact, [usize; 2]) -> ([f64; 2], T),
    filler: impl Fn(usize, [f64; 2]) -> Option<Move<T>>,
) -> Vec<(Prism, T)> {
    let own = adjacency.sides.of(cell);
    let moves_of = |side: usize| {
        let moves = adjacency.of_side(side).iter().map(|contact| {
            let (offsets, tag) = step(contact, contact.owners(&adjacency.sides));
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
        [Some(door.room), door.other]
            .into_iter()
            .flatten()
            .for_each(|room| by_room[room].push(doorway));
    }
    let cleared = |(cell, doorways): (&Cell, Vec<&(&Door, Polygon)>)| {
        let cut = |(door, plan): &(&Door, Polygon)| {
            let (sill, head) = door.span.heights(plan.centre());
            // Only a room of several storeys keeps its part above the door.
            let is_tall = cell.volume.bounds().max.z > head + 2.0 * SAME_FLOOR;
            let cut = Volume::from(Prism::flat(
                plan.clone(),
                sill - STEP,
                if is_tall { head + WELD } else { head + 3.0 * SAME_FLOOR },
            ));
            overlaps(&cut, &cell.volume).then(|| cut.prisms()[0].clone())
        };
        let cuts: Vec<Prism> = doorways.into_iter().filter_map(cut).collect();
        (!cuts.is_empty()).then(|| cell.volume.without(&cuts).into_iter().next())?
    };
    let changes = cells.par_iter().zip(by_room).map(cleared).collect();
    overlaps::replace(cells, changes)
}
