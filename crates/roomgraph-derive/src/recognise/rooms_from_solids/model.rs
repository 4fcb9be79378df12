//! Tells `enclose` which parts of a section have a floor and a ceiling, and gives each room
//! that it finds a solid.

use super::section::Walls;
use super::slabs::Slabs;
use crate::enclose::evidence::Evidence;
use crate::enclose::from_section::Section;
use crate::enclose::{Enclosure, Label, enclose, from_section};
use crate::recognise::elements::Leaf;
use crate::shared::features::footprints;
use crate::shared::spatial_index::SpatialIndex;
use rayon::prelude::*;
use roomgraph_geometry::planar::enclosure::difference;
use roomgraph_geometry::planar::offset::opened;
use roomgraph_geometry::primitives::plane::Span;
use roomgraph_geometry::primitives::polygon::RotatedRect;
use roomgraph_geometry::solid::overlap::common_area;
use roomgraph_geometry::solid::shell::wall;
use roomgraph_geometry::tolerance::{HEADROOM, STEP};
use roomgraph_geometry::{Bounds, Face, Polygon, Shape, Volume, Xy};
use roomgraph_model::dimensions::{DOOR_HEIGHT, PASSAGE, SLAB};
use roomgraph_model::{CellKind, Feature, Options, Role};

/// A region has a floor if a slab lies under this share of it, and a ceiling if one is over that.
pub(super) const FLOORED: f64 = 0.15;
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

pub(super) struct EnclosedSpace {
    pub volume: Volume,
    pub kind: Option<CellKind>,
}

impl AsRef<Volume> for EnclosedSpace {
    fn as_ref(&self) -> &Volume {
        &self.volume
    }
}

impl AsMut<Volume> for EnclosedSpace {
    fn as_mut(&mut self) -> &mut Volume {
        &mut self.volume
    }
}

