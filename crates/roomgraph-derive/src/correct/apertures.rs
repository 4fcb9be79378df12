//! Where a door goes that a correction asks for.

use super::links::Links;
use crate::shared::ground::is_open_before;
use crate::spaces::SpaceId;
use crate::topology::{Aperture, Contacts};
use rayon::prelude::*;
use roomgraph_geometry::contacts::contact::Contact;
use roomgraph_geometry::primitives::plane::Span;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::{Segment, Vector, Volume, Xy};
use roomgraph_model::dimensions::{CONTACT, DOOR_HEIGHT, DOOR_WIDTH, PASSAGE, STOOP};
use roomgraph_model::indoor::DoorSite;
use roomgraph_model::{CellId, Options};

/// A door is put into a wall that is no further than this (m) from the point that is given for it.
pub(super) const NEAR: f64 = 1.0;

/// The facets of a curved wall turn by less than 30 degrees: the cosine of that.
const SMOOTH: f64 = 0.87;

/// The middle of a door in a stretch of wall, as near to `at` as it fits.
fn middle(wall: Segment, at: Option<Xy>, width: f64) -> Xy {
    let free = wall.lengthened(-width.min(wall.length()) / 2.0);
    at.filter(|_| wall.length() > width).map_or(wall.middle(), |at| free.nearest(at))
}

/// The nearest to `at`, or else the longest. Of equals, that which lies further south-west.
fn cost(wall: Segment, at: Option<Xy>) -> f64 {
    let place = 1e-9 * (wall.middle().x + 1.37 * wall.middle().y);
    at.map_or(-(wall.length() * 10.0 + 0.37).floor(), |at| wall.distance(at)) + place
}

/// The stretches of a space's walls that have no space behind them and can take a door, each with the
/// heights of that door.
fn outer_walls(id: usize, volume: &Volume, contacts: &Contacts) -> Vec<(Segment, Span)> {
    let (adjacency, mut walls) = (&contacts.adjacency, Vec::new());
    for index in adjacency.sides.of(id) {
        let (side, mut start) = (&adjacency.sides.all[index], 0.0);
        let taken = adjacency.of_side(index).iter().map(|contact| contact.stretch);
        for [low, high] in taken.chain([[side.segment.length(); 2]]) {
            let wall = Segment::new(side.segment.along(start), side.segment.along(low));
            let (floor, ceiling) = side.span.heights(wall.middle());
            let inside = wall.middle() - side.segment.outward() * PASSAGE;
            if low - start >= PASSAGE
                && ceiling - floor >= STOOP
                && floor < volume.floor_at(inside) + STOOP
            {
                walls.push((wall, Span::flat(floor, ceiling.min(floor + DOOR_HEIGHT))));
            }
            start = high.max(start);
        }
    }
    walls
}

/// All walls in which `connect` can put a door. `spaces` are the owners of the contacts, each with its
/// cell if one can stand in it. `is_connected` is asked of two cells, or of one and the outside.
pub(crate) fn door_sites(
    spaces: &[(&Volume, Option<CellId>)],
    contacts: &Contacts,
    is_connected: impl Fn(CellId, Option<CellId>) -> bool + Sync,
    options: &Options,
) -> Vec<DoorSite> {
    let site =
        |cell, other, line| DoorSite { cell, other, line, is_connected: is_connected(cell, other) };
    let inner = contacts.all().par_iter().filter_map(|contact| {
        let ([a, b], line) = (contact.owners(), contacts.centre_line(contact));
        (a < b && contact.length() >= PASSAGE)
            .then(|| contacts.aperture(contact, line.middle(), DOOR_WIDTH, options))??;
        Some(site(spaces[a].1?, Some(spaces[b].1?), line))
    });
    let outer = spaces.par_iter().enumerate().flat_map_iter(|(id, &(volume, cell))| {
        let walls = outer_walls(id, volume, contacts).into_iter();
        walls.filter_map(move |(line, _)| Some(site(cell?, None, line)))
    });
    inner.chain(outer).collect()
}

