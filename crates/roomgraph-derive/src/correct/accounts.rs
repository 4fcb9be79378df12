//! Completes the report on each entry with the entry in words, and with its place on the plan.

use itertools::Itertools;
use roomgraph_geometry::{Bounds, Vector, Xy};
use roomgraph_model::source::correction::{Between, Correction, Fix};
use roomgraph_model::{Diagnostic, IndoorModel, Place};
use roomgraph_rules::names::resolver::{self, Candidate, Extent};
use rustc_hash::FxHashMap;

struct Directory<'a> {
    model: &'a IndoorModel,
    /// The cells, and then the passable boundaries.
    candidates: Vec<Candidate<'a>>,
}

pub(crate) fn describe(model: &IndoorModel, entries: &[Correction], notes: &mut [Diagnostic]) {
    if entries.is_empty() {
        return;
    }
    let directory = Directory::of(model);
    let by_line =
        FxHashMap::from_iter(entries.iter().filter_map(|entry| match entry.source.place {
            Place::Line(line) => Some(((&*entry.source.file, line), entry)),
            _ => None,
        }));
    for note in notes.iter_mut().filter(|note| note.entry.is_some()) {
        let Some(&entry) =
            note.file.as_deref().zip(note.line).and_then(|place| by_line.get(&place))
        else {
            continue;
        };
        note.entry = Some(directory.in_words(entry));
        if let Some((at, level)) = directory.place(entry) {
            let on_level = resolver::on_level(
                level.as_deref(),
                Vec::from_iter(0..model.undivided().0.len()),
                &directory.candidates,
            );
            let cell = on_level.first().map(|&i| &model.undivided().0[i]);
            note.position = Some(at.at(cell.map_or(0.0, |cell| cell.volume.floor())).to_array());
            note.level = cell.map(|cell| cell.level.label.to_string());
        }
    }
}

impl<'a> Directory<'a> {
    fn of(model: &'a IndoorModel) -> Self {
        let (cells, boundaries) = model.undivided();
        let rooms = cells.iter().map(|cell| (&cell.sources, cell, Extent::Floor(cell.footprint())));
        let doors = boundaries
            .iter()
            .filter(|way| way.kind.is_passable() && way.thick_door(cells).is_none());
        let doors =
            doors.map(|way| (&way.sources, &cells[way.cell], Extent::Lines(way.run().to_vec())));
        let candidates = rooms.chain(doors).map(|(sources, cell, extent)| Candidate {
            sources,
            level: Some(cell.level.clone()),
            extent,
            building: model.building_of(cell),
        });
        Self { model, candidates: candidates.collect() }
    }

    fn find(&self, name: &str) -> Option<&Candidate<'a>> {
        let found = resolver::matches(name, &self.candidates, &self.model.frame);
        found.first().map(|&i| &self.candidates[i])
    }

    /// A point is not looked up, as another room may lie there by now.
    fn called(&self, name: &str, entry: &Correction) -> String {
        let was = entry.was.iter().find(|(known, _)| known == name);
        let former = was.and_then(|(_, room)| room.as_ref()?.name.as_deref());
        let is_point = name.starts_with('@') || resolver::parse_point(name).is_some();
        let source = (!is_point).then(|| self.find(name)?.sources.first()).flatten();
        match (former, source) {
            (Some(name), _) => format!("{name:?}"),
            (_, Some(source)) => source.to_string(),
            _ if is_point => format!("the one at {}", name.trim_start_matches('@')),
            _ => format!("{name:?}"),
        }
    }

    fn in_words(&self, entry: &Correction) -> String {
        let called = |name: &String| self.called(name, entry);
        let pair = |Between { room, other, .. }: &Between| {
            format!(
                "{} and {}",
                called(room),
                other.as_ref().map_or("the outside".to_owned(), called)
            )
        };
        let action = match &entry.fix {
            Fix::Room(name) => format!("Change a room, {}", called(name)),
            Fix::Door(name) => format!("Change a door, {}", called(name)),
            Fix::Remove(name) => format!("Remove {}", called(name)),
            Fix::Move(name, _) => format!("Move a door, {}", called(name)),
            Fix::Connect(ends, None) => format!("Connect {}", pair(ends)),
            Fix::Connect(ends, Some(kind)) => format!("Connect {} by {}", pair(ends), kind.name()),
            Fix::Disconnect(ends) => format!("Disconnect {}", pair(ends)),
            Fix::Merge(names) => format!("Merge {}", names.iter().map(called).join(" and ")),
            Fix::Split(name, _) => format!("Split {}", called(name)),
            Fix::AddRoom(_) => "Add a room".to_owned(),
            Fix::AddDoor(_) => "Add a door".to_owned(),
            Fix::InferDoors => "Infer the missing doors".to_owned(),
        };
        if entry.set_text.is_empty() { action } else { format!("{action}: {}", entry.set_text) }
    }

    /// The point that an entry states, or else the place of what it names; and the label of the level.
    fn place(&self, entry: &Correction) -> Option<(Xy, Option<String>)> {
        let (names, points) = match &entry.fix {
            Fix::Room(name) | Fix::Door(name) | Fix::Remove(name) => (vec![name], Vec::new()),
            Fix::Move(name, to) => (vec![name], vec![*to]),
            Fix::Connect(ends, _) | Fix::Disconnect(ends) => {
                (std::iter::once(&ends.room).chain(&ends.other).collect(), Vec::from_iter(ends.at))
            }
            Fix::Merge(names) => (names.iter().collect(), Vec::new()),
            Fix::Split(name, lines) => (vec![name], lines.concat()),
            Fix::AddRoom(rings) => (Vec::new(), rings.concat()),
            Fix::AddDoor(points) => (Vec::new(), points.clone()),
            Fix::InferDoors => return None,
        };
        let frame = &self.model.frame;
        let named = |name: &String| match resolver::point_in(name, frame) {
            Some((at, level)) => Some((at, level.map(str::to_owned))),
            None => {
                let Candidate { extent, level, .. } = self.find(name)?;
                let at = match extent {
                    Extent::Floor(plan) => roomgraph_geometry::planar::interior::inner_point(plan),
                    Extent::Lines(lines) => lines.first()?.middle(),
                };
                Some((at, level.as_ref().map(|level| level.label.to_string())))
            }
        };
        let named = names.into_iter().chain(entry.was.iter().map(|(name, _)| name)).find_map(named);
        let drawn = Bounds::flat(
            points.into_iter().filter_map(|point| resolver::from_source(point, frame).ok()),
        );
        match drawn.is_empty() {
            true => named,
            false => Some((
                drawn.centre().xy(),
                named.map_or(entry.set.level.clone(), |(_, level)| level),
            )),
        }
    }
}
