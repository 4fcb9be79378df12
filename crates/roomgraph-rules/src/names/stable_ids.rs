//! The numbers in ids that are made from keys.

use crate::names::keys;
use rayon::prelude::*;
use roomgraph_model::IndoorModel;
use roomgraph_model::indoor::Keys;
use roomgraph_model::indoor::StableIds;
use rustc_hash::FxHashSet;

/// Fifteen digits are what a spreadsheet and JavaScript both hold exactly.
const LIMIT: u64 = 999_999_999_999_999;

/// From 1 to [`LIMIT`]: the 64-bit FNV-1a hash of the parts, each ended by a byte that UTF-8 lacks.
/// Users store these numbers, so the function must never change.
pub fn number(parts: &[&str]) -> u64 {
    let bytes = parts.iter().flat_map(|part| part.bytes().chain([0xff]));
    let hash = bytes.fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    });
    1 + hash % LIMIT
}

pub fn of(model: &IndoorModel, keys: &Keys) -> StableIds {
    let mut taken = FxHashSet::default();
    let mut numbers = |table: [&str; 2], count: usize, key: &(dyn Fn(usize) -> String + Sync)| {
        let hash = |i| number(&[table[0], table[1], &key(i)]);
        let mut all: Vec<u64> = (0..count).into_par_iter().map(hash).collect();
        for number in &mut all {
            while !taken.insert(*number) {
                *number = 1 + *number % LIMIT;
            }
        }
        all
    };
    let cells = numbers(["cell", ""], keys.cells.len(), &|i| keys.cells[i].clone());
    let boundaries =
        numbers(["boundary", ""], keys.boundaries.len(), &|i| keys.boundaries[i].clone());
    let (mut nodes, mut edges) = (Vec::new(), Vec::new());
    for layer in &model.layers {
        let (node, edge) = (["node", &layer.name], ["edge", &layer.name]);
        nodes
            .push(numbers(node, layer.nodes.len(), &|i| keys.cells[layer.nodes[i].cell.0].clone()));
        edges.push(numbers(edge, layer.edges.len(), &|i| {
            keys::of_edge(keys, model, layer, &layer.edges[i])
        }));
    }
    let links =
        numbers(["link", ""], model.links.len(), &|i| keys::of_link(keys, model, &model.links[i]));
    let anchors = numbers(["anchor", ""], model.anchors.len(), &|i| {
        keys::of_anchor(keys, model, &model.anchors[i]).to_owned()
    });
    StableIds { cells, boundaries, nodes, edges, links, anchors }
}

#[test]
fn a_key_has_the_same_number_for_good() {
    assert_eq!(number(&["cell", "", "3104"]), 211_735_856_577_199);
}
