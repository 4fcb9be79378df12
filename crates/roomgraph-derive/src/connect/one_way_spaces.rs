//! Directs the doors and passages of a space that is one-way, such as a moving walkway.
//!
//! A space that leads [`OneWay::Into`] another is left only there, and not entered from there; the
//! reverse holds for [`OneWay::OutOf`]. One that runs [`OneWay::Along`] a line is only entered by its
//! first ways and only left by its last, and those at its sides stay two-way. The direction that a
//! door states for itself is kept.

use super::connections::Connections;
use crate::classify::TypedSpace;
use crate::spaces::SpaceId;
use roomgraph_geometry::primitives::chain;
use roomgraph_geometry::primitives::vector::{least, legs, range};
use roomgraph_geometry::{Segment, Vector, Xy};
use roomgraph_model::indoor::Flow;
use roomgraph_model::source::feature_source::rules_of;
use roomgraph_model::source::rules::OneWay;
use roomgraph_model::{Code, Connection, Diagnostic};
use std::collections::BTreeMap;

/// Ways that lie within this distance (m) along a space are at the same end of it.
const SAME_END: f64 = 0.5;

/// A connection of a one-way space.
struct Port {
    way: usize,
    /// Whether the space is the connection's first.
    is_first: bool,
    beyond: Option<SpaceId>,
    at: Xy,
}

pub(super) fn direct(spaces: &[TypedSpace], all: &mut Connections, notes: &mut Vec<Diagnostic>) {
    let rule = |id: SpaceId| rules_of(&spaces[id].sources).find_map(|rules| rules.one_way.as_ref());
    if (0..spaces.len()).all(|i| rule(SpaceId(i)).is_none()) {
        return;
    }
    let doors = all.doors.iter_mut().map(|way| (&mut way.connection, way.place.sill().xy()));
    let passages =
        all.passages.iter_mut().map(|way| (&mut way.connection, chain::halfway(&way.place.line)));
    let mut ways: Vec<(&mut Connection<SpaceId>, Xy)> = doors.chain(passages).collect();
    let mut ports: BTreeMap<SpaceId, Vec<Port>> = BTreeMap::new();
    for (way, (connection, at)) in ways.iter().enumerate() {
        for id in connection.spaces().filter(|&id| rule(id).is_some()) {
            let beyond = connection.spaces().find(|&other| other != id);
            let port = Port { way, is_first: id == connection.space, beyond, at: *at };
            ports.entry(id).or_default().push(port);
        }
    }
    // For each way, whether it may be passed forwards, and backwards.
    let mut passes = vec![[true; 2]; ways.len()];
    for (id, ports) in ports {
        let space = &spaces[id];
        let Some(exits) = rule(id).and_then(|rule| exits(rule, &ports, spaces)) else {
            let message = format!("{space} is left two-way: it is not known which way it leads");
            notes.push(space.note(Code::BadValue, message));
            continue;
        };
        for (port, is_exit) in ports.iter().zip(exits) {
            is_exit.inspect(|&is_exit| {
                passes[port.way][usize::from(is_exit == port.is_first)] = false
            });
        }
    }
    for ((way, _), passes) in
        ways.iter_mut().zip(passes).filter(|(way, _)| way.0.flow == Flow::Both)
    {
        way.flow = Flow::of(passes);
    }
}

/// For each port, whether it only leads out, only in, or (None) both ways. None if the rule gives no
/// direction.
fn exits(rule: &OneWay, ports: &[Port], spaces: &[TypedSpace]) -> Option<Vec<Option<bool>>> {
    match rule {
        OneWay::Into(name) | OneWay::OutOf(name) => {
            let is_named = |port: &Port| {
                let mut sources = port.beyond.iter().flat_map(|&id| &spaces[id].sources);
                sources
                    .any(|source| [source.id.as_ref(), source.name.as_ref()].contains(&Some(name)))
            };
            let is_exit = |port| Some(is_named(port) == matches!(rule, OneWay::Into(_)));
            ports.iter().any(is_named).then(|| ports.iter().map(is_exit).collect())
        }
        OneWay::Along(line) => {
            let line = Vec::from_iter(legs(line));
            let stations = Vec::from_iter(ports.iter().map(|port| station(&line, port.at)));
            let (first, last) = range(stations.iter().copied());
            let is_exit = |&station: &f64| {
                let is_late = station > chain::length(&line) / 2.0;
                let from_end = if is_late { last - station } else { station - first };
                (from_end <= SAME_END).then_some(is_late)
            };
            Some(stations.iter().map(is_exit).collect())
        }
        OneWay::Forward | OneWay::Backward => None,
        // These direct flights and exits.
        OneWay::Up | OneWay::Down | OneWay::Out | OneWay::In | OneWay::OutIfExit => {
            Some(Vec::new())
        }
    }
}

/// The distance along a line to its point nearest to `at`.
fn station(line: &[Segment], at: Xy) -> f64 {
    let nearest = least(line.iter().enumerate(), |(_, leg)| leg.distance(at));
    nearest.map_or(0.0, |(i, leg)| chain::length(&line[..i]) + leg.a.distance(leg.nearest(at)))
}
