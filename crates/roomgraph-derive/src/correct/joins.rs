//! Connects and disconnects rooms.

use super::apertures::NEAR;
use super::doors::take_on;
use super::{Outcome, Ways};
use crate::connect::{Frontage, Way, Well};
use crate::spaces::SpaceId;
use roomgraph_geometry::contacts::contact::Contact;
use roomgraph_geometry::planar::interior::inner_point;
use roomgraph_geometry::planar::offset::buffered;
use roomgraph_geometry::primitives::chain;
use roomgraph_geometry::primitives::polygon::rectangle;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::solid::overlap::common;
use roomgraph_geometry::tolerance::HEADROOM;
use roomgraph_geometry::{Polygon, Segment, Shape, Vector, Xy};
use roomgraph_model::dimensions::{CONTACT, DOOR_WIDTH};
use roomgraph_model::indoor::{ConnectionKind, Evidence};
use roomgraph_model::source::correction::{Between, Correction};
use roomgraph_model::{Assumed, CellKind, Connection, Fact};

/// The side (m) of the hole in the floor for a stair or lift that has no room of its own.
const HATCH: f64 = 1.2;

/// The ways between two rooms, by their positions.
struct Existing {
    doors: Vec<usize>,
    passages: Vec<usize>,
    vertical: Vec<usize>,
}

