//! Finds the rooms that match a fingerprint: the exact set of sensors that a receiver detects.

use crate::places::{Named, matching};
use itertools::Itertools;
use roomgraph_geometry::solid::overlap::common;
use roomgraph_geometry::solid::relate::is_thick;
use roomgraph_geometry::{BoxIndex, Shape};
use roomgraph_model::answers::location::Candidate;
use roomgraph_model::options::LayerClass;
use roomgraph_model::{Cell, CellId, Error, IndoorModel, Options};
use std::collections::BTreeSet;

/// The candidate rooms, with the largest matching area first. A layer with no sensor in the
/// fingerprint is ignored, because the receiver may lack that kind of radio.
pub fn rooms(
    model: &IndoorModel,
    sensors: &[&str],
    options: &Options,
) -> Result<Vec<Candidate>, Error> {
    let is_sensing = |class| matches!(class, LayerClass::Sensor | LayerClass::Tags);
    let layers = model.layers.iter().filter(|layer| is_sensing(layer.class));
    let layers: Vec<Vec<(CellId, &Cell)>> = layers
        .map(|layer| layer.nodes.iter().map(|node| (node.cell, model.cell(node.cell))).collect())
        .collect();
    if layers.is_empty() || sensors.is_empty() {
        return Err(Error::new(
            "there are no sensors to look up: add a --layer whose class is sensor or tags; see --layer-class",
        ));
    }
    let mut named = Vec::new();
    for &cell in layers.iter().flatten() {
        named.extend(cell.1.sources.iter().map(|source| Named {
            source,
            cell,
            door: None,
            building: None,
        }));
    }
    // Features with one id are one sensor, as when it reaches less far on the next floor.
    let is_id = |sensor: &str| named.iter().any(|named| named.source.id.as_deref() == Some(sensor));
    let key = |&sensor: &&str| match is_id(sensor) {
        true => Ok(sensor.to_owned()),
        false => matching(sensor, &named).map(|found| found[0].source.key()),
    };
    let fingerprint: BTreeSet<String> = sensors.iter().map(key).collect::<Result<_, Error>>()?;
    let keys =
        |cell: &Cell| cell.sources.iter().map(|source| source.key()).collect::<BTreeSet<_>>();

    let spaces = model.undivided().0.iter().filter(|cell| cell.kind.is_space());
    let mut spaces = spaces.map(|cell| (cell, vec![cell.footprint().clone()])).collect_vec();
    for layer in &layers {
        let in_layer = &fingerprint & &layer.iter().flat_map(|(_, cell)| keys(cell)).collect();
        if in_layer.is_empty() {
            continue;
        }
        let exact: Vec<&Cell> =
            layer.iter().map(|(_, cell)| *cell).filter(|cell| keys(cell) == in_layer).collect();
        let index = BoxIndex::new(exact.iter().map(|cell| cell.volume.bounds()));
        for (space, pieces) in &mut spaces {
            let near = index.select(&exact, space.volume.bounds());
            let near = near.filter(|cell| cell.level.ordinal == space.level.ordinal);
            let shared = near
                .flat_map(|cell| pieces.iter().flat_map(|piece| common(piece, cell.footprint())));
            *pieces = shared.filter(|piece| is_thick(piece, options.tolerance)).collect();
        }
        spaces.retain(|(_, pieces)| !pieces.is_empty());
    }
    let found = spaces
        .iter()
        .map(|(cell, pieces)| Candidate::new(cell, pieces.iter().map(Shape::area).sum()));
    Ok(found.sorted_by(|a, b| b.area.total_cmp(&a.area)).collect())
}
