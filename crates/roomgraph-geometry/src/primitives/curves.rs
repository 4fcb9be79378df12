//! Tessellates circular and elliptical arcs and splines into polylines.
//!
//! Every reader uses these functions. How many chords a curve gets is a separate choice:
//! [`chords_for_radius`] where the unit of length is known, and [`chords_for_turn`] where it is not.

use crate::primitives::vector::legs;
use crate::tolerance::SURVEY;
use crate::{Vector, Xy, Xyz};
use std::f64::consts::TAU;

/// The highest degree of a spline. CAD programs go up to 10 or 25, and the work for each point
/// grows with the square of the degree.
pub const MAX_DEGREE: usize = 25;

/// The number of chords for a curve that turns by `turn`, so that none spans more than `step`.
/// Both are in radians.
pub fn chords_for_turn(turn: f64, step: f64) -> usize {
    ((turn.abs().min(TAU) / step - 1e-6).ceil() as usize).max(1)
}

/// The number of chords that stay within [`SURVEY`] of an arc whose radius is in metres. A full
/// circle gets between 16 and 360.
pub fn chords_for_radius(sweep: f64, radius: f64) -> usize {
    let step = (8.0 * SURVEY / radius).sqrt().clamp(TAU / 360.0, TAU / 16.0);
    (sweep.abs() / step).ceil().max(1.0) as usize
}

/// The `chords + 1` vertices of an elliptical arc with two semi-axes. It starts at the parameter
/// `from` and runs through `sweep` radians; a positive sweep turns from the first axis to the second.
pub fn arc(centre: Xy, [major, minor]: [Xy; 2], from: f64, sweep: f64, chords: usize) -> Vec<Xy> {
    let angles = (0..=chords).map(|i| from + sweep * i as f64 / chords as f64);
    angles.map(|angle| centre + major * angle.cos() + minor * angle.sin()).collect()
}

/// The vertices of a circular arc from `start` around `centre`, without its two end points.
pub fn inner_arc_points(centre: Xy, start: Xy, sweep: f64, step: f64) -> Vec<Xy> {
    let (radius, chords) = (start - centre, chords_for_turn(sweep, step));
    arc(centre, [radius, radius.left()], 0.0, sweep, chords)[1..chords].to_vec()
}

/// The centre of the circle through the origin, `u` and `v`, which must not be collinear.
pub fn circumcentre(u: Xyz, v: Xyz) -> Xyz {
    let normal = u.cross(v);
    (v * u.dot(u) - u * v.dot(v)).cross(normal) * (0.5 / normal.dot(normal))
}

/// A chain of arcs through three points each, where the last point of one arc is the first of the
/// next (an ISO 13249 `CircularString`). An arc that ends where it starts is a full circle.
pub fn circular_string(points: &[Xy], step: f64) -> Vec<Xy> {
    let mut line = Vec::from_iter(points.first().copied());
    for arc in points.windows(3).step_by(2) {
        let (b, c) = (arc[1] - arc[0], arc[2] - arc[0]);
        let (turn, is_circle) = (b.cross(c), arc[0] == arc[2]);
        if is_circle || turn.abs() > 1e-9 * b.length() * c.length() {
            let centre = if is_circle { b / 2.0 } else { circumcentre(b.at(0.0), c.at(0.0)).xy() };
            let angle = angle_between(-centre, c - centre).rem_euclid(TAU);
            let sweep = if turn > 0.0 { angle } else { angle - TAU };
            line.extend(inner_arc_points(arc[0] + centre, arc[0], sweep, step));
        }
        line.push(arc[2]);
    }
    line
}

