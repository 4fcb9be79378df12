//! Tells what is drawn in the gap of a wall, by its shape and on any layer.

use super::Strokes;
use crate::enclose::costs::DOORWAY;
use crate::enclose::evidence::{
    FRAME, JAMB_REACH, Opening, Origin, Sign, THICKEST_WALL, is_parallel,
};
use roomgraph_geometry::planar::enclosure::HAIR;
use roomgraph_geometry::primitives::vector::range;
use roomgraph_geometry::{Bounds, Vector};
use roomgraph_model::source::layer_meaning::Meaning;
use std::ops::Range;

/// Lines that are drawn side by side have a sine of their angle of less than this.
pub(super) const ALIGNED: f64 = 0.03;

/// A sliding leaf covers this share of its gap. What covers more spans it.
const LEAF: Range<f64> = 0.3..0.8;

/// A window has at least this many lines: two sills and a pane.
const WINDOW_LINES: usize = 3;

/// A line that is no part of a door's swing.
#[derive(Clone, Copy)]
pub(crate) struct Stroke {
    pub figure: usize,
    /// What its name makes of it: a door, a window, either of those ([`Meaning::Swing`]), a railing,
    /// a wall, or something to ignore.
    pub meaning: Option<Meaning>,
}

/// Adds the signs of what fills a gap.
pub(super) fn examine(opening: &mut Opening, strokes: &Strokes) {
    let (line, reach) = (opening.gap.line, opening.gap.depth / 2.0 + JAMB_REACH);
    let has_jambs = opening.has(Sign::Jambs);
    let (along, length) = (line.direction(), line.length());
    // Each line along the gap with its depth and its stretch, and the slanted leaves.
    let (mut parallel, mut folds) = (Vec::new(), Vec::new());
    for &(other, stroke) in strokes.all.intersecting(Bounds::of_segment(line).widened(reach)) {
        let (from, to) = range([other.a, other.b].map(|end| (end - line.a).dot(along)));
        let stretch = from.max(0.0)..to.min(length);
        let depth =
            (other.nearest(line.along(stretch.start.midpoint(stretch.end))) - line.a).cross(along);
        let is_named = stroke.meaning.is_some_and(|meaning| meaning != Meaning::Ignore);
        // An open leaf that is drawn without its swing hangs at a jamb, and is as long as the gap is wide.
        let is_hung = [line.a, line.b]
            .iter()
            .any(|&jamb| other.a.distance(jamb).min(other.b.distance(jamb)) < reach);
        let fits =
            [1.0, 2.0].iter().any(|leaves| (leaves * other.length() - length).abs() < JAMB_REACH);
        if stroke.meaning == Some(Meaning::Door)
            && has_jambs
            && is_hung
            && fits
            && !is_parallel(other, line)
        {
            folds.extend([stroke; 2]);
        }
        let passes_through = !is_named && to - from > length + THICKEST_WALL;
        if stretch.end - stretch.start < JAMB_REACH || depth.abs() > reach || passes_through {
            continue;
        }
        // In a curved wall, a window is not quite in line with its gap.
        if other.direction().cross(along).abs() < ALIGNED || is_named && is_parallel(other, line) {
            parallel.push((depth, stretch, stroke));
        } else if matches!(stroke.meaning, Some(Meaning::Door | Meaning::Swing)) {
            folds.push(stroke);
        }
    }
    parallel.sort_by(|a, b| a.0.total_cmp(&b.0));
    let share = |lines: &[(f64, Range<f64>, Stroke)]| {
        extent(lines.iter().map(|line| line.1.clone())) / length
    };
    let rows = |lines: &[_]| {
        Vec::from_iter(
            lines
                .chunk_by(|a: &(f64, _, _), b| b.0 - a.0 < HAIR)
                .map(|row| (share(row), row.to_vec())),
        )
    };
    let spanning = |rows: &[(f64, _)]| rows.iter().filter(|row| row.0 >= LEAF.end).count();

    let has_panes = has_jambs && spanning(&rows(&parallel)) >= WINDOW_LINES;
    let any_figure = parallel.iter().map(|line| line.2.figure).min();
    parallel.retain(|line| line.2.meaning != Some(Meaning::Ignore));
    let rows = rows(&parallel);
    let leaves =
        Vec::from_iter(rows.iter().filter(|row| LEAF.contains(&row.0)).map(|row| &row.1[..]));
    let named = |wanted: Meaning| {
        Vec::from_iter(parallel.iter().filter(|line| line.2.meaning == Some(wanted)).cloned())
    };
    let is = |wanted: Meaning| share(&named(wanted)) >= 2.0 * LEAF.start;
    let is_joinery = !named(Meaning::Door).is_empty() || !named(Meaning::Swing).is_empty();
    // Sliding doors are drawn ajar, and windows shut.
    let is_ajar =
        length <= DOORWAY.end && leaves.len() > WINDOW_LINES && share(&leaves.concat()) < LEAF.end;
    let signs: &[Sign] = match spanning(&rows) {
        _ if is(Meaning::Railing) => &[Sign::Barred],
        _ if is(Meaning::Window) => &[Sign::Panes],
        WINDOW_LINES.. if is(Meaning::Door) && strokes.has_windows => &[Sign::Door],
        WINDOW_LINES.. if is(Meaning::Door) => &[Sign::Door, Sign::Panes],
        WINDOW_LINES.. => &[Sign::Panes],
        _ if is(Meaning::Door) => &[Sign::Door],
        _ if has_panes => &[Sign::Panes],
        _ if is_ajar && is_joinery && has_jambs => &[Sign::Door],
        _ if is_ajar && has_jambs => &[Sign::Sliding],
        1.. if is(Meaning::Wall) => &[Sign::Crossed, Sign::Lined],
        1.. if !leaves.is_empty() => &[Sign::Panes],
        1.. => &[Sign::Crossed],
        _ if length > DOORWAY.end => return,
        _ if folds.len() > 1 || is_joinery && !leaves.is_empty() => &[Sign::Door],
        _ if leaves.len() > 1 && has_jambs && opening.gap.depth <= 2.0 * FRAME => &[Sign::Sliding],
        _ => return,
    };
    opening.signs.extend(signs);
    let figures = parallel.iter().map(|line| line.2).chain(folds);
    let figure = figures
        .min_by_key(|stroke| (matches!(stroke.meaning, None | Some(Meaning::Wall)), stroke.figure));
    opening.origin =
        figure.map(|stroke| stroke.figure).or(any_figure).map_or(Origin::Gap, Origin::Figure);
}

/// The length that some stretches cover together.
pub(super) fn extent(stretches: impl Iterator<Item = Range<f64>>) -> f64 {
    let mut stretches = Vec::from_iter(stretches);
    stretches.sort_by(|a, b| a.start.total_cmp(&b.start));
    let step = |(sum, reached): (f64, f64), next: Range<f64>| {
        (sum + (next.end - next.start.max(reached)).max(0.0), reached.max(next.end))
    };
    stretches.into_iter().fold((0.0, 0.0), step).0
}
