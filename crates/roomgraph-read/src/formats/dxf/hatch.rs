//! Reads the boundary paths of a hatch, and groups them into patches with islands.

use super::curves::{circle_axes, ellipse, polyline, spline, vertices};
use super::records::{Group, Groups, Record, before, runs};
use super::transform::is_in_range;
use crate::plan::nested_rings;
use roomgraph_geometry::{Vector, Xy};

/// The flags of a path.
const POLYLINE: i64 = 2;
const TEXT_BOX: i64 = 8;

/// The style that fills over islands.
const IGNORE_ISLANDS: i64 = 2;

/// Each patch as its exterior ring and then its holes, in object coordinates.
pub(super) fn patches(record: &Record) -> Result<Vec<Vec<Vec<Xy>>>, String> {
    // The pattern and the seed points follow the style, and use the same codes as the paths.
    let paths = runs(before(before(&record.groups, 75), 98), 92);
    let rings = paths.filter(|path| path.integer(92) & TEXT_BOX == 0).map(ring);
    let rings: Vec<Vec<Xy>> = rings.collect::<Result<_, _>>()?;
    if !rings.iter().flatten().all(|&point| is_in_range(point)) {
        return Ok(vec![rings]);
    }
    let mut patches = nested_rings(rings);
    if record.integer(75) == IGNORE_ISLANDS {
        patches.iter_mut().for_each(|rings| rings.truncate(1));
    }
    Ok(patches)
}

fn ring(path: &[Group]) -> Result<Vec<Xy>, String> {
    if path.integer(92) & POLYLINE != 0 {
        return Ok(polyline(&vertices(path), true));
    }
    let mut ring: Vec<Xy> = Vec::new();
    for (i, groups) in runs(path, 72).enumerate() {
        let mut edge = edge(groups)?;
        // Some programs write edges against the direction of their path.
        let gap = |end: Option<&Xy>, edge: &[Xy]| {
            let distance = |other: Option<&Xy>| Some(end?.distance(*other?));
            [edge.first(), edge.last()].map(|other| distance(other).unwrap_or(0.0))
        };
        let nearer = |[first, last]: [f64; 2]| first.min(last);
        if i == 1 && 2.0 * nearer(gap(ring.first(), &edge)) < nearer(gap(ring.last(), &edge)) {
            ring.reverse();
        }
        let [first, last] = gap(ring.last(), &edge);
        if 2.0 * last < first {
            edge.reverse();
        }
        ring.extend(edge);
    }
    ring.extend(ring.first().copied());
    Ok(ring)
}

fn edge(groups: &[Group]) -> Result<Vec<Xy>, String> {
    // The angles of a clockwise edge are measured clockwise.
    let sense = if groups.number_or(73, 1.0) == 0.0 { -1.0 } else { 1.0 };
    let [from, to] = [50, 51].map(|code| groups.number_or(code, 0.0).to_radians());
    let size = groups.number_or(40, 1.0);
    match groups.integer(72) {
        1 => Ok(vec![groups.point(10), groups.point(11)]),
        2 => {
            let [x, y] = circle_axes(size);
            Ok(ellipse(groups.point(10), [x, y * sense], from, to))
        }
        3 => {
            // Unlike an ellipse entity, an edge states true angles and not parameters.
            let [from, to] = [from, to].map(|angle| (angle.sin() / size).atan2(angle.cos()));
            let major = groups.point(11);
            Ok(ellipse(groups.point(10), [major, major.left() * (size * sense)], from, to))
        }
        4 => spline(groups, [94, 42], false),
        other => Err(format!("its boundary has an edge of the unknown type {other}")),
    }
}
