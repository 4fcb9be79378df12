//! Finds the wall that a door stands in, and the rooms on either side of it.
//!
//! Rays cross the door at right angles, all along its width. Each passes out of one room and into
//! another, or out of one room and into nothing; the rooms that most rays find are the door's.
//! The door is tried in each direction that it might face, and the best fit is kept.

use crate::recognise::{Doorway, DoorwayKind, Leaf};
use crate::spaces::{Space, SpaceId};
use itertools::Itertools;
use roomgraph_geometry::contacts::side::{Side, Sides};
use roomgraph_geometry::primitives::vector::{least, range};
use roomgraph_geometry::tolerance::{SURVEY, WELD};
use roomgraph_geometry::{Bounds, Segment, Vector, Xy, xy};
use roomgraph_model::Options;
use roomgraph_model::dimensions::{DOOR_WIDTH, PASSAGE};

/// A door may be drawn this far (m) inside a room and still belong to its wall.
pub(super) const SLACK: f64 = 0.5;

/// The same for one that is modelled. Further in, it is the door of a cubicle or a cupboard.
const BODY_SLACK: f64 = 0.2;

/// A line at right angles to a wall has to come this near (m) to it.
const HINGE: f64 = 0.06;

/// A mark shorter than this (m) gives no direction or width: it is a point.
pub(super) const POINT: f64 = 0.25;

/// A wall runs along a door if it is within 45 degrees of it: the cosine of that.
const ALONG: f64 = 0.7;

/// A floor up to this far (m) from a door's sill may be reached by steps that are not drawn.
pub(super) const SPLIT_LEVEL: f64 = 1.2;

/// Penalties of a fit, as if the door were this many metres further from the wall.
const ONE_ROOM: f64 = 0.1;
const TURNED: f64 = 0.15;
const UNCOVERED: f64 = 0.3;

/// One leaf of a doorway, among the spaces that it may stand between.
pub(super) struct DoorLocator<'a> {
    pub doorway: &'a Doorway,
    pub leaf: &'a Leaf,
    pub spaces: &'a [Space],
    pub sides: &'a Sides,
    /// For each site, the share of its walls that have thickness.
    pub walled: &'a [f64],
    pub options: &'a Options,
}

/// A candidate position and direction of a door. In its coordinates x runs along it and y across.
#[derive(Clone, Copy)]
pub(super) struct Pose {
    pub centre: Xy,
    pub axis: Xy,
    /// None if the drawing does not tell it.
    pub width: Option<f64>,
    pub depth: f64,
    /// How far it may lie inside a room.
    pub slack: f64,
    pub penalty: f64,
}

impl Pose {
    fn local(&self, point: Xy) -> Xy {
        xy((point - self.centre).dot(self.axis), (point - self.centre).dot(self.axis.left()))
    }

    pub fn world(&self, x: f64, y: f64) -> Xy {
        self.centre + self.axis * x + self.axis.left() * y
    }
}

/// A room's side in the coordinates of a pose.
#[derive(Clone, Copy)]
pub(super) struct Wall {
    pub side: usize,
    pub owner: SpaceId,
    pub line: Segment,
}

impl Wall {
    pub fn y(&self, x: f64) -> f64 {
        let Segment { a, b } = self.line;
        a.y + (b.y - a.y) * (x - a.x) / (b.x - a.x)
    }

    pub fn reach(&self) -> (f64, f64) {
        range([self.line.a.x, self.line.b.x])
    }

    /// Whether a ray towards greater y leaves the room here.
    pub fn is_leaving(&self) -> bool {
        self.line.b.x < self.line.a.x
    }

    /// The sign of y that leads out of the room.
    pub fn out(&self) -> f64 {
        if self.is_leaving() { 1.0 } else { -1.0 }
    }
}

/// Where the rays over a stretch of the door pass from a room to what lies behind.
#[derive(Clone, Copy)]
pub(super) struct Crossing {
    pub near: Wall,
    pub far: Option<Wall>,
    pub stretch: (f64, f64),
    /// How far it lies from the door's middle.
    pub offset: f64,
}

impl Crossing {
    fn key(&self) -> (SpaceId, Option<SpaceId>, bool) {
        (self.near.owner, self.far.map(|wall| wall.owner), self.near.is_leaving())
    }

    fn length(&self) -> f64 {
        self.stretch.1 - self.stretch.0
    }
}

