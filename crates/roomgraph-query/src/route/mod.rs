//! Routing: a graph search chooses the cells, and the path is the geodesic through them.

mod directions;
mod geodesic;
mod visits;

use crate::places::Place;
use crate::walk::{Ends, Network};
use crate::{endpoints, place_sets};
use itertools::Itertools;
use roomgraph_geometry::primitives::vector::{least, plan_length};
use roomgraph_model::answers::route::{Approach, Leg, Route};
use roomgraph_model::options::Measure;
use roomgraph_model::{Assumed, CellKind, Error, ErrorKind, IndoorModel, Options};
use roomgraph_rules::names::keys;

/// The best way for the profile of `options` to the nearest place of a set, or an error that says what
/// blocks it.
pub fn route(
    model: &IndoorModel,
    from: &str,
    to: &[&str],
    options: &Options,
) -> Result<Route, Error> {
    let (network, start) = (endpoints::network(model, options)?, Place::find(from, model)?);
    let goals = place_sets::goals(model, to)?;
    let (routes, causes): (Vec<_>, Vec<_>) =
        goals.iter().map(|goal| between(&network, &start, goal)).partition_result();
    let cost =
        |route: &Route| if options.by == Measure::Time { route.seconds } else { route.length() };
    least(routes, cost).ok_or_else(|| {
        let to = to.iter().map(|place| format!("{place:?}")).join(" or ");
        let trip = format!("from {from:?} to {to} for the profile {:?}", options.profile);
        let cause = causes.first().map_or("no destination is given", String::as_str);
        Error::new(format!("there is no way {trip}: {cause}")).of_kind(ErrorKind::NoRoute)
    })
}

fn between(network: &Network, start: &Place, goal: &Place) -> Result<Route, String> {
    let (nodes, ends) = visits::best(network, start, goal)?;
    let mut facts = Vec::new();
    let first_cell = ends[0].map(|(cell, _)| cell);
    network.collect_assumptions(first_cell, nodes.iter().copied(), Assumed::NONE, &mut facts);
    let keys = std::cell::LazyCell::new(|| keys::undivided(network.model));
    let assumes = facts.iter().map(|&(subject, fact)| subject.assumption(fact, &keys)).collect();
    Ok(Route { assumes, ..along(network, &nodes, ends) })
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
