//! Finds the rooms in which exactly some sensors are received.

use crate::places::{Named, matching};
use roomgraph_geometry::overlap::common;
use roomgraph_geometry::relate::is_thick;
use roomgraph_geometry::{BoxIndex, Polygon, Shape};
use roomgraph_model::location::Candidate;
use roomgraph_model::options::LayerClass;
use roomgraph_model::{Cell, CellId, Error, IndoorModel, Options, Source};

/// The likeliest first. A layer of which no sensor is named says nothing: the receiver may lack its radio.
pub fn rooms(
    model: &IndoorModel,
    sensors: &[&str],
    options: &Options,
) -> Result<Vec<Candidate>, Error> {
    let layers = model
        .layers
        .iter()
        .filter(|layer| matches!(layer.class, LayerClass::Sensor | LayerClass::Tags));
    let layers: Vec<Vec<(CellId, &Cell)>> = layers
        .map(|layer| layer.nodes.iter().map(|node| (node.cell, model.cell(node.cell))).collect())
        .collect();
    if layers.is_empty() || sensors.is_empty() {
        return Err(Error::new(
            "there are no sensors to go by: name some, and add their layer with --layer NAME=FILE",
        ));
    }
    let named: Vec<Named> = layers
        .iter()
        .flatten()
        .flat_map(|&cell| {
            cell.1.sources.iter().map(move |source| Named { source, cell, door: None })
        })
        .collect();
    let seen: Vec<&Source> = sensors
        .iter()
        .map(|sensor| Ok(matching(sensor, &named)?[0].source))
        .collect::<Result<_, Error>>()?;

    let has = |cell: &Cell, source: &Source| cell.sources.iter().any(|own| **own == *source);
    let mut spaces: Vec<(&Cell, Vec<Polygon>)> = model
        .undivided()
        .0
        .iter()
        .filter(|cell| cell.kind.is_space())
        .map(|cell| (cell, vec![cell.footprint().clone()]))
        .collect();
    for layer in &layers {
        let own: Vec<&Source> = seen
            .iter()
            .copied()
            .filter(|source| layer.iter().any(|(_, cell)| has(cell, source)))
            .collect();
        if own.is_empty() {
            continue;
        }
        let is_exact = |cell: &&Cell| {
            own.iter().all(|source| has(cell, source))
                && cell.sources.iter().all(|source| own.contains(&&**source))
        };
        let exact: Vec<&Cell> = layer.iter().map(|(_, cell)| *cell).filter(is_exact).collect();
        let index = BoxIndex::new(exact.iter().map(|cell| cell.volume.bounds()));
        for (space, pieces) in &mut spaces {
            let near = index
                .meeting(space.volume.bounds())
                .into_iter()
                .map(|i| exact[i])
                .filter(|cell| cell.level.ordinal == space.level.ordinal);
            let shared = near
                .flat_map(|cell| pieces.iter().flat_map(|piece| common(piece, cell.footprint())));
            *pieces = shared.filter(|piece| is_thick(piece, options.tolerance)).collect();
        }
        spaces.retain(|(_, pieces)| !pieces.is_empty());
    }
    let mut found: Vec<Candidate> = spaces
        .iter()
        .map(|(cell, pieces)| Candidate::new(cell, pieces.iter().map(Shape::area).sum()))
        .collect();
    found.sort_by(|a, b| b.area.total_cmp(&a.area));
    Ok(found)
}
