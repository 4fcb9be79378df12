//! Finds flights of stairs on any layer: equal lines side by side or in a fan, a tread's going apart.

use super::clusters::clusters;
use super::sheet::{Claim, Sheet};
use crate::shared::nearby::Nearby;
use itertools::Itertools;
use petgraph::unionfind::UnionFind;
use roomgraph_geometry::primitives::polygon::RotatedRect;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::{Bounds, Segment, Vector, Xy};
use roomgraph_model::CellKind;
use roomgraph_model::source::drawing::Figure;
use roomgraph_model::source::layer_meaning::Meaning;
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;
use std::ops::Range;

/// In metres.
const WIDTH: Range<f64> = 0.65..6.5;
const GOING: Range<f64> = 0.19..0.37;

/// The treads of one flight differ by less than this (m) in their going, and their ends.
const EVEN: f64 = 0.035;

/// A flight has at least this many lines.
const FEWEST: usize = 5;

/// The sine of the angle between the treads of a curved flight, and the most treads that it has.
const TURN: Range<f64> = 0.02..0.52;
const MOST_WINDERS: usize = 40;

/// Beside such a flight, this many are a short one.
const SHORT: usize = 3;

/// Flights that come this near (m) to each other are one stair.
const WELL: f64 = 0.7;

/// Flights in one line are one stair if the landing between them is no longer than this (m).
const LANDING: f64 = 2.2;

/// The area (m²) of the symbol of a stair.
const SYMBOL: Range<f64> = 2.0..80.0;

pub(super) struct Treads {
    /// The box round each stair.
    pub stairs: Vec<RotatedRect>,
    /// How many of those, from the first, are told by their treads and not only by their layer.
    pub counted: usize,
    /// The figures that are nothing but treads.
    pub figures: FxHashSet<usize>,
}

pub(super) fn find(sheet: &Sheet) -> Treads {
    let is_host = |meaning| {
        matches!(meaning, Meaning::Wall | Meaning::Railing | Meaning::Symbol(_) | Meaning::Space(_))
    };
    let figures = sheet.drawing.figures.iter().enumerate();
    let figures =
        figures.filter(|(_, f)| !f.is_fill && sheet.claim(&f.origin, is_host) > Claim::Denied);
    let strokes = figures.flat_map(|(i, figure)| figure.strokes().map(move |stroke| (stroke, i)));
    let lines: Vec<(Segment, usize)> =
        strokes.filter(|(s, _)| WIDTH.contains(&s.length())).collect();
    let middles = Nearby::spots(lines.iter().enumerate().map(|(i, (line, _))| (line.middle(), i)));
    let is_like = |a: Segment, b: Segment| {
        a.direction().cross(b.direction()).abs() < 0.01
            && (a.length() - b.length()).abs() < 4.0 * EVEN
    };
    let at = |point: Xy, like: Segment| {
        let near = middles.within(2.0 * EVEN, point).filter(|(_, j)| is_like(like, lines[*j].0));
        let level = near.filter(|(spot, _)| (spot.a - point).dot(like.outward()).abs() < EVEN);
        least(level, |(spot, _)| spot.distance(point)).map(|(_, j)| *j)
    };
    let (mut is_tread, mut flights) = (vec![false; lines.len()], Vec::new());
    for (first, &(line, _)) in lines.iter().enumerate() {
        if is_tread[first] {
            continue;
        }
        let near =
            middles.within(GOING.end, line.middle()).filter(|(_, j)| is_like(line, lines[*j].0));
        let goings = near.map(|(spot, _)| (spot.a - line.middle()).dot(line.outward()));
        let run = |going: f64| {
            let step = |i: usize, by: f64| at(lines[i].0.middle() + line.outward() * by, line);
            let down = std::iter::successors(Some(first), |&i| step(i, -going)).skip(1);
            Vec::from_iter(std::iter::successors(Some(first), |&i| step(i, going)).chain(down))
        };
        let runs = goings.filter(|going| GOING.contains(&going.abs())).take(4).map(run);
        if let Some(run) = least(runs, |run| -(run.len() as f64)).filter(|run| run.len() >= SHORT) {
            run.iter().for_each(|&i| is_tread[i] = true);
            flights.push(Vec::from_iter(run.into_iter().map(|i| lines[i])));
        }
    }
    // Treads end at a wall or a stringer. Lines that lie free are a grating or a pattern.
    let sides = Nearby::strokes(
        sheet
            .drawing
            .figures
            .iter()
            .filter(|_| !flights.is_empty())
            .flat_map(Figure::strokes)
            .map(|line| (line, ())),
    );
    let is_held = |&(tread, figure): &Tread| {
        let ends_at_side = |end| {
            sides
                .within(4.0 * EVEN, end)
                .any(|(side, _)| side.direction().cross(tread.direction()).abs() > 0.5)
        };
        sheet.name_of(&sheet.drawing.figures[figure].origin)
            == Some(Meaning::Symbol(CellKind::Stairs))
            || ends_at_side(tread.a)
            || ends_at_side(tread.b)
    };
    flights.retain(|treads| treads.iter().any(is_held));
    let stairs = stairs(flights);
    let mut boxes = Vec::from_iter(stairs.iter().map(|treads| around(treads)));
    let mut figures = FxHashSet::from_iter(stairs.iter().flatten().map(|(_, i)| *i));
    for (treads, own) in stairs.iter().zip(&boxes) {
        // The first riser may span both flights.
        let across = treads[0].0.direction();
        let is_within = |end: Xy| {
            [-1.0, 0.0, 1.0]
                .iter()
                .any(|by| own.covers(end + across.left() * (by * GOING.end), EVEN))
        };
        let near = middles
            .intersecting(Bounds::flat([own.centre]).widened(own.length))
            .map(|(_, i)| lines[*i]);
        let risers = near.filter(|(line, _)| {
            line.direction().cross(across).abs() < 0.01 && is_within(line.a) && is_within(line.b)
        });
        figures
            .extend(risers.map(|(_, i)| i).filter(|&i| sheet.drawing.figures[i].points.len() == 2));
    }
    for fan in fans(&lines, &middles, &is_tread) {
        let ends = fan.iter().flat_map(|(line, _)| [line.a, line.b]);
        let new = RotatedRect::around(ends)
            .filter(|fan| !boxes.iter().any(|other| fan.intersects(*other, 0.0)));
        boxes.extend(new);
        figures.extend(fan.iter().map(|(_, i)| *i));
    }
    figures.retain(|&i| sheet.drawing.figures[i].points.len() <= 5);
    let (counted, named) = (boxes.len(), symbols(sheet, &boxes));
    boxes.extend(named);
    Treads { stairs: boxes, counted, figures }
}

