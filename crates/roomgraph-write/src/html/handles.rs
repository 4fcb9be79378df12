//! The names by which the page's corrections call rooms and doors.

use roomgraph_geometry::Xy;
use roomgraph_model::source::correction::OUTSIDE;
use roomgraph_model::{Boundary, Cell, IndoorModel, Source};
use roomgraph_rules::names::keys::{is_door, place_key};
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

/// An id if only one room or door has it. Else the place, after any id.
pub(super) struct Handles<'a> {
    model: &'a IndoorModel,
    /// The features with each id, on each of their levels.
    owners: HashMap<&'a str, HashSet<(*const Source, &'a str)>>,
}

impl<'a> Handles<'a> {
    pub fn of(model: &'a IndoorModel) -> Self {
        let (cells, boundaries) = model.building();
        let doors = boundaries
            .iter()
            .filter(|way| is_door(way, model))
            .map(|way| (&way.sources, model.cell(way.cell)));
        let mut owners: HashMap<_, HashSet<_>> = HashMap::new();
        for (sources, cell) in cells.iter().map(|cell| (&cell.sources, cell)).chain(doors) {
            if let Some((source, id)) =
                sources.first().and_then(|own| Some((own, own.lasting_id()?)))
            {
                owners.entry(id).or_default().insert((Arc::as_ptr(source), &*cell.level.label));
            }
        }
        Self { model, owners }
    }

    fn name(&self, sources: &[Arc<Source>], at: impl Fn() -> Xy, cell: &Cell) -> String {
        let id = sources.first().and_then(|source| source.lasting_id()).unwrap_or_default();
        match self.owners.get(id).is_some_and(|all| all.len() == 1) && id != OUTSIDE {
            true => id.to_owned(),
            false => id.to_owned() + &place_key(&self.model.frame, at(), Some(&cell.level.label)),
        }
    }

    pub fn of_cell(&self, cell: &Cell) -> String {
        self.name(&cell.sources, || cell.drawn_at.unwrap_or_else(|| cell.inner_point().xy()), cell)
    }

    pub fn of_door(&self, way: &Boundary) -> String {
        self.name(&way.sources, || way.crossing.xy(), self.model.cell(way.cell))
    }
}
