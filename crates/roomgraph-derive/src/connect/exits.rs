//! Decides which doors with one space are exits, for every input format.
//!
//! An exit opens onto free ground. The evidence is considered in this order: rooms that enclose the
//! area outside; an attribute that marks the door as an entrance or as interior; the level; the
//! names of the door, its room and the area outside; railings; the floor outline; and the doors and
//! rooms above it. Each rejected door and each doubtful exit is reported.

use super::outside::{DOORSTEP, Outside};
use super::stacked_doors::{self, Above};
use crate::classify::Ground;
use crate::recognise::DoorwayKind;
use crate::shared::doubts::{About, Doubts};
use crate::topology::{Door, Side};
use roomgraph_geometry::{Bounds, Shape, Vector, Xyz};
use roomgraph_model::report::remedy::{Remedy, Subject};
use roomgraph_model::source::building::Entry;
use roomgraph_model::source::feature_source::rules_of;
use roomgraph_model::{CellKind, Code, Diagnostic, Fact};
use roomgraph_rules::lexicon::room_names::{self, Outdoor};
use roomgraph_rules::lexicon::vocabulary;

/// A doorstep that is further than this (m) inside its floor's outline is indoors.
const INDOORS: f64 = 2.0;

/// No entrance hall is smaller than this (m²).
const CLOSET: f64 = 1.5;

/// The least width (m) of a door with two leaves.
const DOUBLE_DOOR: f64 = 1.4;

enum Verdict {
    Sure,
    Doubtful(String),
    NoExit(String),
    /// The source says so, by a property or a name, and so the result is not in doubt.
    StatedNoExit(&'static str),
}

fn is_lift_door(door: &Door) -> bool {
    let mut names = door.sources.iter().filter_map(|source| source.name.as_deref());
    names.any(|name| vocabulary::kind(name) == Some(CellKind::Elevator))
}

impl Outside<'_> {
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
                let message = format!("door {source} of {space} {verdict}");
                let note = Diagnostic::new(code, message).about(source).at(sill);
                let subject = Subject::new(source, sill.xy(), Some(&space.level.label));
                let subject = subject.of_room(space.subject());
                let note = note.settled_by(Remedy::Exit(subject, code == Code::DoorNotExit));
                let ground = self.grounds[space.site];
                let is_on_ground =
                    ground.reaches(sill.z) && !ground.is_over(sill.z) || space.level.ordinal == 0.0;
                let level = &space.level;
                let about = match code {
                    Code::DoorNotExit => About::RejectedDoor(sill, source.clone(), level.clone()),
                    _ => About::Way(sill),
                };
                let note = note.doubting(is_guess && is_on_ground).on_level(Some(&level.label));
                doubts.add(about, note);
            }
            code == Code::ExitDoubtful
        });
        (doors, doubtful)
    }

    /// Judges each door alone, and then checks the exits that are not stated against the doors
    /// above.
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
        let Some(ground) = self.grounds[self.spaces[door.space].site].height() else {
            return false;
        };
        let face = door.aperture.faces[1];
        let place = face.middle() + face.outward() * INDOORS;
        let mut near = self.index().near(Bounds::of([place.at(ground + 1.0)]));
        near.any(|space| space.footprint().contains_point(place))
    }

    fn judge(&self, door: &Door) -> Verdict {
        let no = |cause: &str| Verdict::NoExit(cause.to_owned());
        let doubt = |cause: &str| Verdict::Doubtful(cause.to_owned());
        let is_derived = self.spaces[door.space].origin.entry() == Entry::Enclosed;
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
                return doubt("its file marks it as assumed");
            }
            _ if door.kind != DoorwayKind::Entrance && is_lift_door(door) => {
                return Verdict::StatedNoExit("it is the door of a lift");
            }
            _ if rules_of(&door.sources).any(|rules| rules.is_interior) => {
                return Verdict::StatedNoExit("the model states that it is an interior door");
            }
            (Side::Enclosed, _) => return no("the place behind it is closed in by rooms"),
            _ if door.kind == DoorwayKind::Entrance && is_indoors() => {
                return doubt("it lies well inside the outline of its floor");
            }
            _ if door.kind == DoorwayKind::Entrance => return Verdict::Sure,
            (_, ground) if ground.reaches(sill) => {}
            (_, ground) if ground.is_uncertain(sill) && space.kind.is_circulation() => {}
            (_, Ground::At(floor) | Ground::Either(floor, _)) => {
                let height = sill - floor;
                let cause = format!("it is {height:.1} m above what is taken for the ground floor");
                return Verdict::NoExit(cause);
            }
            // On a slope, an upper floor has its own entrance.
            _ if space.kind == CellKind::Corridor
                && door.kind == DoorwayKind::Door
                && face.length() >= DOUBLE_DOOR
                && !self.is_railed_in(space, step, face.outward()) =>
            {
                return doubt(
                    "its level is an upper one; it is kept as the double door of a corridor",
                );
            }
            _ => return no("its level is above the ground floor, which the input lacks"),
        }
        let is_balcony_door = |name: &str| {
            room_names::outdoor(&name.to_lowercase().replace("door", "")) == Some(Outdoor::Balcony)
        };
        let names = [&door.sources[0], &space.sources[0]].map(|source| source.name.as_deref());
        if names.into_iter().flatten().any(is_balcony_door) {
            return no("by its name, or that of its room, it is on a balcony");
        }
        match self.place_before(space, step) {
            Some((_, Outdoor::Balcony, name)) => no(&format!("it opens onto {name:?}")),
            _ if self.is_railed_in(space, step, face.outward()) => {
                no("railings close in the place before it")
            }
            Some((_, Outdoor::Porch, _)) => Verdict::Sure,
            _ if self.grounds[space.site].is_uncertain(sill) => {
                doubt("the ground floor may be the one below")
            }
            Some((_, _, name)) => Verdict::Doubtful(format!(
                "it opens onto {name:?}, which may not lead to the ground"
            )),
            None if is_indoors() => no("it lies well inside the outline of its floor"),
            None if is_derived && door.kind == DoorwayKind::Opening => {
                doubt("it is only a gap in the wall, and may be a window")
            }
            None if is_derived && space.footprint().area() < CLOSET => {
                doubt("its room is very small, so a room in front of it may be missing")
            }
            None if door.sources[0].is_inferred => {
                doubt("only because its rooms have no other exit")
            }
            None if is_derived && door.sources[0].assumed.contains(Fact::Door) => {
                doubt("what is drawn there can be read in another way")
            }
            None if is_derived && names[1].is_some_and(room_names::is_private) => {
                doubt("a private room more often opens onto a balcony")
            }
            None => Verdict::Sure,
        }
    }
}
