//! The geometry that cells and boundaries are written with.

use roomgraph_geometry::shell::{shell, wall};
use roomgraph_geometry::{Face, Vector, Xyz};
use roomgraph_model::indoor::BoundaryShape;
use roomgraph_model::options::GeometryOutput;
use roomgraph_model::{Boundary, Cell, IndoorModel};

pub(super) enum Drawn {
    Solid(Vec<Face>),
    Surface(Vec<Face>),
    Line(Vec<Xyz>),
}

pub(super) fn of_cell(model: &IndoorModel, cell: &Cell) -> Option<Drawn> {
    match model.geometry {
        _ if cell.volume.is_mark() => None,
        GeometryOutput::None => None,
        GeometryOutput::Surfaces => {
            Some(Drawn::Surface(vec![Face::lifted(cell.footprint(), |_| cell.volume.floor())]))
        }
        _ => Some(Drawn::Solid(shell(&cell.volume))),
    }
}

/// Among surfaces, a boundary between floors is the outline of its opening.
pub(super) fn of_boundary(model: &IndoorModel, boundary: &Boundary) -> Option<Drawn> {
    let lift = |point: &roomgraph_geometry::Xy| point.at(boundary.crossing.z);
    Some(match (model.geometry, &boundary.shape, &boundary.given) {
        _ if !boundary.has_shape() => return None,
        (GeometryOutput::None, ..) => return None,
        (GeometryOutput::Surfaces, BoundaryShape::Upright(run, _), _) => Drawn::Line(
            run.iter()
                .map(|line| &line.a)
                .chain(run.last().map(|line| &line.b))
                .map(lift)
                .collect(),
        ),
        (GeometryOutput::Surfaces, BoundaryShape::Flat(plan, _), _) => {
            Drawn::Line(plan.exterior().0.iter().map(lift).collect())
        }
        (_, _, Some(faces)) => Drawn::Surface(faces.to_vec()),
        (_, BoundaryShape::Upright(run, span), _) => {
            Drawn::Surface(run.iter().map(|&line| wall(line, *span)).collect())
        }
        (_, BoundaryShape::Flat(plan, height), _) => {
            Drawn::Surface(vec![Face::lifted(plan, |_| *height)])
        }
    })
}
