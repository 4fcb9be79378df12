//! Finds lift cars on any layer.
//!
//! A car is a box in a shaft, with a door in one wall. Either it is crossed, or it has sliding leaves
//! and a counterweight. Ducts and voids are crossed too, but have no door. A box that a text,
//! a layer or a block names as a lift needs no other sign.

use super::clusters::clusters;
use super::sheet::{Claim, Sheet};
use super::swings::Swing;
use crate::shared::nearby::Nearby;
use itertools::Itertools;
use roomgraph_geometry::primitives::polygon::RotatedRect;
use roomgraph_geometry::primitives::vector::{least, range};
use roomgraph_geometry::{Bounds, Segment, Vector, Xy};
use roomgraph_model::CellKind;
use roomgraph_model::source::drawing::{Figure, Origin};
use roomgraph_model::source::layer_meaning::Meaning;
use roomgraph_rules::lexicon::{cad_layers, room_names};
use std::ops::Range;

/// In metres: the sides of a car or its shaft, from a platform lift to one for beds.
const WIDTH: Range<f64> = 0.8..3.2;
const LENGTH: Range<f64> = 1.1..3.8;

/// In metres: the width of a lift's door, and the depth of its jambs.
const DOOR: Range<f64> = 0.68..1.85;
const JAMB: Range<f64> = 0.03..0.65;

/// The thickness (m) of a counterweight.
const WEIGHT: Range<f64> = 0.07..0.35;

/// The outer face of a shaft is within this distance (m) of the car.
const SHAFT: f64 = 1.0;

/// The floor is free this far (m) before the door. The counterweight has a wall behind it.
const LANDING: f64 = 0.6;

/// The doors of the car and of the landing are drawn with at least this many lines.
const LEAF_LINES: usize = 4;

/// Points are one if they are this near (m).
const SLACK: f64 = 0.06;

/// Lines are parallel if the sine of their angle is less than this.
const PARALLEL: f64 = 0.05;

pub(super) struct Lift<'a> {
    pub car: RotatedRect,
    /// From jamb to jamb, in the outer face of the shaft.
    pub doors: Vec<Segment>,
    pub origin: &'a Origin,
    /// Whether it is only a crossed box, which the room around it has to bear out.
    pub is_doubtful: bool,
}

type Strokes<'a> = Nearby<&'a Figure>;

/// Its place along a side of the car, and from where to where it stands out from that side.
type Jamb = (f64, (f64, f64));

