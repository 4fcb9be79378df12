//! Reads a room schedule: a table beside the plan that gives a name to each number.

use super::Label;
use crate::shared::nearby::Nearby;
use itertools::Itertools;
use roomgraph_geometry::Vector;
use roomgraph_geometry::primitives::vector::least;
use rustc_hash::{FxHashMap, FxHashSet};

/// In letter heights: the most from one row to the next, and from a number to the middle of its name.
const ROW: f64 = 5.0;
const COLUMN: f64 = 40.0;

/// A schedule has at least this many rows.
const FEWEST_ROWS: usize = 4;

/// Removes the rows from the labels, and returns the name of each number that has only one.
pub(super) fn extract(labels: &mut Vec<Label>) -> FxHashMap<String, String> {
    let counts = labels.iter().filter_map(|label| label.number.as_ref()).counts();
    let spots = Nearby::spots(labels.iter().map(|label| label.spots[0]).zip(0..));
    // Where another label stands from this one, in letter heights along and across its line.
    let offset = |from: usize, to: usize| {
        let (text, other) = (labels[from].text, labels[to].text);
        let (along, step) = (text.half_line.unit(), other.spots[0] - text.spots[0]);
        [step.dot(along), along.cross(step)].map(|length| length / text.height)
    };
    let around = |i: usize, reach: f64| {
        let near = spots.within(reach * labels[i].text.height, labels[i].spots[0]);
        near.map(|(_, j)| *j).filter(move |&j| j != i)
    };
    let row = |i: usize| {
        // The number must be on the plan too.
        labels[i]
            .number
            .as_ref()
            .filter(|number| labels[i].name.is_none() && counts[number] > 1)?;
        let in_line =
            around(i, COLUMN).filter(|&j| offset(i, j)[0] > 0.0 && offset(i, j)[1].abs() < 0.7);
        least(in_line, |&j| offset(i, j)[0]).filter(|&j| labels[j].name.is_some()).map(|j| (i, j))
    };
    let rows = FxHashMap::from_iter((0..labels.len()).filter_map(row));
    let next = |&i: &usize| {
        let is_under = |&j: &usize| offset(i, j)[0].abs() < 1.0 && offset(i, j)[1] < -1.0;
        least(around(i, ROW).filter(|j| rows.contains_key(j)).filter(is_under), |&j| {
            -offset(i, j)[1]
        })
    };
    let runs =
        rows.keys().map(|&i| std::iter::successors(Some(i), next).take(FEWEST_ROWS).collect_vec());
    let listed = FxHashSet::from_iter(runs.filter(|run| run.len() == FEWEST_ROWS).flatten());
    let entries =
        listed.iter().filter_map(|i| labels[*i].number.clone().zip(labels[rows[i]].name.clone()));
    let names = entries.into_group_map().into_iter();
    let names = names
        .filter_map(|(number, names)| Some((number, names.into_iter().all_equal_value().ok()?)));
    let (cells, mut i) = (FxHashSet::from_iter(listed.iter().flat_map(|i| [*i, rows[i]])), 0..);
    labels.retain(|_| i.next().is_some_and(|i| !cells.contains(&i)));
    names.collect()
}
