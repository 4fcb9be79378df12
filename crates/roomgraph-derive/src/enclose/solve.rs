//! Labels the faces and the openings so that the sum of their [`costs`] is least.
//!
//! The problem is a lifted multicut with labels on its regions, and is solved by greedy local
//! search. One move gives a region another label; the other merges two regions, at the weakest
//! border first. A move is made only if it lowers the total. Given the regions, the best labels of
//! the openings are a minimum spanning forest, which is exact.

use super::costs::{self, CUT_OFF, DOORWAY, EdgeCosts, LABELS, Label, SURE, Tally};
use super::evidence::{Evidence, Line, Mark, Opening, Origin, Sign};
use super::face_graph::{FaceGraph, OUTSIDE};
use petgraph::unionfind::UnionFind;
use roomgraph_geometry::planar::gaps::Gap;
use roomgraph_geometry::primitives::vector::{least, ordered};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

/// Costs that differ by less than this are equal, so that rounding decides nothing.
const TIE: f64 = 1e-3;

pub(super) struct Solution {
    /// For each face its region, and for each region its label.
    pub regions: Vec<usize>,
    pub labels: Vec<Label>,
    pub decisions: Vec<Decision>,
}

/// What an opening at the edge of a room has become.
#[derive(Clone, Debug)]
pub(crate) struct Decision {
    pub opening: Opening,
    /// What lies on the side that is not a room, or else a room.
    pub beyond: Label,
    /// Whether it is a door or a doorway, and no window or wall.
    pub is_way: bool,
    /// How much more the best alternative costs. It is negative for a way that is taken only because
    /// its rooms would be cut off.
    pub margin: f64,
}

impl Decision {
    pub fn is_sure(&self) -> bool {
        self.margin >= SURE
    }
}

/// All that lies between two regions.
#[derive(Clone, Copy, Default)]
struct Link {
    costs: EdgeCosts,
    /// The length of their borders. Without one they cannot merge.
    length: f64,
    /// The last of the lines of those, which orders equal links whatever their place.
    line: usize,
}

impl Link {
    fn add(&mut self, other: Self) {
        let more = other.costs.as_flattened();
        self.costs.as_flattened_mut().iter_mut().zip(more).for_each(|(sum, more)| *sum += more);
        (self.length, self.line) = (self.length + other.length, self.line.max(other.line));
    }

    fn cost(&self, a: Label, b: Label) -> f64 {
        self.costs[a as usize][b as usize]
    }

    /// The greater, the sooner it is tried: its cost for each metre, and then its length.
    fn weakness(&self) -> (i64, i64, usize) {
        (
            rounded(self.cost(Label::Room, Label::Room) / self.length),
            rounded(self.length.sqrt()),
            self.line,
        )
    }
}

fn rounded(cost: f64) -> i64 {
    (cost / TIE).round() as i64
}

struct Region {
    tally: Tally,
    label: Label,
    links: BTreeMap<usize, Link>,
    /// For each label, what its links would cost.
    around: [f64; 3],
}

struct Search {
    regions: Vec<Region>,
    /// For each region, the one that has absorbed it, or else itself.
    parents: Vec<usize>,
    first_free: usize,
}

pub(super) fn solve(evidence: &Evidence, graph: &FaceGraph) -> Solution {
    let mut search = Search::new(evidence, graph);
    while search.relabel() | search.merge() {}
    let root = |face| {
        let up = |&i: &usize| Some(search.parents[i]).filter(|&parent| parent != i);
        std::iter::successors(Some(face), up).last().unwrap_or(face)
    };
    let regions = Vec::from_iter((0..graph.tallies.len()).map(root));
    let decisions = search.decide(evidence, graph, &regions);
    Solution {
        regions,
        labels: search.regions.iter().map(|region| region.label).collect(),
        decisions,
    }
}

impl Search {
    fn new(evidence: &Evidence, graph: &FaceGraph) -> Self {
        let region = |(face, &tally): (usize, &Tally)| {
            let label = if face == OUTSIDE { Label::Outside } else { Label::Room };
            Region { tally, label, links: BTreeMap::new(), around: [0.0; 3] }
        };
        let mut regions = Vec::from_iter(graph.tallies.iter().enumerate().map(region));
        let borders = graph.borders.iter().map(|border| {
            let length = border.line.length();
            (
                border.faces,
                Link { costs: costs::of_line(border.kind, length), length, line: border.whole },
            )
        });
        let walls = graph.walls.iter().map(|&(faces, length)| (faces, costs::of_wall(length)));
        let openings = evidence.openings.iter().zip(&graph.sides);
        let openings = openings
            .filter_map(|(opening, [a, b])| Some(([(*a)?, (*b)?], costs::of_opening(opening))));
        let lifted =
            walls.chain(openings).map(|(faces, costs)| (faces, Link { costs, ..Link::default() }));
        for ([a, b], link) in borders.chain(lifted).filter(|([a, b], _)| a != b) {
            for (here, there) in [(a, b), (b, a)] {
                let other = regions[there].label;
                regions[here].links.entry(there).or_default().add(link);
                LABELS.iter().for_each(|&label| {
                    regions[here].around[label as usize] += link.cost(label, other)
                });
            }
        }
        Self { parents: (0..regions.len()).collect(), regions, first_free: graph.first_free }
    }

