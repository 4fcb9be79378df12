//! Turn-by-turn directions: one step for each straight walk, and one for each change of floors.

use super::names::display_name;
use crate::walk::Network;
use itertools::Itertools;
use roomgraph_geometry::primitives::vector::{generalised, least, plan_length};
use roomgraph_geometry::{Vector, Xy, Xyz};
use roomgraph_model::answers::route::{Approach, Leg};
use roomgraph_model::{Boundary, BoundaryKind, Cell, CellKind, Fact, IndoorModel, Level, Source};
use roomgraph_rules::access::Access;

/// A sideways deviation of less than this (m), as at a jamb or a column, is not a turn.
const MAX_SWERVE: f64 = 0.9;

/// A change of heading by more than this (degrees) is a turn.
const MIN_TURN: f64 = 45.0;

/// A shorter walk than this (m) gets no step of its own.
const MIN_WALK: f64 = 0.25;

struct Guide<'a> {
    model: &'a IndoorModel,
    access: &'a Access<'a>,
    legs: &'a [Leg],
    steps: Vec<String>,
}

pub(super) fn steps(model: &IndoorModel, access: &Access, legs: &[Leg]) -> Vec<String> {
    let mut guide = Guide { model, access, legs, steps: Vec::new() };
    let (first, last) = (guide.cell(0), legs.len() - 1);
    let place =
        guide.space_from(0).map_or_else(|| display_name(first), |i| display_name(guide.cell(i)));
    let preposition = if first.kind.is_doorway() { "at the door to" } else { "in" };
    let level = signed_level(first);
    guide.steps.push(format!("Start {preposition} {place}, on {level}."));
    for i in 0..legs.len() {
        guide.approach(i);
        guide.walk(i);
    }
    guide.steps.push(match legs[last].out {
        Some(_) => "Leave the building.".to_owned(),
        None if guide.cell(last).kind.is_doorway() => "Arrive at the door.".to_owned(),
        None => format!("Arrive in {}.", display_name(guide.cell(last))),
    });
    let hours = guide.hours();
    [guide.steps, hours].concat()
}

/// The level of a cell, as the signs in the building call it.
fn signed_level(cell: &Cell) -> String {
    let label = &cell.level.label;
    let sign = cell.sources.iter().find_map(|source| source.level_signs.as_ref()?.get(label));
    Level::called(sign.map_or(label, String::as_str))
}

/// What the traveller has to know of the ways that a route crosses: those that the source does not
/// show, and those of limited use to a wheelchair.
pub(super) fn cautions(network: &Network, nodes: &[usize]) -> Vec<String> {
    let (access, mut cautions) = (&network.access, Vec::new());
    for (i, node) in nodes.iter().map(|&node| &network.nodes[node]).enumerate() {
        let (way, assumed) =
            (&access.boundaries[node.way], access.boundaries[node.way].assumptions(access.cells));
        let mut ahead = nodes[i..].iter().map(|&node| access.cells.get(network.nodes[node].cell));
        let goal = ahead.find(|cell| cell.is_none_or(|cell| !cell.kind.is_doorway())).flatten();
        let goal = goal.map_or("the outside".to_owned(), display_name);
        let has = |fact| assumed.contains(fact);
        let facts = [
            (has(Fact::Door), "is an inferred door: the source does not show it"),
            (has(Fact::Stairs), "is an inferred stair or lift: the source does not show it"),
            (has(Fact::Exit) && way.other.is_none(), "is a doubtful exit"),
            (node.is_limited, "is of limited use to a wheelchair"),
        ];
        let true_ones = facts.into_iter().filter(|(holds, _)| *holds);
        cautions.extend(true_ones.map(|(_, fact)| format!("Note: the way to {goal} {fact}.")));
    }
    cautions.into_iter().unique().collect()
}

/// The line in its straight stretches: the heading at the start and the end of each, and its length.
fn stretches(line: &[Xyz]) -> Vec<([Xy; 2], f64)> {
    let (corners, mut rest, mut all) =
        (generalised(line, MAX_SWERVE), line, Vec::<([Xy; 2], f64)>::new());
    for pair in corners.windows(2) {
        let end = 1 + rest[1..].iter().position(|point| *point == pair[1]).unwrap_or(0);
        let (heading, length) = (pair[1].xy() - pair[0].xy(), plan_length(&rest[..=end]));
        rest = &rest[end..];
        match all.last_mut().filter(|(before, _)| side(before[1], heading).is_none()) {
            Some((before, sum)) => (before[1], *sum) = (heading, *sum + length),
            None => all.push(([heading; 2], length)),
        }
    }
    all
}

