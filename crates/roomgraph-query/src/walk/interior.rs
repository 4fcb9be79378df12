//! Measures the shortest paths across one cell, clear of its walls.
//!
//! Paths run in the floor eroded by the clearance, like the drawn path of a route. Each opening is
//! joined to that area by a throat: the opening narrowed by the clearance at each jamb.

use roomgraph_geometry::paths::geodesic::{Bends, Floor, Paths};
use roomgraph_geometry::planar::offset::buffered;
use roomgraph_geometry::primitives::vector::{line_length, straightened};
use roomgraph_geometry::tolerance::{EPSILON, SURVEY};
use roomgraph_geometry::{Segment, Shape, Vector, Xy, Xyz};
use roomgraph_model::{BoundaryKind, Cell, CellId, CellKind};
use roomgraph_rules::access::flight::{LANDING, climb_kind, usual_line};
use roomgraph_rules::access::travel_time::Pace;
use roomgraph_rules::access::{Access, Regions};
use rustc_hash::FxHashMap;

/// A position in a cell where a hop starts or ends.
#[derive(Clone, Copy)]
pub(crate) struct Stand {
    pub point: Xyz,
    /// The middle of its opening, which tells its region.
    pub middle: Xy,
    /// The inner end of that opening's throat.
    pub throat: Option<Segment>,
    /// Whether it is a door high above the floor.
    pub is_up: bool,
    /// Whether it is the way from one floor of a lift to the next.
    pub is_shaft: bool,
    /// Whether it is where someone is in a room, and not a point on the way through.
    pub is_occupant: bool,
}

/// An edge of the walking graph: a path across a cell, or along a flight.
#[derive(Clone, Copy)]
pub(crate) struct Hop {
    pub length: f32,
    pub seconds: f32,
    pub is_barred: bool,
}

pub(crate) struct Interior<'a> {
    cell: &'a Cell,
    /// None if it is convex.
    floor: Option<Floor>,
    regions: Regions,
    /// The region at the middle of each opening, unless the floor is convex and that is quickly found.
    known_regions: FxHashMap<(u64, u64), Option<usize>>,
    pace: Pace,
    /// Whether a flight starts or ends in it. The floor of a stairwell is then a landing.
    pub has_flight: bool,
    /// Whether the traveller may change floors within it.
    climbs: bool,
    /// Whether an occupant gets past narrow places.
    squeezes: bool,
}

/// The hops from one stand.
pub(crate) struct Hops<'a> {
    interior: &'a Interior<'a>,
    start: Stand,
    paths: Option<Paths<'a>>,
    region: Option<usize>,
}

impl Hop {
    pub const NONE: Self = Self { length: 0.0, seconds: 0.0, is_barred: false };
    pub const NEVER: Self = Self { length: f32::INFINITY, seconds: f32::INFINITY, is_barred: true };

    pub fn along(line: &[Xyz], seconds: f64) -> Self {
        Self { length: line_length(line) as f32, seconds: seconds as f32, is_barred: false }
    }
}

impl Stand {
    pub fn at(point: Xyz) -> Self {
        Self {
            point,
            middle: point.xy(),
            throat: None,
            is_up: false,
            is_shaft: false,
            is_occupant: false,
        }
    }

    pub fn occupant(point: Xyz) -> Self {
        Self { is_occupant: true, ..Self::at(point) }
    }

    pub fn on_flight(point: Xyz, kind: CellKind) -> Self {
        Self { is_shaft: kind == CellKind::Elevator, ..Self::at(point) }
    }

    /// Whether two stands of one cell are on different floors of it.
    pub fn is_floor_apart(&self, other: &Self) -> bool {
        (self.is_up || other.is_up) && (self.point.z - other.point.z).abs() > LANDING
    }

    /// The nearest point that is clear of the wall.
    fn inner(&self) -> Xy {
        self.throat.map_or(self.point.xy(), |throat| throat.nearest(self.point.xy()))
    }

    /// Where the way to `goal` leaves the throat.
    fn mouth(&self, goal: Xy) -> Xy {
        let (Some(throat), at) = (self.throat, self.point.xy()) else { return self.point.xy() };
        let inwards = self.inner() - at;
        let depth = (goal - at).dot(inwards) / inwards.dot(inwards).max(f64::MIN_POSITIVE);
        let foot = throat.nearest(if depth > 1.0 { at + (goal - at) / depth } else { goal });
        let is_within = depth <= 1.0 && (foot - goal).cross(inwards).abs() < EPSILON;
        if is_within { at } else { foot }
    }
}

