//! The lines that each type of entity draws.

use super::curves::{circle_axes, ellipse, polyline, spline, vertex, vertices};
use super::document::Entity;
use super::hatch;
use super::records::{Groups, Record, runs};
use super::transform::{MAX_COORDINATE, Transform, is_in_range, normal};
use crate::limits::MAX_FEATURE_VERTICES;
use roomgraph_geometry::{Vector, Xy};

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
    let of_entity = [40, 41, 43].into_iter().flat_map(|code| record.all(code));
    let of_vertices = parts.iter().flat_map(|part| part.all(40).chain(part.all(41)));
    let widths = of_entity.chain(of_vertices).filter_map(|value| value.trim().parse::<f64>().ok());
    let width = widths.reduce(f64::min).filter(|width| (0.0..MAX_COORDINATE).contains(width));
    width.filter(|_| record.kind.ends_with("POLYLINE")).unwrap_or(0.0)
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

/// The parallel lines of a multiline. Each vertex states how far along its mitre each one lies.
fn multiline(record: &Record) -> Vec<Lines> {
    let mut lines: Lines = Vec::new();
    for vertex in runs(&record.groups, 11) {
        let (at, mitre) = (vertex.point(11), vertex.point(13));
        for (i, element) in runs(vertex, 74).enumerate() {
            lines.resize(lines.len().max(i + 1), Vec::new());
            lines[i].push(at + mitre * element.number_or(41, 0.0));
        }
    }
    if record.integer(71) & 2 != 0 {
        lines.iter_mut().for_each(|line| line.extend(line.first().copied()));
    }
    lines.into_iter().map(|line| vec![line]).collect()
}