/// All the crossings between the same rooms, the longest first.
pub(super) struct CrossingGroup(pub Vec<Crossing>);

impl CrossingGroup {
    /// A ray past a corner of the far room may graze its flank, which is not the door's wall.
    fn of(crossings: &[Crossing]) -> Self {
        let is_along = |wall: Wall| wall.line.direction().x.abs() >= ALONG;
        let facing =
            Vec::from_iter(crossings.iter().copied().filter(|c| c.far.is_none_or(is_along)));
        Self(if facing.is_empty() { crossings.to_vec() } else { facing })
    }

    pub fn length(&self) -> f64 {
        self.0.iter().map(Crossing::length).sum()
    }

    pub fn stretch(&self) -> (f64, f64) {
        range(self.0.iter().flat_map(|crossing| [crossing.stretch.0, crossing.stretch.1]))
    }
}

pub(super) struct Fit {
    pub pose: Pose,
    pub walls: Vec<Wall>,
    /// The best group first.
    pub groups: Vec<CrossingGroup>,
    pub cost: f64,
}

impl DoorLocator<'_> {
    /// The pose in which the door fits a wall best, rotated to be parallel to that wall.
    pub fn best_fit(&self, width: Option<f64>) -> Option<Fit> {
        let near = self.near();
        let poses = self.poses(&near).into_iter();
        let fit = least(poses.filter_map(|pose| self.fit(pose, width, &near)), |fit| fit.cost)?;
        let wall = self.sides.all[fit.groups[0].0[0].near.side].segment.direction();
        let is_skewed = wall.cross(fit.pose.axis).abs() > 1e-6;
        let aligned = is_skewed.then(|| self.fit(Pose { axis: wall, ..fit.pose }, width, &near));
        Some(aligned.flatten().unwrap_or(fit))
    }

    /// The sides that the door might stand in.
    fn near(&self) -> Vec<usize> {
        let Self { doorway, leaf, .. } = self;
        let reach = leaf.outline.length.max(doorway.width.unwrap_or(DOOR_WIDTH)) / 2.0
            + 2.0 * self.options.max_wall;
        let level = doorway.level.as_ref().and_then(|l| l.ordinal).filter(|_| doorway.is_plan);
        let margin =
            if level.is_some() { -SPLIT_LEVEL } else { (leaf.head - leaf.sill).min(2.0) / 4.0 };
        let (low, high) = (leaf.sill + margin, leaf.head.min(leaf.sill + 2.0) - margin.max(0.0));
        let around = Bounds::flat([leaf.outline.centre]).widened(reach).with_heights(low, high);
        let mut near = self.sides.near(around);
        near.retain(|&i| {
            let ordinal =
                self.spaces[self.sides.all[i].owner].level.as_ref().and_then(|l| l.ordinal);
            level.zip(ordinal).is_none_or(|(level, ordinal)| level == ordinal)
        });
        near
    }

    fn poses(&self, near: &[usize]) -> Vec<Pose> {
        let (doorway, outline) = (self.doorway, self.leaf.outline);
        let is_modelled = !doorway.is_plan && doorway.kind != DoorwayKind::Closure;
        let drawn = Pose {
            centre: outline.centre,
            axis: outline.axis,
            width: Some(outline.length),
            depth: outline.width,
            slack: if is_modelled { BODY_SLACK } else { SLACK },
            penalty: 0.0,
        };
        if doorway.kind == DoorwayKind::Closure {
            return vec![drawn];
        }
        if outline.length >= POINT {
            // The long way may run through the wall: a deep doorway, or a line from room to room.
            let width = (outline.width >= POINT).then_some(outline.width);
            // A leaf that stands open is hinged in its wall. That of a cubicle only comes near it,
            // and a body that has the width which it states is shut.
            if width.is_none() && !doorway.is_plan && doorway.width.is_some() {
                return vec![drawn];
            }
            let slack = if width.is_none() { HINGE } else { drawn.slack };
            let penalty = TURNED * (1.0 - outline.width / outline.length)
                + if width.is_none() { TURNED } else { 0.0 };
            let (axis, depth) = (outline.axis.left(), outline.length);
            return vec![drawn, Pose { axis, width, depth, slack, penalty, ..drawn }];
        }
        let mut walls: Vec<Segment> = near.iter().map(|&i| self.sides.all[i].segment).collect();
        walls.sort_by(|a, b| a.distance(outline.centre).total_cmp(&b.distance(outline.centre)));
        let mut poses: Vec<Pose> = Vec::new();
        for axis in walls.into_iter().map(Segment::direction) {
            if poses.len() < 3 && poses.iter().all(|known| known.axis.cross(axis).abs() > 0.2) {
                poses.push(Pose { axis, width: None, ..drawn });
            }
        }
        poses
    }

    fn fit(&self, mut pose: Pose, stated_width: Option<f64>, near: &[usize]) -> Option<Fit> {
        let is_point = pose.width.is_none();
        pose.width = pose.width.or(stated_width);
        let half = pose.width.unwrap_or(DOOR_WIDTH) / 2.0;
        let wall = |&side: &usize| {
            let Side { segment: Segment { a, b }, owner, .. } = self.sides.all[side];
            Wall { side, owner: SpaceId(owner), line: Segment::new(pose.local(a), pose.local(b)) }
        };
        let walls: Vec<Wall> =
            near.iter().map(wall).filter(|w| (w.line.a.x - w.line.b.x).abs() > WELD).collect();
        let ends = walls.iter().flat_map(|wall| [wall.line.a.x, wall.line.b.x]);
        let breaks = ends.filter(|x| x.abs() < half - WELD).chain([-half, half]);
        let mut breaks = breaks.sorted_by(f64::total_cmp).collect_vec();
        breaks.dedup_by(|b, a| *b - *a < WELD);

        let mut crossings: Vec<Crossing> =
            breaks.windows(2).filter_map(|b| self.cross(&walls, (b[0], b[1]), &pose)).collect();
        crossings.sort_by(|a, b| a.key().cmp(&b.key()).then(b.length().total_cmp(&a.length())));
        let mut groups: Vec<CrossingGroup> =
            crossings.chunk_by(|a, b| a.key() == b.key()).map(CrossingGroup::of).collect();
        let cost = |group: &CrossingGroup| {
            let (best, (from, to)) = (group.0[0], group.stretch());
            let beside_point = if is_point { from.max(-to).max(0.0) * 2.0 } else { 0.0 };
            best.offset
                + beside_point
                + UNCOVERED * (1.0 - group.length() / (2.0 * half))
                + best.near.line.direction().y.abs() / 2.0
                + if best.far.is_none() { ONE_ROOM } else { 0.0 }
        };
        groups.retain(|group| group.length() >= (0.6 * half).min(PASSAGE / 2.0));
        groups.sort_by(|a, b| cost(a).total_cmp(&cost(b)));
        Some(Fit { cost: cost(groups.first()?) + pose.penalty, pose, walls, groups })
    }

    /// The crossing nearest to the door on the ray through the middle of `stretch`.
    fn cross(&self, walls: &[Wall], stretch: (f64, f64), pose: &Pose) -> Option<Crossing> {
        let Pose { depth, slack, .. } = *pose;
        let x = (stretch.0 + stretch.1) / 2.0;
        let mut hits: Vec<Wall> =
            walls.iter().copied().filter(|w| w.reach().0 < x && x < w.reach().1).collect();
        // Where rooms touch, the ray leaves the one before it enters the other.
        let order = |wall: &Wall| wall.y(x) - wall.out() * SURVEY;
        hits.sort_by(|a, b| order(a).total_cmp(&order(b)));
        let max_gap = self.options.max_wall.max(depth + 2.0 * self.options.tolerance);
        let is_pair =
            |a: &Wall, b: &Wall| a.is_leaving() && !b.is_leaving() && b.y(x) - a.y(x) <= max_gap;
        let crossing = |(i, &near): (usize, &Wall)| {
            if near.line.direction().x.abs() < ALONG || (i > 0 && is_pair(&hits[i - 1], &near)) {
                return None;
            }
            let far = hits.get(i + 1).copied().filter(|far| is_pair(&near, far));
            let inside = near.y(x) * near.out();
            let (offset, limit) = match far {
                Some(far) => (inside.max(-far.y(x)).max(0.0), slack),
                None if inside > 0.0 => (inside, slack),
                // Outside the room it may be anywhere in a wall of unknown thickness.
                None => (-inside / 2.0, self.options.max_wall / 2.0),
            };
            (offset <= limit + depth / 2.0).then_some(Crossing { near, far, stretch, offset })
        };
        least(hits.iter().enumerate().filter_map(crossing), |crossing| crossing.offset)
    }
}
