//! Chooses the cells of a route, and the points at which it passes from one to the next.

use crate::endpoints;
use crate::places::{Place, Spot};
use crate::walk::{Cost, Direction, Ends, Network, Stand, Tree};
use itertools::Itertools;
use roomgraph_geometry::Xyz;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_model::answers::route::Approach;
use roomgraph_model::{CellId, Level};
use std::collections::BTreeSet;

/// A point on the route: its start, each place where it crosses a boundary or changes floors, and
/// its end.
pub(super) struct Visit {
    pub point: Xyz,
    /// The boundary that is crossed here.
    pub way: Option<usize>,
    /// The cell that the route goes on in; none at its end.
    pub cell: Option<CellId>,
    /// The flight or the street that leads from here to that cell's floor, with its seconds.
    pub onward: Option<(Approach, Vec<Xyz>, f64)>,
}

/// How the best way ends: its last node, unless it stays in one cell, and its spots.
#[derive(Clone, Copy)]
struct Finish {
    cost: Cost,
    node: Option<usize>,
    start: Option<Spot>,
    end: Option<Spot>,
}

/// The nodes from start to end, or why there is no way.
pub(super) fn best(
    network: &Network,
    start: &Place,
    end: &Place,
) -> Result<(Vec<usize>, Ends), String> {
    let [from_exit, to_exit] = [start, end].map(|place| matches!(place, Place::Exit));
    if (from_exit || to_exit) && network.exits().is_empty() {
        return Err("the building has no exit".to_owned());
    }
    let walk = |(a, b, cost)| Finish { cost, node: None, start: Some(a), end: Some(b) };
    let direct = endpoints::direct_walks(network, [start, end]).map(walk);
    let weight = |finish: &Finish| finish.cost.weight;
    let mut found = least(direct, weight);
    let bound = found.as_ref().map_or(f64::INFINITY, weight);
    let tree = network.tree_until(endpoints::seeds(network, start), bound, |node, cost| {
        let entry = &network.nodes[node];
        let at_node = Finish { cost, node: Some(node), start: None, end: None };
        let inside = end.spots().iter().filter(|spot| spot.cell.0 == entry.cell).map(|spot| {
            let rest = network.cost_within(entry.cell, &entry.stand, &spot.stand(network));
            Finish { cost: cost + rest, end: Some(*spot), ..at_node }
        });
        let is_out = to_exit && (entry.cell == network.outside() || from_exit);
        found = least(found.into_iter().chain(inside).chain(is_out.then_some(at_node)), weight);
        found.as_ref().map_or(f64::INFINITY, weight)
    });
    let finish = found.filter(|finish| finish.cost.weight.is_finite());
    let finish = finish.ok_or_else(|| cut_off(network, &tree, start))?;
    let mut nodes = Vec::from_iter(finish.node.into_iter().flat_map(|last| tree.back_from(last)));
    nodes.reverse();
    let first = finish.start.or_else(|| {
        let entry = &network.nodes[network.nodes[*nodes.first()?].opposite];
        let here = start.spots().iter().copied().filter(|spot| spot.cell.0 == entry.cell);
        least(here, |spot| {
            network.cost_within(entry.cell, &spot.stand(network), &entry.stand).weight
        })
    });
    let ends = [first, finish.end].map(|spot| spot.map(|spot| (spot.cell.0, spot.stand(network))));
    match finish.cost.is_open() {
        true => Ok((nodes, ends)),
        false => Err(network.obstacles(&nodes, Direction::Forward, ends)),
    }
}

