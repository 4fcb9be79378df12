//! Makes chords of a spline, from its control points or else through its fit points.

use super::curves::chords;
use super::records::{Group, Groups};
use roomgraph_geometry::primitives::vector::legs;
use roomgraph_geometry::{Vector, Xy, Xyz};

/// CAD programs go up to 10 or 25. The work for a point grows with its square.
const MAX_DEGREE: usize = 25;

/// The rounds of relaxation that find the slopes at fit points. Each at least halves the error.
const ROUNDS: usize = 30;

/// The spline in these groups. An entity and a hatch's edge have different codes for the degree
/// and the weights.
pub(super) fn points(
    groups: &[Group],
    [degree, weights]: [i32; 2],
    is_closed: bool,
) -> Result<Vec<Xy>, String> {
    let control = groups.points(10);
    if control.is_empty() {
        return Ok(through(groups.points(11), [12, 13].map(|code| groups.point(code)), is_closed));
    }
    let (degree, knots) = (groups.integer(degree) as usize, groups.numbers(40));
    if !(1..=MAX_DEGREE.min(control.len() - 1)).contains(&degree)
        || knots.len() != control.len() + degree + 1
        || !knots.is_sorted()
    {
        return Err(format!(
            "its {} knots do not fit a spline of degree {degree} with {} control points",
            knots.len(),
            control.len()
        ));
    }
    let weights = groups.numbers(weights).into_iter().chain(std::iter::repeat(1.0));
    let weighted: Vec<Xyz> = control.iter().zip(weights).map(|(&p, w)| (p * w).at(w)).collect();
    let mut points = Vec::new();
    let spans = control.windows(degree + 1).zip(weighted.windows(degree + 1));
    for ((hull, weighted), knots) in spans.zip(knots.windows(2 * degree + 2)) {
        let (from, to, count) = (knots[degree], knots[degree + 1], chords(turn(hull)));
        if from < to {
            let steps = (0..=count).map(|i| from + (to - from) * i as f64 / count as f64);
            points.pop();
            points.extend(steps.map(|t| de_boor(weighted, knots, t)));
        }
    }
    points.extend(points.first().copied().filter(|_| is_closed));
    Ok(points)
}

/// The point at `t` of the span with these control points and the knots round them.
fn de_boor(weighted: &[Xyz], knots: &[f64], t: f64) -> Xy {
    let (mut points, degree) = (weighted.to_vec(), weighted.len() - 1);
    for round in 1..=degree {
        for j in (round..=degree).rev() {
            let share = (t - knots[j]) / (knots[j + 1 + degree - round] - knots[j]);
            points[j] = points[j - 1] + (points[j] - points[j - 1]) * share;
        }
    }
    points[degree].xy() / points[degree].z
}

/// How far a control polygon turns, which its curve does not exceed.
fn turn(hull: &[Xy]) -> f64 {
    let sides: Vec<Xy> = legs(hull).map(|leg| leg.b - leg.a).filter(|v| v.length() > 0.0).collect();
    legs(&sides).map(|pair| pair.a.cross(pair.b).atan2(pair.a.dot(pair.b)).abs()).sum()
}

/// The cubic spline through the points, with chord lengths as its parameter. An end whose tangent
/// is zero is free.
fn through(mut fit: Vec<Xy>, tangents: [Xy; 2], is_closed: bool) -> Vec<Xy> {
    fit.extend(fit.first().copied().filter(|_| is_closed));
    fit.dedup();
    let spans: Vec<(Xy, f64)> = legs(&fit).map(|leg| (leg.direction(), leg.length())).collect();
    let (count, mut slopes) = (spans.len(), vec![Xy::zero(); fit.len()]);
    if count == 0 {
        return fit;
    }
    for i in (0..ROUNDS).flat_map(|_| 0..=count) {
        // What the span on each side asks of the slope here, and how firmly.
        let wish = |span: usize, far: usize| {
            ((spans[span].0 * 3.0 - slopes[far]) / 2.0, 1.0 / spans[span].1)
        };
        let behind = i.checked_sub(1).or(is_closed.then_some(count - 1)).map(|s| wish(s, s));
        let ahead = (i < count || is_closed).then(|| wish(i % count, i % count + 1));
        slopes[i] = match (behind, ahead) {
            (Some((a, u)), Some((b, v))) => (a * u + b * v) / (u + v),
            (Some((free, _)), _) | (_, Some((free, _))) => {
                Some(tangents[usize::from(i > 0)].unit())
                    .filter(|t| t.length() > 0.0)
                    .unwrap_or(free)
            }
            (None, None) => Xy::zero(),
        };
    }
    let mut points = Vec::new();
    for (leg, slope) in legs(&fit).zip(legs(&slopes)) {
        let third = leg.length() / 3.0;
        let hull = [leg.a, leg.a + slope.a * third, leg.b - slope.b * third, leg.b];
        let (count, knots) = (chords(turn(&hull)), [0., 0., 0., 0., 1., 1., 1., 1.]);
        let at = |i: usize| de_boor(&hull.map(|p| p.at(1.0)), &knots, i as f64 / count as f64);
        points.extend((0..count).map(at));
    }
    points.extend(fit.last());
    points
}