/// A non-uniform rational B-spline (NURBS), evaluated with de Boor's algorithm.
///
/// Missing weights are 1. `chords` gives the number of chords for a knot span from the control points
/// of that span. The result is `None` if the degree, knots and control points do not fit together.
pub fn nurbs(
    degree: usize,
    control: &[Xyz],
    weights: &[f64],
    knots: &[f64],
    chords: impl Fn(&[Xyz]) -> usize,
) -> Option<Vec<Xyz>> {
    if !(1..control.len().min(MAX_DEGREE + 1)).contains(&degree)
        || knots.len() != control.len() + degree + 1
        || !knots.is_sorted()
    {
        return None;
    }
    let weights = weights.iter().copied().chain(std::iter::repeat(1.0));
    let weighted = Vec::from_iter(control.iter().zip(weights).map(|(&p, w)| (p * w, w)));
    let spans = control.windows(degree + 1).zip(weighted.windows(degree + 1));
    let mut points = Vec::new();
    for ((hull, weighted), knots) in spans.zip(knots.windows(2 * degree + 2)) {
        let (from, to, count) = (knots[degree], knots[degree + 1], chords(hull));
        if from < to {
            let steps = (0..=count).map(|i| from + (to - from) * i as f64 / count as f64);
            points.pop();
            points.extend(steps.map(|t| de_boor(weighted, knots, t)));
        }
    }
    Some(points)
}

/// The point at `t` of one knot span, from its homogeneous control points and the knots around them.
fn de_boor(weighted: &[(Xyz, f64)], knots: &[f64], t: f64) -> Xyz {
    let (mut points, degree) = (weighted.to_vec(), weighted.len() - 1);
    for round in 1..=degree {
        for j in (round..=degree).rev() {
            let share = (t - knots[j]) / (knots[j + 1 + degree - round] - knots[j]);
            let ((p, v), (q, w)) = (points[j - 1], points[j]);
            points[j] = (p + (q - p) * share, v + (w - v) * share);
        }
    }
    let (point, weight) = points[degree];
    Xyz::new(point.x / weight, point.y / weight, point.z / weight)
}

/// How far (radians) a control polygon turns in plan. Its spline turns no further.
pub fn total_turn(hull: &[Xyz]) -> f64 {
    let sides = hull.windows(2).map(|side| (side[1] - side[0]).xy());
    let sides = Vec::from_iter(sides.filter(|side| side.length() > 0.0));
    legs(&sides).map(|pair| angle_between(pair.a, pair.b).abs()).sum()
}

fn angle_between(from: Xy, to: Xy) -> f64 {
    from.cross(to).atan2(from.dot(to))
}

