//! Lays one floor over another.
//!
//! Like corners of rooms and columns vote for shifts. Of those with most votes, the one is taken
//! that brings most of the outer walls, the other walls and the stairs together.

use crate::linework::plan::Room;
use crate::linework::stairs::is_stair;
use crate::shared::nearby::Nearby;
use roomgraph_geometry::planar::enclosure::closing;
use roomgraph_geometry::primitives::vector::{least, legs};
use roomgraph_geometry::solid::overlap::common_area;
use roomgraph_geometry::{Polygon, Segment, Shape, Vector, Xy};
use rustc_hash::FxHashMap;

/// Rooms that are no further apart than this (m) are within one outline.
const WALL: f64 = 1.0;

/// Walls lie over each other within this distance (m). Votes are counted in squares of half that.
const OVER: f64 = 0.12;

/// So many corners vote, those of the longest walls, and so many shifts are tried.
const VOTERS: usize = 400;
const TRIED: usize = 24;

/// What the inner walls and the stairs count for, beside the outer walls.
const INNER: f64 = 0.4;
const STAIRS: f64 = 0.8;

pub(super) struct Match {
    /// What takes the second floor over the first.
    pub shift: Xy,
    /// The shares of the outer walls, of all the walls and of the stairs that then meet.
    pub outer: f64,
    pub walls: f64,
    pub stairs: f64,
}

/// What a floor is matched by.
pub(super) struct Pattern {
    floors: Vec<Polygon>,
    outer: Nearby<()>,
    walls: Nearby<()>,
    stairs: Vec<Polygon>,
    /// Each with the directions of its two walls, in steps of about 15 degrees.
    corners: Vec<([i8; 4], Xy)>,
}

impl Pattern {
    pub fn new<'a>(rooms: impl Iterator<Item = &'a Room> + Clone) -> Self {
        let stairs = rooms.clone().filter(|room| is_stair(room)).map(|room| room.floor.clone());
        Self::of_floors(rooms.map(|room| room.floor.clone()).collect(), stairs.collect())
    }

    fn of_floors(floors: Vec<Polygon>, stairs: Vec<Polygon>) -> Self {
        let blocks = closing(&[], &floors, WALL);
        let mut corners = Vec::from_iter(floors.iter().flat_map(Shape::corners));
        let size = |[a, b, c]: &[Xy; 3]| a.distance(*b).min(b.distance(*c));
        corners.sort_by(|a, b| size(b).total_cmp(&size(a)));
        let corner = |&[a, b, c]: &[Xy; 3]| {
            let (u, v) = ((b - a).unit(), (c - b).unit());
            ([u.x, u.y, v.x, v.y].map(|part| (part * 4.0).round() as i8), b)
        };
        Self {
            outer: Nearby::strokes(
                blocks.iter().flat_map(|b| legs(&b.exterior().0)).map(|e| (e, ())),
            ),
            walls: Nearby::strokes(floors.iter().flat_map(Shape::edges).map(|edge| (edge, ()))),
            corners: corners.iter().take(VOTERS).map(corner).collect(),
            stairs,
            floors,
        }
    }

    /// The greatest share of the walls that meet when `other` is turned, so that its longest wall
    /// runs along or across that of this.
    pub fn walls_when_turned(&self, other: &Self) -> f64 {
        let [Some(own), Some(its)] = [self, other].map(|pattern| {
            least(pattern.walls.all(), |(wall, _)| -wall.length()).map(|(wall, _)| wall.direction())
        }) else {
            return 0.0;
        };
        let walls = |to: Xy| {
            let turn = |point: Xy| to * its.dot(point) + to.left() * its.cross(point);
            let floors = other.floors.iter().map(|floor| moved(floor, turn)).collect();
            self.fit(&Self::of_floors(floors, Vec::new())).map_or(0.0, |fit| fit.walls)
        };
        [own, own.left(), -own, -own.left()].into_iter().map(walls).fold(0.0, f64::max)
    }

    /// The best way to lay `other` over this.
    pub fn fit(&self, other: &Self) -> Option<Match> {
        let mut votes: FxHashMap<[i64; 2], (usize, Xy)> = FxHashMap::default();
        for (shape, corner) in &self.corners {
            for (_, own) in other.corners.iter().filter(|(own, _)| own == shape) {
                let shift = *corner - *own;
                let square = [shift.x, shift.y].map(|part| (part * 2.0 / OVER).round() as i64);
                votes.entry(square).or_insert((0, shift)).0 += 1;
            }
        }
        let mut votes = Vec::from_iter(votes);
        votes.sort_by_key(|(square, (count, _))| (std::cmp::Reverse(*count), *square));
        let by_stairs = self.stairs.iter().take(2).flat_map(|a| {
            other.stairs.iter().take(4).map(|b| a.bounds().min.xy() - b.bounds().min.xy())
        });
        let shifts = votes.iter().take(TRIED).map(|(_, (_, shift))| *shift).chain(by_stairs);
        least(shifts.map(|shift| self.at(other, shift)), |m| {
            -(m.outer + INNER * m.walls + STAIRS * m.stairs)
        })
    }

    fn at(&self, other: &Self, shift: Xy) -> Match {
        let length = |all: &Nearby<()>| all.all().map(|(edge, _)| edge.length()).sum::<f64>();
        let share = |own: &Nearby<()>, others: &Nearby<()>| {
            let met = |(edge, _): &(Segment, ())| {
                let edge = Segment::new(edge.a + shift, edge.b + shift);
                let near =
                    own.intersecting(roomgraph_geometry::Bounds::of_segment(edge).widened(OVER));
                let beside = near.filter_map(|(wall, _)| edge.alongside(*wall, OVER));
                beside.map(Segment::length).sum::<f64>().min(edge.length())
            };
            others.all().map(met).sum::<f64>() / length(own).min(length(others)).max(OVER)
        };
        let overlap = |stair: &Polygon| {
            let stair = shifted(stair, shift);
            self.stairs
                .iter()
                .map(|own| common_area(own, &stair) / own.area().min(stair.area()))
                .fold(0.0, f64::max)
        };
        let stairs = other.stairs.iter().map(overlap).fold(0.0, f64::max);
        Match {
            shift,
            outer: share(&self.outer, &other.outer),
            walls: share(&self.walls, &other.walls),
            stairs,
        }
    }
}

pub(in crate::linework) fn shifted(polygon: &Polygon, shift: Xy) -> Polygon {
    moved(polygon, |point| point + shift)
}

fn moved(polygon: &Polygon, to: impl Fn(Xy) -> Xy) -> Polygon {
    let rings = polygon.open_rings().map(|ring| ring.iter().map(|&point| to(point)).collect());
    roomgraph_geometry::primitives::polygon::from_rings(rings)
}