/// The treads of curved and spiral flights: equal lines that each turn by the same angle from the last.
fn fans(lines: &[Tread], middles: &Nearby<usize>, is_straight: &[bool]) -> Vec<Vec<Tread>> {
    let (mut is_taken, mut fans) = (is_straight.to_vec(), Vec::new());
    // The third line is to the second as the second is to the first.
    let next = |&[a, b]: &[usize; 2]| {
        let [from, to] = [a, b].map(|i| lines[i].0);
        let sign = from.direction().dot(to.direction()).signum();
        let (cos, sin) = (
            from.direction().dot(to.direction()) * sign,
            from.direction().cross(to.direction()) * sign,
        );
        let turned = |vector: Xy| vector * cos + vector.left() * sin;
        let step = turned(to.middle() - from.middle());
        let is_fan = TURN.contains(&sin.abs()) && step.unit().dot(to.direction()).abs() < TURN.end;
        let is_like = |line: Segment| {
            (line.length() - to.length()).abs() < EVEN
                && line.direction().cross(turned(to.direction())).abs() < sin.abs() / 2.0
        };
        let near = is_fan.then(|| middles.within(EVEN, to.middle() + step));
        near?.find(|(_, c)| is_like(lines[*c].0)).map(|(_, c)| [b, *c])
    };
    for (first, (line, _)) in lines.iter().enumerate() {
        if is_taken[first] {
            continue;
        }
        let seconds = middles.within(GOING.end, line.middle()).filter(|(spot, j)| {
            spot.distance(line.middle()) > GOING.start
                && (lines[*j].0.length() - line.length()).abs() < EVEN
        });
        let run = |pair: [usize; 2]| {
            Vec::from_iter(
                std::iter::successors(Some(pair), next).take(MOST_WINDERS).map(|[_, b]| b),
            )
        };
        let runs =
            seconds.map(|&(_, second)| [run([first, second]), run([second, first])].concat());
        let runs = runs.map(|run| Vec::from_iter(run.into_iter().unique()));
        if let Some(run) =
            least(runs, |run| -(run.len() as f64)).filter(|run| run.len() >= 2 * FEWEST)
        {
            run.iter().for_each(|&i| is_taken[i] = true);
            fans.push(Vec::from_iter(run.into_iter().map(|i| lines[i])));
        }
    }
    // More are the paving of a round place, or the slats of a curved wall.
    fans.retain(|fan| fan.len() < MOST_WINDERS);
    fans
}

/// The stairs that only their layer tells.
fn symbols(sheet: &Sheet, known: &[RotatedRect]) -> Vec<RotatedRect> {
    let figures = Vec::from_iter(sheet.figures_of(Meaning::Symbol(CellKind::Stairs)));
    let treads = |own: &Vec<&Figure>| {
        own.iter()
            .flat_map(|figure| figure.strokes())
            .filter(|line| (WIDTH.start..WIDTH.end / 2.0).contains(&line.length()))
            .count()
    };
    let clusters =
        clusters(&figures, GOING.end).into_iter().filter(|own| treads(own) >= 2 * FEWEST);
    let boxes = clusters.filter_map(|own| {
        RotatedRect::around(own.iter().flat_map(|figure| &figure.points).copied())
    });
    let is_new = |own: &RotatedRect| !known.iter().any(|other| own.intersects(*other, 0.0));
    boxes
        .filter(|own| {
            own.width >= WIDTH.start && SYMBOL.contains(&(own.width * own.length)) && is_new(own)
        })
        .collect()
}

