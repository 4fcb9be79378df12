//! Gathers evidence from the lines of a drawing, once some of them are taken for its walls.
//!
//! Walls with two faces are masonry. Single lines among them, and double lines on other layers, may
//! part rooms or not. Each gap in a wall and each symbol of a door is a candidate opening.

mod breaks;
mod filling;
pub(crate) mod pairs;

pub(crate) use filling::Stroke;

use super::costs::DOORWAY;
use super::evidence::{
    Evidence, FRAME, JAMB_REACH, Line, Mark, Opening, Origin, SLIT, Sign, THICKEST_WALL, edges,
    is_parallel, wall_gaps, without_crossings,
};
use crate::shared::nearby::Nearby;
use roomgraph_geometry::planar::enclosure::closing;
use roomgraph_geometry::planar::gaps::Gap;
use roomgraph_geometry::planar::offset::buffered;
use roomgraph_geometry::planar::subdivision::PolygonIndex;
use roomgraph_geometry::primitives::polygon::{from_points, from_rings};
use roomgraph_geometry::primitives::vector::range;
use roomgraph_geometry::{Bounds, Polygon, Segment, Shape, Vector, Xy};

use roomgraph_model::source::layer_meaning::Meaning;

/// What is thinner than this (m) is a line, and no wall with two faces.
const HAIRLINE: f64 = 0.051;

/// If less than this share of the walls have two faces, single lines are walls as well.
const DOUBLE: f64 = 0.7;

/// A piece with a shorter perimeter than this (m) may be a column, a counter or a row of desks.
const ISLAND: f64 = 25.3;

/// A drawing with fewer leaves than this shows its doors as bare gaps.
const FEWEST_LEAVES: usize = 20;

/// The lines of a drawing that do not depend on the choice of its walls.
pub(crate) struct Strokes {
    all: Nearby<Stroke>,
    /// Those that may close a room: glazing, railings and narrow pairs of lines.
    screens: Vec<(Segment, Line)>,
    /// The gaps between pieces of glazing or joinery that stand in line.
    breaks: Vec<Segment>,
    /// Whether the windows have a name of their own, so that what is named a door is none.
    has_windows: bool,
}

impl Strokes {
    pub fn new(strokes: impl Iterator<Item = (Segment, Stroke)>) -> Self {
        let all = Nearby::strokes(strokes.filter(|(line, _)| line.length() >= JAMB_REACH));
        // A line with others far to both sides is part of a hatching or of a flight of steps.
        let has_twin = |line: Segment| {
            let near = all
                .within(SLIT, line.middle())
                .filter(|(_, stroke)| stroke.meaning != Some(Meaning::Ignore));
            let twins = near.filter(|(other, _)| pairs::are_twins(line, *other));
            let offsets = Vec::from_iter(
                twins.map(|(other, _)| (other.nearest(line.middle()) - line.a).dot(line.outward())),
            );
            let (low, high) = range(offsets.iter().copied());
            offsets.iter().any(|offset| offset.abs() <= FRAME) && high - low <= SLIT
        };
        let is_pane = |line: Segment| {
            all.within(HAIRLINE, line.middle()).any(|(other, _)| pairs::are_twins(line, *other))
        };
        let screen = |&(line, Stroke { meaning, .. }): &(Segment, Stroke)| match meaning {
            Some(Meaning::Window) => Some((line, Line::Glazing)),
            Some(Meaning::Door | Meaning::Swing | Meaning::Railing) => Some((line, Line::Screen)),
            None if line.length() >= SLIT && has_twin(line) => Some((line, Line::Screen)),
            // Whatever its layer is called, a long pane is thinner than furniture.
            Some(Meaning::Ignore) if line.length() >= 2.0 * SLIT && is_pane(line) => {
                Some((line, Line::Screen))
            }
            _ => None,
        };
        let screens = Vec::from_iter(all.all().filter_map(screen));
        let has_windows = screens.iter().any(|(_, kind)| *kind == Line::Glazing);
        Self { has_windows, breaks: breaks::find(&all), screens, all }
    }
}

/// The closed leaf of a door.
pub(crate) struct Symbol {
    pub line: Segment,
    pub signs: Vec<Sign>,
    pub basis: Basis,
}

/// What else a symbol needs, to be a candidate. The most first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Basis {
    /// An arc that is a door only if it fits a gap.
    Arc,
    /// It has the shape of a door, and may be a casement or a cupboard.
    Shape,
    Name,
    /// It has been placed at the outline of a room.
    Outline,
}

pub(crate) struct Walls {
    masonry: Vec<Polygon>,
    lines: Vec<(Segment, Line)>,
    gaps: Nearby<Opening>,
    /// The faces of the walls, and the glazing. Doors hang on these.
    faces: Nearby<()>,
}

