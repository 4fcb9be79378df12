//! Removes spaces that only enclose other rooms: flats, departments, fire compartments and gross areas.
//!
//! Exporters write these as `IfcSpace`, like any room. A space that contains only a few rooms is still a
//! room, and the derivation subtracts them from it.

use super::project::{Notes, box_of, faces};
use super::spaces::{Space, left_out};
use roomgraph_geometry::planar::offset::buffered;
use roomgraph_geometry::solid::decompose::enclosed;
use roomgraph_geometry::solid::overlap::common_area;
use roomgraph_geometry::tolerance::{HEADROOM, SURVEY};
use roomgraph_geometry::{Bounds, BoxIndex, Polygon, Shape, Volume};
use std::cell::OnceCell;

/// The contained rooms and their walls cover at least this share of an enclosing space.
const COVERED: f64 = 0.95;

/// A room lies in a space that holds this share of its floor, and is smaller by as much.
const INSIDE: f64 = 0.9;

pub(super) fn remove(spaces: &mut Vec<Space>, max_wall: f64, notes: &mut Notes) {
    let boxes: Vec<Bounds> = spaces.iter().map(|space| box_of(&space.feature)).collect();
    let index = BoxIndex::new(boxes.iter().copied());
    let plans: Vec<OnceCell<Option<Polygon>>> = vec![OnceCell::new(); spaces.len()];
    let plan = |i: usize| {
        let volumes = || enclosed(&faces(&spaces[i].feature), true, HEADROOM).volumes;
        plans[i].get_or_init(|| volumes().first().map(Volume::footprint).cloned()).as_ref()
    };
    let wrapped = |i: usize| {
        let (outer, mut inner) = (boxes[i], index.intersecting(boxes[i]));
        inner.retain(|&j| {
            let Bounds { min, max } = boxes[j];
            j != i
                && (min.z - outer.min.z).abs() < HEADROOM
                && [min, max].iter().all(|corner| outer.widened(max_wall).covers(corner.xy()))
        });
        let whole = (inner.len() >= 2 && !spaces[i].is_mapped).then(|| plan(i))??;
        let is_inside = |room: &&Polygon| {
            room.area() < INSIDE * whole.area() && common_area(room, whole) > INSIDE * room.area()
        };
        let rooms: Vec<Polygon> =
            inner.into_iter().filter_map(plan).filter(is_inside).cloned().collect();
        let walled = (rooms.len() >= 2).then(|| buffered(&rooms, max_wall / 2.0 + SURVEY))?;
        let covered: f64 = walled.iter().map(|part| common_area(part, whole)).sum();
        (covered >= COVERED * whole.area()).then_some(rooms.len())
    };
    let mut counts = Vec::from_iter((0..spaces.len()).map(wrapped)).into_iter();
    spaces.retain(|space| {
        let count = counts.next().flatten();
        let what = count.map(|count| format!("only wraps {count} other spaces"));
        notes.extend(what.map(|what| left_out(&space.feature.source, &what)));
        count.is_none()
    });
}
