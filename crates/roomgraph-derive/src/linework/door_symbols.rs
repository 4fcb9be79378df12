//! Makes doors of what has no swing among the doors: sliding, folding and revolving doors, and
//! plain lines or boxes across an opening.

use super::clusters::clusters;
use super::doors::{Setting, door};
use super::plan::Way;
use super::sheet::Sheet;
use super::swings::Swing;
use crate::shared::nearby::Nearby;
use roomgraph_geometry::primitives::polygon::RotatedRect;
use roomgraph_geometry::primitives::vector::{least, legs};
use roomgraph_geometry::{Segment, Vector};
use roomgraph_model::source::drawing::{Figure, Origin};
use roomgraph_model::source::layer_meaning::Meaning;
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;
use std::ops::Range;

/// The width (m) of a door. Anything smaller is a frame, a handle or a tag.
const WIDTH: Range<f64> = 0.55..8.0;

/// A symbol that is no deeper than this (m) lies in its wall, and does not stand out from it.
const DEPTH: f64 = 0.5;

/// Loose lines that come this near (m) to each other draw one door.
const TOUCH: f64 = 0.05;

/// Each door with its symbol, and the symbols that stand in no wall.
pub(super) fn find<'a>(
    sheet: &'a Sheet,
    swings: &[Swing],
    setting: &Setting,
) -> (Vec<(Way, &'a Origin)>, Vec<&'a Origin>) {
    let (mut blocks, mut loose) = (BTreeMap::<usize, Vec<&Figure>>::new(), Vec::new());
    for figure in sheet.figures_of(Meaning::Door) {
        match sheet.symbol(&figure.origin) {
            Some((insert, _)) => blocks.entry(insert).or_default().push(figure),
            None => loose.push(figure),
        }
    }
    let blocks = blocks.into_iter().map(|(i, figures)| (&sheet.drawing.inserts[i].origin, figures));
    let loose = clusters(&loose, TOUCH)
        .into_iter()
        .filter_map(|all| Some((&all.first().copied()?.origin, all)));
    let radii = swings.iter().flat_map(|swing| &swing.radii).map(|radius| radius.line);
    let swept = Nearby::spots(radii.map(|line| (line.middle(), ())));
    let arcs: FxHashSet<*const Figure> =
        swings.iter().map(|swing| &raw const sheet.drawing.figures[swing.figure]).collect();
    let (mut doors, mut refused) = (Vec::new(), Vec::new());
    for (origin, figures) in blocks.chain(loose) {
        let points = || figures.iter().flat_map(|figure| &figure.points).copied();
        let rect = RotatedRect::around(points()).filter(|rect| WIDTH.contains(&rect.length));
        // The arc, the leaf or the threshold of a door that has a swing.
        let has_swing = |rect: &RotatedRect| {
            let mut near = swept.within(rect.length + DEPTH, rect.centre);
            figures.iter().any(|&figure| arcs.contains(&std::ptr::from_ref(figure)))
                || near.any(|(spot, ())| rect.covers(spot.a, DEPTH / 2.0))
        };
        let Some(rect) = rect.filter(|rect| !has_swing(rect)) else { continue };
        let fitting = lines(rect).into_iter().filter(|&line| setting.is_in_wall(line));
        let line = least(fitting, |&line| setting.misfit(line));
        match line.or((rect.width <= DEPTH).then(|| rect.spine())) {
            Some(line) => doors.push((door(sheet, origin, line), origin)),
            None => refused.push(origin),
        }
    }
    (doors, refused)
}

/// The lines along which a symbol may close its wall.
fn lines(rect: RotatedRect) -> Vec<Segment> {
    let (spine, side) = (rect.spine(), rect.axis.left() * (rect.width / 2.0));
    if rect.width <= DEPTH {
        return vec![spine];
    }
    let corners = [spine.a + side, spine.b + side, spine.b - side, spine.a - side, spine.a + side];
    legs(&corners).chain([spine, Segment::new(rect.centre - side, rect.centre + side)]).collect()
}
