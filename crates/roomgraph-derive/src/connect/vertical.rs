//! Joins floors by stairs, lifts, escalators and ramps. This is the only place where that is done.
//!
//! The body of a flight joins the floors that it reaches. A space joins the next one of its kind
//! above it, unless another is in the way; else one that starts where it ends. A stair that is drawn
//! on one floor only joins the room over its closure surface, or a corridor over it, at its edge or
//! under it. Stacked rooms and bare voids join nothing.
//!
//! It adds connections and diagnostics, and changes no space: slabs are opened in a later stage.

use super::connections::{Way, Well};
use super::stated::Stated;
use crate::classify::TypedSpace;
use crate::shared::doubts::{About, Doubts};
use crate::spaces::{Run, SpaceId};
use itertools::Itertools;
use roomgraph_geometry::planar::offset::buffered;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::solid::collection;
use roomgraph_geometry::solid::overlap::{common, common_area};
use roomgraph_geometry::tolerance::SURVEY;
use roomgraph_geometry::{Bounds, BoxIndex, Polygon, Prism, Shape, Volume};
use roomgraph_model::dimensions::{MAX_SLAB, PASSAGE};
use roomgraph_model::indoor::{ConnectionKind, Evidence, Flow};
use roomgraph_model::report::remedy::Remedy;
use roomgraph_model::source::building::Entry;
use roomgraph_model::source::rules::OneWay;
use roomgraph_model::{Assumed, CellKind, Code, Connection, Fact, Source};
use std::sync::Arc;

/// Two spaces are stacked if they share this much of the smaller one's floor.
const STACKED: f64 = 0.2;

/// How far (m) above its ceiling a stair looks for its next floor; a lift may skip floors.
const STAIR_REACH: f64 = 4.0;
const LIFT_REACH: f64 = 300.0;

/// A space taller than this (m) joins floors by its own doors.
const SHAFT: f64 = 4.5;

/// The next floor is more than this (m) higher, and its own spaces lie within as much of each other.
const NEXT_FLOOR: f64 = 1.2;

/// A space that lies directly over a stair continues it from this rise (m) on, as a half landing does.
const HALF_LANDING: f64 = 0.6;

/// The spaces and their boxes, and the boxes of the openings in floors.
struct Stack<'a> {
    spaces: &'a [TypedSpace],
    index: BoxIndex,
    hatches: BoxIndex,
}

