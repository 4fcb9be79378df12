//! Finds the boundary that each connection passes through, once the cells have their final shapes.

use super::door_alignment;
use super::portal::{Portal, Shaft, cell_of};
use crate::shared::boundaries::{flat_boundary, upright_boundary};
use rayon::prelude::*;
use roomgraph_geometry::contacts::outlines::Outlines;
use roomgraph_geometry::planar::interior::inner_point;
use roomgraph_geometry::primitives::chain;
use roomgraph_geometry::primitives::plane::Span;
use roomgraph_geometry::primitives::vector::range;
use roomgraph_geometry::solid::collection::volumes;
use roomgraph_geometry::tolerance::SURVEY;
use roomgraph_geometry::{Bounds, Segment, Shape, Vector};
use roomgraph_model::dimensions::{CONTACT, PASSAGE};
use roomgraph_model::indoor::ConnectionKind;
use roomgraph_model::{
    Assumed, Boundary, BoundaryKind, Cell, Code, Connection, Diagnostic, Fact, Options,
};

pub(super) fn passable(
    cells: &mut [Cell],
    portals: Vec<Portal>,
    shafts: Vec<Shaft>,
    options: &Options,
    notes: &mut Vec<Diagnostic>,
) -> Vec<Boundary> {
    let mut found = of_portals(cells, &portals, options);
    let lost = portals.iter().zip(&found).filter(|(_, boundary)| boundary.is_none());
    if door_alignment::join(cells, lost.map(|(portal, _)| portal)) {
        found = of_portals(cells, &portals, options);
    }
    for (portal, _) in portals.iter().zip(&found).filter(|(_, boundary)| boundary.is_none()) {
        let other = portal.other.map_or("the outside".to_owned(), |other| cells[other].to_string());
        let message =
            format!("{} is not joined to {other}: they no longer touch", cells[portal.cell]);
        let cell = &cells[portal.cell];
        let at = chain::halfway(&portal.near).at(cell.volume.floor());
        notes.push(Diagnostic::new(Code::ConnectionLost, message).about_cell(cell).at(at));
    }
    // Unlike `flatten`, this keeps the boundaries where they are.
    #[allow(clippy::filter_map_identity)]
    let mut boundaries: Vec<Boundary> = found.into_iter().filter_map(|boundary| boundary).collect();
    boundaries.extend(shafts.into_iter().filter_map(|shaft| of_shaft(shaft, cells)));
    portals.into_par_iter().for_each(drop);
    boundaries
}

fn of_portals(cells: &[Cell], portals: &[Portal], options: &Options) -> Vec<Option<Boundary>> {
    let outlines = Outlines::new(volumes(cells));
    let reach = options.max_wall / 2.0;
    portals.par_iter().map(|portal| of_portal(portal, cells, &outlines, reach)).collect()
}

/// The faces lie within `reach` (m) of the portal's approximate position.
fn of_portal(portal: &Portal, cells: &[Cell], outlines: &Outlines, reach: f64) -> Option<Boundary> {
    let area = Bounds::flat(portal.near.iter().flat_map(|line| [line.a, line.b]));
    let area = area.widened(reach + SURVEY);
    let faces: Vec<(Segment, Span)> = match portal.other {
        Some(other) => outlines.shared([portal.cell.0, other.0], area),
        None => outlines.near(portal.cell.0, area).iter().map(|s| (s.segment, s.span)).collect(),
    };
    let clipped = |&(line, span): &(Segment, Span)| {
        let span = portal.span.map_or(span, |limit| limit.common(span, line.middle()));
        let parts = portal.near.iter().filter_map(move |near| line.alongside(*near, reach));
        parts.filter(move |part| span.height(part.middle()) > CONTACT).map(move |part| (part, span))
    };
    let mut faces: Vec<(Segment, Span)> = faces.iter().flat_map(clipped).collect();
    // Of parallel faces within reach, the way is in the nearest.
    let distance =
        |line: &Segment| range(portal.near.iter().map(|near| near.distance(line.middle()))).0;
    let nearest = range(faces.iter().map(|(line, _)| distance(line))).0;
    faces.retain(|(line, _)| distance(line) < nearest + CONTACT);
    // One steps onto a flight from its room's free floor, and not from the well beside it.
    let floor = cells[portal.cell].free_floor.as_deref();
    if let Some(floor) = floor.filter(|_| portal.access.is_some()) {
        let on_floor = |&(line, span): &(Segment, Span)| {
            floor.edges().filter_map(move |edge| Some((line.alongside(edge, 2.0 * SURVEY)?, span)))
        };
        let free: Vec<_> =
            faces.iter().flat_map(on_floor).filter(|(line, _)| line.length() > PASSAGE).collect();
        faces = if free.is_empty() { faces } else { free };
    }
    let boundary = upright_boundary(portal.kind, portal.cell, portal.other, &faces, portal.access)?;
    let Portal { flow, width, evidence, assumed, .. } = *portal;
    Some(Boundary { sources: portal.sources.clone(), flow, width, evidence, assumed, ..boundary })
}

fn of_shaft(Shaft { connection, place }: Shaft, cells: &[Cell]) -> Option<Boundary> {
    let pair = connection.pair()?.map(cell_of);
    let Connection { kind, flow, sources, evidence, flight, assumed, .. } = connection;
    let ConnectionKind::Vertical(kind) = kind else { return None };
    let z = cells[pair[1]].volume.floor_at(inner_point(&place));
    let plain = flat_boundary(BoundaryKind::Vertical(kind), pair, place, z);
    let is_rise_assumed = pair.iter().any(|&id| cells[id].assumed.contains(Assumed::ELEVATION));
    let assumed = assumed | Assumed::when(is_rise_assumed, Fact::Height);
    Some(Boundary { flow, sources, evidence, flight, assumed, ..plain })
}
