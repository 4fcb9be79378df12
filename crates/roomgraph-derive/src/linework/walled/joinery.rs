//! Tells what is drawn in a gap of a wall, by its shape and on any layer.

use crate::linework::clues::Clues;
use crate::linework::nearby::Nearby;
use crate::linework::sheet::Claim;
use roomgraph_geometry::planar::gaps::Gap;
use roomgraph_geometry::primitives::vector::range;
use roomgraph_geometry::{Bounds, Segment, Vector};
use roomgraph_model::source::layer_meaning::Meaning;
use std::collections::{BTreeMap, BTreeSet};

/// Sills and leaves stand out of their wall by up to this much (m).
const PROUD: f64 = 0.12;

/// A line that reaches further than this (m) beyond a gap only passes through it.
const OVERSHOOT: f64 = 0.7;

/// Lines run along a gap if the sine of their angle to it is less than this.
const PARALLEL: f64 = 0.04;

/// A line spans a gap if it covers this share of it. A sliding leaf covers at least the second.
const SPANNING: f64 = 0.8;
const LEAF: f64 = 0.3;

/// No sliding door that only its shape tells is wider than this (m).
const WIDEST_SLIDING: f64 = 2.6;

/// The faces of one sliding leaf.
const LEAF_LINES: usize = 2;

/// A window has at least this many lines: two sills and a pane, all within this depth (m).
const WINDOW_LINES: usize = 3;
const WINDOW_DEPTH: f64 = 0.16;

/// A shorter line (m) is a detail of a frame.
const SHORTEST: f64 = 0.15;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Filling {
    /// A door by its name, or leaves that slide or fold.
    Door,
    /// A door by its name, and a window by its shape.
    Either,
    /// A window by its name, or by its shape.
    Window,
    /// A railing, or the fixed part beside a door.
    Barred,
    /// A threshold, a lintel, or the plainest of windows.
    Crossed,
    Bare,
}

/// The lines that may fill gaps, each with its figure and what its name makes of it.
pub(in crate::linework) struct Joinery {
    lines: Nearby<(usize, Option<Meaning>)>,
    /// The lines of windows, which close rooms also where they stand in no gap.
    pub(super) glazing: Vec<Segment>,
}

impl Joinery {
    pub fn new(clues: &Clues) -> Self {
        use Meaning::{Door, Ignore, Railing, Swing, Wall, Window};
        let (sheet, mut lines) = (clues.sheet, Vec::new());
        for (i, figure) in sheet.drawing.figures.iter().enumerate() {
            let is =
                |&wanted: &Meaning| sheet.claim(&figure.origin, |m| m == wanted) >= Claim::Named;
            let meaning = [Door, Window, Swing, Railing].into_iter().find(is);
            let is_ruled_out = sheet.claim(&figure.origin, |m| m == Ignore) == Claim::Named
                && !figure.pen.is_dashed;
            let meaning = meaning.or(is_ruled_out.then_some(Ignore));
            let is_open = sheet.claim(&figure.origin, |meaning| meaning == Wall) > Claim::Denied;
            let is_plain = is_open && !figure.pen.is_dashed && !figure.is_fill;
            let is_part = clues.door_parts.contains(&i) || clues.treads.figures.contains(&i);
            if (meaning.is_some() || is_plain) && !is_part {
                let long = figure.strokes().filter(|stroke| stroke.length() >= SHORTEST);
                lines.extend(long.map(|stroke| (stroke, (i, meaning))));
            }
        }
        let named =
            lines.iter().filter(|(_, (_, meaning))| matches!(meaning, Some(Window | Swing)));
        let glazing = named.map(|(line, _)| *line).collect();
        Self { lines: Nearby::strokes(lines), glazing }
    }

