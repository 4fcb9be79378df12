//! Computes the walking line of a 3D flight, through the centre of each tread and landing.

use crate::recognise::Flight;
use itertools::Itertools;
use roomgraph_geometry::primitives::vector::{generalised, plan_length};
use roomgraph_geometry::{Face, Vector, Xy, Xyz};
use roomgraph_model::CellKind;

/// Faces whose heights differ by less than this (m) are one tread.
const ONE_TREAD: f64 = 0.05;

/// A tread has at least this area (m²). A baluster or a handrail has less.
const LEAST_TREAD: f64 = 0.08;

/// A face that is steeper than this cosine is walked on by nobody.
const STEEPEST: f64 = 0.65;

/// The line strays no further (m) from the middles than this.
const SLACK: f64 = 0.15;

/// It must climb to within this (m) of both floors, and have a run of between so many times its rise.
const SHORTFALL: f64 = 0.5;
const RUNS: std::ops::Range<f64> = 0.6..25.0;

/// From the lower floor to the upper; nothing if the body shows no such way.
pub(super) fn between(flight: &Flight, [low, high]: [f64; 2]) -> Option<Vec<Xyz>> {
    let is_there = |z: f64| (low - ONE_TREAD..=high + ONE_TREAD).contains(&z);
    let mut points = [treads, slopes].into_iter().find_map(|find| {
        let mut points = find(&flight.faces);
        points.retain(|(point, _)| is_there(point.z));
        points.sort_by(|a, b| a.0.z.total_cmp(&b.0.z));
        let steps = points.chunk_by(|a, b| b.0.z - a.0.z < ONE_TREAD).filter_map(middle);
        let line = Vec::from_iter(steps);
        (line.first()?.z < low + SHORTFALL && line.last()?.z > high - SHORTFALL).then_some(line)
    })?;
    let last = points.len() - 1;
    (points[0].z, points[last].z) = (low, high);
    let line = generalised(&points, SLACK);
    (flight.kind != CellKind::Elevator && RUNS.contains(&(plan_length(&line) / (high - low))))
        .then_some(line)
}

fn middle(parts: &[(Xyz, f64)]) -> Option<Xyz> {
    let area: f64 = parts.iter().map(|(_, area)| area).sum();
    let sum = parts.iter().fold(Xy::zero(), |sum, (point, area)| sum + point.xy() * *area);
    (area >= LEAST_TREAD).then(|| (sum / area).at(parts[0].0.z))
}

/// The level faces that look up, each with its area. Where the winding tells nothing, all of them.
fn treads(faces: &[Face]) -> Vec<(Xyz, f64)> {
    let level = faces.iter().filter(|face| face.heights().1 - face.heights().0 < ONE_TREAD / 2.0);
    let level = Vec::from_iter(level.map(|face| (face.middle(), face.area_vector().z)));
    let count = |sign: f64| level.iter().filter(|(_, area)| area * sign > 0.0).count();
    let sign = if 2 * count(1.0) >= count(-1.0) { 1.0 } else { -1.0 };
    let treads = level.iter().map(|&(at, area)| (at, area * sign));
    let treads = Vec::from_iter(treads.filter(|(_, area)| *area > 0.0));
    // A ramp has only its landings.
    if treads.len() < 5 { Vec::new() } else { treads }
}

/// The corners of the sloping faces that look up, all with one weight.
fn slopes(faces: &[Face]) -> Vec<(Xyz, f64)> {
    let is_walked = |face: &&Face| {
        let (normal, (low, high)) = (face.area_vector(), face.heights());
        normal.z > STEEPEST * normal.length() && high - low > ONE_TREAD
    };
    let corners = faces.iter().filter(is_walked).flat_map(Face::exterior);
    let corners = corners.sorted_by_key(|corner| corner.to_array().map(f64::to_bits));
    corners.dedup().map(|&corner| (corner, LEAST_TREAD)).collect()
}
