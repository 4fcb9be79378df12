//! Makes a door of each swing that stands in a wall, as the line of its closed leaf.
//!
//! Of the radii of a swing, the closed one runs along the edge of a room, ends at a jamb or at the
//! other leaf of a pair, has a gap in the wall beside it, and is not the one drawn as a leaf.

use super::outlined::DOOR_REACH;
use super::plan::{Floors, Plan, Way};
use super::sheet::{Claim, Sheet};
use super::swings::{Radius, Swing};
use crate::enclose::evidence::{JAMB_REACH, is_parallel};
use crate::shared::nearby::Nearby;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::{Polygon, Segment, Shape, Vector, Xy};
use roomgraph_model::source::drawing::Origin;
use roomgraph_model::source::layer_meaning::Meaning;
use roomgraph_model::{Code, Diagnostic, Role, Source};
use std::collections::BTreeSet;

/// What counts against a radius that is drawn, and for one that meets another leaf, as if it were
/// this many metres further from the wall or nearer to it.
const DRAWN: f64 = 0.2;
const PAIRED: f64 = 0.5;

/// The leaves of a pair meet within this distance (m), and their hinges are this share of their
/// widths apart.
const MEETING: f64 = 0.15;
const STRAIGHT: f64 = 0.9;

/// A fitting stands this near (m) to both walls of its corner. An open door needs room for its frame.
const FLUSH: f64 = 0.03;

/// A window is drawn with at least this many lines across its opening: two sills and a pane.
const WINDOW_LINES: usize = 3;

/// How far (m) to step out of a door to be in the room behind the thickest wall.
const STEP_OUT: f64 = 0.7;

/// What doors stand in.
pub(super) struct Setting<'a> {
    rooms: Floors<'a>,
    /// Whether every room has an outline.
    is_outlined: bool,
    edges: Nearby<()>,
    walls: Nearby<()>,
}

impl<'a> Setting<'a> {
    pub fn new(
        rooms: impl Iterator<Item = &'a Polygon> + Clone,
        is_outlined: bool,
        walls: impl Iterator<Item = Segment>,
    ) -> Self {
        let edges = Nearby::strokes(rooms.clone().flat_map(Shape::edges).map(|edge| (edge, ())));
        Self {
            rooms: Floors::new(rooms),
            is_outlined,
            edges,
            walls: Nearby::strokes(walls.map(|wall| (wall, ()))),
        }
    }

    /// How far a line is from running along the edge of a room, up to twice [`DOOR_REACH`].
    fn offset(&self, line: Segment) -> f64 {
        let point = line.middle();
        let near = self.edges.within(2.0 * DOOR_REACH, point);
        let along = near.filter(|(edge, _)| is_parallel(*edge, line));
        along.map(|(edge, _)| edge.distance(point)).fold(2.0 * DOOR_REACH, f64::min)
    }

    /// How badly a line fits as a closed door, in metres.
    pub fn misfit(&self, line: Segment) -> f64 {
        let to_jamb = |end| {
            let corners = self.walls.within(DOOR_REACH, end).flat_map(|(wall, _)| [wall.a, wall.b]);
            corners.map(|corner| corner.distance(end)).fold(DOOR_REACH, f64::min)
        };
        // Where only some rooms have outlines, those would draw every door towards them.
        let offset = if self.is_outlined { self.offset(line) } else { 0.0 };
        offset + (to_jamb(line.a) + to_jamb(line.b)) / 2.0
    }

    pub fn is_in_wall(&self, line: Segment) -> bool {
        let has_jamb = |end| self.walls.reaches(JAMB_REACH, end);
        self.offset(line) <= DOOR_REACH || !self.is_outlined && has_jamb(line.a) && has_jamb(line.b)
    }

    fn is_between_rooms(&self, line: Segment) -> bool {
        let side = |sign: f64| self.rooms.at(line.middle() + line.outward() * (sign * STEP_OUT));
        side(1.0).zip(side(-1.0)).is_some_and(|(a, b)| a != b)
    }
}

