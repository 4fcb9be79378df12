//! A read-only view of one cell.

use super::geometry;
use crate::{Assumed, CellKind, Face, Value};
use roomgraph_geometry::solid::shell::shell;
use roomgraph_geometry::{Shape, Vector};
use roomgraph_model::{CellId, IndoorModel};

/// A room, corridor, stair, thick door or thick wall, or a cell of a further layer.
#[derive(Clone, Copy)]
pub struct Cell<'a> {
    pub(crate) model: &'a IndoorModel,
    pub(crate) inner: &'a roomgraph_model::Cell,
    pub(crate) id: CellId,
}

impl<'a> Cell<'a> {
    pub(crate) fn of(model: &'a IndoorModel, id: CellId) -> Self {
        Self { model, inner: model.cell(id), id }
    }

    /// Its position in [`Model::cells`](crate::Model::cells). For a cell of a route, its position
    /// in the model without subdivision.
    pub fn index(&self) -> usize {
        self.id.0
    }

    /// The id of the feature that it was made from.
    pub fn id(&self) -> Option<&'a str> {
        self.inner.sources.first()?.id.as_deref()
    }

    /// The ids of all the features that it was made from, as where coverages overlap.
    pub fn ids(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.inner.sources.iter().filter_map(|source| source.id.as_deref())
    }

    /// The height of its lowest and of its highest point, in the output's coordinates.
    pub fn heights(&self) -> [f64; 2] {
        let bounds = self.inner.volume.bounds();
        [bounds.min, bounds.max].map(|corner| self.model.frame.to_world(corner).z)
    }

    /// The name of the feature that it was made from.
    pub fn name(&self) -> Option<&'a str> {
        self.inner.name()
    }

    /// Its stated room number; else a word with a digit in its name; else a short id with a digit.
    pub fn number(&self) -> Option<&'a str> {
        self.inner.sources.first()?.room_number()
    }

    /// The name of the building that it is in, if the input distinguishes buildings.
    pub fn building(&self) -> Option<String> {
        self.model.building_of(self.inner).map(Into::into)
    }

    /// The attributes of the feature that it was made from, and of its rows in joined tables.
    pub fn attributes(&self) -> impl Iterator<Item = (&'a str, Value<'a>)> + use<'a> {
        self.inner.sources.first().into_iter().flat_map(|source| source.attributes.iter())
    }

    /// The attribute with this name.
    pub fn attribute(&self, name: &str) -> Option<Value<'a>> {
        self.inner.sources.first()?.attributes.get(name)
    }

    /// The facts about it that are neither stated nor measured.
    pub fn assumed(&self) -> Assumed {
        self.inner.assumptions()
    }

    /// Its type, such as room, corridor or door.
    pub fn kind(&self) -> CellKind {
        self.inner.kind
    }

    /// Whether it is a part of a subdivided space, whose id and name it has.
    pub fn is_part(&self) -> bool {
        self.inner.part.is_some()
    }

    /// The label of its level.
    pub fn level(&self) -> &'a str {
        &self.inner.level.label
    }

    /// Its floor area in square metres.
    pub fn area(&self) -> f64 {
        self.inner.footprint().area()
    }

    /// Its volume in cubic metres.
    pub fn volume(&self) -> f64 {
        self.inner.volume.size()
    }

    /// Its floor in plan, in the output's coordinates. For a cell with no shape, such as a node of a
    /// pedestrian network, it is a small square around its position.
    pub fn footprint(&self) -> geo_types::Polygon {
        let ring = |ring: &geo_types::LineString| geometry::line(&self.model.frame, &ring.0);
        let plan = self.inner.footprint();
        geo_types::Polygon::new(ring(plan.exterior()), plan.interiors().iter().map(ring).collect())
    }

    /// The faces of its closed solid, as they are written; none for a cell with no shape.
    pub fn solid(&self) -> Vec<Face> {
        geometry::faces(&self.model.frame, shell(&self.inner.volume))
    }

    /// The exterior ring of its floor and then any holes, not closed, in the output's coordinates.
    pub fn outline(&self) -> Vec<Vec<[f64; 3]>> {
        let place = |p: &roomgraph_geometry::Xy| {
            self.model.frame.to_world(p.at(self.inner.volume.floor())).to_array()
        };
        self.inner.footprint().open_rings().map(|ring| ring.iter().map(place).collect()).collect()
    }
}

impl std::fmt::Debug for Cell<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{}", self.inner)
    }
}
