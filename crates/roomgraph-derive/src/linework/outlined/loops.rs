//! Closes the outlines of rooms that are drawn in several pieces, end to end.

use super::outlines::{GAP, gap};
use crate::linework::sheet::{Claim, Sheet};
use crate::shared::nearby::Nearby;
use roomgraph_geometry::{Vector, Xy};
use roomgraph_model::source::drawing::Figure;
use roomgraph_model::source::layer_meaning::Meaning;

/// Only on the layers that are named or stated to hold rooms, and only where no third line meets
/// two. Each outline takes the place and the id of its first piece.
pub(in crate::linework) fn close(sheet: &mut Sheet) {
    let figures = &sheet.drawing.figures;
    let is_piece = |figure: &Figure| {
        figure.points.len() > 1
            && gap(&figure.points).is_none_or(|gap| gap > GAP)
            && sheet.claim(&figure.origin, Meaning::is_space) >= Claim::Named
            && sheet.small_insert(&figure.origin).is_none()
    };
    let pieces = Vec::from_iter((0..figures.len()).filter(|&i| is_piece(&figures[i])));
    let tips = |i: usize| {
        let points = &figures[i].points;
        [(points[0], (i, false)), (points[points.len() - 1], (i, true))]
    };
    let ends = Nearby::spots(pieces.iter().flat_map(|&i| tips(i)));
    let (mut is_taken, mut loops) = (vec![false; figures.len()], Vec::new());
    for &first in &pieces {
        if std::mem::replace(&mut is_taken[first], true) {
            continue;
        }
        let (mut members, mut ring) = (vec![first], figures[first].points.clone());
        while let Some(&tip) = ring.last() {
            let is_next = |(i, _): &(usize, bool)| {
                members.last() != Some(i) && figures[*i].origin.layer == figures[first].origin.layer
            };
            let next = Vec::from_iter(ends.within(GAP, tip).map(|end| end.1).filter(is_next));
            let [(i, is_last)] = next[..] else { break };
            if i == first && tip.distance(ring[0]) <= GAP {
                loops.push((members, ring));
                break;
            }
            if std::mem::replace(&mut is_taken[i], true) {
                break;
            }
            let mut points: Vec<Xy> = figures[i].points.clone();
            if is_last {
                points.reverse();
            }
            members.push(i);
            ring.extend(&points[1..]);
        }
    }
    let mut is_joined = vec![false; figures.len()];
    for (members, ring) in loops {
        members[1..].iter().for_each(|&i| is_joined[i] = true);
        sheet.drawing.figures[members[0]].points = ring;
    }
    let mut is_joined = is_joined.into_iter();
    sheet.drawing.figures.retain(|_| is_joined.next() == Some(false));
}
