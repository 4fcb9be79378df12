//! Makes chords of arcs, ellipses and the bulges of polylines.

use super::records::{Group, Groups, runs};
use super::transform::direction;
use roomgraph_geometry::{Vector, Xy, xy};
use std::f64::consts::{PI, TAU};

/// The turn (radians) from chord to chord. At a radius of 20 m it leaves the curve by 7 mm.
const STEP: f64 = PI / 60.0;

/// A smaller bulge is rounding error.
const STRAIGHT_BULGE: f64 = 1e-6;

/// How many chords a curve needs that turns by this angle.
pub(super) fn chords(turn: f64) -> usize {
    ((turn.abs().min(TAU) / STEP - 1e-6).ceil() as usize).max(1)
}

/// An ellipse by its two half axes, from one parameter (radians) up to another. If the two are
/// the same, it is whole.
pub(super) fn ellipse(centre: Xy, axes: [Xy; 2], from: f64, to: f64) -> Vec<Xy> {
    let sweep = (to - from).rem_euclid(TAU);
    sweep_out(centre, axes, from, if sweep < 1e-6 { TAU } else { sweep })
}

pub(super) fn circle_axes(radius: f64) -> [Xy; 2] {
    [xy(radius, 0.0), xy(0.0, radius)]
}

fn sweep_out(centre: Xy, [major, minor]: [Xy; 2], from: f64, sweep: f64) -> Vec<Xy> {
    let count = chords(sweep);
    let on_circle = (0..=count).map(|i| direction(from + sweep * i as f64 / count as f64));
    on_circle.map(|p| centre + major * p.x + minor * p.y).collect()
}

/// A point of a polyline, and the tangent of a quarter of the arc that leaves it.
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
        if bulge.is_nan() || (bulge.abs() > STRAIGHT_BULGE && a != b) {
            let centre = a.lerp(b, 0.5) + (b - a).left() * ((1.0 / bulge - bulge) / 4.0);
            let axes = [a - centre, (a - centre).left()];
            points.extend(sweep_out(centre, axes, 0.0, 4.0 * bulge.atan()).into_iter().skip(1));
            points.pop_if(|end| !end.x.is_nan());
        }
        points.push(b);
    }
    points
}
