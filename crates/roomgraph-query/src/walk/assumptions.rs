//! The assumed facts that a way through the network depends on.

use super::network::Network;
use roomgraph_model::indoor::Keys;
use roomgraph_model::source::assumed::Assumption;
use roomgraph_model::{Assumed, CellId, Fact, Level};

/// A cell or a boundary, by its index. A thick door is a cell, and a thin one a boundary.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Subject {
    Cell(usize),
    Way(usize),
}

impl Subject {
    pub fn key(self, keys: &Keys) -> &str {
        match self {
            Self::Cell(cell) => &keys.cells[cell],
            Self::Way(way) => &keys.boundaries[way],
        }
    }

    pub fn assumption(self, fact: Fact, keys: &Keys) -> Assumption {
        Assumption::new(self.key(keys), fact)
    }
}

impl Network<'_> {
    /// The door that a boundary is, or is a face of.
    pub fn door_of(&self, way: usize) -> Subject {
        let thick = self.access.boundaries[way].thick_door(self.access.cells);
        thick.map_or(Subject::Way(way), |cell| Subject::Cell(cell.0))
    }

    /// Adds the facts that `list` lacks: those of a cell, and of the boundaries that some nodes lie
    /// on with the cells on both sides. The scale holds for a whole input, and so is listed once.
    pub fn collect_assumptions(
        &self,
        cell: Option<usize>,
        nodes: impl IntoIterator<Item = usize>,
        ignored: Assumed,
        list: &mut Vec<(Subject, Fact)>,
    ) {
        let access = &self.access;
        let of_cell = |cell: CellId| (Subject::Cell(cell.0), access.assumed_of_cell(cell));
        let of_node = |node: usize| {
            let (way, boundary) = (self.nodes[node].way, &access.boundaries[self.nodes[node].way]);
            let of_way = (self.door_of(way), access.assumed_of_way(boundary));
            std::iter::once(of_way).chain(boundary.bounded().map(of_cell))
        };
        let all = cell.map(CellId).map(of_cell).into_iter();
        let mut known = rustc_hash::FxHashSet::from_iter(list.iter().map(|&entry| identity(entry)));
        for (subject, facts) in all.chain(nodes.into_iter().flat_map(of_node)) {
            let entries = (facts - ignored).iter().map(|fact| (subject, fact));
            list.extend(entries.filter(|&entry| known.insert(identity(entry))));
        }
    }

    /// Such as `door "D12", level 1`.
    pub fn describe(&self, subject: Subject) -> String {
        let (cells, boundaries) = (self.access.cells, self.access.boundaries);
        let (name, cell) = match subject {
            Subject::Cell(cell) => (cells[cell].to_string(), cell),
            Subject::Way(way) => (self.access.name(&boundaries[way]), boundaries[way].cell.0),
        };
        format!("{name}, {}", Level::called(&cells[cell].level.label))
    }
}

fn identity((subject, fact): (Subject, Fact)) -> (Option<Subject>, Fact) {
    (Some(subject).filter(|_| fact != Fact::Scale), fact)
}