/// A line, and its figure.
type Tread = (Segment, usize);

fn around(treads: &[Tread]) -> RotatedRect {
    let ends = Vec::from_iter(treads.iter().flat_map(|(line, _)| [line.a, line.b]));
    RotatedRect::along(&ends, treads[0].0.direction())
}

/// The treads of each stair. Flights that cross are floor tiles.
fn stairs(flights: Vec<Vec<Tread>>) -> Vec<Vec<Tread>> {
    let boxes: Vec<RotatedRect> = flights.iter().map(|treads| around(treads)).collect();
    let centres = Nearby::spots(boxes.iter().enumerate().map(|(i, own)| (own.centre, i)));
    let (mut joined, mut is_tiling) =
        (UnionFind::<usize>::new(boxes.len()), vec![false; boxes.len()]);
    // Where the cut through a flight shortens its treads, they are two runs.
    let goes_on = |i: usize| {
        let (own, across) = (boxes[i], flights[i][0].0.direction());
        centres.intersecting(Bounds::flat([own.centre]).widened(own.length + WIDTH.end)).any(
            |&(_, j)| {
                j != i
                    && flights[i].len() + flights[j].len() > FEWEST + 1
                    && flights[j][0].0.direction().cross(across).abs() < 0.01
                    && own.intersects(boxes[j], GOING.end)
            },
        )
    };
    let is_long = Vec::from_iter(
        (0..boxes.len())
            .map(|i| flights[i].len() >= FEWEST || flights[i].len() > SHORT && goes_on(i)),
    );
    let (is_long, mut is_beside_long) = (|i: usize| is_long[i], vec![false; boxes.len()]);
    for (i, own) in boxes.iter().enumerate() {
        for &(_, j) in
            centres.intersecting(Bounds::flat([own.centre]).widened(own.length + WIDTH.end))
        {
            let is_across =
                flights[i][0].0.direction().dot(flights[j][0].0.direction()).abs() < 0.5;
            is_tiling[i] |= is_across && is_long(j) && own.covers(boxes[j].centre, 0.0);
            let is_as_wide =
                (flights[i][0].0.length() - flights[j][0].0.length()).abs() < GOING.start;
            let (tread, step) = (flights[i][0].0, boxes[j].centre - own.centre);
            let is_in_line =
                is_as_wide && !is_across && step.dot(tread.direction()).abs() < GOING.start;
            let reach = match is_long(i) {
                true if is_in_line => LANDING,
                true => WELL,
                false => GOING.end,
            };
            if is_long(j) && (is_long(i) || is_as_wide) && own.intersects(boxes[j], reach) {
                is_beside_long[i] = true;
                joined.union(i, j);
            }
        }
    }
    let mut stairs: BTreeMap<usize, Vec<Tread>> = BTreeMap::new();
    for (i, treads) in
        flights.iter().enumerate().filter(|(i, _)| is_beside_long[*i] && !is_tiling[*i])
    {
        stairs.entry(joined.find(i)).or_default().extend(treads);
    }
    stairs.into_values().collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linework::samples::Sample;

    /// Lines of 1.2 m at a stringer, from `[x, y]` northwards.
    fn flight(plan: Sample, [x, y]: [f64; 2], count: u32, going: f64) -> Sample {
        let heights = (0..count).map(|i| y + going * f64::from(i));
        let plan = plan.line("A-FLOR", [x, y, x, y + going * f64::from(count - 1)]);
        heights.fold(plan, |plan, y| plan.line("A-FLOR", [x, y, x + 1.2, y]))
    }

    fn count(sample: Sample) -> [usize; 3] {
        sample.poses().map(|sheet| find(&sheet).stairs.len())
    }

    #[test]
    fn flights_side_by_side_or_in_line_are_one_stair() {
        let first = || flight(Sample::default(), [0., 0.], 8, 0.28);
        assert_eq!(count(flight(first(), [1.4, 0.], 8, 0.28)), [1; 3]);
        assert_eq!(count(flight(first(), [0., 3.5], 8, 0.28)), [1; 3]);
        assert_eq!(count(flight(first(), [5., 0.], 8, 0.28)), [2; 3]);
    }

    #[test]
    fn a_spiral_stair_has_ten_treads_or_more() {
        let spiral = |count: u32| {
            let angles = (0..count).map(|i| (f64::from(i) * 0.35).sin_cos());
            angles.fold(Sample::default(), |plan, (y, x)| {
                plan.line("0", [0.2 * x, 0.2 * y, 1.3 * x, 1.3 * y])
            })
        };
        assert_eq!([count(spiral(14)), count(spiral(6))], [[1; 3], [0; 3]]);
    }

    #[test]
    fn a_few_steps_and_shelves_are_no_stair() {
        assert_eq!(count(flight(Sample::default(), [0., 0.], 3, 0.28)), [0; 3]);
        assert_eq!(count(flight(Sample::default(), [0., 0.], 8, 0.6)), [0; 3]);
    }
}