impl Walls {
    /// `others` are lines of the same pens that are not taken for walls.
    pub fn new(
        lines: &[Segment],
        others: &[Segment],
        strokes: &Strokes,
        marks: &[(Xy, Mark)],
    ) -> Self {
        let whole = filled(closing(lines, &[], SLIT), marks);
        let bodies = buffered(&buffered(&whole, -HAIRLINE / 2.0), HAIRLINE / 2.0);
        let length = |walls: &[Polygon]| walls.iter().map(Shape::perimeter).sum::<f64>();
        let glazing = strokes.screens.iter().filter(|(_, kind)| *kind == Line::Glazing);
        let faces = whole.iter().flat_map(Shape::edges).chain(glazing.map(|(line, _)| *line));
        let faces = Nearby::strokes(faces.chain(lines.iter().copied()).map(|line| (line, ())));
        let mut gaps = wall_gaps(&whole);
        let masonry = if length(&bodies) < DOUBLE * length(&whole) {
            whole
        } else {
            gaps.extend(wall_gaps(&bodies));
            bodies
        };
        let drawn = Nearby::strokes(lines.iter().chain(others).map(|&line| (line, ())));
        let solid = PolygonIndex::new(&masonry);
        let is_clear = |line: &&Segment| {
            let mut quarters =
                [0.25, 0.5, 0.75].into_iter().map(|share| line.a.lerp(line.b, share));
            quarters.all(|point| solid.at(point).is_none() && !drawn.reaches(JAMB_REACH, point))
        };
        gaps.extend(strokes.breaks.iter().filter(is_clear).map(|&line| Opening {
            gap: Gap { line, depth: 0.0, is_mutual: true },
            signs: vec![Sign::Jambs],
            origin: Origin::Gap,
        }));
        for opening in &mut gaps {
            filling::examine(opening, strokes);
            let Gap { line, depth, .. } = opening.gap;
            let is_lined = [0.25, 0.5, 0.75].into_iter().all(|share| {
                let mut near = drawn.within(depth / 2.0 + HAIRLINE, line.a.lerp(line.b, share));
                near.any(|(other, _)| is_parallel(*other, line))
            });
            let is_told =
                opening.has_leaf() || opening.has(Sign::Panes) || opening.has(Sign::Lined);
            opening.signs.extend((is_lined && !is_told).then_some(Sign::Lined));
        }

        let stands_free = |(line, _): &(Segment, Line)| {
            let pieces = (line.length() / FRAME).ceil();
            (0..pieces as u32)
                .any(|i| solid.at(line.a.lerp(line.b, (f64::from(i) + 0.5) / pieces)).is_none())
        };
        // An axis runs on through the walls.
        let is_axis = |line: Segment| {
            let mut near = drawn.intersecting(Bounds::of_segment(line)).map(|(other, _)| *other);
            let inner = |line: Segment| {
                Some(line.lengthened(-FRAME)).filter(|_| line.length() > THICKEST_WALL)
            };
            near.any(|other| {
                inner(line)
                    .zip(inner(other))
                    .is_some_and(|(a, b)| !is_parallel(a, b) && a.crossing(b).is_some())
            })
        };
        let single = lines
            .iter()
            .map(|&line| (line, if is_axis(line) { Line::Screen } else { Line::Partition }));
        // So does a cable that is drawn on the layer of the windows.
        let screens = strokes.screens.iter().map(|&(line, kind)| {
            (line, if kind == Line::Glazing && is_axis(line) { Line::Screen } else { kind })
        });
        let others = others.iter().map(|&line| (line, Line::Screen)).chain(screens);
        let lines = single.chain(others).filter(stands_free).collect();
        let gaps = Nearby::strokes(gaps.into_iter().map(|opening| (opening.gap.line, opening)));
        Self { masonry, lines, gaps, faces }
    }

    /// The gaps that a leaf lies in.
    fn hosts(&self, leaf: Segment) -> impl Iterator<Item = &Opening> {
        let near = self.gaps.within(2.0 * FRAME, leaf.middle()).map(|(_, opening)| opening);
        near.filter(move |opening| opening.holds(leaf))
    }

    /// The gap that a leaf fills.
    fn doorway(&self, leaf: Segment) -> Option<&Opening> {
        let filled =
            self.hosts(leaf).filter(|host| host.gap.line.length() <= leaf.length() + FRAME);
        filled.min_by_key(|host| {
            (!host.has(Sign::Jambs), (host.gap.line.distance(leaf.middle()) / HAIRLINE) as i64)
        })
    }

    fn distance(&self, point: Xy) -> f64 {
        self.faces.within(FRAME, point).map(|(face, _)| face.distance(point)).fold(FRAME, f64::min)
    }