pub(super) fn find<'a>(sheet: &'a Sheet, swings: &[Swing]) -> Vec<Lift<'a>> {
    let drawing = &sheet.drawing;
    let is_shown = |figure: &&Figure| {
        let layer = figure.origin.layer;
        !drawing.layers[layer].is_hidden()
            && sheet.stated[layer].as_deref() != Some(&[Meaning::Ignore])
    };
    let figures = Vec::from_iter(drawing.figures.iter().filter(is_shown));
    let strokes = figures.iter().flat_map(|figure| figure.strokes().map(|line| (line, *figure)));
    let strokes = Nearby::strokes(strokes.filter(|(line, _)| line.length() > JAMB.start));
    let hinges = Nearby::spots(swings.iter().map(|swing| (swing.hinge, ())));
    let lift = |(car, origin)| {
        let found = |find: fn(Segment, &Strokes) -> Option<Segment>| {
            Vec::from_iter(sides(car).into_iter().filter_map(|side| find(side, &strokes)))
        };
        let doors = Some(found(door))
            .filter(|doors| !doors.is_empty())
            .unwrap_or_else(|| found(open_front));
        Lift { car, doors, origin, is_doubtful: false }
    };
    let has_faces = |lift: &Lift, least: usize| {
        sides(lift.car).iter().filter(|&&side| faces_behind(side, &strokes) >= least).count() >= 3
    };
    let slides = |door: &Segment| !hinges.reaches(door.length(), door.middle());
    // The cross of a duct with a hatch reaches its walls.
    let is_borne_out = |lift: &Lift| {
        has_faces(lift, 1) && lift.doors.iter().any(|door| has_faces(lift, 2) || slides(door))
    };
    let has_leaves = |lift: &Lift| {
        let is_closed = |door: &Segment| {
            let mut starts = [0.25, 0.75]
                .into_iter()
                .map(|share| door.a.lerp(door.b, share) + door.outward() * SLACK);
            let depth = door.distance(lift.car.centre);
            starts
                .any(|start| distinct(hits(door.reversed(), start, depth, &strokes)) >= LEAF_LINES)
        };
        lift.doors.iter().any(|door| slides(door) && is_closed(door))
    };
    // Dimensions are drawn across the car.
    let built = |line: &&(Segment, &Figure)| sheet.name_of(&line.1.origin) != Some(Meaning::Ignore);
    let texts = drawing.texts.iter().filter(|text| room_names::marks_lift_car(&text.content));
    let written = texts.filter_map(|text| {
        Some((
            box_around(
                text.spots[0],
                strokes
                    .within(LENGTH.end, text.spots[0])
                    .filter(built)
                    .map(|(line, _)| *line)
                    .collect(),
            )?,
            &text.origin,
        ))
    });
    let has_size =
        |(car, _): &(RotatedRect, _)| WIDTH.contains(&car.width) && LENGTH.contains(&car.length);
    let (crossed, doubtful): (Vec<_>, Vec<_>) =
        crossed(&strokes).into_iter().filter(has_size).map(lift).partition(is_borne_out);
    let doubtful =
        doubtful.into_iter().map(|lift| Lift { doors: Vec::new(), is_doubtful: true, ..lift });
    let named = written.chain(symbols(sheet, &figures)).filter(has_size).map(lift);
    let is_balanced = |(car, _): &(RotatedRect, _)| {
        sides(*car).into_iter().any(|side| has_counterweight(side, &strokes))
    };
    let plain = boxes(sheet, &figures).into_iter().filter(has_size).filter(is_balanced);
    let plain = plain.map(lift).filter(|lift| has_faces(lift, 2) && has_leaves(lift));
    let mut lifts: Vec<Lift> = Vec::new();
    for lift in crossed.into_iter().chain(named).chain(plain).chain(doubtful) {
        if !lifts.iter().any(|other| other.car.covers(lift.car.centre, 0.0)) {
            lifts.push(lift);
        }
    }
    lifts
}

