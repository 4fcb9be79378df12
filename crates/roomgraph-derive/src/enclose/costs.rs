//! The one table of costs. The solver minimises their sum.
//!
//! The unit is that of log-odds: of two labellings that differ by 1, the cheaper is taken to be
//! about three times as likely. An edge within one region costs nothing.

use super::evidence::{Line, Mark, Opening, Sign, THICKEST_WALL};
use roomgraph_model::dimensions::DOOR_WIDTH;
use std::ops::Range;

/// A decision with a smaller margin than this is assumed.
pub(super) const SURE: f64 = 1.0;

/// For each group of rooms that is cut off from the rest. It only settles near ties: no opening
/// that costs more than this becomes a way because one is wanted.
pub(super) const CUT_OFF: f64 = 2.75;

/// For the name of a room that lies in none, and for a room that is known to have no roof.
const CONTRADICTED: f64 = 10.0;

/// For each further name, or number, in one room. An open plan has several.
const SHARED: f64 = 4.0;

/// For a room with a name or a number, into which no likely way leads.
const DOORLESS: f64 = 0.5;

/// For a room with no name or number, and in addition for one that is tiny or as narrow as a wall.
const UNNAMED: f64 = 0.5;
const SCRAP: f64 = 2.5;

/// From this area (m²) on, a region is no scrap, and costs [`SCRAP`] if it is solid instead.
const ROOMY: f64 = 6.0;

/// For leaving out a place that has a floor and a ceiling.
const COVERED: f64 = 6.0;

/// For open air that walls enclose, as in a yard.
const YARD: f64 = 3.0;

/// For each metre of wall with the open air on one side. A plot's wall is longer than its house's.
const ENVELOPE: f64 = 0.1;

/// For each metre of an opening between rooms that has no leaf. The wider, the less it parts.
const WIDTH: f64 = 0.25;

/// The widths (m) of an exit that has no leaf. A garage's is at least as wide as the widest.
pub(super) const DOORWAY: Range<f64> = 0.64..2.53;

/// What a name says by its meaning: a hall has an exit, a bedroom has none, a porch is no room.
const USE: f64 = 1.5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Label {
    Room,
    Outside,
    Solid,
}

pub(super) const LABELS: [Label; 3] = [Label::Room, Label::Outside, Label::Solid];

/// For each metre of a line that parts two places: indoors, and with the open air on one side.
fn per_metre(line: Line) -> [f64; 2] {
    match line {
        // A building seldom has a hole in its outer wall.
        Line::Gap => [0.25, 1.0],
        // Most such lines are furniture or paving, so a label or a door has to vouch for them.
        Line::Screen => [0.1, 0.15],
        // Among double walls, an outer wall is no single line.
        Line::Partition => [-0.1, 0.2],
        Line::Glazing => [-0.3, -0.3],
    }
}

/// The log-odds that an opening parts two places, that it is a way between rooms, and that it is an
/// exit. They add up over its signs, starting from [`BARE`].
type Odds = [f64; 3];

const BARE: Odds = [-0.6, 1.5, -0.5];

fn odds(sign: Sign) -> Odds {
    match sign {
        Sign::Jambs => [1.3, 0.5, 0.0],
        Sign::Swing => [4.0, 3.5, 4.5],
        Sign::Door => [2.5, 3.0, 3.0],
        // Windows slide too.
        Sign::Sliding => [1.5, 1.5, 0.3],
        Sign::Loose => [-3.0, -1.0, -1.5],
        // It usually belongs to a cupboard or a gate.
        Sign::WholeWall => [0.0, -5.5, -5.5],
        Sign::Crossed => [0.7, -1.7, -0.5],
        // With a swing it is a glazed door between rooms, and a casement in an outer wall.
        Sign::Panes => [2.0, -3.5, -4.5],
        // Its line has a cost of its own, so it parts no more than a bare gap does.
        Sign::Lined => [-0.7, -2.2, -1.0],
        Sign::Barred => [0.0, -9.0, -9.0],
        Sign::Customary => [1.2, 0.0, 0.7],
        Sign::Leafless => [0.0, -0.5, -3.0],
        Sign::Clear => [0.0, 0.0, 1.5],
        Sign::Approach => [0.0, 0.0, 1.5],
    }
}

fn total_odds(opening: &Opening) -> Odds {
    // A slit where a wall stops short of another is most often a column or a duct, and
    // counts as a window does.
    let is_slit = !opening.has_leaf() && opening.gap.line.length() < DOORWAY.start;
    let signs = opening.signs.iter().copied().chain(is_slit.then_some(Sign::Panes)).map(odds);
    signs.fold(BARE, |sum, more| [0, 1, 2].map(|i| sum[i] + more[i]))
}

/// The cost of an edge for each pair of labels on its sides.
pub(super) type EdgeCosts = [[f64; 3]; 3];