pub(super) fn join(
    spaces: &[TypedSpace],
    runs: Vec<Run>,
    hatches: Vec<Bounds>,
    stated: &Stated,
    doubts: &mut Doubts,
) -> Vec<Way<Well>> {
    let of_run = |Run { kind, spaces: pair, sources, within, line }: Run| {
        let well = within.map_or(Well::Shared, Well::Within);
        let evidence = if sources[0].is_inferred { Evidence::Inferred } else { Evidence::Stated };
        let mut way = way(spaces, kind, pair, sources, evidence, well);
        way.connection.flight = line.map(Into::into);
        way
    };
    let mut ways: Vec<Way<Well>> = runs.into_iter().map(of_run).collect();
    let is_stated = |id: SpaceId| spaces[id].origin.entry() == Entry::AsStated;
    let is_drawn = |&id: &SpaceId| {
        spaces[id].kind.is_vertical()
            && spaces[id].origin.host().is_none()
            && !is_stated(id)
            && !is_within_level(&spaces[id])
    };
    let drawn: Vec<SpaceId> = (0..spaces.len()).map(SpaceId).filter(is_drawn).collect();
    if drawn.is_empty() && stated.0.is_empty() {
        return ways;
    }
    let stack = Stack { spaces, index: collection::index(spaces), hatches: BoxIndex::of(hatches) };
    let (listed, pairs): (Vec<[SpaceId; 2]>, Vec<_>) =
        stated.0.iter().flatten().partition(|pair| is_stated(pair[0]));
    ways.extend(listed.into_iter().filter_map(|pair| stack.as_listed(pair)));
    let above: Vec<Vec<(SpaceId, f64)>> = drawn.iter().map(|&id| stack.next_above(id)).collect();
    for (&i, above) in drawn.iter().zip(&above) {
        let same = above
            .iter()
            .filter(|(j, _)| spaces[*j].kind == spaces[i].kind && !is_within_level(&spaces[*j]));
        ways.extend(same.map(|&(j, _)| stack.way(i, [i, j], Evidence::Stacked, Well::Shared)));
    }
    ways.sort_by_key(|way| way.connection.pair());
    ways.dedup_by_key(|way| way.connection.pair());
    let (leads_up, _) = leads(&ways, spaces.len());
    // What the input states comes before the flight that merely lies nearest.
    let pairs = pairs.iter().filter(|&&[lower, _]| !leads_up[lower]);
    ways.extend(pairs.filter_map(|&pair| stack.as_stated(pair)));
    let (leads_up, _) = leads(&ways, spaces.len());
    ways.extend(drawn.iter().filter(|&&id| !leads_up[id]).filter_map(|&id| stack.continued(id)));

    let (leads_up, leads_down) = leads(&ways, spaces.len());
    let has_floors = spaces.iter().any(|space| space.level != spaces[0].level);
    for (&id, above) in drawn.iter().zip(&above).filter(|(id, _)| !leads_up[**id]) {
        let space = &spaces[id];
        if let Some(arrival) = stack.arrival(id, above, leads_down[id]) {
            let goal = &spaces[arrival.connection.spaces().find(|&end| end != id).unwrap_or(id)];
            let message =
                format!("{space} is not drawn on the next floor, and is taken to arrive in {goal}");
            let remedy = Remedy::Disconnect(space.subject(), goal.subject());
            let note = space.note(Code::StairsAssumed, message).settled_by(remedy);
            doubts.add_way(space.volume.inner_point(), note);
            ways.push(arrival);
        } else if !leads_down[id]
            && has_floors
            && space.kind != CellKind::Ramp
            && space.volume.bounds().size().z < SHAFT
        {
            let message =
                format!("{space} has none of its kind above or below, and joins no floors");
            let note = space.note(Code::StairsUnused, message);
            doubts.add(About::UnusedStairs(space.volume.inner_point()), note);
        }
    }
    ways
}

fn is_within_level(space: &TypedSpace) -> bool {
    space.origin.entry() == Entry::WithinLevel
}

/// It runs one way if a flight says so, or else one of its spaces.
fn way(
    spaces: &[TypedSpace],
    kind: CellKind,
    pair: [SpaceId; 2],
    sources: Vec<Arc<Source>>,
    evidence: Evidence,
    place: Well,
) -> Way<Well> {
    let flights = pair.iter().map(|&id| &spaces[id]).filter(|space| space.kind == kind);
    let mut all = sources.iter().chain(flights.filter_map(|space| space.sources.first()));
    let flow = all.find_map(|source| match source.rules.as_ref()?.one_way {
        Some(OneWay::Up) => Some(Flow::Forward),
        Some(OneWay::Down) => Some(Flow::Backward),
        _ => None,
    });
    let plain = Connection::new(pair, ConnectionKind::Vertical(kind), evidence);
    let (flow, assumed) =
        (flow.unwrap_or_default(), Assumed::when(evidence == Evidence::Inferred, Fact::Stairs));
    Way { connection: Connection { flow, sources, assumed, ..plain }, place }
}

/// The area that two footprints have in common, as a share of the smaller one.
fn overlap_share(a: &TypedSpace, b: &TypedSpace) -> f64 {
    common_area(a.footprint(), b.footprint()) / a.footprint().area().min(b.footprint().area())
}

/// For each space, whether a way leads up from it, and whether one leads down.
pub(super) fn leads(ways: &[Way<Well>], count: usize) -> (Vec<bool>, Vec<bool>) {
    let (mut up, mut down) = (vec![false; count], vec![false; count]);
    for [lower, upper] in ways.iter().filter_map(|way| way.connection.pair()) {
        (up[lower], down[upper]) = (true, true);
    }
    (up, down)
}