/// The boxes that have both diagonals and most of their sides drawn.
fn crossed<'a>(strokes: &Strokes<'a>) -> Vec<(RotatedRect, &'a Origin)> {
    let lengths = WIDTH.start.hypot(LENGTH.start)..WIDTH.end.hypot(LENGTH.end);
    let of_length = |factor: f64| {
        let lengths = lengths.clone();
        strokes.all().filter(move |(line, _)| lengths.contains(&(factor * line.length())))
    };
    // Each diagonal, as two arms from its middle. It may also be drawn so.
    let whole = of_length(1.0)
        .flat_map(|&(line, figure)| [line.a, line.b].map(|end| (line.middle(), (end, figure))));
    let halves = of_length(2.0)
        .flat_map(|&(line, figure)| [(line.a, (line.b, figure)), (line.b, (line.a, figure))]);
    let arms = Nearby::spots(whole.chain(halves));
    let is_drawn = |side: &Segment| {
        let quarters = [0.1, 0.9].map(|share| side.a.lerp(side.b, share));
        quarters.iter().all(|&point| {
            strokes.within(3.0 * SLACK, point).any(|(line, _)| is_parallel(*line, *side))
        })
    };
    let of_arm = |&(centre, (tip, figure)): &(Segment, (Xy, &'a Figure))| {
        let (centre, radius) = (centre.a, centre.a.distance(tip));
        let tips = arms.within(SLACK, centre).map(|(_, (tip, _))| *tip);
        let tips =
            Vec::from_iter(tips.filter(|other| (other.distance(centre) - radius).abs() < SLACK));
        let opposite = |tip: Xy| {
            tips.iter().find(|other| other.lerp(tip, 0.5).distance(centre) < SLACK).copied()
        };
        let facing = opposite(tip)?;
        let second = *tips
            .iter()
            .find(|other| other.distance(tip).min(other.distance(facing)) > WIDTH.start)?;
        let car = RotatedRect::around([tip, second, facing, opposite(second)?])?;
        (sides(car).iter().filter(|side| is_drawn(side)).count() >= 3)
            .then_some((car, &figure.origin))
    };
    arms.all().filter_map(of_arm).collect()
}

/// The blocks that are named as lifts, and the groups of lines on layers that are.
fn symbols<'a>(sheet: &'a Sheet, figures: &[&'a Figure]) -> Vec<(RotatedRect, &'a Origin)> {
    let (drawing, lift) = (&sheet.drawing, Meaning::Symbol(CellKind::Elevator));
    let names = drawing.inserts.iter().map(|insert| insert.block.as_str()).unique();
    let names = Vec::from_iter(names.filter(|name| cad_layers::meaning(name) == Some(lift)));
    let in_block = |figure: &&Figure| {
        drawing.inserts_round(&figure.origin).any(|i| names.contains(&&*drawing.inserts[i].block))
    };
    let named =
        Vec::from_iter(figures.iter().copied().filter(in_block).chain(sheet.figures_of(lift)));
    let around = |group: Vec<&'a Figure>| {
        let points = group.iter().flat_map(|figure| &figure.points).copied();
        Some((RotatedRect::around(points)?, &group.first()?.origin))
    };
    clusters(&named, SLACK).into_iter().filter_map(around).collect()
}

/// The rectangles, and the box at the middle of each block, unless they are named as something else.
fn boxes<'a>(sheet: &Sheet, figures: &[&'a Figure]) -> Vec<(RotatedRect, &'a Origin)> {
    let is_host = |meaning| matches!(meaning, Meaning::Symbol(_) | Meaning::Wall | Meaning::Door);
    let open = figures.iter().filter(|figure| {
        !figure.is_fill
            && !figure.pen.is_dashed
            && sheet.claim(&figure.origin, is_host) > Claim::Denied
    });
    let (loose, in_blocks): (Vec<&Figure>, Vec<_>) =
        open.partition(|figure| sheet.small_insert(&figure.origin).is_none());
    let blocks = in_blocks.chunk_by(|a, b| a.origin.insert == b.origin.insert);
    let groups = blocks.chain(loose.chunks(1).filter(|group| group[0].points.len() > 4));
    let inner = |group: &[&'a Figure]| {
        let lines = group
            .iter()
            .flat_map(|figure| figure.strokes())
            .filter(|line| line.length() > WIDTH.start / 2.0);
        let lines = Vec::from_iter(lines);
        let outer = RotatedRect::around(lines.iter().flat_map(|line| [line.a, line.b]))?;
        Some((box_around(outer.centre, lines)?, &group.first()?.origin))
    };
    groups.filter_map(inner).collect()
}

/// The nearest lines on four sides of a point.
fn box_around(point: Xy, lines: Vec<Segment>) -> Option<RotatedRect> {
    let near = || lines.iter().copied().filter(|line| line.length() > WIDTH.start / 2.0);
    let along = least(near(), |line| line.distance(point))?.direction();
    let reach = |direction: Xy| {
        let ray = Segment::new(point, point + direction * LENGTH.end);
        let across = near().filter(|line| line.direction().dot(direction).abs() < PARALLEL);
        least(across.filter_map(|line| ray.crossing(line)), |hit| hit.distance(point))
    };
    let hits = [along, along.left(), along * -1.0, along.left() * -1.0].map(reach);
    Some(RotatedRect::along(&hits.into_iter().collect::<Option<Vec<Xy>>>()?, along))
}

