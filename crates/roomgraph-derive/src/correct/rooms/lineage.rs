//! What each space has become through merges, splits and removals, and what follows for the doors,
//! flights and stated connections that refer to it.

use super::editor::{Rooms, Tag};
use crate::connect::Well;
use crate::correct::link::{Link, Location};
use crate::spaces::{Origin, Run, SpaceId};
use crate::topology::Door;
use roomgraph_geometry::primitives::chain;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::solid::overlap::common_area;
use roomgraph_geometry::tolerance::SURVEY;
use roomgraph_geometry::{Polygon, Segment, Shape, Vector, Xy};
use roomgraph_model::Connection;
use roomgraph_model::dimensions::{CONTACT, STOOP};
use roomgraph_model::indoor::{ConnectionKind, Flow};

pub(super) struct Lineage<'a> {
    rooms: &'a Rooms<'a>,
    /// For each tag, the spaces that carry it.
    heirs: Vec<Vec<SpaceId>>,
    added: Vec<SpaceId>,
}

impl<'a> Lineage<'a> {
    pub fn of(rooms: &'a Rooms<'a>) -> Self {
        let (mut heirs, mut added) = (vec![Vec::new(); rooms.fingerprints.len()], Vec::new());
        for (i, room) in rooms.all.iter().enumerate() {
            room.tags.iter().for_each(|tag| heirs[tag.0].push(SpaceId(i)));
            added.extend(matches!(room.space.origin, Origin::Added).then_some(SpaceId(i)));
        }
        Self { rooms, heirs, added }
    }

    /// The spaces that those with these tags have become, in ascending order.
    pub fn heirs(&self, tags: &[Tag]) -> Vec<SpaceId> {
        let all =
            std::collections::BTreeSet::from_iter(tags.iter().flat_map(|tag| &self.heirs[tag.0]));
        all.into_iter().copied().collect()
    }

    fn footprint(&self, id: SpaceId) -> &Polygon {
        self.rooms.all[id].space.footprint()
    }

    /// Of the heirs of an uncorrected space, the one nearest to a point.
    fn heir_at(&self, old: SpaceId, at: Xy) -> Option<SpaceId> {
        least(self.heirs[old].iter().copied(), |&id| -self.footprint(id).depth(at))
    }

    /// Whether a door has lost a room, or now has one room on both sides.
    pub fn is_orphan(&self, door: &Door) -> bool {
        let at = door.aperture.sill().xy();
        let (near, far) =
            (self.heir_at(door.space, at), door.other().map(|other| self.heir_at(other, at)));
        near.is_none() || far == Some(None) || far == Some(near)
    }

    /// The heirs of a lower and an upper space that share most of a well, or else of each other.
    fn stacked(&self, old: [SpaceId; 2], well: Option<&Polygon>) -> Option<[SpaceId; 2]> {
        let [lower, upper] = old.map(|id| &self.heirs[id]);
        let pairs = lower.iter().flat_map(|a| upper.iter().map(move |b| [*a, *b]));
        least(pairs, |pair| match (well, pair.map(|id| self.footprint(id))) {
            (Some(well), [a, b]) => -common_area(well, a) - common_area(well, b),
            (None, [a, b]) => -common_area(a, b),
        })
    }

    pub fn run(&self, run: Run) -> Option<Run> {
        Some(Run { spaces: self.stacked(run.spaces, run.within.as_ref())?, ..run })
    }

    /// The origin of a corrected space. A flight whose room is gone stands by itself.
    pub fn origin(&self, i: usize) -> Origin {
        match self.rooms.all[i].space.origin {
            Origin::Flight { host, access } => {
                match self.heir_at(host, access).filter(|host| host.0 < i) {
                    Some(host) => Origin::Flight { host, access },
                    None => Origin::Added,
                }
            }
            other => other,
        }
    }

    /// The added room that lies outside the face of a door, no further than `reach`, and the gap to it.
    fn added_at(&self, face: Segment, height: f64, reach: f64) -> Option<(SpaceId, f64)> {
        let mut gaps =
            self.added.iter().map(|&id| (id, (-self.footprint(id).depth(face.middle())).max(0.0)));
        gaps.find(|&(id, gap)| {
            let inside = face.middle() + face.outward() * (gap + CONTACT);
            gap <= reach + SURVEY
                && self.rooms.all[id].space.volume.contains_point(inside.at(height), 0.0)
        })
    }

    /// A stated link between the spaces that now lie on its two sides. A door that has lost a room is
    /// rejected; any other link that has is dropped, as is one that now lies within a room.
    /// An added room takes the doors in its walls.
    pub fn link(&self, Link { mut connection, mut location, .. }: Link) -> Option<Link> {
        let Connection { space, other, .. } = connection;
        let heir = |old: Option<SpaceId>, at: Xy| self.heir_at(old?, at);
        let ends = match &mut location {
            Location::Door(aperture) => {
                let [near, far] = aperture.faces;
                let height = aperture.sill().z + STOOP;
                let reach = if other.is_none() { self.rooms.options.max_wall } else { 0.0 };
                let [before, behind] = [(near.reversed(), 0.0), (far, reach)]
                    .map(|(face, reach)| self.added_at(face, height, reach));
                if let Some((_, gap)) = behind.filter(|&(_, gap)| gap > SURVEY) {
                    aperture.faces[1] =
                        Segment::new(far.a + far.outward() * gap, far.b + far.outward() * gap);
                    aperture.is_flush = false;
                }
                let side = |added: Option<(SpaceId, f64)>, old, face: Segment| {
                    added.map(|(id, _)| id).or_else(|| heir(old, face.middle()))
                };
                [side(before, Some(space), near), side(behind, other, far)]
            }
            Location::Passage(frontage) => {
                [Some(space), other].map(|old| heir(old, chain::halfway(&frontage.line)))
            }
            Location::Vertical(Well::Shared) => self.stacked([space, other?], None)?.map(Some),
            Location::Vertical(Well::Within(well) | Well::Lapped(well)) => {
                self.stacked([space, other?], Some(well))?.map(Some)
            }
            Location::Logical { at, .. } => [Some(space), other].map(|old| heir(old, at.xy())),
        };
        let is_rejected = other.is_some() && ends.contains(&None);
        (connection.space, connection.other) = match (ends, &mut location) {
            ([a, b], _) if a == b => return None,
            ([Some(a), b], Location::Door(_)) => (a, b),
            ([None, Some(b)], Location::Door(aperture)) => {
                aperture.faces = [aperture.faces[1].reversed(), aperture.faces[0].reversed()];
                connection.flow = Flow::Both;
                (b, None)
            }
            ([a, b], _) => (a.filter(|_| !is_rejected)?, b),
        };
        connection.kind = match (connection.kind, connection.other) {
            (_, None) => ConnectionKind::Exit,
            (ConnectionKind::Exit, _) => ConnectionKind::Door,
            (kind, _) => kind,
        };
        Some(Link { connection, location, is_rejected: is_rejected || ends[0].is_none() })
    }
}
