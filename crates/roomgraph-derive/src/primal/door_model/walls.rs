//! Thick walls: makes a cell of the wall between each two rooms, and of each outer wall.
//!
//! A wall ends at a door; in three dimensions the lintel over the door is a cell of its own.

use super::reshape::{Scope, strips_of};
use crate::shared::spatial_index::SpatialIndex;
use rayon::prelude::*;
use roomgraph_geometry::contacts::contact::Contact;
use roomgraph_geometry::planar::offset::Move;
use roomgraph_geometry::primitives::plane::Span;
use roomgraph_geometry::primitives::vector::ordered;
use roomgraph_geometry::solid::overlap::overlaps;
use roomgraph_geometry::tolerance::{STEP, WELD};
use roomgraph_geometry::{Adjacency, Prism, Shape, Volume};
use roomgraph_model::options::GeometryOutput;
use roomgraph_model::{Cell, CellId, CellKind};

/// A piece of wall thinner or lower than this (m) is dropped as a sliver.
const SLIVER: f64 = 0.01;

/// An outer side shorter than this (m) continues the wall before it, so that a curve is one cell.
const FACET: f64 = 1.0;

/// Which wall a strip belongs to.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Wall {
    Between([CellId; 2]),
    /// A room, and the side of it at which the wall starts.
    Outer(CellId, usize),
}

impl Wall {
    fn room(self) -> CellId {
        let (Self::Between([room, _]) | Self::Outer(room, _)) = self;
        room
    }
}

pub(super) fn add(cells: &mut Vec<Cell>, scope: &Scope) {
    let rooms = cells.partition_point(|cell| !cell.kind.is_doorway());
    let mut strips = strips(&cells[..rooms], scope);
    strips.sort_by_key(|(_, wall)| *wall);
    if scope.options.geometry == GeometryOutput::Surfaces {
        // Only the foot of a wall is written, and walls that pass over each other would overlap
        // there.
        for (strip, wall) in &mut strips {
            let floor = cells[wall.room()].volume.floor();
            strip.span = Span::flat(floor, floor + STEP);
        }
    }
    let bodies = |same: &[(Prism, Wall)]| {
        let (prisms, room) =
            (same.iter().map(|(prism, _)| prism.clone()).collect::<Vec<_>>(), same[0].1.room());
        Volume::union(&prisms).into_iter().map(move |volume| (room, volume))
    };
    let (owners, walls): (Vec<CellId>, Vec<Volume>) =
        strips.par_chunk_by(|a, b| a.1 == b.1).flat_map_iter(bodies).unzip();
    let (built, earlier) = (SpatialIndex::of_solids(cells), SpatialIndex::of_solids(&walls));
    let fitted = |(i, wall): (usize, &Volume)| {
        let near = Vec::from_iter(built.intruding(wall));
        let taken = near.iter().map(|cell| &cell.volume).chain(earlier.intruding_earlier(i));
        let cuts: Vec<&Prism> = taken.flat_map(Volume::prisms).collect();
        let doors =
            near.iter().filter(|cell| cell.kind.is_doorway() && overlaps(wall, &cell.volume));
        let gaps: Vec<Prism> = doors.map(|door| Prism::column(door.footprint().clone())).collect();
        let mut parts = match cuts.is_empty() {
            true => vec![wall.clone()],
            false => wall.without(cuts.iter().copied().chain(&gaps)),
        };
        if scope.options.geometry != GeometryOutput::Surfaces {
            for (k, gap) in gaps.iter().enumerate() {
                let rest = |part: &Volume| part.without(cuts.iter().copied().chain(&gaps[..k]));
                parts.extend(wall.within(&gap.plan).iter().flat_map(rest));
            }
        }
        parts.retain(|part| part.footprint().mean_width().min(part.bounds().size().z) >= SLIVER);
        let cell = |part| cells[owners[i]].sibling(CellKind::Wall, Vec::new(), part);
        Vec::from_iter(parts.into_iter().map(cell))
    };
    let walls: Vec<Cell> = walls.par_iter().enumerate().flat_map_iter(fitted).collect();
    cells.extend(walls);
}

/// Each room's half of the walls to its neighbours, and the whole of its outer walls.
fn strips(rooms: &[Cell], scope: &Scope) -> Vec<(Prism, Wall)> {
    let adjacency = Adjacency::new(rooms, scope.options.max_wall);
    let half = |contact: &Contact, pair: [CellId; 2]| {
        let offset = |gap: f64| if contact.gap() > WELD { gap.max(0.0) / 2.0 } else { 0.0 };
        (contact.gaps.map(offset), Wall::Between(ordered(pair)))
    };
    let of_room = |room: usize| {
        let first = adjacency.sides.of(room).start;
        let outer = |side: usize, stretch: [f64; 2]| {
            let start = (first..=side).rfind(|&i| adjacency.sides.all[i].segment.length() >= FACET);
            let tag = Wall::Outer(CellId(room), start.unwrap_or(first));
            Some(Move { stretch, offsets: [scope.thickness; 2], tag })
        };
        strips_of(&adjacency, room, scope.options.max_wall, half, outer)
    };
    (0..rooms.len()).into_par_iter().flat_map_iter(of_room).collect()
}
