//! What a source shows of its walls, openings and rooms. [`super::costs`] gives each its weight.

use crate::shared::nearby::Nearby;
use roomgraph_geometry::planar::enclosure::HAIR;
use roomgraph_geometry::planar::gaps::{Gap, gaps};
use roomgraph_geometry::planar::subdivision::PolygonIndex;
use roomgraph_geometry::{Polygon, Segment, Shape, Vector, Xy};
use roomgraph_model::dimensions::PASSAGE;

// Each length lies a little off a round number. Plans are full of those, and rounding would
// otherwise decide on which side of it they fall.

/// Nobody passes a slit that is narrower than this (m), so it counts as wall.
pub(crate) const SLIT: f64 = PASSAGE - 0.013;

/// In metres: the thickest wall, and the widest gap in one, such as a garage's.
pub(crate) const THICKEST_WALL: f64 = 0.923;
const WIDEST_GAP: f64 = 6.53;

/// A hinge, a pane or a sill lies within this distance (m) of its wall.
pub(crate) const JAMB_REACH: f64 = 0.157;

/// The frame of a door takes up to this much (m) of the gap beside its leaf.
pub(super) const FRAME: f64 = 0.363;

/// Lines are roughly parallel if the sine of their angle is less than this.
const PARALLEL: f64 = 0.2;

#[derive(Default)]
pub(crate) struct Evidence<'a> {
    /// What is certain to be wall: a closing, so that no slit in it is wide enough to pass.
    pub masonry: Vec<Polygon>,
    /// The lines that may or may not part two places.
    pub lines: Vec<(Segment, Line)>,
    pub openings: Vec<Opening>,
    pub marks: Vec<(Xy, Mark)>,
    /// The rooms that the source states. They are not changed. Where they overlap, the first counts.
    pub rooms: Vec<Polygon>,
    /// What the floor and the roof say of a face: from 1 if it is indoors, to -1 if it is in the open.
    pub survey: Option<&'a (dyn Fn(&Polygon) -> f64 + Sync)>,
}

/// The weakest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Line {
    /// It is not drawn, and spans a gap between walls.
    Gap,
    /// It is drawn, but not as a wall: glass, a railing, furniture or a kerb. Or it closes a door,
    /// or a slit that nobody can pass.
    Screen,
    /// A single line on a layer of double walls: a partition, a threshold or furniture.
    Partition,
    Glazing,
}

/// A candidate door, doorway or window.
#[derive(Clone, Debug)]
pub(crate) struct Opening {
    pub gap: Gap,
    pub signs: Vec<Sign>,
    pub origin: Origin,
}

/// What shows an opening, by the numbers that the source has given to its symbols and figures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Gap,
    Symbol(usize),
    Figure(usize),
}

/// An observation about an opening.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sign {
    /// A wall ends at each side of it.
    Jambs,
    Swing,
    /// Something that is named a door, or stated to be one.
    Door,
    /// Leaves that stand ajar, told only by their shape.
    Sliding,
    /// Its symbol hangs on no wall, or has a doubtful shape.
    Loose,
    /// The wall runs on beside its symbol.
    WholeWall,
    /// One or two lines cross it: a threshold, a lintel or the plainest of windows.
    Crossed,
    /// A line of the walls crosses it: a threshold, or the wall is thin or hollow here.
    Lined,
    Panes,
    /// A railing or a parapet stands in it.
    Barred,
    /// It is empty and as wide as a door, in a source that shows its doors in no other way.
    Customary,
    /// Only lines cross it, in a source that draws a leaf in its doors.
    Leafless,
    /// It is measured to be open from the floor upwards.
    Clear,
    /// The word "entrance" is beside it.
    Approach,
}

/// An observation about the place at a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mark {
    /// The name or the number of a room. A room has one of each.
    Name,
    Number,
    /// Other text, or a symbol such as a stair, which suggests a room.
    Use,
    /// The name of a place in the open.
    Outdoors,
    /// The name of a room that usually has an exit, of one that seldom has, and of a garage.
    Hall,
    Private,
    Garage,
}

