//! The regions that walls and closers enclose, and which of them lie outside the building.

use super::closers::Closer;
use super::joinery::Filling;
use crate::linework::clues::Clues;
use crate::linework::plan::Floors;
use petgraph::unionfind::UnionFind;
use roomgraph_geometry::planar::enclosure::{HAIR, enclosed};
use roomgraph_geometry::planar::offset::buffered;
use roomgraph_geometry::primitives::polygon::{hull, without_holes};
use roomgraph_geometry::primitives::vector::legs;
use roomgraph_geometry::solid::overlap::common;
use roomgraph_geometry::{Polygon, Shape, Vector, Xy};
use roomgraph_model::CellKind;
use roomgraph_model::dimensions::PASSAGE;
use roomgraph_rules::lexicon::room_names::Outdoor;
use roomgraph_rules::lexicon::vocabulary;

/// An enclosed space smaller than this (m²) is a duct.
const LEAST_AREA: f64 = 0.4;

/// The widest doorway (m) between two jambs, and at a wall's end, that parts rooms by itself.
const DOORWAY: f64 = 1.6;
const DOORWAY_AT_END: f64 = 1.2;

/// In an outer wall, a gap of up to this width (m) may be a window that is not drawn.
const WINDOW: f64 = 3.2;

/// A region with this many doors is a room, though it has no label.
const TELLING_DOORS: usize = 2;

/// No wall is thicker than this (m).
const BEHIND_WALL: f64 = 0.7;

/// The share of its edge with no room behind it that puts a terrace, and a yard, in the open.
const OPEN_TERRACE: f64 = 0.15;
const OPEN_YARD: f64 = 0.4;

/// A veranda that is walled all round is a room up to this area (m²), and a garden beyond it.
const LARGEST_BALCONY: f64 = 25.0;

/// A yard has doors to fewer than this share of the rooms that it runs round.
const YARD_DOORS: f64 = 0.5;

/// So is a region of this many times their area, with no more than so many doors and windows in its
/// own outer wall.
const VAST: f64 = 3.0;
const GATES: usize = 2;

/// Between an outline and the edge of the floor, what is narrower than this (m) is wall.
const LEFT_WALL: f64 = 0.95;

/// A region of this area (m²) with a door is a room too.
const TELLING_AREA: f64 = 15.0;

pub(super) struct Region {
    pub floor: Polygon,
    /// How many labels of rooms it holds.
    pub labels: usize,
    /// Whether it holds any text that is lettered like those.
    pub has_text: bool,
    /// Whether any names a room that cannot lie outside, as steps and an entrance can.
    is_indoors: bool,
    pub outdoor: Option<Outdoor>,
    pub doors: usize,
    /// How many doors and windows it has with no region behind them.
    pub outer: usize,
    /// The regions behind its doors and gaps.
    leads_to: Vec<Option<usize>>,
}

