//! The lines that each type of entity draws.

use super::curves::{circle_axes, ellipse, polyline, spline, vertex, vertices};
use super::document::Entity;
use super::hatch;
use super::records::{Group, Groups, Record, runs};
use super::transform::{MAX_COORDINATE, Transform, is_in_range, normal};
use crate::limits::MAX_FEATURE_VERTICES;
use roomgraph_geometry::{Segment, Vector, Xy};

/// The flags of a polyline, and of a vertex that only steers a smoothed one.
const CLOSED: i64 = 1;
const IN_SPACE: i64 = 8;
const MESH: i64 = 16 | 64;
const FRAME_VERTEX: i64 = 16;

/// A line, or a ring and then its holes.
pub(super) type Lines = Vec<Vec<Xy>>;

/// The figures of an entity in the plan, or what is wrong with it. None if its type is not read.
pub(super) fn figures(entity: Entity, to_plan: Transform) -> Option<Result<Vec<Lines>, String>> {
    let record = entity.record;
    let (flags, object) = (record.integer(70), Transform::of_object(record));
    let one = |line: Vec<Xy>| Ok(vec![vec![line]]);
    let (figures, to_world) = match record.kind {
        "LINE" => (one(vec![record.point(10), record.point(11)]), Transform::NONE),
        "LWPOLYLINE" => (one(polyline(&vertices(&record.groups), flags & CLOSED != 0)), object),
        "POLYLINE" if flags & MESH == 0 => {
            let drawn = entity.parts.iter().filter(|part| part.integer(70) & FRAME_VERTEX == 0);
            let vertices: Vec<_> = drawn.map(|part| vertex(&part.groups)).collect();
            let to_world = if flags & IN_SPACE != 0 { Transform::NONE } else { object };
            (one(polyline(&vertices, flags & CLOSED != 0)), to_world)
        }
        "ARC" | "CIRCLE" => {
            let [from, to] = [50, 51].map(|code| record.number_or(code, 0.0).to_radians());
            let axes = circle_axes(record.number_or(40, 0.0));
            (one(ellipse(record.point(10), axes, from, to)), object)
        }
        "ELLIPSE" => {
            let major = record.point(11).at(record.number_or(31, 0.0));
            let minor = normal(record).cross(major) * record.number_or(40, 1.0);
            let [from, to] = [41, 42].map(|code| record.number_or(code, 0.0));
            (one(ellipse(record.point(10), [major.xy(), minor.xy()], from, to)), Transform::NONE)
        }
        "SPLINE" => {
            (spline(&record.groups, [71, 41], flags & CLOSED != 0).and_then(one), Transform::NONE)
        }
        "SOLID" | "TRACE" => {
            let corners = [10, 11, 13, 12, 10].into_iter().filter(|&c| record.text(c).is_some());
            (one(corners.map(|code| record.point(code)).collect()), object)
        }
        "HATCH" => (hatch::patches(record), object),
        "MLINE" => (Ok(multiline(record)), Transform::NONE),
        _ => return None,
    };
    Some(figures.and_then(|figures| place(figures, to_world.then(to_plan))))
}

/// The width of a polyline, or of its narrowest part. An arrow tapers to none.
pub(super) fn width(Entity { record, parts }: Entity) -> f64 {
    // The widths of the entity apply where a vertex has none.
    let (mut vertices, defaults): (Vec<&[Group]>, _) = match record.kind {
        "LWPOLYLINE" => (runs(&record.groups, 10).collect(), [43, 43]),
        "POLYLINE" => (parts.iter().map(|part| &part.groups[..]).collect(), [40, 41]),
        _ => return 0.0,
    };
    if record.integer(70) & CLOSED == 0 {
        vertices.pop();
    }
    let [start, end] = defaults.map(|code| record.number_or(code, 0.0));
    let narrowest = |vertex: &[Group]| match [40, 41].map(|code| vertex.number_or(code, 0.0)) {
        [0.0, 0.0] => start.min(end),
        [start, end] => start.min(end),
    };
    let width = vertices.into_iter().map(narrowest).reduce(f64::min);
    width.filter(|width| (0.0..MAX_COORDINATE).contains(width)).unwrap_or(0.0)
}

fn place(mut figures: Vec<Lines>, transform: Transform) -> Result<Vec<Lines>, String> {
    if figures.iter().flatten().map(Vec::len).sum::<usize>() > MAX_FEATURE_VERTICES {
        return Err(format!("it has over {MAX_FEATURE_VERTICES} vertices"));
    }
    for line in figures.iter_mut().flatten() {
        line.iter_mut().for_each(|point| *point = transform.apply(*point));
        if !line.iter().all(|&point| is_in_range(point)) {
            return Err(format!("a coordinate is no number, or beyond {MAX_COORDINATE:e}"));
        }
        line.dedup();
    }
    Ok(figures)
}

/// The parallel lines of a multiline, in pieces where they are cut. For each line, a vertex states how
/// far along its mitre the line passes, and then the distances at which it starts, stops and resumes.
fn multiline(record: &Record) -> Vec<Lines> {
    let mut paths: Vec<Vec<(Xy, Vec<f64>)>> = Vec::new();
    for vertex in runs(&record.groups, 11) {
        for (i, element) in runs(vertex, 74).enumerate() {
            let point = vertex.point(11) + vertex.point(13) * element.number_or(41, 0.0);
            paths.resize(paths.len().max(i + 1), Vec::new());
            paths[i].push((point, element.numbers(41).into_iter().skip(1).collect()));
        }
    }
    let mut figures = Vec::new();
    for path in paths {
        let ends = path.iter().skip(1).chain(path.first().filter(|_| record.integer(71) & 2 != 0));
        let mut pieces = Lines::new();
        for ((from, distances), (to, _)) in path.iter().zip(ends) {
            let leg = Segment::new(*from, *to);
            let at = |&distance: &f64| if distance == 0.0 { leg.a } else { leg.along(distance) };
            let mut stops = Vec::from_iter(distances.iter().map(at));
            stops.extend(stops.is_empty().then_some(leg.a));
            for span in stops.chunks(2) {
                let (start, end) = (span[0], *span.get(1).unwrap_or(&leg.b));
                match pieces.last_mut().filter(|piece| piece.last() == Some(&start)) {
                    Some(piece) => piece.push(end),
                    None => pieces.push(vec![start, end]),
                }
            }
        }
        figures.extend(pieces.into_iter().map(|piece| vec![piece]));
    }
    figures
}
