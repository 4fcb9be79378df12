//! The passage facts of each unit and opening. IMDF has no heights, so steps and slopes that the
//! model measures become stated ones.

use roomgraph_geometry::tolerance::SURVEY;
use roomgraph_model::source::feature_source::rules_of;
use roomgraph_model::source::rules::{Rules, Wheelchair};
use roomgraph_model::{Boundary, CellId, CellKind, Error, IndoorModel, Source};
use roomgraph_rules::access::Access;
use roomgraph_rules::access::traveller::Traveller;
use std::sync::Arc;

/// A floor with less slope than this is level.
const LEVEL: f64 = 0.005;

pub(super) struct PassageFacts<'a>(Access<'a>);

/// The rules of several features as those of one. Where they differ, the strictest holds.
pub(super) fn stated(sources: &[Arc<Source>]) -> Rules {
    let all = || rules_of(sources);
    let wheelchair = [Wheelchair::No, Wheelchair::Limited, Wheelchair::Yes]
        .into_iter()
        .find(|&stated| all().any(|rules| rules.wheelchair == Some(stated)));
    Rules {
        restriction: all().map(|rules| rules.restriction).max().unwrap_or_default(),
        wheelchair,
        step: all().find_map(|rules| rules.step),
        door_type: all()
            .filter_map(|rules| rules.door_type)
            .max_by_key(|kind| kind.stops_wheelchairs()),
        construction: all().find_map(|rules| rules.construction),
        hours: all().find_map(|rules| rules.hours.clone()),
        slope: all().find_map(|rules| rules.slope),
        ..Rules::default()
    }
}

impl<'a> PassageFacts<'a> {
    pub fn new(model: &'a IndoorModel) -> Result<Self, Error> {
        let (cells, boundaries) = model.undivided();
        Ok(Self(Access::new(cells, boundaries, Traveller::new(&model.options)?)))
    }

    pub fn of_space(&self, id: CellId) -> Rules {
        let cell = &self.0.cells[id];
        let rules = stated(&cell.sources);
        let has_floor = matches!(cell.kind, CellKind::Room | CellKind::Corridor | CellKind::Ramp);
        let measured = || Some(self.0.steepest_slope(id)).filter(|slope| *slope >= LEVEL);
        Rules { slope: rules.slope.or_else(|| has_floor.then(measured)?), ..rules }
    }

    pub fn of_way(&self, face: &Boundary, sources: &[Arc<Source>]) -> Rules {
        let rules = stated(sources);
        let measured = || self.0.rise_at(face).filter(|rise| *rise > SURVEY);
        Rules { step: rules.step.or_else(measured), ..rules }
    }
}
