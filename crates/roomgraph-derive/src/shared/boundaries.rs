//! Makes boundaries from the faces that two cells share.

use roomgraph_geometry::Xyz;
use roomgraph_geometry::planar::interior::inner_point;
use roomgraph_geometry::primitives::chain::{self, chains};
use roomgraph_geometry::primitives::plane::Span;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::tolerance::SURVEY;
use roomgraph_geometry::{Polygon, Segment, Vector, Xy};
use roomgraph_model::dimensions::PASSAGE;
use roomgraph_model::indoor::BoundaryShape;
use roomgraph_model::indoor::Evidence;
use roomgraph_model::{Boundary, BoundaryKind, CellId};

/// The boundary along the longest chain of `faces`. With `access`, it is only the face nearest
/// to that, and is crossed there.
pub fn upright_boundary(
    kind: BoundaryKind,
    cell: CellId,
    other: Option<CellId>,
    faces: &[(Segment, Span)],
    access: Option<Xy>,
) -> Option<Boundary> {
    let lines: Vec<Segment> = faces.iter().map(|(line, _)| *line).collect();
    let mut run = least(chains(&lines, 2.0 * SURVEY), |run| -chain::length(run))?;
    let wide = run.iter().copied().filter(|line| line.length() > PASSAGE);
    let at = match access
        .and_then(|access| Some((access, least(wide, |line| line.distance(access))?)))
    {
        Some((access, line)) => {
            run = vec![line];
            let margin = (line.length() / 2.0).min(PASSAGE);
            Segment::new(line.along(margin), line.along(line.length() - margin)).nearest(access)
        }
        // Halfway along a chain that turns may be a corner; the middle of a straight never is.
        None if run[0].direction().dot(run[run.len() - 1].direction()) < 0.5 => {
            least(&run, |line| -line.length())?.middle()
        }
        None => chain::halfway(&run),
    };
    let (_, span) = least(faces, |(line, _)| line.distance(at))?;
    let crossing = at.at(span.floor.z(at));
    Some(Boundary::new(kind, cell, other, BoundaryShape::Upright(run, *span), crossing))
}

/// A level face between a cell and the one over it.
pub fn flat_boundary(
    kind: BoundaryKind,
    [lower, upper]: [CellId; 2],
    plan: Polygon,
    z: f64,
) -> Boundary {
    let crossing = inner_point(&plan).at(z);
    Boundary::new(kind, lower, Some(upper), BoundaryShape::Flat(plan, z), crossing)
}

/// A stated boundary that has no shape, but only the point where it is crossed.
pub fn logical_boundary(
    kind: BoundaryKind,
    cell: CellId,
    other: Option<CellId>,
    at: Xyz,
) -> Boundary {
    let shape =
        BoundaryShape::Upright(vec![Segment::new(at.xy(), at.xy())], Span::flat(at.z, at.z));
    let plain = Boundary::new(kind, cell, other, shape, at);
    Boundary { given: Some([].into()), evidence: Evidence::Stated, ..plain }
}
