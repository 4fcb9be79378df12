//! Finds what closes the rooms where the walls do not: doors, and the gaps between walls.

use super::joinery::{Filling, Joinery};
use crate::linework::clues::Clues;
use crate::linework::doors::{self, is_parallel};
use crate::linework::nearby::Nearby;
use crate::linework::outlined::{DOOR_REACH, JAMB_REACH};
use crate::linework::sheet::Claim;
use crate::linework::swings::Swing;
use roomgraph_geometry::planar::enclosure::HAIR;
use roomgraph_geometry::planar::gaps::{Gap, gaps};
use roomgraph_geometry::primitives::polygon::RotatedRect;
use roomgraph_geometry::{Bounds, BoxIndex, Polygon, Segment, Shape};

/// In metres: the thickest wall that can end, and the widest opening, such as a garage's.
const THICKEST: f64 = 0.9;
const WIDEST: f64 = 6.5;

/// What speaks for a leaf that lies in a gap, and against one that lies along a wall, as if it
/// were this many metres nearer to its jambs or further from them.
const IN_GAP: f64 = 0.4;
const ALONG_WALL: f64 = 0.1;

/// A frame takes up to this much (m) of a gap beside the leaf.
const FRAME: f64 = 0.35;

/// What lies within this distance (m) of the line through the end of a wall is flush with it.
const FLUSH: f64 = 0.22;

pub(super) struct Closer<'a> {
    pub gap: Gap,
    pub filling: Filling,
    /// One of the figures in it.
    pub figure: Option<usize>,
    pub swing: Option<&'a Swing>,
    /// Whether the wall runs on beside its swing.
    pub is_whole: bool,
}

/// No two of the gaps cross. `faces` are the lines that `walls` are made of.
pub(super) fn find<'a>(
    clues: &'a Clues,
    joinery: &Joinery,
    walls: &[Polygon],
    faces: &[Segment],
) -> Vec<Closer<'a>> {
    let filled = |mut gap: Gap| {
        gap.depth = (gap.depth - 2.0 * HAIR).max(0.0);
        let (filling, figure) = joinery.filling(&gap);
        Closer { gap, filling, figure, swing: None, is_whole: false }
    };
    let mut open: Vec<Closer> = gaps(walls, THICKEST, WIDEST).into_iter().map(filled).collect();
    let mut all = swinging(clues, joinery, walls, faces, &mut open);
    let doors = all.len();
    drop_flush(&all, walls, &mut open);
    // The gaps with something in them come first, then those between two jambs, the short first.
    let rank = |own: &Closer| (own.filling == Filling::Bare, !own.gap.is_mutual);
    let size = |own: &Closer| own.gap.line.length() + own.gap.depth;
    open.sort_by(|a, b| rank(a).cmp(&rank(b)).then(size(a).total_cmp(&size(b))));
    all.extend(open);
    let boxes: Vec<RotatedRect> = all.iter().map(|own| core(&own.gap)).collect();
    let index = BoxIndex::new(all.iter().map(|own| own.gap.infill(0.0).bounds()));
    let mut is_kept = vec![true; all.len()];
    for i in doors..all.len() {
        let near = index.intersecting(all[i].gap.infill(DOOR_REACH).bounds());
        is_kept[i] = !near.into_iter().any(|j| {
            // A window beside a door shares its gap.
            let is_shared = j < doors && is_parallel(all[i].gap.line, all[j].gap.line);
            j < i && is_kept[j] && !is_shared && boxes[i].intersects(boxes[j], 0.0)
        });
    }
    all.into_iter().zip(is_kept).filter(|(_, is_kept)| *is_kept).map(|(own, _)| own).collect()
}

/// A pier between two doors is no end of a wall, and neither is the broad side of a block. A bare gap
/// cannot start at one.
fn drop_flush(doors: &[Closer], walls: &[Polygon], open: &mut Vec<Closer>) {
    let filled = doors.iter().chain(open.iter().filter(|own| own.filling != Filling::Bare));
    let lines = filled.map(|own| own.gap.line).chain(walls.iter().flat_map(Shape::edges));
    let lines = Nearby::strokes(lines.map(|line| (line, ())));
    let is_flush = |line: Segment, depth: f64| {
        [1.0, -1.0].into_iter().all(|side| {
            let beside = line.a + line.outward() * (side * (depth / 2.0 + FRAME));
            lines
                .within(FLUSH, beside)
                .any(|(other, _)| is_parallel(*other, Segment::new(line.a, beside)))
        })
    };
    open.retain_mut(|Closer { gap, filling, .. }| {
        if *filling != Filling::Bare {
            return true;
        }
        gap.is_mutual &= !is_flush(gap.line.reversed(), gap.depth);
        !is_flush(gap.line, gap.depth) && (gap.is_mutual || gap.depth <= THICKEST / 2.0)
    });
}

