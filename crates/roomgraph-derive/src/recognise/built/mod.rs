//! Makes rooms of what the walls and slabs of a model enclose, where it states none.
//!
//! Doors and slabs tell the heights of the floors. At each, the walls are cut as for a drawing, and
//! the regions between them are found in the same way. A region is a room if it has a floor or a
//! door, and room to stand. Among stated rooms it needs a door and a ceiling, so that yards and
//! shafts stay what they are.

mod decks;
mod levels;
mod section;
mod stairs;

use crate::shared::features::footprints;
use decks::Decks;
use rayon::prelude::*;
use roomgraph_geometry::planar::enclosure::difference;
use roomgraph_geometry::planar::offset::opened;
use roomgraph_geometry::primitives::polygon::RotatedRect;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::solid::overlap::common_area;
use roomgraph_geometry::solid::precedence;
use roomgraph_geometry::solid::shell::shell;
use roomgraph_geometry::tolerance::{HEADROOM, STEP};
use roomgraph_geometry::{Bounds, BoxIndex, Polygon, Shape, Volume};
use roomgraph_model::dimensions::{DOOR_HEIGHT, PASSAGE, SLAB};
use roomgraph_model::source::building::Entry;
use roomgraph_model::{
    CellKind, Code, Diagnostic, Feature, Geometry, Level, Options, Place, Role, Source,
};
use roomgraph_rules::lexicon::room_names;
use section::{Door, Masonry, Region};
use std::sync::Arc;

/// A region has a floor if a slab lies under this share of it, and a ceiling if one is over that.
const FLOORED: f64 = 0.15;
const COVERED: f64 = 0.5;

/// In square metres: the smallest room with a door, that with none, and the largest lift shaft
/// and stairwell.
const CLOSET: f64 = 0.4;
const DOORLESS: f64 = 3.0;
const LIFT: f64 = 9.0;
const STAIRWELL: f64 = 40.0;

/// A lift shaft is at least this wide (m), and fills this share of the rectangle round it.
const LIFT_WIDTH: f64 = 1.1;
const RECTANGULAR: f64 = 0.9;

struct Room {
    volume: Volume,
    kind: Option<CellKind>,
}

impl AsRef<Volume> for Room {
    fn as_ref(&self) -> &Volume {
        &self.volume
    }
}

impl AsMut<Volume> for Room {
    fn as_mut(&mut self) -> &mut Volume {
        &mut self.volume
    }
}

/// The boxes of some features, to be searched.
struct Boxes<'a>(Vec<(&'a Feature, Bounds)>, BoxIndex);

impl<'a> Boxes<'a> {
    fn of(features: &'a [Feature], is_wanted: impl Fn(Role) -> bool) -> Self {
        let own = features.iter().filter(|feature| is_wanted(feature.role));
        let all = Vec::from_iter(own.filter_map(|own| Some((own, own.geometry.mesh()?.bounds()))));
        let index = BoxIndex::new(all.iter().map(|(_, bounds)| *bounds));
        Self(all, index)
    }

    fn near(&self, bounds: Bounds) -> impl Iterator<Item = (&'a Feature, Bounds)> {
        self.1.intersecting(bounds).into_iter().map(|i| self.0[i])
    }
}

struct Model<'a> {
    masonry: Masonry,
    decks: Decks,
    stated: Boxes<'a>,
    flights: Boxes<'a>,
    options: &'a Options,
}

