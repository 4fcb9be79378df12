//! Reads a geometry of RFC 7946, and tests it for validity as Simple Features defines that.
//!
//! Intersections are found with exact predicates, on the longitudes and latitudes as written.

use geo::coordinate_position::{CoordPos, coord_pos_relative_to_ring};
use geo::line_intersection::{LineIntersection, line_intersection};
use geo::{Line, LineString};
use itertools::Itertools;
use petgraph::unionfind::UnionFind;
use roomgraph_geometry::crs::METRES_PER_DEGREE;
use roomgraph_geometry::primitives::polygon::ring_area;
use roomgraph_geometry::primitives::vector::legs;
use roomgraph_geometry::tolerance::NEGLIGIBLE;
use roomgraph_geometry::{Bounds, BoxIndex, Segment, Xy, xy};
use serde_json::Value;
use std::collections::BTreeMap;

/// The parts of a geometry, in degrees.
#[derive(Default)]
pub(super) struct Parts {
    pub points: Vec<Xy>,
    pub lines: Vec<Vec<Xy>>,
    /// The closed rings of each, the shell first.
    pub polygons: Vec<Vec<Vec<Xy>>>,
}

/// What is wrong with a geometry, and where.
pub(super) type Invalid = (String, Option<Xy>);

fn invalid<T>(what: &str, at: Xy) -> Result<T, Invalid> {
    Err((format!("has {what}"), Some(at)))
}

/// Whether it has no coordinates, which RFC 7946 allows a reader to treat as null.
pub(super) fn is_empty(geometry: &Value) -> bool {
    geometry.is_null() || geometry["coordinates"].as_array().is_some_and(Vec::is_empty)
}

pub(super) fn read(geometry: &Value) -> Result<Parts, Invalid> {
    let mut parts = Parts::default();
    if is_empty(geometry) {
        return Ok(parts);
    }
    let coordinates = &geometry["coordinates"];
    match geometry["type"].as_str().unwrap_or_default() {
        "Point" => parts.points.push(position(coordinates)?),
        "MultiPoint" => parts.points = list(coordinates, position)?,
        "LineString" => parts.lines.push(line(coordinates)?),
        "MultiLineString" => parts.lines = list(coordinates, line)?,
        "Polygon" => parts.polygons.push(polygon(coordinates)?),
        "MultiPolygon" => parts.polygons = list(coordinates, polygon)?,
        "GeometryCollection" => {
            for member in list(&geometry["geometries"], read)? {
                parts.points.extend(member.points);
                parts.lines.extend(member.lines);
                parts.polygons.extend(member.polygons);
            }
            return Ok(parts);
        }
        _ => return Err((format!("has a geometry of the type {}", geometry["type"]), None)),
    }
    topology(&parts.polygons).map(|()| parts)
}

pub(super) fn position(value: &Value) -> Result<Xy, Invalid> {
    let numbers = value.as_array().and_then(|all| all.iter().map(Value::as_f64).collect());
    match Option::<Vec<f64>>::as_deref(&numbers) {
        Some(&[x, y, ..]) if x.abs() <= 180.0 && y.abs() <= 90.0 => Ok(xy(x, y)),
        _ => Err((format!("has the position {value}, which is no longitude and latitude"), None)),
    }
}

fn list<T>(value: &Value, read: fn(&Value) -> Result<T, Invalid>) -> Result<Vec<T>, Invalid> {
    let members = value.as_array();
    let members = members.ok_or_else(|| (format!("has {value} where a list belongs"), None))?;
    members.iter().map(read).collect()
}

fn line(positions: &Value) -> Result<Vec<Xy>, Invalid> {
    let line = list(positions, position)?;
    if line.len() < 2 {
        return Err(("has a line or ring of under 2 positions".to_owned(), None));
    }
    let repeated = legs(&line).find(|leg| leg.a == leg.b);
    repeated.map_or(Ok(line), |leg| invalid("a repeated vertex", leg.a))
}

fn polygon(rings: &Value) -> Result<Vec<Vec<Xy>>, Invalid> {
    let rings = list(rings, line)?;
    if rings.is_empty() {
        return Err(("has a polygon with no ring".to_owned(), None));
    }
    for ring in &rings {
        if ring.first() != ring.last() {
            return invalid("a ring that is not closed", ring[0]);
        }
        if ring.len() < 4 {
            return invalid("a ring of under 4 positions", ring[0]);
        }
    }
    Ok(rings)
}

struct Ring {
    polygon: usize,
    /// The position of its polygon's shell among all rings.
    shell: usize,
    line: LineString,
}

/// A point on a side of a ring, at which another ring touches it.
struct Touch {
    ring: usize,
    side: usize,
    at: Xy,
}

