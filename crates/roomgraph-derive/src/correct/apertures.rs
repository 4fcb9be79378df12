//! Where a door goes that a correction asks for.

use super::links::Links;
use crate::spaces::SpaceId;
use crate::topology::Aperture;
use roomgraph_geometry::contacts::contact::Contact;
use roomgraph_geometry::primitives::plane::Span;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::{Segment, Shape, Xy};
use roomgraph_model::dimensions::{DOOR_HEIGHT, PASSAGE, STOOP};

/// A door is put into a wall that is no further than this (m) from the point that is given for it.
pub(super) const NEAR: f64 = 1.0;

/// An outer wall has no room before it for this far (m).
const OPEN_GROUND: f64 = 30.0;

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
        least(all, |(wall, ..)| cost(*wall, at)).map(|(_, pair, aperture)| (pair, aperture))
    }

    /// In a wall with no room behind it; with no `at`, rather in one that faces open ground.
    pub(super) fn outwards(
        &self,
        from: &[SpaceId],
        at: Option<Xy>,
        width: f64,
    ) -> Option<(SpaceId, Aperture)> {
        let adjacency = &self.contacts.adjacency;
        let mut walls = Vec::new();
        for (&id, index) in
            from.iter().flat_map(|id| adjacency.sides.of(id.0).map(move |side| (id, side)))
        {
            let (side, mut start) = (&adjacency.sides.all[index], 0.0);
            let taken = adjacency.of_side(index).iter().map(|contact| contact.stretch);
            for [low, high] in taken.chain([[side.segment.length(); 2]]) {
                let wall = Segment::new(side.segment.along(start), side.segment.along(low));
                let (floor, ceiling) = side.span.heights(wall.middle());
                let is_on_floor = floor
                    < self.spaces[id]
                        .volume
                        .floor_at(wall.middle() - side.segment.outward() * PASSAGE)
                        + STOOP;
                if low - start >= PASSAGE
                    && ceiling - floor >= STOOP
                    && is_on_floor
                    && at.is_none_or(|at| wall.distance(at) <= NEAR)
                {
                    walls.push((id, wall, Span::flat(floor, ceiling.min(floor + DOOR_HEIGHT))));
                }
                start = high.max(start);
            }
        }
        let is_hidden = |id: SpaceId, wall: Segment| {
            let [near, far] =
                [PASSAGE, OPEN_GROUND].map(|far| wall.middle() + wall.outward() * far);
            let beside = self.spaces.iter().filter(|other| other.level == self.spaces[id].level);
            beside
                .flat_map(|other| other.footprint().edges())
                .any(|edge| Segment::new(near, far).crossing(edge).is_some())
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