pub(super) fn visits(network: &Network, nodes: &[usize], [start, end]: Ends) -> Vec<Visit> {
    let (pace, mut all, mut here) = (network.access.traveller.pace, Vec::<Visit>::new(), start);
    let plain =
        |point, way, cell: Option<_>| Visit { point, way, cell: cell.map(CellId), onward: None };
    let climbing = |(kind, line): (_, Vec<Xyz>)| {
        let seconds = pace.on_flight(kind, &line);
        Some((Approach::Climb(kind), line, seconds))
    };
    let in_shaft = |here: Option<(usize, Stand)>, to: &Stand| {
        let (cell, from) = here.filter(|(cell, _)| *cell != network.outside())?;
        let climb = network.interior(cell).climb(&from, to)?;
        let foot = plain(climb.1[0], None, Some(cell));
        Some(Visit { onward: climbing(climb), ..foot })
    };
    all.extend(start.map(|(cell, stand)| plain(stand.point, None, Some(cell))));
    for (k, &node) in nodes.iter().enumerate() {
        let (entry, near) = (&network.nodes[node], &network.nodes[network.nodes[node].opposite]);
        all.extend(in_shaft(here, &near.stand));
        let boundary = &network.access.boundaries[entry.way];
        let cell = Some(entry.cell).filter(|&cell| cell != network.outside());
        let mut visit = plain(near.stand.point, Some(entry.way), cell);
        match all.last_mut() {
            Some(exit) if near.cell == network.outside() => {
                let (line, seconds) = network.streets().line(&network.nodes[nodes[k - 1]], near);
                (exit.cell, exit.onward) = (visit.cell, Some((Approach::Outdoors, line, seconds)));
            }
            _ if boundary.run().is_empty() => {
                let (kind, mut line) = network.access.flight(entry.way);
                if entry.cell == boundary.cell.0 {
                    line.reverse();
                }
                visit.onward = climbing((kind, line));
                all.push(visit);
            }
            _ => {
                visit.point = entry.stand.point;
                all.push(visit);
            }
        }
        here = Some((entry.cell, entry.stand));
    }
    match end {
        Some((_, stand)) => {
            all.extend(in_shaft(here, &stand).into_iter().chain([plain(stand.point, None, None)]))
        }
        // From outside to outside, one only steps in and out.
        None if all.len() == 1 => all.push(plain(all[0].point, all[0].way, None)),
        None => {}
    }
    all
}

/// The message for a goal that is not connected to the start: which spaces can be reached.
fn cut_off(network: &Network, tree: &Tree, start: &Place) -> String {
    let nodes = network.nodes.iter().zip(&tree.costs).filter(|(_, cost)| cost.weight.is_finite());
    let reached = BTreeSet::from_iter(
        nodes.map(|(node, _)| node.cell).chain(start.spots().iter().map(|spot| spot.cell.0)),
    );
    let cells = reached.iter().filter_map(|&cell| network.access.cells.get(cell));
    let spaces = Vec::from_iter(cells.filter(|cell| cell.kind.is_space()));
    let levels = spaces.iter().map(|cell| &cell.level);
    let levels = levels.sorted_by(|a, b| a.ordinal.total_cmp(&b.ordinal));
    let outdoors =
        match (reached.contains(&network.outside()), network.model.outdoors.ties.is_empty()) {
            (false, _) => "",
            (true, true) => {
                "; to leave the building and enter again, give the paths round it with --outdoor"
            }
            (true, false) => "; nor does the outdoor network lead there",
        };
    match spaces[..] {
        [only] => format!("no door, passage or stair leads from {only} to another space{outdoors}"),
        _ => format!(
            "no door, passage or stair joins them; the start is joined to {} spaces, on {}{outdoors}",
            spaces.len(),
            Level::called(&levels.map(|level| &*level.label).dedup().join(", "))
        ),
    }
}

#[cfg(test)]
mod tests {
    use crate::samples::Plan;
    use roomgraph_model::Options;

    #[test]
    fn a_room_with_no_door_is_named_in_the_error() {
        let model = Plan::row().room("D", [0., 4., 4., 8.]).build();
        let error = crate::route(&model, "D", &["A"], &Options::default()).err().unwrap();
        assert!(
            error.to_string().contains("no door, passage or stair leads from room \"D\""),
            "{error}"
        );
    }
}
