//! Builds the aperture of a door from its best fit: its faces, its heights and its reveals.

use super::door::{Aperture, Door, Side};
use super::wall_fit::{Crossing, CrossingGroup, DoorLocator, Fit, POINT, SLACK, SPLIT_LEVEL, Wall};
use crate::recognise::DoorwayKind;
use roomgraph_geometry::primitives::plane::Span;
use roomgraph_geometry::tolerance::{SURVEY, WELD};
use roomgraph_geometry::{Segment, Xy};
use roomgraph_model::dimensions::{DOOR_WIDTH, PASSAGE, STOOP};

/// A door that starts less than this (m) above its floor is taken down to that.
const HIGHEST_SILL: f64 = 0.6;

impl DoorLocator<'_> {
    /// The door in place; several if it is so wide that it opens into several rooms.
    pub fn doors(&self) -> Result<Vec<Door>, String> {
        let Self { doorway, leaf, .. } = self;
        if leaf.head - leaf.sill < STOOP / 2.0 {
            return Err(format!("it is only {:.2} m high", leaf.head - leaf.sill));
        }
        let width = doorway.width.filter(|width| *width >= POINT);
        let fit = self.best_fit(width).ok_or("no room's wall is near it")?;
        // A mere point is one door, though it lies where three rooms meet.
        let has_width = leaf.outline.length >= POINT || width.is_some();
        let is_further = |group: &&CrossingGroup| {
            has_width && group.length() >= 1.4 * PASSAGE && group.0[0].far.is_some()
        };
        let further = fit.groups[1..].iter().filter(is_further);
        let further: Vec<Door> = further.filter_map(|group| self.door(&fit, group).ok()).collect();
        match self.door(&fit, &fit.groups[0]) {
            Err(cause) if further.is_empty() => Err(cause),
            first => Ok(first.into_iter().chain(further).collect()),
        }
    }

    fn door(&self, fit: &Fit, group: &CrossingGroup) -> Result<Door, String> {
        let doorway = self.doorway;
        let Crossing { near, far, stretch: longest, .. } = group.0[0];
        let middle = (longest.0 + longest.1) / 2.0;
        let (room, other) = (near.owner, far.map(|wall| wall.owner));
        if other == Some(room) {
            return Err(format!("both its sides are in {}", self.spaces[room]));
        }
        let mut spaces = std::iter::once(room).chain(other).map(|id| &self.spaces[id]);
        if let Some(space) = spaces.find(|space| !space.has_floor()) {
            return Err(format!("it opens into {space}"));
        }
        let mut stretch = group.stretch();
        // How far the room's other walls across the door stand behind `wall`.
        let setback = |wall: Wall, side: fn(&Crossing) -> Option<Wall>| {
            let others = group.0.iter().filter_map(|c| Some((c.stretch, side(c)?)));
            let behind =
                others.flat_map(|((a, b), w)| [a, b].map(|x| (wall.y(x) - w.y(x)) * wall.out()));
            behind.filter(|&setback| setback > WELD).fold(0.0, f64::max).min(SLACK)
        };
        let mut setbacks =
            [setback(near, |c| Some(c.near)), setback(far.unwrap_or(near), |c| c.far)];
        let mut has_reveal = false;
        if doorway.kind != DoorwayKind::Closure && self.walled[self.spaces[room].site] > 0.25 {
            for (wall, setback) in [Some(near), far].into_iter().flatten().zip(&mut setbacks) {
                if let Some(depth) = self.reveal(fit, &wall) {
                    (*setback, stretch, has_reveal) = (depth, wall.reach(), true);
                }
            }
        }
        let ends = if near.is_leaving() { [stretch.1, stretch.0] } else { [stretch.0, stretch.1] };
        let face = |y: &dyn Fn(f64) -> f64| {
            Segment::new(fit.pose.world(ends[0], y(ends[0])), fit.pose.world(ends[1], y(ends[1])))
        };
        let inner = face(&|x| near.y(x) - near.out() * setbacks[0]);
        let outer = match far {
            Some(far) => face(&|x| far.y(x) - far.out() * setbacks[1]),
            None => {
                let depth = fit.pose.depth / 2.0 - near.y(0.0) * near.out();
                face(&|x| near.y(x) + near.out() * depth.clamp(0.0, self.options.max_wall))
            }
        };
        let span = self.span([near, far.unwrap_or(near)], inner.middle())?;
        let is_flush = !has_reveal
            && far.is_some_and(|far| far.y(middle) - near.y(middle) <= self.options.tolerance);
        Ok(Door {
            sources: vec![doorway.source.clone()],
            kind: doorway.kind,
            space: room,
            behind: other.map_or(Side::OpenAir, Side::Space),
            aperture: Aperture { faces: [inner, outer], span, has_reveal, is_flush },
            width: doorway.width.filter(|width| *width >= POINT),
            has_default_width: fit.pose.width.is_none() && !has_reveal,
            heading: None,
        })
    }

    /// How deep a room reaches into the doorway: `wall` is about as wide as the door, and on both
    /// sides of it the room's wall stands further back.
    fn reveal(&self, fit: &Fit, wall: &Wall) -> Option<f64> {
        let (from, to) = wall.reach();
        let widths =
            fit.pose.width.map_or(PASSAGE..=2.5 * DOOR_WIDTH, |width| width - 0.2..=width + 0.4);
        let depth = |x: f64| {
            let same = fit.walls.iter().filter(|w| w.owner == wall.owner && w.out() == wall.out());
            let beside = same.filter(|w| w.reach().0 < x && x < w.reach().1);
            let depths = beside.map(|w| (wall.y(x) - w.y(x)) * wall.out());
            depths.filter(|depth| (SURVEY..=self.options.max_wall).contains(depth)).reduce(f64::min)
        };
        widths.contains(&(to - from)).then(|| Some(depth(from - 0.03)?.min(depth(to + 0.03)?)))?
    }

    /// The door's heights, within those of its rooms.
    fn span(&self, walls: [Wall; 2], at: Xy) -> Result<Span, String> {
        let Self { doorway, leaf, .. } = self;
        let [a, b] = walls.map(|wall| self.sides.all[wall.side].span);
        let (floor, ceiling) = a.common(b, at).heights(at);
        let has_stairs = walls.iter().any(|wall| self.spaces[wall.owner].is_vertical());
        let drop = leaf.sill.max(floor) - a.floor.z(at).min(b.floor.z(at));
        if doorway.kind == DoorwayKind::Closure && drop > SPLIT_LEVEL && !has_stairs {
            return Err("it is far above a floor".to_owned());
        }
        let is_plan = doorway.is_plan;
        let sill = if is_plan || leaf.sill < floor + HIGHEST_SILL { floor } else { leaf.sill };
        let head = if is_plan { sill + leaf.head - leaf.sill } else { leaf.head }.min(ceiling);
        if head - sill < STOOP / 2.0 {
            return Err("the spaces on its two sides are at different heights".to_owned());
        }
        Ok(Span::flat(sill, head))
    }
}