/// From the costs between rooms, between a room and a solid, and of each of those at the open air.
fn edge_costs(inner: f64, blind: f64, outer: f64, shell: f64) -> EdgeCosts {
    [[inner, outer, blind], [outer, 0.0, shell], [blind, shell, 0.0]]
}

pub(super) fn of_line(line: Line, length: f64) -> EdgeCosts {
    let [inner, outer] = per_metre(line).map(|cost| cost * length);
    edge_costs(inner, inner, outer, outer)
}

pub(super) fn of_wall(length: f64) -> EdgeCosts {
    edge_costs(0.0, 0.0, ENVELOPE * length, ENVELOPE * length)
}

/// Each is that of the cheaper label, way or barrier. No way leads into a solid.
pub(super) fn of_opening(opening: &Opening) -> EdgeCosts {
    let [parts, way, exit] = total_odds(opening);
    let width = if opening.has_leaf() { 0.0 } else { WIDTH * opening.gap.line.length() };
    let (inner, outer) = (width - parts, -parts);
    let [way, exit] = [way, exit].map(|odds| odds.max(0.0) / 2.0);
    let blind = |odds: f64, barrier: f64| if odds > 0.0 { odds } else { barrier };
    edge_costs(inner - way, blind(way, inner), outer - exit, blind(exit, outer))
}

/// The log-odds that an opening is a way between two rooms.
pub(super) fn odds_of_way(opening: &Opening) -> f64 {
    total_odds(opening)[1]
}

/// The log-odds that an opening in the outer wall of a room is an exit.
pub(super) fn odds_of_exit(opening: &Opening, room: &Tally) -> f64 {
    let (odds, width) = (total_odds(opening)[2], opening.gap.line.length());
    let has = |mark: Mark| f64::from(room.count(mark) > 0.0);
    match () {
        () if odds >= SURE => odds,
        () if has(Mark::Garage) > 0.0 && width >= DOORWAY.end - DOOR_WIDTH / 2.0 => {
            odds + 2.0 * USE
        }
        () if !DOORWAY.contains(&width) => odds - USE,
        () if opening.has(Sign::Crossed) || opening.has(Sign::WholeWall) => {
            odds - USE * has(Mark::Private)
        }
        () => odds + USE * (has(Mark::Hall) - has(Mark::Private)),
    }
}

/// What a region holds. All of it adds up when regions merge.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tally {
    pub area: f64,
    pub perimeter: f64,
    /// Its area, weighted by what a survey says of each part.
    pub indoors: f64,
    /// How many likely ways lead into it.
    pub ways: f64,
    pub marks: [f64; Mark::Garage as usize + 1],
}

impl Tally {
    pub fn count(&self, mark: Mark) -> f64 {
        self.marks[mark as usize]
    }

    /// How many rooms its names and numbers stand for.
    pub fn labels(&self) -> f64 {
        self.count(Mark::Name).max(self.count(Mark::Number))
    }

    /// That of the union with a region that borders it over some length.
    pub fn merged(&self, other: &Self, border: f64) -> Self {
        Self {
            area: self.area + other.area,
            perimeter: self.perimeter + other.perimeter - 2.0 * border,
            indoors: self.indoors + other.indoors,

            ways: self.ways + other.ways,
            marks: std::array::from_fn(|i| self.marks[i] + other.marks[i]),
        }
    }

    /// Whether the rectangle with its area and perimeter is no wider than a wall.
    fn is_narrow(&self) -> bool {
        let quarter = self.perimeter / 4.0;
        quarter - (quarter * quarter - self.area).max(0.0).sqrt() < THICKEST_WALL
    }
}

pub(super) fn of_region(tally: &Tally, label: Label, is_bounded: bool) -> f64 {
    let size =
        if tally.is_narrow() && tally.ways == 0.0 { 0.0 } else { (tally.area / ROOMY).min(1.0) };
    let cover = tally.indoors / tally.area.max(f64::MIN_POSITIVE);
    let (labels, has_use) = (tally.labels(), tally.count(Mark::Use) > 0.0);
    let indoors = if size > 0.0 && is_bounded { cover.max(0.0) } else { 0.0 };
    let is_outdoors = tally.count(Mark::Outdoors) > 0.0;
    let lost = CONTRADICTED * labels + COVERED * size * indoors;
    match label {
        Label::Outside => lost + if is_bounded && !is_outdoors { YARD } else { 0.0 },
        Label::Solid => lost + SCRAP * size + UNNAMED * f64::from(has_use),
        Label::Room if labels > 0.0 => {
            SHARED * (labels - 1.0) + DOORLESS * f64::from(tally.ways == 0.0)
        }
        Label::Room => {
            // With nothing that speaks for it, a room is never cheaper than a solid.
            let scrap = match (has_use, tally.ways > 0.0) {
                (true, true) => 0.0,
                (false, false) => 1.0,
                _ => 1.0 - size,
            };
            let open_air = CONTRADICTED * (-cover).max(0.0) + USE * f64::from(is_outdoors);
            open_air + (UNNAMED + SCRAP * scrap) * (1.0 - indoors)
        }
    }
}
