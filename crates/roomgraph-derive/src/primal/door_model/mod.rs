//! Gives the cells their final shapes, with thin or thick doors and walls.
//!
//! Afterwards cells that are joined touch, and no two overlap.

mod reshape;
mod slabs;
mod thick;
mod thin;
mod walls;

use super::portal::{Portal, Shaft, cell_of};
use crate::connect::Connections;
use reshape::{Scope, clear_doorways};
use roomgraph_geometry::Adjacency;
use roomgraph_geometry::contacts::contact::Contact;
use roomgraph_geometry::primitives::vector::{ordered, quantile};
use roomgraph_model::dimensions::CONTACT;
use roomgraph_model::options::{Doors, Walls};
use roomgraph_model::{Cell, Code, Diagnostic, Options};

/// The thickness (m) of a wall that has to be made where the building shows none.
const WALL: f64 = 0.2;

pub(super) struct Shaped {
    pub cells: Vec<Cell>,
    pub portals: Vec<Portal>,
    pub shafts: Vec<Shaft>,
    pub thick_doors: bool,
}

pub(super) fn apply(
    mut cells: Vec<Cell>,
    mut adjacency: Adjacency,
    Connections { mut doors, passages, vertical, has_thick_walls }: Connections,
    options: &Options,
    notes: &mut Vec<Diagnostic>,
) -> Shaped {
    let mut portals: Vec<Portal> = passages.into_iter().map(Portal::of_passage).collect();
    let is_auto = options.doors == Doors::Auto && options.walls == Walls::Thin;
    // An anchor is the node of an exit's own cell.
    let for_anchors = is_auto && !has_thick_walls && options.wants_anchors();
    let thick_doors =
        if is_auto { has_thick_walls || for_anchors } else { options.doors != Doors::Thin };
    if is_auto {
        let message = match thick_doors {
            true if for_anchors => {
                "doors are thick, so that exits can be anchored to the outdoor network"
            }
            true => "doors are thick, as the walls are",
            false => "doors are thin, as the rooms touch",
        };
        notes.push(Diagnostic::new(Code::DoorModel, message));
    }
    let pairs = doors.iter().filter_map(|door| door.connection.pair());
    let (stated_or_usual, only) = rayon::join(
        || options.wall_thickness.or_else(|| usual_wall(&adjacency, options.tolerance)),
        || {
            (is_auto && !for_anchors)
                .then(|| pairs.map(|pair| ordered(pair.map(cell_of))).collect())
        },
    );
    let thickness = stated_or_usual.unwrap_or(WALL.min(options.max_wall));
    let scope = Scope { options, thickness, only };
    let reveals = doors.iter().filter(|door| door.place.has_reveal);
    let reveals = Vec::from_iter(reveals.map(|door| (door, door.place.threshold())));
    if clear_doorways(&mut cells, &reveals) > 0 {
        adjacency = Adjacency::new(&cells, options.max_wall);
    }
    if thick_doors {
        let recesses =
            thick::inset_rooms(&mut cells, &adjacency, &mut doors, &portals, &vertical, &scope);
        drop(adjacency);
        thick::add_doors(&mut cells, &doors, &recesses, &scope, &mut portals, notes);
    } else {
        thin::grow(&mut cells, adjacency, &doors, &scope);
        portals.extend(doors.into_iter().map(thin::portal));
    }
    let shafts = slabs::open(&mut cells, vertical, notes);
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
