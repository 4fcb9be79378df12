//! A read-only view of one boundary.

use super::geometry;
use crate::{Assumed, BoundaryKind, Cell, Face};
use roomgraph_model::IndoorModel;
use roomgraph_model::indoor::BoundaryId;

/// Where two cells meet, or where one meets the outside.
#[derive(Clone, Copy)]
pub struct Boundary<'a> {
    pub(crate) model: &'a IndoorModel,
    pub(crate) id: BoundaryId,
}

impl<'a> Boundary<'a> {
    fn inner(&self) -> &'a roomgraph_model::Boundary {
        self.model.boundary(self.id)
    }

    /// Its position in [`Model::boundaries`](crate::Model::boundaries).
    pub fn index(&self) -> usize {
        self.id.0
    }

    /// What it is.
    pub fn kind(&self) -> BoundaryKind {
        self.inner().kind
    }

    /// The facts about passing through it that are neither stated nor measured.
    pub fn assumed(&self) -> Assumed {
        self.model.boundary(self.id).assumptions(&self.model.cells)
    }

    /// The cells on its two sides. The second is `None` for the outside.
    pub fn cells(&self) -> (Cell<'a>, Option<Cell<'a>>) {
        let cell = |id| Cell::of(self.model, id);
        (cell(self.inner().cell), self.inner().other.map(cell))
    }

    /// The id of the feature that it was made from, such as a thin door.
    pub fn id(&self) -> Option<&'a str> {
        self.inner().sources.first()?.id.as_deref()
    }

    /// Its faces, in the output's coordinates; none where an input gave it no shape.
    pub fn faces(&self) -> Vec<Face> {
        geometry::faces(&self.model.frame, self.inner().faces())
    }

    /// The line that it stands on in plan, or the outline of its opening if it is level. It is empty
    /// where an input gave it no shape.
    pub fn line(&self) -> geo_types::LineString {
        let trace = if self.inner().has_shape() { self.inner().trace() } else { Vec::new() };
        geometry::line(&self.model.frame, &trace)
    }
}

impl std::fmt::Debug for Boundary<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{} of {:?}", self.kind().name(), self.cells())
    }
}