pub(super) fn add(features: &mut Vec<Feature>, options: &Options, notes: &mut Vec<Diagnostic>) {
    // Wall surfaces that belong to rooms have no storey of their own, and come with no slab.
    let is_body = |f: &&Feature| {
        !f.geometry.is_plan()
            && (f.role == Role::Slab || f.role == Role::Wall && !f.levels.is_empty())
    };
    let has_plan = features.iter().any(|f| f.role.is_space() && f.geometry.is_plan());
    let Some(body) = features.iter().find(is_body).filter(|_| !has_plan) else { return };
    let (file, site) = (body.source.file.clone(), body.site);
    let model = Model {
        masonry: Masonry::new(features, options),
        decks: Decks::new(features),
        stated: Boxes::of(features, Role::is_space),
        flights: Boxes::of(
            features,
            |role| matches!(role, Role::Flight(kind) if kind != CellKind::Elevator),
        ),
        options,
    };
    let floors: Vec<_> = model.heights().into_par_iter().map(|z| model.floor(z)).collect();
    let (mut rooms, mut openings) = (Vec::<Room>::new(), Vec::new());
    for own in floors {
        let index = roomgraph_geometry::solid::collection::index(&rooms);
        let new = |(room, gaps)| (model.unknown(room, &rooms, &index), gaps);
        for (room, gaps) in Vec::from_iter(own.into_iter().map(new)) {
            openings.extend(Some(gaps).filter(|_| room.is_some()).into_iter().flatten());
            rooms.extend(room);
        }
    }
    precedence::trim(&mut rooms, |_| false);
    rooms.sort_by_cached_key(|room| {
        let Bounds { min, max } = room.volume.bounds();
        [room.volume.floor(), -max.y, min.x].map(|v| (v * 2.0).round() as i64)
    });
    let stairs =
        if model.stated.0.is_empty() { stairs::carried(&model, &rooms, notes) } else { Vec::new() };
    let source = |name: String| Arc::new(Source::new(file.clone(), Place::File, None, Some(name)));
    let levels =
        levels::of(&Vec::from_iter(rooms.iter().map(|room| room.volume.floor())), features);
    let feature = |(i, (Room { volume, kind }, level)): (usize, (Room, _))| {
        let nearest =
            least(&model.stated.0, |(_, own)| (own.centre() - volume.bounds().centre()).length());
        Feature {
            levels: Vec::from_iter(level),
            site: nearest.map_or(site, |(room, _)| room.site),
            entry: Entry::Enclosed,
            ..Feature::new(
                source(room_names::made_up(i)),
                Role::Space(kind),
                Geometry::solid(&shell(&volume)),
            )
        }
    };
    let mut rooms = Vec::from_iter(rooms.into_iter().zip(levels).enumerate().map(feature));
    crate::shared::features::assume(&mut rooms, |room| {
        roomgraph_model::Assumed::when(room.role.kind().is_some(), roomgraph_model::Fact::Stairs)
    });
    for (room, kind) in rooms.iter().filter_map(|room| Some((room, room.role.kind()?))) {
        let message = format!(
            "{} is taken to be of the type {}: it is a shaft with doors on several floors",
            room.source,
            kind.name()
        );
        notes.push(Diagnostic::new(Code::TypeAssumed, message).about(&room.source));
    }
    for same in rooms.chunk_by(|a, b| a.levels == b.levels) {
        let on = same[0].levels.first().map(|level| format!(" on {}", Level::called(&level.label)));
        let message = format!(
            "rooms made of what walls and slabs enclose{}: {}",
            on.unwrap_or_default(),
            same.len()
        );
        notes.push(Diagnostic::new(Code::RoomsEnclosed, message).in_file(&file));
    }
    features.extend(rooms.into_iter().chain(stairs));
    let opening =
        |face| Feature::new(source("gap".to_owned()), Role::Opening, Geometry::surfaces(&[face]));
    features.extend(openings.into_iter().map(opening));
}

