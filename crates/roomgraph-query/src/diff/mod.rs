//! Compares two models of one building, whatever the order of their features and their door models.

mod carry;
mod matching;
mod properties;
mod side;

pub use carry::carried;

use itertools::Itertools;
use properties::{Altered, Known};
use roomgraph_geometry::primitives::vector::ordered;
use roomgraph_geometry::{Segment, Vector};
use roomgraph_model::answers::difference::{Change, Difference, Mark, Plan, Room, Status};
use roomgraph_model::indoor::Provenance;
use roomgraph_model::source::correction::OUTSIDE;
use roomgraph_model::{Error, IndoorModel, Level};
use side::{MergedSpace, Side, Way, extends_beyond, sides};

pub fn diff(old: &IndoorModel, new: &IndoorModel) -> Result<Difference, Error> {
    let [before, after] = sides(old, new)?;
    let origins = matching::origins(&before.rooms, &after.rooms, matching::RENUMBERED);
    let known = [old, new].map(|model| model.provenance);
    let has_rules = !known.contains(&Provenance::Tables);
    let known = Known { has_rules, has_openings: known == [Provenance::Derived; 2] };
    let mut found = Findings { known, before: &before, after: &after, all: Difference::default() };
    found.rooms(&origins);
    found.ways(&origins);
    let mut all = found.all;
    all.plans = plans(&before, &after);
    all.changes.sort_by(|a, b| (a.status, &a.title).cmp(&(b.status, &b.title)));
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

/// The new model on each level that either model has, from the lowest up.
fn plans(before: &Side, after: &Side) -> Vec<Plan> {
    let levels = after.rooms.iter().chain(&before.rooms).map(|room| &room.cell.level);
    let levels =
        levels.unique_by(|level| &level.label).sorted_by(|a, b| a.ordinal.total_cmp(&b.ordinal));
    let plan = |Level { label, .. }: &Level| {
        let rooms =
            after.rooms.iter().filter(|room| room.cell.level.label == *label).flat_map(|room| {
                let (id, name) =
                    (room.id().map(str::to_owned), room.cell.name().map(str::to_owned));
                room.plans.iter().map(move |plan| Room {
                    id: id.clone(),
                    name: name.clone(),
                    kind: room.cell.kind,
                    plan: plan.clone(),
                })
            });
        let doors = after.doors.iter().filter(|(level, ..)| level.label == *label);
        let doors = doors.map(|(_, run, is_exit)| (run.clone(), *is_exit));
        Plan { level: label.to_string(), rooms: rooms.collect(), doors: doors.collect() }
    };
    levels.map(plan).collect()
}

fn outline(room: &MergedSpace, is_old: bool) -> Mark {
    Mark {
        level: room.cell.level.label.to_string(),
        is_old,
        outlines: room.plans.clone(),
        link: None,
    }
}

/// A line from each of its rooms to its door.
fn links(side: &Side, way: &Way, is_old: bool) -> Vec<Mark> {
    let ends = Vec::from_iter(way.rooms.into_iter().flatten());
    let halfway = || side.middle(ends[0]).lerp(side.middle(ends[ends.len() - 1]), 0.5);
    let meeting = way.at.unwrap_or_else(halfway);
    let link = |&room: &usize| {
        let (level, link) = (
            side.rooms[room].cell.level.label.to_string(),
            Segment::new(side.middle(room), meeting),
        );
        Mark { level, is_old, outlines: Vec::new(), link: Some(link) }
    };
    ends.iter().map(link).collect()
}

fn summary(altered: &[Altered]) -> String {
    altered.iter().map(|property| &property.text).join(", ")
}

struct Findings<'a> {
    known: Known,
    before: &'a Side<'a>,
    after: &'a Side<'a>,
    all: Difference,
}

impl Findings<'_> {
    fn show(&mut self, status: Status, title: String, altered: Vec<Altered>, marks: Vec<Mark>) {
        let values = altered.into_iter().map(|property| property.values).collect();
        self.all.changes.push(Change { status, title, values, marks });
    }

    fn rooms(&mut self, origins: &[Option<usize>]) {
        let Self { before, after, .. } = *self;
        let (got_out, gets_out, mut is_kept) =
            (before.gets_out(), after.gets_out(), vec![false; before.rooms.len()]);
        for (j, (room, origin)) in after.rooms.iter().zip(origins).enumerate() {
            let Some(i) = *origin else {
                self.all.cells.added.push(room.name());
                self.show(Status::Added, room.title(), Vec::new(), vec![outline(room, false)]);
                continue;
            };
            is_kept[i] = true;
            let (old, altered) = (&before.rooms[i], self.known.of_room([&before.rooms[i], room]));
            if !altered.is_empty() {
                self.all.details.push(format!("room {:?}: {}", room.name(), summary(&altered)));
                self.all.cells.changed.push(room.name());
                let has_moved = extends_beyond(old, room)
                    || extends_beyond(room, old)
                    || old.cell.level.label != room.cell.level.label;
                let marks = std::iter::once(outline(room, false))
                    .chain(has_moved.then(|| outline(old, true)));
                self.show(Status::Changed, room.title(), altered, marks.collect());
            }
            if got_out[i] && !gets_out[j] {
                self.all.cut_off.push(room.name());
                self.show(Status::CutOff, room.title(), Vec::new(), vec![outline(room, false)]);
            }
        }
        for (room, _) in before.rooms.iter().zip(is_kept).filter(|(_, is_kept)| !is_kept) {
            self.all.cells.removed.push(room.name());
            self.show(Status::Removed, room.title(), Vec::new(), vec![outline(room, true)]);
        }
    }

    fn ways(&mut self, origins: &[Option<usize>]) {
        let Self { before, after, .. } = *self;
        for (both, is_turned) in matching::ways([before, after], origins) {
            match both {
                [Some(old), Some(new)] => {
                    let altered = self.known.of_way([(before, old), (after, new)], is_turned);
                    if !altered.is_empty() {
                        let (text, old_marks) = (summary(&altered), links(before, old, true));
                        let [a, b] = self.way(after, new, Status::Changed, altered, old_marks);
                        self.all.details.push(format!("connection {a:?} - {b:?}: {text}"));
                        self.all.connections.changed.push([a, b]);
                    }
                }
                [Some(old), None] => {
                    let pair = self.way(before, old, Status::Removed, Vec::new(), Vec::new());
                    self.all.connections.removed.push(pair);
                }
                [None, Some(new)] => {
                    let pair = self.way(after, new, Status::Added, Vec::new(), Vec::new());
                    self.all.connections.added.push(pair);
                }
                [None, None] => {}
            }
        }
    }

    /// Shows it, and returns the names of its ends.
    fn way(
        &mut self,
        side: &Side,
        way: &Way,
        status: Status,
        altered: Vec<Altered>,
        old_marks: Vec<Mark>,
    ) -> [String; 2] {
        let [a, b] =
            way.rooms.map(|room| room.map_or("the outside".to_owned(), |i| side.rooms[i].title()));
        let title = format!("{} between {a} and {b}", way.connection.kind.name());
        self.show(
            status,
            title,
            altered,
            [links(side, way, status == Status::Removed), old_marks].concat(),
        );
        match ordered(way.rooms.map(|room| room.map(|i| side.rooms[i].name()))) {
            [Some(a), Some(b)] => [a, b],
            [_, room] => [room.unwrap_or_default(), OUTSIDE.to_owned()],
        }
    }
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
