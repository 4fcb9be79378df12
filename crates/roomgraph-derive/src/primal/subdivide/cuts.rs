//! Chooses where to cut a floor, among the chords of its skeleton.
//!
//! On each branch the cheapest set of cuts is found by dynamic programming. Cuts cost little where
//! the floor is narrowest, and nothing from an inner corner, so junctions and bends get cells of
//! their own. Cells cost by how far their doors lie from one node, so each door gets a short spur.

use crate::shared::spatial_index::SpatialIndex;
use roomgraph_geometry::planar::skeleton::{Branch, End, Skeleton, on_outline};
use roomgraph_geometry::primitives::polygon::from_rings;
use roomgraph_geometry::primitives::vector::{least, nearest_of, range};
use roomgraph_geometry::tolerance::SURVEY;
use roomgraph_geometry::{Bounds, Polygon, Segment, Shape, Vector, Xy};
use rustc_hash::FxHashSet;

/// Costs are in metres of detour. A cut, and what is taken off that if it starts at a corner.
const CUT: f64 = 0.35;
const AT_CORNER: f64 = 0.5;

/// For each metre that a cut is longer than the shortest near it.
const SLANT: f64 = 3.0;

/// For each metre that the cell of a junction reaches into a branch.
const REACH: f64 = 0.3;

/// For the square of a cell's length, and of its node's distance from its middle. These only settle
/// ties.
const UNEVEN: f64 = 0.005;
const OFF_CENTRE: f64 = 0.02;

/// For a cut through a door, one across a hall, a cell that is too short, or a neck left uncut.
const FAULT: f64 = 20.0;

/// For a cell that is just too long, and the most for a bent one. It is less than for a slanted
/// cut, since such a cell is tiled afterwards.
const UNTIDY: f64 = 1.5;

/// No cell is shorter than this (m), or than most of its width.
const SHORTEST: f64 = 1.0;

/// A floor wider than this (m), and than so many times the limit on length, is a hall.
const WIDEST: f64 = 4.0;
const WIDEST_IN_CELLS: f64 = 1.5;

/// A corner has walls longer than this (m); a pilaster or a column has none.
const CORNER_WALL: f64 = 0.9;

/// A hole with a diagonal up to this (m) is a column: it stands in the floor, and does not shape it.
const COLUMN: f64 = 2.0;

/// A cut keeps this far (m) from a door.
pub(super) const JAMB: f64 = 0.05;

/// The greatest width of a corridor, which has one centre line.
pub(super) fn widest(max_length: f64) -> f64 {
    WIDEST.max(WIDEST_IN_CELLS * max_length)
}

/// The cuts, each from one point of the floor's outline to another.
pub(super) fn choose(floor: &Polygon, doors: &[Segment], max_length: f64) -> Vec<Segment> {
    let is_wall = |ring: &[Xy]| Bounds::flat(ring.iter().copied()).size().length() > COLUMN;
    let rings = floor.open_rings().enumerate().filter(|(i, ring)| *i == 0 || is_wall(ring));
    let floor = &from_rings(rings.map(|(_, ring)| ring.to_vec()));
    let skeleton = Skeleton::new(floor);
    let is_corner = |[a, b, c]: &[Xy; 3]| {
        let (before, after) = (*b - *a, *c - *b);
        let is_sharp = before.cross(after) < 0.0 && before.unit().dot(after.unit()) < 0.8;
        is_sharp && before.length().min(after.length()) > CORNER_WALL
    };
    let planner = CutPlanner {
        corners: skeleton.outline.corners().filter(is_corner).map(|[_, b, _]| b.key()).collect(),
        doors: SpatialIndex::new(doors, |&door| Bounds::of_segment(door)),
        // Squaring a cut may move it this much.
        max_length: max_length - skeleton.spacing / 2.0,
        skeleton: &skeleton,
    };
    let branches = skeleton.branches.iter().zip(planner.doors_of_branches());
    let chords = branches.flat_map(|(branch, doors)| planner.on_branch(branch, &doors));
    let fitted = |chord: Segment| {
        let Segment { a, b } = planner.squared(chord);
        Segment::new(on_outline(floor, a, 0.02), on_outline(floor, b, 0.02))
    };
    chords.map(fitted).collect()
}

struct CutPlanner<'a> {
    skeleton: &'a Skeleton,
    corners: FxHashSet<(u64, u64)>,
    doors: SpatialIndex<&'a [Segment]>,
    max_length: f64,
}

/// A place on a branch at which a cell may end: a chord, or an end of the branch.
#[derive(Clone, Copy)]
struct Stop {
    /// The distance along the centre line.
    at: f64,
    chord: Segment,
    width: f64,
    cost: f64,
    is_junction: bool,
}

