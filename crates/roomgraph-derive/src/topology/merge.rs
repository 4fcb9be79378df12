//! Merges the copies of one door.
//!
//! A door is often modelled once for each room, or as two leaves on the faces of a thick wall, or
//! as two leaves side by side. Copies join the same rooms, and overlap or abut along the wall.

use super::door::{Aperture, Door, Side};
use crate::recognise::DoorwayKind;
use rayon::prelude::*;
use roomgraph_geometry::primitives::vector::range;
use roomgraph_geometry::{Bounds, BoxIndex, Segment, Vector, Xy, map_by_place};
use roomgraph_model::dimensions::STOOP;
use roomgraph_model::{Code, Diagnostic, Options};

/// Leaves closer than this (m) along a wall hang in one frame.
const MULLION: f64 = 0.08;

pub(super) fn merge(doors: Vec<Door>, options: &Options, notes: &mut Vec<Diagnostic>) -> Vec<Door> {
    let bounds = |door: &Door| {
        let sill = door.aperture.sill().z;
        Bounds::flat(door.aperture.faces.iter().flat_map(|face| [face.a, face.b]))
            .with_heights(sill, sill + STOOP)
    };
    let index = BoxIndex::of(doors.par_iter().map(bounds).collect());
    let near =
        |door: &Door| index.intersecting(bounds(door).widened(2.0 * options.max_wall)).into_iter();
    let has_copy = |i: usize| {
        near(&doors[i]).any(|j| j != i && merged(&doors[i], &doors[j], options).is_some())
    };
    if !map_by_place(doors.len(), |i| bounds(&doors[i]), has_copy).contains(&true) {
        return doors;
    }
    let mut doors: Vec<Option<Door>> = doors.into_iter().map(Some).collect();
    let mut copies = Vec::new();
    for i in 0..doors.len() {
        let Some(mut door) = doors[i].take() else { continue };
        while let Some((j, both)) =
            near(&door).find_map(|j| Some((j, merged(&door, doors[j].as_ref()?, options)?)))
        {
            if door.kind != DoorwayKind::Closure {
                let case = Diagnostic::new(
                    Code::DoorsMerged,
                    "a copy or a second leaf is merged into this door",
                );
                copies.push(case.about_first(&both.sources).at(both.aperture.sill()));
            }
            (door, doors[j]) = (both, None);
        }
        doors[i] = Some(door);
    }
    if let Some(first) = copies.first() {
        let message = format!("copies and second leaves merged into their doors: {}", copies.len());
        let mut note = Diagnostic::new(Code::DoorsMerged, message);
        (note.position, note.cases) = (first.position, copies);
        notes.push(note);
    }
    doors.into_iter().flatten().collect()
}

fn merged(door: &Door, copy: &Door, options: &Options) -> Option<Door> {
    let face = door.aperture.faces[0];
    if face.direction().cross(copy.aperture.faces[0].direction()).abs() > 0.2 {
        return None;
    }
    let along = |p: Xy| (p - face.a).dot(face.direction());
    let (from, to) = range([copy.aperture.faces[0].a, copy.aperture.faces[0].b].map(along));
    let shared = to.min(face.length()) - from.max(0.0);
    let across = (copy.aperture.faces[0].middle() - face.middle()).dot(face.outward());
    let is_opposed = face.direction().dot(copy.aperture.faces[0].direction()) < 0.0;

    let mut both = if door.other().is_none() && copy.other().is_none() && is_opposed {
        // Each leaf found only its own room: the wall is thicker than walls are taken to be.
        let is_twin = door.space != copy.space
            && shared > face.length() / 2.0
            && (0.0..=2.0 * options.max_wall).contains(&across);
        let far = Segment::new(face.a + face.outward() * across, face.b + face.outward() * across);
        let aperture = Aperture { faces: [face, far], ..door.aperture };
        is_twin.then(|| Door { behind: Side::Space(copy.space), aperture, ..door.clone() })?
    } else {
        let rooms =
            if is_opposed { (copy.other()?, Some(copy.space)) } else { (copy.space, copy.other()) };
        let is_same = rooms == (door.space, door.other())
            && across.abs() <= options.max_wall.max(door.aperture.depth() + MULLION);
        // A door in a glazed screen that is modelled as a closure stays a door of its own width.
        let is_alike = (door.kind == DoorwayKind::Closure) == (copy.kind == DoorwayKind::Closure);
        if !is_same || shared < if is_alike { -MULLION } else { MULLION } {
            return None;
        }
        let copy = if is_opposed { reversed(copy)? } else { copy.clone() };
        let is_deeper = copy.aperture.depth() > door.aperture.depth() + MULLION;
        let deeper = if is_deeper { copy.aperture.faces } else { door.aperture.faces };
        let stretch = |line: Segment| {
            let [a, b] =
                [from.min(0.0), to.max(face.length())].map(|d| line.along(d - along(line.a)));
            Segment::new(a, b)
        };
        if !is_alike {
            return Some(if door.kind == DoorwayKind::Closure { copy } else { door.clone() });
        }
        let mut both = door.clone();
        both.aperture.faces = deeper.map(stretch);
        both.aperture.has_reveal |= copy.aperture.has_reveal;
        both.aperture.is_flush &= copy.aperture.is_flush;
        // Leaves side by side add up; copies do not.
        both.width = match shared > MULLION {
            true => door.width.or(copy.width),
            false => door.width.zip(copy.width).map(|(a, b)| a + b),
        };
        both
    };
    both.has_default_width = door.has_default_width || copy.has_default_width;
    both.heading = door.heading.or(copy.heading);
    if copy.kind == DoorwayKind::Entrance || door.kind == DoorwayKind::Opening {
        both.kind = copy.kind;
    }
    both.sources
        .extend(copy.sources.iter().filter(|source| !door.sources.contains(source)).cloned());
    // The copy that can be traced names the door.
    both.sources.sort_by_key(|source| (source.id.is_none(), source.name.is_none()));
    Some(both)
}

/// The same door, seen from the other space.
fn reversed(door: &Door) -> Option<Door> {
    let [near, far] = door.aperture.faces;
    let aperture = Aperture { faces: [far.reversed(), near.reversed()], ..door.aperture };
    Some(Door { space: door.other()?, behind: Side::Space(door.space), aperture, ..door.clone() })
}
