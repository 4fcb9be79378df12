//! The assumed facts that a way through the network depends on.

use super::network::Network;
use roomgraph_model::indoor::Keys;
use roomgraph_model::source::assumed::Assumption;
use roomgraph_model::{Assumed, CellId, Fact, Level};

/// The index of the cell or boundary that an assumption is about.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Subject {
    Cell(usize),
    Way(usize),
}

impl Subject {
    pub fn assumption(self, fact: Fact, keys: &Keys) -> Assumption {
        match self {
            Self::Cell(cell) => Assumption::new(&keys.cells[cell], fact),
            Self::Way(way) => Assumption::new(&keys.boundaries[way], fact),
        }
    }
}

impl Network<'_> {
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
            let door = boundary.thick_door(access.cells);
            let subject = door.map_or(Subject::Way(way), |door| Subject::Cell(door.0));
            [(subject, access.assumed_of_way(boundary))]
                .into_iter()
                .chain(boundary.bounded().map(of_cell))
        };
        let all = cell
            .map(|cell| of_cell(CellId(cell)))
            .into_iter()
            .chain(nodes.into_iter().flat_map(of_node));
        let mut known = rustc_hash::FxHashSet::from_iter(list.iter().map(|&entry| identity(entry)));
        for (subject, facts) in all {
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
