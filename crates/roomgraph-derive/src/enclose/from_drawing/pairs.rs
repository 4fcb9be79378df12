//! Picks the faces of walls out of lines that draw other things too: they run in pairs, and a
//! drawing has only a few thicknesses of wall.

use super::filling::ALIGNED;
use crate::enclose::evidence::SLIT;
use crate::shared::nearby::Nearby;
use roomgraph_geometry::planar::enclosure::HAIR;
use roomgraph_geometry::primitives::vector::range;
use roomgraph_geometry::{Bounds, Segment, Vector};
use std::ops::Range;

/// In metres. Panes and shelves are thinner.
const THICKNESS: Range<f64> = 0.063..0.523;

/// Faces that run side by side for this far (m) tell a thickness.
const TELLING: f64 = 0.713;

/// A thickness is usual if its walls have this share of the length of the commonest.
const USUAL: f64 = 0.08;

/// No more lines than this are looked at beside one, so that a dense pattern costs little.
const CROWD: usize = 300;

/// A stretch of one line, as distances along it, that has another beside it.
struct Pair {
    line: usize,
    stretch: (f64, f64),
    thickness: f64,
}

impl Pair {
    fn length(&self) -> f64 {
        self.stretch.1 - self.stretch.0
    }

    fn centimetres(&self) -> usize {
        (self.thickness * 100.0).round() as usize
    }
}

fn pairs(lines: &[Segment]) -> Vec<Pair> {
    let long =
        || lines.iter().copied().zip(0..).filter(|(line, _)| line.length() >= THICKNESS.start);
    let (near, mut pairs) = (Nearby::<usize>::strokes(long()), Vec::new());
    for (own, line) in long() {
        let (along, length) = (own.direction(), own.length());
        let beside = near.intersecting(Bounds::of_segment(own).widened(THICKNESS.end));
        let parallel = beside.filter(|(other, _)| other.direction().cross(along).abs() < ALIGNED);
        for (other, _) in parallel.take(CROWD) {
            let (from, to) = range([other.a, other.b].map(|end| (end - own.a).dot(along)));
            let stretch = (from.max(0.0), to.min(length));
            let thickness = other.distance(own.along((stretch.0 + stretch.1) / 2.0));
            if stretch.1 - stretch.0 >= THICKNESS.start && THICKNESS.contains(&thickness) {
                pairs.push(Pair { line, stretch, thickness });
            }
        }
    }
    pairs
}

/// How much of the lines is the face of a wall.
pub(crate) fn paired_length(lines: &[Segment]) -> f64 {
    let mut lengths = vec![0.0; lines.len()];
    for pair in pairs(lines).iter().filter(|pair| pair.length() >= TELLING) {
        lengths[pair.line] += pair.length();
    }
    lengths.iter().zip(lines).map(|(paired, line)| line.length().min(*paired)).sum()
}

/// Whether another line runs beside the middle of a line, as the second face of a pane does.
pub(super) fn are_twins(line: Segment, other: Segment) -> bool {
    let offset = other.nearest(line.middle()) - line.middle();
    line.direction().cross(other.direction()).abs() < ALIGNED
        && offset.dot(line.direction()).abs() < HAIR
        && offset.length() > HAIR
}

/// The parts of the lines that are faces of walls, each of which goes on round the corner, and the
/// long lines that have no such part.
pub(crate) fn split(lines: &[Segment]) -> (Vec<Segment>, Vec<Segment>) {
    let (mut pairs, mut lengths) = (pairs(lines), [0.0; 56]);
    for pair in pairs.iter().filter(|pair| pair.length() >= TELLING) {
        lengths[pair.centimetres()] += pair.length();
    }
    let least = USUAL * range(lengths).1;
    pairs.retain(|pair| lengths[pair.centimetres() - 1..][..3].iter().sum::<f64>() > least);
    pairs.sort_by(|a, b| a.line.cmp(&b.line).then(a.stretch.0.total_cmp(&b.stretch.0)));
    let mut faces = Vec::new();
    for own in pairs.chunk_by(|a, b| a.line == b.line) {
        let (line, mut stretches) = (lines[own[0].line], Vec::<(f64, f64)>::new());
        for &Pair { stretch: (from, to), .. } in own {
            match stretches.last_mut().filter(|last| from <= last.1 + THICKNESS.end) {
                Some(last) => last.1 = last.1.max(to),
                None => stretches.push((from, to)),
            }
        }
        let face = |(from, to): (f64, f64)| {
            let a = if from < THICKNESS.end { line.a } else { line.along(from) };
            Segment::new(
                a,
                if line.length() - to < THICKNESS.end { line.b } else { line.along(to) },
            )
        };
        faces.extend(stretches.into_iter().map(face));
    }
    let is_single = |i: usize| pairs.binary_search_by_key(&i, |pair| pair.line).is_err();
    let others = (0..lines.len()).filter(|&i| lines[i].length() >= SLIT && is_single(i));
    (faces, others.map(|i| lines[i]).collect())
}

#[test]
fn an_axis_and_a_table_are_no_faces() {
    use roomgraph_geometry::xy;
    let level = |y: f64, from: f64, to: f64| Segment::new(xy(from, y), xy(to, y));
    let wall = [level(0., 0., 9.), level(0.25, 0., 9.)];
    let others = [level(0.125, -5., 20.), level(2., 1., 3.), level(3., 1., 3.)];
    assert_eq!(split(&[&wall[..], &others].concat()).0, [wall[0], wall[1], level(0.125, 0., 9.)]);
}
