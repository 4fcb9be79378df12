//! The geometry that cells and boundaries are written with.

use rayon::prelude::*;
use roomgraph_geometry::solid::conform::{Solid, conformed};
use roomgraph_geometry::solid::shell::{shell, shell_of};
use roomgraph_geometry::{Face, Prism, Vector, Xyz};
use roomgraph_model::indoor::Layer;
use roomgraph_model::options::GeometryOutput;
use roomgraph_model::{Boundary, Cell, IndoorModel};
use rustc_hash::FxHashMap;

pub(super) enum Drawn {
    Solid(Vec<Face>),
    Surface(Vec<Face>),
    Line(Vec<Xyz>),
}

/// The shapes of a model's cells, which meet in the coordinates as they are written.
pub(super) struct Shapes<'a> {
    model: &'a IndoorModel,
    conformed: FxHashMap<usize, Vec<Prism>>,
}

impl<'a> Shapes<'a> {
    pub fn new(model: &'a IndoorModel) -> Self {
        if matches!(model.geometry, GeometryOutput::None | GeometryOutput::Surfaces) {
            return Self { model, conformed: FxHashMap::default() };
        }
        // A layer that shares a cell with the building has to meet all of that.
        let mut groups = vec![0; model.cells.len()];
        for (l, layer) in model.layers.iter().enumerate().skip(1) {
            if layer.nodes.iter().all(|node| node.cell.0 >= model.layers[0].nodes.len())
                && layer.name != Layer::SUBSPACE
            {
                layer.nodes.iter().for_each(|node| groups[node.cell.0] = l);
            }
        }
        let solid = |(cell, group): (&'a Cell, usize)| {
            let is_ours = cell.volume.given().is_none();
            Solid { prisms: if is_ours { cell.volume.prisms() } else { &[] }, group }
        };
        let solids: Vec<Solid> = model.cells.par_iter().zip(groups).map(solid).collect();
        Self { model, conformed: conformed(&solids, |point| model.frame.as_written(point)) }
    }

    pub fn of_cell(&self, i: usize) -> Option<Drawn> {
        let cell = &self.model.cells[i];
        match self.model.geometry {
            _ if cell.volume.is_mark() => None,
            GeometryOutput::None => None,
            GeometryOutput::Surfaces => {
                Some(Drawn::Surface(vec![Face::lifted(cell.footprint(), |_| cell.volume.floor())]))
            }
            _ => Some(Drawn::Solid(
                self.conformed.get(&i).map_or_else(|| shell(&cell.volume), |own| shell_of(own)),
            )),
        }
    }
}

/// Among surfaces, a boundary between floors is the outline of its opening.
pub(super) fn of_boundary(model: &IndoorModel, boundary: &Boundary) -> Option<Drawn> {
    match model.geometry {
        _ if !boundary.has_shape() => None,
        GeometryOutput::None => None,
        GeometryOutput::Surfaces => {
            Some(Drawn::Line(boundary.trace().iter().map(|p| p.at(boundary.crossing.z)).collect()))
        }
        _ => Some(Drawn::Surface(boundary.faces())),
    }
}