    /// How badly a line fits as the closed leaf of a door, in metres.
    pub fn misfit(&self, leaf: Segment) -> f64 {
        let is_along_wall = self.distance(leaf.middle()) < JAMB_REACH;
        self.distance(leaf.a) + self.distance(leaf.b) + JAMB_REACH * f64::from(is_along_wall)
            - self
                .doorway(leaf)
                .map_or(0.0, |gap| if gap.has(Sign::Jambs) { FRAME } else { JAMB_REACH })
    }

    /// The candidate that a symbol makes, if any.
    fn opening(
        &self,
        i: usize,
        symbol: &Symbol,
        strokes: &Strokes,
        solid: &PolygonIndex,
    ) -> Option<Opening> {
        let Symbol { line, basis, .. } = *symbol;
        let gap = Gap { line, depth: 0.0, is_mutual: true };
        let mut opening = Opening { gap, signs: symbol.signs.clone(), origin: Origin::Symbol(i) };
        let doorway = self.doorway(line).filter(|_| basis != Basis::Outline);
        let hinges =
            [line.a, line.b].iter().filter(|&&end| self.distance(end) < JAMB_REACH).count();
        match (doorway, basis) {
            (Some(doorway), _) => {
                opening.gap = doorway.gap;
                opening.signs.retain(|sign| !matches!(sign, Sign::WholeWall | Sign::Loose));
            }
            (None, Basis::Arc) => return None,
            (None, Basis::Shape) if hinges < 2 && self.hosts(line).next().is_none() => {
                opening.signs.push(Sign::Loose)
            }
            // A leaf with one free end stands open.
            (None, Basis::Name)
                if hinges == 1 && !opening.has(Sign::Swing) && opening.has(Sign::WholeWall) =>
            {
                return None;
            }
            // With no swing to vouch for it, a symbol within the masonry is more often a window.
            (None, _)
                if !opening.has(Sign::Swing)
                    && !opening.has(Sign::WholeWall)
                    && solid.at(line.middle()).is_some() =>
            {
                opening.signs.push(Sign::WholeWall)
            }
            _ => {}
        }
        if basis < Basis::Name || !opening.has(Sign::Swing) && !strokes.has_windows {
            let band =
                Gap { depth: doorway.map_or(FRAME, |doorway| doorway.gap.depth), ..opening.gap };
            let mut band = Opening { gap: band, signs: Vec::new(), origin: Origin::Gap };
            filling::examine(&mut band, strokes);
            let is_glazed = band.has(Sign::Panes) && !opening.has(Sign::WholeWall);
            opening.signs.extend(is_glazed.then_some(Sign::Panes));
        }
        Some(opening)
    }

