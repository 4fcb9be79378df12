//! Gives the walls and windows that stand where two rooms touch, so that no way is taken to lead
//! through them.
//!
//! Where no layer is named for walls, they are on the layers that the doors hang in.

use super::outlines::{GAP, has_room_size};
use super::rooms::Rooms;
use crate::enclose::evidence::JAMB_REACH;
use crate::linework::clues::Clues;
use crate::linework::plan::Plan;
use crate::linework::sheet::Claim;
use crate::linework::swings::Swing;
use crate::shared::nearby::Nearby;
use roomgraph_geometry::primitives::polygon::from_rings;
use roomgraph_geometry::{Bounds, Segment, Shape, Vector};
use roomgraph_model::source::drawing::Figure;
use roomgraph_model::source::layer_meaning::Meaning;
use roomgraph_model::{Feature, Geometry, Role};
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;

/// A layer holds walls if this share of the doors hang in it.
const DOOR_SHARE: f64 = 0.2;

type Layers<'a> = BTreeMap<usize, Vec<&'a Figure>>;

/// The figures of the walls of a drawing that has outlines of rooms.
pub(in crate::linework) fn beside_outlines<'a>(
    clues: &Clues<'a>,
    rooms: &Rooms,
) -> Vec<&'a Figure> {
    let sheet = clues.sheet;
    let named: Vec<&Figure> = sheet.figures_of(Meaning::Wall).collect();
    if !named.is_empty() {
        return named;
    }
    let mut open = Layers::new();
    let taken: FxHashSet<usize> = rooms.all.iter().map(|r| r.outline.figure.origin.layer).collect();
    for (i, figure) in sheet.drawing.figures.iter().enumerate() {
        let is_open = sheet.claim(&figure.origin, |_| false) == Claim::Open;
        let is_area = || has_room_size(&from_rings(figure.lines().cloned()));
        if is_open
            && !clues.door_parts.contains(&i)
            && !taken.contains(&figure.origin.layer)
            && !is_area()
        {
            open.entry(figure.origin.layer).or_default().push(figure);
        }
    }
    open.into_values().filter(|figures| holds_doors(figures, &clues.swings)).flatten().collect()
}

/// Adds the partitions between the rooms of a plan that touch.
pub(in crate::linework) fn add_partitions(clues: &Clues, walls: &[&Figure], found: &mut Plan) {
    let (sheet, all) = (clues.sheet, found.rooms.iter().enumerate());
    let edges = Nearby::strokes(all.flat_map(|(i, room)| room.floor.edges().map(move |e| (e, i))));
    let is_shared = |&(edge, room): &(Segment, usize)| {
        let mut near = edges.intersecting(Bounds::of_segment(edge).widened(GAP));
        near.any(|&(other, of)| of != room && runs_beside(edge, other, GAP))
    };
    let divides = |stroke: &Segment| {
        let mut near = edges.intersecting(Bounds::of_segment(*stroke).widened(JAMB_REACH));
        near.any(|edge| runs_beside(*stroke, edge.0, JAMB_REACH) && is_shared(edge))
    };
    let windows = sheet.figures_of(Meaning::Window).map(|f| (f, Role::Window, Meaning::Window));
    for (figure, role, meaning) in
        walls.iter().map(|&f| (f, Role::Wall, Meaning::Wall)).chain(windows)
    {
        let lines: Vec<_> = figure.strokes().filter(divides).map(|s| vec![s.a, s.b]).collect();
        if !lines.is_empty() {
            found.used(&figure.origin, meaning);
            let source = sheet.source(&figure.origin).into();
            found.others.push(Feature::new(source, role, Geometry::Lines(lines)));
        }
    }
}

/// Whether two lines stay within `reach` of each other over more than twice that.
fn runs_beside(line: Segment, other: Segment, reach: f64) -> bool {
    let [a, b] = [other.a, other.b].map(|end| line.nearest(end));
    a.distance(b) > 2.0 * reach && other.distance(a).max(other.distance(b)) <= reach
}

fn strokes(figures: &[&Figure]) -> Nearby<usize> {
    let all = figures.iter().enumerate();
    Nearby::strokes(all.flat_map(|(i, figure)| figure.strokes().map(move |stroke| (stroke, i))))
}

fn holds_doors(figures: &[&Figure], swings: &[Swing]) -> bool {
    let strokes = strokes(figures);
    let hangs = |swing: &&Swing| {
        strokes.reaches(JAMB_REACH, swing.hinge)
            && swing.radii.iter().any(|radius| strokes.reaches(JAMB_REACH, radius.line.b))
    };
    swings.iter().filter(hangs).count() as f64 > DOOR_SHARE * swings.len() as f64
}
