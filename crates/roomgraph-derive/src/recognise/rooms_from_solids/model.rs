//! Decides which regions of a section are rooms, and gives each a solid.
//!
//! A room needs headroom, and a floor or a door. If the model has stated rooms, it needs a door and
//! a ceiling, so that yards and shafts do not become rooms.

use super::section::{Region, Walls};
use super::slabs::Slabs;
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
use roomgraph_geometry::{Bounds, Face, Polygon, Shape, Volume};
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
            let rooms = |step| self.stated.near(Bounds::flat([step]).with_heights(z, z));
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
        let of_region = |Region { plan, gaps }: Region| {
            let parts = self.unstated(plan, z).into_iter();
            let rooms = parts.flat_map(|plan| self.rooms(plan, z, !gaps.is_empty()));
            let with_gaps = |room: EnclosedSpace| {
                let (plan, floor) = (room.volume.footprint(), room.volume.floor());
                let bordering = gaps.iter().filter(|gap| plan.depth(gap.middle()) > -PASSAGE);
                let span = Span::flat(floor, floor + DOOR_HEIGHT);
                let faces = bordering.map(|&gap| wall(gap, span)).collect();
                (room, faces)
            };
            Vec::from_iter(rooms.map(with_gaps))
        };
        self.walls.regions(z, &self.slabs).into_par_iter().flat_map_iter(of_region).collect()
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
    fn rooms(&self, plan: Polygon, z: f64, is_open: bool) -> Vec<EnclosedSpace> {
        let doors = self.walls.doors_of(&plan, z);
        let sample = self.slabs.sample(&plan, z);
        let (has_floor, is_covered) = (sample.floored >= FLOORED, sample.covered >= COVERED);
        let space = plan.bounds().widened(-STEP).with_heights(z - STEP, z + STEP);
        let has_flight =
            self.flights.near(space).any(|(_, bounds)| plan.contains_point(bounds.centre().xy()));
        let has_headroom = is_covered && sample.is_level;
        let is_room = match (self.stated.is_empty(), !doors.is_empty()) {
            (true, true) => {
                is_covered || !is_open && (has_floor || has_flight || !self.slabs.has_floor_at(z))
            }
            (true, false) => has_floor && plan.area() >= DOORLESS && (has_flight || has_headroom),
            (false, has_door) => has_door && is_covered && !is_open,
        };
        let lowest_sill = || doors.iter().map(|door| door.sill).fold(z + STEP, f64::min);
        let floor = sample.floor.filter(|_| has_floor).unwrap_or_else(lowest_sill);
        let walls =
            || self.walls.top(&plan, z).min(floor + 2.0 * self.options.storey_height - SLAB);
        let top = sample.ceiling.filter(|_| is_covered).unwrap_or_else(walls);
        if !is_room || plan.area() < CLOSET || top - floor < HEADROOM {
            return Vec::new();
        }
        let kind = if has_flight { None } else { self.shaft(&plan, z) };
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