impl Opening {
    pub fn has(&self, sign: Sign) -> bool {
        self.signs.contains(&sign)
    }

    pub fn has_leaf(&self) -> bool {
        self.has(Sign::Swing) || self.has(Sign::Door) || self.has(Sign::Sliding)
    }

    /// Whether nothing is drawn in it.
    pub fn is_bare(&self) -> bool {
        self.origin == Origin::Gap
    }

    /// Whether a line runs along it, within its wall.
    pub fn holds(&self, line: Segment) -> bool {
        let span = self.gap.line.lengthened(JAMB_REACH);
        let is_within = |end: Xy| span.distance(end) <= self.gap.depth / 2.0 + JAMB_REACH;
        is_parallel(line, span) && is_within(line.a) && is_within(line.b)
    }
}

pub(crate) fn is_parallel(a: Segment, b: Segment) -> bool {
    a.direction().cross(b.direction()).abs() < PARALLEL
}

/// An opening for each gap at the end of a wall, unless it runs along another wall.
pub(super) fn wall_gaps(masonry: &[Polygon]) -> Vec<Opening> {
    let solid = PolygonIndex::new(masonry);
    let is_free = |gap: &Gap| {
        let aside = gap.line.outward() * (gap.depth / 2.0 + JAMB_REACH);
        gap.line.length() >= SLIT
            && [aside, -aside].iter().all(|&aside| solid.at(gap.line.middle() + aside).is_none())
    };
    let all = Nearby::strokes(
        gaps(masonry, THICKEST_WALL, WIDEST_GAP).into_iter().map(|gap| (gap.line, gap)),
    );
    // A thick end may be that of a desk, unless another faces it squarely.
    let has_jambs = |gap: &Gap| {
        let mut near = all.within(JAMB_REACH, gap.line.middle());
        let faces = |(other, _): &(Segment, Gap)| {
            other.a.distance(gap.line.b).max(other.b.distance(gap.line.a)) < JAMB_REACH
        };
        gap.is_mutual && (gap.depth < FRAME || near.any(faces))
    };
    let opening = |gap: Gap| Opening {
        gap: Gap { depth: (gap.depth - 2.0 * HAIR).max(0.0), ..gap },
        signs: Vec::from_iter(has_jambs(&gap).then_some(Sign::Jambs)),
        origin: Origin::Gap,
    };
    all.all().map(|(_, gap)| *gap).filter(is_free).map(opening).collect()
}

/// Leaves out each gap that repeats or crosses a likelier opening. Those with something drawn in
/// them are likelier, then those between two jambs, and then the shorter.
pub(super) fn without_crossings(mut openings: Vec<Opening>) -> Vec<Opening> {
    let is_symbol = |opening: &Opening| matches!(opening.origin, Origin::Symbol(_));
    openings.sort_by_cached_key(|opening| {
        let size = ((opening.gap.line.length() + opening.gap.depth) / HAIR).round() as i64;
        (!is_symbol(opening), opening.is_bare(), !opening.has(Sign::Jambs), size)
    });
    let lines = Nearby::strokes(openings.iter().zip(0..).map(|(opening, i)| (opening.gap.line, i)));
    let mut is_kept = vec![true; openings.len()];
    for (i, opening) in openings.iter().enumerate().filter(|(_, opening)| !is_symbol(opening)) {
        let core = opening.gap.line.lengthened(-JAMB_REACH);
        let mut near = lines.intersecting(opening.gap.infill(FRAME).bounds());
        is_kept[i] = !near.any(|&(other, j): &(Segment, usize)| {
            let is_repeated = || !is_symbol(&openings[j]) && opening.holds(other);
            j < i
                && is_kept[j]
                && (is_repeated() || !is_parallel(core, other) && core.crossing(other).is_some())
        });
    }
    openings
        .into_iter()
        .zip(is_kept)
        .filter_map(|(opening, is_kept)| is_kept.then_some(opening))
        .collect()
}

/// The edges of some polygons, to be searched by place.
pub(super) fn edges(polygons: &[Polygon]) -> Nearby<()> {
    Nearby::strokes(polygons.iter().flat_map(Shape::edges).map(|edge| (edge, ())))
}
