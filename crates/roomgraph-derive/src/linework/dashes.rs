//! Joins the dashes of a dashed arc, as prints have them, and drawings that came through one.
//!
//! The dashes follow each other in the file, are evenly spaced, and lie on one circle.

use super::swings::turn;
use roomgraph_geometry::primitives::curves::{arc, chords_for_turn, circumcentre};
use roomgraph_geometry::primitives::vector::legs;
use roomgraph_geometry::{Segment, Vector, Xy};
use roomgraph_model::source::drawing::Figure;

/// An arc has at least this many dashes, and turns by at least this much (radians).
const FEWEST: usize = 3;
const LEAST_SWEEP: f64 = 0.5;

/// A gap is no longer than this many of its dashes.
const WIDEST_GAP: f64 = 2.0;

/// From one dash to the next, an arc turns by less than this (radians). Its chords turn by this much.
const DASH_TURN: f64 = 0.8;
const CHORD_TURN: f64 = 0.15;

/// The dashes keep to their circle within this share of its radius.
const ROUNDNESS: f64 = 0.04;

/// Each arc takes the place and the id of its first dash.
pub(super) fn join(figures: &mut Vec<Figure>) {
    let mut joined = Vec::with_capacity(figures.len());
    let mut rest = std::mem::take(figures).into_iter().peekable();
    while let Some(first) = rest.next() {
        let mut run = vec![first];
        while let Some(next) =
            rest.next_if(|next| run.last().is_some_and(|last| follows(last, next)))
        {
            run.push(next);
        }
        if let Some(points) = circular(&run) {
            run.truncate(1);
            run[0].points = points;
        }
        joined.append(&mut run);
    }
    *figures = joined;
}

/// From its start to its end, if it is nearly straight.
fn dash(figure: &Figure) -> Option<Segment> {
    let chord = Segment::new(*figure.points.first()?, *figure.points.last()?);
    let length: f64 = legs(&figure.points).map(Segment::length).sum();
    (!figure.is_fill && length < (1.0 + 4.0 * ROUNDNESS) * chord.length()).then_some(chord)
}

fn follows(last: &Figure, next: &Figure) -> bool {
    let is_kin = (last.origin.layer, last.origin.insert) == (next.origin.layer, next.origin.insert);
    is_kin
        && dash(last).zip(dash(next)).is_some_and(|(a, b)| {
            let (gap, longest) = (Segment::new(a.b, b.a), a.length().max(b.length()));
            (ROUNDNESS * longest..WIDEST_GAP * longest).contains(&gap.length())
                && turn(&a, &gap).abs().max(turn(&gap, &b).abs()) < DASH_TURN
        })
}

fn circular(run: &[Figure]) -> Option<Vec<Xy>> {
    (run.len() >= FEWEST).then_some(())?;
    let points = Vec::from_iter(run.iter().flat_map(|dash| &dash.points).copied());
    let (from, to) = (*points.first()?, *points.last()?);
    let [u, v] = [points[points.len() / 2], to].map(|point| (point - from).at(0.0));
    let centre = from + circumcentre(u, v).xy();
    let (start, spoke) = (from - centre, |point| Segment::new(centre, point));
    let sweep: f64 = legs(&points).map(|leg| turn(&spoke(leg.a), &spoke(leg.b))).sum();
    let is_on = |point: &Xy| (point.distance(centre) / start.length() - 1.0).abs() < ROUNDNESS;
    (sweep.abs() >= LEAST_SWEEP && points.iter().all(is_on))
        .then(|| arc(centre, [start, start.left()], 0.0, sweep, chords_for_turn(sweep, CHORD_TURN)))
}

#[test]
fn dashes_on_a_circle_are_one_arc_and_those_on_a_line_stay() {
    use super::samples::Sample;
    use roomgraph_geometry::xy;
    let joined = |at: fn(f64) -> Xy| {
        let dash = |sample: Sample, i: u32| {
            sample.figure("0", [0.0, 0.15].map(|step| at(0.28 * f64::from(i) + step)).to_vec())
        };
        let mut figures = (0..6).fold(Sample::default(), dash).0.figures;
        join(&mut figures);
        figures
    };
    let swing = joined(|angle| xy(angle.cos(), angle.sin()));
    assert_eq!((swing.len(), swing[0].points.len()), (1, 12));
    assert!(swing[0].points.iter().all(|point| (point.length() - 1.0).abs() < 1e-9));
    assert_eq!(joined(|x| xy(x, 0.0)).len(), 6);
}