impl Stack<'_> {
    /// A way of the kind of `stair`.
    fn way(&self, stair: SpaceId, pair: [SpaceId; 2], evidence: Evidence, well: Well) -> Way<Well> {
        way(self.spaces, self.spaces[stair].kind, pair, Vec::new(), evidence, well)
    }

    fn near(&self, bounds: Bounds) -> impl Iterator<Item = SpaceId> + use<> {
        self.index.intersecting(bounds).into_iter().map(SpaceId)
    }

    fn floor(&self, id: SpaceId) -> f64 {
        self.spaces[id].volume.floor()
    }

    /// The spaces on the first floor above `i` that has any over it, with the share of the smaller
    /// floor that they have in common.
    fn next_above(&self, i: SpaceId) -> Vec<(SpaceId, f64)> {
        let (space, bounds) = (&self.spaces[i], self.spaces[i].volume.bounds());
        let reach = if space.kind == CellKind::Elevator { LIFT_REACH } else { STAIR_REACH };
        let share = |j: SpaceId| (j, overlap_share(space, &self.spaces[j]));
        let near = self.near(bounds.with_heights(bounds.max.z - NEXT_FLOOR, bounds.max.z + reach));
        let higher = near.filter(|&j| self.floor(j) > self.floor(i) + HALF_LANDING);
        let mut found: Vec<(SpaceId, f64)> =
            higher.map(share).filter(|(_, share)| *share >= STACKED).collect();
        let first = found.iter().map(|&(j, _)| self.floor(j)).fold(f64::INFINITY, f64::min);
        found.retain(|&(j, _)| self.floor(j) < first + NEXT_FLOOR);
        found
    }

    /// The spaces near `i` in plan that are on the next floors up, or down; the nearest first.
    fn across_slab(&self, i: SpaceId, is_up: bool) -> Vec<SpaceId> {
        let (floor, bounds) = (self.floor(i), self.spaces[i].volume.bounds());
        let top = bounds.max.z;
        let (low, high) =
            if is_up { (top, top + STAIR_REACH) } else { (floor - STAIR_REACH, floor) };
        let rise = |j: SpaceId| (self.floor(j) - floor) * if is_up { 1.0 } else { -1.0 };
        let near = self.near(bounds.widened(Well::LAP).with_heights(low, high));
        let beyond = near.filter(|&j| rise(j) > NEXT_FLOOR);
        beyond.sorted_by(|&a, &b| rise(a).total_cmp(&rise(b))).collect()
    }

    /// Where the lower of two spaces can reach under the upper, if they meet or overlap in plan over
    /// a flight's width, and no other stair or lift is in the way.
    fn lap(&self, [lower, upper]: [SpaceId; 2]) -> Option<Polygon> {
        let (spaces, low, high) = (self.spaces, self.floor(lower), self.floor(upper));
        let reach = buffered(std::slice::from_ref(spaces[lower].footprint()), Well::LAP);
        let pieces = reach.iter().flat_map(|reach| common(reach, spaces[upper].footprint()));
        let plan = least(pieces, |piece| -piece.area())?;
        let whole = Volume::from(Prism::flat(plan, low + SURVEY, high - SURVEY));
        let in_the_way: Vec<Prism> = (self.near(whole.bounds()))
            .filter(|&j| j != lower && j != upper)
            .filter(|&j| spaces[j].kind.is_vertical() || self.floor(j) > low + NEXT_FLOOR)
            .map(|j| Prism::column(spaces[j].footprint().clone()))
            .collect();
        let free = whole.without(&in_the_way).into_iter().next()?;
        Some(free.footprint().clone()).filter(|plan| {
            plan.area() >= Well::LAP * PASSAGE * 1.2 && plan.mean_width() > Well::LAP / 2.0
        })
    }

    /// The pair with the largest lap.
    fn best_lap(&self, pairs: impl Iterator<Item = [SpaceId; 2]>) -> Option<([SpaceId; 2], Well)> {
        let laps = pairs.filter_map(|pair| Some((pair, self.lap(pair)?)));
        least(laps, |(_, plan)| -plan.area()).map(|(pair, plan)| (pair, Well::Lapped(plan)))
    }

    /// The way between two flights that are stated to be one, if they meet in plan.
    fn as_stated(&self, pair @ [lower, upper]: [SpaceId; 2]) -> Option<Way<Well>> {
        let is_flight = self.spaces[lower].kind.is_vertical()
            && self.floor(upper) > self.floor(lower) + NEXT_FLOOR;
        let well = Well::Lapped(is_flight.then(|| self.lap(pair))??);
        Some(self.way(lower, pair, Evidence::Stacked, well))
    }

    /// The way between two spaces of an input that lists all its ways, if they are on different floors.
    fn as_listed(&self, pair @ [lower, upper]: [SpaceId; 2]) -> Option<Way<Well>> {
        let [a, b] = pair.map(|id| &self.spaces[id]);
        let vertical = [a.kind, b.kind].into_iter().find(|kind| kind.is_vertical());
        let kind = vertical.unwrap_or(CellKind::Stairs);

        (self.floor(upper) > self.floor(lower) + NEXT_FLOOR).then_some(())?;
        let well = match overlap_share(a, b) >= STACKED {
            true => Well::Shared,
            false => Well::Lapped(self.lap(pair)?),
        };
        Some(way(self.spaces, kind, pair, Vec::new(), Evidence::Stacked, well))
    }

    /// Each floor of a plan may draw its own half of a flight, which ends where the other begins.
    fn continued(&self, i: SpaceId) -> Option<Way<Well>> {
        let (kind, mut same) = (self.spaces[i].kind, self.across_slab(i, true));
        same.retain(|&j| self.spaces[j].kind == kind && kind != CellKind::Elevator);
        same.retain(|&j| !is_within_level(&self.spaces[j]));
        let next = self.floor(*same.first()?) + NEXT_FLOOR;
        let pairs = same.into_iter().filter(|&j| self.floor(j) < next).map(|j| [i, j]);
        self.best_lap(pairs).map(|(pair, well)| self.way(i, pair, Evidence::Stacked, well))
    }

    /// Where a stair or lift that is not drawn on the next floor arrives.
    fn arrival(&self, i: SpaceId, above: &[(SpaceId, f64)], leads_down: bool) -> Option<Way<Well>> {
        let (space, bounds) = (&self.spaces[i], self.spaces[i].volume.bounds());
        let ceiling =
            bounds.widened(-0.1).with_heights(bounds.max.z - 0.1, bounds.max.z + MAX_SLAB);
        let has_hatch = !self.hatches.intersecting(ceiling).is_empty();
        let is_alone = !leads_down && matches!(space.kind, CellKind::Stairs | CellKind::Escalator);
        let is_goal = |j: SpaceId| match has_hatch {
            true => self.spaces[j].kind.is_space(),
            false => is_alone && self.spaces[j].kind == CellKind::Corridor,
        };
        let goals = above.iter().filter(|&&(j, share)| share >= 0.5 && is_goal(j));
        let over = least(goals, |(_, share)| -share).map(|&(j, _)| ([i, j], Well::Shared));
        let is_open = is_alone && space.origin.entry() != Entry::ByDoors;
        let (pair, well) = over.or_else(|| is_open.then(|| self.landing(i))?)?;
        Some(self.way(i, pair, Evidence::Inferred, well))
    }

    /// A corridor at the edge of a flight on the floor above, or else one under it.
    fn landing(&self, i: SpaceId) -> Option<([SpaceId; 2], Well)> {
        [true, false].into_iter().find_map(|is_up| {
            let near = self.across_slab(i, is_up).into_iter();
            let corridors = near.filter(|&j| self.spaces[j].kind == CellKind::Corridor);
            self.best_lap(corridors.map(|j| if is_up { [i, j] } else { [j, i] }))
        })
    }
}
