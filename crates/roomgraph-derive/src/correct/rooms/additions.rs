//! Adds rooms and doors, at the heights of the room that is nearest on their level.

use super::editor::{EditedSpace, Outcome, Rooms};
use crate::recognise::{Doorway, DoorwayKind, Leaf};
use crate::spaces::{Origin, Space};
use roomgraph_geometry::planar::repair::repair;
use roomgraph_geometry::primitives::polygon::RotatedRect;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::solid::collection;
use roomgraph_geometry::solid::overlap::overlaps;
use roomgraph_geometry::{Bounds, Polygon, Prism, Shape, Vector, Volume, Xy};
use roomgraph_model::dimensions::DOOR_HEIGHT;
use roomgraph_model::source::correction::{Correction, LEAST_AREA, Settings};
use roomgraph_model::{CellKind, Level, Role, Source};
use roomgraph_rules::names::resolver;
use std::sync::Arc;

impl Rooms<'_> {
    /// The room nearest to a point of a level. What is added there takes its heights and its building.
    pub(super) fn nearest(&self, at: Xy, level: Option<&str>) -> Result<&EditedSpace, String> {
        let found =
            resolver::on_level(level, Vec::from_iter(0..self.all.len()), &self.candidates());
        self.require_shapes(&found[..found.len().min(1)])?;
        let rooms = found.iter().map(|&i| &self.all[i]);
        // Stairs and lifts have other heights than their floor.
        let cost = |room: &&EditedSpace| {
            (if room.kind.is_vertical() { 1e6 } else { 0.0 }) - room.space.footprint().depth(at)
        };
        match (least(rooms.clone(), cost), level) {
            (Some(room), None) if rooms.clone().any(|other| other.level != room.level) => {
                Err("the building has several levels, so set one".to_owned())
            }
            (Some(room), _) => Ok(room),
            (None, _) => Err(format!("no room is on {}", Level::called(level.unwrap_or_default()))),
        }
    }

    pub(super) fn extruded(&self, plan: Polygon, model: &EditedSpace, set: &Settings) -> Volume {
        let like = &model.space.volume;
        let floor = set.elevation.unwrap_or(like.floor());
        Prism::flat(plan, floor, floor + set.height.unwrap_or(like.bounds().max.z - like.floor()))
            .into()
    }

    /// Adds a room, and cuts it out of the rooms that it is drawn over.
    pub(super) fn add(&mut self, rings: &[Vec<Xy>], entry: &Correction) -> Outcome {
        let rings = rings.iter().map(|ring| self.local(ring)).collect::<Result<_, _>>()?;
        let [plan] = <[Polygon; 1]>::try_from(repair(rings).polygons)
            .ok()
            .filter(|[plan]| plan.area() >= LEAST_AREA)
            .ok_or("its outline crosses itself, or is too small for a room in the source's unit")?;
        let model = self.nearest(plan.centre(), entry.set.level.as_deref())?;
        let space = Space {
            sources: vec![entry.source.clone()],
            kind: entry.set.role.and_then(Role::kind),
            purpose: entry.set.purpose,
            volume: self.extruded(plan, model, &entry.set),
            origin: Origin::Added,
            ..model.space.clone()
        };
        let kind = space.kind.unwrap_or(CellKind::Room);
        let new =
            EditedSpace { space, kind, level: model.level.clone(), tags: Vec::new(), is_new: true };
        let mut rests = Vec::new();
        for (i, old) in self
            .all
            .iter()
            .enumerate()
            .filter(|(_, old)| overlaps(&old.space.volume, &new.space.volume))
        {
            let mut rest = old.space.volume.without(new.space.volume.prisms());
            collection::drop_scraps(&mut rest, 0);
            if rest.is_empty() {
                return Err(format!("it is no longer needed, as {} is there", old.space));
            }
            rests.push((i, rest));
        }
        let done = format!("{} is added, of {:.1} m²", new.space, new.space.footprint().area());
        self.disturb(&self.around(new.space.volume.bounds()));
        for (i, rest) in rests.into_iter().rev() {
            let old = self.all[i].clone();
            let piece = |volume| EditedSpace {
                space: Space { volume, ..old.space.clone() },
                ..old.clone()
            };
            self.all.splice(i..=i, rest.into_iter().map(piece));
        }
        let new = self.tagged(new);
        self.all.push(new);
        Ok(done)
    }

    /// Returns the spaces around it.
    pub(super) fn add_door(
        &mut self,
        points: &[Xy],
        entry: &Correction,
    ) -> Result<Vec<usize>, String> {
        let outline = RotatedRect::around(self.local(points)?).ok_or("it has no point")?;
        let model = &self.nearest(outline.centre, entry.set.level.as_deref())?.space;
        let sill = model.volume.floor();
        let kind = if entry.set.role == Some(Role::Opening) {
            DoorwayKind::Opening
        } else {
            DoorwayKind::Door
        };
        self.doorways.push(Doorway {
            source: Arc::new(Source::new(
                entry.source.file.clone(),
                entry.source.place,
                None,
                None,
            )),
            kind,
            leaves: Box::new([Leaf { outline, sill, head: sill + DOOR_HEIGHT }]),
            drawn_along: None,
            is_plan: true,
            level: model.level.clone(),
            width: entry.set.width,
        });
        let around = self.around(Bounds::of([outline.centre.at(sill + DOOR_HEIGHT / 2.0)]));
        self.disturb(&around);
        Ok(around)
    }
}
