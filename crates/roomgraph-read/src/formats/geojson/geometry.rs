//! Reads GeoJSON geometry objects.

use crate::limits::MAX_NESTING;
use crate::syntax::json::{Object, parse, plain};
use itertools::concat;
use roomgraph_geometry::{Xy, xy};
use roomgraph_model::Geometry;
use serde::Deserialize;
use serde::de::IgnoredAny;

/// A geometry object with exactly the members `type` and `coordinates`.
#[derive(Deserialize)]
#[serde(tag = "type", content = "coordinates", deny_unknown_fields)]
pub(super) enum Coordinates {
    Point(Position),
    MultiPoint(Vec<Position>),
    LineString(Vec<Position>),
    MultiLineString(Vec<Vec<Position>>),
    Polygon(Vec<Vec<Position>>),
    MultiPolygon(Vec<Vec<Vec<Position>>>),
}

/// x, y, and optionally a height and a measure.
#[derive(Deserialize)]
#[serde(expecting = "a position of two or three numbers")]
pub(super) struct Position(f64, f64, #[serde(default)] Option<f64>, #[serde(default)] IgnoredAny);

impl Coordinates {
    /// The geometry in plan. `z` is lowered to the lowest height in the coordinates.
    pub fn to_geometry(&self, z: &mut Option<f64>) -> Geometry {
        let mut point = |&Position(x, y, height, _): &Position| {
            *z = z.iter().copied().chain(height).reduce(f64::min);
            xy(x, y)
        };
        let mut line = |line: &Vec<Position>| -> Vec<Xy> { line.iter().map(&mut point).collect() };
        let mut lines = |lines: &Vec<Vec<Position>>| lines.iter().map(&mut line).collect();
        match self {
            Self::Point(position) => Geometry::Points(vec![point(position)]),
            Self::MultiPoint(points) => Geometry::Points(line(points)),
            Self::LineString(points) => Geometry::Lines(vec![line(points)]),
            Self::MultiLineString(all) => Geometry::Lines(lines(all)),
            Self::Polygon(rings) => Geometry::Polygons(vec![lines(rings)]),
            Self::MultiPolygon(all) => Geometry::Polygons(all.iter().map(lines).collect()),
        }
    }
}

/// Reads any geometry object, with names in any letter case. `z` is lowered to its lowest height.
pub(super) fn geometry(
    object: &Object,
    z: &mut Option<f64>,
    nesting: usize,
) -> Result<Geometry, String> {
    if let Some(members) = object.get("geometries").filter(|_| nesting < MAX_NESTING) {
        let members = parse::<Vec<Object>>(members).map_err(|error| plain(&error))?;
        let parts = members.iter().map(|member| geometry(member, z, nesting + 1));
        let parts = parts.collect::<Result<Vec<_>, _>>()?;
        return parts.into_iter().reduce(joined).ok_or("its collection is empty".to_owned());
    }
    let raw = object.get("coordinates").ok_or("it has no coordinates")?;
    let name = object.string("type").to_lowercase();
    let coordinates = match name.as_str() {
        "point" => parse(raw).map(Coordinates::Point),
        "multipoint" => parse(raw).map(Coordinates::MultiPoint),
        "linestring" => parse(raw).map(Coordinates::LineString),
        "multilinestring" => parse(raw).map(Coordinates::MultiLineString),
        "polygon" => parse(raw).map(Coordinates::Polygon),
        "multipolygon" => parse(raw).map(Coordinates::MultiPolygon),
        _ => return Err(format!("its geometry has the unknown type {name:?}")),
    };
    let fault = |error| format!("its coordinates are not those of a {name}: {}", plain(&error));
    Ok(coordinates.map_err(fault)?.to_geometry(z))
}

/// Of a mixed collection, only the parts of the highest dimension are kept.
fn joined(a: Geometry, b: Geometry) -> Geometry {
    match (a, b) {
        (Geometry::Polygons(a), Geometry::Polygons(b)) => Geometry::Polygons(concat([a, b])),
        (Geometry::Lines(a), Geometry::Lines(b)) => Geometry::Lines(concat([a, b])),
        (Geometry::Points(a), Geometry::Points(b)) => Geometry::Points(concat([a, b])),
        (kept @ Geometry::Polygons(_), _) | (kept, Geometry::Points(_)) | (_, kept) => kept,
    }
}
