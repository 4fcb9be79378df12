//! Compares two models of one building, whatever the order of their features and their door models.

mod carry;
mod matching;
mod side;

pub use carry::carried;

use roomgraph_geometry::primitives::vector::ordered;
use roomgraph_geometry::{Segment, Vector};
use roomgraph_model::answers::difference::{Difference, Plan, Status};
use roomgraph_model::indoor::{ConnectionKind, Flow, Provenance};
use roomgraph_model::source::correction::OUTSIDE;
use roomgraph_model::source::rules::{Restriction, Rules, Wheelchair};
use roomgraph_model::{Error, IndoorModel, Level, Source};
use side::{MergedSpace, Side, Way, extends_beyond, sides};
use std::sync::Arc;

/// A door has changed if it moves, or its width changes, by more than these distances (m). Its
/// position depends on the door model: on the face of a wall or in its middle.
const DOOR_SLACK: f64 = 0.3;
const WIDTH_SLACK: f64 = 0.05;

pub fn diff(old: &IndoorModel, new: &IndoorModel) -> Result<Difference, Error> {
    let [before, after] = sides(old, new)?;
    let origins = matching::origins(&before.rooms, &after.rooms, matching::RENUMBERED);
    let known = [old, new].map(|model| model.provenance);
    let has_rules = !known.contains(&Provenance::Tables);
    let has_openings = known == [Provenance::Derived; 2];
    let mut found = Findings { has_rules, has_openings, ..Findings::default() };
    found.rooms(&before, &after, &origins);
    found.ways(&before, &after, &origins);
    found.plans.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut all = found.all;
    all.plans = found.plans.into_iter().map(|(_, plan)| plan).collect();
    let (cells, ways) = (&mut all.cells, &mut all.connections);
    cells.added.sort();
    cells.removed.sort();
    cells.changed.sort();
    ways.added.sort();
    ways.removed.sort();
    ways.changed.sort();
    all.cut_off.sort();
    all.details.sort();
    Ok(all)
}

#[derive(Default)]
struct Findings {
    /// Whether both models record access rules, and whether both distinguish doors from openings.
    has_rules: bool,
    has_openings: bool,
    all: Difference,
    /// Each with the number of its level.
    plans: Vec<(f64, Plan)>,
}

impl Findings {
    fn plan(&mut self, level: &Level) -> &mut Plan {
        let known = self.plans.iter().position(|(_, plan)| *plan.level == *level.label);
        let i = known.unwrap_or_else(|| {
            let plan = Plan { level: level.label.to_string(), ..Plan::default() };
            self.plans.push((level.ordinal, plan));
            self.plans.len() - 1
        });
        &mut self.plans[i].1
    }

    fn draw(&mut self, room: &MergedSpace, status: Status) {
        let shapes = room.plans.iter().map(|plan| (status, room.name(), plan.clone()));
        self.plan(&room.cell.level).rooms.extend(shapes);
    }

    fn rooms(&mut self, before: &Side, after: &Side, origins: &[Option<usize>]) {
        let (got_out, gets_out, mut is_kept) =
            (before.gets_out(), after.gets_out(), vec![false; before.rooms.len()]);
        for (j, (room, origin)) in after.rooms.iter().zip(origins).enumerate() {
            let Some(i) = *origin else {
                self.all.cells.added.push(room.name());
                self.draw(room, Status::Added);
                continue;
            };
            is_kept[i] = true;
            let (changes, mut status) =
                (of_room([&before.rooms[i], room], self.has_rules), Status::Same);
            if !changes.is_empty() {
                self.all.details.push(format!("room {:?}: {}", room.name(), changes.join(", ")));
                self.all.cells.changed.push(room.name());
                status = Status::Changed;
            }
            if got_out[i] && !gets_out[j] {
                self.all.cut_off.push(room.name());
                status = Status::CutOff;
            }
            self.draw(room, status);
        }
        for (room, _) in before.rooms.iter().zip(is_kept).filter(|(_, is_kept)| !is_kept) {
            self.all.cells.removed.push(room.name());
            self.draw(room, Status::Removed);
        }
    }

    fn ways(&mut self, before: &Side, after: &Side, origins: &[Option<usize>]) {
        for (both, is_turned) in matching::ways([before, after], origins) {
            match both {
                [Some(old), Some(new)] => {
                    let changes = of_way([old, new], is_turned, self);
                    if !changes.is_empty() {
                        let [a, b] = self.way(after, new, Status::Changed);
                        let detail = format!("connection {a:?} - {b:?}: {}", changes.join(", "));
                        self.all.details.push(detail);
                        self.all.connections.changed.push([a, b]);
                    }
                }
                [Some(old), None] => {
                    let pair = self.way(before, old, Status::Removed);
                    self.all.connections.removed.push(pair);
                }
                [None, Some(new)] => {
                    let pair = self.way(after, new, Status::Added);
                    self.all.connections.added.push(pair);
                }
                [None, None] => {}
            }
        }
    }

