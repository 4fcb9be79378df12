//! The origin-destination matrix of walking distances and times.

use crate::endpoints;
use crate::places::{self, Place, Spot, unknown_place};
use crate::walk::{Cost, Direction, Network, Seeds};
use itertools::Itertools;
use rayon::prelude::*;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_model::Assumed;
use roomgraph_model::answers::analysis::Trip;
use roomgraph_model::{Cell, CellId, Error, Fact, IndoorModel, Options};
use roomgraph_rules::names::keys;
use std::collections::HashMap;
use std::sync::Arc;

/// Each row is found by one search, when it is asked for.
pub struct Matrix<'a> {
    /// The names of the starts, and of the goals.
    pub names: [Vec<String>; 2],
    network: Network<'a>,
    places: [Vec<Place>; 2],
    /// For each goal, the nodes that lead into it, each with the rest of the way.
    arrivals: Vec<Seeds>,
}

impl<'a> Matrix<'a> {
    /// Each entry of a set is `all`, `ATTRIBUTE=VALUE`, or a place.
    pub fn new(
        model: &'a IndoorModel,
        sets: [&[&str]; 2],
        options: &Options,
    ) -> Result<Self, Error> {
        let network = endpoints::network(model, options)?;
        let [(from, starts), (to, goals)] = [members(model, sets[0])?, members(model, sets[1])?];
        let arrivals = |goal: &Place| match goal {
            Place::Exit => endpoints::seeds(&network, goal),
            Place::Spots(spots) => Vec::from_iter(spots.iter().flat_map(|spot| {
                let (network, cell, end) = (&network, spot.cell.0, spot.stand(&network));
                let rest =
                    move |node: usize| network.cost_within(cell, &network.nodes[node].stand, &end);
                network.entries[cell].iter().map(move |&node| (node, rest(node)))
            })),
        };
        let arrivals = goals.par_iter().map(arrivals).collect();
        Ok(Self { names: [from, to], places: [starts, goals], arrivals, network })
    }

    /// Whether any trip may depend on a guess about who can pass, and not only on heights or the scale.
    pub fn may_assume_passage(&self) -> bool {
        let passage =
            Fact::Door | Fact::Exit | Fact::Stairs | Fact::Width | Fact::Step | Fact::Level;
        self.network.nodes.iter().any(|node| !(node.assumed & passage).is_empty())
    }

    /// The trip from one start to each goal, where there is a way.
    pub fn row(&self, start: usize) -> Vec<Option<Trip>> {
        let (network, start) = (&self.network, &self.places[0][start]);
        let tree =
            network.tree(endpoints::seeds(network, start), Direction::Forward, Assumed::NONE);
        let trip = |(goal, arrivals): (&Place, &Seeds)| {
            let direct = endpoints::direct_walks(network, [start, goal]).map(|(.., cost)| cost);
            let is_same =
                matches!((start, goal), (Place::Exit, Place::Exit)) && !arrivals.is_empty();
            let all = arrivals.iter().map(|&(node, rest)| tree.costs[node] + rest).chain(direct);
            let best = least(all.chain(is_same.then_some(Cost::ZERO)), |cost| cost.weight)?;
            best.is_open().then(|| Trip::new(best.length, best.seconds, best.assumed))
        };
        self.places[1].iter().zip(&self.arrivals).map(trip).collect()
    }
}

fn members(model: &IndoorModel, set: &[&str]) -> Result<(Vec<String>, Vec<Place>), Error> {
    let (named, mut all) = (std::cell::LazyCell::new(|| places::named(model)), Vec::new());
    for &entry in set {
        let test = entry.split_once('=').map(|(name, value)| (name.trim(), value.trim()));
        if entry == "all" {
            all.extend(spaces(model, |_| true));
            continue;
        }
        match (Place::among(entry, model, &named), test) {
            (Ok(place), _) => all.push((entry.to_owned(), place)),
            (Err(error), None) => return Err(error),
            (Err(_), Some((name, value))) => {
                let found = spaces(model, |cell| has(model, cell, name, value));
                if found.is_empty() {
                    return Err(unknown_place(format!("no space has {value:?} as its {name:?}")));
                }
                all.extend(found);
            }
        }
    }
    Ok(all.into_iter().unzip())
}