/// Whether two leaves, each from its hinge, close one opening between them.
fn is_pair(a: Segment, b: Segment) -> bool {
    a.b.distance(b.b) < MEETING && a.a.distance(b.a) > STRAIGHT * (a.length() + b.length())
}

/// The line of the closed leaf, or the two leaves, of each door. `misfit` says how badly a line
/// fits as one, in metres.
pub(super) fn closed<'a>(
    swings: &[&'a Swing],
    misfit: impl Fn(Segment) -> f64,
) -> Vec<(Segment, &'a Swing)> {
    let radii = swings.iter().flat_map(|swing| &swing.radii);
    let radii = Nearby::strokes(radii.map(|radius| (radius.line, ())));
    let cost = |radius: &&Radius| {
        let line = radius.line;
        let is_paired = radii.within(MEETING, line.b).any(|(other, _)| is_pair(line, *other));
        misfit(line) + DRAWN * f64::from(radius.is_drawn && !radius.has_sill)
            - PAIRED * f64::from(is_paired)
    };
    let closed = swings.iter().filter_map(|&swing| Some((least(&swing.radii, cost)?.line, swing)));
    let closed: Vec<(Segment, &Swing)> = closed.collect();
    let leaves = Nearby::strokes(closed.iter().enumerate().map(|(i, (leaf, _))| (*leaf, i)));
    let (mut is_taken, mut doors) = (vec![false; closed.len()], Vec::new());
    for (i, &(leaf, swing)) in closed.iter().enumerate() {
        if is_taken[i] {
            continue;
        }
        let mut near = leaves.within(MEETING, leaf.b);
        let partner = near.find(|&&(other, j)| j > i && !is_taken[j] && is_pair(leaf, other));
        partner.inspect(|(_, j)| is_taken[*j] = true);
        doors.push((partner.map_or(leaf, |(other, _)| Segment::new(leaf.a, other.a)), swing));
    }
    doors
}

pub(super) fn from_swings(sheet: &Sheet, swings: &[Swing], setting: &Setting, found: &mut Plan) {
    let misfit = |line: Segment| {
        let mut beside = setting.walls.within(JAMB_REACH, line.middle());
        let is_walled = beside.any(|(wall, _)| is_parallel(*wall, line));
        setting.misfit(line) + DRAWN * f64::from(is_walled) / 2.0
    };
    let (panes, mut refused) = (panes(sheet, swings), Vec::new());
    for (line, swing) in closed(&Vec::from_iter(swings), misfit) {
        let origin = &sheet.drawing.figures[swing.figure].origin;
        if swing.claim == Claim::Open && !is_door(swing, line, origin.layer, setting, &panes) {
            refused.push(origin);
            continue;
        }
        let is_doubtful = is_whole(&setting.walls, line);
        let door = swinging(sheet, swing, line, found);
        found.ways.push(Way { is_doubtful, ..door });
    }
    found.notes.extend(refusal(
        sheet,
        &refused,
        "arcs like swings that are taken for windows or fittings",
    ));
}

/// Whether a wall runs on beside a door, with no jambs drawn across it.
pub(super) fn is_whole<T>(walls: &Nearby<T>, line: Segment) -> bool {
    let is_beside = |share: f64| {
        let point = line.a.lerp(line.b, share);
        walls.within(DOOR_REACH, point).any(|(wall, _)| {
            is_parallel(*wall, line)
                && (wall.nearest(point) - point).dot(line.direction()).abs() < FLUSH
        })
    };
    let has_jamb = |end: Xy| {
        let mut near = walls.within(JAMB_REACH, end);
        near.any(|(jamb, _)| !is_parallel(*jamb, line) && jamb.length() < STEP_OUT)
    };
    is_beside(0.3) && is_beside(0.7) && !(has_jamb(line.a) && has_jamb(line.b))
}