/// The side that one turns to, from one heading to another.
fn side(from: Xy, to: Xy) -> Option<&'static str> {
    let angle = from.cross(to).atan2(from.dot(to)).to_degrees();
    (angle.abs() > MIN_TURN).then_some(if angle > 0.0 { "left" } else { "right" })
}

impl Guide<'_> {
    fn cell(&self, leg: usize) -> &Cell {
        &self.access.cells[self.legs[leg].cell.0]
    }

    fn out(&self, leg: usize) -> Option<&Boundary> {
        self.legs[leg].out.map(|way| &self.access.boundaries[way.0])
    }

    fn climb(&self, leg: usize) -> Option<CellKind> {
        let (Approach::Climb(kind), _) = self.legs.get(leg)?.approach? else { return None };
        Some(kind)
    }

    /// The first leg from this one on that is in no door.
    fn space_from(&self, leg: usize) -> Option<usize> {
        (leg..self.legs.len()).find(|&i| !self.cell(i).kind.is_doorway())
    }

    /// The direction in which a leg leaves through an upright boundary.
    fn heading_out(&self, leg: usize) -> Option<Xy> {
        let (way, at) = (self.out(leg)?, self.legs[leg].line.last()?.xy());
        let line = least(way.run(), |line| line.distance(at))?;
        Some(if way.cell == self.legs[leg].cell { line.outward() } else { -line.outward() })
    }

    /// Whether a leg is only a landing or a cabin, on the way up or down.
    fn is_aboard(&self, leg: usize) -> bool {
        let (before, after) = (self.climb(leg), self.climb(leg + 1));
        self.cell(leg).kind.is_vertical() && before.or(after).is_some()
            || self.cell(leg).kind == CellKind::Elevator && self.legs.len() > 1
    }

    fn approach(&mut self, i: usize) {
        let leg = &self.legs[i];
        match leg.approach {
            Some((Approach::Outdoors, count)) => {
                self.steps.push("Leave the building.".to_owned());
                let building = self.model.building_of(self.cell(i));
                let building = building.filter(|name| name.contains(char::is_alphabetic));
                let goal = building.map_or("the entrance".to_owned(), |name| {
                    format!("the entrance of {}", name.replace(char::is_control, " "))
                });
                let (heading, line) = (self.heading_out(i - 1), &leg.line[..=count]);
                self.describe_walk("Outside", heading, line, &format!(" to {goal}"), None);
            }
            // Consecutive flights are described in one step.
            Some((Approach::Climb(kind), count))
                if kind.is_vertical()
                    && (self.climb(i + 1) != Some(kind) || !self.is_aboard(i)) =>
            {
                let way = if leg.line[count].z > leg.line[0].z { "up" } else { "down" };
                // Within a shaft of several storeys, it is the cell beyond that tells the level.
                let beyond = Some(i + 1)
                    .filter(|&next| self.legs[i - 1].out.is_none() && next < self.legs.len());
                let level = signed_level(self.cell(beyond.unwrap_or(i)));
                self.steps.push(format!("Take the {} {way} to {level}.", kind.name()));
            }
            _ => {}
        }
    }

    fn walk(&mut self, i: usize) {
        if self.cell(i).kind.is_doorway() || self.is_aboard(i) {
            return;
        }
        let next = self.space_from(i + 1);
        let doors = &self.legs[i + 1..next.unwrap_or(self.legs.len())];
        let leaves = (i + 1..=next.unwrap_or(i))
            .any(|k| matches!(self.legs[k].approach, Some((Approach::Outdoors, _))));
        let is_door =
            !doors.is_empty() || self.out(i).is_some_and(|way| way.kind == BoundaryKind::Door);
        let next_name = next.filter(|_| !leaves).map(|next| display_name(self.cell(next)));
        let goal = match (self.climb(i + 1), next_name.as_deref()) {
            (Some(kind), _) if kind.is_vertical() => format!(" to the {}", kind.name()),
            (_, Some("the room")) if is_door => " to the door".to_owned(),
            (_, Some(name)) if is_door => format!(" to the door to {name}"),
            (_, Some(name)) => format!(" to {name}"),
            _ if leaves || self.legs[self.legs.len() - 1].out.is_some() => {
                " to the exit".to_owned()
            }
            _ if is_door => " to the door".to_owned(),
            _ => String::new(),
        };
        let before = i.checked_sub(1).filter(|_| self.legs[i].approach.is_none());
        let entered = before.and_then(|before| self.heading_out(before));
        let place = format!("In {}", display_name(self.cell(i)));
        // One who starts in a room faces no known way, and so has no left or right.
        let ahead =
            self.heading_out(i).filter(|_| i > 0 || stretches(self.legs[i].on_floor()).len() > 1);
        self.describe_walk(&place, entered, self.legs[i].on_floor(), &goal, ahead);
    }

    /// Adds the steps for a line. `heading` is the direction on entry, and `out` that on leaving.
    fn describe_walk(
        &mut self,
        place: &str,
        mut heading: Option<Xy>,
        line: &[Xyz],
        goal: &str,
        out: Option<Xy>,
    ) {
        let all =
            Vec::from_iter(stretches(line).into_iter().filter(|(_, length)| *length >= MIN_WALK));
        for (k, &([first, last], length)) in all.iter().enumerate() {
            let turn = heading.map(|before| side(before, first));
            let action = match (k, turn) {
                (0, None) => format!("{place}, go"),
                (0, Some(None)) => format!("{place}, go ahead"),
                (0, Some(Some(side))) => format!("{place}, turn {side} and go"),
                (_, Some(Some(side))) => format!("Turn {side} and go"),
                _ => "Go on".to_owned(),
            };
            let mut step = format!("{action} {length:.1} m");
            if k + 1 == all.len() {
                step += goal;
                match out.map(|out| side(last, out)) {
                    Some(Some(side)) => step += &format!(", on your {side}"),
                    Some(None) if goal.starts_with(" to the door") => step += ", ahead of you",
                    _ => {}
                }
            }
            self.steps.push(step + ".");
            heading = Some(last);
        }
    }

    /// With no time of travel, opening hours close nothing, but the traveller should know of them.
    fn hours(&self) -> Vec<String> {
        let mut notes = Vec::new();
        for i in (0..self.legs.len()).filter(|_| self.access.traveller.time.is_none()) {
            let hours = |sources: &[std::sync::Arc<Source>]| {
                sources.iter().find_map(|source| source.rules.as_ref()?.hours.clone())
            };
            let door = |leg: usize| {
                self.space_from(leg).map_or("the door".to_owned(), |next| {
                    format!("the door to {}", display_name(self.cell(next)))
                })
            };
            let name =
                if self.cell(i).kind.is_doorway() { door(i) } else { display_name(self.cell(i)) };
            let found = [
                (name, hours(&self.cell(i).sources)),
                (door(i + 1), self.out(i).and_then(|way| hours(&way.sources))),
            ];
            notes.extend(found.into_iter().filter_map(|(name, hours)| {
                Some(format!("Mind the hours of {name}: {}.", hours?.text.escape_debug()))
            }));
        }
        notes.dedup();
        notes
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::Plan;
    use roomgraph_geometry::xy;
    use roomgraph_model::Options;

    #[test]
    fn each_room_on_a_straight_route_gets_one_step() {
        let route = crate::route(&Plan::row().build(), "A", &["C"], &Options::default()).unwrap();
        assert_eq!(
            route.steps,
            [
                "Start in room A, on level 0.",
                "In room A, go 2.0 m to the door to room B.",
                "In room B, go ahead 4.0 m to the door to room C, ahead of you.",
                "In room C, go ahead 2.0 m.",
                "Arrive in room C."
            ]
        );
    }

    #[test]
    fn a_corner_is_a_turn_and_a_swerve_is_not() {
        let line = [(0., 0.), (4., 0.3), (8., 0.), (8., 5.)].map(|(x, y)| xy(x, y).at(0.));
        let found = stretches(&line);
        assert_eq!(Vec::from_iter(found.iter().map(|(_, length)| length.round())), [8., 5.]);
        assert_eq!(side(found[0].0[1], found[1].0[0]), Some("left"));
    }
}
