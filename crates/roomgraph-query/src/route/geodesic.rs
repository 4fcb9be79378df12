//! Finds the shortest line of a route through its openings, and keeps it clear of walls.
//!
//! On each floor the route's cells are joined at its openings into one polygon, which is narrowed
//! by the clearance; the path is the shortest in that. Where it does not fit, the clearance is
//! halved. Between floors and outdoors, the path is the line that the visits give.

use super::visits::Visit;
use crate::walk::LANDING;
use itertools::Itertools;
use roomgraph_geometry::paths::configuration_space;
use roomgraph_geometry::paths::geodesic::Floor;
use roomgraph_geometry::primitives::chain;
use roomgraph_geometry::primitives::vector::{self, least, range};
use roomgraph_geometry::tolerance::SURVEY;
use roomgraph_geometry::{Polygon, Segment, Shape, Vector, Xy, Xyz};
use roomgraph_model::answers::route::Leg;
use roomgraph_model::indoor::BoundaryId;
use roomgraph_rules::access::Access;

pub(super) fn legs(access: &Access, visits: &[Visit], clearance: f64) -> Vec<Leg> {
    let gate = |visit: &Visit| visit.way.map_or(&[][..], |way| access.boundaries[way].run());
    let (mut legs, mut first) = (Vec::<Leg>::new(), 0);
    for last in (1..visits.len()).filter(|&i| i + 1 == visits.len() || visits[i].onward.is_some()) {
        let stretch = &visits[first..=last];
        let cells: Vec<_> =
            stretch[..stretch.len() - 1].iter().filter_map(|visit| visit.cell).collect();
        let floors = cells.iter().map(|cell| access.cells[cell.0].walkable()).collect_vec();
        let gates: Vec<&[Segment]> = stretch[1..stretch.len() - 1].iter().map(gate).collect();
        let mut points: Vec<Xy> = stretch.iter().map(|visit| visit.point.xy()).collect();
        let mut onward = stretch[0].onward.as_ref();
        let start =
            onward.and_then(|(_, line, _)| line.last().copied()).unwrap_or(stretch[0].point);
        points[0] = start.xy();
        let ends = [0, points.len() - 1]
            .map(|i| [points[i], off_wall(floors[i.saturating_sub(1)], points[i])]);
        let terraces: Vec<Polygon> = cells.iter().flat_map(|&cell| access.terraces(cell)).collect();
        let lines = match shortest_clear_path(&terraces, &gates, ends, clearance) {
            Some(path) => split(path, &gates),
            None => floors.into_iter().zip(vector::legs(&points)).map(across).collect(),
        };
        for ((cell, line), ends) in cells.into_iter().zip(lines).zip(stretch.windows(2)) {
            let volume = &access.cells[cell.0].volume;
            // A cell of several storeys has landings that are not modelled.
            let landing = Some(onward.map_or(ends[0].point, |_| start))
                .filter(|at| at.z - volume.floor_at(at.xy()) > LANDING)
                .map(|at| at.z);
            let floor = |p: Xy| landing.unwrap_or_else(|| volume.floor_at(p));
            let on_floor = line.into_iter().map(|p| p.at(floor(p)));
            let mut line = Vec::from_iter(legs.last().and_then(|leg| leg.line.last().copied()));
            let is_same = |b: &mut Xyz, a: &mut Xyz| (*b - *a).length() < SURVEY / 10.0;
            let approach = onward.take().map(|(approach, way, _)| {
                line.extend(way);
                line.dedup_by(is_same);
                (*approach, line.len() - 1)
            });
            line.extend(on_floor);
            line.dedup_by(is_same);
            legs.push(Leg { cell, line, approach, out: ends[1].way.map(BoundaryId) });
        }
        first = last;
    }
    legs
}

/// The shortest path between two points of one floor, with no regard for clearance.
fn across((floor, ends): (&Polygon, Segment)) -> Vec<Xy> {
    Floor::new(floor.clone()).from(ends.a).to(ends.b).unwrap_or(vec![ends.a, ends.b])
}

/// The path between two points, each given with a stand-in off the walls. Nothing if the floors do
/// not join.
fn shortest_clear_path(
    floors: &[Polygon],
    gates: &[&[Segment]],
    [[start, from], [end, to]]: [[Xy; 2]; 2],
    clearance: f64,
) -> Option<Vec<Xy>> {
    let floors = floors.iter().collect_vec();
    let joined = configuration_space::joined(&floors, &gates.concat(), 3.0 * SURVEY);
    let whole = Floor::new(holding(&joined, [from, to])?.clone());
    let widest =
        clearance.min(range(gates.iter().map(|gate| chain::length(gate))).0 / 2.0 - SURVEY / 2.0);
    let with_margin = |margin: f64| {
        let parts = configuration_space::within(std::slice::from_ref(whole.polygon()), margin);
        let floor = Floor::new(holding(&parts, [from, to])?.clone());
        let [a, b] = [from, to].map(|point| floor.inside(point));
        let is_joined = whole.sees(whole.inside(from), a) && whole.sees(b, whole.inside(to));
        is_joined.then(|| floor.from(a).to(b))?
    };
    let mut path =
        [1.0, 0.5, 0.25, 0.0].into_iter().find_map(|share| with_margin(widest * share))?;
    // An end that is too near a wall is joined to the path; any other takes the place of its
    // stand-in.
    let inner = usize::from(path[0].distance(start) < 2.0 * SURVEY);
    path.splice(..inner, [start]);
    path.pop_if(|last| last.distance(end) < 2.0 * SURVEY);
    path.push(end);
    Some(path)
}

/// The point, or one just inside the floor if it is on a wall or beyond: thin walls have two sides.
fn off_wall(floor: &Polygon, point: Xy) -> Xy {
    let wall =
        least(floor.edges(), |edge| edge.distance(point)).filter(|_| floor.depth(point) < SURVEY);
    wall.map_or(point, |wall| wall.nearest(point) - wall.outward() * SURVEY)
}

/// The part that is nearest to both points, if that is one and the same.
fn holding(parts: &[Polygon], points: [Xy; 2]) -> Option<&Polygon> {
    let [a, b] = points.map(|point| least(0..parts.len(), |&i| -parts[i].depth(point)));
    (a == b).then_some(&parts[a?])
}

/// The path in pieces, from gate to gate.
fn split(mut rest: Vec<Xy>, gates: &[&[Segment]]) -> Vec<Vec<Xy>> {
    let mut pieces = Vec::new();
    for gate in gates {
        let crossing = |(i, leg): (usize, Segment)| {
            Some((i, gate.iter().find_map(|&line| leg.crossing(line))?))
        };
        // A path that starts or ends in a gate need not cross it.
        let nearer_end = || {
            let distance = |point: Xy| range(gate.iter().map(|line| line.distance(point))).0;
            let last = rest.len() - 1;
            let end = if distance(rest[0]) <= distance(rest[last]) { 0 } else { last };
            (end, rest[end])
        };
        let (i, point) =
            vector::legs(&rest).enumerate().find_map(crossing).unwrap_or_else(nearer_end);
        pieces.push(rest.splice(..=i, [point]).chain([point]).collect());
    }
    pieces.push(rest);
    pieces
}
