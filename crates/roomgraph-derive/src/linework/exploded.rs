//! Joins the loose lines of an exploded arc, as drawings have them that came through a PDF file.
//!
//! Only runs with the shape of a swing are joined, whatever the order and direction of their
//! lines. All other figures stay as they are.

use super::swings::{PILE, continues, is_arc, turn};
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::{Segment, Vector};
use roomgraph_model::source::drawing::Figure;
use rustc_hash::FxHashMap;

/// A loose line, by its position in the figures, in one of its two directions.
type Chord = (usize, Segment);

/// A layer, a block reference and a point. Exploding writes the same digits for both ends of a joint.
type Joint = (usize, Option<usize>, (u64, u64));

/// Each arc takes the place and the id of its first line in the file.
pub(super) fn join(figures: &mut Vec<Figure>) {
    let mut is_joined = vec![false; figures.len()];
    for arc in arcs(figures) {
        let (lines, chords): (Vec<usize>, Vec<Segment>) = arc.into_iter().unzip();
        let Some(&first) = lines.iter().min() else { continue };
        lines.iter().for_each(|&line| is_joined[line] = line != first);
        let ends = chords.iter().map(|chord| chord.b);
        figures[first].points = std::iter::once(chords[0].a).chain(ends).collect();
    }
    let mut is_joined = is_joined.into_iter();
    figures.retain(|_| is_joined.next() == Some(false));
}

fn arcs(figures: &[Figure]) -> Vec<Vec<Chord>> {
    let loose = figures.iter().enumerate().filter_map(|(i, figure)| match figure.points[..] {
        [a, b] if !figure.is_fill => Some((i, Segment::new(a, b))),
        _ => None,
    });
    let start = |(i, line): Chord| -> Joint {
        let origin = &figures[i].origin;
        (origin.layer, origin.insert, line.a.key())
    };
    let mut leaving = FxHashMap::<Joint, Vec<Chord>>::default();
    for chord in loose.clone().flat_map(|chord| [chord, reversed(chord)]) {
        leaving.entry(start(chord)).or_default().push(chord);
    }
    let mut is_taken = vec![false; figures.len()];
    let mut arcs = Vec::new();
    for seed in loose {
        if std::mem::replace(&mut is_taken[seed.0], true) {
            continue;
        }
        let mut run = vec![seed];
        for _each_end in 0..2 {
            while let Some(next) = run.last().and_then(|&last| {
                let joint = leaving.get(&start(reversed(last)))?.iter().take(PILE);
                sequel(&run, joint.copied().filter(|(i, _)| !is_taken[*i]))
            }) {
                is_taken[next.0] = true;
                run.push(next);
            }
            run = run.into_iter().rev().map(reversed).collect();
        }
        if is_arc(&Vec::from_iter(run.iter().map(|(_, line)| *line))) {
            arcs.push(run);
        }
    }
    arcs
}

/// The line that carries a run on. It bends the same way, which parts the swings of a double door
/// and those that cross, and is most like the last in length.
fn sequel(run: &[Chord], lines: impl Iterator<Item = Chord>) -> Option<Chord> {
    let last = run.last()?.1;
    let so_far = run.iter().rev().nth(1).map_or(0.0, |(_, before)| turn(before, &last));
    let fitting =
        lines.filter(|(_, line)| continues(&last, line) && so_far * turn(&last, line) >= 0.0);
    least(fitting, |(_, line)| (line.length() - last.length()).abs())
}

fn reversed((i, line): Chord) -> Chord {
    (i, line.reversed())
}
