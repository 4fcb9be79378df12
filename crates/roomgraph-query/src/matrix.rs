//! The origin-destination matrix of walking distances and times.

use crate::endpoints;
use crate::place_sets::members;
use crate::places::Place;
use crate::walk::{Cost, Direction, Network, Seeds};
use rayon::prelude::*;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_model::Assumed;
use roomgraph_model::answers::analysis::Trip;
use roomgraph_model::{Error, Fact, IndoorModel, Options};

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