/// The cubic spline through the `fit` points, parameterised by chord length. A zero tangent gives a
/// natural end.
pub fn cubic_spline(mut fit: Vec<Xy>, tangents: [Xy; 2], is_closed: bool, step: f64) -> Vec<Xy> {
    /// The Gauss-Seidel rounds that solve for the slopes. Each at least halves the error.
    const ROUNDS: usize = 30;
    const BEZIER_KNOTS: [f64; 8] = [0., 0., 0., 0., 1., 1., 1., 1.];
    fit.extend(fit.first().copied().filter(|_| is_closed));
    fit.dedup();
    let spans: Vec<(Xy, f64)> = legs(&fit).map(|leg| (leg.direction(), leg.length())).collect();
    let (count, mut slopes) = (spans.len(), vec![Xy::zero(); fit.len()]);
    if count == 0 {
        return fit;
    }
    for i in (0..ROUNDS).flat_map(|_| 0..=count) {
        // The slope that would give a span no curvature at this point, and the span's weight.
        let natural = |span: usize, far: usize| {
            ((spans[span].0 * 3.0 - slopes[far]) / 2.0, 1.0 / spans[span].1)
        };
        let behind = i.checked_sub(1).or(is_closed.then_some(count - 1)).map(|s| natural(s, s));
        let ahead = (i < count || is_closed).then(|| natural(i % count, i % count + 1));
        let stated = Some(tangents[usize::from(i > 0)].unit()).filter(|t| t.length() > 0.0);
        slopes[i] = match (behind, ahead) {
            (Some((a, u)), Some((b, v))) => (a * u + b * v) / (u + v),
            (Some((free, _)), _) | (_, Some((free, _))) => stated.unwrap_or(free),
            (None, None) => Xy::zero(),
        };
    }
    let mut points = Vec::new();
    for (leg, slope) in legs(&fit).zip(legs(&slopes)) {
        let third = leg.length() / 3.0;
        let hull = [leg.a, leg.a + slope.a * third, leg.b - slope.b * third, leg.b];
        let hull = hull.map(|point| point.at(0.0));
        let (count, weighted) = (chords_for_turn(total_turn(&hull), step), hull.map(|p| (p, 1.0)));
        let at = |i: usize| de_boor(&weighted, &BEZIER_KNOTS, i as f64 / count as f64).xy();
        points.extend((0..count).map(at));
    }
    points.extend(fit.last());
    points
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::xy;

    const STEP: f64 = TAU / 72.0;

    fn is_on_circle(points: &[Xy], centre: Xy, radius: f64) -> bool {
        points.iter().all(|point| (point.distance(centre) - radius).abs() < 1e-9)
    }

    #[test]
    fn the_chords_of_an_arc_stay_within_the_tolerance() {
        for radius in [0.1, 3.0, 200.0] {
            let axes = [xy(radius, 0.0), xy(0.0, radius)];
            let circle = arc(Xy::zero(), axes, 0.0, TAU, chords_for_radius(TAU, radius));
            assert!(is_on_circle(&circle, Xy::zero(), radius));
            assert!(legs(&circle).all(|chord| radius - chord.middle().length() <= SURVEY));
        }
        assert_eq!([0.0, -TAU / 4.0, 1e9].map(|turn| chords_for_turn(turn, STEP)), [1, 18, 72]);
    }

    #[test]
    fn a_circular_string_passes_on_the_side_of_its_middle_point() {
        for side in [1.0, -1.0] {
            let half = circular_string(&[xy(0., 0.), xy(4. * side, 4.), xy(0., 8.)], STEP);
            assert!(half.len() == 37 && is_on_circle(&half, xy(0., 4.), 4.0));
            assert!(half.iter().all(|point| point.x * side >= 0.0));
        }
        let circle = circular_string(&[xy(0., 0.), xy(2., 0.), xy(0., 0.)], STEP);
        assert!(circle.len() == 73 && is_on_circle(&circle, xy(1., 0.), 1.0));
        let straight = circular_string(&[xy(0., 0.), xy(1., 0.), xy(2., 0.)], STEP);
        assert_eq!(straight, [xy(0., 0.), xy(2., 0.)]);
    }

    #[test]
    fn a_rational_quadratic_is_a_quarter_circle() {
        let control = [xy(1., 0.), xy(1., 1.), xy(0., 1.)].map(|point| point.at(2.0));
        let (weights, knots) = ([1.0, 0.5f64.sqrt()], [0., 0., 0., 1., 1., 1.]);
        let line = nurbs(2, &control, &weights, &knots, |_| 8).unwrap();
        assert!(line.len() == 9 && line.iter().all(|point| (point.z - 2.0).abs() < 1e-9));
        assert!(is_on_circle(&Vec::from_iter(line.iter().map(|p| p.xy())), Xy::zero(), 1.0));
        for (degree, knots) in [(0, &knots[..4]), (2, &knots[1..]), (2, &[1., 0., 0., 1., 1., 1.])]
        {
            assert_eq!(nurbs(degree, &control, &[], knots, |_| 8), None);
        }
    }

    #[test]
    fn a_cubic_spline_passes_through_its_fit_points() {
        let fit = vec![xy(1., 0.), xy(0., 1.), xy(-1., 0.), xy(0., -1.)];
        let ring = cubic_spline(fit.clone(), [Xy::zero(); 2], true, STEP);
        assert!(ring.first() == ring.last() && fit.iter().all(|point| ring.contains(point)));
        assert!(ring.len() > 70 && ring.iter().all(|point| (point.length() - 1.0).abs() < 0.03));
    }
}
