//! B-spline curves, as chords, by de Boor's method.

use super::placement::points;
use crate::ifc::limits::MAX_DEGREE;
use crate::ifc::step::{Entity, Parsed};
use roomgraph_geometry::Xyz;

/// The chords between two knots.
const CHORDS: u32 = 8;

pub(super) fn line(curve: &Entity) -> Parsed<Vec<Xyz>> {
    let (degree, controls) = (curve.number(0)? as usize, points(curve, 1)?);
    let repeated = |(knot, times): (f64, f64)| vec![knot; (times as usize).min(MAX_DEGREE + 1)];
    let knots: Vec<f64> =
        curve.numbers(6)?.into_iter().zip(curve.numbers(5)?).flat_map(repeated).collect();
    let weights = if curve.is_set(8) { curve.numbers(8)? } else { vec![1.0; controls.len()] };
    if !(1..=MAX_DEGREE).contains(&degree)
        || knots.len() != controls.len() + degree + 1
        || !knots.is_sorted()
        || weights.len() != controls.len()
        || weights.iter().any(|weight| *weight <= 0.0)
    {
        return Err(curve.fault("has knots or weights that do not suit its points"));
    }
    let weighed: Vec<(Xyz, f64)> = controls.iter().zip(weights).map(|(&p, w)| (p * w, w)).collect();
    let at = |span: usize, t: f64| {
        let mut row = weighed[span - degree..=span].to_vec();
        for round in 1..=degree {
            for j in (round..=degree).rev() {
                let (low, high) = (knots[span - degree + j], knots[span + 1 + j - round]);
                let (share, (p, v), (q, w)) = ((t - low) / (high - low), row[j - 1], row[j]);
                row[j] = (p + (q - p) * share, v + (w - v) * share);
            }
        }
        row[degree].0 * (1.0 / row[degree].1)
    };
    let mut line = Vec::new();
    for span in (degree..controls.len()).filter(|&span| knots[span] < knots[span + 1]) {
        let step = (knots[span + 1] - knots[span]) / f64::from(CHORDS);
        let first = u32::from(!line.is_empty());
        line.extend((first..=CHORDS).map(|i| at(span, knots[span] + step * f64::from(i))));
    }
    Ok(line)
}
