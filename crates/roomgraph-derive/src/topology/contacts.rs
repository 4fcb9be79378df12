//! The contacts between adjacent spaces, with the thickness of the wall between them.

use super::door::Aperture;
use crate::spaces::{Origin, Space, SpaceId};
use roomgraph_geometry::contacts::contact::Contact;
use roomgraph_geometry::contacts::side::Side;
use roomgraph_geometry::primitives::plane::Span;
use roomgraph_geometry::primitives::vector::range;
use roomgraph_geometry::{Adjacency, Segment, Vector, Xy};
use roomgraph_model::Options;
use roomgraph_model::dimensions::{DOOR_HEIGHT, STOOP, UNDRAWN_STEPS};

pub(crate) struct Contacts {
    /// The owners of its sides are spaces.
    pub adjacency: Adjacency,
    /// For each site, the share of its contacts' length that has a wall's thickness in between.
    pub walled_shares: Vec<f64>,
}

impl Contacts {
    pub fn new(spaces: &[Space], options: &Options) -> Self {
        let adjacency = Adjacency::new(spaces, options.max_wall);
        Self { walled_shares: walled_shares(&adjacency, spaces, options.tolerance), adjacency }
    }

    /// Sorted by first space. Each contact is listed once from each side.
    pub fn all(&self) -> &[Contact] {
        &self.adjacency.contacts
    }

    /// The first and the second space of a contact.
    pub fn spaces(&self, contact: &Contact) -> [SpaceId; 2] {
        contact.owners().map(SpaceId)
    }

    /// The facing sides of the two spaces.
    pub fn sides(&self, contact: &Contact) -> [&Side; 2] {
        [contact.side, contact.other].map(|side| &self.adjacency.sides.all[side])
    }

    pub fn centre_line(&self, contact: &Contact) -> Segment {
        contact.centre_line(&self.adjacency.sides)
    }

    /// The heights of the floor and ceiling that the two spaces have in common at a point. None if
    /// their floors differ by more than a few steps.
    pub fn clearance(&self, contact: &Contact, at: Xy) -> Option<(f64, f64)> {
        let [near, far] = self.sides(contact).map(|side| side.span);
        let is_level = (near.floor.z(at) - far.floor.z(at)).abs() <= UNDRAWN_STEPS;
        is_level.then(|| near.common(far, at).heights(at))
    }

    /// The hole for a door that is not drawn, about a point of the wall. None where the wall has no
    /// room for one.
    pub fn aperture(
        &self,
        contact: &Contact,
        at: Xy,
        width: f64,
        options: &Options,
    ) -> Option<Aperture> {
        let [near, far] = self.sides(contact);
        let at = near.segment.nearest(at);
        let half = near.segment.direction() * (width.min(contact.length()) / 2.0);
        let face = Segment::new(at - half, at + half);
        let (floor, ceiling) = self.clearance(contact, at)?;
        (ceiling - floor >= STOOP).then(|| Aperture {
            faces: [face, Segment::new(far.segment.nearest(face.a), far.segment.nearest(face.b))],
            span: Span::flat(floor, ceiling.min(floor + DOOR_HEIGHT)),
            has_reveal: false,
            is_flush: contact.gap() <= options.tolerance,
        })
    }

    /// The hole for a door along `line`, a chord of the consecutive `facets` of a curved wall. Its faces
    /// are set back so that each lies within its space.
    pub fn aperture_across(
        &self,
        facets: &[Contact],
        line: Segment,
        options: &Options,
    ) -> Option<Aperture> {
        let middle = &facets[facets.len() / 2];
        let plain = self.aperture(middle, line.middle(), line.length(), options)?;
        let corners = facets.iter().flat_map(|facet| {
            let side = self.sides(facet)[0].segment;
            let ends = [0, 1].map(|i| (side.along(facet.stretch[i]), facet.gaps[i]));
            ends.into_iter().flat_map(move |(near, gap)| [near, near + side.outward() * gap])
        });
        let (near, far) = range(corners.map(|corner| (corner - line.a).dot(line.outward())));
        let face =
            |by: f64| Segment::new(line.a + line.outward() * by, line.b + line.outward() * by);
        Some(Aperture { faces: [near, far].map(face), ..plain })
    }
}

/// A space that was cut out of another always touches it, so it counts only if no other space does.
fn walled_shares(adjacency: &Adjacency, spaces: &[Space], tolerance: f64) -> Vec<f64> {
    let sites = spaces.iter().map(|space| space.site.0 + 1).max().unwrap_or(0);
    let mut lengths = vec![[0.0; 2]; sites];
    let weight = |space: &Space| match space.origin {
        Origin::Flight { .. } | Origin::Added => 0.0,
        Origin::Room { nested_in: Some(_), .. } => 1e-6,
        Origin::Room { .. } => 1.0,
    };
    let weights = Vec::from_iter(spaces.iter().map(weight));
    for contact in &adjacency.contacts {
        let [a, b] = contact.owners();
        let is_walled = contact.gap() > tolerance;
        let weight = if is_walled { 1.0 } else { f64::min(weights[a], weights[b]) };
        lengths[spaces[a].site][usize::from(is_walled)] += weight * contact.length();
    }
    let share = |[open, walled]: [f64; 2]| if open > 0.0 { walled / (open + walled) } else { 1.0 };
    lengths.into_iter().map(share).collect()
}