/// Anticlockwise, so that each faces outwards.
fn sides(car: RotatedRect) -> [Segment; 4] {
    let (spine, aside) = (car.spine(), car.axis.left() * (car.width / 2.0));
    let corners = [spine.a - aside, spine.b - aside, spine.b + aside, spine.a + aside];
    [0, 1, 2, 3].map(|i| Segment::new(corners[i], corners[(i + 1) % 4]))
}

fn is_parallel(a: Segment, b: Segment) -> bool {
    a.direction().cross(b.direction()).abs() < PARALLEL
}

/// How far from `start` the lines are that run along a side and cross the ray outwards, up to `reach`.
fn hits(side: Segment, start: Xy, reach: f64, strokes: &Strokes) -> Vec<f64> {
    let ray = Segment::new(start, start + side.outward() * reach);
    let near = strokes.intersecting(Bounds::of_segment(ray).widened(SLACK));
    let along = near.filter(|(line, figure)| {
        is_parallel(*line, side) && line.length() > WIDTH.start / 2.0 && !figure.pen.is_dashed
    });
    along.filter_map(|(line, _)| Some(ray.crossing(*line)?.distance(start))).collect()
}

/// How many faces of walls lie behind a side. One may be broken by a door.
fn faces_behind(side: Segment, strokes: &Strokes) -> usize {
    let start = side.middle() + side.outward() * SLACK / 2.0;
    distinct(hits(side, start, SHAFT, strokes))
}

/// How many lines there are at these distances, if those that lie on each other count once.
fn distinct(distances: Vec<f64>) -> usize {
    distances.into_iter().sorted_by(f64::total_cmp).dedup_by(|a, b| b - a < SLACK / 4.0).count()
}

/// Whether a narrow bar stands behind the middle of a side.
fn has_counterweight(side: Segment, strokes: &Strokes) -> bool {
    let offset = |line: Segment| line.middle() - side.middle();
    let near = strokes.within(LANDING, side.middle()).map(|(line, _)| *line).filter(|&line| {
        is_parallel(line, side)
            && (side.length() / 3.0..side.length() - SLACK).contains(&line.length())
            && offset(line).dot(side.outward()) > SLACK
            && offset(line).dot(side.direction()).abs() < side.length() / 4.0
    });
    near.collect_vec().into_iter().tuple_combinations().any(|(a, b): (Segment, Segment)| {
        (a.length() - b.length()).abs() < SLACK && WEIGHT.contains(&a.middle().distance(b.middle()))
    })
}

/// The narrowest opening between two jambs before a side, if it has a landing.
fn door(side: Segment, strokes: &Strokes) -> Option<Segment> {
    let (middle, along, out) = (side.middle(), side.direction(), side.outward());

    let jamb = |&(line, _): &(Segment, _)| {
        let (place, depths) = (
            (line.middle() - middle).dot(along),
            range([line.a, line.b].map(|end| (end - middle).dot(out))),
        );
        let is_jamb = JAMB.contains(&line.length()) && line.direction().dot(along).abs() < PARALLEL;
        let is_before =
            place.abs() < side.length() / 2.0 + SLACK && (-SLACK..SHAFT).contains(&depths.1);
        (is_jamb && is_before).then_some((place, depths))
    };
    let jambs =
        Vec::from_iter(strokes.within(side.length() / 2.0 + SHAFT, middle).filter_map(jamb));
    let opening = |((a, (from, to)), (b, other)): (Jamb, Jamb)| {
        let is_pair = DOOR.contains(&(a - b).abs())
            && (from - other.0).abs().max((to - other.1).abs()) < SLACK;
        let [a, b] = [a.min(b), a.max(b)].map(|place| middle + along * place + out * to);
        let is_free = || hits(side, a.lerp(b, 0.5) + out * SLACK, LANDING, strokes).is_empty();
        (is_pair && is_free()).then(|| Segment::new(a, b))
    };
    least(jambs.into_iter().tuple_combinations().filter_map(opening), |door| door.length())
}