fn topology(polygons: &[Vec<Vec<Xy>>]) -> Result<(), Invalid> {
    let mut rings = Vec::new();
    for (polygon, lines) in polygons.iter().enumerate() {
        let shell = rings.len();
        rings.extend(lines.iter().map(|line| Ring { polygon, shell, line: line.clone().into() }));
    }
    let touches = touches(&rings)?;
    for Ring { line: LineString(points), .. } in &rings {
        // Points that are collinear as decimals need not be so as binary numbers.
        let local = points.iter().map(|&at| (at - points[0]) * METRES_PER_DEGREE).collect_vec();
        let perimeter: f64 = legs(&local).map(Segment::length).sum();
        if ring_area(&local).abs() <= NEGLIGIBLE * perimeter {
            return invalid("a ring without area", points[0]);
        }
    }
    nesting(&rings, &touches)?;
    connectedness(&rings, &touches)
}

/// A ring must not meet itself, and may meet another only at single points.
fn touches(rings: &[Ring]) -> Result<Vec<Touch>, Invalid> {
    let sides = rings.iter().enumerate().flat_map(|(i, ring)| {
        ring.line.lines().enumerate().map(move |(rank, side)| (i, rank, side))
    });
    let sides = sides.collect_vec();
    let bounds = |side: Line| Bounds::flat([side.start, side.end]);
    let index = BoxIndex::new(sides.iter().map(|&(_, _, side)| bounds(side)));
    let mut touches = Vec::new();
    for (i, &(ring, rank, side)) in sides.iter().enumerate() {
        for j in index.intersecting(bounds(side)).into_iter().filter(|&j| j > i) {
            let (other_ring, other_rank, other) = sides[j];
            let (at, is_touch) = match line_intersection(side, other) {
                None => continue,
                Some(LineIntersection::SinglePoint { intersection, is_proper }) => {
                    (intersection, !is_proper)
                }
                Some(LineIntersection::Collinear { intersection }) => {
                    (intersection.start, intersection.start == intersection.end)
                }
            };
            if ring == other_ring {
                let is_next = j == i + 1 || j - i + 2 == rings[ring].line.0.len();
                if !(is_next && is_touch) {
                    return invalid("a ring that crosses or touches itself", at);
                }
            } else if is_touch {
                touches.push(Touch { ring, side: rank, at });
                touches.push(Touch { ring: other_ring, side: other_rank, at });
            } else {
                return invalid("rings that cross or share an edge", at);
            }
        }
    }
    Ok(touches)
}

/// A hole must lie in its shell and in no other hole, and a polygon in no other polygon.
fn nesting(rings: &[Ring], touches: &[Touch]) -> Result<(), Invalid> {
    // A ring can pass from one side of another to the other side only where they touch.
    let mut cuts = BTreeMap::from_iter((0..rings.len()).map(|ring| ((ring, 0), Vec::new())));
    for touch in touches {
        cuts.entry((touch.ring, touch.side)).or_default().push(touch.at);
    }
    let index = BoxIndex::new(rings.iter().map(|ring| Bounds::flat(ring.line.0.iter().copied())));
    for ((i, side), mut points) in cuts {
        let ring = &rings[i];
        points.extend(&ring.line.0[side..side + 2]);
        points.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
        points.dedup();
        for at in legs(&points).map(Segment::middle) {
            let mut around = index.intersecting(Bounds::flat([at]));
            around.retain(|&j| {
                j != i && coord_pos_relative_to_ring(at, &rings[j].line) == CoordPos::Inside
            });
            if i != ring.shell && !around.contains(&ring.shell) {
                return invalid("a hole outside its shell", at);
            }
            for group in around.chunk_by(|&a, &b| rings[a].polygon == rings[b].polygon) {
                let shell = rings[group[0]].shell;
                match (shell == ring.shell, group == [shell]) {
                    (true, _) if i == shell => return invalid("a hole outside its shell", at),
                    (true, false) => return invalid("a hole within a hole", at),
                    (false, true) => return invalid("polygons that overlap", at),
                    _ => {}
                }
            }
        }
    }
    Ok(())
}

/// The rings of a polygon must not touch in a cycle, which would cut its interior in two.
fn connectedness(rings: &[Ring], touches: &[Touch]) -> Result<(), Invalid> {
    let mut joined = UnionFind::new(rings.len());
    let mut first_at = BTreeMap::new();
    let point = |touch: &Touch| [touch.at.x, touch.at.y].map(|value| (value + 0.0).to_bits());
    for touch in touches.iter().unique_by(|touch| (touch.ring, point(touch))) {
        let first =
            *first_at.entry((rings[touch.ring].polygon, point(touch))).or_insert(touch.ring);
        if first != touch.ring && !joined.union(first, touch.ring) {
            return invalid("holes that cut its interior in two", touch.at);
        }
    }
    Ok(())
}