    /// What fills a gap, and one of the figures that do.
    pub(super) fn filling(&self, gap: &Gap) -> (Filling, Option<usize>) {
        let (line, reach) = (gap.line, gap.depth / 2.0 + PROUD);
        let (along, length) = (line.direction(), line.length());
        // For each depth in centimetres, how much of the gap is covered there.
        let mut covered: BTreeMap<i64, Vec<(f64, f64)>> = BTreeMap::new();
        let mut on_any_layer = BTreeSet::new();
        let (mut named, mut figure) = (Vec::new(), None);
        let (mut door_jambs, mut folds) = (BTreeSet::new(), 0);
        for &(other, (i, meaning)) in
            self.lines.intersecting(Bounds::of_segment(line).widened(reach))
        {
            if meaning == Some(Meaning::Door) {
                let ends = [line.a, line.b].into_iter().zip(0..);
                door_jambs
                    .extend(ends.filter(|(end, _)| other.distance(*end) < reach).map(|e| (i, e.1)));
            }
            let (from, to) = range([other.a, other.b].map(|end| (end - line.a).dot(along)));
            let stretch = (from.max(0.0), to.min(length));
            let depth =
                (other.nearest(line.along((stretch.0 + stretch.1) / 2.0)) - line.a).cross(along);
            let is_own = meaning.is_some_and(|own| own != Meaning::Ignore)
                || to - from <= length + OVERSHOOT;
            if stretch.1 - stretch.0 < SHORTEST || depth.abs() > reach || !is_own {
                continue;
            }
            let is_parallel = other.direction().cross(along).abs() < PARALLEL;
            if is_parallel && stretch.1 - stretch.0 >= SPANNING * length {
                on_any_layer.insert((depth * 100.0).round() as i64);
            }
            if is_parallel && meaning != Some(Meaning::Ignore) {
                covered.entry((depth * 100.0).round() as i64).or_default().push(stretch);
                named.extend(meaning.map(|meaning| (meaning, stretch)));
                figure = figure.or(Some(i));
            } else if matches!(meaning, Some(Meaning::Door | Meaning::Swing)) {
                (folds, figure) = (folds + 1, figure.or(Some(i)));
            }
        }
        let shares = Vec::from_iter(covered.values().map(|own| extent(own.clone()) / length));
        // Sliding doors are drawn ajar, and windows shut.
        let sliding = covered
            .into_values()
            .zip(&shares)
            .filter(|(_, share)| (LEAF..SPANNING).contains(share));
        let is_ajar = extent(sliding.flat_map(|(own, _)| own).collect()) < SPANNING * length;
        let spanning = shares.iter().filter(|&&share| share >= SPANNING).count();
        let leaves = shares.iter().filter(|share| (LEAF..SPANNING).contains(share)).count();
        let is = |wanted: Meaning| {
            let own = named.iter().filter(|(meaning, _)| *meaning == wanted);
            extent(own.map(|(_, stretch)| *stretch).collect()) >= 2.0 * LEAF * length
        };
        let hung = door_jambs.iter().find(|&&(i, end)| end == 0 && door_jambs.contains(&(i, 1)));
        let filling = match () {
            () if is(Meaning::Railing) => Filling::Barred,
            () if is(Meaning::Window) => Filling::Window,
            () if spanning >= WINDOW_LINES && is(Meaning::Door) => Filling::Either,
            () if spanning >= WINDOW_LINES => Filling::Window,
            () if is(Meaning::Door) || hung.is_some() && gap.is_mutual => Filling::Door,
            () if on_any_layer.len() >= WINDOW_LINES && gap.is_mutual => Filling::Window,
            () if leaves >= 2 * LEAF_LINES && is_ajar && gap.is_mutual => Filling::Door,
            () if spanning > 0 && leaves > 0 => Filling::Window,
            () if spanning > 0 => Filling::Crossed,
            () if leaves > 1 && gap.is_mutual && length <= WIDEST_SLIDING
                || folds > 1
                || leaves > 0 && !named.is_empty() =>
            {
                Filling::Door
            }
            () => Filling::Bare,
        };
        (filling, figure.or(hung.map(|(i, _)| *i)))
    }

    /// The bundles of equal lines that run from wall to wall, as windows do between two corners.
    pub(super) fn panes(&self, is_at_wall: impl Fn(Segment) -> bool) -> Vec<Segment> {
        let is_bundled = |line: &Segment| {
            let is_twin = |other: &Segment| {
                line.direction().cross(other.direction()).abs() < PARALLEL
                    && (other.length() - line.length()).abs() < WINDOW_DEPTH
                    && other.middle().distance(line.middle()) < WINDOW_DEPTH
            };
            let twins = self.lines.within(WINDOW_DEPTH, line.middle()).filter(|(l, _)| is_twin(l));
            let depth = |other: Segment| (other.middle() - line.a).cross(line.direction()) * 100.0;
            BTreeSet::from_iter(twins.map(|(l, _)| depth(*l).round() as i64)).len() >= WINDOW_LINES
        };
        let plain = self.lines.all().filter(|(_, (_, meaning))| meaning.is_none());
        let long = plain.map(|(line, _)| *line).filter(|line| line.length() > OVERSHOOT);
        long.filter(|&line| is_at_wall(line)).filter(is_bundled).collect()
    }
}

/// The length that some stretches cover together.
fn extent(mut stretches: Vec<(f64, f64)>) -> f64 {
    stretches.sort_by(|a, b| a.0.total_cmp(&b.0));
    let step = |(sum, reached): (f64, f64), (from, to): (f64, f64)| {
        (sum + (to - from.max(reached)).max(0.0), reached.max(to))
    };
    stretches.into_iter().fold((0.0, 0.0), step).0
}
