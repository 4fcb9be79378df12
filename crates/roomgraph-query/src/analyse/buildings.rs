//! Sums up an analysis for each building.

use itertools::Itertools;
use roomgraph_geometry::Shape;
use roomgraph_model::IndoorModel;
use roomgraph_model::answers::analysis::{BuildingAnalysis, RoomAnalysis};
use roomgraph_model::answers::location::rounded;
use std::collections::HashMap;

/// The trust verdicts are left empty, since they need the diagnostics.
pub(super) fn summarise(
    model: &IndoorModel,
    rooms: &[RoomAnalysis],
    has_limit: bool,
) -> Vec<BuildingAnalysis> {
    let (cells, of_cell) = (
        model.undivided().0,
        HashMap::<_, _>::from_iter(rooms.iter().map(|room| (room.cell, room))),
    );
    let row = |(name, spaces): (String, Vec<usize>)| {
        let rooms = || spaces.iter().filter_map(|i| of_cell.get(i));
        let count = |test: fn(&RoomAnalysis) -> bool| rooms().filter(|room| test(room)).count();
        let mut row = BuildingAnalysis::default();
        row.building = name;
        row.input = spaces
            .iter()
            .find_map(|&i| Some(cells[i].sources.first()?.file.to_string()))
            .unwrap_or_default();
        row.levels = rooms().map(|room| &room.level).unique().count();
        row.spaces = rooms().count();
        row.area = rounded(spaces.iter().map(|&i| cells[i].footprint().area()).sum(), 1);
        row.reachable = count(|room| room.reachable);
        row.with_egress = count(|room| room.egress.is_some());
        row.with_two_ways = count(|room| room.ways_out > 1);
        row.longest_egress = rooms().filter_map(|room| room.egress).reduce(f64::max);
        row.failing = has_limit.then(|| count(RoomAnalysis::fails));
        row.unverified = count(|room| !room.verified);
        row
    };
    model.buildings().into_iter().map(row).collect()
}
