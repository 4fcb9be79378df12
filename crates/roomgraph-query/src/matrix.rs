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

/// Columns are kept in memory up to this many trips.
const MAX_KEPT_TRIPS: usize = 10_000_000;

/// Each row is found by one search, when it is asked for. If there are fewer goals than starts, each
/// column is found by one search instead, at once.
pub struct Matrix<'a> {
    /// The names of the starts, and of the goals.
    pub names: [Vec<String>; 2],
    network: Network<'a>,
    places: [Vec<Place>; 2],
    direction: Direction,
    /// For each place that the searches end at, the nodes that lead into it, each with the rest of the way.
    arrivals: Vec<Seeds>,
    /// Empty unless the searches run backwards.
    columns: Vec<Vec<Option<Trip>>>,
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
        let by_columns = goals.len() < starts.len() && goals.len() * starts.len() <= MAX_KEPT_TRIPS;
        let arrivals = |goal: &Place| match goal {
            Place::Spots(spots) if !by_columns => Vec::from_iter(spots.iter().flat_map(|spot| {
                let (network, cell, end) = (&network, spot.cell.0, spot.stand(&network));
                let rest =
                    move |node: usize| network.cost_within(cell, &network.nodes[node].stand, &end);
                network.entries[cell].iter().map(move |&node| (node, rest(node)))
            })),
            _ => endpoints::seeds(&network, goal),
        };
        let (direction, ends) =
            if by_columns { (Direction::Backward, &starts) } else { (Direction::Forward, &goals) };
        let arrivals = ends.par_iter().map(arrivals).collect();
        let (names, places, columns) = ([from, to], [starts, goals], Vec::new());
        let mut matrix = Self { names, places, network, direction, arrivals, columns };
        if by_columns {
            matrix.columns = matrix.places[1].par_iter().map(|goal| matrix.search(goal)).collect();
        }
        Ok(matrix)
    }

    /// Whether any trip may depend on a guess about who can pass, and not only on heights or the scale.
    pub fn may_assume_passage(&self) -> bool {
        let passage =
            Fact::Door | Fact::Exit | Fact::Stairs | Fact::Width | Fact::Step | Fact::Level;
        self.network.nodes.iter().any(|node| !(node.assumed & passage).is_empty())
    }

    /// The trip from one start to each goal, where there is a way.
    pub fn row(&self, start: usize) -> Vec<Option<Trip>> {
        match self.direction {
            Direction::Forward => self.search(&self.places[0][start]),
            Direction::Backward => self.columns.iter().map(|column| column[start]).collect(),
        }
    }

    /// The trips from a start to each goal, or from each start to a goal.
    fn search(&self, root: &Place) -> Vec<Option<Trip>> {
        let (network, is_forward) = (&self.network, self.direction == Direction::Forward);
        let tree = network.tree(endpoints::seeds(network, root), self.direction, Assumed::NONE);
        let trip = |(other, arrivals): (&Place, &Seeds)| {
            let [start, goal] = if is_forward { [root, other] } else { [other, root] };
            let direct = endpoints::direct_walks(network, [start, goal]).map(|(.., cost)| cost);
            let is_same =
                matches!((start, goal), (Place::Exit, Place::Exit)) && !arrivals.is_empty();
            let all = arrivals.iter().map(|&(node, rest)| tree.costs[node] + rest).chain(direct);
            let best = least(all.chain(is_same.then_some(Cost::ZERO)), |cost| cost.weight)?;
            best.is_open().then(|| Trip::new(best.length, best.seconds, best.assumed))
        };
        self.places[usize::from(is_forward)].iter().zip(&self.arrivals).map(trip).collect()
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

    #[test]
    fn a_column_has_the_same_distances_as_the_rows() {
        let model = Plan::row().room("D", [0., 4., 4., 8.]).build();
        let matrix = Matrix::new(&model, [&["all"], &["exit", "A"]], &Options::default()).unwrap();
        let lengths = |start| {
            Vec::from_iter(matrix.row(start).iter().flatten().map(|trip| tenths(trip.length)))
        };
        assert_eq!([0, 1, 2, 3].map(lengths), [vec![10., 0.], vec![6., 4.], vec![2., 8.], vec![]]);
    }
}
