//! The geometry in a `.shp` file.

use crate::plan::nested;
use crate::text::TextFile;
use roomgraph_geometry::{Xy, xy};
use roomgraph_model::{Error, Geometry, Place};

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
        let truncated = || {
            Error::in_file(
                &file.name,
                Place::Feature(shapes.len()),
                "the file is truncated: it ends within a shape",
            )
        };
        let (content, after) = parts.ok_or_else(truncated)?;
        shapes.push(shape(content).unwrap_or((Err("its record is damaged".to_owned()), None)));
        rest = after;
    }
    Ok(shapes)
}

fn shape(content: &[u8]) -> Option<Shape> {
    let integer = |at: usize| Some(u32::from_le_bytes(*content.get(at..)?.first_chunk()?) as usize);
    let real = |at: usize| Some(f64::from_le_bytes(*content.get(at..)?.first_chunk()?));
    let points = |at: usize, count: usize| {
        (0..count)
            .map(|i| Some(xy(real(at + 16 * i)?, real(at + 16 * i + 8)?)))
            .collect::<Option<Vec<Xy>>>()
    };
    let kind = integer(0)?;
    // Ten more is the same shape with heights, and twenty more the same with measures.
    let height = |at: usize| real(at).filter(|z| kind / 10 == 1 && z.abs() < 1e30);
    Some(match kind {
        0 => (Err("it has no geometry".to_owned()), None),
        1 | 11 | 21 => (Ok(Geometry::Points(points(4, 1)?)), height(20)),
        8 | 18 | 28 => {
            (Ok(Geometry::Points(points(40, integer(36)?)?)), height(40 + 16 * integer(36)?))
        }
        3 | 13 | 23 | 5 | 15 | 25 => {
            let (parts, count) = (integer(36)?, integer(40)?);
            let starts: Vec<usize> = (0..parts)
                .map(|i| integer(44 + 4 * i))
                .chain([Some(count)])
                .collect::<Option<_>>()?;
            let all = points(44 + 4 * parts, count)?;
            let lines = starts.windows(2).map(|ends| Some(all.get(ends[0]..ends[1])?.to_vec()));
            let lines: Vec<Vec<Xy>> = lines.collect::<Option<_>>()?;
            let geometry = match kind % 10 {
                _ if all.is_empty() => Err("it has no points".to_owned()),
                3 => Ok(Geometry::Lines(lines)),
                _ => Ok(nested(lines)),
            };
            (geometry, height(44 + 4 * parts + 16 * count))
        }
        31 => (Err("it is a MultiPatch, which is not read; export its footprint".to_owned()), None),
        _ => return None,
    })
}
