//! Decides which doors with one space are exits. This is the only place where that is done, for
//! every format.
//!
//! An exit opens onto free ground. The evidence is weighed in this order: rooms that close the
//! place in; a statement that the door is an entrance, or that it is none; the level; the names of
//! the door, its room and the place before it; railings; the floor's outline; the doors and rooms
//! over it. A porch that is drawn as a room gets an exit at its open side.
//!
//! It reports each door that it drops, and each exit that it doubts. It changes no space and no
//! ground.

use super::Way;
use super::stacked_doors::{self, Above};
use crate::classify::{Ground, TypedSpace};
use crate::recognise::{Barriers, DoorwayKind, Surroundings};
use crate::shared::doubts::{About, Doubts};
use crate::spaces::SpaceId;
use crate::topology::{Aperture, Door, Side};
use roomgraph_geometry::Xyz;
use roomgraph_geometry::primitives::plane::Span;
use roomgraph_geometry::primitives::vector::{least, legs};
use roomgraph_geometry::solid::collection;
use roomgraph_geometry::{Bounds, BoxIndex, Segment, Shape, Vector, Xy};
use roomgraph_model::dimensions::{DOOR_HEIGHT, DOOR_WIDTH};
use roomgraph_model::indoor::{ConnectionKind, Evidence};
use roomgraph_model::report::remedy::{Remedy, Subject};
use roomgraph_model::source::building::Entry;
use roomgraph_model::source::feature_source::rules_of;
use roomgraph_model::{CellKind, Fact};
use roomgraph_model::{Code, Connection, Diagnostic, Source};
use roomgraph_rules::lexicon::room_names::{self, Outdoor};
use roomgraph_rules::lexicon::vocabulary;
use std::sync::{Arc, OnceLock};

/// One stands this far (m) before a door to look round.
const DOORSTEP: f64 = 0.6;

/// The label of the place before a door, and its railing, are within these distances (m).
const LABEL_REACH: f64 = 4.5;
const RAILING_REACH: f64 = 10.0;

/// One tries to walk away in every direction ahead, this many degrees apart.
const FAN: usize = 6;

/// A doorstep that is further than this (m) inside its floor's outline is indoors.
const INDOORS: f64 = 2.0;

/// No entrance hall is smaller than this (m²).
const CLOSET: f64 = 1.5;

/// The open side of a porch has nothing before it for this far (m).
const OPEN_GROUND: f64 = 30.0;

pub(super) struct Outside<'a> {
    spaces: &'a [TypedSpace],
    grounds: &'a [Ground],
    surroundings: &'a Surroundings,
    barriers: &'a Barriers,
    /// Most buildings never ask.
    index: OnceLock<BoxIndex>,
}

enum Verdict {
    Sure,
    Doubtful(String),
    NoExit(String),
    /// The source says so, by a property or a name, and so the result is not in doubt.
    StatedNoExit(&'static str),
}

fn outdoor(source: &Source) -> Option<Outdoor> {
    room_names::outdoor(source.name.as_deref()?)
}

fn is_lift_door(door: &Door) -> bool {
    let mut names = door.sources.iter().filter_map(|source| source.name.as_deref());
    names.any(|name| vocabulary::kind(name) == Some(CellKind::Elevator))
}

impl<'a> Outside<'a> {
    pub fn new(
        spaces: &'a [TypedSpace],
        grounds: &'a [Ground],
        surroundings: &'a Surroundings,
        barriers: &'a Barriers,
    ) -> Self {
        Self { spaces, grounds, surroundings, barriers, index: OnceLock::new() }
    }