/// The door of a swing. It is its whole block, if it lies in one.
pub(super) fn swinging(sheet: &Sheet, swing: &Swing, line: Segment, found: &mut Plan) -> Way {
    let origin = &sheet.drawing.figures[swing.figure].origin;
    let is_named = sheet.claim(origin, |meaning| meaning == Meaning::Door) >= Claim::Named;
    let block = sheet.symbol(origin).map(|(insert, _)| insert).or(sheet.small_insert(origin));
    let whole = block.map_or(origin, |insert| &sheet.drawing.inserts[insert].origin);
    let is_door_layer = is_named && sheet.named[whole.layer] == Some(Meaning::Door);
    found.used(whole, if is_door_layer { Meaning::Door } else { Meaning::Swing });
    Way { has_swing: true, ..door(sheet, whole, line) }
}

pub(super) fn door(sheet: &Sheet, origin: &Origin, line: Segment) -> Way {
    plain(sheet.source(origin), line)
}

pub(super) fn plain(source: Source, line: Segment) -> Way {
    let [has_swing, is_doubtful, is_assumed, leads_out] = [false; 4];
    Way { line, role: Role::Door, source, has_swing, is_doubtful, is_assumed, leads_out }
}

pub(super) fn refusal(sheet: &Sheet, refused: &[&Origin], what: &str) -> Option<Diagnostic> {
    let (source, layer) =
        refused.first().map(|first| (sheet.source(first), sheet.layer_name(first)))?;
    let message = format!("{what}: {}, such as {source} on the layer {layer:?}", refused.len());
    Some(Diagnostic::new(Code::CadLayers, message).about(&source))
}

/// The lines that may cross the opening of a doubtful swing, each with its layer. Those that are
/// known to draw windows have none.
fn panes(sheet: &Sheet, swings: &[Swing]) -> Nearby<Option<usize>> {
    let figures = &sheet.drawing.figures;
    let mut is_doubtful = vec![false; sheet.drawing.layers.len()];
    for swing in swings.iter().filter(|swing| swing.claim == Claim::Open) {
        is_doubtful[figures[swing.figure].origin.layer] = true;
    }
    let known = sheet.figures_of(Meaning::Window).map(|figure| (figure, None));
    let kin = figures.iter().filter(|figure| is_doubtful[figure.origin.layer]);
    let all = known.chain(kin.map(|figure| (figure, Some(figure.origin.layer))));
    let strokes =
        all.flat_map(|(figure, layer)| figure.strokes().map(move |stroke| (stroke, layer)));
    Nearby::strokes(strokes.filter(|(stroke, _)| stroke.length() > DOOR_REACH))
}

/// Whether a swing that no name vouches for is a door, and not a casement, a cupboard or a shower.
fn is_door(
    swing: &Swing,
    line: Segment,
    layer: usize,
    setting: &Setting,
    panes: &Nearby<Option<usize>>,
) -> bool {
    let crosses = |pane: Segment| {
        let along = (line.middle() - pane.a).dot(pane.direction());
        is_parallel(pane, line) && (0.0..pane.length()).contains(&along)
    };
    let across = || panes.within(DOOR_REACH, line.middle()).filter(|(pane, _)| crosses(*pane));
    // Lines that lie on top of each other, to the centimetre, count once.
    let depth = |pane: Segment| (pane.nearest(line.middle()) - line.a).dot(line.outward());
    let own = across().filter(|(_, of)| *of == Some(layer));
    let depths: BTreeSet<i64> =
        own.map(|(pane, _)| (depth(*pane) * 100.0).round() as i64).collect();
    let is_glazed = depths.len() >= WINDOW_LINES || across().any(|(_, of)| of.is_none());
    let is_flush = |radius: &Radius| {
        radius.is_drawn && !radius.has_sill && setting.offset(radius.line) < FLUSH
    };
    setting.is_in_wall(line)
        && !swing.radii.iter().all(is_flush)
        && (!is_glazed || setting.is_between_rooms(line))
}
