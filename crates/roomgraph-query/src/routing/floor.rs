//! The paths within one cell: between its openings, the ends of its flights, and its own node.

use super::chains::chains;
use super::crossings::Crossings;
use super::facts::{ProfileSet, Profiles};
use super::spanner::Spanner;
use super::{Draft, Path};
use crate::places::Spot;
use crate::walk::{Hops, Interior, Network, Stand};
use itertools::Itertools;
use roomgraph_geometry::primitives::vector::straightened;
use roomgraph_geometry::tolerance::SURVEY;
use roomgraph_geometry::{Shape, Vector};
use roomgraph_model::CellId;
use roomgraph_model::answers::routing::{Course, Node, Role};
use roomgraph_model::indoor::BoundaryId;

/// The wavefront of each terminal is needed again for its paths. Its size is in proportion to the floor's
/// vertices, and wavefronts are kept for up to this many of those in one cell.
const KEPT_VERTICES: usize = 150_000;

/// A point that paths have to join.
#[derive(Clone, Copy)]
enum Terminal {
    /// The cell's own node.
    Middle,
    /// A point on an opening, with its routing node.
    Gate(BoundaryId, usize),
    /// The end of a flight, with its node in the walking graph.
    Flight(usize),
}

pub(super) struct Floor {
    cell: CellId,
    spanner: Spanner,
    /// Each with its point in the spanner.
    terminals: Vec<(Terminal, usize)>,
}

/// Nothing for a cell that has no floor of its own in the graph.
pub(super) fn paths(
    network: &Network,
    profiles: &Profiles,
    crossings: &Crossings,
    cell: usize,
) -> Option<Floor> {
    let (access, id) = (&network.access, CellId(cell));
    let kind = access.cells[id].kind;
    if !(kind.is_space() || kind.is_doorway()) || crossings.is_node(id) {
        return None;
    }
    let of_entry = |&entry: &usize| {
        let node = &network.nodes[entry];
        let terminal = match access.boundaries[node.way].run() {
            [] => Terminal::Flight(entry),
            _ => Terminal::Gate(BoundaryId(node.way), crossings.at(entry)?),
        };
        Some((terminal, node.stand))
    };
    let middle = (Terminal::Middle, Spot::in_middle(id, access.cells).stand(network));
    let entries = network.entries[cell].iter().filter_map(of_entry);
    let (terminals, stands): (Vec<_>, Vec<_>) = std::iter::once(middle).chain(entries).unzip();
    let mut spanner = Spanner::default();
    let point = |(terminal, stand): (&Terminal, &Stand)| match terminal {
        Terminal::Gate(..) => spanner.gate(stand.point),
        _ => spanner.waypoint(stand.point),
    };
    let points = Vec::from_iter(terminals.iter().zip(&stands).map(point));

    let (interior, regions) = (network.interior(cell), profiles.regions(id, &stands));
    let capacity = KEPT_VERTICES / access.cells[id].walkable().vertices().count().max(1);
    let mut kept = Vec::new();
    let row = |(a, start): (usize, &Stand)| {
        let hops = interior.from(start);
        let row = Vec::from_iter(stands[a + 1..].iter().map(|end| hops.ignoring_width(end).length));
        kept.extend((a < capacity).then_some(hops));
        row
    };
    let lengths = Vec::from_iter(stands.iter().enumerate().map(row));
    let distance = |a: usize, b: usize| match (terminals[a], terminals[b]) {
        (Terminal::Gate(way, _), Terminal::Gate(other, _)) if way == other => None,
        _ => Some(f64::from(lengths[a][b - a - 1])).filter(|length| length.is_finite()),
    };
    let fitting = |a: usize, b: usize| regions.joining(a, b, stands[a].is_floor_apart(&stands[b]));
    let sets = (0..stands.len()).tuple_combinations().map(|(a, b)| fitting(a, b)).unique();
    // A path that fits more profiles serves the others too, so those paths come first.
    for fits in sets.sorted_by_key(|fits| std::cmp::Reverse(fits.count())) {
        let distance = |a, b| distance(a, b).filter(|_| fitting(a, b) == fits);
        spanner.span(&points, fits, distance, |spanner, a, b| {
            let ends = [(points[a], stands[a]), (points[b], stands[b])];
            add_path(spanner, interior, kept.get(a), ends, fits)
        });
    }
    Some(Floor { cell: id, spanner, terminals: terminals.into_iter().zip(points).collect() })
}