pub(super) struct SolidModel<'a> {
    pub walls: Walls,
    pub slabs: Slabs,
    pub stated: SpatialIndex<Vec<(&'a Feature, Bounds)>>,
    pub flights: SpatialIndex<Vec<(&'a Feature, Bounds)>>,
    pub options: &'a Options,
}

impl<'a> SolidModel<'a> {
    pub fn new(features: &'a [Feature], options: &'a Options) -> Self {
        let boxes = |is_wanted: fn(Role) -> bool| {
            let wanted = features.iter().filter(|feature| is_wanted(feature.role));
            let all = wanted.filter_map(|f| Some((f, f.geometry.mesh()?.bounds())));
            SpatialIndex::new(Vec::from_iter(all), |(_, bounds)| *bounds)
        };
        let flights =
            boxes(|role| matches!(role, Role::Flight(kind) if kind != CellKind::Elevator));
        let (walls, slabs) = (Walls::new(features, options), Slabs::new(features));
        Self { walls, slabs, stated: boxes(Role::is_space), flights, options }
    }

    /// The candidate floor heights, the likeliest first.
    pub fn heights(&self) -> Vec<f64> {
        let lacks_room = |door: &&Leaf| {
            let z = door.sill + HEADROOM / 2.0;
            let rooms = |step| {
                let near = self.stated.near(Bounds::flat([step]).with_heights(z, z));
                near.filter(move |(room, _)| is_over(room, step))
            };
            let is_bare = |side: [_; 2]| side.into_iter().flat_map(rooms).next().is_none();
            door.sample_points().into_iter().any(is_bare)
        };
        // A door weighs as much as a small room's floor.
        let doors = self.walls.doors.iter().filter(lacks_room).map(|door| (door.sill, LIFT));
        let mut marks =
            Vec::from_iter(doors.chain(self.slabs.tops().filter(|_| self.stated.is_empty())));
        marks.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut floors = Vec::new();
        let mut rest = &marks[..];
        while let Some(&(lowest, _)) = rest.first() {
            let cluster;
            (cluster, rest) = rest.split_at(rest.partition_point(|(z, _)| *z < lowest + STEP));
            let weight: f64 = cluster.iter().map(|(_, weight)| weight).sum();
            floors.push((cluster[cluster.len() / 2].0, weight));
        }
        floors.retain(|(_, weight)| *weight >= DOORLESS);
        floors.sort_by(|a, b| b.1.total_cmp(&a.1));
        floors.into_iter().map(|(z, _)| z).collect()
    }

    /// The rooms at a height, each with the gaps in its outer walls.
    pub fn floor(&self, z: f64) -> Vec<(EnclosedSpace, Vec<Face>)> {
        let stated = self
            .stated
            .iter()
            .filter(|(_, bounds)| bounds.min.z <= z + HEADROOM && bounds.max.z >= z + STEP);
        let rooms = Vec::from_iter(stated.flat_map(|(room, _)| footprints(room)));
        let has_ceilings = rooms.iter().any(|room| self.slabs.sample(room, z).covered >= COVERED);
        let survey = |plan: &Polygon| self.survey(plan, z, has_ceilings);
        let evidence =
            from_section::evidence(Section { rooms, ..self.walls.section(z, &self.slabs) });
        let Enclosure { rooms, mut decisions, .. } =
            enclose(&Evidence { survey: Some(&survey), ..evidence });
        decisions.retain(|it| it.is_way && it.opening.is_bare() && it.beyond == Label::Outside);
        let gaps = Vec::from_iter(decisions.iter().map(|decision| decision.opening.gap.line));
        let of_region = |plan: Polygon| {
            let rooms = self.rooms(plan, z).into_iter();
            let with_gaps = |room: EnclosedSpace| {
                let (plan, floor) = (room.volume.footprint(), room.volume.floor());
                let bordering = gaps.iter().filter(|gap| plan.depth(gap.middle()) > -PASSAGE);
                let span = Span::flat(floor, floor + DOOR_HEIGHT);
                let faces = bordering.map(|&gap| wall(gap, span)).collect();
                (room, faces)
            };
            Vec::from_iter(rooms.map(with_gaps))
        };
        rooms.into_par_iter().flat_map_iter(of_region).collect()
    }

    /// How far a place is indoors, from -1 to 1. Among stated rooms none is sure to be, so that shafts
    /// do not become rooms; and a missing ceiling says less if those have none either.
    fn survey(&self, plan: &Polygon, z: f64, has_ceilings: bool) -> f64 {
        let sample = self.slabs.sample(plan, z);
        let (has_floor, is_covered, has_flight) =
            (sample.floored >= FLOORED, sample.covered >= COVERED, self.has_flight(plan, z));
        match self.stated.is_empty() {
            true if has_floor
                && plan.area() >= DOORLESS
                && (has_flight || is_covered && sample.is_level) =>
            {
                1.0
            }
            true if has_floor || has_flight || !self.slabs.has_floor_at(z) => 0.0,
            _ if is_covered => 0.0,
            false if has_floor && !has_ceilings => -0.5,
            _ => -1.0,
        }
    }

    fn has_flight(&self, plan: &Polygon, z: f64) -> bool {
        let mut near = self.flights.near(plan.bounds().with_heights(z - STEP, z + STEP));
        near.any(|(flight, _)| {
            RotatedRect::around(flight.geometry.parts().concat())
                .is_some_and(|rect| plan.contains_point(rect.centre))
        })
    }

    /// The part of a room that no earlier section has found. If they overlap, only a part with its
    /// own door is kept, such as the foot of a stair between split levels.
    pub fn unclaimed_part(
        &self,
        room: EnclosedSpace,
        known: &SpatialIndex<&[EnclosedSpace]>,
    ) -> Option<EnclosedSpace> {
        let (floor, plan) = (room.volume.floor(), room.volume.footprint());
        let near = known.near(room.volume.bounds()).map(|other| &other.volume);
        let same =
            near.filter(|other| (other.floor() - floor).abs() < HEADROOM).map(Volume::footprint);
        let same = Vec::from_iter(same.filter(|other| common_area(other, plan) > CLOSET).cloned());
        if same.is_empty() {
            return Some(room);
        }
        let mut rest = opened(&difference(plan, &same), PASSAGE).into_iter();
        let part = rest.find(|part| !self.walls.doors_of(part, floor).is_empty())?;
        Some(EnclosedSpace { volume: room.volume.within(&part).into_iter().next()?, ..room })
    }

    /// A shaft has doors on two floors, and no slab between them. It is a lift if it has the shape of
    /// one, and else a stairwell whose stair is not modelled.
    fn shaft(&self, plan: &Polygon, z: f64) -> Option<CellKind> {
        let is_hollow =
            |z: f64| self.slabs.has_floor_at(z) && self.slabs.sample(plan, z).floored < FLOORED;
        let sills = self.walls.sills_of(plan);
        let is_shaft = plan.area() <= STAIRWELL
            && sills.iter().any(|&sill| (sill - z).abs() > HEADROOM && is_hollow(sill.max(z)));
        let around = RotatedRect::around(plan.vertices())
            .filter(|rect| is_shaft && rect.width >= LIFT_WIDTH)?;
        let is_lift = plan.area() <= LIFT
            && plan.area() >= RECTANGULAR * around.length * around.width
            && self.walls.doors_of(plan, z).len() == 1;
        Some(if is_lift { CellKind::Elevator } else { CellKind::Stairs })
    }

    /// The rooms of a region: none, one, or several if a void divides it.
    fn rooms(&self, plan: Polygon, z: f64) -> Vec<EnclosedSpace> {
        let doors = self.walls.doors_of(&plan, z);
        let sample = self.slabs.sample(&plan, z);
        let (has_floor, is_covered) = (sample.floored >= FLOORED, sample.covered >= COVERED);
        let lowest_sill = || doors.iter().map(|door| door.sill).fold(z + STEP, f64::min);
        let floor = sample.floor.filter(|_| has_floor).unwrap_or_else(lowest_sill);
        let walls =
            || self.walls.top(&plan, z).min(floor + 2.0 * self.options.storey_height - SLAB);
        let top = sample.ceiling.filter(|_| is_covered).unwrap_or_else(walls);
        if plan.area() < CLOSET || top - floor < HEADROOM {
            return Vec::new();
        }
        let kind = if self.has_flight(&plan, z) { None } else { self.shaft(&plan, z) };
        let mut voids = if has_floor { self.slabs.voids(&plan, floor) } else { Vec::new() };
        // A landing that belongs to its stair is no slab.
        voids.retain(|void| !doors.iter().any(|door| door.leads_into(void)));
        let parts =
            if voids.is_empty() { vec![plan] } else { opened(&difference(&plan, &voids), PASSAGE) };
        let large = parts.into_iter().filter(|part| part.area() >= CLOSET);
        let volumes = large.filter_map(|part| self.slabs.under_roof(part, floor, top));
        volumes.map(|volume| EnclosedSpace { volume, kind }).collect()
    }
}

/// Whether a point lies in the plan of a room.
fn is_over(room: &Feature, point: Xy) -> bool {
    let faces = room.geometry.mesh().into_iter().flat_map(|mesh| mesh.faces());
    faces.filter(|face| !face.is_vertical()).any(|face| face.plan().contains_point(point))
}
