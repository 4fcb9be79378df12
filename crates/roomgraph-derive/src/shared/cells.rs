//! Operations on the cells of a model.

use roomgraph_geometry::crs::frame::Frame;
use roomgraph_model::{Cell, CellKind, IndoorModel, Options, Primal};

/// Removes the slight overlaps that reshaping leaves. Of two copies, a plain room is the one that is trimmed.
pub fn trim(cells: &mut [Cell]) {
    roomgraph_geometry::solid::precedence::trim(cells, |cell| cell.kind == CellKind::Room);
}

/// A model of these cells and boundaries, with their connections but no graph yet.
pub fn new_model(
    frame: Frame,
    primal: Primal,
    thick_doors: bool,
    options: &Options,
) -> IndoorModel {
    let connections = super::connections::through(&primal.cells, &primal.boundaries);
    IndoorModel { connections, ..IndoorModel::new(frame, primal, thick_doors, options) }
}
