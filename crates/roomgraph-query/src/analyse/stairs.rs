//! Finds the enclosed stairs: those that lead to another floor and are entered only through doors.
//! A plan does not state fire resistance, so that is not checked.

use crate::walk::{Cost, Direction, Network, Tree};
use roomgraph_model::Assumed;
use roomgraph_model::indoor::Evidence;
use roomgraph_model::{Boundary, BoundaryKind, CellId, CellKind, Fact};

/// The ways to the nearest enclosed stair from which `outwards` leads outside; none if there is no
/// such stair.
pub(super) fn ways_to_enclosed(network: &Network, outwards: &Tree) -> Option<Tree> {
    let (access, nodes) = (&network.access, &network.nodes);
    let is_stair = |cell: usize| access.cells[cell].kind == CellKind::Stairs;
    let level_ways = |cell: usize| {
        let ways = access.ways[cell].iter().map(|&way| &access.boundaries[way]);
        ways.filter(|way| !matches!(way.kind, BoundaryKind::Vertical(_)))
    };
    let has_leaf = |way: &Boundary| {
        let is_door = match way.thick_door(access.cells) {
            Some(door) => access.cells[door].kind != CellKind::Opening,
            None => matches!(way.kind, BoundaryKind::Door | BoundaryKind::Exit),
        };
        is_door
            && way.evidence != Evidence::Opening
            && !way.assumptions(access.cells).contains(Fact::Door)
    };
    // A stairwell may be drawn as several spaces that are open to each other.
    let mut is_enclosed = Vec::from_iter((0..access.cells.len()).map(is_stair));
    let mut unchecked = Vec::from_iter((0..access.cells.len()).filter(|&cell| is_stair(cell)));
    while let Some(cell) = unchecked.pop() {
        let open_to =
            || level_ways(cell).filter(|way| !has_leaf(way)).map(|way| way.beyond(CellId(cell)));
        if is_enclosed[cell] && open_to().flatten().any(|other| !is_enclosed[other]) {
            is_enclosed[cell] = false;
            unchecked.extend(open_to().flatten().map(|other| other.0));
        }
    }
    let is_used = |&cell: &usize| {
        let entries = || network.entries[cell].iter();
        let joins_floors = level_ways(cell).count() < access.ways[cell].len()
            || entries().any(|&node| nodes[node].stand.is_up);
        is_enclosed[cell] && joins_floors && entries().any(|&node| outwards.costs[node].is_open())
    };
    let stairs = (0..access.cells.len()).filter(|&cell| is_enclosed[cell]).filter(is_used);
    let entries = stairs.flat_map(|cell| network.entries[cell].iter().copied());
    let doors = entries.filter(|&node| !access.boundaries[nodes[node].way].run().is_empty());
    let seeds = Vec::from_iter(doors.map(|node| (node, Cost::ZERO)));
    (!seeds.is_empty()).then(|| network.tree(seeds, Direction::Backward, Assumed::NONE))
}