/// Whether one of our columns, or one of its own attributes, has the value, in any case.
fn has(model: &IndoorModel, cell: &Cell, name: &str, value: &str) -> bool {
    let source = cell.sources.first();
    let column = match name.to_lowercase().as_str() {
        "type" => Some(cell.kind.name().into()),
        "level" => Some((*cell.level.label).into()),
        "name" => cell.name().map(Into::into),
        "ref" => source.and_then(|source| source.id.as_deref()).map(Into::into),
        "number" => source.and_then(|source| source.room_number()).map(Into::into),
        "building" => model.building_of(cell),
        _ => None,
    };
    let is_named = |key: &str| {
        [name, name.trim_start_matches("source_")].iter().any(|name| key.eq_ignore_ascii_case(name))
    };
    let attributes = source.into_iter().flat_map(|source| source.attributes.iter());
    let stated = attributes.filter(|(key, _)| is_named(key));
    let mut texts =
        column.map(String::from).into_iter().chain(stated.map(|(_, value)| value.to_string()));
    texts.any(|text| text.trim().to_lowercase() == value.to_lowercase())
}

/// The named places of the wanted spaces. A feature with several cells is one place, as in a route.
/// Its name is its id, name or position in the file if that is unique, and otherwise its key.
fn spaces(model: &IndoorModel, is_wanted: impl Fn(&Cell) -> bool) -> Vec<(String, Place)> {
    let cells = model.walked().0;
    let (mut groups, mut ranks) = (Vec::<Vec<usize>>::new(), HashMap::new());
    for (i, cell) in cells.iter().enumerate().filter(|(_, cell)| cell.kind.is_space()) {
        let rank = cell.sources.first().map_or(groups.len(), |source| {
            *ranks.entry(Arc::as_ptr(source)).or_insert(groups.len())
        });
        groups.resize(groups.len().max(rank + 1), Vec::new());
        groups[rank].push(i);
    }
    // A stair is also in the rooms that it arrives in, as a later source of theirs.
    for (i, cell) in cells.iter().enumerate().filter(|(_, cell)| cell.kind.is_space()) {
        let later =
            cell.sources.iter().skip(1).filter_map(|source| ranks.get(&Arc::as_ptr(source)));
        later.for_each(|&rank| groups[rank].push(i));
    }
    let name = |group: &[usize]| {
        cells[group[0]].sources.first().map(|source| source.key()).unwrap_or_default()
    };
    let counts = groups.iter().counts_by(|group| name(group));
    let keys = std::cell::LazyCell::new(|| keys::undivided(model));
    let place = |group: &Vec<usize>| {
        let wanted = Vec::from_iter(group.iter().copied().filter(|&i| is_wanted(&cells[i])));
        wanted.iter().find(|&&i| cells[i].sources.first() == cells[group[0]].sources.first())?;
        let spots = wanted.into_iter().map(|i| Spot::in_middle(CellId(i), cells)).collect();
        let is_unique = |name: &String| counts[name] == 1 && !name.is_empty() && name != "exit";
        let unique = Some(name(group)).filter(is_unique);
        Some((unique.unwrap_or_else(|| keys.cells[group[0]].clone()), Place::Spots(spots)))
    };
    groups.iter().filter_map(place).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::{Plan, tenths};

    #[test]
    fn a_row_has_the_distance_to_each_room_and_none_to_an_isolated_one() {
        let model = Plan::row().room("D", [0., 4., 4., 8.]).build();
        let matrix = Matrix::new(&model, [&["A"], &["all", "exit"]], &Options::default()).unwrap();
        let lengths =
            Vec::from_iter(matrix.row(0).into_iter().map(|trip| Some(tenths(trip?.length))));
        assert_eq!(matrix.names[1], ["A", "B", "C", "D", "exit"]);
        assert_eq!(lengths, [Some(0.), Some(4.), Some(8.), None, Some(10.)]);
    }
}