impl CutPlanner<'_> {
    /// For each branch its doors: the chord that ends nearest to each, and how far beyond that it
    /// lies.
    fn doors_of_branches(&self) -> Vec<Vec<(usize, f64)>> {
        let branches = &self.skeleton.branches;
        let chords = branches.iter().enumerate().flat_map(|(b, branch)| {
            branch.chords.iter().enumerate().map(move |(i, chord)| (b, i, *chord))
        });
        let chords = SpatialIndex::new(Vec::from_iter(chords), |(.., c)| Bounds::of_segment(*c));
        let mut found = vec![Vec::new(); branches.len()];
        for door in self.doors.iter().map(|door| door.middle()) {
            let nearest = [0.5, 4.0].into_iter().find_map(|reach| {
                let near = chords.near(Bounds::flat([door]).widened(reach)).copied();
                least(near, |(_, _, chord)| chord.a.distance(door).min(chord.b.distance(door)))
            });
            if let Some((branch, i, chord)) = nearest {
                let end =
                    if chord.a.distance(door) < chord.b.distance(door) { chord.a } else { chord.b };
                let centre = chord.middle();
                // Along the wall from the chord's end, which itself lies ahead of a slanted chord's
                // middle.
                let next = branches[branch].chords.get(i + 2);
                let along = next.map_or(chord.outward(), |next| (next.middle() - centre).unit());
                let lead = (end - centre).dot(along).clamp(-0.2, 0.2);
                found[branch].push((i, (door - end).dot(chord.outward()) + lead));
            }
        }
        found
    }

    fn stops(&self, chords: &[Segment]) -> Vec<Stop> {
        let mut stops: Vec<Stop> = Vec::with_capacity(chords.len() + 2);
        for &chord in chords {
            let step = |last: &Stop| last.chord.middle().distance(chord.middle());
            let at = stops.last().map_or(0.0, |last| last.at + step(last));
            stops.push(Stop { at, chord, width: chord.length(), cost: CUT, is_junction: false });
        }
        for i in 0..stops.len() {
            let Stop { at, chord, width, .. } = stops[i];
            let near = |stop: &&Stop| (stop.at - at).abs() < 0.75 * width;
            let around =
                stops[i..].iter().take_while(near).chain(stops[..i].iter().rev().take_while(near));
            let narrowest = range(around.map(|stop| stop.width)).0;
            let is_at_corner =
                [chord.a, chord.b].iter().any(|end| self.corners.contains(&end.key()));
            // From a corner, a cut may run right beside a door.
            let margin = if is_at_corner { -SURVEY } else { JAMB + self.skeleton.spacing / 2.0 };
            let hits_door = self.hits_door(chord.a, margin) || self.hits_door(chord.b, margin);
            stops[i].cost += SLANT * (width - narrowest)
                + if width > widest(self.max_length) { FAULT } else { 0.0 }
                + if is_at_corner { -AT_CORNER } else { 0.0 }
                + if hits_door { FAULT } else { 0.0 };
        }
        stops
    }

    fn hits_door(&self, end: Xy, margin: f64) -> bool {
        self.doors.near(Bounds::flat([end]).widened(0.3 + margin.abs())).any(|door| {
            let along = (end - door.a).dot(door.direction());
            let across = (end - door.a).dot(door.outward());
            across.abs() < 0.3 && -margin < along && along < door.length() + margin
        })
    }

    fn on_branch(&self, branch: &Branch, doors: &[(usize, f64)]) -> Vec<Segment> {
        if is_diagonal(branch) {
            return Vec::new();
        }
        let (mut chords, mut first) = (branch.chords.clone(), 0);
        if branch.ends.is_none() {
            // A ring is opened at its best cut.
            first = least(self.stops(&chords).iter().enumerate(), |(_, stop)| stop.cost)
                .map_or(0, |(i, _)| i);
            chords.rotate_left(first);
            chords.push(chords[0]);
        }
        let (mut stops, count) = (self.stops(&chords), branch.chords.len());
        let along = |&(i, beyond): &(usize, f64)| stops[(i + count - first) % count].at + beyond;
        let mut doors = Vec::from_iter(doors.iter().map(along));
        doors.sort_by(f64::total_cmp);
        if let Some([start, finish]) = branch.ends {
            let end = |end: End, stop: Stop, sign: f64| {
                let depth = if let End::Tip(depth) = end { depth } else { 0.01 };
                let is_junction = matches!(end, End::Junction(_));
                Stop { at: stop.at + sign * depth, cost: 0.0, is_junction, ..stop }
            };
            stops.push(end(finish, stops[stops.len() - 1], 1.0));
            stops.insert(0, end(start, stops[0], -1.0));
        }
        let mut cuts = self.cheapest(&stops, &doors);
        cuts.extend(branch.ends.is_none().then_some(chords[0]));
        cuts
    }

    /// The chords of the inner stops at which to cut.
    fn cheapest(&self, stops: &[Stop], doors: &[f64]) -> Vec<Segment> {
        let last = stops.len() - 1;
        let mut best: Vec<(f64, usize)> = vec![(0.0, 0)];
        let passed =
            Vec::from_iter(stops.iter().map(|stop| doors.partition_point(|&at| at < stop.at)));
        let mut first = 0;
        for to in 1..=last {
            while first + 1 < to && stops[to].at - stops[first + 1].at >= self.max_length {
                first += 1;
            }
            // From further back, only the start that was best for the stop before is tried.
            let near = (first..to).chain([best[to - 1].1, 0]);
            let total = |from: usize, deviation: f64| {
                let is_uncut = stops[from].is_junction && stops[to].is_junction;
                best[from].0
                    + self.cell_cost(&stops[from..=to], &doors[passed[from]..passed[to]], deviation)
                    + if is_uncut { FAULT } else { 0.0 }
            };
            let (mut cost, mut from) = (f64::INFINITY, to - 1);
            for start in near {
                // No cell costs less than nothing. A bow is slow to measure, and can only add.
                if best[start].0 < cost && total(start, 0.0) < cost {
                    let candidate = total(start, deviation(&stops[start..=to]));
                    (cost, from) = if candidate < cost { (candidate, start) } else { (cost, from) };
                }
            }
            best.push((cost + stops[to].cost, from));
        }
        let chosen = std::iter::successors(Some(best[last].1), |&i| Some(best[i].1));
        chosen.take_while(|&i| i > 0).map(|i| stops[i].chord).collect()
    }

    /// `doors` are those of the cell.
    fn cell_cost(&self, stops: &[Stop], doors: &[f64], deviation: f64) -> f64 {
        let (from, to) = (&stops[0], &stops[stops.len() - 1]);
        let (length, middle) = (to.at - from.at, (from.at + to.at) / 2.0);
        let spurs = |node: f64| doors.iter().map(|at| (at - node).abs()).sum::<f64>();
        if from.is_junction || to.is_junction {
            return REACH * length + spurs(if from.is_junction { from.at } else { to.at });
        }
        let width = from.width.min(to.width);
        let node =
            if doors.is_empty() { middle } else { doors.iter().sum::<f64>() / doors.len() as f64 };
        let is_faulty = length < SHORTEST.min(0.6 * width).max(0.25 * width.min(self.max_length));
        spurs(node)
            + UNEVEN * length * length.min(self.max_length)
            + OFF_CENTRE * (node - middle).powi(2)
            + (SLANT * (deviation - 0.2 * width)).clamp(0.0, UNTIDY)
            + if length > self.max_length { UNTIDY * length / self.max_length } else { 0.0 }
            + if is_faulty { FAULT } else { 0.0 }
    }

    /// The chord at right angles to the wall at its looser end, if that takes only a small move.
    fn squared(&self, chord: Segment) -> Segment {
        let outline = &self.skeleton.outline;
        let is_vertex = |end: Xy| outline.vertices().any(|vertex| vertex == end);
        let Segment { a, b } = if is_vertex(chord.b) { chord.reversed() } else { chord };
        let wall = nearest_of(outline.edges(), b).filter(|_| !is_vertex(b));
        let foot = wall.map(|wall| wall.nearest(a));
        let foot = foot.filter(|foot| foot.distance(b) <= self.skeleton.spacing);
        Segment::new(a, foot.filter(|&foot| !self.hits_door(foot, JAMB)).unwrap_or(b))
    }
}

/// How far the centre line strays from the straight one between the first stop and the last.
fn deviation(stops: &[Stop]) -> f64 {
    let straight = Segment::new(stops[0].chord.middle(), stops[stops.len() - 1].chord.middle());
    range([1, 2, 3].map(|k| straight.distance(stops[k * stops.len() / 4].chord.middle()))).1
}

/// Whether the branch is about as wide as the junctions at its ends, which makes them one crossing.
fn is_diagonal(branch: &Branch) -> bool {
    let narrowest = range(branch.chords.iter().map(|chord| chord.length())).0;
    matches!(branch.ends, Some([End::Junction(a), End::Junction(b)]) if narrowest >= 0.9 * a.min(b))
}
