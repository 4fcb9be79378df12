//! Connects the places that a user names to the walking graph.

use crate::places::{Place, Spot};
use crate::walk::{Cost, Network, Precision, Seeds};
use roomgraph_model::{Error, ErrorKind, IndoorModel, Options};
use roomgraph_rules::access::Access;
use roomgraph_rules::access::traveller::Traveller;

pub(crate) fn require_floors(model: &IndoorModel) -> Result<(), Error> {
    if model.is_network() {
        let cause = "a pedestrian network, or a file with no cell geometry, has no floors to find routes or locations on";
        return Err(Error::new(cause).of_kind(ErrorKind::Input));
    }
    Ok(())
}

/// The walking graph for the profile of `options`, with the places that it lists closed.
pub(crate) fn network<'a>(model: &'a IndoorModel, options: &Options) -> Result<Network<'a>, Error> {
    network_with(model, options, Precision::Lengths)
}

pub(crate) fn network_with<'a>(
    model: &'a IndoorModel,
    options: &Options,
    precision: Precision,
) -> Result<Network<'a>, Error> {
    require_floors(model)?;
    let (cells, boundaries) = model.walked();
    let mut access = Access::new(cells, boundaries, Traveller::new(options)?);
    let [cells, ways] = &mut access.closed;
    for name in &options.closed {
        match Place::every(name, model)? {
            Place::Exit => {
                ways.extend((0..boundaries.len()).filter(|&i| boundaries[i].other.is_none()))
            }
            Place::Spots(spots) => spots.iter().for_each(|spot| match spot.door {
                Some(way) => _ = ways.insert(way),
                None => _ = cells.insert(spot.cell.0),
            }),
        }
    }
    Ok(Network::new(model, access, options, precision))
}

/// The seeds of a search that starts at a place.
pub(crate) fn seeds(network: &Network, start: &Place) -> Seeds {
    let of_spot = |spot: &Spot| {
        let hops = network.interior(spot.cell.0).from(&spot.stand(network));
        let assumed = network.access.assumed_of_cell(spot.cell);
        network.entries[spot.cell.0].iter().map(move |&entry| {
            (entry, Cost { assumed, ..network.cost(hops.to(&network.nodes[entry].stand), None) })
        })
    };
    match start {
        Place::Exit => network.exits().iter().map(|&entry| (entry, Cost::ZERO)).collect(),
        Place::Spots(spots) => spots.iter().flat_map(of_spot).collect(),
    }
}

/// The pairs of a start and an end that lie in one cell, each with the cost of the walk between.
pub(crate) fn direct_walks<'a>(
    network: &'a Network,
    [start, end]: [&'a Place; 2],
) -> impl Iterator<Item = (Spot, Spot, Cost)> {
    let pairs = start.spots().iter().flat_map(move |a| end.spots().iter().map(move |b| (*a, *b)));
    pairs.filter(|(a, b)| a.cell == b.cell).map(move |(a, b)| {
        let cost = network.cost_within(a.cell.0, &a.stand(network), &b.stand(network));
        (a, b, Cost { assumed: network.access.assumed_of_cell(a.cell), ..cost })
    })
}
