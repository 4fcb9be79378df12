//! Reports what is cut off in one building, and finds the cause if that is most of it.
//!
//! Each likely cause is tested by mending it on trial: the ways that it would have lost are added, and
//! the rooms that then hang together are counted. The cause that gains most is named.

use super::doubts::{About, Doubts};
use super::reach;
use itertools::Itertools;
use petgraph::unionfind::UnionFind;
use roomgraph_geometry::primitives::vector::quantile;
use roomgraph_geometry::solid::collection;
use roomgraph_geometry::{Adjacency, Bounds, Shape, Vector};
use roomgraph_model::dimensions::PASSAGE;
use roomgraph_model::indoor::DoorSite;
use roomgraph_model::{Boundary, Cell, Code, Diagnostic, Fact, Options, Source};
use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

/// A result is senseless if under this share of its rooms hang together.
const SENSELESS: f64 = 0.5;
/// So many rooms that are cut off are each worth their own warning.
const FEW: usize = 10;
/// More than this are too many to list, however they hang together.
const MANY: usize = 100;
/// The area (m²) of the median room of any building.
const MEDIAN_ROOM: Range<f64> = 1.5..1000.0;
/// The width (m) of the widest corridor that a plan may have left out.
const CORRIDOR: f64 = 5.0;
/// A cause is named only if mending it joins this share of the rooms that are cut off.
const MENDS: f64 = 0.2;

type Building<'a> = (&'a [Cell], &'a [Boundary]);

/// Turns the doubts that are left into diagnostics, and adds those on rooms that are cut off. Returns
/// the doors that make no connection.
pub fn report<'a>(
    building: Building,
    sites: impl FnOnce() -> Cow<'a, [DoorSite]>,
    doubts: Doubts,
    options: &Options,
    notes: &mut Vec<Diagnostic>,
) -> Vec<Arc<Source>> {
    let cut_off = reach::report(building, sites, &doubts, notes);
    let summary = implausibility(building, cut_off.len(), &doubts, options, notes);
    let unused_doors = doubts.unused_doors();
    notes.extend(doubts.into_diagnostics());
    match summary {
        Some(mut summary) => {
            summary.cases = cut_off;
            notes.push(summary);
        }
        None => notes.extend(cut_off),
    }
    unused_doors
}

/// The connected components of a building. The outside follows its cells.
struct Components<'a> {
    cells: &'a [Cell],
    joined: UnionFind<usize>,
}

impl<'a> Components<'a> {
    fn of((cells, boundaries): Building<'a>) -> Self {
        let mut joined = UnionFind::new(cells.len() + 1);
        for way in boundaries.iter().filter(|way| way.kind.is_passable()) {
            joined.union(way.cell.0, way.other.map_or(cells.len(), |other| other.0));
        }
        Self { cells, joined }
    }

    fn spaces(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.cells.len()).filter(|&i| self.cells[i].kind.is_space())
    }

    /// The number of spaces in the largest component, after these pairs are joined too.
    fn largest_with(&self, pairs: impl IntoIterator<Item = [usize; 2]>) -> usize {
        let mut joined = self.joined.clone();
        pairs.into_iter().for_each(|[a, b]| _ = joined.union(a, b));
        self.spaces().map(|i| joined.find_mut(i)).counts().into_values().max().unwrap_or(0)
    }

    /// The spaces that face each other across no more than `gap`.
    fn neighbours(&self, gap: f64) -> Vec<[usize; 2]> {
        let contacts = Adjacency::new(self.cells, gap).contacts;
        let pairs = contacts
            .iter()
            .filter(|contact| contact.length() >= PASSAGE)
            .map(|contact| contact.owners());
        pairs.filter(|pair| pair.iter().all(|&i| self.cells[i].kind.is_space())).collect()
    }

    /// A space of the largest component of each level, with one of the next.
    fn levels(&self) -> Vec<[usize; 2]> {
        let levels = self.spaces().into_group_map_by(|&i| self.cells[i].level.ordinal.to_bits());
        let largest = |spaces: Vec<usize>| {
            let sizes = spaces.into_iter().map(|i| self.joined.find(i)).counts();
            sizes.into_iter().max_by_key(|&(root, size)| (size, root)).map(|(root, _)| root)
        };
        levels.into_values().filter_map(largest).tuple_windows().map(|(a, b)| [a, b]).collect()
    }

    /// The spaces at each door that was not taken for an exit, with the outside.
    fn rejected_exits(&self, doubts: &Doubts, reach: f64) -> Vec<[usize; 2]> {
        let index = collection::index(self.cells);
        let space = |about: &About| {
            let About::RejectedDoor(sill, ..) = about else { return None };
            let near = index.intersecting(Bounds::of([sill.xy().at(sill.z + 1.0)]).widened(reach));
            near.into_iter().find(|&i| self.cells[i].footprint().depth(sill.xy()) > -reach)
        };
        doubts.subjects().filter_map(space).map(|i| [i, self.cells.len()]).collect()
    }
}

