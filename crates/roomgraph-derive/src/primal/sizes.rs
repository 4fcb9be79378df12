//! Warns if most doors have an implausible size, which usually means that the unit is wrong.

use roomgraph_geometry::primitives::vector::quantile;
use roomgraph_model::indoor::{BoundaryShape, Evidence};
use roomgraph_model::{Boundary, Code, Diagnostic, Fact, Primal};
use std::ops::RangeInclusive;

/// The plausible sizes (m) of doors. A building is reported only if three quarters of its doors lie
/// beyond one end of a range, since a hall with large gates has doors for people too.
const HEIGHTS: RangeInclusive<f64> = 1.4..=3.6;
const WIDTHS: RangeInclusive<f64> = 0.45..=2.5;
/// Fewer doors than this may all be wide ones.
const ENOUGH_FOR_WIDTH: usize = 4;

pub(super) fn report(Primal { cells, boundaries }: &Primal) -> Option<Diagnostic> {
    let doors = || boundaries.iter().filter(|way| way.evidence == Evidence::Door);
    let height = |door: &Boundary| match &door.shape {
        BoundaryShape::Upright(_, span) => Some(span.height(door.crossing.xy())),
        BoundaryShape::Flat(..) => None,
    };
    let measured = doors().filter(|door| !door.assumptions(cells).contains(Fact::Width));
    let widths = Vec::from_iter(measured.filter_map(Boundary::clear_width));
    // A thick door has two faces.
    let faces = if cells.last()?.kind.is_doorway() { 2 } else { 1 };
    let by_width = || beyond(&widths, WIDTHS).filter(|_| widths.len() >= ENOUGH_FOR_WIDTH * faces);
    let (size, word) = match beyond(&Vec::from_iter(doors().filter_map(height)), HEIGHTS) {
        Some(height) => (height, "high"),
        None => (by_width()?, "wide"),
    };
    let message = format!(
        "most doors are about {size:.1} m {word}, so the unit is probably wrong, and every length with it"
    );
    let file = &cells.first()?.sources.first()?.file;
    Some(Diagnostic::new(Code::SizeImplausible, message).in_file(file))
}

/// The median, if three quarters of the sizes lie beyond one end of the range.
fn beyond(sizes: &[f64], usual: RangeInclusive<f64>) -> Option<f64> {
    let at = |share| quantile(sizes.iter().copied(), share);
    let is_odd = sizes.iter().any(|size| !usual.contains(size));
    (is_odd && (at(0.25)? > *usual.end() || at(0.75)? < *usual.start())).then(|| at(0.5))?
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_few_gates_are_plausible_and_doors_in_feet_are_not() {
        assert_eq!(beyond(&[2.1, 2.1, 5.0, 5.0, 5.0], HEIGHTS), None);
        assert_eq!(beyond(&[6.9, 6.9, 7.0], HEIGHTS), Some(6.9));
    }
}
