//! Puts the amenities and occupants of an IMDF input into the units that are written.

use itertools::Itertools;
use roomgraph_geometry::Shape;
use roomgraph_geometry::tolerance::SURVEY;
use roomgraph_model::IndoorModel;
use roomgraph_model::answers::imdf::{Listing, Unit};
use roomgraph_rules::names::resolver::from_source;

/// Each keeps its point if that is still inside one of its units.
pub(super) fn place<'a>(model: &'a IndoorModel, units: &[Unit]) -> Vec<Listing<'a>> {
    let listed =
        Vec::from_iter(model.venue.features.iter().filter(|stated| !stated.units.is_empty()));
    let ids = units.iter().enumerate().filter(|_| !listed.is_empty()).flat_map(|(i, unit)| {
        unit.cell.sources.iter().filter_map(move |source| Some((source.id.as_deref()?, i)))
    });
    let by_id = ids.into_group_map();
    let placed = listed.into_iter().filter_map(|stated| {
        let found = stated.units.iter().filter_map(|id| by_id.get(id.as_str()));
        let mut found = found.flatten().copied().unique().collect_vec();
        let point = stated.point.and_then(|point| from_source(point, &model.frame).ok());
        let inside = point.and_then(|point| {
            let holds = |&i: &usize| units[i].cell.footprint().depth(point) > SURVEY;
            Some((found.iter().position(holds)?, point))
        });
        let (first, point) = inside.unwrap_or((0, units[*found.first()?].point));
        found.swap(0, first);
        Some(Listing { stated, units: found, point })
    });
    placed.collect()
}
