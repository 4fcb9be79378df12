//! The passage facts of each unit and opening. IMDF has no heights, so steps and slopes that the
//! model measures become stated ones.

use roomgraph_geometry::tolerance::SURVEY;
use roomgraph_model::source::rules::Rules;
use roomgraph_model::{Boundary, CellId, CellKind, Error, IndoorModel, Source};
use roomgraph_rules::access::traveller::Traveller;
use roomgraph_rules::access::{Access, strictest};
use std::sync::Arc;

/// A floor with less slope than this is level.
const LEVEL: f64 = 0.005;

pub(super) struct PassageFacts<'a>(Access<'a>);

impl<'a> PassageFacts<'a> {
    pub fn new(model: &'a IndoorModel) -> Result<Self, Error> {
        let (cells, boundaries) = model.undivided();
        Ok(Self(Access::new(cells, boundaries, Traveller::new(&model.options)?)))
    }

    pub fn of_space(&self, id: CellId) -> Rules {
        let cell = &self.0.cells[id];
        let rules = strictest(&cell.sources);
        let has_floor = matches!(cell.kind, CellKind::Room | CellKind::Corridor | CellKind::Ramp);
        let measured = || Some(self.0.steepest_slope(id)).filter(|slope| *slope >= LEVEL);
        Rules { slope: rules.slope.or_else(|| has_floor.then(measured)?), ..rules }
    }

    pub fn of_way(&self, face: &Boundary, sources: &[Arc<Source>]) -> Rules {
        let rules = strictest(sources);
        let measured = || self.0.rise_at(face).filter(|rise| *rise > SURVEY);
        Rules { step: rules.step.or_else(measured), ..rules }
    }
}
