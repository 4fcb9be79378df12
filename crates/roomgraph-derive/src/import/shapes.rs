//! The shape of an imported boundary: as it is stated, as its cells show it, or as a guess.

use crate::shared::adjacency::{between_all, nearest_to};
use roomgraph_geometry::planar::interior::inner_point;
use roomgraph_geometry::primitives::chain::{self, chains};
use roomgraph_geometry::primitives::plane::Span;
use roomgraph_geometry::primitives::polygon::from_points;
use roomgraph_geometry::primitives::vector::{least, legs, range};
use roomgraph_geometry::tolerance::SURVEY;
use roomgraph_geometry::{Face, Segment, Vector, Xy, Xyz, xy};
use roomgraph_model::dimensions::{DOOR_HEIGHT, DOOR_WIDTH};
use roomgraph_model::indoor::BoundaryShape;
use roomgraph_model::source::document::Shape;
use roomgraph_model::{BoundaryKind, Cell, CellKind, Options};

/// A doorway across the direction `along`.
pub(super) fn guessed(at: Xyz, along: Xy) -> (BoundaryShape, Xyz) {
    let half =
        if along.length() > 0.0 { along.unit().left() } else { xy(0.0, 1.0) } * (DOOR_WIDTH / 2.0);
    let run = vec![Segment::new(at.xy() - half, at.xy() + half)];
    (BoundaryShape::Upright(run, Span::flat(at.z, at.z + DOOR_HEIGHT)), at)
}

/// Its shape, and where one crosses it.
pub(super) fn shape(stated: &Shape, kind: Option<BoundaryKind>) -> Option<(BoundaryShape, Xyz)> {
    let (low, high) = range(stated.points().map(|point| point.z));
    let line: Vec<Xy> = stated.line().iter().map(|point| point.xy()).collect();
    use BoundaryKind::{Border, Slab, Vertical};
    let is_closed = line.len() > 3 && line.first() == line.last();
    let is_ring = is_closed && matches!(kind, Some(Vertical(_) | Slab | Border));
    let lid = least(stated.faces(), |face| -face.area_vector().length())
        .filter(|face| !face.is_vertical());
    if let Some(plan) = lid.map(Face::plan).or(is_ring.then(|| from_points(line.iter().copied()))) {
        let crossing = inner_point(&plan).at(low);
        return Some((BoundaryShape::Flat(plan, low), crossing));
    }
    let feet: Vec<Segment> = stated.faces().iter().filter_map(Face::foot).collect();
    let run = least(chains(&feet, SURVEY), |run| -chain::length(run))
        .unwrap_or_else(|| legs(&line).collect());
    let crossing = Some(chain::halfway(&run).at(low)).filter(|_| chain::length(&run) > 0.0)?;
    let span = Span::flat(low, if high > low { high } else { low + DOOR_HEIGHT });
    Some((BoundaryShape::Upright(run, span), crossing))
}

/// Where two cells meet, for an edge that names no boundary.
pub(super) fn found(
    cells: [&Cell; 2],
    line: &[Xyz],
    options: &Options,
) -> Option<(BoundaryShape, Xyz)> {
    let as_room = |cell: &Cell| Cell { kind: CellKind::Room, ..cell.clone() };
    let has_shapes = cells.iter().all(|cell| !cell.volume.is_mark());
    let line: Vec<Segment> =
        line.windows(2).map(|leg| Segment::new(leg[0].xy(), leg[1].xy())).collect();
    let touching = has_shapes.then(|| nearest_to(cells, &line, 2.0 * SURVEY))?;
    let way = touching.or_else(|| between_all(&cells.map(as_room), options.max_wall).pop())?;
    Some((way.shape, way.crossing))
}
