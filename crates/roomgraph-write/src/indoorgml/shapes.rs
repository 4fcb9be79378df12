//! The geometry that cells and boundaries are written with.

use rayon::prelude::*;
use roomgraph_geometry::solid::conform::{Solid, conformed};
use roomgraph_geometry::solid::shell::{shell, shell_of};
use roomgraph_geometry::{Face, Prism, Vector, Xyz};
use roomgraph_model::indoor::Layer;
use roomgraph_model::options::GeometryOutput;
use roomgraph_model::{Boundary, Cell, IndoorModel};
use rustc_hash::FxHashMap;

pub(super) enum Geometry {
    Solid(Vec<Face>),
    Surface(Vec<Face>),
    Line(Vec<Xyz>),
}

impl Geometry {
    pub fn is_line(&self) -> bool {
        matches!(self, Self::Line(_))
    }

    /// The XML element that holds it as a cell's geometry, in all versions.
    pub fn cell_property(&self) -> &'static str {
        if matches!(self, Self::Solid(_)) { "core:Geometry3D" } else { "core:Geometry2D" }
    }
}

/// The geometry of a model's cells. Neighbouring solids still meet exactly after their coordinates
/// are rounded for output.
pub(super) struct Shapes<'a> {
    model: &'a IndoorModel,
    conformed: FxHashMap<usize, Vec<Prism>>,
}

impl<'a> Shapes<'a> {
    pub fn new(model: &'a IndoorModel) -> Self {
        if matches!(model.geometry, GeometryOutput::None | GeometryOutput::Surfaces) {
            return Self { model, conformed: FxHashMap::default() };
        }
        // Solids are made to meet within a group. A layer that shares a cell with the building is in its group.
        let mut groups = vec![0; model.cells.len()];
        for (l, layer) in model.layers.iter().enumerate().skip(1) {
            if layer.nodes.iter().all(|node| node.cell.0 >= model.layers[0].nodes.len())
                && layer.name != Layer::SUBSPACE
            {
                layer.nodes.iter().for_each(|node| groups[node.cell.0] = l);
            }
        }
        let solid = |(cell, group): (&'a Cell, usize)| {
            let is_extruded = cell.volume.given().is_none();
            Solid { prisms: if is_extruded { cell.volume.prisms() } else { &[] }, group }
        };
        let solids: Vec<Solid> = model.cells.par_iter().zip(groups).map(solid).collect();
        Self { model, conformed: conformed(&solids, |point| model.frame.as_written(point)) }
    }

    pub fn of_cell(&self, i: usize) -> Option<Geometry> {
        let cell = &self.model.cells[i];
        match self.model.geometry {
            _ if cell.volume.is_mark() => None,
            GeometryOutput::None => None,
            GeometryOutput::Surfaces => {
                let floor = Face::lifted(cell.footprint(), |_| cell.volume.floor());
                Some(Geometry::Surface(vec![floor]))
            }
            _ => Some(Geometry::Solid(match self.conformed.get(&i) {
                Some(prisms) => shell_of(prisms),
                None => shell(&cell.volume),
            })),
        }
    }
}

/// In 2D output a boundary is a line, and one between floors is the outline of its opening.
pub(super) fn of_boundary(model: &IndoorModel, boundary: &Boundary) -> Option<Geometry> {
    match model.geometry {
        _ if !boundary.has_shape() => None,
        GeometryOutput::None => None,
        GeometryOutput::Surfaces => Some(Geometry::Line(
            boundary.trace().iter().map(|p| p.at(boundary.crossing.z)).collect(),
        )),
        _ => Some(Geometry::Surface(boundary.faces())),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::two_rooms;

    #[test]
    fn a_box_has_six_faces_or_only_its_floor() {
        let mut model = two_rooms();
        assert!(
            matches!(Shapes::new(&model).of_cell(0), Some(Geometry::Solid(faces)) if faces.len() == 6)
        );
        model.geometry = GeometryOutput::Surfaces;
        assert!(
            matches!(Shapes::new(&model).of_cell(0), Some(Geometry::Surface(faces)) if faces.len() == 1)
        );
        assert!(of_boundary(&model, &model.boundaries[0]).unwrap().is_line());
    }
}