/// Those that are indoors, and balconies.
pub(super) fn enclose(clues: &Clues, walls: &[Polygon], closers: &[Closer]) -> Vec<Region> {
    let infills = closers.iter().map(|closer| closer.gap.infill(HAIR));
    let mut floors = enclosed(&Vec::from_iter(walls.iter().cloned().chain(infills)), PASSAGE);
    floors.retain(|floor| floor.area() >= LEAST_AREA);
    let bare = |floor| Region {
        floor,
        labels: 0,
        has_text: false,
        is_indoors: false,
        outdoor: None,
        doors: 0,
        outer: 0,
        leads_to: Vec::new(),
    };
    let mut regions: Vec<Region> = floors.iter().cloned().map(bare).collect();
    let floors = Floors::new(&floors);
    for (label, i) in clues.room_labels().filter_map(|label| Some((label, floors.of_label(label)?)))
    {
        let is_stair = label.name.as_deref().and_then(vocabulary::kind) == Some(CellKind::Stairs);
        regions[i].labels += 1;
        regions[i].is_indoors |= !is_stair && !label.is_entrance();
    }
    let telling = clues.labels.iter().filter(|label| label.outdoor.is_some() || label.is_in_style);
    for (label, i) in telling.filter_map(|label| Some((label, floors.of_label(label)?))) {
        regions[i].has_text |= label.is_in_style;
        regions[i].outdoor = regions[i].outdoor.or(label.outdoor);
    }
    for closer in closers.iter().filter(|closer| closer.filling <= Filling::Window) {
        let sides = floors.beside(closer.gap.line);
        for i in sides.into_iter().flatten().filter(|_| sides[0] != sides[1]) {
            regions[i].doors += usize::from(closer.filling == Filling::Door);
            regions[i].outer += usize::from(sides.contains(&None));
        }
    }
    let ways = closers
        .iter()
        .filter(|closer| !matches!(closer.filling, Filling::Window | Filling::Barred));
    for [a, b] in ways.map(|closer| floors.beside(closer.gap.line)).filter(|[a, b]| a != b) {
        a.inspect(|&own| regions[own].leads_to.push(b));
        b.inspect(|&own| regions[own].leads_to.push(a));
    }
    // Frames lie round yards, and those round terraces, so each is judged without the larger ones.
    let mut order: Vec<usize> = (0..regions.len()).collect();
    order.sort_by(|&a, &b| box_area(&regions[b]).total_cmp(&box_area(&regions[a])));
    let mut is_outside = vec![false; regions.len()];
    for i in order {
        is_outside[i] = lies_outside(i, &regions, &floors, &is_outside);
    }
    regions
        .into_iter()
        .zip(is_outside)
        .filter(|(_, is_outside)| !is_outside)
        .map(|(r, _)| r)
        .collect()
}

fn box_area(region: &Region) -> f64 {
    let size = region.floor.bounds().size();
    size.x * size.y
}

/// Whether a region is a terrace at the edge of the building, or the yard or the sheet round it.
fn lies_outside(i: usize, regions: &[Region], floors: &Floors, is_outside: &[bool]) -> bool {
    let own = &regions[i];
    let share_of = |of: usize| {
        open_share(&regions[of].floor, |point| floors.at(point).is_none_or(|j| is_outside[j]))
    };
    if !own.is_indoors && own.outdoor.is_some_and(|kind| kind != Outdoor::Balcony) {
        let has_gate = own.leads_to.iter().any(|other| other.is_none_or(|j| is_outside[j]));
        let is_left =
            has_gate || own.outdoor != Some(Outdoor::Veranda) || own.floor.area() > LARGEST_BALCONY;
        return is_left && share_of(i) >= OPEN_TERRACE;
    }
    if own.floor.is_convex_shape() {
        return false;
    }
    let around =
        if !own.is_indoors { hull(own.floor.vertices()) } else { without_holes(&own.floor) };
    let mut inner = floors.near(around.bounds());
    inner.retain(|&j| {
        let other = &regions[j];
        j != i && other.labels + other.doors > 0 && around.contains_point(other.floor.centre())
    });
    let inner_labels: usize = inner.iter().map(|&j| regions[j].labels).sum();
    let inner_area: f64 = inner.iter().map(|&j| regions[j].floor.area()).sum();
    // Rooms in a yard have that round them. Those beside a hall have an outer wall.
    let is_at_edge = |j: &&usize| share_of(**j) >= OPEN_TERRACE;
    let is_around = || 2 * inner.iter().filter(is_at_edge).count() < inner.len();
    let is_vast = !own.is_indoors && own.outer <= GATES && own.floor.area() > VAST * inner_area;
    // An L-shaped room has a closet or two in its corner.
    let has_island = own.floor.open_rings().count() > 1;
    inner.len() > if has_island { 1 } else { 2 }
        && (has_island || own.outer <= GATES)
        && own.labels <= inner_labels
        && (is_vast && is_around() || (own.doors as f64) < YARD_DOORS * inner.len() as f64 + 1.0)
        && share_of(i) >= OPEN_YARD
}