    pub fn evidence<'a>(self, symbols: &[Symbol], strokes: &Strokes) -> Evidence<'a> {
        let (mut openings, mut lines) = (Vec::<Opening>::new(), Vec::new());
        let places = Nearby::strokes(symbols.iter().map(|symbol| symbol.line).zip(0..));
        let mut found: Vec<Option<Opening>> = Vec::new();
        let solid = PolygonIndex::new(&self.masonry);
        for (i, symbol) in symbols.iter().enumerate() {
            // A door may be drawn twice, or open both ways.
            let mut near = places.within(FRAME, symbol.line.middle()).map(|(_, j): &(_, usize)| *j);
            let is_repeated = near.any(|j| {
                found.get(j).is_some_and(|first| {
                    first.as_ref().is_some_and(|first| is_parallel(first.gap.line, symbol.line))
                })
            });
            found.push(self.opening(i, symbol, strokes, &solid).filter(|_| !is_repeated));
        }
        openings.extend(found.into_iter().flatten());
        // Some offices never break a wall for a door.
        let swings = openings.iter().filter(|door| door.has(Sign::Swing));
        if 2 * swings.clone().filter(|door| door.has(Sign::WholeWall)).count() >= swings.count() {
            let swings = openings.iter_mut().filter(|door| door.has(Sign::Swing));
            swings.for_each(|door| door.signs.retain(|sign| *sign != Sign::WholeWall));
        }
        let has_few_leaves = openings.len() < FEWEST_LEAVES;
        let doors = Nearby::strokes(openings.iter().map(|door| (door.gap.line, ())));
        let filled = self.gaps.all().filter(|(_, gap)| !gap.is_bare()).map(|(line, _)| *line);
        let across = doors.all().map(|(line, _)| *line).chain(filled);
        let (across, walls) =
            (Nearby::strokes(across.map(|line| (line, ()))), edges(&self.masonry));
        // A pier between two doors or windows is no end of a wall, and neither is the side of a block.
        let is_flush = |line: Segment, depth: f64| {
            [1.0, -1.0].into_iter().all(|side| {
                let beside = line.a + line.outward() * (side * (depth / 2.0 + FRAME));
                let mut near = across.within(FRAME, beside).chain(walls.within(JAMB_REACH, beside));
                near.any(|(other, _)| is_parallel(*other, Segment::new(line.a, beside)))
            })
        };
        let is_between_nibs = |gap: &Opening| {
            gap.has(Sign::Jambs)
                && gap.gap.depth < FRAME
                && gap.gap.line.length() <= 2.0 * DOORWAY.start
        };
        // The mouth of a door's recess is no second door, though the open leaf may reach into it.
        let is_recess = |gap: &Opening, door: Segment| {
            let is_before =
                pairs::are_twins(gap.gap.line, door) || pairs::are_twins(door, gap.gap.line);
            is_before && !gap.has(Sign::Panes) && !gap.has(Sign::Lined)
        };
        // What stands free, with no door or window at it, has no doorway beside it.
        let is_island = Vec::from_iter(self.masonry.iter().map(|piece| {
            let is_hung = |(line, _): &(Segment, ())| {
                piece.depth(line.a).max(piece.depth(line.b)) > -JAMB_REACH
            };
            piece.perimeter() < ISLAND
                && !across.intersecting(piece.bounds().widened(JAMB_REACH)).any(is_hung)
        }));
        let is_at_island = |line: Segment| {
            let ends = [line, line.reversed()].map(|line| solid.at(line.along(-HAIRLINE)));
            let islands = ends.into_iter().flatten().filter(|&piece| is_island[piece]).count();
            if has_few_leaves { islands > 1 && line.length() > DOORWAY.end } else { islands > 0 }
        };
        for (line, gap) in self.gaps.all() {
            let mut near = doors.intersecting(gap.gap.infill(JAMB_REACH).bounds());
            if near.any(|(door, _)| {
                gap.holds(*door)
                    || is_parallel(*door, *line) && door.distance(line.middle()) < FRAME
            }) {
                // What a door leaves of its gap is a fixed light, or else open.
                lines.push((
                    *line,
                    if gap.is_bare() && line.length() > DOORWAY.end {
                        Line::Gap
                    } else {
                        Line::Screen
                    },
                ));
            } else if doors.within(2.0 * SLIT, line.middle()).any(|(door, _)| is_recess(gap, *door))
            {
                lines.push((*line, Line::Gap));
            } else if !gap.is_bare() {
                openings.push(gap.clone());
            } else if is_at_island(*line) {
                lines.push((*line, Line::Gap));
            } else if is_between_nibs(gap) || !is_flush(*line, gap.gap.depth) {
                let signs = if !is_between_nibs(gap) && is_flush(line.reversed(), gap.gap.depth) {
                    Vec::new()
                } else {
                    gap.signs.clone()
                };
                openings.push(Opening { signs, ..gap.clone() });
            }
        }
        let mut openings = without_crossings(openings);
        let is_doorway = |opening: &Opening| {
            opening.is_bare() && opening.gap.line.length() <= 2.0 * DOORWAY.start
        };
        let doorways = openings
            .iter()
            .filter(|opening| is_doorway(opening) && opening.has(Sign::Jambs))
            .count();
        if doorways > openings.iter().filter(|opening| opening.has_leaf()).count() {
            openings
                .iter_mut()
                .filter(|opening| is_doorway(opening))
                .for_each(|opening| opening.signs.push(Sign::Customary));
        }
        for opening in openings.iter_mut().filter(|opening| !has_few_leaves && !opening.has_leaf())
        {
            let is_crossed = opening.has(Sign::Crossed) || opening.has(Sign::Lined);
            opening.signs.extend(is_crossed.then_some(Sign::Leafless));
        }
        lines.extend(self.lines);
        Evidence { masonry: self.masonry, lines, openings, ..Evidence::default() }
    }
}

/// The walls without the hollows of thick walls and of columns. A closet has a label.
fn filled(walls: Vec<Polygon>, marks: &[(Xy, Mark)]) -> Vec<Polygon> {
    let marks = Nearby::spots(marks.iter().copied());
    let is_space = |ring: &&[Xy]| {
        let hole = from_points(ring.iter().copied());
        marks.intersecting(hole.bounds()).any(|(spot, _)| hole.contains_point(spot.a))
            || hole.mean_width() > THICKEST_WALL
            || !buffered(&[hole], -THICKEST_WALL / 2.0).is_empty()
    };
    let without_hollows = |wall: &Polygon| {
        let holes = wall.open_rings().skip(1).filter(is_space);
        from_rings(wall.open_rings().take(1).chain(holes).map(<[Xy]>::to_vec))
    };
    walls.iter().map(without_hollows).collect()
}
