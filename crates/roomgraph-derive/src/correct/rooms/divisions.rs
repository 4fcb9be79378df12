//! Merges and splits rooms.

use super::editor::{EditedSpace, Outcome, Rooms};
use crate::correct::shapes;
use crate::recognise::{Obstacle, ObstacleKind};
use crate::spaces::{Origin, Space};
use roomgraph_geometry::primitives::polygon::buffer_segment;
use roomgraph_geometry::{Prism, Xy};
use roomgraph_model::dimensions::CONTACT;
use roomgraph_model::source::correction::Settings;
use std::sync::Arc;

impl Rooms<'_> {
    pub(super) fn merge(&mut self, names: &[String], set: &Settings) -> Outcome {
        let mut found: Vec<usize> = Vec::new();
        for name in names {
            let named = self.find(name)?;
            self.require_shapes(&named)?;
            found.extend(Vec::from_iter(named.into_iter().filter(|i| !found.contains(i))));
        }
        let mut whole = self.all[found[0]].clone();
        if found.len() == 1 {
            return Err(format!("it is no longer needed, as these are all {}", whole.space));
        }
        if found.iter().any(|&i| self.all[i].level != whole.level) {
            return Err("the rooms are on several levels; add @LEVEL to their names".to_owned());
        }
        let volumes = Vec::from_iter(found.iter().map(|&i| &self.all[i].space.volume));
        let walls = shapes::walls(&volumes, self.options.max_wall);
        whole.space.volume = shapes::merged(&volumes, &walls).ok_or("the rooms share no wall")?;
        let strips = Vec::from_iter(walls.iter().map(|(line, _)| {
            let bounds = whole.space.volume.bounds();
            let reach = self.options.max_wall / 2.0;
            Prism::flat(
                buffer_segment(line.lengthened(CONTACT), reach, reach),
                bounds.min.z - CONTACT,
                bounds.max.z + CONTACT,
            )
        }));
        self.clear_walls(&strips);
        for other in found[1..].iter().map(|&i| &self.all[i]) {
            let new =
                other.space.sources.iter().filter(|source| !whole.space.sources.contains(source));
            whole.space.sources.extend(Vec::from_iter(new.cloned()));
            whole.tags.extend(&other.tags);
        }
        whole.keep_kind();
        whole.set(set);
        let done = format!("{} is made of {} rooms", whole.space, found.len());
        self.disturb(&found);
        found.sort_unstable();
        self.all[found[0]] = self.tagged(whole);
        found[1..].iter().rev().for_each(|&i| _ = self.all.remove(i));
        Ok(done)
    }

    /// Takes the walls that are drawn as lines out of some strips.
    fn clear_walls(&mut self, strips: &[Prism]) {
        let is_cut = |wall: &mut Obstacle| {
            wall.kind == ObstacleKind::Wall
                && strips.iter().any(|strip| strip.bounds().intersects(wall.volume.bounds()))
        };
        for Obstacle { source, kind, volume } in
            Vec::from_iter(self.obstacles.extract_if(.., is_cut))
        {
            let rest = volume.without(strips).into_iter();
            self.obstacles.extend(rest.map(|volume| Obstacle {
                source: source.clone(),
                kind,
                volume,
            }));
        }
    }

    /// The largest part stays the room. The others take the settings, and are open to it.
    pub(super) fn split(&mut self, name: &str, lines: &[Vec<Xy>], set: &Settings) -> Outcome {
        let found = self.find(name)?;
        self.require_shapes(&found)?;
        let whole = self.all[found[0]].clone();
        let &[i] = &found[..] else {
            return Err(format!("{} is several cells; give x,y,level", whole.space));
        };
        let lines = lines.iter().map(|line| self.local(line)).collect::<Result<Vec<_>, _>>()?;
        let volumes = shapes::parts(&whole.space.volume, &lines, self.options.max_wall)
            .ok_or_else(|| format!("the line does not divide {}", whole.space))?;
        let mut parts = Vec::new();
        for (volume, number) in volumes.into_iter().zip(1..) {
            let mut part =
                EditedSpace { space: Space { volume, ..whole.space.clone() }, ..whole.clone() };
            part.keep_kind();
            if number > 1 {
                let original = &whole.space.sources[0];
                let counted = |set: &Option<String>, original: &Option<String>| match set {
                    Some(text) if number == 2 => Some(text.clone()),
                    _ => set.as_ref().or(original.as_ref()).map(|text| format!("{text}-{number}")),
                };
                let (id, name) =
                    (counted(&set.id, &original.id), counted(&set.name, &original.name));
                let number = counted(&set.number, &original.number);
                part.space.sources.truncate(1);
                part.set(&Settings { id, name, number, ..set.clone() });
                if set.id.is_none() {
                    Arc::make_mut(&mut part.space.sources[0]).has_row_id = original.has_row_id;
                }
                if let Origin::Room { room, nested_in, .. } = &mut part.space.origin {
                    *nested_in = Some(*room);
                }
            }
            parts.push(self.tagged(part));
        }
        let done = format!("{} is split into {} rooms", whole.space, parts.len());
        self.disturb(&found);
        self.splits.push(parts.iter().filter_map(|part| part.tags.last().copied()).collect());
        self.all.splice(i..=i, parts);
        Ok(done)
    }
}