    /// Draws it, and returns the names of its ends.
    fn way(&mut self, side: &Side, way: &Way, status: Status) -> [String; 2] {
        let ends = Vec::from_iter(way.rooms.into_iter().flatten());
        let halfway = || side.middle(ends[0]).lerp(side.middle(ends[ends.len() - 1]), 0.5);
        let meeting = way.at.unwrap_or_else(halfway);
        for &room in &ends {
            let line = Segment::new(side.middle(room), meeting);
            self.plan(&side.rooms[room].cell.level).connections.push((status, line));
        }
        match ordered(way.rooms.map(|room| room.map(|i| side.rooms[i].name()))) {
            [Some(a), Some(b)] => [a, b],
            [_, room] => [room.unwrap_or_default(), OUTSIDE.to_owned()],
        }
    }
}

/// Who may pass, and when.
fn access(sources: &[Arc<Source>]) -> (bool, bool, bool, Option<String>) {
    let none = Rules::default();
    let rules = sources.first().and_then(|source| source.rules.as_deref()).unwrap_or(&none);
    (
        rules.restriction.is_partial(),
        rules.restriction == Restriction::Closed,
        rules.wheelchair == Some(Wheelchair::No),
        rules.hours.as_ref().map(|hours| hours.text.clone()),
    )
}

fn of_room(rooms @ [old, new]: [&MergedSpace; 2], has_rules: bool) -> Vec<String> {
    let mut changes = Vec::new();
    let mut compare = |what: &str, [a, b]: [Option<&str>; 2]| {
        let [a, b] = [a, b].map(Option::unwrap_or_default);
        changes.extend((a != b).then(|| format!("{what} {a:?} is now {b:?}")));
    };
    if let ids @ [Some(_), Some(_)] = rooms.map(MergedSpace::id) {
        compare("id", ids);
    }
    compare("name", rooms.map(|room| room.cell.name()));
    compare("type", rooms.map(|room| Some(room.cell.kind.name())));
    compare("level", rooms.map(|room| Some(&*room.cell.level.label)));
    // Not every output holds the number.
    if let numbers @ [Some(_), Some(_)] = rooms.map(|room| room.source()?.number.as_deref()) {
        compare("number", numbers);
    }
    if has_rules && access(&old.cell.sources) != access(&new.cell.sources) {
        changes.push("who may enter".to_owned());
    }
    if extends_beyond(old, new) || extends_beyond(new, old) {
        changes.push(format!("redrawn, from {:.1} to {:.1} m²", old.area(), new.area()));
    }
    changes
}

/// `is_turned` says that the two name their rooms in opposite orders.
fn of_way([old, new]: [&Way; 2], is_turned: bool, known: &Findings) -> Vec<String> {
    let (a, b) = (old.connection, new.connection);
    let flow = match b.flow {
        Flow::Forward if is_turned => Flow::Backward,
        Flow::Backward if is_turned => Flow::Forward,
        flow => flow,
    };
    let widths = old.width.zip(new.width).filter(|(a, b)| (a - b).abs() > WIDTH_SLACK);
    let has_moved = old.at.zip(new.at).is_some_and(|(a, b)| a.distance(b) > DOOR_SLACK);
    let is_level = |kind| matches!(kind, ConnectionKind::Door | ConnectionKind::Passage);
    let changes = [
        (a.kind != b.kind && (known.has_openings || !(is_level(a.kind) && is_level(b.kind))))
            .then(|| format!("{} is now {}", a.kind.name(), b.kind.name())),
        has_moved.then(|| "its door has moved".to_owned()),
        widths.map(|(a, b)| format!("width {a:.2} is now {b:.2} m")),
        (a.flow != flow && (known.has_rules || a.other.is_some()))
            .then(|| "its direction".to_owned()),
        (known.has_rules && access(&a.sources) != access(&b.sources))
            .then(|| "who may pass".to_owned()),
    ];
    changes.into_iter().flatten().collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::Plan;

    #[test]
    fn a_removed_door_cuts_off_the_room_behind_it() {
        let rooms = || {
            Plan::default()
                .room("A", [0., 0., 4., 4.])
                .room("B", [4., 0., 8., 4.])
                .door("east", 8., 2.)
        };
        let found = diff(&rooms().door("ab", 4., 2.).build(), &rooms().build()).unwrap();
        assert_eq!(found.connections.removed, [["A", "B"]]);
        assert_eq!(found.cut_off, ["A"]);
    }

    #[test]
    fn a_model_does_not_differ_from_itself() {
        assert!(diff(&Plan::row().build(), &Plan::row().build()).unwrap().is_empty());
    }
}