/// Adds the walking graph's path between two points. `known` are the hops from the first, if they are kept.
fn add_path(
    spanner: &mut Spanner,
    interior: &Interior,
    known: Option<&Hops>,
    [start, end]: [(usize, Stand); 2],
    fits: ProfileSet,
) {
    let mut walks = vec![[start, end]];
    if let Some((_, line)) = interior.climb(&start.1, &end.1) {
        let [foot, head] =
            [(line[0], start.1), (line[line.len() - 1], end.1)].map(|(point, door)| {
                (spanner.waypoint(point), Stand { is_up: door.is_up, ..Stand::at(point) })
            });
        spanner.add_link([foot.0, head.0], Some(line), fits);
        walks = vec![[start, foot], [head, end]];
    }
    for ([(from, start), (to, end)], known) in walks.into_iter().zip([known, None]) {
        let bends =
            known.map_or_else(|| interior.from(&start).bends(&end), |hops| hops.bends(&end));
        spanner.add_line([from, to], &bends, fits);
    }
}

impl Floor {
    /// `flight_ends` gets the routing node of each walking node that is the end of a flight.
    pub fn add_to(self, draft: &mut Draft, flight_ends: &mut [Option<usize>]) {
        let Self { cell, spanner: Spanner { points, links, .. }, terminals } = self;
        let (mut nodes, mut gates) = (vec![None; points.len()], vec![None; points.len()]);
        let node = |role, point: usize| Node { role, cell: Some(cell), point: points[point] };
        for (terminal, point) in terminals {
            match terminal {
                Terminal::Middle => nodes[point] = Some(draft.add_node(node(Role::Cell, point))),
                Terminal::Gate(way, gate) => (nodes[point], gates[point]) = (Some(gate), Some(way)),
                Terminal::Flight(entry) => {
                    let new = || draft.add_node(node(Role::Waypoint, point));
                    flight_ends[entry] = Some(*nodes[point].get_or_insert_with(new));
                }
            }
        }
        let continues = |point: usize, pair: [usize; 2]| {
            let [a, b] = pair.map(|link| &links[link]);
            nodes[point].is_none() && a.fits == b.fits && a.flight.is_none() && b.flight.is_none()
        };
        for chain in
            chains(points.len(), &links.iter().map(|link| link.ends).collect_vec(), continues)
        {
            let (link, ends) =
                (&links[chain.segment], [chain.nodes[0], chain.nodes[chain.nodes.len() - 1]]);
            let gates = ends.map(|point| gates[point]);
            let ends = ends.map(|point| {
                *nodes[point].get_or_insert_with(|| draft.add_node(node(Role::Waypoint, point)))
            });
            let course =
                if link.flight.is_some() { Course::Shaft(cell) } else { Course::Floor(cell) };
            let across = || chain.nodes.iter().map(|&point| points[point]).collect();
            let mut line = link.flight.clone().unwrap_or_else(across);
            // The node of a thick door lies beyond its face.
            for end in ends.map(|end| draft.nodes[end].point) {
                let is_same = line[0].xy().distance(end.xy()) < SURVEY;
                line.splice(..usize::from(is_same), [end]);
                line.reverse();
            }
            draft.paths.push(Path {
                ends,
                line: straightened(line),
                course,
                gates,
                fits: link.fits,
            });
        }
    }
}
