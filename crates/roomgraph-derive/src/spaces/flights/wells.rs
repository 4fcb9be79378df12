//! Makes the space of a flight on a floor where it stands in no room.

use super::{FILLS, Installer, LANDING_SPREAD, Landing, MARGIN, REACH, SpaceId, widened};
use roomgraph_geometry::planar::offset::buffered;
use roomgraph_geometry::primitives::polygon::{RotatedRect, from_points};
use roomgraph_geometry::solid::overlap::{common_area, overlaps};
use roomgraph_geometry::tolerance::{HEADROOM, SURVEY};
use roomgraph_geometry::{Bounds, Prism, Shape, Vector, Volume};
use roomgraph_model::Source;
use std::sync::Arc;

/// The well of another flight lies within this distance (m) of its room.
const BESIDE: f64 = 10.0;

impl Installer {
    /// Takes from a stairwell that rises through the landing's floor all that lies above it, if
    /// one can leave that by a door or into the landing's room. Its sources go before `sources`.
    pub(super) fn divide_stairwell(
        &mut self,
        outline: RotatedRect,
        landing: &Landing,
        sources: &mut Vec<Arc<Source>>,
    ) -> Option<Volume> {
        let (spaces, head) = (&self.spaces, landing.access.at(landing.height + HEADROOM));
        let around = widened(outline, |_| MARGIN);
        let is_stairwell = |&i: &SpaceId| {
            let (space, plan) = (&spaces[i], spaces[i].footprint());
            space.volume.floor() < landing.height - LANDING_SPREAD
                && space.volume.contains_point(head, SURVEY)
                && (space.is_vertical() || common_area(plan, &around) >= FILLS * plan.area())
        };
        let (room, tall) =
            (self.rooms.intersecting(Bounds::of([head])).into_iter().map(SpaceId))
                .find_map(|room| Some((room, self.with_made(room).find(is_stairwell)?)))?;
        let (whole, bounds) = (&spaces[tall].volume, spaces[tall].volume.bounds());
        let without = |low: f64, high: f64| {
            let cut = Prism::flat(from_points(bounds.widened(1.0).corners()), low, high);
            whole.without(&[cut]).into_iter().next()
        };
        let upper = without(bounds.min.z - 1.0, landing.height)?;
        let lower = without(landing.height, bounds.max.z + 1.0)?;
        let skirt = buffered(std::slice::from_ref(upper.footprint()), 2.0 * SURVEY);
        let doors = bounds.widened(REACH).with_heights(landing.height, head.z);
        if !skirt.iter().any(|plan| common_area(plan, spaces[landing.host].footprint()) > 0.0)
            && !self.door_near(doors, upper.footprint())
        {
            return None;
        }
        let own = spaces[tall].sources.iter().filter(|source| !sources.contains(source));
        *sources = own.chain(sources.iter()).cloned().collect();
        // The space that is made next may rise through further floors, and must be found there.
        self.made.entry(room).or_default().push(SpaceId(spaces.len()));
        self.spaces[tall].volume = lower;
        Some(upper)
    }

    /// The well that the flight stands in, reaching to the landing's room. Tall spaces of lower
    /// floors give way to it; it gives way to the others.
    pub(super) fn fill_well(&mut self, outline: RotatedRect, landing: &Landing) -> Option<Volume> {
        let host = &self.spaces[landing.host];
        let plan = widened(outline, |beyond| {
            if host.footprint().depth(beyond) > -MARGIN { REACH + 0.1 } else { 0.0 }
        });
        let span = host.volume.span_at(landing.access, landing.height);
        let well = Volume::from(Prism::flat(plan, landing.height, span.ceiling.z(landing.access)));
        let near = self
            .rooms
            .intersecting(well.bounds().widened(BESIDE))
            .into_iter()
            .flat_map(|room| self.with_made(SpaceId(room)));
        let spaces = &self.spaces;
        let (lower, level): (Vec<SpaceId>, Vec<SpaceId>) = near
            .filter(|&i| overlaps(&well, &spaces[i].volume))
            .partition(|&i| spaces[i].volume.floor() < landing.height - LANDING_SPREAD);
        let well = well
            .without(level.iter().flat_map(|&i| spaces[i].volume.prisms()))
            .into_iter()
            .next()?;
        let well = without_walls(&well).unwrap_or(well);
        for i in lower {
            let space = &mut self.spaces[i];
            space.volume = space.volume.without(well.prisms()).into_iter().next()?;
        }
        Some(well)
    }
}

/// The well without the strips of it that run on between rooms: those are their walls.
fn without_walls(well: &Volume) -> Option<Volume> {
    let cores = buffered(std::slice::from_ref(well.footprint()), -MARGIN / 2.0);
    let [open] = &buffered(&cores, MARGIN / 2.0)[..] else { return None };
    let has_strips = well.footprint().vertices().any(|corner| open.depth(corner) < -MARGIN / 2.0);
    has_strips.then(|| well.within(open).into_iter().next())?
}