    /// Keeps the doors with two spaces and the exits, and reports the others. Also gives the sills of
    /// the doubtful exits.
    pub fn keep_real(&self, mut doors: Vec<Door>, doubts: &mut Doubts) -> (Vec<Door>, Vec<Xyz>) {
        let (mut verdicts, mut doubtful) = (self.judge_all(&doors).into_iter(), Vec::new());
        doors.retain(|door| {
            let (space, source) = (&self.spaces[door.space], &door.sources[0]);
            let sill = door.aperture.sill();
            let rejected = |cause: &str| format!("has no second room, and is no exit: {cause}");
            let (code, verdict, is_guess) = match verdicts.next() {
                None | Some(Verdict::Sure) => return true,
                Some(Verdict::Doubtful(cause)) => {
                    doubtful.push(sill);
                    (Code::ExitDoubtful, format!("is taken for an exit, but {cause}"), true)
                }
                Some(Verdict::NoExit(cause)) => (Code::DoorNotExit, rejected(&cause), true),
                Some(Verdict::StatedNoExit(cause)) => (Code::DoorNotExit, rejected(cause), false),
            };
            if door.kind != DoorwayKind::Closure {
                let note = Diagnostic::new(code, format!("door {source} of {space} {verdict}"))
                    .about(source);
                let subject = Subject::new(source, sill.xy(), Some(&space.level.label));
                let note = note.settled_by(Remedy::Exit(subject, code == Code::DoorNotExit));
                let ground = self.grounds[space.site];
                let is_on_ground =
                    ground.reaches(sill.z) && !ground.is_over(sill.z) || space.level.ordinal == 0.0;
                let about = match code {
                    Code::DoorNotExit => {
                        About::RejectedDoor(sill, source.clone(), space.level.clone())
                    }
                    _ => About::Way(sill),
                };
                doubts.add(
                    about,
                    note.doubting(is_guess && is_on_ground)
                        .on_level(Some(&space.level.label))
                        .at(sill),
                );
            }
            code == Code::ExitDoubtful
        });
        (doors, doubtful)
    }

    /// Each door by itself, and then the exits that no source states by what stands over them.
    fn judge_all(&self, doors: &[Door]) -> Vec<Verdict> {
        let mut verdicts = Vec::from_iter(doors.iter().map(|door| self.judge(door)));
        let above = stacked_doors::above(doors, self.spaces);
        let exits = (0..doors.len())
            .filter(|&i| doors[i].other().is_none() && matches!(verdicts[i], Verdict::Sure));
        let (exits, mut has_plain_exit) = (Vec::from_iter(exits), vec![false; self.grounds.len()]);
        let is_stated = |i: usize| doors[i].kind == DoorwayKind::Entrance;
        for &i in exits.iter().filter(|&&i| is_stated(i) || above[i] == Above::Nothing) {
            has_plain_exit[self.spaces[doors[i].space].site] = true;
        }
        for i in exits.into_iter().filter(|&i| !is_stated(i)) {
            let site = self.spaces[doors[i].space].site;
            let is_in_basement = self.grounds[site].is_over(doors[i].aperture.sill().z);
            let repeats = "it repeats on a floor above as a door between two rooms".to_owned();
            // A front door may lie under a balcony door or an upper room, so the only exit stays.
            verdicts[i] = match above[i] {
            Above::InnerDoor if is_in_basement => Verdict::NoExit(repeats),
            Above::InnerDoor if has_plain_exit[site] => Verdict::Doubtful(repeats),
            Above::LandingDoors if has_plain_exit[site] => Verdict::Doubtful(
                "it repeats on the floors above with no room behind it, as the doors of a lift do".to_owned(),
            ),
            _ if is_in_basement && self.opens_under_room(&doors[i]) => {
                Verdict::Doubtful("it is in a basement, and opens under a room".to_owned())
            }
            _ => continue,
        };
        }
        verdicts
    }

    /// Whether a room of the ground floor stands over the place before a basement door.
    fn opens_under_room(&self, door: &Door) -> bool {
        let Ground::At(ground) = self.grounds[self.spaces[door.space].site] else { return false };
        let face = door.aperture.faces[1];
        let place = face.middle() + face.outward() * INDOORS;
        let index = self.index.get_or_init(|| collection::index(self.spaces));
        let near = index.intersecting(Bounds::of([place.at(ground + 1.0)]));
        near.into_iter().any(|i| self.spaces[i].footprint().contains_point(place))
    }