    fn cost(&self, i: usize, label: Label) -> f64 {
        let region = &self.regions[i];
        costs::of_region(&region.tally, label, i != OUTSIDE) + region.around[label as usize]
    }

    /// The best other label of a region that may have one, and what it adds to the total.
    fn other_label(&self, i: usize) -> Option<(Label, f64)> {
        let now = self.regions[i].label;
        let others = LABELS.into_iter().filter(|&label| label != now && i >= self.first_free);
        least(others.map(|label| (label, self.cost(i, label) - self.cost(i, now))), |other| other.1)
    }

    /// The best label of the union of two regions that border each other, and what it adds.
    fn union(&self, [a, b]: [usize; 2]) -> Option<(Label, f64)> {
        let [first, second] = [a, b].map(|i| &self.regions[i]);
        let link = first.links.get(&b).filter(|link| link.length > 0.0)?;
        let (tally, is_bounded) =
            (first.tally.merged(&second.tally, link.length), a.min(b) != OUTSIDE);
        let now = self.cost(a, first.label) + self.cost(b, second.label)
            - link.cost(first.label, second.label);
        let cost = |label: Label| {
            let around = first.around[label as usize] + second.around[label as usize];
            let between = link.cost(label, first.label) + link.cost(label, second.label);
            (label, costs::of_region(&tally, label, is_bounded) + around - between - now)
        };
        let labels = LABELS.into_iter().filter(|&label| is_bounded || label == Label::Outside);
        least(labels.map(cost), |union| union.1)
    }

    fn set_label(&mut self, i: usize, new: Label) {
        let old = std::mem::replace(&mut self.regions[i].label, new);
        if old == new {
            return;
        }
        for (other, link) in self.regions[i].links.clone() {
            let around = &mut self.regions[other].around;
            LABELS.iter().for_each(|&label| {
                around[label as usize] += link.cost(label, new) - link.cost(label, old)
            });
        }
    }

    /// Gives each region its best label, the largest first. Returns whether any has changed.
    fn relabel(&mut self) -> bool {
        let mut order = Vec::from_iter((0..self.regions.len()).filter(|&i| self.parents[i] == i));
        order.sort_by_key(|&i| Reverse(rounded(self.regions[i].tally.area)));
        let mut has_changed = false;
        for i in order {
            if let Some((label, _)) = self.other_label(i).filter(|(_, change)| *change < -TIE) {
                self.set_label(i, label);
                has_changed = true;
            }
        }
        has_changed
    }

    /// Tries every border, the weakest first. Returns whether any regions have merged.
    fn merge(&mut self) -> bool {
        let entry = |a: usize, b: usize, link: &Link| {
            (link.length > 0.0).then(|| (link.weakness(), [a, b]))
        };
        let mut queue = BinaryHeap::new();
        for (a, region) in self.regions.iter().enumerate() {
            queue.extend(region.links.range(a..).filter_map(|(&b, link)| entry(a, b, link)));
        }
        let mut has_merged = false;
        while let Some((weakness, mut pair)) = queue.pop() {
            let is_current = self.regions[pair[0]]
                .links
                .get(&pair[1])
                .is_some_and(|link| link.weakness() == weakness);
            let Some((label, _)) =
                self.union(pair).filter(|(_, change)| is_current && *change < TIE)
            else {
                continue;
            };
            pair.sort_by_key(|&i| (i != OUTSIDE, Reverse(self.regions[i].links.len())));
            let [kept, gone] = pair;
            pair.iter().for_each(|&i| self.set_label(i, label));
            let between = self.regions[kept].links.remove(&gone).unwrap_or_default();
            let Region { tally, around, .. } = self.regions[gone];
            let region = &mut self.regions[kept];
            region.tally = region.tally.merged(&tally, between.length);
            region.around = LABELS.map(|other| {
                region.around[other as usize] + around[other as usize]
                    - 2.0 * between.cost(other, label)
            });
            for (other, link) in std::mem::take(&mut self.regions[gone].links) {
                if other != kept {
                    self.regions[other].links.remove(&gone);
                    self.regions[other].links.entry(kept).or_default().add(link);
                    let sum = self.regions[kept].links.entry(other).or_default();
                    sum.add(link);
                    queue.extend(entry(kept, other, sum));
                }
            }
            (self.parents[gone], has_merged) = (kept, true);
        }
        has_merged
    }

