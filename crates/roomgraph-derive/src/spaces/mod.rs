//! Makes a valid solid of every room, and a space for each flight on each floor that it reaches.
//!
//! Takes the rooms, walls, flights and doorways, and gives [`Spaces`]. It repairs invalid outlines
//! and shells, snaps neighbours together within the tolerance, and subtracts walls and nested
//! rooms. A stairwell that spans several floors is split into one space for each. Every room
//! becomes one or more spaces, or is reported with the reason.
//!
//! Invariant: each space has a floor area, and none lies inside another.

mod flights;
mod overlaps;
mod repair;
mod space;
mod split;
mod stairwells;
#[cfg(test)]
mod tests;

pub(crate) use space::{Origin, Run, Space, SpaceId, Spaces};

use crate::recognise::{Body, Doorway, Flight, RoomAttributes, RoomId};
use overlaps::Piece;
use rayon::prelude::*;
use roomgraph_geometry::solid::collection;
use roomgraph_geometry::tolerance::SURVEY;
use roomgraph_geometry::{Bounds, Prism, Shape, Xyz};
use roomgraph_model::{Code, Diagnostic, Error, Options};

pub(crate) fn build(
    rooms: Vec<(RoomAttributes, Body)>,
    walls: Vec<Prism>,
    flights: Vec<Flight>,
    doorways: &[Doorway],
    options: &Options,
    notes: &mut Vec<Diagnostic>,
) -> Result<Spaces, Error> {
    let repaired = |(room, body): (RoomAttributes, Body)| {
        let made = repair::volumes(&room, body, options);
        (room, made)
    };
    let (rooms, made): (Vec<RoomAttributes>, Vec<_>) = rooms.into_par_iter().map(repaired).unzip();
    let mut pieces = Vec::with_capacity(made.len());
    for (i, (volumes, mut said)) in made.into_iter().enumerate() {
        notes.append(&mut said);
        pieces.extend(volumes.into_iter().map(|volume| Piece { room: RoomId(i), volume }));
    }
    overlaps::check_stacking(&pieces, &rooms)?;
    let moved = collection::snap(&mut pieces, options.tolerance);
    if moved > 0 {
        let reach = options.tolerance;
        let message =
            format!("outlines moved by up to {reach} m to meet their neighbours: {moved}");
        notes.push(Diagnostic::new(Code::OutlinesSnapped, message));
    }
    let space = |(Piece { room: id, volume }, nested_in): (Piece, Option<RoomId>)| {
        let RoomAttributes { ref source, kind, purpose, site, ref level, entry, .. } = rooms[id];
        let origin = Origin::Room { room: id, entry, nested_in };
        let (sources, level) = (vec![source.clone()], level.clone());
        Space { sources, kind, purpose, site, level, volume, origin }
    };
    let mut all =
        overlaps::separate(pieces, &rooms, walls, notes).into_par_iter().map(space).collect();
    stairwells::fill(&mut all, doorways, options, notes);
    stairwells::split(&mut all, doorways, options, notes);
    let spaces = flights::place(all, flights, doorways, notes);
    if cfg!(debug_assertions) {
        check(&spaces.all);
    }
    Ok(spaces)
}

fn check(spaces: &[Space]) {
    let index = collection::index(spaces);
    for (i, space) in spaces.iter().enumerate() {
        assert!(space.footprint().area() > 0.0, "{space} has no floor area");
        let point = space.volume.inner_point() + Xyz::new(0.0, 0.0, 3.0 * SURVEY);
        let is_within = |j: usize| spaces[j].volume.contains_point(point, -2.0 * SURVEY);
        let near = index.intersecting(Bounds::of([point]));
        if let Some(j) = near.into_iter().find(|&j| j != i && is_within(j) && is_within(i)) {
            panic!("{space} lies in {}", spaces[j]);
        }
    }
}
