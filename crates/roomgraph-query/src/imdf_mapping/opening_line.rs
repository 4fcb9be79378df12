//! The line of an IMDF opening. IMDF has no attribute for a width, so the line's length states it.

use roomgraph_geometry::primitives::vector::legs;
use roomgraph_geometry::tolerance::WELD;
use roomgraph_geometry::{Segment, Xy};

/// The trace of a boundary, shortened or lengthened at both ends to the clear width.
/// A straight line has only its two ends.
pub(super) fn of(trace: Vec<Xy>, clear_width: Option<f64>) -> Vec<Xy> {
    let length: f64 = legs(&trace).map(Segment::length).sum();
    let line = match clear_width.filter(|&width| width > 0.0) {
        Some(width) if width < length => {
            part(&trace, (length - width) / 2.0, (length + width) / 2.0)
        }
        Some(width) if width > length + WELD => lengthened(trace, (width - length) / 2.0),
        _ => trace,
    };
    match line[..] {
        [a, .., b] if line.iter().all(|&p| Segment::new(a, b).distance(p) < WELD) => vec![a, b],
        _ => line,
    }
}

fn lengthened(mut line: Vec<Xy>, by: f64) -> Vec<Xy> {
    let ends = legs(&line).next().zip(legs(&line).last());
    if let (Some((first, last)), [start, .., end]) = (ends, &mut line[..]) {
        (*start, *end) = (first.lengthened(by).a, last.lengthened(by).b);
    }
    line
}

/// The part of a line between two distances from its start.
fn part(line: &[Xy], from: f64, to: f64) -> Vec<Xy> {
    let (mut points, mut start) = (Vec::new(), 0.0);
    for leg in legs(line) {
        let end = start + leg.length();
        if end > from && start < to && end > start {
            points.extend(points.is_empty().then(|| leg.along(from.max(start) - start)));
            points.push(leg.along(to.min(end) - start));
        }
        start = end;
    }
    points
}

#[cfg(test)]
mod tests {
    use super::*;
    use roomgraph_geometry::xy;

    #[test]
    fn an_opening_has_all_its_legs_or_its_clear_width() {
        let straight = vec![xy(0., 0.), xy(1., 0.), xy(2., 0.)];
        assert_eq!(of(straight.clone(), Some(3.0)), [xy(-0.5, 0.), xy(2.5, 0.)]);
        assert_eq!(of(straight, Some(1.0)), [xy(0.5, 0.), xy(1.5, 0.)]);
        let bent = vec![xy(0., 0.), xy(1., 0.), xy(1., 1.)];
        assert_eq!(of(bent.clone(), None), bent);
        assert_eq!(of(bent, Some(1.0)), [xy(0.5, 0.), xy(1., 0.), xy(1., 0.5)]);
    }
}
