//! Reports the rooms that cannot be reached from an exit.

use super::doubts::{About, Doubts};
use super::mends::{Mends, remedy, remoteness};
use petgraph::unionfind::UnionFind;
use roomgraph_geometry::Shape;

use roomgraph_geometry::primitives::polygon::hull;
use roomgraph_geometry::primitives::vector::least;

use roomgraph_model::dimensions::WIDEST_WALL;
use roomgraph_model::indoor::DoorSite;
use roomgraph_model::{Boundary, BoundaryKind, Cell, CellKind, Code, Diagnostic, SiteId};
use std::borrow::Cow;
use std::cell::LazyCell;
use std::collections::BTreeMap;

/// So many doors are named as the likeliest exits.
const LIKELIEST: usize = 3;

/// The door of a room counts as this much further (m) from the edge of its floor than that of a corridor.
const AT_EDGE: f64 = 6.0;

/// Reports the buildings that have no exit, and returns a diagnostic for each room that is cut off.
pub fn report<'a>(
    (cells, boundaries): (&[Cell], &[Boundary]),
    sites: impl FnOnce() -> Cow<'a, [DoorSite]>,
    doubts: &Doubts,
    notes: &mut Vec<Diagnostic>,
) -> Vec<Diagnostic> {
    let outside = cells.len();
    let mut joined = UnionFind::<usize>::new(outside + 1);
    let mut has_exit = BTreeMap::from_iter(cells.iter().map(|cell| (cell.site, false)));
    for boundary in boundaries.iter().filter(|boundary| boundary.kind.is_passable()) {
        joined.union(boundary.cell.0, boundary.other.map_or(outside, |other| other.0));
        if boundary.kind == BoundaryKind::Exit {
            has_exit.insert(cells[boundary.cell.0].site, true);
        }
    }
    let spaces = || cells.iter().enumerate().filter(|(_, cell)| cell.kind.is_space());
    // With no exit every room would be listed. What helps then is to know which are cut off.
    let mut sizes: BTreeMap<(SiteId, usize), usize> = BTreeMap::new();
    for (i, cell) in spaces().filter(|(_, cell)| !has_exit[&cell.site]) {
        *sizes.entry((cell.site, joined.find(i))).or_default() += 1;
    }
    let mut main: BTreeMap<SiteId, (usize, usize)> = BTreeMap::new();
    for ((site, group), size) in sizes {
        let largest = main.entry(site).or_insert((size, group));
        *largest = if size > largest.0 { (size, group) } else { *largest };
    }
    let roots = std::iter::once(outside).chain(main.values().map(|&(_, group)| group));
    let mends = LazyCell::new(|| Mends::find(cells, &sites(), &joined, roots));
    let mended = |note: Diagnostic, site: Option<&DoorSite>| {
        let Some(site) = site else { return note };
        let (remedy, at) = remedy(site, cells);
        // The middle of a room stands for all of it, but that of a corridor may be far from the fault.
        let is_at_wall = note.code == Code::NoExit || cells[site.cell].kind == CellKind::Corridor;
        if is_at_wall { note.at(at) } else { note }.settled_by(remedy)
    };
    for (_, group) in main.values() {
        let exit =
            mends.exits.iter().find(|exit| mends.groups[exit.cell.0] == mends.groups[*group]);
        let cell = &cells[exit.map_or(*group, |exit| exit.cell.0)];
        let doors = likeliest_exits(cell.site, cells, boundaries, doubts);
        let lead = if doors.is_empty() { "" } else { "; the likeliest doors are " };
        let message = format!("the building with {cell} has no exit{lead}{}", doors.join(", "));
        notes.push(mended(Diagnostic::new(Code::NoExit, message).about_cell(cell), exit));
    }
    let mut cut_off = Vec::new();
    for (i, cell) in spaces() {
        let (root, origin) = match main.get(&cell.site) {
            Some(&(_, group)) => (group, "the rest of its building"),
            None => (outside, "an exit"),
        };
        if !joined.equiv(i, root) {
            let message = format!("{cell} cannot be reached from {origin}");
            let is_apart = mends.groups[i] != mends.groups[root];
            let exit = || mends.exits.iter().find(|exit| is_apart && exit.cell.0 == i);
            let note = Diagnostic::new(Code::Unreachable, message).about_cell(cell);
            cut_off.push(mended(note, mends.doors.get(&i).or_else(exit)));
        }
    }
    cut_off
}

/// On the level nearest to the ground: the doors that have one room but were not taken for exits, and
/// then the doors that are nearest to the edge of the floor.
fn likeliest_exits(
    site: SiteId,
    cells: &[Cell],
    boundaries: &[Boundary],
    doubts: &Doubts,
) -> Vec<String> {
    let spaces = || cells.iter().filter(|cell| cell.site == site && cell.kind.is_space());
    let Some(ground) = least(spaces(), |cell| remoteness(cell)).map(|cell| &cell.level) else {
        return Vec::new();
    };
    let edge = hull(
        spaces().filter(|cell| cell.level == *ground).flat_map(|cell| cell.footprint().vertices()),
    );
    let dropped = doubts.subjects().filter_map(|about| match about {
        About::RejectedDoor(at, door, level)
            if level == ground && edge.depth(at.xy()) > -WIDEST_WALL =>
        {
            Some(format!("{:?}", door.id.as_ref().or(door.name.as_ref())?))
        }
        _ => None,
    });
    let door = |boundary: &Boundary| {
        let pair = [boundary.cell, boundary.other?].map(|id| &cells[id.0]);
        let sides = pair
            .into_iter()
            .filter(|cell| cell.kind.is_space() && cell.site == site && cell.level == *ground);
        let hall = sides.max_by_key(|cell| cell.kind == CellKind::Corridor)?;
        let thick = || cells[boundary.thick_door(cells)?].sources.first();
        let source = boundary.sources.first().or_else(thick)?;
        let depth = edge.depth(boundary.crossing.xy())
            + if hall.kind == CellKind::Corridor { 0.0 } else { AT_EDGE };
        (boundary.kind.is_passable() && !source.is_inferred)
            .then(|| (depth, format!("{source} of {hall}")))
    };
    let mut inner = Vec::from_iter(boundaries.iter().filter_map(door));
    inner.sort_by(|a, b| a.0.total_cmp(&b.0));
    dropped.chain(inner.into_iter().map(|(_, door)| door)).take(LIKELIEST).collect()
}
