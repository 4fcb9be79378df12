//! Routing: a graph search chooses the cells, and the path is the geodesic through them.

mod directions;
mod geodesic;
mod names;
mod visits;

use crate::endpoints;
use crate::places::Place;
use crate::walk::{Ends, Network};
use roomgraph_geometry::primitives::vector::plan_length;
use roomgraph_model::answers::route::{Approach, Leg, Route};
use roomgraph_model::{Assumed, CellKind, Error, ErrorKind, IndoorModel, Options};
use roomgraph_rules::names::keys;

/// The best way for the profile of `options`, or an error that says what blocks it.
pub fn route(
    model: &IndoorModel,
    [from, to]: [&str; 2],
    options: &Options,
) -> Result<Route, Error> {
    let network = endpoints::network(model, options)?;
    let [start, end] = [Place::find(from, model)?, Place::find(to, model)?];
    let (nodes, ends) = visits::best(&network, &start, &end).map_err(|cause| {
        let trip = format!("from {from:?} to {to:?} for the profile {:?}", options.profile);
        Error::new(format!("there is no way {trip}: {cause}")).of_kind(ErrorKind::NoRoute)
    })?;
    let mut facts = Vec::new();
    let first_cell = ends[0].map(|(cell, _)| cell);
    network.collect_assumptions(first_cell, nodes.iter().copied(), Assumed::NONE, &mut facts);
    let keys = std::cell::LazyCell::new(|| keys::undivided(model));
    let assumes = facts.iter().map(|&(subject, fact)| subject.assumption(fact, &keys)).collect();
    Ok(Route { assumes, ..along(&network, &nodes, ends) })
}

/// The route through a sequence of nodes, without its assumptions.
pub(crate) fn along(network: &Network, nodes: &[usize], ends: Ends) -> Route {
    let visits = visits::visits(network, nodes, ends);
    let legs = geodesic::legs(&network.access, &visits, network.clearance);
    let time = |leg: &Leg| plan_length(leg.on_floor()) / network.interior(leg.cell.0).speed();
    let walking: f64 = legs.iter().map(time).sum();
    let between: f64 =
        visits.iter().filter_map(|visit| visit.onward.as_ref()).map(|(.., seconds)| seconds).sum();
    let is_ride =
        |leg: &Leg| matches!(leg.approach, Some((Approach::Climb(CellKind::Elevator), _)));
    let rides = legs.windows(2).filter(|pair| !is_ride(&pair[0]) && is_ride(&pair[1])).count();
    let seconds = walking + between + rides as f64 * network.access.traveller.pace.wait;
    let mut steps = directions::steps(network.model, &network.access, &legs);
    steps.extend(directions::cautions(network, nodes));
    Route { steps, seconds, legs, assumes: Vec::new() }
}