    /// Labels the openings at the edges of rooms. `regions` has the region of each face.
    fn decide(&self, evidence: &Evidence, graph: &FaceGraph, regions: &[usize]) -> Vec<Decision> {
        let label = |i: usize| self.regions[i].label;
        let node = |i: usize| if label(i) == Label::Outside { OUTSIDE } else { i };
        let mut joined = UnionFind::<usize>::new(regions.len());
        // Any line that is wide enough may hide a doorway: the longest of each pair is a candidate.
        let mut thresholds: BTreeMap<[usize; 2], Opening> = BTreeMap::new();
        for border in graph.borders.iter().filter(|border| border.line.length() >= DOORWAY.start) {
            let pair = ordered(border.faces.map(|face| regions[face]));
            if pair[0] != pair[1]
                && pair.map(label) == [Label::Room; 2]
                && border.kind != Line::Glazing
            {
                let gap = Gap { line: border.line, depth: 0.0, is_mutual: false };
                let new =
                    Opening { gap, signs: vec![Sign::Lined, Sign::Crossed], origin: Origin::Gap };
                let longest = thresholds.entry(pair).or_insert_with(|| new.clone());
                if rounded(longest.gap.line.length()) < rounded(border.line.length()) {
                    *longest = new;
                }
            }
        }
        let drawn = evidence.openings.iter().zip(&graph.sides);
        let drawn =
            drawn.map(|(opening, sides)| (opening, sides.map(|face| Some(regions[face?])), true));
        let thresholds = thresholds.iter().map(|(pair, opening)| (opening, pair.map(Some), false));
        let mut candidates = Vec::new();
        for (opening, mut sides, is_drawn) in drawn.chain(thresholds) {
            sides.sort_by_key(|side| side.map(label) != Some(Label::Room));
            let [Some(room), other] = sides else { continue };
            if label(room) != Label::Room || other == Some(room) {
                continue;
            }
            let odds = match other.map(label) {
                Some(Label::Outside) => costs::odds_of_exit(opening, &self.regions[room].tally),
                _ => costs::odds_of_way(opening),
            };
            candidates.push((
                opening,
                room,
                other.filter(|&i| label(i) != Label::Solid),
                odds,
                is_drawn,
            ));
        }
        // Rooms are joined to each other before any is joined to the outside.
        candidates.sort_by_key(|&(opening, _, other, odds, _)| {
            let is_doubtful_exit = odds <= 0.0 && other.map(node) == Some(OUTSIDE);
            let unusual =
                (opening.gap.line.length() - roomgraph_model::dimensions::DOOR_WIDTH).abs();
            (is_doubtful_exit, Reverse(rounded(odds)), rounded(unusual))
        });
        // One room with no name, or one bedroom or bathroom, is not worth an exit that may be false.
        let weight = |Region { tally, .. }: &Region| {
            1 + usize::from(tally.labels() > tally.count(Mark::Private))
        };
        let mut weights = Vec::from_iter(self.regions.iter().map(weight));
        let mut labels = Vec::from_iter(self.regions.iter().map(|region| region.tally.labels()));
        let has_labels = labels.iter().any(|&count| count > 0.0);
        labels[OUTSIDE] = 1.0;
        let is_alone = candidates.iter().all(|&(_, room, ..)| room == candidates[0].1);
        let mut decisions = Vec::new();
        for (opening, room, other, odds, is_drawn) in candidates {
            let mut decision = Decision {
                opening: opening.clone(),
                beyond: Label::Solid,
                is_way: false,
                margin: -odds,
            };
            if let Some(other) = other {
                let groups = [room, node(other)].map(|i| joined.find(i));
                let is_minor = node(other) == OUTSIDE && weights[groups[0]] == 1 && !is_alone;
                // What only windows look onto, and has no label, is a light well or a roof.
                let is_well = opening.has(Sign::Panes)
                    && !opening.has_leaf()
                    && has_labels
                    && groups.iter().any(|&group| labels[group] == 0.0);
                let is_needed = groups[0] != groups[1] && !is_minor && !is_well && odds > -CUT_OFF;
                (decision.beyond, decision.is_way) = (label(other), odds > 0.0 || is_needed);
                if decision.is_way {
                    // Between rooms, one can pass just as well if they are one.
                    let merged = self.union([room, other]).filter(|_| node(other) == OUTSIDE);
                    let others = [self.other_label(room), self.other_label(other), merged];
                    decision.margin = others
                        .into_iter()
                        .flatten()
                        .map(|other| other.1.max(0.0))
                        .fold(odds, f64::min);
                    if joined.union(room, node(other)) {
                        weights[joined.find(room)] = weights[groups[0]] + weights[groups[1]];
                        labels[joined.find(room)] = labels[groups[0]] + labels[groups[1]];
                    }
                }
            }
            decisions.extend((is_drawn || decision.is_way).then_some(decision));
        }
        decisions
    }
}
