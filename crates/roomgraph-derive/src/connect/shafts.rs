//! Reports lift shafts that are interrupted and continue on a higher floor.

use super::connections::{Way, Well};
use super::vertical::leads;
use crate::classify::TypedSpace;
use crate::shared::spatial_index::SpatialIndex;
use crate::spaces::SpaceId;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::{Bounds, Shape};
use roomgraph_model::{CellKind, Code, Diagnostic, Level};

/// One shaft is drawn no further than this (m) off from floor to floor.
const DRIFT: f64 = 1.0;

/// The next floor is more than this (m) higher.
const NEXT_FLOOR: f64 = 1.2;

/// A lift that leads no higher is broken off if one that leads no lower stands over it.
pub(super) fn breaks(spaces: &[TypedSpace], ways: &[Way<Well>]) -> Vec<Diagnostic> {
    let lifts = (0..spaces.len()).map(SpaceId).filter(|&id| spaces[id].kind == CellKind::Elevator);
    let (leads_up, leads_down) = leads(ways, spaces.len());
    let feet = Vec::from_iter(lifts.clone().filter(|&id| !leads_down[id]).map(|id| &spaces[id]));
    let feet = SpatialIndex::new(feet, |lift| lift.footprint().bounds());
    let report = |lower: &TypedSpace| {
        let centre = lower.footprint().centre();
        let near = feet.near(Bounds::flat([centre]).widened(DRIFT)).copied();
        let over = near.filter(|upper| {
            upper.volume.floor() > lower.volume.floor() + NEXT_FLOOR
                && upper.footprint().depth(centre) > -DRIFT
        });
        let upper = least(over, |upper| upper.volume.floor())?;
        let [from, to] = [lower, upper].map(|lift| Level::called(&lift.level.label));
        let message =
            format!("{lower} breaks off on {from}, and is not joined to {upper} over it on {to}");
        Some(lower.note(Code::ShaftBroken, message))
    };
    lifts.filter(|&id| !leads_up[id]).filter_map(|id| report(&spaces[id])).collect()
}
