//! Lets people enter a stair or an escalator at its ends, and not through its sides.

use super::connections::{Connections, Frontage, Layout, Way};
use crate::classify::TypedSpace;
use crate::shared::doubts::Doubts;
use crate::spaces::{Origin, SpaceId};
use crate::topology::Door;
use itertools::Itertools;
use petgraph::unionfind::UnionFind;
use roomgraph_geometry::primitives::chain::{self, chains};
use roomgraph_geometry::primitives::vector::{generalised, legs, ordered};
use roomgraph_geometry::{Polygon, Segment, Shape, Vector};
use roomgraph_model::dimensions::{CONTACT, PASSAGE};
use roomgraph_model::indoor::Evidence;
use roomgraph_model::report::remedy::Remedy;
use roomgraph_model::source::building::Entry;
use roomgraph_model::{CellKind, Code, Fact};
use rustc_hash::{FxHashMap, FxHashSet};

/// A flight is at least this many times as long as wide. A shorter outline shows no direction.
const ELONGATION: f64 = 1.5;
/// An end is between these multiples of the flight's mean width.
const END: std::ops::Range<f64> = 0.6..1.4;

/// The edges across a flight. None if the space is no flight, or its shape does not tell.
pub(super) fn ends(kind: CellKind, plan: &Polygon) -> Option<Vec<Segment>> {
    if !matches!(kind, CellKind::Stairs | CellKind::Escalator) {
        return None;
    }
    // The sides of the rectangle with the same area and perimeter.
    let half = plan.perimeter() / 2.0;
    let width = (half - (half * half - 4.0 * plan.area()).max(0.0).sqrt()) / 2.0;
    (half - width >= ELONGATION * width).then_some(())?;
    // Generalising keeps the first point, so the ring has to start at a true corner.
    let mut ring = Vec::from_iter(plan.open_rings().next()?.iter().map(|point| point.at(0.0)));
    let centre = plan.centre();
    let start = (0..ring.len())
        .max_by(|&a, &b| ring[a].xy().distance(centre).total_cmp(&ring[b].xy().distance(centre)))?;
    ring.rotate_left(start);
    ring.push(ring[0]);
    let corners =
        Vec::from_iter(generalised(&ring, 2.0 * CONTACT).into_iter().map(|point| point.xy()));
    let edges = Vec::from_iter(legs(&corners));
    let turns_left = |a: Segment, b: Segment| a.direction().cross(b.direction()) > 0.5;
    let is_end = |&i: &usize| {
        let [before, after] = [i + edges.len() - 1, i + 1].map(|k| edges[k % edges.len()]);
        END.contains(&(edges[i].length() / width))
            && turns_left(before, edges[i])
            && turns_left(edges[i], after)
    };
    Some(Vec::from_iter((0..edges.len()).filter(is_end).map(|i| edges[i])))
        .filter(|ends| !ends.is_empty())
}

/// Whether a line lies along one of the ends, at most `reach` (m) away.
pub(super) fn is_at_end(line: Segment, ends: &[Segment], reach: f64) -> bool {
    ends.iter().any(|end| {
        end.distance(line.middle()) <= reach + 2.0 * CONTACT
            && end.direction().dot(line.direction()).abs() > 0.7
    })
}