    fn judge(&self, door: &Door) -> Verdict {
        let no = |cause: &str| Verdict::NoExit(cause.to_owned());
        let (space, face, sill) =
            (&self.spaces[door.space], door.aperture.faces[1], door.aperture.sill().z);
        let step = face.middle() + face.outward() * DOORSTEP;
        let is_indoors = || {
            let mut outlines = self.surroundings.outlines.near(Bounds::flat([step]), &space.level);
            outlines.any(|outline| outline.depth(step) > INDOORS)
        };
        match (door.behind, self.grounds[space.site]) {
            (Side::Space(_), _) => return Verdict::Sure,
            _ if door.sources[0].assumed.contains(Fact::Exit) => {
                return Verdict::Doubtful("its file marks it as assumed".to_owned());
            }
            _ if door.kind != DoorwayKind::Entrance && is_lift_door(door) => {
                return Verdict::StatedNoExit("it is the door of a lift");
            }
            _ if rules_of(&door.sources).any(|rules| rules.is_interior) => {
                return Verdict::StatedNoExit("the model states that it is an interior door");
            }
            (Side::Enclosed, _) => return no("the place behind it is closed in by rooms"),
            _ if door.kind == DoorwayKind::Entrance && is_indoors() => {
                return Verdict::Doubtful(
                    "it lies well inside the outline of its floor".to_owned(),
                );
            }
            _ if door.kind == DoorwayKind::Entrance => return Verdict::Sure,
            (_, ground) if ground.reaches(sill) => {}
            (_, Ground::At(floor)) => {
                return no(&format!(
                    "it is {:.1} m above what is taken for the ground floor",
                    sill - floor
                ));
            }
            _ => return no("its level is above the ground floor, which the input lacks"),
        }
        let is_balcony_door = |name: &str| {
            room_names::outdoor(&name.to_lowercase().replace("door", "")) == Some(Outdoor::Balcony)
        };
        if [&door.sources[0], &space.sources[0]]
            .iter()
            .any(|own| own.name.as_deref().is_some_and(is_balcony_door))
        {
            return no("by its name, or that of its room, it is on a balcony");
        }
        match self.place_before(space, step) {
            Some((_, Outdoor::Balcony, name)) => no(&format!("it opens onto {name:?}")),
            _ if self.is_railed_in(space, step, face.outward()) => {
                no("railings close in the place before it")
            }
            Some((_, Outdoor::Porch, _)) => Verdict::Sure,
            Some((_, _, name)) => {
                Verdict::Doubtful(format!("it opens onto {name:?}, which may have no way off"))
            }
            None if is_indoors() => no("it lies well inside the outline of its floor"),
            None if door.kind == DoorwayKind::Opening
                && space.origin.entry() == Entry::Enclosed =>
            {
                Verdict::Doubtful("it is only a gap in the wall, and may be a window".to_owned())
            }
            None if space.origin.entry() == Entry::Enclosed
                && space.footprint().area() < CLOSET =>
            {
                Verdict::Doubtful(
                    "its room is only a closet, and that before it may have been missed".to_owned(),
                )
            }
            None if door.sources[0].is_inferred => {
                Verdict::Doubtful("only because its rooms have no other".to_owned())
            }
            None if space.origin.entry() == Entry::Enclosed
                && space.sources[0].name.as_deref().is_some_and(room_names::is_private) =>
            {
                Verdict::Doubtful("such a room more often has a balcony".to_owned())
            }
            None => Verdict::Sure,
        }
    }

    /// How far along a line of sight the first room is, and the first railing.
    fn hits(&self, from: &TypedSpace, sight: Segment) -> [Option<f64>; 2] {
        let (bounds, z) = (Bounds::of_segment(sight), from.volume.floor() + 1.0);
        let near = self
            .index
            .get_or_init(|| collection::index(self.spaces))
            .intersecting(bounds.with_heights(z, z));
        let first = |edges: &mut dyn Iterator<Item = Segment>| {
            edges.filter_map(|edge| Some(sight.crossing(edge)?.distance(sight.a))).reduce(f64::min)
        };
        [
            first(&mut near.into_iter().flat_map(|i| self.spaces[i].footprint().edges())),
            first(&mut self.surroundings.railings.near(bounds, &from.level).copied()),
        ]
    }

    /// The nearest label of a place in the open that can be seen from a doorstep.
    fn place_before(&self, space: &TypedSpace, step: Xy) -> Option<&(Xy, Outdoor, String)> {
        let near =
            self.surroundings.places.near(Bounds::flat([step]).widened(LABEL_REACH), &space.level);
        let seen = near.filter(|(spot, ..)| {
            spot.distance(step) <= LABEL_REACH
                && self.hits(space, Segment::new(step, *spot)) == [None; 2]
        });
        least(seen, |(spot, ..)| spot.distance(step))
    }