/// The widest stretch of a side that has nothing before it, as where the jambs are unequal or not drawn.
fn open_front(side: Segment, strokes: &Strokes) -> Option<Segment> {
    let steps = (side.length() / SLACK) as u32;
    let probes = (0..=steps).map(|i| side.a.lerp(side.b, f64::from(i) / f64::from(steps)));
    let probes = probes.map(|point| {
        (point, hits(side, point + side.outward() * SLACK / 2.0, SHAFT + LANDING, strokes))
    });
    let probes = probes.collect_vec();
    let depth = probes
        .iter()
        .flat_map(|(_, hits)| hits)
        .copied()
        .filter(|&hit| hit < SHAFT)
        .fold(2.0 * SLACK, f64::max);
    let runs =
        probes.chunk_by(|a, b| a.1.is_empty() == b.1.is_empty()).filter(|run| run[0].1.is_empty());
    let out = side.outward() * depth;
    let runs = runs.map(|run| Segment::new(run[0].0 + out, run[run.len() - 1].0 + out));
    least(runs, |run| -run.length()).filter(|run| run.length() >= DOOR.start)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linework::samples::Sample;

    /// A shaft of 2.2 by 2.2 m with a car in it, and a gap of this width in its south wall.
    fn shaft(gap: f64) -> Sample {
        let walls = [[-0.2, 0., 0., 2.2], [2.2, 0., 2.4, 2.2], [-0.2, 2.2, 2.4, 2.4]];
        let jambs = [[-0.2, -0.2, 1.1 - gap / 2., 0.], [1.1 + gap / 2., -0.2, 2.4, 0.]];
        let walls = walls
            .into_iter()
            .chain(jambs)
            .fold(Sample::default(), |plan, wall| plan.rectangle("0", wall));
        walls.rectangle("0", [0.3, 0.2, 1.9, 1.7])
    }

    fn crossed(shaft: Sample) -> Sample {
        shaft.line("0", [0.3, 0.2, 1.9, 1.7]).line("0", [0.3, 1.7, 1.9, 0.2])
    }

    /// For each lift, the widths of its doors in centimetres.
    fn assert_doors(sample: Sample, expected: &[&[i64]]) {
        for sheet in sample.poses() {
            let widths = |lift: &Lift| {
                lift.doors.iter().map(|door| (door.length() * 100.).round() as i64).collect_vec()
            };
            assert_eq!(
                find(&sheet, &[]).iter().filter(|lift| !lift.is_doubtful).map(widths).collect_vec(),
                expected
            );
        }
    }

    #[test]
    fn a_crossed_box_is_a_lift_only_in_a_shaft_with_a_door() {
        assert_doors(crossed(shaft(0.9)), &[&[90]]);
        assert_doors(crossed(shaft(0.)), &[]);
        assert_doors(crossed(Sample::default().rectangle("0", [0.3, 0.2, 1.9, 1.7])), &[]);
    }

    #[test]
    fn a_plain_box_needs_a_rated_load_or_leaves_and_a_counterweight() {
        assert_doors(shaft(0.9), &[]);
        assert_doors(shaft(0.9).text("0", [1., 1.], "630 kg"), &[&[90]]);
        let leaves =
            shaft(0.9).rectangle("0", [0.6, 0.02, 1.1, 0.06]).rectangle("0", [0.6, 0.1, 1.1, 0.14]);
        assert_doors(leaves.clone(), &[]);
        assert_doors(leaves.rectangle("0", [0.6, 1.9, 1.6, 2.05]), &[&[90]]);
    }
}