/// The share of a floor's outer edge that has the open air behind its wall.
pub(super) fn open_share(floor: &Polygon, is_open: impl Fn(Xy) -> bool) -> f64 {
    let (mut open, mut all) = (0.0, 0.0);
    for edge in legs(&floor.exterior().0) {
        for share in [0.17, 0.5, 0.83] {
            open += edge.length()
                * f64::from(is_open(edge.a.lerp(edge.b, share) + edge.outward() * BEHIND_WALL));
            all += edge.length();
        }
    }
    open / all
}

/// What outlines leave of a floor is partly its walls. These are the parts that are wider.
pub(super) fn without_walls(region: Region, clues: &Clues) -> Vec<Region> {
    let core = buffered(std::slice::from_ref(&region.floor), -LEFT_WALL / 2.0);
    let parts =
        buffered(&core, LEFT_WALL / 2.0).into_iter().flat_map(|part| common(&part, &region.floor));
    let part = |floor: Polygon| {
        let labels =
            clues.room_labels().filter(|label| floor.contains_point(label.text.spots[0])).count();
        Region { floor, labels, leads_to: Vec::new(), ..region }
    };
    parts.map(part).collect()
}

/// Takes away the bare gaps that part no two rooms: a wall's end that points across a room, a row
/// of columns, or the mouth of a recess outside. The widest go first. Returns whether any did.
pub(super) fn drop_idle(
    closers: &mut Vec<Closer>,
    regions: &[Region],
    is_drawn: impl Fn(&Closer) -> bool,
) -> bool {
    let (floors, outside) =
        (Floors::new(regions.iter().map(|region| &region.floor)), regions.len());
    let shows_doors = 2 * closers.iter().filter(|closer| closer.swing.is_some()).count()
        >= regions.iter().filter(|region| region.labels + region.doors > 0).count().max(1);
    let anchors = regions.iter().map(|own| {
        let is_large = own.doors > 0 && own.floor.area() >= TELLING_AREA;
        (own.labels > 0 || own.outdoor.is_some(), own.doors + usize::from(is_large))
    });
    let mut anchors: Vec<(bool, usize)> = anchors.chain([(true, 0)]).collect();
    let weight = |own: &Closer| own.gap.line.length() * if own.gap.is_mutual { 0.5 } else { 1.0 };
    let mut order = Vec::from_iter(0..closers.len());
    order.retain(|&i| {
        matches!(closers[i].filling, Filling::Bare | Filling::Crossed) && !is_drawn(&closers[i])
    });
    order.sort_by(|&a, &b| weight(&closers[b]).total_cmp(&weight(&closers[a])));
    let (mut joined, mut is_idle) =
        (UnionFind::<usize>::new(outside + 1), vec![false; closers.len()]);
    for i in order {
        let Closer { gap, filling, .. } = closers[i];
        let [a, b] = floors.beside(gap.line).map(|side| joined.find(side.unwrap_or(outside)));
        let is_room = |side: usize| anchors[side].0 || anchors[side].1 >= TELLING_DOORS;
        let is_outer = [a, b].contains(&joined.find(outside));
        let parts = match gap.is_mutual {
            true if is_outer && gap.line.length() <= WINDOW && anchors[a].1 + anchors[b].1 > 0 => {
                true
            }
            true => gap.line.length() <= DOORWAY || is_room(a) && is_room(b),
            false if is_outer => is_room(a) && is_room(b),
            false => {
                anchors[a].0 && anchors[b].0 || !shows_doors && gap.line.length() <= DOORWAY_AT_END
            }
        };
        if a == b || !parts && (filling == Filling::Bare || !is_outer) {
            is_idle[i] = true;
            let both =
                (anchors[a].0 || anchors[b].0, anchors[a].1 + anchors[b].1 * usize::from(a != b));
            joined.union(a, b);
            anchors[joined.find(a)] = both;
        }
    }
    let (count, mut is_idle) = (closers.len(), is_idle.into_iter());
    closers.retain(|_| is_idle.next() == Some(false));
    closers.len() < count
}
