//! Examines the place in front of a door by ray casting, for rooms, railings and outdoor labels.

use crate::classify::{Ground, TypedSpace};
use crate::recognise::{Barriers, Surroundings};
use crate::shared::spatial_index::SpatialIndex;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::{Bounds, Segment, Vector, Xy};
use roomgraph_rules::lexicon::room_names::Outdoor;
use std::sync::OnceLock;

/// Rays start this far (m) in front of a door.
pub(super) const DOORSTEP: f64 = 0.6;
/// The label of the place before a door, and its railing, are within these distances (m).
const LABEL_REACH: f64 = 4.5;
const RAILING_REACH: f64 = 10.0;
/// The angle, in degrees, between the rays that look for a way past the railings.
const FAN: usize = 6;

pub(super) struct Outside<'a> {
    pub spaces: &'a [TypedSpace],
    pub grounds: &'a [Ground],
    pub surroundings: &'a Surroundings,
    pub barriers: &'a Barriers,
    /// Built on first use, since most buildings do not need it.
    index: OnceLock<SpatialIndex<&'a [TypedSpace]>>,
}

impl<'a> Outside<'a> {
    pub fn new(
        spaces: &'a [TypedSpace],
        grounds: &'a [Ground],
        surroundings: &'a Surroundings,
        barriers: &'a Barriers,
    ) -> Self {
        Self { spaces, grounds, surroundings, barriers, index: OnceLock::new() }
    }

    pub fn index(&self) -> &SpatialIndex<&'a [TypedSpace]> {
        self.index.get_or_init(|| SpatialIndex::of_solids(self.spaces))
    }

    /// The distances along a ray to the first room and to the first railing.
    pub fn hits(&self, from: &TypedSpace, sight: Segment) -> [Option<f64>; 2] {
        let railings = self.surroundings.railings.near(Bounds::of_segment(sight), &from.level);
        let railings = railings.filter_map(|&railing| sight.crossing(railing));
        let rooms = self.index().ray_hits(sight, from.volume.floor() + 1.0);
        let distance = |hit: Xy| hit.distance(sight.a);
        [rooms.map(distance).reduce(f64::min), railings.map(distance).reduce(f64::min)]
    }

    /// The nearest label of a place in the open that can be seen from a doorstep.
    pub fn place_before(&self, space: &TypedSpace, step: Xy) -> Option<&(Xy, Outdoor, String)> {
        let near =
            self.surroundings.places.near(Bounds::flat([step]).widened(LABEL_REACH), &space.level);
        let near = near.filter(|(spot, ..)| spot.distance(step) <= LABEL_REACH);
        let seen =
            near.filter(|(spot, ..)| self.hits(space, Segment::new(step, *spot)) == [None; 2]);
        least(seen, |(spot, ..)| spot.distance(step))
    }

    pub fn is_railed_in(&self, space: &TypedSpace, step: Xy, ahead: Xy) -> bool {
        let around = Bounds::flat([step]).widened(RAILING_REACH);
        let look = |degrees: f64| {
            let (sin, cos) = degrees.to_radians().sin_cos();
            let direction = ahead * cos + ahead.left() * sin;
            self.hits(space, Segment::new(step, step + direction * RAILING_REACH))
        };
        self.surroundings.railings.near(around, &space.level).next().is_some() && {
            let hits = Vec::from_iter((-90..=90).step_by(FAN).map(f64::from).map(look));
            hits.iter().all(|hit| *hit != [None; 2])
                && hits.iter().any(|[_, railing]| railing.is_some())
        }
    }
}
