//! Sets the attributes of a room, its level and its height among them.

use super::editor::{Outcome, Rooms};
use roomgraph_geometry::Shape;
use roomgraph_geometry::solid::overlap::overlaps;
use roomgraph_model::source::correction::Settings;

impl Rooms<'_> {
    pub(super) fn set(&mut self, name: &str, set: &Settings) -> Outcome {
        let found = self.find(name)?;
        let (was, mut is_changed) = (self.all[found[0]].space.to_string(), false);
        if set.level.is_some() || set.elevation.is_some() || set.height.is_some() {
            let &[i] = &found[..] else {
                return Err(format!("{was} is several cells; give x,y,level"));
            };
            self.require_shapes(&found)?;
            is_changed = self.restack(i, set)?;
        }
        found.iter().for_each(|&i| is_changed |= self.all[i].set(set));
        if is_changed
            && (set.role.is_some()
                || set.level.is_some()
                || set.elevation.is_some()
                || set.height.is_some())
        {
            self.disturb(&self.around(self.all[found[0]].space.volume.bounds()));
            self.disturb(&found);
        }
        match is_changed {
            true => Ok(format!("{was} is changed")),
            false => Err(format!("it is no longer needed, as {was} is so already")),
        }
    }

    /// Moves a room up or down, or gives it another height. Returns whether that changes it.
    fn restack(&mut self, i: usize, set: &Settings) -> Result<bool, String> {
        let (room, plan) = (&self.all[i], self.all[i].space.footprint());
        let model = set.level.as_deref().map(|level| self.nearest(plan.centre(), Some(level)));
        let model = model.transpose()?.filter(|other| other.level != room.level).unwrap_or(room);
        let (volume, old) = (self.extruded(plan.clone(), model, set), room.space.volume.bounds());
        if model.level == room.level
            && (volume.bounds().min - old.min).length() + (volume.bounds().max - old.max).length()
                < self.options.tolerance
        {
            return Ok(false);
        }
        let mut others = self.all.iter().enumerate().filter(|&(j, _)| j != i);
        if let Some((_, other)) = others.find(|(_, other)| overlaps(&volume, &other.space.volume)) {
            return Err(format!("{} would then overlap {}", room.space, other.space));
        }
        let (stated, level) = (model.space.level.clone(), model.level.clone());
        let room = &mut self.all[i];
        (room.space.volume, room.space.level, room.level) = (volume, stated, level);
        Ok(true)
    }
}
