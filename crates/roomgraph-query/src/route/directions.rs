//! Turn-by-turn directions: one step for each straight walk, and one for each change of floors.

use crate::walk::Network;
use itertools::Itertools;
use roomgraph_geometry::primitives::vector::{generalised, least, ordered, plan_length};
use roomgraph_geometry::{Vector, Xy, Xyz};
use roomgraph_model::answers::route::{Approach, Leg};
use roomgraph_model::{Boundary, BoundaryKind, Cell, CellKind, Fact, IndoorModel, Source};
use roomgraph_rules::access::Access;
use roomgraph_rules::wording::{
    MAX_SWERVE, MIN_TURN, MIN_WALK, Phrase, display_name, is_same_name, signed_level,
};
use rustc_hash::FxHashMap;

struct Guide<'a> {
    model: &'a IndoorModel,
    access: &'a Access<'a>,
    legs: &'a [Leg],
    steps: Vec<String>,
}

/// What a walk leads to: a phrase that extends its last step, with the name that it takes.
type Goal = Option<(Phrase, String)>;

pub(super) fn steps(model: &IndoorModel, access: &Access, legs: &[Leg]) -> Vec<String> {
    let mut guide = Guide { model, access, legs, steps: Vec::new() };
    let (first, last) = (guide.cell(0), legs.len() - 1);
    let place =
        guide.space_from(0).map_or_else(|| display_name(first), |i| display_name(guide.cell(i)));
    let start = if first.kind.is_doorway() { Phrase::StartAtDoor } else { Phrase::StartIn };
    guide.steps.push(start.with(&[&place, &signed_level(first)]));
    let mut next = 0;
    while next < legs.len() {
        let (from, to) = (next, guide.end_of_space(next));
        guide.approach(from);
        guide.walk(from, to);
        next = to + 1;
    }
    guide.steps.push(match legs[last].out {
        Some(_) => Phrase::Leave.with(&[]),
        None if guide.cell(last).kind.is_doorway() => Phrase::ArriveAtDoor.with(&[]),
        None => Phrase::ArriveIn.with(&[&display_name(guide.cell(last))]),
    });
    let hours = guide.hours();
    [guide.steps, hours].concat()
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
        let goal = goal.map_or(Phrase::TheOutside.with(&[]), display_name);
        let has = |fact| assumed.contains(fact);
        let facts = [
            (has(Fact::Door), Phrase::InferredDoor),
            (has(Fact::Stairs), Phrase::InferredStairs),
            (has(Fact::Exit) && way.other.is_none(), Phrase::DoubtfulExit),
            (node.is_limited, Phrase::Limited),
        ];
        let true_ones = facts.into_iter().filter(|(holds, _)| *holds);
        cautions.extend(true_ones.map(|(_, note)| note.with(&[&goal])));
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
    (angle.abs() > MIN_TURN)
        .then_some(if angle > 0.0 { Phrase::Left } else { Phrase::Right }.text())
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

    /// The last of the legs from this one on that a walker takes for one space: those of the same name,
    /// with only open passages between them.
    fn end_of_space(&self, first: usize) -> usize {
        let is_walked = |leg: usize| !self.cell(leg).kind.is_doorway() && !self.is_aboard(leg);
        let (name, mut last) = (display_name(self.cell(first)), first);
        for next in (first + 1..self.legs.len()).take_while(|_| is_walked(first)) {
            let is_open = self.out(next - 1).is_some_and(|way| way.kind != BoundaryKind::Door);
            match self.cell(next).kind {
                _ if !is_open || self.legs[next].approach.is_some() => break,
                CellKind::Opening => {}
                _ if is_walked(next) && is_same_name(&name, &display_name(self.cell(next))) => {
                    last = next
                }
                _ => break,
            }
        }
        last
    }

    fn approach(&mut self, i: usize) {
        let leg = &self.legs[i];
        match leg.approach {
            Some((Approach::Outdoors, count)) => self.walk_outdoors(i, &leg.line[..=count]),
            // Consecutive flights are described in one step.
            Some((Approach::Climb(kind), count))
                if kind.is_vertical()
                    && (self.climb(i + 1) != Some(kind) || !self.is_aboard(i)) =>
            {
                let take = if leg.line[count].z > leg.line[0].z {
                    Phrase::TakeUp
                } else {
                    Phrase::TakeDown
                };
                // Within a shaft of several storeys, it is the cell beyond that tells the level.
                let beyond = Some(i + 1)
                    .filter(|&next| self.legs[i - 1].out.is_none() && next < self.legs.len());
                let level = signed_level(self.cell(beyond.unwrap_or(i)));
                self.steps.push(take.with(&[kind.name(), &level]));
            }
            _ => {}
        }
    }

    /// The parts of a line outdoors, each with the name of its street if that has one.
    fn streets<'l>(&self, line: &'l [Xyz]) -> Vec<(Option<String>, &'l [Xyz])> {
        let (outdoors, mut names) = (&self.model.outdoors, FxHashMap::default());
        for path in &outdoors.paths {
            let ends = ordered(path.ends.map(|end| outdoors.points[end].key()));
            names.extend(path.source.name.as_deref().map(|name| (ends, name)));
        }
        let name =
            |leg: &[Xyz]| names.get(&ordered([leg[0].xy().key(), leg[1].xy().key()])).copied();
        let (names, mut start) = (Vec::from_iter(line.windows(2).map(name)), 0);
        let part = |same: &[Option<&str>]| {
            start += same.len();
            (
                same[0].map(|name| name.replace(char::is_control, " ")),
                &line[start - same.len()..=start],
            )
        };
        let parts = names.chunk_by(|a, b| a == b).map(part);
        parts.filter(|(_, part)| plan_length(part) >= MIN_WALK).collect()
    }

    /// Describes the way from the exit before a leg to the entrance that it starts at.
    fn walk_outdoors(&mut self, i: usize, line: &[Xyz]) {
        self.steps.push(Phrase::Leave.with(&[]));
        let building = self.model.building_of(self.cell(i));
        let entrance = match building.filter(|name| name.contains(char::is_alphabetic)) {
            Some(name) => (Phrase::ToEntranceOf, name.replace(char::is_control, " ")),
            None => (Phrase::ToEntrance, String::new()),
        };
        let (parts, mut heading) = (self.streets(line), self.heading_out(i - 1));
        for (k, (street, part)) in parts.iter().enumerate() {
            let goal = (k + 1 == parts.len()).then(|| entrance.clone());
            let place = street
                .as_deref()
                .map_or(Phrase::Outside.with(&[]), |name| Phrase::OnStreet.with(&[name]));
            heading = self.describe_walk(&place, street.as_deref(), heading, part, goal, None);
        }
    }

    /// What the walk that ends with a leg leads to. It is never the name of the space that one is in.
    fn goal(&self, i: usize) -> Goal {
        let (next, here) = (self.space_from(i + 1), display_name(self.cell(i)));
        let doors = &self.legs[i + 1..next.unwrap_or(self.legs.len())];
        let leaves = (i + 1..=next.unwrap_or(i))
            .any(|k| matches!(self.legs[k].approach, Some((Approach::Outdoors, _))));
        let is_door =
            !doors.is_empty() || self.out(i).is_some_and(|way| way.kind == BoundaryKind::Door);
        let unnamed = |phrase| Some((phrase, String::new()));
        match (
            self.climb(i + 1),
            next.filter(|_| !leaves).map(|next| display_name(self.cell(next))),
        ) {
            (Some(kind), _) if kind.is_vertical() => (!is_same_name(&here, kind.name()))
                .then(|| (Phrase::ToFlight, kind.name().to_owned())),
            (_, Some(name)) if is_same_name(&here, &name) || is_door && name == "the room" => {
                unnamed(Phrase::ToDoor).filter(|_| is_door)
            }
            (_, Some(name)) => {
                Some((if is_door { Phrase::ToDoorOf } else { Phrase::ToPlace }, name))
            }
            _ if leaves || self.legs[self.legs.len() - 1].out.is_some() => unnamed(Phrase::ToExit),
            _ => unnamed(Phrase::ToDoor).filter(|_| is_door),
        }
    }

    /// Describes the walk along some legs that lie in one space.
    fn walk(&mut self, first: usize, last: usize) {
        if self.cell(first).kind.is_doorway() || self.is_aboard(first) {
            return;
        }
        let line =
            self.legs[first..=last].iter().flat_map(Leg::on_floor).copied().dedup().collect_vec();
        let before = first.checked_sub(1).filter(|_| self.legs[first].approach.is_none());
        let entered = before.and_then(|before| self.heading_out(before));
        let place = Phrase::Inside.with(&[&display_name(self.cell(first))]);
        // One who starts in a room faces no known way, and so has no left or right.
        let ahead = self.heading_out(last).filter(|_| first > 0 || stretches(&line).len() > 1);
        self.describe_walk(&place, None, entered, &line, self.goal(last), ahead);
    }

    /// Adds the steps for a line, and returns the direction at its end. `heading` is the direction on
    /// entry, and `out` that on leaving.
    fn describe_walk(
        &mut self,
        place: &str,
        street: Option<&str>,
        mut heading: Option<Xy>,
        line: &[Xyz],
        goal: Goal,
        out: Option<Xy>,
    ) -> Option<Xy> {
        let all =
            Vec::from_iter(stretches(line).into_iter().filter(|(_, length)| *length >= MIN_WALK));
        for (k, &([first, last], length)) in all.iter().enumerate() {
            let (turn, metres) =
                (heading.map(|before| side(before, first)), &format!("{length:.1}"));
            let mut step = match (k, turn, street) {
                (0, None, _) => Phrase::Go.with(&[place, metres]),
                (0, Some(None), _) => Phrase::GoAhead.with(&[place, metres]),
                (0, Some(Some(side)), Some(street)) => {
                    Phrase::TurnOnto.with(&[side, street, metres])
                }
                (0, Some(Some(side)), None) => Phrase::Turn.with(&[place, side, metres]),
                (_, Some(Some(side)), _) => Phrase::ThenTurn.with(&[side, metres]),
                _ => Phrase::GoOn.with(&[metres]),
            };
            if let Some((phrase, name)) = goal.as_ref().filter(|_| k + 1 == all.len()) {
                step = phrase.with(&[&step, name]);
                let is_door = matches!(phrase, Phrase::ToDoor | Phrase::ToDoorOf);
                match out.map(|out| side(last, out)) {
                    Some(Some(side)) => step = Phrase::OnSide.with(&[&step, side]),
                    Some(None) if is_door => step = Phrase::Ahead.with(&[&step]),
                    _ => {}
                }
            }
            self.steps.push(step + ".");
            heading = Some(last);
        }
        heading
    }

    /// With no time of travel, opening hours close nothing, but the traveller should know of them.
    fn hours(&self) -> Vec<String> {
        let mut notes = Vec::new();
        for i in (0..self.legs.len()).filter(|_| self.access.traveller.time.is_none()) {
            let hours = |sources: &[std::sync::Arc<Source>]| {
                sources.iter().find_map(|source| source.rules.as_ref()?.hours.clone())
            };
            let door = |leg: usize| {
                self.space_from(leg).map_or(Phrase::TheDoor.with(&[]), |next| {
                    Phrase::TheDoorOf.with(&[&display_name(self.cell(next))])
                })
            };
            let name =
                if self.cell(i).kind.is_doorway() { door(i) } else { display_name(self.cell(i)) };
            let found = [
                (name, hours(&self.cell(i).sources)),
                (door(i + 1), self.out(i).and_then(|way| hours(&way.sources))),
            ];
            notes.extend(found.into_iter().filter_map(|(name, hours)| {
                Some(Phrase::Hours.with(&[&name, &hours?.text.escape_debug().to_string()]))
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
