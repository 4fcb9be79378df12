//! The state that is shared while flights are given their spaces.

use crate::shared::spatial_index::SpatialIndex;
use crate::spaces::space::{Run, Space, SpaceId};
use roomgraph_geometry::primitives::polygon::{RotatedRect, from_points};
use roomgraph_geometry::{Bounds, BoxIndex, Polygon, Shape, Vector, Xy, Xyz};
use rustc_hash::FxHashMap;

/// A flight serves a floor that lies this near (m), in plan and in height.
pub(super) const REACH: f64 = 0.6;
/// A gap narrower than this (m) between a flight and a wall goes to the flight.
pub(super) const MARGIN: f64 = 0.4;
/// A room of which the flight takes this share is a stairwell.
pub(super) const FILLS: f64 = 0.7;
/// A flight has one landing for floors that are less than this (m) apart, one to the next.
pub(super) const LANDING_SPREAD: f64 = 1.2;

/// Where a flight meets a floor.
pub(super) struct Landing {
    pub host: SpaceId,
    pub height: f64,
    pub access: Xy,
}

pub(super) struct FlightPlacer {
    pub spaces: Vec<Space>,
    pub runs: Vec<Run>,
    pub rooms: BoxIndex,
    pub door_centres: SpatialIndex<Vec<Xyz>>,
    /// The spaces made so far in or beside each room.
    pub made: FxHashMap<SpaceId, Vec<SpaceId>>,
}

impl FlightPlacer {
    /// A room, followed by the flight spaces that were made in or beside it.
    pub fn with_made(&self, room: SpaceId) -> impl Iterator<Item = SpaceId> {
        std::iter::once(room).chain(self.made.get(&room).into_iter().flatten().copied())
    }

    pub fn spaces_near(&self, bounds: Bounds) -> impl Iterator<Item = SpaceId> {
        self.rooms.intersecting(bounds).into_iter().flat_map(|room| self.with_made(SpaceId(room)))
    }

    /// Whether a door within `bounds` lies in or next to `plan`.
    pub fn door_near(&self, bounds: Bounds, plan: &Polygon) -> bool {
        self.door_centres.near(bounds).any(|centre| plan.depth(centre.xy()) > -REACH)
    }
}

/// The rectangle with each side moved out by what `by` gives for the point just beyond it.
pub(super) fn widened(outline: RotatedRect, by: impl Fn(Xy) -> f64) -> Polygon {
    let (u, v) = (outline.axis, outline.axis.left());
    let sides =
        [(u, outline.length), (v, outline.width), (-u, outline.length), (-v, outline.width)];
    let reach = sides
        .map(|(out, size)| out * (size / 2.0 + by(outline.centre + out * (size / 2.0 + MARGIN))));
    from_points((0..4).map(|i| outline.centre + reach[i] + reach[(i + 1) % 4]))
}