impl Links<'_> {
    /// In a wall between one of some spaces and one of the others.
    pub(super) fn between(
        &self,
        [from, to]: [&[SpaceId]; 2],
        at: Option<Xy>,
        width: f64,
    ) -> Option<([SpaceId; 2], Aperture)> {
        let placed = |contact: &Contact| {
            let pair @ [a, b] = self.contacts.spaces(contact);
            if a == b || !from.contains(&a) || !to.contains(&b) || contact.length() < PASSAGE {
                return None;
            }
            let wall = contact.centre_line(&self.contacts.adjacency.sides);
            let aperture =
                self.contacts.aperture(contact, middle(wall, at, width), width, self.options)?;
            at.is_none_or(|at| wall.distance(at) <= NEAR).then_some((wall, pair, aperture))
        };
        let all = self.contacts.all().iter().filter_map(placed);
        let straight = least(all, |(wall, ..)| cost(*wall, at));
        let straight = straight.map(|(_, pair, aperture)| (pair, aperture));
        straight.or_else(|| self.across_facets([from, to], at, width))
    }

    /// In a curved wall, each of whose facets is too short for a door.
    fn across_facets(
        &self,
        [from, to]: [&[SpaceId]; 2],
        at: Option<Xy>,
        width: f64,
    ) -> Option<([SpaceId; 2], Aperture)> {
        let line = |facet: &Contact| self.contacts.centre_line(facet);
        let continues = |a: &Contact, b: &Contact| {
            a.owners() == b.owners()
                && line(a).b.distance(line(b).a) <= 2.0 * CONTACT
                && line(a).direction().dot(line(b).direction()) > SMOOTH
        };
        let mut doors = Vec::new();
        for wall in self.contacts.all().chunk_by(continues) {
            let pair @ [a, b] = self.contacts.spaces(&wall[0]);
            if !from.contains(&a) || !to.contains(&b) {
                continue;
            }
            let target = at.unwrap_or(line(&wall[wall.len() / 2]).middle());
            for rest in (0..wall.len()).map(|first| &wall[first..]) {
                let chord = |last: usize| Segment::new(line(&rest[0]).a, line(&rest[last]).b);
                let last = (0..rest.len()).find(|&last| chord(last).length() >= width);
                let last = last.unwrap_or(rest.len() - 1);
                let (chord, facets) = (chord(last), &rest[..=last]);
                let clear = width.min(chord.length());
                if chord.length() >= PASSAGE && at.is_none_or(|at| chord.distance(at) <= NEAR) {
                    let (centre, half) =
                        (middle(chord, at, width), chord.direction() * (clear / 2.0));
                    let door = Segment::new(centre - half, centre + half);
                    // The full width counts for more than the place.
                    let cost = centre.distance(target) + 10.0 * (width - clear);
                    let aperture = self.contacts.aperture_across(facets, door, self.options);
                    doors.extend(aperture.map(|aperture| (cost, pair, aperture)));
                }
            }
        }
        least(doors, |(cost, ..)| *cost).map(|(_, pair, aperture)| (pair, aperture))
    }

    /// In a wall with no room behind it; with no `at`, rather in one that faces open ground.
    pub(super) fn outwards(
        &self,
        from: &[SpaceId],
        at: Option<Xy>,
        width: f64,
    ) -> Option<(SpaceId, Aperture)> {
        let walls = from.iter().flat_map(|&id| {
            let walls = outer_walls(id.0, &self.spaces[id].volume, self.contacts).into_iter();
            walls.map(move |(wall, span)| (id, wall, span))
        });
        let walls = walls.filter(|(_, wall, _)| at.is_none_or(|at| wall.distance(at) <= NEAR));
        let is_hidden = |id: SpaceId, wall: Segment| {
            let beside = self.spaces.iter().filter(|other| other.level == self.spaces[id].level);
            !is_open_before(wall, beside.map(|other| other.footprint()))
        };
        let (id, wall, span) = least(walls, |&(id, wall, _)| {
            cost(wall, at) + if at.is_none() && is_hidden(id, wall) { 1e6 } else { 0.0 }
        })?;
        let (centre, half) =
            (middle(wall, at, width), wall.direction() * (width.min(wall.length()) / 2.0));
        let faces = [Segment::new(centre - half, centre + half); 2];
        Some((id, Aperture { faces, span, has_reveal: false, is_flush: false }))
    }
}