/// A gap without its ends, where others may abut.
fn core(gap: &Gap) -> RotatedRect {
    let length = (gap.line.length() - FRAME).max(0.0);
    RotatedRect {
        centre: gap.line.middle(),
        axis: gap.line.direction(),
        length,
        width: gap.depth + HAIR,
    }
}

fn lies_in(leaf: Segment, gap: &Gap) -> bool {
    let room = gap.line.lengthened(JAMB_REACH);
    is_parallel(leaf, gap.line)
        && [leaf.a, leaf.b].iter().all(|&end| room.distance(end) <= gap.depth / 2.0 + JAMB_REACH)
}

/// The doors with a swing. A gap that one fills is taken out of `open`, and the rest of a wider one
/// is barred.
fn swinging<'a>(
    clues: &'a Clues,
    joinery: &Joinery,
    walls: &[Polygon],
    faces: &[Segment],
    open: &mut Vec<Closer<'a>>,
) -> Vec<Closer<'a>> {
    let edges = walls.iter().flat_map(Shape::edges).chain(joinery.glazing.iter().copied());
    let edges = Nearby::strokes(edges.chain(faces.iter().copied()).map(|edge| (edge, ())));
    let faces = Nearby::strokes(faces.iter().map(|&face| (face, ())));
    let index = BoxIndex::new(open.iter().map(|own| own.gap.infill(JAMB_REACH).bounds()));
    let hosts = |leaf: Segment| {
        let mut near = index.intersecting(Bounds::flat([leaf.middle()]));
        near.retain(|&i| lies_in(leaf, &open[i].gap));
        near
    };
    let fills = |leaf: Segment, i: usize| open[i].gap.line.length() <= leaf.length() + FRAME;
    let to_wall = |end| {
        edges.within(DOOR_REACH, end).map(|(edge, _)| edge.distance(end)).fold(DOOR_REACH, f64::min)
    };
    let misfit = |leaf: Segment| {
        let is_in_gap = hosts(leaf).into_iter().any(|i| fills(leaf, i));
        to_wall(leaf.a) + to_wall(leaf.b) - IN_GAP * f64::from(is_in_gap)
            + ALONG_WALL * f64::from(edges.reaches(JAMB_REACH, leaf.middle()))
    };
    let swings = Vec::from_iter(clues.swings.iter().chain(&clues.loose_swings));
    let (mut closers, mut is_used) = (Vec::new(), vec![false; open.len()]);
    for (line, swing) in doors::closed(&swings, misfit) {
        let hosts = hosts(line);
        let own = hosts.iter().copied().find(|&i| fills(line, i));
        let is_hung = [line.a, line.b].map(|end| to_wall(end) < JAMB_REACH);
        let is_whole = own.is_none() && doors::is_whole(&faces, line);
        let is_door = match swing.is_plausible() {
            _ if own.is_some() => true,
            _ if swing.is_ruled_out => false,
            true => {
                swing.claim > Claim::Open && is_hung != [false; 2]
                    || is_hung == [true; 2]
                    || !hosts.is_empty()
            }
            false => {
                is_hung == [true; 2] && (swing.has_leaf() || swing.is_quarter_turn() && !is_whole)
            }
        };
        if !is_door {
            continue;
        }
        hosts.iter().filter(|&&i| fills(line, i)).for_each(|&i| is_used[i] = true);
        let gap = own.map_or(Gap { line, depth: 0.0, is_mutual: true }, |i| open[i].gap);
        // A swing before the panes of a window is its casement.
        let band = Gap { depth: if own.is_some() { gap.depth } else { FRAME }, ..gap };
        let is_glazed = swing.claim == Claim::Open && joinery.filling(&band).0 == Filling::Window;
        let filling = if is_glazed { Filling::Window } else { Filling::Door };
        closers.push(Closer { gap, filling, figure: None, swing: Some(swing), is_whole });
    }
    let doors = Nearby::strokes(closers.iter().map(|own| (own.gap.line, ())));
    let mut is_used = is_used.into_iter();
    open.retain(|_| is_used.next() == Some(false));
    for own in open {
        let mut near = doors.intersecting(own.gap.infill(JAMB_REACH).bounds());
        let is_opening = own.gap.is_mutual || own.filling != Filling::Bare;
        if is_opening && near.any(|(leaf, _)| lies_in(*leaf, &own.gap)) {
            own.filling = Filling::Barred;
        }
    }
    closers
}
