//! Diagnostics for what a model has that IndoorGML cannot represent.

use crate::markup::is_illegal_in_xml;
use roomgraph_model::options::{Graph, Version};
use roomgraph_model::{Cell, Code, Diagnostic, IndoorModel};

/// What IndoorGML of this version leaves out.
pub fn losses(model: &IndoorModel, version: Version) -> Vec<Diagnostic> {
    let blocked = model.cells.iter().filter(|cell| cell.free_floor.is_some()).count();
    let anchors = if version == Version::V2_0 { model.anchors.len() } else { 0 };
    let no_obstacles = "IndoorGML has no place for the wells and obstacles in a cell's floor, \
                        so a route on the written file may cross them; cells";
    let no_anchors =
        "IndoorGML 2.0 has no module for the ties to an outdoor network, which are left out";
    let flights = model.boundaries.iter().filter(|way| way.flight.is_some()).count();
    let no_flights = "IndoorGML has no place for the line of a stair's steps, so the written file \
                      may differ in which landings a wheelchair can cross; flights";
    let routing = model.routing.get().filter(|_| model.options.graph.contains(&Graph::Routing));
    let paths = routing.map_or(0, |graph| graph.open_edges().count());
    let no_paths = "IndoorGML has no place for the routing graph, whose nodes are not cells; write \
                    .gpkg, .geojson, .graphml or .osm for it; edges";
    let lost =
        [(blocked, no_obstacles), (flights, no_flights), (anchors, no_anchors), (paths, no_paths)];
    let note = |(count, what): (usize, &str)| {
        (count > 0).then(|| Diagnostic::new(Code::NotKept, format!("{what}: {count}")))
    };
    let unregistered = model.frame.crs.iter().filter(|crs| crs.is_known() && crs.code.is_none());
    let unnamed = unregistered.map(|crs| {
        let result =
            "so other tools cannot place the IndoorGML; set --to-crs for a system with one";
        Diagnostic::new(Code::NotKept, format!("the system {:?} has no code, {result}", crs.name))
    });
    lost.into_iter().filter_map(note).chain(unnamed).collect()
}

/// A diagnostic for each cell whose name or id has characters that XML forbids.
pub fn replaced_characters(model: &IndoorModel) -> Vec<Diagnostic> {
    let is_affected = |cell: &&Cell| {
        let texts = cell.sources.iter().flat_map(|source| [&source.id, &source.name]);
        texts.flatten().any(|text| text.contains(is_illegal_in_xml))
    };
    let note = |cell: &Cell| {
        let message =
            format!("XML cannot hold the control characters of {cell}, which become U+FFFD");
        Diagnostic::new(Code::NotKept, message).about(&cell.sources[0]).on(cell)
    };
    model.cells.iter().filter(is_affected).map(note).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::two_rooms;

    #[test]
    fn only_control_characters_are_reported() {
        let mut model = two_rooms();
        assert!(replaced_characters(&model).is_empty());
        std::sync::Arc::make_mut(&mut model.cells[0].sources[0]).name = Some("a\u{1}".into());
        assert_eq!(replaced_characters(&model).len(), 1);
    }
}