impl Model<'_> {
    /// Those at which floors may be, the likeliest first.
    fn heights(&self) -> Vec<f64> {
        let lacks_room = |door: &&Door| {
            let z = door.sill + HEADROOM / 2.0;
            let has_room = |steps: [_; 2]| {
                steps.iter().any(|&step| {
                    self.stated.near(Bounds::flat([step]).with_heights(z, z)).next().is_some()
                })
            };
            !door.steps().into_iter().all(has_room)
        };
        // A door weighs as much as a small room's floor.
        let doors = self.masonry.doors.iter().filter(lacks_room).map(|door| (door.sill, LIFT));
        let mut marks =
            Vec::from_iter(doors.chain(self.decks.tops().filter(|_| self.stated.0.is_empty())));
        marks.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut floors = Vec::new();
        let mut rest = &marks[..];
        while let Some(&(lowest, _)) = rest.first() {
            let own;
            (own, rest) = rest.split_at(rest.partition_point(|(z, _)| *z < lowest + STEP));
            floors.push((own[own.len() / 2].0, own.iter().map(|(_, weight)| weight).sum::<f64>()));
        }
        floors.retain(|(_, weight)| *weight >= DOORLESS);
        floors.sort_by(|a, b| b.1.total_cmp(&a.1));
        floors.into_iter().map(|(z, _)| z).collect()
    }

    /// The rooms at a height, each with the gaps in its outer walls.
    fn floor(&self, z: f64) -> Vec<(Room, Vec<roomgraph_geometry::Face>)> {
        let of_region = |Region { plan, gaps }: Region| {
            let rooms = self
                .unstated(plan, z)
                .into_iter()
                .flat_map(|plan| self.rooms(plan, z, !gaps.is_empty()));
            let with_gaps = |room: Room| {
                let own = gaps
                    .iter()
                    .filter(|gap| room.volume.footprint().depth(gap.middle()) > -PASSAGE);
                let span = roomgraph_geometry::primitives::plane::Span::flat(
                    room.volume.floor(),
                    room.volume.floor() + DOOR_HEIGHT,
                );
                let faces =
                    own.map(|&gap| roomgraph_geometry::solid::shell::wall(gap, span)).collect();
                (room, faces)
            };
            Vec::from_iter(rooms.map(with_gaps))
        };
        self.masonry.regions(z, &self.decks).into_par_iter().flat_map_iter(of_region).collect()
    }

    /// If the cut at another height has found it already, only a part that has a door of its own, as the
    /// foot of a stair between half storeys does.
    fn unknown(&self, room: Room, known: &[Room], index: &BoxIndex) -> Option<Room> {
        let (floor, plan) = (room.volume.floor(), room.volume.footprint());
        let near = index.intersecting(room.volume.bounds()).into_iter().map(|i| &known[i].volume);
        let same =
            near.filter(|other| (other.floor() - floor).abs() < HEADROOM).map(Volume::footprint);
        let same = Vec::from_iter(same.filter(|other| common_area(other, plan) > CLOSET).cloned());
        if same.is_empty() {
            return Some(room);
        }
        let mut rest = opened(&difference(plan, &same), PASSAGE).into_iter();
        let part = rest.find(|part| !self.masonry.doors_of(part, floor).is_empty())?;
        Some(Room { volume: room.volume.within(&part).into_iter().next()?, ..room })
    }

    /// The parts of a region that no stated room takes.
    fn unstated(&self, plan: Polygon, z: f64) -> Vec<Polygon> {
        let near = self.stated.near(plan.bounds().with_heights(z + STEP, z + HEADROOM));
        let mut taken = Vec::from_iter(near.flat_map(|(room, _)| footprints(room)));
        taken.retain(|other| common_area(other, &plan) > 0.0);
        if taken.is_empty() { vec![plan] } else { opened(&difference(&plan, &taken), PASSAGE) }
    }

    /// A shaft has doors on two floors, and no slab between them. It is a lift if it has the shape of
    /// one, and else a stairwell whose stair is not modelled.
    fn shaft(&self, plan: &Polygon, z: f64) -> Option<CellKind> {
        let is_hollow =
            |z: f64| self.decks.has_floor_at(z) && self.decks.survey(plan, z).floored < FLOORED;
        let sills = self.masonry.sills_of(plan);
        let is_shaft = plan.area() <= STAIRWELL
            && sills.iter().any(|&sill| (sill - z).abs() > HEADROOM && is_hollow(sill.max(z)));
        let around = RotatedRect::around(plan.vertices())
            .filter(|own| is_shaft && own.width >= LIFT_WIDTH)?;
        let is_lift = plan.area() <= LIFT
            && plan.area() >= RECTANGULAR * around.length * around.width
            && self.masonry.doors_of(plan, z).len() == 1;
        Some(if is_lift { CellKind::Elevator } else { CellKind::Stairs })
    }

    /// One, unless a void parts it.
    fn rooms(&self, plan: Polygon, z: f64, is_open: bool) -> Vec<Room> {
        let doors = self.masonry.doors_of(&plan, z);
        let survey = self.decks.survey(&plan, z);
        let (has_floor, is_covered) = (survey.floored >= FLOORED, survey.covered >= COVERED);
        let space = plan.bounds().widened(-STEP).with_heights(z - STEP, z + STEP);
        let has_flight =
            self.flights.near(space).any(|(_, own)| plan.contains_point(own.centre().xy()));
        let is_room = match (self.stated.0.is_empty(), !doors.is_empty()) {
            (true, true) => {
                is_covered || !is_open && (has_floor || has_flight || !self.decks.has_floor_at(z))
            }
            (true, false) => {
                has_floor
                    && plan.area() >= DOORLESS
                    && (has_flight || is_covered && survey.is_level)
            }
            (false, has_door) => has_door && is_covered && !is_open,
        };
        let floor = survey
            .floor
            .filter(|_| has_floor)
            .unwrap_or_else(|| doors.iter().map(|door| door.sill).fold(z + STEP, f64::min));
        let walls =
            || self.masonry.top(&plan, z).min(floor + 2.0 * self.options.storey_height - SLAB);
        let top = survey.ceiling.filter(|_| is_covered).unwrap_or_else(walls);
        if !is_room || plan.area() < CLOSET || top - floor < HEADROOM {
            return Vec::new();
        }
        let kind = if has_flight { None } else { self.shaft(&plan, z) };
        let mut voids = if has_floor { self.decks.voids(&plan, floor) } else { Vec::new() };
        // A landing that belongs to its stair is no slab.
        voids.retain(|void| !doors.iter().any(|door| door.leads_into(void)));
        let parts =
            if voids.is_empty() { vec![plan] } else { opened(&difference(&plan, &voids), PASSAGE) };
        let volumes = parts
            .into_iter()
            .filter(|part| part.area() >= CLOSET)
            .filter_map(|part| self.decks.under_roof(part, floor, top));
        volumes.map(|volume| Room { volume, kind }).collect()
    }
}