/// The one warning that a senseless result gets instead of one for each of the `cut_off` rooms.
fn implausibility(
    building: Building,
    cut_off: usize,
    doubts: &Doubts,
    options: &Options,
    notes: &[Diagnostic],
) -> Option<Diagnostic> {
    let count = |code: Code| notes.iter().filter(|note| note.code == code).count();
    let spaces = || building.0.iter().filter(|cell| cell.kind.is_space());
    let (astray, rooms) = (count(Code::LabelAstray), spaces().count());
    if cut_off + astray <= FEW
        || (rooms.saturating_sub(cut_off) as f64) >= SENSELESS * (rooms + astray) as f64
    {
        return None;
    }
    // A whole flat or floor that only lacks its exit makes sense.
    let all = Components::of(building);
    let inner = all.spaces().filter(|&i| !all.joined.equiv(i, all.cells.len()));
    let scattered: usize =
        inner.map(|i| all.joined.find(i)).counts().into_values().filter(|&size| size <= FEW).sum();
    if 2 * scattered <= cut_off && astray <= cut_off && cut_off <= MANY {
        return None;
    }
    let median = quantile(spaces().map(|cell| cell.footprint().area()), 0.5).unwrap_or(0.0);
    let (cause, cure) = match () {
        () if !MEDIAN_ROOM.contains(&median) || count(Code::SizeImplausible) > 0 => {
            ("the rooms or doors have an unlikely size".to_owned(), "Set --units.")
        }
        () if astray > cut_off => (
            "the walls were not found".to_owned(),
            "See the layers with `info -o FILE.svg`, and state those of the walls under [cad-layers].",
        ),
        () if 2 * count(Code::RoomDropped) + count(Code::RoomSplit) > rooms => {
            ("several floors were read as one".to_owned(), "Give each feature its level.")
        }
        () => by_trial(&all, building.1, cut_off, doubts, options),
    };
    let labels =
        if astray > 0 { format!(", and {astray} labels lie in no room") } else { String::new() };
    let message = format!(
        "the result makes little sense: {cut_off} of {rooms} rooms are cut off{labels}; most likely {cause}. {cure}"
    );
    let mut summary = Diagnostic::new(Code::Implausible, message);
    summary.file = spaces().find_map(|cell| Some(cell.sources.first()?.file.to_string()));
    Some(summary)
}

/// The cause whose mending joins most rooms, and its cure.
fn by_trial(
    all: &Components,
    boundaries: &[Boundary],
    cut_off: usize,
    doubts: &Doubts,
    options: &Options,
) -> (String, &'static str) {
    let ways = || boundaries.iter().filter(|way| way.kind.is_passable() && !way.sources.is_empty());
    let unused = doubts.subjects().filter(|about| matches!(about, About::UnusedDoor(_))).count();
    let doors = match () {
        () if unused > ways().count() => (
            "most doors stand in no wall",
            "Raise --max-wall, or check that rooms and doors have the same coordinates.",
        ),
        () if ways().any(|way| way.assumptions(all.cells).contains(Fact::Door)) => (
            "doors are missing",
            "Add --infer-doors if you have not, and name the doors and corridors under [categories] or [cad-layers].",
        ),
        () => (
            "doors are missing",
            "Add --infer-doors, or name the doors under [categories] or [cad-layers].",
        ),
    };
    let stairs = (
        "no stair or lift joins the levels",
        "Name the stairs under [categories] or [cad-layers].",
    );
    let exits = (
        "its outer doors were not taken for exits",
        "Set --ground-height, or give the front door the type `entrance`.",
    );
    let corridors = (
        "the corridors that join them are missing",
        "Add the corridors, or name them under [categories].",
    );
    let (now, by_doors) =
        (all.largest_with([]), all.largest_with(all.neighbours(options.max_wall)));
    let by_stairs = all.largest_with(all.levels());
    let trials = [
        // Rooms that share a wall are joined by this trial too, and that gain is due to their doors.
        (corridors, all.largest_with(all.neighbours(CORRIDOR)).saturating_sub(by_doors)),
        // Doors to the outside on every floor are no way between floors.
        (
            exits,
            if by_stairs > now {
                0
            } else {
                all.largest_with(all.rejected_exits(doubts, options.max_wall)) - now
            },
        ),
        (stairs, by_stairs - now),
        (doors, by_doors - now),
    ];
    match trials.into_iter().max_by_key(|(_, gain)| *gain) {
        Some(((cause, cure), gain)) if gain as f64 >= MENDS * cut_off as f64 || gain > now => {
            (format!("{cause}: mending that would join {gain} more"), cure)
        }
        _ => (
            "there are several causes, as no single one mends it".to_owned(),
            "Look at the plan with `-o FILE.html`.",
        ),
    }
}
