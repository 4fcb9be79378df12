//! Which of the assumed facts on a way matter to a traveller.

use super::Access;
use roomgraph_model::source::feature_source::rules_of;
use roomgraph_model::source::rules::Wheelchair;
use roomgraph_model::{Assumed, Boundary, BoundaryKind, CellId, Fact, Source};
use std::sync::Arc;

/// Nearly every door is this wide (m), so only a profile that needs more depends on an assumed width.
const USUAL_WIDTH: f64 = 0.7;

impl Access<'_> {
    fn relevant(&self, assumed: Assumed) -> Assumed {
        let minds_steps = self.traveller.wheelchair || self.traveller.max_step.is_finite();
        assumed
            - Assumed::when(self.traveller.min_width <= USUAL_WIDTH, Fact::Width)
            - Assumed::when(!minds_steps, Fact::Step)
    }

    /// What crossing a cell depends on. The height of its ceiling changes no answer.
    pub fn assumed_of_cell(&self, id: CellId) -> Assumed {
        self.relevant(self.cells[id].assumptions() - Assumed::ELEVATION)
    }

    /// What crossing a boundary depends on.
    pub fn assumed_of_way(&self, way: &Boundary) -> Assumed {
        let is_flight = matches!(way.kind, BoundaryKind::Vertical(_));
        self.relevant(way.assumptions(self.cells) - Assumed::when(!is_flight, Assumed::ELEVATION))
    }

    /// Whether the traveller uses a wheelchair, and a feature is stated to be of limited use to one.
    pub fn is_limited(&self, sources: &[Arc<Source>]) -> bool {
        self.traveller.wheelchair
            && rules_of(sources).any(|rules| rules.wheelchair == Some(Wheelchair::Limited))
    }
}
