//! Collects the events of `geozero`'s WKT and WKB parsers into a [`Geometry`].

use crate::limits::MAX_NESTING;
use geozero::GeomProcessor;
use geozero::error::{GeozeroError, Result};
use roomgraph_geometry::primitives::curves::circular_string;
use roomgraph_geometry::{Xy, xy};
use roomgraph_model::Geometry;
use std::mem::take;

/// The angle (radians) that one chord of an arc spans: 5 degrees.
const ARC_STEP: f64 = 0.087;

pub(super) const TOO_DEEP: &str = "its collections are nested too deeply";

/// A geometry in plan, with the height and the coordinate system that came with it.
pub(crate) struct Parsed {
    pub geometry: Geometry,
    /// The lowest height in the coordinates.
    pub z: Option<f64>,
    pub srid: Option<u32>,
}

#[derive(Default)]
pub(super) struct Builder {
    pub srid: Option<u32>,
    z: Option<f64>,
    /// The coordinates of the point or curve that is being read.
    current: Vec<Xy>,
    points: Vec<Xy>,
    lines: Vec<Vec<Xy>>,
    polygons: Vec<Vec<Vec<Xy>>>,
    /// Where the rings of the open polygon and the parts of the open compound curve start in `lines`.
    first_ring: usize,
    first_part: usize,
    depth: usize,
}

impl Builder {
    /// Of a mixed collection, only the parts of the highest dimension are kept.
    pub fn finish(mut self) -> Option<Parsed> {
        self.polygons.retain(|rings| rings.iter().any(|ring| !ring.is_empty()));
        self.lines.retain(|line| !line.is_empty());
        // WKB writes an empty point as NaN.
        self.points.retain(|point| !point.x.is_nan());
        let geometry = match () {
            () if !self.polygons.is_empty() => Geometry::Polygons(self.polygons),
            () if !self.lines.is_empty() => Geometry::Lines(self.lines),
            () if !self.points.is_empty() => Geometry::Points(self.points),
            () => return None,
        };
        Some(Parsed { geometry, z: self.z, srid: self.srid })
    }
}

impl GeomProcessor for Builder {
    fn multi_dim(&self) -> bool {
        true
    }

    fn srid(&mut self, srid: Option<i32>) -> Result<()> {
        self.srid = srid.and_then(|srid| srid.try_into().ok());
        Ok(())
    }

    fn coordinate(
        &mut self,
        x: f64,
        y: f64,
        z: Option<f64>,
        _: Option<f64>,
        _: Option<f64>,
        _: Option<u64>,
        _: usize,
    ) -> Result<()> {
        self.z = z.filter(|z| z.is_finite()).into_iter().chain(self.z).reduce(f64::min);
        self.current.push(xy(x, y));
        Ok(())
    }

    fn empty_point(&mut self, _: usize) -> Result<()> {
        Ok(())
    }

    fn point_end(&mut self, _: usize) -> Result<()> {
        self.points.append(&mut self.current);
        Ok(())
    }

    fn multipoint_end(&mut self, index: usize) -> Result<()> {
        self.point_end(index)
    }

    fn linestring_end(&mut self, _: bool, _: usize) -> Result<()> {
        self.lines.push(take(&mut self.current));
        Ok(())
    }

    fn circularstring_end(&mut self, _: usize) -> Result<()> {
        self.lines.push(circular_string(&take(&mut self.current), ARC_STEP));
        Ok(())
    }

    fn compoundcurve_begin(&mut self, _: usize, _: usize) -> Result<()> {
        self.first_part = self.lines.len();
        Ok(())
    }

    fn compoundcurve_end(&mut self, _: usize) -> Result<()> {
        let line = self.lines.split_off(self.first_part.min(self.lines.len())).concat();
        self.lines.push(line);
        Ok(())
    }

    fn polygon_begin(&mut self, _: bool, _: usize, _: usize) -> Result<()> {
        self.first_ring = self.lines.len();
        Ok(())
    }

    fn polygon_end(&mut self, _: bool, _: usize) -> Result<()> {
        self.polygons.push(self.lines.split_off(self.first_ring.min(self.lines.len())));
        Ok(())
    }

    fn curvepolygon_begin(&mut self, size: usize, index: usize) -> Result<()> {
        self.polygon_begin(true, size, index)
    }

    fn curvepolygon_end(&mut self, index: usize) -> Result<()> {
        self.polygon_end(true, index)
    }

    fn triangle_begin(&mut self, tagged: bool, size: usize, index: usize) -> Result<()> {
        self.polygon_begin(tagged, size, index)
    }

    fn triangle_end(&mut self, tagged: bool, index: usize) -> Result<()> {
        self.polygon_end(tagged, index)
    }

    fn geometrycollection_begin(&mut self, _: usize, _: usize) -> Result<()> {
        self.depth += 1;
        if self.depth > MAX_NESTING { Err(GeozeroError::Geometry(TOO_DEEP.into())) } else { Ok(()) }
    }

    fn geometrycollection_end(&mut self, _: usize) -> Result<()> {
        self.depth -= 1;
        Ok(())
    }
}
