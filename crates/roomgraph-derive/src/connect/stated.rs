//! The connections that the input states explicitly, and the report of those that were not found.

use super::connections::Connections;
use crate::classify::TypedSpace;
use crate::shared::spots::facing;
use crate::spaces::SpaceId;
use itertools::Itertools;
use roomgraph_geometry::Vector;
use roomgraph_geometry::primitives::vector::ordered;
use roomgraph_model::{Code, Diagnostic};
use rustc_hash::{FxHashMap, FxHashSet};

/// For each stated connection, the pairs that would satisfy it: a room may be several spaces.
pub(super) struct Stated(pub Vec<Vec<[SpaceId; 2]>>);

impl Stated {
    pub fn of(spaces: &[TypedSpace]) -> Self {
        let sources = || (0..).map(SpaceId).zip(spaces.iter().map(|space| &space.sources[0]));
        let goals =
            sources().filter_map(|(_, s)| Some((s.id.as_ref()?, &s.rules.as_ref()?.leads_to)));
        let pairs = goals.flat_map(|(id, all)| all.iter().map(move |goal| [id, goal]));
        let pairs: Vec<[&String; 2]> = pairs.sorted().dedup().collect();
        let mut named: FxHashMap<&String, Vec<SpaceId>> =
            pairs.iter().flatten().map(|&id| (id, Vec::new())).collect();
        for (space, source) in sources().filter(|_| !pairs.is_empty()) {
            if let Some(all) = source.id.as_ref().and_then(|id| named.get_mut(id)) {
                all.push(space);
            }
        }
        let ways = |[a, b]: &[&String; 2]| {
            let all = named[a].iter().flat_map(|&a| named[b].iter().map(move |&b| [a, b]));
            all.filter(|&[a, b]| a != b && spaces[a].kind.is_space() && spaces[b].kind.is_space())
                .collect()
        };
        Self(pairs.iter().map(ways).collect())
    }

    pub fn pairs(&self) -> FxHashSet<[SpaceId; 2]> {
        self.0.iter().flatten().copied().map(ordered).collect()
    }

    pub fn report(&self, spaces: &[TypedSpace], found: &Connections, notes: &mut Vec<Diagnostic>) {
        let all = found.all().filter(|_| !self.0.is_empty()).filter_map(|way| way.pair());
        let joined: FxHashSet<[SpaceId; 2]> = all.map(ordered).collect();
        let is_joined = |&pair: &[SpaceId; 2]| joined.contains(&ordered(pair));
        let lost = self.0.iter().filter(|ways| !ways.iter().any(is_joined));
        for [a, b] in lost.filter_map(|ways| Some(ways.first()?.map(|id| &spaces[id]))) {
            let message =
                format!("{a} is stated to lead to {b}, but their shapes leave no way between them");
            let at = facing(a.footprint(), b.footprint()).at(a.volume.floor());
            notes.push(a.note(Code::ConnectionLost, message).at(at));
        }
    }
}
