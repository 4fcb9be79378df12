//! The inverse of the [resolver](super::resolver): a name by which a correction is sure to find one
//! room or door. The page and the suggested corrections use these.

use super::keys::place_key;
use roomgraph_geometry::Xy;
use roomgraph_model::source::correction::OUTSIDE;
use roomgraph_model::{Boundary, Cell, IndoorModel, Source};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// A handle is the feature's lasting id, followed by its place unless no other has that id.
pub struct Handles<'a> {
    model: &'a IndoorModel,
    /// How many rooms and doors the resolver would find for each id.
    counts: FxHashMap<&'a str, usize>,
}

impl<'a> Handles<'a> {
    pub fn of(model: &'a IndoorModel) -> Self {
        let (cells, boundaries) = model.undivided();
        let thin_doors =
            boundaries.iter().filter(|way| !model.thick_doors && way.kind.is_passable());
        let sources = cells
            .iter()
            .flat_map(|cell| &cell.sources)
            .chain(thin_doors.flat_map(|way| &way.sources));
        let mut counts = FxHashMap::default();
        for id in sources.chain(&model.unused_doors).filter_map(|source| source.lasting_id()) {
            *counts.entry(id).or_default() += 1;
        }
        Self { model, counts }
    }

    /// For a feature with this lasting id, at this point of the working frame.
    pub fn of_feature(
        &self,
        id: Option<&str>,
        at: impl FnOnce() -> Xy,
        level: Option<&str>,
    ) -> String {
        match id.filter(|&id| id != OUTSIDE && self.counts.get(id).is_none_or(|&count| count == 1))
        {
            Some(id) => id.to_owned(),
            None => id.unwrap_or_default().to_owned() + &place_key(&self.model.frame, at(), level),
        }
    }

    pub fn of_cell(&self, cell: &Cell) -> String {
        let at = || cell.drawn.map_or_else(|| cell.inner_point().xy(), |drawn| drawn.at);
        self.of_feature(lasting_id(&cell.sources), at, Some(&cell.level.label))
    }

    pub fn of_door(&self, way: &Boundary) -> String {
        self.of_feature(
            lasting_id(&way.sources),
            || way.crossing.xy(),
            Some(&self.model.cell(way.cell).level.label),
        )
    }
}

fn lasting_id(sources: &[Arc<Source>]) -> Option<&str> {
    sources.first()?.lasting_id()
}