/// The sides of a flight have walls or balustrades, which plans seldom draw. So it is open only at its
/// ends, unless it would then have no way at all: its outline is then that of a stairwell.
/// Returns the passages that are closed altogether.
pub(super) fn close_sides(
    layout: &Layout,
    doors: &[Door],
    stated: &FxHashSet<[SpaceId; 2]>,
    passages: &mut Vec<Way<Frontage>>,
) -> Vec<Way<Frontage>> {
    let Layout { spaces, options, .. } = *layout;
    // The rooms that walls enclose, and modelled flights, have the sides that their input shows.
    let is_drawn = |space: &TypedSpace| matches!(space.origin, Origin::Room { entry, .. } if entry != Entry::Enclosed);
    let of_space = |id: SpaceId| {
        Some((id, ends(spaces[id].kind, spaces[id].footprint()).filter(|_| is_drawn(&spaces[id]))?))
    };
    let touched = passages.iter().flat_map(|way| way.connection.spaces()).unique();
    let mut flights: FxHashMap<SpaceId, Vec<Segment>> = touched.filter_map(of_space).collect();
    let at_ends = |way: &Way<Frontage>, flights: &FxHashMap<SpaceId, Vec<Segment>>| {
        let mut line = way.place.line.clone();
        for ends in way.connection.spaces().filter_map(|id| flights.get(&id)) {
            line.retain(|&leg| is_at_end(leg, ends, options.tolerance));
        }
        let mut parts = chains(&line, 2.0 * options.tolerance);
        parts.retain(|part| chain::length(part) >= PASSAGE);
        parts
    };
    let is_fixed = |way: &Way<Frontage>| {
        way.connection.evidence != Evidence::Touching
            || way.place.access.is_some()
            || way.connection.pair().is_some_and(|pair| stated.contains(&ordered(pair)))
    };
    let kept = passages.iter().filter(|way| is_fixed(way) || !at_ends(way, &flights).is_empty());
    let served: FxHashSet<SpaceId> = kept
        .flat_map(|way| way.connection.spaces())
        .chain(doors.iter().flat_map(Door::spaces))
        .collect();
    flights.retain(|id, _| served.contains(id));
    let mut sides = Vec::new();
    for way in std::mem::take(passages) {
        if is_fixed(&way) || way.connection.spaces().all(|id| !flights.contains_key(&id)) {
            passages.push(way);
            continue;
        }
        match at_ends(&way, &flights) {
            parts if parts.is_empty() => sides.push(way),
            parts => passages.extend(parts.into_iter().map(|line| Way {
                connection: way.connection.clone(),
                place: Frontage { line, access: None },
            })),
        }
    }
    sides
}

/// Opens a side again if nothing else joins its two spaces. The outline of a few wide steps looks like
/// that of a narrow flight.
pub(super) fn reopen_sides(
    spaces: &[TypedSpace],
    mut sides: Vec<Way<Frontage>>,
    connections: &mut Connections,
    doubts: &mut Doubts,
) {
    if sides.is_empty() {
        return;
    }
    let mut joined = UnionFind::new(spaces.len());
    connections.all().filter_map(|way| way.pair()).for_each(|[a, b]| _ = joined.union(a.0, b.0));
    sides.sort_by(|a, b| chain::length(&b.place.line).total_cmp(&chain::length(&a.place.line)));
    for mut way in sides {
        let Some([a, b]) = way
            .connection
            .pair()
            .filter(|[a, b]| joined.union(a.0, b.0))
            .map(|pair| pair.map(|id| &spaces[id]))
        else {
            continue;
        };
        let message = format!(
            "{a} is taken to be open to {b} along the side of the flight, as nothing else joins them"
        );
        let note = a
            .note(Code::OpenPassage, message)
            .settled_by(Remedy::Disconnect(a.subject(), b.subject()));
        doubts.add_way(chain::halfway(&way.place.line).at(a.volume.floor()), note);
        way.connection.assumed |= Fact::Door;
        connections.passages.push(way);
    }
}

#[test]
fn straight_and_bent_flights_have_two_ends_and_a_square_has_none() {
    use roomgraph_geometry::primitives::polygon::{from_points, rectangle};
    let count = |plan: Polygon| Some(ends(CellKind::Stairs, &plan)?.len());
    let bent = [(0., 0.), (5., 0.), (5., 5.), (4., 5.), (4., 1.), (0., 1.)]
        .map(|(x, y)| roomgraph_geometry::xy(x, y));
    assert_eq!(
        [rectangle(0., 0., 6., 1.5), from_points(bent), rectangle(0., 0., 3., 3.)].map(count),
        [Some(2), Some(2), None]
    );
}