    fn is_railed_in(&self, space: &TypedSpace, step: Xy, ahead: Xy) -> bool {
        let around = Bounds::flat([step]).widened(RAILING_REACH);
        let look = |degrees: f64| {
            let (sin, cos) = degrees.to_radians().sin_cos();
            self.hits(
                space,
                Segment::new(step, step + (ahead * cos + ahead.left() * sin) * RAILING_REACH),
            )
        };
        self.surroundings.railings.near(around, &space.level).next().is_some() && {
            let hits = Vec::from_iter((-90..=90).step_by(FAN).map(f64::from).map(look));
            hits.iter().all(|hit| *hit != [None; 2])
                && hits.iter().any(|[_, railing]| railing.is_some())
        }
    }

    /// The exits at the open sides of the porches on the ground that a door leads to; and of the
    /// terraces, where the building has no other.
    pub fn through_porches(&self, doors: &[Door], doubts: &mut Doubts) -> Vec<Way<Aperture>> {
        let (mut has_door, mut has_exit) =
            (vec![false; self.spaces.len()], vec![false; self.spaces.len()]);
        let mut is_served = vec![false; self.grounds.len()];
        for door in doors {
            door.spaces().for_each(|id| has_door[id] = true);
            has_exit[door.space] |= door.other().is_none();
            is_served[self.spaces[door.space].site] |= door.other().is_none();
        }
        let exit = |id: SpaceId| {
            let space = &self.spaces[id];
            let is_open = match outdoor(&space.sources[0])? {
                Outdoor::Porch => true,
                Outdoor::Terrace | Outdoor::Veranda => !is_served[space.site],
                Outdoor::Balcony => false,
            };
            let is_walled =
                matches!(space.origin.entry(), Entry::ByDoors | Entry::Enclosed | Entry::AsStated);
            let is_low = self.grounds[space.site].reaches(space.volume.floor());
            let place = (is_open && is_low && !is_walled).then(|| self.open_side(space))??;
            let message = format!(
                "{space} is taken to be open to the ground, as it has no wall or railing on one side"
            );
            let Source { file, place: at, .. } = &*space.sources[0];
            let source = Source::new(file.clone(), *at, None, Some("open side".to_owned()));
            let subject = Subject::new(&source, place.sill().xy(), Some(&space.level.label));
            doubts.add_way(
                place.sill(),
                space.note(Code::ExitDoubtful, message).settled_by(Remedy::Exit(subject, false)),
            );
            let connection = Connection {
                other: None,
                assumed: Fact::Door | Fact::Exit | Fact::Width,
                sources: vec![Arc::new(Source { is_inferred: true, ..source })],
                ..Connection::new([id, id], ConnectionKind::Exit, Evidence::Inferred)
            };
            Some(Way { connection, place })
        };
        (0..self.spaces.len())
            .map(SpaceId)
            .filter(|&id| has_door[id] && !has_exit[id])
            .filter_map(exit)
            .collect()
    }

    /// A door's width in the middle of the longest edge with open ground before it.
    fn open_side(&self, space: &TypedSpace) -> Option<Aperture> {
        let floor = space.volume.floor();
        let edges = legs(&space.footprint().exterior().0)
            .flat_map(|edge| self.barriers.free_parts(edge, floor + 1.0));
        let is_open = |edge: &Segment| {
            let from = |start: f64| {
                let sight = Segment::new(
                    edge.middle() + edge.outward() * start,
                    edge.middle() + edge.outward() * OPEN_GROUND,
                );
                self.hits(space, sight)
            };
            edge.length() >= DOOR_WIDTH && from(0.02)[0].is_none() && from(-DOORSTEP)[1].is_none()
        };
        let edge = least(edges.filter(is_open), |edge| -edge.length())?;
        let face = edge.lengthened((DOOR_WIDTH - edge.length()) / 2.0);
        let head = (floor + DOOR_HEIGHT).min(space.volume.bounds().max.z);
        Some(Aperture {
            faces: [face; 2],
            span: Span::flat(floor, head),
            has_reveal: false,
            is_flush: false,
        })
    }
}