impl Ways<'_> {
    /// With `at`, only those that are there.
    fn existing(
        &self,
        from: &[SpaceId],
        to: Option<&[SpaceId]>,
        at: Option<Xy>,
        reach: f64,
    ) -> Existing {
        let joins = |way: &Connection<SpaceId>| match (way.other, to) {
            (Some(other), Some(to)) => {
                from.contains(&way.space) && to.contains(&other)
                    || to.contains(&way.space) && from.contains(&other)
            }
            (None, None) => from.contains(&way.space),
            _ => false,
        };
        let is_at = |lines: &[Segment]| {
            at.is_none_or(|at| lines.iter().any(|line| line.distance(at) <= reach))
        };
        fn those<P>(ways: &[Way<P>], test: impl Fn(&Way<P>) -> bool) -> Vec<usize> {
            (0..ways.len()).filter(|&i| test(&ways[i])).collect()
        }
        Existing {
            doors: those(&self.all.doors, |way| joins(&way.connection) && is_at(&way.place.faces)),
            passages: those(&self.all.passages, |way| {
                joins(&way.connection) && is_at(&way.place.line)
            }),
            vertical: those(&self.all.vertical, |way| joins(&way.connection)),
        }
    }

    /// Leaves the parts of a room open to each other wherever they touch, unless a door joins them.
    pub(super) fn keep_open(&mut self, parts: &[Vec<SpaceId>]) {
        let part = |id: SpaceId| {
            parts.iter().position(|own| own.contains(&id) && self.spaces[id].kind.is_space())
        };
        let (adjacency, tolerance) = (&self.contacts.adjacency, self.options.tolerance);
        let is_cut = |contact: &Contact| {
            let [a, b] = self.contacts.spaces(contact).map(part);
            contact.gap() <= tolerance && a.zip(b).is_some_and(|(a, b)| a != b)
        };
        for (pair, contacts) in adjacency.pairs(is_cut) {
            let pair @ [a, b] = pair.map(SpaceId);
            let found = self.existing(&[a], Some(&[b]), None, 0.0);
            found.passages.into_iter().rev().for_each(|i| _ = self.close(i));
            let lines = contacts.iter().filter(|_| found.doors.is_empty());
            let lines = Vec::from_iter(lines.map(|contact| contact.face(&adjacency.sides, a.0).0));
            for line in chain::chains(&lines, 2.0 * tolerance) {
                let connection = Connection::new(pair, ConnectionKind::Passage, Evidence::Touching);
                self.all.passages.push(Way { connection, place: Frontage { line, access: None } });
            }
        }
    }

    /// Each line goes to the parts of the two rooms that lie at it.
    pub(super) fn reopen(
        &mut self,
        rooms @ [from, to]: [&[SpaceId]; 2],
        lines: &[Vec<Segment>],
    ) -> String {
        let found = self.existing(from, Some(to), None, 0.0);
        found.passages.into_iter().rev().for_each(|i| _ = self.close(i));
        for line in lines {
            let at = chain::halfway(line);
            let nearest = |all: &[SpaceId]| {
                least(all.iter().copied(), |&id| -self.spaces[id].footprint().depth(at))
            };
            if let [Some(a), Some(b)] = rooms.map(nearest)
                && a != b
            {
                let connection =
                    Connection::new([a, b], ConnectionKind::Passage, Evidence::Touching);
                self.all
                    .passages
                    .push(Way { connection, place: Frontage { line: line.clone(), access: None } });
            }
        }
        format!("open passages: {}", lines.len())
    }

    pub(super) fn disconnect(&mut self, rooms: &[Vec<SpaceId>], ends: &Between) -> Outcome {
        let at = ends.at.map(|at| self.names.local(at)).transpose()?;
        let Existing { doors, passages, vertical } =
            self.existing(&rooms[0], ends.other.as_ref().map(|_| &rooms[1][..]), at, NEAR);
        let mut gone = Vec::new();
        for i in doors.into_iter().rev() {
            let way = self.all.doors.remove(i);
            self.settle(way.place.sill());
            gone.push(self.describe(&way.connection));
        }
        gone.extend(passages.into_iter().rev().map(|i| self.close(i)));
        for i in vertical.into_iter().rev() {
            let way = self.all.vertical.remove(i).connection;
            self.settle(self.spaces[way.space].volume.inner_point());
            gone.push(self.describe(&way));
        }
        match gone.is_empty() {
            true if at.is_some() => Err("no way joins them at that point".to_owned()),
            true => Err("it is no longer needed, as no way joins them".to_owned()),
            false => Ok(format!("removed: {}", gone.join("; "))),
        }
    }

    pub(super) fn connect(
        &mut self,
        rooms: &[Vec<SpaceId>],
        ends: &Between,
        by: Option<CellKind>,
        entry: &Correction,
    ) -> Outcome {
        let (from, to) = (&rooms[0][..], ends.other.as_ref().map(|_| &rooms[1][..]));
        let into = rooms.get(1 + usize::from(to.is_some()));
        if let Some(&id) = from
            .iter()
            .chain(to.into_iter().flatten())
            .find(|id| !self.spaces[**id].kind.is_space())
        {
            return Err(format!("{} has no floor", self.spaces[id]));
        }
        let (at, width) = (
            ends.at.map(|at| self.names.local(at)).transpose()?,
            entry.set.width.unwrap_or(DOOR_WIDTH),
        );
        if let Some(outcome) = self.confirm(self.existing(from, to, at, width / 2.0)) {
            return outcome;
        }
        let made = |space, other, kind| {
            let plain = Connection::new([space; 2], kind, Evidence::Stated);
            let assumed = Assumed::when(!matches!(kind, ConnectionKind::Vertical(_)), Fact::Width);
            let mut way =
                Connection { other, sources: vec![entry.source.clone()], assumed, ..plain };
            take_on(&mut way, &entry.set, into).map(|()| way)
        };
        let there = if at.is_some() { " at that point" } else { "" };
        let (connection, place) = match (
            to,
            to.filter(|_| by.is_none()).and_then(|to| self.between([from, to], at, width)),
        ) {
            (_, Some(([a, b], place))) => (made(a, Some(b), ConnectionKind::Door)?, place),
            (None, _) if by.is_some() => return Err("an exit takes no `by`".to_owned()),
            (None, _)
                if from.iter().any(|&id| self.spaces[id].level != self.spaces[from[0]].level) =>
            {
                return Err("the room is on several levels; add @LEVEL to its name".to_owned());
            }
            (None, _) => {
                let (id, place) = self
                    .outwards(from, at, width)
                    .ok_or(format!("the room has no outer wall{there}"))?;
                (made(id, None, ConnectionKind::Exit)?, place)
            }
            (Some(to), None) => {
                let ([lower, upper], place) = self.stacked([from, to], at).ok_or(format!(
                    "the rooms share no wall{there}, and neither lies over the other"
                ))?;
                let own = [lower, upper]
                    .map(|id| self.spaces[id].kind)
                    .into_iter()
                    .find(|kind| kind.is_vertical());
                let kind = ConnectionKind::Vertical(by.or(own).unwrap_or(CellKind::Stairs));
                let connection = made(lower, Some(upper), kind)?;
                let done = format!("{} is added", self.describe(&connection));
                let is_about = |note: &roomgraph_model::Diagnostic, id: SpaceId| {
                    note.position == Some(self.spaces[id].volume.inner_point().to_array())
                };
                self.notes.retain(|note| {
                    note.code != roomgraph_model::Code::StairsUnused
                        || !(is_about(note, lower) || is_about(note, upper))
                });
                self.all.vertical.push(Way { connection, place });
                return Ok(done);
            }
        };
        let done = format!("{} is added", self.describe(&connection));
        self.all.doors.push(Way { connection, place });
        Ok(done)
    }

    /// A way that is there already is no longer in doubt. Nothing if there is none.
    fn confirm(&mut self, Existing { doors, passages, vertical }: Existing) -> Option<Outcome> {
        let confirmed = Fact::Door | Fact::Exit | Fact::Stairs;
        if let Some(&i) = doors.first() {
            let way = &mut self.all.doors[i].connection;
            way.assumed = way.assumed - confirmed;
        } else if let Some(&i) = vertical.first() {
            let way = &mut self.all.vertical[i].connection;
            way.assumed = way.assumed - confirmed;
        }
        let floor = |way: &Connection<SpaceId>| &self.spaces[way.space].volume;
        let doors = doors
            .iter()
            .map(|&i| &self.all.doors[i])
            .map(|way| (&way.connection, way.place.sill()));
        let passages = passages.iter().map(|&i| &self.all.passages[i]).map(|way| {
            (&way.connection, chain::halfway(&way.place.line).at(floor(&way.connection).floor()))
        });
        let vertical = vertical
            .iter()
            .map(|&i| &self.all.vertical[i].connection)
            .map(|way| (way, floor(way).inner_point()));
        let (way, at) = doors.chain(passages).chain(vertical).next()?;
        let way = self.describe(way);
        Some(match self.settle(at) {
            true => Ok(format!("{way} is confirmed")),
            false => Err(format!("it is no longer needed, as there is {way}")),
        })
    }

    /// The lower and the upper of the two spaces that are nearest in height, and the hole between them.
    fn stacked(&self, [from, to]: [&[SpaceId]; 2], at: Option<Xy>) -> Option<([SpaceId; 2], Well)> {
        let rise =
            |[a, b]: &[SpaceId; 2]| self.spaces[*b].volume.floor() - self.spaces[*a].volume.floor();
        let pairs = from.iter().flat_map(|&a| to.iter().flat_map(move |&b| [[a, b], [b, a]]));
        let pair = least(pairs.filter(|pair| rise(pair) >= HEADROOM / 2.0), rise)?;
        let [lower, upper] = pair.map(|id| &self.spaces[id]);
        let best = |plans: Vec<Polygon>| {
            let plans = plans.into_iter().filter(|plan| {
                plan.mean_width() > CONTACT && at.is_none_or(|at| plan.depth(at) > -NEAR)
            });
            least(plans, |plan| -plan.area())
        };
        let Some(shared) = best(common(lower.footprint(), upper.footprint())) else {
            let reach = buffered(std::slice::from_ref(lower.footprint()), Well::LAP);
            return Some((pair, Well::Lapped(best(common(reach.first()?, upper.footprint()))?)));
        };
        if at.is_none() && (lower.kind.is_vertical() || upper.kind.is_vertical()) {
            return Some((pair, Well::Shared));
        }
        let Xy { x, y } =
            at.filter(|&at| shared.contains_point(at)).unwrap_or_else(|| inner_point(&shared));
        let half = HATCH / 2.0;
        Some((pair, Well::Within(rectangle(x - half, y - half, x + half, y + half))))
    }
}
