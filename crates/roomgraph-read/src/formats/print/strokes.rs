//! Joins the segments into which printing breaks polylines, dashed lines and arcs.

use roomgraph_geometry::primitives::vector::{legs, range};
use roomgraph_geometry::{Segment, Vector, Xy};
use roomgraph_model::source::drawing::Figure;

/// A dashed line has at least so many dashes, with gaps of at most so many millimetres of paper.
const FEWEST_DASHES: usize = 5;
const WIDEST_GAP: f64 = 1.3;
/// Printers round coordinates by up to this many millimetres.
const ROUNDING: f64 = 0.05;
/// The chords of an arc turn by less than this (degrees), and differ in length by less than this factor.
const CHORD_TURN: f64 = 46.0;
const CHORD_RATIO: f64 = 4.0;
/// An arc keeps to its circle within this share of the radius, and turns by at least this (degrees).
const ROUNDNESS: f64 = 0.02;
const LEAST_SWEEP: f64 = 30.0;
/// The turn (degrees) between the chords of a restored arc.
const EVEN_TURN: f64 = 9.0;

/// `paper_unit` is the length of one unit in millimetres. Printers keep the order of the pieces.
pub(super) fn join(figures: Vec<Figure>, paper_unit: f64) -> Vec<Figure> {
    let is_alike = |a: &Figure, b: &Figure| {
        !a.is_fill
            && !b.is_fill
            && (a.origin.layer, a.origin.insert, a.pen.colour, a.pen.is_dashed)
                == (b.origin.layer, b.origin.insert, b.pen.colour, b.pen.is_dashed)
    };
    let mut joined: Vec<Figure> = Vec::with_capacity(figures.len());
    for figure in figures {
        let is_open = |line: &Figure| line.points.first() != line.points.last();
        match joined
            .last_mut()
            .filter(|last| is_alike(last, &figure) && is_open(last) && is_open(&figure))
        {
            Some(last) if last.points.last() == figure.points.first() => {
                last.points.extend(&figure.points[1..])
            }
            _ => joined.push(figure),
        }
    }
    let mut all = Vec::with_capacity(joined.len());
    for run in joined.chunk_by(|a, b| is_alike(a, b) && gap(a, b, paper_unit).is_some()) {
        let (least, most) =
            range(run.windows(2).filter_map(|pair| gap(&pair[0], &pair[1], paper_unit)));
        if let ([first, .., last], true) = (
            run,
            run.len() >= FEWEST_DASHES && most - least <= least / 4.0 + 2.0 * ROUNDING / paper_unit,
        ) {
            let mut line = first.clone();
            (line.points[1], line.pen.is_dashed) = (last.points[1], true);
            all.push(line);
        } else {
            all.extend_from_slice(run);
        }
    }
    for figure in all.iter_mut().filter(|figure| !figure.is_fill && figure.points.len() > 3) {
        figure.points = with_even_arcs(&figure.points, ROUNDING / paper_unit);
    }
    all
}

/// The gap between two dashes of one straight line.
fn gap(a: &Figure, b: &Figure, paper_unit: f64) -> Option<f64> {
    let (&[from, end], &[start, to]) = (&a.points[..], &b.points[..]) else { return None };
    let (whole, gap) = (Segment::new(from, to), end.distance(start));
    let is_in_line =
        [end, start].iter().all(|&point| whole.distance(point) <= 2.0 * ROUNDING / paper_unit);
    (is_in_line && gap <= WIDEST_GAP / paper_unit && (start - end).dot(to - from) > 0.0)
        .then_some(gap)
}

fn turn(from: &Segment, to: &Segment) -> f64 {
    let (a, b) = (from.b - from.a, to.b - to.a);
    a.cross(b).atan2(a.dot(b))
}

/// Rounding makes the short chords of an arc turn unevenly. Each run that keeps to a circle is redrawn.
fn with_even_arcs(line: &[Xy], rounding: f64) -> Vec<Xy> {
    let continues = |a: &Segment, b: &Segment| {
        turn(a, b).abs().to_degrees() < CHORD_TURN
            && (1.0 / CHORD_RATIO..CHORD_RATIO).contains(&(a.length() / b.length()))
    };
    let (chords, mut points) = (Vec::from_iter(legs(line)), vec![line[0]]);
    for run in chords.chunk_by(continues) {
        points.extend(
            arc(run, rounding).unwrap_or_else(|| run.iter().map(|chord| chord.b).collect()),
        );
    }
    points
}

/// The points after the first of the arc through the start, the middle and the end of a run.
fn arc(run: &[Segment], rounding: f64) -> Option<Vec<Xy>> {
    let [first, _, .., last] = run else { return None };
    let (from, to) = (first.a, last.b);
    let (u, v) = (run[run.len() / 2].a - from, to - from);
    let centre = from + (u.left() * v.dot(v) - v.left() * u.dot(u)) / (2.0 * u.cross(v));
    let radius = centre.distance(from);
    let sweep: f64 = run
        .iter()
        .map(|chord| turn(&Segment::new(centre, chord.a), &Segment::new(centre, chord.b)))
        .sum();
    let is_round = run
        .iter()
        .all(|chord| (centre.distance(chord.b) - radius).abs() <= ROUNDNESS * radius + rounding);
    (run.len() > 2 && is_round && sweep.abs().to_degrees() >= LEAST_SWEEP).then_some(())?;
    let count = (sweep.abs().to_degrees() / EVEN_TURN).round() as u32;
    let at = |i: u32| {
        let (sin, cos) = (sweep * f64::from(i) / f64::from(count)).sin_cos();
        centre + (from - centre) * cos + (from - centre).left() * sin
    };
    Some((1..count).map(at).chain([to]).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use roomgraph_geometry::xy;
    use roomgraph_model::Place;
    use roomgraph_model::source::drawing::{Origin, Pen};

    fn joined(lines: impl Iterator<Item = [Xy; 2]>) -> Vec<Figure> {
        let origin =
            Origin { id: None, place: Place::File, layer: 0, insert: None, attributes: None };
        let figure = |ends: [Xy; 2]| Figure {
            origin: origin.clone(),
            points: ends.to_vec(),
            holes: Vec::new(),
            is_fill: false,
            pen: Pen::default(),
        };
        join(lines.map(figure).collect(), 1.0)
    }

    #[test]
    fn dashes_are_one_dashed_line_but_walls_between_doors_are_not() {
        let row = |gap: f64| {
            joined(
                (0..6).map(|i| 10.0 * f64::from(i)).map(|x| [xy(x, 0.0), xy(x + 10.0 - gap, 0.0)]),
            )
        };
        let dashes = row(1.0);
        assert_eq!(
            (dashes.len(), dashes[0].points[1], dashes[0].pen.is_dashed),
            (1, xy(59.0, 0.0), true)
        );
        assert_eq!(row(4.0).len(), 6);
    }

    #[test]
    fn rounded_segments_are_an_even_arc_again() {
        let at = |i: i32| {
            let (sin, cos) = (f64::from(i) * 5.0).to_radians().sin_cos();
            xy((cos * 80.0).round() / 20.0, (sin * 80.0).round() / 20.0)
        };
        let arc = &joined((0..18).map(|i| [at(i), at(i + 1)]))[0].points;
        let (shortest, longest) = range(legs(arc).map(Segment::length));
        assert!(
            arc.len() == 11 && longest - shortest < 1e-9 && (arc[5].length() - 4.0).abs() < 0.05
        );
    }
}
