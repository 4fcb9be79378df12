//! The geometry in a `.shp` file. Each record is parsed by itself, so a damaged one costs no other.

use crate::file::text::TextFile;
use crate::plan::nested_rings;
use roomgraph_geometry::{Xy, xy};
use roomgraph_model::{Error, Geometry, Place};
use shapefile::record::traits::HasXY;
use shapefile::{PolygonRing, ReadableShape, Shape as Stored};
use std::io::Cursor;

const HEADER: usize = 100;

/// A shape or what is wrong with it, and its lowest height if it has heights.
type Shape = (Result<Geometry, String>, Option<f64>);

pub(super) fn read(file: &TextFile) -> Result<Vec<Shape>, Error> {
    let bytes = file.bytes()?;
    // Lengths are counted in pairs of bytes.
    let length = |bytes: &[u8], at: usize| {
        Some(2 * u32::from_be_bytes(*bytes.get(at..)?.first_chunk()?) as usize)
    };
    let end =
        length(&bytes, 24).filter(|&end| end >= HEADER).unwrap_or(usize::MAX).min(bytes.len());
    let mut rest = bytes
        .get(HEADER..end)
        .ok_or_else(|| file.error("the file is truncated: it ends in its header"))?;
    let mut shapes = Vec::new();
    while !rest.is_empty() {
        let parts = length(rest, 4).and_then(|size| rest.get(8..)?.split_at_checked(size));
        let cause = "the file is truncated: it ends within a shape";
        let truncated = || Error::in_file(&file.name, Place::Feature(shapes.len()), cause);
        let (content, after) = parts.ok_or_else(truncated)?;
        shapes.push(shape(content).unwrap_or((Err("its record is damaged".to_owned()), None)));
        rest = after;
    }
    Ok(shapes)
}

fn shape(content: &[u8]) -> Option<Shape> {
    let stored =
        Stored::read_from(&mut Cursor::new(content), content.len().try_into().ok()?).ok()?;
    let lowest = match &stored {
        Stored::PointZ(point) => Some(point.z),
        Stored::MultipointZ(shape) => Some(shape.bbox().min.z),
        Stored::PolylineZ(shape) => Some(shape.bbox().min.z),
        Stored::PolygonZ(shape) => Some(shape.bbox().min.z),
        _ => None,
    };
    let geometry = match stored {
        Stored::NullShape => Err("it has no geometry".to_owned()),
        Stored::Point(point) => Ok(Geometry::Points(points(&[point]))),
        Stored::PointM(point) => Ok(Geometry::Points(points(&[point]))),
        Stored::PointZ(point) => Ok(Geometry::Points(points(&[point]))),
        Stored::Multipoint(shape) => Ok(Geometry::Points(points(shape.points()))),
        Stored::MultipointM(shape) => Ok(Geometry::Points(points(shape.points()))),
        Stored::MultipointZ(shape) => Ok(Geometry::Points(points(shape.points()))),
        Stored::Polyline(shape) => lines(shape.parts()),
        Stored::PolylineM(shape) => lines(shape.parts()),
        Stored::PolylineZ(shape) => lines(shape.parts()),
        Stored::Polygon(shape) => polygons(shape.rings()),
        Stored::PolygonM(shape) => polygons(shape.rings()),
        Stored::PolygonZ(shape) => polygons(shape.rings()),
        Stored::Multipatch(_) => {
            Err("it is a MultiPatch, which is not read; export its footprint".to_owned())
        }
    };
    // The format marks "no data" by a huge number.
    Some((geometry, lowest.filter(|z| z.abs() < 1e30)))
}

fn points(points: &[impl HasXY]) -> Vec<Xy> {
    points.iter().map(|point| xy(point.x(), point.y())).collect()
}

fn lines(parts: &[Vec<impl HasXY>]) -> Result<Geometry, String> {
    not_empty(parts.iter().map(|part| points(part)).collect()).map(Geometry::Lines)
}

/// Holes are identified by containment, since many writers ignore the winding that the format requires.
fn polygons(rings: &[PolygonRing<impl HasXY>]) -> Result<Geometry, String> {
    let rings = not_empty(rings.iter().map(|ring| points(ring.points())).collect())?;
    Ok(Geometry::Polygons(nested_rings(rings)))
}

fn not_empty(parts: Vec<Vec<Xy>>) -> Result<Vec<Vec<Xy>>, String> {
    if parts.iter().all(Vec::is_empty) { Err("it has no points".to_owned()) } else { Ok(parts) }
}
