//! Makes the space of a flight on a floor where it stands in a stair well and not in a room.

use super::placer::{FILLS, FlightPlacer, LANDING_SPREAD, Landing, MARGIN, REACH, widened};
use crate::spaces::space::SpaceId;
use crate::spaces::split::split_at_height;
use roomgraph_geometry::planar::offset::buffered;
use roomgraph_geometry::primitives::polygon::RotatedRect;
use roomgraph_geometry::solid::overlap::{common_area, overlaps};
use roomgraph_geometry::tolerance::{HEADROOM, SURVEY};
use roomgraph_geometry::{Bounds, Prism, Shape, Vector, Volume};
use roomgraph_model::Source;
use std::sync::Arc;

/// The well of another flight lies within this distance (m) of its room.
const BESIDE: f64 = 10.0;

impl FlightPlacer {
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
        let bounds = spaces[tall].volume.bounds();
        let [lower, upper] = split_at_height(&spaces[tall].volume, landing.height)?;
        let skirt = buffered(std::slice::from_ref(upper.footprint()), 2.0 * SURVEY);
        let doors = bounds.widened(REACH).with_heights(landing.height, head.z);
        if !skirt.iter().any(|plan| common_area(plan, spaces[landing.host].footprint()) > 0.0)
            && !self.door_near(doors, upper.footprint())
        {
            return None;
        }
        let inherited = spaces[tall].sources.iter().filter(|source| !sources.contains(source));
        *sources = inherited.chain(sources.iter()).cloned().collect();
        // The space that is made next may rise through further floors, and must be found there.
        self.made.entry(room).or_default().push(SpaceId(spaces.len()));
        self.spaces[tall].volume = lower;
        Some(upper)
    }

    /// The well that the flight stands in, extended to the room of the landing. It is subtracted
    /// from tall spaces of lower floors, and all other spaces are subtracted from it.
    pub(super) fn fill_well(&mut self, outline: RotatedRect, landing: &Landing) -> Option<Volume> {
        let host = &self.spaces[landing.host];
        let plan = widened(outline, |beyond| {
            if host.footprint().depth(beyond) > -MARGIN { REACH + 0.1 } else { 0.0 }
        });
        let span = host.volume.span_at(landing.access, landing.height);
        let well = Volume::from(Prism::flat(plan, landing.height, span.ceiling.z(landing.access)));
        let near = self.spaces_near(well.bounds().widened(BESIDE));
        let spaces = &self.spaces;
        let (lower, level): (Vec<SpaceId>, Vec<SpaceId>) = near
            .filter(|&i| overlaps(&well, &spaces[i].volume))
            .partition(|&i| spaces[i].volume.floor() < landing.height - LANDING_SPREAD);
        let cuts = level.iter().flat_map(|&i| spaces[i].volume.prisms());
        let well = well.without(cuts).into_iter().next()?;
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
