//! Bounded curves, as lines of points in their own coordinates.

use super::builder::ShapeBuilder;
use super::conic::Conic;
use super::placement::{direction, picked, point, point_list, points};
use crate::formats::ifc::step::{Entity, Parsed, Value};
use roomgraph_geometry::Xyz;
use roomgraph_geometry::primitives::curves::{MAX_DEGREE, nurbs};
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::tolerance::WELD;
use std::f64::consts::TAU;

/// The number of chords between two knots of a spline.
const SPLINE_CHORDS: usize = 8;

fn spline(curve: &Entity) -> Parsed<Vec<Xyz>> {
    let (degree, control) = (curve.number(0)? as usize, points(curve, 1)?);
    let repeated = |(knot, times): (f64, f64)| vec![knot; (times as usize).min(MAX_DEGREE + 1)];
    let knots: Vec<f64> =
        curve.numbers(6)?.into_iter().zip(curve.numbers(5)?).flat_map(repeated).collect();
    let weights = if curve.is_set(8) { curve.numbers(8)? } else { vec![1.0; control.len()] };
    nurbs(degree, &control, &weights, &knots, |_| SPLINE_CHORDS)
        .filter(|_| weights.len() == control.len() && weights.iter().all(|weight| *weight > 0.0))
        .ok_or_else(|| curve.fault("has knots or weights that do not suit its points"))
}

impl ShapeBuilder<'_> {
    pub(super) fn curve(&self, curve: &Entity, depth: usize) -> Parsed<Vec<Xyz>> {
        let depth = self.enter(curve, depth)?;
        let line = match curve.class {
            "POLYLINE" => points(curve, 0)?,
            "INDEXEDPOLYCURVE" => self.indexed(curve)?,
            "COMPOSITECURVE" | "2DCOMPOSITECURVE" | "OUTERBOUNDARYCURVE" | "BOUNDARYCURVE" => {
                self.composite(curve, depth)?
            }
            "TRIMMEDCURVE" => self.trimmed(curve, depth)?,
            "BSPLINECURVEWITHKNOTS" | "RATIONALBSPLINECURVEWITHKNOTS" => spline(curve)?,
            _ => Conic::of(curve)?.ok_or_else(|| curve.unsupported())?.whole(self.context.metres),
        };
        self.spend(curve, line.len()).map(|()| line)
    }

    /// The part of a curve from one point on it to another.
    pub(super) fn between(
        &self,
        curve: &Entity,
        [from, to]: [Xyz; 2],
        is_forward: bool,
        depth: usize,
    ) -> Parsed<Vec<Xyz>> {
        let depth = self.enter(curve, depth)?;
        let mut line = match (curve.class, Conic::of(curve)?) {
            (_, Some(conic)) => {
                conic.arc([from, to].map(|p| conic.angle(p)), is_forward, self.context.metres)
            }
            ("LINE", _) => Vec::new(),
            ("TRIMMEDCURVE", _) => {
                let is_forward = is_forward != curve.is(3, "F");
                self.between(&curve.child(0)?, [from, to], is_forward, depth)?
            }
            ("SURFACECURVE" | "SEAMCURVE" | "INTERSECTIONCURVE", _) => {
                self.between(&curve.child(0)?, [from, to], is_forward, depth)?
            }
            _ => {
                let mut line = self.curve(curve, depth)?;
                if !is_forward {
                    line.reverse();
                }
                let first = least(line.iter().enumerate(), |(_, p)| (**p - from).length());
                let last = least(line.iter().enumerate().rev(), |(_, p)| (**p - to).length());
                let part = first.zip(last).and_then(|((i, _), (j, _))| line.get(i..=j));
                part.unwrap_or_default().to_vec()
            }
        };
        line.pop();
        Ok([from].into_iter().chain(line.into_iter().skip(1)).chain([to]).collect())
    }

    fn indexed(&self, curve: &Entity) -> Parsed<Vec<Xyz>> {
        let (all, segments) = (point_list(&curve.child(0)?)?, curve.value(1).items());
        if segments.is_empty() {
            return Ok(all);
        }
        self.spend(curve, all.len())?;
        let mut line = Vec::new();
        for segment in segments {
            let vertices = picked(curve, segment, &all)?;
            let is_arc = matches!(segment, Value::Typed(name, _) if name.eq_ignore_ascii_case("IFCARCINDEX"));
            if is_arc
                && let [a, b, c] = vertices[..]
                && let Some(circle) = Conic::through([a, b, c])
            {
                let arc = circle.arc([0.0, circle.angle(c)], true, self.context.metres);
                self.spend(curve, arc.len())?;
                line.extend(arc);
            } else {
                line.extend(vertices);
            }
        }
        Ok(line)
    }

    /// Exporters often get the sense of a segment wrong, so its nearer end is joined on.
    fn composite(&self, curve: &Entity, depth: usize) -> Parsed<Vec<Xyz>> {
        let mut line: Vec<Xyz> = Vec::new();
        for (rank, segment) in curve.children(0).enumerate() {
            let segment = segment?;
            let mut part = self.curve(&segment.child(2)?, depth)?;
            if segment.is(1, "F") {
                part.reverse();
            }
            if let ([start, .., end], [first, .., last]) = (&line[..], &part[..]) {
                let gaps = |p: Xyz| [first, last].map(|q| (p - *q).length() * self.context.metres);
                let nearest = |[a, b]: [f64; 2]| a.min(b);
                let (mut ahead, behind) = (gaps(*end), gaps(*start));
                if rank == 1 && nearest(behind) + WELD < nearest(ahead) {
                    line.reverse();
                    ahead = behind;
                }
                if ahead[1] + WELD < ahead[0] {
                    part.reverse();
                }
            }
            line.append(&mut part);
        }
        Ok(line)
    }

    fn trimmed(&self, curve: &Entity, depth: usize) -> Parsed<Vec<Xyz>> {
        let (basis, is_forward) = (curve.child(0)?, !curve.is(3, "F"));
        let trim = |position: usize, is_point: bool| {
            curve.value(position).items().iter().find(|v| v.reference().is_some() == is_point)
        };
        if let Some((from, to)) = trim(1, true).zip(trim(2, true)) {
            let ends = [point(&curve.resolve(from)?)?, point(&curve.resolve(to)?)?];
            return self.between(&basis, ends, is_forward, depth);
        }
        let (from, to) = trim(1, false).zip(trim(2, false)).ok_or_else(|| curve.unsupported())?;
        let ends = [curve.real(from)?, curve.real(to)?];
        if let Some(conic) = Conic::of(&basis)? {
            // Some files give degrees and state no unit for them.
            let is_degrees = ends.iter().any(|end| end.abs() > 2.0 * TAU + 0.1);
            let radians = self.context.radians.min(if is_degrees { TAU / 360.0 } else { 1.0 });
            return Ok(conic.arc(ends.map(|end| end * radians), is_forward, self.context.metres));
        }
        if basis.class != "LINE" {
            return Err(curve.unsupported());
        }
        let (start, vector) = (point(&basis.child(0)?)?, basis.child(1)?);
        let step = direction(&vector, 0)?.unwrap_or_default() * vector.number(1)?;
        Ok(ends.map(|end| start + step * end).to_vec())
    }
}
