//! Reads arcs, ellipses, splines and the bulges of polylines as polylines.

use super::records::{Group, Groups, runs};
use roomgraph_geometry::primitives::curves::{
    arc, chords_for_turn, cubic_spline, inner_arc_points, nurbs, total_turn,
};
use roomgraph_geometry::{Vector, Xy, Xyz, xy};
use std::f64::consts::{PI, TAU};

/// The angle (radians) that one chord spans. At a radius of 20 m it leaves the curve by 7 mm.
pub(super) const STEP: f64 = PI / 60.0;

/// A smaller bulge is rounding error.
const STRAIGHT_BULGE: f64 = 1e-6;

/// An elliptical arc between two parameters (radians). Equal parameters give the full ellipse.
pub(super) fn ellipse(centre: Xy, axes: [Xy; 2], from: f64, to: f64) -> Vec<Xy> {
    let sweep = (to - from).rem_euclid(TAU);
    let sweep = if sweep < 1e-6 { TAU } else { sweep };
    arc(centre, axes, from, sweep, chords_for_turn(sweep, STEP))
}

pub(super) fn circle_axes(radius: f64) -> [Xy; 2] {
    [xy(radius, 0.0), xy(0.0, radius)]
}

/// A vertex of a polyline, and its bulge: the tangent of a quarter of the arc that starts there.
pub(super) fn vertex(groups: &[Group]) -> (Xy, f64) {
    (xy(groups.number_or(10, f64::NAN), groups.number_or(20, f64::NAN)), groups.number_or(42, 0.0))
}

pub(super) fn vertices(groups: &[Group]) -> Vec<(Xy, f64)> {
    runs(groups, 10).map(vertex).collect()
}

pub(super) fn polyline(vertices: &[(Xy, f64)], is_closed: bool) -> Vec<Xy> {
    let mut points = Vec::from_iter(vertices.first().map(|first| first.0));
    let ends = vertices.iter().skip(1).chain(vertices.first().filter(|_| is_closed));
    for (&(a, bulge), &(b, _)) in vertices.iter().zip(ends) {
        if bulge.is_nan() {
            // The range check of the finished figure reports this.
            points.push(xy(bulge, bulge));
        } else if bulge.abs() > STRAIGHT_BULGE && a != b {
            let centre = a.lerp(b, 0.5) + (b - a).left() * ((1.0 / bulge - bulge) / 4.0);
            points.extend(inner_arc_points(centre, a, 4.0 * bulge.atan(), STEP));
        }
        points.push(b);
    }
    points
}

/// A spline from its control points, or else through its fit points. A `SPLINE` entity and the edge
/// of a hatch use different group codes for the degree and the weights.
pub(super) fn spline(
    groups: &[Group],
    [degree, weights]: [i32; 2],
    is_closed: bool,
) -> Result<Vec<Xy>, String> {
    let control = Vec::from_iter(groups.points(10).into_iter().map(|point| point.at(0.0)));
    if control.is_empty() {
        let tangents = [12, 13].map(|code| groups.point(code));
        return Ok(cubic_spline(groups.points(11), tangents, is_closed, STEP));
    }
    let (degree, knots) = (groups.integer(degree) as usize, groups.numbers(40));
    let chords = |hull: &[Xyz]| chords_for_turn(total_turn(hull), STEP);
    let Some(points) = nurbs(degree, &control, &groups.numbers(weights), &knots, chords) else {
        let (knots, count) = (knots.len(), control.len());
        return Err(format!(
            "its {knots} knots do not fit a spline of degree {degree} with {count} control points"
        ));
    };
    Ok(points.iter().chain(points.first().filter(|_| is_closed)).map(|point| point.xy()).collect())
}
