//! Places the node of each part, on the centre line in front of its doors, and the edges between them.

use rayon::prelude::*;
use roomgraph_geometry::planar::interior::inner_point;
use roomgraph_geometry::primitives::vector::{least, range};
use roomgraph_geometry::tolerance::WELD;
use roomgraph_geometry::{Polygon, Segment, Shape, Vector, Xy};
use roomgraph_model::indoor::{BoundaryShape, ways_of_cells};
use roomgraph_model::{Boundary, BoundaryKind, Cell, CellId};

/// A node keeps this far (m) from the ends of its part, and an edge from those of its boundary.
const MARGIN: f64 = 0.4;

/// Gives a node position to each cell that is a part of a subdivided cell.
pub(super) fn place(cells: &mut [Cell], boundaries: &[Boundary], wholes: &[CellId]) {
    let ways = ways_of_cells(cells.len(), boundaries);
    let is_part =
        |i: usize| wholes.get(i + 1) == Some(&wholes[i]) || (i > 0 && wholes[i - 1] == wholes[i]);
    cells.par_iter_mut().enumerate().filter(|(i, _)| is_part(*i)).for_each(|(i, cell)| {
        let ways = ways[i].iter().map(|&way| &boundaries[way]);
        let gates = ways.filter_map(|way| Some((way.kind == BoundaryKind::Virtual, gate(way, i)?)));
        let node = cell.part.or_else(|| on_centre_line(cell.walkable(), &Vec::from_iter(gates)));
        cell.part = Some(node.unwrap_or_else(|| inner_point(cell.walkable())));
    });
}

/// Lets the edge between two parts run straight, or as nearly so as their boundary allows.
pub(super) fn straighten(boundaries: &mut [Boundary], cells: &[Cell]) {
    let crossing = |way: &Boundary| {
        let BoundaryShape::Upright(run, span) = &way.shape else { return None };
        if !matches!(way.kind, BoundaryKind::Virtual | BoundaryKind::Open) {
            return None;
        }
        let (a, b) = (cells[way.cell.0].part?, cells[way.other?.0].part?);
        let line = gate(way, way.cell.0)
            .filter(|line| run.iter().all(|leg| line.distance(leg.b) < WELD))?;
        let at = Segment::new(a, b).crossing(line.lengthened(a.distance(b)))?;
        let at =
            Some(line).filter(|line| line.length() > 2.0 * MARGIN)?.lengthened(-MARGIN).nearest(at);
        Some(at.at(span.floor.z(at)))
    };
    boundaries.par_iter_mut().for_each(|way| way.crossing = crossing(way).unwrap_or(way.crossing));
}

/// The boundary from end to end, with the cell on its left.
fn gate(boundary: &Boundary, cell: usize) -> Option<Segment> {
    let line = Segment::new(boundary.run().first()?.a, boundary.run().last()?.b);
    Some(if boundary.cell == CellId(cell) { line } else { line.reversed() })
}

/// Nothing for a bend or a junction, whose node is simply in its middle.
fn on_centre_line(floor: &Polygon, gates: &[(bool, Segment)]) -> Option<Xy> {
    let cuts: Vec<Segment> =
        gates.iter().filter(|(is_cut, _)| *is_cut).map(|(_, gate)| *gate).collect();
    let (line, turn) = match cuts[..] {
        [cut] => {
            let ahead = (floor.centre() - cut.middle()).unit();
            let depth = range(floor.vertices().map(|p| (p - cut.middle()).dot(ahead))).1;
            (Segment::new(cut.middle(), cut.middle() + ahead * depth), -ahead.dot(cut.outward()))
        }
        [a, b] => (Segment::new(a.middle(), b.middle()), -a.outward().dot(b.outward())),
        _ => return None,
    };
    let is_aside = |gate: &Segment| gate.direction().dot(line.direction()).abs() > 0.5;
    let doors = gates.iter().filter(|(is_cut, gate)| !is_cut && is_aside(gate));
    let along: Vec<f64> =
        doors.map(|(_, door)| (door.middle() - line.a).dot(line.direction())).collect();
    let (half, count) = (line.length() / 2.0, along.len() as f64);
    let at = if along.is_empty() { half } else { along.iter().sum::<f64>() / count };
    let mut node = line.along(at.clamp(MARGIN.min(half), line.length() - MARGIN.min(half)));
    if turn < 0.995 {
        node = centred(floor, node, line.outward(), cuts[0].length()).unwrap_or(node);
    }
    (turn > 0.6 && floor.depth(node) >= 0.6 * MARGIN.min(half)).then_some(node)
}

/// The middle of the floor's width at `point`, if that is about `width`.
fn centred(floor: &Polygon, point: Xy, across: Xy, width: f64) -> Option<Xy> {
    let wall = |side: f64| {
        let ray = Segment::new(point, point + across * (side * width));
        least(floor.edges().filter_map(|edge| ray.crossing(edge)), |hit| hit.distance(point))
    };
    Some(wall(1.0)?.lerp(wall(-1.0)?, 0.5))
}
