//! Connects and disconnects rooms.

use super::apertures::NEAR;
use super::link::{Link, Location, with_settings};
use super::links::Links;
use super::rooms::Outcome;
use crate::connect::{Frontage, Well};
use crate::shared::doubts::About;
use crate::spaces::SpaceId;
use roomgraph_geometry::contacts::contact::Contact;
use roomgraph_geometry::planar::interior::inner_point;
use roomgraph_geometry::planar::offset::buffered;
use roomgraph_geometry::primitives::chain;
use roomgraph_geometry::primitives::polygon::rectangle;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::solid::overlap::common;
use roomgraph_geometry::tolerance::HEADROOM;
use roomgraph_geometry::{Polygon, Shape, Xy};
use roomgraph_model::dimensions::{CONTACT, DOOR_WIDTH};
use roomgraph_model::indoor::{ConnectionKind, Evidence};
use roomgraph_model::source::correction::{Between, Correction};
use roomgraph_model::{Assumed, CellKind, Connection, Fact};
use roomgraph_rules::names::resolver::from_source;

/// The side (m) of the hole in the floor for a stair or lift that has no room of its own.
const HATCH: f64 = 1.2;

impl Links<'_> {
    /// The positions of the links between two sets of spaces, or from one to the outside. With `at`,
    /// only those within `reach` of that point, and those between floors.
    fn existing(
        &self,
        from: &[SpaceId],
        to: Option<&[SpaceId]>,
        at: Option<Xy>,
        reach: f64,
    ) -> Vec<usize> {
        let joins = |way: &Connection<SpaceId>| match (way.other, to) {
            (Some(other), Some(to)) => {
                from.contains(&way.space) && to.contains(&other)
                    || to.contains(&way.space) && from.contains(&other)
            }
            (None, None) => from.contains(&way.space),
            _ => false,
        };
        let is_near = |link: &Link| {
            let has_lines = matches!(link.location, Location::Door(_) | Location::Passage(_));
            at.is_none_or(|at| {
                !has_lines || link.lines().iter().any(|line| line.distance(at) <= reach)
            })
        };
        let is_found = |link: &Link| !link.is_rejected && joins(&link.connection) && is_near(link);
        (0..self.all.len()).filter(|&i| is_found(&self.all[i])).collect()
    }

    /// Leaves the parts of a split room open to each other wherever they touch, unless a door joins them.
    pub(super) fn open_cuts(&mut self, parts: &[Vec<SpaceId>]) {
        let part = |id: SpaceId| {
            parts.iter().position(|part| part.contains(&id) && self.spaces[id].kind.is_space())
        };
        let (adjacency, tolerance) = (&self.contacts.adjacency, self.options.tolerance);
        let is_cut = |contact: &Contact| {
            let [a, b] = self.contacts.spaces(contact).map(part);
            contact.gap() <= tolerance && a.zip(b).is_some_and(|(a, b)| a != b)
        };
        for (pair, contacts) in adjacency.pairs(is_cut) {
            let (pair @ [a, b], mut has_door) = (pair.map(SpaceId), false);
            for i in self.existing(&[a], Some(&[b]), None, 0.0).into_iter().rev() {
                match self.all[i].location {
                    Location::Passage(_) => _ = self.remove(i),
                    _ => has_door = true,
                }
            }
            let lines = contacts
                .iter()
                .filter(|_| !has_door)
                .map(|contact| contact.face(&adjacency.sides, a.0).0);
            for line in chain::chains(&Vec::from_iter(lines), 2.0 * tolerance) {
                let connection = Connection::new(pair, ConnectionKind::Passage, Evidence::Touching);
                self.all.push(Link::new(
                    connection,
                    Location::Passage(Frontage { line, access: None }),
                ));
            }
        }
    }

    pub(super) fn disconnect(&mut self, rooms: &[Vec<SpaceId>], ends: &Between) -> Outcome {
        let at = ends.at.map(|at| from_source(at, self.frame)).transpose()?;
        let found = self.existing(&rooms[0], ends.other.as_ref().map(|_| &rooms[1][..]), at, NEAR);
        let removed = Vec::from_iter(found.into_iter().rev().map(|i| self.remove(i)));
        match removed.is_empty() {
            true if at.is_some() => Err("no way joins them at that point".to_owned()),
            true => Err("it is no longer needed, as no way joins them".to_owned()),
            false => Ok(format!("removed: {}", removed.join("; "))),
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
        let mut named = from.iter().chain(to.into_iter().flatten()).map(|&id| &self.spaces[id]);
        if let Some(space) = named.find(|space| !space.kind.is_space()) {
            return Err(format!("{space} has no floor"));
        }
        let at = ends.at.map(|at| from_source(at, self.frame)).transpose()?;
        let width = entry.set.width.unwrap_or(DOOR_WIDTH);
        if let Some(&i) = self.existing(from, to, at, width / 2.0).first() {
            return self.confirm(i);
        }
        let (space, other, kind, location) = self.place(from, to, at, width, by)?;
        let assumed = Assumed::when(matches!(location, Location::Door(_)), Fact::Width);
        let plain = Connection::new([space; 2], kind, Evidence::Stated);
        let connection =
            Connection { other, sources: vec![entry.source.clone()], assumed, ..plain };
        let into = rooms.get(1 + usize::from(to.is_some()));
        let link = Link::new(with_settings(connection, entry, into)?, location);
        for id in link.connection.spaces().filter(|_| matches!(kind, ConnectionKind::Vertical(_))) {
            let stairs = About::UnusedStairs(self.spaces[id].volume.inner_point());
            self.doubts.settle(|about| *about == stairs);
        }
        // An inferred door only stood in for the real one.
        for i in self.existing(from, to, None, 0.0).into_iter().rev() {
            let Connection { evidence, assumed, .. } = self.all[i].connection;
            if kind == ConnectionKind::Door
                && evidence == Evidence::Inferred
                && assumed.contains(Fact::Door)
            {
                self.remove(i);
            }
        }
        let added = format!("{} is added", link.describe(self.spaces));
        self.all.push(link);
        Ok(added)
    }

    /// The two spaces, the kind and the location of a new connection.
    fn place(
        &self,
        from: &[SpaceId],
        to: Option<&[SpaceId]>,
        at: Option<Xy>,
        width: f64,
        by: Option<CellKind>,
    ) -> Result<(SpaceId, Option<SpaceId>, ConnectionKind, Location), String> {
        let (first, last) = (from[0], to.map(|to| to[0]));
        let ends = [first, last.unwrap_or(first)].map(|id| &self.spaces[id].volume);
        let there = if at.is_some() { " at that point" } else { "" };
        match to {
            None if by.is_some() => Err("an exit takes no `by`".to_owned()),
            _ if ends.iter().any(|volume| volume.is_mark()) => {
                if from.len() > 1 || to.is_some_and(|to| to.len() > 1) {
                    return Err("a name stands for several cells; give x,y,level".to_owned());
                }
                let kind = last.map_or(ConnectionKind::Exit, |_| {
                    by.map_or(ConnectionKind::Passage, ConnectionKind::Vertical)
                });
                let at = (ends[0].inner_point() + ends[1].inner_point()) * 0.5;
                Ok((first, last, kind, Location::Logical { at, index: None }))
            }
            None if from.iter().any(|&id| self.spaces[id].level != self.spaces[first].level) => {
                Err("the room is on several levels; add @LEVEL to its name".to_owned())
            }
            None => {
                let (id, aperture) = self
                    .outwards(from, at, width)
                    .ok_or(format!("the room has no outer wall{there}"))?;
                Ok((id, None, ConnectionKind::Exit, Location::Door(aperture)))
            }
            Some(to) => {
                if let Some(([a, b], aperture)) =
                    self.between([from, to], at, width).filter(|_| by.is_none())
                {
                    return Ok((a, Some(b), ConnectionKind::Door, Location::Door(aperture)));
                }
                let apart =
                    format!("the rooms share no wall{there}, and neither lies over the other");
                let (pair @ [lower, upper], well) = self.stacked([from, to], at).ok_or(apart)?;
                let flight =
                    pair.into_iter().map(|id| self.spaces[id].kind).find(|kind| kind.is_vertical());
                let kind = ConnectionKind::Vertical(by.or(flight).unwrap_or(CellKind::Stairs));
                Ok((lower, Some(upper), kind, Location::Vertical(well)))
            }
        }
    }

    /// A connection that exists already is no longer a guess.
    fn confirm(&mut self, i: usize) -> Outcome {
        let link = &mut self.all[i];
        let before = link.connection.assumed;
        link.connection.assumed = before - (Fact::Door | Fact::Exit | Fact::Stairs);
        let way = link.describe(self.spaces);
        match self.doubts.settle_way(link.point(self.spaces)) || link.connection.assumed != before {
            true => Ok(format!("{way} is confirmed")),
            false => Err(format!("it is no longer needed, as there is {way}")),
        }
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