impl<'a> Interior<'a> {
    /// The clearance is halved until the floor stays in one piece, with all the stands on it.
    pub fn new<'s>(
        access: &Access<'a>,
        id: CellId,
        stands: impl Iterator<Item = &'s Stand> + Clone,
        clearance: f64,
    ) -> Self {
        let (cell, pace) = (&access.cells[id.0], access.traveller.pace);
        let narrowed = |share: f64| {
            let parts = buffered(std::slice::from_ref(cell.walkable()), -clearance * share);
            let [part] = <[_; 1]>::try_from(parts).ok()?;
            let mut doors = stands.clone().filter(|stand| stand.throat.is_some());
            doors.all(|stand| part.depth(stand.inner()) > -clearance - SURVEY).then_some(part)
        };
        let floor = (!cell.walkable().is_convex_shape()).then(|| {
            let part =
                [1.0, 0.5, 0.25].into_iter().filter(|_| clearance > SURVEY).find_map(narrowed);
            Floor::new(part.unwrap_or_else(|| cell.walkable().clone()))
        });
        let is_flight =
            |&way: &usize| matches!(access.boundaries[way].kind, BoundaryKind::Vertical(_));
        let is_tall = stands.clone().any(|stand| stand.is_up);
        let has_flight = is_tall || access.ways[id.0].iter().any(is_flight);
        let climbs = access.bars_kind(climb_kind(cell)).is_none();
        let squeezes = access.traveller.squeezes();
        let (regions, mut known_regions) = (access.regions(id), FxHashMap::default());
        for stand in stands.filter(|_| floor.is_some()) {
            known_regions.entry(stand.middle.key()).or_insert_with(|| regions.at(stand.middle));
        }
        Self { cell, floor, regions, known_regions, pace, has_flight, climbs, squeezes }
    }

    pub fn region(&self, stand: &Stand) -> Option<usize> {
        let known = self.known_regions.get(&stand.middle.key()).copied();
        known.unwrap_or_else(|| self.regions.at(stand.middle))
    }

    /// In metres per second, across its floor.
    pub fn speed(&self) -> f64 {
        self.pace.across(self.cell.kind, self.has_flight)
    }

    pub fn from(&self, start: &Stand) -> Hops<'_> {
        let paths = self.floor.as_ref().map(|floor| floor.from(start.inner()));
        Hops { interior: self, start: *start, paths, region: self.region(start) }
    }

    /// The way up or down between two stands, if they are on different floors of this one cell.
    pub fn climb(&self, a: &Stand, b: &Stand) -> Option<(CellKind, Vec<Xyz>)> {
        let (kind, ends) = (climb_kind(self.cell), [a, b].map(|stand| stand.point));

        let (doors, heights) = (ends.map(|end| Some(end.xy())), ends.map(|end| end.z));
        a.is_floor_apart(b).then(|| (kind, usual_line(kind, self.cell.walkable(), doors, heights)))
    }
}

impl Hops<'_> {
    /// One waits for a lift where one boards it.
    pub fn to(&self, end: &Stand) -> Hop {
        let Self { interior, start, .. } = self;
        let squeezes = interior.squeezes && (start.is_occupant || end.is_occupant);
        let is_narrow = !squeezes && (self.region.is_none() || interior.region(end) != self.region);
        let hop = self.ignoring_width(end);
        Hop { is_barred: hop.is_barred || is_narrow, ..hop }
    }

    /// Like [`Self::to`], but no narrow place bars it.
    pub fn ignoring_width(&self, end: &Stand) -> Hop {
        let Self { interior, start, .. } = self;
        let (length, seconds, boards, is_barred) = match interior.climb(start, end) {
            None => {
                let (plan, rise) = (self.in_plan(end), end.point.z - start.point.z);
                ((plan * plan + rise * rise).sqrt(), plan / interior.speed(), end.is_shaft, false)
            }
            Some((kind, line)) => {
                let [foot, head] = [line[0], line[line.len() - 1]].map(Stand::at);
                let plan = self.in_plan(&foot) + interior.from(&head).in_plan(end);
                let seconds = plan / interior.speed() + interior.pace.on_flight(kind, &line);
                (plan + line_length(&line), seconds, kind == CellKind::Elevator, !interior.climbs)
            }
        };
        let wait = if boards && !start.is_shaft { interior.pace.wait } else { 0.0 };
        Hop { length: length as f32, seconds: (seconds + wait) as f32, is_barred }
    }

    /// Where the path to a stand leaves the first throat and enters the second, and its corners between
    /// those. Nothing if there is no path.
    fn course(&self, end: &Stand) -> Option<([Xy; 2], Option<Bends>)> {
        let (start, paths) = (&self.start, self.paths.as_ref());
        let corners = paths.map_or(Some(None), |paths| paths.bends(end.inner()))?;
        let mouths = match corners {
            Some(Bends { first, last, .. }) => [start.mouth(first), end.mouth(last)],
            None => {
                let first = start.mouth(end.mouth(start.inner()));
                [first, end.mouth(first)]
            }
        };
        Some((mouths, corners))
    }

    fn in_plan(&self, end: &Stand) -> f64 {
        let Some(([a, b], corners)) = self.course(end) else { return f64::INFINITY };
        let between = corners.map_or(a.distance(b), |Bends { first, last, length }| {
            a.distance(first) + length + last.distance(b)
        });
        self.start.point.xy().distance(a) + between + b.distance(end.point.xy())
    }

    /// The points at which the path to a stand on the same floor turns.
    pub fn bends(&self, end: &Stand) -> Vec<Xyz> {
        let Some(([a, b], _)) = self.course(end) else { return Vec::new() };
        let path = self.paths.as_ref().and_then(|paths| paths.to(end.inner())).unwrap_or_default();
        let corners = path.get(1..path.len().saturating_sub(1)).unwrap_or_default();
        let line = [&[self.start.point.xy(), a], corners, &[b, end.point.xy()]].concat();
        let line = straightened(line.into_iter().map(|point| point.at(0.0)).collect());
        let landing = [&self.start, end].into_iter().find(|stand| stand.is_up);
        let floor = |at: Xy| {
            landing.map_or_else(|| self.interior.cell.volume.floor_at(at), |stand| stand.point.z)
        };
        line[1..line.len() - 1].iter().map(|point| point.xy().at(floor(point.xy()))).collect()
    }
}
